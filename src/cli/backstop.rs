//! A last line of defence for `--max-memory`.
//!
//! The engine counts what scripts keep alive. It cannot count the working memory of the parser or of a regular
//! expression, so where the system can tell, the process as a whole is watched too.

use std::{fs, sync::Once, thread, time::Duration};

use crate::output::{Status, warn};

const PERIOD: Duration = Duration::from_millis(2);
/// What the process needs for itself, the stack of the deepest recursion included.
const LEAST_CEILING_MIB: usize = 48;

fn resident_mib() -> Option<usize> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    Some(status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse::<usize>().ok()? >> 10)
}

/// Starts watching, if that has not been done. Most runs never need it, and so start sooner.
pub fn watch(limit_bytes: usize) {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| start(limit_bytes >> 20));
}

fn start(limit_mib: usize) {
    // Short of twice the limit, since memory goes on growing until the next reading.
    let ceiling = (limit_mib.saturating_mul(13) / 8).max(LEAST_CEILING_MIB);
    _ = thread::Builder::new().spawn(move || {
        let mut readings = std::iter::repeat_with(|| thread::sleep(PERIOD)).map_while(|()| resident_mib());
        if readings.any(|resident| resident > ceiling) {
            warn(&format!("Stopped: the memory limit of {limit_mib} MiB was reached (--max-memory)"));
            Status::Limit.exit();
        }
    });
}
