// Template literals, mapped and joined into a page.
const people = Array.from({ length: 200 }, (_, id) => ({ id, name: `Person ${id}`, score: id * 37 % 101 }));
let total = 0;
for (let round = 0; round < 1500; round++) {
  const rows = people.map(({ id, name, score }) => `<tr id="r${id}"><td>${name}</td><td>${score + round}</td></tr>`);
  total += `<table>${rows.join("\n")}</table>`.length;
}
console.log(total);
