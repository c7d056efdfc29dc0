//! What follows a backslash. Without `u` or `v`, Annex B gives nearly everything some meaning.

use super::{Parsed, Parser};
use crate::{
    base::text::join_surrogates,
    regexp::{
        Flag, SYNTAX_CHARACTERS,
        properties::{Property, StringProperty},
        tree::{Class, Node, Reference},
    },
};

/// What `v` lets a class escape, besides the syntax characters.
const RESERVED_PUNCTUATORS: &str = "&-!#%,:;<=>@`~";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Within {
    Pattern,
    Class,
}

impl Parser {
    pub(super) fn atom_escape(&mut self) -> Parsed<Node> {
        let target = if let Some(group) = self.attempt(Self::group_reference) {
            // A group has captured nothing until it closes.
            if self.open_groups.contains(&group) {
                return Ok(Node::Sequence(Vec::new()));
            }
            Reference::Group(group)
        } else if (self.has_names || self.flags.is_unicode()) && self.eat("\\k") {
            if !self.eat("<") {
                return Err("Invalid named reference");
            }
            let name = self.group_name()?;
            self.referenced_names.push(name.clone());
            Reference::Name(name)
        } else {
            let class = match self.class_escape(Within::Pattern)? {
                Some(class) => class,
                None => Class::of(self.character_escape(Within::Pattern)?),
            };
            return Ok(self.class_node(class));
        };
        Ok(Node::Backreference { target, ignores_case: self.flags.has(Flag::IgnoreCase) })
    }

    fn group_reference(&mut self) -> Option<u32> {
        if self.is_at("\\0") || !self.eat("\\") {
            return None;
        }
        self.decimal().filter(|&group| group <= self.total_groups)
    }

    /// `\d`, `\p{…}` and their kin, if one is next.
    pub(super) fn class_escape(&mut self, within: Within) -> Parsed<Option<Class>> {
        let Some(letter) = self.peek_at(1).filter(|_| self.is_at("\\")) else { return Ok(None) };
        let is_negated = letter.is_ascii_uppercase();
        let class = match letter.to_ascii_lowercase() {
            'd' => Class::Digit,
            's' => Class::Space,
            'w' => Class::Word,
            'p' if self.flags.is_unicode() => {
                self.position += 2;
                return self.property(is_negated).map(Some).ok_or(match within {
                    Within::Pattern => "Invalid property name",
                    Within::Class => "Invalid property name in character class",
                });
            }
            _ => return Ok(None),
        };
        self.position += 2;
        Ok(Some(if is_negated { class.negated() } else { class }))
    }

    fn property(&mut self, is_negated: bool) -> Option<Class> {
        let mut written = String::new();
        if !self.eat("{") {
            return None;
        }
        while !self.eat("}") {
            written.push(char::from_u32(self.take()?)?);
        }
        match Property::named(&written) {
            Some(property) => Some(Class::Property { property, is_negated }),
            None if is_negated || !self.flags.has(Flag::UnicodeSets) => None,
            None => StringProperty::named(&written).map(Class::StringProperty),
        }
    }

    /// Reads from the backslash on.
    pub(super) fn character_escape(&mut self, within: Within) -> Parsed<u32> {
        let is_strict = self.flags.is_unicode();
        let is_in_class = within == Within::Class;
        self.position += 1;
        let letter = self.peek().ok_or("\\ at end of pattern")?;
        let character = self.take().unwrap_or_default();
        let or_itself = |value: Option<u32>, error| value.or((!is_strict).then_some(character)).ok_or(error);
        match letter {
            'b' if is_in_class => Ok(0x08),
            't' => Ok(0x09),
            'n' => Ok(0x0A),
            'v' => Ok(0x0B),
            'f' => Ok(0x0C),
            'r' => Ok(0x0D),
            'c' => self.control_escape(is_in_class),
            '0' if !self.peek().is_some_and(|next| next.is_ascii_digit()) => Ok(0),
            '0'..='7' if !is_strict => Ok(self.legacy_octal(letter)),
            '0'..='7' if is_in_class => Err("Invalid class escape"),
            '0' => Err("Invalid decimal escape"),
            'x' => or_itself(self.attempt(|parser| parser.number(16, 2..3)), "Invalid escape"),
            'u' => {
                or_itself(self.attempt(|parser| parser.unicode_escape(is_strict)), "Invalid Unicode escape")
            }
            'k' if self.has_names => Err("Invalid escape"),
            '/' => Ok(character),
            '-' if is_in_class => Ok(character),
            _ if is_in_class
                && self.flags.has(Flag::UnicodeSets)
                && RESERVED_PUNCTUATORS.contains(letter) =>
            {
                Ok(character)
            }
            _ => or_itself(SYNTAX_CHARACTERS.contains(letter).then_some(character), "Invalid escape"),
        }
    }

    fn control_escape(&mut self, is_in_class: bool) -> Parsed<u32> {
        match self.peek() {
            Some('a'..='z' | 'A'..='Z') => {}
            _ if self.flags.is_unicode() => return Err("Invalid Unicode escape"),
            Some('0'..='9' | '_') if is_in_class => {}
            // The backslash stands for itself, and the `c` is read again.
            _ => {
                self.position -= 1;
                return Ok('\\'.into());
            }
        }
        Ok(self.take().unwrap_or_default() % 32)
    }

    /// It takes as many digits as keep it below 256.
    fn legacy_octal(&mut self, first_digit: char) -> u32 {
        self.position -= 1;
        self.number(8, if first_digit < '4' { 1..4 } else { 1..3 }).unwrap_or_default()
    }

    /// What follows `\u`.
    fn unicode_escape(&mut self, is_unicode: bool) -> Option<u32> {
        if is_unicode && self.eat("{") {
            return self
                .number(16, 1..usize::MAX)
                .filter(|&value| value <= char::MAX.into() && self.eat("}"));
        }
        let first = self.number(16, 4..5)?;
        let pair = self.attempt(|parser| {
            if is_unicode && parser.eat("\\u") {
                join_surrogates(first, parser.number(16, 4..5)?)
            } else {
                None
            }
        });
        Some(pair.unwrap_or(first))
    }

    /// Reads from after the `<` to after the `>`. A name is read as under `u`, whatever the flags.
    pub(super) fn group_name(&mut self) -> Parsed<String> {
        const INVALID: &str = "Invalid capture group name";
        let mut name = String::new();
        while name.is_empty() || !self.eat(">") {
            let value = if self.eat("\\u") {
                self.unicode_escape(true).ok_or("Invalid Unicode escape")?
            } else {
                let first = self.take().ok_or(INVALID)?;
                self.attempt(|parser| join_surrogates(first, parser.take()?)).unwrap_or(first)
            };
            let fits = |&character: &char| match character {
                '$' | '_' => true,
                _ if name.is_empty() => unicode_id_start::is_id_start(character),
                _ => {
                    unicode_id_start::is_id_continue(character)
                        || matches!(character, '\u{200C}' | '\u{200D}')
                }
            };
            name.push(char::from_u32(value).filter(fits).ok_or(INVALID)?);
        }
        Ok(name)
    }
}
