//! Runs LALRPOP's tables, and settles what the grammar alone cannot by asking them what would fit next:
//! whether `/` starts a regular expression, whether `{` opens a block, and where a semicolon is inserted.

use lalrpop_util::state_machine::{ParserAction, ParserDefinition, SimulatedReduce, SymbolTriple};

use super::{
    Reading,
    builder::Builder,
    error::{MAX_NESTING, ParseError, SyntaxError},
    lexer::Lexer,
    token::{Terminal, Token},
    unexpected::Surroundings,
    weight::Scales,
};
use crate::base::{operator::ArithmeticOp, source::Span};

/// The analysis enforces the nesting limit exactly. This only stops a tree too deep to drop from being built.
const MAX_STACK_DEPTH: usize = 6 * MAX_NESTING as usize;

pub trait Tables: ParserDefinition<Location = u32, Token = Terminal, Error = SyntaxError> {}
impl<T: ParserDefinition<Location = u32, Token = Terminal, Error = SyntaxError>> Tables for T {}

impl Builder<'_> {
    /// Called by the generated parser in place of its own driver; see `build.rs`.
    pub fn drive<T: Tables>(&self, tables: T, _no_tokens: impl Sized) -> Result<T::Success, ParseError> {
        let states = vec![tables.start_state()];
        let mut driver = Driver {
            machine: Machine { tables, states, symbols: Vec::new(), simulated: Vec::new() },
            lexer: Lexer::new(&self.source.text),
            surroundings: Surroundings::new(self.source),
        };
        let script = driver.run(self.reading, &mut self.scales.borrow_mut())?;
        self.assertion_comments.replace(driver.lexer.assertion_comments);
        Ok(script)
    }
}

struct Driver<'source, T: Tables> {
    machine: Machine<T>,
    lexer: Lexer<'source>,
    surroundings: Surroundings<'source>,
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
            Function => &[FunctionDeclaration, Function, PropertyName],
            // Where a statement starts, these are never the start of an expression.
            Class if self.machine.accepts(If) => &[ClassDeclaration],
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
            Get => &[Get, Identifier],
            Set => &[Set, Identifier],
            Static => &[Static, Identifier],
            Of => &[Of, Identifier],
            word if word.is_reserved_word()
                && self.machine.accepts(PropertyName)
                && !self.machine.accepts(word) =>
            {
                &[PropertyName]
            }
            _ => return None,
        })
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

/// The LR automaton.
struct Machine<T: Tables> {
    tables: T,
    states: Vec<T::StateIndex>,
    symbols: Vec<SymbolTriple<T>>,
    /// The states that [`Self::accepts`] has pushed in its imagination.
    simulated: Vec<T::StateIndex>,
}

impl<T: Tables> Machine<T> {
    fn top(&self) -> T::StateIndex {
        self.states[self.states.len() - 1]
    }

    /// Whether `terminal` could be shifted next. The reductions before it are simulated, so nothing changes.
    fn accepts(&mut self, terminal: Terminal) -> bool {
        let Some(index) = self.tables.token_to_index(&terminal) else { return false };
        let mut depth = self.states.len();
        self.simulated.clear();
        loop {
            let top = |simulated: &[T::StateIndex], depth: usize| {
                simulated.last().copied().unwrap_or(self.states[depth - 1])
            };
            let action = self.tables.action(top(&self.simulated, depth), index);
            let Some(reduction) = action.as_reduce() else { return action.is_shift() };
            let SimulatedReduce::Reduce { states_to_pop, nonterminal_produced } =
                self.tables.simulate_reduce(reduction)
            else {
                return false;
            };
            let imagined = states_to_pop.min(self.simulated.len());
            self.simulated.truncate(self.simulated.len() - imagined);
            depth -= states_to_pop - imagined;
            self.simulated.push(self.tables.goto(top(&self.simulated, depth), nonterminal_produced));
        }
    }

    /// Reduces as far as `terminal` calls for and shifts it, or says that it does not fit.
    fn shift(&mut self, terminal: Terminal, span: Span) -> Result<bool, SyntaxError> {
        let Some(index) = self.tables.token_to_index(&terminal) else { return Ok(false) };
        if self.states.len() > MAX_STACK_DEPTH {
            return Err(SyntaxError::too_deep(span));
        }
        loop {
            let action = self.tables.action(self.top(), index);
            if let Some(state) = action.as_shift() {
                self.states.push(state);
                self.symbols.push((span.start, self.tables.token_to_symbol(index, terminal), span.end));
                return Ok(true);
            }
            let Some(reduction) = action.as_reduce() else { return Ok(false) };
            self.tables
                .reduce(reduction, Some(&span.start), &mut self.states, &mut self.symbols)
                .transpose()?;
        }
    }

    fn finish(&mut self) -> Result<T::Success, SyntaxError> {
        while let Some(reduction) = self.tables.eof_action(self.top()).as_reduce() {
            if let Some(script) = self.tables.reduce(reduction, None, &mut self.states, &mut self.symbols) {
                return Ok(script?);
            }
        }
        unreachable!("only a whole script can be followed by End")
    }
}
