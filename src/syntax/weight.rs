//! Counts a syntax tree against the memory limit, by its tokens, and passes checkpoints while it is built.

use super::SyntaxError;
use crate::base::{
    meter::{Charge, Checkpoint, Stopped},
    source::Span,
};

/// Roughly what a token costs once it is parsed and lowered.
const BYTES_PER_TOKEN: usize = 128;
const SOURCE_BYTES_BETWEEN_CHECKPOINTS: u32 = 1 << 12;

/// Weighs a tree as its tokens are read.
pub struct Scales<'a> {
    checkpoint: Checkpoint<'a>,
    next_checkpoint_at: u32,
    weight: Weight,
    tokens: usize,
    is_stopped: bool,
}

impl<'a> Scales<'a> {
    pub fn new(checkpoint: Checkpoint<'a>) -> Self {
        Self {
            checkpoint,
            next_checkpoint_at: SOURCE_BYTES_BETWEEN_CHECKPOINTS,
            weight: Weight::default(),
            tokens: 0,
            is_stopped: false,
        }
    }

    /// The error only ends the parse. [`Self::finish`] tells why it ended.
    #[inline]
    pub fn add(&mut self, token: Span) -> Result<(), SyntaxError> {
        self.weight.add(token);
        self.tokens += 1;
        if token.end >= self.next_checkpoint_at {
            self.next_checkpoint_at = token.end + SOURCE_BYTES_BETWEEN_CHECKPOINTS;
            self.is_stopped = (self.checkpoint)(BYTES_PER_TOKEN * self.tokens).is_err();
        }
        if self.is_stopped { Err(SyntaxError::new(token, "a limit was reached")) } else { Ok(()) }
    }

    pub fn finish(self) -> Result<Weight, Stopped> {
        if self.is_stopped { Err(Stopped) } else { Ok(self.weight) }
    }
}

/// A tree's tokens. A function may outlive its script, so each is charged for its own.
#[derive(Default)]
pub struct Weight {
    /// A bit for each byte of the source, set where a token starts.
    token_starts: Vec<u64>,
    /// How many tokens start before each of those words.
    earlier_tokens: Vec<u32>,
    pub charged_tokens: usize,
}

impl Weight {
    #[inline]
    fn add(&mut self, token: Span) {
        let word = token.start as usize / 64;
        while self.token_starts.len() <= word {
            self.earlier_tokens.push(self.tokens_before(u32::MAX) as u32);
            self.token_starts.push(0);
        }
        self.token_starts[word] |= 1 << (token.start % 64);
    }

    fn tokens_before(&self, offset: u32) -> usize {
        let Some(last) = self.token_starts.len().checked_sub(1) else { return 0 };
        let word = offset as usize / 64;
        let (word, mask) = if word > last { (last, u64::MAX) } else { (word, (1 << (offset % 64)) - 1) };
        (self.earlier_tokens[word] + (self.token_starts[word] & mask).count_ones()) as usize
    }

    /// Charges for the tokens in a span, but for those that were charged since `charged_before`.
    pub fn charge(&mut self, span: Span, charged_before: usize) -> Charge {
        let [first, last] = [span.start, span.end].map(|offset| self.tokens_before(offset));
        let tokens = (last - first).saturating_sub(self.charged_tokens - charged_before);
        self.charged_tokens += tokens;
        Charge::new(BYTES_PER_TOKEN * tokens)
    }
}
