//! Comparisons and searches that miss a value which a person would call the same.

use super::numbers::numeric_text;
use crate::{
    base::{
        intent::SurpriseKind,
        number::{number_to_string, string_to_number},
    },
    heap::{Class, Cursor, Kind, Object, Value},
    runtime::{Context, bigint},
    trace::{Cause, Miss, Rule, Search, Site},
};

impl Context {
    /// A quick test, for `===` to make before it takes its shortcut: could these unequal values be a surprise?
    #[inline]
    pub fn may_be_missed(&mut self, site: &Site, x: Value, y: Value) -> bool {
        match (x.is_object(), y.is_object()) {
            (true, true) => site.is_open_to(SurpriseKind::MissedObject),
            _ if x.type_of() == y.type_of() => false,
            _ => {
                site.intent().middle.is_some()
                    || self.compares_a_promise(x, y) && site.is_open_to(SurpriseKind::MissingAwait)
                    || site.is_open_to(SurpriseKind::MissedType) && self.is_same_but_for_type(x, y)
            }
        }
    }

    /// The primitive that a wrapper or a list of one would become, where that is plain without converting it.
    fn stands_for(&mut self, object: Object) -> Option<Value> {
        match self.heap.class(object) {
            Class::Boolean | Class::Number | Class::String | Class::BigInt => {
                Some(self.heap.field(object, 0))
            }
            Class::Array if self.heap.array_length(object) == Some(1) => self
                .heap
                .element(object, 0)
                .filter(|element| element.as_number().is_some() || element.as_string().is_some()),
            _ => None,
        }
    }

    /// Whether `==` would match two values of different types, or one is the other's spelling, as "true" is.
    #[inline]
    fn is_same_but_for_type(&mut self, x: Value, y: Value) -> bool {
        if x.is_nullish() || y.is_nullish() {
            x.is_nullish() && y.is_nullish()
        } else {
            self.are_alike_as_numbers(x, y) || self.are_alike_as_numbers(y, x)
        }
    }

    fn are_alike_as_numbers(&mut self, x: Value, y: Value) -> bool {
        let number_of = |cx: &Self, value: Value| match value.kind() {
            Kind::Number(number) => Some(number),
            Kind::Boolean(boolean) => Some(u8::from(boolean).into()),
            Kind::String(string) if cx.heap.string_length(string) <= 32 => {
                Some(cx.heap.with_text(string, string_to_number))
            }
            _ => None,
        };
        match (x.kind(), y.kind()) {
            (Kind::Object(object), _) => {
                let mark = self.heap.mark();
                let is_alike = self.stands_for(object).is_some_and(|x| {
                    self.is_identical(x, y) || x.type_of() != y.type_of() && self.is_same_but_for_type(x, y)
                });
                self.heap.cut(mark);
                is_alike
            }
            (Kind::Boolean(boolean), Kind::String(text))
                if self.heap.string_length(text) <= 5 && self.heap.text(text) == *boolean.to_string() =>
            {
                true
            }
            (Kind::BigInt(integer), _) => number_of(self, y).is_some_and(|y| {
                bigint::compare(&self.heap.bigint_of(integer), y).is_some_and(|order| order.is_eq())
            }),
            (Kind::Number(_) | Kind::Boolean(_), _) => number_of(self, x) == number_of(self, y),
            _ => false,
        }
    }

    /// Why two values that were not found equal might have been meant to be, if the running site is open to that.
    fn miss_between(&mut self, x: Value, y: Value) -> Option<Miss> {
        let why = match (x.kind(), y.kind()) {
            (Kind::Number(x), Kind::Number(y)) if x.is_nan() && y.is_nan() => Miss::NaN,
            (Kind::Object(_), Kind::Object(_)) => Miss::Object,
            _ if x.type_of() != y.type_of() => Miss::Type,
            _ => return None,
        };
        let is_missed = self.is_open_to(why.kind())
            && match why {
                Miss::NaN => true,
                Miss::Object => {
                    self.has_effort_left() && !self.is_identical(x, y) && self.holds_the_same(x, y)
                }
                Miss::Type => self.is_same_but_for_type(x, y),
            };
        is_missed.then_some(why)
    }

    pub(super) fn notice_miss(&mut self, by: Search, wanted: Value, found: Value) {
        if let Some(why) = self.miss_between(wanted, found) {
            self.report_miss(why, by, wanted, found, |_| {});
        }
    }

    fn report_miss(
        &mut self,
        why: Miss,
        by: Search,
        wanted: Value,
        found: Value,
        repeat: impl FnOnce(&mut Self),
    ) {
        let cause = Cause::Missed { why, by, wanted: self.show(wanted), found: self.show(found) };
        self.surprise(cause, repeat);
    }

    fn is_empty_object(&mut self, value: Value) -> bool {
        value.as_object().is_some_and(|object| {
            self.heap.class(object) == Class::Ordinary && self.heap.key_count(object) == 0
        })
    }

    fn is_searching(&self) -> bool {
        [SurpriseKind::MissedType, SurpriseKind::MissedObject, SurpriseKind::MissedNaN]
            .iter()
            .any(|&kind| self.is_open_to(kind))
            && self.has_effort_left()
    }

    /// Looks for a near miss among the values that `next` gives. `rule` is how a method compares, if not by `===`.
    fn search_again(
        &mut self,
        method: &'static str,
        rule: Option<Rule>,
        wanted: Value,
        mut next: impl FnMut(&mut Self) -> Option<Value>,
    ) {
        let mark = self.heap.mark();
        while self.has_effort_left()
            && let Some(found) = next(self)
        {
            self.spend_effort(1);
            // Code that keeps a list of the objects it has seen is bound to meet two empty ones.
            if !found.is_empty()
                && !self.is_empty_object(found)
                && let Some(why) = self.miss_between(wanted, found)
            {
                self.report_miss(why, Search::Method(method), wanted, found, |cx| match rule {
                    Some(rule) => _ = cx.conclude(rule, &[found, wanted], false),
                    None => _ = cx.is_strictly_equal(found, wanted),
                });
                break;
            }
            self.heap.cut(mark);
        }
        self.heap.cut(mark);
    }

    /// For a method that has not found a value among these elements.
    #[inline]
    pub fn notice_missing_element(
        &mut self,
        method: &'static str,
        rule: Option<Rule>,
        array: Object,
        mut indices: impl Iterator<Item = u64>,
        wanted: Value,
    ) {
        if self.is_searching() {
            self.search_again(method, rule, wanted, |cx| {
                Some(cx.heap.element(array, indices.next()? as usize).unwrap_or(Value::EMPTY))
            });
        }
    }

    /// For a method that has not found a key in a Map or a Set.
    #[inline]
    pub fn notice_missing_key(&mut self, method: &'static str, collection: Object, wanted: Value) {
        if self.is_searching() {
            self.search_keys(method, collection, wanted);
        }
    }

    fn search_keys(&mut self, method: &'static str, collection: Object, wanted: Value) {
        /// In a larger collection, a primitive's likeliest twin is looked up instead.
        const MOST_SCANNED: usize = 32;
        let rule = Some(Rule::SameValueZero);
        if wanted.is_object() || self.heap.map_size(collection) <= MOST_SCANNED {
            let mut cursor = Cursor::default();
            return self.search_again(method, rule, wanted, |cx| {
                Some(cx.heap.map_next(collection, &mut cursor)?[0])
            });
        }
        let twin = match wanted.as_number() {
            Some(number) => Some(self.heap.string(number_to_string(number))),
            None => numeric_text(self, wanted).map(Value::from),
        };
        self.spend_effort(1);
        let mut twin = twin.filter(|&twin| self.heap.map_get(collection, twin).is_some());
        self.search_again(method, rule, wanted, |_| twin.take());
    }
}
