//! The spec's abstract operations, as methods of a [`Context`]. This module knows nothing of the syntax tree:
//! a function object brings its own way to be called.
//!
//! An operation that may throw returns a [`Completion`], so Rust's `?` stands where the spec's does.

mod arithmetic;
mod bigint;
mod common;
mod conversion;
mod descriptor;
mod equality;
mod exotic;
mod function;
mod globals;
mod inspect;
mod iteration;
mod limits;
mod object;
mod ordering;
mod primitive;
mod property;
mod proxy;
mod realm;
mod remarks;
mod throw;
mod watch;

use std::{ops::Range, rc::Rc, sync::Arc};

use rustc_hash::FxHashMap;

pub use arithmetic::{Numeric, integer_arithmetic, number_arithmetic};
pub use common::Common;
pub use conversion::MAX_SAFE_INTEGER;
pub use descriptor::Descriptor;
pub use exotic::ParameterMap;
pub use function::{Behavior, Call, Code, Native, Role, Runnable, Stepper};
pub use inspect::InspectOptions;
pub use iteration::{CollectionIteration, IteratorRecord};
pub use limits::{Interrupter, Limits, with_roomy_stack};
pub use object::{Integrity, Listing};
pub use realm::{Builtin, Intrinsic, Member, Name, Nature};
pub use throw::{Completion, NativeError, Stop, Throw};
pub use watch::Watching;

use crate::{
    base::{meter::Charge, regex::Regex, source::Place, text::Text},
    heap::{Heap, Symbol},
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
    pub regex: RegexState,
    /// How many `console.group` calls are open.
    pub group_depth: usize,
    builtins: &'static [&'static Builtin],
    common_caches: common::Caches,
    guard: limits::Guard,
    pending_throw: throw::PendingThrow,
    tracer: watch::Tracer,
}

/// All that a script can learn of the world, or do to it.
pub struct Host {
    /// It can end the run, as it must when it has no room for more.
    pub listener: Box<dyn FnMut(Event) -> Result<(), Stop>>,
    /// The time, in milliseconds since 1970, if it stands still.
    pub fixed_time: Option<f64>,
    /// Each is found when it is first needed, unless it was given.
    pub time_zone: Option<jiff::tz::TimeZone>,
    pub random_state: Option<u64>,
}

#[derive(Default)]
pub struct RegexState {
    /// Spares a loop from compiling the same pattern again and again.
    pub last_compiled: Option<Rc<Regex>>,
    /// The last string that a regular expression ran on, and its code units as the matcher wants them.
    pub subject: Option<(Text, Arc<[u16]>, Charge)>,
    /// The last string that one matched, and where the match and each group were, for `RegExp.$1`.
    pub last_match: Option<(Text, Vec<Option<Range<usize>>>)>,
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

impl Host {
    /// Milliseconds since 1970, with their fraction.
    pub fn now(&self) -> f64 {
        self.fixed_time.unwrap_or_else(|| jiff::Timestamp::now().as_microsecond() as f64 / 1000.0)
    }

    pub fn time_zone(&mut self) -> &jiff::tz::TimeZone {
        self.time_zone
            .get_or_insert_with(|| jiff::tz::TimeZone::try_system().unwrap_or(jiff::tz::TimeZone::UTC))
    }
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
        let pending_throw = throw::PendingThrow::new(&mut heap);
        Self {
            heap,
            host,
            symbol_registry: FxHashMap::default(),
            arrays_being_joined: Vec::new(),
            regex: RegexState::default(),
            group_depth: 0,
            builtins,
            common_caches: common::Caches::default(),
            guard: limits::Guard::default(),
            pending_throw,
            tracer: watch::Tracer::default(),
        }
    }

    pub fn emit(&mut self, event: Event) -> Completion<()> {
        (self.host.listener)(event).map_err(|stop| self.stop(stop))
    }
}
