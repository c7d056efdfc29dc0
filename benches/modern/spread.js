// Spread, rest and destructuring, of objects and of arrays.
const move = (state, { type, by: [dx, dy] = [0, 0] }) => {
  const { x, y, ...others } = state.position;
  return { ...state, last: type, position: { ...others, x: x + dx, y: y + dy } };
};
const sum = (first, ...rest) => rest.reduce((a, b) => a + b, first);
let state = { name: "piece", last: null, position: { x: 0, y: 0, layer: 1 } }, total = 0;
for (let i = 0; i < 150000; i++) {
  state = move(state, { type: "step", by: [i % 3, 1] });
  const [a, b] = [i % 5, i % 7];
  total += sum(...[...[a, b], b, a]);
}
console.log(state.position.x, total);
