import beautify from "js-beautify";

let size = 0;
for (let round = 0; round < 8; round++) size += beautify.js(SOURCE, { indent_size: 1 + round }).length;
console.log(size);
