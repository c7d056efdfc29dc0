//! `eqeq table`

use eqeq::tooling::{TableRequest, html};

use crate::{
    arguments::{Options, Table, TableFormat},
    output::{Failure, Screen, Status, print, print_json, warn},
};

const CLASSIC_VALUES: [&str; 24] = [
    "true",
    "false",
    "1",
    "0",
    "-1",
    "\"true\"",
    "\"false\"",
    "\"1\"",
    "\"0\"",
    "\"-1\"",
    "\"\"",
    "\" \"",
    "null",
    "undefined",
    "Infinity",
    "-Infinity",
    "[]",
    "{}",
    "[[]]",
    "[0]",
    "[1]",
    "[null]",
    "\"NaN\"",
    "NaN",
];

pub fn run(command: &Table, options: &Options, screen: Screen) -> Result<Status, Failure> {
    let classic = CLASSIC_VALUES.map(String::from);
    let request = TableRequest {
        operator: &command.op,
        values: if command.values.is_empty() { &classic } else { &command.values },
        has_explanations: command.format == TableFormat::Html,
        has_laws: command.laws,
        edition: options.edition(),
        limits: options.limits(),
    };
    // Standard output is the table alone, whatever its values print.
    let table = request.build(warn)?;
    match command.format {
        TableFormat::Text => print(&table.to_text(screen.out)),
        TableFormat::Markdown => print(&table.to_markdown()),
        TableFormat::Csv => print(&table.to_csv()),
        TableFormat::Json => print_json(&table),
        TableFormat::Html => print(&html::table(&table)),
    }
    if command.laws && command.format == TableFormat::Csv {
        warn(table.laws_text().trim());
    }
    Ok(Status::Success)
}
