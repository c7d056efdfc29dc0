// Under ==, null and undefined equal each other and nothing else.
null == undefined; // => true
null == 0; // => false
undefined == false; // => false

// As numbers they differ.
Number(null); // => 0
Number(undefined); // => NaN

// >= does convert null to a number, though == did not.
null >= 0; // => true
undefined >= 0; // => false

// ?? replaces only these two, where || replaces anything falsy.
null ?? 10; // => 10
0 ?? 10; // => 0
0 || 10; // => 10
