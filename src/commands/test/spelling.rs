//! Values as people and consoles write them, read so that two spellings of one value are equal.

use crate::base::number::{number_to_string, string_to_number};

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Piece {
    /// As JavaScript prints it.
    Number(String),
    String(String),
    Word(String),
    Mark(char),
    /// What is in brackets, cut at the commas.
    Group(char, Vec<Vec<Piece>>),
}

/// A piece, and the text that it was read from.
pub struct Spelled<'text> {
    pub piece: Piece,
    pub text: &'text str,
    /// What follows it.
    pub rest: &'text str,
}

const CONSTANTS: [&str; 6] = ["true", "false", "null", "undefined", "NaN", "Infinity"];
const DEEPEST: usize = 100;

struct Reader<'text> {
    rest: &'text str,
    /// Some bracket or quote was never closed.
    is_open: bool,
}

impl<'text> Reader<'text> {
    fn take_while(&mut self, mut belongs: impl FnMut(char) -> bool) -> &'text str {
        let (taken, rest) =
            self.rest.split_at(self.rest.find(|found| !belongs(found)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn piece(&mut self, depth: usize) -> Option<Piece> {
        self.rest = self.rest.trim_start();
        let mut characters = self.rest.chars();
        let first = characters.next()?;
        let is_word_part = |found: char| found.is_alphanumeric() || "_$".contains(found);
        if self
            .rest
            .trim_start_matches('-')
            .trim_start_matches('.')
            .starts_with(|found: char| found.is_ascii_digit())
            && let Some(number) = self.number()
        {
            return Some(number);
        }
        if is_word_part(first) {
            let word = self.take_while(is_word_part);
            // The apostrophe in "it's" opens no string.
            let is_contraction =
                self.rest.strip_prefix('\'').is_some_and(|after| after.starts_with(char::is_alphabetic));
            self.rest = &self.rest[usize::from(is_contraction)..];
            return Some(Piece::Word(word.into()));
        }
        self.rest = characters.as_str();
        Some(match first {
            '\'' | '"' | '`' => self.string(first),
            '[' | '{' | '(' if depth < DEEPEST => self.group(first, depth + 1),
            '=' if self.rest.starts_with('>') => {
                self.rest = &self.rest[1..];
                Piece::Mark('→')
            }
            _ => Piece::Mark(first),
        })
    }

    fn number(&mut self) -> Option<Piece> {
        let start = self.rest;
        let mut previous = 'e';
        let taken = self.take_while(|found| {
            let is_sign = "+-".contains(found) && "eE".contains(std::mem::replace(&mut previous, found));
            previous = found;
            is_sign || found.is_ascii_alphanumeric() || "._".contains(found)
        });
        let written = taken.trim_end_matches('.');
        let digits = written.replace('_', "");
        let number = string_to_number(&digits.as_str().into());
        let is_bigint = digits
            .strip_suffix('n')
            .is_some_and(|whole| whole.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit()));
        self.rest = if is_bigint || !number.is_nan() { &start[written.len()..] } else { start };
        match number {
            _ if is_bigint => Some(Piece::Number(digits)),
            0.0 if number.is_sign_negative() => Some(Piece::Number("-0".into())),
            _ => (!number.is_nan()).then(|| Piece::Number(number_to_string(number).to_string())),
        }
    }

    fn string(&mut self, quote: char) -> Piece {
        let mut content = String::new();
        let mut characters = self.rest.chars();
        loop {
            match characters.next() {
                None => self.is_open = true,
                Some(found) if found == quote => {}
                Some('\\') => {
                    content.extend(unescape(&mut characters));
                    continue;
                }
                Some(found) => {
                    content.push(found);
                    continue;
                }
            }
            self.rest = characters.as_str();
            return Piece::String(content);
        }
    }

    fn group(&mut self, open: char, depth: usize) -> Piece {
        let close = match open {
            '[' => ']',
            '{' => '}',
            _ => ')',
        };
        let mut entries = vec![Vec::new()];
        loop {
            match (self.piece(depth), entries.last_mut()) {
                (Some(Piece::Mark(',')), _) => entries.push(Vec::new()),
                (Some(piece), Some(entry)) if piece != Piece::Mark(close) => entry.push(piece),
                (ending, _) => {
                    self.is_open |= ending.is_none();
                    break;
                }
            }
        }
        entries.pop_if(|entry| entry.is_empty());
        Piece::Group(open, entries)
    }
}

/// What follows a backslash. A lone surrogate is left as it was spelled.
fn unescape(characters: &mut std::str::Chars) -> Vec<char> {
    let escape = characters.as_str();
    let digits = match escape.as_bytes() {
        [b'x', ..] => escape.get(1..3).map(|digits| (digits, 3)),
        [b'u', b'{', ..] => escape.find('}').map(|end| (&escape[2..end], end + 1)),
        [b'u', ..] => escape.get(1..5).map(|digits| (digits, 5)),
        _ => None,
    };
    if let Some((digits, length)) = digits
        && let Some(found) = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32)
    {
        *characters = escape[length..].chars();
        return vec![found];
    }
    match characters.next() {
        Some('n') => vec!['\n'],
        Some('t') => vec!['\t'],
        Some('r') => vec!['\r'],
        Some(found @ ('\\' | '\'' | '"' | '`')) => vec![found],
        other => ['\\'].into_iter().chain(other).collect(),
    }
}

pub fn read(text: &str) -> Vec<Spelled<'_>> {
    let mut reader = Reader { rest: text, is_open: false };
    std::iter::from_fn(|| {
        let start = reader.rest.trim_start();
        let piece = reader.piece(0)?;
        Some(Spelled { piece, text: &start[..start.len() - reader.rest.len()], rest: reader.rest })
    })
    .collect()
}

/// Whether a bracket or a quote is still open at its end.
pub fn is_unfinished(text: &str) -> bool {
    let mut reader = Reader { rest: text, is_open: false };
    while reader.piece(0).is_some() {}
    reader.is_open
}

/// How many of the pieces make the value that they start with. None do, if they start with prose.
pub fn value_length(pieces: &[Spelled]) -> usize {
    let is_attached = |index: usize| !pieces[index].rest.starts_with(' ');
    match &pieces.iter().take(3).map(|spelled| &spelled.piece).collect::<Vec<_>>()[..] {
        [Piece::Number(_) | Piece::String(_) | Piece::Group('[' | '{', _), ..] => 1,
        [Piece::Word(word), ..] if CONSTANTS.contains(&word.as_str()) => 1,
        [Piece::Mark('-'), Piece::Word(word), ..] if word == "Infinity" => 2,
        [Piece::Word(_), Piece::Group('(', _), Piece::Group('[' | '{', _)] if is_attached(0) => 3,
        [Piece::Word(word), Piece::Group('[' | '{', _), ..] if word.starts_with(char::is_uppercase) => 2,
        [Piece::Word(word), Piece::Group('(', _), ..] if word == "Symbol" && is_attached(0) => 2,
        _ => 0,
    }
}

/// Pieces without what one console adds and another leaves out.
fn plain(pieces: Vec<Piece>) -> Vec<Piece> {
    let mut kept = Vec::new();
    for piece in pieces {
        let Piece::Group(open @ ('[' | '{'), entries) = piece else {
            // A key may be quoted or not.
            if let (Piece::Mark(':'), Some(key)) = (&piece, kept.last_mut())
                && let Piece::Word(name) | Piece::Number(name) = key
            {
                *key = Piece::String(std::mem::take(name));
            }
            kept.push(piece);
            continue;
        };
        // Node writes a wrapped primitive as `[String: 'a']`, and Firefox as `String { "a" }`.
        if let ('[', [entry]) = (open, &entries[..])
            && let [Piece::Word(class), Piece::Mark(':'), value] = &entry[..]
        {
            kept.extend([Piece::Word(class.clone()), Piece::Group('{', vec![vec![value.clone()]])]);
            continue;
        }
        let count = [vec![Piece::Number(entries.len().to_string())]];
        kept.pop_if(|last| matches!(last, Piece::Group('(', size) if *size == count));
        kept.pop_if(
            |last| matches!(last, Piece::Word(name) if name == if open == '[' { "Array" } else { "Object" }),
        );
        let mut entries: Vec<_> = entries.into_iter().map(plain).collect();
        if entries.iter().all(|entry| open == '{' && entry.get(1) == Some(&Piece::Mark(':'))) {
            entries.sort();
        }
        kept.push(Piece::Group(open, entries));
    }
    kept
}

pub fn are_the_same(x: &str, y: &str) -> bool {
    let [x, y] = [x, y].map(|text| plain(read(text).into_iter().map(|spelled| spelled.piece).collect()));
    x == y
}
