//! Notes the value of each part of a compound expression, as it is evaluated.

use std::rc::Rc;

use crate::{
    base::{focus::Part, source::Place},
    heap::Value,
    runtime::{Completion, Context, Event},
    trace::{Outcome, Outline},
};

impl Context {
    /// Whether an outline could be made now.
    pub fn can_outline(&self) -> bool {
        self.selection().is_some_and(|selection| selection.is_for_reading)
            && self.tracer.outline.is_none()
            && !self.tracer.recorder.is_inside_rule()
    }

    pub fn outline(
        &mut self,
        place: &Place,
        evaluate: impl FnOnce(&mut Self) -> Completion<Value>,
    ) -> Completion<Value> {
        self.emit(Event::OutlineBegins(place.clone()))?;
        self.tracer.outline =
            Some(Outline { place: place.clone(), parts: Vec::new(), outcome: Outcome::None });
        let result = evaluate(self);
        if let Some(outline) = self.tracer.outline.take() {
            let outcome = self.outcome(result.as_ref().ok().copied());
            self.emit(Event::Outline(Box::new(Outline { outcome, ..outline })))?;
        }
        result
    }

    /// `place` is any place in the part.
    pub fn note_part(&mut self, place: &Place, part: Part, value: Value) {
        let is_in_outline =
            self.tracer.outline.as_ref().is_some_and(|Outline { place: whole, parts, .. }| {
                // Source is longer than the number of its parts, unless a function in it is running over and over.
                Rc::ptr_eq(&whole.source, &place.source)
                    && whole.span.contains(place.span)
                    && parts.len() < whole.span.range().len()
            });
        if is_in_outline && !(part.is_name && value.is_object()) {
            let shown = self.show(value);
            if let Some(outline) = &mut self.tracer.outline {
                outline.parts.push((part, shown));
            }
        }
    }
}
