//! Loading modules: an entry and all that it imports, and `import(…)`.

use std::{path::Path, rc::Rc};

use rustc_hash::FxHashSet;

use super::{Expr, Manner, lowering::Lowering, script::begin_lowering};
use crate::{
    base::{
        linkage::{DEFAULT, Export, Exported, Linkage, Name, Request},
        source::{Input, Place, Source, Span},
        text::Text,
    },
    heap::{Object, Value},
    runtime::{
        Absence, Address, BadSpecifier, Call, Capability, Completion, Context, Intrinsic, Module, ModuleId,
        NativeError, Schedule, Throw,
    },
    syntax::{
        self, Goal,
        ast::{self, Script},
    },
    trace::Operation,
};

pub(super) fn run_module(cx: &mut Context, script: &mut Script, manner: Manner) -> Completion<Value> {
    let source = &script.source;
    let loader = cx.host.loader.as_ref().filter(|_| source.is_file);
    let address = loader.map(|loader| Address {
        // A script that was named may be one that could not be imported.
        path: loader.identify(source.name.as_ref()).unwrap_or_else(|_| source.name.clone()),
        suffix: String::new(),
    });
    let id = match address.as_ref().and_then(|address| cx.find_module(address)) {
        Some(id) if cx.module(id).source.text == source.text => id,
        _ => instantiate(cx, address, script, Manner { has_value: false, ..manner })?,
    };
    script.body = Vec::new();
    let promise = load_and_evaluate(cx, id)?;
    cx.wait_for(promise)
}

/// Makes a module's variables and functions, which a cycle may use before its statements run.
fn instantiate(
    cx: &mut Context,
    address: Option<Address>,
    script: &Script,
    manner: Manner,
) -> Completion<ModuleId> {
    let mut lowering = begin_lowering(cx, script, manner);
    let start = lowering.script_entry(script);
    let body = lowering.top_level(script);
    let code = lowering.suspendable(body, None);
    cx.turn(|cx| {
        let frame = code.push_frame(cx, Value::UNDEFINED);
        start.execute(cx, frame)?;
        let record = cx.heap.pin(cx.heap.load(frame.at(script.scope.nearest_record())));
        let code = cx.prepare_code(code, frame.0);
        let slot_of = |name: &Text| script.scope.binding(name).map_or(0, |binding| binding.index);
        let module =
            Module::new(script.source.clone(), script.linkage.clone().unwrap_or_default(), record, slot_of);
        let module = module.with_code(cx.heap.pin(code), script.awaits());
        Ok(cx.add_module(address, module))
    })
}

fn load_and_evaluate(cx: &mut Context, root: ModuleId) -> Completion<Object> {
    let mut graph = vec![root];
    let mut seen = FxHashSet::from_iter([root]);
    let mut next = 0;
    while let Some(module) = graph.get(next).map(|&id| cx.module(id)) {
        next += 1;
        let load_request = |request: &Request| {
            let place = Place { source: module.source.clone(), span: request.span };
            cx.turn(|cx| load(cx, request, &module.source.name)).map_err(|throw| cx.locate(throw, &place))
        };
        let dependencies = match module.dependencies.get() {
            Some(known) => known.clone(),
            None => module.linkage.requests.iter().map(load_request).collect::<Completion<_>>()?,
        };
        graph.extend(module.dependencies.get_or_init(|| dependencies).iter().filter(|&&id| seen.insert(id)));
    }
    cx.link_modules(&graph)?;
    cx.evaluate_module(root)
}

/// [HostLoadImportedModule](https://tc39.es/ecma262/2026/#sec-HostLoadImportedModule)
fn load(cx: &mut Context, request: &Request, referrer: &str) -> Completion<ModuleId> {
    let specifier = request.specifier.to_string();
    let refuse = |cx: &mut Context, reason: String| {
        cx.error(NativeError::Plain, format!("Cannot import '{specifier}': {reason}"))
    };
    let Address { path, suffix } = Address::read(&specifier).map_err(|fault| match fault {
        BadSpecifier::Malformed(reason) => refuse(cx, reason.into()),
        BadSpecifier::NotAFile => {
            let throw = refuse(cx, "eqeq has no packages, and none of Node's own modules".into());
            cx.blame_on_absence(throw, Absence::Package)
        }
    })?;
    let path = Path::new(referrer).parent().unwrap_or(Path::new("")).join(path);
    let name = match &cx.host.loader {
        Some(loader) => loader.identify(&path),
        None => Err("imports are not allowed here".into()),
    };
    let name = name.map_err(|reason| refuse(cx, reason))?;
    let is_json = name.ends_with(".json");
    check_attributes(cx, request, is_json)?;
    let address = Address { path: name.clone(), suffix };
    if let Some(id) = cx.find_module(&address) {
        return Ok(id);
    }
    let text = cx.host.loader.as_ref().map_or(Ok(String::new()), |loader| loader.read(&name));
    let source = Source::of(Input::file(name, text.map_err(|reason| refuse(cx, reason))?));
    cx.require_room()?;
    if is_json {
        return json_module(cx, address, source);
    }
    match cx.with_checkpoint(|checkpoint| syntax::parse(&source, Goal::Module, checkpoint))? {
        Ok(script) => instantiate(cx, Some(address), &script, Manner::default()),
        Err(error) => {
            let throw = cx.error(NativeError::Syntax, error.message);
            let throw = cx.locate(throw, &Place { source, span: error.span });
            Err(error.help.into_iter().fold(throw, |throw, help| cx.advise(throw, help)))
        }
    }
}

fn check_attributes(
    cx: &mut Context,
    Request { specifier, attributes, .. }: &Request,
    is_json: bool,
) -> Completion<()> {
    if let Some((key, _)) = attributes.iter().find(|(key, _)| key != "type") {
        return Err(cx.error(NativeError::Syntax, format!("Import attribute \"{key}\" is not supported")));
    }
    match attributes.first() {
        None if is_json => {
            let throw =
                cx.type_error(format!("Module \"{specifier}\" needs an import attribute of type \"json\""));
            Err(cx.advise(throw, "add `with { type: \"json\" }` after the path".into()))
        }
        Some((_, kind)) if kind != "json" || !is_json => {
            Err(cx.type_error(format!("Module \"{specifier}\" is not of type \"{kind}\"")))
        }
        _ => Ok(()),
    }
}

fn json_module(cx: &mut Context, address: Address, source: Rc<Source>) -> Completion<ModuleId> {
    let text = cx.heap.string(&*source.text);
    let value = cx.call(Intrinsic::JsonParse.into(), Value::UNDEFINED, &[text])?;
    let record = cx.heap.record(&[value]);
    let name = Name { text: DEFAULT, span: Span::default() };
    let linkage = Linkage {
        exports: vec![Export { name: name.clone(), from: Exported::Local(name) }],
        ..Linkage::default()
    };
    let module = Module::new(source, linkage, cx.heap.pin(record.into()), |_| 0);
    Ok(cx.add_module(Some(address), module))
}

/// [EvaluateImportCall](https://tc39.es/ecma262/2026/#sec-evaluate-import-call). As in Node, the file is read only
/// after the jobs that are waiting.
fn begin_import(
    cx: &mut Context,
    promise: Object,
    specifier: Value,
    options: Value,
    referrer: &str,
) -> Completion<()> {
    let specifier = cx.to_string_value(specifier)?.into();
    let mut captures = vec![promise.into(), cx.heap.string(referrer), specifier];
    let not_an_object = |cx: &mut Context, what: &str| -> Throw {
        cx.type_error(format!("The {what} of import() must be an object"))
    };
    if let Some(options) = options.defined() {
        let options = options.as_object().ok_or_else(|| not_an_object(cx, "second argument"))?;
        if let Some(attributes) = cx.get(options, "with")?.defined() {
            let attributes = attributes.as_object().ok_or_else(|| not_an_object(cx, "'with' option"))?;
            for key in cx.own_property_keys(attributes)?.iter().filter(|key| !key.is_symbol()) {
                if cx.is_own_enumerable(attributes, key)? {
                    let value = cx.get(attributes, key)?;
                    value
                        .as_string()
                        .ok_or_else(|| cx.type_error("Import attribute value must be a string"))?;
                    captures.extend([cx.key_to_value(key), value]);
                }
            }
        }
    }
    let task = cx.create_closure(0, &captures, continue_import);
    cx.set_timer(Schedule::Immediate, &[task], None);
    Ok(())
}

fn continue_import(cx: &mut Context, call: &Call) -> Completion<Value> {
    let captures = cx.captures(call);
    let captures = cx.heap.record_values(captures);
    let promise = Capability { promise: captures[0], ..Capability::NONE };
    let texts: Vec<Text> = captures[1..]
        .iter()
        .filter_map(|value| value.as_string())
        .map(|string| cx.heap.text(string))
        .collect();
    let attributes = texts[2..].chunks(2).map(|pair| (pair[0].clone(), pair[1].clone())).collect();
    let request = Request { specifier: texts[1].clone(), attributes, span: Span::default() };
    match load(cx, &request, &texts[0].to_string()).and_then(|id| Ok((id, load_and_evaluate(cx, id)?))) {
        Ok((id, evaluation)) => {
            let give_namespace = cx.create_closure(0, &[id.to_value()], |cx, call| {
                let id = ModuleId::captured(cx, call);
                cx.module_namespace(id)
            });
            cx.perform_promise_then(evaluation, [give_namespace, Value::UNDEFINED], promise);
            Ok(Value::UNDEFINED)
        }
        Err(throw) => {
            cx.catch_as_reason(throw).and_then(|reason| cx.resolve_capability(promise, Err(reason)))
        }
    }
}

impl Lowering<'_> {
    pub(super) fn import_call(&mut self, arguments: &[ast::Expr], span: Span) -> Expr {
        let specifier = self.expression(&arguments[0]);
        let options = arguments.get(1).map_or(Expr::UNDEFINED, |options| self.expression(options));
        let site = self.site(span, Operation::Call);
        Expr::from_fn(move |cx, frame| {
            let arguments = [specifier.evaluate(cx, frame)?, options.evaluate(cx, frame)?];
            cx.at_call(&site, [Value::UNDEFINED; 2], &arguments, |cx| {
                let promise = cx.create_promise();
                if let Err(throw) =
                    begin_import(cx, promise, arguments[0], arguments[1], &site.place.source.name)
                {
                    let reason = cx.catch_as_reason(throw)?;
                    cx.resolve_promise(promise, Err(reason))?;
                }
                Ok(promise.into())
            })
        })
    }

    pub(super) fn import_meta(&self) -> Expr {
        let source = self.unit.source.clone();
        Expr::from_fn(move |cx, _| Ok(cx.import_meta(&source)))
    }
}
