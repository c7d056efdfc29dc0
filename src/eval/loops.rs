//! Loops. Each turn passes a checkpoint, and ends the handles that it made.

use rustc_hash::FxHashSet;

use super::{
    Body, Execute, Expr, Flow, Frame, Stmt,
    call::Iterable,
    condition::Condition,
    lowering::{JumpTarget, Lowering},
    pattern::BindingMode,
    scope::ScopeEntry,
    suspension::Resumption,
    target::{Access, Target},
    variable::Local,
};
use crate::{
    base::{operator::UpdateOp, source::Span, text::Text},
    heap::{Key, Mark, Object, OriginId, Record, Value},
    runtime::{Completion, Context},
    surprises::Reason,
    syntax::{
        ast::{self, DeclarationKind, Each, ExprKind, StmtKind},
        scope::Register,
    },
};

/// A loop's body, and the number that its `break` and `continue` carry.
struct LoopBody(Body, usize);

impl LoopBody {
    /// Runs the body. If that ends the loop, says how things go on after it.
    #[inline(always)]
    fn run(&self, cx: &mut Context, frame: Frame, mark: Mark) -> Completion<Option<Flow>> {
        let flow = self.0.execute(cx, frame)?;
        self.end_turn(cx, flow, mark)
    }

    #[inline(always)]
    fn end_turn(&self, cx: &mut Context, flow: Flow, mark: Mark) -> Completion<Option<Flow>> {
        match flow {
            Flow::Next => {}
            Flow::Continue(target) if target == self.1 => {}
            jump => return Ok(Some(jump.after(self.1))),
        }
        cx.heap.cut(mark);
        cx.checkpoint()?;
        Ok(None)
    }
}

/// `for (;;)`, `while` and `do`.
struct Loop {
    test: Option<Condition>,
    tests_first: bool,
    turn: LoopBody,
    /// The record of the loop's `let` variables, which closures must see afresh in each turn.
    renewed: Option<Register>,
    update: Option<Expr>,
    /// If the update is just `i++` on a register: that register, which is counted here while it holds an integer.
    counter: Option<Register>,
}

impl Execute for Loop {
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        let mark = cx.heap.mark();
        self.renew(cx, frame);
        let mut is_tested = self.tests_first;
        loop {
            if let Some(test) = self.test.as_ref().filter(|_| is_tested)
                && !test.test(cx, frame)?
            {
                return Ok(Flow::Next);
            }
            is_tested = true;
            if let Some(flow) = self.turn.run(cx, frame, mark)? {
                return Ok(flow);
            }
            self.advance(cx, frame)?;
        }
    }

    fn resume(&self, cx: &mut Context, frame: Frame, at: &Resumption) -> Completion<Flow> {
        let mark = cx.heap.mark();
        let mut flow = self.turn.0.resume(cx, frame, at)?;
        loop {
            if let Some(flow) = self.turn.end_turn(cx, flow, mark)? {
                return Ok(flow);
            }
            self.advance(cx, frame)?;
            if let Some(test) = &self.test
                && !test.test(cx, frame)?
            {
                return Ok(Flow::Next);
            }
            flow = self.turn.0.execute(cx, frame)?;
        }
    }
}

impl Loop {
    #[inline(always)]
    fn advance(&self, cx: &mut Context, frame: Frame) -> Completion<()> {
        self.renew(cx, frame);
        if let Some(counter) = self.counter
            && let Some(next) =
                cx.heap.load(frame.at(counter)).as_integer().and_then(|count| count.checked_add(1))
        {
            cx.heap.store(frame.at(counter), next.into());
        } else if let Some(update) = &self.update {
            update.evaluate(cx, frame)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn renew(&self, cx: &mut Context, frame: Frame) {
        if let Some(record) = self.renewed {
            cx.heap.renew_record(frame.at(record));
        }
    }
}

/// What `for-in` and `for-of` do with each key or value.
struct Visit {
    entry: ScopeEntry,
    variable: Box<dyn Access>,
    turn: LoopBody,
}

impl Visit {
    #[inline]
    fn run(&self, cx: &mut Context, frame: Frame, mark: Mark, value: Value) -> Completion<Option<Flow>> {
        self.entry.enter(cx, frame);
        self.variable.write(cx, frame, value)?;
        self.turn.run(cx, frame, mark)
    }
}

struct ForOf(Iterable, Visit);

impl Execute for ForOf {
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        self.1.entry.enter(cx, frame);
        let mut record = self.0.start(cx, frame)?;
        let mark = cx.heap.mark();
        while let Some(value) = cx.iterator_step_value(&mut record, true)? {
            match self.1.run(cx, frame, mark, value) {
                Ok(None) => {}
                Ok(Some(flow)) => return cx.iterator_close(&record).map(|()| flow),
                Err(throw) => return Err(cx.abandon_iterator(&record, throw)),
            }
        }
        Ok(Flow::Next)
    }
}

/// The last is the origin of its keys.
struct ForIn(Expr, Visit, OriginId);

impl Execute for ForIn {
    /// [EnumerateObjectProperties](https://tc39.es/ecma262/2026/#sec-enumerate-object-properties). As in V8, the keys
    /// are listed first, and one that is gone by its turn is skipped.
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        self.1.entry.enter(cx, frame);
        let subject = self.0.evaluate(cx, frame)?;
        if subject.is_nullish() {
            return Ok(Flow::Next);
        }
        let subject = cx.heap.copy(subject);
        let object = cx.to_object(subject)?;
        if !cx.heap.may_inherit_enumerable_keys(object)
            && let Some(names) = cx.heap.enumerable_names(object)
        {
            return self.visit_names(cx, frame, object, names);
        }
        let keys = enumerate(cx, object)?;
        let mark = cx.heap.mark();
        for key in keys {
            if !is_due(cx, object, &key)? {
                continue;
            }
            let name = cx.key_to_value(&key);
            if let Some(flow) = self.visit(cx, frame, mark, name)? {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }
}

impl ForIn {
    #[inline]
    fn visit(&self, cx: &mut Context, frame: Frame, mark: Mark, name: Value) -> Completion<Option<Flow>> {
        let name =
            name.as_string().filter(|_| self.2 != 0).map_or(name, |name| cx.heap.string_from(name, self.2));
        self.1.run(cx, frame, mark, name)
    }

    /// Shortcut: an ordinary object's shape has its keys ready, and none is gone while the shape stays.
    fn visit_names(
        &self,
        cx: &mut Context,
        frame: Frame,
        object: Object,
        (names, count): (Record, u32),
    ) -> Completion<Flow> {
        let (mark, shape) = (cx.heap.mark(), cx.heap.shape_id(object));
        for position in 0..count {
            let name = cx.heap.record_value(names, position);
            if cx.heap.shape_id(object) != shape
                && !cx.to_property_key(name).and_then(|key| is_due(cx, object, &key))?
            {
                continue;
            }
            if let Some(flow) = self.visit(cx, frame, mark, name)? {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }
}

pub(super) fn enumerate(cx: &mut Context, object: Object) -> Completion<Vec<Key>> {
    let mut keys = Vec::new();
    let mut hidden = FxHashSet::default();
    // The nearer objects, whose keys are only worth indexing if a prototype has something for them to hide.
    let mut nearer = Vec::new();
    let mut gather = |cx: &mut Context, holder| {
        if cx.may_have_enumerable_keys(holder) {
            for nearer in nearer.drain(..) {
                hidden.extend(cx.own_property_keys(nearer)?);
            }
            for key in cx.own_property_keys(holder)?.into_iter().filter(|key| !key.is_symbol()) {
                // A proxy is asked about a key only when that key's turn comes.
                let is_listed = match cx.is_proxy(holder) {
                    true => hidden.insert(key.clone()),
                    false => !hidden.contains(&key) && cx.turn(|cx| cx.is_own_enumerable(holder, &key))?,
                };
                keys.extend(is_listed.then_some(key));
            }
        }
        nearer.extend((!cx.is_proxy(holder)).then_some(holder));
        Ok(None::<()>)
    };
    gather(cx, object)?;
    cx.search_prototypes(object, gather)?;
    Ok(keys)
}

/// Whether a key that was listed is still to be visited.
pub(super) fn is_due(cx: &mut Context, object: Object, key: &Key) -> Completion<bool> {
    let ask = |cx: &mut Context, holder| {
        Ok(cx.get_own_property(holder, key)?.map(|found| found.attributes.enumerable || !cx.is_proxy(holder)))
    };
    cx.turn(|cx| match ask(cx, object)? {
        Some(answer) => Ok(answer),
        None => Ok(cx.search_prototypes(object, ask)?.unwrap_or(false)),
    })
}

impl Lowering<'_> {
    fn loop_body(&mut self, body: &ast::Stmt, labels: Vec<Text>) -> LoopBody {
        let target = JumpTarget { labels, takes_bare_break: true, is_loop: true };
        self.as_jump_target(target, |lowering, number| LoopBody(lowering.sub_statement(body), number))
    }

    /// A `for (;;)`. `lower` is given the number that its `break` and `continue` carry.
    pub(super) fn endless_loop(&mut self, labels: Vec<Text>, lower: impl FnOnce(&mut Self, usize)) -> Stmt {
        let target = JumpTarget { labels, takes_bare_break: true, is_loop: true };
        let turn = self.as_jump_target(target, |lowering, number| {
            LoopBody(lowering.body(|lowering| lower(lowering, number)), number)
        });
        Stmt::new(Loop { test: None, tests_first: true, turn, renewed: None, update: None, counter: None })
    }

    fn counter(&mut self, update: &ast::Expr) -> Option<Register> {
        let ExprKind::Update { op: UpdateOp::Increment, target, .. } = &update.kind else { return None };
        let ExprKind::Name(name) = &target.kind else { return None };
        if let Target::Local(Local(register)) = self.variable(name, target.span) {
            Some(register)
        } else {
            None
        }
    }

    pub(super) fn while_loop(&mut self, branch: &ast::Branch, tests_first: bool, labels: Vec<Text>) -> Stmt {
        if self.suspends(branch.test.span) {
            return self.suspending_while(branch, tests_first, labels);
        }
        let test = Some(self.condition(&branch.test));
        let turn = self.loop_body(&branch.body, labels);
        Stmt::new(Loop { test, tests_first, turn, renewed: None, update: None, counter: None })
    }

    pub(super) fn for_loop(
        &mut self,
        statement @ ast::For { start, test, update, body, scope }: &ast::For,
        labels: Vec<Text>,
    ) -> Stmt {
        self.within(scope.get(), |lowering| {
            if scope.get().is_some() {
                lowering.enter_scope();
            }
            let completion = lowering.completion.take();
            lowering.statements(start.as_slice());
            lowering.completion = completion;
            let declares_let = start.as_ref().is_some_and(
                |start| matches!(&start.kind, StmtKind::Declaration(it) if it.kind == DeclarationKind::Let),
            );
            let renewed = scope.get().and_then(|scope| scope.record()).filter(|_| declares_let);
            if test.iter().chain(update).any(|part| lowering.suspends(part.span)) {
                return lowering.suspending_for(statement, renewed, labels);
            }
            Stmt::new(Loop {
                test: test.as_ref().map(|test| lowering.condition(test)),
                tests_first: true,
                turn: lowering.loop_body(body, labels),
                renewed,
                update: update.as_ref().map(|update| lowering.expression(update)),
                counter: update.as_ref().and_then(|update| lowering.counter(update)),
            })
        })
    }

    pub(super) fn for_each(
        &mut self,
        statement @ ast::ForEach { each, declares, variable, subject, body, scope }: &ast::ForEach,
        span: Span,
        labels: Vec<Text>,
    ) {
        if let Some(default) = &variable.default {
            self.hoist_suspensions(default);
            let start = self.bind(&variable.target, BindingMode::Assign, default);
            self.emit(start);
        }
        self.within(scope.get(), |lowering| {
            if lowering.suspends(span) {
                return lowering.suspending_for_each(statement, span, labels);
            }
            let visit = Visit {
                entry: scope.get().map(|scope| ScopeEntry::of(scope)).unwrap_or_default(),
                variable: lowering
                    .pattern(&variable.target, declares.map_or(BindingMode::Assign, BindingMode::from), None)
                    .boxed(),
                turn: lowering.loop_body(body, labels),
            };
            let visits = match each {
                Each::Key => Stmt::new(ForIn(
                    lowering.expression(subject),
                    visit,
                    lowering.origin(variable.target.span(), Reason::ForInKey),
                )),
                Each::Value | Each::AwaitedValue => Stmt::new(ForOf(lowering.iterable(subject), visit)),
            };
            lowering.push(visits);
        });
    }
}
