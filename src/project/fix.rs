//! Makes the safe comparisons strict, in the file or as a patch.

use super::File;
use crate::disk::{self, Decoded};

const CONTEXT_LINES: usize = 3;

impl File {
    /// Where each `=` goes, in order.
    fn insertions(&self) -> Vec<usize> {
        let fixable = self.comparisons.iter().filter(|comparison| comparison.plan().is_fix());
        let mut offsets: Vec<usize> =
            fixable.map(|comparison| comparison.operator_offset as usize + "==".len()).collect();
        offsets.sort_unstable();
        offsets
    }

    pub fn fix_count(&self) -> usize {
        self.insertions().len()
    }

    fn fixed(&self, text: &str) -> String {
        let mut done = 0;
        let ends = self.insertions().into_iter().chain([text.len()]);
        ends.map(|end| &text[std::mem::replace(&mut done, end)..end]).collect::<Vec<_>>().join("=")
    }

    /// An error is the cause, in a few words.
    pub fn fix(&self) -> Result<(), String> {
        let Decoded { text, saving } = self.read_again()?;
        disk::replace(&self.path, &saving.encode(&saving.marked(&self.fixed(&text))))
            .map_err(|error| error.to_string())
    }

    /// A unified diff, whose lines are in the file's own encoding.
    pub fn patch(&self) -> Result<Vec<u8>, String> {
        let Decoded { text, saving } = self.read_again()?;
        if saving.is_utf16() {
            return Err("a patch cannot hold UTF-16, so use --fix".into());
        }
        let name = self.name.strip_prefix("./").unwrap_or(&self.name);
        // A tab ends a name that has a space in it.
        let end = if name.contains(' ') { "\t" } else { "" };
        let header = format!("--- a/{name}{end}\n+++ b/{name}{end}\n");
        Ok([
            header.into_bytes(),
            saving.encode(&hunks(&saving.marked(&text), &saving.marked(&self.fixed(&text)))),
        ]
        .concat())
    }
}

/// No line is added or removed, so there is nothing to search for.
fn hunks(old: &str, new: &str) -> String {
    let lines: Vec<(&str, &str)> = old.split_inclusive('\n').zip(new.split_inclusive('\n')).collect();
    let changed: Vec<usize> = (0..lines.len()).filter(|&index| lines[index].0 != lines[index].1).collect();
    let row = |sign: char, line: &str| {
        format!("{sign}{line}{}", if line.ends_with('\n') { "" } else { "\n\\ No newline at end of file\n" })
    };
    let mut text = String::new();
    for group in changed.chunk_by(|before, after| after - before <= 2 * CONTEXT_LINES + 1) {
        let start = group[0].saturating_sub(CONTEXT_LINES);
        let shown = &lines[start..lines.len().min(group[group.len() - 1] + CONTEXT_LINES + 1)];
        text += &format!("@@ -{0},{1} +{0},{1} @@\n", start + 1, shown.len());
        for &(old, new) in shown {
            text += &if old == new { row(' ', old) } else { row('-', old) + &row('+', new) };
        }
    }
    text
}
