//! Reads a script for what its author meant, so that an idiom is not reported as a surprise.
//!
//! One walk goes down the tree, telling each expression what its value is used for.

mod operators;
mod outline;
mod shapes;
mod signs;
mod walk;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Script, StmtKind};
use crate::base::{
    intent::{Intent, Part, Prominence, SurpriseKind},
    source::{Source, Span},
};

/// What the reader of an explanation is asking about.
#[derive(Debug, Clone, Copy, Default)]
pub struct Focus {
    /// The script was typed as a question, which its last expression asks.
    pub is_typed: bool,
    pub has_last_expression: bool,
    pub line: Option<usize>,
}

#[derive(Default)]
pub struct Intents {
    /// Only the sites of which something is known.
    pub sites: FxHashMap<Span, Rc<Intent>>,
    /// The compound expressions that get an outline, and their parts.
    pub outlined: FxHashSet<Span>,
    pub parts: FxHashMap<Span, Part>,
}

/// What an expression's value is used for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Use {
    Value,
    /// Printed, as a script does to find out what a value is.
    Logged,
    Discarded,
    /// Only whether it is truthy.
    Tested,
    /// Checked for being NaN, or replaced if it is.
    Checked,
    Stored(shapes::Subject),
    Calculated,
    Divisor,
    Masked,
    /// Compared with the name of a type.
    TypeName {
        is_object: bool,
    },
}

struct Reader<'script> {
    source: &'script Source,
    focus: Focus,
    intents: Intents,
    function: signs::Signs,
    bits: signs::BitWork,
    /// That of whatever is being read, at the least.
    prominence: Prominence,
    /// The question that typed code asks.
    question: Option<Span>,
    is_in_error_message: bool,
    /// The compound expression that is being read, if it is outlined.
    outlined: Option<Span>,
}

pub fn read(script: &Script, focus: Focus) -> Intents {
    let mut reader = Reader {
        source: &script.source,
        focus,
        intents: Intents::default(),
        function: signs::Signs::default(),
        bits: signs::BitWork::default(),
        prominence: Prominence::Routine,
        question: None,
        is_in_error_message: false,
        outlined: None,
    };
    let last = script.body.iter().rposition(|statement| !matches!(statement.kind, StmtKind::Empty));
    for (position, statement) in script.body.iter().enumerate() {
        match &statement.kind {
            StmtKind::Expression(expr) if focus.has_last_expression && Some(position) == last => {
                reader.prominence = Prominence::Featured;
                reader.question = focus.is_typed.then(|| expr.without_parentheses().span);
                reader.expression(expr, Use::Logged);
            }
            // A list of puzzles is written as statements, and each of them is there for its value.
            StmtKind::Expression(expr) if shapes::is_literal(expr) => reader.expression(expr, Use::Logged),
            _ => reader.statement(statement),
        }
        reader.settle_bit_work();
    }
    reader.settle_signs();
    reader.intents
}

impl Reader<'_> {
    fn intent(&mut self, span: Span) -> &mut Intent {
        Rc::make_mut(self.intents.sites.entry(span).or_insert_with(|| Rc::new(Intent::NONE)))
    }

    fn excuse(&mut self, span: Span, kind: SurpriseKind) {
        let intent = self.intent(span);
        intent.excused = intent.excused.with(kind);
    }

    /// Notes how much the reader wants to see a site.
    fn rank(&mut self, span: Span, is_on_literals: bool) {
        let is_on_the_line = self.focus.line.is_some_and(|line| line == self.source.line_number(span.start));
        let prominence = match () {
            () if is_on_the_line || self.question == Some(span) => Prominence::Asked,
            () if is_on_literals => Prominence::Featured,
            () => self.prominence,
        };
        if prominence > Prominence::Routine {
            let intent = self.intent(span);
            intent.prominence = intent.prominence.max(prominence);
        }
    }
}
