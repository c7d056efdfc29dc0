// Two strings are ordered by their code units, from the left.
'10' < '9'; // => true
'Z' < 'a'; // => true

// With a number on either side, both are compared as numbers.
'10' < 9; // => false

// Arrays become strings first.
[10] < [9]; // => true

// Comparisons do not chain: 3 > 2 is true, and true becomes 1.
3 > 2 > 1; // => false

// sort compares strings unless it is given a function.
[10, 9, 1].sort(); // => [ 1, 10, 9 ]
[10, 9, 1].sort((a, b) => a - b); // => [ 1, 9, 10 ]
