const map = new Map([[1, { get grows() { if (map.size < 5) map.set(map.size + 1, 0); return 1 } }]]);
console.log(structuredClone(map).size);
const set = new Set([{ get shrinks() { set.delete(2); return 1 } }, 2]);
console.log(structuredClone(set), set.size);
const buffer = new ArrayBuffer(4);
try { structuredClone(1, { transfer: [buffer, buffer] }) } catch (error) { console.log(error.name, error.message, buffer.byteLength) }
