//! Records: fixed rows of values with a parent. They hold captured variables, accessor pairs and bound arguments.

use gc_arena::{Collect, Gc, Mutation, barrier::field, lock::Lock};

use super::{Heap, Mark, Object, Record, Slot, Value, object::Payload, stack::stale};
use crate::base::meter::Charge;

pub(super) type RecordRef<'gc> = Gc<'gc, RecordCell<'gc>>;

#[derive(Collect)]
#[collect(no_drop)]
pub(super) struct RecordCell<'gc> {
    parent: Option<RecordRef<'gc>>,
    slots: Box<[Lock<Slot<'gc>>]>,
    #[collect(require_static)]
    _charge: Charge,
}

#[inline]
pub(super) fn allocate<'gc>(
    mc: &Mutation<'gc>,
    parent: Option<RecordRef<'gc>>,
    slots: impl IntoIterator<Item = Slot<'gc>>,
) -> RecordRef<'gc> {
    let slots: Box<[_]> = slots.into_iter().map(Lock::new).collect();
    let _charge = Charge::new(64 + size_of_val(&*slots));
    Gc::new(mc, RecordCell { parent, slots, _charge })
}

impl<'gc> RecordCell<'gc> {
    #[inline(always)]
    pub fn get(&self, index: usize) -> Slot<'gc> {
        self.slots[index].get()
    }

    #[inline(always)]
    pub fn slots(&self) -> impl ExactSizeIterator<Item = Slot<'gc>> {
        self.slots.iter().map(Lock::get)
    }
}

#[inline(always)]
fn set<'gc>(mc: &Mutation<'gc>, record: RecordRef<'gc>, index: usize, slot: Slot<'gc>) {
    field!(Gc::write(mc, record), RecordCell, slots).as_deref()[index].unlock().set(slot);
}

impl<'gc> Slot<'gc> {
    #[inline]
    pub(super) fn as_record(self) -> Option<RecordRef<'gc>> {
        if let Self::Record(record) = self { Some(record) } else { None }
    }

    #[inline(always)]
    fn ancestor(self, hops: u32) -> RecordRef<'gc> {
        let Self::Record(mut record) = self else { stale() };
        for _ in 0..hops {
            let Some(parent) = record.parent else { stale() };
            record = parent;
        }
        record
    }
}

impl Heap {
    /// Puts a new record in the place `target`, as a child of the one in `parent`.
    #[inline]
    pub fn open_record(&mut self, target: Mark, parent: Mark, initial: &[Value]) {
        self.write(|mc, roots| {
            let slots = initial.iter().map(|&value| Slot::Immediate(value));
            let record = allocate(mc, roots.stack.at(parent.0).as_record(), slots);
            roots.stack.set(target.0, Slot::Record(record));
        });
    }

    /// Replaces the record in a place with a copy, leaving the original to the closures that have it.
    pub fn renew_record(&mut self, place: Mark) {
        self.write(|mc, roots| {
            let original = roots.stack.at(place.0).ancestor(0);
            roots.stack.set(place.0, Slot::Record(allocate(mc, original.parent, original.slots())));
        });
    }

    /// Slot `index` of the record that is `hops` parents up from the one in `place`.
    #[inline(always)]
    pub fn captured(&mut self, place: Mark, hops: u32, index: u32) -> Value {
        self.write(
            #[inline(always)]
            |_, roots| {
                let slot = roots.stack.at(place.0).ancestor(hops).get(index as usize);
                roots.stack.root(slot)
            },
        )
    }

    /// The same, unless it is empty or the stack would have to grow.
    #[inline(always)]
    pub fn try_captured(&mut self, place: Mark, hops: u32, index: u32) -> Option<Value> {
        self.write(
            #[inline(always)]
            |_, roots| {
                let slot = roots.stack.at(place.0).ancestor(hops).get(index as usize);
                roots.stack.try_root(slot).filter(|value| !value.is_empty())
            },
        )
    }

    #[inline(always)]
    pub fn set_captured(&mut self, place: Mark, hops: u32, index: u32, value: Value) {
        self.read(
            #[inline(always)]
            |mc, roots| {
                set(mc, roots.stack.at(place.0).ancestor(hops), index as usize, roots.stack.slot(value));
            },
        );
    }

    pub fn record(&mut self, values: &[Value]) -> Record {
        Record(self.write(|mc, roots| {
            let record = allocate(mc, None, values.iter().map(|&value| roots.stack.slot(value)));
            roots.stack.root(Slot::Record(record))
        }))
    }

    /// A copy of a frame of `size` places.
    pub fn frame_record(&mut self, frame: Mark, size: usize) -> Record {
        Record(self.write(|mc, roots| {
            let record = allocate(mc, None, roots.stack.places(frame.0, size).iter().copied());
            roots.stack.root(Slot::Record(record))
        }))
    }

    /// Copies a frame to the record that the object has for it.
    #[inline(always)]
    pub fn save_frame(&mut self, owner: Object, frame: Mark, size: usize) {
        self.read(
            #[inline(always)]
            |mc, roots| {
                let record = roots.stack.object(owner).borrow().record().unwrap_or_else(|| stale());
                let saved = &field!(Gc::write(mc, record), RecordCell, slots).as_deref()[..size];
                for (index, &slot) in roots.stack.places(frame.0, size).iter().enumerate() {
                    saved[index].unlock().set(slot);
                }
            },
        );
    }

    /// Pushes the frame that was saved.
    #[inline(always)]
    pub fn restore_frame(&mut self, owner: Object) -> Mark {
        let frame = self.mark();
        self.write(
            #[inline(always)]
            |_, roots| {
                let record = roots.stack.object(owner).borrow().record().unwrap_or_else(|| stale());
                roots.stack.push_all(record.slots());
            },
        );
        frame
    }

    pub fn drop_frame(&mut self, owner: Object) {
        self.edit(owner, |_, _, owner| {
            if let Payload::Host { record, .. } = &mut owner.payload {
                *record = None;
            }
        });
    }

    pub fn record_values(&mut self, record: Record) -> Vec<Value> {
        self.write(|_, roots| roots.stack.record(record).slots().map(|slot| roots.stack.root(slot)).collect())
    }

    /// The first values of a record.
    #[inline]
    pub fn unpack<const N: usize>(&mut self, record: Record) -> [Value; N] {
        self.write(|_, roots| {
            let record = roots.stack.record(record);
            std::array::from_fn(|index| roots.stack.root(record.get(index)))
        })
    }

    pub fn record_value(&mut self, record: Record, index: u32) -> Value {
        self.captured(Mark(record.0.position()), 0, index)
    }

    pub fn set_record_value(&mut self, record: Record, index: u32, value: Value) {
        self.set_captured(Mark(record.0.position()), 0, index, value);
    }
}
