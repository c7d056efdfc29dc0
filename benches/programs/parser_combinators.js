// Stresses creating and calling closures, and reading captured variables.

// A parser is a function (text, at) that returns { value, at }, or null on failure.
function pure(value) {
  return function (text, at) {
    return { value: value, at: at };
  };
}

function satisfy(test) {
  return function (text, at) {
    if (at >= text.length) return null;
    var ch = text.charAt(at);
    return test(ch) ? { value: ch, at: at + 1 } : null;
  };
}

function symbol(wanted) {
  return satisfy(function (ch) { return ch === wanted; });
}

function bind(parser, next) {
  return function (text, at) {
    var result = parser(text, at);
    return result && next(result.value)(text, result.at);
  };
}

function map(parser, convert) {
  return bind(parser, function (value) { return pure(convert(value)); });
}

function either(first, second) {
  return function (text, at) {
    return first(text, at) || second(text, at);
  };
}

function lazy(get) {
  return function (text, at) {
    return get()(text, at);
  };
}

function between(open, parser, close) {
  return bind(open, function () {
    return bind(parser, function (value) {
      return map(close, function () { return value; });
    });
  });
}

// One or more operands, folded from the left by the function each operator yields.
function chain(operand, operator) {
  function rest(left) {
    var more = bind(operator, function (combine) {
      return bind(operand, function (right) { return rest(combine(left, right)); });
    });
    return either(more, pure(left));
  }
  return bind(operand, rest);
}

// The grammar compiles an expression in x to a closure that evaluates it.
var MODULUS = 10007;

function binary(ch, apply) {
  return map(symbol(ch), function () {
    return function (left, right) {
      return function (x) { return apply(left(x), right(x)) % MODULUS; };
    };
  });
}

var digit = map(satisfy(function (ch) { return ch >= "0" && ch <= "9"; }), Number);
var digits = chain(digit, pure(function (high, low) { return high * 10 + low; }));
var constant = map(digits, function (n) {
  return function () { return n; };
});
var variable = map(symbol("x"), function () {
  return function (x) { return x; };
});
var group = between(symbol("("), lazy(function () { return sum; }), symbol(")"));
var atom = either(constant, either(variable, group));
var product = chain(atom, binary("*", function (a, b) { return a * b; }));
var sum = chain(product, either(
  binary("+", function (a, b) { return a + b; }),
  binary("-", function (a, b) { return a - b + MODULUS; })
));

function makeRandom(seed) {
  return function (limit) {
    seed = seed * 16807 % 2147483647;
    return seed % limit;
  };
}

function generate(random, depth) {
  if (depth === 0) return random(3) === 0 ? "x" : String(random(1000));
  var text = generate(random, depth - 1) + "+-*".charAt(random(3)) + generate(random, depth - 1);
  return depth % 2 === 0 ? "(" + text + ")" : text;
}

var ROUNDS = 180;
var random = makeRandom(42);
var sources = [];
for (var i = 0; i < 40; i++) sources.push(generate(random, 2 + i % 5));

var consumed = 0;
var checksum = 0;
for (var round = 0; round < ROUNDS; round++) {
  sources.forEach(function (source) {
    var result = sum(source, 0);
    consumed += result.at;
    for (var x = round; x < round + 4; x++) {
      checksum = (checksum * 31 + result.value(x)) % 1000003;
    }
  });
}
console.log(consumed + " " + checksum);
