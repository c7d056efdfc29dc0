//! Compiled regular expressions. The parser needs them for early errors, and the runtime to match.

use std::{cell::OnceCell, sync::Arc};

use regress::{Flags, Match};

use super::{
    meter::Charge,
    text::{Text, TextBuilder},
};

/// Every flag, in the order `RegExp.prototype.flags` lists them.
pub const FLAGS: &str = "dgimsuvy";

/// regress recurses once for each alternative, so a pattern's size bounds the stack it needs.
const MAX_PATTERN_LENGTH: usize = 1 << 16;

pub struct Regex {
    pub source: Text,
    pub flags: Text,
    searcher: Matcher,
    /// regress has no sticky mode. `pattern|()` always matches at once, and its last group tells which side did.
    anchored: OnceCell<Option<Matcher>>,
    /// A match takes at most (length of the input)^degree steps. `None` if it may be exponential.
    degree: Option<u32>,
    _charge: Charge,
}

impl Regex {
    /// The error is V8's message for the SyntaxError.
    pub fn compile(source: Text, flags: Text) -> Result<Self, String> {
        let letters = flags.to_string();
        let is_valid = |flag| FLAGS.contains(flag) && letters.matches(flag).count() == 1;
        if !letters.chars().all(is_valid) || letters.contains('u') && letters.contains('v') {
            return Err(format!("Invalid flags supplied to RegExp constructor '{flags}'"));
        }
        if source.len() > MAX_PATTERN_LENGTH {
            return Err("Invalid regular expression: Regular expression too large".into());
        }
        let searcher = Matcher::compile(&source, &flags, false).map_err(|error| {
            format!("Invalid regular expression: /{source}/{flags}: {}", v8_wording(&error.text))
        })?;
        let degree = backtracking_degree(&source);
        let _charge = Charge::new(512 + 64 * source.len());
        Ok(Self { source, flags, searcher, anchored: OnceCell::new(), degree, _charge })
    }

    pub fn has_flag(&self, flag: u8) -> bool {
        self.flags.iter().any(|unit| unit == flag.into())
    }

    /// [EscapeRegExpPattern](https://tc39.es/ecma262/2026/#sec-escaperegexppattern): the source, fit to go between slashes.
    pub fn escaped_source(&self) -> Text {
        let mut escaped = TextBuilder::default();
        let mut is_escaped = false;
        let mut is_in_class = false;
        for unit in self.source.iter() {
            let character = char::from_u32(unit.into()).unwrap_or_default();
            let spelling = match character {
                '/' if !is_in_class => "/",
                '\n' => "n",
                '\r' => "r",
                '\u{2028}' => "u2028",
                '\u{2029}' => "u2029",
                _ => "",
            };
            match spelling {
                "" => escaped.push_unit(unit),
                _ => escaped.push_str(&format!("{}{spelling}", if is_escaped { "" } else { "\\" })),
            }
            is_in_class =
                if is_escaped { is_in_class } else { character == '[' || is_in_class && character != ']' };
            is_escaped = !is_escaped && character == '\\';
        }
        if self.source.is_empty() { "(?:)".into() } else { escaped.finish() }
    }

    /// The flags that are set, in their usual order.
    pub fn sorted_flags(&self) -> String {
        FLAGS.chars().filter(|&flag| self.has_flag(flag as u8)).collect()
    }

    /// The matcher to use: one that searches, or for a sticky pattern one that tries a single position.
    pub fn matcher(&self) -> &Matcher {
        let compile_anchored = || {
            // An extra group would change whether `\1` is a reference or an octal escape.
            let mut pairs = self.source.iter().zip(self.source.iter().skip(1));
            if pairs.any(|(first, second)| first == b'\\'.into() && (0x31..=0x39).contains(&second)) {
                return None;
            }
            Matcher::compile(&self.source.concat(&"|()".into()), &self.flags, true).ok()
        };
        let anchored = self.has_flag(b'y').then(|| self.anchored.get_or_init(compile_anchored).as_ref());
        anchored.flatten().unwrap_or(&self.searcher)
    }

    /// Whether matching this much input could take long enough that it must be possible to abandon it.
    pub fn may_be_slow(&self, input_length: usize) -> bool {
        const QUICK_STEPS: f64 = 1e8;
        let steps = |degree| (input_length as f64 + 1.0).powi(degree as i32) * self.source.len() as f64;
        self.degree.is_none_or(|degree| steps(degree) > QUICK_STEPS)
    }
}

/// The part of a pattern that can be sent to another thread.
#[derive(Clone)]
pub struct Matcher {
    regex: Arc<regress::Regex>,
    is_unicode: bool,
    is_sticky: bool,
    has_failure_group: bool,
}

impl Matcher {
    fn compile(source: &Text, letters: &Text, has_failure_group: bool) -> Result<Self, regress::Error> {
        let mut flags = Flags::new(letters.iter().map(u32::from));
        flags.unicode |= flags.unicode_sets;
        let code_points: Vec<u32> = if flags.unicode {
            source.chars().map(|decoded| decoded.map_or_else(u32::from, u32::from)).collect()
        } else {
            units_with_whole_names(source)
        };
        let regex = Arc::new(regress::Regex::from_unicode(code_points.into_iter(), flags)?);
        let is_sticky = letters.iter().any(|unit| unit == b'y'.into());
        Ok(Self { regex, is_unicode: flags.unicode, is_sticky, has_failure_group })
    }

    pub fn find(&self, input: &[u16], start: usize) -> Option<Match> {
        let mut found = if self.is_unicode {
            self.regex.find_from_utf16(input, start).next()?
        } else {
            self.regex.find_from_ucs2(input, start).next()?
        };
        if self.has_failure_group && found.captures.pop().flatten().is_some() {
            return None;
        }
        (!self.is_sticky || found.start() == start).then_some(found)
    }
}

/// Without the `u` flag a pattern is code units, but the name of a group is still made of whole characters.
fn units_with_whole_names(source: &Text) -> Vec<u32> {
    let mut units = Vec::new();
    let mut index = 0;
    let mut is_in_name = false;
    while let Some((code_point, length)) = source.code_point_at(index) {
        let opens_name = |opener: &str| index >= 3 && source.matches_at(index - 3, &Text::short(opener));
        let is_name_part = char::from_u32(code_point)
            .is_some_and(|found| "$\\{}".contains(found) || unicode_id_start::is_id_continue(found));
        is_in_name = is_name_part && (is_in_name || opens_name("(?<") || opens_name("\\k<"));
        units.extend(if is_in_name { Some(code_point) } else { source.get(index).map(u32::from) });
        index += if is_in_name { length } else { 1 };
    }
    units
}

/// An upper bound on backtracking: each choice multiplies the work, and a repeated group has no bound.
fn backtracking_degree(source: &Text) -> Option<u32> {
    let mut degree = 1;
    let mut previous = 0;
    let mut units = source.iter().map(|unit| u8::try_from(unit).unwrap_or(0));
    while let Some(unit) = units.next() {
        match (previous, unit) {
            (_, b'\\') => degree += u32::from(matches!(units.next(), Some(b'1'..=b'9' | b'k'))),
            (b')', b'*' | b'+' | b'{') => return None,
            (b'(', b'?') => {}
            (_, b'*' | b'+' | b'?' | b'{' | b'|') => degree += 1,
            _ => {}
        }
        previous = unit;
    }
    Some(degree)
}

fn v8_wording(message: &str) -> &str {
    match message {
        "Unbalanced parenthesis" => "Unterminated group",
        "Unbalanced bracket" => "Unterminated character class",
        "Invalid atom character" => "Nothing to repeat",
        "Incomplete escape" => "\\ at end of pattern",
        other => other,
    }
}
