//! Which characters are the same but for case.

use std::{ops::RangeInclusive, sync::LazyLock};

use icu_casemap::CaseMapper;
use icu_properties::{CodePointSetData, props::ChangesWhenCasemapped};

use super::set::CharSet;

/// How characters are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Exact,
    /// `i` alone.
    Upper,
    /// `i` with `u` or `v`.
    Folded,
}

impl Case {
    /// [Canonicalize](https://tc39.es/ecma262/2026/#sec-runtime-semantics-canonicalize-ch)
    pub fn canonicalize(self, value: u32) -> u32 {
        let Some(character) = char::from_u32(value) else { return value };
        match self {
            Self::Exact => value,
            Self::Folded => CaseMapper::new().simple_fold(character).into(),
            Self::Upper => {
                let mut upper = character.to_uppercase();
                match (upper.next(), upper.next()) {
                    (Some(upper), None) if character.is_ascii() || !upper.is_ascii() => upper.into(),
                    _ => value,
                }
            }
        }
    }

    /// Some characters, and all that are the same as one of them.
    pub fn close_over(self, ranges: impl Iterator<Item = RangeInclusive<u32>>) -> CharSet {
        static ASCII: LazyLock<Twins> = LazyLock::new(|| Case::Upper.twins_among(0..0x80));
        static UPPER: LazyLock<Twins> = LazyLock::new(|| Case::Upper.twins_among(cased()));
        static FOLDED: LazyLock<Twins> = LazyLock::new(|| Case::Folded.twins_among(cased()));
        let with_twins = |range: RangeInclusive<u32>| {
            let twins: &[(u32, u32)] = match self {
                Self::Exact => &[],
                // Shortcut: most patterns need only the small table.
                Self::Upper if *range.end() < 0x80 => &ASCII,
                Self::Upper => &UPPER,
                Self::Folded => &FOLDED,
            };
            let from = twins.partition_point(|(character, _)| character < range.start());
            let to = twins.partition_point(|(character, _)| character <= range.end());
            let own = range.clone();
            let outside = twins[from..to].iter().filter(move |(_, twin)| !own.contains(twin));
            outside.map(|&(_, twin)| twin..=twin).chain([range])
        };
        ranges.flat_map(with_twins).collect()
    }

    fn twins_among(self, characters: impl Iterator<Item = u32>) -> Twins {
        let mut families: Vec<(u32, u32)> =
            characters.map(|character| (self.canonicalize(character), character)).collect();
        families.sort_unstable();
        let mut twins = Vec::new();
        for family in families.chunk_by(|x, y| x.0 == y.0) {
            for &(_, character) in family {
                twins.extend(
                    family.iter().map(|&(_, twin)| (character, twin)).filter(|&(_, twin)| twin != character),
                );
            }
        }
        twins.sort_unstable();
        twins
    }
}

/// Every pair of different characters that compare as the same, in order.
type Twins = Vec<(u32, u32)>;

fn cased() -> impl Iterator<Item = u32> {
    CodePointSetData::new::<ChangesWhenCasemapped>().iter_ranges().flatten()
}
