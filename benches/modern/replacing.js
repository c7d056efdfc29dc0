// Many small calls of replace, split and match with regular expressions.
const entities = { "<": "&lt;", ">": "&gt;", "&": "&amp;" };
let total = 0;
for (let i = 0; i < 30000; i++) {
  const line = `  user_name_${i} = <b>Tom & Jerry</b>, 2024-0${i % 9 + 1}-15 `;
  total += line.replace(/[<>&]/g, found => entities[found]).replace(/^\s+|\s+$/g, "").length;
  total += line.replace(/_(\w)/g, "$1").split(/\s*[=,]\s*/).length + Number(line.match(/(\d{4})-(\d\d)/)[2]);
}
console.log(total);
