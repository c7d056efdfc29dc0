//! `audit`: runs scripts, and judges each `==` and `!=` in them.

use super::Input;
use crate::{
    Error,
    base::source::Place,
    report::audit::Comparison,
    runtime::Watching,
    session::{Aftermath, Reading, Request, Session, execute},
    syntax::ast::Script,
    trace::Audit,
};

impl Session {
    /// Runs the scripts up to the first failure, and judges every loose comparison in all of them.
    pub fn audit(&mut self, inputs: &[Input]) -> (Vec<Comparison>, Result<(), Error>) {
        let mut places = Vec::new();
        let mut result = Ok(());
        for (position, input) in inputs.iter().enumerate() {
            let is_running = result.is_ok();
            result = result.and(self.with_script(&input.name, &input.code, Reading::File, |cx, script| {
                places.extend(comparisons_in(script));
                let request = Request {
                    watching: Watching::Comparisons,
                    aftermath: Aftermath::of(position, inputs.len()),
                    ..Request::default()
                };
                if is_running { execute(cx, script, request, |_, _| Ok(())) } else { Ok(()) }
            }));
        }
        let recorder = self.context().recorder();
        let never_run = Audit::default();
        let judge = |(place, is_nullish): &(Place, bool)| {
            Comparison::new(
                place,
                *is_nullish,
                recorder.comparison(place).map_or(&never_run, |tally| &tally.audit),
            )
        };
        (places.iter().map(judge).collect(), result)
    }
}

fn comparisons_in(script: &Script) -> Vec<(Place, bool)> {
    let mut places: Vec<_> = script
        .comparisons
        .iter()
        .map(|it| (Place { source: script.source.clone(), span: it.span }, it.is_nullish_check))
        .collect();
    places.sort_by_key(|(place, _)| place.span);
    places
}
