//! The standard library. Each global has a file or a folder, which starts with the table of its members.
//!
//! Built-ins convert their arguments with the shared abstract operations, so those conversions are explained too.

mod array;
mod array_buffer;
mod bigint;
mod boolean;
mod collections;
mod console;
mod data_view;
mod date;
mod dialogs;
mod digits;
mod error;
mod function;
mod generators;
mod global;
mod iterators;
mod json;
mod locale;
mod math;
mod number;
mod numerals;
mod object;
mod prelude;
mod promise;
mod proxy;
mod reflect;
mod regexp;
mod set_operations;
mod string;
mod structured_clone;
mod symbol;
mod text_codec;
mod timers;
mod uri;
mod weak;

use crate::runtime::{Builtin, Intrinsic};

pub fn describe(intrinsic: Intrinsic) -> &'static Builtin {
    match intrinsic {
        Intrinsic::ObjectPrototype => &object::PROTOTYPE,
        Intrinsic::FunctionPrototype => &function::PROTOTYPE,
        Intrinsic::Global => &global::GLOBAL,
        Intrinsic::GlobalLexicals => &global::LEXICALS,
        Intrinsic::Object => &object::CONSTRUCTOR,
        Intrinsic::Function => &function::CONSTRUCTOR,
        Intrinsic::ThrowTypeError => &function::THROW_TYPE_ERROR,
        Intrinsic::Eval => &global::EVAL,
        Intrinsic::ParseInt => &global::PARSE_INT,
        Intrinsic::ParseFloat => &global::PARSE_FLOAT,
        Intrinsic::Boolean => &boolean::CONSTRUCTOR,
        Intrinsic::BooleanPrototype => &boolean::PROTOTYPE,
        Intrinsic::Number => &number::CONSTRUCTOR,
        Intrinsic::NumberPrototype => &number::PROTOTYPE,
        Intrinsic::BigInt => &bigint::CONSTRUCTOR,
        Intrinsic::BigIntPrototype => &bigint::PROTOTYPE,
        Intrinsic::String => &string::CONSTRUCTOR,
        Intrinsic::StringPrototype => &string::PROTOTYPE,
        Intrinsic::Symbol => &symbol::CONSTRUCTOR,
        Intrinsic::SymbolPrototype => &symbol::PROTOTYPE,
        Intrinsic::Array => &array::CONSTRUCTOR,
        Intrinsic::ArrayPrototype => &array::PROTOTYPE,
        Intrinsic::HasInstance => &function::HAS_INSTANCE,
        Intrinsic::ArrayValues => &array::VALUES,
        Intrinsic::ArrayUnscopables => &array::UNSCOPABLES,
        Intrinsic::Date => &date::CONSTRUCTOR,
        Intrinsic::DatePrototype => &date::PROTOTYPE,
        Intrinsic::RegExp => &regexp::CONSTRUCTOR,
        Intrinsic::RegExpPrototype => &regexp::PROTOTYPE,
        Intrinsic::RegExpExec => &regexp::EXEC,
        Intrinsic::Map => &collections::MAP,
        Intrinsic::MapPrototype => &collections::MAP_PROTOTYPE,
        Intrinsic::Set => &collections::SET,
        Intrinsic::SetPrototype => &collections::SET_PROTOTYPE,
        Intrinsic::IteratorPrototype => &iterators::prototype::PROTOTYPE,
        Intrinsic::ArrayIteratorPrototype => &iterators::ARRAY_PROTOTYPE,
        Intrinsic::StringIteratorPrototype => &iterators::STRING_PROTOTYPE,
        Intrinsic::MapIteratorPrototype => &iterators::MAP_PROTOTYPE,
        Intrinsic::SetIteratorPrototype => &iterators::SET_PROTOTYPE,
        Intrinsic::RegExpStringIteratorPrototype => &regexp::ITERATOR_PROTOTYPE,
        Intrinsic::Error => &error::ERROR,
        Intrinsic::ErrorPrototype => &error::PROTOTYPE,
        Intrinsic::TypeError => &error::TYPE[0],
        Intrinsic::TypeErrorPrototype => &error::TYPE[1],
        Intrinsic::RangeError => &error::RANGE[0],
        Intrinsic::RangeErrorPrototype => &error::RANGE[1],
        Intrinsic::ReferenceError => &error::REFERENCE[0],
        Intrinsic::ReferenceErrorPrototype => &error::REFERENCE[1],
        Intrinsic::SyntaxError => &error::SYNTAX[0],
        Intrinsic::SyntaxErrorPrototype => &error::SYNTAX[1],
        Intrinsic::UriError => &error::URI[0],
        Intrinsic::UriErrorPrototype => &error::URI[1],
        Intrinsic::EvalError => &error::EVAL[0],
        Intrinsic::EvalErrorPrototype => &error::EVAL[1],
        Intrinsic::AggregateError => &error::AGGREGATE[0],
        Intrinsic::AggregateErrorPrototype => &error::AGGREGATE[1],
        Intrinsic::Math => &math::MATH,
        Intrinsic::Json => &json::JSON,
        Intrinsic::Reflect => &reflect::REFLECT,
        Intrinsic::Proxy => &proxy::CONSTRUCTOR,
        Intrinsic::Console => &console::CONSOLE,
        Intrinsic::ConsoleCounts => &console::COUNT_STORE,
        Intrinsic::ConsoleTimers => &console::TIMER_STORE,
        Intrinsic::Promise => &promise::CONSTRUCTOR,
        Intrinsic::PromisePrototype => &promise::PROTOTYPE,
        Intrinsic::Jobs => &prelude::HIDDEN_LIST,
        Intrinsic::Rejections => &prelude::HIDDEN_LIST,
        Intrinsic::Timeout => &timers::TIMEOUT,
        Intrinsic::TimeoutPrototype => &timers::TIMEOUT_PROTOTYPE,
        Intrinsic::Immediate => &timers::IMMEDIATE,
        Intrinsic::ImmediatePrototype => &timers::IMMEDIATE_PROTOTYPE,
        Intrinsic::GeneratorFunction => &generators::FUNCTION,
        Intrinsic::GeneratorFunctionPrototype => &generators::FUNCTION_PROTOTYPE,
        Intrinsic::GeneratorPrototype => &generators::PROTOTYPE,
        Intrinsic::GeneratorNext => &generators::NEXT,
        Intrinsic::AsyncFunction => &generators::ASYNC_FUNCTION,
        Intrinsic::AsyncFunctionPrototype => &generators::ASYNC_FUNCTION_PROTOTYPE,
        Intrinsic::AsyncIteratorPrototype => &generators::ASYNC_ITERATOR_PROTOTYPE,
        Intrinsic::AsyncGeneratorFunction => &generators::ASYNC_GENERATOR_FUNCTION,
        Intrinsic::AsyncGeneratorFunctionPrototype => &generators::ASYNC_GENERATOR_FUNCTION_PROTOTYPE,
        Intrinsic::AsyncGeneratorPrototype => &generators::ASYNC_GENERATOR_PROTOTYPE,
        Intrinsic::JsonParse => &json::PARSE,
        Intrinsic::ArrayToString => &array::TO_STRING,
        Intrinsic::ArrayBuffer => &array_buffer::CONSTRUCTOR,
        Intrinsic::ArrayBufferPrototype => &array_buffer::PROTOTYPE,
        Intrinsic::DataView => &data_view::CONSTRUCTOR,
        Intrinsic::DataViewPrototype => &data_view::PROTOTYPE,
        Intrinsic::TypedArray => &array::typed::CONSTRUCTOR,
        Intrinsic::TypedArrayPrototype => &array::typed::PROTOTYPE,
        Intrinsic::Int8Array => &array::typed::creation::INT8[0],
        Intrinsic::Int8ArrayPrototype => &array::typed::creation::INT8[1],
        Intrinsic::Uint8Array => &array::typed::creation::UINT8[0],
        Intrinsic::Uint8ArrayPrototype => &array::typed::creation::UINT8[1],
        Intrinsic::Uint8ClampedArray => &array::typed::creation::UINT8_CLAMPED[0],
        Intrinsic::Uint8ClampedArrayPrototype => &array::typed::creation::UINT8_CLAMPED[1],
        Intrinsic::Int16Array => &array::typed::creation::INT16[0],
        Intrinsic::Int16ArrayPrototype => &array::typed::creation::INT16[1],
        Intrinsic::Uint16Array => &array::typed::creation::UINT16[0],
        Intrinsic::Uint16ArrayPrototype => &array::typed::creation::UINT16[1],
        Intrinsic::Int32Array => &array::typed::creation::INT32[0],
        Intrinsic::Int32ArrayPrototype => &array::typed::creation::INT32[1],
        Intrinsic::Uint32Array => &array::typed::creation::UINT32[0],
        Intrinsic::Uint32ArrayPrototype => &array::typed::creation::UINT32[1],
        Intrinsic::Float16Array => &array::typed::creation::FLOAT16[0],
        Intrinsic::Float16ArrayPrototype => &array::typed::creation::FLOAT16[1],
        Intrinsic::Float32Array => &array::typed::creation::FLOAT32[0],
        Intrinsic::Float32ArrayPrototype => &array::typed::creation::FLOAT32[1],
        Intrinsic::Float64Array => &array::typed::creation::FLOAT64[0],
        Intrinsic::Float64ArrayPrototype => &array::typed::creation::FLOAT64[1],
        Intrinsic::BigInt64Array => &array::typed::creation::BIG_INT64[0],
        Intrinsic::BigInt64ArrayPrototype => &array::typed::creation::BIG_INT64[1],
        Intrinsic::BigUint64Array => &array::typed::creation::BIG_UINT64[0],
        Intrinsic::BigUint64ArrayPrototype => &array::typed::creation::BIG_UINT64[1],
        Intrinsic::WeakMap => &weak::MAP,
        Intrinsic::WeakMapPrototype => &weak::MAP_PROTOTYPE,
        Intrinsic::WeakSet => &weak::SET,
        Intrinsic::WeakSetPrototype => &weak::SET_PROTOTYPE,
        Intrinsic::WeakRef => &weak::REFERENCE,
        Intrinsic::WeakRefPrototype => &weak::REFERENCE_PROTOTYPE,
        Intrinsic::FinalizationRegistry => &weak::REGISTRY,
        Intrinsic::FinalizationRegistryPrototype => &weak::REGISTRY_PROTOTYPE,
        Intrinsic::KeptAlive => &weak::KEPT_ALIVE,
        Intrinsic::Cleanups => &prelude::HIDDEN_LIST,
        Intrinsic::Iterator => &iterators::prototype::CONSTRUCTOR,
        Intrinsic::IteratorHelperPrototype => &iterators::lazy::PROTOTYPE,
        Intrinsic::WrappedIteratorPrototype => &iterators::prototype::WRAPPER_PROTOTYPE,
        Intrinsic::DomException => &structured_clone::EXCEPTION,
        Intrinsic::DomExceptionPrototype => &structured_clone::EXCEPTION_PROTOTYPE,
        Intrinsic::TextEncoder => &text_codec::ENCODER,
        Intrinsic::TextEncoderPrototype => &text_codec::ENCODER_PROTOTYPE,
        Intrinsic::TextDecoder => &text_codec::DECODER,
        Intrinsic::TextDecoderPrototype => &text_codec::DECODER_PROTOTYPE,
    }
}
