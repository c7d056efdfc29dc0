//! What is between `[` and `]`. The `v` flag has a grammar of its own for it.

use super::{Parsed, Parser, escapes::Within};
use crate::regexp::{Flag, tree::Class};

const UNTERMINATED: &str = "Unterminated character class";
const INVALID_RANGE: &str = "Invalid character class";
const INVALID_OPERATION: &str = "Invalid set operation in character class";
const INVALID_CHARACTER: &str = "Invalid character in character class";

/// Under `v`, the first must be escaped in a class, and the second may not be doubled there.
const SET_SYNTAX: &str = "()[]{}/-\\|";
const NEVER_DOUBLED: &str = "&!#$%*+,.:;<=>?@^`~";

fn range(first: u32, last: u32) -> Parsed<Class> {
    if first <= last { Ok(Class::Range(first, last)) } else { Err("Range out of order in character class") }
}

impl Parser {
    pub(super) fn class(&mut self) -> Parsed<Class> {
        self.position += 1;
        let is_negated = self.eat("^");
        let class = if self.flags.has(Flag::UnicodeSets) { self.set_expression()? } else { self.ranges()? };
        if !self.eat("]") {
            return Err(UNTERMINATED);
        }
        if is_negated && class.may_contain_strings() {
            return Err("Negated character class may contain strings");
        }
        Ok(if is_negated { class.negated() } else { class })
    }

    fn is_at_class_end(&self) -> bool {
        matches!(self.peek(), None | Some(']'))
    }

    fn ranges(&mut self) -> Parsed<Class> {
        let mut members = Vec::new();
        while !self.is_at_class_end() {
            let first = self.class_atom()?;
            if !self.eat("-") {
                members.push(first);
            } else if self.is_at_class_end() {
                members.extend([first, Class::of('-'.into())]);
            } else {
                match (first, self.class_atom()?) {
                    (Class::Range(first, _), Class::Range(last, _)) => members.push(range(first, last)?),
                    _ if self.flags.is_unicode() => return Err(INVALID_RANGE),
                    // Annex B: in `[\w-.]`, the hyphen is one more member.
                    (first, last) => members.extend([first, Class::of('-'.into()), last]),
                }
            }
        }
        Ok(Class::Union(members))
    }

    fn class_atom(&mut self) -> Parsed<Class> {
        match self.class_escape(Within::Class)? {
            Some(class) => Ok(class),
            None => self.class_character().map(Class::of),
        }
    }

    fn class_character(&mut self) -> Parsed<u32> {
        match self.peek() {
            Some('\\') => return self.character_escape(Within::Class),
            Some(next) if self.flags.has(Flag::UnicodeSets) => {
                if SET_SYNTAX.contains(next) {
                    return Err(INVALID_CHARACTER);
                }
                if NEVER_DOUBLED.contains(next) && self.peek_at(1) == Some(next) {
                    return Err(INVALID_OPERATION);
                }
            }
            _ => {}
        }
        self.take().ok_or(UNTERMINATED)
    }

    fn set_expression(&mut self) -> Parsed<Class> {
        if self.is_at_class_end() {
            return Ok(Class::Union(Vec::new()));
        }
        let first = self.set_operand()?;
        if self.is_at("&&") {
            self.set_operands(first, "&&").map(Class::Intersection)
        } else if self.is_at("--") {
            self.set_operands(first, "--").map(Class::Difference)
        } else {
            self.set_union(first)
        }
    }

    fn set_operands(&mut self, first: Class, operator: &str) -> Parsed<Vec<Class>> {
        let mut operands = vec![first];
        while !self.is_at_class_end() {
            if self.is_at("&&&") && operator == "&&" {
                return Err(INVALID_CHARACTER);
            }
            if !self.eat(operator) {
                return Err(INVALID_OPERATION);
            }
            operands.push(self.set_operand()?);
        }
        Ok(operands)
    }

    fn set_union(&mut self, first: Class) -> Parsed<Class> {
        let mut members = vec![first];
        let mut may_start_range = true;
        while !self.is_at_class_end() {
            if self.is_at("--") {
                return Err(INVALID_OPERATION);
            }
            if !self.eat("-") {
                members.push(self.set_operand()?);
                may_start_range = true;
                continue;
            }
            self.peek().ok_or(UNTERMINATED)?;
            let Some(Class::Range(first, _)) = members.pop().filter(|_| may_start_range) else {
                return Err(INVALID_RANGE);
            };
            let Class::Range(last, _) = self.set_operand()? else { return Err(INVALID_RANGE) };
            members.push(range(first, last)?);
            may_start_range = false;
        }
        Ok(Class::Union(members))
    }

    fn set_operand(&mut self) -> Parsed<Class> {
        if self.is_at("[") {
            self.nested(Self::class)
        } else if self.eat("\\q") {
            self.strings()
        } else {
            self.class_atom()
        }
    }

    /// The `{ab|c}` of `\q{ab|c}`.
    fn strings(&mut self) -> Parsed<Class> {
        if !self.eat("{") {
            return Err("Invalid escape");
        }
        let mut strings = Vec::new();
        loop {
            let mut string = Vec::new();
            while !self.is_at("|") && !self.is_at("}") {
                string.push(self.class_character()?);
            }
            strings.push(string);
            if self.take() == Some('}'.into()) {
                return Ok(Class::Strings(strings));
            }
        }
    }
}
