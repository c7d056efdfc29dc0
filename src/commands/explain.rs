//! `explain`: runs code, and tells of each coercion among what it prints.

use std::{cell::RefCell, rc::Rc};

use super::{Input, Showing};
use crate::{
    Error,
    report::transcript::{Item, Note, Searched},
    runtime::Watching,
    session::{Reading, Report, Request, Session},
    trace::Selection,
};

/// Some code, and how much of what it does is wanted.
pub struct Question {
    pub input: Input,
    pub reading: Reading,
    /// Lifts the cap on runs.
    pub wants_all: bool,
    pub line: Option<usize>,
}

/// Passes items on, and remembers what it needs of them.
struct Relay {
    sink: Box<dyn FnMut(Item)>,
    /// The result of the latest explanation, if there has been one.
    last_result: Option<Option<String>>,
}

impl Question {
    /// The name of the input, if it is a single typed line.
    pub fn one_liner(&self) -> Option<String> {
        (self.reading == Reading::Typed && !self.input.code.trim().contains('\n'))
            .then(|| self.input.name.clone())
    }

    /// Runs the code, and hands each item to `sink` as it comes.
    pub fn answer(&self, session: &mut Session, sink: impl FnMut(Item) + 'static) -> Result<(), Error> {
        let showing = (self.reading == Reading::Typed).then_some(Showing::Brief);
        let relay = Relay::to(sink);
        let value = self.run(session, Request::default(), showing, &relay)?;
        let relay = &mut *relay.borrow_mut();
        if relay.last_result.is_none() {
            (relay.sink)(Item::NothingCoerced(self.line.map_or(Searched::Everywhere, Searched::Line)));
        }
        if let Some(value) = value
            && !value.is_undefined
            && relay.last_result.take().flatten().as_ref() != Some(&value.text)
        {
            (relay.sink)(Item::Result(value.text));
        }
        Ok(())
    }

    /// The same for an input at the prompt, which shows the value itself.
    pub(super) fn answer_at_prompt(
        &self,
        session: &mut Session,
        sink: impl FnMut(Item) + 'static,
    ) -> Result<String, Error> {
        let request = Request { may_redeclare: true, ..Request::default() };
        let value = self.run(session, request, Some(Showing::Prompted), &Relay::to(sink))?;
        Ok(value.map(|value| value.text).unwrap_or_default())
    }

    fn run(
        &self,
        session: &mut Session,
        request: Request,
        showing: Option<Showing>,
        relay: &Rc<RefCell<Relay>>,
    ) -> Result<Option<super::run::Printed>, Error> {
        if self.reading == Reading::Typed && session.survey(&self.input, self.reading)?.starts_with_block {
            (relay.borrow_mut().sink)(Item::Note(Note::ReadAsBlock));
        }
        let listener = relay.clone();
        session.listen(move |report| {
            listener.borrow_mut().hear(report);
            Ok(())
        });
        let most_per_place = if self.wants_all { u64::MAX } else { Selection::default().most_per_place };
        let watching = Watching::Coercions(Selection { most_per_place, line: self.line });
        let request = Request { reading: self.reading, watching, ..request };
        let result = match showing {
            Some(showing) => session.run_and_show(&self.input, request, showing).map(Some),
            None => session.run(&self.input, request).map(|()| None),
        };
        let hidden = session.take_hidden();
        if !hidden.is_empty() {
            (relay.borrow_mut().sink)(Item::Hidden(hidden));
        }
        result
    }
}

impl Relay {
    fn to(sink: impl FnMut(Item) + 'static) -> Rc<RefCell<Self>> {
        Rc::new(RefCell::new(Self { sink: Box::new(sink), last_result: None }))
    }

    fn hear(&mut self, report: Report) {
        match report {
            Report::Output(stream, text) => (self.sink)(Item::Output(stream, text)),
            Report::Explanation(explanation) => {
                self.last_result = Some(explanation.result.clone());
                (self.sink)(Item::Explanation(explanation));
            }
            Report::Assertion(_) => {}
        }
    }
}
