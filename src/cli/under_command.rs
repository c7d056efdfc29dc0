//! What `audit --run` and `explain --run` share: the copy, the signals, and what to say when those go wrong.

use std::{
    io::{self, ErrorKind},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use eqeq::{
    commands::canvas::{counted, printable},
    project::{Ending, Sight, Task, WatchedRun, has_node},
};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::{
    arguments::Options,
    output::{Failure, Status},
    progress::Progress,
    reading::skip,
};

pub fn need_node(otherwise: &str) -> Result<(), Failure> {
    if has_node() {
        Ok(())
    } else {
        Err(Failure::Usage(format!("--run needs Node.js, and there is no `node` on PATH{otherwise}")))
    }
}

pub fn interrupted() -> Failure {
    Failure::Ended(Status::Interrupted, "interrupted; no file of yours was changed".into())
}

/// A project's command, with the copy that it runs on.
pub struct UnderCommand {
    pub copy: WatchedRun,
    should_stop: Arc<AtomicBool>,
}

impl UnderCommand {
    pub fn prepare(
        task: Task,
        place_count: usize,
        line: &str,
        instrument: impl FnOnce(&mut WatchedRun) -> io::Result<()>,
    ) -> Result<Self, Failure> {
        let should_stop = catch_signals();
        let mut progress = Progress::new();
        let copy = WatchedRun::prepare(task, place_count, line, &should_stop, |copied| {
            progress.show(|| {
                format!(
                    "Copying the project: {}, {} MB",
                    counted(copied.files, "file"),
                    copied.bytes / 1_000_000
                )
            });
        });
        let copy = copy.and_then(|mut copy| instrument(&mut copy).map(|()| copy));
        progress.clear();
        let copy = copy.map_err(|error| {
            if should_stop.load(Ordering::SeqCst) {
                interrupted()
            } else {
                failed_to("copy the project", &error)
            }
        })?;
        copy.unwatched.iter().for_each(|(name, cause)| skip(name, cause));
        progress.announce(&format!(
            "Running `{}`, and watching {}",
            printable(line),
            counted(place_count as u64, if task == Task::Audit { "comparison" } else { "operand" })
        ));
        Ok(Self { copy, should_stop })
    }

    pub fn run(&mut self, options: &Options, meanwhile: impl FnMut()) -> Result<Ending, Failure> {
        let ending = self
            .copy
            .run(options.timeout, &self.should_stop, meanwhile)
            .map_err(|error| failed_to("run the command", &error))?;
        Ok(if self.should_stop.load(Ordering::SeqCst) { Ending::Interrupted } else { ending })
    }
}

pub fn failed_to(what: &str, error: &io::Error) -> Failure {
    Failure::Usage(match error.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => format!(
            "cannot {what}: there is no space left in {}. Free some, or set TMPDIR to a folder on a larger disk. No file of yours was changed",
            std::env::temp_dir().display()
        ),
        _ => format!("cannot {what}: {error}"),
    })
}

pub fn unseen(sight: Sight) -> Option<&'static str> {
    match sight {
        Sight::Whole => None,
        Sight::RanWithoutProbe => Some("some of the code ran where eqeq cannot watch it, as in a browser"),
        Sight::FindingsLost => {
            Some("some of what the run found could not be written down, as when a disk is full")
        }
    }
}

/// What went wrong with a command, if anything. `place` is what was being watched, and `has_fired` whether any of those ran.
pub fn check(line: &str, ending: Ending, has_fired: bool, place: &str) -> Result<(), Failure> {
    let message = match ending {
        Ending::Interrupted => return Err(interrupted()),
        Ending::TimedOut => {
            return Err(Failure::Ended(
                Status::Limit,
                format!("`{line}` reached the time limit (--timeout)"),
            ));
        }
        Ending::Exited(status) if status.success() && has_fired => return Ok(()),
        Ending::Exited(status) if status.success() => format!(
            "`{line}` passed, but ran none of these {place}s. If the tests load a built bundle, make the command build it first, or name the files that they load. An absolute path also leads out of the copy."
        ),
        Ending::Exited(status) if has_fired => {
            format!(
                "`{line}` failed ({status}), so this is from only part of a run. Check that it passes without eqeq, and that it runs no linter."
            )
        }
        Ending::Exited(status) => format!(
            "`{line}` failed ({status}) before any {place} ran. It runs in a copy of this folder, so it cannot reach the folders above. If a linter or formatter, as in a `pretest` script, rejected that copy, run only the tests, with `npm test --ignore-scripts` or the runner's own command."
        ),
    };
    Err(Failure::Ended(Status::Failed, message))
}

/// From here on there is a copy to remove, and a command to end, before eqeq may.
pub fn catch_signals() -> Arc<AtomicBool> {
    crate::EXITS_ON_CTRL_C.store(false, Ordering::SeqCst);
    let should_stop = Arc::new(AtomicBool::new(false));
    let signals = [
        SIGINT,
        SIGTERM,
        #[cfg(unix)]
        signal_hook::consts::SIGHUP,
    ];
    for signal in signals {
        _ = signal_hook::flag::register(signal, should_stop.clone());
    }
    should_stop
}
