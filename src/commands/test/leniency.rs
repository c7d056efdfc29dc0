//! `--lenient`: reads a claim as a book's reader would, and knows the blocks that cannot be checked.

use serde::Serialize;

use super::claims::{Claim, Mark};
use crate::{Error, ErrorKind};

/// Words that say that a line runs, and not what it prints.
const REMARKS: [&str; 12] =
    ["works", "work", "fine", "ok", "okay", "good", "done", "same", "wrong", "nothing", "empty", "etc"];

/// Why a block, or the rest of it, was not checked.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Skip {
    DoesNotParse,
    LacksAName,
    NeverEnds,
    AsksForInput,
    Unsupported,
    ThrowsOnPurpose,
    Varies,
    Buried,
    NotMarked,
    AskedFor,
}

impl Skip {
    pub fn words(self) -> &'static str {
        match self {
            Self::DoesNotParse => "does not parse",
            Self::LacksAName => "uses a name that it does not declare",
            Self::NeverEnds => "never ends",
            Self::AsksForInput => "asks for input",
            Self::Unsupported => "needs what eqeq lacks",
            Self::ThrowsOnPurpose => "throws on purpose",
            Self::Varies => "depends on the clock, the time zone or chance",
            Self::Buried => "inside another block, or indented too far",
            Self::NotMarked => "not fenced as js",
            Self::AskedFor => "skipped on request",
        }
    }

    /// `None` for an error that the book should have predicted.
    pub(super) fn for_error(error: &Error, code: &str) -> Option<Self> {
        Some(match error.kind() {
            _ if error.query().is_some() => Self::AsksForInput,
            _ if error.is_for_absent_feature() => Self::Unsupported,
            _ if error.missing_name().is_some() => Self::LacksAName,
            ErrorKind::Syntax => Self::DoesNotParse,
            ErrorKind::Uncaught
                if error.source_text().is_some_and(|text| {
                    text.starts_with(['"', '\''])
                        || text.starts_with("import")
                        || text.starts_with("await import")
                }) =>
            {
                Self::Unsupported
            }
            // It has been cut from a method.
            ErrorKind::Uncaught if code.lines().any(|line| line.starts_with("this.")) => Self::LacksAName,
            ErrorKind::Uncaught if error.is_type_error() && !code.contains("new TypeError") => return None,
            ErrorKind::Uncaught if code.contains("throw ") || code.contains("reject(") => {
                Self::ThrowsOnPurpose
            }
            ErrorKind::Uncaught => return None,
            _ => Self::NeverEnds,
        })
    }

    pub(super) fn varies(code: &str) -> bool {
        ["Math.random", "Date.now", "new Date()", "new Date;", "getTimezoneOffset", "toLocale"]
            .iter()
            .any(|call| code.contains(call))
    }
}

pub(super) fn foretells_error(comment: &str) -> bool {
    let comment = comment.to_lowercase();
    ["error", "throws", "exception"]
        .iter()
        .any(|word| comment.replace("no error", "").replace("without error", "").contains(word))
}

/// Whether some code, or a result, has dots in place of a part that the author left out.
pub(super) fn is_elided(text: &str) -> bool {
    ["// ..", "/* ..", " .. ", " ... ", "...]", "...}", ",...", "…"].iter().any(|dots| text.contains(dots))
        || text.ends_with("...")
}

fn squeezed(text: &str) -> String {
    text.chars().filter(|&found| !found.is_whitespace() && !"\"'`“”‘’[]{}".contains(found)).collect()
}

impl Claim {
    /// Each way to read it as a result and then a remark, the whole of it first.
    pub(super) fn readings(&self) -> impl Iterator<Item = &str> {
        let text = self.text.as_str();
        let breaks = [" (", ", ", "; ", " - ", " – ", " — ", " <-", " <=", ". ", ": ", "! ", " //"]
            .into_iter()
            .chain([" when ", " because ", " after "])
            .flat_map(move |mark| text.match_indices(mark));
        let is_remark = |rest: &str| {
            let outside_quotes: String = rest.split(['"', '\'']).step_by(2).collect();
            let words = outside_quotes
                .split(|found: char| !found.is_alphabetic())
                .filter(|word| !["", "then", "and"].contains(word));
            rest.starts_with(" (") || words.count() > usize::from(rest.starts_with(','))
        };
        [text].into_iter().chain(
            breaks
                .filter(move |&(offset, _)| is_remark(&text[offset..]))
                .map(move |(offset, _)| &text[..offset]),
        )
    }

    /// Whether it leaves a part out, or shows holes, which each console does in its own way.
    fn is_sketchy(&self) -> bool {
        is_elided(&self.text) || self.text.contains("empty ")
    }

    /// `code` is what comes before it on its line.
    pub(super) fn loosen(&mut self, code: &str) {
        let is_beside_printing = ["alert(", "console.log("].iter().any(|call| code.contains(call));
        let is_word = |text: &str| {
            text.starts_with(char::is_alphanumeric)
                && text.chars().all(|found| found.is_alphanumeric() || "_-.,!".contains(found))
        };
        let first = self.text.split(" (").next().unwrap_or_default().trim_end_matches(['!', '.']);
        if self.mark == Mark::Words
            && is_beside_printing
            && is_word(first)
            && !foretells_error(&self.text)
            && !REMARKS.contains(&first.to_lowercase().as_str())
        {
            self.mark = Mark::None;
        }
        // Beside `a === b`, anything but true or false is the value of a side.
        if self.mark == Mark::None
            && !is_beside_printing
            && code.contains("==")
            && !["true", "false"].iter().any(|word| self.text.starts_with(word))
        {
            self.mark = Mark::Words;
        }
        if self.is_sketchy() && !foretells_error(&self.text) {
            self.mark = Mark::Words;
        }
        self.is_loose = true;
    }

    /// Whether it is this text with some words changed, and so is a wrong result and not prose.
    pub(super) fn nearly_says(&self, shown: &str) -> bool {
        let plain = |word: &str| word.to_lowercase().replace(|found: char| !found.is_alphanumeric(), "");
        let shown: Vec<String> = shown.split_whitespace().map(plain).collect();
        let is_near = |reading: &str| {
            let words: Vec<String> = reading.split_whitespace().map(plain).collect();
            let changed = words.iter().zip(&shown).filter(|(word, shown)| word != shown).count();
            words.len() == shown.len() && (1..=words.len() / 2).contains(&changed)
        };
        self.is_loose && !self.is_sketchy() && self.readings().any(is_near)
    }

    /// Whether it says this text, but for spaces, quotes, brackets and the words between the items of a list.
    pub(super) fn says_loosely(&self, shown: &str) -> bool {
        let as_list = |text: &str| {
            [", then ", " and then ", " then ", ", and ", " and "]
                .iter()
                .fold(text.to_owned(), |text, word| text.replace(word, ","))
        };
        // A comment need not repeat the label in front of a value.
        let unlabelled = shown.rsplit_once(": ").map_or(shown, |(_, value)| value);
        let says = |reading: &str| {
            [reading, reading.trim_end_matches(['.', ';', '!']), &as_list(reading)]
                .iter()
                .any(|text| squeezed(text) == squeezed(shown) || *text == unlabelled)
        };
        self.is_loose && self.readings().any(says)
    }
}
