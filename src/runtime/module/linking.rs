//! Joins each import to the variable that it names.

use rustc_hash::FxHashSet;

use super::{Module, ModuleId, Provider};
use crate::{
    base::{
        linkage::{DEFAULT, Exported, Foreign},
        source::Place,
        text::Text,
    },
    heap::Value,
    runtime::{Completion, Context, NativeError},
};

/// A [ResolvedBinding](https://tc39.es/ecma262/2026/#resolvedbinding-record).
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binding {
    Slot(ModuleId, u32),
    Namespace(ModuleId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Resolution {
    Found(Binding),
    Missing,
    /// Two `export *` statements have different ones.
    Ambiguous,
}

type Visited = FxHashSet<(ModuleId, Text)>;

impl Context {
    /// [Link](https://tc39.es/ecma262/2026/#sec-moduledeclarationlinking), for all the modules of a graph. Either
    /// all are linked, or none.
    pub fn link_modules(&mut self, graph: &[ModuleId]) -> Completion<()> {
        let unlinked: Vec<_> =
            graph.iter().map(|&id| self.module(id)).filter(|module| !module.is_linked.get()).collect();
        for module in &unlinked {
            for export in &module.linkage.exports {
                if let Exported::Foreign(foreign) = &export.from {
                    self.require_binding(module, foreign)?;
                }
            }
            for (import, &slot) in module.linkage.imports.iter().zip(&module.import_slots) {
                self.turn(|cx| {
                    let location = match cx.require_binding(module, &import.from)? {
                        Binding::Slot(owner, slot) => [cx.heap.pinned(&cx.module(owner).record), slot.into()],
                        Binding::Namespace(owner) => {
                            let namespace = cx.module_namespace(owner)?;
                            [cx.heap.record(&[namespace]).into(), 0.into()]
                        }
                    };
                    let location = cx.heap.record(&location).into();
                    if let Some(record) = cx.heap.pinned(&module.record).as_record() {
                        cx.heap.set_record_value(record, slot, location);
                    }
                    Ok(())
                })?;
            }
        }
        for module in unlinked {
            module.is_linked.set(true);
        }
        Ok(())
    }

    /// The value of an import, given what linking put in its slot. It is empty until its declaration has run.
    #[inline]
    pub fn read_import(&mut self, location: Value) -> Value {
        let Some([record, slot]) = location.as_record().map(|location| self.heap.unpack(location)) else {
            return Value::EMPTY;
        };
        record
            .as_record()
            .zip(slot.as_integer())
            .map_or(Value::EMPTY, |(record, slot)| self.heap.record_value(record, slot as u32))
    }

    fn require_binding(&mut self, module: &Module, foreign: &Foreign) -> Completion<Binding> {
        let problem = match self.resolve_foreign(module, foreign, &mut Visited::default())? {
            Resolution::Found(binding) => return Ok(binding),
            Resolution::Missing => "does not provide an export named",
            Resolution::Ambiguous => "contains conflicting star exports for name",
        };
        let request = &module.linkage.requests[foreign.request];
        let (name, span) =
            foreign.name.as_ref().map_or((Text::EMPTY, request.span), |name| (name.text.clone(), name.span));
        let throw = self.error(
            NativeError::Syntax,
            format!("The requested module '{}' {problem} '{name}'", request.specifier),
        );
        Err(self.locate(throw, &Place { source: module.source.clone(), span }))
    }

    fn resolve_foreign(
        &mut self,
        module: &Module,
        foreign: &Foreign,
        visited: &mut Visited,
    ) -> Completion<Resolution> {
        let other = module.dependencies()[foreign.request];
        match &foreign.name {
            None => Ok(Resolution::Found(Binding::Namespace(other))),
            Some(name) => self.nested(|cx| cx.resolve_export(other, &name.text, visited)),
        }
    }

    /// [ResolveExport](https://tc39.es/ecma262/2026/#sec-resolveexport)
    pub(super) fn resolve_export(
        &mut self,
        id: ModuleId,
        name: &Text,
        visited: &mut Visited,
    ) -> Completion<Resolution> {
        let module = self.module(id);
        match module.exports.get(name) {
            _ if !visited.insert((id, name.clone())) => return Ok(Resolution::Missing),
            Some(&Provider::Own(slot)) => return Ok(Resolution::Found(Binding::Slot(id, slot))),
            Some(Provider::Foreign(foreign)) => return self.resolve_foreign(&module, foreign, visited),
            None if *name == DEFAULT => return Ok(Resolution::Missing),
            None => {}
        }
        let mut found = Resolution::Missing;
        for &request in &module.linkage.stars {
            match self.nested(|cx| cx.resolve_export(module.dependencies()[request], name, visited))? {
                Resolution::Missing => {}
                other if found == Resolution::Missing || found == other => found = other,
                _ => return Ok(Resolution::Ambiguous),
            }
        }
        Ok(found)
    }

    /// [GetExportedNames](https://tc39.es/ecma262/2026/#sec-getexportednames), in order. Some may not resolve.
    pub(super) fn exported_names(&self, id: ModuleId) -> Vec<Text> {
        let mut names = Vec::new();
        let mut seen = FxHashSet::from_iter([id]);
        let mut pending = vec![id];
        while let Some(module) = pending.pop().map(|id| self.module(id)) {
            names.extend(module.exports.keys().cloned());
            pending.extend(
                module
                    .linkage
                    .stars
                    .iter()
                    .map(|&request| module.dependencies()[request])
                    .filter(|&id| seen.insert(id)),
            );
        }
        names.sort();
        names.dedup();
        names
    }
}
