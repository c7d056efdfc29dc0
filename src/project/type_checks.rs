//! Turns type checks off in the copy. A call of the probe narrows no types, which can make errors in any file.

use std::{
    io,
    path::{Path, PathBuf},
};

use super::{
    copy::{Mirror, overwrite},
    instrument::with_pragma,
    read_text,
};
use crate::base::source::skip_to_token;

const PRAGMA: &str = "// @ts-nocheck\n";

/// `sources` are the project's own files, and `line` is the command that will run.
pub fn turn_off(mirror: &Mirror, sources: &[PathBuf], line: &str) -> io::Result<()> {
    let checks_javascript =
        line.contains("checkJs") || settings_mention_check_js(&mirror.twin_of(&mirror.root));
    for path in sources.iter().map(|original| mirror.twin_of(original)) {
        let (Ok(kind), Ok(read)) = (oxc_span::SourceType::from_path(&path), read_text(&path)) else {
            continue;
        };
        let (comments, code) = read.text.split_at(skip_to_token(&read.text, 0));
        let text = if comments.contains("// @ts-check") || comments.contains("//@ts-check") {
            comments.replace("@ts-check", "@ts-nocheck") + code
        } else if !kind.is_typescript_definition() && (kind.is_typescript() || checks_javascript) {
            with_pragma(&read.text, PRAGMA)
        } else {
            continue;
        };
        overwrite(&path, &read.saving.encode(&read.saving.marked(&text)))?;
    }
    Ok(())
}

/// The pragma costs a line, which would move a test's stack traces, so JavaScript gets it only where it may be needed.
fn settings_mention_check_js(root: &Path) -> bool {
    let holds_settings =
        |name: &str| name == "package.json" || name.contains("sconfig") && name.ends_with(".json");
    let is_wanted = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        // Of the packages, only those that share settings matter.
        let is_package = entry.path().parent().is_some_and(|folder| folder.ends_with("node_modules"));
        !is_package || name.contains("tsconfig")
    };
    let mut entries = walkdir::WalkDir::new(root).into_iter().filter_entry(is_wanted).flatten();
    entries.any(|entry| {
        holds_settings(&entry.file_name().to_string_lossy())
            && read_text(entry.path()).is_ok_and(|read| read.text.contains("checkJs"))
    })
}
