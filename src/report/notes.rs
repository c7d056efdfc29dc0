//! The remarks below an explanation, on what a newcomer would miss.

use super::wording::code_unit;
use crate::{
    base::operator::{BinaryOp, EqualityOp, RelationalOp},
    surprises::Code,
    trace::{Action, Difference, Fact, Operation, RecordedStep, Remark, Rule, Shown, Site},
};

pub(super) fn notes(whole: &RecordedStep, site: &Site) -> Vec<String> {
    let mut notes = Vec::from_iter(on_operands(whole, site));
    gather(whole, &mut notes);
    notes.dedup();
    notes
}

fn on_operands(whole: &RecordedStep, site: &Site) -> Option<String> {
    let ([left, right], Operation::Binary(op)) = (&whole.inputs[..], site.operation) else { return None };
    let opposite = |fact| {
        [(left, right), (right, left)].into_iter().find(|(one, _)| one.fact == fact).map(|(_, other)| other)
    };
    let is_null_and_zero = opposite(Fact::Null).is_some_and(|other| other.fact == Fact::Number(0.0));
    let answer = whole.value()?.fact;
    match op {
        BinaryOp::Relational(_) if is_chained(site) => Some(format!(
            "Comparisons do not chain: the first gave {left}, and that is what the second compares."
        )),
        BinaryOp::Relational(RelationalOp::LessOrEqual | RelationalOp::GreaterOrEqual)
            if is_null_and_zero =>
        {
            Some("And yet `null == 0` is false, because == never turns null into a number.".into())
        }
        _ if !op.is_loose_equality() => None,
        _ if is_null_and_zero => Some(
            "`null == 0` is false though `null >= 0` is true, because >= turns null into 0 and == does not."
                .into(),
        ),
        _ if answer == Fact::Boolean(op == BinaryOp::Equality(EqualityOp::Loose)) => {
            let truthy = opposite(Fact::Boolean(false))
                .filter(|other| matches!(other.fact, Fact::Object { .. } | Fact::String { length: 1.. }))?;
            Some(format!(
                "{truthy} is truthy, and still equals false: == never asks whether a value is truthy."
            ))
        }
        _ => None,
    }
}

fn is_chained(site: &Site) -> bool {
    Code::at(&site.place)
        .and_then(|code| code.part(0))
        .is_some_and(|first| first.is_comparison() && !first.is_parenthesized())
}

/// Places nested in this one have notes of their own.
fn gather(step: &RecordedStep, notes: &mut Vec<String>) {
    for child in &step.steps {
        let Action::Rule(rule) = child.action else { continue };
        notes.extend(child.remarks.iter().filter_map(|remark| on_remark(remark, rule)));
        match rule {
            Rule::NaNOnLeft if child.inputs.iter().all(Shown::is_nan) => {
                notes.push("To test for NaN, use `Number.isNaN(x)`.".into())
            }
            Rule::SortAsStrings
                if step
                    .steps
                    .iter()
                    .any(|sibling| matches!(sibling.action, Action::Rule(Rule::NumberToString))) =>
            {
                notes.push("To order numbers by value, use `sort((a, b) => a - b)`.".into())
            }
            _ => gather(child, notes),
        }
    }
}

fn on_remark(remark: &Remark, rule: Rule) -> Option<String> {
    let note = match remark {
        Remark::LookAlikes => {
            "Looking alike is not enough: what is compared is whether they are one and the same."
        }
        Remark::NearlyEqual => {
            "They differ only in the last digits: numbers are stored in binary, where most decimal fractions \
             are rounded."
        }
        Remark::OrderedAsText => {
            "As numbers they would be ordered differently, but two strings are never converted."
        }
        Remark::StringsDiffer { index, left, right, cause } if rule == Rule::DifferentStrings => {
            return on_different_strings(*index, [*left, *right], *cause);
        }
        _ => return None,
    };
    Some(note.into())
}

fn on_different_strings(index: usize, units: [Option<u16>; 2], cause: Difference) -> Option<String> {
    let why = match cause {
        Difference::Normalization => {
            " It is the same text in two Unicode forms; `normalize()` makes them equal."
        }
        Difference::Invisible => " Only white space or invisible characters set them apart.",
        Difference::Case => " Only their case sets them apart.",
        Difference::Spelling => {
            return Some("As numbers they would be equal, but two strings are never converted.".into());
        }
        // An early difference is plain to see.
        Difference::Other if index < 8 => return None,
        Difference::Other => "",
    };
    let [left, right] = units.map(code_unit);
    Some(format!("They first differ at index {index}: {left} against {right}.{why}"))
}
