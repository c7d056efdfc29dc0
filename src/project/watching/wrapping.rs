//! Writes the probe's calls into a file. It only inserts, and every line stays where it was.

use std::cmp::Reverse;

use crate::{
    base::{
        sketch::Form,
        source::{Source, skip_to_token},
    },
    surprises::Code,
    syntax::erasing::{Piece, pieces_of},
};

/// Of those at one offset, what closes goes first. Then the inner closes before the outer, and opens after it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Order {
    Close(Reverse<u32>, usize),
    Open(Reverse<u32>, Reverse<usize>),
}

pub struct Wrapping<'a> {
    source: &'a Source,
    pieces: Vec<Piece>,
    insertions: Vec<(u32, Order, String)>,
}

impl<'a> Wrapping<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self { source, pieces: pieces_of(source).0, insertions: Vec::new() }
    }

    /// An attribute has no room to declare the probe, so only a page that eqeq serves can call it there.
    pub fn leave_handlers(&mut self) {
        let is_in_one = |offset: u32| {
            self.pieces
                .iter()
                .any(|piece| piece.is_handler && (piece.span.start..=piece.span.end).contains(&offset))
        };
        self.insertions.retain(|&(offset, ..)| !is_in_one(offset));
    }

    fn is_in_handler(&self, code: Code) -> bool {
        self.pieces.get(self.piece_of(code)).is_some_and(|piece| piece.is_handler)
    }

    fn piece_of(&self, code: Code) -> usize {
        self.pieces.partition_point(|piece| piece.span.end <= code.span().start)
    }

    /// The scripts of a component become one module, so each needs a name of its own.
    fn suffix(&self, piece: usize) -> String {
        if piece > 0 && !self.source.name.contains(".htm") { piece.to_string() } else { String::new() }
    }

    /// It starts with a word, since a bracket would go on with a line that has no semicolon.
    fn call(&self, code: Code, function: &str) -> String {
        format!(" __eqeq_{}().{function}(", self.suffix(self.piece_of(code)))
    }

    /// A string literal that is safe where this code is.
    pub fn quoted(&self, code: Code, text: &str) -> String {
        let escaped = |unit: u16| match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii_alphanumeric() || b"._()[] ".contains(&byte) => char::from(byte).into(),
            _ => format!("\\u{unit:04x}"),
        };
        let quote = if self.is_in_handler(code) { '`' } else { '"' };
        format!("{quote}{}{quote}", text.encode_utf16().map(escaped).collect::<String>())
    }

    /// What is added later goes outside what was added before. Parentheses stay outside, as `new (f())` needs them.
    fn wrap(&mut self, code: Code, before: String, mut after: String) {
        let (span, number, text) = (code.span(), self.insertions.len(), self.source.javascript());
        // A bracket could not go on with `n++`, so it began a statement. It could go on with a call.
        let ends_statement = ["++", "--"].iter().any(|update| text[..span.range().end].ends_with(update))
            && text[skip_to_token(text, span.range().end)..].starts_with(['(', '[', '`']);
        if ends_statement {
            self.insertions.push((span.end, Order::Close(Reverse(0), usize::MAX), ";".into()));
        }
        after.push(')');
        self.insertions.push((span.start, Order::Open(Reverse(span.end), Reverse(number)), before));
        self.insertions.push((span.end, Order::Close(Reverse(span.start), number), after));
    }

    /// Has an expression's value pass through one of the probe's functions.
    pub fn pass(&mut self, code: Code, function: &str, slot: usize, more: &[String]) {
        self.pass_after(&slot.to_string(), code, function, more);
    }

    /// The same, for the second of two operands. `first` is JavaScript that gives the other.
    pub fn pass_second(&mut self, first: &str, code: Code, function: &str, slot: usize, more: &[String]) {
        self.pass_after(&format!("{slot},{first}"), code, function, more);
    }

    /// The same, for the operand of `typeof`, which may be a name that does not exist.
    pub fn pass_if_declared(&mut self, name: Code, function: &str, slot: usize) {
        let is_absent = format!("typeof {}==={}", name.text(), self.quoted(name, "undefined"));
        self.wrap(name, format!("{}{slot},{is_absent}?void 0:", self.call(name, function)), String::new());
    }

    /// JavaScript that takes back what was just kept, before anything can run the same site again.
    pub fn taken(&self, code: Code, slot: usize) -> String {
        format!("{}{slot})", self.call(code, "take"))
    }

    fn pass_after(&mut self, lead: &str, code: Code, function: &str, more: &[String]) {
        let more: String = more.iter().map(|argument| format!(",{argument}")).collect();
        // A comma inside would start another argument.
        let (open, close) = if code.form() == Form::Sequence { ("(", ")") } else { ("", "") };
        self.wrap(code, format!("{}{lead},{open}", self.call(code, function)), format!("{close}{more}"));
    }

    /// Shows the probe a variable first, and leaves the expression as it is.
    pub fn after(&mut self, code: Code, function: &str, slot: usize, variable: Code) {
        self.wrap(
            code,
            format!("{}{}{slot},{}),", self.call(code, "after"), self.call(code, function), variable.text()),
            String::new(),
        );
    }

    /// The same, for a statement or a declarator.
    pub fn before(
        &mut self,
        code: Code,
        lead: &str,
        function: &str,
        slot: usize,
        variable: Code,
        tail: &str,
    ) {
        let text = format!(" {lead}{}{slot},{}){tail}", self.call(code, function), variable.text());
        self.insert(code.span().start, text);
    }

    pub fn insert(&mut self, offset: u32, text: String) {
        self.insertions.push((offset, Order::Open(Reverse(u32::MAX), Reverse(0)), text));
    }

    /// Whether a statement is in a list, where another may go before it.
    pub fn may_precede(&self, statement: Code) -> bool {
        let has_label = self.source.javascript()[..statement.span().range().start].trim_end().ends_with(':');
        !has_label && statement.parent().is_some_and(|list| list.is_function() || list.form() == Form::Block)
    }

    /// `probe` is JavaScript for a function that gives the probe. With none, there is a global that does.
    pub fn finish(mut self, probe: Option<&str>) -> String {
        // A declaration is hoisted, so it can go at the end.
        for ((number, piece), probe) in self
            .pieces
            .iter()
            .enumerate()
            .filter(|(_, piece)| !piece.is_handler)
            .zip(probe.into_iter().cycle())
        {
            let name = format!("__eqeq_{}", self.suffix(number));
            // The first function is called everywhere, and V8 inlines it only while it is this small.
            let preamble = format!(
                "\n;var {name}$;function {name}(){{return {name}$||{name}$$()}}\
                 function {name}$$(){{return {name}$={{__proto__:{probe}(),TypeError:TypeError,Object:{{}}.constructor}}}}\n"
            );
            self.insertions.push((piece.span.end, Order::Open(Reverse(0), Reverse(0)), preamble));
        }
        self.insertions.sort();
        self.insertions.dedup();
        let (mut text, mut done) = (String::new(), 0);
        for (offset, _, inserted) in &self.insertions {
            text.extend([&self.source.text[done..*offset as usize], inserted]);
            done = *offset as usize;
        }
        text + &self.source.text[done..]
    }
}
