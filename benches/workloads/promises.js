// Async calls, a chain of `then`s, Promise.all and `for await`.
async function double(n) {
  return 2 * (await n);
}
async function* count(end) {
  for (let i = 0; i < end; i++) yield i;
}

(async () => {
  let sum = 0;
  for (let i = 0; i < 500000; i++) sum += await double(i % 7);
  for (let round = 0; round < 200; round++) {
    let chain = Promise.resolve(0);
    for (let i = 0; i < 1000; i++) chain = chain.then((n) => n + 1);
    sum += await chain;
    sum += (await Promise.all(Array.from({ length: 500 }, (_, i) => double(i)))).length;
  }
  for await (const n of count(200000)) sum += n & 1;
  console.log(sum);
})();
