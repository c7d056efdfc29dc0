//! Finds the comments that say what a statement gives or prints.

use super::{
    matching::thrown_in,
    spelling::{self, Piece},
};
use crate::{
    Location,
    base::source::{Place, Span},
    runtime::Anchor,
    syntax::ast::Script,
};

const ARROWS: [&str; 2] = ["=>", "->"];
/// In lower case, and each before those that it starts with.
const OTHER_MARKS: [&str; 9] =
    ["-->", "==>", "→", "⇒", ">", "expected output:", "expected:", "output:", "outputs:"];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Comments {
    /// Only `// =>` and `// ->`.
    #[default]
    Arrows,
    All,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Arrow,
    Other,
    /// It has none, and only looks like a value.
    None,
}

/// One result, which may run over several comments.
pub struct Claim {
    pub text: String,
    pub mark: Mark,
    pub location: Location,
}

/// The claims in a run of comments, which are all about the statement before it.
pub struct Group {
    pub anchor: Anchor,
    pub claims: Vec<Claim>,
}

#[derive(Default)]
pub struct Found {
    pub groups: Vec<Group>,
    /// How many more comments look like results.
    pub unchecked: usize,
    pub merged_lines: Vec<Location>,
}

/// A line of a comment, without the comment's own marks.
struct Line<'source> {
    text: &'source str,
    span: Span,
    is_in_block: bool,
    /// No blank line lies between it and what comes before.
    is_close: bool,
}

impl Line<'_> {
    fn split_mark(&self) -> (Mark, &str) {
        let after = |marks: &[&str]| {
            marks.iter().find_map(|mark| {
                self.text.split_at_checked(mark.len()).filter(|(start, _)| start.eq_ignore_ascii_case(mark))
            })
        };
        match (after(&ARROWS), after(&OTHER_MARKS)) {
            (Some((_, rest)), _) if !self.is_in_block => (Mark::Arrow, rest.trim()),
            (Some((_, rest)), _) | (_, Some((_, rest))) if !rest.starts_with(['>', '=']) => {
                (Mark::Other, rest.trim())
            }
            _ => (Mark::None, self.text),
        }
    }
}

/// Whether a comment with no mark is values and at most a remark, or names an error.
fn looks_like_a_result(text: &str) -> bool {
    // Digits after a leading 0 show bits, or are a label.
    if text.strip_prefix('0').is_some_and(|rest| rest.starts_with(|next: char| next.is_ascii_digit())) {
        return false;
    }
    let pieces = spelling::read(text);
    let mut done = 0;
    while let length @ 1.. = spelling::value_length(&pieces[done..]) {
        done += length;
    }
    match pieces.get(done).map(|next| &next.piece) {
        _ if done == 0 => thrown_in(text).is_some_and(|thrown| {
            !thrown.is_empty() && thrown.split(':').next().is_some_and(|name| !name.contains(' '))
        }),
        None | Some(Piece::Group('(', _) | Piece::Mark(',' | ';' | '—' | '/')) => true,
        Some(_) => false,
    }
}

fn lines_of<'source>(script: &'source Script, comments: &[Span]) -> Vec<Line<'source>> {
    let mut lines = Vec::new();
    for &span in comments {
        let before = &script.source.text[..span.range().start];
        let last_end = before.trim_end().len() as u32;
        let is_close = script.source.line_number(span.start) <= script.source.line_number(last_end) + 1;
        let written = script.source.slice(span);
        match written.strip_prefix("/*").and_then(|rest| rest.strip_suffix("*/")) {
            Some(inside) => {
                let texts = inside
                    .lines()
                    .map(|text| text.trim().trim_start_matches("* "))
                    .filter(|text| !text.is_empty());
                lines.extend(texts.map(|text| Line { text, span, is_in_block: true, is_close }));
            }
            None => lines.push(Line {
                text: written.strip_prefix("//").unwrap_or("").trim(),
                span,
                is_in_block: false,
                is_close,
            }),
        }
    }
    lines
}

fn claims_in(script: &Script, comments: &[Span]) -> Vec<Claim> {
    let lines = lines_of(script, comments);
    let mut claims = Vec::new();
    // After a mark with nothing behind it, each line is one that was printed.
    let mut listing = None;
    let mut is_after_prose = false;
    let mut position = 0;
    while let Some(line) = lines.get(position) {
        position += 1;
        let (mut mark, first) = line.split_mark();
        listing = listing.filter(|_| line.is_close && !line.text.is_empty());
        let continuation = lines[position..]
            .iter()
            .take(1000)
            .take_while(|next| next.is_close && next.split_mark().0 == Mark::None);
        if mark != Mark::None && first.is_empty() && continuation.clone().next().is_some() {
            listing = Some(mark);
            continue;
        }
        let mut text = first.to_owned();
        let mut joined = text.clone();
        for (count, next) in continuation.take_while(|_| spelling::is_unfinished(first)).enumerate() {
            joined.extend(["\n", next.text]);
            if !spelling::is_unfinished(&joined) {
                position += count + 1;
                text = joined;
                break;
            }
        }
        mark = listing.filter(|_| mark == Mark::None).unwrap_or(mark);
        is_after_prose |= mark == Mark::None && !(line.is_close && looks_like_a_result(&text));
        if mark != Mark::None || !is_after_prose {
            claims.push(Claim {
                text,
                mark,
                location: Location::of(&Place { source: script.source.clone(), span: line.span }),
            });
        }
    }
    claims
}

pub fn find(script: &Script, wanted: Comments) -> Found {
    let source = &script.source;
    let locate = |&span| Location::of(&Place { source: source.clone(), span });
    let mut found =
        Found { merged_lines: script.margins.merged_lines.iter().map(locate).collect(), ..Found::default() };
    let is_one_run =
        |first: &Span, second: &Span| source.slice(Span::new(first.end, second.start)).trim().is_empty();
    for run in script.margins.comments.chunk_by(is_one_run) {
        let (claims, others): (Vec<_>, Vec<_>) = claims_in(script, run)
            .into_iter()
            .partition(|claim| wanted == Comments::All || claim.mark == Mark::Arrow);
        found.unchecked += others.len();
        if let Some(last) = claims.last() {
            let anchor = Anchor { offset: run[0].start, expects_throw: thrown_in(&last.text).is_some() };
            found.groups.push(Group { anchor, claims });
        }
    }
    found
}
