//! [Evaluating](https://tc39.es/ecma262/2026/#sec-moduleevaluation) a graph of modules, with its cycles and its
//! top-level `await`s.

use super::ModuleId;
use crate::{
    heap::{Object, Pin, Value},
    runtime::{Call, Capability, Completion, Context, Native},
};

#[derive(Clone, Copy, PartialEq, Eq, Default)]
enum Status {
    #[default]
    Linked,
    Evaluating,
    EvaluatingAsync,
    Evaluated,
}

#[derive(Default)]
pub(super) struct Progress {
    status: Status,
    error: Option<Pin>,
    /// The earliest module on the search's stack that this one leads back to.
    ancestor_index: usize,
    cycle_root: Option<ModuleId>,
    /// Set while it waits, for itself or for a dependency.
    async_order: Option<u32>,
    pending_dependencies: usize,
    async_parents: Vec<ModuleId>,
    /// The promise of an evaluation that began here.
    promise: Option<Pin>,
}

impl Context {
    fn progress<T>(&self, id: ModuleId, visit: impl FnOnce(&mut Progress) -> T) -> T {
        visit(&mut self.modules.all[id.0].progress.borrow_mut())
    }

    fn pinned_in_progress(&mut self, id: ModuleId, field: fn(&Progress) -> &Option<Pin>) -> Option<Value> {
        field(&self.module(id).progress.borrow()).as_ref().map(|pin| self.heap.pinned(pin))
    }

    fn cycle_root(&self, id: ModuleId) -> ModuleId {
        self.progress(id, |progress| progress.cycle_root.unwrap_or(id))
    }

    fn fail_module(&mut self, id: ModuleId, error: Value) {
        let error = Some(self.heap.pin(error));
        self.progress(id, |progress| {
            *progress =
                Progress { status: Status::Evaluated, error, async_order: None, ..std::mem::take(progress) }
        });
    }

    /// Evaluates a linked module. Gives the promise of its end, and throws if that has already failed.
    pub fn evaluate_module(&mut self, id: ModuleId) -> Completion<Object> {
        let id = self.cycle_root(id);
        let mut stack = Vec::new();
        if let Err(throw) = self.inner_module_evaluation(id, &mut stack) {
            let (error, unwinding) = self.catch(throw)?;
            self.remember_unwinding(error, &unwinding);
            for member in stack {
                self.fail_module(member, error);
            }
            return Err(self.rethrow(error, unwinding));
        }
        if let Some(promise) = self.pinned_in_progress(id, |progress| &progress.promise) {
            return self.to_object(promise);
        }
        let promise = self.create_promise();
        let pin = self.heap.pin(promise.into());
        self.progress(id, |progress| progress.promise = Some(pin));
        if self.progress(id, |progress| progress.status == Status::Evaluated) {
            self.settle_promise(promise, Ok(Value::UNDEFINED));
        }
        Ok(promise)
    }

    fn rethrow_module_error(&mut self, id: ModuleId) -> Completion<()> {
        self.pinned_in_progress(id, |progress| &progress.error)
            .map_or(Ok(()), |error| Err(self.throw_reason(error)))
    }

    /// [InnerModuleEvaluation](https://tc39.es/ecma262/2026/#sec-innermoduleevaluation)
    fn inner_module_evaluation(&mut self, id: ModuleId, stack: &mut Vec<ModuleId>) -> Completion<()> {
        if self.progress(id, |progress| progress.status != Status::Linked) {
            return self.rethrow_module_error(id);
        }
        let module = self.module(id);
        let index = stack.len();
        self.progress(id, |progress| {
            *progress = Progress { status: Status::Evaluating, ancestor_index: index, ..Progress::default() }
        });
        stack.push(id);
        for &(mut required) in module.dependencies() {
            self.nested(|cx| cx.inner_module_evaluation(required, stack))?;
            match self.progress(required, |progress| (progress.status, progress.ancestor_index)) {
                (Status::Evaluating, ancestor) => self
                    .progress(id, |progress| progress.ancestor_index = progress.ancestor_index.min(ancestor)),
                _ => {
                    required = self.cycle_root(required);
                    self.rethrow_module_error(required)?;
                }
            }
            if self.progress(required, |progress| progress.async_order.is_some()) {
                self.progress(id, |progress| progress.pending_dependencies += 1);
                self.progress(required, |progress| progress.async_parents.push(id));
            }
        }
        let is_blocked = self.progress(id, |progress| progress.pending_dependencies > 0);
        if is_blocked || module.has_top_level_await {
            self.modules.async_count += 1;
            self.progress(id, |progress| progress.async_order = Some(self.modules.async_count));
        }
        if !is_blocked {
            self.execute_module(id)?;
        }
        if self.progress(id, |progress| progress.ancestor_index == index) {
            for member in stack.drain(index..) {
                self.progress(member, |progress| {
                    progress.status = if progress.async_order.is_some() {
                        Status::EvaluatingAsync
                    } else {
                        Status::Evaluated
                    };
                    progress.cycle_root = Some(id);
                });
            }
        }
        Ok(())
    }

    /// [ExecuteModule](https://tc39.es/ecma262/2026/#sec-source-text-module-record-execute-module), or
    /// ExecuteAsyncModule if it awaits.
    fn execute_module(&mut self, id: ModuleId) -> Completion<()> {
        let module = self.module(id);
        let Some(code) = module.code.as_ref().map(|code| self.heap.pinned(code)) else { return Ok(()) };
        if !module.has_top_level_await {
            return self.run_prepared_code(code);
        }
        let handlers: [Native; 2] = [on_module_fulfilled, on_module_rejected];
        let handlers = handlers.map(|handler| self.create_closure(1, &[id.to_value()], handler));
        let promise = self.start_prepared_code(code)?;
        self.perform_promise_then(promise, handlers, Capability::NONE);
        Ok(())
    }

    fn settle_evaluation(&mut self, id: ModuleId, error: Option<Value>) {
        match error {
            Some(error) => self.fail_module(id, error),
            None => self
                .progress(id, |progress| (progress.status, progress.async_order) = (Status::Evaluated, None)),
        }
        if let Some(promise) =
            self.pinned_in_progress(id, |progress| &progress.promise).and_then(Value::as_object)
        {
            self.settle_promise(promise, error.map_or(Ok(Value::UNDEFINED), Err));
        }
    }

    fn has_ended(&self, id: ModuleId) -> bool {
        self.progress(id, |progress| progress.status == Status::Evaluated)
    }

    /// [GatherAvailableAncestors](https://tc39.es/ecma262/2026/#sec-gather-available-ancestors), in the order in
    /// which they began to wait.
    fn gather_available_ancestors(&self, id: ModuleId) -> Vec<ModuleId> {
        let mut available = Vec::new();
        let mut finished = vec![id];
        while let Some(id) = finished.pop() {
            for parent in self.progress(id, |progress| progress.async_parents.clone()) {
                if self.progress(self.cycle_root(parent), |root| root.error.is_some()) {
                    continue;
                }
                self.progress(parent, |progress| progress.pending_dependencies -= 1);
                if self.progress(parent, |progress| progress.pending_dependencies == 0) {
                    available.push(parent);
                    finished.extend((!self.module(parent).has_top_level_await).then_some(parent));
                }
            }
        }
        available.sort_by_key(|&id| self.progress(id, |progress| progress.async_order));
        available
    }

    /// [AsyncModuleExecutionFulfilled](https://tc39.es/ecma262/2026/#sec-async-module-execution-fulfilled)
    fn async_module_execution_fulfilled(&mut self, id: ModuleId) -> Completion<()> {
        if self.has_ended(id) {
            return Ok(());
        }
        self.settle_evaluation(id, None);
        for parent in self.gather_available_ancestors(id) {
            if self.has_ended(parent) {
                continue;
            }
            match self.execute_module(parent) {
                Ok(()) if self.module(parent).has_top_level_await => {}
                Ok(()) => self.settle_evaluation(parent, None),
                Err(throw) => self
                    .catch_as_reason(throw)
                    .map(|error| self.async_module_execution_rejected(parent, error))?,
            }
        }
        Ok(())
    }

    /// [AsyncModuleExecutionRejected](https://tc39.es/ecma262/2026/#sec-async-module-execution-rejected)
    fn async_module_execution_rejected(&mut self, id: ModuleId, error: Value) {
        let mut failing = vec![id];
        while let Some(id) = failing.pop() {
            if !self.has_ended(id) {
                self.settle_evaluation(id, Some(error));
                self.progress(id, |progress| failing.extend(progress.async_parents.iter().rev()));
            }
        }
    }
}

impl ModuleId {
    /// The module that a closure was made for.
    pub fn captured(cx: &mut Context, call: &Call) -> Self {
        let [id] = cx.captured(call);
        Self(id.as_integer().unwrap_or(0) as usize)
    }

    pub fn to_value(self) -> Value {
        self.0.into()
    }
}

fn on_module_fulfilled(cx: &mut Context, call: &Call) -> Completion<Value> {
    let id = ModuleId::captured(cx, call);
    cx.async_module_execution_fulfilled(id)?;
    Ok(Value::UNDEFINED)
}

fn on_module_rejected(cx: &mut Context, call: &Call) -> Completion<Value> {
    let id = ModuleId::captured(cx, call);
    cx.async_module_execution_rejected(id, call.argument(0));
    Ok(Value::UNDEFINED)
}
