//! The [grammar of patterns](https://tc39.es/ecma262/2026/#sec-patterns), with Annex B and the early errors.

mod classes;
mod escapes;

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{
    Flag, Flags,
    tree::{Assertion, Class, Direction, NamedGroups, Node, Quantifier, Repeat, Tree, UNBOUNDED},
};
use crate::base::text::Text;

/// The error is what V8 says is wrong.
pub type Parsed<T> = Result<T, &'static str>;

const TOO_LARGE: &str = "Regular expression too large";

/// These two keep parsing brief, and bound the recursion over a tree.
pub const MOST_UNITS: usize = 1 << 18;
const MOST_NESTING: usize = 1000;
/// V8's limit.
const MOST_GROUPS: u32 = 1 << 15;

struct Parser {
    characters: Vec<u32>,
    position: usize,
    /// As the modifiers of the groups that are open have left them.
    flags: Flags,
    depth: usize,
    next_group: u32,
    open_groups: Vec<u32>,
    /// What an escape means depends on the groups that come after it too.
    total_groups: u32,
    has_names: bool,
    names: Vec<NamedGroups>,
    name_positions: FxHashMap<String, usize>,
    referenced_names: Vec<String>,
    /// For each open disjunction, the groups in its earlier alternatives.
    rival_groups: Vec<Range<u32>>,
}

pub fn parse(source: &Text, flags: Flags) -> Parsed<Tree> {
    if source.len() > MOST_UNITS {
        return Err(TOO_LARGE);
    }
    let characters = if flags.is_unicode() {
        source.chars().map(|decoded| decoded.map_or_else(u32::from, u32::from)).collect()
    } else {
        source.iter().map(u32::from).collect()
    };
    let mut parser = Parser {
        characters,
        position: 0,
        flags,
        depth: 0,
        next_group: 1,
        open_groups: Vec::new(),
        total_groups: 0,
        has_names: false,
        names: Vec::new(),
        name_positions: FxHashMap::default(),
        referenced_names: Vec::new(),
        rival_groups: Vec::new(),
    };
    parser.survey_groups();
    let root = parser.disjunction()?;
    if parser.peek().is_some() {
        return Err("Unmatched ')'");
    }
    if !parser.referenced_names.iter().all(|name| parser.name_positions.contains_key(name)) {
        return Err("Invalid named capture referenced");
    }
    Ok(Tree { root, group_count: parser.next_group, names: parser.names })
}

impl Parser {
    /// The grammar gives a lone surrogate no meaning, so here it reads as U+FFFD.
    fn peek_at(&self, offset: usize) -> Option<char> {
        let &character = self.characters.get(self.position + offset)?;
        Some(char::from_u32(character).unwrap_or(char::REPLACEMENT_CHARACTER))
    }

    fn peek(&self) -> Option<char> {
        self.peek_at(0)
    }

    fn take(&mut self) -> Option<u32> {
        let &character = self.characters.get(self.position)?;
        self.position += 1;
        Some(character)
    }

    fn is_at(&self, ascii: &str) -> bool {
        ascii.chars().enumerate().all(|(offset, character)| self.peek_at(offset) == Some(character))
    }

    fn eat(&mut self, ascii: &str) -> bool {
        let is_there = self.is_at(ascii);
        if is_there {
            self.position += ascii.len();
        }
        is_there
    }

    /// Reads something that may turn out not to be there.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.position;
        let found = read(self);
        if found.is_none() {
            self.position = start;
        }
        found
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.depth += 1;
        let parsed = if self.depth > MOST_NESTING { Err(TOO_LARGE) } else { read(self) };
        self.depth -= 1;
        parsed
    }

    /// A number whose count of digits is in a range. One that is too large is [`UNBOUNDED`].
    fn number(&mut self, radix: u32, digit_counts: Range<usize>) -> Option<u32> {
        let start = self.position;
        let mut number = 0_u32;
        while self.position - start + 1 < digit_counts.end
            && let Some(digit) = self.peek().and_then(|digit| digit.to_digit(radix))
        {
            number = number.saturating_mul(radix).saturating_add(digit).min(UNBOUNDED);
            self.position += 1;
        }
        (self.position - start >= digit_counts.start).then_some(number)
    }

    fn decimal(&mut self) -> Option<u32> {
        self.number(10, 1..usize::MAX)
    }

    fn survey_groups(&mut self) {
        let mut class_depth = 0_usize;
        while let Some(character) = self.peek() {
            self.position += 1;
            match character {
                '\\' => self.position += 1,
                '[' if class_depth == 0 || self.flags.has(Flag::UnicodeSets) => class_depth += 1,
                ']' => class_depth = class_depth.saturating_sub(1),
                '(' if class_depth == 0 => {
                    let is_named = self.is_at("?<") && !self.is_at("?<=") && !self.is_at("?<!");
                    self.has_names |= is_named;
                    self.total_groups += u32::from(is_named || !self.is_at("?"));
                }
                _ => {}
            }
        }
        self.position = 0;
    }

    fn disjunction(&mut self) -> Parsed<Node> {
        let first_group = self.next_group;
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || self.eat("|") {
            self.rival_groups.push(first_group..self.next_group);
            alternatives.push(self.alternative()?);
            self.rival_groups.pop();
        }
        Ok(if alternatives.len() == 1 { alternatives.remove(0) } else { Node::Alternatives(alternatives) })
    }

    fn alternative(&mut self) -> Parsed<Node> {
        let mut terms = Vec::new();
        while !matches!(self.peek(), None | Some('|' | ')')) {
            terms.push(self.term()?);
        }
        Ok(if terms.len() == 1 { terms.remove(0) } else { Node::Sequence(terms) })
    }

    fn term(&mut self) -> Parsed<Node> {
        if let Some(assertion) = self.assertion() {
            return Ok(Node::Assertion(assertion));
        }
        let is_lookahead = self.is_at("(?=") || self.is_at("(?!");
        let is_repeatable =
            !(self.is_at("(?<=") || self.is_at("(?<!") || is_lookahead && self.flags.is_unicode());
        let first_group = self.next_group;
        let body = self.atom()?;
        let Some(quantifier) = self.quantifier()? else { return Ok(body) };
        if !is_repeatable {
            return Err("Invalid quantifier");
        }
        let groups = first_group..self.next_group;
        Ok(Node::Repeat(Box::new(Repeat { body_width: body.width(), body, quantifier, groups })))
    }

    fn assertion(&mut self) -> Option<Assertion> {
        let is_multiline = self.flags.has(Flag::Multiline);
        let ignores_case = self.flags.has(Flag::IgnoreCase);
        if self.eat("^") {
            Some(if is_multiline { Assertion::LineStart } else { Assertion::TextStart })
        } else if self.eat("$") {
            Some(if is_multiline { Assertion::LineEnd } else { Assertion::TextEnd })
        } else if self.eat("\\b") {
            Some(Assertion::WordBoundary { is_negated: false, ignores_case })
        } else {
            self.eat("\\B").then_some(Assertion::WordBoundary { is_negated: true, ignores_case })
        }
    }

    fn quantifier(&mut self) -> Parsed<Option<Quantifier>> {
        let (min, max) = match self.attempt(Self::counts) {
            Some((min, max)) if min > max => return Err("numbers out of order in {} quantifier"),
            Some(counts) => counts,
            None if self.is_at("{") && self.flags.is_unicode() => return Err("Incomplete quantifier"),
            None => return Ok(None),
        };
        Ok(Some(Quantifier { min, max, is_greedy: !self.eat("?") }))
    }

    fn counts(&mut self) -> Option<(u32, u32)> {
        match char::from_u32(self.take()?)? {
            '*' => Some((0, UNBOUNDED)),
            '+' => Some((1, UNBOUNDED)),
            '?' => Some((0, 1)),
            '{' => {
                let min = self.decimal()?;
                let max = if self.eat(",") { self.decimal().unwrap_or(UNBOUNDED) } else { min };
                self.eat("}").then_some((min, max))
            }
            _ => None,
        }
    }

    fn atom(&mut self) -> Parsed<Node> {
        if self.attempt(Self::counts).is_some() {
            return Err("Nothing to repeat");
        }
        let class = match self.peek() {
            Some('(') => return self.nested(Self::group),
            Some('\\') => return self.atom_escape(),
            Some('[') => self.nested(Self::class)?,
            Some('{' | '}' | ']') if self.flags.is_unicode() => return Err("Lone quantifier brackets"),
            _ if !self.eat(".") => Class::of(self.take().unwrap_or_default()),
            _ if self.flags.has(Flag::DotAll) => Class::Union(Vec::new()).negated(),
            _ => Class::LineTerminator.negated(),
        };
        Ok(self.class_node(class))
    }

    fn class_node(&self, class: Class) -> Node {
        Node::Class { class, ignores_case: self.flags.has(Flag::IgnoreCase) }
    }

    fn group(&mut self) -> Parsed<Node> {
        use Direction::*;
        let lookarounds = [
            ("(?=", Forward, false),
            ("(?!", Forward, true),
            ("(?<=", Backward, false),
            ("(?<!", Backward, true),
        ];
        if let Some((_, direction, is_negated)) =
            lookarounds.into_iter().find(|(opening, ..)| self.eat(opening))
        {
            return Ok(Node::Lookaround { direction, is_negated, body: Box::new(self.group_body()?) });
        }
        if self.eat("(?<") {
            self.declare_name()?;
        } else if self.eat("(?") {
            let outer = self.flags;
            self.modifiers()?;
            let body = self.group_body();
            self.flags = outer;
            return body;
        } else {
            self.position += 1;
        }
        let group = self.next_group;
        if group >= MOST_GROUPS {
            return Err("Too many captures");
        }
        self.next_group += 1;
        self.open_groups.push(group);
        let body = Box::new(self.group_body()?);
        self.open_groups.pop();
        Ok(Node::Capture { group, body })
    }

    fn group_body(&mut self) -> Parsed<Node> {
        let body = self.disjunction()?;
        if self.eat(")") { Ok(body) } else { Err("Unterminated group") }
    }

    /// Applies the `i-s:` of `(?i-s:…)`.
    fn modifiers(&mut self) -> Parsed<()> {
        let mut seen = Flags::default();
        let mut is_adding = true;
        while !self.eat(":") {
            let flag = match self.take().and_then(char::from_u32) {
                Some('-') if is_adding => {
                    is_adding = false;
                    continue;
                }
                Some('-') => return Err("Multiple dashes in flag group"),
                Some('i') => Flag::IgnoreCase,
                Some('m') => Flag::Multiline,
                Some('s') => Flag::DotAll,
                _ => return Err("Invalid group"),
            };
            if seen.has(flag) {
                return Err("Repeated flag in flag group");
            }
            seen = seen.with(flag, true);
            self.flags = self.flags.with(flag, is_adding);
        }
        if is_adding || seen != Flags::default() { Ok(()) } else { Err("Invalid flag group") }
    }

    /// A name may be used again only where the two groups cannot both take part in a match.
    fn declare_name(&mut self) -> Parsed<()> {
        let name = self.group_name()?;
        let position = *self.name_positions.entry(name.clone()).or_insert(self.names.len());
        if position == self.names.len() {
            self.names.push(NamedGroups { name, groups: Vec::new() });
        }
        let groups = &mut self.names[position].groups;
        if groups.last().is_some_and(|last| !self.rival_groups.iter().any(|rivals| rivals.contains(last))) {
            return Err("Duplicate capture group name");
        }
        groups.push(self.next_group);
        Ok(())
    }
}
