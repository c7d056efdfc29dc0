//! Destructuring. A pattern is a target like any other: assigning to it takes the value apart.

use rustc_hash::FxHashSet;

use super::{
    Expr, Frame,
    call::not_iterable,
    expression::Spelled,
    function::Naming,
    literal::KeyExpr,
    lowering::Lowering,
    target::{Access, Reference, Target},
};
use crate::{
    base::source::Place,
    heap::{ReadCache, Value},
    runtime::{Completion, Context, IteratorRecord, Throw},
    surprises::{Problem, Reason},
    syntax::ast::{self, DeclarationKind},
};

/// What a pattern does to the names in it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BindingMode {
    /// Assigns to whichever variable is in scope, as `var` does too.
    Assign,
    Initialize,
    InitializeConstant,
}

impl From<DeclarationKind> for BindingMode {
    fn from(kind: DeclarationKind) -> Self {
        match kind {
            DeclarationKind::Var => Self::Assign,
            DeclarationKind::Let => Self::Initialize,
            DeclarationKind::Const => Self::InitializeConstant,
        }
    }
}

pub(super) struct Element {
    target: Box<dyn Access>,
    default: Option<Expr>,
    /// That of its target.
    place: Place,
}

impl Element {
    /// The target is evaluated first, then the value, and then the default if it is needed.
    pub fn fill(
        &self,
        cx: &mut Context,
        frame: Frame,
        take: impl FnOnce(&mut Context) -> Completion<Value>,
    ) -> Completion<()> {
        let reference = self.target.resolve(cx, frame)?;
        let value = match (take(cx)?, &self.default) {
            (value, Some(default)) if value.is_undefined() => default.evaluate(cx, frame)?,
            (value, _) => value,
        };
        self.target.set(cx, frame, reference, value)
    }
}

struct Destructuring {
    parts: Parts,
    rest: Option<Element>,
    subject: Label,
    place: Place,
}

/// How an error names the value that is being taken apart.
enum Label {
    Written(Spelled),
    /// An argument has no spelling, so V8 names it by its value.
    Argument,
    Nested,
}

enum Parts {
    Array(Vec<Option<Element>>),
    Object(Vec<(KeyExpr, ReadCache, Element)>),
}

impl Access for Destructuring {
    fn get(&self, _: &mut Context, _: Frame, _: &mut Reference) -> Completion<Value> {
        Ok(Value::UNDEFINED)
    }

    fn set(&self, cx: &mut Context, frame: Frame, _: Reference, value: Value) -> Completion<()> {
        let done = cx.turn(|cx| {
            // The pattern may assign to the very variable that it is taking apart.
            let value = cx.heap.copy(value);
            match &self.parts {
                Parts::Array(elements) => self.take_elements(cx, frame, elements, value),
                Parts::Object(properties) => self.take_properties(cx, frame, properties, value),
            }
        });
        done.map_err(|throw| cx.locate(throw, &self.place))
    }
}

impl Destructuring {
    fn take_elements(
        &self,
        cx: &mut Context,
        frame: Frame,
        elements: &[Option<Element>],
        value: Value,
    ) -> Completion<()> {
        let origin = cx.origin_of_characters(&self.place, value);
        let mut record = match (cx.making(origin, |cx| cx.try_start_iterating(value))?, &self.subject) {
            (Some(record), _) => record,
            (None, Label::Written(subject)) if !subject.is_vague => {
                return Err(not_iterable(cx, subject, value));
            }
            (None, _) => return Err(cx.not_iterable(value)),
        };
        match self.fill_elements(cx, frame, elements, &mut record) {
            Ok(()) => cx.iterator_close(&record),
            Err(throw) => Err(cx.abandon_iterator(&record, throw)),
        }
    }

    fn fill_elements(
        &self,
        cx: &mut Context,
        frame: Frame,
        elements: &[Option<Element>],
        record: &mut IteratorRecord,
    ) -> Completion<()> {
        for element in elements {
            match element {
                Some(element) => element.fill(cx, frame, |cx| {
                    let next = cx.iterator_step_value(record, true)?;
                    Ok(next.unwrap_or_else(|| {
                        Value::UNDEFINED.nothing_from(cx.origin(&element.place, Reason::RanOut))
                    }))
                })?,
                None => drop(cx.iterator_step_value(record, false)?),
            }
        }
        let Some(rest) = &self.rest else { return Ok(()) };
        rest.fill(cx, frame, |cx| {
            let array = cx.create_array(&[]);
            cx.drain_into(record, array)?;
            Ok(array.into())
        })
    }

    fn take_properties(
        &self,
        cx: &mut Context,
        frame: Frame,
        properties: &[(KeyExpr, ReadCache, Element)],
        value: Value,
    ) -> Completion<()> {
        if value.is_nullish() {
            let throw = self.nothing_to_take(cx, properties.first().map(|(key, ..)| key), value);
            return Err(cx.blame(throw, Problem::HasNoProperties, &[value]));
        }
        let mut taken = FxHashSet::default();
        for (name, cache, element) in properties {
            let key = name.evaluate(cx, frame)?;
            let is_cacheable = matches!(name, KeyExpr::Known(_)) && value.is_object();
            element.fill(cx, frame, |cx| {
                match if is_cacheable { cx.get_cached(value, &key, cache) } else { cx.get_v(value, &key) }? {
                    found if found.is_new_undefined() && element.default.is_none() => {
                        cx.missed_at(&element.place, value, &key, found)
                    }
                    found => Ok(found),
                }
            })?;
            if self.rest.is_some() {
                taken.insert(key);
            }
        }
        let Some(rest) = &self.rest else { return Ok(()) };
        rest.fill(cx, frame, |cx| {
            let object = cx.create_object();
            cx.copy_data_properties(object, value, &taken)?;
            Ok(object.into())
        })
    }

    fn nothing_to_take(&self, cx: &mut Context, first: Option<&KeyExpr>, value: Value) -> Throw {
        let nothing = cx.describe(value);
        let subject = match &self.subject {
            Label::Written(subject) => subject.text.clone(),
            Label::Argument => cx.describe_with_type(value),
            Label::Nested => {
                let key = if let Some(KeyExpr::Known(key)) = first { Some(key) } else { None };
                return cx.nothing_to_read(value, key);
            }
        };
        cx.type_error(match first {
            Some(KeyExpr::Known(key)) => {
                format!("Cannot destructure property '{key}' of '{subject}' as it is {nothing}.")
            }
            _ => format!("Cannot destructure '{subject}' as it is {nothing}."),
        })
    }
}

impl Lowering<'_> {
    pub(super) fn pattern(
        &mut self,
        pattern: &ast::Pattern,
        binding: BindingMode,
        subject: Option<&ast::Expr>,
    ) -> Target {
        self.spelled_pattern(pattern, binding, || {
            subject.map_or(Label::Nested, |subject| Label::Written(Spelled::of(subject)))
        })
    }

    fn spelled_pattern(
        &mut self,
        pattern: &ast::Pattern,
        binding: BindingMode,
        subject: impl FnOnce() -> Label,
    ) -> Target {
        let (parts, rest) = match pattern {
            ast::Pattern::Name(name) if binding == BindingMode::Assign => {
                return self.variable(&name.name, name.span);
            }
            ast::Pattern::Name(name) => {
                return self.declaration_target(
                    &name.name,
                    name.span,
                    binding == BindingMode::InitializeConstant,
                );
            }
            ast::Pattern::Place(place) => return self.target(place),
            ast::Pattern::Array(array) => {
                let elements = array
                    .elements
                    .iter()
                    .map(|element| element.as_ref().map(|element| self.element(element, binding)));
                (Parts::Array(elements.collect()), &array.rest)
            }
            ast::Pattern::Object(object) => {
                let property = |(name, element): &_| {
                    (self.key(name, None), ReadCache::default(), self.element(element, binding))
                };
                (Parts::Object(object.properties.iter().map(property).collect()), &object.rest)
            }
        };
        let rest = rest.as_ref().map(|rest| self.rest_element(rest, binding));
        Target::other(Destructuring { parts, rest, subject: subject(), place: self.place(pattern.span()) })
    }

    fn element(&mut self, element: &ast::Element, binding: BindingMode) -> Element {
        Element { default: self.default_of(element), ..self.rest_element(&element.target, binding) }
    }

    pub(super) fn rest_element(&mut self, pattern: &ast::Pattern, binding: BindingMode) -> Element {
        Element {
            target: self.pattern(pattern, binding, None).boxed(),
            default: None,
            place: self.place(pattern.span()),
        }
    }

    fn default_of(&mut self, element: &ast::Element) -> Option<Expr> {
        element.default.as_ref().map(|default| self.named_expression(default, Naming::of(&element.target)))
    }

    pub(super) fn parameter(&mut self, element: &ast::Element) -> Element {
        let target =
            self.spelled_pattern(&element.target, BindingMode::Initialize, || Label::Argument).boxed();
        Element { target, default: self.default_of(element), place: self.place(element.target.span()) }
    }
}
