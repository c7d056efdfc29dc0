//! The sentence that gives a surprise's cause, and what to write instead. Code is in backticks.

use super::canvas::one_line;
use crate::base::printing::character;
use crate::{
    base::{
        intent::Intent,
        operator::{ArithmeticOp, BinaryOp},
        source::Span,
    },
    trace::{
        Action, Birth, BitLoss, Cause, Fact, Junk, Miss, Misuse, Operation, RecordedStep, Remark, Search,
        Shown, Site, Truth, Type,
    },
};

/// Advice quotes an operand only if it is at most this long.
const LONGEST_QUOTE: usize = 40;

pub(super) struct Words {
    pub text: String,
    pub instead: Option<String>,
    /// Whether the notes below the steps add to the sentence. Most would only repeat it.
    pub keeps_notes: bool,
}

fn say(text: String, instead: impl Into<String>) -> Words {
    Words { text, instead: Some(instead.into()), keeps_notes: false }
}

/// The run at which a surprise happened.
struct Scene<'run> {
    run: &'run RecordedStep,
    site: &'run Site,
}

pub(super) fn words(cause: &Cause, run: &RecordedStep) -> Option<Words> {
    let Action::Source(site) = &run.action else { return None };
    let scene = Scene { run, site };
    let op = scene.operator();
    Some(match cause {
        Cause::JoinedNumbers => scene.joined_numbers()?,
        Cause::TextOrder { first, second } => say(
            format!(
                "{first} comes before {second}, because two strings are compared character by character, not as numbers."
            ),
            match site.operation {
                Operation::Call => "Subtract them as numbers: `Number(a) - Number(b)`.".into(),
                _ => {
                    format!("Convert them first: `Number({}) {op} Number({})`.", scene.left(), scene.right())
                }
            },
        ),
        Cause::DefaultSort { first, second } => say(
            format!(
                "With no compare function, sort orders the elements as strings, so {first} comes before {second}."
            ),
            "Give it one: `(a, b) => a - b`.",
        ),
        Cause::JunkText { position, value, junk, text } => scene.junk_text(*position, value, *junk, text),
        Cause::JunkKey { value, junk, text } => say(
            match junk {
                Junk::Object => format!(
                    "A key is always a string, so {value} becomes {text}, the same key as any other such object."
                ),
                Junk::Undefined | Junk::Null => format!(
                    "The key is {value}, and a key is always a string, so the property is named \"{value}\"."
                ),
                _ => format!("A key is always a string, so {value} is used as the key {text}."),
            },
            match junk {
                Junk::Object | Junk::Function => {
                    "Use a Map, which takes any value as a key, or key by an id."
                }
                Junk::Date => "Key by `date.getTime()` or `date.toISOString()`.",
                Junk::Undefined | Junk::Null => {
                    "Check where the key comes from: a name may be misspelled, or a value missing."
                }
            },
        ),
        Cause::MissingAwait { position, misuse } => scene.missing_await(*position, *misuse),
        Cause::NaN(birth) => scene.nan(birth),
        Cause::LooseEquality(primitives) => Words { keeps_notes: true, ..scene.loose_equality(primitives)? },
        Cause::NullOrder => {
            let (left, right) = scene.operands()?;
            let name = if left.fact == Fact::Null {
                scene.name_of(Some(0), left)
            } else {
                scene.name_of(Some(1), right)
            };
            let text =
                format!("`{left} {op} {right}` is {}, because {op} turns null into 0.", scene.result()?);
            Words {
                keeps_notes: true,
                ..say(
                    text,
                    format!("Rule out null first: `{} !== null && …`.", name.as_deref().unwrap_or("value")),
                )
            }
        }
        Cause::ChainedComparison => scene.chain()?,
        Cause::Missed { why, by, wanted, found } => scene.miss(*why, *by, wanted, found),
        Cause::Truthy { value, why: Truth::Text } => say(
            format!("The string {value} is truthy, as is every string but the empty one."),
            format!("Compare it with the text that you expect, as in `value !== {value}`."),
        ),
        Cause::Truthy { value, why: Truth::Wrapper } => say(
            format!("`{value}` is an object, and every object is truthy, whatever it wraps."),
            "Leave out `new`, to get the primitive.",
        ),
        Cause::LostDefault => {
            let left = run.inputs.first()?;
            let coalesce =
                if matches!(site.operation, Operation::LogicalAssignment(_)) { "??=" } else { "??" };
            say(
                format!(
                    "{left} is falsy, so {op} throws it away and gives {}, as if there were no value.",
                    scene.result()?
                ),
                format!(
                    "Use `{} {coalesce} {}`, which replaces only null and undefined.",
                    scene.left(),
                    scene.right()
                ),
            )
        }
        Cause::RoundedComparison => {
            let (left, right) = scene.operands()?;
            say(
                format!(
                    "{left} is not exactly {right}, because numbers are stored in binary, where most decimal fractions are rounded."
                ),
                format!(
                    "Allow for the error, as in `Math.abs({} - {}) < 1e-9`, or count in whole units such as cents.",
                    scene.left(),
                    scene.tight_right()
                ),
            )
        }
        Cause::RoundedInteger { function, number, result } => say(
            format!("{function} gives {result}, because binary rounding has left its argument at {number}."),
            "Round off the error first, as in `Number(x.toFixed(9))`, or count in whole units such as cents.",
        ),
        Cause::RoundedHalf { number, places, stored, result } => say(
            format!(
                "{number} is stored in binary as {stored}…, just short of the half, so `toFixed({places})` rounds it to {result}."
            ),
            "Count in whole units such as cents, and divide only to print.",
        ),
        Cause::BigInteger { digits, number, is_literal } => say(
            format!(
                "{} is past 2**53, where numbers cannot hold every integer exactly, so it is rounded to {number}.",
                one_line(digits, 60)
            ),
            if *is_literal {
                format!("Write it as a BigInt, `{}n`, or as a string.", one_line(digits, 60))
            } else {
                "Keep it as a string, or read it with `BigInt(text)`.".into()
            },
        ),
        Cause::WrappedElement { element, given, stored } => {
            let (least, greatest) = element.range()?;
            say(
                format!(
                    "This element has {} bits, which hold {least} to {greatest}, so {given} wraps around and is stored as {stored}.",
                    8 * element.size()
                ),
                "Use a type of element that is wide enough, or keep the value in range first.",
            )
        }
        Cause::LostBits { exact, loss } => scene.lost_bits(*exact, *loss)?,
        Cause::UnreadDigits { function, text, unread, result, was_number: true } => say(
            format!(
                "{function} reads a string, and this number is spelled {text}, so it gives {result} and ignores {unread}."
            ),
            "Use `Math.trunc`, which works on the number itself.",
        ),
        Cause::UnreadDigits { function, text, unread, result, .. } => say(
            format!(
                "{function} stops at the first character that does not fit, so it reads {text} as {result} and ignores {unread}."
            ),
            "Remove any separators, and use `Number(text)`, which reads all of the text or gives NaN.",
        ),
        Cause::IndexAsRadix { text, index, result } => say(
            format!(
                "A callback is also given each index, which parseInt takes as the base: `parseInt({text}, {index})` is {result}."
            ),
            "Pass `Number`, or `text => parseInt(text, 10)`.",
        ),
        Cause::BooleanComparator { answer } => say(
            format!(
                "The compare function answers {answer}, but sort needs a negative number to move an element forward, and a boolean is only 0 or 1."
            ),
            "Return a number: `a - b`, or for strings `a.localeCompare(b)`.",
        ),
        Cause::JsonLoss { value, written } => say(
            format!("JSON has no way to hold {value}, so JSON.stringify writes {written} in its place."),
            "Convert it first, or give JSON.stringify a replacer function that does.",
        ),
        Cause::TypeofNull => say(
            "`typeof null` is \"object\", though null is not an object and has no properties.".into(),
            format!("Test for null as well: `{0} !== null && typeof {0} === \"object\"`.", scene.left()),
        ),
        Cause::UtcDate { text, local } => say(
            format!("A date with no time is read as midnight UTC, so in this time zone {text} is {local}."),
            "Add a time, as in `T00:00`, to mean local midnight, or read it back with the getUTC methods.",
        ),
    })
}

/// `the string "1"`, or just `null`.
fn with_type(value: &Shown) -> String {
    match value.fact {
        Fact::Undefined | Fact::Null => value.text.clone(),
        Fact::String { length: 0 } => "the empty string \"\"".into(),
        Fact::BigInt { .. } => format!("the BigInt {value}"),
        _ => format!("the {} {value}", value.kind().name()),
    }
}

/// The first character that kept a string from being a number, in any step of a run.
fn first_bad_character(step: &RecordedStep) -> Option<char> {
    let own = step
        .remarks
        .iter()
        .find_map(|remark| if let Remark::NotANumber { index: 1.., found } = remark { *found } else { None });
    own.or_else(|| step.steps.iter().filter(|step| step.rule().is_some()).find_map(first_bad_character))
}

impl Scene<'_> {
    fn intent(&self) -> &Intent {
        self.site.intent()
    }

    fn operator(&self) -> &'static str {
        match self.site.operation {
            Operation::LogicalAssignment(op) => op.assignment_symbol(),
            other => other.symbol(),
        }
    }

    fn operands(&self) -> Option<(&Shown, &Shown)> {
        if let [left, right] = &self.run.inputs[..] { Some((left, right)) } else { None }
    }

    fn result(&self) -> Option<&Shown> {
        self.run.value()
    }

    /// Some of the source, or a stand-in if it is too long to quote.
    fn quote(&self, span: Option<Span>, stand_in: &str) -> String {
        match span.map(|span| self.site.place.source.slice(span)) {
            Some(code) if code.len() <= LONGEST_QUOTE => one_line(code, LONGEST_QUOTE),
            _ => stand_in.into(),
        }
    }

    fn left(&self) -> String {
        self.quote(self.intent().operands.first().copied(), "a")
    }

    fn right(&self) -> String {
        self.quote(self.intent().operands.get(1).copied(), "b")
    }

    /// An operand as it was written, unless that is too long or only repeats its value.
    fn name_of(&self, position: Option<usize>, value: &Shown) -> Option<String> {
        let span = *self.intent().operands.get(position?)?;
        Some(self.quote(Some(span), ""))
            .filter(|name| !name.is_empty() && name.replace('\'', "\"") != value.text)
    }

    fn junk_text(&self, position: Option<usize>, value: &Shown, junk: Junk, text: &Shown) -> Words {
        let name = self.name_of(position, value);
        let subject = name.as_ref().map_or("The value".into(), |name| format!("`{name}`"));
        let code = name.as_deref().unwrap_or("value");
        match junk {
            Junk::Undefined => say(
                format!("{subject} is undefined, so the string gets the word \"undefined\"."),
                format!(
                    "Look for a misspelled name or a missing value, or give a default: `{code} ?? \"\"`."
                ),
            ),
            Junk::Null => say(
                format!("{subject} is null, so the string gets the word \"null\"."),
                format!("Give a default: `{code} ?? \"\"`."),
            ),
            Junk::Object => say(
                format!(
                    "{subject} is the object {value}, which has no text of its own, so the string gets {text}."
                ),
                format!("Use one of its properties, or `JSON.stringify({code})`."),
            ),
            Junk::Function => say(
                format!(
                    "{subject} is a function that is not called, so the string gets its source code, {text}."
                ),
                format!("Call it: `{code}()`."),
            ),
            Junk::Date => say(
                format!(
                    "{subject} is a Date, which is joined as text and not added as a number, so the string gets {text}."
                ),
                format!(
                    "Use `{code}.getTime()` for arithmetic, or a method such as `toISOString()` for text."
                ),
            ),
        }
    }

    fn missing_await(&self, position: Option<usize>, misuse: Misuse) -> Words {
        let span = match self.site.operation {
            Operation::Condition => Some(self.site.place.span),
            _ => position.and_then(|position| self.intent().operands.get(position).copied()),
        };
        let name = Some(self.quote(span, "")).filter(|name| !name.is_empty());
        let subject = name.as_ref().map_or("The value".into(), |name| format!("`{name}`"));
        let effect = match misuse {
            Misuse::Condition => "A promise is always truthy, whatever it comes to hold",
            Misuse::Text => "As text, a promise is \"[object Promise]\"",
            Misuse::Number => "As a number, a promise is NaN",
            Misuse::Compared => "The promise itself is compared, so the two are not equal",
        };
        let fix = match name {
            None if self.site.operation == Operation::Call && misuse == Misuse::Condition => {
                "This call does not wait for an async callback. Await the answers first, with `Promise.all`."
                    .into()
            }
            Some(name) => format!("Wait for its value: `await {name}`."),
            None => "Wait for its value with `await`.".into(),
        };
        say(format!("{subject} is a promise, not the value that it promises. {effect}."), fix)
    }

    /// The right side, fit to be subtracted.
    fn tight_right(&self) -> String {
        if self.intent().is_right_compound { format!("({})", self.right()) } else { self.right() }
    }

    /// Both sides as they were written, with each one that is a string converted to a number.
    fn sides_as_numbers(&self) -> Option<[String; 2]> {
        let (left, right) = self.operands()?;
        Some(
            [(left, self.left()), (right, self.right())].map(|(value, code)| {
                if value.kind() == Type::String { format!("Number({code})") } else { code }
            }),
        )
    }

    fn joined_numbers(&self) -> Option<Words> {
        let (left, right) = self.operands()?;
        let [left_code, right_code] = self.sides_as_numbers()?;
        let culprit = match (left.kind(), right.kind()) {
            (Type::String, Type::String) => "both are strings".into(),
            (Type::String, _) => format!("{left} is a string"),
            _ => format!("{right} is a string"),
        };
        let fixed = match self.site.operation {
            Operation::CompoundAssignment(_) if left.kind() == Type::String => {
                format!("{} = {left_code} + {right_code}", self.left())
            }
            _ => format!("{left_code} {} {right_code}", self.operator()),
        };
        Some(say(
            format!(
                "{} joins {left} and {right} into {} and does not add them, because {culprit}.",
                self.operator(),
                self.result()?
            ),
            format!("Convert first: `{fixed}`."),
        ))
    }

    fn nan(&self, birth: &Birth) -> Words {
        let consequence = match self.site.operation {
            Operation::Binary(BinaryOp::Relational(_)) => {
                format!("NaN, and {} is always false for NaN", self.operator())
            }
            _ => "NaN".into(),
        };
        match birth {
            Birth::Converted { position, value, primitive } => {
                let name = self.name_of(Some(*position), value);
                let subject = name.as_ref().map_or("the value".into(), |name| format!("`{name}`"));
                match (value.kind(), primitive.kind()) {
                    (Type::Undefined, _) => say(
                        format!(
                            "A number is needed, but {subject} is undefined, which becomes {consequence}."
                        ),
                        format!(
                            "Look for a misspelled name or a missing value, or give a default: `{} ?? 0`.",
                            name.as_deref().unwrap_or("value")
                        ),
                    ),
                    (Type::Object, _) => say(
                        format!(
                            "A number is needed, but {subject} is {value}, which becomes {primitive} and then {consequence}."
                        ),
                        "Use the number that it holds or returns. To pass an array's elements, spread it with `...`.",
                    ),
                    _ => {
                        let why = first_bad_character(self.run)
                            .map_or("it does not spell one".into(), |found| {
                                format!("it stops being a number at {}", character(found))
                            });
                        say(
                            format!(
                                "A number is needed, but {subject} is the string {value}, which becomes {consequence}, because {why}."
                            ),
                            "Remove what is not part of the number, and check the result with `Number.isNaN`.",
                        )
                    }
                }
            }
            Birth::NoAnswer { function, numbers } => {
                let numbers: Vec<String> = numbers
                    .iter()
                    .map(|number| {
                        if function.is_none() && number.is_negative() {
                            format!("({number})")
                        } else {
                            number.text.clone()
                        }
                    })
                    .collect();
                let code = match (function, self.site.operation) {
                    (Some(function), _) => format!("{function}({})", numbers.join(", ")),
                    (None, Operation::CompoundAssignment(op)) => numbers.join(&format!(" {} ", op.symbol())),
                    (None, _) => numbers.join(&format!(" {} ", self.operator())),
                };
                say(
                    format!("`{code}` has no answer that is a number, so it gives NaN."),
                    "Test for this case before calculating.",
                )
            }
            Birth::NoDigits { function, text } => say(
                format!("{function} finds no digits at the start of {text}, so it gives NaN."),
                "Remove what comes before the number, and check the result with `Number.isNaN`.",
            ),
            Birth::InvalidDate(text) => say(
                format!("{text} is in no format that Date knows, so the time is NaN: an Invalid Date."),
                "Write it as `YYYY-MM-DDTHH:mm`, or pass the year, the month from 0 and the day as numbers.",
            ),
            Birth::PastTheEnd { text, index } => say(
                format!("{text} has no character at index {index}, so charCodeAt gives NaN."),
                "Keep the index below the string's length.",
            ),
        }
    }

    fn loose_equality(&self, primitives: &[Shown; 2]) -> Option<Words> {
        let (left, right) = self.operands()?;
        let op = self.operator();
        // The two sides came out equal, so a string's number is that of the other side.
        let number = primitives.iter().find_map(|primitive| match primitive.fact {
            Fact::Boolean(boolean) => Some(u8::from(boolean).to_string()),
            Fact::Number(_) | Fact::BigInt { .. } => Some(primitive.text.clone()),
            _ => None,
        });
        let conversions = [left, right].into_iter().zip(primitives).filter_map(|(value, primitive)| {
            match (value.kind(), primitive.kind(), &number) {
                (Type::Object, Type::String | Type::Boolean, Some(number)) => {
                    Some(format!("{value} into {primitive} and then into {number}"))
                }
                (Type::Object, ..) => Some(format!("{value} into {primitive}")),
                (Type::String, _, Some(number)) => Some(format!("{} into {number}", with_type(value))),
                (Type::Boolean, _, Some(number)) => Some(format!("{value} into {number}")),
                _ => None,
            }
        });
        let why = match conversions.collect::<Vec<_>>().join(", and ") {
            _ if left.fact == Fact::Null || right.fact == Fact::Null => {
                "counts null and undefined as equal".into()
            }
            nothing if nothing.is_empty() => "compares a BigInt and a number by value".into(),
            conversions => format!("turns {conversions}"),
        };
        Some(say(
            format!(
                "`{left} {op} {right}` is {}, though the types differ, because {op} {why}.",
                self.result()?
            ),
            format!(
                "Use `{} {op}= {}`, and convert one side yourself if that is meant.",
                self.left(),
                self.right()
            ),
        ))
    }

    fn chain(&self) -> Option<Words> {
        let (left, right) = self.operands()?;
        let op = self.operator();
        Some(say(
            format!(
                "Comparisons do not chain: the first one gives {left}, so this is `{left} {op} {right}`, which is {}.",
                self.result()?
            ),
            format!(
                "Join two comparisons: `{} && {} {op} {}`.",
                self.left(),
                self.quote(self.intent().middle, "x"),
                self.right()
            ),
        ))
    }

    fn miss(&self, why: Miss, by: Search, wanted: &Shown, found: &Shown) -> Words {
        let searcher = match by {
            Search::Operator => self.operator(),
            Search::Switch => "switch, which compares with ===,",
            Search::Method(method) => method,
        };
        let is_nullish = matches!(wanted.fact, Fact::Null | Fact::Undefined);
        match why {
            Miss::Type if self.site.operation.is_loose_equality() => say(
                format!(
                    "{} does not equal {}, because {searcher} turns both types into numbers, and the string becomes NaN.",
                    capitalized(&with_type(wanted)),
                    with_type(found)
                ),
                "Compare the string with a string.",
            ),
            Miss::Type => say(
                format!(
                    "{} does not match {}, because they are of different types and {searcher} converts nothing.",
                    capitalized(&with_type(wanted)),
                    with_type(found)
                ),
                match (by, self.sides_as_numbers()) {
                    _ if is_nullish => "To catch both null and undefined, compare with `== null`.".into(),
                    (Search::Operator, Some([left, right]))
                        if matches!(
                            [wanted.kind(), found.kind()],
                            [Type::String, Type::Number] | [Type::Number, Type::String]
                        ) =>
                    {
                        format!("Convert one side: `{left} {searcher} {right}`.")
                    }
                    _ => format!("Keep both as one type, or convert {wanted} to {}.", with_type(found)),
                },
            ),
            Miss::Object => say(
                format!(
                    "These are two separate objects, though each is {wanted}, and {searcher} asks only whether they are one and the same."
                ),
                match by {
                    Search::Method(_) => {
                        "Search by what they hold, with `some` or `find`, or use a string or a number as the key."
                    }
                    _ => "Compare what they hold, such as an id, a `length` or `getTime()`.",
                },
            ),
            Miss::NaN => say(
                format!("NaN is not equal to anything, not even itself, so {searcher} never matches it."),
                if matches!(by, Search::Method(_)) {
                    "Use `includes(NaN)`, or `findIndex(Number.isNaN)`."
                } else {
                    "Use `Number.isNaN(value)`."
                },
            ),
        }
    }

    fn lost_bits(&self, exact: Option<i128>, loss: BitLoss) -> Option<Words> {
        let (op, result) = (self.operator(), self.result()?);
        let outcome = exact.map_or(format!("the result is {result}"), |exact| {
            format!("the result is {result} and not {exact}")
        });
        let widen =
            "Use BigInts, which have as many bits as they need, or ordinary arithmetic such as `Math.trunc`.";
        let is_left_shift = matches!(
            self.site.operation,
            Operation::Binary(BinaryOp::Arithmetic(ArithmeticOp::ShiftLeft))
                | Operation::CompoundAssignment(ArithmeticOp::ShiftLeft)
        );
        Some(match loss {
            BitLoss::Sign => say(
                format!("{op} works on signed 32-bit integers, whose top bit is the sign, so {outcome}."),
                "End with `>>> 0` to read the 32 bits as unsigned, or use BigInts.",
            ),
            BitLoss::HighBits => {
                say(format!("{op} keeps only the low 32 bits of a number, so {outcome}."), widen)
            }
            BitLoss::Count(count) => say(
                format!(
                    "{op} works on 32 bits and takes its count modulo 32, so it shifts by {count}, and {outcome}."
                ),
                if is_left_shift {
                    "Use BigInts, or multiply by `2 ** count`."
                } else {
                    "Use BigInts, or divide by `2 ** count`."
                },
            ),
        })
    }
}

fn capitalized(words: &str) -> String {
    words.strip_prefix("the ").map_or(words.into(), |rest| format!("The {rest}"))
}
