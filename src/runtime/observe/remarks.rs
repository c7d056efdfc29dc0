//! Notices what a newcomer would miss in a step. Nothing here runs JavaScript or changes a result.

use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthChar;

use crate::runtime::{Behavior, Context};
use crate::{
    base::{
        number::{count_digits, decimal_prefix, split_radix_prefix, string_to_number},
        text::{Text, is_space},
    },
    heap::{Class, Content, Key, Kind, Object, Str, Value},
    trace::{Difference, Holder, MethodSource, Remark, Rule},
};

/// How much of a long string is examined.
const WINDOW: usize = 256;
const MOST_REMARKS: usize = 4;

impl Context {
    #[inline]
    pub fn remark(&mut self, remark: Remark) {
        self.amend(|step| {
            if !step.remarks.contains(&remark) && step.remarks.len() < MOST_REMARKS {
                step.remarks.push(remark);
            }
        });
    }

    pub fn remark_on_inequality(&mut self, rule: Rule, x: Value, y: Value) {
        let remark = match (rule, x.kind(), y.kind()) {
            (Rule::DifferentIdentities, ..) if self.holds_the_same(x, y) => Remark::LookAlikes,
            (Rule::DifferentNumbers, Kind::Number(x), Kind::Number(y))
                if (x / y - 1.0).abs() < 1e-15 && x.fract() != y.fract() =>
            {
                Remark::NearlyEqual
            }
            (Rule::DifferentStrings, Kind::String(x), Kind::String(y)) => {
                first_difference(&self.heap.text(x), &self.heap.text(y))
            }
            _ => return,
        };
        self.remark(remark);
    }

    #[inline]
    pub fn remark_on_text_order(&mut self, x: Str, y: Str) {
        if !self.is_recording() {
            return;
        }
        let (x, y) = (self.heap.text(x), self.heap.text(y));
        if x == y {
            return self.remark(Remark::SameText);
        }
        if let Remark::StringsDiffer { index, left, right, .. } = first_difference(&x, &y) {
            self.remark(Remark::StringsDiffer { index, left, right, cause: Difference::Other });
        }
        if string_to_number(&x).partial_cmp(&string_to_number(&y)).is_some_and(|order| order != x.cmp(&y)) {
            self.remark(Remark::OrderedAsText);
        }
    }

    /// Says why a string is not a number, or that ES5.1 would not have read it.
    pub fn remark_on_numeral(&mut self, string: Str, number: f64) {
        let text = self.heap.text(string);
        let start = text.iter().take_while(|&unit| is_space(unit)).count();
        let units: Vec<u8> = text.iter().skip(start).map_while(|unit| u8::try_from(unit).ok()).collect();
        let radix = split_radix_prefix(&units);
        if number.is_nan() {
            let length = match radix {
                Some((radix, digits)) => 2 + count_digits(digits, radix),
                None => decimal_prefix(&units)
                    .map_or(usize::from(matches!(units[..], [b'+' | b'-', ..])), |(_, length)| length),
            };
            let found = text
                .code_point_at(start + length)
                .map(|(found, _)| char::from_u32(found).unwrap_or('\u{FFFD}'));
            self.remark(Remark::NotANumber { index: start + length, found });
        } else if start > 0 && start == text.len() {
            self.remark(Remark::OnlySpace);
        } else if matches!(radix, Some((2 | 8, _))) {
            self.cite(Rule::NewRadixToNumber);
        }
    }

    /// Says why a string is not a BigInt.
    pub fn remark_on_bigint_numeral(&mut self, string: Str) {
        if !self.is_recording() {
            return;
        }
        let text = self.heap.text(string).trim(true, true);
        let units: Vec<u8> = text.iter().map_while(|unit| u8::try_from(unit).ok()).collect();
        let length = match (split_radix_prefix(&units), &units[..]) {
            (Some((radix, digits)), _) => 2 + count_digits(digits, radix),
            (None, [b'+' | b'-', digits @ ..]) => 1 + count_digits(digits, 10),
            (None, digits) => count_digits(digits, 10),
        };
        self.remark(Remark::NotABigInt(
            text.code_point_at(length).and_then(|(found, _)| char::from_u32(found)),
        ));
    }

    /// Notes where on the prototype chain a conversion method is about to be found.
    pub fn note_origin(&mut self, object: Object, key: &Key) {
        if !self.is_recording() {
            return;
        }
        let mut origin = MethodSource {
            holder: Holder::Nobody,
            is_from_getter: false,
            is_built_in: false,
            definition: None,
        };
        let mut next = Some(object);
        while let Some(holder) = next {
            if self.heap.class(holder) == Class::Proxy {
                origin.holder = Holder::Proxy;
                break;
            }
            if let Some(property) = self.ordinary_get_own_property(holder, key) {
                origin.is_from_getter = matches!(property.content, Content::Accessor { .. });
                let is_own = self.heap.is_same_object(holder, object);
                origin.holder =
                    if is_own { Holder::Own } else { Holder::Prototype(self.name_as_prototype(holder)) };
                break;
            }
            next = self.heap.prototype(holder);
        }
        self.amend(|step| step.method = Some(origin));
    }

    /// The name of the constructor whose `prototype` this is.
    fn name_as_prototype(&mut self, prototype: Object) -> Option<String> {
        let constructor =
            self.ordinary_get_own_property(prototype, &"constructor".into())?.value()?.as_object()?;
        let claimed = self.ordinary_get_own_property(constructor, &"prototype".into())?.value()?;
        let name = self.peek_text(constructor, "name").filter(|name| !name.is_empty() && name.len() < 60)?;
        self.is_identical(claimed, prototype.into()).then(|| name.to_string())
    }

    pub fn note_definition(&mut self, method: Value) {
        let method = method
            .as_object()
            .filter(|&method| self.is_recording() && self.heap.class(method) == Class::Function);
        let Some(code) = method.and_then(|method| self.code_of(method)) else { return };
        self.amend(|step| match (&mut step.method, &code.behavior) {
            (Some(origin), Behavior::Script(place, _)) => origin.definition = Some(place.clone()),
            (Some(origin), _) => origin.is_built_in = true,
            (None, _) => {}
        });
    }
}

fn first_difference(x: &Text, y: &Text) -> Remark {
    let index = x.iter().zip(y.iter()).take_while(|(x, y)| x == y).count();
    let tail = |text: &Text| text.slice(index.saturating_sub(1)..text.len()).to_string();
    let visible = |text: &str| -> String {
        text.chars().filter(|c| !c.is_whitespace() && c.width().unwrap_or(0) > 0).collect()
    };
    let cause = if x.len().max(y.len()) > index + WINDOW {
        Difference::Other
    } else {
        let (left, right) = (tail(x), tail(y));
        let without_marks = |text: &str| visible(&text.nfc().collect::<String>());
        match () {
            () if left != right && left.nfc().eq(right.nfc()) => Difference::Normalization,
            () if left != right && without_marks(&left) == without_marks(&right) => Difference::Invisible,
            () if left != right && left.to_lowercase() == right.to_lowercase() => Difference::Case,
            () if string_to_number(x) == string_to_number(y) => Difference::Spelling,
            () => Difference::Other,
        }
    };
    Remark::StringsDiffer { index, left: x.get(index), right: y.get(index), cause }
}
