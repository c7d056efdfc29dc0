//! Modules that are found by name alone, with no file system.

use std::path::{Component, Path, PathBuf};

use crate::runtime::Loader;

/// A path with its `.` and `..` worked out, as far as that can be done from its spelling.
pub fn normalized(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match (component, normal.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    normal
}

/// Asks a function for the text at each path.
pub struct Shelf<Read>(pub Read);

impl<Read: Fn(&str) -> Option<String>> Loader for Shelf<Read> {
    fn identify(&self, path: &Path) -> Result<String, String> {
        Ok(normalized(path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"))
    }

    fn read(&self, name: &str) -> Result<String, String> {
        self.0(name).ok_or_else(|| "there is no such module".into())
    }
}
