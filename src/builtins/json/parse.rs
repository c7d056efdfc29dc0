//! [JSON.parse](https://tc39.es/ecma262/2026/#sec-json.parse), with V8's messages.

use super::{super::prelude::*, for_each_key, holder_of};
use crate::{
    base::number::string_to_number,
    runtime::{NativeError, Throw},
};

pub fn parse(cx: &mut Context, call: &Call) -> Completion<Value> {
    let mut parser = Parser {
        text: cx.to_string(call.argument(0))?,
        position: 0,
        path: cx.is_watching().then(String::new),
    };
    let value = parser.value(cx)?;
    if parser.next_token().is_some() {
        let message =
            format!("Unexpected non-whitespace character after JSON at position {}", parser.position);
        return Err(cx.error(NativeError::Syntax, message));
    }
    if !cx.is_callable(call.argument(1)) {
        return Ok(value);
    }
    let holder = holder_of(cx, value);
    internalize_json_property(cx, holder, &"".into(), call.argument(1))
}

/// [InternalizeJSONProperty](https://tc39.es/ecma262/2026/#sec-internalizejsonproperty)
fn internalize_json_property(
    cx: &mut Context,
    holder: Object,
    key: &Key,
    reviver: Value,
) -> Completion<Value> {
    let value = cx.get(holder, key)?;
    if let Some(object) = value.as_object() {
        let is_array = cx.is_array(value)?;
        for_each_key(cx, object, is_array, |cx, key| {
            match cx.nested(|cx| internalize_json_property(cx, object, key, reviver))?.defined() {
                Some(revived) => cx
                    .define_own_property(object, key, &Property::data(revived, Attributes::PLAIN).into())
                    .map(drop),
                None => cx.delete(object, key).map(drop),
            }
        })?;
    }
    let name = cx.key_to_value(key);
    cx.call(reviver, holder.into(), &[name, value])
}

struct Parser {
    text: Text,
    position: usize,
    /// The way to the value that is being read, if origins are wanted.
    path: Option<String>,
}

impl Parser {
    /// The next code unit. Every wide one looks the same, since none has a meaning.
    fn peek(&self) -> Option<u8> {
        self.text.get(self.position).map(|unit| u8::try_from(unit).unwrap_or(u8::MAX))
    }

    fn eat(&mut self, wanted: &[u8]) -> bool {
        let is_found = self.peek().is_some_and(|next| wanted.contains(&next));
        self.position += usize::from(is_found);
        is_found
    }

    fn next_token(&mut self) -> Option<u8> {
        while self.eat(b" \t\n\r") {}
        self.peek()
    }

    fn eat_token(&mut self, wanted: u8) -> bool {
        self.next_token();
        self.eat(&[wanted])
    }

    fn fail(&self, cx: &mut Context, problem: &str) -> Throw {
        cx.error(NativeError::Syntax, format!("{problem} in JSON at position {}", self.position))
    }

    fn unexpected(&self, cx: &mut Context) -> Throw {
        let text = &self.text;
        let position = self.position;
        let (start, end) = if text.len() <= 20 {
            (0, text.len())
        } else {
            (position.saturating_sub(10), text.len().min(position + 10))
        };
        let dots = |is_cut| if is_cut { "..." } else { "" };
        let context = format!(
            "{}\"{}\"{}",
            dots(text.len() > 20 && position >= 10),
            text.slice(start..end),
            dots(end < text.len())
        );
        let message = match self.peek() {
            None => "Unexpected end of JSON input".into(),
            Some(b'"') => return self.fail(cx, "Unexpected string"),
            Some(b'-' | b'0'..=b'9') => return self.fail(cx, "Unexpected number"),
            _ if ["undefined", "NaN", "Infinity", "[object Object]"].iter().any(|&word| text == word) => {
                format!("\"{text}\" is not valid JSON")
            }
            _ => format!(
                "Unexpected token '{}', {context} is not valid JSON",
                text.slice(position..position + 1)
            ),
        };
        cx.error(NativeError::Syntax, message)
    }

    fn value(&mut self, cx: &mut Context) -> Completion<Value> {
        let (word, value) = match self.next_token() {
            Some(b'{') => return cx.nested(|cx| self.object(cx)),
            Some(b'[') => return cx.nested(|cx| self.array(cx)),
            Some(b'"') => {
                let text = self.string(cx)?;
                cx.heap.making = self.origin(cx);
                return Ok(cx.heap.string(text));
            }
            Some(b'-' | b'0'..=b'9') => return self.number(cx),
            Some(b't') => ("true", Value::TRUE),
            Some(b'f') => ("false", Value::FALSE),
            _ => ("null", Value::NULL.nothing_from(self.origin(cx))),
        };
        if word.bytes().all(|letter| self.eat(&[letter])) { Ok(value) } else { Err(self.unexpected(cx)) }
    }

    fn origin(&self, cx: &mut Context) -> u32 {
        self.path.as_ref().map_or(0, |path| cx.origin_in_json(path.trim_start_matches('.')))
    }

    /// Reads a value that is one step further along the path.
    fn value_at(&mut self, cx: &mut Context, step: impl FnOnce(&mut Context) -> String) -> Completion<Value> {
        const LONGEST_PATH: usize = 200;
        let Some(path) = &mut self.path else { return self.value(cx) };
        let length = path.len();
        *path += &if length < LONGEST_PATH {
            step(cx)
        } else if path.ends_with('…') {
            String::new()
        } else {
            "…".into()
        };
        let value = self.value(cx);
        if let Some(path) = &mut self.path {
            path.truncate(length);
        }
        value
    }

    /// Reads items and their commas, after an opening bracket and up to the closing one.
    fn items(
        &mut self,
        cx: &mut Context,
        close: u8,
        problem: &str,
        mut item: impl FnMut(&mut Self, &mut Context, bool) -> Completion<()>,
    ) -> Completion<()> {
        self.position += 1;
        let mut is_first = true;
        while !self.eat_token(close) {
            if !is_first && !self.eat_token(b',') {
                return Err(self.fail(cx, problem));
            }
            cx.turn(|cx| item(self, cx, std::mem::take(&mut is_first)))?;
        }
        Ok(())
    }

    fn array(&mut self, cx: &mut Context) -> Completion<Value> {
        let array = cx.create_array(&[]);
        self.items(cx, b']', "Expected ',' or ']' after array element", |parser, cx, _| {
            let element =
                parser.value_at(cx, |cx| format!("[{}]", cx.heap.array_length(array).unwrap_or(0)))?;
            cx.push(array, element);
            Ok(())
        })?;
        Ok(array.into())
    }

    fn object(&mut self, cx: &mut Context) -> Completion<Value> {
        let object = cx.create_object();
        self.items(cx, b'}', "Expected ',' or '}' after property value", |parser, cx, is_first| {
            if parser.next_token() != Some(b'"') {
                return Err(parser.fail(
                    cx,
                    if is_first {
                        "Expected property name or '}'"
                    } else {
                        "Expected double-quoted property name"
                    },
                ));
            }
            let name = parser.string(cx)?;
            if !parser.eat_token(b':') {
                return Err(if is_first {
                    parser.fail(cx, "Expected ':' after property name")
                } else {
                    parser.unexpected(cx)
                });
            }
            let value = parser.value_at(cx, |_| format!(".{}", name.slice(0..name.len().min(60))))?;
            cx.put(object, name, value);
            Ok(())
        })?;
        Ok(object.into())
    }

    fn digits(&mut self, cx: &mut Context, problem: &str) -> Completion<()> {
        let start = self.position;
        while self.eat(b"0123456789") {}
        if self.position == start { Err(self.fail(cx, problem)) } else { Ok(()) }
    }

    fn number(&mut self, cx: &mut Context) -> Completion<Value> {
        let start = self.position;
        self.eat(b"-");
        if !self.eat(b"0") {
            self.digits(cx, "No number after minus sign")?;
        } else if matches!(self.peek(), Some(b'0'..=b'9')) {
            return Err(self.unexpected(cx));
        }
        if self.eat(b".") {
            self.digits(cx, "Unterminated fractional number")?;
        }
        if self.eat(b"eE") {
            self.eat(b"+-");
            self.digits(cx, "Exponent part is missing a number")?;
        }
        let digits = self.text.slice(start..self.position);
        let number = string_to_number(&digits);
        cx.observe_digits(
            number,
            |_| digits.clone(),
            |cx| {
                let digits = cx.heap.string(digits.clone());
                _ = cx.to_number(digits);
            },
        );
        Ok(number.into())
    }

    fn string(&mut self, cx: &mut Context) -> Completion<Text> {
        self.position += 1;
        let mut text = TextBuilder::default();
        let mut start = self.position;
        loop {
            match self.peek() {
                None => return Err(self.fail(cx, "Unterminated string")),
                Some(..b' ') => return Err(self.fail(cx, "Bad control character in string literal")),
                Some(b'"') => {
                    self.position += 1;
                    return Ok(text.finish().concat(&self.text.slice(start..self.position - 1)));
                }
                Some(b'\\') => {
                    text.push(&self.text.slice(start..self.position));
                    text.push_unit(self.escape(cx)?);
                    start = self.position;
                }
                Some(_) => self.position += 1,
            }
        }
    }

    fn escape(&mut self, cx: &mut Context) -> Completion<u16> {
        self.position += 1;
        if self.eat(b"u") {
            return (0..4).try_fold(0, |unit, _| {
                let digit = self
                    .peek()
                    .and_then(|next| char::from(next).to_digit(16))
                    .ok_or_else(|| self.fail(cx, "Bad Unicode escape"))?;
                self.position += 1;
                Ok(unit * 16 + digit as u16)
            });
        }
        match b"\"\\/bfnrt".iter().zip(b"\"\\/\x08\x0C\n\r\t").find(|&(&letter, _)| self.eat(&[letter])) {
            Some((_, &meaning)) => Ok(meaning.into()),
            None if self.peek().is_none() => Err(self.unexpected(cx)),
            None => Err(self.fail(cx, "Bad escaped character")),
        }
    }
}
