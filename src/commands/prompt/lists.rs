//! Tells a pasted list of expressions, each of which wants its answer, from a pasted program.

use crate::{
    base::source::Source,
    runtime::with_roomy_stack,
    session::{Reading, preview},
    syntax::ast::StmtKind,
};

/// The lines of the input, if there are several and each is an expression that stands alone.
pub fn expressions_in(input: &str) -> Option<Vec<String>> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let lines: Vec<&str> = input
        .lines()
        .filter(|line| !line.trim().is_empty() && !line.trim_start().starts_with("//"))
        .collect();
    let stands_alone = |line: &&str| {
        let goes_on =
            indent(line) > indent(lines[0]) || ["+ ", "- "].iter().any(|sign| line.starts_with(sign));
        // Code that prints for itself is a program, and what it prints may depend on running all at once.
        !goes_on && !line.contains("console.") && is_expression(line)
    };
    (lines.len() > 1 && lines.iter().all(stands_alone))
        .then(|| lines.iter().map(|line| line.trim().into()).collect())
}

fn is_expression(line: &str) -> bool {
    with_roomy_stack(|| {
        let script = preview(&Source::new("", line), Reading::Typed).and_then(Result::ok);
        script.is_some_and(
            |script| matches!(&script.body[..], [only] if matches!(only.kind, StmtKind::Expression(_))),
        )
    })
}
