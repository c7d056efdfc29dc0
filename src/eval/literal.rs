//! Literals: primitives, regular expressions, templates, arrays and objects.

use std::{cell::OnceCell, rc::Rc};

use rustc_hash::FxHashSet;

use super::{
    Evaluate, Expr, Frame,
    call::Item,
    function::{Method, Naming},
    lowering::Lowering,
    member::key_at,
    with_values,
};
use crate::{
    base::{
        decimal::{EXACT_INTEGERS, has_lost_digits, integer_in},
        number::number_to_string,
        source::Span,
        text::{Text, TextBuilder},
    },
    heap::{Attributes, Key, LiteralCache, Pin, Property, Str, Value},
    regexp::Regex,
    runtime::{Completion, Context, Integrity, Intrinsic},
    surprises::Reason,
    syntax::{
        ast::{self, FunctionKind, Literal, PropertyName},
        scope::Register,
    },
    trace::{Operation, Rule, Site},
};

impl Evaluate for Pin {
    fn evaluate(&self, cx: &mut Context, _: Frame) -> Completion<Value> {
        Ok(cx.heap.pinned(self))
    }
}

impl Evaluate for Rc<Regex> {
    fn evaluate(&self, cx: &mut Context, _: Frame) -> Completion<Value> {
        Ok(cx.create_regexp(self.clone(), Intrinsic::RegExpPrototype.object()).into())
    }
}

/// An integer literal that no number holds exactly.
struct RoundedLiteral(f64, Site);

impl Evaluate for RoundedLiteral {
    fn evaluate(&self, cx: &mut Context, _: Frame) -> Completion<Value> {
        rounded(cx, &self.1, self.0)
    }
}

pub(super) fn rounded(cx: &mut Context, site: &Site, number: f64) -> Completion<Value> {
    let conclude = |cx: &mut Context| cx.conclude(Rule::RoundedLiteral, &[], Value::from(number));
    cx.at(site, &[], |cx| {
        cx.observe_digits(number, |_| site.place.text().replace('_', "").into(), |cx| _ = conclude(cx));
        Ok(conclude(cx))
    })
}

/// Each piece of text, and the substitution after it if there is one.
struct Template(Box<[(Text, Option<Expr>)]>, Site);

/// A longer string is joined on without being copied, so that a loop which adds to one stays linear.
const LONGEST_COPIED: usize = 256;

impl Template {
    fn join(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        let mut joined = None;
        let mut recent = TextBuilder::with_capacity(64, false);
        let add = |cx: &mut Context, joined: Option<Str>, string: Str| match joined {
            Some(joined) => cx.concatenate(joined, string).map(Value::as_string),
            None => Ok(Some(string)),
        };
        for (position, (text, substitution)) in self.0.iter().enumerate() {
            cx.append(&mut recent, text)?;
            let Some(substitution) = substitution else { break };
            let value = cx.quietly(|cx| substitution.evaluate(cx, frame))?;
            match value.as_string().filter(|&string| cx.heap.string_length(string) > LONGEST_COPIED) {
                Some(long) => {
                    let before = cx.heap.new_string(std::mem::take(&mut recent).finish());
                    joined = add(cx, joined, before)?;
                    joined = add(cx, joined, long)?;
                }
                None => {
                    let text = cx.to_string(value)?;
                    cx.append(&mut recent, &text)?;
                }
            }
            cx.observe_text(value, Some(position), false);
        }
        let last = cx.heap.new_string(recent.finish());
        Ok(add(cx, joined, last)?.unwrap_or(last).into())
    }
}

impl Evaluate for Template {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        cx.at(&self.1, &[], |cx| {
            let joined = self.join(cx, frame)?;
            let joined =
                if cx.is_watching() { cx.made_at(&self.1, Reason::Template, joined) } else { joined };
            // Joining strings alone converts nothing.
            Ok(if cx.has_steps() || self.1.is_whole {
                cx.conclude(Rule::Template, &[], joined)
            } else {
                joined
            })
        })
    }
}

/// The frozen array that a tag is given, which is the same one each time.
struct TemplateObject {
    parts: Vec<(Option<Text>, Text)>,
    made: OnceCell<Pin>,
}

impl Evaluate for TemplateObject {
    fn evaluate(&self, cx: &mut Context, _: Frame) -> Completion<Value> {
        if let Some(made) = self.made.get() {
            return Ok(cx.heap.pinned(made));
        }
        let mut string =
            |text: Option<&Text>| text.map_or(Value::UNDEFINED, |text| cx.heap.string(text.clone()));
        let (cooked, raw): (Vec<_>, Vec<_>) =
            self.parts.iter().map(|(cooked, raw)| (string(cooked.as_ref()), string(Some(raw)))).unzip();
        let cooked = cx.create_array(&cooked);
        let raw = cx.create_array(&raw);
        cx.heap.put(cooked, &"raw".into(), Property::data(raw.into(), Attributes::FIXED));
        cx.set_integrity_level(raw, Integrity::Frozen)?;
        cx.set_integrity_level(cooked, Integrity::Frozen)?;
        self.made.get_or_init(|| cx.heap.pin(cooked.into()));
        Ok(cooked.into())
    }
}

/// An array with no spread. A hole is an empty constant.
struct PlainArray(Box<[Expr]>);

impl Evaluate for PlainArray {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        with_values(cx, frame, &self.0, |cx, values| Ok(cx.create_array(values).into()))
    }
}

pub(super) struct SpreadArray(pub Box<[Item]>);

impl Evaluate for SpreadArray {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        let array = cx.create_array(&[]);
        for item in &self.0 {
            match item {
                Item::Value(expr) => match expr.evaluate(cx, frame)? {
                    hole if hole.is_empty() => {
                        cx.heap.set_array_length(array, cx.heap.array_length(array).unwrap_or(0) + 1, true)
                    }
                    value => cx.push(array, value),
                },
                Item::Hoisted(register) => {
                    let values = cx.to_object(cx.heap.load(frame.at(*register)))?;
                    while cx.turn(|cx| {
                        Ok(cx.heap.dequeue(values).map(|[value]| cx.push(array, value)).is_some())
                    })? {}
                }
                Item::Spread(iterable) => {
                    let mut record = iterable.start(cx, frame)?;
                    cx.drain_into(&mut record, array)?;
                }
            }
        }
        Ok(array.into())
    }
}

/// An object whose keys are all known names, and so whose shape is too.
struct PlainObject {
    keys: Box<[Key]>,
    values: Box<[Expr]>,
    /// Which of the values are methods, and so belong to the object.
    methods: Box<[usize]>,
    cache: LiteralCache,
}

impl Evaluate for PlainObject {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        with_values(cx, frame, &self.values, |cx, values| {
            let object =
                cx.heap.object_literal(Intrinsic::ObjectPrototype.object(), &self.keys, values, &self.cache);
            for method in self.methods.iter().filter_map(|&position| values[position].as_object()) {
                cx.heap.set_home(method, Some(object));
            }
            Ok(object.into())
        })
    }
}

/// The key of a property or a class member.
pub(super) enum KeyExpr {
    Known(Key),
    /// The register, if there is one, passes the key to a function that is named after it.
    Computed(Expr, Site, Option<Register>),
}

impl KeyExpr {
    pub fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Key> {
        match self {
            Self::Known(key) => Ok(key.clone()),
            Self::Computed(expr, site, register) => {
                let key = expr.evaluate(cx, frame).and_then(|value| key_at(cx, site, value))?;
                if let Some(register) = register {
                    let value = cx.key_to_value(&key);
                    cx.heap.store(frame.at(*register), value);
                }
                Ok(key)
            }
        }
    }
}

enum Definition {
    Value(KeyExpr, Expr),
    Method(Method),
    Prototype(Expr),
    Spread(Expr),
}

struct GeneralObject(Box<[Definition]>);

impl Evaluate for GeneralObject {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        let object = cx.create_object();
        for definition in &self.0 {
            cx.turn(|cx| match definition {
                Definition::Value(key, value) => {
                    let key = key.evaluate(cx, frame)?;
                    let value = value.evaluate(cx, frame)?;
                    cx.put(object, key, value);
                    Ok(())
                }
                Definition::Method(method) => {
                    let (key, descriptor) = method.create(cx, frame, object, true)?;
                    cx.define_property_or_throw(object, &key, &descriptor)
                }
                Definition::Prototype(prototype) => match prototype.evaluate(cx, frame)? {
                    prototype if prototype.is_object() || prototype.is_null() => {
                        cx.set_prototype_of(object, prototype.as_object()).map(drop)
                    }
                    _ => Ok(()),
                },
                Definition::Spread(source) => source
                    .evaluate(cx, frame)
                    .and_then(|source| cx.copy_data_properties(object, source, &FxHashSet::default())),
            })?;
        }
        Ok(object.into())
    }
}

pub(super) fn key_of(literal: &Literal) -> Key {
    match literal {
        Literal::Null => "null".into(),
        Literal::Boolean(boolean) => Text::from(boolean.to_string()).into(),
        Literal::Number { value, .. } => number_to_string(*value).into(),
        Literal::BigInt(integer) => Text::from(integer.to_string()).into(),
        Literal::String { value, .. } => value.clone().into(),
    }
}

pub(super) fn known_key(name: &PropertyName) -> Option<Key> {
    match name {
        PropertyName::Name(name) => Some(name.clone().into()),
        PropertyName::Literal(_, literal) => Some(key_of(literal)),
        PropertyName::Private(_) | PropertyName::Computed(_) => None,
    }
}

/// The keys of an object literal that does nothing but give each of several names a value.
fn plain_keys(properties: &[ast::Property]) -> Option<Box<[Key]>> {
    let mut seen = FxHashSet::default();
    let key = |property: &ast::Property| match property {
        ast::Property::Value(name, _) if !name.is("__proto__") => known_key(name),
        ast::Property::Shorthand(identifier, _) => Some(identifier.name.clone().into()),
        ast::Property::Method(name, method) if method.kind == FunctionKind::Method => known_key(name),
        _ => None,
    };
    properties.iter().map(|property| key(property).filter(|key| seen.insert(key.clone()))).collect()
}

impl Lowering<'_> {
    pub(super) fn literal(&mut self, literal: &Literal, span: Span) -> Expr {
        match literal {
            &Literal::Number { ref value, is_legacy_octal: false }
                if (EXACT_INTEGERS..f64::INFINITY).contains(value)
                    && self.cx.may_explain
                    && integer_in(&self.unit.source.slice(span).replace('_', ""))
                        .is_some_and(|integer| has_lost_digits(&integer, *value)) =>
            {
                Expr::new(RoundedLiteral(*value, self.site(span, Operation::Literal)))
            }
            Literal::Null => self.nothing(Value::NULL, span, Reason::Written),
            Literal::Boolean(boolean) => Expr::Constant((*boolean).into()),
            Literal::Number { value, .. } => Expr::Constant((*value).into()),
            Literal::BigInt(integer) => self.pinned(|cx| cx.heap.bigint(integer.clone())),
            Literal::String { value, .. } => self.written_string(value, span),
        }
    }

    pub(super) fn string(&mut self, text: &Text) -> Expr {
        self.pinned(|cx| cx.heap.string(text.clone()))
    }

    fn written_string(&mut self, text: &Text, span: Span) -> Expr {
        let origin = self.origin(span, Reason::Written);
        self.pinned(|cx| cx.making(origin, |cx| cx.heap.string(text.clone())))
    }

    fn pinned(&mut self, make: impl FnOnce(&mut Context) -> Value) -> Expr {
        let mark = self.cx.heap.mark();
        let value = make(self.cx);
        let pin = self.cx.heap.pin(value);
        self.cx.heap.cut(mark);
        Expr::new(pin)
    }

    pub(super) fn regex(&self, pattern: &Rc<Regex>) -> Expr {
        Expr::new(pattern.clone())
    }

    pub(super) fn template(&mut self, template: &ast::Template, span: Span) -> Expr {
        let mut substitutions = template.substitutions.iter();
        let piece = |part: &ast::TemplatePart| {
            (
                part.cooked.clone().unwrap_or(Text::EMPTY),
                substitutions.next().map(|next| self.expression(next)),
            )
        };
        let pieces: Box<[_]> = template.parts.iter().map(piece).collect();
        match &pieces[..] {
            [(only, _)] => self.written_string(only, span),
            _ => Expr::new(Template(pieces, self.site(span, Operation::Template))),
        }
    }

    pub(super) fn template_object(&self, template: &ast::Template) -> Expr {
        let parts = template.parts.iter().map(|part| (part.cooked.clone(), part.raw.clone())).collect();
        Expr::new(TemplateObject { parts, made: OnceCell::new() })
    }

    pub(super) fn array(&mut self, items: &[Option<ast::Argument>]) -> Expr {
        const HOLE: Expr = Expr::Constant(Value::EMPTY);
        if items.iter().flatten().any(|item| item.is_spread) {
            return Expr::new(SpreadArray(
                items
                    .iter()
                    .map(|item| item.as_ref().map_or(Item::Value(HOLE), |item| self.item(item)))
                    .collect(),
            ));
        }
        Expr::new(PlainArray(
            items
                .iter()
                .map(|item| item.as_ref().map_or(HOLE, |item| self.expression(&item.value)))
                .collect(),
        ))
    }

    pub(super) fn key(&mut self, name: &PropertyName, register: Option<Register>) -> KeyExpr {
        let (expr, span) = match name {
            PropertyName::Computed(expr) => (self.expression(expr), expr.span),
            PropertyName::Private(private) => (self.name(&private.name, private.span), private.span),
            PropertyName::Name(name) => return KeyExpr::Known(name.clone().into()),
            PropertyName::Literal(_, literal) => return KeyExpr::Known(key_of(literal)),
        };
        KeyExpr::Computed(expr, self.site(span, Operation::PropertyKey), register)
    }

    pub(super) fn object(&mut self, properties: &[ast::Property]) -> Expr {
        let Some(keys) = plain_keys(properties) else {
            return Expr::new(GeneralObject(
                properties.iter().map(|property| self.definition(property)).collect(),
            ));
        };
        let value = |(property, key): (&ast::Property, &Key)| match property {
            ast::Property::Shorthand(identifier, _) => self.name(&identifier.name, identifier.span),
            ast::Property::Method(_, method) => self.function_expression(method, Naming::from_key(key)),
            ast::Property::Value(_, value) | ast::Property::Spread(value) => {
                self.named_expression(value, Naming::from_key(key))
            }
        };
        let values = properties.iter().zip(&keys).map(value).collect();
        let methods = (0..properties.len())
            .filter(|&position| matches!(properties[position], ast::Property::Method(..)))
            .collect();
        Expr::new(PlainObject { keys, values, methods, cache: LiteralCache::default() })
    }

    /// `{ ...source }`
    pub(super) fn copy_of(&mut self, source: &ast::Expr) -> Expr {
        Expr::new(GeneralObject([Definition::Spread(self.expression(source))].into()))
    }

    fn definition(&mut self, property: &ast::Property) -> Definition {
        match property {
            ast::Property::Value(name, value) if name.is("__proto__") => {
                Definition::Prototype(self.expression(value))
            }
            ast::Property::Value(name, value) => {
                let is_named_later = matches!(
                    value.without_parentheses().kind,
                    ast::ExprKind::Function(_) | ast::ExprKind::Class(_)
                );
                let register = (is_named_later && known_key(name).is_none()).then(|| self.temporary());
                let naming = register
                    .map(Naming::FromRegister)
                    .or_else(|| known_key(name).as_ref().map(Naming::from_key));
                Definition::Value(
                    self.key(name, register),
                    self.named_expression(value, naming.unwrap_or(Naming::NONE)),
                )
            }
            ast::Property::Shorthand(identifier, _) => Definition::Value(
                KeyExpr::Known(identifier.name.clone().into()),
                self.name(&identifier.name, identifier.span),
            ),
            ast::Property::Method(name, method) => Definition::Method(self.method(name, method)),
            ast::Property::Spread(source) => Definition::Spread(self.expression(source)),
        }
    }
}
