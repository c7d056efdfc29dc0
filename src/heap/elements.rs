//! An array's elements. Plain ones near the start are kept densely, and any others as ordinary properties.

use std::{collections::VecDeque, ops::Range};

use gc_arena::{Collect, Mutation};

use super::{
    Attributes, Class, Heap, Key, Mark, Object, Record, Slot, Value,
    object::{ObjectCell, Payload},
    shape::Shapes,
};

/// The most holes that one write may add.
const LARGEST_GAP: usize = 1 << 12;
/// A long array stops growing densely when fewer than one place in this many is filled. At twice that, it starts again.
const SPARSEST: usize = 8;
/// An array that was given its length first may be filled in any order, up to this length.
const LONGEST_PRESIZED: u32 = 1 << 20;

/// An array that was given its length first gets room for it all at once, up to this length.
const LONGEST_RESERVED: u32 = 1 << 10;

#[derive(Collect)]
#[collect(no_drop)]
pub(super) struct Elements<'gc> {
    /// A queue, so that `shift` is as cheap as `pop`. It may be shorter than `length`.
    pub dense: VecDeque<Slot<'gc>>,
    length: u32,
    is_length_writable: bool,
    /// Some element is an ordinary property, so a hole here proves nothing.
    is_sparse: bool,
}

impl<'gc> Elements<'gc> {
    #[inline]
    pub fn new(slots: Vec<Slot<'gc>>) -> Self {
        Self { length: slots.len() as u32, dense: slots.into(), is_length_writable: true, is_sparse: false }
    }

    /// Whether the dense part is worth growing to hold an index. Counting takes no longer than growing would.
    fn can_reach(&self, index: usize) -> bool {
        let count = || self.dense.iter().filter(|slot| !slot.is_empty()).count();
        index <= self.dense.len() + LARGEST_GAP
            && (index <= self.dense.len().max(LARGEST_GAP)
                || index < self.dense.capacity()
                || count() * SPARSEST >= index)
    }
}

impl<'gc> ObjectCell<'gc> {
    #[inline]
    pub fn elements(&self) -> Option<&Elements<'gc>> {
        if let Payload::Elements(elements) = &self.payload { Some(elements) } else { None }
    }

    #[inline]
    fn elements_mut(&mut self) -> Option<&mut Elements<'gc>> {
        if let Payload::Elements(elements) = &mut self.payload { Some(elements) } else { None }
    }

    /// The elements of an array that can be rearranged freely, with nothing to observe it.
    #[inline(always)]
    fn free_elements(&mut self, shapes: &Shapes<'gc>) -> Option<&mut Elements<'gc>> {
        let is_plain = self.class == Class::Array
            && self.is_extensible
            && (!shapes.prototypes_have_indices || !self.may_inherit_indices());
        self.elements_mut().filter(|elements| is_plain && elements.is_length_writable && !elements.is_sparse)
    }

    /// Whether a prototype may have elements, which would show through a hole.
    #[cold]
    fn may_inherit_indices(&self) -> bool {
        let mut next = self.shape.prototype;
        while let Some(prototype) = next.map(|prototype| prototype.as_ref().borrow()) {
            if prototype.may_have_indices() {
                return true;
            }
            next = prototype.shape.prototype;
        }
        false
    }

    /// Of a prototype, which keeps no element densely.
    pub fn may_have_indices(&self) -> bool {
        matches!(
            self.class,
            Class::Proxy | Class::String | Class::TypedArray | Class::MappedArguments | Class::Namespace
        ) || self.shape.layout.borrow().has_indices()
    }

    #[inline(always)]
    fn dense_at(&self, index: usize) -> Option<Slot<'gc>> {
        self.elements()?.dense.get(index).copied().filter(|slot| !slot.is_empty())
    }

    #[inline]
    pub fn dense_element(&self, key: &Key) -> Option<Slot<'gc>> {
        if let Key::Index(index) = key { self.dense_at(*index as usize) } else { None }
    }

    pub fn dense_indices(&self) -> impl Iterator<Item = u32> {
        let slots = self.elements().into_iter().flat_map(|elements| &elements.dense);
        slots.zip(0..).filter(|(slot, _)| !slot.is_empty()).map(|(_, index)| index)
    }

    /// Keeps `length` past the index, and stores the element densely if it can be.
    #[inline]
    pub fn try_put_element(&mut self, key: &Key, attributes: Attributes, slot: Slot<'gc>) -> bool {
        let (&Key::Index(index), Some(elements)) = (key, self.elements_mut()) else { return false };
        let is_presized = index < elements.length && elements.length <= LONGEST_PRESIZED;
        elements.length = elements.length.max(index + 1);
        let index = index as usize;
        let is_present = elements.dense.get(index).is_some_and(|slot| !slot.is_empty());
        let fits = is_present || !elements.is_sparse && (is_presized || elements.can_reach(index));
        let dense = &mut elements.dense;
        if !fits || attributes != Attributes::PLAIN {
            elements.is_sparse = true;
            self.remove_element(key);
            return false;
        }
        if index >= dense.len() {
            dense.resize(index + 1, Slot::EMPTY);
        }
        dense[index] = slot;
        self.recharge();
        true
    }

    pub fn remove_element(&mut self, key: &Key) {
        if let (Key::Index(index), Some(elements)) = (key, self.elements_mut())
            && let Some(slot) = elements.dense.get_mut(*index as usize)
        {
            *slot = Slot::EMPTY;
        }
    }

    /// Makes a sparse array dense again once it has filled up, as one does that is filled from its end.
    pub fn gather_elements(&mut self, mc: &Mutation<'gc>, shapes: &mut Shapes<'gc>) {
        let (count, is_prototype) = (self.slots.len(), self.shape.is_of_prototype.get());
        let Payload::Elements(elements) = &mut self.payload else { return };
        let is_worth_it = count.is_power_of_two() && count * SPARSEST / 2 >= elements.length as usize;
        if !is_worth_it || !elements.is_sparse || is_prototype || self.class != Class::Array {
            return;
        }
        let mut found = Vec::new();
        for (key, attributes) in self.shape.layout.borrow().entries.iter().flatten() {
            match key {
                Key::Index(index) if *attributes == Attributes::PLAIN => found.push(*index),
                Key::Index(_) => return,
                _ => {}
            }
        }
        elements.dense.resize(elements.length as usize, Slot::EMPTY);
        elements.is_sparse = false;
        shapes.change(mc, &mut self.shape, |layout| {
            for index in found {
                if let Some((position, _)) = layout.find(&Key::Index(index)) {
                    elements.dense[index as usize] =
                        std::mem::replace(&mut self.slots[position], Slot::UNDEFINED);
                    layout.remove(position, &mut self.slots);
                }
            }
        });
        self.recharge();
    }

    /// Turns the elements into ordinary properties, for good.
    pub fn spill_elements(&mut self, mc: &Mutation<'gc>, shapes: &mut Shapes<'gc>) {
        let Some(elements) = self.elements_mut() else { return };
        elements.is_sparse = true;
        for (slot, index) in
            std::mem::take(&mut elements.dense).into_iter().zip(0..).filter(|(slot, _)| !slot.is_empty())
        {
            self.add(mc, shapes, &Key::Index(index), Attributes::PLAIN, slot);
        }
    }
}

impl Heap {
    /// An array or an `arguments` object. An empty value makes a hole.
    #[inline]
    pub fn list(&mut self, class: Class, prototype: Object, values: &[Value]) -> Object {
        self.write(|mc, roots| {
            let prototype = roots.adopt_prototype(mc, Some(prototype));
            let shape = roots.shapes.start(mc, prototype, false);
            let elements = Elements::new(values.iter().map(|&value| roots.stack.slot(value)).collect());
            roots.allocate(mc, ObjectCell::new(shape, class, Vec::new(), Payload::Elements(elements)))
        })
    }

    /// An array of the values in a record.
    pub fn list_of_record(&mut self, prototype: Object, record: Record) -> Object {
        let array = self.list(Class::Array, prototype, &[]);
        self.edit(array, |_, roots, array| {
            array.payload = Payload::Elements(Elements::new(roots.stack.record(record).slots().collect()));
            array.recharge();
        });
        array
    }

    /// Adds a short range of one object's elements to an array, which has `start` so far. Neither may have holes there.
    pub fn try_append_range(
        &mut self,
        target: Object,
        start: u64,
        source: Object,
        range: Range<u64>,
    ) -> bool {
        !self.is_same_object(target, source)
            && range.end.saturating_sub(range.start) <= LONGEST_RESERVED.into()
            && self.edit(target, |_, roots, target| {
                let source = roots.stack.object(source).borrow();
                let (Some(from), Some(to)) = (source.elements(), target.free_elements(&roots.shapes)) else {
                    return false;
                };
                if range.is_empty() || range.end > from.dense.len() as u64 || to.dense.len() as u64 != start {
                    return false;
                }
                let slots = from.dense.range(range.start as usize..range.end as usize);
                if slots.clone().any(|slot| slot.is_empty()) {
                    return false;
                }
                to.dense.extend(slots);
                to.length = to.length.max(to.dense.len() as u32);
                target.recharge();
                true
            })
    }

    /// The length, if the object is an array.
    #[inline(always)]
    pub fn array_length(&self, object: Object) -> Option<u32> {
        self.inspect(
            object,
            #[inline(always)]
            |object| Some(object.elements().filter(|_| object.class == Class::Array)?.length),
        )
    }

    pub fn is_length_writable(&self, array: Object) -> bool {
        self.inspect(array, |array| array.elements().is_some_and(|elements| elements.is_length_writable))
    }

    /// Whether some element is stored as an ordinary property.
    pub fn is_sparse(&self, array: Object) -> bool {
        self.inspect(array, |array| array.elements().is_none_or(|elements| elements.is_sparse))
    }

    /// Drops the dense elements past the new length. The caller has removed any others.
    pub fn set_array_length(&mut self, array: Object, length: u32, is_writable: bool) {
        self.edit(array, |_, _, array| {
            if let Some(elements) = array.elements_mut() {
                elements.dense.truncate(length as usize);
                if elements.dense.len() < elements.dense.capacity() / 4 {
                    elements.dense.shrink_to(16);
                }
                elements.length = length;
                elements.is_length_writable = is_writable;
            }
            array.recharge();
        });
    }

    /// An element, if it is stored densely.
    #[inline(always)]
    pub fn element(&mut self, object: Object, index: usize) -> Option<Value> {
        self.fetch(object, |object| object.dense_at(index))
    }

    /// The same, of the object in a place, unless the stack would have to grow.
    #[inline(always)]
    pub fn element_at(&mut self, place: Mark, index: usize) -> Option<Value> {
        self.write(
            #[inline(always)]
            |_, roots| {
                let slot = roots.stack.object_at(place)?.borrow().dense_at(index)?;
                roots.stack.try_root(slot)
            },
        )
    }

    /// The length of the array in a place, if one is there.
    #[inline(always)]
    pub fn array_length_at(&self, place: Mark) -> Option<u32> {
        self.read(|_, roots| {
            let object = roots.stack.object_at(place)?.borrow();
            Some(object.elements().filter(|_| object.class == Class::Array)?.length)
        })
    }

    /// Assigns to an element, if that is sure to do nothing but store it.
    #[inline(always)]
    pub fn try_set_element(&mut self, object: Object, index: u32, value: Value) -> bool {
        self.edit(
            object,
            #[inline(always)]
            |_, roots, object| {
                let slot = roots.stack.slot(value);
                match object.elements_mut().and_then(|elements| elements.dense.get_mut(index as usize)) {
                    Some(element) if !element.is_empty() => {
                        *element = slot;
                        true
                    }
                    _ => object.try_add_element(&roots.shapes, index, slot),
                }
            },
        )
    }

    /// Adds an element at either end, if that is sure to do nothing else, and returns the new length.
    #[inline]
    pub fn try_insert_at_end(&mut self, array: Object, is_front: bool, value: Value) -> Option<u32> {
        self.edit(array, |_, roots, array| {
            let elements = array.free_elements(&roots.shapes)?;
            if !is_front && elements.dense.len() != elements.length as usize || elements.length == u32::MAX {
                return None;
            }
            let is_nearly_full = elements.dense.len() + 1 >= elements.dense.capacity();
            let slot = roots.stack.slot(value);
            if is_front {
                elements.dense.push_front(slot)
            } else {
                elements.dense.push_back(slot)
            }
            elements.length += 1;
            let length = elements.length;
            if is_nearly_full {
                array.recharge();
            }
            Some(length)
        })
    }

    /// Puts values at the front of a dense array that no script can see.
    pub fn prepend(&mut self, array: Object, values: &[Value]) {
        self.edit(array, |_, roots, array| {
            if let Some(elements) = array.elements_mut() {
                for &value in values.iter().rev() {
                    elements.dense.push_front(roots.stack.slot(value));
                }
                elements.length += values.len() as u32;
            }
        });
    }

    /// Adds to the back of a queue: a dense array that no script can see.
    #[inline]
    pub fn enqueue(&mut self, queue: Object, values: &[Value]) {
        self.edit(queue, |_, roots, queue| {
            if let Some(elements) = queue.elements_mut() {
                elements.dense.extend(values.iter().map(|&value| roots.stack.slot(value)));
                elements.length = elements.dense.len() as u32;
            }
            queue.recharge();
        });
    }

    #[inline]
    pub fn dequeue<const N: usize>(&mut self, queue: Object) -> Option<[Value; N]> {
        self.edit(queue, |_, roots, queue| {
            let elements = queue.elements_mut()?;
            elements.length = elements.length.checked_sub(N as u32)?;
            Some(std::array::from_fn(|_| {
                roots.stack.root(elements.dense.pop_front().unwrap_or(Slot::UNDEFINED))
            }))
        })
    }

    /// Takes the element at either end, if that is sure to do nothing else.
    #[inline]
    pub fn try_remove_at_end(&mut self, array: Object, is_front: bool) -> Option<Value> {
        self.edit(array, |_, roots, array| {
            let elements = array.free_elements(&roots.shapes)?;
            elements.length = elements.length.checked_sub(1)?;
            let slot = match is_front {
                true => elements.dense.pop_front(),
                false if elements.dense.len() > elements.length as usize => elements.dense.pop_back(),
                false => None,
            };
            Some(slot.filter(|slot| !slot.is_empty()).map_or(Value::UNDEFINED, |slot| roots.stack.root(slot)))
        })
    }

    /// Replaces a range of elements, if that is sure to do nothing else and the length is still `length`.
    pub fn try_splice(&mut self, array: Object, length: u64, range: Range<usize>, values: &[Value]) -> bool {
        self.edit(array, |_, roots, array| {
            let Ok(new_length) = u32::try_from(length - range.len() as u64 + values.len() as u64) else {
                return false;
            };
            let reaches = |elements: &&mut Elements| {
                u64::from(elements.length) == length && range.start <= elements.dense.len()
            };
            let Some(elements) = array.free_elements(&roots.shapes).filter(reaches) else { return false };
            let start = range.start;
            elements.dense.drain(start..range.end.min(elements.dense.len()));
            let tail_length = elements.dense.len() - start;
            // Rotating moves whichever side is shorter.
            elements.dense.rotate_right(tail_length);
            elements.dense.extend(values.iter().map(|&value| roots.stack.slot(value)));
            elements.dense.rotate_left(tail_length);
            elements.length = new_length;
            array.recharge();
            true
        })
    }
}

impl<'gc> ObjectCell<'gc> {
    #[inline(never)]
    fn try_add_element(&mut self, shapes: &Shapes<'gc>, index: u32, slot: Slot<'gc>) -> bool {
        let Some(elements) = self.free_elements(shapes).filter(|_| index < u32::MAX) else { return false };
        let dense = &mut elements.dense;
        if index as usize != dense.len() {
            return (index as usize) < dense.len()
                && self.try_put_element(&Key::Index(index), Attributes::PLAIN, slot);
        }
        let is_nearly_full = dense.len() + 1 >= dense.capacity();
        if dense.capacity() == 0 && elements.length <= LONGEST_RESERVED {
            dense.reserve_exact(if elements.length == 0 { 4 } else { elements.length as usize });
        }
        dense.push_back(slot);
        elements.length = elements.length.max(index + 1);
        if is_nearly_full {
            self.recharge();
        }
        true
    }
}
