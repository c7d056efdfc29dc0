console.log("text", 1, -0, 2n, [1, "two", [3]], { a: null, "b-c": undefined }, new Map([[1, { deep: {} }]]));
console.error("to standard error");
console.log("é€😀\nand a second line\n");
console.table([{ a: 1 }, { b: "x" }]);
