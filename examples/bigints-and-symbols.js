// A BigInt can be compared with a number or a string, and the answer is exact.
1n == 1; // => true
1n == '1'; // => true
2n ** 53n + 1n > 2 ** 53; // => true

// Arithmetic will not mix BigInts and numbers: convert one side yourself.
1n + 1; // => throws TypeError
1n + BigInt(1); // => 2n
BigInt(1.5); // => throws RangeError

// A symbol never becomes text or a number by accident.
const id = Symbol('id');
id + ''; // => throws TypeError
id * 1; // => throws TypeError
id == 'id'; // => false

// String is the deliberate way to ask.
String(id); // => 'Symbol(id)'
