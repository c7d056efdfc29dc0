//! How Node arranges the entries of an object or an array: on one line, in columns, or one to a line.

use unicode_width::UnicodeWidthStr;

pub(super) const LINE_WIDTH: usize = 80;

/// An object whose entries have been formatted, ready to be put together.
#[derive(Default)]
pub(super) struct Entries {
    /// What comes before the bracket, as `[Function: f]` does.
    pub base: String,
    pub open: String,
    pub close: &'static str,
    pub items: Vec<String>,
}

pub(super) fn utf16_length(text: &str) -> usize {
    text.encode_utf16().count()
}

impl Entries {
    pub fn join(self, indentation: usize, may_share_line: bool, line_width: usize) -> String {
        let Self { base, open, close, items } = self;
        let needed = items.iter().map(|item| utf16_length(item) + 2).sum::<usize>()
            + indentation
            + utf16_length(&open)
            + utf16_length(&base)
            + 10;
        let fits = needed <= line_width
            && needed - items.iter().map(|item| utf16_length(item)).sum::<usize>() + items.len()
                <= line_width;
        let space = if base.is_empty() { "" } else { " " };
        if may_share_line && fits && !items.iter().chain([&base]).any(|text| text.contains('\n')) {
            return format!("{base}{space}{open} {} {close}", items.join(", "));
        }
        let margin = format!("\n{}", " ".repeat(indentation));
        format!("{base}{space}{open}{margin}  {}{margin}{close}", items.join(&format!(",{margin}  ")))
    }

    /// Puts an array's short items in rows that make a roughly square block, and says whether it did.
    /// The last item may be a note that there are more.
    pub fn group(&mut self, indentation: usize, has_note: bool, is_right_aligned: bool) -> bool {
        let count = self.items.len() - usize::from(has_note);
        let widths: Vec<usize> = self.items[..count].iter().map(|item| item.width() + 2).collect();
        let total = widths.iter().sum::<usize>() as f64;
        let widest = widths.iter().copied().max().unwrap_or(2);
        if widest * 3 + indentation >= LINE_WIDTH || total / widest as f64 <= 5.0 && widest > 8 {
            return false;
        }
        // A character is about two and a half times as high as it is wide.
        let typical =
            (widest as f64 - 3.0 - (widest as f64 - total / self.items.len() as f64).sqrt()).max(1.0);
        let columns = (((2.5 * typical * count as f64).sqrt() / typical).round() as usize)
            .min((LINE_WIDTH - indentation) / widest)
            .min(12);
        if columns <= 1 {
            return false;
        }
        let column_width =
            |column: usize| widths.iter().skip(column).step_by(columns).max().map_or(0, |width| width - 2);
        let rows = self.items[..count].chunks(columns).map(|row| {
            let cells = row.iter().enumerate().map(|(column, item)| {
                let padding = " ".repeat(column_width(column) - item.width());
                match (is_right_aligned, column + 1 == row.len()) {
                    (true, true) => padding + item,
                    (true, false) => format!("{padding}{item}, "),
                    (false, true) => item.clone(),
                    (false, false) => format!("{item}, {padding}"),
                }
            });
            cells.collect::<String>()
        });
        self.items = rows.chain(self.items[count..].iter().cloned()).collect();
        true
    }
}
