//! Patterns that hold a suspension, in a default, a key or a target. They are taken apart a statement at a time.

use rustc_hash::FxHashSet;

use crate::{
    eval::{Expr, assignment::assign, function::Naming, lowering::Lowering, pattern::BindingMode},
    heap::Value,
    syntax::{
        ast::{self, Pattern, PropertyName},
        scope::Register,
    },
};

impl Lowering<'_> {
    /// Hoists from `pattern = value`. If that has done the binding too, gives the register that holds the value.
    pub(in crate::eval) fn hoist_binding(
        &mut self,
        pattern: &Pattern,
        mode: BindingMode,
        value: &ast::Expr,
    ) -> Option<Register> {
        match pattern {
            Pattern::Array(_) | Pattern::Object(_) if self.suspends(pattern.span()) => {
                let value = self.hoist_value(value);
                self.bind_register(pattern, mode, value);
                return Some(value);
            }
            Pattern::Place(place) if self.suspends(value.span) => self.pin_place(place, false),
            Pattern::Place(place) => self.hoist_suspensions(place),
            _ => {}
        }
        self.hoist_suspensions(value);
        None
    }

    /// Emits the binding of a pattern to the value in a register.
    pub(in crate::eval) fn bind_register(&mut self, pattern: &Pattern, mode: BindingMode, value: Register) {
        if let Pattern::Place(place) = pattern {
            self.hoist_suspensions(place);
        }
        self.take_apart(pattern, mode, value);
    }

    fn take_apart(&mut self, pattern: &Pattern, mode: BindingMode, value: Register) {
        match pattern {
            Pattern::Array(array) if self.suspends(array.span) => self.take_elements(array, mode, value),
            Pattern::Object(object) if self.suspends(object.span) => {
                self.take_properties(object, mode, value)
            }
            _ => {
                let target = self.pattern(pattern, mode, None);
                self.emit(assign(target, Expr::Local(value)));
            }
        }
    }

    /// The target is evaluated first, then the value, and then the default if it is needed.
    fn fill(&mut self, target: &Pattern, default: Option<&ast::Expr>, mode: BindingMode, take: Expr) {
        if let Pattern::Place(place) = target {
            self.pin_place(place, false);
        }
        let value = self.keep(take);
        if let Some(default) = default {
            self.when(
                value,
                |_, value| value.is_undefined(),
                |lowering| {
                    lowering.hoist_suspensions(default);
                    let default = lowering.named_expression(default, Naming::of(target));
                    lowering.emit(lowering.store(value, default));
                },
            );
        }
        self.take_apart(target, mode, value);
    }

    fn take_elements(&mut self, array: &ast::ArrayPattern, mode: BindingMode, value: Register) {
        let iteration = self.open_iteration(self.nameless_iterable(Expr::Local(value), array.span), false);
        let step = |wants_value| {
            iteration.using(move |cx, record| {
                Ok(cx.iterator_step_value(record, wants_value)?.unwrap_or(Value::UNDEFINED))
            })
        };
        self.closing(iteration, |lowering| {
            for element in &array.elements {
                match element {
                    Some(ast::Element { target, default }) => {
                        lowering.fill(target, default.as_deref(), mode, step(true))
                    }
                    None => lowering.emit(step(false)),
                }
            }
            if let Some(rest) = &array.rest {
                let remaining = iteration.using(|cx, record| {
                    let array = cx.create_array(&[]);
                    cx.drain_into(record, array)?;
                    Ok(array.into())
                });
                lowering.fill(rest, None, mode, remaining);
            }
        });
    }

    fn take_properties(&mut self, object: &ast::ObjectPattern, mode: BindingMode, value: Register) {
        let place = self.place(object.span);
        self.emit(Expr::from_fn(move |cx, frame| {
            let value = cx.heap.load(frame.at(value));
            let problem = if value.is_nullish() { Err(cx.nothing_to_read(value, None)) } else { Ok(value) };
            problem.map_err(|throw| cx.locate(throw, &place))
        }));
        let mut keys = Vec::new();
        for (name, ast::Element { target, default }) in &object.properties {
            if let PropertyName::Computed(key) = name {
                self.hoist_suspensions(key);
            }
            let key = self.key(name, None);
            let key = self.keep(Expr::from_fn(move |cx, frame| {
                key.evaluate(cx, frame).map(|key| cx.key_to_value(&key))
            }));
            keys.push(key);
            let take = Expr::from_fn(move |cx, frame| {
                let key = cx.to_property_key(cx.heap.load(frame.at(key)))?;
                cx.get_v(cx.heap.load(frame.at(value)), &key)
            });
            self.fill(target, default.as_deref(), mode, take);
        }
        if let Some(rest) = &object.rest {
            let remaining = Expr::from_fn(move |cx, frame| {
                let taken = keys
                    .iter()
                    .map(|&key| cx.to_property_key(cx.heap.load(frame.at(key))))
                    .collect::<Result<FxHashSet<_>, _>>()?;
                let object = cx.create_object();
                cx.copy_data_properties(object, cx.heap.load(frame.at(value)), &taken)?;
                Ok(object.into())
            });
            self.fill(rest, None, mode, remaining);
        }
    }
}
