//! One run of a project's test command, on an instrumented copy that is removed afterwards.

use std::{
    ffi::OsString,
    fs, io,
    path::{Path, PathBuf},
    process::{Child, Command, ExitStatus, Stdio},
    sync::atomic::{AtomicBool, Ordering},
    time::{Duration, Instant},
};

use tempfile::TempDir;

use super::{
    File,
    copy::{self, Copier},
    evidence,
    instrument::{instrument, with_pragma},
};
use crate::session::Setup;

const PROBE: &str = include_str!("probe.cjs");
/// How long a command has to end by itself, once it has been asked to.
const GRACE: Duration = Duration::from_secs(2);

pub struct Trial {
    scratch: TempDir,
    /// The copy of the working folder.
    folder: PathBuf,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Exited(ExitStatus),
    Interrupted,
    TimedOut,
}

pub fn has_node() -> bool {
    Command::new("node")
        .arg("--version")
        .stdin(Stdio::null())
        .output()
        .is_ok_and(|output| output.status.success())
}

impl Trial {
    /// `skip` is told of each file that cannot be instrumented, and why.
    pub fn prepare(
        files: &[File],
        should_stop: &AtomicBool,
        mut skip: impl FnMut(&File, String),
    ) -> io::Result<Self> {
        let scratch = tempfile::Builder::new().prefix("eqeq-audit-").tempdir()?;
        let base = scratch.path().canonicalize()?;
        let working_folder = Path::new(".").canonicalize()?;
        let root = copy::root_of(&working_folder);
        // Some tests know their own folder's name.
        let copy = base.join("copy").join(root.file_name().unwrap_or_default());
        let copier = Copier { root, copy: &copy, scratch: &base, should_stop };
        let typescript = copier.copy_all()?;
        if let Some(packages) =
            root.ancestors().skip(1).map(|above| above.join("node_modules")).find(|path| path.is_dir())
        {
            copy::link(&packages, &base.join("node_modules"))?;
        }

        let mut place_count = 0;
        for file in files.iter().filter(|file| !file.spots.is_empty()) {
            // A path through a link, such as a package's, leads back to the original.
            let twin = copier.twin_of(&file.path).and_then(|twin| twin.canonicalize().ok());
            match (twin.filter(|twin| twin.starts_with(&copy)), file.read_again()) {
                (Some(twin), Ok(read)) => {
                    let text = with_pragma(
                        &instrument(&read.text, &file.spots, place_count),
                        "/* eslint-disable */",
                    );
                    copy::overwrite(&twin, &read.saving.encode(&read.saving.marked(&text)))?;
                }
                (None, _) => skip(file, "it is outside the project's own files, so it was not copied".into()),
                (_, Err(cause)) => skip(file, cause),
            }
            place_count += file.spots.len();
        }
        typescript.iter().try_for_each(|path| copy::turn_off_type_checks(path))?;

        fs::create_dir_all(base.join("probe/findings"))?;
        fs::write(base.join("probe/probe.cjs"), PROBE)?;
        fs::write(base.join("probe/place-count"), place_count.to_string())?;
        let folder = copier.twin_of(&working_folder).unwrap_or(copy.clone());
        Ok(Self { scratch, folder })
    }

    /// What the command prints goes to standard error.
    pub fn run(&self, line: &str, timeout: Option<Duration>, should_stop: &AtomicBool) -> io::Result<Ending> {
        let mut command = shell(line);
        command.current_dir(&self.folder).env("PWD", &self.folder).stdin(Stdio::null()).stdout(io::stderr());
        let probe = self.scratch.path().join("probe/probe.cjs").display().to_string();
        let preload = format!("--require \"{}\"", probe.replace('\\', "\\\\").replace('"', "\\\""));
        let options = std::env::var("NODE_OPTIONS").unwrap_or_default();
        command.env("NODE_OPTIONS", format!("{preload} {options}")).env("PATH", self.search_path()?);

        let mut child = command.spawn()?;
        let start = Instant::now();
        let ending = loop {
            match child.try_wait()? {
                _ if should_stop.load(Ordering::SeqCst) => break Ending::Interrupted,
                Some(status) => break Ending::Exited(status),
                None if timeout.is_some_and(|timeout| start.elapsed() > timeout) => break Ending::TimedOut,
                None => std::thread::sleep(Duration::from_millis(10)),
            }
        };
        end_all(&mut child);
        Ok(ending)
    }

    /// PATH, with the project's own tools first, as `npm run` has it.
    fn search_path(&self) -> io::Result<OsString> {
        let inherited: Vec<PathBuf> =
            std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).collect();
        let own = [self.scratch.path().join("probe"), self.folder.join("node_modules/.bin")];
        #[cfg(unix)]
        if let Some(node) = inherited.iter().map(|folder| folder.join("node")).find(|node| node.is_file()) {
            write_launcher(&own[0], &std::path::absolute(node)?)?;
        }
        std::env::join_paths(own.into_iter().chain(inherited)).map_err(io::Error::other)
    }

    /// Gives each comparison its verdict, and removes the copy.
    pub fn judge(self, files: &mut [File], setup: Setup) -> io::Result<()> {
        let mut comparisons: Vec<_> = files.iter_mut().flat_map(|file| &mut file.comparisons).collect();
        evidence::judge(&self.scratch.path().join("probe/findings"), &mut comparisons, setup)
    }
}

/// A `node` that loads the probe even under a script that sets NODE_OPTIONS for itself, as many do for Jest.
#[cfg(unix)]
fn write_launcher(folder: &Path, node: &Path) -> io::Result<()> {
    use std::os::unix::fs::PermissionsExt;
    let quoted = |path: &Path| format!("'{}'", path.display().to_string().replace('\'', r"'\''"));
    let script = format!(
        r#"#!/bin/sh
probe={}
case $NODE_OPTIONS in *"$probe"*) ;; *) export NODE_OPTIONS="--require \"$probe\" $NODE_OPTIONS" ;; esac
exec {} "$@"
"#,
        quoted(&folder.join("probe.cjs")),
        quoted(node)
    );
    fs::write(folder.join("node"), script)?;
    fs::set_permissions(folder.join("node"), fs::Permissions::from_mode(0o755))
}

#[cfg(unix)]
fn shell(line: &str) -> Command {
    use std::os::unix::process::CommandExt;
    let mut command = Command::new("/bin/sh");
    command.args(["-c", line]).process_group(0);
    command
}

#[cfg(windows)]
fn shell(line: &str) -> Command {
    use std::os::windows::process::CommandExt;
    let mut command = Command::new("cmd");
    command.arg("/C").raw_arg(line);
    command
}

/// Ends the command and whatever it left running, since their folder is about to go.
#[cfg(unix)]
fn end_all(child: &mut Child) {
    use rustix::process::{Pid, Signal, kill_process_group};
    let group = Pid::from_child(child);
    _ = kill_process_group(group, Signal::TERM);
    wait_a_little(child);
    _ = kill_process_group(group, Signal::KILL);
    _ = child.wait();
}

#[cfg(windows)]
fn end_all(child: &mut Child) {
    if matches!(child.try_wait(), Ok(None)) {
        _ = Command::new("taskkill").args(["/T", "/F", "/PID", &child.id().to_string()]).output();
        wait_a_little(child);
    }
}

fn wait_a_little(child: &mut Child) {
    let start = Instant::now();
    while matches!(child.try_wait(), Ok(None)) && start.elapsed() < GRACE {
        std::thread::sleep(Duration::from_millis(10));
    }
}
