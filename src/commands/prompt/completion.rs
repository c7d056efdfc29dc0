//! Completes a name as it is typed. No JavaScript runs.

use super::{COMMANDS, Prompt};
use crate::{
    heap::{Key, Object},
    runtime::{Context, Intrinsic},
    session::Session,
};

impl Prompt {
    /// What the end of the typed text could become, and the byte at which that would start.
    pub fn complete(&mut self, typed: &str) -> (usize, Vec<String>) {
        let (before, chain) = typed.split_at(
            typed.trim_end_matches(|found: char| found.is_alphanumeric() || "_$.".contains(found)).len(),
        );
        let mut path: Vec<&str> = chain.split('.').collect();
        let mut prefix = path.pop().unwrap_or_default();
        let mut names = match (&path[..], before.chars().last()) {
            ([""], None) => {
                prefix = chain;
                COMMANDS.iter().map(|(name, ..)| (*name).to_owned()).collect()
            }
            ([""], Some('"' | '\'' | '`')) => self.session.names_in(&["String", "prototype"]),
            _ => self.session.names_in(&path),
        };
        names.retain(|name| name.starts_with(prefix) && !(prefix.is_empty() && name.starts_with("__")));
        names.dedup();
        (typed.len() - prefix.len(), names)
    }
}

impl Session {
    /// The names of the properties of `a.b.c`, given that path. With an empty path, the globals.
    fn names_in(&mut self, path: &[&str]) -> Vec<String> {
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
