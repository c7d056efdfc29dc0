//! One walk over the tree that finds the early errors and builds the scopes.

mod declarations;
mod expressions;
mod functions;
mod modules;
mod statements;
mod storage;

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{
    ast::{ExprKind, Function, LooseComparison, Margins, Script, Stmt, StmtKind},
    error::{MAX_NESTING, SyntaxError},
    scope::{Activation, Register, Scope, ScopeKind},
    weight::Weight,
};
use crate::base::{
    flavor::Flavor,
    linkage::Linkage,
    source::{Source, Span},
    text::Text,
};

type Checked = Result<(), SyntaxError>;

/// What the code is for.
#[derive(Clone, Copy)]
pub enum Goal<'caller> {
    Script,
    /// A script whose top level may `await`, as at a prompt.
    AwaitingScript,
    Module,
    /// `eval` code, and for a direct call the scope it is called from.
    Eval(Option<&'caller Rc<Scope>>),
}

impl Goal<'_> {
    /// That of the top level.
    pub(super) fn flavor(self) -> Flavor {
        if matches!(self, Self::AwaitingScript | Self::Module) { Flavor::Async } else { Flavor::Plain }
    }
}

struct Analysis<'source> {
    source: &'source Source,
    scope: Rc<Scope>,
    nesting: u32,
    jumps: Jumps,
    is_module: bool,
    /// Every scope opened, parents before children.
    scopes: Vec<Rc<Scope>>,
    /// A use can come before its declaration, so it waits here for the end of its function.
    uses: Vec<storage::Mention>,
    /// Those that wait for the end of the script.
    outer_uses: Vec<storage::Mention>,
    direct_evals: Vec<Rc<Scope>>,
    block_functions: Vec<(Rc<Scope>, Rc<Function>)>,
    /// The `var`s that have been hoisted through each scope, which a later `let` there would clash with.
    hoisted_through: FxHashSet<(*const Scope, Text)>,
    comparisons: Vec<LooseComparison>,
    weight: Weight,
}

/// Where `break`, `continue`, `return`, `await` and `yield` may go from here.
#[derive(Default)]
struct Jumps {
    /// Each enclosing label, and whether it labels a loop.
    labels: Vec<(Text, bool)>,
    can_break: bool,
    can_continue: bool,
    can_return: bool,
    is_await_reserved: bool,
    is_yield_reserved: bool,
    is_in_parameters: bool,
}

pub fn analyse(
    source: &Rc<Source>,
    body: Vec<Stmt>,
    goal: Goal,
    margins: Margins,
    linkage: Linkage,
    weight: Weight,
) -> Result<Script, SyntaxError> {
    let (kind, caller) = match goal {
        Goal::Script | Goal::AwaitingScript => (ScopeKind::Script, None),
        Goal::Module => (ScopeKind::Module, None),
        Goal::Eval(caller) => (ScopeKind::Eval, caller),
    };
    let is_module = kind == ScopeKind::Module;
    if let Some(span) = linkage.first_statement.filter(|_| !is_module) {
        return Err(
            SyntaxError::new(span, "Cannot use import statement outside a module").suggesting_module()
        );
    }
    let is_strict = is_module
        || caller.is_some_and(|caller| caller.is_strict)
        || strict_directive(source, &body).is_some();
    let activation = caller.map_or_else(Activation::default, |caller| caller.activation.inherit());
    activation.registers.set(Register::argument(0).0);
    let scope = Scope::new(
        kind,
        caller.cloned(),
        Rc::new(Activation { flavor: goal.flavor(), ..activation }),
        is_strict,
    );
    let mut analysis = Analysis {
        source,
        scope: scope.clone(),
        nesting: 0,
        jumps: Jumps { is_await_reserved: goal.flavor().is_async(), ..Jumps::default() },
        is_module,
        scopes: vec![scope.clone()],
        uses: Vec::new(),
        outer_uses: Vec::new(),
        direct_evals: Vec::new(),
        block_functions: Vec::new(),
        hoisted_through: FxHashSet::default(),
        comparisons: Vec::new(),
        weight,
    };
    // Each direct `eval` adds to the chain of scopes, which is walked and dropped recursively.
    if scope.depth > 4 * MAX_NESTING {
        return Err(SyntaxError::too_deep(Span::default()));
    }
    analysis.declare_imports(&linkage)?;
    analysis.statements(&body)?;
    analysis.check_exports(&linkage)?;
    analysis.hoist_block_functions();
    analysis.assign_storage()?;
    let _charge = analysis.weight.charge(Span::new(0, source.text.len() as u32), 0);
    Ok(Script {
        source: source.clone(),
        body,
        scope,
        linkage: is_module.then_some(linkage),
        comparisons: analysis.comparisons,
        margins,
        _charge,
    })
}

/// Finds `"use strict"` among the strings that open a body.
fn strict_directive(source: &Source, body: &[Stmt]) -> Option<Span> {
    let directives = body.iter().map_while(|statement| match &statement.kind {
        StmtKind::Expression(value) if matches!(value.kind, ExprKind::Literal(_)) => Some(value.span),
        _ => None,
    });
    let mut strings = directives.take_while(|&span| source.slice(span).starts_with(['"', '\'']));
    strings.find(|&span| matches!(source.slice(span), "\"use strict\"" | "'use strict'"))
}

fn reject(span: Span, message: impl Into<String>) -> Checked {
    Err(SyntaxError::new(span, message))
}

impl Analysis<'_> {
    fn nested(&mut self, span: Span, visit: impl FnOnce(&mut Self) -> Checked) -> Checked {
        if self.nesting >= MAX_NESTING {
            return Err(SyntaxError::too_deep(span));
        }
        self.nesting += 1;
        visit(self)?;
        self.nesting -= 1;
        Ok(())
    }

    /// Notes a place where the code may be suspended, if its flavor allows that.
    fn suspension(&self, keyword: &str, is_allowed: fn(Flavor) -> bool, span: Span) -> Checked {
        if self.jumps.is_in_parameters || !is_allowed(self.scope.activation.flavor) {
            return reject(
                span,
                format!("`{keyword}` cannot be used in a parameter, a class field or a static block"),
            );
        }
        self.scope.activation.suspensions.borrow_mut().insert(span.start);
        Ok(())
    }

    fn reject_if_strict(&self, span: Span, what: &str) -> Checked {
        if self.scope.is_strict { reject(span, format!("strict mode does not allow {what}")) } else { Ok(()) }
    }
}

impl Activation {
    /// The permissions of an arrow function or a direct `eval` inside this code.
    fn inherit(&self) -> Self {
        Self {
            has_own_this: false,
            has_simple_parameters: false,
            registers: Default::default(),
            flavor: Flavor::Plain,
            suspensions: Default::default(),
            ..*self
        }
    }
}
