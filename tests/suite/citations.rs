//! Every citation that eqeq can print is reached by some code.

use std::collections::BTreeSet;

use eqeq::{Edition, Engine, Step, commands::all_citations};

const OPERANDS: &str = "undefined; null; true; false; 0; -0; 1; 1.5; -1; NaN; Infinity; -Infinity; ''; 'a'; 'ab'; 'b'; '1'; '0b1'; 1n; 0n; \
    Symbol(); Math; []; new Date(0); Object.create(null); ({ valueOf: () => 1 }); ({ toString: null, valueOf: () => 1 }); \
    ({ toString: () => [] }); ({ get valueOf() { throw 1 } }); ({ get toString() { throw 1 } }); ({ toString: 1, get valueOf() { throw 1 } }); \
    ({ [Symbol.toPrimitive]: 1 }); ({ [Symbol.toPrimitive]: () => [] }); ({ [Symbol.toPrimitive]() { throw 1 } })";

const FORMS: &str = "x == y; x != y; x === y; x !== y; x < y; x > y; x <= y; x >= y; x + y; x - y; x / y; x ** y; x >>> y; x | y; x && y; x ?? y";
/// Code that reaches the rules which the forms above cannot.
const OTHERS: &str = "9999999999999999; x = 0, x ||= 1; typeof 1; 1.005.toFixed(2); Math.sqrt(-1); Math.max(); Math.min(); \
    new Date(1.9); new Date('2020-01-01'); Date.parse('x'); 'a'.charCodeAt(1) + 1; ['10', '9'].sort((a, b) => a.localeCompare(b)); \
    JSON.stringify(NaN); 1 << 32; 1 >> 32; Object(1); ({})[1]; [].map.call({ length: -1 }, x => x); BigInt.asIntN(-1, 1n); \
    String.fromCharCode(-1); ''.trim.call(null); Object.is(0, -0); ['1'].includes(1); 'a' instanceof String; [undefined, 1].sort(); \
    Int8Array.of(200); Uint8Array.of(-1); Uint8ClampedArray.of(300); Int16Array.of(40000); Float32Array.of(0.1); \
    BigInt64Array.of(2n ** 63n); BigUint64Array.of(-1n)";
const UNARY_FORMS: &str = "-x; ~x; !x; +x; x++; x--; ++x; --x; `${x}`; parseInt(x); parseFloat(x); BigInt(x); Number(x); String(x); [x, 2].sort(); 'abc'.at(x)";

/// The conversions and comparisons of ES2026 §7.1 and §7.2, but for the tests of a type.
const OPERATIONS: &str = "ToPrimitive OrdinaryToPrimitive ToBoolean ToNumeric ToNumber ToIntegerOrInfinity ToInt32 ToUint32 \
    ToUint16 ToBigInt ToString ToObject ToPropertyKey ToLength ToIndex RequireObjectCoercible SameValue SameValueZero \
    ToInt16 ToInt8 ToUint8 ToUint8Clamp ToBigInt64 ToBigUint64 IsLessThan IsLooselyEqual IsStrictlyEqual";

fn gather(steps: &[Step], seen: &mut BTreeSet<String>, operations: &mut BTreeSet<&str>) {
    for step in steps.iter().filter(|step| step.operation != "Evaluation") {
        assert!(!step.reason.is_empty(), "{step:?}");
        seen.insert(format!("{} {} {}", step.edition, step.section, step.step.unwrap_or_default()));
        operations.insert(step.operation);
        gather(&step.steps, seen, operations);
    }
}

#[test]
fn every_citation_is_reached_and_no_other() {
    let (mut seen, mut operations) = (BTreeSet::new(), BTreeSet::new());
    for edition in [Edition::Es5, Edition::Es2026] {
        let mut engine = Engine::new();
        engine.set_edition(edition);
        let mut explain = |operands: String, form| {
            engine.eval(&operands).unwrap();
            let explained = engine.explain(form);
            explained
                .surprises
                .iter()
                .for_each(|surprise| gather(&surprise.steps, &mut seen, &mut operations));
            for explanation in explained.explanations {
                assert!(explanation.to_string().lines().count() > 1, "{operands}; {form}");
                assert!(
                    edition == Edition::Es5 || !explanation.to_string().contains("ES5.1"),
                    "{explanation}"
                );
                gather(&explanation.steps, &mut seen, &mut operations);
            }
        };
        OTHERS.split("; ").for_each(|code| explain(String::new(), code));
        for x in OPERANDS.split("; ") {
            UNARY_FORMS.split("; ").for_each(|form| explain(format!("var x = {x}"), form));
            for y in OPERANDS.split("; ") {
                FORMS.split("; ").for_each(|form| explain(format!("var x = {x}, y = {y}"), form));
            }
        }
    }
    assert_eq!(OPERATIONS.split(' ').find(|name| !operations.contains(name)), None);
    let possible: BTreeSet<String> = all_citations()
        .iter()
        .map(|(edition, section, step)| format!("{edition} {section} {step}"))
        .collect();
    assert_eq!(possible.symmetric_difference(&seen).collect::<Vec<_>>(), Vec::<&String>::new());
}
