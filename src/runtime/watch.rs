//! How operations record their steps as they really run. When nobody is watching, each hook is one branch.

use super::{Completion, Context, Event};
use crate::{
    base::{
        number::wrap_to_int32,
        operator::{ArithmeticOp, BinaryOp, EqualityOp, LogicalOp, UnaryOp},
        text::Text,
    },
    heap::Value,
    trace::{Action, Example, Operation, Outcome, Recorder, Rule, Selection, Shown, Site, Step, Type},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Watching {
    #[default]
    Nothing,
    Coercions(Selection),
    /// Only what `==` and `!=` are given, and whether the strict operators would differ.
    Comparisons,
}

/// What becomes of the steps of the place that is running now.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
enum Mode {
    #[default]
    Off,
    /// They are not kept, but whether any converts is.
    Counting,
    Recording,
}

#[derive(Clone, Copy, Default)]
pub(super) struct State {
    mode: Mode,
    is_worth_showing: bool,
    has_called_user_code: bool,
}

#[derive(Default)]
pub(super) struct Tracer {
    is_watching: bool,
    watching: Watching,
    state: State,
    recorder: Recorder,
}

/// A result that a step can show.
pub trait Traced {
    fn to_value(&self, cx: &mut Context) -> Value;
}

macro_rules! traced {
    ($($result:ty: |$it:ident, $cx:pat_param| $value:expr;)*) => {$(
        impl Traced for $result {
            fn to_value(&self, $cx: &mut Context) -> Value {
                let $it = self;
                $value
            }
        }
    )*};
}

traced! {
    Value: |value, _| *value;
    bool: |boolean, _| (*boolean).into();
    f64: |number, _| (*number).into();
    Text: |text, cx| cx.heap.string(text.clone());
    Option<bool>: |answer, _| answer.map_or(Value::UNDEFINED, Value::from);
}

/// Whether an operation will convert one of these operands. `None` if only running it can tell.
#[inline]
fn will_convert(operation: Operation, operands: &[Value]) -> Option<bool> {
    use ArithmeticOp::*;
    let are_all = |kind| operands.iter().all(|&operand| operand.type_of() == kind);
    let are_numerics = || are_all(Type::Number) || are_all(Type::BigInt);
    let fits = |index: usize, is_signed: bool| {
        let wrap = |number| {
            if is_signed { f64::from(wrap_to_int32(number)) } else { f64::from(wrap_to_int32(number) as u32) }
        };
        operands[index].as_number().is_none_or(|number| wrap(number) == number)
    };
    Some(!match operation {
        Operation::Binary(BinaryOp::Arithmetic(op)) | Operation::CompoundAssignment(op) => match op {
            Add => are_numerics() || are_all(Type::String),
            Subtract | Multiply | Divide | Remainder | Power => are_numerics(),
            BitAnd | BitOr | BitXor => are_numerics() && fits(0, true) && fits(1, true),
            ShiftLeft | ShiftRight | ShiftRightUnsigned => {
                are_numerics() && fits(0, op != ShiftRightUnsigned) && fits(1, false)
            }
        },
        Operation::Binary(BinaryOp::Relational(_)) => {
            are_all(Type::String)
                || operands.iter().all(|&operand| matches!(operand.type_of(), Type::Number | Type::BigInt))
        }
        Operation::Binary(BinaryOp::Equality(_) | BinaryOp::InstanceOf)
        | Operation::Logical(LogicalOp::Coalesce) => true,
        Operation::Binary(BinaryOp::In) | Operation::PropertyKey => {
            matches!(operands[0].type_of(), Type::String | Type::Symbol)
        }
        Operation::Unary(UnaryOp::Plus) => are_all(Type::Number),
        Operation::Unary(UnaryOp::Minus) | Operation::Update(_) => are_numerics(),
        Operation::Unary(UnaryOp::BitNot) => are_numerics() && fits(0, true),
        Operation::Unary(UnaryOp::Not) | Operation::Logical(_) | Operation::Condition => {
            are_all(Type::Boolean)
        }
        Operation::Template | Operation::Assignment | Operation::Call => return None,
    })
}

impl Context {
    /// Returns what was being watched before.
    pub fn set_watching(&mut self, watching: Watching) -> Watching {
        self.tracer.is_watching = watching != Watching::Nothing;
        std::mem::replace(&mut self.tracer.watching, watching)
    }

    #[inline(always)]
    pub fn is_watching(&self) -> bool {
        self.tracer.is_watching
    }

    /// Whether steps are wanted, so that a shortcut must not be taken.
    #[inline(always)]
    pub fn is_tracing(&self) -> bool {
        self.tracer.state.mode != Mode::Off
    }

    #[inline(always)]
    pub fn is_recording(&self) -> bool {
        self.tracer.state.mode == Mode::Recording
    }

    pub fn recorder(&mut self) -> &mut Recorder {
        &mut self.tracer.recorder
    }

    /// Performs the operation at a place in the source. Its steps are its explanation.
    #[inline(always)]
    pub fn at<const N: usize>(
        &mut self,
        site: &Site,
        &operands: &[Value; N],
        mut run: impl FnMut(&mut Self) -> Completion<Value>,
    ) -> Completion<Value> {
        let result = if self.tracer.is_watching { self.watch(site, operands, run) } else { run(self) };
        result.map_err(|throw| self.locate(throw, &site.place))
    }

    #[inline(never)]
    fn watch<const N: usize>(
        &mut self,
        site: &Site,
        operands: [Value; N],
        mut run: impl FnMut(&mut Self) -> Completion<Value>,
    ) -> Completion<Value> {
        let operands = operands.as_slice();
        match self.tracer.watching {
            Watching::Coercions(selection) => self.explain(site, operands, selection, &mut run),
            _ if site.operation.is_loose_equality() => self.audit(site, [operands[0], operands[1]], &mut run),
            _ => run(self),
        }
    }

    /// Runs the user's own code, whose places answer for themselves.
    #[inline(always)]
    pub fn as_user_code<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        if self.tracer.is_watching { self.as_watched_user_code(run) } else { run(self) }
    }

    #[inline(never)]
    fn as_watched_user_code<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::take(&mut self.tracer.state);
        let result = run(self);
        self.tracer.state = State { has_called_user_code: true, ..outer };
        result
    }

    /// Runs something that the spec describes as a conversion, but that would only be noise to a reader.
    #[inline(always)]
    pub fn quietly<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let mode = std::mem::take(&mut self.tracer.state.mode);
        let result = run(self);
        self.tracer.state.mode = mode;
        result
    }

    /// Performs one step of an abstract operation. The steps that `run` takes are nested in it.
    #[inline(always)]
    pub fn step<T: Traced, const N: usize>(
        &mut self,
        rule: Rule,
        &inputs: &[Value; N],
        run: impl FnOnce(&mut Self) -> Completion<T>,
    ) -> Completion<T> {
        if self.is_tracing() { self.traced_step(rule, inputs, run) } else { run(self) }
    }

    #[cold]
    #[inline(never)]
    fn traced_step<T: Traced, const N: usize>(
        &mut self,
        rule: Rule,
        inputs: [Value; N],
        run: impl FnOnce(&mut Self) -> Completion<T>,
    ) -> Completion<T> {
        let outer = self.begin_step(rule, &inputs);
        let result = run(self);
        self.end_step(outer, result.as_ref().ok().map(|result| result as &dyn Traced));
        result
    }

    /// A step that only gives its result.
    #[inline(always)]
    pub fn conclude<T: Traced, const N: usize>(&mut self, rule: Rule, inputs: &[Value; N], result: T) -> T {
        self.conclude_with(rule, inputs, result, |_| {})
    }

    /// The same, with more to say about it if it is kept.
    #[inline(always)]
    pub fn conclude_with<T: Traced, const N: usize>(
        &mut self,
        rule: Rule,
        &inputs: &[Value; N],
        result: T,
        annotate: impl FnOnce(&mut Self),
    ) -> T {
        if self.is_tracing() { self.traced_conclusion(rule, inputs, result, annotate) } else { result }
    }

    #[cold]
    #[inline(never)]
    fn traced_conclusion<T: Traced, const N: usize>(
        &mut self,
        rule: Rule,
        inputs: [Value; N],
        result: T,
        annotate: impl FnOnce(&mut Self),
    ) -> T {
        let outer = self.begin_step(rule, &inputs);
        if self.is_recording() {
            annotate(self);
        }
        self.end_step(outer, Some(&result));
        result
    }

    /// Changes the step in progress, now that more is known about it.
    #[inline(always)]
    pub fn amend(&mut self, change: impl FnOnce(&mut Step)) {
        if self.is_recording() {
            self.tracer.recorder.current().map(change);
        }
    }

    #[inline(always)]
    pub fn cite(&mut self, rule: Rule) {
        self.amend(|step| step.action = Action::Rule(rule));
    }

    /// Returns the mode to go back to.
    #[cold]
    fn begin_step(&mut self, rule: Rule, inputs: &[Value]) -> Mode {
        let Tracer { state, recorder, .. } = &mut self.tracer;
        let outer = state.mode;
        state.is_worth_showing = state.is_worth_showing || rule.is_conversion();
        if outer == Mode::Recording
            && state.is_worth_showing
            && (rule.ends_a_list() || recorder.has_room(true))
        {
            let inputs = self.show_all(inputs);
            self.tracer.recorder.begin(Action::Rule(rule), inputs);
        } else {
            state.mode = Mode::Counting;
        }
        outer
    }

    #[cold]
    fn end_step(&mut self, outer: Mode, result: Option<&dyn Traced>) {
        if self.is_recording() {
            let value = result.map(|result| result.to_value(self));
            let outcome = self.outcome(value);
            self.tracer.recorder.end(outcome);
        }
        self.tracer.state.mode = outer;
    }

    pub fn show(&mut self, value: Value) -> Shown {
        Shown { text: self.brief(value), kind: value.type_of() }
    }

    fn show_all(&mut self, values: &[Value]) -> Vec<Shown> {
        values.iter().map(|&value| self.show(value)).collect()
    }

    /// What came of a step: its value, or else what is being thrown.
    fn outcome(&mut self, value: Option<Value>) -> Outcome {
        match (value, self.thrown()) {
            (Some(value), _) if !value.is_empty() => Outcome::Value(self.show(value)),
            (None, Some(thrown)) => Outcome::Threw(self.brief_thrown(thrown)),
            _ => Outcome::None,
        }
    }

    #[inline(never)]
    fn explain(
        &mut self,
        site: &Site,
        operands: &[Value],
        selection: Selection,
        run: &mut dyn FnMut(&mut Self) -> Completion<Value>,
    ) -> Completion<Value> {
        let is_worth_showing = match will_convert(site.operation, operands) {
            _ if site.is_whole || site.operation.is_loose_equality() => true,
            Some(false) => return run(self),
            known => known.is_some(),
        };
        let recorder = &mut self.tracer.recorder;
        let tally = recorder.tally(site);
        let is_selected = selection.line.is_none_or(|line| {
            line == tally.line && !site.place.source.is_dynamic || recorder.is_inside_rule()
        });
        let is_capped = tally.shown.get() >= selection.most_per_place;
        let mode = match is_capped {
            _ if !is_selected => Mode::Off,
            true if is_worth_showing => Mode::Off,
            false if recorder.has_room(false) => Mode::Recording,
            _ => Mode::Counting,
        };
        if mode == Mode::Off {
            tally.hidden.set(tally.hidden.get() + u64::from(is_selected));
            return run(self);
        }
        if mode == Mode::Recording {
            tally.shown.set(tally.shown.get() + u64::from(is_worth_showing));
            let inputs = self.show_all(operands);
            self.tracer.recorder.begin(Action::Source(site.place.clone(), site.operation), inputs);
        }

        let outer = std::mem::replace(
            &mut self.tracer.state,
            State { mode, is_worth_showing, has_called_user_code: false },
        );
        let result = run(self);
        let inner = std::mem::replace(&mut self.tracer.state, outer);

        if mode != Mode::Recording {
            tally.hidden.set(tally.hidden.get() + u64::from(is_capped && inner.is_worth_showing));
        } else if self.tracer.recorder.current().is_some_and(|step| step.steps.is_empty()) {
            tally.shown.set(tally.shown.get() - u64::from(is_worth_showing));
            self.tracer.recorder.discard();
        } else {
            tally.shown.set(tally.shown.get() + u64::from(!is_worth_showing));
            let outcome = self.outcome(result.as_ref().ok().copied());
            if let Some(explanation) = self.tracer.recorder.end(outcome) {
                self.emit(Event::Coercion(Box::new(explanation)))?;
            }
        }
        result
    }

    #[inline(never)]
    fn audit(
        &mut self,
        site: &Site,
        [x, y]: [Value; 2],
        run: &mut dyn FnMut(&mut Self) -> Completion<Value>,
    ) -> Completion<Value> {
        let audit = &self.tracer.recorder.tally(site).audit;
        audit.count(x.type_of(), y.type_of());
        // The two operators are the same algorithm when the types are the same.
        if x.type_of() == y.type_of() {
            return run(self);
        }
        let outer = std::mem::take(&mut self.tracer.state);
        let result = run(self);
        if std::mem::replace(&mut self.tracer.state, outer).has_called_user_code {
            audit.has_called_user_code.set(true);
        }
        let strict_result = site.operation == Operation::Binary(BinaryOp::Equality(EqualityOp::LooseNot));
        let value = result.as_ref().ok().copied();
        let differs =
            value.map_or_else(|| self.thrown().is_some(), |value| value.as_boolean() != Some(strict_result));
        if differs && audit.difference.borrow().is_none() {
            let example = Example {
                operands: [x, y].map(|operand| self.show(operand)),
                outcome: self.outcome(value),
                strict_result,
            };
            audit.difference.replace(Some(example));
        }
        result
    }
}
