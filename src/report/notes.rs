//! The remarks below an explanation, on what a newcomer would miss.

use super::wording::code_unit;
use crate::{
    base::{
        operator::{BinaryOp, RelationalOp},
        source::Place,
    },
    trace::{Action, Difference, Operation, Remark, Rule, Step, Type},
};

const BOOLEAN_COMPARATOR: &str = "These are the compare function's answers. It must give a negative number to \
    put a before b, and a boolean never is one.";

pub(super) fn notes(whole: &Step, place: &Place, operation: Operation) -> Vec<String> {
    let mut notes = Vec::from_iter(on_operands(whole, place, operation));
    if whole.remarks.contains(&Remark::BooleanComparator) {
        notes.push(BOOLEAN_COMPARATOR.into());
    }
    gather(whole, &mut notes);
    notes.dedup();
    notes
}

fn on_operands(whole: &Step, place: &Place, operation: Operation) -> Option<String> {
    let [left, right] = &whole.inputs[..] else { return None };
    let other_than = |text| {
        [(left, right), (right, left)].into_iter().find(|(one, _)| one.text == text).map(|(_, other)| other)
    };
    let is_true = whole.value()?.text == "true";
    match operation {
        Operation::Binary(BinaryOp::Relational(_))
            if left.kind == Type::Boolean && is_chained(place.text()) =>
        {
            Some(format!(
                "Comparisons do not chain: the first gave {}, and that is what the second compares.",
                left.text
            ))
        }
        Operation::Binary(BinaryOp::Relational(RelationalOp::LessOrEqual | RelationalOp::GreaterOrEqual))
            if other_than("null")?.text == "0" =>
        {
            Some("And yet null == 0 is false, because == never turns null into a number.".into())
        }
        _ if !operation.is_loose_equality() => None,
        _ if other_than("null").is_some_and(|other| other.text == "0") => Some(
            "null == 0 is false though null >= 0 is true, because >= turns null into 0 and == does not."
                .into(),
        ),
        _ => {
            let is_equal = is_true == (operation.symbol() == "==");
            let other = other_than("false").filter(|other| {
                is_equal && (other.kind == Type::Object || other.kind == Type::String && other.text != "\"\"")
            })?;
            Some(format!(
                "{} is truthy, and still equals false: == never asks whether a value is truthy.",
                other.text
            ))
        }
    }
}

/// Whether code has two relational operators, with no parentheses to show that it was meant.
fn is_chained(code: &str) -> bool {
    !code.contains(['(', '"', '\''])
        && code.matches(['<', '>']).count() > 1
        && !code.contains("<<")
        && !code.contains(">>")
}

/// Places nested in this one have notes of their own.
fn gather(step: &Step, notes: &mut Vec<String>) {
    for child in &step.steps {
        let Action::Rule(rule) = child.action else { continue };
        notes.extend(child.remarks.iter().filter_map(|remark| on_remark(remark, rule)));
        match rule {
            Rule::NaNOnLeft if child.inputs.iter().all(|shown| shown.text == "NaN") => {
                notes.push("To test for NaN, use Number.isNaN(x).".into())
            }
            Rule::SortAsStrings
                if step
                    .steps
                    .iter()
                    .any(|sibling| matches!(sibling.action, Action::Rule(Rule::NumberToString))) =>
            {
                notes.push("To order numbers by value, use sort((a, b) => a - b).".into())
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
            " It is the same text in two Unicode forms; normalize() makes them equal."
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
