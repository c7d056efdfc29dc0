//! Seeded property tests of the whole engine.

use std::{cell::RefCell, rc::Rc, time::Duration};

use eqeq::{
    Engine, ErrorKind, Value,
    commands::{Input, Report, Request, Selection, Session, Setup, Watching},
};
use proptest::{prelude::*, sample::select, test_runner::RngSeed};

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1193),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn words(list: &'static str) -> impl Strategy<Value = &'static str> + Clone {
    select(list.split(" ¦ ").collect::<Vec<_>>())
}

/// Fills `#1`, `#2` and `#3` of a form.
pub fn fill((form, parts): (&str, [String; 3])) -> String {
    let mut pieces = form.split('#');
    let start = pieces.next().unwrap().to_owned();
    pieces.fold(start, |code, piece| code + &parts[usize::from(piece.as_bytes()[0] - b'1')] + &piece[1..])
}

fn expression() -> impl Strategy<Value = String> + Clone {
    let leaves = words(
        "a ¦ b ¦ c ¦ a ¦ b ¦ 0 ¦ 1 ¦ -1.5 ¦ 2n ¦ '' ¦ '3' ¦ 'long enough to become a rope' ¦ null ¦ undefined ¦ true ¦ [] ¦ spy ¦ Symbol.iterator",
    );
    let forms = words(
        "(#1 == #2) ¦ (#1 != #2) ¦ (#1 + #2) ¦ (#1 - #2) ¦ (#1 < #2) ¦ (#1 >= #2) ¦ (#1 | #2) ¦ (#1 && #2) ¦ (#1 ?? #2) ¦ (#1 ? #2 : #3) ¦ (!#1) ¦ \
         (+ #1) ¦ (typeof #1) ¦ (a = #1) ¦ (b += #1) ¦ (c ||= #1) ¦ (a++) ¦ [#1, #2] ¦ [...[#1], #2] ¦ ({ x: #1, [#2]: #3 }) ¦ `${#1}${#2}` ¦ \
         ({ valueOf: () => #1 }) ¦ (#1)?.x ¦ (#1)?.[#2] ¦ (p => [p, #1])(#2) ¦ [#1, #2].sort() ¦ [#1, #2].map(String) ¦ Number(#1) ¦ \
         ([a, b = #1] = [#2, #3]) ¦ new (class { x = #1 })().x ¦ new Map([[#1, #2]]).get(#3) ¦ (spy[#1] = #2)",
    );
    leaves
        .prop_map(String::from)
        .prop_recursive(4, 24, 3, move |inner| (forms.clone(), prop::array::uniform3(inner)).prop_map(fill))
}

/// A program that ends, and prints as it goes. Its variables are registers, captured or global.
pub fn program() -> impl Strategy<Value = String> {
    let statements = words(
        "show(#1) ¦ show(#1, #2) ¦ a = #1 ¦ if (#1) b = #2; else show(#3) ¦ for (let i = 0; i < 3; i++) c = [i, #1] ¦ \
         for (const item of [#1, #2]) show(item) ¦ switch (#1) { case #2: show(1); default: show(#3) } ¦ try { throw #1 } catch (e) { b = e?.name ?? e } finally { show(#2) }",
    );
    let frames = words(
        "var a = 1, b = '2', c; # ¦ let a = [], b = 0, c; # ¦ (function (a, b, c) { # })([1], 'b') ¦ { let a = 'a', b = {}, c; # }",
    );
    let guard = |statement| format!("try {{ {statement} }} catch (error) {{ show(error?.name) }}\n");
    let body = prop::collection::vec(
        (statements, prop::array::uniform3(expression())).prop_map(fill).prop_map(guard),
        1..6,
    );
    (frames, body).prop_map(|(frame, body)| {
        let start = "const show = (...values) => console.log(values), spy = { valueOf() { show('valueOf'); return 2 }, toString() { show('toString'); return 'x' } };\n";
        start.to_owned() + &frame.replace('#', &(body.concat() + "show(a, b, c)"))
    })
}

fn printed(code: &str, watching: Watching, collect_every: Option<u32>) -> String {
    let output = Rc::new(RefCell::new(String::new()));
    let store = output.clone();
    let mut session = Session::new(Setup::default());
    session.listen(move |report| {
        if let Report::Output(_, text) = report {
            store.borrow_mut().extend([&text, "\n"]);
        }
        Ok(())
    });
    session.limits().collect_every = collect_every;
    session.run(Input::typed(code), Request { watching, ..Request::default() }).unwrap();
    output.take()
}

fn gives_a_result_or_a_diagnostic(code: &str) -> bool {
    let mut engine = Engine::new();
    engine.set_timeout(Some(Duration::from_millis(200)));
    engine.explain(code).result.err().is_none_or(|error| {
        !error.to_string().is_empty() && (error.kind() != ErrorKind::Syntax || error.location().is_some())
    })
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn any_bytes_give_a_result_or_a_diagnostic(bytes in prop::collection::vec(any::<u8>(), 0..40)) {
        prop_assert!(gives_a_result_or_a_diagnostic(&String::from_utf8_lossy(&bytes)));
    }

    #[test]
    fn any_tokens_give_a_result_or_a_diagnostic(tokens in prop::collection::vec(words(
        "a ¦ 1 ¦ 'é' ¦ ( ¦ ) ¦ [ ¦ ] ¦ { ¦ } ¦ , ¦ ; ¦ \n ¦ . ¦ ?. ¦ ... ¦ => ¦ = ¦ == ¦ + ¦ ++ ¦ / ¦ ` ¦ ${ ¦ : ¦ ? ¦ #a ¦ \\u ¦ let ¦ function ¦ class ¦ new ¦ super ¦ for ¦ of ¦ async ¦ get"
    ), 0..9)) {
        prop_assert!(gives_a_result_or_a_diagnostic(&tokens.join(" ")));
    }

    #[test]
    fn a_number_survives_becoming_a_string(number in any::<u64>().prop_map(f64::from_bits).prop_filter("finite", |number| number.is_finite())) {
        let mut engine = Engine::new();
        let Value::String(text) = engine.eval(&format!("String({number:e})")).unwrap() else { panic!("not a string") };
        prop_assert_eq!(text.parse(), Ok(number));
        prop_assert_eq!(engine.eval(&format!("Number('{text}')")).unwrap(), Value::Number(number));
    }

    #[test]
    fn programs_behave_the_same_under_constant_collection_and_when_watched(code in program()) {
        let plain = printed(&code, Watching::Nothing, None);
        prop_assert_eq!(&printed(&code, Watching::Nothing, Some(1)), &plain);
        prop_assert_eq!(&printed(&code, Watching::Coercions(Selection::default()), Some(1)), &plain);
        let for_reading = Selection { is_for_reading: true, ..Selection::default() };
        prop_assert_eq!(&printed(&code, Watching::Coercions(for_reading), Some(1)), &plain);
        prop_assert_eq!(&printed(&code, Watching::Comparisons, None), &plain);
    }
}

/// Code for values that are easily taken for one another.
fn look_alike() -> impl Strategy<Value = String> {
    let simple = words(
        r#"1 ¦ 1n ¦ 0 ¦ -0 ¦ 7 ¦ 0.1 ¦ '1' ¦ '1.0' ¦ '007' ¦ '7' ¦ 'a b' ¦ 'a  b' ¦ 'a\\b' ¦ 'a\b' ¦ '\ud800' ¦ '\\ud800' ¦ '\ufffd' ¦ "'" ¦ '"' ¦ '' ¦ null ¦ 'null' ¦ undefined ¦ NaN ¦ /1/ ¦ /1.0/ ¦ /a b/ ¦ /a  b/ ¦ /'/ ¦ /"/ ¦ /1/g ¦ Symbol('1') ¦ Symbol('1.0') ¦ Symbol(' 1') ¦ new Date(0) ¦ new Date(1) ¦ [] ¦ {} ¦ [,] ¦ Object(1) ¦ Object('1')"#,
    );
    simple.prop_map(String::from).prop_recursive(2, 6, 2, |inner| {
        let forms = words("[#1] ¦ [#1, #2] ¦ { a: #1 } ¦ { '1.0': #1 } ¦ { 1: #1 } ¦ { a: #1, b: #2 } ¦ new Map([[#1, #2]]) ¦ new Set([#1])");
        (forms, [inner.clone(), inner.clone(), inner]).prop_map(fill)
    })
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_claim_holds_of_its_own_value_and_of_no_other(own in look_alike(), other in look_alike(), form in words("[#1] ¦ { k: #1 } ¦ #1"), prints: bool) {
        use eqeq::commands::{Shelf, Showing, test::{Checker, Comments}};
        let [own, other] = [own, other].map(|value| form.replace("#1", &value));
        let shown = |value: &str| {
            let mut session = Session::new(Setup::default());
            let text = session.run_and_show(&Input::typed(&format!("({value})")), Request::default(), Showing::Prompted);
            text.unwrap().text.lines().map(str::trim).collect::<Vec<_>>().join(" ")
        };
        let holds = |claim: &str| {
            let code = format!("{}({own}); // => {claim}", if prints && form != "#1" { "console.log" } else { "" });
            let checker = Checker::new(Setup::default(), Comments::Arrows, Shelf(|_: &str| None));
            checker.check_script(&Input::typed(&code), None, false).problems.is_empty()
        };
        prop_assert!(holds(&shown(&own)));
        prop_assert_eq!(holds(&shown(&other)), shown(&other) == shown(&own));
    }
}
