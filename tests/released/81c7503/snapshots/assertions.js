"1" + 1; // => "11"
[1, "2"].map(Number); // -> [1, 2]
console.log("printed"); // => undefined
1n + 1; // => throws TypeError
null.a; // => throws TypeError: Cannot read properties of null (reading 'a')
(() => { throw "text" })(); // => throws "text"
(() => { throw 1 })(); // => throws
