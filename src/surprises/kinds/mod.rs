//! The registry. Where two kinds would describe one run, the earlier row has the say.

pub(super) mod prelude;

macro_rules! registry {
    ($(mod $kind:ident;)*) => {
        $(mod $kind;)*
        pub static KINDS: &[&super::Kind] = &[$(&$kind::KIND,)*];
    };
}

registry! {
    mod joined_numbers;
    mod text_order;
    mod default_sort;
    mod junk_text;
    mod junk_key;
    mod index_as_radix;
    mod nan;
    mod rounding;
    mod big_integer;
    mod lost_bits;
    mod unread_digits;
    mod json_loss;
}
