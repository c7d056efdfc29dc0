//! Colour, widths, and keeping users' text from acting on a terminal.

use std::{borrow::Cow, fmt::Display};

use anstyle::{AnsiColor, Style};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub use crate::base::number::counted;
use crate::base::source::acts_on_terminal;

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

/// Spells out the characters that could move the cursor or reorder the line.
pub fn printable(text: &str) -> String {
    text.chars().fold(String::new(), |mut shown, found| {
        if acts_on_terminal(found) {
            shown.extend(found.escape_default())
        } else {
            shown.push(found)
        }
        shown
    })
}

/// The text, or if it has more bytes than this, its two ends.
pub fn ends_of(text: &str, most_bytes: usize) -> Cow<'_, str> {
    if text.len() <= most_bytes {
        return text.into();
    }
    let (head, tail) =
        (text.floor_char_boundary(most_bytes / 2), text.floor_char_boundary(text.len() - most_bytes / 2));
    format!("{}…{}", &text[..head], &text[tail..]).into()
}

/// Source code on one line of at most this width, cut in the middle if need be.
pub fn one_line(code: &str, width: usize) -> String {
    let code = ends_of(code, width.saturating_mul(16));
    let lines: Vec<&str> = code.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty()).collect();
    let line = printable(&lines.join(" ").replace('\t', " "));
    if line.width() <= width {
        return line;
    }
    let fits = |mut room: usize| {
        move |found: &char| room.checked_sub(found.width().unwrap_or(0)).map(|left| room = left).is_some()
    };
    let tail: Vec<char> = line.chars().rev().take_while(fits(width / 3)).collect();
    line.chars()
        .take_while(fits(width.saturating_sub(width / 3 + 1)))
        .chain(['…'])
        .chain(tail.into_iter().rev())
        .collect()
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
