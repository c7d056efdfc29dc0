// In a function, arithmetic is tested on the spot and its operands are kept in variables. Each line must print the same.
const show = (...values) => console.log(...values)
const spy = (value) => ({ valueOf() { show("read", value); return value } })
const work = [
  function () { "use strict"
    let a = 1, b = [2, 3]
    a++
    b[0] + a > 0 && show(this, a)
    ++a
    a--, b[1]--
    show(a + (a = 10), a, (a += (a = 2) * b[a - 1]), b[(b = [7, 8], 1)], b)
  },
  function () { first: for (let i = 0; i < 3; i++) for (const j of [1, 2]) { if (i * j > 1) break first; show(i - j) } },
  function () { const list = [4]; for (const each of list) show(list[0] * (list[0] - (list[0] / (list[0] + each)))) },
  function () { let big = 2n, text = "3", odd = spy(5); big++; text++; odd--; show(big * big, big >> big, text | big > 1, odd, spy(1) - spy(2) * spy(3)) },
  function (a = 1, b = a + a * 2, c = () => a + b) { var a; show(a - b, c() % 3, arguments.length - 0) },
  function () { const inner = (n) => ({ n: n - 1 }), deep = (n) => { return n < 1 ? 0 : inner(n).n - deep(n - 1) * 2 }; show(deep(4)) },
  function () { class Box { size = [1][0] + 1; static { let n = 1; show(n++ + n) } [1 + [2][0]]() {} } show(new Box().size, "3" in Box.prototype) },
  function () { function* sums(list) { return list[0] + (yield 1) * (list[1] - (yield 2)) } const [x, y] = [sums([1, 2]), sums([3, 4])]
    x.next(), y.next(), x.next(5), y.next(6), show(x.next(7).value, y.next(8).value) },
  function () { try { let early = 1 + late, late } catch (error) { show(error.message) } try { let none, i = 0; none[i] } catch (error) { show(error.message) } },
  function () { let i = 0, list = [0, 0]; for (list[i++] in { k: 1 }); [list[i]] = [-0 * i]; delete list[i + 1]; show(list, i / -0, -1 - -i, eval("i++ + i")) },
  () => {},
]
for (const each of work) each.call(undefined)
