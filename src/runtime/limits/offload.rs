//! Work that has no checkpoints, and so cannot be stopped or counted.

use std::{
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::Duration,
};

use super::depth::STACK_BYTES;
use crate::runtime::{Completion, Context, Stop};

impl Context {
    pub fn expect_uncounted_memory(&self) {
        if let Some(watch) = self.guard.limits.backstop {
            watch(self.guard.limits.max_memory);
        }
    }

    /// Does work that has no checkpoints. If anything could stop the run meanwhile, it is done on another thread,
    /// which is then left behind to finish.
    pub fn offload<T: Send + 'static>(&mut self, work: impl FnOnce() -> T + Send + 'static) -> Completion<T> {
        self.expect_uncounted_memory();
        if !self.guard.signals.is_shared() {
            return Ok(work());
        }
        let (sender, receiver) = mpsc::channel();
        let worker = self.guard.worker.take().unwrap_or_else(start_worker);
        _ = worker.send(Box::new(move || _ = sender.send(work())));
        loop {
            match receiver.recv_timeout(Duration::from_millis(10)) {
                Ok(result) => {
                    self.guard.worker = Some(worker);
                    return Ok(result);
                }
                Err(RecvTimeoutError::Timeout) => self.heed_signals()?,
                Err(RecvTimeoutError::Disconnected) => return Err(self.stop(Stop::OutOfMemory)),
            }
        }
    }
}

pub(super) type Worker = mpsc::Sender<Box<dyn FnOnce() + Send>>;

/// If the thread cannot be started, its jobs are dropped, which their senders notice.
fn start_worker() -> Worker {
    let (worker, jobs): (Worker, _) = mpsc::channel();
    _ = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || jobs.into_iter().for_each(|job| job()));
    worker
}
