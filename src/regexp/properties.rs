//! The Unicode properties that `\p{…}` can name.

use std::{cell::RefCell, rc::Rc};

use icu_properties::{
    CodePointMapData, CodePointSetData, EmojiSetData, PropertyParser,
    props::{BasicEmoji, EmojiModifier, GeneralCategory, GeneralCategoryGroup, RegionalIndicator, Script},
    script::ScriptWithExtensions,
};

use super::set::{CharSet, LAST_CHARACTER};

#[derive(Clone, PartialEq)]
pub enum Property {
    Any,
    Ascii,
    Assigned,
    Binary(Box<str>),
    Category(GeneralCategoryGroup),
    Script(Script),
    ScriptExtensions(Script),
}

thread_local! {
    /// Finding a property's members means walking all of Unicode. All of them together take under 1 MiB.
    static KNOWN: RefCell<Vec<(Property, Rc<CharSet>)>> = RefCell::default();
}

impl Property {
    pub fn named(written: &str) -> Option<Self> {
        let category =
            |name| PropertyParser::<GeneralCategoryGroup>::new().get_strict(name).map(Self::Category);
        // ICU also knows the names of scripts that no character has.
        let script = |name| {
            let script = PropertyParser::<Script>::new().get_strict(name)?;
            (Self::Script(script).members().ranges().count() > 0).then_some(script)
        };
        match written.split_once('=') {
            Some(("General_Category" | "gc", value)) => category(value),
            Some(("Script" | "sc", value)) => script(value).map(Self::Script),
            Some(("Script_Extensions" | "scx", value)) => script(value).map(Self::ScriptExtensions),
            Some(_) => None,
            None => match written {
                "Any" => Some(Self::Any),
                "ASCII" => Some(Self::Ascii),
                "Assigned" => Some(Self::Assigned),
                "space" => Some(Self::Binary("White_Space".into())),
                _ if CodePointSetData::new_for_ecma262(written.as_bytes()).is_some() => {
                    Some(Self::Binary(written.into()))
                }
                _ => category(written),
            },
        }
    }

    pub fn members(&self) -> Rc<CharSet> {
        KNOWN.with_borrow_mut(|known| {
            let position = known.iter().position(|(property, _)| property == self).unwrap_or_else(|| {
                known.push((self.clone(), Rc::new(self.find_members())));
                known.len() - 1
            });
            known[position].1.clone()
        })
    }

    fn find_members(&self) -> CharSet {
        let categories = CodePointMapData::<GeneralCategory>::new();
        match *self {
            Self::Any => CharSet::from_iter([0..=LAST_CHARACTER]),
            Self::Ascii => CharSet::from_iter([0..=0x7F]),
            Self::Assigned => {
                categories.iter_ranges_for_value_complemented(GeneralCategory::Unassigned).collect()
            }
            Self::Binary(ref name) => CodePointSetData::new_for_ecma262(name.as_bytes())
                .into_iter()
                .flat_map(|set| set.iter_ranges())
                .collect(),
            Self::Category(group) => categories.iter_ranges_for_group(group).collect(),
            Self::Script(script) => CodePointMapData::<Script>::new().iter_ranges_for_value(script).collect(),
            Self::ScriptExtensions(script) => {
                ScriptWithExtensions::new().get_script_extensions_ranges(script).collect()
            }
        }
    }
}

/// The kinds of emoji in [UTS #51](https://www.unicode.org/reports/tr51/#Emoji_Sets).
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StringProperty {
    Any,
    Basic,
    Keycap,
    Flag,
    Modified,
    Tagged,
    Joined,
}

impl StringProperty {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "RGI_Emoji" => Self::Any,
            "Basic_Emoji" => Self::Basic,
            "Emoji_Keycap_Sequence" => Self::Keycap,
            "RGI_Emoji_Flag_Sequence" => Self::Flag,
            "RGI_Emoji_Modifier_Sequence" => Self::Modified,
            "RGI_Emoji_Tag_Sequence" => Self::Tagged,
            "RGI_Emoji_ZWJ_Sequence" => Self::Joined,
            _ => return None,
        })
    }

    fn of(emoji: &str) -> Self {
        match emoji.chars().last().unwrap_or_default() {
            _ if emoji.contains('\u{200D}') => Self::Joined,
            '\u{20E3}' => Self::Keycap,
            '\u{E007F}' => Self::Tagged,
            last if CodePointSetData::new::<RegionalIndicator>().contains(last) => Self::Flag,
            last if CodePointSetData::new::<EmojiModifier>().contains(last) => Self::Modified,
            _ => Self::Basic,
        }
    }

    pub fn members(self) -> Vec<Vec<u32>> {
        let listed = include_str!(concat!(env!("OUT_DIR"), "/emojis.txt")).lines();
        let mut members: Vec<Vec<u32>> = listed
            .filter(|emoji| self == Self::Any || self == Self::of(emoji))
            .map(|emoji| emoji.chars().map(u32::from).collect())
            .collect();
        // That list leaves out the skin tones and hair styles on their own.
        if matches!(self, Self::Any | Self::Basic) {
            let basic = EmojiSetData::new::<BasicEmoji>().static_to_owned();
            let basic = basic.to_code_point_inversion_list_string_list();
            members.extend(basic.code_points().iter_chars().map(|character| vec![character.into()]));
        }
        members
    }
}
