for (const key of ["NaN", "Infinity", "-0", "1.5", "-1", "1e21x"]) {
  Object.prototype[key] = 5;
  const get = Function("x", `return x[${JSON.stringify(key)}]`), set = Function("x", `x[${JSON.stringify(key)}] = 1; return Object.keys(x)`);
  const plain = () => Object.create(Uint8Array.prototype);
  console.log(key, get(plain()), get(new Uint8Array(1)), set(plain()), set(new Uint8Array(1)));
  delete Object.prototype[key];
}
const get = x => x.NaN, set = x => (x.Infinity = 1, x.Infinity);
Object.prototype.NaN = 5;
console.log(get(Object.create(Int8Array.prototype)), get(new Int8Array(1)), set(Object.create(Int8Array.prototype)), set(new Int8Array(1)));
delete Object.prototype.NaN;

const holey = Object.setPrototypeOf([, , 1], Object.setPrototypeOf(new String("ab"), Array.prototype));
console.log(Array.prototype.pop.call(holey), Array.prototype.pop.call(Object.setPrototypeOf([, ,], new Uint8Array([3, 4]))));
