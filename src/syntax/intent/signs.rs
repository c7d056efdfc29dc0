//! Signs, anywhere in a function, that its author has thought about a value.

use rustc_hash::FxHashSet;

use super::{Reader, shapes::Subject};
use crate::{
    base::{intent::SurpriseKind, source::Span, types::Type},
    syntax::ast::Expr,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Sign {
    /// It is compared with a literal of this type, or tested in another way that catches one.
    Expects(Type),
    /// The function asks what type it has.
    SortsByType,
    ChecksForNaN,
    TestsTruth,
    /// It is searched, cut or measured, as prose is and a flag is not.
    IsText,
    /// It is awaited, or its `then` is used.
    IsPromise,
}

#[derive(Default)]
pub(super) struct Signs {
    seen: FxHashSet<(Subject, Sign)>,
    /// The sign may come later in the function than the site that it excuses.
    waiting: Vec<(Subject, Sign, Span, SurpriseKind)>,
}

/// The bitwise operators of one function or top-level statement.
#[derive(Default)]
pub(super) struct BitWork {
    pub sites: Vec<Span>,
    /// It hashes or mixes bits, and so means them to wrap.
    pub is_deliberate: bool,
}

impl Reader<'_> {
    pub(super) fn see(&mut self, expr: &Expr, signs: &[Sign]) {
        if let Some(subject) = Subject::of(expr) {
            self.function.seen.extend(signs.iter().map(|&sign| (subject, sign)));
        }
    }

    pub(super) fn excuse_if(&mut self, subject: Option<Subject>, sign: Sign, site: Span, kind: SurpriseKind) {
        if let Some(subject) = subject {
            self.function.waiting.push((subject, sign, site, kind));
        }
    }

    /// For a site that tests whether its subject is truthy.
    pub(super) fn excuse_test(&mut self, subject: Option<Subject>, site: Span) {
        self.excuse_if(subject, Sign::IsText, site, SurpriseKind::Truthy);
        self.excuse_if(subject, Sign::IsPromise, site, SurpriseKind::MissingAwait);
    }

    pub(super) fn settle_signs(&mut self) {
        let Signs { seen, waiting } = std::mem::take(&mut self.function);
        for (subject, sign, site, kind) in waiting {
            if seen.contains(&(subject, sign)) {
                self.excuse(site, kind);
            }
        }
    }

    pub(super) fn settle_bit_work(&mut self) {
        let BitWork { sites, is_deliberate } = std::mem::take(&mut self.bits);
        for site in sites.into_iter().filter(|_| is_deliberate) {
            self.excuse(site, SurpriseKind::LostBits);
        }
    }
}
