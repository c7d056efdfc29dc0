//! Counts a syntax tree against the memory limit, by its tokens, and passes checkpoints while it is built.

use super::SyntaxError;
use crate::base::{
    meter::{Charge, Checkpoint, Stopped},
    source::Span,
};

/// What a token costs once it is parsed and lowered. Measured on large files, it is between 80 and 250.
const BYTES_PER_TOKEN: usize = 128;
const SOURCE_BYTES_BETWEEN_CHECKPOINTS: u32 = 1 << 12;

/// Weighs a tree as its tokens are read.
pub struct Scales<'a> {
    checkpoint: Checkpoint<'a>,
    next_checkpoint_at: u32,
    weight: Weight,
    is_stopped: bool,
}

impl<'a> Scales<'a> {
    pub fn new(checkpoint: Checkpoint<'a>) -> Self {
        Self {
            checkpoint,
            next_checkpoint_at: SOURCE_BYTES_BETWEEN_CHECKPOINTS,
            weight: Weight::default(),
            is_stopped: false,
        }
    }

    /// The error only ends the parse. [`Self::finish`] tells why it ended.
    #[inline]
    pub fn add(&mut self, token: Span) -> Result<(), SyntaxError> {
        self.weight.token_starts.push(token.start);
        if token.end >= self.next_checkpoint_at {
            self.next_checkpoint_at = token.end + SOURCE_BYTES_BETWEEN_CHECKPOINTS;
            self.is_stopped = (self.checkpoint)(BYTES_PER_TOKEN * self.weight.token_starts.len()).is_err();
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
    token_starts: Vec<u32>,
    pub charged_tokens: usize,
}

impl Weight {
    /// Charges for the tokens in a span, but for those that were charged since `charged_before`.
    pub fn charge(&mut self, span: Span, charged_before: usize) -> Charge {
        let [first, last] =
            [span.start, span.end].map(|offset| self.token_starts.partition_point(|&start| start < offset));
        let tokens = (last - first).saturating_sub(self.charged_tokens - charged_before);
        self.charged_tokens += tokens;
        Charge::new(BYTES_PER_TOKEN * tokens)
    }
}
