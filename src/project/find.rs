//! Which files a project's paths stand for.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

const EXTENSIONS: [&str; 8] = ["js", "cjs", "mjs", "jsx", "ts", "cts", "mts", "tsx"];

pub struct Found {
    /// Absolute, with its links resolved.
    pub path: PathBuf,
    /// Relative to the working folder.
    pub name: String,
}

fn relative_name(path: &Path, folder: &Path) -> String {
    let shared = path.components().zip(folder.components()).take_while(|(own, other)| own == other).count();
    let up = folder.components().skip(shared).map(|_| "..".into());
    up.chain(path.iter().skip(shared).map(|part| part.to_string_lossy())).collect::<Vec<_>>().join("/")
}

/// A file that is named is always taken. A folder gives the source files that git does not ignore.
pub fn find(paths: &[&PathBuf], mut warn: impl FnMut(String)) -> Result<Vec<Found>, String> {
    let working_folder =
        Path::new(".").canonicalize().map_err(|error| format!("cannot read this folder: {error}"))?;
    let mut seen = HashSet::new();
    let mut found = Vec::new();
    for path in paths {
        let start =
            path.canonicalize().map_err(|_| format!("cannot read {}: no such file", path.display()))?;
        let mut walk = ignore::WalkBuilder::new(start);
        walk.require_git(false).ignore(false).git_global(false).sort_by_file_name(Ord::cmp);
        for entry in walk.filter_entry(|entry| entry.file_name() != "node_modules").build() {
            match entry {
                Ok(entry) => {
                    let extension = entry.path().extension().and_then(|extension| extension.to_str());
                    let is_source = entry.depth() == 0 || EXTENSIONS.contains(&extension.unwrap_or_default());
                    if is_source
                        && entry.file_type().is_some_and(|kind| kind.is_file())
                        && seen.insert(entry.path().to_owned())
                    {
                        found.push(Found {
                            name: relative_name(entry.path(), &working_folder),
                            path: entry.into_path(),
                        });
                    }
                }
                Err(error) => warn(error.to_string()),
            }
        }
    }
    Ok(found)
}
