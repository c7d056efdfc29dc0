//! Inline caches: each remembers, for one place in the code, where a property was in the shapes it has met.

use std::cell::Cell;

use super::{
    Attributes, Class, Heap, Key, Mark, Object, Value,
    object::{ObjectCell, ObjectRef, Payload},
};

const WAYS: usize = 4;
const DEEPEST_CACHED_PROTOTYPE: u32 = 16;
const ABSENT: u32 = u32::MAX;

/// The most recently learned entries, newest first.
#[derive(Default)]
struct Ways<Entry: Copy>([Cell<Entry>; WAYS]);

impl<Entry: Copy> Ways<Entry> {
    #[inline(always)]
    fn find(&self, is_wanted: impl Fn(&Entry) -> bool) -> Option<Entry> {
        self.0.iter().find(|way| is_wanted(&way.get())).map(Cell::get)
    }

    /// Adds an entry, in place of the one it outdates or else the oldest.
    fn learn(&self, entry: Entry, is_outdated: impl Fn(&Entry) -> bool) {
        let mut carried = entry;
        for way in &self.0 {
            carried = way.replace(carried);
            if is_outdated(&carried) {
                break;
            }
        }
    }
}

#[derive(Default)]
pub struct ReadCache {
    latest: Cell<Read>,
    /// Its name in [`SharedReads`]. Zero until it has met a second shape.
    id: Cell<u64>,
}

/// What the caches that have met several shapes know of them. It is empty until there is one.
#[derive(Default)]
pub(super) struct SharedReads {
    entries: Vec<(u64, Read)>,
    last_id: u64,
}

impl SharedReads {
    const SIZE: usize = 2048;

    #[inline]
    fn position(cache: u64, shape: u64) -> usize {
        (cache.wrapping_mul(0x9E37).wrapping_add(shape)) as usize % Self::SIZE
    }

    #[inline(always)]
    fn find(&self, cache: &ReadCache, shape: u64) -> Option<Read> {
        let &(owner, read) = self.entries.get(Self::position(cache.id.get(), shape))?;
        (owner == cache.id.get() && read.shape == shape).then_some(read)
    }

    fn keep(&mut self, cache: &ReadCache, read: Read) {
        self.entries.resize(Self::SIZE, Default::default());
        if cache.id.get() == 0 {
            self.last_id += 1;
            cache.id.set(self.last_id);
        }
        self.entries[Self::position(cache.id.get(), read.shape)] = (cache.id.get(), read);
    }
}

#[derive(Clone, Copy, Default)]
struct Read {
    shape: u64,
    /// Matters only if the property is not the object's own.
    epoch: u64,
    depth: u32,
    position: u32,
    /// The position again if the property is the object's own, and otherwise past any end.
    own_position: u32,
}

#[derive(Default)]
pub struct WriteCache(Ways<Write>);

#[derive(Clone, Copy, Default)]
struct Write {
    shape: u64,
    epoch: u64,
    /// The shape after adding the property. Zero if it is already there.
    next_shape: u64,
    position: u32,
}

/// Where a global variable is: which permanent object holds it, and in which slot.
pub struct GlobalCache(Cell<(Object, u64, u32)>);

impl Default for GlobalCache {
    fn default() -> Self {
        Self(Cell::new((Object::permanent(0), 0, 0)))
    }
}

/// The shape that an object literal makes, or that a built-in always gives its new objects.
#[derive(Default)]
pub struct LiteralCache(Cell<u64>);

fn may_be_numeric(key: &Key) -> bool {
    matches!(key, Key::String(_))
        && key.to_text().is_some_and(|name| {
            name == *"NaN" || name == *"Infinity" || b"-0123456789".iter().any(|&first| name.has_at(0, first))
        })
}

/// How many prototypes up a key is, and in which slot. `None` if shapes alone cannot tell.
fn locate<'gc>(object: ObjectRef<'gc>, key: &Key) -> Option<(u32, Option<(usize, Attributes)>)> {
    let mut holder = object.borrow();
    for depth in 0..DEEPEST_CACHED_PROTOTYPE {
        if holder.is_opaque()
            || holder.class == Class::Array && *key == Key::LENGTH
            || matches!(key, Key::Index(_))
        {
            return None;
        }
        let found = holder.shape.layout.borrow().find(key);
        match holder.shape.prototype {
            Some(prototype) if found.is_none() && !key.is_private() => holder = prototype.borrow(),
            // An array or a typed array could share this shape, and has keys of its own that the shape does not list.
            _ if depth > 0 || found.is_none() => {
                return (*key != Key::LENGTH && !may_be_numeric(key))
                    .then_some((depth + 1 - u32::from(found.is_some()), found));
            }
            _ => return Some((0, found)),
        }
    }
    None
}

impl Heap {
    /// The value of an own data property of the object in a place, if the cache knows its shape.
    #[inline(always)]
    pub fn read_own(&mut self, place: Mark, cache: &ReadCache) -> Option<Value> {
        self.write(
            #[inline(always)]
            |_, roots| {
                let Read { shape, own_position, .. } = cache.latest.get();
                let slot = {
                    let object = roots.stack.object_at(place)?.borrow();
                    if object.shape.id.get() != shape {
                        return None;
                    }
                    *object.slots.get(own_position as usize)?
                };
                roots.stack.try_root(slot)
            },
        )
    }

    /// The property's value, `undefined` if there is none, or for an accessor a record of its getter and setter.
    #[inline(always)]
    pub fn read_cached(&mut self, object: Object, cache: &ReadCache) -> Option<Value> {
        self.write(
            #[inline(always)]
            |_, roots| {
                let mut holder = roots.stack.object(object);
                let shape = holder.borrow().shape;
                let read = match shape.id.get() {
                    id if id == cache.latest.get().shape => cache.latest.get(),
                    id => roots.shared_reads.find(cache, id)?,
                };
                if read.depth > 0 {
                    if read.epoch != roots.shapes.epoch {
                        return None;
                    }
                    if read.position == ABSENT {
                        return Some(Value::UNDEFINED);
                    }
                    holder = shape.prototype?;
                    for _ in 1..read.depth {
                        holder = holder.borrow().shape.prototype?;
                    }
                }
                let slot = holder.borrow().slots[read.position as usize];
                Some(roots.stack.root(slot))
            },
        )
    }

    pub fn learn_read(&mut self, object: Object, key: &Key, cache: &ReadCache) {
        let read = self.read(|_, roots| {
            let object = roots.stack.object(object);
            let (depth, found) = locate(object, key)?;
            let position = found.map_or(ABSENT, |(position, _)| position as u32);
            Some(Read {
                shape: object.borrow().shape.id.get(),
                epoch: roots.shapes.epoch,
                depth,
                position,
                own_position: if depth == 0 { position } else { ABSENT },
            })
        });
        let Some(read) = read else { return };
        let earlier = cache.latest.replace(read);
        if earlier.shape != 0 && earlier.shape != read.shape || cache.id.get() != 0 {
            self.write(|_, roots| {
                roots.shared_reads.keep(cache, earlier);
                roots.shared_reads.keep(cache, read);
            });
        }
    }

    #[inline(always)]
    pub fn write_cached(&mut self, object: Object, value: Value, cache: &WriteCache) -> bool {
        self.edit(
            object,
            #[inline(always)]
            |_, roots, object| {
                let id = object.shape.id.get();
                let Some(write) = cache.0.find(|write| write.shape == id) else { return false };
                let slot = roots.stack.slot(value);
                if write.next_shape == 0 {
                    object.slots[write.position as usize] = slot;
                    return true;
                }
                let Some(next) =
                    roots.shapes.recall(write.next_shape).filter(|_| write.epoch == roots.shapes.epoch)
                else {
                    return false;
                };
                object.shape = next;
                object.push_slot(slot);
                true
            },
        )
    }

    /// Assigns to a property, if that is sure to do nothing but store it, and remembers how.
    #[inline(never)]
    pub fn learn_write(&mut self, object: Object, key: &Key, value: Value, cache: &WriteCache) -> bool {
        self.write(|mc, roots| {
            let object = roots.stack.object(object);
            let slot = roots.stack.slot(value);
            let Some((depth, found)) = locate(object, key) else { return false };
            let object = &mut object.borrow_mut(mc);
            let mut write =
                Write { shape: object.shape.id.get(), epoch: roots.shapes.epoch, ..Write::default() };
            match found {
                Some((_, attributes)) if !attributes.writable => return false,
                Some((position, _)) if depth == 0 => {
                    (object.slots[position], write.position) = (slot, position as u32)
                }
                _ if !object.is_extensible => return false,
                _ => {
                    object.add(mc, &mut roots.shapes, key, Attributes::PLAIN, slot);
                    if object.shape.is_unique {
                        return true;
                    }
                    write.next_shape = roots.shapes.remember(object.shape);
                }
            }
            cache.0.learn(write, |old| old.shape == write.shape);
            true
        })
    }

    /// Misses too if the stack would have to grow.
    #[inline(always)]
    pub fn read_global(&mut self, cache: &GlobalCache) -> Option<Value> {
        let (holder, shape, position) = cache.0.get();
        self.write(
            #[inline(always)]
            |_, roots| {
                let slot = {
                    let holder = roots.stack.object(holder).borrow();
                    if holder.shape.id.get() != shape {
                        return None;
                    }
                    *holder.slots.get(position as usize)?
                };
                roots.stack.try_root(slot)
            },
        )
    }

    #[inline(always)]
    pub fn write_global(&mut self, value: Value, cache: &GlobalCache) -> bool {
        let (holder, shape, position) = cache.0.get();
        self.edit(
            holder,
            #[inline(always)]
            |_, roots, holder| {
                let is_known = holder.shape.id.get() == shape;
                if is_known {
                    holder.slots[position as usize] = roots.stack.slot(value);
                }
                is_known
            },
        )
    }

    /// Remembers an own property of a permanent object. One that is to be written must be writable.
    pub fn learn_global(&self, holder: Object, key: &Key, is_for_writing: bool, cache: &GlobalCache) {
        self.inspect(holder, |cell| {
            let found = cell.shape.layout.borrow().find(key);
            if let Some((position, _)) =
                found.filter(|(_, attributes)| attributes.writable || !is_for_writing)
            {
                cache.0.set((holder, cell.shape.id.get(), position as u32));
            }
        });
    }

    /// Gives a new object some values, and the shape that the last one made in the same way had for them.
    #[inline]
    pub fn try_fill(&mut self, object: Object, values: [&[Value]; 2], cache: &LiteralCache) -> bool {
        self.edit(object, |_, roots, object| {
            let Some(shape) = roots.shapes.recall(cache.0.get()) else { return false };
            object.shape = shape;
            object.slots.reserve_exact(values[0].len() + values[1].len());
            for part in values {
                object.slots.extend(part.iter().map(|&value| roots.stack.slot(value)));
            }
            object.recharge();
            true
        })
    }

    pub fn learn_fill(&mut self, object: Object, cache: &LiteralCache) {
        self.edit(object, |_, roots, object| {
            cache.0.set(if object.shape.is_unique { 0 } else { roots.shapes.remember(object.shape) })
        });
    }

    /// An ordinary object with these plain properties, whose keys are all different.
    #[inline]
    pub fn object_literal(
        &mut self,
        prototype: Object,
        keys: &[Key],
        values: &[Value],
        cache: &LiteralCache,
    ) -> Object {
        self.write(|mc, roots| {
            let shape = roots.shapes.recall(cache.0.get()).unwrap_or_else(|| {
                let prototype = roots.adopt_prototype(mc, Some(prototype));
                let mut shape = roots.shapes.start(mc, prototype, false);
                for key in keys.iter() {
                    roots.shapes.add(mc, &mut shape, key, Attributes::PLAIN);
                }
                cache.0.set(if shape.is_unique { 0 } else { roots.shapes.remember(shape) });
                shape
            });
            let slots = values.iter().map(|&value| roots.stack.slot(value)).collect();
            roots.allocate(mc, ObjectCell::new(shape, Class::Ordinary, slots, Payload::None))
        })
    }
}
