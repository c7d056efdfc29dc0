//! Runs LALRPOP's tables, and settles what the grammar alone cannot by asking them what would fit next:
//! whether `/` starts a regular expression, whether `{` opens a block, whether `await` is a keyword, and where a
//! semicolon is inserted.

use super::{
    Goal, Reading,
    ast::Margins,
    builder::Builder,
    error::{ParseError, SyntaxError},
    lexer::Lexer,
    machine::{Machine, Tables},
    token::{Terminal, Token},
    unexpected::Surroundings,
    weight::Scales,
};
use crate::base::{flavor::Flavor, operator::ArithmeticOp, source::Span};

impl Builder<'_> {
    /// Called by the generated parser in place of its own driver; see `build.rs`.
    pub fn drive<T: Tables>(&self, tables: T, _no_tokens: impl Sized) -> Result<T::Success, ParseError> {
        let mut driver = Driver {
            machine: Machine::new(tables, self.goal.flavor()),
            lexer: if matches!(self.goal, Goal::Module) {
                Lexer::for_module(self.source.javascript())
            } else {
                Lexer::new(self.source.javascript())
            },
            surroundings: Surroundings::new(self.source),
            merged_lines: Vec::new(),
        };
        let script = driver.run(self.reading, &mut self.scales.borrow_mut())?;
        self.margins.replace(Margins { comments: driver.lexer.comments, merged_lines: driver.merged_lines });
        Ok(script)
    }
}

struct Driver<'source, T: Tables> {
    machine: Machine<T>,
    lexer: Lexer<'source>,
    surroundings: Surroundings<'source>,
    merged_lines: Vec<Span>,
}

impl<T: Tables> Driver<'_, T> {
    fn run(&mut self, reading: Reading, scales: &mut Scales) -> Result<T::Success, SyntaxError> {
        if reading == Reading::Expression {
            self.machine.shift(Terminal::ExpressionGoal, Span::default())?;
        }
        loop {
            let token = self.lexer.next()?;
            scales.add(token.span)?;
            while !self.offer(token)? {
                self.insert_semicolon(token)?;
            }
            if token.terminal == Terminal::End {
                return self.machine.finish();
            }
        }
    }

    /// Shifts the token as the first of its readings that fits, and says whether one did.
    fn offer(&mut self, mut token: Token) -> Result<bool, SyntaxError> {
        let only = [token.terminal];
        let readings = self.readings(token).unwrap_or(&only);
        // Trying a token out costs as much as shifting it, so it is skipped when there is no alternative.
        let chosen = match readings {
            [sole] if !self.allows_semicolon_before(token) => Some(*sole),
            _ => readings.iter().copied().find(|&terminal| self.machine.accepts(terminal)),
        };
        let Some(terminal) = chosen else { return Ok(false) };
        if token.follows_line_break && self.merges_lines(terminal) {
            self.merged_lines.push(token.span);
        }
        if terminal == Terminal::Regex {
            token.span = self.lexer.rescan_as_regex()?;
        }
        if !self.machine.shift(terminal, token.span)? {
            return Err(self.unexpected(token));
        }
        self.surroundings.record(terminal, token.span);
        Ok(true)
    }

    /// The terminals a token may stand for, in order of preference. `None` if it can only be itself.
    fn readings(&mut self, token: Token) -> Option<&'static [Terminal]> {
        use Terminal::*;
        if token.follows_line_break && matches!(self.surroundings.last(), Return | Break | Continue | Throw) {
            return Some(if token.terminal == Semicolon { &[Semicolon] } else { &[] });
        }
        let next = |driver: &Self| driver.lexer.peek().map_or(End, |next| next.terminal);
        Some(match token.terminal {
            Slash => &[Slash, Regex],
            ArithmeticAssign(ArithmeticOp::Divide) => &[ArithmeticAssign(ArithmeticOp::Divide), Regex],
            OpenBrace => &[BlockBrace, OpenBrace],
            PlusPlus if token.follows_line_break => &[PrefixPlusPlus],
            MinusMinus if token.follows_line_break => &[PrefixMinusMinus],
            Arrow if token.follows_line_break => &[],
            Arrow => &[Arrow, AsyncArrow],
            OpenParen => &[
                OpenParen,
                Parameters(Flavor::Plain),
                Parameters(Flavor::Async),
                Parameters(Flavor::Generator),
                Parameters(Flavor::AsyncGenerator),
            ],
            Async if self.is_async_a_keyword() => &[Async, Identifier],
            Await if self.machine.flavor().is_async() => &[Await, Identifier],
            Yield if self.machine.flavor().is_generator() => match self.lexer.peek() {
                Some(next) if next.follows_line_break => &[YieldAtLineEnd, Identifier],
                _ => &[Yield, Identifier],
            },
            Async | Await | Yield => &[Identifier],
            Function => &[FunctionDeclaration, Function, PropertyName],
            // Where a statement starts, these are never the start of an expression.
            Class if self.machine.accepts(If) => &[ClassDeclaration],
            Class => &[ClassDeclaration, Class, PropertyName],
            Let if next(self) == OpenBracket && self.machine.accepts(If) => &[Let],
            Let if matches!(next(self), OpenBracket | OpenBrace) || next(self).can_be_identifier() => {
                &[Let, Identifier]
            }
            Let => &[Identifier],
            Get | Set | Static
                if matches!(next(self), OpenParen | Assign | Semicolon | CloseBrace | Colon | Comma) =>
            {
                &[Identifier]
            }
            Get | Set if next(self) == Star => &[Identifier],
            Get => &[Get, Identifier],
            Set => &[Set, Identifier],
            Static => &[Static, Identifier],
            Of => &[Of, Identifier],
            As => &[As, Identifier],
            From => &[From, Identifier],
            // Node 20 takes the older word for an import's attributes too.
            Assert if self.surroundings.last() == String && !token.follows_line_break => &[With],
            Assert => &[Identifier],
            Import if matches!(next(self), OpenParen | Dot) => &[ImportOperator, PropertyName],
            word if word.is_reserved_word()
                && self.machine.accepts(PropertyName)
                && !self.machine.accepts(word) =>
            {
                &[PropertyName]
            }
            _ => return None,
        })
    }

    /// Whether the `async` that has just been read starts a function or a method.
    fn is_async_a_keyword(&mut self) -> bool {
        use Terminal::*;
        let mut ahead = self.lexer.ahead();
        match ahead.next().filter(|next| !next.follows_line_break).map(|next| next.terminal) {
            None => false,
            Some(next) if self.machine.accepts(Get) => {
                next.is_word() || matches!(next, Star | OpenBracket | String | Number | PrivateName)
            }
            Some(Function) => true,
            Some(next) => {
                next.can_be_identifier() && ahead.next().is_some_and(|second| second.terminal == Arrow)
            }
        }
    }

    /// Whether a terminal could start a statement, and the statement before it could have ended.
    fn merges_lines(&mut self, terminal: Terminal) -> bool {
        use Terminal::*;
        matches!(terminal, OpenBracket | OpenParen | Template | TemplateHead | Plus | Minus | Slash)
            && self.machine.accepts(InsertedSemicolon)
            && self.machine.accepts(Star)
    }

    fn allows_semicolon_before(&self, token: Token) -> bool {
        // A `)` may be the end of a do-while.
        token.is_at_boundary() || self.surroundings.last() == Terminal::CloseParen
    }

    /// [Automatic semicolon insertion](https://tc39.es/ecma262/2026/#sec-rules-of-automatic-semicolon-insertion),
    /// before a token that does not fit.
    fn insert_semicolon(&mut self, token: Token) -> Result<(), SyntaxError> {
        let semicolon = if token.is_at_boundary() && self.machine.accepts(Terminal::InsertedSemicolon) {
            Terminal::InsertedSemicolon
        } else if self.machine.accepts(Terminal::InsertedAfterDo) {
            Terminal::InsertedAfterDo
        } else {
            return Err(self.unexpected(token));
        };
        let end = self.surroundings.last_span().end;
        self.machine.shift(semicolon, Span::new(end, end))?;
        self.surroundings.record(semicolon, Span::new(end, end));
        Ok(())
    }

    fn unexpected(&mut self, token: Token) -> SyntaxError {
        self.surroundings.explain(token, self.lexer.peek(), |terminal| self.machine.accepts(terminal))
    }
}
