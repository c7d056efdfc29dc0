//! Scopes, their bindings, and where each binding lives at run time.
//!
//! A binding is a register of its function's frame, unless a closure captures it. Then it is a slot in its
//! scope's heap record, and the record is in a register. `this`, `new.target`, private names and the objects of
//! `with` are bindings too, under names that no script can spell.

use std::{
    cell::{Cell, OnceCell, RefCell},
    collections::BTreeSet,
    rc::Rc,
};

use rustc_hash::FxHashMap;

use crate::base::{flavor::Flavor, source::Span, text::Text};

pub const THIS: Text = Text::short("this");
pub const NEW_TARGET: Text = Text::short("new.target");
pub const ARGUMENTS: Text = Text::short("arguments");
/// The running function, which `super` starts from.
pub const CALLEE: Text = Text::short("%callee");
/// The object that a scope's names are also looked up in: that of a `with`, or the variables `eval` has added.
pub const NAMESPACE: Text = Text::short("%namespace");

/// A position in a frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Register(pub u32);

impl Register {
    /// The record of the scope that the function was created in.
    pub const OUTER_SCOPE: Self = Self(0);

    pub fn argument(index: usize) -> Self {
        Self(1 + index as u32)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ScopeKind {
    /// The top level of a script, whose declarations are all global.
    Script,
    Module,
    /// The top level of `eval` code. In sloppy mode its `var`s belong to the caller.
    Eval,
    /// The name by which a function expression can call itself.
    OwnName,
    /// Parameters that have defaults or patterns, and so cannot see the body's variables.
    Parameters,
    /// A function's body, and its parameters if they are simple.
    Function,
    Block,
    /// Control can jump past a declaration here, so every use is checked.
    Switch,
    Catch,
    With,
    Class,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BindingKind {
    Var,
    Let,
    Const,
    /// A function declared in a block.
    BlockFunction,
    Parameter,
    /// `catch (error)`, which a `var` may redeclare.
    CatchName,
    OwnName,
    /// Its slot holds a record that says where the variable of the other module is.
    Import,
    /// Provided by the language, as `this` and `arguments` are.
    Implicit,
}

impl BindingKind {
    pub fn is_lexical(self) -> bool {
        matches!(self, Self::Let | Self::Const | Self::BlockFunction | Self::Import)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    Register(Register),
    /// Slot `index` of the record that is `hops` parents up from the one in `record`.
    Captured {
        record: Register,
        hops: u32,
        index: u32,
    },
}

#[derive(Debug, Clone)]
pub struct Binding {
    pub name: Text,
    pub kind: BindingKind,
    /// A use that starts before this offset may come before the binding has a value.
    pub ready_at: u32,
    /// Which argument it is, for a simple parameter.
    pub argument: Option<u32>,
    pub is_captured: bool,
    pub may_be_used_early: bool,
    /// Assigned in the middle of a larger expression, which may still be holding its old value.
    pub changes_mid_expression: bool,
    /// Its register, or its slot in the record.
    pub index: u32,
}

/// What the code in a function, script or `eval` is allowed to do, and the size of its frame.
#[derive(Debug, Default)]
pub struct Activation {
    pub has_own_this: bool,
    pub allows_new_target: bool,
    pub allows_super_property: bool,
    pub allows_super_call: bool,
    pub forbids_arguments: bool,
    pub has_simple_parameters: bool,
    pub registers: Cell<u32>,
    pub flavor: Flavor,
    /// Where in the source it may be suspended.
    pub(super) suspensions: RefCell<BTreeSet<u32>>,
}

impl Activation {
    /// Whether it may be suspended within this part of its code.
    pub fn suspends(&self, span: Span) -> bool {
        self.suspensions.borrow().range(span.start..span.end).next().is_some()
    }
}

#[derive(Debug)]
pub struct Scope {
    pub kind: ScopeKind,
    pub parent: Option<Rc<Scope>>,
    pub activation: Rc<Activation>,
    pub is_strict: bool,
    pub depth: u32,
    pub(super) bindings: RefCell<Vec<Binding>>,
    pub(super) extras: OnceCell<Box<Extras>>,
    /// The register that holds this scope's record, if it has captured bindings.
    pub(super) record: Cell<Option<Register>>,
    pub(super) first_free_register: Cell<u32>,
}

/// What few scopes have.
#[derive(Debug, Default)]
pub(super) struct Extras {
    /// Empty while there are few enough bindings to search.
    pub positions: RefCell<FxHashMap<Text, usize>>,
    /// The declarations that a script or sloppy `eval` makes outside itself.
    pub exports: RefCell<Vec<Export>>,
}

#[derive(Debug, Clone)]
pub struct Export {
    pub name: Text,
    /// `Var` for functions too; `BlockFunction` for the `var` that one of those implies.
    pub kind: BindingKind,
    pub span: Span,
}

/// Where to look for a name.
pub struct Resolution {
    /// Objects to search first, innermost first. Only code inside `with` or beside a sloppy `eval` has any.
    pub namespaces: Vec<Namespace>,
    /// `None` for a global.
    pub variable: Option<Variable>,
}

#[derive(Clone, Copy)]
pub struct Namespace {
    pub storage: Storage,
    pub is_with: bool,
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub storage: Storage,
    pub kind: BindingKind,
    pub may_be_uninitialized: bool,
    pub changes_mid_expression: bool,
}

impl Scope {
    /// This scope and those around it, innermost first.
    pub fn chain(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |scope| scope.parent.as_deref())
    }

    pub fn is_in_module(&self) -> bool {
        self.chain().any(|scope| scope.kind == ScopeKind::Module)
    }

    pub fn shares_frame_with(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.activation, &other.activation)
    }

    pub fn bindings(&self) -> Vec<Binding> {
        self.bindings.borrow().clone()
    }

    pub fn binding(&self, name: &Text) -> Option<Binding> {
        self.position(name).map(|position| self.bindings.borrow()[position].clone())
    }

    pub(super) fn position(&self, name: &Text) -> Option<usize> {
        match self.extras.get().map(|extras| extras.positions.borrow()) {
            Some(positions) if !positions.is_empty() => positions.get(name).copied(),
            _ => self.bindings.borrow().iter().position(|binding| binding.name == *name),
        }
    }

    pub(super) fn extras(&self) -> &Extras {
        self.extras.get_or_init(Box::default)
    }

    pub fn exports(&self) -> Vec<Export> {
        self.extras().exports.borrow().clone()
    }

    pub fn record(&self) -> Option<Register> {
        self.record.get()
    }

    /// The register with the record that a closure made here captures.
    pub fn nearest_record(&self) -> Register {
        let mut in_frame = self.chain().take_while(|scope| scope.shares_frame_with(self));
        in_frame.find_map(Self::record).unwrap_or(Register::OUTER_SCOPE)
    }

    /// The register with the record that this scope's record is a child of.
    pub fn parent_record(&self) -> Register {
        self.parent
            .as_ref()
            .filter(|parent| parent.shares_frame_with(self))
            .map_or(Register::OUTER_SCOPE, |parent| parent.nearest_record())
    }

    /// The scope that a `var` here belongs to. `None` if it is global.
    pub fn variable_scope(&self) -> Option<&Self> {
        self.chain().find(|scope| match scope.kind {
            ScopeKind::Function | ScopeKind::Parameters | ScopeKind::Module => true,
            ScopeKind::Eval => scope.is_strict,
            _ => false,
        })
    }

    /// Where code in this scope finds a binding of `owner`, which is this scope or one around it.
    pub fn locate(&self, owner: &Self, binding: &Binding) -> Storage {
        match owner.record() {
            _ if !binding.is_captured => Storage::Register(Register(binding.index)),
            Some(record) if owner.shares_frame_with(self) => {
                Storage::Captured { record, hops: 0, index: binding.index }
            }
            _ => {
                let between = self.chain().take_while(|scope| !std::ptr::eq(*scope, owner));
                let hops = between
                    .filter(|scope| !scope.shares_frame_with(self) && scope.record().is_some())
                    .count();
                Storage::Captured { record: Register::OUTER_SCOPE, hops: hops as u32, index: binding.index }
            }
        }
    }

    /// Resolves a use of `name` that starts at `offset`.
    pub fn resolve(&self, name: &Text, offset: u32) -> Resolution {
        let mut namespaces = Vec::new();
        for scope in self.chain() {
            if let Some(binding) = scope.binding(name) {
                let variable = Variable {
                    storage: self.locate(scope, &binding),
                    kind: binding.kind,
                    may_be_uninitialized: binding.is_captured || offset < binding.ready_at,
                    changes_mid_expression: binding.changes_mid_expression,
                };
                return Resolution { namespaces, variable: Some(variable) };
            }
            if let Some(binding) = scope.binding(&NAMESPACE).filter(|_| is_spellable(name)) {
                namespaces.push(Namespace {
                    storage: self.locate(scope, &binding),
                    is_with: scope.kind == ScopeKind::With,
                });
            }
        }
        Resolution { namespaces, variable: None }
    }
}

fn is_spellable(name: &Text) -> bool {
    !name.has_at(0, b'#') && ![THIS, NEW_TARGET, CALLEE].contains(name)
}
