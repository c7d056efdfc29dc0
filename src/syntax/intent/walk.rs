//! The walk over statements and expressions.

use num_bigint::BigInt;

use super::{
    Reader, Use,
    shapes::{self, Subject},
    signs::Sign,
};
use crate::{
    base::{
        decimal::{EXACT_INTEGERS, has_lost_digits},
        intent::{Prominence, SurpriseKind},
        number::split_radix_prefix,
        operator::{LogicalOp, UnaryOp},
        source::Span,
        types::Type,
    },
    syntax::ast::*,
};

const TEXT_MEMBERS: [&str; 10] = [
    "charAt",
    "charCodeAt",
    "indexOf",
    "length",
    "match",
    "replace",
    "slice",
    "split",
    "substr",
    "substring",
];

const NUMBER_CHECKS: [&str; 4] = ["isNaN", "isFinite", "isInteger", "isSafeInteger"];

impl Reader<'_> {
    fn statements<'tree>(&mut self, statements: impl IntoIterator<Item = &'tree Stmt>) {
        for statement in statements {
            self.statement(statement);
        }
    }

    pub(super) fn statement(&mut self, statement: &Stmt) {
        match &statement.kind {
            StmtKind::Empty | StmtKind::Break(_) | StmtKind::Continue(_) => {}
            StmtKind::Expression(expr) => self.expression(expr, Use::Discarded),
            StmtKind::Declaration(declaration) => self.elements(&declaration.declarators),
            StmtKind::Function(function) => self.function(function),
            StmtKind::Class(class) => self.class(class),
            StmtKind::Block(block) => self.statements(&block.body),
            StmtKind::If(branches, otherwise) => {
                for branch in branches {
                    self.branch(branch);
                }
                self.statements(otherwise.as_deref());
            }
            StmtKind::While(branch) | StmtKind::DoWhile(branch) => self.branch(branch),
            StmtKind::For(it) => {
                self.statements(&it.start);
                if let Some(test) = &it.test {
                    self.condition(test);
                }
                self.expressions(&it.update, Use::Discarded);
                self.statement(&it.body);
            }
            StmtKind::ForEach(it) => {
                self.elements([&it.variable]);
                self.expression(&it.subject, Use::Value);
                self.statement(&it.body);
            }
            StmtKind::Switch(switch) => self.switch(switch),
            StmtKind::Labelled(labelled) => self.statement(&labelled.1),
            StmtKind::Return(value) => self.expressions(value, Use::Value),
            StmtKind::Throw(value) => self.error_message([value]),
            StmtKind::Try(it) => {
                self.statements(&it.body.body);
                self.statements(it.catch.iter().flat_map(|catch| &catch.body.body));
                self.statements(it.finally.iter().flat_map(|block| &block.body));
            }
            StmtKind::With(with) => {
                self.expression(&with.object, Use::Value);
                self.statement(&with.body);
            }
        }
    }

    fn branch(&mut self, Branch { test, body }: &Branch) {
        self.condition(test);
        self.statement(body);
    }

    fn condition(&mut self, test: &Expr) {
        self.rank(test.span, shapes::is_literal(test) && shapes::number_in(test) != Some(1.0));
        self.excuse_test(Subject::of(test), test.span);
        self.expression(test, Use::Tested);
    }

    fn switch(&mut self, Switch { subject, cases, .. }: &Switch) {
        let tests = || cases.iter().filter_map(|case| case.test.as_ref());
        let has_object_case =
            tests().any(|test| shapes::string_in(test).is_some_and(|name| name == "object"));
        self.expression(subject, Use::TypeName { is_object: has_object_case });
        for test in tests() {
            self.rank(test.span, false);
            self.intent(test.span).operands = vec![subject.span, test.span];
            self.strict_comparison(test.span, subject, test);
            self.expression(test, Use::Value);
        }
        self.statements(cases.iter().flat_map(|case| &case.body));
    }

    fn elements<'tree>(&mut self, elements: impl IntoIterator<Item = &'tree Element>) {
        for Element { target, default } in elements {
            self.pattern(target);
            self.expressions(default.as_deref(), Subject::of_pattern(target).map_or(Use::Value, Use::Stored));
        }
    }

    fn pattern(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Name(_) => {}
            Pattern::Place(place) => self.target(place),
            Pattern::Array(array) => self.elements(array.elements.iter().flatten()),
            Pattern::Object(object) => {
                for (name, element) in &object.properties {
                    self.key(name);
                    self.elements([element]);
                }
            }
        }
    }

    /// What is assigned to has no value of its own to outline.
    pub(super) fn target(&mut self, target: &Expr) {
        self.rank(target.span, false);
        // It may be an element of a typed array, which wraps as bits do.
        self.bits.sites.push(target.span);
        if let ExprKind::Chain(base, links) = &target.without_parentheses().kind {
            self.chain(base, links, Use::Discarded);
        }
    }

    fn key(&mut self, name: &PropertyName) {
        if let PropertyName::Computed(key) = name {
            self.rank(key.span, false);
            self.expression(key, Use::Value);
        }
    }

    fn function(&mut self, function: &Function) {
        let signs = std::mem::take(&mut self.function);
        let prominence = std::mem::replace(&mut self.prominence, Prominence::Routine);
        let is_in_error_message = std::mem::take(&mut self.is_in_error_message);
        // An arrow function is usually a piece of the calculation around it.
        let bits = (function.kind != FunctionKind::Arrow).then(|| std::mem::take(&mut self.bits));
        let outlined = self.outlined.take();

        self.rank(function.span, false);
        self.elements(&function.parameters.elements);
        self.statements(&function.body);
        self.settle_signs();
        if let Some(bits) = bits {
            self.settle_bit_work();
            self.bits = bits;
        }
        self.function = signs;
        self.prominence = prominence;
        self.is_in_error_message = is_in_error_message;
        self.outlined = outlined;
    }

    fn class(&mut self, class: &Class) {
        self.expressions(&class.parent, Use::Value);
        self.function(&class.constructor);
        for member in &class.members {
            let (name, function) = match &member.kind {
                MemberKind::Method(name, function) => (Some(name), Some(function)),
                MemberKind::Field(name, initializer) => (Some(name), initializer.as_ref()),
                MemberKind::StaticBlock(block) => (None, Some(block)),
            };
            if let Some(name) = name {
                self.key(name);
            }
            if let Some(function) = function {
                self.function(function);
            }
        }
    }

    fn expressions<'tree>(&mut self, exprs: impl IntoIterator<Item = &'tree Expr>, purpose: Use) {
        for expr in exprs {
            self.expression(expr, purpose);
        }
    }

    fn error_message<'tree>(&mut self, exprs: impl IntoIterator<Item = &'tree Expr>) {
        let outer = std::mem::replace(&mut self.is_in_error_message, true);
        self.expressions(exprs, Use::Value);
        self.is_in_error_message = outer;
    }

    pub(super) fn expression(&mut self, expr: &Expr, purpose: Use) {
        let expr = expr.without_parentheses();
        let outer = self.outlined;
        self.consider_outline(expr);
        if matches!(purpose, Use::Tested | Use::Checked) {
            self.see(
                expr,
                &[
                    Sign::Expects(Type::Null),
                    Sign::Expects(Type::Undefined),
                    Sign::ChecksForNaN,
                    Sign::TestsTruth,
                ],
            );
        }
        self.expression_kind(expr, purpose);
        self.outlined = outer;
    }

    fn expression_kind(&mut self, expr: &Expr, purpose: Use) {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Regex(_)
            | ExprKind::Name(_)
            | ExprKind::This
            | ExprKind::NewTarget
            | ExprKind::ImportMeta
            | ExprKind::Super => {}
            ExprKind::Literal(literal) => self.literal(literal, span),
            ExprKind::Template(template) => {
                self.rank(span, shapes::is_literal(expr));
                if self.is_in_error_message
                    || template.substitutions.len() == 1
                        && template.parts.iter().all(|part| part.raw.is_empty())
                {
                    self.intent(span).wants_any_text = true;
                }
                self.intent(span).operands = template.substitutions.iter().map(|value| value.span).collect();
                self.expressions(&template.substitutions, Use::Value);
            }
            ExprKind::Array(list) => {
                self.expressions(list.items.iter().flatten().map(|item| &item.value), Use::Value)
            }
            ExprKind::Object(list) => self.properties(&list.items),
            ExprKind::Function(function) => self.function(function),
            ExprKind::Class(class) => self.class(class),
            ExprKind::Parenthesized(inner) => self.expression(inner, purpose),
            ExprKind::Chain(base, links) => self.chain(base, links, purpose),
            ExprKind::New(callee, arguments) => {
                self.rank(span, shapes::is_literal(expr));
                self.conversion_to_number(span, purpose);
                self.expression(callee, Use::Value);
                let arguments = arguments.iter().map(|argument| &argument.value);
                match shapes::last_name(callee).is_some_and(|name| name.to_string().ends_with("Error")) {
                    true => self.error_message(arguments),
                    false => self.expressions(arguments, Use::Value),
                }
            }
            ExprKind::Unary(op, operand) => self.unary(*op, operand, span, purpose),
            ExprKind::TypeOf(operand) => self.type_of(operand, span, purpose),
            ExprKind::Void(operand) => self.expression(operand, Use::Discarded),
            ExprKind::Delete(target) => self.target(target),
            ExprKind::Await(operand) => {
                self.see(operand, &[Sign::IsPromise]);
                self.expression(operand, Use::Value)
            }
            ExprKind::Delegate(operand) => self.expression(operand, Use::Value),
            ExprKind::Import(arguments) => self.expressions(arguments, Use::Value),
            ExprKind::Yield(operand) => self.expressions(operand.as_deref(), Use::Value),
            ExprKind::Update { target, .. } => {
                self.intent(span).operands = vec![target.span];
                self.rank(span, false);
                self.target(target);
            }
            ExprKind::Operations(first, rest) => self.operations(first, rest, purpose),
            ExprKind::HasPrivate(test) => self.expression(&test.1, Use::Value),
            ExprKind::Conditional(parts) => {
                self.condition(&parts[0]);
                self.expressions(&parts[1..], purpose);
            }
            ExprKind::Assign(assignment) => {
                self.pattern(&assignment.0);
                if shapes::is_bitwise(&assignment.1) {
                    self.excuse(assignment.0.span(), SurpriseKind::LostBits);
                }
                let stored = Subject::of_pattern(&assignment.0).map_or(Use::Value, Use::Stored);
                self.expression(&assignment.1, if purpose == Use::Checked { purpose } else { stored });
            }
            ExprKind::ArithmeticAssign(op, parts) => self.compound_assignment(*op, parts, span),
            ExprKind::LogicalAssign(op, parts) => {
                let [target, value] = &**parts;
                self.rank(span, false);
                self.intent(span).operands = vec![target.span, value.span];
                if *op == LogicalOp::Or {
                    self.default(span, target, value, Use::Value);
                }
                self.target(target);
                self.expression(value, Use::Value);
            }
            ExprKind::Sequence(items) => {
                self.expressions(&items[..items.len() - 1], Use::Discarded);
                self.expressions(items.last(), purpose);
            }
        }
    }

    fn literal(&mut self, literal: &Literal, span: Span) {
        // Whoever writes 2 ** 32 out knows where the bits end.
        self.bits.is_deliberate |= matches!(literal, Literal::Number { value: 4_294_967_296.0, .. })
            && self.prominence == Prominence::Routine;
        let &Literal::Number { value: value @ EXACT_INTEGERS.., is_legacy_octal: false } = literal else {
            return;
        };
        let written = self.source.slice(span).replace('_', "");
        let (radix, digits) = split_radix_prefix(written.as_bytes()).unwrap_or((10, written.as_bytes()));
        // With a point or an exponent it is not an integer literal, and is known to be approximate.
        if value.is_finite()
            && BigInt::parse_bytes(digits, radix).is_some_and(|integer| has_lost_digits(&integer, value))
        {
            self.intent(span).rounded_digits = Some(written.into());
        }
    }

    fn properties(&mut self, properties: &[Property]) {
        for property in properties {
            match property {
                Property::Value(name, value) => {
                    self.key(name);
                    self.expression(value, Use::Value);
                }
                Property::Shorthand(..) => {}
                Property::Method(name, function) => {
                    self.key(name);
                    self.function(function);
                }
                Property::Spread(source) => self.expression(source, Use::Value),
            }
        }
    }

    fn unary(&mut self, op: UnaryOp, operand: &Expr, span: Span, purpose: Use) {
        // Minifiers write true and false as !0 and !1.
        let is_boolean = op == UnaryOp::Not && shapes::number_in(operand).is_some() && purpose != Use::Logged;
        self.rank(span, shapes::is_literal(operand) && !is_boolean);
        match op {
            UnaryOp::Plus => {
                self.intent(span).operands = vec![operand.span];
                self.conversion_to_number(span, purpose);
            }
            UnaryOp::BitNot => self.bitwise(span, purpose),
            UnaryOp::Not => {
                self.intent(span).operands = vec![operand.span];
                self.excuse_test(Subject::of(operand), span)
            }
            UnaryOp::Minus => {}
        }
        self.expression(operand, if op == UnaryOp::Not { Use::Tested } else { Use::Calculated });
    }

    fn type_of(&mut self, operand: &Expr, span: Span, purpose: Use) {
        self.rank(span, shapes::is_literal(operand));
        self.intent(span).operands = vec![operand.span];
        if purpose == (Use::TypeName { is_object: false }) {
            self.excuse(span, SurpriseKind::TypeofNull);
        }
        if matches!(purpose, Use::TypeName { .. } | Use::Stored(_)) {
            self.excuse_if(Subject::of(operand), Sign::Expects(Type::Null), span, SurpriseKind::TypeofNull);
        }
        if matches!(purpose, Use::Stored(_)) {
            self.see(operand, &[Sign::SortsByType]);
        }
        self.expression(operand, Use::Value);
    }

    /// To ask for a number and then check it is how input is validated.
    fn conversion_to_number(&mut self, span: Span, purpose: Use) {
        match purpose {
            Use::Tested | Use::Checked => self.excuse(span, SurpriseKind::NaN),
            Use::Stored(subject) => {
                self.excuse_if(Some(subject), Sign::ChecksForNaN, span, SurpriseKind::NaN)
            }
            _ => {}
        }
    }

    fn chain(&mut self, base: &Expr, links: &[Link], purpose: Use) {
        let is_date_checked = purpose == Use::Checked
            && shapes::is_any(shapes::callee_name(base, links, links.len() - 1), &["getTime", "valueOf"]);
        self.expression(base, if is_date_checked { Use::Checked } else { Use::Value });
        if matches!(&links[0].kind, LinkKind::Name(name) if shapes::is_any(Some(name), &TEXT_MEMBERS)) {
            self.see(base, &[Sign::IsText]);
        }
        if matches!(&links[0].kind, LinkKind::Name(name) if shapes::is_any(Some(name), &["then", "catch", "finally"]))
        {
            self.see(base, &[Sign::IsPromise]);
        }
        let mut is_on_literals = shapes::is_literal(base);
        for (position, link) in links.iter().enumerate() {
            match &link.kind {
                LinkKind::Name(name) => is_on_literals &= !shapes::is_changeable(name),
                LinkKind::Private(_) => {}
                LinkKind::Index(index) => {
                    is_on_literals = is_on_literals && shapes::is_literal(index);
                    self.rank(index.span, is_on_literals);
                    self.expression(index, Use::Value);
                }
                LinkKind::Template(template) => self.expressions(&template.substitutions, Use::Value),
                LinkKind::Call(arguments) => {
                    is_on_literals = is_on_literals
                        && arguments.iter().all(|argument| shapes::is_literal(&argument.value));
                    self.rank(base.span.to(link.span), is_on_literals);
                    let next_method =
                        links.get(position + 1).and_then(|_| shapes::callee_name(base, links, position + 2));
                    let purpose = match () {
                        () if position + 1 == links.len() => purpose,
                        () if shapes::is_any(next_method, &["filter", "every", "some"]) => Use::Checked,
                        () => Use::Value,
                    };
                    self.call(base, &links[..=position], arguments, purpose);
                }
            }
        }
    }

    /// `links` end with the call.
    fn call(&mut self, base: &Expr, links: &[Link], arguments: &[Argument], purpose: Use) {
        let span = base.span.to(links[links.len() - 1].span);
        let name = shapes::callee_name(base, links, links.len() - 1);
        let is = |names: &[&str]| shapes::is_any(name, names);
        // Scanners read past the end of a string on purpose, and compare what they get.
        if is(&["charCodeAt"]) && purpose != Use::Calculated {
            self.excuse(span, SurpriseKind::NaN);
        }
        self.conversion_to_number(span, purpose);
        self.bits.is_deliberate |= is(&["imul"]);
        let takes_numbers =
            base.is_name("Math") && links.len() == 2 || base.is_name("Number") && links.len() == 1;
        if takes_numbers && arguments.iter().all(|argument| !argument.is_spread) {
            self.intent(span).operands = arguments.iter().map(|argument| argument.value.span).collect();
        }
        let arguments = arguments.iter().map(|argument| &argument.value);
        if is(&["isArray"])
            && let Some(argument) = arguments.clone().next()
        {
            self.see(argument, &[Sign::SortsByType]);
        }
        let purpose = match () {
            () if is(&NUMBER_CHECKS) => Use::Checked,
            () if base.is_name("console") || is(&["alert"]) => Use::Logged,
            () => Use::Value,
        };
        self.expressions(arguments, purpose);
    }
}
