//! A lesson is a Markdown file, whose JavaScript blocks are run in order.

use std::path::Path;

use eqeq::commands::Input;
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};

const LANGUAGES: [&str; 3] = ["js", "javascript", "mjs"];

pub fn is_lesson(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("md") || extension == "markdown")
}

/// Whether an HTML comment, such as `<!-- eqeq skip -->`, asks to leave out the block after it.
fn asks_to_skip(html: &str) -> bool {
    let comment =
        html.trim().strip_prefix("<!--").and_then(|rest| rest.strip_suffix("-->")).unwrap_or_default();
    comment
        .split(|found: char| !found.is_alphabetic())
        .any(|word| ["skip", "ignore", "disable"].contains(&word.to_lowercase().as_str()))
}

/// Each block's code comes after as many blank lines as give it its own line numbers.
pub fn blocks_of(lesson: &Input) -> Vec<Input> {
    let text = lesson.code.replace("\r\n", "\n").replace('\r', "\n");
    let mut blocks = Vec::new();
    let mut open: Option<String> = None;
    let mut is_skipping = false;
    let (mut counted_to, mut line_count) = (0, 0);
    for (event, range) in Parser::new(&text).into_offset_iter() {
        match event {
            Event::Html(html) | Event::InlineHtml(html) => is_skipping |= asks_to_skip(&html),
            Event::Start(Tag::CodeBlock(kind)) => {
                line_count += text[counted_to..range.start].matches('\n').count();
                counted_to = range.start;
                let is_javascript = matches!(&kind, CodeBlockKind::Fenced(info)
                    if info.split([' ', ',', '{']).next().is_some_and(|language| LANGUAGES.contains(&language.to_lowercase().as_str())));
                open =
                    (!std::mem::take(&mut is_skipping) && is_javascript).then(|| "\n".repeat(line_count + 1));
            }
            Event::Text(code) if let Some(block) = &mut open => *block += &code,
            Event::End(TagEnd::CodeBlock) => {
                blocks.extend(open.take().map(|code| Input::file(&lesson.name, code)))
            }
            Event::Start(Tag::Heading { .. }) => is_skipping = false,
            _ => {}
        }
    }
    blocks
}
