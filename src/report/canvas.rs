//! Colour, widths, and keeping users' text from acting on a terminal.

use std::fmt::Display;

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

pub use crate::base::{
    number::counted,
    printing::{ends_of, one_line, printable},
};

/// What text is being drawn for.
#[derive(Debug, Clone, Copy)]
pub struct Canvas {
    /// In columns.
    pub width: usize,
    /// Whether escape sequences may be used.
    pub has_color: bool,
}

/// What a piece of text is to the reader.
#[derive(Debug, Clone, Copy)]
pub enum Tone {
    /// A heading.
    Strong,
    /// An aside, such as a citation.
    Faint,
    /// A value, or what passed.
    Good,
    /// What threw or failed.
    Bad,
    /// What deserves a second look.
    Notable,
    /// A place in the source, or a keyword.
    Accent,
}

impl Canvas {
    /// Eighty columns, and no colour.
    pub const PLAIN: Self = Self { width: 80, has_color: false };

    /// The text in a tone, if there is colour.
    pub fn paint(self, tone: Tone, text: impl Display) -> String {
        let style = match tone {
            _ if !self.has_color => Style::new(),
            Tone::Strong => Style::new().bold(),
            Tone::Faint => Style::new().dimmed(),
            Tone::Good => AnsiColor::Green.on_default(),
            Tone::Bad => AnsiColor::Red.on_default().bold(),
            Tone::Notable => AnsiColor::Yellow.on_default(),
            Tone::Accent => AnsiColor::Cyan.on_default(),
        };
        format!("{style}{text}{style:#}")
    }
}

/// The spaces that fill some text out to a width.
pub fn padding(text: &str, width: usize) -> String {
    " ".repeat(width.saturating_sub(text.width()))
}

/// Breaks text into lines, and keeps what is in quotes or backticks whole where a line has room for it.
pub fn wrap(text: &str, width: usize) -> Vec<String> {
    const GLUE: &str = "\u{A0}";
    let width = width.max(8);
    let mut words: Vec<String> = Vec::new();
    let mut open_mark = None;
    for word in text.split(' ') {
        match words.last_mut() {
            Some(last) if open_mark.is_some() && last.width() + 1 + word.width() <= width => {
                *last += &format!("{GLUE}{word}")
            }
            _ => words.push(word.into()),
        }
        let mut characters = word.chars();
        while let Some(found) = characters.next() {
            match (open_mark, found) {
                (_, '\\') => _ = characters.next(),
                (None, '"' | '`') => open_mark = Some(found),
                (Some(mark), _) if mark == found => open_mark = None,
                _ => {}
            }
        }
    }
    let options = textwrap::Options::new(width)
        .wrap_algorithm(textwrap::WrapAlgorithm::FirstFit)
        .word_splitter(textwrap::WordSplitter::NoHyphenation)
        .word_separator(textwrap::WordSeparator::AsciiSpace);
    let glued = words.join(" ");
    textwrap::wrap(&glued, options).into_iter().map(|line| line.replace(GLUE, " ")).collect()
}
