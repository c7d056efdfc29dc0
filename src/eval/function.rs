//! Functions that scripts define: making closures, and running their bodies.

use std::{
    cell::{Cell, OnceCell},
    rc::Rc,
};

use super::{
    Body, Evaluate, Expr, Flow, Frame, class,
    entrance::Entrance,
    literal::{KeyExpr, known_key},
    lowering::{Lowering, Unit},
    suspension::SuspendingFunction,
    variable::load,
};
use crate::{
    base::{flavor::Flavor, meter::Charge, source::Span, text::Text},
    heap::{Key, Object, ReadCache, Value},
    runtime::{self, Call, Code, Completion, Context, Descriptor, Evaluator, Intrinsic, Role, Runnable},
    syntax::{
        ast::{self, FunctionKind, PropertyName},
        scope::{ARGUMENTS, Register, Storage, THIS},
    },
};

const MOST_RESERVED_PROPERTIES: usize = 64;

/// The name for a function or a class that has none of its own.
#[derive(Clone)]
pub(super) enum Naming {
    Known(Text),
    /// After a computed key, which will be in this register.
    FromRegister(Register),
}

impl Naming {
    pub const NONE: Self = Self::Known(Text::EMPTY);

    pub fn of(pattern: &ast::Pattern) -> Self {
        if let ast::Pattern::Name(identifier) = pattern {
            Self::Known(identifier.name.clone())
        } else {
            Self::NONE
        }
    }

    pub fn from_key(key: &Key) -> Self {
        key.to_text().map_or(Self::NONE, Self::Known)
    }
}

pub(super) struct Closure {
    code: Rc<Code>,
    record: Register,
    name: Option<Register>,
}

impl Closure {
    #[inline]
    pub fn create(&self, cx: &mut Context, frame: Frame, home: Value) -> Completion<Object> {
        let function = cx.create_function(self.code.clone(), cx.heap.load(frame.at(self.record)), home);
        if let Some(register) = self.name {
            let key = cx.to_property_key(cx.heap.load(frame.at(register)))?;
            cx.set_function_name(function, "", &key);
        }
        Ok(function)
    }
}

impl Evaluate for Closure {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        self.create(cx, frame, Value::UNDEFINED).map(Value::from)
    }
}

/// A method, getter or setter of an object literal or a class.
pub(super) struct Method {
    key: KeyExpr,
    kind: FunctionKind,
    closure: Closure,
}

fn name_prefix(kind: FunctionKind) -> &'static str {
    match kind {
        FunctionKind::Getter => "get ",
        FunctionKind::Setter => "set ",
        _ => "",
    }
}

impl Method {
    pub fn create(
        &self,
        cx: &mut Context,
        frame: Frame,
        home: Object,
        is_enumerable: bool,
    ) -> Completion<(Key, Descriptor)> {
        let key = self.key.evaluate(cx, frame)?;
        let function = self.closure.create(cx, frame, home.into())?;
        if matches!(self.key, KeyExpr::Computed(..)) {
            cx.set_function_name(function, name_prefix(self.kind), &key);
        }
        let function = Some(function.into());
        let shared =
            Descriptor { enumerable: Some(is_enumerable), configurable: Some(true), ..Descriptor::default() };
        let descriptor = match self.kind {
            FunctionKind::Getter => Descriptor { get: function, ..shared },
            FunctionKind::Setter => Descriptor { set: function, ..shared },
            _ => Descriptor { value: function, writable: Some(!key.is_private()), ..shared },
        };
        Ok((key, descriptor))
    }
}

pub enum Script {
    Plain(ScriptFunction),
    Other(Box<dyn Runnable>),
}

impl Evaluator for Context {
    type Script = Script;
}

impl Runnable for Script {
    #[inline(always)]
    fn run(&self, cx: &mut Context, call: &Call) -> Completion<Value> {
        match self {
            Self::Plain(function) => function.run(cx, call),
            Self::Other(other) => other.run(cx, call),
        }
    }
}

pub struct ScriptFunction {
    /// Until it has been lowered.
    tree: Cell<Option<Rc<ast::Function>>>,
    /// What its body weighs, in either form.
    charge: Cell<Charge>,
    unit: Rc<Unit>,
    pub(super) name: Text,
    lowered: OnceCell<Rc<Lowered>>,
}

pub(super) struct Lowered {
    pub name: Text,
    pub entrance: Entrance,
    is_class: bool,
    /// A call needs no list of its arguments, so they can go straight to their registers.
    is_direct: bool,
    /// Where `super()` leaves the instance, in a derived class's constructor.
    derived_this: Option<Storage>,
    prototype_cache: ReadCache,
    /// How many properties its last instance was given, and so the next will want room for.
    property_count: Cell<usize>,
    pub body: Body,
}

impl Lowered {
    /// Runs the body in a new frame, which is left on the stack.
    #[inline(always)]
    fn run(&self, cx: &mut Context, call: &Call, this: Value) -> Completion<(Frame, Value)> {
        let frame = self.entrance.enter(cx, call, this)?;
        Ok((
            frame,
            if let Flow::Return(value) = self.body.execute(cx, frame)? { value } else { Value::UNDEFINED },
        ))
    }
}

impl Runnable for ScriptFunction {
    #[inline(never)]
    fn run(&self, cx: &mut Context, call: &Call) -> Completion<Value> {
        let lowered = self.lowered.get_or_init(|| self.lower(cx));
        let result = match lowered.is_class || call.is_construction() {
            true => cx.scoped(|cx| self.construct(cx, lowered, call)),
            false => match lowered.run(cx, call, call.this) {
                Ok((frame, value)) => return Ok(cx.heap.cut_keeping(frame.0, value)),
                Err(throw) => Err(throw),
            },
        };
        if result.is_err() {
            cx.leave_function(Some(&self.name));
        }
        result
    }
}

impl ScriptFunction {
    /// Its body, if that has been lowered and can be [called directly](super::direct_call).
    #[inline]
    pub(super) fn direct(&self) -> Option<&Rc<Lowered>> {
        self.lowered.get().filter(|lowered| lowered.is_direct)
    }

    /// [`[[Construct]]`](https://tc39.es/ecma262/2026/#sec-ecmascript-function-objects-construct-argumentslist-newtarget)
    #[inline(never)]
    fn construct(&self, cx: &mut Context, lowered: &Lowered, call: &Call) -> Completion<Value> {
        if !call.is_construction() {
            let name = if self.name.is_empty() { "s".to_owned() } else { format!(" {}", self.name) };
            return Err(cx.type_error(format!("Class constructor{name} cannot be invoked without 'new'")));
        }
        if let Some(this) = lowered.derived_this {
            return Self::construct_derived(cx, lowered, call, this);
        }
        let prototype =
            cx.get_cached(call.new_target, &Key::String(Text::short("prototype")), &lowered.prototype_cache)?;
        let prototype = match prototype.as_object() {
            Some(prototype) => prototype,
            None => cx.default_prototype(call, Intrinsic::ObjectPrototype)?,
        };
        let object = cx.ordinary_object_create(Some(prototype));
        cx.heap.reserve_properties(object, lowered.property_count.get());
        let instance = object.into();
        if lowered.is_class {
            class::initialize_instance_elements(cx, call.callee, instance)?;
        }
        let (_, result) = lowered.run(cx, call, instance)?;
        lowered.property_count.set(cx.heap.key_count(object).min(MOST_RESERVED_PROPERTIES));
        Ok(if result.is_object() { result } else { instance })
    }

    fn construct_derived(
        cx: &mut Context,
        lowered: &Lowered,
        call: &Call,
        this: Storage,
    ) -> Completion<Value> {
        let (frame, result) = lowered.run(cx, call, Value::EMPTY)?;
        match Some(load(cx, frame, this)).filter(|this| !this.is_empty()) {
            _ if result.is_object() => Ok(result),
            _ if !result.is_undefined() => {
                Err(cx.type_error("Derived constructors may only return object or undefined"))
            }
            Some(this) => Ok(this),
            None => Err(cx.uninitialized(&THIS.into())),
        }
    }

    #[cold]
    fn lower(&self, cx: &mut Context) -> Rc<Lowered> {
        let (mut lowering, tree) = self.begin_lowering(cx);
        let derived_this = match tree.kind {
            FunctionKind::DerivedConstructor => {
                lowering.scope.resolve(&THIS, 0).variable.map(|this| this.storage)
            }
            _ => None,
        };
        let (entrance, body) = lowering.function_body(&tree);
        let is_class = matches!(tree.kind, FunctionKind::BaseConstructor | FunctionKind::DerivedConstructor);
        let is_direct = !is_class && !entrance.needs_listed_arguments();
        let (prototype_cache, property_count) = Default::default();
        Rc::new(Lowered {
            name: self.name.clone(),
            entrance,
            is_class,
            is_direct,
            derived_this,
            prototype_cache,
            property_count,
            body,
        })
    }

    /// Gives up its tree, which a large program cannot afford to keep beside the lowered nodes.
    pub(super) fn begin_lowering<'cx>(&self, cx: &'cx mut Context) -> (Lowering<'cx>, Rc<ast::Function>) {
        let tree = self.tree.take().expect("a function is lowered only once");
        self.charge.set(tree.body_charge.take());
        cx.uncalled
            .retain(|(place, _)| place.span != tree.span || !Rc::ptr_eq(&place.source, &self.unit.source));
        let scope = tree.scope.get().expect("the analysis gives every function a scope");
        (Lowering::new(cx, self.unit.clone(), scope.clone()), tree)
    }
}

impl Lowering<'_> {
    pub(super) fn function_expression(&mut self, function: &Rc<ast::Function>, naming: Naming) -> Expr {
        Expr::new(self.closure(function, naming))
    }

    pub(super) fn closure(&mut self, function: &Rc<ast::Function>, naming: Naming) -> Closure {
        let naming = function.name.as_ref().map_or(naming, |own| Naming::Known(own.name.clone()));
        let role = match function.kind {
            _ if function.flavor != Flavor::Plain => Role::Suspending(function.flavor),
            FunctionKind::Declaration | FunctionKind::Expression => {
                Role::Function { is_strict: function.scope.get().is_some_and(|scope| scope.is_strict) }
            }
            FunctionKind::BaseConstructor | FunctionKind::DerivedConstructor => Role::Class,
            _ => Role::Method,
        };
        self.closure_with(function, naming, role, function.span, None)
    }

    /// `span` is the source that the function shows, and `stand_in` runs in place of its body.
    pub(super) fn closure_with(
        &mut self,
        function: &Rc<ast::Function>,
        naming: Naming,
        role: Role,
        span: Span,
        stand_in: Option<Box<dyn Runnable>>,
    ) -> Closure {
        let (name, register) = match naming {
            Naming::Known(name) => (name, None),
            Naming::FromRegister(register) => (Text::EMPTY, Some(register)),
        };
        let plain = ScriptFunction {
            tree: Cell::new(Some(function.clone())),
            charge: Cell::default(),
            unit: self.unit.clone(),
            name: name.clone(),
            lowered: OnceCell::new(),
        };
        let script = match stand_in {
            Some(stand_in) => Script::Other(stand_in),
            None if function.flavor == Flavor::Plain => Script::Plain(plain),
            None => Script::Other(Box::new(SuspendingFunction::new(plain, function.flavor))),
        };
        let behavior = runtime::Behavior::Script(self.place(span), script);
        let length =
            function.parameters.elements.iter().take_while(|element| element.default.is_none()).count()
                as u32;
        let counts_arguments = !self.cx.may_explain
            || function.scope.get().is_none_or(|body| {
                body.chain()
                    .take_while(|scope| scope.shares_frame_with(body))
                    .any(|scope| scope.binding(&ARGUMENTS).is_some())
            });
        Closure {
            code: Rc::new(Code { name, length, role, behavior, counts_arguments }),
            record: self.scope.nearest_record(),
            name: register,
        }
    }

    pub(super) fn method(&mut self, name: &PropertyName, function: &Rc<ast::Function>) -> Method {
        let known = known_key(name)
            .and_then(|key| key.to_text())
            .map(|name| Text::from(name_prefix(function.kind)).concat(&name));
        Method {
            key: self.key(name, None),
            kind: function.kind,
            closure: self.closure(function, known.map_or(Naming::NONE, Naming::Known)),
        }
    }
}
