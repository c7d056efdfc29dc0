//! Turns the steps of one operation into the lines that a person reads: the expression, rewritten a step at a time.

use unicode_width::UnicodeWidthStr;

use super::{
    canvas::one_line,
    citation::{Citation, Edition},
    notes::notes,
    wording::{gist, hint_of, reason, with_origin},
};
use crate::{
    base::operator::{BinaryOp, RelationalOp},
    trace::{Action, Clause, Operation, Outcome, Rule, Step},
};

const WIDEST_VALUE: usize = 34;

#[derive(Debug, Clone, Default)]
pub(super) struct Line {
    /// Empty for a note, which is all reason.
    pub code: String,
    pub reason: String,
    pub citation: Option<Citation>,
    /// What happened on the way to this line.
    pub details: Vec<Line>,
}

struct Rewriter {
    edition: Edition,
    symbol: &'static str,
    /// The expression as it now stands, if it has two sides.
    sides: Option<(String, &'static str, String)>,
    is_right_first: bool,
    lines: Vec<Line>,
}

pub(super) fn outcome_text(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Value(shown) => shown.text.clone(),
        Outcome::Threw(error) => {
            format!("throws {}", error.split_once(": ").map_or(error.as_str(), |(name, _)| name))
        }
        Outcome::None => "…".into(),
    }
}

/// A value that is repeated from line to line is given in full only in the heading, or where it was made.
fn shorten(value: &str) -> String {
    one_line(value, WIDEST_VALUE)
}

/// The lines for an operation in the source.
pub(super) fn lines(whole: &Step, edition: Edition) -> Vec<Line> {
    let Action::Source(place, operation) = &whole.action else { return Vec::new() };
    let mut rewriter = Rewriter {
        edition,
        symbol: operation.symbol(),
        sides: None,
        is_right_first: false,
        lines: Vec::new(),
    };
    let infix = match operation {
        Operation::Binary(op) => Some(op.symbol()),
        Operation::CompoundAssignment(op) => Some(op.symbol()),
        _ => None,
    };
    if let (Some(infix), [left, right]) = (infix, &whole.inputs[..]) {
        rewriter.sides = Some((left.text.clone(), infix, right.text.clone()));
        let squeeze = |code: &str| code.replace([' ', '(', ')'], "").replace('\'', "\"");
        if place.text().len() > 1000 || squeeze(&rewriter.expression()) != squeeze(place.text()) {
            rewriter.lines.push(Line { code: rewriter.expression(), ..Line::default() });
        }
        if let Operation::Binary(BinaryOp::Relational(op)) = operation {
            rewriter.ask_less_than(*op);
        }
    }
    rewriter.children(whole);
    rewriter
        .lines
        .extend(notes(whole, place, *operation).into_iter().map(|reason| Line { reason, ..Line::default() }));
    rewriter.lines
}

impl Rewriter {
    fn expression(&self) -> String {
        self.sides.as_ref().map_or(String::new(), |(left, infix, right)| {
            format!("{} {infix} {}", shorten(left), shorten(right))
        })
    }

    fn citation(&self, rule: Rule, step: &Step) -> Option<Citation> {
        let (citation, helper) = Citation::of(rule, step, self.edition);
        helper.or(Some(citation))
    }

    fn line(&self, code: String, rule: Rule, step: &Step) -> Line {
        Line {
            code,
            reason: reason(rule, step, self.symbol),
            citation: self.citation(rule, step),
            details: Vec::new(),
        }
    }

    fn say(&mut self, code: String, rule: Rule, step: &Step) {
        self.lines.push(self.line(code, rule, step));
    }

    /// The lines for what happened inside a step, which stand apart from the expression.
    fn details(&self, step: &Step) -> Vec<Line> {
        let mut inner = Self { sides: None, lines: Vec::new(), ..*self };
        inner.children(step);
        inner.lines
    }

    fn ask_less_than(&mut self, op: RelationalOp) {
        let Some((left, _, right)) = self.sides.take() else { return };
        self.is_right_first = matches!(op, RelationalOp::Greater | RelationalOp::LessOrEqual);
        self.sides = Some(if self.is_right_first { (right, "<", left) } else { (left, "<", right) });
        let reason = match op {
            RelationalOp::Less => return,
            RelationalOp::Greater => "a > b is worked out as b < a",
            RelationalOp::LessOrEqual => "a <= b is worked out from b < a",
            RelationalOp::GreaterOrEqual => "a >= b is worked out from a < b",
        };
        self.lines.push(Line { code: self.expression(), reason: reason.into(), ..Line::default() });
    }

    fn children(&mut self, parent: &Step) {
        parent.steps.iter().for_each(|step| self.step(step));
        if parent.omitted > 0 {
            let position = self.lines.len()
                - usize::from(
                    parent
                        .steps
                        .last()
                        .is_some_and(|last| matches!(last.action, Action::Rule(rule) if rule.ends_a_list())),
                );
            self.lines.insert(
                position,
                Line {
                    code: "…".into(),
                    reason: format!("and {} more, not shown", parent.omitted),
                    ..Line::default()
                },
            );
        }
    }

    fn step(&mut self, step: &Step) {
        let rule = match &step.action {
            Action::Rule(rule) => *rule,
            Action::Source(place, _) => {
                let code = format!("{} → {}", one_line(place.text(), 40), outcome_text(&step.outcome));
                return self.lines.push(Line {
                    code,
                    reason: format!("inside it, on line {}", place.line()),
                    citation: None,
                    details: lines(step, self.edition),
                });
            }
        };
        let result = outcome_text(&step.outcome);
        let first = step.inputs.first().map_or("", |shown| &shown.text);
        match rule.numbering().clause {
            Clause::LOOSELY_EQUAL | Clause::STRICTLY_EQUAL => self.equality(rule, step),
            Clause::ORDINARY => self.attempt(rule, step),
            Clause::DATE => {
                self.say(
                    format!("[Symbol.toPrimitive]({})", step.inputs.last().map_or("", |hint| &hint.text)),
                    rule,
                    step,
                );
                self.children(step);
            }
            _ if matches!(rule, Rule::ObjectToNumber | Rule::ObjectToString)
                || rule == Rule::ToBigInt && !step.steps.is_empty() =>
            {
                self.children(step)
            }
            Clause::COMPARE_ELEMENTS => self.say("sort()".into(), rule, step),
            _ if rule.is_conversion() => {
                let line = self.conversion(rule, step);
                self.lines.push(line);
            }
            Clause::PARSE_INT | Clause::PARSE_FLOAT => self.say(format!("{first} → {result}"), rule, step),
            Clause::UPDATE => self.say(format!("{first} {} 1 → {result}", &self.symbol[..1]), rule, step),
            Clause::LOGICAL_NOT => self.say(format!("!{first} → {result}"), rule, step),
            // A plain `<` has already given its answer.
            Clause::RELATIONAL if first != "undefined" && matches!(rule, Rule::Less | Rule::Greater) => {}
            clause => {
                self.children(step);
                let has_failed_inside =
                    step.value().is_none() && step.steps.last().is_some_and(|last| last.value().is_none());
                match clause {
                    _ if has_failed_inside => {}
                    Clause::LESS_THAN if result == "undefined" => self.say("no order".into(), rule, step),
                    Clause::LESS_THAN if self.symbol.ends_with('=') => {
                        self.say(format!("{} → {result}", self.expression()), rule, step)
                    }
                    _ => self.say(shorten(&result), rule, step),
                }
            }
        }
    }

    fn equality(&mut self, rule: Rule, step: &Step) {
        let Some((left, infix, right)) = self.sides.clone() else { return };
        // `!=` goes on to flip the answer, so this is not yet the result.
        let answer = match infix.strip_prefix('!') {
            Some(rest) => format!("{left} ={rest} {right} → {}", outcome_text(&step.outcome)),
            None => outcome_text(&step.outcome),
        };
        match (rule, &step.steps[..]) {
            (Rule::SameType, [decisive]) if let Action::Rule(decisive_rule) = decisive.action => {
                let is_spelled_out = Citation::of(rule, step, self.edition).0.edition == Edition::Es5;
                let citation = if is_spelled_out {
                    self.citation(rule, step)
                } else {
                    self.citation(decisive_rule, decisive)
                };
                self.lines.push(Line { citation, ..self.line(answer, decisive_rule, decisive) });
            }
            (Rule::StringAndBigInt, _) => {
                self.sides = Some((right, infix, left));
                self.say(self.expression(), rule, step);
                self.children(step);
            }
            (Rule::BigIntAndBadString, _) | (_, []) => self.say(answer, rule, step),
            (_, [conversion @ Step { action: Action::Rule(conversion_rule), .. }, rest @ ..]) => {
                let converted = self.conversion(*conversion_rule, conversion);
                let mut line = Line { details: converted.details, ..self.line(converted.code, rule, step) };
                line.reason += &if conversion.hint.is_some() {
                    hint_of(conversion)
                } else {
                    gist(conversion).map_or(String::new(), |gist| format!(": {gist}"))
                };
                // ES5.1 would read this string as NaN.
                if *conversion_rule == Rule::NewRadixToNumber {
                    line.citation = converted.citation;
                }
                self.lines.push(line);
                rest.iter().for_each(|next| self.step(next));
            }
            _ => self.children(step),
        }
    }

    /// Rewrites whichever side a conversion was of.
    fn conversion(&mut self, rule: Rule, step: &Step) -> Line {
        let input = step.inputs.first().map_or("", |shown| &shown.text);
        // The two sides may look the same, so the order matters. A shift's count is its only unsigned side.
        let is_shift_count = rule == Rule::ToUint32 && !self.symbol.starts_with(">>>");
        let is_right_first = self.is_right_first && step.hint.is_some() || is_shift_count;
        let side =
            self.sides.as_mut().filter(|_| rule != Rule::StringIsNoBigInt).and_then(|(left, _, right)| {
                let in_order = if is_right_first { [right, left] } else { [left, right] };
                in_order.into_iter().find(|side| *side == input)
            });
        let code = match (side, step.value()) {
            (Some(side), Some(result)) => {
                side.clone_from(&result.text);
                self.expression()
            }
            _ if rule == Rule::StringIsNoBigInt => input.to_owned(),
            _ => format!("{input} → {}", outcome_text(&step.outcome)),
        };
        let mut line = Line { details: self.details(step), ..self.line(code, rule, step) };
        let is_date = matches!(
            step.steps[..],
            [Step { action: Action::Rule(Rule::DatePrefersString | Rule::DatePrefersNumber), .. }]
        );
        if step.hint.is_some() && rule != Rule::OrdinaryToPrimitive && !is_date {
            line.details = vec![self.exotic_call(rule, step, std::mem::take(&mut line.details))];
        }
        line
    }

    fn exotic_call(&self, rule: Rule, step: &Step, details: Vec<Line>) -> Line {
        let call = format!("[Symbol.toPrimitive](\"{}\")", step.hint.map_or("", |hint| hint.name()));
        let (code, verdict) = match rule {
            Rule::ExoticLookup => ("[Symbol.toPrimitive]".into(), "it must give a function, and does not"),
            Rule::ExoticGaveObject => (format!("{call} → an object"), "it must give a primitive"),
            _ => {
                (format!("{call} → {}", outcome_text(&step.outcome)), "used in place of valueOf and toString")
            }
        };
        Line { code, reason: with_origin(step, verdict), citation: self.citation(rule, step), details }
    }

    /// One of OrdinaryToPrimitive's tries.
    fn attempt(&mut self, rule: Rule, step: &Step) {
        let subject = step
            .inputs
            .first()
            .map(|shown| &shown.text)
            .filter(|text| text.width() <= 6)
            .map_or(String::new(), |text| format!("{text}."));
        let method = rule.method().unwrap_or_default();
        let code = match rule.numbering().step {
            "3.a" | "3.b" => format!("{subject}{method}"),
            "4" => outcome_text(&step.outcome),
            _ if step
                .value()
                .zip(step.inputs.first())
                .is_some_and(|(result, input)| result.text == input.text && result.text.width() > 6) =>
            {
                format!("{method}() → an object")
            }
            _ => format!("{subject}{method}() → {}", outcome_text(&step.outcome)),
        };
        // That `join` spells 1 as "1" goes without saying.
        let mut details = self.details(step);
        details.retain(|line| {
            line.code.split_once(" → ").is_none_or(|(from, to)| {
                from.parse::<u64>().is_err() || to != format!("\"{from}\"") || line.citation.is_none()
            })
        });
        self.lines.push(Line { details, ..self.line(code, rule, step) });
    }
}
