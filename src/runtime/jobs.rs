//! The queue of [jobs](https://tc39.es/ecma262/2026/#sec-jobs), and the rejections that nothing has handled.

use super::{Completion, Context, Intrinsic, Settlement};
use crate::heap::{Object, Value};

/// Three values for each job: what it runs, its argument, and whether that is a reason for rejection.
const JOBS: Object = Intrinsic::Jobs.object();
const REJECTIONS: Object = Intrinsic::Rejections.object();

impl Context {
    /// `job` is a promise's reaction, a function, or a coroutine that is waiting.
    #[inline]
    pub(super) fn enqueue_job(&mut self, job: Value, settlement: Settlement) {
        let (Ok(argument) | Err(argument)) = settlement;
        self.heap.enqueue(JOBS, &[job, argument, settlement.is_err().into()]);
    }

    pub fn queue_microtask(&mut self, function: Value) {
        self.enqueue_job(function, Ok(Value::UNDEFINED));
    }

    /// Runs jobs until there are none. Then, as in Node, a rejection that is still unhandled is thrown.
    pub fn run_jobs(&mut self) -> Completion<()> {
        while self.turn(|cx| Ok(cx.run_next_job()? || cx.run_next_cleanup()?))? {}
        self.clear_kept_objects();
        if let Some(promise) = self.oldest_unhandled_rejection().filter(|_| !self.host.ignores_rejections) {
            self.mark_as_handled(promise);
            let reason = self.heap.field(promise, 0);
            let throw = self.throw_reason(reason);
            return Err(
                self.advise(throw, "this rejected a promise, and no `catch` handled the rejection".into())
            );
        }
        Ok(())
    }

    fn run_next_job(&mut self) -> Completion<bool> {
        let Some([job, argument, is_reason]) = self.heap.dequeue(JOBS) else { return Ok(false) };
        let settlement = if self.is_truthy(is_reason) { Err(argument) } else { Ok(argument) };
        match job.as_record() {
            Some(reaction) => self.react(reaction, settlement)?,
            None if self.is_callable(job) => _ = self.call(job, Value::UNDEFINED, &[])?,
            None => self.wake(job, settlement)?,
        }
        Ok(true)
    }

    /// [HostPromiseRejectionTracker](https://tc39.es/ecma262/2026/#sec-host-promise-rejection-tracker)
    pub(super) fn track_rejection(&mut self, promise: Object) {
        // Dropping those that have been handled keeps the list short in a long chain of jobs.
        self.oldest_unhandled_rejection();
        self.heap.enqueue(REJECTIONS, &[promise.into()]);
    }

    fn oldest_unhandled_rejection(&mut self) -> Option<Object> {
        loop {
            let mark = self.heap.mark();
            let promise = self.heap.element(REJECTIONS, 0)?.as_object()?;
            if self.is_unhandled(promise) {
                return Some(promise);
            }
            self.heap.dequeue::<1>(REJECTIONS);
            self.heap.cut(mark);
        }
    }

    pub fn has_jobs(&self) -> bool {
        [JOBS, REJECTIONS].iter().any(|&queue| self.heap.array_length(queue) > Some(0))
    }

    pub fn drop_jobs(&mut self) {
        for queue in [JOBS, REJECTIONS] {
            self.heap.set_array_length(queue, 0, true);
        }
    }
}
