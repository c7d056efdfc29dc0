//! What a REPL asks of a session, none of which runs any JavaScript.

use crate::{
    Error,
    base::source::Source,
    heap::{Attributes, Key, Object, Property, Value},
    runtime::{Context, Intrinsic, with_roomy_stack},
    session::{Reading, Session, parse},
    syntax::ast::{ExprKind, StmtKind},
};

/// Whether more input could make this code valid.
pub fn is_unfinished(code: &str) -> bool {
    with_roomy_stack(|| {
        parse(&Source::new("", code.to_owned()), Reading::Typed).is_err_and(|error| error.is_unfinished)
    })
}

/// Keeps a value in `_`, unless the user has taken that name for something of their own.
pub(super) fn remember(cx: &mut Context, value: Value) {
    let global = Intrinsic::Global.object();
    let name = Key::from("_");
    let is_ours = match cx.ordinary_get_own_property(global, &name) {
        Some(property) => property.attributes == Attributes::HIDDEN,
        None => cx.heap.is_extensible(global),
    };
    if is_ours {
        cx.heap.put(global, &name, Property::data(value, Attributes::HIDDEN));
    }
}

impl Session {
    /// The source of each of some expressions, which are separated by commas or else by spaces.
    pub fn split_values(&mut self, list: &str) -> Result<Vec<String>, Error> {
        let by_commas = self.with_script("<values>", list, Reading::Expression, |_, script| {
            let Some(StmtKind::Expression(whole)) = script.body.first().map(|statement| &statement.kind)
            else {
                return Ok(Vec::new());
            };
            let items =
                if let ExprKind::Sequence(items) = &whole.kind { items } else { std::slice::from_ref(whole) };
            Ok(items.iter().map(|item| script.source.slice(item.span).to_owned()).collect())
        });
        by_commas.or_else(|error| {
            let words: Vec<String> = list.split_whitespace().map(String::from).collect();
            let is_value =
                |word: &String| self.with_script("", word, Reading::Expression, |_, _| Ok(())).is_ok();
            if words.iter().all(is_value) { Ok(words) } else { Err(error) }
        })
    }

    /// The names of the properties of `a.b.c`, given that path. With an empty path, the globals.
    pub fn names_in(&mut self, path: &[&str]) -> Vec<String> {
        self.context().run(|cx| {
            let globals = vec![Intrinsic::GlobalLexicals.object(), Intrinsic::Global.object()];
            let holders = path.iter().fold(globals, |holders, &name| {
                let value = holders
                    .into_iter()
                    .find_map(|holder| cx.peek(holder, name))
                    .filter(|value| !value.is_nullish() && !value.is_empty());
                Vec::from_iter(value.and_then(|value| cx.to_object(value).ok()))
            });
            let mut names: Vec<String> =
                holders.into_iter().flat_map(|holder| inherited_names(cx, holder)).collect();
            names.sort();
            names.dedup();
            names
        })
    }
}

fn inherited_names(cx: &mut Context, object: Object) -> Vec<String> {
    let mut names = Vec::new();
    let mut next = Some(object);
    while let Some(holder) = next {
        cx.populate(holder);
        names.extend(cx.heap.named_keys(holder).iter().filter_map(Key::to_text).map(|name| name.to_string()));
        names.extend(cx.heap.array_length(holder).map(|_| "length".to_owned()));
        next = cx.heap.prototype(holder);
    }
    names.retain(|name| name.chars().all(|found| found == '$' || unicode_id_start::is_id_continue(found)));
    names
}
