//! Which edition a step is cited from, and where it can be read.

use crate::trace::{Action, Clause, Family, RecordedStep, Rule, Type};

/// An edition of the ECMAScript specification.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default, serde::Serialize)]
#[non_exhaustive]
pub enum Edition {
    /// ES5.1, whose algorithms are the shortest. A step that it lacks is cited from ES2026.
    #[default]
    #[serde(rename = "ES5.1")]
    Es5,
    /// ES2026, the 17th edition.
    #[serde(rename = "ES2026")]
    Es2026,
}

impl std::fmt::Display for Edition {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(if *self == Self::Es5 { "ES5.1" } else { "ES2026" })
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Citation {
    pub edition: Edition,
    pub section: &'static str,
    pub step: Option<&'static str>,
    /// The hint that names the list which the step is in, where a section has two.
    pub list: Option<&'static str>,
    /// The operation's section in ES2026, which gives it its name whichever edition is cited.
    pub clause: Clause,
}

impl Citation {
    fn modern(clause: Clause, step: &'static str) -> Self {
        Self {
            edition: Edition::Es2026,
            section: clause.section,
            step: Some(step).filter(|step| !step.is_empty()),
            list: None,
            clause,
        }
    }

    /// The citation of a rule, and that of the helper operation that it hands on to, if any.
    pub fn of(rule: Rule, step: &RecordedStep, preferred: Edition) -> (Self, Option<Self>) {
        let numbering = rule.numbering();
        match numbering.es5.filter(|_| preferred == Edition::Es5 && !involves_newer_types(step)) {
            Some((section, label)) => {
                let label = same_type_rule(step).and_then(Rule::step_within_loose_equality).unwrap_or(label);
                (
                    Self {
                        edition: Edition::Es5,
                        section,
                        list: rule.list(),
                        ..Self::modern(numbering.clause, label)
                    },
                    None,
                )
            }
            None => (
                Self::modern(numbering.clause, numbering.step),
                numbering.helper.map(|(clause, label)| Self::modern(clause, label)),
            ),
        }
    }

    #[cfg(feature = "html")]
    pub fn url(&self) -> String {
        match self.edition {
            Edition::Es5 => format!("https://262.ecma-international.org/5.1/#sec-{}", self.section),
            Edition::Es2026 => {
                format!("https://tc39.es/ecma262/2026/#{}", self.clause.anchor.replace('%', "%25"))
            }
        }
    }

    /// Leaves out what it shares with the citation before it.
    pub fn after(&self, previous: Option<Self>) -> String {
        let previous = previous.filter(|previous| previous.edition == self.edition);
        let edition = previous.is_none().then(|| self.edition.to_string());
        let section = (self.step.is_none()
            || previous
                .is_none_or(|previous| (previous.section, previous.list) != (self.section, self.list)))
        .then(|| {
            format!("§{}{}", self.section, self.list.map(|hint| format!(" {hint}")).unwrap_or_default())
        });
        [edition, section, self.step.map(|step| format!("step {step}"))]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(" ")
    }
}

/// Every edition, section and step that can be printed, so that a test can see each of them reached.
pub fn all_citations() -> Vec<(Edition, &'static str, &'static str)> {
    let of_rule = |rule: &Rule| {
        let numbering = rule.numbering();
        let modern = [Some((numbering.clause, numbering.step)), numbering.helper]
            .into_iter()
            .flatten()
            .map(|(clause, step)| (Edition::Es2026, clause.section, step));
        // Step 1 of `==` is always cited by one of its sub-steps.
        let classic = numbering
            .es5
            .filter(|_| *rule != Rule::SameType)
            .into_iter()
            .chain(rule.step_within_loose_equality().map(|step| ("11.9.3", step)));
        modern.chain(classic.map(|(section, step)| (Edition::Es5, section, step)))
    };
    Rule::ALL.iter().flat_map(of_rule).collect()
}

/// Whether a step has a place in an explanation that cites this edition.
pub(super) fn belongs(step: &RecordedStep, edition: Edition) -> bool {
    edition == Edition::Es2026 || step.rule().map(Rule::family) != Some(Family::Gloss)
}

/// For step 1 of `==`: the step of `===` that decided.
pub(super) fn same_type_rule(step: &RecordedStep) -> Option<Rule> {
    match (&step.action, &step.steps.first()?.action) {
        (Action::Rule(Rule::SameType), Action::Rule(decisive)) => Some(*decisive),
        _ => None,
    }
}

/// ES5.1 has neither symbols nor BigInts, so none of its steps can be about one.
fn involves_newer_types(step: &RecordedStep) -> bool {
    step.inputs.iter().chain(step.value()).any(|shown| matches!(shown.kind(), Type::Symbol | Type::BigInt))
}
