//! The four kinds of function, by whether they can `await` and whether they can `yield`.

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Flavor {
    #[default]
    Plain,
    Generator,
    Async,
    AsyncGenerator,
}

impl Flavor {
    pub fn is_async(self) -> bool {
        matches!(self, Self::Async | Self::AsyncGenerator)
    }

    pub fn is_generator(self) -> bool {
        matches!(self, Self::Generator | Self::AsyncGenerator)
    }

    /// What a function of this flavor starts with.
    pub fn keywords(self) -> &'static str {
        match self {
            Self::Plain => "function",
            Self::Generator => "function*",
            Self::Async => "async function",
            Self::AsyncGenerator => "async function*",
        }
    }
}
