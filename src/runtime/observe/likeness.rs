//! Whether two separate objects hold the same. No JavaScript runs, so where that would be needed the answer is no.

use crate::{
    heap::{Class, Content, Cursor, Key, Kind, Object, Value},
    regexp::Regex,
    runtime::Context,
};

/// The answer is also no after this many values, which ends a cycle too.
const MOST_VALUES: usize = 1000;

/// Looking inside an object costs about this many times as much as comparing two primitives.
const EFFORT_PER_VALUE: usize = 50;

struct Likeness<'cx> {
    cx: &'cx mut Context,
    values_left: usize,
}

impl Context {
    pub(super) fn holds_the_same(&mut self, x: Value, y: Value) -> bool {
        let mark = self.heap.mark();
        let mut likeness = Likeness { cx: self, values_left: MOST_VALUES };
        let is_same = likeness.values(x, y);
        let examined = MOST_VALUES - likeness.values_left;
        self.heap.cut(mark);
        self.spend_effort(examined * EFFORT_PER_VALUE);
        is_same
    }
}

impl Likeness<'_> {
    fn values(&mut self, x: Value, y: Value) -> bool {
        let Some(values_left) = self.values_left.checked_sub(1) else { return false };
        self.values_left = values_left;
        let heap = &self.cx.heap;
        match (x.kind(), y.kind()) {
            (Kind::Object(x), Kind::Object(y)) => heap.is_same_object(x, y) || self.objects(x, y),
            (Kind::Symbol(x), Kind::Symbol(y)) => {
                heap.symbol_of(x).description() == heap.symbol_of(y).description()
            }
            _ => self.cx.same_value_zero(x, y),
        }
    }

    fn objects(&mut self, x: Object, y: Object) -> bool {
        let cx = &mut *self.cx;
        let class = cx.heap.class(x);
        let [x_prototype, y_prototype] = [x, y].map(|object| cx.heap.prototype(object));
        if class != cx.heap.class(y) || !cx.is_same_prototype(x_prototype, y_prototype) {
            return false;
        }
        let are_slots_alike = match class {
            Class::Function => return cx.function_source(x) == cx.function_source(y),
            Class::Ordinary | Class::Error | Class::Arguments => true,
            Class::Array => cx.heap.array_length(x) == cx.heap.array_length(y),
            Class::Boolean | Class::Number | Class::String | Class::Symbol | Class::BigInt | Class::Date => {
                let [x, y] = [x, y].map(|wrapper| cx.heap.field(wrapper, 0));
                self.values(x, y)
            }
            Class::RegExp => cx
                .heap
                .host::<Regex>(x)
                .zip(cx.heap.host::<Regex>(y))
                .is_some_and(|(x, y)| x.source() == y.source() && x.flags == y.flags),
            Class::Map | Class::Set => self.members(x, y),
            _ => false,
        };
        are_slots_alike && self.properties(x, y)
    }

    fn members(&mut self, x: Object, y: Object) -> bool {
        let [mut x_cursor, mut y_cursor] = [Cursor::default(); 2];
        loop {
            match (self.cx.heap.map_next(x, &mut x_cursor), self.cx.heap.map_next(y, &mut y_cursor)) {
                (None, None) => return true,
                (Some(x), Some(y)) if self.values(x[0], y[0]) && self.values(x[1], y[1]) => {}
                _ => return false,
            }
        }
    }

    fn properties(&mut self, x: Object, y: Object) -> bool {
        self.cx.populate(x);
        self.cx.populate(y);
        if self.cx.heap.key_count(x).max(self.cx.heap.key_count(y)) > self.values_left {
            return false;
        }
        let keys = self.cx.heap.keys_with_private(x);
        keys.len() == self.cx.heap.keys_with_private(y).len()
            && keys.iter().all(|key| self.property(x, y, key))
    }

    fn property(&mut self, x: Object, y: Object, key: &Key) -> bool {
        match [x, y].map(|object| self.cx.heap.property(object, key).map(|property| property.content)) {
            [Some(Content::Data(x)), Some(Content::Data(y))] => self.values(x, y),
            _ => false,
        }
    }
}
