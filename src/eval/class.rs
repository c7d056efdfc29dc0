//! [Class definitions](https://tc39.es/ecma262/2026/#sec-runtime-semantics-classdefinitionevaluation).

use super::{
    Evaluate, Expr, Frame,
    function::{Closure, Method, Naming},
    literal::KeyExpr,
    lowering::Lowering,
    scope::ScopeEntry,
    variable::store,
};
use crate::{
    base::{source::Place, text::Text},
    heap::{Attributes, Key, Object, Property, Symbol, Value, WellKnown},
    runtime::{Call, Completion, Context, Intrinsic, Role, Runnable, Throw},
    surprises::Reason,
    syntax::{
        ast::{self, FunctionKind, MemberKind},
        scope::Storage,
    },
};

enum Member {
    Method(Method),
    Field(KeyExpr, Closure),
    /// A field with no initializer, or with one that is only a literal.
    ConstantField(KeyExpr, Expr),
    StaticBlock(Closure),
}

struct Class {
    entry: ScopeEntry,
    own_name: Option<Storage>,
    parent: Option<Expr>,
    private_names: Expr,
    constructor: Closure,
    /// Each member, and whether it is static.
    members: Vec<(Member, bool)>,
    place: Place,
}

/// What an instance, or the class itself, is given once the class exists. It is kept in a script-invisible array,
/// as pairs: a key and its initializer or its constant value; `null` and a static block; or a private method's key and an object that
/// has that method.
struct Initializers {
    list: Object,
    private_methods: Object,
}

impl Initializers {
    fn new(cx: &mut Context) -> Self {
        Self { list: cx.create_array(&[]), private_methods: cx.ordinary_object_create(None) }
    }

    fn add(&self, cx: &mut Context, pair: [Value; 2]) {
        for value in pair {
            cx.push(self.list, value);
        }
    }

    /// Private methods go first, so that any initializer can call them.
    fn add_private_method(&self, cx: &mut Context, key: &Key, change: &crate::runtime::Descriptor) {
        let other_half = cx.heap.property(self.private_methods, key);
        cx.heap.put(self.private_methods, key, change.applied_to(other_half));
        if other_half.is_none() {
            let pair = [cx.key_to_value(key), self.private_methods.into()];
            cx.heap.prepend(self.list, &pair);
        }
    }
}

fn initialize(cx: &mut Context, target: Object, list: Object) -> Completion<()> {
    for position in (0..cx.length_of_array_like(list)?).step_by(2) {
        let name = cx.get_index(list, position)?;
        let source = cx.get_index(list, position + 1)?;
        if name.is_null() {
            cx.call(source, target.into(), &[])?;
            continue;
        }
        let key = cx.to_property_key(name)?;
        let field = match source.as_object() {
            None => Property::data(source, Attributes::PLAIN),
            Some(_) if cx.is_callable(source) => {
                Property::data(cx.call(source, target.into(), &[name])?, Attributes::PLAIN)
            }
            Some(methods) if let Some(method) = cx.heap.property(methods, &key) => method,
            Some(_) => continue,
        };
        if field.value().is_some_and(|value| cx.heap.try_add(target, &key, field.attributes, value)) {
            continue;
        }
        if key.is_private() {
            add_private(cx, target, &key, field)?
        } else {
            cx.define_property_or_throw(target, &key, &field.into())?
        }
    }
    Ok(())
}

fn add_private(cx: &mut Context, target: Object, key: &Key, property: Property) -> Completion<()> {
    if cx.ordinary_get_own_property(target, key).is_some() {
        return Err(cx.type_error(format!("Cannot initialize {key} twice on the same object")));
    }
    cx.heap.put(target, key, property);
    Ok(())
}

/// [InitializeInstanceElements](https://tc39.es/ecma262/2026/#sec-initializeinstanceelements)
pub(super) fn initialize_instance_elements(
    cx: &mut Context,
    constructor: Object,
    instance: Value,
) -> Completion<()> {
    let list = cx
        .heap
        .property(constructor, &WellKnown::Fields.into())
        .and_then(|fields| fields.value()?.as_object());
    list.zip(instance.as_object()).map_or(Ok(()), |(list, instance)| initialize(cx, instance, list))
}

impl Class {
    /// What the constructor and its prototype inherit from.
    fn ancestors(&self, cx: &mut Context, frame: Frame) -> Completion<(Option<Object>, Option<Object>)> {
        let Some(parent) = &self.parent else { return Ok((None, Some(Intrinsic::ObjectPrototype.object()))) };
        match parent.evaluate(cx, frame).map(|parent| cx.heap.copy(parent))? {
            parent if parent.is_null() => Ok((None, None)),
            parent if cx.is_constructor(parent) => match cx.get_v(parent, &"prototype".into())? {
                prototype if prototype.is_object() || prototype.is_null() => {
                    Ok((parent.as_object(), prototype.as_object()))
                }
                other => Err(cx.complain_of(
                    "Class extends value does not have valid prototype property ",
                    other,
                    "",
                )),
            },
            other => Err(cx.complain_of("Class extends value ", other, " is not a constructor or null")),
        }
    }

    fn define(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        self.entry.enter(cx, frame);
        let (parent, parent_prototype) = self.ancestors(cx, frame)?;
        self.private_names.evaluate(cx, frame)?;
        let prototype = cx.ordinary_object_create(parent_prototype);
        let constructor = self.constructor.create(cx, frame, prototype.into())?;
        if let Some(parent) = parent {
            cx.heap.set_prototype(constructor, Some(parent));
        }
        cx.populate(constructor);
        cx.heap.put(constructor, &"prototype".into(), Property::data(prototype.into(), Attributes::FIXED));
        cx.heap.put(prototype, &"constructor".into(), Property::data(constructor.into(), Attributes::HIDDEN));

        let instance_fields = Initializers::new(cx);
        let static_fields = Initializers::new(cx);
        for (member, is_static) in &self.members {
            let (home, fields) =
                if *is_static { (constructor, &static_fields) } else { (prototype, &instance_fields) };
            cx.turn(|cx| define_member(cx, frame, member, home, fields))?;
        }
        if cx.length_of_array_like(instance_fields.list)? > 0 {
            cx.put(constructor, WellKnown::Fields, instance_fields.list.into());
        }
        if let Some(storage) = self.own_name {
            store(cx, frame, storage, constructor.into());
        }
        initialize(cx, constructor, static_fields.list)?;
        Ok(constructor.into())
    }
}

fn define_member(
    cx: &mut Context,
    frame: Frame,
    member: &Member,
    home: Object,
    fields: &Initializers,
) -> Completion<()> {
    let create =
        |cx: &mut Context, closure: &Closure| closure.create(cx, frame, home.into()).map(Value::from);
    match member {
        Member::Method(method) => match method.create(cx, frame, home, false)? {
            (key, descriptor) if key.is_private() => fields.add_private_method(cx, &key, &descriptor),
            (key, descriptor) => cx.define_property_or_throw(home, &key, &descriptor)?,
        },
        Member::Field(key, initializer) => {
            let name = key.evaluate(cx, frame).map(|key| cx.key_to_value(&key))?;
            let initializer = create(cx, initializer)?;
            fields.add(cx, [name, initializer]);
        }
        Member::ConstantField(key, value) => {
            let pair =
                [key.evaluate(cx, frame).map(|key| cx.key_to_value(&key))?, value.evaluate(cx, frame)?];
            fields.add(cx, pair);
        }
        Member::StaticBlock(block) => {
            let block = create(cx, block)?;
            fields.add(cx, [Value::NULL, block]);
        }
    }
    Ok(())
}

impl Evaluate for Class {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        cx.scoped(|cx| self.define(cx, frame)).map_err(|throw| cx.locate(throw, &self.place))
    }
}

#[cold]
pub(super) fn not_a_super_constructor(cx: &mut Context, parent: Value, class: Object) -> Throw {
    let mut name_of = |function: Object| cx.peek_text(function, "name").filter(|name| !name.is_empty());
    let parent = parent.as_object().and_then(&mut name_of).unwrap_or("null".into());
    let class = name_of(class).unwrap_or("anonymous class".into());
    cx.type_error(format!("Super constructor {parent} of {class} is not a constructor"))
}

/// The constructor of a class that extends another and has none written: it passes its arguments on.
struct DefaultDerived;

impl Runnable for DefaultDerived {
    fn run(&self, cx: &mut Context, call: &Call) -> Completion<Value> {
        let name = |cx: &mut Context| cx.peek_text(call.callee, "name").unwrap_or(Text::EMPTY);
        if !call.is_construction() {
            let message = format!("Class constructor {} cannot be invoked without 'new'", name(cx));
            return Err(cx.type_error(message));
        }
        let parent = cx.heap.prototype(call.callee).map_or(Value::NULL, Value::from);
        if !cx.is_constructor(parent) {
            return Err(not_a_super_constructor(cx, parent, call.callee));
        }
        let instance = cx.construct(parent, call.arguments, call.new_target)?.into();
        initialize_instance_elements(cx, call.callee, instance)?;
        Ok(instance)
    }
}

impl Lowering<'_> {
    pub(super) fn class(&mut self, class: &ast::Class, naming: Naming) -> Expr {
        let naming = class.name.as_ref().map_or(naming, |own| Naming::Known(own.name.clone()));
        // Hoisting has entered the scopes of a class that suspends.
        let is_entered = self.suspends(class.span);
        self.within(class.scope.get(), |lowering| {
            let entry = if is_entered { ScopeEntry::default() } else { ScopeEntry::of(&lowering.scope) };
            let own_name = lowering.storages().pop().map(|(_, storage)| storage);
            let parent = class.parent.as_ref().map(|parent| lowering.expression(parent));
            lowering.within(class.private_scope.get(), |lowering| {
                let is_default_derived = !class.has_written_constructor
                    && class.constructor.kind == FunctionKind::DerivedConstructor;
                let stand_in = is_default_derived.then(|| Box::new(DefaultDerived) as _);
                Expr::new(Class {
                    entry,
                    own_name,
                    parent,
                    private_names: if is_entered { Expr::UNDEFINED } else { lowering.private_names() },
                    constructor: lowering.closure_with(
                        &class.constructor,
                        naming,
                        Role::Class,
                        class.span,
                        stand_in,
                    ),
                    members: class
                        .members
                        .iter()
                        .map(|member| (lowering.member(member), member.is_static))
                        .collect(),
                    place: lowering.place(class.span),
                })
            })
        })
    }

    fn storages(&self) -> Vec<(Text, Storage)> {
        let scope = &self.scope;
        scope.bindings().iter().map(|binding| (binding.name.clone(), scope.locate(scope, binding))).collect()
    }

    /// Enters the scope of a class's private names, and makes them.
    pub(super) fn private_names(&self) -> Expr {
        let entry = ScopeEntry::of(&self.scope);
        let names = self.storages();
        Expr::from_fn(move |cx, frame| {
            entry.enter(cx, frame);
            for (name, storage) in &names {
                let symbol = cx.heap.symbol(Symbol::private(name.clone()));
                store(cx, frame, *storage, symbol);
            }
            Ok(Value::UNDEFINED)
        })
    }

    fn member(&mut self, member: &ast::ClassMember) -> Member {
        match &member.kind {
            MemberKind::Method(name, function) => Member::Method(self.method(name, function)),
            MemberKind::Field(name, None) => Member::ConstantField(
                self.key(name, None),
                self.nothing(Value::UNDEFINED, member.bare_span(&self.unit.source), Reason::NeverSet),
            ),
            MemberKind::Field(name, Some(initializer)) => match &initializer.body[..] {
                [
                    ast::Stmt {
                        kind:
                            ast::StmtKind::Return(Some(ast::Expr { kind: ast::ExprKind::Literal(literal), span })),
                        ..
                    },
                ] => Member::ConstantField(self.key(name, None), self.literal(literal, *span)),
                _ => Member::Field(self.key(name, None), self.closure(initializer, Naming::NONE)),
            },
            MemberKind::StaticBlock(block) => Member::StaticBlock(self.closure(block, Naming::NONE)),
        }
    }
}
