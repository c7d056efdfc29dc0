//! An iterator that is kept in registers, so that it lasts across a suspension.

use super::guarded::Winner;
use crate::{
    base::source::Span,
    eval::{Expr, Frame, call::Iterable, lowering::Lowering},
    heap::Value,
    runtime::{Completion, Context, IteratorRecord},
    syntax::scope::Register,
};

#[derive(Clone, Copy)]
pub(super) struct Iteration {
    iterator: Register,
    next: Register,
    is_done: Register,
}

impl Iteration {
    fn store(self, cx: &mut Context, frame: Frame, record: &IteratorRecord) {
        cx.heap.store(frame.at(self.iterator), record.iterator.into());
        cx.heap.store(frame.at(self.next), record.next);
        self.set_done(cx, frame, false);
    }

    #[inline(always)]
    pub fn load(self, cx: &mut Context, frame: Frame) -> Completion<IteratorRecord> {
        let iterator = cx.to_object(cx.heap.load(frame.at(self.iterator)))?;
        let mut record = cx.iterator_record(iterator, cx.heap.load(frame.at(self.next)));
        record.is_done = cx.heap.load(frame.at(self.is_done)).is_same_constant(Value::TRUE);
        Ok(record)
    }

    #[inline]
    fn set_done(self, cx: &mut Context, frame: Frame, is_done: bool) {
        cx.heap.store(frame.at(self.is_done), is_done.into());
    }

    /// Does something with the iterator, and remembers whether that finished it.
    pub fn using(
        self,
        work: impl Fn(&mut Context, &mut IteratorRecord) -> Completion<Value> + 'static,
    ) -> Expr {
        Expr::from_fn(move |cx, frame| {
            let mut record = self.load(cx, frame)?;
            let result = work(cx, &mut record);
            if record.is_done {
                self.set_done(cx, frame, true);
            }
            result
        })
    }
}

impl Lowering<'_> {
    pub(super) fn open_iteration(&mut self, iterable: Iterable, is_async: bool) -> Iteration {
        let iteration =
            Iteration { iterator: self.temporary(), next: self.temporary(), is_done: self.temporary() };
        self.emit(Expr::from_fn(move |cx, frame| {
            let record = if is_async { iterable.open_async(cx, frame)? } else { iterable.open(cx, frame)? };
            iteration.store(cx, frame, &record);
            Ok(Value::UNDEFINED)
        }));
        iteration
    }

    /// Emits statements, after which the iterator is closed unless it has finished.
    pub(super) fn closing(&mut self, iteration: Iteration, body: impl FnOnce(&mut Self)) {
        let close = iteration.using(|cx, record| cx.iterator_close(record).map(|()| Value::UNDEFINED));
        self.guarded(Winner::Body, body, |lowering| lowering.emit(close));
    }

    /// The same with [AsyncIteratorClose](https://tc39.es/ecma262/2026/#sec-asynciteratorclose).
    pub(super) fn closing_async(&mut self, iteration: Iteration, span: Span, body: impl FnOnce(&mut Self)) {
        let call_return = iteration.using(|cx, record| {
            let method = if record.is_done { None } else { cx.get_method(record.iterator.into(), "return")? };
            method.map_or(Ok(Value::EMPTY), |method| cx.call(method, record.iterator.into(), &[]))
        });
        self.guarded(Winner::Body, body, |lowering| {
            let promise = lowering.keep(call_return);
            lowering.when(
                promise,
                |_, promise| !promise.is_empty(),
                |lowering| {
                    let result = lowering.awaited(Expr::Local(promise), span);
                    lowering.emit(Expr::from_fn(move |cx, frame| {
                        let result = result.evaluate(cx, frame)?;
                        cx.require_iterator_result(result).map(Value::from)
                    }));
                },
            );
        });
    }

    /// Emits a step of `for await`, and gives its value, which is empty at the end.
    pub(super) fn step_async(&mut self, iteration: Iteration, span: Span) -> Expr {
        let promise = iteration.using(|cx, record| {
            // An iterator that fails is not closed.
            record.is_done = true;
            cx.call(record.next, record.iterator.into(), &[])
        });
        let result = self.awaited(promise, span);
        Expr::from_fn(move |cx, frame| {
            let result = result.evaluate(cx, frame)?;
            let value = cx.read_iterator_result(result, true)?;
            iteration.set_done(cx, frame, value.is_none());
            Ok(value.unwrap_or(Value::EMPTY))
        })
    }
}
