// A value that cannot be read as a number becomes NaN.
'abc' * 2; // => NaN
typeof NaN; // => 'number'

// NaN is not equal to, less than or greater than anything, even itself.
NaN == NaN; // => false
NaN < 1; // => false
NaN >= 1; // => false

// isNaN converts its argument. Number.isNaN does not.
isNaN('abc'); // => true
Number.isNaN('abc'); // => false

// Object.is and includes recognise NaN. indexOf uses ===, so it cannot.
Object.is(NaN, NaN); // => true
[NaN].includes(NaN); // => true
[NaN].indexOf(NaN); // => -1
