//! Shapes: an object's prototype, and which key is in which of its slots.
//!
//! Objects that gained the same keys in the same order share a shape, which never changes. A prototype, or an
//! object used as a dictionary, has a *unique* shape that changes in place and takes a new id each time. Either
//! way, an id that a cache has seen before means that nothing has moved.

use std::cell::{Cell, RefCell};

use gc_arena::{
    Collect, Gc, GcWeak, Mutation,
    barrier::unlock,
    lock::{Lock, RefLock},
};
use hashbrown::HashTable;
use rustc_hash::FxHashMap;

use super::{Key, Symbol, object::ObjectRef, record::RecordRef};
use crate::base::meter::{Charge, vector_bytes};

/// A shared shape copies its parent's keys, so past this many an object gets a unique one.
const MOST_SHARED_KEYS: usize = 40;
const MOST_TRANSITIONS: usize = 256;
const MOST_SHARED_INDICES: u32 = 8;
/// Up to this many keys are searched faster than they are hashed.
const MOST_UNINDEXED_KEYS: usize = 8;
const RECENT_SHAPES: usize = 1024;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Attributes {
    pub writable: bool,
    pub enumerable: bool,
    pub configurable: bool,
}

impl Attributes {
    /// What an assignment creates.
    pub const PLAIN: Self = Self { writable: true, enumerable: true, configurable: true };
    /// What a method has.
    pub const HIDDEN: Self = Self { enumerable: false, ..Self::PLAIN };
    pub const CONFIGURABLE: Self = Self { configurable: true, ..Self::FIXED };
    pub const WRITABLE: Self = Self { writable: true, ..Self::FIXED };
    pub const FIXED: Self = Self { writable: false, enumerable: false, configurable: false };
}

/// The keys in slot order. A removed key leaves a gap until there are enough gaps to close.
#[derive(Clone, Default)]
pub(super) struct Layout {
    pub entries: Vec<Option<(Key, Attributes)>>,
    positions: HashTable<u32>,
    gaps: usize,
    /// A bit for each key that it has had, so that most searches for another end at once.
    filter: u64,
    index_count: u32,
}

#[inline(always)]
fn filter_bit(hash: u64) -> u64 {
    1 << (hash >> 20 & 63)
}

impl Layout {
    #[inline(always)]
    pub fn find(&self, key: &Key) -> Option<(usize, Attributes)> {
        self.find_hashed(key, key.hash_code())
    }

    #[inline(always)]
    pub fn find_hashed(&self, key: &Key, hash: u64) -> Option<(usize, Attributes)> {
        if self.filter & filter_bit(hash) == 0 {
            return None;
        }
        if self.entries.len() > MOST_UNINDEXED_KEYS {
            return self.find_in_table(key, hash);
        }
        for (position, entry) in self.entries.iter().enumerate() {
            if let Some((found, attributes)) = entry
                && found == key
            {
                return Some((position, *attributes));
            }
        }
        None
    }

    #[inline]
    fn find_in_table(&self, key: &Key, hash: u64) -> Option<(usize, Attributes)> {
        let position = *self.positions.find(
            hash,
            #[inline(always)]
            |&position| matches!(&self.entries[position as usize], Some((found, _)) if found == key),
        )? as usize;
        Some((position, self.entries[position].as_ref()?.1))
    }

    /// [`Self::find`], with no key to make.
    #[inline]
    pub fn find_symbol(&self, symbol: &Symbol) -> Option<(usize, Attributes)> {
        if self.entries.len() > 2 * MOST_UNINDEXED_KEYS {
            return self.find(&Key::Symbol(symbol.clone()));
        }
        self.entries.iter().enumerate().find_map(|(position, entry)| match entry {
            Some((Key::Symbol(found), attributes)) if found == symbol => Some((position, *attributes)),
            _ => None,
        })
    }

    #[inline]
    pub fn has_indices(&self) -> bool {
        self.index_count > 0
    }

    fn add(&mut self, key: Key, attributes: Attributes) {
        self.index_count += u32::from(matches!(key, Key::Index(_)));
        self.filter |= filter_bit(key.hash_code());
        self.entries.push(Some((key, attributes)));
        match self.entries.len().checked_sub(MOST_UNINDEXED_KEYS + 1) {
            None => {}
            Some(0) => self.index_from(0),
            Some(_) => self.index_from(self.entries.len() - 1),
        }
    }

    fn index_from(&mut self, first: usize) {
        let hash =
            |&position: &u32| self.entries[position as usize].as_ref().map_or(0, |(key, _)| key.hash_code());
        for position in (first..self.entries.len()).filter(|&position| self.entries[position].is_some()) {
            self.positions.insert_unique(hash(&(position as u32)), position as u32, hash);
        }
    }

    /// Removes the entry at a position, and closes the gaps here and in `slots` when they are half of all.
    pub fn remove<T>(&mut self, position: usize, slots: &mut Vec<T>) {
        self.index_count -= u32::from(matches!(self.entries[position], Some((Key::Index(_), _))));
        if let Some((key, _)) = self.entries[position].take()
            && let Ok(entry) = self.positions.find_entry(key.hash_code(), |&found| found as usize == position)
        {
            entry.remove();
        }
        self.gaps += 1;
        if self.gaps * 2 > self.entries.len() {
            let mut entries = self.entries.iter();
            slots.retain(|_| entries.next().is_some_and(Option::is_some));
            self.entries.retain(Option::is_some);
            self.gaps = 0;
            self.positions = HashTable::new();
            if self.entries.len() > MOST_UNINDEXED_KEYS {
                self.index_from(0);
            }
        }
    }

    fn bytes(&self) -> usize {
        size_of::<Shape>()
            + vector_bytes::<Option<(Key, Attributes)>>(self.entries.len(), self.entries.capacity())
            + self.positions.capacity() * 6
    }
}

pub(super) type ShapeRef<'gc> = Gc<'gc, Shape<'gc>>;

#[derive(Collect)]
#[collect(no_drop)]
pub(super) struct Shape<'gc> {
    pub id: Cell<u64>,
    pub prototype: Option<ObjectRef<'gc>>,
    pub is_unique: bool,
    pub is_of_prototype: Cell<bool>,
    #[collect(require_static)]
    pub layout: RefCell<Layout>,
    /// Keeps alive the transitions that lead here.
    parent: Option<ShapeRef<'gc>>,
    transitions: RefLock<Transitions<'gc>>,
    /// The transition that was last taken, which is usually taken next.
    latest: Lock<Option<GcWeak<'gc, Shape<'gc>>>>,
    /// The collection after which the dead transitions were last removed.
    pruned_at: Cell<u64>,
    /// Its enumerable string keys as strings, once they have been asked for, and its id then.
    pub names: Lock<Option<(u64, RecordRef<'gc>)>>,
    /// For a prototype's shape: what its instances start with.
    starts: Lock<Starts<'gc>>,
    #[collect(require_static)]
    charge: RefCell<Charge>,
}

type Transitions<'gc> = FxHashMap<Transition, GcWeak<'gc, Shape<'gc>>>;

#[derive(Collect, PartialEq, Eq, Hash)]
#[collect(require_static)]
struct Transition(Key, Attributes);

/// The empty shapes of one prototype, indexed by whether the object is *opaque*: a proxy, or one that has yet to
/// be populated. An opaque object's shape says nothing about its properties, so no cache may learn its id.
type Starts<'gc> = [Option<ShapeRef<'gc>>; 2];

#[derive(Collect)]
#[collect(no_drop)]
pub(super) struct Shapes<'gc> {
    /// Stands in for the shape of the prototype `null`.
    of_null: ShapeRef<'gc>,
    /// Lets a cache, which cannot hold a pointer, find a shape by its id.
    recent: Box<[Option<ShapeRef<'gc>>; RECENT_SHAPES]>,
    last_id: u64,
    collections: u64,
    /// Counts the changes to the keys of all prototypes.
    pub epoch: u64,
    /// Until this is set, a hole in an array is known to be `undefined`.
    pub prototypes_have_indices: bool,
}

impl<'gc> Shape<'gc> {
    fn new(id: u64, prototype: Option<ObjectRef<'gc>>, layout: Layout) -> Self {
        Self {
            id: Cell::new(id),
            prototype,
            is_unique: false,
            is_of_prototype: Cell::new(false),
            charge: RefCell::new(Charge::new(layout.bytes())),
            layout: RefCell::new(layout),
            parent: None,
            transitions: RefLock::default(),
            latest: Lock::default(),
            pruned_at: Cell::new(0),
            names: Lock::default(),
            starts: Lock::default(),
        }
    }
}

impl<'gc> Shapes<'gc> {
    pub fn new(mc: &Mutation<'gc>) -> Self {
        let of_null = Gc::new(mc, Shape::new(0, None, Layout::default()));
        Self {
            of_null,
            recent: Box::new([None; RECENT_SHAPES]),
            last_id: 0,
            collections: 0,
            epoch: 0,
            prototypes_have_indices: false,
        }
    }

    fn next_id(&mut self) -> u64 {
        self.last_id += 1;
        self.last_id
    }

    /// The shape of a new object. The prototype has already been marked as one.
    #[inline]
    pub fn start(
        &mut self,
        mc: &Mutation<'gc>,
        prototype: Option<ObjectRef<'gc>>,
        is_opaque: bool,
    ) -> ShapeRef<'gc> {
        let owner = prototype.map_or(self.of_null, |prototype| prototype.borrow().shape);
        let mut starts = owner.starts.get();
        starts[usize::from(is_opaque)].unwrap_or_else(|| {
            let shape = Gc::new(mc, Shape::new(self.next_id(), prototype, Layout::default()));
            starts[usize::from(is_opaque)] = Some(shape);
            unlock!(Gc::write(mc, owner), Shape, starts).set(starts);
            shape
        })
    }

    /// A unique copy of a shape, with this prototype.
    pub fn unshare(
        &mut self,
        mc: &Mutation<'gc>,
        shape: ShapeRef<'gc>,
        prototype: Option<ObjectRef<'gc>>,
    ) -> ShapeRef<'gc> {
        let layout = if shape.is_unique { shape.layout.take() } else { shape.layout.borrow().clone() };
        let is_of_prototype = shape.is_of_prototype.clone();
        let starts = Lock::new(shape.starts.get());
        self.epoch += u64::from(is_of_prototype.get());
        Gc::new(
            mc,
            Shape {
                is_unique: true,
                is_of_prototype,
                starts,
                ..Shape::new(self.next_id(), prototype, layout)
            },
        )
    }

    /// Changes a shape, which is first made unique.
    pub fn change(
        &mut self,
        mc: &Mutation<'gc>,
        shape: &mut ShapeRef<'gc>,
        change: impl FnOnce(&mut Layout),
    ) {
        if !shape.is_unique {
            *shape = self.unshare(mc, *shape, shape.prototype);
        }
        let layout = &mut shape.layout.borrow_mut();
        change(layout);
        shape.charge.borrow_mut().set(layout.bytes());
        shape.id.set(self.next_id());
        if shape.is_of_prototype.get() {
            self.epoch += 1;
            self.prototypes_have_indices |= layout.has_indices();
        }
    }

    pub fn add(&mut self, mc: &Mutation<'gc>, shape: &mut ShapeRef<'gc>, key: &Key, attributes: Attributes) {
        if let Some(next) = shape.latest.get().and_then(|latest| latest.upgrade(mc))
            && matches!(next.layout.borrow().entries.last(), Some(Some(last)) if last.0 == *key && last.1 == attributes)
        {
            *shape = next;
            return;
        }
        match self.transition(mc, *shape, Transition(key.clone(), attributes)) {
            Some(next) => {
                unlock!(Gc::write(mc, *shape), Shape, latest).set(Some(Gc::downgrade(next)));
                *shape = next;
            }
            None => self.change(mc, shape, |layout| layout.add(key.clone(), attributes)),
        }
    }

    /// The shared shape that has one more key, unless sharing has stopped paying.
    fn transition(
        &mut self,
        mc: &Mutation<'gc>,
        from: ShapeRef<'gc>,
        step: Transition,
    ) -> Option<ShapeRef<'gc>> {
        if from.is_unique || matches!(step.0, Key::Index(MOST_SHARED_INDICES..)) {
            return None;
        }
        if let Some(known) = from.transitions.borrow().get(&step).and_then(|next| next.upgrade(mc)) {
            return Some(known);
        }
        let transitions = &mut unlock!(Gc::write(mc, from), Shape, transitions).borrow_mut();
        if transitions.len() >= MOST_TRANSITIONS
            && from.pruned_at.replace(self.collections) != self.collections
        {
            transitions.retain(|_, next| !next.is_dropped());
        }
        if transitions.len() >= MOST_TRANSITIONS || from.layout.borrow().entries.len() >= MOST_SHARED_KEYS {
            return None;
        }
        let mut layout = from.layout.borrow().clone();
        layout.entries.reserve_exact(1);
        layout.add(step.0.clone(), step.1);
        let next =
            Gc::new(mc, Shape { parent: Some(from), ..Shape::new(self.next_id(), from.prototype, layout) });
        transitions.insert(step, Gc::downgrade(next));
        Some(next)
    }

    pub fn remember(&mut self, shape: ShapeRef<'gc>) -> u64 {
        self.recent[shape.id.get() as usize % RECENT_SHAPES] = Some(shape);
        shape.id.get()
    }

    #[inline(always)]
    pub fn recall(&self, id: u64) -> Option<ShapeRef<'gc>> {
        self.recent[id as usize % RECENT_SHAPES].filter(|shape| shape.id.get() == id)
    }

    pub fn forget_recent(&mut self) {
        self.recent.fill(None);
        self.collections += 1;
    }
}
