//! The file of past inputs. Trouble with it is reported once, and is no reason not to work.

use std::path::{Path, PathBuf};

use eqeq::disk::replace;
use rustyline::error::ReadlineError;

use super::keyboard::LineEditor;
use crate::output::warn;

pub const LENGTH: usize = 100_000;

pub struct History {
    path: Option<PathBuf>,
}

fn find_path() -> Option<PathBuf> {
    let folder = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let state = folder("XDG_STATE_HOME")
        .or_else(|| folder("LOCALAPPDATA"))
        .or_else(|| Some(std::env::home_dir()?.join(".local/state")))?;
    std::fs::create_dir_all(state.join("eqeq")).ok()?;
    Some(state.join("eqeq/history"))
}

/// The editor refuses a whole file for one bad byte, so each of those becomes U+FFFD.
fn repair(path: &Path) -> std::io::Result<()> {
    let bytes = std::fs::read(path)?;
    if str::from_utf8(&bytes).is_ok() {
        Ok(())
    } else {
        replace(path, String::from_utf8_lossy(&bytes).as_bytes())
    }
}

impl History {
    pub fn load(editor: &mut LineEditor) -> Self {
        let mut history = Self { path: find_path() };
        history.attempt(|path| {
            if !path.exists() {
                return Ok(());
            }
            repair(path)?;
            editor.load_history(path)
        });
        history
    }

    pub fn add(&mut self, editor: &mut LineEditor, input: &str) {
        _ = editor.add_history_entry(input);
        self.attempt(|path| {
            editor.append_history(path).or_else(|_| {
                repair(path)?;
                editor.append_history(path)
            })
        });
    }

    fn attempt(&mut self, work: impl FnOnce(&Path) -> Result<(), ReadlineError>) {
        if let Some(path) = &self.path
            && let Err(error) = work(path)
        {
            warn(&format!("warning: the history will not be saved in {}: {error}", path.display()));
            self.path = None;
        }
    }
}
