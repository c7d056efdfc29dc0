//! The fixes that `eqeq explain` tries, offers and applies.

use eqeq::{Edit, Engine, commands::KINDS};
use proptest::prelude::*;
use serde_json::Value as Json;

use crate::{
    properties::{fill, seeded, words},
    support::{BINARY, Folder, command, eqeq, explained, of_type, piped, run, scripts_in, snapshot},
};

/// A script of one line, once the first fix on offer has been applied for as long as there is one.
fn with_fixes(kind: &str, code: &str) -> String {
    let records = explained(code).records();
    let Some(fix) =
        records.iter().filter(|record| record["kind"] == kind).find_map(|record| record["fixes"].get(0))
    else {
        return code.into();
    };
    assert_eq!(fix["tried"], true, "{code}");
    let mut characters: Vec<char> = code.chars().collect();
    for edit in fix["edits"].as_array().unwrap().iter().rev() {
        let [start, end] = ["column", "end_column"].map(|name| edit[name].as_u64().unwrap() as usize - 1);
        characters.splice(start..end, edit["text"].as_str().unwrap().chars());
    }
    with_fixes(kind, &String::from_iter(characters))
}

fn check_that_fixed_scripts_print_what_was_meant(engine: &str) {
    let examples = KINDS.iter().flat_map(|kind| {
        kind.flagged
            .lines()
            .filter(|code| code.contains("// meant: "))
            .map(|code| with_fixes(kind.name, code))
    });
    let scripts = scripts_in("tests/fixes").into_iter().map(|code| {
        let folder = Folder::with(&[("a.js", &code)]);
        folder.eqeq(&["explain", "--fix", "a.js"]);
        folder.read("a.js").unwrap()
    });
    let mut wrong = Vec::new();
    for fixed in examples.chain(scripts) {
        let meant: Vec<&str> =
            fixed.lines().filter_map(|line| Some(line.split_once("// meant: ")?.1)).collect();
        let printed = run(command(engine, &["-"]).env("TZ", "America/Denver"), fixed.as_bytes()).transcript();
        wrong.extend((printed.trim_end() != meant.join("\n")).then(|| format!("{fixed}\n{printed}")));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn fixed_scripts_print_what_was_meant() {
    check_that_fixed_scripts_print_what_was_meant(BINARY);
}

#[test]
fn a_new_argument_is_quoted_with_its_call() {
    let surprises =
        of_type(&explained("[{ n: 1 }, { n: 2 }].reduce((sum, it) => sum + it.n)").records(), "surprise");
    assert!(surprises[0]["instead"].as_str().unwrap().contains("sum + it.n, 0)`"), "{surprises:?}");
}

#[test]
fn a_joined_sum_is_not_converted_afterwards() {
    let code = "const bill = JSON.parse('\"20\"'), total = bill + 3;\ntotal.toFixed(2)";
    assert_eq!(of_type(&explained(code).records(), "error")[0]["fixes"], serde_json::json!([]));
}

#[test]
#[ignore = "needs Node 20"]
fn fixed_scripts_print_what_was_meant_under_node() {
    check_that_fixed_scripts_print_what_was_meant("node");
}

const BILL: &str =
    "const tip = '5';\r\nconst total = 12 + tip;\r\nconsole.log(`You owe $${total}`, [10, 9].sort());\r\n";

#[test]
fn only_fix_changes_a_file() {
    let folder = Folder::with(&[("bill.js", BILL)]);
    let [text, patch] =
        ["text", "diff"].map(|format| folder.eqeq(&["explain", "--format", format, "bill.js"]).transcript());
    assert_eq!(folder.read("bill.js").unwrap(), BILL);
    snapshot(
        "fixes",
        &[text, patch.replace('\r', ""), folder.eqeq(&["explain", "--fix", "bill.js"]).transcript()]
            .join("\n"),
    );
    assert_eq!(folder.eqeq(&["bill.js"]).ok(), "You owe $17 [ 9, 10 ]\n");
    assert_eq!(folder.read("bill.js").unwrap().matches("\r\n").count(), 3);
    assert!(eqeq(&["explain", "--fix", "'1' + 1"]).fails(2).contains("need files"));
}

#[test]
fn code_that_may_be_meant_is_left_alone() {
    for code in [
        "const area = '020', line = 7946; console.log(area + line)",
        "const year = String(2024), serial = 7; console.log(year + serial)",
        "const year = 24; console.log('20' + year)",
        "let runs = ''; const digit = '1', count = 3; runs += count + digit; console.log(runs)",
        "const [first, last] = '4 7'.split(' '); console.log(Number(first + last))",
        "let pin = '12'; const key = 3; pin += key; console.log(pin.length)",
        "const code = '27'; console.log(code[0] + code[1] <= 26)",
        "console.log(['0', 'yes'].map((v) => (v ? 'on' : 'off')))",
        "console.log(['false', true].map((v) => (v ? 'on' : 'off')))",
        "const answer = 'no'; if (answer == true) console.log('go')",
        "const starts = (text, start) => !text.indexOf(start); console.log(starts('ab', 'a'))",
        "const followers = '5k'; console.log(followers * 2)",
    ] {
        let folder = Folder::with(&[("a.js", code)]);
        assert!(folder.eqeq(&["explain", "a.js"]).out.contains("1 surprise"), "{code}");
        folder.eqeq(&["explain", "--fix", "a.js"]);
        assert_eq!(folder.read("a.js").unwrap(), code);
    }
}

#[test]
fn a_trial_is_silent_and_has_the_same_clock_and_seed() {
    let code = "console.log(Math.random(), new Date().getFullYear());\nconst n = '1';\nconsole.log(n + 1)";
    let records = explained(code).records();
    assert_eq!(of_type(&records, "output").len(), 2);
    assert!(
        of_type(&records, "surprise")[0]["instead"]
            .as_str()
            .unwrap()
            .ends_with("line 3 prints `2`, not `11`.")
    );
}

#[test]
fn a_fix_that_hides_the_bug_or_breaks_the_script_is_not_offered() {
    for code in [
        "const sum = (o) => o.count + 1; sum({})",
        "const n = '1', s = n + 1; s.padStart(4)",
        "const width = '0'; console.log(Number(width) || 80)",
    ] {
        let offered: Vec<Json> =
            of_type(&explained(code).records(), "surprise").iter().map(|it| it["fixes"].clone()).collect();
        assert_eq!(offered, [Json::Array(Vec::new())], "{code}");
    }
}

#[test]
fn a_fix_that_could_not_be_tried_says_so() {
    let surprises = Engine::new().explain("const n = '1'; n + 1").surprises;
    assert!(!surprises[0].fixes[0].tried && surprises[0].fixes[0].text.ends_with("has not been tried."));
    let endless = "const n = '1'; n + 1; for (let i = 0; i < 3e7; i++);";
    let run = piped(&["explain", "-"], endless).transcript().replace(['\n', ' '], "");
    assert!(run.contains("hasnotbeentried") && run.contains("budget"), "{run}");
    let long = Folder::with(&[("a.js", &endless.replace("3e7", "3e6"))]);
    assert!(long.eqeq(&["explain", "a.js"]).transcript().contains("budget"));
    assert!(long.eqeq(&["explain", "--format", "diff", "a.js"]).out.contains("Number(n)"));
}

#[test]
fn a_function_that_was_never_called_is_named() {
    snapshot(
        "never_called",
        &piped(&["explain", "-"], "function total(price, tax) {\n  return price + tax\n}").transcript(),
    );
}

/// Each has a surprise that a fix is offered for, and then what was meant. `note` logs the order of evaluation.
const MISTAKES: &str = "note('3') + note(4) § 3 + 4 ¦ !word === 'b' § word !== 'b' ¦ 1 < ten < 5 § 1 < ten && ten < 5 ¦ \
    note(NaN) === NaN § true ¦ note(NaN) !== NaN § false ¦ !note('k') in note({}) § true ¦ ten === 1 || 2 § ten === 1 || ten === 2 ¦ \
    typeof note([]) === 'array' § true ¦ note(ten) << 28 § ten * 2 ** 28";

const SETTINGS: &str = "(#1) * 2 ¦ 2 ** (#1) ¦ -(#1) ¦ (#1) ? 5 : 6 ¦ ten ? #1 : 0 ¦ null ?? (#1) ¦ [#1][0] ¦ [note(1), #1, note(2)][1] ¦ (() => #1)() ¦ \
    (note(0), #1) ¦ (kept = #1) ¦ ({ p: #1 }).p ¦ `${#1}`.length ¦ (#1).valueOf() ¦ (await (#1))";

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_fix_keeps_the_grouping_and_the_order_around_it(mistake in words(MISTAKES), settings in prop::collection::vec(words(SETTINGS), 0..4)) {
        let script = |expression: &str| {
            let whole = settings.iter().fold(expression.to_owned(), |inner, &setting| fill((setting, [inner, String::new(), String::new()])));
            format!("let kept, word = 'a', ten = 10, log = []; const note = (x) => (log.push(x), x);
                (async () => {{ const value = {whole}; console.log(value); console.log(log) }})()")
        };
        let printed = |code: &str| {
            let mut engine = Engine::new();
            engine.eval(code).map(|_| engine.take_output().split_once('\n').map(|(value, log)| (value.to_owned(), log.to_owned())).unwrap()).ok()
        };
        let [wrong, meant] = <[&str; 2]>::try_from(Vec::from_iter(mistake.split(" § "))).unwrap().map(script);
        // An `await` may have landed in an arrow, and some settings excuse a mistake.
        let surprises = Engine::new().explain(&wrong).surprises;
        let fix = surprises.first().and_then(|surprise| surprise.fixes.first());
        prop_assume!(fix.is_some());
        let fixed = Edit::apply_all(&fix.unwrap().edits, &wrong);
        let expected = printed(&meant).zip(printed(&wrong)).map(|((value, _), (_, log))| (value, log));
        prop_assert_eq!(printed(&fixed), expected, "{}", fixed);
    }
}
