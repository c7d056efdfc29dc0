//! `eqeq table`

use eqeq::commands::{Session, html, table::TableRequest};

use crate::{
    arguments::{Options, Table, TableFormat},
    output::{Failure, Screen, Status, print, print_json, warn},
};

pub fn run(command: &Table, options: &Options, screen: Screen) -> Result<Status, Failure> {
    let request = TableRequest {
        operator: command.op,
        values: &command.values,
        has_explanations: command.format == TableFormat::Html,
        has_laws: command.laws,
    };
    // Standard output is the table alone, whatever its values print.
    let table = request.build(&mut Session::new(options.setup()), warn)?;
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
