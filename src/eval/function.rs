//! Functions that scripts define: making closures, and running their bodies.

use std::{
    cell::{Cell, OnceCell},
    rc::Rc,
};

use super::{
    Body, Evaluate, Expr, Flow, Frame,
    assignment::assign,
    class,
    literal::{KeyExpr, known_key},
    lowering::{Lowering, Unit},
    pattern::{BindingMode, Element},
    scope::ScopeEntry,
    suspension::SuspendingFunction,
    variable::{load, store},
};
use crate::{
    base::{flavor::Flavor, text::Text},
    heap::{Key, Object, ReadCache, Value},
    runtime::{self, Call, Code, Completion, Context, Descriptor, Intrinsic, ParameterMap, Role, Runnable},
    syntax::{
        ast::{self, FunctionKind, PropertyName},
        scope::{ARGUMENTS, BindingKind, CALLEE, NEW_TARGET, Register, Scope, ScopeKind, Storage, THIS},
    },
    trace::{Operation, Site},
};

const LARGE_FRAME: u32 = 64;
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

pub(super) struct ScriptFunction {
    pub tree: Rc<ast::Function>,
    unit: Rc<Unit>,
    pub name: Text,
    lowered: OnceCell<Lowered>,
    prototype_cache: OnceCell<Box<ReadCache>>,
}

struct Lowered {
    entrance: Entrance,
    is_class: bool,
    /// How many properties its last instance was given, and so the next will want room for.
    property_count: Cell<usize>,
    body: Body,
}

/// How a call sets up its frame.
pub(super) struct Entrance {
    frame_size: usize,
    argument_count: usize,
    /// Where `this` goes, if it is used and nothing needs doing first.
    this: Option<Register>,
    is_strict: bool,
    prologue: Box<[Setup]>,
    site: Box<Site>,
}

/// A step of [FunctionDeclarationInstantiation](https://tc39.es/ecma262/2026/#sec-functiondeclarationinstantiation).
/// A function has only the steps that it needs, and most need none.
enum Setup {
    /// A frame this large could exhaust memory before the limit on depth is reached.
    CheckRoom,
    Enter(ScopeEntry),
    This(Storage),
    NewTarget(Storage),
    Callee(Storage),
    /// For a sloppy function with simple parameters: the parameters' record, and their slots by position.
    Arguments(Storage, Option<(Register, Box<[Option<u32>]>)>),
    Capture(Register, Storage),
    Parameter(usize, Element),
    Rest(usize, Element),
}

impl Entrance {
    /// [OrdinaryCallBindThis](https://tc39.es/ecma262/2026/#sec-ordinarycallbindthis)
    #[inline(always)]
    fn ordinary_call_bind_this(&self, cx: &mut Context, this: Value) -> Completion<Value> {
        match this {
            _ if this.is_object() || self.is_strict => Ok(this),
            _ if this.is_nullish() => Ok(Intrinsic::Global.into()),
            _ => self.box_this(cx, this),
        }
    }

    #[cold]
    fn box_this(&self, cx: &mut Context, this: Value) -> Completion<Value> {
        cx.at(&self.site, &[this], |cx| cx.to_object(this).map(Value::from))
    }

    #[inline(never)]
    fn set_up(&self, cx: &mut Context, frame: Frame, call: &Call, this: Value) -> Completion<()> {
        for step in &self.prologue {
            match step {
                Setup::CheckRoom => cx.require_room()?,
                Setup::Enter(entry) => entry.enter(cx, frame),
                Setup::This(storage) => {
                    let this = self.ordinary_call_bind_this(cx, this)?;
                    store(cx, frame, *storage, this);
                }
                Setup::NewTarget(storage) => store(cx, frame, *storage, call.new_target),
                Setup::Callee(storage) => store(cx, frame, *storage, call.callee.into()),
                Setup::Arguments(storage, sloppy) => {
                    let aliases =
                        sloppy.as_ref().filter(|(_, slots)| !slots.is_empty()).map(|(record, slots)| {
                            let slots = slots.iter().take(call.arguments.len()).map(|&slot| Cell::new(slot));
                            (ParameterMap(slots.collect()), cx.heap.load(frame.at(*record)))
                        });
                    let arguments =
                        cx.create_arguments(call.arguments, sloppy.as_ref().map(|_| call.callee), aliases);
                    store(cx, frame, *storage, arguments.into());
                }
                Setup::Capture(register, storage) => {
                    store(cx, frame, *storage, cx.heap.load(frame.at(*register)))
                }
                Setup::Parameter(position, element) => {
                    element.fill(cx, frame, |_| Ok(call.argument(*position)))?
                }
                Setup::Rest(first, element) => {
                    element.fill(cx, frame, |cx| Ok(cx.create_array(call.arguments_from(*first)).into()))?
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub fn enter(&self, cx: &mut Context, call: &Call, this: Value) -> Completion<Frame> {
        let arguments = call.arguments.get(..self.argument_count).unwrap_or(call.arguments);
        let bound = match self.this {
            Some(register) => Some((register.0, self.ordinary_call_bind_this(cx, this)?)),
            None => None,
        };
        let frame = Frame(cx.heap.push_frame(call.callee, arguments, bound, self.frame_size));
        if !self.prologue.is_empty() {
            self.set_up(cx, frame, call, this)?;
        }
        Ok(frame)
    }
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
    /// [`[[Construct]]`](https://tc39.es/ecma262/2026/#sec-ecmascript-function-objects-construct-argumentslist-newtarget)
    #[inline(never)]
    fn construct(&self, cx: &mut Context, lowered: &Lowered, call: &Call) -> Completion<Value> {
        if !call.is_construction() {
            let name = if self.name.is_empty() { "s".to_owned() } else { format!(" {}", self.name) };
            return Err(cx.type_error(format!("Class constructor{name} cannot be invoked without 'new'")));
        }
        if self.tree.kind == FunctionKind::DerivedConstructor {
            return self.construct_derived(cx, lowered, call);
        }
        let prototype = cx.get_cached(
            call.new_target,
            &Key::String(Text::short("prototype")),
            self.prototype_cache.get_or_init(Box::default),
        )?;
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

    fn construct_derived(&self, cx: &mut Context, lowered: &Lowered, call: &Call) -> Completion<Value> {
        let (frame, result) = lowered.run(cx, call, Value::EMPTY)?;
        let this = self
            .tree
            .scope
            .get()
            .and_then(|scope| scope.resolve(&THIS, 0).variable)
            .map(|this| load(cx, frame, this.storage));
        match this.filter(|this| !this.is_empty()) {
            _ if result.is_object() => Ok(result),
            _ if !result.is_undefined() => {
                Err(cx.type_error("Derived constructors may only return object or undefined"))
            }
            Some(this) => Ok(this),
            None => Err(cx.uninitialized(&THIS.into())),
        }
    }

    #[cold]
    fn lower(&self, cx: &mut Context) -> Lowered {
        let (entrance, body) = self.lowering(cx).function_body(&self.tree);
        let is_class =
            matches!(self.tree.kind, FunctionKind::BaseConstructor | FunctionKind::DerivedConstructor);
        Lowered { entrance, is_class, property_count: Cell::new(0), body }
    }

    pub fn lowering<'cx>(&self, cx: &'cx mut Context) -> Lowering<'cx> {
        let scope = self.tree.scope.get().expect("the analysis gives every function a scope");
        Lowering::new(cx, self.unit.clone(), scope.clone())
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
        span: crate::base::source::Span,
        stand_in: Option<Box<dyn Runnable>>,
    ) -> Closure {
        let (name, register) = match naming {
            Naming::Known(name) => (name, None),
            Naming::FromRegister(register) => (Text::EMPTY, Some(register)),
        };
        let (lowered, prototype_cache) = Default::default();
        let script = || -> Box<dyn Runnable> {
            let script = ScriptFunction {
                tree: function.clone(),
                unit: self.unit.clone(),
                name: name.clone(),
                lowered,
                prototype_cache,
            };
            if function.flavor == Flavor::Plain {
                Box::new(script)
            } else {
                Box::new(SuspendingFunction::new(script))
            }
        };
        let behavior = runtime::Behavior::Script(self.place(span), stand_in.unwrap_or_else(script));
        let length =
            function.parameters.elements.iter().take_while(|element| element.default.is_none()).count()
                as u32;
        Closure {
            code: Rc::new(Code { name, length, role, behavior }),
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

    pub(super) fn function_body(&mut self, function: &ast::Function) -> (Entrance, Body) {
        let body_scope = self.scope.clone();
        let mut scopes: Vec<_> = std::iter::successors(Some(&body_scope), |scope| scope.parent.as_ref())
            .take_while(|scope| scope.shares_frame_with(&body_scope))
            .collect();
        scopes.reverse();
        let has_own_scope = !function.parameters.are_simple();
        let mut prologue = Vec::new();
        for &scope in &scopes[..scopes.len() - usize::from(has_own_scope)] {
            self.within(Some(scope), |lowering| lowering.prepare_scope(function, &mut prologue));
        }
        let body = self.body(|lowering| {
            if has_own_scope {
                lowering.enter_scope();
                lowering.copy_hidden_parameters();
            }
            lowering.hoist(&function.body);
            match &function.body[..] {
                // A field's function is named after the field, whose key is the initializer's argument.
                [ast::Stmt { kind: ast::StmtKind::Return(Some(value)), .. }]
                    if function.kind == FunctionKind::FieldInitializer =>
                {
                    let value = lowering.named_expression(value, Naming::FromRegister(Register::argument(0)));
                    lowering.push(super::Stmt::Return(value));
                }
                statements => lowering.statements(statements),
            }
        });
        let this = prologue.iter().find_map(|step| {
            if let Setup::This(Storage::Register(register)) = step { Some(*register) } else { None }
        });
        prologue.retain(|step| !matches!(step, Setup::This(Storage::Register(_))));
        if self.frame_size > LARGE_FRAME {
            prologue.push(Setup::CheckRoom);
        }
        let entrance = Entrance {
            frame_size: self.frame_size as usize,
            argument_count: function.argument_count(),
            this,
            is_strict: body_scope.is_strict,
            prologue: prologue.into(),
            site: Box::new(self.lesser_site(function.span, Operation::This)),
        };
        (entrance, body)
    }

    /// The steps that fill the scope of a function's own name, or of its parameters.
    fn prepare_scope(&mut self, function: &ast::Function, prologue: &mut Vec<Setup>) {
        let scope = self.scope.clone();
        let entry = ScopeEntry::of(&scope);
        if entry.is_needed() {
            prologue.push(Setup::Enter(entry));
        }
        for binding in scope.bindings() {
            let storage = scope.locate(&scope, &binding);
            prologue.push(match (binding.kind, binding.argument) {
                (BindingKind::OwnName, _) => Setup::Callee(storage),
                (_, Some(position)) if binding.is_captured => {
                    Setup::Capture(Register::argument(position), storage)
                }
                (BindingKind::Implicit | BindingKind::Var, _)
                    if binding.name == ARGUMENTS && scope.activation.has_own_this =>
                {
                    Setup::Arguments(storage, aliased_parameters(&scope, function))
                }
                _ if binding.name == THIS => Setup::This(storage),
                _ if binding.name == NEW_TARGET => Setup::NewTarget(storage),
                _ if binding.name == CALLEE => Setup::Callee(storage),
                _ => continue,
            });
        }
        if scope.kind == ScopeKind::Parameters {
            let ast::Parameters { elements, rest } = &function.parameters;
            prologue.extend(
                elements
                    .iter()
                    .enumerate()
                    .map(|(position, element)| Setup::Parameter(position, self.parameter(element))),
            );
            prologue.extend(
                rest.iter().map(|rest| {
                    Setup::Rest(elements.len(), self.rest_element(rest, BindingMode::Initialize))
                }),
            );
        }
    }

    /// A body's `var` starts with the value of the parameter that it hides.
    fn copy_hidden_parameters(&mut self) {
        let scope = self.scope.clone();
        let Some(parameters) = &scope.parent else { return };
        for variable in scope.bindings().iter().filter(|binding| binding.kind == BindingKind::Var) {
            if let Some(parameter) = parameters.binding(&variable.name) {
                let value = self.unchecked(scope.locate(parameters, &parameter)).into_value();
                self.emit(assign(self.unchecked(scope.locate(&scope, variable)), value));
            }
        }
    }
}

fn aliased_parameters(scope: &Scope, function: &ast::Function) -> Option<(Register, Box<[Option<u32>]>)> {
    let mut slots = vec![None; function.argument_count()];
    for binding in scope.bindings() {
        if let Some(position) = binding.argument {
            slots[position] = Some(binding.index);
        }
    }
    (!scope.is_strict && scope.kind == ScopeKind::Function).then(|| (scope.nearest_record(), slots.into()))
}
