// JSON.stringify and JSON.parse, on nested records.
const orders = Array.from({ length: 500 }, (_, id) => ({
  id, paid: id % 2 === 0, note: `order "${id}"`, items: [{ sku: `a${id}`, price: id / 4 }, { sku: "b", price: 2 }],
}));
let total = 0;
for (let round = 0; round < 80; round++) total += JSON.parse(JSON.stringify(orders))[round].items[0].price;
console.log(total);
