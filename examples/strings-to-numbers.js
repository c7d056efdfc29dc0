// Number ignores surrounding white space, and must understand all the rest.
Number(' 12 '); // => 12
Number('12px'); // => NaN
Number('1,000'); // => NaN
Number(''); // => 0

// It knows exponents and prefixes. A leading zero does not mean octal.
Number('1e3'); // => 1000
Number('0x1f'); // => 31
Number('010'); // => 10

// parseInt and parseFloat read what they can and ignore what follows.
parseInt('12px'); // => 12
parseInt('1e3'); // => 1
parseFloat('1.5.2'); // => 1.5
parseInt(''); // => NaN
