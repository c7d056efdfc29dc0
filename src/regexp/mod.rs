//! [Regular expressions](https://tc39.es/ecma262/2026/#sec-regexp-regular-expression-objects): parse, compile, match.
//!
//! A pattern is checked when it is made, and compiled when it is first used. This module knows nothing of the heap.

mod case;
mod compiler;
mod flags;
mod haystack;
mod matcher;
mod members;
mod parser;
mod program;
mod properties;
mod set;
mod tree;

use std::{cell::OnceCell, ops::Range, rc::Rc};

pub use flags::{Flag, Flags};
use haystack::Haystack;
pub use matcher::Scratch;
use matcher::{Matcher, UNSET};
pub use parser::MOST_UNITS;
use program::Program;

use crate::base::{
    meter::{Charge, Checkpoint, Stopped},
    text::{Text, TextBuilder, Units},
};

pub const SYNTAX_CHARACTERS: &str = "^$\\.*+?()[]{}|";

/// The most that parsing takes, while it lasts.
pub const TREE_BYTES_PER_UNIT: usize = 96;

pub struct Regex {
    pub flags: Flags,
    pattern: Rc<Pattern>,
}

/// What regular expressions share if they differ only in `d`, `g` and `y`.
struct Pattern {
    source: Text,
    program: OnceCell<Program>,
    _charge: Charge,
}

/// Where a match and each of its groups are.
#[derive(Clone)]
pub struct Match(Rc<[u32]>);

impl Match {
    pub fn range(&self) -> Range<usize> {
        self.0[0] as usize..self.0[1] as usize
    }

    /// `None` if the group took no part, or if there is no such group.
    pub fn group(&self, number: usize) -> Option<Range<usize>> {
        let &[start, end] = self.0.as_chunks().0.get(number)?;
        (start != UNSET).then_some(start as usize..end as usize)
    }

    /// The whole match comes first.
    pub fn groups(&self) -> impl ExactSizeIterator<Item = Option<Range<usize>>> {
        (0..self.0.len() / 2).map(|number| self.group(number))
    }

    pub fn bytes(&self) -> usize {
        48 + size_of_val(&*self.0)
    }
}

impl Regex {
    /// The error is V8's message for the SyntaxError.
    pub fn new(source: Text, letters: &Text) -> Result<Self, String> {
        let flags = Flags::parse(letters)
            .ok_or_else(|| format!("Invalid flags supplied to RegExp constructor '{letters}'"))?;
        if let Err(problem) = parser::parse(&source, flags) {
            return Err(format!("Invalid regular expression: /{source}/{flags}: {problem}"));
        }
        let pattern =
            Pattern { source, program: OnceCell::new(), _charge: Charge::new(size_of::<Pattern>() + 64) };
        Ok(Self { flags, pattern: Rc::new(pattern) })
    }

    /// The same pattern under other flags, unless they change what it means.
    pub fn with_flags(&self, flags: Flags) -> Option<Self> {
        (flags.of_pattern() == self.flags.of_pattern()).then(|| Self { flags, pattern: self.pattern.clone() })
    }

    pub fn source(&self) -> &Text {
        &self.pattern.source
    }

    /// [EscapeRegExpPattern](https://tc39.es/ecma262/2026/#sec-escaperegexppattern): the source, fit to go between slashes.
    pub fn escaped_source(&self) -> Text {
        let mut escaped = TextBuilder::default();
        let mut is_escaped = false;
        let mut is_in_class = false;
        for unit in self.source().iter() {
            let character = char::from_u32(unit.into()).unwrap_or_default();
            let spelling = match character {
                '/' if !is_in_class => "/",
                '\n' => "n",
                '\r' => "r",
                '\u{2028}' => "u2028",
                '\u{2029}' => "u2029",
                _ => "",
            };
            match spelling {
                "" => escaped.push_unit(unit),
                _ => escaped.push_str(&format!("{}{spelling}", if is_escaped { "" } else { "\\" })),
            }
            is_in_class =
                if is_escaped { is_in_class } else { character == '[' || is_in_class && character != ']' };
            is_escaped = !is_escaped && character == '\\';
        }
        if self.source().is_empty() { "(?:)".into() } else { escaped.finish() }
    }

    fn program(&self, checkpoint: Checkpoint) -> Result<&Program, Stopped> {
        if let Some(program) = self.pattern.program.get() {
            return Ok(program);
        }
        let _tree = Charge::new(TREE_BYTES_PER_UNIT * self.source().len());
        checkpoint(0)?;
        let tree = parser::parse(self.source(), self.flags).expect("it was checked when it was made");
        let program = compiler::compile(tree, self.flags, checkpoint)?;
        Ok(self.pattern.program.get_or_init(|| program))
    }

    /// The first match at or after `start`, which is within the text. A sticky search tries only there.
    pub fn find(
        &self,
        text: &Text,
        start: usize,
        is_sticky: bool,
        scratch: &mut Scratch,
        checkpoint: Checkpoint,
    ) -> Result<Option<Match>, Stopped> {
        let program = self.program(checkpoint)?;
        let is_unicode = program.is_unicode;
        let is_found = match text.units() {
            Units::Narrow(units) => {
                Matcher { program, subject: Haystack { units, is_unicode }, scratch, checkpoint }
                    .search(start, is_sticky)
            }
            Units::Wide(units) => {
                Matcher { program, subject: Haystack { units, is_unicode }, scratch, checkpoint }
                    .search(start, is_sticky)
            }
        }?;
        Ok(is_found.then(|| Match(scratch.registers[..2 * program.group_count].into())))
    }

    /// Each name in the pattern, and the number of its group that took part in a match, if one did.
    pub fn named_groups(&self, found: &Match) -> impl Iterator<Item = (&str, Option<usize>)> {
        let names = self.pattern.program.get().into_iter().flat_map(|program| &program.names);
        names.map(|named| {
            let mut numbers = named.groups.iter().map(|&number| number as usize);
            (&*named.name, numbers.find(|&number| found.group(number).is_some()))
        })
    }
}
