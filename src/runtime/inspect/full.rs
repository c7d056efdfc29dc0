//! A value as Node 20's `util.inspect` shows it, for the console, the REPL and `-p`.

use super::{
    layout::{Entries, LINE_WIDTH},
    quoting::{is_plain_name, quote_like_node},
};
use crate::{
    base::{number::counted, text::Text},
    heap::{Class, Content, Cursor, Key, Kind, Object, Value},
    runtime::{Buffer, CollectionIteration, Completion, Context, Listing, View},
};

pub(super) const LONGEST_STRING: usize = 10_000;

#[derive(Debug, Clone, Copy)]
pub struct InspectOptions {
    /// Objects nested deeper than this are only named.
    pub depth: i64,
    pub most_items: usize,
    pub line_width: usize,
    pub shows_hidden: bool,
    pub shows_proxies: bool,
}

impl InspectOptions {
    pub const CONSOLE: Self =
        Self { depth: 2, most_items: 100, line_width: LINE_WIDTH, shows_hidden: false, shows_proxies: false };
    pub const REPL: Self = Self { shows_proxies: true, ..Self::CONSOLE };
}

pub(super) struct Inspector<'cx> {
    pub cx: &'cx mut Context,
    pub options: InspectOptions,
    pub indentation: usize,
    /// The objects being shown, outermost first.
    path: Vec<usize>,
    /// The objects that turned out to contain themselves.
    cycles: Vec<usize>,
    /// The level of the object that was most recently opened.
    last_level: i64,
    bytes: usize,
}

impl Context {
    pub fn inspect(&mut self, value: Value, options: InspectOptions) -> Completion<String> {
        self.inspector(options).value(value, 0)
    }

    /// An error's `Name: message`, without its properties.
    pub fn inspect_error(&mut self, error: Object) -> Completion<String> {
        let mut inspector = self.inspector(InspectOptions::CONSOLE);
        inspector.label(error).and_then(|label| inspector.error(error, &label))
    }

    fn inspector(&mut self, options: InspectOptions) -> Inspector<'_> {
        Inspector {
            cx: self,
            options,
            indentation: 0,
            path: Vec::new(),
            cycles: Vec::new(),
            last_level: 0,
            bytes: 0,
        }
    }
}

impl Inspector<'_> {
    pub(super) fn value(&mut self, value: Value, level: i64) -> Completion<String> {
        let text = match value.kind() {
            Kind::String(string) => self.string(&self.cx.heap.text(string)),
            Kind::Symbol(symbol) => self.cx.heap.symbol_of(symbol).descriptive_string().to_string(),
            Kind::BigInt(integer) => {
                format!("{}n", self.cx.bigint_to_string(&self.cx.heap.bigint_of(integer), 10)?)
            }
            Kind::Object(object) => {
                // Each level's text is copied into the next, so depth is kept well within what the stack allows.
                if self.path.len() > 1000 {
                    return Err(self.cx.stack_overflow());
                }
                self.cx.checkpoint()?;
                let mark = self.cx.heap.mark();
                let bytes = self.bytes;
                let text = self.object(object, level)?;
                self.cx.heap.cut(mark);
                self.bytes = bytes;
                text
            }
            _ => self.cx.brief(value),
        };
        self.bytes += text.len() + 32;
        self.cx.reserve(3 * self.bytes)?;
        Ok(text)
    }

    /// A value inside another.
    fn item(&mut self, value: Value, level: i64) -> Completion<String> {
        self.indentation += 2;
        let text = self.value(value, level + 1);
        self.indentation -= 2;
        text
    }

    fn string(&self, whole: &Text) -> String {
        let text = whole.slice(0..whole.len().min(LONGEST_STRING));
        let trailer = if text.len() < whole.len() {
            format!("... {}", counted((whole.len() - text.len()) as u64, "more character"))
        } else {
            String::new()
        };
        if text.len() <= 16 || text.len() + self.indentation + 4 <= self.options.line_width {
            return quote_like_node(&text) + &trailer;
        }
        let units: Vec<u16> = text.iter().collect();
        let lines: Vec<_> = units
            .split_inclusive(|&unit| unit == u16::from(b'\n'))
            .map(|line| quote_like_node(&Text::from_wide(line)))
            .collect();
        lines.join(&format!(" +\n{}", " ".repeat(self.indentation + 2))) + &trailer
    }

    fn object(&mut self, mut object: Object, level: i64) -> Completion<String> {
        let receiver = object;
        while self.cx.is_proxy(object) {
            let shows_proxy = self.options.shows_proxies && !self.cx.is_namespace(object);
            let parts = [0, 1].map(|index| self.cx.heap.field(object, index));
            match parts[0].as_object() {
                None => return Ok("<Revoked Proxy>".into()),
                Some(_) if shows_proxy && level > self.options.depth => {
                    return Ok("Proxy [Array]".into());
                }
                Some(_) if shows_proxy => {
                    let items =
                        parts.into_iter().map(|part| self.item(part, level)).collect::<Completion<_>>()?;
                    return Ok(self.join(
                        Entries { open: "Proxy [".into(), close: "]", items, ..Entries::default() },
                        level,
                    ));
                }
                Some(target) => object = target,
            }
        }
        if let Some(custom) = self.custom(object, receiver, level)? {
            return Ok(custom);
        }
        let identity = self.cx.heap.identity(object);
        if self.path.contains(&identity) {
            if !self.cycles.contains(&identity) {
                self.cycles.push(identity);
            }
            return Ok(format!("[Circular *{}]", self.cycle_number(identity).unwrap_or(0)));
        }
        self.path.push(identity);
        let text = self.contents(object, level);
        self.path.pop();
        text
    }

    fn cycle_number(&self, identity: usize) -> Option<usize> {
        self.cycles.iter().position(|&cycle| cycle == identity).map(|position| position + 1)
    }

    /// What the object's own `Symbol.for("nodejs.util.inspect.custom")` method makes of it.
    fn custom(&mut self, object: Object, receiver: Object, level: i64) -> Completion<Option<String>> {
        let Some(symbol) = self.cx.symbol_registry.get(&"nodejs.util.inspect.custom".into()).cloned() else {
            return Ok(None);
        };
        let method = self.cx.get(object, Key::Symbol(symbol))?;
        if !self.cx.is_callable(method) {
            return Ok(None);
        }
        let arguments = self.cx.hook_arguments(InspectOptions {
            depth: self.options.depth.saturating_sub(level),
            ..self.options
        });
        let shown = self.cx.call(method, receiver.into(), &arguments)?;
        self.path.push(0);
        let text = match shown.as_string() {
            _ if self.cx.is_identical(shown, receiver.into()) => None,
            Some(string) => Some(
                self.cx
                    .heap
                    .text(string)
                    .to_string()
                    .replace('\n', &format!("\n{}", " ".repeat(self.indentation))),
            ),
            None => Some(self.value(shown, level)?),
        };
        self.path.pop();
        Ok(text)
    }

    fn contents(&mut self, object: Object, level: i64) -> Completion<String> {
        let label = self.label(object)?;
        let class = match self.cx.heap.class(object) {
            // Such as `Number.prototype`, which is itself a wrapper.
            Class::Boolean | Class::Number | Class::String
                if label.constructor.as_deref() == Some("Object") =>
            {
                Class::Ordinary
            }
            class => class,
        };
        let keys = self.keys(object, class)?;
        let (mut entries, size) = self.frame(object, class, &label)?;
        if keys.is_empty() && size == Some(0) {
            return Ok(if entries.base.is_empty() { entries.open + entries.close } else { entries.base });
        }
        if level > self.options.depth {
            let fallback = if matches!(class, Class::Array | Class::Map | Class::Set) {
                format!("{class:?}")
            } else {
                "Object".into()
            };
            let name = label.prefix(&fallback, "").trim_end().to_owned();
            return Ok(match class {
                Class::RegExp => entries.base,
                _ if label.constructor.is_some() => format!("[{name}]"),
                _ => name,
            });
        }

        self.last_level = level;
        entries.items = match class {
            Class::Array | Class::TypedArray => self.elements(object, level)?,
            Class::ArrayBuffer => self.buffer_contents(object),
            Class::WeakMap | Class::WeakSet => vec!["<items unknown>".into()],
            Class::DataView => self.view_contents(object, level)?,
            Class::Map | Class::Set => self.members(object, Cursor::default(), None, level)?,
            Class::Promise => vec![match self.cx.settlement(object) {
                None => "<pending>".into(),
                Some(Ok(value)) => self.item(value, level)?,
                Some(Err(reason)) => format!("<rejected> {}", self.item(reason, level)?),
            }],
            _ => match (self.cx.heap.host::<CollectionIteration>(object), self.cx.heap.home(object)) {
                (Some(iteration), Some(collection)) => {
                    self.members(collection, iteration.cursor.get(), Some(iteration.listing), level)?
                }
                _ => Vec::new(),
            },
        };
        for key in &keys {
            entries.items.push(format!("{}: {}", self.key(object, key), self.property(object, key, level)?));
        }
        if let Some(number) = self.cycle_number(self.cx.heap.identity(object)) {
            entries.base = format!("<ref *{number}> {}", entries.base).trim_end().to_owned();
        }
        if matches!(class, Class::Array | Class::TypedArray) && entries.items.len() > 6 {
            let is_numeric = |value: Value| matches!(value.kind(), Kind::Number(_) | Kind::BigInt(_));
            let are_numeric = (0..entries.items.len() as u64)
                .all(|index| self.cx.peek(object, index).is_some_and(is_numeric));
            if entries.group(self.indentation, entries.items.len() > self.options.most_items, are_numeric) {
                return Ok(entries.join(self.indentation, false, self.options.line_width));
            }
        }
        Ok(self.join(entries, level))
    }

    /// Only the innermost three levels may be put on one line.
    fn join(&self, entries: Entries, level: i64) -> String {
        entries.join(self.indentation, self.last_level - level < 3, self.options.line_width)
    }

    /// The keys to list, apart from the elements of an array or a string.
    fn keys(&mut self, object: Object, class: Class) -> Completion<Vec<Key>> {
        self.cx.populate(object);
        let mut keys = match class {
            Class::Array | Class::String | Class::TypedArray => self.cx.heap.named_keys(object),
            _ => self.cx.own_property_keys(object)?,
        };
        keys.sort_by_key(Key::is_symbol);
        if class == Class::Array && self.options.shows_hidden {
            keys.insert(0, Key::LENGTH);
        }
        keys.retain(|key| self.options.shows_hidden || self.is_enumerable(object, key));
        if class == Class::Error {
            keys.retain(|key| !["name", "message", "stack"].map(Key::from).contains(key));
            let extras = ["cause", "errors"].map(Key::from).into_iter();
            let extras: Vec<_> = extras
                .filter(|key| !keys.contains(key) && self.cx.ordinary_get_own_property(object, key).is_some())
                .collect();
            keys.extend(extras);
        }
        Ok(keys)
    }

    fn is_enumerable(&mut self, object: Object, key: &Key) -> bool {
        self.cx.ordinary_get_own_property(object, key).is_some_and(|property| property.attributes.enumerable)
    }

    fn elements(&mut self, array: Object, level: i64) -> Completion<Vec<String>> {
        let typed_length = self.cx.typed_array(array).map(|view| view.length() as u32);
        let length = self.cx.heap.array_length(array).or(typed_length).unwrap_or(0);
        let mut items = Vec::new();
        let mut index = 0;
        let mut present = None;
        while index < length && items.len() < self.options.most_items {
            if self.cx.ordinary_get_own_property(array, &Key::Index(index)).is_some() {
                items.push(self.property(array, &Key::Index(index), level)?);
                index += 1;
                continue;
            }
            let present = present.get_or_insert_with(|| self.cx.stored_keys(array));
            let next = present
                .get(present.partition_point(|key| matches!(key, Key::Index(found) if *found <= index)));
            let end = if let Some(Key::Index(next)) = next { *next } else { length };
            items.push(format!("<{}>", counted((end - index).into(), "empty item")));
            index = end;
        }
        items.extend(
            (index < length).then(|| format!("... {}", counted((length - index).into(), "more item"))),
        );
        Ok(items)
    }

    fn buffer_contents(&mut self, object: Object) -> Vec<String> {
        let Some(buffer) = self.cx.heap.host::<Buffer>(object) else { return Vec::new() };
        let bytes = buffer.bytes.borrow();
        let mut shown: Vec<String> =
            bytes.iter().take(self.options.most_items).map(|byte| format!("{byte:02x}")).collect();
        if shown.len() < bytes.len() {
            shown.push(format!("... {}", counted((bytes.len() - shown.len()) as u64, "more byte")));
        }
        let contents = if buffer.is_detached() {
            "(detached)".into()
        } else {
            format!("[Uint8Contents]: <{}>", shown.join(" "))
        };
        vec![contents, format!("byteLength: {}", bytes.len())]
    }

    fn view_contents(&mut self, object: Object, level: i64) -> Completion<Vec<String>> {
        let (Some(view), Some(buffer)) = (self.cx.heap.host::<View>(object), self.cx.heap.home(object))
        else {
            return Ok(Vec::new());
        };
        Ok(vec![
            format!("byteLength: {}", view.length()),
            format!("byteOffset: {}", view.offset),
            format!("buffer: {}", self.item(buffer.into(), level)?),
        ])
    }

    /// The members of a Map or a Set, or with a listing, what an iterator over one has left.
    fn members(
        &mut self,
        collection: Object,
        mut cursor: Cursor,
        listing: Option<Listing>,
        level: i64,
    ) -> Completion<Vec<String>> {
        let mut items = Vec::new();
        let mut remaining = 0;
        while let Some([key, value]) = self.cx.heap.map_next(collection, &mut cursor) {
            if items.len() >= self.options.most_items {
                remaining += 1;
                continue;
            }
            items.push(match listing {
                None if self.cx.heap.class(collection) == Class::Map => {
                    format!("{} => {}", self.item(key, level)?, self.item(value, level)?)
                }
                None | Some(Listing::Keys) => self.item(key, level)?,
                Some(Listing::Values) => self.item(value, level)?,
                Some(Listing::Entries) => {
                    let items = vec![self.item(key, level)?, self.item(value, level)?];
                    let pair = Entries { open: "[".into(), close: "]", items, ..Entries::default() };
                    pair.join(self.indentation + 2, self.last_level - level < 3, self.options.line_width)
                }
            });
        }
        items.extend((remaining > 0).then(|| format!("... {}", counted(remaining, "more item"))));
        Ok(items)
    }

    fn key(&mut self, object: Object, key: &Key) -> String {
        match key.to_text() {
            Some(name) if name == *"__proto__" => "['__proto__']".into(),
            Some(name) if self.is_enumerable(object, key) => {
                if is_plain_name(&name) {
                    name.to_string()
                } else {
                    quote_like_node(&name)
                }
            }
            _ => format!("[{}]", key.to_string().replace('\n', "\\n")),
        }
    }

    fn property(&mut self, object: Object, key: &Key, level: i64) -> Completion<String> {
        if let Some(value) = self.cx.live_export(object, key)? {
            return if value.is_empty() { Ok("<uninitialized>".into()) } else { self.item(value, level) };
        }
        Ok(match self.cx.ordinary_get_own_property(object, key).map(|property| property.content) {
            Some(Content::Data(value)) => return self.item(value, level),
            Some(Content::Accessor { get, set }) if !get.is_undefined() => {
                if set.is_undefined() {
                    "[Getter]"
                } else {
                    "[Getter/Setter]"
                }
            }
            Some(Content::Accessor { set, .. }) if !set.is_undefined() => "[Setter]",
            _ => "undefined",
        }
        .into())
    }
}
