//! What `eqeq table` shows.

use serde_json::json;

use crate::support::{eqeq, snapshot, snapshot_each};

#[test]
fn the_classic_table_and_its_laws() {
    snapshot("classic_table", &eqeq(&["table", "--laws"]).ok());
}

#[test]
fn each_format() {
    snapshot_each(
        "table_formats",
        &["table", "0", "'0'", "[]", "Object.create(null)", "--format"],
        &["text", "markdown", "csv", "json"],
    );
}

#[test]
fn other_operators() {
    snapshot_each(
        "table_operators",
        &["table", "-1", "'2'", "1n", "NaN", "--op"],
        &["+", "-", "**", "<=", "??", "Object.is"],
    );
}

#[test]
fn operands_are_evaluated_afresh_and_may_be_objects() {
    let table = eqeq(&["table", "--format", "json", "[]", "{ valueOf() { return 0 } }", "0"]).records();
    assert_eq!(
        table[0]["cells"],
        json!([["false", "false", "true"], ["false", "false", "true"], ["true", "true", "true"]])
    );
}

#[test]
fn wrappers_break_transitivity() {
    let laws = &eqeq(&["table", "--laws", "--format", "json", "new String('a')", "'a'"]).records()[0]["laws"];
    assert_eq!((&laws[0]["holds"], &laws[1]["holds"]), (&json!(true), &json!(true)));
    assert_eq!(laws[2]["counterexamples"], json!([["new String('a')", "'a'", "new String('a')"]]));
}

#[test]
fn values_stay_text_in_every_format() {
    let render = |format| eqeq(&["table", "--op", "+", "--format", format, "+1", "'<b>|'"]).ok();
    assert!(render("csv").starts_with("'+,'+1,'<b>|'\n'+1,2,"));
    assert!(render("markdown").starts_with("| + | +1 | '&lt;b&gt;\\|' |\n"));
    assert!(!render("html").contains("<b>"));
}

#[test]
fn a_bad_value_is_an_error_and_not_a_grid_of_them() {
    assert!(eqeq(&["table", "1", "2 +"]).fails(1).contains("<value 2>:1:4"));
    assert!(eqeq(&["table", "nope"]).fails(1).contains("nope is not defined"));
    assert!(eqeq(&["table", "1) == (2"]).fails(1).contains("SyntaxError"));
    assert!(eqeq(&["table", "--op", "="]).fails(2).contains("possible values"));
}

#[test]
fn a_cell_that_throws_holds_the_errors_name_or_the_whole_value() {
    let values = [
        "{ valueOf() { throw 'a: b' } }",
        "{ valueOf() { throw new RangeError('a: b') } }",
        "{ valueOf() { throw true } }",
        "1",
    ];
    let table = &eqeq(&[&["table", "--laws", "--format", "json"], &values[..]].concat()).records()[0];
    assert_eq!(table["cells"][3], json!(["'a: b'", "RangeError", "true", "true"]));
    assert_eq!(table["laws"][2]["holds"], true, "a thrown `true` is not an answer");
}
