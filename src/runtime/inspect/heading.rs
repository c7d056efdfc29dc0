//! What `inspect` calls an object, and what it writes around the object's entries.

use super::{
    full::{InspectOptions, Inspector},
    layout::Entries,
};
use crate::{
    base::{calendar, flavor::Flavor, text::Text},
    heap::{Class, Object, WellKnown},
    regexp::Regex,
    runtime::{CollectionIteration, Completion, Context, Listing, Role},
};

/// What an object is called: by its constructor, and by its `Symbol.toStringTag`.
pub(super) struct Label {
    pub constructor: Option<String>,
    tag: String,
}

impl Label {
    pub(super) fn prefix(&self, fallback: &str, size: &str) -> String {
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
    /// The name of the nearest constructor that an object is an instance of. No JavaScript runs.
    pub fn constructor_name(&mut self, object: Object) -> Option<Text> {
        // A proxy is taken to answer as its target does.
        let next = |&link: &Object| match self.is_proxy(link) {
            true => self.heap.field(link, 0).as_object(),
            false => self.heap.prototype(link),
        };
        let chain: Vec<Object> = std::iter::successors(Some(object), next).take(1000).collect();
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
    pub(super) fn label(&mut self, object: Object) -> Completion<Label> {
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

    /// What goes around an object's entries, and how many it has besides its properties, if that is known.
    pub(super) fn frame(
        &mut self,
        object: Object,
        class: Class,
        label: &Label,
    ) -> Completion<(Entries, Option<usize>)> {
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
    pub(super) fn error(&mut self, error: Object, label: &Label) -> Completion<String> {
        let mut part = |key, default: &str| {
            let value = self.cx.get(error, key)?.defined();
            Ok(match value {
                None => default.into(),
                Some(value) if let Some(string) = value.as_string() => {
                    // It is copied several times on its way to the screen.
                    self.cx.reserve(8 * self.cx.heap.string_length(string))?;
                    self.cx.heap.text(string).to_string()
                }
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
}
