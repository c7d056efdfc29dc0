//! `explain --fix`, and `--format diff`.

use std::path::Path;

use eqeq::{
    Fix,
    commands::{
        Reading, Record, Session,
        canvas::{counted, printable},
        explain::Question,
        mending::mend,
        transcript::Item,
    },
    project::{Rewrite, patch_folder},
};

use crate::{
    arguments::{Explain, ExplainFormat},
    output::{Failure, Status, print_bytes, print_json, print_line, warn},
};

/// What was done, to be told at the end.
pub struct Done {
    fixes: Vec<Fix>,
    file_count: usize,
    has_skipped: bool,
    has_run_out: bool,
    /// What else the person must know to use a patch.
    remark: String,
}

/// Writes the files or prints the patch, and leaves the question with what the files now hold.
pub fn run(question: &mut Question, session: &mut Session, format: ExplainFormat) -> Result<Done, Failure> {
    if question.reading != Reading::File || question.inputs.iter().any(|input| !input.is_file) {
        return Err(Failure::Usage(
            "--fix and --format diff need files of JavaScript, not typed code, standard input or a lesson"
                .into(),
        ));
    }
    let mended = mend(question, session);
    let changes: Vec<_> =
        question.inputs.iter_mut().zip(mended.inputs).filter(|(old, new)| old.code != new.code).collect();
    let paths: Vec<_> =
        changes.iter().map(|(old, _)| Path::new(&old.name).canonicalize().unwrap_or_default()).collect();
    let (folder, remark) = patch_folder(&paths.iter().map(AsRef::as_ref).collect::<Vec<_>>());
    let mut done = Done {
        fixes: mended.fixes,
        file_count: 0,
        has_skipped: false,
        has_run_out: mended.has_run_out,
        remark,
    };
    for ((old, new), path) in changes.into_iter().zip(&paths) {
        let written = Rewrite::of(path, &old.code, new.code.to_string()).and_then(|rewrite| match format {
            ExplainFormat::Diff => rewrite.patch(&folder).map(|patch| print_bytes(&patch)),
            _ => rewrite.write(),
        });
        if let Err(cause) = written {
            warn(&printable(&format!("warning: skipped {}: {cause}", old.name)));
            done.fixes.retain(|fix| fix.edits.iter().all(|edit| edit.location.file != old.name));
            done.has_skipped = true;
        } else {
            (*old, done.file_count) = (new, done.file_count + 1);
        }
    }
    Ok(done)
}

impl Done {
    pub fn report(self, command: &Explain) -> Status {
        let is_text = command.format == ExplainFormat::Text && !command.brief;
        let say = |line: String| if is_text { print_line(line) } else { warn(&line) };
        let count = format!(
            "{} in {}",
            counted(self.fixes.len() as u64, "place"),
            counted(self.file_count as u64, "file")
        );
        say(match command.format {
            ExplainFormat::Diff => format!("The patch fixes {count}.{}", self.remark),
            _ if is_text => format!("\nFixed {count}."),
            _ => format!("Fixed {count}."),
        });
        for fix in &self.fixes {
            if let Some(edit) = fix.edits.first() {
                say(format!("  {}: {}", edit.location, fix.text));
            }
            if command.format == ExplainFormat::Json {
                print_json(&Record::Fix(fix));
            }
        }
        if self.has_run_out {
            Item::BudgetSpent.aside(false).into_iter().for_each(say);
        }
        if self.has_skipped || command.check && command.format == ExplainFormat::Diff && self.file_count > 0 {
            Status::Failed
        } else {
            Status::Success
        }
    }
}
