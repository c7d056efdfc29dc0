//! Values, objects and their collection. This is the only module that enters the gc-arena arena, and it
//! knows none of JavaScript's rules.
//!
//! gc-arena cannot collect during a visit, so the interpreter lives outside the arena and holds *handles*:
//! positions in a stack of roots. Each method here is one short visit, and the collector can run between any two.

mod cache;
mod elements;
mod internals;
mod key;
mod lookup;
mod object;
mod ordered_map;
mod record;
mod shape;
mod stack;
mod string;
mod value;
mod weak;

use gc_arena::{Arena, Collect, Gc, Mutation, Rootable};

pub use cache::{GlobalCache, LiteralCache, ReadCache, WriteCache};
pub use key::{Key, Symbol, WellKnown};
pub use lookup::Lookup;
pub use object::{Ability, Blueprint, Class, Content, Embedding, Internals, Property};
pub use ordered_map::Cursor;
pub use shape::Attributes;
pub use stack::{Mark, Pin};
pub use value::{Big, Kind, Object, OriginId, Record, Str, Sym, Value};

pub struct Heap {
    arena: Arena<Rootable![Roots<'_>]>,
    released_pins: stack::ReleasedPins,
    /// The origin that each new string gets.
    pub making: OriginId,
}

#[derive(Collect)]
#[collect(no_drop)]
struct Roots<'gc> {
    stack: stack::Stack<'gc>,
    pins: Vec<Slot<'gc>>,
    free_pins: Vec<u32>,
    shapes: shape::Shapes<'gc>,
    #[collect(require_static)]
    shared_reads: cache::SharedReads,
    weak: weak::WeakTable<'gc>,
    /// The strings of one narrow character, each made when it is first needed.
    characters: Vec<Option<string::StringRef<'gc>>>,
    words: Vec<Option<(&'static str, string::StringRef<'gc>)>>,
}

/// A value as the heap stores it.
#[derive(Clone, Copy, Collect)]
#[collect(no_drop)]
enum Slot<'gc> {
    Immediate(#[collect(require_static)] Value),
    String(string::StringRef<'gc>),
    Symbol(Gc<'gc, string::Boxed<Symbol>>),
    BigInt(Gc<'gc, string::Boxed<std::rc::Rc<num_bigint::BigInt>>>),
    Object(object::ObjectRef<'gc>),
    Record(record::RecordRef<'gc>),
}

impl Slot<'_> {
    const UNDEFINED: Self = Self::Immediate(Value::UNDEFINED);
    const EMPTY: Self = Self::Immediate(Value::EMPTY);

    /// The tag of a handle to it. The tags are in the order of the variants, so that this can be one addition.
    #[inline(always)]
    fn tag(self) -> u16 {
        let position: isize = match self {
            Self::Immediate(_) => 0,
            Self::String(_) => 1,
            Self::Symbol(_) => 2,
            Self::BigInt(_) => 3,
            Self::Object(_) => 4,
            Self::Record(_) => 5,
        };
        value::tag::CONSTANT + position as u16
    }

    #[inline]
    fn is_empty(self) -> bool {
        matches!(self, Self::Immediate(value) if value.is_empty())
    }
}

/// An attribute can stand on a closure only where that is an argument.
#[inline(always)]
fn for_any_arena<F: for<'gc> FnMut(&'gc Mutation<'gc>, &'gc mut Roots<'gc>)>(visit: F) -> F {
    visit
}

impl Heap {
    pub fn new() -> Self {
        let arena = Arena::<Rootable![Roots<'_>]>::new(|mc| Roots {
            stack: stack::Stack::new(),
            pins: Vec::new(),
            free_pins: Vec::new(),
            shapes: shape::Shapes::new(mc),
            shared_reads: Default::default(),
            weak: weak::WeakTable::default(),
            characters: vec![None; 256],
            words: vec![None; string::WORD_PLACES],
        });
        Self { arena, released_pins: Default::default(), making: 0 }
    }

    #[inline(always)]
    fn read<T>(&self, visit: impl for<'gc> FnOnce(&'gc Mutation<'gc>, &'gc Roots<'gc>) -> T) -> T {
        self.arena.mutate(visit)
    }

    #[inline(always)]
    fn write<T>(&mut self, visit: impl for<'gc> FnOnce(&'gc Mutation<'gc>, &'gc mut Roots<'gc>) -> T) -> T {
        let (mut visit, mut result) = (Some(visit), None);
        // gc-arena's method is not inlined once a large closure has been inlined into it. Behind `dyn` it stays small,
        // and the call is made direct again afterwards.
        self.enter(&mut for_any_arena(
            #[inline(always)]
            |mc, roots| {
                if let Some(visit) = visit.take() {
                    result = Some(visit(mc, roots));
                }
            },
        ));
        result.expect("the arena calls its visitor")
    }

    #[inline(always)]
    fn enter(&mut self, visit: &mut dyn for<'gc> FnMut(&'gc Mutation<'gc>, &'gc mut Roots<'gc>)) {
        self.arena.mutate_root(|mc, roots| visit(mc, roots));
    }

    /// How many objects, strings and records there are, counting any garbage.
    pub fn cell_count(&self) -> usize {
        self.arena.metrics().total_gc_count()
    }

    /// Frees everything that no handle or pin can reach. The world stops for a whole cycle, which does
    /// the least work in total.
    ///
    /// Each object whose weak target has died is given to `notice`.
    pub fn collect(&mut self, notice: impl FnMut(&mut Self, Object)) {
        self.drop_released_pins();
        self.write(|_, roots| roots.shapes.forget_recent());
        self.revive_weak_values();
        self.arena.finish_cycle();
        self.sweep_weak_entries(notice);
    }
}
