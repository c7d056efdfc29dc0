import Handlebars from "handlebars/dist/cjs/handlebars.js";

const people = Array.from({ length: 40 }, (_, n) => ({ name: `<Person ${n}>`, isAdmin: n % 3 === 0, tags: ["a", "b"] }));
let size = 0;
for (let round = 0; round < 150; round++) {
  const page = Handlebars.compile(`<h1>{{title}} ${round}</h1>{{#each people}}<p>{{@index}} {{name}}{{#if isAdmin}}!{{else}}.{{/if}}{{#each tags}}{{this}}{{/each}}</p>{{/each}}`);
  size += page({ title: "People", people }).length;
}
console.log(size);
