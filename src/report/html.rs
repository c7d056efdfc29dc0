//! The self-contained pages. The templates escape whatever they are given.

use askama::Template;

use super::{
    algorithm::{self, Algorithm},
    diagnostic::Error,
    explanation::{Explanation, Extent, Location},
    grid::{Cell, Grid},
    outline::{Outline, OutlineLine},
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
    outline: &'page Outline,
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
}

#[derive(Template)]
#[template(path = "grid.html", config = "src/report/templates/askama.toml")]
struct GridPanes<'page> {
    table: &'page Grid,
    labels: Vec<String>,
}

fn lines(lines: &[Line]) -> String {
    Lines { lines }.to_string()
}

/// The bytes of the source that an element is about.
fn span_attribute(Extent { script, span }: &Extent) -> String {
    script.map_or(String::new(), |_| format!(" data-span=\"{} {}\"", span.start, span.end))
}

fn line_attributes(line: &Line) -> String {
    let subject =
        line.subject.map_or(String::new(), |span| format!(" data-span=\"{} {}\"", span.start, span.end));
    subject + algorithm::step_of(line.rule).map_or("", |_| " data-step")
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
    /// Whether the reader has a command line, on which `--all` can be given.
    has_options: bool,
}

impl ExplainPage {
    /// The page and its first piece, which has each script's name and code.
    pub fn start(scripts: &[(&str, &str)]) -> (Self, String) {
        let script = |(position, &(name, code)): (usize, &(_, &str))| {
            (name, anchor_start(position), code.replace("\r\n", "\n").replace('\r', "\n"))
        };
        let start = ExplainStart { scripts: scripts.iter().enumerate().map(script).collect() };
        (
            Self { names: scripts.iter().map(|&(name, _)| name.to_owned()).collect(), has_options: true },
            start.to_string(),
        )
    }

    /// For items that go in a page which shows the source itself. They link to the lines of the named script.
    pub fn within_another(name: Option<String>) -> Self {
        Self { names: Vec::from_iter(name), has_options: false }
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
        let aside = item.aside(self.has_options).unwrap_or_default();
        match item {
            Item::Output(_, text) => Passage { class: "output", text }.to_string(),
            Item::Outline(outline) => OutlineCard { outline, link: self.link(&outline.location) }.to_string(),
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
        let error = error.map(|error| failure(&error.to_string()));
        error.unwrap_or_default() + "</main>\n</body>\n</html>\n"
    }
}

fn anchor_start(position: usize) -> String {
    if position == 0 { "line-".into() } else { format!("script-{}-line-", position + 1) }
}

pub fn table(table: &Grid) -> String {
    TablePage { table }.to_string() + "\n"
}

/// A grid, and the pane in which a chosen cell is explained.
pub fn grid(table: &Grid) -> String {
    GridPanes { table, labels: table.labels() }.to_string()
}

pub fn failure(text: &str) -> String {
    Passage { class: "error", text }.to_string()
}

impl Item {
    /// The bytes of the source that it is about, if it is about some.
    pub fn range(&self) -> Option<std::ops::Range<usize>> {
        let extent = match self {
            Self::Outline(outline) => outline.extent,
            Self::Explanation(explanation) => explanation.extent,
            Self::Surprise(surprise) => surprise.explanation.extent,
            _ => return None,
        };
        extent.script.map(|_| extent.span.range())
    }
}
