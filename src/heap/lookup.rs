//! Finds, adds and lists properties in one visit, for where no cache can help and nothing exotic is in the way.

use gc_arena::{Gc, barrier::unlock};

use super::{
    Attributes, Class, Heap, Key, Object, Record, Slot, Value,
    object::{ObjectCell, ObjectRef, Payload},
    record,
    shape::Shape,
    string::allocate_text,
};

/// An object with more keys than this is a dictionary, whose keys are not worth keeping twice.
const MOST_KEPT_NAMES: usize = 256;
const LONGEST_CHAIN: usize = 64;

pub enum Lookup<Found> {
    Found(Found),
    Absent,
    /// Only the spec's full algorithm can tell.
    Unknown,
}

impl<'gc> ObjectCell<'gc> {
    #[inline(always)]
    fn look_up_own(&self, key: &Key, hash: u64) -> Lookup<(Slot<'gc>, Attributes)> {
        let is_exotic = match self.class {
            Class::Ordinary | Class::Arguments => false,
            Class::Array => *key == Key::LENGTH,
            Class::String | Class::MappedArguments => matches!(key, Key::Index(_)),
            Class::TypedArray => !key.is_symbol(),
            class => class == Class::Proxy,
        };
        if is_exotic || self.deferred != 0 {
            return Lookup::Unknown;
        }
        if let Some(element) = self.dense_element(key) {
            return Lookup::Found((element, Attributes::PLAIN));
        }
        match self.shape.layout.borrow().find_hashed(key, hash) {
            Some((position, attributes)) => Lookup::Found((self.slots[position], attributes)),
            None => Lookup::Absent,
        }
    }

    #[inline(always)]
    fn find_symbol(&self, symbol: Slot<'gc>) -> Option<(usize, Attributes)> {
        let Slot::Symbol(symbol) = symbol else { return None };
        self.shape.layout.borrow().find_symbol(&symbol.content)
    }

    /// Whether its shape alone lists its own keys, and in their order.
    fn is_listed_by_shape(&self) -> bool {
        self.class == Class::Ordinary && self.deferred == 0 && !self.shape.layout.borrow().has_indices()
    }
}

#[inline(always)]
fn look_up<'gc>(mut holder: Option<ObjectRef<'gc>>, key: &Key, hash: u64) -> Lookup<(Slot<'gc>, Attributes)> {
    while let Some(object) = holder {
        let object = object.borrow();
        match object.look_up_own(key, hash) {
            Lookup::Absent => holder = object.shape.prototype,
            answer => return answer,
        }
    }
    Lookup::Absent
}

impl Heap {
    /// A property's value, own or inherited, or for an accessor a record of its getter and setter.
    pub fn look_up(&mut self, object: Object, key: &Key) -> Lookup<Value> {
        self.write(|_, roots| match look_up(Some(roots.stack.object(object)), key, key.hash_code()) {
            Lookup::Found((slot, _)) => Lookup::Found(roots.stack.root(slot)),
            Lookup::Absent => Lookup::Absent,
            Lookup::Unknown => Lookup::Unknown,
        })
    }

    /// Assigns to a property, or adds it, if that is sure to do nothing else.
    pub fn try_assign(&mut self, object: Object, key: &Key, value: Value) -> bool {
        self.edit(object, |mc, roots, object| {
            let hash = key.hash_code();
            let own = object.shape.layout.borrow().find_hashed(key, hash);
            if let Some((position, attributes)) = own {
                let is_plain = attributes.writable && object.class != Class::MappedArguments;
                if is_plain {
                    object.slots[position] = roots.stack.slot(value);
                }
                return is_plain;
            }
            let may_add = object.is_extensible
                && !(matches!(key, Key::Index(_)) && object.elements().is_some())
                && matches!(object.look_up_own(key, hash), Lookup::Absent)
                && matches!(
                    look_up(object.shape.prototype, key, hash),
                    Lookup::Absent | Lookup::Found((_, Attributes { writable: true, .. }))
                );
            if may_add {
                object.add(mc, &mut roots.shapes, key, Attributes::PLAIN, roots.stack.slot(value));
            }
            may_add
        })
    }

    /// Gives an ordinary object a property that it does not have yet.
    pub fn try_add(&mut self, object: Object, key: &Key, attributes: Attributes, value: Value) -> bool {
        self.edit(object, |mc, roots, object| {
            let may_add = object.class == Class::Ordinary
                && object.is_extensible
                && matches!(object.look_up_own(key, key.hash_code()), Lookup::Absent);
            if may_add {
                object.add(mc, &mut roots.shapes, key, attributes, roots.stack.slot(value));
            }
            may_add
        })
    }

    /// The value of an own data property whose key is a symbol, such as a private name.
    pub fn symbol_value(&mut self, object: Object, symbol: Value) -> Option<Value> {
        self.write(|_, roots| {
            let object = roots.stack.object(object).borrow();
            let (position, _) = object.find_symbol(roots.stack.slot(symbol))?;
            roots.stack.try_root(object.slots[position])
        })
    }

    /// Replaces that value, if it is writable.
    pub fn try_set_symbol_value(&mut self, object: Object, symbol: Value, value: Value) -> bool {
        self.edit(object, |_, roots, object| {
            let Some((position, Attributes { writable: true, .. })) =
                object.find_symbol(roots.stack.slot(symbol))
            else {
                return false;
            };
            object.slots[position] = roots.stack.slot(value);
            true
        })
    }

    /// Whether one object inherits from another. `None` if a proxy lies between.
    pub fn inherits_from(&self, object: Object, ancestor: Object) -> Option<bool> {
        self.read(|_, roots| {
            let mut link = roots.stack.object(object);
            while link.borrow().class != Class::Proxy {
                let Some(prototype) = link.borrow().shape.prototype else { return Some(false) };
                if Gc::ptr_eq(prototype, roots.stack.object(ancestor)) {
                    return Some(true);
                }
                link = prototype;
            }
            None
        })
    }

    /// The enumerable string keys of an ordinary object, as strings, and how many there are.
    pub fn enumerable_names(&mut self, object: Object) -> Option<(Record, u32)> {
        self.write(|mc, roots| {
            let object = roots.stack.object(object).borrow();
            if !object.is_listed_by_shape() || object.slots.len() > MOST_KEPT_NAMES {
                return None;
            }
            let shape = object.shape;
            let names = shape.names.get().filter(|(id, _)| *id == shape.id.get()).map_or_else(
                || {
                    let layout = shape.layout.borrow();
                    let names = layout.entries.iter().flatten().filter_map(|entry| match entry {
                        (Key::String(name), Attributes { enumerable: true, .. }) => {
                            Some(Slot::String(allocate_text(mc, name.clone())))
                        }
                        _ => None,
                    });
                    let names = record::allocate(mc, None, names);
                    unlock!(Gc::write(mc, shape), Shape, names).set(Some((shape.id.get(), names)));
                    names
                },
                |(_, names)| names,
            );
            Some((Record(roots.stack.root(Slot::Record(names))), names.slots().len() as u32))
        })
    }

    /// Whether `for-in` might find something in its prototypes.
    pub fn may_inherit_enumerable_keys(&mut self, object: Object) -> bool {
        let mark = self.mark();
        let mut link = object;
        let answer = (0..LONGEST_CHAIN).find_map(|_| {
            let Some(prototype) = self.prototype(link) else { return Some(false) };
            link = prototype;
            self.enumerable_names(prototype).is_none_or(|(_, count)| count > 0).then_some(true)
        });
        self.cut(mark);
        answer.unwrap_or(true)
    }

    /// Gives an empty object all the properties of another, if they are all plain and it can take the same shape.
    pub fn try_copy_properties(&mut self, target: Object, source: Object) -> bool {
        !self.is_same_object(target, source)
            && self.edit(target, |_, roots, target| {
                let source = roots.stack.object(source).borrow();
                let is_plain = |entry: &Option<(Key, Attributes)>| {
                    matches!(entry, Some((Key::String(_), Attributes::PLAIN)))
                };
                let can_share = target.slots.is_empty()
                    && matches!(target.payload, Payload::None)
                    && !target.shape.is_unique
                    && !source.shape.is_unique
                    && source.is_listed_by_shape()
                    && source.shape.prototype.map(Gc::as_ptr) == target.shape.prototype.map(Gc::as_ptr)
                    && source.shape.layout.borrow().entries.iter().all(is_plain);
                if can_share {
                    target.shape = source.shape;
                    target.slots.reserve_exact(source.slots.len() + 1);
                    target.slots.extend_from_slice(&source.slots);
                    target.recharge();
                }
                can_share
            })
    }
}
