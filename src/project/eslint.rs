//! The comments that turn ESLint's `eqeqeq` rule off.

use std::collections::HashSet;

use crate::base::source::{Source, Span};

#[derive(Default)]
pub struct Excuses {
    lines: HashSet<usize>,
    /// Where the rule is turned off or on, in order, and whether it is off from there.
    switches: Vec<(u32, bool)>,
    is_whole_file: bool,
}

fn unquoted(word: &str) -> &str {
    word.trim_matches(|found: char| found.is_whitespace() || "\"'[]".contains(found))
}

impl Excuses {
    pub fn read(source: &Source, comments: &[Span]) -> Self {
        let mut excuses = Self::default();
        for &span in comments {
            let written = source.slice(span);
            let block = written.strip_prefix("/*").and_then(|rest| rest.strip_suffix("*/"));
            let Some(text) = block.or(written.strip_prefix("//")) else { continue };
            let text = text.split(" --").next().unwrap_or_default().trim();
            let (directive, rules) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
            let is_about_eqeqeq = rules.is_empty() || rules.split(',').any(|rule| unquoted(rule) == "eqeqeq");
            let line = source.line_number(span.end - 1);
            match directive {
                "eslint" if block.is_some() => {
                    excuses.is_whole_file |=
                        rules.split(',').filter_map(|rule| rule.split_once(':')).any(|(name, level)| {
                            unquoted(name) == "eqeqeq" && ["off", "0"].contains(&unquoted(level))
                        });
                }
                _ if !is_about_eqeqeq => {}
                "eslint-disable-line" => _ = excuses.lines.insert(line),
                "eslint-disable-next-line" => _ = excuses.lines.insert(line + 1),
                "eslint-disable" if block.is_some() => excuses.switches.push((span.start, true)),
                "eslint-enable" if block.is_some() => excuses.switches.push((span.start, false)),
                _ => {}
            }
        }
        excuses
    }

    /// ESLint reports a comparison at its operator.
    pub fn cover(&self, source: &Source, operator_offset: u32) -> bool {
        let earlier =
            &self.switches[..self.switches.partition_point(|&(offset, _)| offset < operator_offset)];
        self.is_whole_file
            || earlier.last().is_some_and(|&(_, is_off)| is_off)
            || self.lines.contains(&source.line_number(operator_offset))
    }
}
