//! Early errors and scopes of functions and classes.

use std::{cell::Cell, rc::Rc};

use rustc_hash::FxHashMap;

use super::{Analysis, Checked, Jumps, reject, strict_directive};
use crate::syntax::{
    ast::*,
    scope::{Activation, BindingKind, Register, ScopeKind, THIS},
};

impl Analysis<'_> {
    pub(super) fn function(&mut self, function: &Function) -> Checked {
        let Function { kind, parameters, body, .. } = function;
        let directive = strict_directive(self.source, body);
        if let Some(span) = directive.filter(|_| !parameters.are_simple()) {
            return reject(
                span,
                "a function with defaults, patterns or rest parameters cannot say \"use strict\"",
            );
        }
        match (kind, parameters.elements.len(), &parameters.rest) {
            (FunctionKind::Getter, 1.., _) | (FunctionKind::Getter, _, Some(_)) => {
                return reject(function.span, "a getter takes no parameters");
            }
            (FunctionKind::Setter, 0 | 2.., _) | (FunctionKind::Setter, _, Some(_)) => {
                return reject(function.span, "a setter takes exactly one parameter");
            }
            _ => {}
        }

        let reserves_await = *kind == FunctionKind::StaticBlock || function.flavor.is_async();
        let is_arrow = *kind == FunctionKind::Arrow;
        let jumps = Jumps {
            can_return: *kind != FunctionKind::StaticBlock,
            is_await_reserved: reserves_await || is_arrow && self.jumps.is_await_reserved,
            is_yield_reserved: function.flavor.is_generator() || is_arrow && self.jumps.is_yield_reserved,
            is_in_parameters: true,
            ..Jumps::default()
        };
        let outer_jumps = std::mem::replace(&mut self.jumps, jumps);
        let outer_scope = self.scope.clone();
        let (first_use, block_functions) = (self.uses.len(), self.block_functions.len());
        let is_strict = outer_scope.is_strict || directive.is_some();
        let activation = Rc::new(self.activation_of(function));

        if let Some(name) = function.name.as_ref().filter(|_| *kind == FunctionKind::Expression) {
            self.open(ScopeKind::OwnName, activation.clone(), is_strict);
            self.scope.add(&name.name, BindingKind::OwnName, 0);
        }
        if parameters.are_simple() {
            self.open(ScopeKind::Function, activation, is_strict);
            self.simple_parameters(function)?;
        } else {
            self.open(ScopeKind::Parameters, activation.clone(), is_strict);
            for element in parameters.elements.iter() {
                self.declare_element(element, BindingKind::Parameter)?;
            }
            for rest in parameters.rest.iter() {
                self.declare_pattern(rest, BindingKind::Parameter, rest.span().end)?;
            }
            self.open(ScopeKind::Function, activation, is_strict);
        }
        if let Some(name) = &function.name {
            // A declaration's name belongs to the code around it, though the function can make it strict.
            let own_jumps = (*kind == FunctionKind::Declaration).then(|| std::mem::take(&mut self.jumps));
            self.check_target(&name.name, name.span)?;
            if let Some(own_jumps) = own_jumps {
                self.jumps = own_jumps;
            }
        }
        if *kind == FunctionKind::DerivedConstructor {
            self.record_use(&THIS, function.span, false);
        }
        function.scope.get_or_init(|| self.scope.clone());
        self.jumps.is_await_reserved = reserves_await;
        self.jumps.is_yield_reserved = function.flavor.is_generator();
        self.jumps.is_in_parameters = false;
        let charged_before = self.weight.charged_tokens;
        self.statements(body)?;
        if let (Some(first), Some(last)) = (body.first(), body.last()) {
            function.body_charge.set(self.weight.charge(first.span.to(last.span), charged_before));
        }
        self.scope = outer_scope;
        self.jumps = outer_jumps;
        self.resolve_own_uses(first_use, self.block_functions.len() == block_functions)
    }

    fn activation_of(&self, function: &Function) -> Activation {
        use FunctionKind::*;
        let permissions = match function.kind {
            Arrow => self.scope.activation.inherit(),
            kind => Activation {
                has_own_this: true,
                allows_new_target: true,
                allows_super_property: !matches!(kind, Declaration | Expression),
                allows_super_call: kind == DerivedConstructor,
                forbids_arguments: matches!(kind, FieldInitializer | StaticBlock),
                ..Activation::default()
            },
        };
        let registers = Cell::new(Register::argument(function.argument_count()).0);
        Activation {
            has_simple_parameters: function.parameters.are_simple(),
            registers,
            flavor: function.flavor,
            ..permissions
        }
    }

    fn simple_parameters(&mut self, function: &Function) -> Checked {
        let allows_duplicates = !self.scope.is_strict
            && matches!(function.kind, FunctionKind::Declaration | FunctionKind::Expression);
        for (position, element) in function.parameters.elements.iter().enumerate() {
            let Pattern::Name(identifier) = &element.target else { continue };
            if !(allows_duplicates && self.scope.kind_of(&identifier.name).is_some()) {
                self.declare(identifier, BindingKind::Parameter, 0)?;
            }
            self.scope.update(&identifier.name, |binding| binding.argument = Some(position as u32));
        }
        Ok(())
    }

    pub(super) fn class(&mut self, class: &Class) -> Checked {
        self.in_scope(ScopeKind::Class, &class.scope, |analysis| {
            for name in class.name.iter() {
                analysis.declare(name, BindingKind::Const, class.span.end)?;
            }
            analysis.optional_expression(class.parent.as_ref())?;
            // The private names get a scope of their own, since `extends` cannot see them.
            analysis.in_scope(ScopeKind::Class, &class.private_scope, |analysis| {
                analysis.declare_private_names(&class.members)?;
                analysis.function(&class.constructor)?;
                for member in &class.members {
                    analysis.class_member(member)?;
                }
                Ok(())
            })
        })
    }

    fn declare_private_names(&mut self, members: &[ClassMember]) -> Checked {
        // For each name, the other half of an accessor pair, while that may still come.
        let mut allowed_next = FxHashMap::default();
        for member in members {
            let (Identifier { name, span }, kind) = match &member.kind {
                MemberKind::Method(PropertyName::Private(name), method) => (name, method.kind),
                MemberKind::Field(PropertyName::Private(name), _) => (name, FunctionKind::FieldInitializer),
                _ => continue,
            };
            if name == "#constructor" {
                return reject(*span, "a class cannot have a private member named `#constructor`");
            }
            let partner = match (allowed_next.get(name), kind) {
                (None, FunctionKind::Getter) => Some((FunctionKind::Setter, member.is_static)),
                (None, FunctionKind::Setter) => Some((FunctionKind::Getter, member.is_static)),
                (Some(allowed), _) if *allowed != Some((kind, member.is_static)) => {
                    return reject(*span, format!("Identifier '{name}' has already been declared"));
                }
                _ => None,
            };
            allowed_next.insert(name, partner);
            self.scope.add(name, BindingKind::Implicit, 0);
        }
        Ok(())
    }

    fn class_member(&mut self, member: &ClassMember) -> Checked {
        let (name, function) = match &member.kind {
            MemberKind::Method(name, method) => (name, Some(method)),
            MemberKind::Field(name, initializer) => (name, initializer.as_ref()),
            MemberKind::StaticBlock(block) => return self.function(block),
        };
        if member.is_static && name.is("prototype") {
            return reject(member.span, "a class cannot have a static member named `prototype`");
        }
        if name.is("constructor") && (!member.is_static || matches!(member.kind, MemberKind::Field(..))) {
            return reject(member.span, "`constructor` must be a plain method");
        }
        self.property_name(name)?;
        function.map_or(Ok(()), |function| self.function(function))
    }
}
