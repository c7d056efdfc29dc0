// + joins text if either side is a string, and otherwise adds.
1 + '2'; // => '12'
true + true; // => 2

// It works from left to right.
1 + 2 + '3'; // => '33'
'1' + 2 + 3; // => '123'

// Arrays and plain objects become strings first.
[] + []; // => ''
[1, 2] + [3]; // => '1,23'
[] + {}; // => '[object Object]'

// Minus and unary plus have no meaning for text, so they make numbers.
'5' - 2; // => 3
+'5' + 2; // => 7
