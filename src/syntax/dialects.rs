//! Tells, from a token that does not fit, when code is in a language that is only built on JavaScript.

use super::{
    error::SyntaxError,
    token::{Terminal, Token},
};
use crate::base::source::{Source, Span};

/// The words that, with a name after them, start something of TypeScript's.
const TYPE_WORDS: [&str; 10] = [
    "abstract",
    "declare",
    "interface",
    "namespace",
    "override",
    "private",
    "protected",
    "public",
    "readonly",
    "type",
];
const PRIMITIVE_TYPES: [&str; 8] =
    ["any", "bigint", "boolean", "never", "number", "string", "unknown", "void"];

/// `last` is the token before the one that does not fit, and `fits` says whether a terminal could have come there.
pub fn recognize(
    source: &Source,
    (last, last_span): (Terminal, Span),
    token: Token,
    next: Option<Token>,
    fits: &mut impl FnMut(Terminal) -> bool,
) -> Option<SyntaxError> {
    use Terminal::*;
    let word = source.slice(token.span);
    let last_word = if last == Identifier { source.slice(last_span) } else { "" };
    let next_word = next.map_or("", |next| source.slice(next.span));
    let names_a_type = PRIMITIVE_TYPES.contains(&next_word) || next_word.starts_with(char::is_uppercase);
    let is_in_line = !token.follows_line_break;
    let opens_tag = next.is_some_and(|next| {
        next.span.start == token.span.end && (next.terminal.is_word() || next.terminal == Greater)
    });
    let typescript = match token.terminal {
        Identifier if last_word == "using" => {
            return Some(SyntaxError::unsupported(last_span, "`using` declarations"));
        }
        // At the start of a statement, a tag is more likely to be HTML.
        Less if opens_tag && fits(This) && !fits(If) => {
            let error = SyntaxError::unsupported(token.span, "JSX");
            return Some(error.with_help(
                "take out the expression that you are asking about, or let the project's own tools run it: `eqeq explain src --run 'npm test'`",
            ));
        }
        terminal if terminal.is_word() && is_in_line && TYPE_WORDS.contains(&last_word) => last_span,
        // Only what is being declared, and not a value, can have neither an operator nor a call after it.
        Colon
            if matches!(last, Identifier | CloseParen | CloseBrace | CloseBracket)
                && (names_a_type
                    || !fits(Plus)
                        && (fits(Assign) || fits(BlockBrace))
                        && !matches!(next.map(|next| next.terminal), Some(Number | String))) =>
        {
            token.span
        }
        Colon if last == Question && names_a_type => token.span,
        Question if next_word == ":" => token.span,
        Less if opens_tag && last == Identifier => token.span,
        Enum if fits(If) || last == Export => token.span,
        As if is_in_line && fits(Plus) => token.span,
        Bang if is_in_line
            && fits(Plus)
            && last_span.end == token.span.start
            && !next.is_some_and(|next| next.terminal.is_word()) =>
        {
            token.span
        }
        Identifier
            if is_in_line && matches!(word, "implements" | "satisfies")
                || last == Export && TYPE_WORDS.contains(&word) =>
        {
            token.span
        }
        _ => return None,
    };
    let error = SyntaxError::unsupported(typescript, "TypeScript here");
    Some(error.with_help("eqeq erases types only in a file whose name ends in `.ts`"))
}
