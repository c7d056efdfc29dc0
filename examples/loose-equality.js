// == converts its operands until their types match. === never converts.
1 == '1'; // => true
1 === '1'; // => false

// Two strings already match, so they are compared as text.
'1' == '1.0'; // => false

// A boolean becomes 0 or 1, and then the comparison starts again.
true == '1'; // => true
true == 2; // => false

// An object becomes a primitive, unless the other side is an object too.
[1, 2] == '1,2'; // => true
[1, 2] == [1, 2]; // => false

// So == is not transitive.
'' == 0; // => true
0 == '0'; // => true
'' == '0'; // => false
