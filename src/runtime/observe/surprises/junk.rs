//! Values whose text is of no use, put into a string or used as a key.

use crate::{
    base::intent::SurpriseKind,
    heap::{Class, Kind, Value},
    runtime::{Behavior, Context},
    trace::{Cause, Junk, Misuse},
};

impl Context {
    /// What is wrong with the text of a value, which became this primitive.
    fn junk_in(&mut self, value: Value, primitive: Value) -> Option<Junk> {
        let object = match value.kind() {
            Kind::Undefined => return Some(Junk::Undefined),
            Kind::Null => return Some(Junk::Null),
            Kind::Object(object) => object,
            _ => return None,
        };
        let text = primitive.as_string()?;
        let method = self.peek(object, "toString")?.as_object().and_then(|method| self.code_of(method))?;
        if !matches!(method.behavior, Behavior::Native(_)) {
            return None;
        }
        match self.heap.class(object) {
            Class::Date => Some(Junk::Date),
            Class::Function | Class::BoundFunction => {
                (self.heap.text(text) == self.function_source(object)).then_some(Junk::Function)
            }
            // An array's elements answer for themselves, as it joins them.
            Class::Array => None,
            _ => self
                .heap
                .with_text(text, |text| text.matches_at(0, &"[object ".into()))
                .then_some(Junk::Object),
        }
    }

    /// For a value that has only just been converted to go into a string. `position` is its place among the operands.
    /// Where any text will do, only an object's is junk.
    #[inline]
    pub fn notice_text(&mut self, value: Value, position: Option<usize>, wants_any_text: bool) {
        if !self.notice_promise(value, position, Misuse::Text)
            && self.is_open_to(SurpriseKind::JunkText)
            && (value.is_object() || value.is_nullish())
            && let Some(primitive) = self.primitive_of(value)
            && let Some(junk) =
                self.junk_in(value, primitive).filter(|&junk| !wants_any_text || junk == Junk::Object)
        {
            let cause =
                Cause::JunkText { position, value: self.show(value), junk, text: self.show(primitive) };
            self.surprise(cause, |cx| cx.repeat_to_string(value));
        }
    }

    #[inline]
    pub fn notice_key(&mut self, value: Value, primitive: Value) {
        if self.is_open_to(SurpriseKind::JunkKey)
            && let Some(junk) = self.junk_in(value, primitive)
        {
            let cause = Cause::JunkKey { value: self.show(value), junk, text: self.show(primitive) };
            self.surprise(cause, |cx| cx.repeat_to_string(value));
        }
    }

    fn repeat_to_string(&mut self, value: Value) {
        // An object cannot be asked again, and these two cannot throw.
        if value.is_nullish() {
            _ = self.to_string(value);
        }
    }
}
