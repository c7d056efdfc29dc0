//! The options of Node's `util.inspect` as scripts give and get them.

use super::InspectOptions;
use crate::{
    heap::Value,
    runtime::{Call, Completion, Context, Native},
};

impl Context {
    /// Changes the options that an object has something to say about.
    pub fn read_inspect_options(&mut self, given: Value) -> Completion<InspectOptions> {
        let mut options = InspectOptions::CONSOLE;
        let Some(given) = given.as_object() else { return Ok(options) };
        let mut limit = |name| {
            self.get(given, name)
                .map(|value| if value.is_null() { Some(f64::INFINITY) } else { value.as_number() })
        };
        options.depth = limit("depth")?.map_or(options.depth, |depth| depth as i64);
        options.most_items = limit("maxArrayLength")?.map_or(options.most_items, |most| most as usize);
        options.line_width = limit("breakLength")?.map_or(options.line_width, |width| width as usize);
        options.shows_hidden = self.get(given, "showHidden").map(|value| self.is_truthy(value))?;
        Ok(options)
    }

    /// What an object's custom inspect method is called with: the depth left, the options, and `inspect` itself.
    pub(super) fn hook_arguments(&mut self, options: InspectOptions) -> [Value; 3] {
        let mut function = |name: &str, run: Native| {
            let function = self.create_closure(2, &[], run);
            if let Some(function) = function.as_object() {
                self.set_function_name(function, "", &name.into());
            }
            function
        };
        let stylize = function("stylizeNoColor", |_, call| Ok(call.argument(0)));
        let inspect = function("inspect", inspect);
        let depth = (options.depth as f64).into();
        let described = self.create_object();
        let properties = [
            ("stylize", stylize),
            ("showHidden", options.shows_hidden.into()),
            ("depth", depth),
            ("colors", Value::FALSE),
            ("customInspect", Value::TRUE),
            ("showProxy", options.shows_proxies.into()),
            ("maxArrayLength", options.most_items.into()),
            ("maxStringLength", super::full::LONGEST_STRING.into()),
            ("breakLength", options.line_width.into()),
            ("compact", 3.into()),
            ("sorted", Value::FALSE),
            ("getters", Value::FALSE),
            ("numericSeparator", Value::FALSE),
        ];
        for (name, value) in properties {
            self.put(described, name, value);
        }
        [depth, described.into(), inspect]
    }
}

fn inspect(cx: &mut Context, call: &Call) -> Completion<Value> {
    let options = cx.read_inspect_options(call.argument(1))?;
    let text = cx.inspect(call.argument(0), options)?;
    Ok(cx.heap.string(text))
}
