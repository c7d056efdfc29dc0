// An object that inherits from a proxy is named after the class of the proxy's target.
console.log({ __proto__: new Proxy({ a: 1 }, {}), b: 1 });
console.log(Object.create(new Proxy(new (class Animal {})(), {})));
