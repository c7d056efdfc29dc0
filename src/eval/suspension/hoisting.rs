//! Hoisting: emitting, as statements, all that an expression evaluates up to its last suspension.
//!
//! The expression is then lowered in the usual way, and finds those parts in registers. So each operator runs, and
//! is explained, in one piece.

use rustc_hash::FxHashMap;

use crate::{
    base::{operator::LogicalOp, source::Span},
    eval::{
        Expr, Frame,
        chain::SoFar,
        function::Naming,
        literal::{SpreadArray, known_key},
        logical::keeps_left,
        lowering::Lowering,
        pattern::BindingMode,
        target::{Access, Reference, Target},
    },
    heap::Value,
    runtime::{Completion, Context, Pause},
    syntax::{
        ast::{self, ExprKind, Infix, LinkKind, Property, PropertyName},
        scope::Register,
    },
    trace::Operation,
};

/// The parts of expressions that have been hoisted, by span.
#[derive(Default)]
pub(in crate::eval) struct Hoisted {
    pub values: FxHashMap<Span, Register>,
    /// What `...` was applied to, as an array of its values.
    pub spreads: FxHashMap<Span, Register>,
    /// For a link: the chain before it.
    pub chains: FxHashMap<Span, SoFar>,
    /// For the target of `+=` or its kin: the value that it had.
    readings: FxHashMap<Span, Register>,
}

/// One of the things that an expression evaluates in turn.
#[derive(Clone, Copy)]
enum Operand<'tree> {
    Value(&'tree ast::Expr),
    /// The value of a property, which may be named after it.
    Named(&'tree PropertyName, &'tree ast::Expr),
    Shorthand(&'tree ast::Identifier),
    Spread(&'tree ast::Expr),
    Copied(&'tree ast::Expr),
    Key(&'tree ast::Expr),
    Substitution(&'tree ast::Expr),
}

impl<'tree> Operand<'tree> {
    fn of(argument: &'tree ast::Argument) -> Self {
        if argument.is_spread { Self::Spread(&argument.value) } else { Self::Value(&argument.value) }
    }

    fn key(name: &'tree PropertyName) -> Option<Self> {
        if let PropertyName::Computed(key) = name { Some(Self::Key(key)) } else { None }
    }

    fn expr(self) -> Option<&'tree ast::Expr> {
        match self {
            Self::Shorthand(_) => None,
            Self::Value(expr)
            | Self::Named(_, expr)
            | Self::Spread(expr)
            | Self::Copied(expr)
            | Self::Key(expr)
            | Self::Substitution(expr) => Some(expr),
        }
    }
}

fn operands_of_link(link: &ast::Link) -> Vec<Operand<'_>> {
    match &link.kind {
        LinkKind::Name(_) | LinkKind::Private(_) => Vec::new(),
        LinkKind::Index(index) => vec![Operand::Value(index)],
        LinkKind::Call(arguments) => arguments.iter().map(Operand::of).collect(),
        LinkKind::Template(template) => template.substitutions.iter().map(Operand::Value).collect(),
    }
}

fn operands_of_property(property: &Property) -> [Option<Operand<'_>>; 2] {
    match property {
        Property::Value(name, value) => [Operand::key(name), Some(Operand::Named(name, value))],
        Property::Shorthand(identifier, _) => [Some(Operand::Shorthand(identifier)), None],
        Property::Method(name, _) => [Operand::key(name), None],
        Property::Spread(source) => [Some(Operand::Copied(source)), None],
    }
}

/// A target whose value was read before a suspension.
struct AlreadyRead(Box<dyn Access>, Register);

impl Access for AlreadyRead {
    fn resolve(&self, cx: &mut Context, frame: Frame) -> Completion<Reference> {
        self.0.resolve(cx, frame)
    }

    fn get(&self, cx: &mut Context, frame: Frame, _: &mut Reference) -> Completion<Value> {
        Ok(cx.heap.load(frame.at(self.1)))
    }

    fn set(&self, cx: &mut Context, frame: Frame, reference: Reference, value: Value) -> Completion<()> {
        self.0.set(cx, frame, reference, value)
    }
}

impl Lowering<'_> {
    /// An expression that is the last thing its statement evaluates, or the only one.
    pub(in crate::eval) fn whole_expression(&mut self, expr: &ast::Expr) -> Expr {
        self.hoist_suspensions(expr);
        self.expression(expr)
    }

    /// The target of `+=` or its kin.
    pub(in crate::eval) fn updated_target(&mut self, expr: &ast::Expr) -> Target {
        let target = self.target(expr);
        match self.hoisted.readings.get(&expr.span) {
            Some(&register) => Target::other(AlreadyRead(target.boxed(), register)),
            None => target,
        }
    }

    pub(in crate::eval) fn hoist_suspensions(&mut self, expr: &ast::Expr) {
        if !self.suspends(expr.span) {
            return;
        }
        match &expr.kind {
            ExprKind::Await(operand) => {
                let operand = self.whole_expression(operand);
                let result = self.suspend(Pause::Await, operand, expr.span);
                self.hoisted.values.insert(expr.span, result);
            }
            ExprKind::Yield(operand) => {
                let mut operand =
                    operand.as_ref().map_or(Expr::UNDEFINED, |operand| self.whole_expression(operand));
                if self.scope.activation.flavor.is_async() {
                    operand = self.awaited(operand, expr.span);
                }
                let result = self.suspend(Pause::Yield, operand, expr.span);
                self.hoisted.values.insert(expr.span, result);
            }
            ExprKind::Delegate(operand) => {
                let result = self.delegate(operand, expr.span);
                self.hoisted.values.insert(expr.span, result);
            }
            ExprKind::Parenthesized(inner)
            | ExprKind::Unary(_, inner)
            | ExprKind::TypeOf(inner)
            | ExprKind::Void(inner)
            | ExprKind::Delete(inner)
            | ExprKind::Update { target: inner, .. } => self.hoist_suspensions(inner),
            ExprKind::HasPrivate(test) => self.hoist_suspensions(&test.1),
            ExprKind::Template(template) => {
                self.hoist_operands(template.substitutions.iter().map(Operand::Substitution))
            }
            ExprKind::Array(list) => self.hoist_operands(list.items.iter().flatten().map(Operand::of)),
            ExprKind::Object(list) => {
                self.hoist_operands(list.items.iter().flat_map(operands_of_property).flatten())
            }
            ExprKind::Sequence(items) | ExprKind::Import(items) => {
                self.hoist_operands(items.iter().map(Operand::Value))
            }
            ExprKind::New(callee, arguments) => self.hoist_operands(
                std::iter::once(Operand::Value(callee)).chain(arguments.iter().map(Operand::of)),
            ),
            ExprKind::Class(class) => self.hoist_class(class),
            ExprKind::Chain(base, links) => self.hoist_chain(base, links),
            ExprKind::Operations(first, rest) => self.hoist_operations(first, rest),
            ExprKind::Conditional(parts) => self.hoist_conditional(parts, expr.span),
            ExprKind::Assign(assignment) => {
                if let Some(value) = self.hoist_binding(&assignment.0, BindingMode::Assign, &assignment.1) {
                    self.hoisted.values.insert(expr.span, value);
                }
            }
            ExprKind::ArithmeticAssign(_, parts) | ExprKind::LogicalAssign(_, parts)
                if !self.suspends(parts[1].span) =>
            {
                self.hoist_suspensions(&parts[0])
            }
            ExprKind::ArithmeticAssign(_, parts) => {
                self.read_early(&parts[0]);
                self.hoist_suspensions(&parts[1]);
            }
            ExprKind::LogicalAssign(op, parts) => {
                let left = self.read_early(&parts[0]);
                self.hoist_right_side(*op, left, &parts[1]);
            }
            ExprKind::Literal(_)
            | ExprKind::Regex(_)
            | ExprKind::Name(_)
            | ExprKind::This
            | ExprKind::NewTarget
            | ExprKind::ImportMeta
            | ExprKind::Super
            | ExprKind::Function(_) => {}
        }
    }

    /// Emits the whole of an expression.
    pub(in crate::eval) fn hoist_value(&mut self, expr: &ast::Expr) -> Register {
        let value = self.whole_expression(expr);
        self.remember(expr.span, value)
    }

    fn remember(&mut self, span: Span, value: Expr) -> Register {
        let register = self.keep(value);
        self.hoisted.values.insert(span, register);
        register
    }

    fn hoist_operands<'tree>(&mut self, operands: impl IntoIterator<Item = Operand<'tree>>) {
        let mut waiting = Vec::new();
        for operand in operands {
            if let Some(expr) = operand.expr().filter(|expr| self.suspends(expr.span)) {
                for earlier in waiting.drain(..) {
                    self.finish_operand(earlier);
                }
                self.hoist_suspensions(expr);
            }
            waiting.push(operand);
        }
    }

    /// Emits what is left of an operand, whose own suspensions have been hoisted.
    fn finish_operand(&mut self, operand: Operand) {
        let (span, value) = match operand {
            // These have no effects, and do not change.
            _ if operand.expr().is_some_and(|expr| {
                matches!(expr.without_parentheses().kind, ExprKind::Literal(_) | ExprKind::Function(_))
            }) && !matches!(operand, Operand::Spread(_)) =>
            {
                return;
            }
            Operand::Value(expr) => (expr.span, self.expression(expr)),
            Operand::Named(name, expr) => {
                let naming = match name {
                    PropertyName::Computed(key)
                        if let Some(&register) = self.hoisted.values.get(&key.span) =>
                    {
                        Naming::FromRegister(register)
                    }
                    // A key that is a literal or a function is not hoisted, and has no effects.
                    PropertyName::Computed(key) => Naming::FromRegister(self.hoist_value(key)),
                    _ if name.is("__proto__") => Naming::NONE,
                    _ => known_key(name).as_ref().map_or(Naming::NONE, Naming::from_key),
                };
                (expr.span, self.named_expression(expr, naming))
            }
            Operand::Shorthand(identifier) => (identifier.span, self.name(&identifier.name, identifier.span)),
            Operand::Copied(source) => (source.span, self.copy_of(source)),
            Operand::Key(key) => (key.span, self.converted(key, Operation::PropertyKey)),
            Operand::Substitution(expr) => (expr.span, self.converted(expr, Operation::Template)),
            Operand::Spread(iterable) => {
                let array = SpreadArray([self.spread(iterable)].into());
                let register = self.keep(Expr::new(array));
                self.hoisted.spreads.insert(iterable.span, register);
                return;
            }
        };
        self.remember(span, value);
    }

    /// A key or a substitution, converted now if a script could tell when that happens.
    fn converted(&mut self, expr: &ast::Expr, operation: Operation) -> Expr {
        let value = self.expression(expr);
        let site = self.lesser_site(expr.span, operation);
        Expr::from_fn(move |cx, frame| match value.evaluate(cx, frame)? {
            value if operation == Operation::PropertyKey && value.is_object() => {
                cx.at(&site, &[value], |cx| cx.to_property_key(value).map(|key| cx.key_to_value(&key)))
            }
            value
                if operation == Operation::Template && (value.is_object() || value.as_symbol().is_some()) =>
            {
                cx.at(&site, &[], |cx| {
                    let string = cx.to_string_value(value)?;
                    cx.observe_text(value, None, false);
                    Ok(string.into())
                })
            }
            value => Ok(value),
        })
    }

    fn hoist_class(&mut self, class: &ast::Class) {
        self.within(class.scope.get(), |lowering| {
            lowering.enter_scope();
            if let Some(parent) = &class.parent {
                lowering.hoist_value(parent);
            }
            lowering.within(class.private_scope.get(), |lowering| {
                lowering.emit(lowering.private_names());
                lowering.hoist_operands(class.members.iter().filter_map(|member| match &member.kind {
                    ast::MemberKind::Method(name, _) | ast::MemberKind::Field(name, _) => Operand::key(name),
                    ast::MemberKind::StaticBlock(_) => None,
                }));
            });
        });
    }

    pub(in crate::eval) fn hoist_class_if_needed(&mut self, class: &ast::Class) {
        if self.suspends(class.span) {
            self.hoist_class(class);
        }
    }

    fn hoist_chain(&mut self, base: &ast::Expr, links: &[ast::Link]) {
        self.hoist_suspensions(base);
        for (position, link) in links.iter().enumerate() {
            if self.suspends(link.span) {
                self.after_chain(base, &links[..=position], |lowering| {
                    lowering.hoist_operands(operands_of_link(link))
                });
            }
        }
    }

    /// Emits all that a target evaluates before it is read or written.
    pub(super) fn pin_place(&mut self, place: &ast::Expr, converts_key: bool) {
        let ExprKind::Chain(base, links) = &place.without_parentheses().kind else { return };
        let Some((last, before)) = links.split_last() else { return };
        self.hoist_chain(base, before);
        self.after_chain(base, links, |lowering| {
            if let LinkKind::Index(index) = &last.kind {
                lowering.hoist_suspensions(index);
                lowering.finish_operand(if converts_key {
                    Operand::Key(index)
                } else {
                    Operand::Value(index)
                });
            }
        });
    }

    fn read_early(&mut self, place: &ast::Expr) -> Register {
        self.pin_place(place, true);
        let value = self.target(place).into_value();
        let register = self.keep(value);
        self.hoisted.readings.insert(place.span, register);
        register
    }

    fn hoist_operations(&mut self, first: &ast::Expr, rest: &[(Infix, ast::Expr)]) {
        self.hoist_suspensions(first);
        for (position, (op, right)) in rest.iter().enumerate() {
            if !self.suspends(right.span) {
                continue;
            }
            let before = &rest[..position];
            let left = self.operations(first, before);
            let left =
                self.remember(before.last().map_or(first.span, |(_, last)| first.span.to(last.span)), left);
            match op {
                Infix::Binary(_) => self.hoist_suspensions(right),
                Infix::Logical(op) => self.hoist_right_side(*op, left, right),
            }
        }
    }

    fn hoist_right_side(&mut self, op: LogicalOp, left: Register, right: &ast::Expr) {
        let is_evaluated = move |cx: &Context, left| !keeps_left(op, left, cx.is_truthy(left));
        self.when(left, is_evaluated, |lowering| lowering.hoist_suspensions(right));
    }

    fn hoist_conditional(&mut self, [test, yes, no]: &[ast::Expr; 3], span: Span) {
        self.hoist_suspensions(test);
        if !self.suspends(yes.span.to(no.span)) {
            return;
        }
        let result = self.temporary();
        let test = self.condition(test);
        let [yes, no] = [yes, no].map(|branch| {
            self.body(|lowering| {
                let value = lowering.whole_expression(branch);
                lowering.emit(lowering.store(result, value));
            })
        });
        self.branch(test, yes, no);
        self.hoisted.values.insert(span, result);
    }
}
