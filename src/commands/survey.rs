//! What can be told of a script without running it.

use super::Input;
use crate::{
    Error,
    session::{Reading, Session, preview},
    syntax::ast::StmtKind,
};

#[derive(Default)]
pub struct Survey {
    pub is_module: bool,
    /// It starts with a block that could be taken for an object.
    pub starts_with_block: bool,
    /// It starts with an object, which in a file would be taken for a block.
    starts_with_object: bool,
    /// That object would be a valid block, with the rest as a statement of its own.
    pub could_start_with_block: bool,
    /// Where its last statement ends, if the next line could be taken to continue it.
    open_end: Option<usize>,
}

impl Survey {
    /// Typed code, spelled so that it means the same as one of several pieces of a file.
    pub fn as_script(&self, code: &str) -> String {
        let (statements, rest) = code.split_at(self.open_end.unwrap_or(code.len()));
        match self.open_end {
            Some(_) if self.starts_with_object => format!("({statements});{rest}\n"),
            Some(_) => format!("{statements};{rest}\n"),
            None if self.starts_with_object => format!("({});\n", code.trim_end().trim_end_matches(';')),
            None => format!("{code}\n"),
        }
    }
}

impl Session {
    pub fn survey(&mut self, input: &Input, reading: Reading) -> Result<Survey, Error> {
        self.with_script(input.clone(), reading, |_, script| {
            let first = script
                .body
                .first()
                .filter(|first| script.source.slice(first.span).starts_with('{'))
                .map(|first| &first.kind);
            let last = script
                .body
                .last()
                .filter(|last| !matches!(last.kind, StmtKind::Function(_) | StmtKind::Class(_)));
            let starts_with_object = matches!(first, Some(StmtKind::Expression(_)));
            Ok(Survey { is_module: script.linkage.is_some(),
                starts_with_block: matches!(first, Some(StmtKind::Block(_)))
                    && script.body.len() > 1
                    && matches!(preview(&script.source, Reading::Expression), Some(Ok(_))),
                starts_with_object,
                could_start_with_block: starts_with_object
                    && matches!(preview(&script.source, Reading::File), Some(Ok(as_script)) if as_script.body.len() > 1),
                open_end: last
                    .filter(|last| !script.source.slice(last.span).ends_with(';'))
                    .map(|last| last.span.end as usize),
            })
        })
    }
}
