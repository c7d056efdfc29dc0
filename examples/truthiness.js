// Conditions treat these eight values as false.
[false, 0, -0, 0n, NaN, '', null, undefined].some(Boolean); // => false

// Everything else is true, however empty or false it looks.
Boolean('0'); // => true
Boolean('false'); // => true
Boolean([]); // => true
Boolean(new Boolean(false)); // => true

// == does not ask about truthiness: here both sides end up as 0.
[] == false; // => true
[] == ![]; // => true

// && and || return one of their operands, unconverted.
0 || 'fallback'; // => 'fallback'
'' && 'unreached'; // => ''
