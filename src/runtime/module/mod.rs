//! [Modules](https://tc39.es/ecma262/2026/#sec-cyclic-module-records), once they are loaded: linking them, and
//! evaluating them in order.

mod address;
mod evaluation;
mod linking;
mod namespace;
mod shelf;

use std::{
    cell::{Cell, OnceCell, RefCell},
    rc::Rc,
};

use rustc_hash::FxHashMap;

pub use address::{Address, BadSpecifier};
pub use shelf::{Shelf, normalized};

use super::Context;
use crate::{
    base::{
        linkage::{Exported, Foreign, Linkage},
        source::Source,
        text::Text,
    },
    heap::{Pin, Value},
};

/// A position among the realm's modules.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct ModuleId(usize);

/// What a module exports under a name, with `import` followed by `export` already joined up.
enum Provider {
    /// A slot of its record.
    Own(u32),
    Foreign(Foreign),
}

pub struct Module {
    pub source: Rc<Source>,
    pub linkage: Linkage,
    /// One for each request, once they are all loaded.
    pub dependencies: OnceCell<Vec<ModuleId>>,
    exports: FxHashMap<Text, Provider>,
    /// The slot of each import.
    import_slots: Vec<u32>,
    record: Pin,
    /// The coroutine that runs its statements. A JSON module has none.
    code: Option<Pin>,
    has_top_level_await: bool,
    is_linked: Cell<bool>,
    namespace: OnceCell<Pin>,
    meta: OnceCell<Pin>,
    progress: RefCell<evaluation::Progress>,
}

#[derive(Default)]
pub(super) struct Modules {
    all: Vec<Rc<Module>>,
    by_address: FxHashMap<Address, ModuleId>,
    /// Typed code has no address.
    by_source: FxHashMap<*const Source, (ModuleId, Option<Address>)>,
    /// How many have begun to be evaluated asynchronously.
    async_count: u32,
}

impl Module {
    /// `slot_of` finds a variable in the record.
    pub fn new(source: Rc<Source>, linkage: Linkage, record: Pin, slot_of: impl Fn(&Text) -> u32) -> Self {
        let imports: FxHashMap<_, _> =
            linkage.imports.iter().map(|import| (&import.local.text, &import.from)).collect();
        let origin = |from: &Exported| match from {
            Exported::Foreign(foreign) => Provider::Foreign(foreign.clone()),
            Exported::Local(local) => imports.get(&local.text).map_or_else(
                || Provider::Own(slot_of(&local.text)),
                |&foreign| Provider::Foreign(foreign.clone()),
            ),
        };
        Self {
            exports: linkage
                .exports
                .iter()
                .map(|export| (export.name.text.clone(), origin(&export.from)))
                .collect(),
            import_slots: linkage.imports.iter().map(|import| slot_of(&import.local.text)).collect(),
            source,
            linkage,
            dependencies: OnceCell::new(),
            record,
            code: None,
            has_top_level_await: false,
            is_linked: Cell::new(false),
            namespace: OnceCell::new(),
            meta: OnceCell::new(),
            progress: RefCell::default(),
        }
    }

    pub fn with_code(self, code: Pin, has_top_level_await: bool) -> Self {
        Self { code: Some(code), has_top_level_await, ..self }
    }

    fn dependencies(&self) -> &[ModuleId] {
        self.dependencies.get().map_or(&[], Vec::as_slice)
    }
}

impl Context {
    pub fn add_module(&mut self, address: Option<Address>, module: Module) -> ModuleId {
        let id = ModuleId(self.modules.all.len());
        self.modules.by_source.insert(Rc::as_ptr(&module.source), (id, address.clone()));
        self.modules.by_address.extend(address.map(|address| (address, id)));
        self.modules.all.push(Rc::new(module));
        id
    }

    pub fn find_module(&self, address: &Address) -> Option<ModuleId> {
        self.modules.by_address.get(address).copied()
    }

    pub fn module(&self, id: ModuleId) -> Rc<Module> {
        self.modules.all[id.0].clone()
    }

    pub fn import_meta(&mut self, source: &Rc<Source>) -> Value {
        let Some((id, address)) = self.modules.by_source.get(&Rc::as_ptr(source)).cloned() else {
            return Value::UNDEFINED;
        };
        let module = self.module(id);
        let meta = module.meta.get_or_init(|| {
            let meta = self.ordinary_object_create(None);
            // As in Node, typed code seems to be in a file in the working folder.
            let address = address.unwrap_or(Address { path: "[eval]".into(), suffix: String::new() });
            for (key, text) in self.host.loader.as_ref().map_or_else(Vec::new, |loader| loader.meta(&address))
            {
                let text = self.heap.string(text);
                self.put(meta, key, text);
            }
            self.heap.pin(meta.into())
        });
        self.heap.pinned(meta)
    }
}
