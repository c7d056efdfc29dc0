//! Shortcuts for a site that has shown all it will, whose routine runs need only be counted.

use crate::{
    heap::Value,
    runtime::Context,
    surprises::Sort,
    trace::{Site, Tally},
};

impl Context {
    /// Whether a run on these sorts of operand would only be counted, unless it is a surprise.
    #[inline(always)]
    fn has_shown_enough(&self, tally: &Tally, sorts: [Sort; 2]) -> bool {
        self.selection().is_some_and(|it| tally.shown.get() >= it.most_per_site && it.line.is_none())
            && !self.is_tracing()
            && tally.has_met(sorts)
    }

    /// The sort of a value that is not a boolean, if a site has nothing more to say about converting such a one.
    #[inline(always)]
    pub fn routine_sort(&mut self, site: &Site, value: Value) -> Option<Sort> {
        if self.selection().is_none() || value.as_boolean().is_some() {
            return None;
        }
        let (tally, sorts) = (self.tracer.recorder.tally(site), [self.sort_of(value), Sort::Nothing]);
        (self.has_shown_enough(tally, sorts) && !Self::is_worth_a_look(&tally.looks, sorts, || false))
            .then_some(sorts[0])
    }

    /// Counts a run on a [routine sort](Self::routine_sort), unless its result needs a closer look. It has none if it threw.
    #[inline(always)]
    pub fn count_result(&mut self, site: &Site, operand: Sort, result: Option<Value>) -> bool {
        let tally = self.tracer.recorder.tally(site);
        let is_routine = result.is_none_or(|result| {
            let result = self.sort_of(result);
            !Self::is_worth_a_look(&tally.looks, [operand, result], || result == Sort::NaN)
        });
        tally.hidden.update(|hidden| hidden + u64::from(is_routine));
        is_routine
    }

    /// Counts a conversion that has no effects, such as a test of truth, unless the run needs a closer look.
    #[inline(never)]
    pub fn count_conversion(&mut self, site: &Site, value: Value, result: Value) -> bool {
        self.routine_sort(site, value).is_some_and(|sort| self.count_result(site, sort, Some(result)))
    }

    /// Counts a run that is sure to convert and to call none of the script's code, unless it needs a closer look.
    #[inline(never)]
    pub fn count_operation(&mut self, site: &Site, operands: [Value; 2]) -> bool {
        if self.selection().is_none() {
            return false;
        }
        let (tally, sorts) = (self.tracer.recorder.tally(site), self.sorts_of(&operands));
        let is_routine =
            self.has_shown_enough(tally, sorts) && !self.is_pair_worth_a_look(tally, operands, sorts);
        tally.hidden.update(|hidden| hidden + u64::from(is_routine));
        is_routine
    }
}
