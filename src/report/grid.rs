//! A grid of one operator over some values, and the laws that it breaks.

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::{
    canvas::{Canvas, Tone, counted, one_line, padding, printable},
    explanation::Explanation,
};
use crate::{
    base::operator::{BinaryOp, EqualityOp, LogicalOp},
    trace::Fact,
};

const WIDEST_LABEL: usize = 28;
const MOST_COUNTEREXAMPLES: usize = 10;

/// What a grid does with each pair of values.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(into = "&str")]
pub enum GridOperator {
    Binary(BinaryOp),
    Logical(LogicalOp),
    ObjectIs,
}

impl GridOperator {
    pub const LOOSELY_EQUAL: Self = Self::Binary(BinaryOp::Equality(EqualityOp::Loose));

    pub fn all() -> impl Iterator<Item = Self> {
        let [operators @ .., is_in, instance_of] = BinaryOp::ALL.map(Self::Binary);
        let logical = [LogicalOp::And, LogicalOp::Or, LogicalOp::Coalesce].map(Self::Logical);
        operators.into_iter().chain(logical).chain([is_in, instance_of, Self::ObjectIs])
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Binary(op) => op.symbol(),
            Self::Logical(op) => op.symbol(),
            Self::ObjectIs => "Object.is",
        }
    }

    /// The code that applies it to two operands.
    pub fn apply(self, x: &str, y: &str) -> String {
        if self == Self::ObjectIs {
            format!("Object.is({x}, {y})")
        } else {
            format!("{x} {} {y}", self.name())
        }
    }
}

impl From<GridOperator> for &str {
    fn from(operator: GridOperator) -> Self {
        operator.name()
    }
}

#[derive(Serialize)]
pub struct Grid {
    pub(crate) operator: GridOperator,
    /// As they were written.
    pub(crate) values: Vec<String>,
    pub(crate) cells: Vec<Vec<Cell>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) laws: Vec<Law>,
}

pub(crate) struct Cell {
    /// The message, if it threw.
    #[cfg_attr(not(feature = "html"), expect(dead_code))]
    pub thrown: Option<String>,
    /// The result, or the name of what was thrown.
    pub text: String,
    /// `None` if it threw.
    pub fact: Option<Fact>,
    /// For `==` and `!=`: the strict operator gives the opposite.
    pub differs_from_strict: bool,
    #[cfg_attr(not(feature = "html"), expect(dead_code))]
    pub source: String,
    pub explanation: Option<Explanation>,
}

impl Serialize for Cell {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text)
    }
}

impl Cell {
    pub fn answer(&self) -> Option<bool> {
        if let Some(Fact::Boolean(answer)) = self.fact { Some(answer) } else { None }
    }

    /// The cell as one character, if it is true or false.
    pub fn mark(&self) -> &str {
        match (self.answer(), self.differs_from_strict) {
            (Some(true), false) => "●",
            (Some(true), true) => "◆",
            (Some(false), false) => "·",
            (Some(false), true) => "◇",
            (None, _) => &self.text,
        }
    }

    fn word(&self) -> String {
        format!("{}{}", self.text, if self.differs_from_strict { "*" } else { "" })
    }

    fn tone(&self) -> Tone {
        match self.fact {
            None => Tone::Bad,
            _ if self.differs_from_strict => Tone::Notable,
            Some(Fact::Boolean(false)) => Tone::Faint,
            Some(Fact::Number(number)) if number.is_nan() => Tone::Faint,
            _ => Tone::Good,
        }
    }
}

#[derive(Serialize)]
pub(crate) struct Law {
    law: &'static str,
    holds: bool,
    /// Each is the values that break it.
    counterexamples: Vec<Vec<String>>,
    /// How many there are, counting those not listed.
    count: u64,
}

impl Grid {
    /// `is_reflexive` says, for each value, whether one evaluation of it relates to itself.
    pub(crate) fn check_laws(&mut self, is_reflexive: &[bool]) {
        let (all, holds) =
            (0..self.values.len(), |x: usize, y: usize| self.cells[x][y].answer() == Some(true));
        let pairs =
            || all.clone().flat_map(|x| all.clone().map(move |y| (x, y))).filter(|&(x, y)| holds(x, y));
        let law = |law, broken: &mut dyn Iterator<Item = Vec<usize>>| {
            let name =
                |indices: Vec<usize>| indices.into_iter().map(|index| self.values[index].clone()).collect();
            let counterexamples: Vec<_> = broken.take(MOST_COUNTEREXAMPLES).map(name).collect();
            Law {
                law,
                holds: counterexamples.is_empty(),
                count: (counterexamples.len() + broken.count()) as u64,
                counterexamples,
            }
        };
        self.laws = vec![
            law("reflexivity", &mut all.clone().filter(|&x| !is_reflexive[x]).map(|x| vec![x])),
            law("symmetry", &mut pairs().filter(|&(x, y)| !holds(y, x)).map(|(x, y)| vec![x, y])),
            law(
                "transitivity",
                &mut pairs().flat_map(|(x, y)| {
                    all.clone().filter(move |&z| holds(y, z) && !holds(x, z)).map(move |z| vec![x, y, z])
                }),
            ),
        ];
    }

    /// For each law: the verdict, and a sentence for each counterexample.
    pub(super) fn law_sentences(&self) -> Vec<(String, Vec<String>)> {
        let relate = |x: &str, y: &str| {
            self.operator.apply(&one_line(x, WIDEST_LABEL * 2), &one_line(y, WIDEST_LABEL * 2))
        };
        let sentence = |values: &Vec<String>| match &values[..] {
            [x, y, z] => format!("{} and {}, but not {}", relate(x, y), relate(y, z), relate(x, z)),
            [x, y] => format!("{}, but not {}", relate(x, y), relate(y, x)),
            _ => format!("{} is not true", relate(&values[0], &values[0])),
        };
        let describe = |law: &Law| {
            let verdict = if law.holds {
                "holds".into()
            } else {
                format!("fails, with {}", counted(law.count, "counterexample"))
            };
            let more = (law.count > law.counterexamples.len() as u64).then(|| "…".to_owned());
            (
                format!("{}: {verdict}", law.law),
                law.counterexamples.iter().map(sentence).chain(more).collect(),
            )
        };
        self.laws.iter().map(describe).collect()
    }

    pub fn laws_text(&self) -> String {
        let paragraph = |(verdict, examples): (String, Vec<String>)| {
            examples.iter().fold(format!("\n{verdict}\n"), |text, example| text + "  " + example + "\n")
        };
        self.law_sentences().into_iter().map(paragraph).collect()
    }

    pub(super) fn labels(&self) -> Vec<String> {
        self.values.iter().map(|value| one_line(value, WIDEST_LABEL)).collect()
    }

    /// The mark of a cell in which the strict operator gives the opposite.
    pub(super) fn odd_mark(&self) -> &'static str {
        if self.operator == GridOperator::LOOSELY_EQUAL { "◆ true" } else { "◇ false" }
    }

    #[cfg(feature = "html")]
    pub(super) fn has_answers(&self) -> bool {
        self.cells.iter().flatten().any(|cell| cell.answer().is_some())
    }

    /// What stands out, if anything does.
    pub(super) fn difference(&self) -> Option<String> {
        self.cells
            .iter()
            .flatten()
            .any(|cell| cell.differs_from_strict)
            .then(|| format!("{}= gives the opposite", self.operator.name()))
    }

    pub fn to_text(&self, canvas: Canvas) -> String {
        let labels = self.labels();
        let margin = labels.iter().map(|label| label.width()).fold(self.operator.name().width(), usize::max);
        let width_of = |column: usize| {
            self.cells.iter().map(|row| row[column].word().width()).fold(labels[column].width(), usize::max)
        };
        let widths: Vec<usize> = (0..labels.len()).map(|column| width_of(column) + 2).collect();
        if margin + widths.iter().sum::<usize>() > canvas.width
            && self.cells.iter().flatten().all(|cell| cell.answer().is_some())
        {
            return self.compact_text(canvas, &labels, margin) + &self.laws_text();
        }
        // Columns that do not fit go in further blocks below.
        let mut blocks = Vec::new();
        let mut first = 0;
        while first < labels.len() {
            let fitting = (first + 1..=labels.len())
                .take_while(|&end| margin + widths[first..end].iter().sum::<usize>() <= canvas.width);
            let columns = first..fitting.last().unwrap_or(first + 1);
            let line = |label: &str, cell: &dyn Fn(usize) -> (Tone, String)| {
                let draw = |column| {
                    Some(cell(column)).map(|(tone, text)| {
                        format!("  {}{}", canvas.paint(tone, &text), padding(&text, widths[column] - 2))
                    })
                };
                let cells: String = columns.clone().filter_map(draw).collect();
                format!(
                    "{}{}{}\n",
                    canvas.paint(Tone::Strong, label),
                    padding(label, margin),
                    cells.trim_end()
                )
            };
            let rows = labels
                .iter()
                .zip(&self.cells)
                .map(|(label, row)| line(label, &|column| (row[column].tone(), row[column].word())));
            blocks.push(
                line(self.operator.name(), &|column| (Tone::Strong, labels[column].clone()))
                    + &rows.collect::<String>(),
            );
            first = columns.end;
        }
        blocks.extend(self.difference().map(|difference| format!("* {difference}\n")));
        blocks.join("\n") + &self.laws_text()
    }

    /// One character to a cell, with the columns named by the letters of the rows.
    fn compact_text(&self, canvas: Canvas, labels: &[String], margin: usize) -> String {
        let letter = |index: usize| ('a'..='z').chain('A'..='Z').cycle().nth(index).unwrap_or('?');
        let heading: String = (0..labels.len()).map(|column| format!(" {}", letter(column))).collect();
        let mut text = format!(
            "{}{}  {}\n",
            padding(self.operator.name(), margin),
            canvas.paint(Tone::Strong, self.operator.name()),
            canvas.paint(Tone::Faint, heading)
        );
        for (index, (label, row)) in labels.iter().zip(&self.cells).enumerate() {
            let marks: String =
                row.iter().map(|cell| format!(" {}", canvas.paint(cell.tone(), cell.mark()))).collect();
            text += &format!(
                "{}{label} {}{marks}\n",
                padding(label, margin),
                canvas.paint(Tone::Faint, letter(index))
            );
        }
        let odd_one = self.odd_mark();
        text + "\n● true   · false"
            + &self.difference().map_or(String::new(), |difference| format!("   {odd_one}, and {difference}"))
            + "\n"
    }

    pub fn to_markdown(&self) -> String {
        let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
        let cell = |cell: &Cell| {
            if cell.differs_from_strict {
                format!("**{}**", markdown(&cell.text))
            } else {
                markdown(&cell.text)
            }
        };
        let mut text = line(
            [self.operator.name()]
                .into_iter()
                .chain(self.values.iter().map(String::as_str))
                .map(markdown)
                .collect(),
        );
        text += &line(vec!["---".into(); self.values.len() + 1]);
        text.extend(
            self.values.iter().zip(&self.cells).map(|(value, row)| {
                line([markdown(value)].into_iter().chain(row.iter().map(cell)).collect())
            }),
        );
        text.extend(self.difference().map(|difference| format!("\nIn bold: {difference}.\n")));
        for (verdict, examples) in self.law_sentences() {
            text += &examples
                .iter()
                .fold(format!("\n- {verdict}"), |list, example| list + "\n  - " + &markdown(example));
        }
        text + if self.laws.is_empty() { "" } else { "\n" }
    }

    pub fn to_csv(&self) -> String {
        let line = |first: &str, rest: Vec<&str>| {
            [first].into_iter().chain(rest).map(csv).collect::<Vec<_>>().join(",") + "\n"
        };
        let rows = self
            .values
            .iter()
            .zip(&self.cells)
            .map(|(value, row)| line(value, row.iter().map(|cell| cell.text.as_str()).collect()));
        line(self.operator.name(), self.values.iter().map(String::as_str).collect())
            + &rows.collect::<String>()
    }
}

/// Text that Markdown will show as it is.
fn markdown(text: &str) -> String {
    let escape = |found: char| match found {
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' => format!("\\{found}"),
        _ => found.to_string(),
    };
    one_line(text, usize::MAX).chars().map(escape).collect()
}

/// A field that a spreadsheet will not take for a formula. A plain negative number is safe as it is.
fn csv(text: &str) -> String {
    let is_number = text.parse::<f64>().is_ok_and(f64::is_finite) && !text.starts_with('+');
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) && !is_number { "'" } else { "" };
    let field = format!("{guard}{}", printable(text));
    if field.contains([',', '"', ';']) { format!("\"{}\"", field.replace('"', "\"\"")) } else { field }
}
