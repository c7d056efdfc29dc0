//! A value as Node 20's `util.inspect` shows it, for the console, the REPL and `-p`.

use super::{
    layout::{Entries, LINE_WIDTH},
    quoting::{is_plain_name, quote_like_node},
};
use crate::{
    base::{calendar, flavor::Flavor, number::counted, text::Text},
    heap::{Class, Content, Cursor, Key, Kind, Object, Value, WellKnown},
    regexp::Regex,
    runtime::{Buffer, CollectionIteration, Completion, Context, Listing, Role, View},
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

struct Inspector<'cx> {
    cx: &'cx mut Context,
    options: InspectOptions,
    indentation: usize,
    /// The objects being shown, outermost first.
    path: Vec<usize>,
    /// The objects that turned out to contain themselves.
    cycles: Vec<usize>,
    /// The level of the object that was most recently opened.
    last_level: i64,
    bytes: usize,
}

/// What an object is called: by its constructor, and by its `Symbol.toStringTag`.
struct Label {
    constructor: Option<String>,
    tag: String,
}

impl Label {
    fn prefix(&self, fallback: &str, size: &str) -> String {
        let name = self.constructor.as_deref().unwrap_or(fallback);
        let tag =
            if self.tag.is_empty() || self.tag == name { String::new() } else { format!("[{}] ", self.tag) };
        if self.constructor.is_some() {
            format!("{name}{size} {tag}")
        } else {
            format!("[{name}{size}: null prototype] {tag}")
        }
    }

    /// The prefix, unless it would only say what is plain to see.
    fn prefix_unless(&self, usual: &str, size: &str) -> String {
        if self.constructor.as_deref() == Some(usual) && self.tag.is_empty() {
            String::new()
        } else {
            self.prefix(usual, size)
        }
    }

    fn tag_suffix(&self) -> String {
        if self.tag.is_empty() || self.constructor.as_ref() == Some(&self.tag) {
            String::new()
        } else {
            format!(" [{}]", self.tag)
        }
    }
}

/// An error's name, with that of its class if it only inherited the name.
pub fn error_title(name: String, constructor: Option<&str>) -> String {
    match constructor.filter(|&constructor| name.ends_with("Error") && constructor != name) {
        Some(constructor) if constructor.contains(&name) => constructor.into(),
        Some(constructor) => format!("{constructor} [{name}]"),
        None => name,
    }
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

    /// The name of the nearest constructor that an object is an instance of. No JavaScript runs.
    pub fn constructor_name(&mut self, object: Object) -> Option<Text> {
        let chain: Vec<Object> =
            std::iter::successors(Some(object), |&link| self.heap.prototype(link)).take(1000).collect();
        chain.iter().find_map(|&holder| {
            let constructor =
                self.ordinary_get_own_property(holder, &"constructor".into())?.value()?.as_object()?;
            let prototype = self.peek(constructor, "prototype")?;
            let is_instance = chain[1..].iter().any(|&link| self.is_identical(link.into(), prototype));
            self.peek_text(constructor, "name")
                .filter(|name| is_instance && !name.is_empty() && self.is_callable(constructor.into()))
        })
    }
}

impl Inspector<'_> {
    fn value(&mut self, value: Value, level: i64) -> Completion<String> {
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

    fn label(&mut self, object: Object) -> Completion<Label> {
        let tag_key = WellKnown::ToStringTag.into();
        let is_listed = self
            .cx
            .ordinary_get_own_property(object, &tag_key)
            .is_some_and(|tag| tag.attributes.enumerable || self.options.shows_hidden);
        let tag = self.cx.get(object, &tag_key)?.as_string().filter(|_| !is_listed);
        let tag = tag.map_or(String::new(), |tag| self.cx.heap.text(tag).to_string());
        let constructor = match (self.cx.constructor_name(object), self.cx.heap.prototype(object)) {
            (Some(name), _) => Some(name.to_string()),
            (None, None) => None,
            (None, Some(prototype)) if self.cx.heap.prototype(prototype).is_some() => {
                Some("Object <Complex prototype>".into())
            }
            (None, Some(prototype)) => Some(format!(
                "Object <{}>",
                self.cx.inspect(prototype.into(), InspectOptions { depth: -1, ..self.options })?
            )),
        };
        Ok(Label { constructor, tag })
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

    /// What goes around an object's entries, and how many it has besides its properties, if that is known.
    fn frame(&mut self, object: Object, class: Class, label: &Label) -> Completion<(Entries, Option<usize>)> {
        let braced =
            |prefix: String, size| (Entries { open: prefix + "{", close: "}", ..Entries::default() }, size);
        let inner = self.cx.heap.field(object, 0);
        let base = match class {
            Class::Array => {
                let length = self.cx.heap.array_length(object).unwrap_or(0) as usize;
                let open = label.prefix_unless("Array", &format!("({length})")) + "[";
                return Ok((Entries { open, close: "]", ..Entries::default() }, Some(length)));
            }
            Class::Map | Class::Set => {
                let size = self.cx.heap.map_size(object);
                return Ok(braced(label.prefix(&format!("{class:?}"), &format!("({size})")), Some(size)));
            }
            Class::MapIterator | Class::SetIterator => {
                let has_entries = self
                    .cx
                    .heap
                    .host::<CollectionIteration>(object)
                    .is_some_and(|iteration| iteration.listing == Listing::Entries);
                return Ok(braced(
                    format!(
                        "[{}] ",
                        if has_entries {
                            label.tag.replace("Iterator", "Entries")
                        } else {
                            label.tag.clone()
                        }
                    ),
                    None,
                ));
            }
            Class::Namespace => return Ok(braced("[Module: null prototype] ".into(), None)),
            Class::Promise | Class::ArrayBuffer | Class::DataView | Class::WeakMap | Class::WeakSet => {
                return Ok(braced(label.prefix(&format!("{class:?}"), ""), None));
            }
            Class::TypedArray if let Some(view) = self.cx.typed_array(object) => {
                let open = label.prefix(&view.element.array_name(), &format!("({})", view.length())) + "[";
                return Ok((Entries { open, close: "]", ..Entries::default() }, Some(view.length())));
            }
            Class::Arguments | Class::MappedArguments => return Ok(braced("[Arguments] ".into(), Some(0))),
            Class::Function | Class::BoundFunction => self.function(object, label),
            Class::RegExp if let Some(pattern) = self.cx.heap.host::<Regex>(object) => {
                format!(
                    "{}/{}/{}",
                    label.prefix_unless("RegExp", ""),
                    pattern.escaped_source(),
                    pattern.flags
                )
            }
            Class::Date => {
                label.prefix_unless("Date", "") + &calendar::iso_string(inner.as_number().unwrap_or(f64::NAN))
            }
            Class::Error => self.error(object, label)?,
            Class::Boolean | Class::Number | Class::String | Class::Symbol | Class::BigInt => {
                let kind = format!("{class:?}");
                let subclass = match &label.constructor {
                    Some(name) if *name == kind => String::new(),
                    name => format!(" ({})", name.as_deref().unwrap_or("null prototype")),
                };
                format!("[{kind}{subclass}: {}]{}", self.value(inner, 0)?, label.tag_suffix())
            }
            _ => return Ok(braced(label.prefix_unless("Object", ""), Some(0))),
        };
        Ok((Entries { base, ..braced(String::new(), None).0 }, Some(0)))
    }

    fn function(&mut self, function: Object, label: &Label) -> String {
        let name = self
            .cx
            .ordinary_get_own_property(function, &"name".into())
            .and_then(|name| name.value()?.as_string());
        let name = name.map(|name| self.cx.heap.text(name)).filter(|name| !name.is_empty());
        let kind = match self.cx.code_of(function).map_or(Flavor::Plain, |code| code.role.flavor()) {
            Flavor::Plain => "Function".into(),
            flavor => format!("{flavor:?}Function"),
        };
        let constructor = label.constructor.as_ref().filter(|&name| *name != kind);
        if self.cx.code_of(function).is_some_and(|code| code.role == Role::Class) {
            let parent = self
                .cx
                .heap
                .prototype(function)
                .map_or(Some("[null prototype]".into()), |parent| self.cx.peek_text(parent, "name"));
            let extends = parent
                .filter(|name| !name.is_empty())
                .map_or(String::new(), |name| format!(" extends {name}"));
            return format!(
                "[class {}{}{extends}]",
                name.unwrap_or("(anonymous)".into()),
                label.tag_suffix()
            );
        }
        let orphan = if label.constructor.is_none() { " (null prototype)" } else { "" };
        let name = name.map_or(" (anonymous)".into(), |name| format!(": {name}"));
        format!(
            "[{kind}{orphan}{name}]{}{}",
            constructor.map_or(String::new(), |name| format!(" {name}")),
            label.tag_suffix()
        )
    }

    /// An error's heading. A subclass that never set its `name` is still shown by it.
    fn error(&mut self, error: Object, label: &Label) -> Completion<String> {
        let mut part = |key, default: &str| {
            let value = self.cx.get(error, key)?.defined();
            Ok(match value {
                None => default.into(),
                Some(value) if let Some(string) = value.as_string() => self.cx.heap.text(string).to_string(),
                Some(value) => self.cx.describe(value),
            })
        };
        let name = part("name", "Error")?;
        let message = part("message", "")?;
        let name = error_title(name, label.constructor.as_deref());
        let separator = if name.is_empty() || message.is_empty() { "" } else { ": " };
        Ok(format!("{name}{separator}{message}")
            .replace('\n', &format!("\n{}", " ".repeat(self.indentation))))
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
