//! Calls, `new`, `super()` and direct `eval`.

use std::rc::Rc;

use super::{
    Evaluate, Expr, Frame, class,
    direct_call::UsualCallee,
    expression::{Spelled, spelling},
    literal::SpreadArray,
    lowering::Lowering,
    script,
    target::{Access, Target, specialize},
    variable::{load, store},
    with_values,
};
use crate::{
    base::source::{Place, Span},
    heap::{Class, Object, Value},
    runtime::{Behavior, Call, Completion, Context, Intrinsic, IteratorRecord, NativeError, Throw},
    surprises::Problem,
    syntax::{
        ast,
        scope::{CALLEE, NEW_TARGET, Register, Scope, Storage, THIS},
    },
    trace::{Operation, Site},
};

/// An expression that is about to be iterated.
pub(super) struct Iterable {
    expr: Expr,
    spelling: Spelled,
    place: Place,
}

impl Iterable {
    pub fn open_async(&self, cx: &mut Context, frame: Frame) -> Completion<IteratorRecord> {
        let value = self.expr.evaluate(cx, frame)?;
        let record = cx.try_get_async_iterator(value).and_then(|record| {
            record.ok_or_else(|| cx.type_error(format!("{} is not async iterable", self.spelling.text)))
        });
        record.map_err(|throw| cx.locate(throw, &self.place))
    }

    /// For an iterator that is kept in registers, across a suspension.
    pub fn open(&self, cx: &mut Context, frame: Frame) -> Completion<IteratorRecord> {
        self.open_by(cx, frame, Context::try_get_iterator)
    }

    pub fn start(&self, cx: &mut Context, frame: Frame) -> Completion<IteratorRecord> {
        self.open_by(cx, frame, Context::try_start_iterating)
    }

    fn open_by(
        &self,
        cx: &mut Context,
        frame: Frame,
        open: fn(&mut Context, Value) -> Completion<Option<IteratorRecord>>,
    ) -> Completion<IteratorRecord> {
        let value = self.expr.evaluate(cx, frame)?;
        let value = cx.heap.copy(value);
        let origin = cx.origin_of_characters(&self.place, value);
        let record = cx
            .making(origin, |cx| open(cx, value))
            .and_then(|record| record.ok_or_else(|| not_iterable(cx, &self.spelling, value)));
        record.map_err(|throw| cx.locate(throw, &self.place))
    }
}

pub(super) fn not_iterable(cx: &mut Context, Spelled { text, is_call, .. }: &Spelled, value: Value) -> Throw {
    let throw = cx.type_error(match is_call {
        true => format!(
            "{} is not a function or its return value is not iterable",
            text.strip_suffix("(...)").unwrap_or(text)
        ),
        false => format!("{text} is not iterable"),
    });
    cx.blame(throw, Problem::NotIterable, &[value])
}

pub(super) enum Item {
    Value(Expr),
    Spread(Iterable),
    /// A spread whose values are already in an array.
    Hoisted(Register),
}

pub(super) enum Arguments {
    Plain(Box<[Expr]>),
    Spread(SpreadArray),
}

impl From<Box<[Expr]>> for Arguments {
    fn from(exprs: Box<[Expr]>) -> Self {
        Self::Plain(exprs)
    }
}

impl Arguments {
    #[inline(always)]
    fn pass(
        &self,
        cx: &mut Context,
        frame: Frame,
        consume: impl FnOnce(&mut Context, &[Value]) -> Completion<Value>,
    ) -> Completion<Value> {
        match self {
            Self::Plain(exprs) => with_values(cx, frame, exprs, consume),
            Self::Spread(items) => {
                let values =
                    items.evaluate(cx, frame).and_then(|array| cx.create_list_from_array_like(array))?;
                consume(cx, &values)
            }
        }
    }
}

/// What any call needs, whatever it calls.
struct Invocation {
    arguments: Arguments,
    usual_callee: UsualCallee,
    written: Box<Written>,
}

/// What is needed only to explain a call or to complain of it. A large program runs faster with this out of the way.
struct Written {
    spelling: String,
    site: Site,
}

impl Invocation {
    #[inline(always)]
    fn call(&self, cx: &mut Context, frame: Frame, function: Value, this: Value) -> Completion<Value> {
        let (Arguments::Plain(exprs), Some(callee)) = (&self.arguments, function.as_object()) else {
            return self.call_in_full(cx, frame, function, this);
        };
        let Some((body, inner)) = self.usual_callee.push_frame(cx, callee, this, exprs.len()) else {
            return self.call_another(cx, frame, callee, this, exprs);
        };
        let site = &self.written.site;
        let result = body.call_directly(cx, [frame, inner], callee, this, exprs, &site.place)?;
        if cx.is_watching() && result.is_object() {
            cx.end_direct_call(site, body.entrance.place(), result);
        }
        Ok(result)
    }

    /// Shortcut: only a built-in that is being watched needs the call's site.
    #[inline(never)]
    fn call_another(
        &self,
        cx: &mut Context,
        frame: Frame,
        callee: Object,
        this: Value,
        exprs: &[Expr],
    ) -> Completion<Value> {
        let Some(code) = cx.code_of(callee) else { return self.call_in_full(cx, frame, callee.into(), this) };
        let site = &self.written.site;
        self.usual_callee.learn(&code);
        with_values(
            cx,
            frame,
            exprs,
            #[inline(always)]
            |cx, arguments| {
                let call = Call { callee, this, arguments, new_target: Value::UNDEFINED };
                let result = match code.behavior {
                    _ if !cx.is_watching() => cx.run_code(&code, &call),
                    Behavior::Script(..) => cx.run_code_from(site, &code, &call),
                    _ => cx.run_builtin_at(site, &code, &call),
                };
                result.map_err(|throw| cx.locate(throw, &site.place))
            },
        )
    }

    #[inline(never)]
    fn call_at_site(
        &self,
        cx: &mut Context,
        function: Value,
        this: Value,
        arguments: &[Value],
    ) -> Completion<Value> {
        cx.at_call(&self.written.site, [function, this], arguments, |cx| match cx.is_callable(function) {
            true => cx.call(function, this, arguments),
            false => {
                let throw = cx.type_error(format!("{} is not a function", self.written.spelling));
                Err(cx.blame(throw, Problem::NotCallable, &[function, this]))
            }
        })
    }

    #[inline(never)]
    fn call_in_full(
        &self,
        cx: &mut Context,
        frame: Frame,
        function: Value,
        this: Value,
    ) -> Completion<Value> {
        self.arguments.pass(cx, frame, |cx, arguments| self.call_at_site(cx, function, this, arguments))
    }

    fn construct(
        &self,
        cx: &mut Context,
        frame: Frame,
        constructor: Value,
        new_target: Value,
    ) -> Completion<Value> {
        self.arguments.pass(cx, frame, |cx, arguments| {
            if cx.is_watching()
                && let Some(callee) = constructor.as_object().filter(|_| cx.is_constructor(constructor))
                && let Some(code) =
                    cx.code_of(callee).filter(|code| matches!(code.behavior, Behavior::Script(..)))
            {
                let (site, call) =
                    (&self.written.site, Call { callee, this: Value::UNDEFINED, arguments, new_target });
                return cx.run_code_from(site, &code, &call).map_err(|throw| cx.locate(throw, &site.place));
            }
            cx.at_call(&self.written.site, [constructor, Value::UNDEFINED], arguments, |cx| {
                match cx.is_constructor(constructor) {
                    true => cx.construct(constructor, arguments, new_target).map(Value::from),
                    false => Err(cx.type_error(format!("{} is not a constructor", self.written.spelling))),
                }
            })
        })
    }
}

struct Invoke<A>(A, Invocation);

impl<A: Access> Evaluate for Invoke<A> {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        let Self(callee, invocation) = self;
        let mut reference = callee.resolve(cx, frame)?;
        let function = callee.get_callee(cx, frame, &mut reference)?;
        let this = callee.receiver(cx, frame, reference)?;
        invocation.call(cx, frame, function, this)
    }
}

struct Construct(Expr, Invocation);

impl Evaluate for Construct {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        let constructor = self.0.evaluate(cx, frame)?;
        let instance = self.1.construct(cx, frame, constructor, constructor)?;
        if let Some(error) = instance.as_object().filter(|&object| cx.heap.class(object) == Class::Error) {
            cx.note_birthplace(error, &self.1.written.site.place);
        }
        Ok(instance)
    }
}

/// [SuperCall](https://tc39.es/ecma262/2026/#sec-super-keyword-runtime-semantics-evaluation)
struct SuperCall {
    constructor: Expr,
    new_target: Expr,
    this: Storage,
    invocation: Invocation,
}

impl Evaluate for SuperCall {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        let constructor =
            self.constructor.evaluate(cx, frame).and_then(|constructor| cx.to_object(constructor))?;
        let parent = cx.heap.prototype(constructor).map_or(Value::NULL, Value::from);
        let new_target = self.new_target.evaluate(cx, frame)?;
        if !cx.is_constructor(parent) {
            self.invocation.arguments.pass(cx, frame, |_, _| Ok(Value::UNDEFINED))?;
            let throw = class::not_a_super_constructor(cx, parent, constructor);
            return Err(cx.locate(throw, &self.invocation.written.site.place));
        }
        let instance = self.invocation.construct(cx, frame, parent, new_target)?;
        if !load(cx, frame, self.this).is_empty() {
            return Err(cx.error(NativeError::Reference, "Super constructor may only be called once"));
        }
        store(cx, frame, self.this, instance);
        class::initialize_instance_elements(cx, constructor, instance)?;
        Ok(instance)
    }
}

/// A call to something named `eval`. If it is the real one, the code runs in the caller's scope.
struct EvalCall {
    callee: Box<dyn Access>,
    scope: Rc<Scope>,
    invocation: Invocation,
}

impl Evaluate for EvalCall {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        let mut reference = self.callee.resolve(cx, frame)?;
        let function = self.callee.get(cx, frame, &mut reference)?;
        self.invocation.arguments.pass(cx, frame, |cx, arguments| {
            if !cx.is_identical(function, Intrinsic::Eval.into()) {
                return self.invocation.call_at_site(cx, function, reference.base, arguments);
            }
            let record = cx.heap.load(frame.at(self.scope.nearest_record()));
            let code = arguments.first().copied().unwrap_or(Value::UNDEFINED);
            cx.nested(|cx| script::perform_eval(cx, code, Some(&self.scope), record))
                .map_err(|throw| cx.locate(throw, &self.invocation.written.site.place))
        })
    }
}

impl Lowering<'_> {
    pub(super) fn iterable(&mut self, expr: &ast::Expr) -> Iterable {
        Iterable { expr: self.expression(expr), spelling: Spelled::of(expr), place: self.place(expr.span) }
    }

    pub(super) fn nameless_iterable(&self, expr: Expr, span: Span) -> Iterable {
        Iterable { expr, spelling: Spelled::nameless(), place: self.place(span) }
    }

    pub(super) fn item(&mut self, item: &ast::Argument) -> Item {
        if item.is_spread { self.spread(&item.value) } else { Item::Value(self.expression(&item.value)) }
    }

    pub(super) fn spread(&mut self, iterable: &ast::Expr) -> Item {
        match self.hoisted.spreads.get(&iterable.span) {
            Some(&register) => Item::Hoisted(register),
            None => Item::Spread(self.iterable(iterable)),
        }
    }

    pub(super) fn arguments(&mut self, arguments: &[ast::Argument]) -> Arguments {
        if arguments.iter().any(|argument| argument.is_spread) {
            return Arguments::Spread(SpreadArray(
                arguments.iter().map(|argument| self.item(argument)).collect(),
            ));
        }
        Arguments::Plain(arguments.iter().map(|argument| self.expression(&argument.value)).collect())
    }

    fn invocation(&mut self, arguments: &[ast::Argument], spelling: String, span: Span) -> Invocation {
        let arguments = self.arguments(arguments);
        self.invocation_with(arguments, spelling, span)
    }

    fn invocation_with(&mut self, arguments: Arguments, spelling: String, span: Span) -> Invocation {
        let written = Box::new(Written { spelling, site: self.site(span, Operation::Call) });
        Invocation { arguments, usual_callee: UsualCallee::default(), written }
    }

    pub(super) fn call(
        &mut self,
        callee: Target,
        arguments: Arguments,
        spelling: String,
        span: Span,
    ) -> Expr {
        let invocation = self.invocation_with(arguments, spelling, span);
        specialize!(callee, |callee| Invoke(callee, invocation))
    }

    pub(super) fn construction(
        &mut self,
        callee: &ast::Expr,
        arguments: &[ast::Argument],
        span: Span,
    ) -> Expr {
        Expr::new(Construct(self.expression(callee), self.invocation(arguments, spelling(callee), span)))
    }

    pub(super) fn super_call(&mut self, arguments: &[ast::Argument], span: Span) -> Expr {
        let Some(this) = self.scope.resolve(&THIS, span.start).variable else { return Expr::UNDEFINED };
        let invocation = self.invocation(arguments, "Super constructor".into(), span);
        Expr::new(SuperCall {
            constructor: self.name(&CALLEE, span),
            new_target: self.name(&NEW_TARGET, span),
            this: this.storage,
            invocation,
        })
    }

    pub(super) fn eval_call(
        &mut self,
        callee: &ast::Expr,
        arguments: &[ast::Argument],
        link: &ast::Link,
    ) -> Expr {
        let invocation = self.invocation(arguments, "eval".into(), callee.span.to(link.span));
        Expr::new(EvalCall { callee: self.target(callee).boxed(), scope: self.scope.clone(), invocation })
    }
}
