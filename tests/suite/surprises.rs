//! What `eqeq explain` finds, and how it sets that apart from the rest.

use std::{collections::BTreeSet, fs};

use eqeq::{Engine, Value};
use serde_json::Value as Json;

use crate::support::{BINARY, Folder, command, eqeq, files_in, piped, run, snapshot, snapshot_each};

fn of_type(records: &[Json], kind: &str) -> Vec<Json> {
    records.iter().filter(|record| record["type"] == kind).cloned().collect()
}

#[test]
fn marked_lines_are_surprises_and_no_others() {
    let mut matcher = Engine::new();
    let mut kinds = BTreeSet::new();
    for path in files_in("tests/surprises", "js") {
        for script in fs::read_to_string(path).unwrap().split("\n// ## ").skip(1) {
            let code = script.split_once('\n').unwrap().1;
            let mut explain = command(BINARY, &["explain", "--format", "json", "-"]);
            let run = run(explain.env("TZ", "America/Denver"), code.as_bytes());
            let surprises = of_type(&run.records(), "surprise");
            run.ok();
            for (line, number) in code.lines().zip(1..) {
                let here = surprises.iter().filter(|surprise| surprise["line"] == number);
                let texts = Json::from_iter(here.map(|surprise| surprise["text"].clone()));
                let check = match line.split_once("// surprise: ") {
                    Some((_, words)) => format!("{texts}.some(text => /{words}/.test(text))"),
                    None => format!("{texts}.length === 0"),
                };
                assert_eq!(matcher.eval(&check).unwrap(), Value::Boolean(true), "{line}\n{texts}");
            }
            kinds.extend(surprises.iter().map(|surprise| surprise["kind"].as_str().unwrap().to_owned()));
        }
    }
    let manual = include_str!("../../docs/surprises.md");
    let listed =
        manual.lines().filter_map(|row| Some(row.strip_prefix("| `")?.split_once('`')?.0.to_owned()));
    assert_eq!(kinds, listed.collect());
}

#[test]
fn a_surprise_is_one_record_for_each_place_and_kind() {
    let code = "for (const text of ['1', '2', undefined, '3', null])\n  text + 1;;let done";
    let surprises = of_type(&piped(&["explain", "--format=json", "-"], code).records(), "surprise");
    let kinds: Vec<&Json> = surprises.iter().map(|surprise| &surprise["kind"]).collect();
    assert_eq!(kinds, ["joined-numbers", "nan"]);
    let fields: BTreeSet<&str> = surprises[0].as_object().unwrap().keys().map(String::as_str).collect();
    assert_eq!(fields, "type file line column source kind text instead steps".split(' ').collect());
    assert_eq!((&surprises[0]["line"], &surprises[0]["column"]), (&2.into(), &3.into()));
    assert_eq!(surprises[0]["steps"][0]["steps"][0]["operation"], "ToString");
}

#[test]
fn a_new_kind_is_found_after_any_number_of_dull_runs() {
    for (values, kind) in [
        ("[2, 1], ['2', 1], ['1', 1]", "loose-equality"),
        ("[2, 1], [0.3, 0.1 + 0.2]", "rounding"),
        ("[true, 'a'], [true, 'true']", "missed-type"),
        ("[NaN, 1], [NaN, NaN]", "missed-nan"),
    ] {
        let code = format!("for (const [x, y] of [{values}]) for (let i = 0; i < 9; i++) x == y");
        let kinds: Vec<_> =
            Engine::new().explain(&code).surprises.iter().map(|surprise| surprise.kind).collect();
        assert_eq!(kinds, [kind]);
    }
}

#[test]
fn check_fails_on_a_surprise_in_any_file() {
    let folder = Folder::with(&[("a.js", "const id = '7';\nconsole.log('id ' + 7)"), ("b.js", "id === 7")]);
    folder.eqeq(&["explain", "--check", "a.js"]).ok();
    folder.eqeq(&["explain", "a.js", "b.js"]).ok();
    let run = folder.eqeq(&["explain", "--check", "--format", "json", "a.js", "b.js"]);
    assert_eq!(of_type(&run.records(), "surprise")[0]["file"], "b.js");
    run.fails(1);
}

const SHOP: &str = "const cart = [{ price: 4 }, { price: '5' }];
let total = 0;
for (const item of cart) if (item) total += item.price;
console.log('items: ' + cart.length);
console.log('3' * 2);
const label = 'total: ' + cart.length;
label + 1
";

#[test]
fn routine_conversions_fold_into_a_count() {
    snapshot("folded_script", &piped(&["explain", "-"], SHOP).transcript());
    let shows =
        |options: &[&str]| piped(&[&["explain", "-"], options].concat(), SHOP).ok().contains("\n'items: ' +");
    assert_eq!([shows(&[]), shows(&["--all"]), shows(&["--line", "4"])], [false, true, true]);
    let page = piped(&["explain", "--format", "html", "-"], SHOP).ok();
    assert!(page.contains("routine conversions") && page.contains("1 surprise"), "{page}");
}

#[test]
fn a_compound_expression_has_an_outline_that_fits_a_screen() {
    let text = eqeq(&["explain", "(![]+[])[+[]]"]).ok();
    assert!(text.contains("→ \"false\"[0]\n→ \"f\"\n") && text.lines().count() <= 24, "{text}");
    assert!(eqeq(&["explain", "[][[]]"]).ok().ends_with("The result is undefined.\n"));
}

#[test]
fn causes_and_not_filler() {
    let puzzles = "0.1 + 0.2; 1 / 0; 0 / 0; -5 % 3; 2**31 | 0; 5n / 2n; BigInt(null); parseInt('0xZ'); \
        [undefined, 'a'].sort(); (function () { return this }).call(1); new Date(1.9); typeof NaN; Math.max(); \
        Object.is(0, -0); 'a' instanceof String; 9999999999999999; {} + {}; String.fromCharCode(-1); \
        for (let a of [0]) a ||= 1; 1 << 32; '-2' ** 2; Array(3) + 1";
    snapshot_each("causes", &["explain"], &puzzles.split("; ").collect::<Vec<_>>());
}

#[test]
fn finding_one_runs_no_javascript() {
    let code = "let calls = 0;
        const noisy = () => ({ get a() { calls++ }, get toJSON() { calls++ }, get valueOf() { calls++ } });
        const proxy = () => new Proxy([], new Proxy({}, { get() { calls++ } }));
        for (const make of [noisy, proxy])
            make() === make(), [make()].includes(make()), new Set([make()]).has(make()), make() === 1, make() || 1;
        calls";
    assert_eq!(Engine::new().explain(code).result.unwrap(), Value::Number(0.0));
}
