//! Objects: how they are made, their stored properties and their prototypes.

use std::{any::Any, rc::Rc};

use gc_arena::{Collect, Gc, Mutation, lock::RefLock};

use super::{
    Attributes, Heap, Key, Object, Roots, Slot, Value,
    elements::Elements,
    ordered_map::OrderedMap,
    record::{self, RecordRef},
    shape::{ShapeRef, Shapes},
};
use crate::base::meter::{Charge, vector_bytes};

pub(super) type ObjectRef<'gc> = Gc<'gc, RefLock<ObjectCell<'gc>>>;

/// Which internal slots an object has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Collect)]
#[collect(require_static)]
pub enum Class {
    Ordinary,
    Array,
    Arguments,
    Function,
    BoundFunction,
    Error,
    Boolean,
    Number,
    Symbol,
    BigInt,
    Date,
    RegExp,
    Map,
    Set,
    ArrayIterator,
    StringIterator,
    MapIterator,
    SetIterator,
    RegExpStringIterator,
    IteratorHelper,
    WrappedIterator,
    WeakMap,
    WeakSet,
    WeakRef,
    FinalizationRegistry,
    FinalizationCell,
    ArrayBuffer,
    DataView,
    TypedArray,
    Namespace,
    Generator,
    AsyncGenerator,
    AsyncCall,
    Timer,
    Promise,
    String,
    /// A sloppy function's `arguments`, whose elements are its parameters.
    MappedArguments,
    Proxy,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Collect)]
#[collect(require_static)]
pub enum Ability {
    None,
    Call,
    Construct,
}

#[derive(Collect)]
#[collect(no_drop)]
pub(super) struct ObjectCell<'gc> {
    pub shape: ShapeRef<'gc>,
    /// One for each of the shape's keys. An accessor is a record of its getter and setter.
    pub slots: Vec<Slot<'gc>>,
    pub payload: Payload<'gc>,
    pub class: Class,
    ability: Ability,
    pub is_extensible: bool,
    /// Zero once the object has its properties.
    pub deferred: u8,
    #[collect(require_static)]
    charge: Charge,
}

/// Lets the runtime say what a function's code is. The heap only stores it, and a call needs no downcast.
pub trait Embedding {
    type Code: 'static;
}

pub(super) type Code = <Heap as Embedding>::Code;

#[derive(Collect)]
#[collect(no_drop)]
#[repr(u8)]
pub(super) enum Payload<'gc> {
    None,
    Elements(Elements<'gc>),
    Fields([Slot<'gc>; 2]),
    Host {
        #[collect(require_static)]
        data: Rc<dyn Any>,
        record: Option<RecordRef<'gc>>,
        home: Option<ObjectRef<'gc>>,
    },
    Function {
        #[collect(require_static)]
        code: Rc<Code>,
        record: Option<RecordRef<'gc>>,
        home: Option<ObjectRef<'gc>>,
    },
    OrderedMap(Box<OrderedMap<'gc>>),
}

/// What a new object holds besides properties.
pub enum Internals {
    None,
    Elements,
    /// A wrapped primitive, or a proxy's target and handler.
    Fields([Value; 2]),
    Function {
        code: Rc<Code>,
        record: Value,
        home: Value,
    },
    /// Rust data, with the record and the object that it refers to, if any.
    Host {
        data: Rc<dyn Any>,
        record: Value,
        home: Value,
    },
    OrderedMap,
}

pub struct Blueprint {
    pub class: Class,
    pub prototype: Option<Object>,
    pub internals: Internals,
    pub ability: Ability,
    /// If not zero, the object is left empty, and [`Heap::take_deferred`] hands this back when it is first used.
    pub deferred: u8,
}

impl Blueprint {
    #[inline(always)]
    pub fn new(class: Class, prototype: Option<Object>, internals: Internals) -> Self {
        Self { class, prototype, internals, ability: Ability::None, deferred: 0 }
    }
}

#[derive(Clone, Copy)]
pub struct Property {
    pub content: Content,
    pub attributes: Attributes,
}

#[derive(Clone, Copy)]
pub enum Content {
    Data(Value),
    Accessor { get: Value, set: Value },
}

impl Property {
    #[inline]
    pub fn data(value: Value, attributes: Attributes) -> Self {
        Self { content: Content::Data(value), attributes }
    }

    pub fn value(&self) -> Option<Value> {
        if let Content::Data(value) = self.content { Some(value) } else { None }
    }
}

impl<'gc> ObjectCell<'gc> {
    #[inline(always)]
    pub fn new(shape: ShapeRef<'gc>, class: Class, slots: Vec<Slot<'gc>>, payload: Payload<'gc>) -> Self {
        let ability = Ability::None;
        let charge = Charge::default();
        let mut object =
            Self { shape, slots, payload, class, ability, is_extensible: true, deferred: 0, charge };
        object.recharge();
        object
    }

    #[inline(always)]
    pub fn recharge(&mut self) {
        let payload = match &self.payload {
            Payload::Elements(elements) => {
                vector_bytes::<Slot>(elements.dense.len(), elements.dense.capacity())
            }
            Payload::OrderedMap(map) => map.bytes(),
            _ => 0,
        };
        self.charge.set(size_of::<Self>() + 24 + self.slots.capacity() * size_of::<Slot>() + payload);
    }

    #[inline(always)]
    pub fn push_slot(&mut self, slot: Slot<'gc>) {
        if self.slots.len() == self.slots.capacity() {
            self.slots.reserve(1);
            self.recharge();
        }
        self.slots.push(slot);
    }

    #[inline]
    pub fn record(&self) -> Option<RecordRef<'gc>> {
        if let Payload::Function { record, .. } | Payload::Host { record, .. } = self.payload {
            record
        } else {
            None
        }
    }

    pub fn is_opaque(&self) -> bool {
        self.deferred != 0 || self.class == Class::Proxy
    }

    pub fn add(
        &mut self,
        mc: &Mutation<'gc>,
        shapes: &mut Shapes<'gc>,
        key: &Key,
        attributes: Attributes,
        slot: Slot<'gc>,
    ) {
        shapes.add(mc, &mut self.shape, key, attributes);
        self.push_slot(slot);
    }
}

impl<'gc> Slot<'gc> {
    #[inline]
    fn as_object(self) -> Option<ObjectRef<'gc>> {
        if let Self::Object(object) = self { Some(object) } else { None }
    }
}

impl<'gc> Roots<'gc> {
    /// Readies an object to be inherited from: caches must hear of every change to it.
    #[inline(always)]
    pub(super) fn adopt_prototype(
        &mut self,
        mc: &Mutation<'gc>,
        prototype: Option<Object>,
    ) -> Option<ObjectRef<'gc>> {
        #[cold]
        fn mark<'gc>(mc: &Mutation<'gc>, shapes: &mut Shapes<'gc>, object: &mut ObjectCell<'gc>) {
            object.spill_elements(mc, shapes);
            shapes.change(mc, &mut object.shape, |_| {});
            object.shape.is_of_prototype.set(true);
            shapes.prototypes_have_indices |= object.may_have_indices();
        }
        let object = self.stack.object(prototype?);
        if !object.borrow().shape.is_of_prototype.get() {
            mark(mc, &mut self.shapes, &mut object.borrow_mut(mc));
        }
        Some(object)
    }

    #[inline(always)]
    pub(super) fn allocate(&mut self, mc: &Mutation<'gc>, object: ObjectCell<'gc>) -> Object {
        Object(self.stack.root(Slot::Object(Gc::new(mc, RefLock::new(object)))))
    }
}

impl Heap {
    #[inline(always)]
    pub(super) fn inspect<T>(&self, object: Object, read: impl for<'gc> FnOnce(&ObjectCell<'gc>) -> T) -> T {
        self.read(
            #[inline(always)]
            |_, roots| read(&roots.stack.object(object).borrow()),
        )
    }

    #[inline(always)]
    pub(super) fn edit<T>(
        &mut self,
        object: Object,
        change: impl for<'gc> FnOnce(&Mutation<'gc>, &mut Roots<'gc>, &mut ObjectCell<'gc>) -> T,
    ) -> T {
        self.write(
            #[inline(always)]
            |mc, roots| {
                let object = roots.stack.object(object);
                change(mc, roots, &mut object.borrow_mut(mc))
            },
        )
    }

    /// Roots a value that an object holds.
    #[inline(always)]
    pub(super) fn fetch(
        &mut self,
        object: Object,
        pick: impl for<'gc> FnOnce(&ObjectCell<'gc>) -> Option<Slot<'gc>>,
    ) -> Option<Value> {
        self.write(
            #[inline(always)]
            |_, roots| {
                let slot = pick(&roots.stack.object(object).borrow())?;
                Some(roots.stack.root(slot))
            },
        )
    }

    #[inline(always)]
    pub fn object(
        &mut self,
        Blueprint { class, prototype, internals, ability, deferred }: Blueprint,
    ) -> Object {
        self.write(
            #[inline(always)]
            |mc, roots| {
                let prototype = roots.adopt_prototype(mc, prototype);
                let shape = roots.shapes.start(mc, prototype, deferred != 0 || class == Class::Proxy);
                let payload = match internals {
                    Internals::None => Payload::None,
                    Internals::Elements => Payload::Elements(Elements::new(Vec::new())),
                    Internals::Fields(values) => Payload::Fields(values.map(|value| roots.stack.slot(value))),
                    Internals::Host { data, record, home } => Payload::Host {
                        data,
                        record: roots.stack.slot(record).as_record(),
                        home: roots.stack.slot(home).as_object(),
                    },
                    Internals::Function { code, record, home } => Payload::Function {
                        code,
                        record: roots.stack.slot(record).as_record(),
                        home: roots.stack.slot(home).as_object(),
                    },
                    Internals::OrderedMap => Payload::OrderedMap(Box::default()),
                };
                roots.allocate(
                    mc,
                    ObjectCell { ability, deferred, ..ObjectCell::new(shape, class, Vec::new(), payload) },
                )
            },
        )
    }

    #[inline(always)]
    pub fn class(&self, object: Object) -> Class {
        self.inspect(object, |object| object.class)
    }

    #[inline(always)]
    pub fn shape_id(&self, object: Object) -> u64 {
        self.inspect(object, |object| object.shape.id.get())
    }

    /// While this stays the same, the object's keys and accessors and those of its prototypes do.
    pub fn version(&self, object: Object) -> [u64; 2] {
        [self.shape_id(object), self.read(|_, roots| roots.shapes.epoch)]
    }

    #[inline]
    pub fn deferred(&self, object: Object) -> u8 {
        self.inspect(object, |object| object.deferred)
    }

    #[inline(always)]
    pub fn ability(&self, object: Object) -> Ability {
        self.inspect(object, |object| object.ability)
    }

    /// The token of an object that has yet to be populated. The caller must now do that.
    #[inline(always)]
    pub fn take_deferred(&mut self, object: Object) -> Option<u8> {
        if self.inspect(object, |object| object.deferred == 0) {
            return None;
        }
        self.edit(
            object,
            #[inline(always)]
            |mc, roots, object| {
                if !object.shape.is_unique {
                    object.shape = roots.shapes.start(mc, object.shape.prototype, false);
                }
                Some(std::mem::take(&mut object.deferred))
            },
        )
    }

    /// Gives an object a shape of its own, and makes every cache forget it.
    pub fn reshape(&mut self, object: Object) {
        self.edit(object, |mc, roots, object| roots.shapes.change(mc, &mut object.shape, |_| {}));
    }

    #[inline]
    pub fn prototype(&mut self, object: Object) -> Option<Object> {
        self.fetch(object, |object| object.shape.prototype.map(Slot::Object)).map(Object)
    }

    pub fn set_prototype(&mut self, object: Object, prototype: Option<Object>) {
        self.write(|mc, roots| {
            let prototype = roots.adopt_prototype(mc, prototype);
            let object = &mut roots.stack.object(object).borrow_mut(mc);
            object.shape = if object.slots.is_empty() && !object.shape.is_unique {
                roots.shapes.start(mc, prototype, object.is_opaque())
            } else {
                roots.shapes.unshare(mc, object.shape, prototype)
            };
        });
    }

    pub fn is_extensible(&self, object: Object) -> bool {
        self.inspect(object, |object| object.is_extensible)
    }

    pub fn prevent_extensions(&mut self, object: Object) {
        self.reshape(object);
        self.edit(object, |_, _, object| object.is_extensible = false);
    }

    /// A property that is stored in the object. An array's `length` is not.
    #[inline]
    pub fn property(&mut self, object: Object, key: &Key) -> Option<Property> {
        self.write(|_, roots| {
            let object = roots.stack.object(object).borrow();
            let (slot, attributes) =
                object.dense_element(key).map(|slot| (slot, Attributes::PLAIN)).or_else(|| {
                    let (position, attributes) = object.shape.layout.borrow().find(key)?;
                    Some((object.slots[position], attributes))
                })?;
            let content = match slot.as_record() {
                Some(pair) => Content::Accessor {
                    get: roots.stack.root(pair.get(0)),
                    set: roots.stack.root(pair.get(1)),
                },
                None => Content::Data(roots.stack.root(slot)),
            };
            Some(Property { content, attributes })
        })
    }

    /// Adds or replaces a property, whatever its attributes were.
    pub fn put(&mut self, object: Object, key: &Key, Property { content, mut attributes }: Property) {
        self.edit(object, |mc, roots, object| {
            let slot = match content {
                Content::Data(value) => roots.stack.slot(value),
                Content::Accessor { get, set } => {
                    attributes.writable = false;
                    Slot::Record(record::allocate(mc, None, [roots.stack.slot(get), roots.stack.slot(set)]))
                }
            };
            if object.try_put_element(key, attributes, slot) {
                return;
            }
            let existing = object.shape.layout.borrow().find(key);
            let Some((position, old_attributes)) = existing else {
                if object.class == Class::Proxy {
                    roots.shapes.change(mc, &mut object.shape, |_| {});
                }
                object.add(mc, &mut roots.shapes, key, attributes, slot);
                return object.gather_elements(mc, &mut roots.shapes);
            };
            // What a built-in getter does may have been taken for granted until the shape changes.
            let was_accessor = std::mem::replace(&mut object.slots[position], slot).as_record().is_some();
            if attributes != old_attributes || was_accessor {
                roots.shapes.change(mc, &mut object.shape, |layout| {
                    layout.entries[position] = Some((key.clone(), attributes))
                });
            }
        });
    }

    /// Adds properties that the object does not have, and that are not its elements. A record stands for an accessor.
    #[inline]
    pub fn add_all(&mut self, object: Object, properties: &[(Key, Attributes, Value)]) {
        self.edit(object, |mc, roots, object| {
            object.slots.reserve_exact(properties.len());
            for (key, attributes, value) in properties {
                object.add(mc, &mut roots.shapes, key, *attributes, roots.stack.slot(*value));
            }
            object.recharge();
        });
    }

    pub fn reserve_properties(&mut self, object: Object, count: usize) {
        self.edit(object, |_, _, object| {
            object.slots.reserve_exact(count);
            object.recharge();
        });
    }

    pub fn remove(&mut self, object: Object, key: &Key) {
        self.edit(object, |mc, roots, object| {
            object.remove_element(key);
            let Some((position, _)) = object.shape.layout.borrow().find(key) else { return };
            object.slots[position] = Slot::UNDEFINED;
            roots.shapes.change(mc, &mut object.shape, |layout| layout.remove(position, &mut object.slots));
        });
    }

    /// At least as many as [`Self::keys`] would give.
    pub fn key_count(&self, object: Object) -> usize {
        self.inspect(object, |object| {
            object.slots.len() + object.elements().map_or(0, |elements| elements.dense.len())
        })
    }

    pub fn has_enumerable_keys(&self, object: Object) -> bool {
        self.inspect(object, |object| {
            let is_any_stored = object
                .shape
                .layout
                .borrow()
                .entries
                .iter()
                .flatten()
                .any(|(_, attributes)| attributes.enumerable);
            is_any_stored || object.dense_indices().next().is_some()
        })
    }

    /// The keys that are not indices or private, as they were added.
    pub fn named_keys(&self, object: Object) -> Vec<Key> {
        self.inspect(object, |object| {
            let layout = object.shape.layout.borrow();
            let named = layout
                .entries
                .iter()
                .flatten()
                .filter(|(key, _)| !key.is_private() && !matches!(key, Key::Index(_)));
            named.map(|(key, _)| key.clone()).collect()
        })
    }

    /// The stored keys, private ones aside: indices in order, then strings and then symbols as they were added.
    pub fn keys(&self, object: Object) -> Vec<Key> {
        self.inspect(object, |object| {
            let layout = object.shape.layout.borrow();
            let stored = layout.entries.iter().flatten().map(|(key, _)| key).filter(|key| !key.is_private());
            let mut keys: Vec<Key> = object.dense_indices().map(Key::Index).chain(stored.cloned()).collect();
            keys.sort_by_key(|key| match key {
                Key::Index(index) => (0, *index),
                Key::String(_) => (1, 0),
                Key::Symbol(_) => (2, 0),
            });
            keys
        })
    }

    /// Every stored key, in no particular order.
    pub fn keys_with_private(&self, object: Object) -> Vec<Key> {
        self.inspect(object, |object| {
            let layout = object.shape.layout.borrow();
            let stored = layout.entries.iter().flatten().map(|(key, _)| key.clone());
            object.dense_indices().map(Key::Index).chain(stored).collect()
        })
    }
}
