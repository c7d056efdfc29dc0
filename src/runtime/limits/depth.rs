//! The limit on recursion, and the machine stack that it protects.

use crate::runtime::{Completion, Context, Throw};

/// About as deep as Node goes.
const DEEPEST_CALL: u32 = 10_400;
/// Code runs on a stack of its own, whatever thread it is on. Only the pages that it touches cost memory.
pub(super) const STACK_BYTES: usize = if cfg!(debug_assertions) { 512 << 20 } else { 64 << 20 };

pub fn with_roomy_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::grow(STACK_BYTES, work)
}

#[inline]
fn stack_address() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}

/// How far down the stack that [`with_roomy_stack`] has just made a script may go.
pub(super) fn stack_floor() -> usize {
    stack_address() - STACK_BYTES / 2
}

impl Context {
    /// Runs one level of a recursion that a script controls.
    #[inline(always)]
    pub fn nested<T>(&mut self, run: impl FnOnce(&mut Self) -> Completion<T>) -> Completion<T> {
        if self.guard.depth >= DEEPEST_CALL || stack_address() < self.guard.stack_floor {
            return Err(self.stack_overflow());
        }
        self.checkpoint()?;
        self.guard.depth += 1;
        let result = run(self);
        self.guard.depth -= 1;
        result
    }

    #[cold]
    pub fn stack_overflow(&mut self) -> Throw {
        self.range_error("Maximum call stack size exceeded")
    }
}
