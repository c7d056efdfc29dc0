//! What is wrong with a script, in words.

use std::time::Duration;

use eqeq::commands::{
    canvas::{Canvas, Tone, ends_of, one_line, printable},
    test::{FailedAssertion, Problem},
};
use similar::TextDiff;

const MOST_DIFF_LINES: usize = 200;

pub fn describe(problem: &Problem, canvas: Canvas) -> String {
    match problem {
        Problem::Assertion(failed) => describe_assertion(failed, canvas),
        Problem::AssertionNeverRan(comment) => {
            format!(
                "{comment}: this assertion never ran; it must follow a whole expression or declaration that does"
            )
        }
        Problem::MergedLines(location) => format!(
            "{location}: this line was joined to the one before it, which has no semicolon; add one there"
        ),
        Problem::NothingCheckedInLesson => {
            "no js block in it has a comment with a result, such as // => 8".into()
        }
        Problem::TooMuchOutput { most_bytes } => format!("it printed more than {} MiB", most_bytes >> 20),
        Problem::Error(error) => canvas.error(error),
        Problem::SnapshotDiffers { snapshot, output } => diff(snapshot, output, canvas),
        Problem::NothingChecked => {
            "it has no snapshot and no // => assertion; `eqeq test --update` records a snapshot".into()
        }
    }
}

/// Some lines, lined up under the first.
fn listed(text: &str) -> String {
    let lines: Vec<String> =
        text.split('\n').take(MOST_DIFF_LINES).map(|line| printable(&ends_of(line, 2000))).collect();
    lines.join("\n            ")
}

fn describe_assertion(failed: &FailedAssertion, canvas: Canvas) -> String {
    let narrower = Canvas { width: canvas.width.saturating_sub(4), ..canvas };
    let mut text = format!(
        "{}: {}\n  expected  {}\n  but got   {}\n",
        canvas.paint(Tone::Accent, &failed.location),
        one_line(&failed.statement, 60),
        listed(&failed.expected),
        listed(&failed.actual)
    );
    for surprise in failed.reasons.surprises.iter().filter(|surprise| !surprise.origins.is_empty()) {
        text += &narrower.origins(surprise);
    }
    for explanation in &failed.reasons.explanations {
        text += &format!("\n{}", narrower.explanation(explanation));
    }
    text.trim_end().to_owned()
}

fn diff(snapshot: &str, output: &str, canvas: Canvas) -> String {
    let unified = TextDiff::configure()
        .timeout(Duration::from_secs(1))
        .diff_lines(snapshot, output)
        .unified_diff()
        .header("snapshot", "output")
        .to_string();
    let paint = |line: &str| match line.chars().next() {
        Some('-') => canvas.paint(Tone::Bad, printable(line)),
        Some('+') => canvas.paint(Tone::Good, printable(line)),
        _ => printable(line),
    };
    let mut lines: Vec<String> = unified.lines().take(MOST_DIFF_LINES).map(paint).collect();
    lines.extend(unified.lines().nth(MOST_DIFF_LINES).map(|_| "…".into()));
    lines.join("\n") + "\nIf the output is right, `eqeq test --update` records it."
}
