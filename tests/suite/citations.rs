//! Every citation that eqeq can print is reached by some code.

use std::collections::BTreeSet;

use eqeq::{Edition, Engine, Step, commands::all_citations};

const OPERANDS: &str = "undefined; null; true; false; 0; -0; 1; 1.5; -1; NaN; Infinity; -Infinity; ''; 'a'; 'ab'; 'b'; '1'; '0b1'; 1n; 0n; \
    Symbol(); Math; []; new Date(0); Object.create(null); ({ valueOf: () => 1 }); ({ toString: null, valueOf: () => 1 }); \
    ({ toString: () => [] }); ({ get valueOf() { throw 1 } }); ({ get toString() { throw 1 } }); ({ toString: 1, get valueOf() { throw 1 } }); \
    ({ [Symbol.toPrimitive]: 1 }); ({ [Symbol.toPrimitive]: () => [] }); ({ [Symbol.toPrimitive]() { throw 1 } })";

const FORMS: &str = "x == y; x != y; x === y; x !== y; x < y; x > y; x <= y; x >= y; x + y; x - y; x / y; x ** y; x >>> y; x | y; x && y; x ?? y";
const UNARY_FORMS: &str = "-x; ~x; !x; +x; x++; x--; ++x; --x; `${x}`; parseInt(x); parseFloat(x); BigInt(x); Number(x); String(x); [x, 2].sort(); 'abc'.at(x)";

fn gather(steps: &[Step], seen: &mut BTreeSet<String>) {
    for step in steps.iter().filter(|step| step.operation != "Evaluation") {
        assert!(!step.reason.is_empty(), "{step:?}");
        seen.insert(format!("{} {} {}", step.edition, step.section, step.step.unwrap_or_default()));
        gather(&step.steps, seen);
    }
}

#[test]
fn every_citation_is_reached_and_no_other() {
    let mut seen = BTreeSet::new();
    for edition in [Edition::Es5, Edition::Es2026] {
        let mut engine = Engine::new();
        engine.set_edition(edition);
        let mut explain = |operands: String, form| {
            engine.eval(&operands).unwrap();
            for explanation in engine.explain(form).explanations {
                assert!(explanation.to_string().lines().count() > 1, "{operands}; {form}");
                assert!(
                    edition == Edition::Es5 || !explanation.to_string().contains("ES5.1"),
                    "{explanation}"
                );
                gather(&explanation.steps, &mut seen);
            }
        };
        for x in OPERANDS.split("; ") {
            UNARY_FORMS.split("; ").for_each(|form| explain(format!("var x = {x}"), form));
            for y in OPERANDS.split("; ") {
                FORMS.split("; ").for_each(|form| explain(format!("var x = {x}, y = {y}"), form));
            }
        }
    }
    let possible: BTreeSet<String> = all_citations()
        .iter()
        .map(|(edition, section, step)| format!("{edition} {section} {step}"))
        .collect();
    assert_eq!(possible.symmetric_difference(&seen).collect::<Vec<_>>(), Vec::<&String>::new());
}
