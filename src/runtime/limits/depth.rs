//! The limit on recursion, and the machine stack that it protects.

use crate::runtime::{Completion, Context, Throw};

/// About as deep as Node goes.
const DEEPEST_CALL: u32 = 10_400;
/// Code runs on a stack of its own, whatever thread it is on. Only the pages that it touches cost memory.
const STACK_BYTES: usize = if cfg!(debug_assertions) { 512 << 20 } else { 64 << 20 };
/// How much deeper a script may go each time that the host says there is room.
const STACK_BYTES_PER_GRANT: usize = 8 << 10;

/// How much of our own stack goes with each of a browser's.
#[cfg(target_family = "wasm")]
const STACK_BYTES_PER_SWITCH: usize = 24 << 10;

/// A call with a tiny frame on our own stack still has a large one on the browser's, so each level counts as this much more.
const STACK_BYTES_PER_LEVEL: usize = if cfg!(target_family = "wasm") { 64 } else { 0 };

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
    #[inline(always)]
    fn stack_position(&self) -> usize {
        stack_address().wrapping_sub(self.guard.depth as usize * STACK_BYTES_PER_LEVEL)
    }

    /// Sets how far down the stack that [`with_roomy_stack`] has just made a script may go.
    pub(super) fn lay_stack_floor(&mut self) {
        let room = if self.host.has_stack_room.is_some() { STACK_BYTES_PER_GRANT } else { STACK_BYTES / 2 };
        self.guard.stack_floor = self.stack_position().saturating_sub(room);
    }

    #[cold]
    fn go_deeper(&mut self) -> Completion<()> {
        if self.guard.depth >= DEEPEST_CALL || !self.host.has_stack_room.is_some_and(|has_room| has_room()) {
            return Err(self.stack_overflow());
        }
        self.lay_stack_floor();
        Ok(())
    }

    /// It does nothing if the script is too deep already.
    #[cfg(target_family = "wasm")]
    #[cold]
    fn on_fresh_stack(
        &mut self,
        switch: fn(&mut dyn FnMut()),
        run: &mut dyn FnMut(&mut Self),
    ) -> Completion<()> {
        self.checkpoint()?;
        // Our own stack grows down to address 0.
        if self.guard.depth < DEEPEST_CALL && self.stack_position() > 1 << 20 {
            let lower = self.stack_position() - STACK_BYTES_PER_SWITCH;
            let floor = std::mem::replace(&mut self.guard.stack_floor, lower);
            self.guard.depth += 1;
            switch(&mut || run(self));
            self.guard.depth -= 1;
            self.guard.stack_floor = floor;
        }
        Ok(())
    }

    /// Runs one level of a recursion that a script controls.
    #[inline(always)]
    pub fn nested<T>(&mut self, run: impl FnOnce(&mut Self) -> Completion<T>) -> Completion<T> {
        if self.guard.depth >= DEEPEST_CALL || self.stack_position() < self.guard.stack_floor {
            #[cfg(target_family = "wasm")]
            if let Some(switch) = self.host.on_fresh_stack {
                let mut run = Some(run);
                let mut result = None;
                self.on_fresh_stack(switch, &mut |cx| result = run.take().map(|run| run(cx)))?;
                return result.unwrap_or_else(|| Err(self.stack_overflow()));
            }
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
