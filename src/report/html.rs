//! The self-contained pages. The templates escape whatever they are given.

use askama::Template;

use super::{
    diagnostic::Error,
    explanation::{Explanation, Location},
    grid::{Cell, Grid},
    outline::OutlineLine,
    rewriting::Line,
    surprise::Surprise,
    transcript::Item,
};

#[derive(Template)]
#[template(path = "explain.html", config = "src/report/templates/askama.toml")]
struct ExplainStart<'page> {
    /// Each script's name, the start of its lines' anchors, and its code.
    scripts: Vec<(&'page str, String, String)>,
}

/// A link to a line of the source.
struct Link {
    anchor: String,
    label: String,
}

#[derive(Template)]
#[template(path = "explanation.html", config = "src/report/templates/askama.toml")]
struct Card<'page> {
    explanation: &'page Explanation,
    surprise: Option<&'page Surprise>,
    link: Option<Link>,
}

#[derive(Template)]
#[template(path = "outline.html", config = "src/report/templates/askama.toml")]
struct OutlineCard<'page> {
    lines: &'page [OutlineLine],
    link: Option<Link>,
}

#[derive(Template)]
#[template(path = "surprises.html", config = "src/report/templates/askama.toml")]
struct SurpriseList<'page> {
    heading: String,
    surprises: Vec<(Option<Link>, &'page str)>,
}

#[derive(Template)]
#[template(
    source = "{% for piece in pieces %}{% if loop.index % 2 == 0 %}<code>{{ piece }}</code>{% else %}{{ piece }}{% endif %}{% endfor %}",
    ext = "html"
)]
struct Sentence<'page> {
    pieces: Vec<&'page str>,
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
    Card { explanation, surprise: None, link: None }.to_string()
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

/// Words with their code in backticks. A value may have a backtick of its own, and then they stay as they are.
fn sentence(text: &str) -> String {
    let pieces: Vec<&str> = text.split('`').collect();
    Sentence { pieces: if pieces.len() % 2 == 1 { pieces } else { vec![text] } }.to_string()
}

/// The page of `explain`, which is written in pieces as the scripts run.
pub struct ExplainPage {
    names: Vec<String>,
}

impl ExplainPage {
    /// The page and its first piece, which has each script's name and code.
    pub fn start(scripts: &[(&str, &str)]) -> (Self, String) {
        let script = |(position, &(name, code)): (usize, &(_, &str))| {
            (name, anchor_start(position), code.replace("\r\n", "\n").replace('\r', "\n"))
        };
        let start = ExplainStart { scripts: scripts.iter().enumerate().map(script).collect() };
        (Self { names: scripts.iter().map(|&(name, _)| name.to_owned()).collect() }, start.to_string())
    }

    /// Code that was made at run time has no line to link to.
    fn link(&self, Location { file, line, column }: &Location) -> Option<Link> {
        let position = self.names.iter().position(|name| name == file)?;
        let file = if self.names.len() > 1 { format!("{file}, ") } else { String::new() };
        Some(Link {
            anchor: format!("{}{line}", anchor_start(position)),
            label: format!("{file}line {line}, column {column}"),
        })
    }

    pub fn item(&self, item: &Item) -> String {
        let aside = item.aside(true).unwrap_or_default();
        match item {
            Item::Output(_, text) => Passage { class: "output", text }.to_string(),
            Item::Outline(outline) => {
                OutlineCard { lines: &outline.lines, link: self.link(&outline.location) }.to_string()
            }
            Item::Explanation(explanation) => {
                Card { explanation, surprise: None, link: self.link(&explanation.location) }.to_string()
            }
            Item::Surprise(surprise) => Card {
                explanation: &surprise.explanation,
                surprise: Some(surprise),
                link: self.link(&surprise.location),
            }
            .to_string(),
            Item::Surprises(surprises) if !surprises.is_empty() => {
                let surprises =
                    surprises.iter().map(|(location, text)| (self.link(location), text.as_str())).collect();
                SurpriseList { heading: aside, surprises }.to_string()
            }
            _ => Passage { class: "aside", text: &aside }.to_string(),
        }
    }

    /// The last piece, with the error that ended the run, if one did.
    pub fn end(error: Option<&Error>) -> String {
        let error = error.map(|error| Passage { class: "error", text: &error.to_string() }.to_string());
        error.unwrap_or_default() + "</main>\n</body>\n</html>\n"
    }
}

fn anchor_start(position: usize) -> String {
    if position == 0 { "line-".into() } else { format!("script-{}-line-", position + 1) }
}

pub fn table(table: &Grid) -> String {
    TablePage { table, labels: table.labels() }.to_string() + "\n"
}
