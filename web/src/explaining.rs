//! Explains code as `eqeq explain --format html` does, in parts that say which code they are about.

use std::{cell::RefCell, rc::Rc};

use eqeq::{
    Error, Location,
    commands::{
        Input, Reading, Session,
        canvas::{counted, ends_of},
        explain::{Audience, Question},
        html::{self, ExplainPage},
        operands_in,
        transcript::Item,
    },
};

use crate::{Kind, Part};

/// More of either would only make the page slow.
const MOST_PARTS: usize = 300;
const MOST_OUTPUT_BYTES: usize = 20_000;

#[derive(Default)]
struct Gathered {
    items: Vec<Item>,
    left_out: u64,
}

impl Gathered {
    fn keep(&mut self, item: Item) {
        match item {
            Item::Output(..) | Item::Outline(_) | Item::Explanation(_) if self.items.len() >= MOST_PARTS => {
                self.left_out += 1
            }
            Item::Output(stream, text) => {
                self.items.push(Item::Output(stream, ends_of(&text, MOST_OUTPUT_BYTES).into()))
            }
            item => self.items.push(item),
        }
    }
}

pub fn explain(session: &mut Session, code: &str, describe: impl Fn(&Error) -> String) -> Vec<Part> {
    let input = Input::typed(code);
    let page = ExplainPage::within_another(code.trim().contains('\n').then(|| input.name.clone()));
    let name = input.name.clone();
    let question = Question::about(vec![input], Reading::Typed);
    let gathered = Rc::new(RefCell::new(Gathered::default()));
    let sink = gathered.clone();
    let answer = question.answer(session, move |item| sink.borrow_mut().keep(item));

    let Gathered { items, left_out } = gathered.take();
    let mut parts: Vec<Part> = items.iter().map(|item| part_of(item, page.item(item), code)).collect();
    if left_out > 0 {
        let text = format!("{} and explanations are not shown.", counted(left_out, "more line"));
        parts.push(Part::new(Kind::Aside, format!("<p class=\"aside\">{text}</p>")));
    }
    if let Err(error) = answer.result {
        let start = error
            .location()
            .filter(|location| location.file == name)
            .and_then(|location| offset_of(location, code));
        let range = start.map(|start| [start, start]);
        parts.push(Part { range, ..Part::new(Kind::Error, html::failure(&describe(&error))) });
    }
    parts
}

fn part_of(item: &Item, html: String, code: &str) -> Part {
    let kind = match item {
        Item::Outline(_) | Item::Explanation(_) | Item::Surprise(_) => Kind::Steps,
        Item::Output(..) => Kind::Output,
        Item::Result(_) => Kind::Result,
        Item::Surprises(_) => Kind::Summary,
        Item::Excused(_)
        | Item::NeverCalled(_)
        | Item::BudgetSpent
        | Item::Note(_)
        | Item::Hidden(_)
        | Item::Folded(_)
        | Item::NothingCoerced(_) => Kind::Aside,
    };
    let operands = item.range().and_then(|range| {
        Some(
            operands_in(code.get(range.clone())?)?
                .map(|side| [range.start + side.start, range.start + side.end]),
        )
    });
    Part {
        kind,
        html,
        range: item.range().map(|range| [range.start, range.end]),
        operands,
        cause: if let Item::Surprise(surprise) = item { Some(surprise.text.clone()) } else { None },
    }
}

fn offset_of(Location { line, column, .. }: &Location, code: &str) -> Option<usize> {
    let start: usize = code.split_inclusive('\n').take(line - 1).map(str::len).sum();
    code[start..].char_indices().nth(column - 1).map(|(offset, _)| start + offset)
}
