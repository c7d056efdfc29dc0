//! A value as an explanation shows it: on one short line, much as it would be written. No JavaScript runs.

use super::quoting::{is_plain_name, printable, quote_plainly};
use crate::{
    base::{calendar, number::number_to_string, text::Text},
    heap::{Class, Content, Key, Kind, Object, Symbol, Value},
    regexp::Regex,
    runtime::{Context, Role},
    trace::Thrown,
};

const LONGEST_STRING: usize = 40;
const LONGEST_NAME: usize = 30;
/// Items are added to a list until it is this long.
const LONGEST_LIST: usize = 30;
const DEEPEST: usize = 3;

impl Context {
    pub fn brief(&mut self, value: Value) -> String {
        let mark = self.heap.mark();
        let text = self.brief_at(value, 0);
        self.heap.cut(mark);
        text
    }

    pub fn brief_thrown(&mut self, thrown: Value) -> Thrown {
        match thrown.as_object() {
            Some(error) if self.heap.class(error) == Class::Error => Thrown {
                text: printable(&self.error_heading(error), 200),
                error_name: Some(printable(
                    &self.peek_text(error, "name").unwrap_or(Text::short("Error")),
                    200,
                )),
            },
            _ => Thrown { text: self.brief(thrown), error_name: None },
        }
    }

    fn brief_at(&mut self, value: Value, depth: usize) -> String {
        match value.kind() {
            Kind::Undefined => "undefined".into(),
            Kind::Null => "null".into(),
            Kind::Boolean(boolean) => boolean.to_string(),
            Kind::Number(number) if number == 0.0 && number.is_sign_negative() => "-0".into(),
            Kind::Number(number) => number_to_string(number).to_string(),
            Kind::String(string) => brief_string(&self.heap.text(string)),
            Kind::Symbol(symbol) => {
                printable(&self.heap.symbol_of(symbol).descriptive_string(), LONGEST_STRING)
            }
            Kind::BigInt(integer) => match self.heap.bigint_of(integer) {
                huge if huge.bits() > 1 << 14 => format!("(a BigInt of {} bits)", huge.bits()),
                integer => printable(&integer.to_string().into(), LONGEST_STRING) + "n",
            },
            Kind::Object(object) => self.brief_object(object, depth + 1),
        }
    }

    fn brief_object(&mut self, object: Object, depth: usize) -> String {
        let class = self.heap.class(object);
        let inner = self.heap.field(object, 0);
        let name = self.constructor_name(object).map(|name| printable(&name, LONGEST_NAME));
        match class {
            Class::Proxy if self.is_namespace(object) => "Module {…}".into(),
            Class::Proxy if depth > DEEPEST => "Proxy(…)".into(),
            Class::Proxy => format!("Proxy({})", self.brief_at(inner, depth)),
            Class::Boolean | Class::Number | Class::String => {
                format!("new {}({})", name.unwrap_or(format!("{class:?}")), self.brief(inner))
            }
            Class::Symbol | Class::BigInt => format!("Object({})", self.brief(inner)),
            Class::Date => match inner.as_number().filter(|time| !time.is_nan()) {
                Some(time) => format!(
                    "new Date(\"{}\")",
                    calendar::iso_string(time).replace(".000Z", "Z").trim_end_matches("T00:00:00Z")
                ),
                None => "new Date(NaN)".into(),
            },
            Class::RegExp if let Some(pattern) = self.heap.host::<Regex>(object) => {
                format!("/{}/{}", printable(&pattern.escaped_source(), LONGEST_STRING), pattern.flags)
            }
            Class::Error => {
                let message = self.peek_text(object, "message").filter(|message| !message.is_empty());
                format!(
                    "new {}({})",
                    name.unwrap_or("Error".into()),
                    message.as_ref().map_or(String::new(), brief_string)
                )
            }
            Class::Function | Class::BoundFunction => {
                let name = printable(&self.peek_text(object, "name").unwrap_or(Text::EMPTY), LONGEST_NAME);
                let role = self.code_of(object).map_or(Role::Method, |code| code.role);
                if role == Role::Class {
                    format!("class {name} {{…}}").replace("  ", " ")
                } else {
                    format!("{} {name}() {{…}}", role.flavor().keywords())
                }
            }
            Class::Promise => match self.settlement(object) {
                None => "Promise {<pending>}".into(),
                Some(_) if depth > DEEPEST => "Promise {…}".into(),
                Some(Ok(value)) => format!("Promise {{{}}}", self.brief_at(value, depth)),
                Some(Err(reason)) => format!("Promise {{<rejected> {}}}", self.brief_at(reason, depth)),
            },
            Class::Generator | Class::AsyncGenerator => format!("{class:?} {{}}"),
            Class::TypedArray if let Some(view) = self.typed_array(object) => {
                let elements = self.brief_list(0..view.length(), depth, |cx, index| {
                    let element = cx.typed_array_get_element(&view, index);
                    cx.brief(element)
                });
                format!("{} [{elements}]", view.element.array_name())
            }
            Class::Map | Class::Set => {
                format!("{}({})", name.unwrap_or(format!("{class:?}")), self.heap.map_size(object))
            }
            Class::Array
                if let Some(length @ 1..) = self.heap.array_length(object)
                    && !self.heap.has_enumerable_keys(object) =>
            {
                format!("Array({length})")
            }
            Class::Array => {
                let length = self.heap.array_length(object).unwrap_or(0);
                let elements = self.brief_list(0..length, depth, |cx, index| {
                    let element = cx.ordinary_get_own_property(object, &Key::Index(index));
                    element.map_or(String::new(), |element| {
                        element.value().map_or("…".into(), |value| cx.brief_at(value, depth))
                    })
                });
                let is_hole =
                    |cx: &mut Self, index| cx.ordinary_get_own_property(object, &Key::Index(index)).is_none();
                // A comma at the end adds no element, so a hole there needs one of its own.
                let ends_in_hole = length > 0 && is_hole(self, length - 1) && !elements.ends_with('…');
                format!("[{elements}{}]", if ends_in_hole { "," } else { "" })
            }
            _ => {
                let keys = self.stored_keys(object).into_iter();
                let keys: Vec<_> = keys
                    .filter(|key| {
                        self.heap.property(object, key).is_some_and(|found| found.attributes.enumerable)
                    })
                    .take(12)
                    .collect();
                let properties =
                    self.brief_list(keys, depth, |cx, key| cx.brief_property(object, &key, depth));
                match name.as_deref() {
                    Some("Object") => format!("{{{properties}}}"),
                    None if properties.is_empty() && self.heap.prototype(object).is_none() => {
                        "Object.create(null)".into()
                    }
                    None => format!("{{{properties}}}"),
                    Some(name) => format!("{name} {{{properties}}}"),
                }
            }
        }
    }

    fn brief_list<Item>(
        &mut self,
        items: impl IntoIterator<Item = Item>,
        depth: usize,
        show: impl Fn(&mut Self, Item) -> String,
    ) -> String {
        let mut list = String::new();
        for (position, item) in items.into_iter().enumerate() {
            list += if position > 0 { ", " } else { "" };
            if list.chars().count() > LONGEST_LIST / depth || depth > DEEPEST {
                return list + "…";
            }
            list += &show(self, item);
        }
        list
    }

    fn brief_property(&mut self, object: Object, key: &Key, depth: usize) -> String {
        let name = match key {
            Key::String(name) if !is_plain_name(name) => brief_string(name),
            Key::Symbol(Symbol::WellKnown(symbol)) => format!("[Symbol.{}]", symbol.name()),
            Key::Symbol(symbol) => format!("[{}]", printable(&symbol.descriptive_string(), LONGEST_NAME)),
            _ => printable(&key.to_text().unwrap_or(Text::EMPTY), LONGEST_NAME),
        };
        match self.ordinary_get_own_property(object, key).map(|property| property.content) {
            Some(Content::Data(value)) if !self.is_callable(value) => {
                format!("{name}: {}", self.brief_at(value, depth))
            }
            Some(Content::Accessor { get, .. }) => {
                format!("{} {name}()", if get.is_undefined() { "set" } else { "get" })
            }
            _ => format!("{name}()"),
        }
    }
}

fn brief_string(text: &Text) -> String {
    if text.len() <= LONGEST_STRING + 30 {
        return quote_plainly(text);
    }
    let whole_characters =
        LONGEST_STRING - 1 + text.code_point_at(LONGEST_STRING - 1).map_or(1, |(_, units)| units);
    format!("{}…({} long)", quote_plainly(&text.slice(0..whole_characters)), text.len())
}
