//! The limits on time, memory and depth, and the pacing of the collector.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicIsize, Ordering},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use super::{Completion, Context, Stop, Throw};
use crate::base::{
    meter,
    text::{MAX_LENGTH, Text, TextBuilder},
};
use crate::heap::Value;

/// About as deep as Node goes.
const DEEPEST_CALL: u32 = 10_400;
/// Code runs on a stack of its own, whatever thread it is on. Only the pages that it touches cost memory.
const STACK_BYTES: usize = if cfg!(debug_assertions) { 512 << 20 } else { 64 << 20 };
/// The collector runs when the heap has doubled, and grown by at least this much.
const LEAST_GROWTH: isize = 1 << 19;

#[derive(Debug, Clone, Copy)]
pub struct Limits {
    pub timeout: Option<Duration>,
    pub max_memory: usize,
    /// Collect after this many checkpoints at most, to flush out a handle that is used too late.
    pub collect_every: Option<u32>,
    /// Told the memory limit before work whose memory cannot be counted, so that it can be watched from outside.
    pub backstop: Option<fn(usize)>,
}

impl Default for Limits {
    fn default() -> Self {
        Self { timeout: None, max_memory: 2048 << 20, collect_every: None, backstop: None }
    }
}

/// Stops a running script from another thread.
#[derive(Debug, Clone, Default)]
pub struct Interrupter(Arc<Signals>);

#[derive(Debug, Default)]
struct Signals {
    /// The bytes in use at which the script next pauses. Lowering it is how another thread gets attention,
    /// so that one comparison serves every limit.
    pause_at: AtomicIsize,
    is_interrupted: AtomicBool,
    is_late: AtomicBool,
}

impl Interrupter {
    pub fn interrupt(&self) {
        self.raise(&self.0.is_interrupted);
    }

    fn raise(&self, flag: &AtomicBool) {
        flag.store(true, Ordering::SeqCst);
        self.0.pause_at.store(isize::MIN, Ordering::SeqCst);
    }
}

#[derive(Default)]
pub(super) struct Guard {
    limits: Limits,
    signals: Interrupter,
    collect_at: isize,
    pauses: u32,
    depth: u32,
    /// The machine stack must not grow below this address. What is left serves the recursion over a syntax tree.
    stack_floor: usize,
    /// This context's count of bytes, while it is not running.
    parked_bytes: isize,
    worker: Option<Worker>,
}

pub fn with_roomy_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::grow(STACK_BYTES, work)
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}

impl Context {
    pub fn limits(&mut self) -> &mut Limits {
        &mut self.guard.limits
    }

    pub fn interrupter(&self) -> Interrupter {
        self.guard.signals.clone()
    }

    /// Does some work under the limits. Everything that enters the context from outside comes through here.
    pub fn run<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let signals = &self.guard.signals;
        signals.0.is_late.store(false, Ordering::SeqCst);
        signals.0.is_interrupted.store(false, Ordering::SeqCst);
        let (finished, has_finished) = mpsc::channel::<()>();
        let watchdog = self.guard.limits.timeout.map(|timeout| {
            let signals = signals.clone();
            thread::spawn(move || {
                if has_finished.recv_timeout(timeout) == Err(RecvTimeoutError::Timeout) {
                    signals.raise(&signals.0.is_late);
                }
            })
        });
        let outer_bytes = meter::swap(self.guard.parked_bytes);
        self.guard.collect_at = self.guard.collect_at.max(LEAST_GROWTH).min(self.ceiling());
        self.guard.signals.0.pause_at.fetch_min(0, Ordering::SeqCst);
        let result = with_roomy_stack(|| {
            self.guard.stack_floor = stack_address() - STACK_BYTES / 2;
            let mark = self.heap.mark();
            let result = work(self);
            self.heap.cut(mark);
            result
        });
        self.guard.parked_bytes = meter::swap(outer_bytes);
        drop(finished);
        drop(watchdog.map(thread::JoinHandle::join));
        result
    }

    /// Drops a context where there is room for the recursion over the syntax trees that it holds.
    pub fn dispose(self) {
        let outer_bytes = meter::swap(0);
        with_roomy_stack(|| drop(self));
        meter::swap(outer_bytes);
    }

    /// A chance to collect garbage and to stop. Every call and every turn of a loop passes one.
    #[inline(always)]
    pub fn checkpoint(&mut self) -> Completion<()> {
        if meter::in_use() > self.guard.signals.0.pause_at.load(Ordering::Relaxed) {
            self.pause()
        } else {
            Ok(())
        }
    }

    #[cold]
    fn pause(&mut self) -> Completion<()> {
        self.guard.pauses = self.guard.pauses.wrapping_add(1);
        let period = self.guard.limits.collect_every;
        if meter::in_use() > self.guard.collect_at
            || period.is_some_and(|period| self.guard.pauses.is_multiple_of(period))
        {
            self.collect(0)?;
        }
        let pause_at = if period.is_some() { isize::MIN } else { self.guard.collect_at };
        self.guard.signals.0.pause_at.store(pause_at, Ordering::SeqCst);
        self.heed_signals()
    }

    fn heed_signals(&mut self) -> Completion<()> {
        let signals = &self.guard.signals.0;
        if signals.is_interrupted.load(Ordering::SeqCst) {
            Err(self.stop(Stop::Interrupted))
        } else if signals.is_late.load(Ordering::SeqCst) {
            Err(self.stop(Stop::Timeout))
        } else {
            Ok(())
        }
    }

    /// Garbage may take a nearly full heap a little past the limit, so that it is not collected without end.
    fn ceiling(&self) -> isize {
        let limit = isize::try_from(self.guard.limits.max_memory).unwrap_or(isize::MAX);
        limit.max(meter::in_use().min(limit).saturating_add(limit / 16))
    }

    fn is_over_limit(&self, wanted_bytes: usize) -> bool {
        (meter::in_use().max(0) as usize + self.heap.stack_bytes()).saturating_add(wanted_bytes)
            > self.guard.limits.max_memory
    }

    #[cold]
    fn collect(&mut self, wanted_bytes: usize) -> Completion<()> {
        self.heap.collect();
        let live = meter::in_use().max(0);
        self.guard.collect_at = (live + live.max(LEAST_GROWTH)).min(self.ceiling());
        if self.is_over_limit(wanted_bytes) { Err(self.stop(Stop::OutOfMemory)) } else { Ok(()) }
    }

    /// Checks the limit now. Checkpoints do not notice the stack of handles growing.
    pub fn require_room(&mut self) -> Completion<()> {
        if self.is_over_limit(0) { self.collect(0) } else { Ok(()) }
    }

    /// Makes sure that there is room, before something large is made in one go.
    #[inline]
    pub fn reserve(&mut self, bytes: usize) -> Completion<()> {
        if bytes > 1 << 12 && self.is_over_limit(bytes) { self.collect(bytes) } else { Ok(()) }
    }

    #[inline]
    pub fn reserve_text(&mut self, length: usize, is_wide: bool) -> Completion<()> {
        if length > MAX_LENGTH {
            return Err(self.range_error("Invalid string length"));
        }
        self.reserve(length << u8::from(is_wide))
    }

    /// Adds to a string that is being built, within the limits.
    #[inline]
    pub fn append(&mut self, builder: &mut TextBuilder, text: &Text) -> Completion<()> {
        self.reserve_text(builder.len() + text.len(), builder.is_wide() || text.is_wide())?;
        builder.push(text);
        Ok(())
    }

    /// A new string of these pieces, within the limits.
    pub fn join_texts(&mut self, pieces: &[&Text]) -> Completion<Value> {
        let mut joined = TextBuilder::default();
        for piece in pieces.iter() {
            self.append(&mut joined, piece)?;
        }
        Ok(self.heap.string(joined.finish()))
    }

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

    pub fn expect_uncounted_memory(&self) {
        if let Some(watch) = self.guard.limits.backstop {
            watch(self.guard.limits.max_memory);
        }
    }

    /// Does work that has no checkpoints. If anything could stop the run meanwhile, it is done on another thread,
    /// which is then left behind to finish.
    pub fn offload<T: Send + 'static>(&mut self, work: impl FnOnce() -> T + Send + 'static) -> Completion<T> {
        self.expect_uncounted_memory();
        if Arc::strong_count(&self.guard.signals.0) == 1 {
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

type Worker = mpsc::Sender<Box<dyn FnOnce() + Send>>;

/// If the thread cannot be started, its jobs are dropped, which their senders notice.
fn start_worker() -> Worker {
    let (worker, jobs): (Worker, _) = mpsc::channel();
    _ = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || jobs.into_iter().for_each(|job| job()));
    worker
}
