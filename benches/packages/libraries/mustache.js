import Mustache from "mustache";

const items = Array.from({ length: 30 }, (_, n) => ({ name: `Tea & ${n}`, price: n * 1.5, isNew: n % 4 === 0 }));
let size = 0;
for (let round = 0; round < 1500; round++) {
  size += Mustache.render(`<h1>{{shop.name}} ${round % 100}</h1>{{#items}}<li>{{name}}: {{price}}{{#isNew}} new{{/isNew}}</li>{{/items}}`, { shop: { name: "Shop" }, items }).length;
}
console.log(size);
