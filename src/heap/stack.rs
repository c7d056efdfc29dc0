//! The stack of roots, which holds frames and whatever handles point at, and pins for what outlives it.

use std::{cell::RefCell, rc::Rc};

use gc_arena::{Collect, Gc};

use super::{
    Heap, Slot,
    object::{Code, ObjectRef, Payload},
    record::RecordRef,
    string::StringRef,
    value::{Object, Record, Str, Value},
};

/// With debug assertions on, every slot has a stamp that its handles must match, so a stale one panics.
const IS_CHECKED: bool = cfg!(debug_assertions);

#[derive(Collect)]
#[collect(no_drop)]
pub(super) struct Stack<'gc> {
    slots: Vec<Slot<'gc>>,
    stamps: Vec<u16>,
    /// Zero until the permanent objects are in place.
    last_stamp: u16,
}

impl<'gc> Stack<'gc> {
    pub fn new() -> Self {
        Self { slots: Vec::with_capacity(256), stamps: Vec::new(), last_stamp: 0 }
    }

    #[inline(always)]
    fn restamp(&mut self, position: usize) {
        if IS_CHECKED {
            self.last_stamp = if self.last_stamp == 0 { 0 } else { self.last_stamp % u16::MAX + 1 };
            self.stamps.resize(self.slots.len(), 0);
            self.stamps[position] = self.last_stamp;
        }
    }

    #[inline(always)]
    fn restamp_from(&mut self, first: usize) {
        if IS_CHECKED {
            (first..self.slots.len()).for_each(|position| self.restamp(position));
        }
    }

    #[inline(always)]
    fn handle(&self, slot: Slot<'gc>, position: usize) -> Value {
        if let Slot::Immediate(value) = slot {
            return value;
        }
        Value::handle(slot.tag(), position, if IS_CHECKED { self.stamps[position] } else { 0 })
    }

    #[inline(always)]
    pub fn push(&mut self, slot: Slot<'gc>) {
        self.slots.push(slot);
        self.restamp(self.slots.len() - 1);
    }

    #[inline]
    pub fn push_all(&mut self, slots: impl Iterator<Item = Slot<'gc>>) {
        let first = self.slots.len();
        self.slots.extend(slots);
        self.restamp_from(first);
    }

    /// Pushes at least this many `undefined`s, with no stamps. Whole blocks are quicker to write than an exact count.
    #[inline(always)]
    fn push_blanks(&mut self, count: usize) {
        let end = self.slots.len() + count;
        loop {
            self.slots.extend_from_slice(&[Slot::UNDEFINED; 4]);
            if self.slots.len() >= end {
                break;
            }
        }
    }

    #[inline]
    pub fn places(&self, first: usize, count: usize) -> &[Slot<'gc>] {
        &self.slots[first..first + count]
    }

    /// Makes a stored value usable outside the arena.
    #[inline(always)]
    pub fn root(&mut self, slot: Slot<'gc>) -> Value {
        if let Slot::Immediate(value) = slot {
            return value;
        }
        let position = self.slots.len();
        self.push(slot);
        self.handle(slot, position)
    }

    /// [`Self::root`], unless the stack would have to grow. A caller that needs no call saves no registers.
    #[inline(always)]
    pub fn try_root(&mut self, slot: Slot<'gc>) -> Option<Value> {
        match slot {
            Slot::Immediate(value) => Some(value),
            Slot::Record(_) => None,
            _ if self.slots.len() < self.slots.capacity() => Some(self.root(slot)),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn object_at(&self, place: Mark) -> Option<ObjectRef<'gc>> {
        if let Slot::Object(object) = self.slots.get(place.0)? { Some(*object) } else { None }
    }

    #[inline(always)]
    fn follow(&self, handle: Value) -> Slot<'gc> {
        debug_assert_eq!(self.stamps[handle.position()], handle.stamp(), "stale handle");
        self.slots[handle.position()]
    }

    #[inline(always)]
    pub fn slot(&self, value: Value) -> Slot<'gc> {
        if value.is_handle() { self.follow(value) } else { Slot::Immediate(value) }
    }

    #[inline(always)]
    pub fn object(&self, handle: Object) -> ObjectRef<'gc> {
        let Slot::Object(object) = self.follow(handle.0) else { stale() };
        object
    }

    #[inline(always)]
    pub fn string(&self, handle: Str) -> StringRef<'gc> {
        let Slot::String(string) = self.follow(handle.0) else { stale() };
        string
    }

    #[inline(always)]
    pub fn record(&self, handle: Record) -> RecordRef<'gc> {
        let Slot::Record(record) = self.follow(handle.0) else { stale() };
        record
    }

    #[inline(always)]
    pub fn at(&self, position: usize) -> Slot<'gc> {
        self.slots[position]
    }

    #[inline(always)]
    pub fn set(&mut self, position: usize, slot: Slot<'gc>) {
        self.slots[position] = slot;
        self.restamp(position);
    }
}

#[inline(always)]
fn slot_among<'gc>(slots: &[Slot<'gc>], value: Value) -> Slot<'gc> {
    if value.is_handle() { slots[value.position()] } else { Slot::Immediate(value) }
}

#[cold]
pub(super) fn stale() -> ! {
    panic!("stale handle")
}

/// A position on the stack.
#[derive(Debug, Clone, Copy)]
pub struct Mark(pub(super) usize);

impl Mark {
    #[inline(always)]
    pub fn plus(self, offset: u32) -> Self {
        Self(self.0 + offset as usize)
    }
}

pub(super) type ReleasedPins = Rc<RefCell<Vec<u32>>>;

/// Keeps a value alive until this is dropped, however the stack is cut.
pub struct Pin {
    index: u32,
    released: ReleasedPins,
}

impl Drop for Pin {
    fn drop(&mut self) {
        self.released.borrow_mut().push(self.index);
    }
}

impl Heap {
    /// Everything pushed so far is permanent, and can be named by [`Object::permanent`].
    pub fn seal_permanent(&mut self) {
        self.write(|_, roots| roots.stack.last_stamp = 1);
    }

    #[inline(always)]
    pub fn mark(&self) -> Mark {
        self.read(|_, roots| Mark(roots.stack.slots.len()))
    }

    /// The bytes that the stack takes up, with the smaller ones that it has outgrown and the allocator still holds.
    pub fn stack_bytes(&self) -> usize {
        2 * self.mark().0 * size_of::<Slot>()
    }

    /// Ends every handle made since the mark.
    #[inline(always)]
    pub fn cut(&mut self, mark: Mark) {
        self.write(|_, roots| roots.stack.slots.truncate(mark.0));
    }

    /// Cuts the stack back, and returns a new handle to the one value that is still wanted.
    #[inline(always)]
    pub fn cut_keeping(&mut self, mark: Mark, value: Value) -> Value {
        self.write(
            #[inline(always)]
            |_, roots| {
                if !value.is_handle() {
                    roots.stack.slots.truncate(mark.0);
                    return value;
                }
                let slot = roots.stack.slot(value);
                roots.stack.slots.truncate(mark.0);
                roots.stack.root(slot)
            },
        )
    }

    /// Pushes a place that can be read with [`Self::load`] and changed with [`Self::store`].
    #[inline(always)]
    pub fn push(&mut self, value: Value) -> Mark {
        let mark = self.mark();
        self.write(
            #[inline(always)]
            |_, roots| roots.stack.push(roots.stack.slot(value)),
        );
        mark
    }

    /// Pushes at least `size` places: the function's record, then the arguments, then `undefined` for the rest.
    /// `this` is a value for one more of them.
    #[inline(always)]
    pub fn push_frame(
        &mut self,
        function: Object,
        arguments: &[Value],
        this: Option<(u32, Value)>,
        size: usize,
    ) -> Mark {
        let mark = self.mark();
        self.write(
            #[inline(always)]
            |_, roots| {
                let stack = &mut roots.stack;
                let function = stack.object(function);
                stack.push_blanks(size);
                let (below, frame) = stack.slots.split_at_mut(mark.0);
                debug_assert!(
                    arguments
                        .iter()
                        .all(|value| !value.is_handle() || stack.stamps[value.position()] == value.stamp()),
                    "stale handle"
                );
                if let Payload::Function { record: Some(record), .. } = function.borrow().payload {
                    frame[0] = Slot::Record(record);
                }
                for (place, &argument) in frame[1..].iter_mut().zip(arguments) {
                    *place = slot_among(below, argument);
                }
                if let Some((offset, this)) = this {
                    frame[offset as usize] = slot_among(below, this);
                }
                stack.restamp_from(mark.0);
            },
        );
        mark
    }

    /// The same with no values yet, if `choose` finds something to run in the function's code. It gives the size too.
    #[inline(always)]
    pub fn try_push_frame<T>(
        &mut self,
        function: Object,
        choose: impl FnOnce(&Rc<Code>) -> Option<(T, usize)>,
    ) -> Option<(T, Mark)> {
        self.write(
            #[inline(always)]
            |_, roots| {
                let stack = &mut roots.stack;
                let (chosen, size, record) = match &stack.object(function).borrow().payload {
                    Payload::Function { code, record, .. } => {
                        let (chosen, size) = choose(code)?;
                        (chosen, size, *record)
                    }
                    _ => return None,
                };
                let first = stack.slots.len();
                stack.push_blanks(size);
                if let Some(record) = record {
                    stack.slots[first] = Slot::Record(record);
                }
                stack.restamp_from(first);
                Some((chosen, Mark(first)))
            },
        )
    }

    /// The value in a place. A handle points at the place itself, so it ends when the place is stored to.
    #[inline(always)]
    pub fn load(&self, place: Mark) -> Value {
        self.read(
            #[inline(always)]
            |_, roots| roots.stack.handle(roots.stack.at(place.0), place.0),
        )
    }

    /// The place that a handle points at.
    #[inline(always)]
    pub fn place_of(&self, object: Object) -> Mark {
        if IS_CHECKED {
            self.read(|_, roots| _ = roots.stack.object(object));
        }
        Mark(object.0.position())
    }

    /// What a place holds, if that is a number or a constant.
    #[inline(always)]
    pub fn immediate_at(&self, place: Mark) -> Option<Value> {
        self.read(|_, roots| {
            if let Slot::Immediate(value) = roots.stack.slots.get(place.0)? { Some(*value) } else { None }
        })
    }

    #[inline(always)]
    pub fn store(&mut self, place: Mark, value: Value) {
        // Storing a place's own value must not end the handle to it.
        if !(IS_CHECKED && value.is_handle() && value.position() == place.0) {
            self.write(
                #[inline(always)]
                |_, roots| roots.stack.set(place.0, roots.stack.slot(value)),
            );
        }
    }

    #[inline(always)]
    pub fn store_copy(&mut self, place: Mark, original: Mark) {
        self.write(
            #[inline(always)]
            |_, roots| roots.stack.set(place.0, roots.stack.at(original.0)),
        );
    }

    /// A handle of its own, which outlasts a change to the place that `value` was loaded from.
    #[inline(always)]
    pub fn copy(&mut self, value: Value) -> Value {
        self.write(|_, roots| roots.stack.root(roots.stack.slot(value)))
    }

    pub fn pin(&mut self, value: Value) -> Pin {
        let index = self.write(|_, roots| {
            let index = roots.free_pins.pop().unwrap_or_else(|| {
                roots.pins.push(Slot::UNDEFINED);
                roots.pins.len() as u32 - 1
            });
            roots.pins[index as usize] = roots.stack.slot(value);
            index
        });
        Pin { index, released: self.released_pins.clone() }
    }

    pub fn repin(&mut self, pin: &Pin, value: Value) {
        self.write(|_, roots| roots.pins[pin.index as usize] = roots.stack.slot(value));
    }

    #[inline(always)]
    pub fn pinned(&mut self, pin: &Pin) -> Value {
        self.write(
            #[inline(always)]
            |_, roots| roots.stack.root(roots.pins[pin.index as usize]),
        )
    }

    pub(super) fn drop_released_pins(&mut self) {
        let released = self.released_pins.take();
        self.write(|_, roots| {
            for &index in released.iter() {
                roots.pins[index as usize] = Slot::UNDEFINED;
            }
            roots.free_pins.extend(released);
        });
    }

    /// A number that no other live object has. Objects never move.
    #[inline(always)]
    pub fn identity(&self, object: Object) -> usize {
        self.read(
            #[inline(always)]
            |_, roots| Gc::as_ptr(roots.stack.object(object)).addr(),
        )
    }

    #[inline(always)]
    pub fn is_same_object(&self, x: Object, y: Object) -> bool {
        self.identity(x) == self.identity(y)
    }
}
