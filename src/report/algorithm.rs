//! The whole of `==` as a short list, with the steps that one comparison took.

use super::{Edition, Explanation};
use crate::trace::Rule::{self, *};

/// The steps of ES2026, in order: whether ES5.1 has it too, its case, what is done then, and the rules that record it.
#[rustfmt::skip]
const STEPS: [(bool, &str, &str, &[Rule]); 14] = [
    (true,  "Same type",            "compare as === does", &[SameType]),
    (true,  "null == undefined",    "true",                &[NullAndUndefined]),
    (true,  "undefined == null",    "true",                &[UndefinedAndNull]),
    (false, "document.all",         "like null, in browsers", &[]),
    (true,  "number == string",     "string to number",    &[NumberAndString]),
    (true,  "string == number",     "string to number",    &[StringAndNumber]),
    (false, "BigInt == string",     "string to BigInt",    &[BigIntAndBadString, BigIntAndString]),
    (false, "string == BigInt",     "swap the sides",      &[StringAndBigInt]),
    (true,  "boolean == anything",  "boolean to number",   &[BooleanOnLeft]),
    (true,  "anything == boolean",  "boolean to number",   &[BooleanOnRight]),
    (true,  "primitive* == object", "object to primitive", &[ObjectOnRight]),
    (true,  "object == primitive*", "object to primitive", &[ObjectOnLeft]),
    (false, "BigInt and number",    "compare exactly",     &[BigIntAndNonFinite, BigIntEqualsNumber, BigIntIsNotNumber]),
    (true,  "Anything else",        "false",               &[NoRuleApplies]),
];

pub(super) struct Algorithm<'explanation> {
    pub edition: Edition,
    /// The comparison, with its operands' values.
    pub start: &'explanation str,
    pub rows: Vec<Row<'explanation>>,
}

pub(super) struct Row<'explanation> {
    pub case: &'static str,
    pub action: &'static str,
    /// Each time that it was taken: its turn from 1, and what the comparison became.
    pub visits: Vec<(usize, &'explanation str)>,
}

/// Which of [`STEPS`] a rule records.
pub(super) fn step_of(rule: Option<Rule>) -> Option<usize> {
    STEPS.iter().position(|(.., rules)| rule.is_some_and(|rule| rules.contains(&rule)))
}

impl<'explanation> Algorithm<'explanation> {
    pub fn of(explanation: &'explanation Explanation) -> Option<Self> {
        let lines = &explanation.lines;
        let taken: Vec<_> = lines.iter().filter_map(|line| Some((step_of(line.rule)?, line))).collect();
        if taken.is_empty() || !explanation.operation.is_loose_equality() {
            return None;
        }
        let is_classic = taken
            .iter()
            .all(|(_, line)| line.citation.is_some_and(|citation| citation.edition == Edition::Es5));
        let steps = STEPS.iter().enumerate().filter(|(_, (classic, ..))| *classic || !is_classic);
        let rows = steps.map(|(index, &(_, case, action, _))| {
            let visits = (1..).zip(&taken).filter(|(_, (step, _))| *step == index);
            Row { case, action, visits: visits.map(|(turn, (_, line))| (turn, line.code.as_str())).collect() }
        });
        Some(Self {
            edition: if is_classic { Edition::Es5 } else { Edition::Es2026 },
            start: lines
                .first()
                .filter(|first| first.reason.is_empty())
                .map_or(&explanation.source, |first| &first.code),
            rows: rows.collect(),
        })
    }
}
