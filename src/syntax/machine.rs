//! The LR automaton over LALRPOP's tables, which can also be asked what would fit next.

use lalrpop_util::state_machine::{ParserAction, ParserDefinition, SimulatedReduce, SymbolTriple};

use super::{
    error::{MAX_NESTING, SyntaxError},
    token::Terminal,
};
use crate::base::{flavor::Flavor, source::Span};

/// The analysis enforces the nesting limit exactly. This only stops a tree too deep to drop from being built.
const MAX_STACK_DEPTH: usize = 6 * MAX_NESTING as usize;

pub trait Tables: ParserDefinition<Location = u32, Token = Terminal, Error = SyntaxError> {}
impl<T: ParserDefinition<Location = u32, Token = Terminal, Error = SyntaxError>> Tables for T {}

pub struct Machine<T: Tables> {
    tables: T,
    states: Vec<T::StateIndex>,
    symbols: Vec<SymbolTriple<T>>,
    /// The states that [`Self::accepts`] has pushed in its imagination.
    simulated: Vec<T::StateIndex>,
    /// The flavor of the code being read, outermost first. Each lasts while the stack keeps that many states.
    flavors: Vec<(usize, Flavor)>,
}

impl<T: Tables> Machine<T> {
    pub fn new(tables: T, flavor: Flavor) -> Self {
        let states = vec![tables.start_state()];
        Self { tables, states, symbols: Vec::new(), simulated: Vec::new(), flavors: vec![(0, flavor)] }
    }

    /// The flavor of the function that a word would be in, if it came next.
    pub fn flavor(&mut self) -> Flavor {
        let kept = self.simulate(Terminal::Identifier).unwrap_or(self.states.len());
        self.flavors.iter().rfind(|(depth, _)| *depth <= kept).map_or(Flavor::Plain, |&(_, flavor)| flavor)
    }

    fn top(&self) -> T::StateIndex {
        self.states[self.states.len() - 1]
    }

    /// Whether `terminal` could be shifted next. The reductions before it are simulated, so nothing changes.
    pub fn accepts(&mut self, terminal: Terminal) -> bool {
        self.simulate(terminal).is_some()
    }

    /// How many of the present states would be left when `terminal` is shifted. `None` if it does not fit.
    fn simulate(&mut self, terminal: Terminal) -> Option<usize> {
        let index = self.tables.token_to_index(&terminal)?;
        let mut depth = self.states.len();
        self.simulated.clear();
        loop {
            let top = |simulated: &[T::StateIndex], depth: usize| {
                simulated.last().copied().unwrap_or(self.states[depth - 1])
            };
            let action = self.tables.action(top(&self.simulated, depth), index);
            let Some(reduction) = action.as_reduce() else { return action.is_shift().then_some(depth) };
            let SimulatedReduce::Reduce { states_to_pop, nonterminal_produced } =
                self.tables.simulate_reduce(reduction)
            else {
                return None;
            };
            let imagined = states_to_pop.min(self.simulated.len());
            self.simulated.truncate(self.simulated.len() - imagined);
            depth -= states_to_pop - imagined;
            self.simulated.push(self.tables.goto(top(&self.simulated, depth), nonterminal_produced));
        }
    }

    /// Reduces as far as `terminal` calls for and shifts it, or says that it does not fit.
    pub fn shift(&mut self, terminal: Terminal, span: Span) -> Result<bool, SyntaxError> {
        let Some(index) = self.tables.token_to_index(&terminal) else { return Ok(false) };
        if self.states.len() > MAX_STACK_DEPTH {
            return Err(SyntaxError::too_deep(span));
        }
        loop {
            let action = self.tables.action(self.top(), index);
            if let Some(state) = action.as_shift() {
                if let Some(flavor) = terminal.opens() {
                    // A `(` is reduced with the parameters, so the name or keyword before it is what lasts.
                    let is_arrow = !matches!(terminal, Terminal::Parameters(_));
                    self.flavors.push((self.states.len() + usize::from(is_arrow), flavor));
                }
                self.states.push(state);
                self.symbols.push((span.start, self.tables.token_to_symbol(index, terminal), span.end));
                return Ok(true);
            }
            let Some(reduction) = action.as_reduce() else { return Ok(false) };
            self.tables
                .reduce(reduction, Some(&span.start), &mut self.states, &mut self.symbols)
                .transpose()?;
            while self.flavors.pop_if(|(depth, _)| *depth >= self.states.len()).is_some() {}
        }
    }

    pub fn finish(&mut self) -> Result<T::Success, SyntaxError> {
        while let Some(reduction) = self.tables.eof_action(self.top()).as_reduce() {
            if let Some(script) = self.tables.reduce(reduction, None, &mut self.states, &mut self.symbols) {
                return Ok(script?);
            }
        }
        unreachable!("only a whole script can be followed by End")
    }
}
