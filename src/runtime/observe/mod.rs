//! Watching a script as it runs. When nobody is watching, each hook is one branch.

mod audit;
mod explain;
mod likeness;
mod oddities;
mod outline;
mod remarks;
mod steps;
mod surprises;

use super::{Completion, Context};
use crate::{
    base::intent::KindSet,
    heap::Value,
    trace::{Outline, Recorder, Selection, Site},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Watching {
    #[default]
    Nothing,
    Coercions(Selection),
    /// Only what `==` and `!=` are given, and whether the strict operators would differ.
    Comparisons,
}

/// What becomes of the steps of the site that is running now.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
enum Mode {
    #[default]
    Off,
    /// They are not kept, but whether any converts is.
    Counting,
    Recording,
}

/// What is known of the run of the site that is running now.
#[derive(Clone, Copy, Default)]
pub(super) struct State {
    mode: Mode,
    /// The surprises that would be news.
    open_kinds: KindSet,
    /// How many values the site has examined in looking for them.
    effort: u32,
    has_steps: bool,
    /// The reader wants to know what it does, even if that is to convert nothing.
    is_featured: bool,
    has_called_user_code: bool,
}

#[derive(Default)]
pub(super) struct Tracer {
    is_watching: bool,
    watching: Watching,
    state: State,
    recorder: Recorder,
    evidence: surprises::Evidence,
    outline: Option<Outline>,
}

impl Context {
    /// Returns what was being watched before.
    pub fn set_watching(&mut self, watching: Watching) -> Watching {
        self.tracer.is_watching = watching != Watching::Nothing;
        std::mem::replace(&mut self.tracer.watching, watching)
    }

    #[inline]
    pub fn is_watching(&self) -> bool {
        self.tracer.is_watching
    }

    pub fn selection(&self) -> Option<Selection> {
        if let Watching::Coercions(selection) = self.tracer.watching { Some(selection) } else { None }
    }

    /// Whether the reader wants to know what the running site does, even if that is to convert nothing.
    #[inline]
    pub fn is_featured(&self) -> bool {
        self.is_recording() && self.tracer.state.is_featured
    }

    /// Whether steps are wanted, so that a shortcut must not be taken.
    #[inline]
    pub fn is_tracing(&self) -> bool {
        self.tracer.state.mode != Mode::Off
    }

    #[inline]
    pub fn is_recording(&self) -> bool {
        self.tracer.state.mode == Mode::Recording
    }

    pub fn recorder(&mut self) -> &mut Recorder {
        &mut self.tracer.recorder
    }

    /// Performs the operation at a site. Its steps are its explanation.
    #[inline(always)]
    pub fn at<const N: usize>(
        &mut self,
        site: &Site,
        &operands: &[Value; N],
        mut run: impl FnMut(&mut Self) -> Completion<Value>,
    ) -> Completion<Value> {
        let result = if self.tracer.is_watching { self.watch(site, operands, run) } else { run(self) };
        result.map_err(|throw| self.locate(throw, &site.place))
    }

    #[inline(never)]
    fn watch<const N: usize>(
        &mut self,
        site: &Site,
        operands: [Value; N],
        mut run: impl FnMut(&mut Self) -> Completion<Value>,
    ) -> Completion<Value> {
        let operands = operands.as_slice();
        let watching = self.tracer.watching;
        match watching {
            Watching::Coercions(selection)
                if let &[x, y] = operands
                    && site.operation.is_loose_equality()
                    && let Some(result) = self.count_comparison(site, [x, y], selection) =>
            {
                Ok(result)
            }
            Watching::Coercions(selection) => self.explain(site, operands, operands, selection, &mut run),
            _ if site.operation.is_loose_equality() => self.audit(site, [operands[0], operands[1]], &mut run),
            _ => run(self),
        }
    }

    /// [`Self::at`] for a call, whose arguments tell one sort of run from another but are not its operands.
    #[inline(always)]
    pub fn at_call(
        &mut self,
        site: &Site,
        arguments: &[Value],
        mut run: impl FnMut(&mut Self) -> Completion<Value>,
    ) -> Completion<Value> {
        let result = match self.tracer.watching {
            Watching::Coercions(selection) => self.explain(site, &[], arguments, selection, &mut run),
            _ => run(self),
        };
        result.map_err(|throw| self.locate(throw, &site.place))
    }

    /// Runs the user's own code, whose sites answer for themselves.
    #[inline(always)]
    pub fn as_user_code<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        if self.tracer.is_watching { self.as_watched_user_code(run) } else { run(self) }
    }

    #[inline(never)]
    fn as_watched_user_code<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::take(&mut self.tracer.state);
        let result = run(self);
        self.tracer.state = State { has_called_user_code: true, ..outer };
        result
    }

    /// Runs something that the spec describes as a conversion, but that would only be noise to a reader.
    #[inline(always)]
    pub fn quietly<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let mode = std::mem::take(&mut self.tracer.state.mode);
        let open_kinds = std::mem::take(&mut self.tracer.state.open_kinds);
        let result = run(self);
        self.tracer.state.open_kinds = open_kinds;
        self.tracer.state.mode = mode;
        result
    }
}
