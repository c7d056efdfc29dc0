//! Turns the steps of one operation into the lines that a person reads: the expression, rewritten a step at a time.

use unicode_width::UnicodeWidthStr;

use super::{
    canvas::one_line,
    citation::{Citation, Edition, belongs},
    notes::notes,
    wording::{gist, hint_of, reason, with_origin},
};
use crate::{
    base::{
        operator::{ArithmeticOp, BinaryOp, EqualityOp, RelationalOp, UpdateOp},
        source::{Place, Span},
    },
    surprises::{Act, Code, operand_codes},
    trace::{Action, Fact, Family, Operation, Outcome, RecordedStep, Rule, Shown, Side, Stage},
};

const WIDEST_VALUE: usize = 34;

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Line {
    /// Empty for a note, which is all reason.
    pub code: String,
    pub reason: String,
    pub citation: Option<Citation>,
    /// What happened on the way to this line.
    pub details: Vec<Line>,
    pub rule: Option<Rule>,
    /// The code that it is about, if not that of the line or the heading that it stands under.
    pub subject: Option<Span>,
}

/// Code that was made at run time has no place to mark.
fn span_of(place: &Place) -> Option<Span> {
    (!place.source.is_dynamic).then_some(place.span)
}

fn span_of_method(step: &RecordedStep) -> Option<Span> {
    span_of(step.method.as_ref()?.definition.as_ref()?)
}

struct Rewriter {
    edition: Edition,
    operation: Operation,
    /// The expression as it now stands, if it has two sides.
    sides: Option<(String, &'static str, String)>,
    /// Where those are written. They change places when the sides do.
    spans: [Option<Span>; 2],
    lines: Vec<Line>,
}

pub(super) fn outcome_text(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Value(shown) => shown.text.clone(),
        Outcome::Threw(thrown) => format!("throws {}", thrown.short()),
        Outcome::None => "…".into(),
    }
}

/// A value that is repeated from line to line is given in full only in the heading, or where it was made.
fn shorten(value: &str) -> String {
    one_line(value, WIDEST_VALUE)
}

/// Whether a line would look just like the heading above it.
fn would_repeat(line: &str, heading: &str) -> bool {
    let squeeze = |code: &str| code.replace([' ', '(', ')'], "").replace('\'', "\"");
    heading.len() <= 1000 && squeeze(line) == squeeze(heading)
}

/// The lines for an operation in the source.
pub(super) fn lines(whole: &RecordedStep, edition: Edition) -> Vec<Line> {
    let mut lines = lines_without_notes(whole, edition);
    if let Action::Source(site) = &whole.action {
        lines.extend(notes(whole, site).into_iter().map(|reason| Line { reason, ..Line::default() }));
    }
    lines
}

pub(super) fn lines_without_notes(whole: &RecordedStep, edition: Edition) -> Vec<Line> {
    let Action::Source(site) = &whole.action else { return Vec::new() };
    let operation = site.operation;
    let written = Code::at(&site.place)
        .filter(|_| !site.place.source.is_dynamic)
        .map(|code| operand_codes(Act::Operated, operation, code));
    let spans = [0, 1].map(|side| Some((*written.as_ref()?.get(side)?)?.outer_span()));
    let mut rewriter = Rewriter { edition, operation, spans, sides: None, lines: Vec::new() };
    let infix = match operation {
        Operation::Binary(op) => Some(op.symbol()),
        Operation::CompoundAssignment(op) => Some(op.symbol()),
        Operation::Case => Some("==="),
        _ => None,
    };
    if let (Some(infix), [left, right]) = (infix, &whole.inputs[..]) {
        rewriter.sides = Some((rewriter.left_side(left), infix, right.text.clone()));
        if !would_repeat(&rewriter.expression(), site.place.text()) {
            rewriter.lines.push(Line { code: rewriter.expression(), ..Line::default() });
        }
        if let Operation::Binary(BinaryOp::Relational(op)) = operation {
            rewriter.ask_less_than(op);
        }
    }
    rewriter.children(whole);
    rewriter.lines
}

impl Rewriter {
    fn expression(&self) -> String {
        self.sides.as_ref().map_or(String::new(), |(left, infix, right)| {
            format!("{} {infix} {}", shorten(left), shorten(right))
        })
    }

    /// JavaScript does not allow `-2 ** 2`.
    fn left_side(&self, value: &Shown) -> String {
        let is_base = matches!(
            self.operation,
            Operation::Binary(BinaryOp::Arithmetic(ArithmeticOp::Power))
                | Operation::CompoundAssignment(ArithmeticOp::Power)
        );
        if is_base && value.is_negative() { format!("({value})") } else { value.text.clone() }
    }

    fn citation(&self, rule: Rule, step: &RecordedStep) -> Option<Citation> {
        let (citation, helper) = Citation::of(rule, step, self.edition);
        // A helper says more only if it has a step to cite, or the caller has none that is its own.
        helper.filter(|helper| helper.step.is_some() || rule.family() == Family::Answer).or(Some(citation))
    }

    fn line(&self, code: String, rule: Rule, step: &RecordedStep) -> Line {
        Line {
            code,
            reason: reason(rule, step, self.operation),
            citation: self.citation(rule, step),
            rule: Some(rule),
            ..Line::default()
        }
    }

    fn say(&mut self, code: String, rule: Rule, step: &RecordedStep) {
        self.lines.push(self.line(code, rule, step));
    }

    /// The lines for what happened inside a step, which stand apart from the expression.
    fn details(&self, step: &RecordedStep) -> Vec<Line> {
        let mut inner = Self { sides: None, lines: Vec::new(), ..*self };
        inner.children(step);
        inner.lines
    }

    fn ask_less_than(&mut self, op: RelationalOp) {
        let Some((left, _, right)) = self.sides.take() else { return };
        let is_swapped = matches!(op, RelationalOp::Greater | RelationalOp::LessOrEqual);
        self.sides = Some(if is_swapped { (right, "<", left) } else { (left, "<", right) });
        self.spans.rotate_left(is_swapped.into());
        let reason = match op {
            RelationalOp::Less => return,
            RelationalOp::Greater => "a > b is worked out as b < a",
            RelationalOp::LessOrEqual => "a <= b is worked out from b < a",
            RelationalOp::GreaterOrEqual => "a >= b is worked out from a < b",
        };
        self.lines.push(Line { code: self.expression(), reason: reason.into(), ..Line::default() });
    }

    fn children(&mut self, parent: &RecordedStep) {
        let edition = self.edition;
        for step in parent.steps.iter().filter(|step| belongs(step, edition)) {
            self.step(step);
        }
        if parent.omitted > 0 {
            let position = self.lines.len()
                - usize::from(
                    parent
                        .steps
                        .last()
                        .is_some_and(|last| last.rule().map(Rule::family) == Some(Family::Summary)),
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

    fn step(&mut self, step: &RecordedStep) {
        let rule = match &step.action {
            Action::Rule(rule) => *rule,
            Action::Source(site) => {
                let place = &site.place;
                let code = format!("{} → {}", one_line(place.text(), 40), outcome_text(&step.outcome));
                return self.lines.push(Line {
                    code,
                    reason: format!("inside it, on line {}", place.line()),
                    details: lines(step, self.edition),
                    subject: span_of(place),
                    ..Line::default()
                });
            }
        };
        let result = outcome_text(&step.outcome);
        let first = step.inputs.first().map_or("", |shown| &shown.text);
        match rule.family() {
            Family::Detour => self.children(step),
            // Its one step says the same.
            Family::Conversion if rule == Rule::ToBigInt && !step.steps.is_empty() => self.children(step),
            Family::Conversion | Family::ToPrimitive => {
                let line = self.conversion(rule, step, step.side);
                self.lines.push(line);
            }
            Family::DateMethod => {
                self.say(
                    format!("[Symbol.toPrimitive]({})", step.inputs.last().map_or("", |hint| &hint.text)),
                    rule,
                    step,
                );
                self.children(step);
            }
            Family::Attempt => self.attempt(rule, step),
            Family::Equality => self.equality(rule, step),
            Family::Update => {
                let sign = if self.operation == Operation::Update(UpdateOp::Increment) { '+' } else { '-' };
                self.say(format!("{first} {sign} 1 → {result}"), rule, step)
            }
            Family::Aside | Family::Gloss => {
                let inputs: Vec<&str> = step.inputs.iter().map(|input| input.text.as_str()).collect();
                let code = match (inputs.is_empty(), step.value()) {
                    (true, _) => result,
                    (false, None) => inputs.join(", "),
                    (false, Some(_)) => format!("{} → {result}", inputs.join(", ")),
                };
                self.say(code, rule, step)
            }
            Family::Not => self.say(format!("!{first} → {result}"), rule, step),
            Family::Summary if rule == Rule::SortAsStrings => self.say("sort()".into(), rule, step),
            // A plain `<` has already given its answer.
            Family::Answer
                if matches!(rule, Rule::Less | Rule::Greater) && step.inputs[0].fact != Fact::Undefined => {}
            Family::Order | Family::Answer | Family::Summary => self.answer(rule, step),
        }
    }

    fn answer(&mut self, rule: Rule, step: &RecordedStep) {
        self.children(step);
        let has_failed_inside =
            step.value().is_none() && step.steps.last().is_some_and(|last| last.value().is_none());
        let will_be_flipped = matches!(
            self.operation,
            Operation::Binary(BinaryOp::Relational(RelationalOp::LessOrEqual | RelationalOp::GreaterOrEqual))
        );
        let result = outcome_text(&step.outcome);
        let code = match (rule.family(), step.value().map(|shown| shown.fact)) {
            _ if has_failed_inside => return,
            (Family::Order, Some(Fact::Undefined)) => "no order".into(),
            (Family::Order, _) if will_be_flipped => format!("{} → {result}", self.expression()),
            _ => shorten(&result),
        };
        self.say(code, rule, step);
    }

    fn equality(&mut self, rule: Rule, step: &RecordedStep) {
        // A search compares with no operator of its own.
        let of_inputs = || Some((step.inputs.first()?.text.clone(), "===", step.inputs.get(1)?.text.clone()));
        let Some((left, infix, right)) = self.sides.clone().or_else(of_inputs) else { return };
        // `!=` goes on to flip the answer, so this is not yet the result.
        let result = outcome_text(&step.outcome);
        let answer = match self.operation {
            Operation::Binary(BinaryOp::Equality(EqualityOp::LooseNot)) => {
                format!("{left} == {right} → {result}")
            }
            Operation::Binary(BinaryOp::Equality(EqualityOp::StrictNot)) => {
                format!("{left} === {right} → {result}")
            }
            _ if self.sides.is_none() => format!("{left} === {right} → {result}"),
            _ => result,
        };
        match (rule, &step.steps[..]) {
            (Rule::SameType, [decisive]) if let Action::Rule(decisive_rule) = decisive.action => {
                let is_spelled_out = Citation::of(rule, step, self.edition).0.edition == Edition::Es5;
                let citation = if is_spelled_out {
                    self.citation(rule, step)
                } else {
                    self.citation(decisive_rule, decisive)
                };
                self.lines.push(Line {
                    citation,
                    rule: Some(rule),
                    ..self.line(answer, decisive_rule, decisive)
                });
            }
            (Rule::StringAndBigInt, _) => {
                self.sides = Some((right, infix, left));
                self.spans.reverse();
                self.say(self.expression(), rule, step);
                self.children(step);
            }
            (Rule::BigIntAndBadString, _) | (_, []) => self.say(answer, rule, step),
            (_, [conversion @ RecordedStep { action: Action::Rule(conversion_rule), .. }, rest @ ..]) => {
                let is_left =
                    matches!(rule, Rule::StringAndNumber | Rule::BooleanOnLeft | Rule::ObjectOnLeft);
                let converted = self.conversion(
                    *conversion_rule,
                    conversion,
                    Some(if is_left { Side::Left } else { Side::Right }),
                );
                let mut line = Line {
                    details: converted.details,
                    subject: converted.subject,
                    ..self.line(converted.code, rule, step)
                };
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
                for next in rest {
                    self.step(next);
                }
            }
            _ => self.children(step),
        }
    }

    /// Rewrites whichever side a conversion was of.
    fn conversion(&mut self, rule: Rule, step: &RecordedStep, side: Option<Side>) -> Line {
        let input = step.inputs.first().map_or("", |shown| &shown.text);
        let result = step.value().map(|result| {
            if side == Some(Side::Left) { self.left_side(result) } else { result.text.clone() }
        });
        let subject = side
            .filter(|_| self.sides.is_some())
            .and_then(|side| self.spans[usize::from(side == Side::Right)]);
        let side = match (&mut self.sides, side) {
            _ if rule == Rule::StringIsNoBigInt => None,
            (Some((left, ..)), Some(Side::Left)) => Some(left),
            (Some((.., right)), Some(Side::Right)) => Some(right),
            _ => None,
        };
        let code = match (side, result) {
            (Some(side), Some(result)) => {
                *side = result;
                self.expression()
            }
            _ if rule == Rule::StringIsNoBigInt => input.to_owned(),
            _ => format!("{input} → {}", outcome_text(&step.outcome)),
        };
        let mut line = Line { details: self.details(step), subject, ..self.line(code, rule, step) };
        let is_date = matches!(
            step.steps[..],
            [RecordedStep { action: Action::Rule(Rule::DatePrefersString | Rule::DatePrefersNumber), .. }]
        );
        if rule.family() == Family::ToPrimitive && rule != Rule::OrdinaryToPrimitive && !is_date {
            line.details = vec![self.exotic_call(rule, step, std::mem::take(&mut line.details))];
        }
        line
    }

    fn exotic_call(&self, rule: Rule, step: &RecordedStep, details: Vec<Line>) -> Line {
        let call = format!("[Symbol.toPrimitive](\"{}\")", step.hint.map_or("", |hint| hint.name()));
        let (code, verdict) = match rule {
            Rule::ExoticLookup => ("[Symbol.toPrimitive]".into(), "it must give a function, and does not"),
            Rule::ExoticGaveObject => (format!("{call} → an object"), "it must give a primitive"),
            _ => {
                (format!("{call} → {}", outcome_text(&step.outcome)), "used in place of valueOf and toString")
            }
        };
        Line {
            code,
            reason: with_origin(step, verdict),
            citation: self.citation(rule, step),
            details,
            rule: Some(rule),
            subject: span_of_method(step),
        }
    }

    /// One of OrdinaryToPrimitive's tries.
    fn attempt(&mut self, rule: Rule, step: &RecordedStep) {
        let subject = step
            .inputs
            .first()
            .map(|shown| &shown.text)
            .filter(|text| text.width() <= 6)
            .map_or(String::new(), |text| format!("{text}."));
        let method = rule.method().unwrap_or_default();
        let has_returned_itself =
            step.value().zip(step.inputs.first()).is_some_and(|(result, input)| result.fact == input.fact);
        let code = match rule.attempt().map(|attempt| attempt.stage) {
            None => outcome_text(&step.outcome),
            Some(Stage::Read | Stage::Skipped) => format!("{subject}{method}"),
            Some(_) if has_returned_itself && subject.is_empty() => format!("{method}() → an object"),
            Some(_) => format!("{subject}{method}() → {}", outcome_text(&step.outcome)),
        };
        let mut inner = step.clone();
        inner.steps.retain(|step| !goes_without_saying(step));
        self.lines.push(Line {
            details: self.details(&inner),
            subject: span_of_method(step),
            ..self.line(code, rule, step)
        });
    }
}

/// Whether a step only spells a whole number, as `join` spells 1 as "1".
fn goes_without_saying(step: &RecordedStep) -> bool {
    let is_plain = |number: f64| number.is_sign_positive() && number.fract() == 0.0 && number < 1e21;
    step.rule() == Some(Rule::NumberToString) && step.inputs[0].number().is_some_and(is_plain)
}
