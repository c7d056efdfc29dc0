//! `table`: fills in a grid, by running each cell as a script of its own.

use std::{cell::RefCell, rc::Rc};

use crate::{
    Error, ErrorKind, Explanation,
    report::grid::{Cell, Grid},
    runtime::Watching,
    session::{Reading, Report, Request, Session, Setup},
    syntax::ast::{ExprKind, StmtKind},
};

#[rustfmt::skip]
pub const OPERATORS: [&str; 26] = [
    "==", "!=", "===", "!==", "<", ">", "<=", ">=", "+", "-", "*", "/", "%", "**", "<<", ">>", ">>>", "&", "|", "^",
    "&&", "||", "??", "in", "instanceof", "Object.is",
];

#[rustfmt::skip]
const CLASSIC_VALUES: [&str; 24] = [
    "true", "false", "1", "0", "-1", r#""true""#, r#""false""#, r#""1""#, r#""0""#, r#""-1""#, r#""""#, r#"" ""#,
    "null", "undefined", "Infinity", "-Infinity", "[]", "{}", "[[]]", "[0]", "[1]", "[null]", r#""NaN""#, "NaN",
];

pub struct TableRequest<'request> {
    /// One of [`OPERATORS`].
    pub operator: &'request str,
    /// With none, the classic ones are used.
    pub values: &'request [String],
    pub has_explanations: bool,
    pub has_laws: bool,
    pub setup: Setup,
}

struct Filler<'request> {
    request: &'request TableRequest<'request>,
    session: Session,
    latest: Rc<RefCell<Option<Explanation>>>,
}

impl TableRequest<'_> {
    /// What the values print goes to `print`.
    pub fn build(&self, print: impl Fn(&str) + 'static) -> Result<Grid, Error> {
        let latest = Rc::new(RefCell::new(None));
        let store = latest.clone();
        let mut session = Session::new(self.setup);
        session.listen(move |report| {
            match report {
                Report::Output(_, text) => print(&text),
                Report::Explanation(explanation) => _ = store.replace(Some(*explanation)),
                Report::Assertion(_) => {}
            }
            Ok(())
        });

        Filler { request: self, session, latest }.fill()
    }
}

impl Filler<'_> {
    fn fill(mut self) -> Result<Grid, Error> {
        let TableRequest { operator, values, has_laws, .. } = *self.request;
        let classic = CLASSIC_VALUES.map(String::from);
        let values = if values.is_empty() { &classic } else { values };
        let operands = values
            .iter()
            .enumerate()
            .map(|(index, value)| self.operand(index, value))
            .collect::<Result<Vec<_>, _>>()?;
        let cells = operands
            .iter()
            .map(|x| operands.iter().map(|y| self.cell(x, y)).collect())
            .collect::<Result<_, _>>()?;
        let mut table = Grid { operator: operator.into(), values: values.to_vec(), cells, laws: Vec::new() };
        if has_laws {
            let is_reflexive = |x: &String| {
                Ok(self.evaluate(format!("(x => {})({x})", apply(operator, "x", "x")), false)?.text == "true")
            };
            table.check_laws(&operands.iter().map(is_reflexive).collect::<Result<Vec<_>, Error>>()?);
        }
        Ok(table)
    }

    /// Checks that a value is an expression that can be evaluated, and spells it to stand beside an operator.
    fn operand(&mut self, index: usize, value: &str) -> Result<String, Error> {
        let request = Request { reading: Reading::Expression, ..Request::default() };
        self.session.evaluate(&format!("<value {}>", index + 1), value, request, |_, _, script| {
            let Some(StmtKind::Expression(expr)) = script.body.first().map(|statement| &statement.kind)
            else {
                return Ok("undefined".into());
            };
            let is_tight = match expr.kind {
                ExprKind::Unary(..) | ExprKind::TypeOf(_) | ExprKind::Void(_) => {
                    self.request.operator != "**"
                }
                ExprKind::Operations(..)
                | ExprKind::Conditional(_)
                | ExprKind::Sequence(_)
                | ExprKind::Function(_)
                | ExprKind::Delete(_) => false,
                ExprKind::Assign(_) | ExprKind::ArithmeticAssign(..) | ExprKind::LogicalAssign(..) => false,
                _ => true,
            };
            let text = script.source.slice(expr.span);
            Ok(if is_tight { text.to_owned() } else { format!("({text})") })
        })
    }

    fn cell(&mut self, x: &str, y: &str) -> Result<Cell, Error> {
        let operator = self.request.operator;
        let is_loose = matches!(operator, "==" | "!=");
        let mut cell = self.evaluate(apply(operator, x, y), self.request.has_explanations || is_loose)?;
        // The steps tell whether the types were the same, so the operands need not be evaluated again.
        if let Some(explanation) = cell.explanation.as_ref().filter(|_| is_loose) {
            let is_same_type = explanation
                .steps
                .first()
                .and_then(|first| first.step)
                .is_some_and(|label| label.starts_with("1."));
            cell.differs_from_strict = !is_same_type && cell.text == (operator == "==").to_string();
        }
        cell.explanation.take_if(|_| !self.request.has_explanations);
        Ok(cell)
    }

    fn evaluate(&mut self, source: String, is_explained: bool) -> Result<Cell, Error> {
        let watching = if is_explained { Request::explaining().watching } else { Watching::Nothing };
        let request =
            Request { reading: Reading::Expression, watching, has_value: true, ..Request::default() };
        let result = self.session.evaluate("<cell>", &source, request, |cx, value, _| Ok(cx.brief(value)));
        self.session.take_hidden();
        let explanation = self.latest.take().filter(|latest| {
            latest.location.line + latest.location.column == 2 && latest.operator == self.request.operator
        });
        let (text, has_thrown) = match result {
            Ok(text) => (text, false),
            Err(error) if error.kind() == ErrorKind::Uncaught => (
                crate::report::canvas::one_line(error.message().split(": ").next().unwrap_or_default(), 40),
                true,
            ),
            Err(error) => return Err(error),
        };
        Ok(Cell { text, has_thrown, differs_from_strict: false, source, explanation })
    }
}

fn apply(operator: &str, x: &str, y: &str) -> String {
    if operator == "Object.is" { format!("Object.is({x}, {y})") } else { format!("{x} {operator} {y}") }
}
