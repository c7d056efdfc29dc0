//! Where a wrong value is said to have come from.

use eqeq::{Engine, Origin};
use proptest::prelude::*;
use serde_json::Value as Json;

use crate::{
    properties::{seeded, words},
    support::{Folder, check_marks, eqeq, explained, of_type, scripts_in, snapshot},
};

const TRIP: &str = "const trip = { driver: { year: 2019 } };\nconst view = { person: trip.drivr };\nconsole.log(view.person.year);\n";

#[test]
fn marked_lines_are_origins_and_no_others() {
    for code in scripts_in("tests/origins") {
        let records = explained(&code).records();
        let origins: Vec<Json> =
            records.iter().filter_map(|record| record["origins"].as_array()).flatten().cloned().collect();
        check_marks(&code, "// origin: ", &origins);
    }
}

#[test]
fn an_uncaught_type_error_is_explained_wherever_it_is_shown() {
    let folder =
        Folder::with(&[("trip.js", TRIP), ("sum.js", "const [n] = '4,5'.split(',');\n\nn + 1; // => 5\n")]);
    let commands: [&[&str]; 3] = [&["explain", "trip.js"], &["trip.js"], &["test", "sum.js"]];
    snapshot("origins", &commands.map(|arguments| folder.eqeq(arguments).transcript()).join("\n"));
    assert!(
        folder
            .eqeq(&["explain", "--format=html", "trip.js"])
            .out
            .contains("It does have <code>driver</code>")
    );

    let error = &of_type(&explained(TRIP).records(), "error")[0];
    assert_eq!(
        (&error["line"], &error["origins"][0]["line"], &error["origins"][0]["source"]),
        (&3.into(), &2.into(), &"trip.drivr".into())
    );
    assert_eq!(Engine::new().explain(TRIP).result.unwrap_err().origins()[0].location.line, 2);
    assert!(of_type(&explained(&format!("try {{ {TRIP} }} catch {{}}")).records(), "error").is_empty());
}

#[test]
fn a_place_is_reported_for_a_few_origins_only() {
    let calls: String = (1..20).map(|number| format!("add('{number}', 1);\n")).collect();
    assert_eq!(Engine::new().explain(&format!("const add = (a, b) => a + b;\n{calls}")).surprises.len(), 5);
}

#[test]
fn a_script_cannot_see_an_origin() {
    let code = "const all = [{}.a, [][0], (() => {})(), void 0], nulls = [null, JSON.parse('null'), /a/.exec('')], texts = ['a', 'a,'.split(',')[0], `${'a'}`];
        [all, nulls, texts].every(same => new Set(same).size === 1 && same.every(one => {
            switch (one) { case same[0]: return Object.is(one, same[0]) && same.lastIndexOf(one) === same.length - 1 && ({ [one]: 1 })[same[0]] }
        }))";
    assert_eq!(Engine::new().explain(code).result.unwrap(), eqeq::Value::Boolean(true));
}

#[test]
fn origins_take_no_more_room_as_a_run_goes_on() {
    let code = "for (let i = 0; i < 3e5; i++) { ({})['k' + i]; [][i]; JSON.parse(`{\"k${i}\":null}`) }";
    eqeq(&["explain", "--max-memory", "16", code]).ok();
}

/// Each makes a value, with an equal one that is made in another way, and a use that goes wrong.
const SOURCES: &str = "({ a: 1 }).b § [][0] § found.x ¦ (() => {})() § void 0 § found * 2 ¦ /a/.exec('b') § null § found[0] ¦ \
    '7,8'.split(',')[0] § '7' § found + 1 ¦ JSON.parse('[\"7\"]')[0] § String(7) § found + 1 ¦ (7).toFixed(0) § `${7}` § found === 7 ¦ \
    Object.keys({ 7: 1 })[0] § '77'[0] § found.toFixed(1)";

/// Each hands on the value that is `#`.
const ROUTES: &str = "(x => x)(#) ¦ [decoy, #][1] ¦ ({ decoy, p: # }).p ¦ new Map([[0, decoy], [1, #]]).get(1) ¦ ((x) => () => x)(#)() ¦ \
    (([, x]) => x)([decoy, #]) ¦ (({ x }) => x)({ x: #, decoy }) ¦ [...[decoy, #]].pop() ¦ ({ ...{ x: decoy }, ...{ x: # } }).x ¦ ({ x: # })?.x ¦ \
    (await #) ¦ (await Promise.resolve(#)) ¦ (function* (x) { yield x })(#).next().value ¦ ((...xs) => xs[1])(decoy, #) ¦ \
    [#, decoy].map(x => x)[0] ¦ (decoy === decoy ? # : decoy) ¦ new (class { constructor(x) { this.x = x } })(#).x ¦ \
    [decoy, #].slice(1).concat(decoy)[0] ¦ (kept = #, kept) ¦ Object.values({ x: # })[0] ¦ [...new Set([#])][0]";

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_value_keeps_its_origin_beside_equal_decoys(source in words(SOURCES), routes in prop::collection::vec(words(ROUTES), 1..5)) {
        let [made, decoy, misuse] = source.split(" § ").collect::<Vec<_>>()[..] else { unreachable!() };
        let route = routes.iter().fold("value".to_owned(), |inner, route| route.replace('#', &inner));
        let code = format!("let kept; const decoy = {decoy};\nconst value = {made};\n{decoy};\n(async () => {{ const found = {route};\n{misuse} }})()");
        let explained = Engine::new().explain(&code);
        let of_error = explained.result.as_ref().err().into_iter().flat_map(|error| error.origins());
        let origins: Vec<&Origin> = explained.surprises.iter().flat_map(|surprise| &surprise.origins).chain(of_error).collect();
        prop_assert_eq!(Vec::from_iter(origins.iter().map(|origin| origin.location.line)), [2], "{}", code);
    }
}
