//! Builds the tree of steps as they happen, and keeps it within a fixed size.

use std::{cell::Cell, rc::Rc};

use rustc_hash::FxHashMap;

use super::{Action, Audit, Outcome, Shown, Site, Step, Tally};
use crate::base::source::{Place, Span};

const MOST_CHILDREN: usize = 12;
const DEEPEST: usize = 48;
const MOST_STEPS: usize = 1000;

/// Which runs of which places are shown.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Selection {
    pub most_per_place: u64,
    pub line: Option<usize>,
}

impl Default for Selection {
    fn default() -> Self {
        Self { most_per_place: 3, line: None }
    }
}

#[derive(Default)]
pub struct Recorder {
    /// The steps that have begun and not finished, outermost first.
    open: Vec<Step>,
    /// How many of those are rules. A place that runs inside one is part of its explanation.
    open_rules: usize,
    kept: usize,
    /// Keyed by source, span and operator. All code made at run time counts as one source, to bound this.
    tallies: FxHashMap<(usize, Span, &'static str), Rc<Tally>>,
}

fn source_id(place: &Place) -> usize {
    if place.source.is_dynamic { 0 } else { Rc::as_ptr(&place.source).addr() }
}

impl Recorder {
    #[inline]
    pub fn tally<'site>(&mut self, site: &'site Site) -> &'site Tally {
        site.tally.get_or_init(|| self.tally_at(&site.place, site.operation.symbol()))
    }

    fn tally_at(&mut self, place: &Place, symbol: &'static str) -> Rc<Tally> {
        let fresh = || {
            let shown = Cell::new(0);
            let hidden = Cell::new(0);
            Rc::new(Tally {
                place: place.clone(),
                line: place.line(),
                shown,
                hidden,
                audit: Audit::default(),
            })
        };
        self.tallies.entry((source_id(place), place.span, symbol)).or_insert_with(fresh).clone()
    }

    /// The tally of a loose comparison, if it has run.
    pub fn comparison(&self, place: &Place) -> Option<&Tally> {
        ["==", "!="]
            .iter()
            .find_map(|symbol| self.tallies.get(&(source_id(place), place.span, symbol)))
            .map(Rc::as_ref)
    }

    /// Starts the counts afresh, and returns the places that went over the cap, each with its excess.
    pub fn take_hidden(&mut self) -> Vec<(Place, u64)> {
        let mut hidden = Vec::new();
        self.tallies.retain(|_, tally| {
            tally.shown.set(0);
            if let count @ 1.. = tally.hidden.take() {
                hidden.push((tally.place.clone(), count));
            }
            Rc::strong_count(tally) > 1 || tally.audit.runs.get() > 0
        });
        hidden.sort_by(|(a, _), (b, _)| (&a.source.name, a.span).cmp(&(&b.source.name, b.span)));
        hidden
    }

    pub fn is_inside_rule(&self) -> bool {
        self.open_rules > 0
    }

    fn parent_of_places(&mut self) -> Option<&mut Step> {
        self.open.iter_mut().rev().find(|step| matches!(step.action, Action::Rule(_)))
    }

    /// Whether another step fits. If not, it is counted as left out.
    pub fn has_room(&mut self, is_rule: bool) -> bool {
        let is_full = self.open_rules >= DEEPEST || self.kept >= MOST_STEPS;
        let parent = match is_rule {
            true => self.open.last_mut(),
            false if self.open_rules > 0 => self.parent_of_places(),
            false => None,
        };
        let Some(parent) = parent else { return true };
        let has_room = !is_full && parent.steps.len() < MOST_CHILDREN;
        parent.omitted += u64::from(!has_room);
        has_room
    }

    pub fn begin(&mut self, action: Action, inputs: Vec<Shown>) {
        let is_rule = matches!(action, Action::Rule(_));
        self.kept = if is_rule || self.open_rules > 0 { self.kept + usize::from(is_rule) } else { 0 };
        self.open_rules += usize::from(is_rule);
        let remarks = Vec::new();
        let steps = Vec::new();
        self.open.push(Step {
            action,
            inputs,
            outcome: Outcome::None,
            side: None,
            hint: None,
            origin: None,
            remarks,
            steps,
            omitted: 0,
        });
    }

    pub fn current(&mut self) -> Option<&mut Step> {
        self.open.last_mut()
    }

    pub fn discard(&mut self) {
        self.open.pop();
    }

    /// Ends the current step. If it belongs to no other, it is a whole explanation and is returned.
    pub fn end(&mut self, outcome: Outcome) -> Option<Step> {
        let step = Step { outcome, ..self.open.pop()? };
        let is_rule = matches!(step.action, Action::Rule(_));
        self.open_rules -= usize::from(is_rule);
        match if is_rule { self.open.last_mut() } else { self.parent_of_places() } {
            Some(parent) => parent.steps.push(step),
            None => return Some(step),
        }
        None
    }
}
