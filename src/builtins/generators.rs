//! The constructors and prototypes of generators and of async functions.

use super::{function::create_dynamic, iterators::iterator_prototype, prelude::*};
use crate::{base::flavor::Flavor, runtime::Sent};

const fn function_constructor(name: &'static str, run: Native, members: &'static [Member]) -> Builtin {
    Builtin { inherits: Some(Intrinsic::Function), ..constructor(name, 1, run, members) }
}

const fn function_prototype(members: &'static [Member]) -> Builtin {
    Builtin { inherits: Some(Intrinsic::FunctionPrototype), ..namespace(members) }
}

const fn read_only_link(name: &'static str, intrinsic: Intrinsic) -> Member {
    Member::Link(Name::Word(name), intrinsic, Attributes::CONFIGURABLE)
}

pub const FUNCTION: Builtin = function_constructor(
    "GeneratorFunction",
    |cx, call| create_dynamic(cx, call, Flavor::Generator),
    &[prototype(Intrinsic::GeneratorFunctionPrototype)],
);

pub const FUNCTION_PROTOTYPE: Builtin = function_prototype(&[
    read_only_link("prototype", Intrinsic::GeneratorPrototype),
    read_only_link("constructor", Intrinsic::GeneratorFunction),
    tag("GeneratorFunction"),
]);

pub const PROTOTYPE: Builtin = iterator_prototype(&[
    read_only_link("constructor", Intrinsic::GeneratorFunctionPrototype),
    link("next", Intrinsic::GeneratorNext),
    method("return", 1, |cx, call| cx.generator_resume(call.this, Sent::Return(call.argument(0)))),
    method("throw", 1, |cx, call| cx.generator_resume(call.this, Sent::Throw(call.argument(0)))),
    tag("Generator"),
]);

pub const NEXT: Builtin =
    shared_function("next", 1, |cx, call| cx.generator_resume(call.this, Sent::Next(call.argument(0))));

pub const ASYNC_FUNCTION: Builtin = function_constructor(
    "AsyncFunction",
    |cx, call| create_dynamic(cx, call, Flavor::Async),
    &[prototype(Intrinsic::AsyncFunctionPrototype)],
);

pub const ASYNC_FUNCTION_PROTOTYPE: Builtin =
    function_prototype(&[read_only_link("constructor", Intrinsic::AsyncFunction), tag("AsyncFunction")]);

pub const ASYNC_ITERATOR_PROTOTYPE: Builtin =
    namespace(&[symbol_method(WellKnown::AsyncIterator, 0, |_, call| Ok(call.this))]);

pub const ASYNC_GENERATOR_FUNCTION: Builtin = function_constructor(
    "AsyncGeneratorFunction",
    |cx, call| create_dynamic(cx, call, Flavor::AsyncGenerator),
    &[prototype(Intrinsic::AsyncGeneratorFunctionPrototype)],
);

pub const ASYNC_GENERATOR_FUNCTION_PROTOTYPE: Builtin = function_prototype(&[
    read_only_link("prototype", Intrinsic::AsyncGeneratorPrototype),
    read_only_link("constructor", Intrinsic::AsyncGeneratorFunction),
    tag("AsyncGeneratorFunction"),
]);

pub const ASYNC_GENERATOR_PROTOTYPE: Builtin = Builtin {
    inherits: Some(Intrinsic::AsyncIteratorPrototype),
    ..namespace(&[
        read_only_link("constructor", Intrinsic::AsyncGeneratorFunctionPrototype),
        method("next", 1, |cx, call| cx.async_generator_enqueue(call.this, Sent::Next(call.argument(0)))),
        method("return", 1, |cx, call| cx.async_generator_enqueue(call.this, Sent::Return(call.argument(0)))),
        method("throw", 1, |cx, call| cx.async_generator_enqueue(call.this, Sent::Throw(call.argument(0)))),
        tag("AsyncGenerator"),
    ])
};
