//! A compound expression, simplified a round at a time, with its details below it.

use rustc_hash::FxHashSet;

use super::{
    canvas::ends_of,
    explanation::{Explanation, Extent, Location},
    rewriting::{Line, outcome_text},
    transcript::Item,
};
use crate::{
    base::{
        focus::{Part, Role},
        source::Place,
    },
    trace::{self, Shown, Standing, Type},
};

/// Of an outline with more rounds than these, only the first and the last few are shown.
const FIRST_ROUNDS: usize = 6;
const LAST_ROUNDS: usize = 4;
const LONGEST_LINE: usize = 2000;

#[derive(Debug, Clone)]
pub struct Outline {
    pub(super) location: Location,
    #[cfg(feature = "html")]
    pub(super) extent: Extent,
    /// The source, then what it is after each round, and last its result.
    pub(super) lines: Vec<OutlineLine>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum OutlineLine {
    Code(String),
    Skipped(usize),
}

/// A part, and the round that replaces it: the one after the last of the parts inside it.
struct Replacement<'outline> {
    part: Part,
    value: &'outline Shown,
    round: usize,
}

impl Explanation {
    /// Below an outline, an operation goes by its operands' values, as it does in the outline.
    fn shorten_to_detail(&mut self) {
        self.is_detail = true;
        if self.lines.first().is_some_and(|first| first.reason.is_empty()) {
            self.source = self.lines.remove(0).code;
        }
    }
}

impl Outline {
    /// Whether it has a line between the source and the result.
    pub(crate) fn has_rounds(&self) -> bool {
        self.lines.len() > 2
    }

    pub(crate) fn new(trace::Outline { place, parts, outcome }: &trace::Outline) -> Self {
        let mut replacements: Vec<Replacement> = Vec::new();
        let mut outermost: Vec<(Part, usize)> = Vec::new();
        for (part, value) in parts {
            let mut round = 1;
            while let Some((_, inner_round)) = outermost.pop_if(|(inner, _)| part.span.contains(inner.span)) {
                round = round.max(inner_round + 1);
            }
            outermost.push((*part, round));
            replacements.push(Replacement { part: *part, value, round });
        }
        let rounds = outermost.iter().map(|&(_, round)| round).max().unwrap_or(0);
        let skipped = rounds.saturating_sub(FIRST_ROUNDS + LAST_ROUNDS);
        let skipped = if skipped < 2 { 0 } else { skipped };
        let mut lines = Vec::new();
        for round in (0..=rounds).filter(|round| !(FIRST_ROUNDS + 1..=FIRST_ROUNDS + skipped).contains(round))
        {
            lines.push(OutlineLine::Code(
                ends_of(&after_round(place, &replacements, round), LONGEST_LINE).into_owned(),
            ));
            if round == FIRST_ROUNDS && skipped > 0 {
                lines.push(OutlineLine::Skipped(skipped));
            }
        }
        lines.push(OutlineLine::Code(outcome_text(outcome)));
        lines.dedup();
        Self {
            location: Location::of(place),
            #[cfg(feature = "html")]
            extent: Extent::of(place),
            lines,
        }
    }
}

fn after_round(place: &Place, replacements: &[Replacement], round: usize) -> String {
    let mut replaced: Vec<&Replacement> = Vec::new();
    for replacement in replacements.iter().filter(|replacement| replacement.round <= round) {
        while replaced.pop_if(|inner| replacement.part.span.contains(inner.part.span)).is_some() {}
        replaced.push(replacement);
    }
    // An assignment's parts do not finish in the order in which they are written.
    replaced.sort_by_key(|replacement| replacement.part.span);
    let mut code = String::new();
    let mut done = place.span.range().start;
    for Replacement { part, value, .. } in replaced {
        let Some(between) = place.source.text.get(done..part.span.range().start) else { continue };
        append(&mut code, between);
        let needs_parentheses = match part.role {
            Role::Base => matches!(value.kind(), Type::Number | Type::BigInt),
            Role::TightOperand => value.is_negative(),
            Role::Operand => value.is_negative() && code.ends_with('-'),
        };
        append(&mut code, &if needs_parentheses { format!("({value})") } else { value.text.clone() });
        done = part.span.range().end;
    }
    append(&mut code, &place.source.text[done..place.span.range().end]);
    code
}

/// Keeps two words apart where parentheses used to.
fn append(code: &mut String, piece: &str) {
    if code.ends_with(char::is_alphanumeric) && piece.starts_with(char::is_alphanumeric) {
        code.push(' ');
    }
    code.push_str(piece);
}

/// The explanations and surprises of one compound expression, which wait for its outline.
pub struct Details {
    extent: Extent,
    items: Vec<Item>,
    seen_runs: FxHashSet<(String, Vec<Line>)>,
    seen_insides: FxHashSet<Vec<Line>>,
}

impl Details {
    pub(crate) fn new(place: &Place) -> Self {
        Self {
            extent: Extent::of(place),
            items: Vec::new(),
            seen_runs: FxHashSet::default(),
            seen_insides: FxHashSet::default(),
        }
    }

    /// Keeps an item that belongs to the expression, and hands back any other.
    pub(crate) fn keep(&mut self, mut item: Item) -> Option<Item> {
        let (explanation, kind) = match &mut item {
            Item::Explanation(explanation) if explanation.standing != Standing::Routine => {
                (&mut **explanation, "")
            }
            Item::Surprise(surprise) => (&mut surprise.explanation, surprise.kind),
            _ => return Some(item),
        };
        if !self.extent.contains(explanation.extent) {
            return Some(item);
        }
        if explanation.standing == Standing::Dull {
            return None;
        }
        if kind.is_empty() {
            explanation.shorten_to_detail();
        }
        if self.seen_runs.insert((format!("{kind}{}", explanation.heading()), explanation.lines.clone())) {
            self.fold_repeats(explanation);
            self.items.push(item);
        }
        None
    }

    /// How an object became a primitive is spelled out only the first time.
    fn fold_repeats(&mut self, explanation: &mut Explanation) {
        for line in explanation.lines.iter_mut().filter(|line| !line.details.is_empty()) {
            if !self.seen_insides.insert(line.details.clone()) {
                line.details.clear();
                line.reason += ", as above";
            }
        }
    }

    pub(crate) fn into_items(self) -> Vec<Item> {
        self.items
    }
}
