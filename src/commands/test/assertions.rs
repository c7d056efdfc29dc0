//! Whether a statement did what its `// =>` comment says.

use crate::runtime::Assertion;

pub fn holds(assertion: &Assertion) -> bool {
    match (&assertion.outcome, assertion.expected_throw()) {
        (Ok(value), None) => canonical(value) == canonical(assertion.expected()),
        (Err(thrown), Some(expected)) => {
            expected.is_empty()
                || thrown.error_name.as_deref() == Some(expected)
                || canonical(&thrown.text) == canonical(expected)
        }
        _ => false,
    }
}

/// A shown value without what does not count: the kind of quotes, and spacing between the parts.
fn canonical(text: &str) -> String {
    let mut plain = String::new();
    let mut open_quote = None;
    let mut is_after_space = false;
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match (open_quote, character) {
            (None, '\'' | '"' | '`') => {
                open_quote = Some(character);
                plain.push('\0');
            }
            (None, _) if character.is_whitespace() => {}
            (None, _)
                if is_after_space
                    && character.is_alphanumeric()
                    && plain.ends_with(char::is_alphanumeric) =>
            {
                plain.extend([' ', character])
            }
            (Some(quote), _) if character == quote => {
                open_quote = None;
                plain.push('\0');
            }
            (Some(_), '\\') => match characters.next() {
                Some(quote @ ('\'' | '"' | '`')) => plain.push(quote),
                escaped => plain.extend(['\\'].into_iter().chain(escaped)),
            },
            _ => plain.push(character),
        }
        is_after_space = character.is_whitespace();
    }
    plain
}
