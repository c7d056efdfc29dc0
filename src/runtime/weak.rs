//! [Liveness](https://tc39.es/ecma262/2026/#sec-processing-model-of-weakref-and-finalizationregistry-objects): what
//! WeakRef and FinalizationRegistry need of the collector and the event loop.

use super::{Completion, Context, Intrinsic};
use crate::heap::{Blueprint, Class, Heap, Internals, Object, Value};

const KEPT_ALIVE: Object = Intrinsic::KeptAlive.object();
/// The cells whose targets have died.
const CLEANUPS: Object = Intrinsic::Cleanups.object();

pub(super) fn note_lost_target(heap: &mut Heap, owner: Object) {
    if heap.class(owner) == Class::FinalizationCell {
        heap.enqueue(CLEANUPS, &[owner.into()]);
    }
}

impl Context {
    /// [CanBeHeldWeakly](https://tc39.es/ecma262/2026/#sec-canbeheldweakly)
    pub fn can_be_held_weakly(&self, value: Value) -> bool {
        let Some(symbol) = value.as_symbol().map(|symbol| self.heap.symbol_of(symbol)) else {
            return value.is_object();
        };
        symbol.description().is_none_or(|key| self.symbol_registry.get(&key) != Some(&symbol))
    }

    /// [AddToKeptObjects](https://tc39.es/ecma262/2026/#sec-addtokeptobjects)
    pub fn add_to_kept_objects(&mut self, value: Value) {
        self.heap.map_set(KEPT_ALIVE, value, value);
    }

    pub(super) fn clear_kept_objects(&mut self) {
        self.heap.map_clear(KEPT_ALIVE);
    }

    /// Has a registry's callback called with `held`, some time after the target dies. The registry is a map from
    /// its cells to what they hold, and from `null` to its callback.
    pub fn add_finalization_cell(&mut self, registry: Object, target: Value, held: Value) -> Object {
        let cell = self.heap.object(Blueprint::new(
            Class::FinalizationCell,
            None,
            Internals::Fields([registry.into(), Value::UNDEFINED]),
        ));
        self.heap.set_weak_target(cell, target);
        self.heap.map_set(registry, cell.into(), held);
        cell
    }

    /// Calls the callback for one dead target, and says whether there was one.
    pub(super) fn run_next_cleanup(&mut self) -> Completion<bool> {
        let Some(cell) = self.heap.dequeue(CLEANUPS).and_then(|[cell]| cell.as_object()) else {
            return Ok(false);
        };
        if let Some(registry) = self.heap.field(cell, 0).as_object()
            && let Some(held) = self.heap.map_get(registry, cell.into())
            && let Some(callback) = self.heap.map_get(registry, Value::NULL)
        {
            self.heap.map_remove(registry, cell.into());
            self.call(callback, Value::UNDEFINED, &[held])?;
        }
        Ok(true)
    }
}
