const bytes = new Uint8Array(8);
console.log(new TextEncoder().encodeInto("a\ud800😀é", bytes), bytes, new TextEncoder().encodeInto("é", bytes.subarray(7)));
const strict = new TextDecoder("utf-8", { fatal: 1, ignoreBOM: true });
console.log(strict.fatal, strict.ignoreBOM, new TextDecoder().fatal, strict.decode(new Uint8Array([239, 187, 191, 97]), {}).length);
for (const wrong of [() => strict.decode(new Uint8Array([255])), () => new TextEncoder().encodeInto("a", new Int8Array(1))]) {
  try { wrong(); } catch (error) { console.log(error.name); }
}
