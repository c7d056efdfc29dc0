//! Weak entries. Each belongs to an owner and has a key, and keeps its value alive only while both of them are.
//!
//! Nothing points at a value between collections. The collector marks all else first, and then revives the values
//! whose owner and key it has reached.

use std::rc::{Rc, Weak};

use gc_arena::{Collect, Finalization, Gc, GcWeak, Mutation, lock::RefLock};
use rustc_hash::FxHashMap;

use super::{
    Heap, Object, Roots, Slot, Symbol, Value,
    key::Made,
    object::ObjectCell,
    record::{self, RecordCell},
    string,
};
use crate::base::meter::FixedCharge;

/// A value can lead to another entry's key, so the entries are gone over again while that revives more. A chain that
/// was made in order, either way, takes two passes. After this many, all that are left are kept until the next time.
const MOST_PASSES: usize = 16;

type WeakObject<'gc> = GcWeak<'gc, RefLock<ObjectCell<'gc>>>;

#[derive(Collect)]
#[collect(no_drop)]
enum WeakKey<'gc> {
    Object(WeakObject<'gc>),
    Made(#[collect(require_static)] Weak<Made>),
    /// A well-known symbol, which never dies.
    Lasting(#[collect(require_static)] Symbol),
}

#[derive(Collect)]
#[collect(no_drop)]
struct Entry<'gc> {
    owner: WeakObject<'gc>,
    key: WeakKey<'gc>,
    value: GcWeak<'gc, RecordCell<'gc>>,
    address: Address,
    #[collect(require_static)]
    _charge: FixedCharge<128>,
}

/// The identities of an owner and a key. A weak pointer keeps its address from being used again.
type Address = (usize, Option<usize>);

#[derive(Default, Collect)]
#[collect(no_drop)]
pub(super) struct WeakTable<'gc> {
    entries: Vec<Entry<'gc>>,
    #[collect(require_static)]
    positions: FxHashMap<Address, usize>,
}

impl<'gc> WeakKey<'gc> {
    fn of(key: Slot<'gc>) -> Option<(Self, usize)> {
        match key {
            Slot::Object(object) => Some((Self::Object(Gc::downgrade(object)), Gc::as_ptr(object).addr())),
            Slot::Symbol(symbol) => Some((
                match &symbol.content {
                    Symbol::Made(made) => Self::Made(Rc::downgrade(made)),
                    lasting => Self::Lasting(lasting.clone()),
                },
                symbol.content.identity(),
            )),
            _ => None,
        }
    }

    /// A symbol is counted and not traced, so it is seen to be dead one collection late.
    fn is_dead(&self, is_object_dead: impl Fn(WeakObject<'gc>) -> bool) -> bool {
        match self {
            Self::Object(object) => is_object_dead(*object),
            Self::Made(made) => made.strong_count() == 0,
            Self::Lasting(_) => false,
        }
    }

    fn upgrade(&self, mc: &Mutation<'gc>) -> Option<Slot<'gc>> {
        match self {
            Self::Object(object) => object.upgrade(mc).map(Slot::Object),
            Self::Made(made) => Some(string::box_symbol(mc, Symbol::Made(made.upgrade()?))),
            Self::Lasting(symbol) => Some(string::box_symbol(mc, symbol.clone())),
        }
    }
}

impl<'gc> Entry<'gc> {
    fn is_reached(&self, fc: &Finalization<'gc>) -> bool {
        !self.owner.is_dead(fc) && !self.key.is_dead(|key| key.is_dead(fc))
    }
}

impl<'gc> Roots<'gc> {
    fn weak_position(&self, owner: Object, key: Option<Value>) -> Option<usize> {
        let key = match key {
            Some(key) => Some(WeakKey::of(self.stack.slot(key))?.1),
            None => None,
        };
        self.weak.positions.get(&(Gc::as_ptr(self.stack.object(owner)).addr(), key)).copied()
    }

    fn add_weak_entry(&mut self, mc: &Mutation<'gc>, owner: Object, key: Value, value: Value, is_sole: bool) {
        let Some((key, identity)) = WeakKey::of(self.stack.slot(key)) else { return };
        let owner = self.stack.object(owner);
        let address = (Gc::as_ptr(owner).addr(), (!is_sole).then_some(identity));
        let value = Gc::downgrade(record::allocate(mc, None, [self.stack.slot(value)]));
        let WeakTable { entries, positions } = &mut self.weak;
        match *positions.entry(address).or_insert(entries.len()) {
            position if position < entries.len() => entries[position].value = value,
            _ => entries.push(Entry {
                owner: Gc::downgrade(owner),
                key,
                value,
                address,
                _charge: FixedCharge::default(),
            }),
        }
    }
}

impl Heap {
    /// The key is an object or a symbol.
    pub fn weak_set(&mut self, owner: Object, key: Value, value: Value) {
        self.write(|mc, roots| roots.add_weak_entry(mc, owner, key, value, false));
    }

    pub fn weak_get(&mut self, owner: Object, key: Value) -> Option<Value> {
        self.write(|mc, roots| {
            let value = roots.weak.entries[roots.weak_position(owner, Some(key))?].value.upgrade(mc)?;
            Some(roots.stack.root(value.get(0)))
        })
    }

    pub fn weak_remove(&mut self, owner: Object, key: Value) -> bool {
        self.write(|_, roots| {
            let Some(position) = roots.weak_position(owner, Some(key)) else { return false };
            let WeakTable { entries, positions } = &mut roots.weak;
            positions.remove(&entries.swap_remove(position).address);
            if let Some(moved) = entries.get(position) {
                positions.insert(moved.address, position);
            }
            true
        })
    }

    /// Gives an object the one thing that it refers to weakly.
    pub fn set_weak_target(&mut self, owner: Object, target: Value) {
        self.write(|mc, roots| roots.add_weak_entry(mc, owner, target, Value::UNDEFINED, true));
    }

    pub fn weak_target(&mut self, owner: Object) -> Option<Value> {
        self.write(|mc, roots| {
            let target = roots.weak.entries[roots.weak_position(owner, None)?].key.upgrade(mc)?;
            Some(roots.stack.root(target))
        })
    }

    /// Marks the values that are to be kept. What one leads to is marked before the next is looked at.
    pub(super) fn revive_weak_values(&mut self) {
        let mut unreached: Vec<usize> = (0..self.read(|_, roots| roots.weak.entries.len())).collect();
        for pass in 0..=MOST_PASSES {
            let count = unreached.len();
            unreached.retain(|&position| {
                let Some(marked) = self.arena.finish_marking() else { return false };
                marked.finalize(|fc, roots| {
                    let entry = &roots.weak.entries[position];
                    let is_kept = pass == MOST_PASSES || entry.is_reached(fc);
                    if is_kept {
                        entry.value.resurrect(fc);
                    }
                    !is_kept
                })
            });
            if unreached.len() == count {
                break;
            }
            unreached.reverse();
        }
    }

    /// Drops the dead entries. Each object that has lost its weak target is given to `notice`.
    pub(super) fn sweep_weak_entries(&mut self, mut notice: impl FnMut(&mut Self, Object)) {
        let mark = self.mark();
        let bereaved = self.write(|mc, Roots { weak, stack, .. }| {
            let mut bereaved = Vec::new();
            weak.entries.retain(|entry| {
                let is_key_dead = entry.key.is_dead(GcWeak::is_dropped);
                let owner = entry.owner.upgrade(mc);
                if let Some(owner) = owner.filter(|_| is_key_dead && entry.address.1.is_none()) {
                    bereaved.push(Object(stack.root(Slot::Object(owner))));
                }
                owner.is_some() && !is_key_dead
            });
            if weak.entries.len() < weak.positions.len() {
                weak.positions = weak.entries.iter().map(|entry| entry.address).zip(0..).collect();
            }
            bereaved
        });
        for owner in bereaved {
            notice(self, owner);
        }
        self.cut(mark);
    }
}
