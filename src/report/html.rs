//! The self-contained pages. The templates escape whatever they are given.

use askama::Template;

use super::{
    diagnostic::Error,
    explanation::Explanation,
    grid::{Cell, Grid},
    rewriting::Line,
    transcript::Item,
};

#[derive(Template)]
#[template(path = "explain.html", config = "src/report/templates/askama.toml")]
struct ExplainStart<'page> {
    name: &'page str,
    code: &'page str,
}

#[derive(Template)]
#[template(path = "explanation.html", config = "src/report/templates/askama.toml")]
struct Card<'page> {
    explanation: &'page Explanation,
    is_linked: bool,
}

#[derive(Template)]
#[template(path = "lines.html", config = "src/report/templates/askama.toml")]
struct Lines<'page> {
    lines: &'page [Line],
}

#[derive(Template)]
#[template(source = "<pre class=\"{{ class }}\">\n{{ text }}</pre>\n", ext = "html")]
struct Passage<'page> {
    class: &'page str,
    text: &'page str,
}

#[derive(Template)]
#[template(path = "table.html", config = "src/report/templates/askama.toml")]
struct TablePage<'page> {
    table: &'page Grid,
    labels: Vec<String>,
}

fn lines(lines: &[Line]) -> String {
    Lines { lines }.to_string()
}

fn card(explanation: &Explanation) -> String {
    Card { explanation, is_linked: false }.to_string()
}

fn class_of(cell: &Cell) -> &'static str {
    match cell.answer() {
        _ if cell.fact.is_none() => "threw",
        _ if cell.differs_from_strict => "differs",
        Some(true) => "yes",
        Some(false) => "no",
        _ => "value",
    }
}

/// The page of `explain` is written in pieces as the script runs. This is the first, with its source.
pub fn explain_start(name: &str, code: &str) -> String {
    ExplainStart { name, code: &code.replace("\r\n", "\n").replace('\r', "\n") }.to_string()
}

pub fn item(item: &Item) -> String {
    match item {
        Item::Output(_, text) => Passage { class: "output", text }.to_string(),
        Item::Explanation(explanation) => {
            Card { explanation, is_linked: !explanation.is_in_eval }.to_string()
        }
        _ => Passage { class: "aside", text: &item.aside(true).unwrap_or_default() }.to_string(),
    }
}

/// The last piece, with the error that ended the script, if one did.
pub fn explain_end(error: Option<&Error>) -> String {
    let error = error.map(|error| Passage { class: "error", text: &error.to_string() }.to_string());
    error.unwrap_or_default() + "</main>\n</body>\n</html>\n"
}

pub fn table(table: &Grid) -> String {
    TablePage { table, labels: table.labels() }.to_string() + "\n"
}
