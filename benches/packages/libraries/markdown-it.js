import markdown from "markdown-it";

const renderer = markdown({ linkify: true, typographer: true });
let size = 0;
for (let round = 0; round < 20; round++) size += renderer.render(PROSE).length;
console.log(size);
