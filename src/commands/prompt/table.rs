//! `.table`, whose values may use the session's variables.

use super::Prompt;
use crate::{
    Error,
    commands::table::TableRequest,
    report::grid::{Grid, GridOperator},
    runtime::Stream,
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
