//! The terminals of the grammar, and the patterns by which logos finds them.

use logos::Logos;

use crate::base::{
    flavor::Flavor,
    operator::{ArithmeticOp, LogicalOp},
    source::Span,
};

#[derive(Debug, Clone, Copy)]
pub struct Token {
    pub terminal: Terminal,
    pub span: Span,
    pub follows_line_break: bool,
}

impl Token {
    /// Whether a statement may end before this token without a semicolon.
    pub fn is_at_boundary(self) -> bool {
        self.follows_line_break || matches!(self.terminal, Terminal::CloseBrace | Terminal::End)
    }
}

#[derive(Logos, Debug, Clone, Copy, PartialEq, Eq)]
#[logos(skip r"[ \t\x0B\x0C\u{FEFF}\p{Zs}]+")]
#[rustfmt::skip]
pub enum Terminal {
    #[token("break")] Break,
    #[token("case")] Case,
    #[token("catch")] Catch,
    #[token("class")] Class,
    #[token("const")] Const,
    #[token("continue")] Continue,
    #[token("debugger")] Debugger,
    #[token("default")] Default,
    #[token("delete")] Delete,
    #[token("do")] Do,
    #[token("else")] Else,
    #[token("enum")] Enum,
    #[token("export")] Export,
    #[token("extends")] Extends,
    #[token("false")] False,
    #[token("finally")] Finally,
    #[token("for")] For,
    #[token("function")] Function,
    #[token("if")] If,
    #[token("import")] Import,
    #[token("in")] In,
    #[token("instanceof")] InstanceOf,
    #[token("new")] New,
    #[token("null")] Null,
    #[token("return")] Return,
    #[token("super")] Super,
    #[token("switch")] Switch,
    #[token("this")] This,
    #[token("throw")] Throw,
    #[token("true")] True,
    #[token("try")] Try,
    #[token("typeof")] TypeOf,
    #[token("var")] Var,
    #[token("void")] Void,
    #[token("while")] While,
    #[token("with")] With,

    // Keywords in some places, and ordinary names elsewhere.
    #[token("as")] As, #[token("assert")] Assert, #[token("from")] From,
    #[token("async")] Async, #[token("await")] Await, #[token("yield")] Yield,
    #[token("get")] Get,
    #[token("let")] Let,
    #[token("of")] Of,
    #[token("set")] Set,
    #[token("static")] Static,

    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token(".")] Dot,
    #[token("...")] Ellipsis,
    #[token(";")] Semicolon,
    #[token(",")] Comma,
    #[token(":")] Colon,
    #[token("?")] Question,
    #[token("?.")] QuestionDot,
    #[token("=>")] Arrow,
    #[token("=")] Assign,
    #[token("==")] Equal,
    #[token("!=")] NotEqual,
    #[token("===")] StrictEqual,
    #[token("!==")] StrictNotEqual,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token("<=")] LessOrEqual,
    #[token(">=")] GreaterOrEqual,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
    #[token("**")] StarStar,
    #[token("++")] PlusPlus,
    #[token("--")] MinusMinus,
    #[token("<<")] ShiftLeft,
    #[token(">>")] ShiftRight,
    #[token(">>>")] ShiftRightUnsigned,
    #[token("&")] Ampersand,
    #[token("|")] Bar,
    #[token("^")] Caret,
    #[token("!")] Bang,
    #[token("~")] Tilde,
    #[token("&&")] And,
    #[token("||")] Or,
    #[token("??")] Coalesce,

    #[token("+=", |_| ArithmeticOp::Add)]
    #[token("-=", |_| ArithmeticOp::Subtract)]
    #[token("*=", |_| ArithmeticOp::Multiply)]
    #[token("/=", |_| ArithmeticOp::Divide)]
    #[token("%=", |_| ArithmeticOp::Remainder)]
    #[token("**=", |_| ArithmeticOp::Power)]
    #[token("<<=", |_| ArithmeticOp::ShiftLeft)]
    #[token(">>=", |_| ArithmeticOp::ShiftRight)]
    #[token(">>>=", |_| ArithmeticOp::ShiftRightUnsigned)]
    #[token("&=", |_| ArithmeticOp::BitAnd)]
    #[token("|=", |_| ArithmeticOp::BitOr)]
    #[token("^=", |_| ArithmeticOp::BitXor)]
    ArithmeticAssign(ArithmeticOp),

    #[token("&&=", |_| LogicalOp::And)]
    #[token("||=", |_| LogicalOp::Or)]
    #[token("??=", |_| LogicalOp::Coalesce)]
    LogicalAssign(LogicalOp),

    // The lexer carries a name on through any escapes and non-ASCII letters.
    #[regex(r"[a-zA-Z_$][a-zA-Z0-9_$]*")] Identifier,
    #[token("#")] PrivateName,
    // Wider than the real grammar, so that `1_` or `0b2` is one token with one clear error.
    #[regex(r"([0-9][0-9_]*(\.[0-9_]*)?|\.[0-9][0-9_]*)([eE][+-]?[0-9_]+)?n?")]
    #[regex(r"0[xXoObB][0-9a-fA-F_]*n?")]
    Number,
    #[regex(r#""([^"\\\r\n]|\\(?s:.)|\\\r\n)*""#)]
    #[regex(r"'([^'\\\r\n]|\\(?s:.)|\\\r\n)*'")]
    String,
    #[token("`")] Template,

    // What the lexer consumes itself.
    #[regex(r"[\n\r\u{2028}\u{2029}]")] LineBreak,
    #[token("//")] #[token("<!--")] LineComment,
    #[token("/*")] BlockComment,

    // What the lexer makes from context.
    TemplateHead,
    TemplateMiddle,
    TemplateTail,
    Regex,
    End,

    // What the driver makes, by asking the parser what would fit.
    BlockBrace,
    FunctionDeclaration,
    ClassDeclaration,
    /// A reserved word used as a property name.
    PropertyName,
    /// The `(` before the parameters of a function of this flavor.
    Parameters(Flavor),
    AsyncArrow,
    /// The `import` of `import(…)` and `import.meta`.
    ImportOperator,
    /// A `yield` that takes no operand, whatever the next line starts with.
    YieldAtLineEnd,
    PrefixPlusPlus,
    PrefixMinusMinus,
    InsertedSemicolon,
    /// The semicolon after `do … while (…)`, which is inserted even without a line break.
    InsertedAfterDo,
    /// Put before the first token when the text is to be read as one expression.
    ExpressionGoal,
}

impl Terminal {
    #[rustfmt::skip]
    pub fn is_reserved_word(self) -> bool {
        use Terminal::*;
        matches!(self,
            Break | Case | Catch | Class | Const | Continue | Debugger | Default | Delete | Do | Else | Enum
            | Export | Extends | False | Finally | For | Function | If | Import | In | InstanceOf | New | Null
            | Return | Super | Switch | This | Throw | True | Try | TypeOf | Var | Void | While | With)
    }

    pub fn can_be_identifier(self) -> bool {
        use Terminal::*;
        matches!(
            self,
            Identifier | As | Assert | From | Async | Await | Get | Let | Of | Set | Static | Yield
        )
    }

    /// The flavor of the function whose code this is the start of.
    pub fn opens(self) -> Option<Flavor> {
        match self {
            Self::Parameters(flavor) => Some(flavor),
            Self::Arrow => Some(Flavor::Plain),
            Self::AsyncArrow => Some(Flavor::Async),
            _ => None,
        }
    }

    pub fn is_word(self) -> bool {
        self.can_be_identifier() || self.is_reserved_word()
    }
}

pub fn is_reserved_word(name: &str) -> bool {
    let mut lexer = Terminal::lexer(name);
    matches!(lexer.next(), Some(Ok(terminal)) if terminal.is_reserved_word()) && lexer.remainder().is_empty()
}
