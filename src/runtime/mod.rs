//! The spec's abstract operations, as methods of a [`Context`]. This module knows nothing of the syntax tree:
//! a function object brings its own way to be called.
//!
//! An operation that may throw returns a [`Completion`], so Rust's `?` stands where the spec's does.

mod arithmetic;
mod bigint;
mod brief;
mod conversion;
mod descriptor;
mod equality;
mod exotic;
mod function;
mod globals;
mod inspect;
mod iteration;
mod layout;
mod limits;
mod messages;
mod object;
mod ordering;
mod primitive;
mod property;
mod proxy;
mod quoting;
mod realm;
mod remarks;
mod throw;
mod watch;

use rustc_hash::FxHashMap;

pub use arithmetic::{Numeric, integer_arithmetic, number_arithmetic};
pub use conversion::MAX_SAFE_INTEGER;
pub use descriptor::Descriptor;
pub use exotic::ParameterMap;
pub use function::{Body, Call, Code, Native, Role, Runnable, Stepper};
pub use inspect::Style;
pub use iteration::{IteratorRecord, TableIteration};
pub use limits::{Interrupter, Limits};
pub use object::{Integrity, Listing};
pub use realm::{Builtin, Intrinsic, Member, Name, Nature};
pub use throw::{Completion, ErrorKind, Frame, Stop, Throw, Unwinding};
pub use watch::Watching;

use crate::{
    base::{source::Place, text::Text},
    heap::{Heap, Symbol, Value},
    trace::Step,
};

/// One realm, and everything that running code in it needs.
pub struct Context {
    pub heap: Heap,
    pub host: Host,
    /// What `Symbol.for` has registered.
    pub symbol_registry: FxHashMap<Text, Symbol>,
    /// The arrays being joined, so that one that contains itself ends.
    pub arrays_being_joined: Vec<usize>,
    /// The last string that a regular expression ran on, widened for the matcher.
    pub last_regex_subject: Option<(Text, std::sync::Arc<[u16]>)>,
    pub console: ConsoleState,
    builtins: &'static [&'static Builtin],
    primitive_caches: primitive::Caches,
    guard: limits::Guard,
    failure: throw::Failure,
    tracer: watch::Tracer,
}

/// All that a script can learn of the world, or do to it.
pub struct Host {
    /// Returns `false` once nobody is listening, which ends the run.
    pub listener: Box<dyn FnMut(Event) -> bool>,
    /// The time, in milliseconds since 1970, if it stands still.
    pub fixed_time: Option<f64>,
    /// Each is found when it is first needed, unless it was given.
    pub time_zone: Option<jiff::tz::TimeZone>,
    pub random_state: Option<u64>,
}

#[derive(Default)]
pub struct ConsoleState {
    pub group_depth: usize,
    pub counts: FxHashMap<Text, u64>,
    pub timers: FxHashMap<Text, f64>,
}

pub enum Event {
    /// What one call to the console printed, without the last line break.
    Output(Stream, String),
    Coercion(Box<Step>),
    Assertion(Assertion),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    Out,
    Error,
}

/// What a statement with a `// =>` comment did.
pub struct Assertion {
    pub statement: Place,
    pub comment: Place,
    /// The value as the REPL shows it, or else what was thrown.
    pub outcome: Result<String, String>,
}

impl Assertion {
    /// The comment, after its arrow.
    pub fn expected(&self) -> &str {
        self.comment.text().split_once('>').map_or("", |(_, expected)| expected.trim())
    }

    /// What follows `throws`, if the comment starts with that word.
    pub fn expected_throw(&self) -> Option<&str> {
        self.expected()
            .strip_prefix("throws")
            .filter(|rest| rest.is_empty() || rest.starts_with(' '))
            .map(str::trim)
    }
}

impl Context {
    pub fn new(builtins: &'static [&'static Builtin], host: Host) -> Self {
        let mut heap = Heap::new();
        realm::create_intrinsics(&mut heap, builtins);
        let failure = throw::Failure::new(&mut heap);
        Self {
            heap,
            host,
            symbol_registry: FxHashMap::default(),
            arrays_being_joined: Vec::new(),
            last_regex_subject: None,
            console: ConsoleState::default(),
            builtins,
            primitive_caches: primitive::Caches::default(),
            guard: limits::Guard::default(),
            failure,
            tracer: watch::Tracer::default(),
        }
    }

    /// Runs one turn of a loop, whose handles end with it. The result must not hold any.
    #[inline(always)]
    pub fn turn<T>(&mut self, run: impl FnOnce(&mut Self) -> Completion<T>) -> Completion<T> {
        self.checkpoint()?;
        let mark = self.heap.mark();
        let result = run(self);
        self.heap.cut(mark);
        result
    }

    /// Runs something whose handles end with it, all but the result.
    #[inline(always)]
    pub fn scoped(&mut self, run: impl FnOnce(&mut Self) -> Completion<Value>) -> Completion<Value> {
        let mark = self.heap.mark();
        let value = run(self)?;
        Ok(self.heap.cut_keeping(mark, value))
    }

    pub fn emit(&mut self, event: Event) -> Completion<()> {
        if (self.host.listener)(event) { Ok(()) } else { Err(self.stop(Stop::NobodyListening)) }
    }
}
