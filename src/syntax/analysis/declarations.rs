//! Opening scopes and declaring names in them, with the rules against declaring one twice.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use super::{Analysis, Checked, reject};
use crate::syntax::builder::pushed;
use crate::{
    base::{flavor::Flavor, source::Span, text::Text},
    syntax::{
        ast::{Element, Function, Identifier, Pattern, ScopeCell},
        error::SyntaxError,
        scope::{Activation, Binding, BindingKind, Export, Scope, ScopeKind},
        token,
    },
};

const RESERVED_IN_STRICT_MODE: [&str; 9] =
    ["implements", "interface", "let", "package", "private", "protected", "public", "static", "yield"];

impl Scope {
    pub(super) fn new(
        kind: ScopeKind,
        parent: Option<Rc<Self>>,
        activation: Rc<Activation>,
        is_strict: bool,
    ) -> Rc<Self> {
        Rc::new(Self {
            kind,
            depth: parent.as_ref().map_or(0, |parent| parent.depth + 1),
            parent,
            activation,
            is_strict,
            bindings: RefCell::default(),
            extras: Default::default(),
            record: Cell::new(None),
            first_free_register: Cell::new(0),
        })
    }

    /// Adds a binding, unless there is one of that name.
    pub(super) fn add(&self, name: &Text, kind: BindingKind, ready_at: u32) {
        const MOST_SEARCHED: usize = 8;
        if self.position(name).is_some() {
            return;
        }
        let binding = Binding {
            name: name.clone(),
            kind,
            ready_at: if self.kind == ScopeKind::Switch && ready_at > 0 { u32::MAX } else { ready_at },
            argument: None,
            is_captured: false,
            may_be_used_early: false,
            changes_mid_expression: false,
            index: 0,
        };
        let bindings = pushed(self.bindings.take(), binding);
        if bindings.len() > MOST_SEARCHED {
            let positions = &mut *self.extras().positions.borrow_mut();
            let unlisted = bindings.iter().enumerate().skip(positions.len());
            positions.extend(unlisted.map(|(position, binding)| (binding.name.clone(), position)));
        }
        self.bindings.replace(bindings);
    }

    /// Changes the binding of that name, and says whether there is one.
    pub(super) fn update(&self, name: &Text, change: impl FnOnce(&mut Binding)) -> bool {
        self.position(name).map(|position| change(&mut self.bindings.borrow_mut()[position])).is_some()
    }

    pub(super) fn kind_of(&self, name: &Text) -> Option<BindingKind> {
        self.position(name).map(|position| self.bindings.borrow()[position].kind)
    }

    /// Whether a `var` of this name may not be hoisted through or into this scope.
    fn blocks_var(&self, name: &Text) -> bool {
        self.kind_of(name).is_some_and(|kind| kind.is_lexical() || self.kind == ScopeKind::Parameters)
    }
}

fn redeclared(identifier: &Identifier) -> Checked {
    reject(identifier.span, format!("Identifier '{}' has already been declared", identifier.name))
}

impl Analysis<'_> {
    pub(super) fn open(&mut self, kind: ScopeKind, activation: Rc<Activation>, is_strict: bool) {
        self.scope = Scope::new(kind, Some(self.scope.clone()), activation, is_strict);
        self.scopes.push(self.scope.clone());
    }

    /// Visits a construct inside a new scope, which is left in `cell`.
    pub(super) fn in_scope(
        &mut self,
        kind: ScopeKind,
        cell: &ScopeCell,
        visit: impl FnOnce(&mut Self) -> Checked,
    ) -> Checked {
        let outer = self.scope.clone();
        self.open(kind, outer.activation.clone(), outer.is_strict || kind == ScopeKind::Class);
        cell.get_or_init(|| self.scope.clone());
        visit(self)?;
        self.scope = outer;
        Ok(())
    }

    /// Checks a name that is used as a variable or a label.
    pub(super) fn check_identifier(&self, name: &Text, span: Span) -> Checked {
        let written = self.source.slice(span);
        if written.contains('\\') && token::is_reserved_word(&name.to_string())
            || (self.jumps.is_await_reserved || self.is_module) && name == "await"
            || self.jumps.is_yield_reserved && name == "yield"
        {
            return reject(span, format!("`{name}` is a reserved word"));
        }
        if self.scope.is_strict && RESERVED_IN_STRICT_MODE.iter().any(|&word| name == word) {
            return reject(span, format!("`{name}` is a reserved word in strict mode"));
        }
        Ok(())
    }

    /// Checks a name that is declared or assigned to.
    pub(super) fn check_target(&self, name: &Text, span: Span) -> Checked {
        if name == "eval" || name == "arguments" {
            self.reject_if_strict(span, &format!("declaring or assigning `{name}`"))?;
        }
        self.check_identifier(name, span)
    }

    pub(super) fn declare(&mut self, identifier: &Identifier, kind: BindingKind, ready_at: u32) -> Checked {
        let Identifier { name, span } = identifier;
        self.check_target(name, *span)?;
        if kind == BindingKind::Var {
            return self.declare_var(identifier);
        }
        if matches!(kind, BindingKind::Let | BindingKind::Const) && name == "let" {
            return reject(*span, "`let` cannot be the name of a `let`, `const` or `class`");
        }
        let scope = self.scope.clone();
        // Sloppy mode lets a block declare a function twice.
        let is_tolerated =
            kind == BindingKind::BlockFunction && scope.kind_of(name) == Some(kind) && !scope.is_strict;
        let hides_parameter = scope.parent.as_ref().is_some_and(|parent| match (parent.kind, scope.kind) {
            (ScopeKind::Parameters, ScopeKind::Function) => {
                parent.shares_frame_with(&scope) && parent.kind_of(name).is_some()
            }
            _ => false,
        });
        if scope.kind_of(name).is_some() && !is_tolerated
            || hides_parameter
            || self.hoisted_through.contains(&(Rc::as_ptr(&scope), name.clone()))
        {
            return redeclared(identifier);
        }
        scope.add(name, kind, ready_at);
        if scope.kind == ScopeKind::Script {
            scope.extras().exports.borrow_mut().push(Export { name: name.clone(), kind, span: *span });
        }
        Ok(())
    }

    fn declare_var(&mut self, identifier: &Identifier) -> Checked {
        let name = &identifier.name;
        let owner = self.scope.variable_scope();
        for scope in self.scope.chain() {
            if scope.blocks_var(name) {
                return redeclared(identifier);
            }
            self.hoisted_through.insert((scope, name.clone()));
            if owner.is_some_and(|owner| std::ptr::eq(owner, scope)) {
                break;
            }
        }
        self.add_var(&self.scope, identifier, BindingKind::Var);
        Ok(())
    }

    fn add_var(&self, from: &Scope, identifier: &Identifier, kind: BindingKind) {
        let Identifier { name, span } = identifier;
        match from.variable_scope().filter(|owner| owner.shares_frame_with(from)) {
            Some(owner) => owner.add(name, BindingKind::Var, 0),
            None => self.scopes[0].extras().exports.borrow_mut().push(Export {
                name: name.clone(),
                kind,
                span: *span,
            }),
        }
    }

    /// Annex B.3.2: in sloppy mode a function in a block is also a `var`, unless that `var` would be an error.
    pub(super) fn hoist_block_functions(&mut self) {
        for (block, function) in &self.block_functions {
            let Some(identifier) = &function.name else { continue };
            let owner = block.variable_scope();
            let is_owner = |scope: &Scope| owner.is_some_and(|owner| std::ptr::eq(owner, scope));
            let mut crossed = block.chain().skip(1).take_while(|scope| !is_owner(scope)).chain(owner);
            let mut in_frame = block.chain().take_while(|scope| scope.shares_frame_with(block));
            if !crossed.any(|scope| scope.blocks_var(&identifier.name))
                && !in_frame.any(|scope| scope.kind_of(&identifier.name) == Some(BindingKind::Parameter))
            {
                function.is_also_var.set(true);
                self.add_var(block, identifier, BindingKind::BlockFunction);
            }
        }
    }

    pub(super) fn declare_function(&mut self, function: &Rc<Function>) -> Checked {
        let Some(name) = &function.name else { return Ok(()) };
        if matches!(self.scope.kind, ScopeKind::Script | ScopeKind::Eval | ScopeKind::Function) {
            return self.declare(name, BindingKind::Var, 0);
        }
        // The allowances that sloppy mode makes for functions in blocks are for plain ones only.
        if function.flavor != Flavor::Plain {
            if self.scope.kind_of(&name.name).is_some() {
                return redeclared(name);
            }
            self.declare(name, BindingKind::BlockFunction, 0)?;
            self.hoisted_through.insert((Rc::as_ptr(&self.scope), name.name.clone()));
            return Ok(());
        }
        if !self.scope.is_strict {
            self.block_functions.push((self.scope.clone(), function.clone()));
        }
        self.declare(name, BindingKind::BlockFunction, 0)
    }

    /// Declares the names in a pattern. `ready_at` is where the declaration has finished running.
    pub(super) fn declare_pattern(&mut self, pattern: &Pattern, kind: BindingKind, ready_at: u32) -> Checked {
        self.walk_pattern(pattern, &mut |analysis, target| match target {
            Pattern::Name(identifier) => {
                // `var x = 1` assigns to whichever `x` is in scope, so it is a use too.
                analysis.record_use(&identifier.name, Span::new(ready_at, ready_at), false);
                analysis.declare(identifier, kind, ready_at)
            }
            other => Err(SyntaxError::new(other.span(), "only a name or a pattern can be declared")),
        })
    }

    pub(super) fn declare_element(&mut self, element: &Element, kind: BindingKind) -> Checked {
        let end = element.default.as_ref().map_or(element.target.span(), |default| default.span).end;
        self.declare_pattern(&element.target, kind, end)?;
        self.optional_expression(element.default.as_deref())
    }

    /// Visits a pattern's keys and defaults, and calls `leaf` with each of its targets.
    pub(super) fn walk_pattern(
        &mut self,
        pattern: &Pattern,
        leaf: &mut dyn FnMut(&mut Self, &Pattern) -> Checked,
    ) -> Checked {
        let (elements, rest): (Vec<_>, _) = match pattern {
            Pattern::Name(_) | Pattern::Place(_) => return leaf(self, pattern),
            Pattern::Array(array) => (array.elements.iter().flatten().collect(), &array.rest),
            Pattern::Object(object) => {
                for (name, _) in &object.properties {
                    self.property_name(name)?;
                }
                (object.properties.iter().map(|(_, element)| element).collect(), &object.rest)
            }
        };
        self.nested(pattern.span(), |analysis| {
            for element in elements {
                analysis.walk_pattern(&element.target, leaf)?;
                analysis.optional_expression(element.default.as_deref())?;
            }
            if let Some(rest) = &rest {
                analysis.walk_pattern(rest, leaf)?;
            }
            Ok(())
        })
    }
}
