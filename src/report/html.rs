//! The self-contained pages. The templates escape whatever they are given.

use askama::Template;

use super::{
    explanation::Explanation,
    grid::{Cell, Grid},
    rewriting::Line,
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
    match cell.text.as_str() {
        _ if cell.has_thrown => "threw",
        _ if cell.differs_from_strict => "differs",
        "true" => "yes",
        "false" => "no",
        _ => "value",
    }
}

/// The page of `explain` is written in pieces as the script runs. This is the first, with its source.
pub fn explain_start(name: &str, code: &str) -> String {
    ExplainStart { name, code }.to_string()
}

pub fn explanation(explanation: &Explanation) -> String {
    Card { explanation, is_linked: explanation.location.file != "<eval>" }.to_string()
}

/// `class` is `output`, `error` or `aside`.
pub fn passage(class: &str, text: &str) -> String {
    Passage { class, text }.to_string()
}

pub const EXPLAIN_END: &str = "</main>\n</body>\n</html>\n";

pub fn table(table: &Grid) -> String {
    TablePage { table, labels: table.labels() }.to_string() + "\n"
}
