//! [CompileToCharSet](https://tc39.es/ecma262/2026/#sec-compiletocharset): what a class matches.
//!
//! The spec folds the case of each character as it is compared. Here each operand gains its other cases instead, which
//! gives the same answers and leaves the matcher nothing to do.

use std::collections::BTreeSet;

use super::{Flag, Flags, case::Case, set::CharSet, tree::Class};
use crate::base::{
    meter::{Charge, Checkpoint, Stopped},
    text::is_space,
};

pub const LINE_TERMINATORS: [u32; 4] = [0x0A, 0x0D, 0x2028, 0x2029];
const LAST_SPACE: u16 = 0xFEFF;

/// [WordCharacters](https://tc39.es/ecma262/2026/#sec-wordcharacters), before case is ignored.
pub fn is_basic_word_character(character: u32) -> bool {
    u8::try_from(character).is_ok_and(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

#[derive(Default)]
pub struct Members {
    pub characters: CharSet,
    /// Those of any length but one, in their canonical case.
    pub strings: BTreeSet<Vec<u32>>,
    charge: Charge,
}

impl From<CharSet> for Members {
    fn from(characters: CharSet) -> Self {
        Self { characters, ..Self::default() }
    }
}

pub fn members_of(
    class: &Class,
    case: Case,
    flags: Flags,
    checkpoint: Checkpoint,
) -> Result<Members, Stopped> {
    checkpoint(0)?;
    let closed = |set: &CharSet| case.close_over(set.ranges());
    let mut inner = |class| members_of(class, case, flags, checkpoint);
    let mut members: Members = match class {
        &Class::Range(first, last) => case.close_over([first..=last].into_iter()).into(),
        Class::Digit => CharSet::of('0'.into()..='9'.into()).into(),
        Class::Space => SPACES.with(CharSet::clone).into(),
        Class::Word => {
            closed(&CharSet::of((0..0x80).filter(|&character| is_basic_word_character(character)))).into()
        }
        Class::LineTerminator => CharSet::of(LINE_TERMINATORS).into(),
        Class::Property { property, is_negated: false } => closed(&property.members()).into(),
        // Under `iv`, `\P{Lu}` matches no letter that has a capital. Under `iu` it matches them all.
        Class::Property { property, .. } if flags.has(Flag::UnicodeSets) => {
            closed(&property.members()).complement().into()
        }
        Class::Property { property, .. } => closed(&property.members().complement()).into(),
        Class::StringProperty(property) => of_strings(&property.members(), case),
        Class::Strings(strings) => of_strings(strings, case),
        Class::Not(class) => inner(class)?.characters.complement().into(),
        Class::Union(operands) => union(operands, &mut inner)?,
        Class::Intersection(operands) | Class::Difference(operands) => {
            let is_intersection = matches!(class, Class::Intersection(_));
            let combine = if is_intersection { CharSet::intersection } else { CharSet::difference };
            let mut members = inner(&operands[0])?;
            for operand in &operands[1..] {
                let other = inner(operand)?;
                members.characters = combine(&members.characters, &other.characters);
                members.strings.retain(|string| other.strings.contains(string) == is_intersection);
            }
            members
        }
    };
    members.charge.set(
        members.characters.bytes()
            + members.strings.iter().map(|string| 64 + 4 * string.len()).sum::<usize>(),
    );
    Ok(members)
}

thread_local! {
    static SPACES: CharSet = CharSet::of((0..=LAST_SPACE).filter(|&unit| is_space(unit)).map(u32::from));
}

fn of_strings(strings: &[Vec<u32>], case: Case) -> Members {
    let singles = strings.iter().filter(|string| string.len() == 1).map(|string| string[0]..=string[0]);
    let canonical =
        |string: &Vec<u32>| string.iter().map(|&character| case.canonicalize(character)).collect();
    let strings = strings.iter().filter(|string| string.len() != 1).map(canonical).collect();
    Members { strings, ..case.close_over(singles).into() }
}

/// Halving the list keeps a long one from taking quadratic time.
fn union<'tree>(
    operands: &'tree [Class],
    members_of: &mut impl FnMut(&'tree Class) -> Result<Members, Stopped>,
) -> Result<Members, Stopped> {
    match operands {
        [] => Ok(Members::default()),
        [only] => members_of(only),
        _ => {
            let (left, right) = operands.split_at(operands.len() / 2);
            let mut members = union(left, members_of)?;
            let mut other = union(right, members_of)?;
            members.characters = members.characters.union(&other.characters);
            members.strings.append(&mut other.strings);
            Ok(members)
        }
    }
}
