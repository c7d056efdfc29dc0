//! `.table`, whose values may use the session's variables.

use super::Prompt;
use crate::{
    Error,
    commands::table::TableRequest,
    report::grid::{Grid, GridOperator},
    runtime::Stream,
    session::{Reading, Session},
    syntax::ast::{ExprKind, StmtKind},
};

impl Prompt {
    pub(super) fn table(&mut self, arguments: &str) -> Result<Grid, Error> {
        let arguments = arguments.strip_prefix("--op ").unwrap_or(arguments);
        let (first, rest) = arguments.split_once(char::is_whitespace).unwrap_or((arguments, ""));
        let (operator, list) = match GridOperator::all().find(|operator| operator.name() == first) {
            Some(operator) => (operator, rest),
            None => (GridOperator::LOOSELY_EQUAL, arguments),
        };
        let values = self.session.split_values(list)?;
        let request = TableRequest { operator, values: &values, has_explanations: false, has_laws: false };
        let display = self.display.clone();
        let grid = request.build(&mut self.session, move |text| display(Stream::Error, text));
        self.recover(grid)
    }
}

impl Session {
    /// The source of each of some expressions, which are separated by commas or else by spaces.
    fn split_values(&mut self, list: &str) -> Result<Vec<String>, Error> {
        let by_commas = self.with_script("<values>", list, Reading::Expression, |_, script| {
            let Some(StmtKind::Expression(whole)) = script.body.first().map(|statement| &statement.kind)
            else {
                return Ok(Vec::new());
            };
            let items =
                if let ExprKind::Sequence(items) = &whole.kind { items } else { std::slice::from_ref(whole) };
            Ok(items.iter().map(|item| script.source.slice(item.span).to_owned()).collect())
        });
        by_commas.or_else(|error| {
            let words: Vec<String> = list.split_whitespace().map(String::from).collect();
            let is_value =
                |word: &String| self.with_script("", word, Reading::Expression, |_, _| Ok(())).is_ok();
            if words.iter().all(is_value) { Ok(words) } else { Err(error) }
        })
    }
}
