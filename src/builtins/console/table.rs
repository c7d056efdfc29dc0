//! `console.table`

use unicode_width::UnicodeWidthStr;

use super::{super::prelude::*, log, print};
use crate::{
    heap::Cursor,
    runtime::{InspectOptions, Listing, Stream},
};

/// A heading, and the cells below it, which may stop short of the last row.
type Column = (String, Vec<String>);

pub fn table(cx: &mut Context, call: &Call) -> Completion<Value> {
    let Some(data) = call.argument(0).as_object().filter(|&data| !cx.is_callable(data.into())) else {
        return log(cx, &Call { arguments: &[call.argument(0)], ..*call });
    };
    let columns = match cx.heap.class(data) {
        Class::Map | Class::Set => members(cx, data)?,
        _ => cx.quietly(|cx| properties(cx, data, call.argument(1)))?,
    };
    let widths: Vec<usize> = columns
        .iter()
        .map(|(heading, cells)| cells.iter().chain([heading]).map(|cell| cell.width()).max().unwrap_or(0))
        .collect();
    cx.reserve((widths.iter().sum::<usize>() + 5 * widths.len()).saturating_mul(columns[0].1.len()))?;
    print(cx, Stream::Out, draw(&columns, &widths))
}

fn cell(cx: &mut Context, value: Value) -> Completion<String> {
    let is_large = match value.as_object() {
        Some(object) if !cx.is_array(value)? => cx
            .enumerable_own_properties(object, Listing::Keys)
            .map(|keys| cx.heap.array_length(keys) > Some(2))?,
        _ => false,
    };
    cx.inspect(
        value,
        InspectOptions {
            depth: if is_large { -1 } else { 0 },
            most_items: 3,
            line_width: usize::MAX,
            ..InspectOptions::CONSOLE
        },
    )
}

fn members(cx: &mut Context, table: Object) -> Completion<Vec<Column>> {
    let mut columns: Vec<Column> =
        ["(iteration index)", "Key", "Values"].map(|heading| (heading.into(), Vec::new())).into();
    let mut cursor = Cursor::default();
    let mut row = 0;
    while let Some([key, value]) = cx.heap.map_next(table, &mut cursor) {
        for (column, text) in columns.iter_mut().zip([row.to_string(), cell(cx, key)?, cell(cx, value)?]) {
            column.1.push(text);
        }
        row += 1;
    }
    if cx.heap.class(table) == Class::Set {
        columns.remove(1);
    }
    Ok(columns)
}

fn properties(cx: &mut Context, data: Object, chosen: Value) -> Completion<Vec<Column>> {
    let chosen = chosen.defined().map(|list| {
        cx.create_list_from_array_like(list)?
            .into_iter()
            .map(|name| cx.to_property_key(name))
            .collect::<Completion<Vec<_>>>()
    });
    let chosen = chosen.transpose()?;
    let mut named: Vec<(Key, Vec<String>)> =
        chosen.iter().flatten().map(|key| (key.clone(), Vec::new())).collect();
    let mut index = Vec::new();
    let mut primitives = Vec::new();
    let mut bytes = 0;
    let mut place = |cx: &mut Context, cells: &mut Vec<String>, row: usize, value| {
        let text = cell(cx, value)?;
        bytes += text.len() + size_of::<String>() * (row + 1 - cells.len().min(row));
        cells.resize(row, String::new());
        cells.push(text);
        cx.reserve(bytes)
    };
    cx.for_each_own_key(
        data,
        |key| !key.is_symbol(),
        |cx, key| {
            let row = index.len();
            let item = cx.get(data, key)?;
            index.push(key.to_string());
            let Some(item) = item.as_object() else {
                return if chosen.is_none() { place(cx, &mut primitives, row, item) } else { Ok(()) };
            };
            cx.for_each_own_key(
                item,
                |key| !key.is_symbol() && chosen.as_ref().is_none_or(|chosen| chosen.contains(key)),
                |cx, key| {
                    let position = named.iter().position(|(known, _)| known == key).unwrap_or_else(|| {
                        named.push((key.clone(), Vec::new()));
                        named.len() - 1
                    });
                    cx.get(item, key).and_then(|value| place(cx, &mut named[position].1, row, value))
                },
            )
        },
    )?;
    named.sort_by_key(|(key, _)| if let Key::Index(index) = key { *index } else { u32::MAX });
    let mut columns = vec![("(index)".to_owned(), index)];
    columns.extend(named.into_iter().map(|(key, cells)| (key.to_string(), cells)));
    columns.extend((!primitives.is_empty()).then(|| ("Values".to_owned(), primitives)));
    Ok(columns)
}

fn draw(columns: &[Column], widths: &[usize]) -> String {
    let rule = |left, middle, right| {
        format!(
            "{left}{}{right}",
            widths.iter().map(|width| "─".repeat(width + 2)).collect::<Vec<_>>().join(middle)
        )
    };
    let line = |row: Option<usize>| {
        let cells = columns.iter().zip(widths).map(|((heading, cells), width)| {
            let text = row.map_or(Some(heading), |row| cells.get(row)).map_or("", String::as_str);
            format!(" {text}{} │", " ".repeat(width - text.width()))
        });
        format!("│{}\n", cells.collect::<String>())
    };
    let rows: String = (0..columns[0].1.len()).map(|row| line(Some(row))).collect();
    format!("{}\n{}{}\n{rows}{}", rule("┌", "┬", "┐"), line(None), rule("├", "┼", "┤"), rule("└", "┴", "┘"))
}
