//! The state around logos: line breaks, comments, templates, regular expressions and non-ASCII names.

use std::ops::Range;

use logos::Logos;

use super::{
    error::SyntaxError,
    literal,
    token::{Terminal, Token},
    unexpected,
};
use crate::base::source::{Span, is_line_break};

pub struct Lexer<'source> {
    inner: logos::Lexer<'source, Terminal>,
    /// For each open brace, whether it is the `${` of a template.
    braces: Vec<bool>,
    is_at_start: bool,
    has_html_comments: bool,
    token_start: usize,
    pub comments: Vec<Span>,
}

impl<'source> Lexer<'source> {
    pub fn new(text: &'source str) -> Self {
        let inner = Terminal::lexer(text);
        let mut lexer = Self {
            inner,
            braces: Vec::new(),
            is_at_start: true,
            has_html_comments: true,
            token_start: 0,
            comments: Vec::new(),
        };
        if text.starts_with("#!") {
            lexer.skip_line();
        }
        lexer
    }

    pub fn for_module(text: &'source str) -> Self {
        Self { has_html_comments: false, ..Self::new(text) }
    }

    /// The tokens after the current one, as far as they are valid.
    pub fn ahead(&self) -> impl Iterator<Item = Token> {
        let mut lexer = Self {
            inner: self.inner.clone(),
            braces: Vec::new(),
            is_at_start: false,
            has_html_comments: self.has_html_comments,
            token_start: 0,
            comments: Vec::new(),
        };
        std::iter::from_fn(move || lexer.next().ok())
    }

    pub fn peek(&self) -> Option<Token> {
        self.ahead().next()
    }

    pub fn next(&mut self) -> Result<Token, SyntaxError> {
        let is_first = std::mem::take(&mut self.is_at_start);
        let mut follows_line_break = false;
        loop {
            let found = self.inner.next();
            self.token_start = self.inner.span().start;
            let terminal = match found {
                None => Terminal::End,
                Some(Ok(Terminal::LineBreak)) => {
                    follows_line_break = true;
                    continue;
                }
                Some(Ok(Terminal::LineComment))
                    if !self.has_html_comments && self.inner.slice() == "<!--" =>
                {
                    self.end_token_at(self.token_start + 1);
                    Terminal::Less
                }
                Some(Ok(Terminal::LineComment)) => {
                    self.line_comment();
                    continue;
                }
                Some(Ok(Terminal::BlockComment)) => {
                    follows_line_break |= self.block_comment()?.contains(is_line_break);
                    continue;
                }
                // `-->` at the start of a line is a comment, as it was in old HTML.
                Some(Ok(Terminal::MinusMinus))
                    if self.has_html_comments
                        && (follows_line_break || is_first)
                        && self.rest().starts_with('>') =>
                {
                    self.skip_line();
                    continue;
                }
                Some(Ok(terminal)) => self.finish(terminal)?,
                Some(Err(())) => self.unusual_start()?,
            };
            return Ok(Token { terminal, span: self.span(), follows_line_break });
        }
    }

    fn span(&self) -> Span {
        Span::new(self.token_start as u32, self.inner.span().end as u32)
    }

    fn rest(&self) -> &'source str {
        self.inner.remainder()
    }

    /// Makes the current token end at `end`, which may be before or after where logos stopped.
    fn end_token_at(&mut self, end: usize) {
        self.inner = Terminal::lexer(self.inner.source());
        self.inner.bump(end);
    }

    fn skip_line(&mut self) {
        self.inner.bump(self.rest().find(is_line_break).unwrap_or(self.rest().len()));
    }

    fn line_comment(&mut self) {
        self.skip_line();
        self.comments.push(self.span());
    }

    fn block_comment(&mut self) -> Result<&'source str, SyntaxError> {
        let unclosed =
            || SyntaxError::new(self.span(), "this comment is never closed").with_help("end it with `*/`");
        let length = self.rest().find("*/").ok_or_else(|| unclosed().unfinished())?;
        self.inner.bump(length + "*/".len());
        self.comments.push(self.span());
        Ok(self.inner.slice())
    }

    /// Completes a token of which logos has matched the start.
    fn finish(&mut self, terminal: Terminal) -> Result<Terminal, SyntaxError> {
        match terminal {
            Terminal::OpenBrace => self.braces.push(false),
            Terminal::CloseBrace if self.braces.pop() == Some(true) => {
                return self.template_part(Terminal::TemplateMiddle, Terminal::TemplateTail);
            }
            Terminal::Template => return self.template_part(Terminal::TemplateHead, Terminal::Template),
            // `a?.5:b` is a conditional.
            Terminal::QuestionDot if self.rest().starts_with(|next: char| next.is_ascii_digit()) => {
                self.end_token_at(self.token_start + 1);
                return Ok(Terminal::Question);
            }
            Terminal::Number if self.continue_name() => {
                return Err(unexpected::name_after_number(self.span(), self.inner.slice()));
            }
            Terminal::PrivateName if !self.continue_name() => {
                return Err(unexpected::character(self.span().start, "#"));
            }
            _ if terminal.is_word() && self.continue_name() => return Ok(Terminal::Identifier),
            _ => {}
        }
        Ok(terminal)
    }

    /// Takes in any further characters of a name, and says whether there were some.
    fn continue_name(&mut self) -> bool {
        let length = name_length(self.rest());
        self.inner.bump(length);
        length > 0
    }

    /// Where logos finds nothing, there is a name that starts with an escape or a non-ASCII letter, or a mistake.
    fn unusual_start(&mut self) -> Result<Terminal, SyntaxError> {
        let start = self.span().start;
        let text = &self.inner.source()[start as usize..];
        match name_length(text) {
            0 => Err(unexpected::character(start, text)),
            length => {
                self.end_token_at(start as usize + length);
                Ok(Terminal::Identifier)
            }
        }
    }

    fn template_part(&mut self, open: Terminal, closed: Terminal) -> Result<Terminal, SyntaxError> {
        let mut bytes = self.rest().bytes().enumerate().peekable();
        while let Some((at, byte)) = bytes.next() {
            match byte {
                b'\\' => _ = bytes.next(),
                b'`' => {
                    self.inner.bump(at + 1);
                    return Ok(closed);
                }
                b'$' if matches!(bytes.peek(), Some((_, b'{'))) => {
                    self.inner.bump(at + 2);
                    self.braces.push(true);
                    return Ok(open);
                }
                _ => {}
            }
        }
        Err(SyntaxError::new(self.span(), "this template is never closed")
            .with_help("end it with a backtick")
            .unfinished())
    }

    /// Reads the current token, `/` or `/=`, again as the start of a regular expression.
    pub fn rescan_as_regex(&mut self) -> Result<Span, SyntaxError> {
        let mut is_in_class = false;
        let mut characters =
            self.rest().char_indices().take_while(|&(_, character)| !is_line_break(character));
        while let Some((at, character)) = characters.next() {
            match character {
                '\\' => _ = characters.next(),
                '[' => is_in_class = true,
                ']' => is_in_class = false,
                '/' if !is_in_class => {
                    self.inner.bump(at + 1);
                    self.continue_name();
                    return Ok(self.span());
                }
                _ => {}
            }
        }
        Err(SyntaxError::new(self.span(), "this regular expression is never closed")
            .with_help("end it with `/` on the same line"))
    }
}

/// How many bytes at the start of `text` could be part of a name. The escapes are checked when it is read.
fn name_length(text: &str) -> usize {
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(literal::is_name_part);
        match rest.strip_prefix("\\u") {
            Some(escape) if escape.starts_with('{') => {
                let after_digits = escape[1..].trim_start_matches(|digit: char| digit.is_ascii_hexdigit());
                rest = after_digits.strip_prefix('}').unwrap_or(after_digits);
            }
            Some(escape) => rest = escape,
            None => return text.len() - rest.len(),
        }
    }
}

/// What a token is, as far as colouring it goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TokenClass {
    /// A reserved word.
    Keyword,
    /// A number, `true`, `false` or `null`.
    Constant,
    /// A string, a piece of a template or a regular expression.
    String,
}

/// The tokens worth colouring, up to the first mistake.
pub fn classify_tokens(text: &str) -> Vec<(Range<usize>, TokenClass)> {
    use Terminal::*;
    let mut lexer = Lexer::new(text);
    let mut classes = Vec::new();
    let mut follows_operand = false;
    while let Ok(Token { terminal, span, .. }) = lexer.next() {
        match terminal {
            End => break,
            Slash if !follows_operand => {
                classes.extend(lexer.rescan_as_regex().map(|span| (span.range(), TokenClass::String)))
            }
            Number | True | False | Null => classes.push((span.range(), TokenClass::Constant)),
            String | Template | TemplateHead | TemplateMiddle | TemplateTail => {
                classes.push((span.range(), TokenClass::String))
            }
            _ if matches!(terminal, Let | Async | Await | Yield) || terminal.is_reserved_word() => {
                classes.push((span.range(), TokenClass::Keyword))
            }
            _ => {}
        }
        follows_operand =
            matches!(terminal, Identifier | Number | String | CloseParen | CloseBracket | CloseBrace | This);
    }
    classes
}
