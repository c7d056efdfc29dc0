//! ES5.1 §11.9.3: every step, with the steps that lead to it, and its four notes.

use eqeq::{Engine, Step, Value};
use proptest::{prelude::*, sample::select};

use crate::properties::seeded;

fn steps_of_loose_equality(steps: &[Step]) -> Vec<&'static str> {
    let cited = steps.iter().filter(|step| step.section == "11.9.3");
    cited.flat_map(|step| step.step.into_iter().chain(steps_of_loose_equality(&step.steps))).collect()
}

#[test]
fn every_step_gives_its_result_and_is_cited() {
    let cases = [
        ("undefined == undefined", true, "1.a"),
        ("null == null", true, "1.b"),
        ("NaN == 1", false, "1.c.i"),
        ("1 == NaN", false, "1.c.ii"),
        ("1.5 == 1.5", true, "1.c.iii"),
        ("0 == -0", true, "1.c.iv"),
        ("-0 == 0", true, "1.c.v"),
        ("1 == 2", false, "1.c.vi"),
        ("'a' == 'a'", true, "1.d"),
        ("'1' == '1.0'", false, "1.d"),
        ("true == true", true, "1.e"),
        ("true == false", false, "1.e"),
        ("Math == Math", true, "1.f"),
        ("[] == []", false, "1.f"),
        ("null == undefined", true, "2"),
        ("undefined == null", true, "3"),
        ("1 == '1'", true, "4 1.c.iii"),
        ("'x' == 1", false, "5 1.c.i"),
        ("true == '1'", true, "6 4 1.c.iii"),
        ("false == null", false, "6 10"),
        ("2 == true", false, "7 1.c.vi"),
        ("'1,2' == [1, 2]", true, "8 1.d"),
        ("[] == false", true, "7 9 5 1.c.iii"),
        ("({ valueOf: () => null }) == 0", false, "9 10"),
        ("null == 0", false, "10"),
        ("[] == undefined", false, "10"),
    ];
    for (code, result, steps) in cases {
        let explained = Engine::new().explain(code);
        assert_eq!(explained.result.unwrap(), Value::Boolean(result), "{code}");
        assert_eq!(
            steps_of_loose_equality(&explained.explanations.last().unwrap().steps).join(" "),
            steps,
            "{code}"
        );
    }
}

#[test]
fn conversion_methods_are_read_and_called_once_each_in_order() {
    let cases = [
        ("valueOf: 1, toString: 2", "get valueOf, call valueOf, true"),
        ("valueOf: {}, toString: '1'", "get valueOf, call valueOf, get toString, call toString, true"),
        ("toString: 2", "get valueOf, get toString, call toString, false"),
        ("valueOf: {}, toString: {}", "get valueOf, call valueOf, get toString, call toString, TypeError"),
    ];
    for (results, calls) in cases {
        let code = format!(
            "var log = [], results = {{ {results} }}, parent = {{}};
             for (const name of ['valueOf', 'toString']) Object.defineProperty(parent, name, {{ get() {{
                 log.push('get ' + name);
                 return name in results && Object.hasOwn(results, name) ? () => (log.push('call ' + name), results[name]) : 'not callable';
             }} }});
             try {{ log.push(Object.create(parent) == 1) }} catch (error) {{ log.push(error.name) }}
             log.join(', ')"
        );
        assert_eq!(Engine::new().eval(&code).unwrap(), Value::String(calls.into()));
    }
}

fn value() -> impl Strategy<Value = String> {
    let awkward = select(vec![
        "undefined",
        "null",
        "true",
        "false",
        "0",
        "-0",
        "NaN",
        "''",
        "' '",
        "'0'",
        "'1e1'",
        "'0x1'",
        "[]",
        "[0]",
        "[[1]]",
        "({})",
        "new String('1')",
        "new Number(0)",
        "new Boolean(false)",
        "({ toString: () => '10' })",
    ]);
    prop_oneof![3 => awkward.prop_map(String::from), 1 => (-2..11_i32).prop_map(|n| n.to_string()), 1 => "'[01 .a]{0,3}'"]
}

fn holds(a: &str, b: &str, claim: &str) -> bool {
    Engine::new().eval(&format!("var a = {a}, b = {b}; {claim}")).unwrap() == Value::Boolean(true)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn note_1_a_comparison_can_be_forced_to_one_type(a in value(), b in value()) {
        prop_assert!(holds(&a, &b, r#"("" + a == "" + b) === (String(a) === String(b))"#));
        prop_assert!(holds(&a, &b, "(+a == +b) === (Number(a) === Number(b))"));
        prop_assert!(holds(&a, &b, "(!a == !b) === (Boolean(a) === Boolean(b))"));
    }

    #[test]
    fn note_2_not_equal_is_the_negation_and_order_does_not_matter(a in value(), b in value()) {
        prop_assert!(holds(&a, &b, "(a != b) === !(a == b) && (a == b) === (b == a)"));
    }

    #[test]
    fn note_3_wrappers_equal_their_string_but_not_each_other(text in "'[a-c0-2 ]{0,4}'") {
        let wrapper = format!("new String({text})");
        prop_assert!(holds(&wrapper, &text, "a == b && b == a && !(a == new String(b))"));
    }

    #[test]
    fn note_4_strings_are_equal_only_unit_for_unit([a, b] in prop::array::uniform2(prop::collection::vec(select(vec![0x65, 0xE9, 0x301, 0xD800]), 0..3))) {
        let claim = format!("(a == b) === {}", a == b);
        let [a, b] = [a, b].map(|units| format!("String.fromCharCode(...{units:?})"));
        prop_assert!(holds(&a, &b, &claim));
    }
}

#[test]
fn strings_are_not_normalised() {
    assert!(holds(r"'\u00e9'", r"'e\u0301'", "a != b && a.normalize() == b.normalize()"));
}
