//! How an abstract operation records its steps as it really takes them.

use super::{Mode, Tracer};
use crate::{
    base::text::Text,
    heap::{Class, Kind, Object, Value},
    runtime::{Completion, Context},
    trace::{Action, Fact, Family, Outcome, RecordedStep, Rule, Shown, Side},
};

/// A result that a step can show.
pub trait Traced {
    fn to_value(&self, cx: &mut Context) -> Value;

    fn is_nan(&self) -> bool {
        false
    }
}

impl Traced for f64 {
    fn to_value(&self, _: &mut Context) -> Value {
        (*self).into()
    }

    fn is_nan(&self) -> bool {
        f64::is_nan(*self)
    }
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
    Object: |object, _| (*object).into();
    Text: |text, cx| cx.heap.string(text.clone());
    Option<bool>: |answer, _| answer.map_or(Value::UNDEFINED, Value::from);
}

impl Context {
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
        let outer = self.begin_step(rule, &inputs, false);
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
        let outer = self.begin_step(rule, &inputs, result.is_nan());
        if self.is_recording() {
            annotate(self);
        }
        self.end_step(outer, Some(&result));
        result
    }

    /// Changes the step in progress, now that more is known about it.
    #[inline(always)]
    pub fn amend(&mut self, change: impl FnOnce(&mut RecordedStep)) {
        if self.is_recording()
            && let Some(step) = self.tracer.recorder.current()
        {
            change(step);
        }
    }

    #[inline(always)]
    pub fn cite(&mut self, rule: Rule) {
        self.amend(|step| step.action = Action::Rule(rule));
    }

    /// Converts one operand of the step in progress.
    #[inline]
    pub fn on<T>(&mut self, side: Side, convert: impl FnOnce(&mut Self) -> T) -> T {
        let mut first = 0;
        self.amend(|step| first = step.steps.len());
        let result = convert(self);
        self.amend(|step| {
            for conversion in &mut step.steps[first..] {
                conversion.side = Some(side);
            }
        });
        result
    }

    /// Whether the running site has taken any step so far.
    pub fn has_steps(&self) -> bool {
        self.tracer.state.has_steps
    }

    /// Returns the mode to go back to.
    #[cold]
    fn begin_step(&mut self, rule: Rule, inputs: &[Value], gives_nan: bool) -> Mode {
        let Tracer { state, recorder, .. } = &mut self.tracer;
        let outer = state.mode;
        state.has_steps |= rule.family() != Family::Gloss;
        if outer == Mode::Recording
            && (rule.family() == Family::Summary || recorder.has_room_for_rule(rule, gives_nan))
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
        let fact = match value.kind() {
            Kind::Undefined => Fact::Undefined,
            Kind::Null => Fact::Null,
            Kind::Boolean(boolean) => Fact::Boolean(boolean),
            Kind::Number(number) => Fact::Number(number),
            Kind::String(string) => Fact::String { length: self.heap.string_length(string) },
            Kind::Symbol(_) => Fact::Symbol,
            Kind::BigInt(integer) => {
                Fact::BigInt { is_negative: self.heap.bigint_of(integer).sign() == num_bigint::Sign::Minus }
            }
            Kind::Object(object) => {
                let is_empty = match self.heap.class(object) {
                    Class::Array => self.heap.array_length(object) == Some(0),
                    Class::Ordinary => {
                        self.populate(object);
                        self.heap.key_count(object) == 0
                    }
                    _ => false,
                };
                Fact::Object { identity: self.heap.identity(object), is_empty }
            }
        };
        Shown { text: self.brief(value), fact }
    }

    pub(super) fn show_all(&mut self, values: &[Value]) -> Vec<Shown> {
        values.iter().map(|&value| self.show(value)).collect()
    }

    /// What came of a step: its value, or else what is being thrown.
    pub(super) fn outcome(&mut self, value: Option<Value>) -> Outcome {
        match (value, self.thrown()) {
            (Some(value), _) if !value.is_empty() => Outcome::Value(self.show(value)),
            (None, Some(thrown)) => Outcome::Threw(self.brief_thrown(thrown)),
            _ => Outcome::None,
        }
    }
}
