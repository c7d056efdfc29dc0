//! `eqeq audit --run`, and what to say when it goes wrong.

use std::{
    path::PathBuf,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use eqeq::{
    commands::canvas::{counted, printable},
    project::{Ending, Trial, has_node},
};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::{Audited, Progress, find_files, read_files, skip};
use crate::{
    arguments::Options,
    output::{Failure, Status},
};

pub fn audit(paths: &[PathBuf], line: &str, options: &Options) -> Result<Audited, Failure> {
    if !has_node() {
        return Err(Failure::Usage(
            "--run needs Node.js, and there is no `node` on PATH; without --run, a folder is read for what can be proven".into(),
        ));
    }
    let mut files = read_files(&find_files(&paths.iter().collect::<Vec<_>>())?);
    let place_count: usize = files.iter().map(|file| file.comparisons.len()).sum();
    if place_count == 0 {
        return Ok(Audited { files, run: Ok(()) });
    }

    let should_stop = catch_signals();
    let interrupted =
        || Failure::Ended(Status::Interrupted, "interrupted; no file of yours was changed".into());
    let failed_to = |what: &str, error: std::io::Error| match should_stop.load(Ordering::SeqCst) {
        true => interrupted(),
        false => Failure::Usage(format!("cannot {what}: {error}")),
    };
    let mut progress = Progress::new();
    progress.show(|| "Copying the project".into());
    let trial = Trial::prepare(&files, &should_stop, |file, cause| {
        progress.clear();
        skip(&file.name, &cause);
    });
    let trial = trial.map_err(|error| failed_to("copy the project", error))?;
    progress.announce(&format!(
        "Running `{}`, and watching {}",
        printable(line),
        counted(place_count as u64, "comparison")
    ));
    let ending = trial
        .run(line, options.timeout, &should_stop)
        .map_err(|error| failed_to("run the command", error))?;
    trial.judge(&mut files, options.setup()).map_err(|error| failed_to("read what the run found", error))?;

    let has_fired = files.iter().flat_map(|file| &file.comparisons).any(|comparison| comparison.runs > 0);
    let run = match ending {
        Ending::Interrupted => return Err(interrupted()),
        _ if should_stop.load(Ordering::SeqCst) => return Err(interrupted()),
        Ending::TimedOut => Err((Status::Limit, format!("`{line}` reached the time limit (--timeout)"))),
        Ending::Exited(status) if status.success() && has_fired => Ok(()),
        Ending::Exited(status) if status.success() => Err((
            Status::Failed,
            format!(
                "`{line}` passed, but ran none of these comparisons. If the tests load a built bundle, make the command build it first, or audit the files that they load. An absolute path also leads out of the copy."
            ),
        )),
        Ending::Exited(status) if has_fired => Err((
            Status::Failed,
            format!(
                "`{line}` failed ({status}), so these verdicts are from only part of a run. Check that it passes without eqeq, and that it runs no linter."
            ),
        )),
        Ending::Exited(status) => Err((
            Status::Failed,
            format!(
                "`{line}` failed ({status}) before any comparison ran. It runs in a copy of this folder, so it cannot reach the folders above. If a linter or formatter, as in a `pretest` script, rejected that copy, run only the tests, with `npm test --ignore-scripts` or the runner's own command."
            ),
        )),
    };
    Ok(Audited { files, run: run.map_err(|(status, message)| Failure::Ended(status, message)) })
}

/// From here on there is a copy to remove, and a command to end, before eqeq may.
fn catch_signals() -> Arc<AtomicBool> {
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
