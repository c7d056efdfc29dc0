//! Finds the scripts in HTML, Vue and Svelte files.

use oxc_span::SourceType;

use super::Fault;
use crate::base::source::{Source, Span};

/// A tag inside one of these is only text.
const HOLD_TEXT: [&str; 9] =
    ["iframe", "noembed", "noframes", "noscript", "script", "style", "textarea", "title", "xmp"];

/// A stretch of a file that is code.
pub struct Piece {
    pub span: Span,
    pub(super) language: SourceType,
    /// It is the value of an attribute such as `onclick`.
    pub is_handler: bool,
}

impl Piece {
    fn new(start: usize, end: usize, extension: &str) -> Self {
        let language = SourceType::from_extension(extension).unwrap_or_default();
        let language = language.with_jsx(language.is_jsx() || language.is_javascript());
        Self { span: Span::new(start as u32, end as u32), language, is_handler: false }
    }

    pub(super) fn whole(source: &Source) -> Self {
        let piece = Self::new(0, source.text.len(), &extension_of(&source.name));
        Self {
            language: piece
                .language
                .with_typescript_definition(source.name.contains(".d.") && piece.language.is_typescript()),
            ..piece
        }
    }
}

fn extension_of(name: &str) -> String {
    name.rsplit('.').next().unwrap_or_default().to_ascii_lowercase()
}

pub fn has_markup(name: &str) -> bool {
    ["html", "htm", "vue", "svelte"].contains(&extension_of(name).as_str())
}

/// The code in any file, and what looks like code and is not read.
pub fn pieces_of(source: &Source) -> (Vec<Piece>, Vec<Fault>) {
    if !has_markup(&source.name) {
        return (vec![Piece::whole(source)], Vec::new());
    }
    let extension = extension_of(&source.name);
    let is_page = extension.starts_with("htm");
    let text = source.text.to_ascii_lowercase();
    let find = |from: usize, wanted: &str| text[from..].find(wanted).map_or(text.len(), |found| from + found);
    let (mut pieces, mut skipped) = (Vec::new(), Vec::new());
    let mut position = 0;
    while let Some(gap) = text[position..].find(|found| found == '<' || found == '{' && extension == "svelte")
    {
        position += gap;
        if text[position..].starts_with('{') {
            position += length_of_expression(&text[position..]);
            continue;
        }
        if text[position..].starts_with("<!--") {
            position = find(position + 2, "-->");
            continue;
        }
        let Some(Tag { name, attributes, end }) = Tag::at(&text, position) else {
            position += 1;
            continue;
        };
        for &(name, value) in
            attributes.iter().filter(|(name, _)| is_page && name.len() > 4 && name.starts_with("on"))
        {
            if !text[..value.range().start].ends_with(['"', '\'']) || has_entity(&text[value.range()]) {
                skipped.push(Fault::new(
                    value.start,
                    format!("`{name}` has no quotes, or holds an entity such as `&amp;`"),
                ));
            } else {
                pieces.push(Piece {
                    is_handler: true,
                    ..Piece::new(value.range().start, value.range().end, "js")
                });
            }
        }
        position = match name {
            _ if !is_page && text[..end].ends_with("/>") => end,
            // Each block of a Vue file has a language of its own, and only `script` is code.
            "template" if extension == "vue" => end + length_of_template(&text[end..]),
            _ if extension == "vue" || HOLD_TEXT.contains(&name) => find(end, &format!("</{name}")),
            _ => end,
        };
        let value_of = |wanted| {
            attributes
                .iter()
                .find(|&&(name, _)| name == wanted)
                .map_or("", |(_, value)| text[value.range()].trim())
        };
        let is_code =
            ["", "module", "text/babel"].contains(&value_of("type")) || value_of("type").ends_with("script");
        if name == "script" && is_code && !text[end..position].trim().is_empty() {
            match value_of("lang") {
                "" | "js" | "jsx" | "javascript" => pieces.push(Piece::new(end, position, "js")),
                "ts" | "typescript" => pieces.push(Piece::new(end, position, "ts")),
                "tsx" => pieces.push(Piece::new(end, position, "tsx")),
                _ if is_page => pieces.push(Piece::new(end, position, "js")),
                _ => skipped
                    .push(Fault::new(end as u32, "the script is in a language that eqeq does not read")),
            }
        }
    }
    (pieces, skipped)
}

/// Of what is inside a `template`, which may hold others.
fn length_of_template(text: &str) -> usize {
    let mut depth = 1;
    for (offset, _) in text.match_indices('<') {
        if text[offset..].starts_with("</template") {
            depth -= 1;
        } else if text[offset..].starts_with("<template") {
            depth += Tag::at(text, offset).map_or(0, |tag| i32::from(!text[..tag.end].ends_with("/>")));
        }
        if depth == 0 {
            return offset;
        }
    }
    text.len()
}

/// Of Svelte's `{…}`, in whose strings a tag is only text.
fn length_of_expression(text: &str) -> usize {
    let (mut depth, mut quote, mut bytes) = (0, None, text.bytes().enumerate());
    while let Some((offset, byte)) = bytes.next() {
        match (quote, byte) {
            (_, b'\\') => _ = bytes.next(),
            (Some(b'"' | b'\''), b'\n') => quote = None,
            (Some(open), _) => quote = quote.filter(|_| byte != open),
            (None, b'"' | b'\'' | b'`') => quote = Some(byte),
            (None, b'{') => depth += 1,
            (None, b'}') if depth == 1 => return offset + 1,
            (None, b'}') => depth -= 1,
            _ => {}
        }
    }
    text.len()
}

fn has_entity(text: &str) -> bool {
    let is_name = |name: &str| {
        !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'#')
    };
    text.replace("&&", "")
        .split('&')
        .skip(1)
        .any(|rest| rest.split_once(';').is_some_and(|(name, _)| is_name(name)))
}

struct Tag<'text> {
    name: &'text str,
    attributes: Vec<(&'text str, Span)>,
    end: usize,
}

impl<'text> Tag<'text> {
    /// The opening tag whose `<` is at this offset, if it is one.
    fn at(text: &'text str, start: usize) -> Option<Self> {
        let until = |from: usize, stops: &dyn Fn(char) -> bool| {
            text[from..].find(stops).map_or(text.len(), |found| from + found)
        };
        let skip_spaces = |from| until(from, &|found| !found.is_ascii_whitespace());
        let ends_name = |found: char| found.is_ascii_whitespace() || "/>=".contains(found);
        let mut position = until(start + 1, &ends_name);
        let name = Some(&text[start + 1..position])
            .filter(|name| name.starts_with(|first: char| first.is_ascii_alphabetic()))?;
        let mut attributes = Vec::new();
        loop {
            let first = until(position, &|found| found == '>' || !ends_name(found));
            if !text[first..].starts_with(|found| found != '>') {
                return Some(Self { name, attributes, end: text.len().min(first + 1) });
            }
            position = until(first, &ends_name);
            let (attribute, equals) = (&text[first..position], skip_spaces(position));
            if text[equals..].starts_with('=') {
                let opening = skip_spaces(equals + 1);
                let (start, end) = match text[opening..].chars().next() {
                    Some(quote @ ('"' | '\'')) => (opening + 1, until(opening + 1, &|found| found == quote)),
                    _ => (opening, until(opening, &|found| found.is_ascii_whitespace() || found == '>')),
                };
                attributes.push((attribute, Span::new(start as u32, end as u32)));
                position = text.len().min(end + start - opening);
            }
        }
    }
}
