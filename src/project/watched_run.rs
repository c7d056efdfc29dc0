//! One run of a project's own command, on an instrumented copy that is removed afterwards.

use std::{
    collections::HashMap,
    ffi::OsString,
    fs, io,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    sync::atomic::AtomicBool,
    time::Duration,
};

use tempfile::TempDir;

use super::{
    File,
    copy::{self, Amount, Copier, Mirror},
    evidence,
    instrument::{instrument, with_pragma},
    probe::{Probe, Sight, Task},
    process::{self, Ending},
    read_text, type_checks,
};
use crate::{disk::Decoded, session::Setup, syntax::erasing::has_markup};

pub struct WatchedRun {
    line: String,
    working_folder: PathBuf,
    mirror: Mirror,
    pub(super) probe: Probe,
    own_sources: Vec<PathBuf>,
    /// The source files of installed packages, by their last names.
    installed: HashMap<OsString, Vec<PathBuf>>,
    /// The files that could not be instrumented, by name, with why.
    pub unwatched: Vec<(String, String)>,
    _scratch: Scratch,
}

struct Scratch(TempDir);

impl Drop for Scratch {
    /// A test may have left a folder that nothing can be removed from.
    fn drop(&mut self) {
        #[cfg(unix)]
        if fs::remove_dir_all(&self.0).is_err() {
            let mut folders = vec![self.0.path().to_owned()];
            while let Some(folder) = folders.pop() {
                _ = fs::set_permissions(&folder, std::os::unix::fs::PermissionsExt::from_mode(0o700));
                let entries = fs::read_dir(folder).into_iter().flatten().flatten();
                let inner = entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
                folders.extend(inner.map(|entry| entry.path()));
            }
        }
    }
}

pub fn has_node() -> bool {
    Command::new("node")
        .arg("--version")
        .stdin(Stdio::null())
        .output()
        .is_ok_and(|output| output.status.success())
}

impl WatchedRun {
    pub fn prepare(
        task: Task,
        place_count: usize,
        line: &str,
        should_stop: &AtomicBool,
        mut on_progress: impl FnMut(Amount),
    ) -> io::Result<Self> {
        let mut builder = tempfile::Builder::new();
        // The project may be private, and its copy is in a shared place.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        let scratch = Scratch(builder.prefix("eqeq-").tempdir()?);
        let base = scratch.0.path().canonicalize()?;
        let working_folder = Path::new(".").canonicalize()?;
        let mirror = Mirror { root: copy::root_of(&working_folder).into(), folder: base.join("copy") };
        let sources = Copier::new(&mirror, &base, should_stop, &mut on_progress).copy_all()?;
        let probe = Probe::install(task, base.join("probe"), place_count)?;
        let is_own = |path: &PathBuf| {
            path.strip_prefix(&mirror.root).is_ok_and(|inner| inner.iter().all(|name| name != "node_modules"))
        };
        let (own_sources, others): (Vec<_>, Vec<_>) = sources.into_iter().partition(is_own);
        let mut installed = HashMap::<_, Vec<_>>::new();
        for path in others {
            installed.entry(path.file_name().unwrap_or_default().into()).or_default().push(path);
        }
        Ok(Self {
            line: line.into(),
            working_folder,
            mirror,
            probe,
            own_sources,
            installed,
            unwatched: Vec::new(),
            _scratch: scratch,
        })
    }

    pub fn watch_comparisons(&mut self, files: &[File]) -> io::Result<()> {
        let mut first_id = 0;
        for file in files.iter().filter(|file| !file.spots.is_empty()) {
            match file.read_again() {
                Err(cause) => self.unwatched.push((file.name.clone(), cause)),
                Ok(read) => self.replace(
                    &file.name,
                    &file.path,
                    &read,
                    &instrument(&read.text, &file.spots, first_id, &self.probe.expression()),
                )?,
            }
            first_id += file.spots.len();
        }
        Ok(())
    }

    /// Puts a file's instrumented text in the copy.
    pub(super) fn replace(
        &mut self,
        name: &str,
        path: &PathBuf,
        read: &Decoded,
        text: &str,
    ) -> io::Result<()> {
        if !self.mirror.twin_of(path).is_file() {
            self.unwatched.push((name.into(), "it is outside the project, so it was not copied".into()));
            return Ok(());
        }
        let pragma = if has_markup(name) { "" } else { "/* eslint-disable */" };
        let bytes = read.saving.encode(&read.saving.marked(&with_pragma(text, pragma)));
        // A package of the project's own may be installed as a copy, and the tests may run that one.
        let others = path.file_name().and_then(|name| self.installed.get(name)).into_iter().flatten();
        let same = others.filter(|other| read_text(other).is_ok_and(|other| other.text == read.text));
        same.chain([path]).try_for_each(|original| copy::overwrite(&self.mirror.twin_of(original), &bytes))
    }

    /// What the command prints goes to standard error.
    pub fn run(
        &mut self,
        timeout: Option<Duration>,
        should_stop: &AtomicBool,
        mut meanwhile: impl FnMut(),
    ) -> io::Result<Ending> {
        type_checks::turn_off(&self.mirror, &self.own_sources, &self.line)?;
        let folder = self.mirror.twin_of(&self.working_folder);
        let mut variables: HashMap<OsString, OsString> = self.mirror.environment().into_iter().collect();
        let mut take =
            |name: &str| variables.remove(&OsString::from(name)).or_else(|| std::env::var_os(name));
        let inherited: Vec<PathBuf> = std::env::split_paths(&take("PATH").unwrap_or_default()).collect();
        let options = self.probe.node_options(&take("NODE_OPTIONS").unwrap_or_default().to_string_lossy());
        // The project's own tools come first, as under `npm run`.
        let tools =
            self.working_folder.ancestors().map(|above| self.mirror.twin_of(above).join("node_modules/.bin"));
        let launcher = self.probe.write_launcher(&inherited)?;
        let search_path = [launcher].into_iter().chain(tools).chain(inherited);

        let mut command = process::shell(&self.line);
        command.envs(variables).env("NODE_OPTIONS", options).env("PWD", &folder);
        command.env("PATH", std::env::join_paths(search_path).map_err(io::Error::other)?);
        command.current_dir(&folder).stdin(Stdio::null()).stdout(io::stderr());
        process::run(command, timeout, should_stop, || {
            self.probe.listen();
            meanwhile();
        })
    }

    pub fn sight(&mut self) -> Sight {
        self.probe.sight()
    }

    /// Gives each comparison its verdict, and removes the copy.
    pub fn judge(mut self, files: &mut [File], setup: Setup) -> io::Result<Sight> {
        let mut comparisons: Vec<_> = files.iter_mut().flat_map(|file| &mut file.comparisons).collect();
        let read = evidence::judge(&self.probe.findings(), &mut comparisons, setup)?;
        Ok(if read == Sight::Whole { self.probe.sight() } else { read })
    }
}
