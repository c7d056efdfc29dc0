//! How an object becomes a primitive: the one conversion that runs the user's code.

use super::{Common, Completion, Context};
use crate::{
    heap::{Object, Value},
    trace::{Hint, Rule},
};

/// One turn of OrdinaryToPrimitive's loop: a method, and the step to cite for each way it can go.
struct Attempt {
    method: Common,
    read: Rule,
    skipped: Rule,
    called: Rule,
    won: Rule,
}

const NUMBER_ORDER: [Attempt; 2] = {
    use Rule::*;
    [
        Attempt {
            method: Common::ValueOf,
            read: ValueOfFirstRead,
            skipped: ValueOfFirstSkipped,
            called: ValueOfFirstCalled,
            won: ValueOfFirstWon,
        },
        Attempt {
            method: Common::ToString,
            read: ToStringNextRead,
            skipped: ToStringNextSkipped,
            called: ToStringNextCalled,
            won: ToStringNextWon,
        },
    ]
};

const STRING_ORDER: [Attempt; 2] = {
    use Rule::*;
    [
        Attempt {
            method: Common::ToString,
            read: ToStringFirstRead,
            skipped: ToStringFirstSkipped,
            called: ToStringFirstCalled,
            won: ToStringFirstWon,
        },
        Attempt {
            method: Common::ValueOf,
            read: ValueOfNextRead,
            skipped: ValueOfNextSkipped,
            called: ValueOfNextCalled,
            won: ValueOfNextWon,
        },
    ]
};

impl Context {
    /// [ToPrimitive](https://tc39.es/ecma262/2026/#sec-toprimitive), ES5.1 §9.1. The numbers are ES2026's.
    #[inline]
    #[allow(clippy::wrong_self_convention, reason = "this is the spec's name")]
    pub fn to_primitive(&mut self, input: Value, hint: Hint) -> Completion<Value> {
        // 2. A primitive stays as it is.
        let Some(object) = input.as_object() else { return Ok(input) };
        let primitive = self.object_to_primitive(object, hint)?;
        if self.is_watching() {
            self.remember_primitive(object, primitive);
        }
        Ok(primitive)
    }

    fn object_to_primitive(&mut self, object: Object, hint: Hint) -> Completion<Value> {
        self.step(Rule::ExoticLookup, &[object.into()], move |cx| {
            cx.amend(|step| step.hint = Some(hint));
            // 1.a. The object may have a method that takes over the whole conversion.
            let exotic = cx.conversion_method(object, Common::ToPrimitive)?;
            if exotic.is_nullish() {
                // 1.c, 1.d. Otherwise no preference counts as a preference for a number.
                cx.cite(Rule::OrdinaryToPrimitive);
                cx.amend(|step| step.method = None);
                return cx.ordinary_to_primitive(object, hint);
            }
            if !cx.is_callable(exotic) {
                return Err(cx.not_a_function(exotic));
            }
            // 1.b.iv. Call it with the hint.
            cx.cite(Rule::ExoticCalled);
            let hint = cx.heap.word(hint.name());
            let result = cx.call(exotic, object.into(), &[hint])?;
            // 1.b.v, 1.b.vi. It gets no second chance.
            cx.cite(if result.is_object() { Rule::ExoticGaveObject } else { Rule::ExoticGavePrimitive });
            if result.is_object() { Err(cx.type_error(NO_PRIMITIVE)) } else { Ok(result) }
        })
    }

    /// [OrdinaryToPrimitive](https://tc39.es/ecma262/2026/#sec-ordinarytoprimitive), ES5.1 §8.12.8.
    #[inline]
    pub fn ordinary_to_primitive(&mut self, object: Object, hint: Hint) -> Completion<Value> {
        // 1, 2. The hint only sets the order.
        for attempt in if hint == Hint::String { &STRING_ORDER } else { &NUMBER_ORDER } {
            let result = self.step(attempt.read, &[object.into()], move |cx| {
                // 3.a, 3.b. A method that is missing, or is not a function, is passed over.
                let method = cx.conversion_method(object, attempt.method)?;
                if !cx.is_callable(method) {
                    cx.cite(attempt.skipped);
                    return Ok(Value::EMPTY);
                }
                cx.cite(attempt.called);
                let result = cx.call(method, object.into(), &[])?;
                if !result.is_object() {
                    cx.cite(attempt.won);
                }
                Ok(result)
            })?;
            // 3.b.ii. The first primitive wins, whatever its type.
            if !result.is_object() && !result.is_empty() {
                return Ok(result);
            }
        }
        // 4. Neither gave one.
        self.step(Rule::NoPrimitive, &[object.into()], |cx| Err(cx.type_error(NO_PRIMITIVE)))
    }

    /// Reads a method as any property is read, and notes where it came from.
    #[inline(always)]
    fn conversion_method(&mut self, object: Object, method: Common) -> Completion<Value> {
        if !self.is_recording() {
            return self.get_common(object, method);
        }
        self.note_origin(object, &method.key());
        let value = self.get(object, method.key())?;
        self.note_definition(value);
        Ok(value)
    }
}

const NO_PRIMITIVE: &str = "Cannot convert object to primitive value";
