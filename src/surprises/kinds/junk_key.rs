//! A value whose text is of no use, used as a key.

use super::junk_text::Junk;
use super::prelude::*;

pub const KIND: Kind = Kind {
    name: "junk-key",
    summary: ["undefined, null, an object, a function or a Date was used as a property key.", "seen[point]"],
    judge,
    excuses: &[ALLOWED_TO_MISS],
    fixes,
    flagged: r#"
        const totals = {}, row = { kind: "a" }; totals[row.knid] = 1; console.log(totals.a) // meant: 1
        const seen = {}; seen[{ id: 1 }] = true
        const names = { a: "A" }, row = {}; console.log(names[row.id])"#,
    quiet: r#"const sizes = { s: 1 }, options = {}; console.log(sizes[options.size] || 2, options.size in sizes)"#,
};

fn judge<'a>(seen: &Observation<'a>) -> Option<Finding<'a>> {
    let (key, text) = (seen.operand_of(Act::Keyed)?, seen.result);
    const USE_A_MAP: &str = "Use a Map, which takes any value as a key, or key by an id.";
    let finding = match Junk::of(key)? {
        Junk::Nothing => Finding::new(
            format!("The key is {key}, and a key is always a string, so the property is named \"{key}\"."),
            "Check where the key comes from: a name may be misspelled, or a value missing.",
        ),
        Junk::Object => Finding::new(
            format!(
                "A key is always a string, so {key} becomes {text}, the same key as any other such object."
            ),
            USE_A_MAP,
        ),
        junk => Finding::new(
            format!("A key is always a string, so {key} is used as the key {text}."),
            if junk == Junk::Date { "Key by its `getTime` or its `toISOString`." } else { USE_A_MAP },
        ),
    };
    Some(finding.blaming([key]))
}

const ALLOWED_TO_MISS: Excuse = Excuse {
    name: "allowed-to-miss",
    reason: "the lookup's result is tested, so it is allowed to find nothing",
    applies: |seen, finding| {
        let is_checked = |code: &Code| match code.purpose() {
            Purpose::Tested | Purpose::Defaulted | Purpose::TypeAskedBy(_) | Purpose::ComparedWith(_) => true,
            _ => code.parent().is_some_and(|parent| parent.form() == Form::Logical(LogicalOp::Coalesce)),
        };
        let lookup = seen.code.parent().filter(|lookup| lookup.writer().is_none());
        let is_allowed = seen.operation != Operation::PropertyKey
            || lookup.is_some_and(|lookup| {
                !remedies::feeds_itself(lookup) && lookup.reach(|_| false).iter().any(is_checked)
            });
        is_allowed && finding.culprit().is_some_and(|key| key.is_nullish() && !is_misspelled(key))
    },
};

fn fixes(_: &Observation, finding: &Finding) -> Vec<Candidate> {
    Vec::from_iter(finding.culprit().and_then(|key| remedies::for_missing(key, None)))
}
