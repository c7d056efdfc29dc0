const k = "A", s = Symbol("s");
(async () => {
  const o = { [k]: class {}, [s]: class { static n = this.name }, ["lit"]: class {}, [1 + 1]: (class {}), [{ toString: () => "t" }]: class {}, f: () => {}, [k + k]: () => {}, __proto__: class {}, z: await 1 };
  console.log(o.A.name, o[s].n, o.lit.name, o[2].name, o.t.name, o.f.name, o.AA.name, JSON.stringify(Object.getPrototypeOf(o).name));
  const p = { [await k]: class extends (await Object) {}, [k + 1]: class { [await 1]() {} }, z: await 1 };
  console.log(p.A.name, p.A1.name);
})();
