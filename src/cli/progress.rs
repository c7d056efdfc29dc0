//! One line on standard error that says what is going on, if that is a terminal.

use std::{
    io::{IsTerminal, Write, stderr},
    time::{Duration, Instant},
};

const LEAST_PAUSE: Duration = Duration::from_millis(50);

pub struct Progress {
    is_visible: bool,
    /// When the line was last drawn, and how wide it is.
    drawn: Option<(Instant, usize)>,
}

impl Progress {
    pub fn new() -> Self {
        Self { is_visible: stderr().is_terminal(), drawn: None }
    }

    pub fn show(&mut self, text: impl FnOnce() -> String) {
        if self.is_visible && self.drawn.is_none_or(|(time, _)| time.elapsed() > LEAST_PAUSE) {
            self.clear();
            let text = text();
            _ = write!(stderr(), "{text}");
            self.drawn = Some((Instant::now(), text.len()));
        }
    }

    /// Leaves a line on the screen, for when other output will follow.
    pub fn announce(&mut self, text: &str) {
        self.clear();
        if self.is_visible {
            _ = writeln!(stderr(), "{text}");
        }
    }

    pub fn clear(&mut self) {
        if let Some((_, width)) = self.drawn.take() {
            _ = write!(stderr(), "\r{:width$}\r", "");
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
