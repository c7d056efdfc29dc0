// An operator that needs a primitive asks the object for one.
const price = { valueOf: () => 5, toString: () => 'five' };

// Arithmetic, + and == try valueOf first. Templates and String try toString.
console.log(price * 2, price + '', price == 5);
console.log(`${price}`, String(price));

// Symbol.toPrimitive replaces both, and is told which kind is wanted.
const spy = {
  [Symbol.toPrimitive](hint) {
    console.log('hint:', hint);
    return 1;
  },
};
spy * 2;
`${spy}`;
spy + 1;
spy == 1;

// This converts nothing, so it prints nothing.
spy === 1;
