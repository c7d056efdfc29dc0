//! The limit on recursion, and the machine stack that it protects.

use crate::runtime::{Completion, Context, Throw};

/// About as deep as Node goes.
const DEEPEST_CALL: u32 = 10_400;
/// Code runs on a stack of its own, whatever thread it is on. Only the pages that it touches cost memory.
const STACK_BYTES: usize = if cfg!(debug_assertions) { 512 << 20 } else { 64 << 20 };
/// How much deeper a script may go each time that the host says there is room.
const STACK_BYTES_PER_GRANT: usize = 8 << 10;

pub fn with_roomy_stack<T>(work: impl FnOnce() -> T) -> T {
    cfg_select! {
        // Its calls are on the browser's stack, which cannot be changed.
        target_family = "wasm" => work(),
        _ => stacker::grow(STACK_BYTES, work),
    }
}

#[inline]
fn stack_address() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}

impl Context {
    /// Sets how far down the stack that [`with_roomy_stack`] has just made a script may go.
    pub(super) fn lay_stack_floor(&mut self) {
        let room = if self.host.has_stack_room.is_some() { STACK_BYTES_PER_GRANT } else { STACK_BYTES / 2 };
        self.guard.stack_floor = stack_address().saturating_sub(room);
    }

    #[cold]
    fn go_deeper(&mut self) -> Completion<()> {
        if self.guard.depth >= DEEPEST_CALL || !self.host.has_stack_room.is_some_and(|has_room| has_room()) {
            return Err(self.stack_overflow());
        }
        self.lay_stack_floor();
        Ok(())
    }

    /// Runs one level of a recursion that a script controls.
    #[inline(always)]
    pub fn nested<T>(&mut self, run: impl FnOnce(&mut Self) -> Completion<T>) -> Completion<T> {
        if self.guard.depth >= DEEPEST_CALL || stack_address() < self.guard.stack_floor {
            self.go_deeper()?;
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
