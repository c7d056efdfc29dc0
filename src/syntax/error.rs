//! A syntax error, as data.

use crate::base::source::Span;

use super::token::Terminal;

/// The deepest that expressions and statements may nest.
pub const MAX_NESTING: u32 = 5000;

#[derive(Debug, Clone)]
pub struct SyntaxError {
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
    /// More text could make this valid, so a prompt should wait for it.
    pub is_unfinished: bool,
    /// It would be no mistake at the top level of a module.
    pub suggests_module: bool,
    /// The feature or the language, if the code needs one that eqeq leaves out.
    pub unsupported: Option<String>,
}

impl SyntaxError {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            span,
            message: message.into(),
            help: None,
            is_unfinished: false,
            suggests_module: false,
            unsupported: None,
        }
    }

    pub fn unsupported(span: Span, feature: &str) -> Self {
        Self {
            unsupported: Some(feature.into()),
            ..Self::new(span, format!("eqeq does not support {feature}"))
        }
        .with_help("eqeq runs the JavaScript of ES2025")
    }

    pub fn too_deep(span: Span) -> Self {
        Self::new(span, format!("this is nested too deeply: the limit is {MAX_NESTING} levels"))
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn suggesting_module(self) -> Self {
        Self { suggests_module: true, ..self }
    }

    pub fn unfinished(self) -> Self {
        Self { is_unfinished: true, ..self }
    }
}

pub type ParseError = lalrpop_util::ParseError<u32, Terminal, SyntaxError>;

impl From<ParseError> for SyntaxError {
    fn from(error: ParseError) -> Self {
        match error {
            ParseError::User { error } => error,
            _ => unreachable!("our driver reports every error as a SyntaxError"),
        }
    }
}
