//! How a call sets up its frame, and how a function's parameters and body are lowered.

use std::cell::Cell;

use super::{
    Body, Frame, Stmt,
    assignment::assign,
    function::Naming,
    lowering::Lowering,
    pattern::{BindingMode, Element},
    scope::ScopeEntry,
    variable::store,
};
use crate::{
    base::source::Place,
    heap::{Object, Value},
    runtime::{Call, Completion, Context, Intrinsic, ParameterMap},
    surprises::Reason,
    syntax::{
        ast::{self, FunctionKind},
        scope::{ARGUMENTS, BindingKind, CALLEE, NEW_TARGET, Register, Scope, ScopeKind, Storage, THIS},
    },
    trace::{Operation, Site},
};

const LARGE_FRAME: u32 = 64;

pub(super) struct Entrance {
    pub frame_size: usize,
    pub argument_count: usize,
    /// Where `this` goes, if it is used and nothing needs doing first.
    this: Option<Register>,
    is_strict: bool,
    /// It uses `this`, and is strict, so that may be `undefined`.
    pub may_see_no_this: bool,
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
    /// That of the whole function.
    pub fn place(&self) -> &Place {
        &self.site.place
    }

    pub fn needs_listed_arguments(&self) -> bool {
        // Nested calls would push large frames with no check of the room between them.
        self.prologue.iter().any(|step| {
            matches!(step, Setup::CheckRoom | Setup::Arguments(..) | Setup::Parameter(..) | Setup::Rest(..))
        })
    }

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
    pub fn bind_this(&self, cx: &mut Context, frame: Frame, this: Value) -> Completion<()> {
        if let Some(register) = self.this {
            let this = self.ordinary_call_bind_this(cx, this)?;
            cx.heap.store(frame.at(register), this);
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

    /// Finishes a frame whose arguments are in their registers, and in no list.
    #[inline(always)]
    pub fn finish(&self, cx: &mut Context, frame: Frame, callee: Object, this: Value) -> Completion<()> {
        if self.prologue.is_empty() {
            return Ok(());
        }
        self.set_up(cx, frame, &Call { callee, this, arguments: &[], new_target: Value::UNDEFINED }, this)
    }
}

impl Lowering<'_> {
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
                    lowering.push(Stmt::returning(value));
                }
                statements => lowering.marking_vars(|lowering| lowering.statements(statements)),
            }
            if lowering.cx.is_watching()
                && !matches!(function.body.last(), Some(ast::Stmt { kind: ast::StmtKind::Return(_), .. }))
            {
                let nothing = lowering.nothing(Value::UNDEFINED, function.span, Reason::NoReturn);
                lowering.push(Stmt::returning(nothing));
            }
        });
        let this = prologue.iter().find_map(|step| {
            if let Setup::This(Storage::Register(register)) = step { Some(*register) } else { None }
        });
        let uses_this = prologue.iter().any(|step| matches!(step, Setup::This(_)));
        prologue.retain(|step| !matches!(step, Setup::This(Storage::Register(_))));
        if self.frame_size > LARGE_FRAME {
            prologue.push(Setup::CheckRoom);
        }
        let entrance = Entrance {
            frame_size: self.frame_size as usize,
            argument_count: function.argument_count(),
            this,
            is_strict: body_scope.is_strict,
            may_see_no_this: uses_this && body_scope.is_strict,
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
                    Setup::Capture(Register::argument(position as usize), storage)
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
            slots[position as usize] = Some(binding.index);
        }
    }
    (!scope.is_strict && scope.kind == ScopeKind::Function).then(|| (scope.nearest_record(), slots.into()))
}
