//! Audits a project under its own test command, which Node runs on an instrumented copy.
//!
//! It is not public API, and any release may change it.

mod copy;
mod eslint;
mod evidence;
mod find;
mod fix;
mod instrument;
mod probe;
mod process;
mod proof;
mod scan;
mod trial;

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    path::{Path, PathBuf},
};

pub use find::{Found, find};
pub use trial::{Ending, Trial, has_node};

use crate::{
    base::source::{Place, Source},
    commands::Input,
    disk::{self, Decoded},
    report::audit::Comparison,
};

/// A file that is being audited. Its text is not kept, so that memory depends on the places alone.
pub struct File {
    pub name: String,
    path: PathBuf,
    digest: u64,
    /// In the order of the comparisons, if the file was read by [`Self::read`].
    spots: Vec<scan::Spot>,
    pub comparisons: Vec<Comparison>,
}

fn digest_of(text: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    hasher.finish()
}

fn read_text(path: &Path) -> Result<Decoded, String> {
    disk::read(std::fs::File::open(path))
}

impl File {
    /// Finds a file's comparisons without running it. An error is the cause, in a few words.
    pub fn read(Found { path, name }: &Found) -> Result<Self, String> {
        let source = Source::new(name, read_text(path)?.text);
        let spots = scan::scan(&source)?;
        let describe = |spot: &scan::Spot| {
            let place = Place { source: source.clone(), span: spot.span };
            let mut comparison = Comparison::new(&place, spot.operator_offset, spot.is_nullish_check);
            spot.annotate(&mut comparison);
            comparison
        };
        let comparisons = spots.iter().map(describe).collect();
        Ok(Self {
            name: name.clone(),
            path: path.clone(),
            digest: digest_of(&source.text),
            spots,
            comparisons,
        })
    }

    /// Adds what the source proves to the comparisons of a script that eqeq ran itself.
    pub fn of_script(input: &Input, mut comparisons: Vec<Comparison>) -> Self {
        let mut spots = scan::scan(&Source::new(&input.name, input.code.clone())).unwrap_or_default();
        spots.sort_by_key(|spot| spot.operator_offset);
        for comparison in &mut comparisons {
            if let Ok(index) =
                spots.binary_search_by_key(&comparison.operator_offset, |spot| spot.operator_offset)
            {
                spots[index].annotate(comparison);
            }
        }
        let name = input.name.clone();
        Self {
            path: name.as_str().into(),
            name,
            digest: digest_of(&input.code),
            spots: Vec::new(),
            comparisons,
        }
    }

    fn read_again(&self) -> Result<Decoded, String> {
        let read = read_text(&self.path)?;
        if digest_of(&read.text) == self.digest {
            Ok(read)
        } else {
            Err("it changed during the audit".into())
        }
    }
}
