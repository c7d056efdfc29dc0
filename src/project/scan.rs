//! Finds each `==` and `!=` in JavaScript, JSX or TypeScript. eqeq's own grammar reads only what eqeq runs.

use oxc_allocator::Allocator;
use oxc_ast::ast::{BinaryExpression, BinaryOperator};
use oxc_ast_visit::{Visit, walk};
use oxc_parser::{ParseOptions, Parser};
use oxc_span::{GetSpan, SourceType};

use super::{eslint::Exemptions, proof};
use crate::{
    base::source::{Source, Span, skip_to_token},
    report::audit::Comparison,
};

/// The parser has no limit on nesting, so its stack must be enough for a file in which every token nests.
const STACK_BYTES_PER_TOKEN: usize = 4 << 10;
const LEAST_STACK_BYTES: usize = 2 << 20;

/// A loose comparison, as it is written.
pub struct Spot {
    pub span: Span,
    pub operator_offset: u32,
    pub is_nullish_check: bool,
    is_proven: bool,
    is_excused: bool,
}

impl Spot {
    pub fn annotate(&self, comparison: &mut Comparison) {
        comparison.proven = self.is_proven;
        comparison.excused = self.is_excused;
    }
}

struct Finder<'text> {
    text: &'text str,
    spots: Vec<Spot>,
}

impl<'tree> Visit<'tree> for Finder<'_> {
    fn visit_binary_expression(&mut self, binary: &BinaryExpression<'tree>) {
        let BinaryExpression { span, left, operator, right, .. } = binary;
        if matches!(operator, BinaryOperator::Equality | BinaryOperator::Inequality) {
            let is_nullish_check = proof::is_written_as_nullish(left) || proof::is_written_as_nullish(right);
            self.spots.push(Spot {
                span: Span::new(span.start, span.end),
                operator_offset: skip_to_token(self.text, left.span().end as usize) as u32,
                is_nullish_check,
                is_proven: !is_nullish_check && proof::have_one_type(left, right),
                is_excused: false,
            });
        }
        walk::walk_binary_expression(self, binary);
    }
}

struct Scanned {
    spots: Vec<Spot>,
    comments: Vec<Span>,
}

/// An error is where it is and what it says.
fn parse_as(kind: SourceType, text: &str) -> Result<Scanned, (u32, String)> {
    let allocator = Allocator::default();
    let options = ParseOptions { allow_return_outside_function: true, ..ParseOptions::default() };
    let parsed = Parser::new(&allocator, text, kind).with_options(options).parse();
    if let Some(error) = parsed.diagnostics.first() {
        return Err((error.labels.first().map_or(0, |label| label.offset()), error.message.to_string()));
    }
    let mut finder = Finder { text, spots: Vec::new() };
    finder.visit_program(&parsed.program);
    let comments =
        parsed.program.comments.iter().map(|comment| Span::new(comment.span.start, comment.span.end));
    Ok(Scanned { spots: finder.spots, comments: comments.collect() })
}

fn parse(name: &str, text: &str) -> Result<Scanned, (u32, String)> {
    let kind = SourceType::from_path(name).unwrap_or_default();
    let kind = kind.with_jsx(kind.is_jsx() || kind.is_javascript());
    parse_as(kind.with_module(true), text).or_else(|first| {
        // Whichever reading got further is the one that was meant.
        parse_as(kind.with_script(true), text).map_err(|second| second.max(first))
    })
}

/// In the order in which they start. An error is the cause, in a few words.
pub fn scan(source: &Source) -> Result<Vec<Spot>, String> {
    let (name, text) = (&source.name, &source.text);
    // No token is followed by another without a mark, or a space, in or after one of them.
    let most_tokens =
        text.split_whitespace().count() + 2 * text.bytes().filter(u8::is_ascii_punctuation).count();
    let stack_bytes = most_tokens.saturating_mul(STACK_BYTES_PER_TOKEN).max(LEAST_STACK_BYTES);
    let parsed = std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(stack_bytes)
            .spawn_scoped(scope, || parse(name, text))
            .ok()?
            .join()
            .ok()
    });
    let Scanned { mut spots, comments } =
        parsed.ok_or("it is too large to read")?.map_err(|(offset, message)| {
            format!("it does not parse, at line {}: {message}", source.line_number(offset))
        })?;
    let excuses = Exemptions::read(source, &comments);
    for spot in &mut spots {
        spot.is_excused = excuses.cover(source, spot.operator_offset);
    }
    spots.sort_by_key(|spot| spot.span);
    Ok(spots)
}
