//! Function objects: making them, calling them and constructing with them.

use std::rc::Rc;

use super::{Common, Completion, Context, Intrinsic, realm::DEFERRED_FUNCTION};
use crate::{
    base::{flavor::Flavor, source::Place, text::Text},
    heap::{
        Ability, Attributes, Blueprint, Class, Embedding, Heap, Internals, Key, Object, Property, Record,
        Value,
    },
    trace::Rule,
};

/// The most arguments that a list may be spread into. Node runs out of stack well before this.
const MOST_ARGUMENTS: u64 = 1 << 19;

/// What a function is given when it is called.
pub struct Call<'arguments> {
    pub callee: Object,
    pub this: Value,
    pub arguments: &'arguments [Value],
    /// The constructor that `new` was applied to. `undefined` in a plain call.
    pub new_target: Value,
}

impl Call<'_> {
    #[inline(always)]
    pub fn argument(&self, index: usize) -> Value {
        self.arguments.get(index).copied().unwrap_or(Value::UNDEFINED)
    }

    pub fn arguments_from(&self, first: usize) -> &[Value] {
        self.arguments.get(first..).unwrap_or_default()
    }

    pub fn is_construction(&self) -> bool {
        !self.new_target.is_undefined()
    }
}

/// The signature of every built-in function.
pub type Native = fn(&mut Context, &Call) -> Completion<Value>;

/// A built-in iterator's `next`, without the result object. It is given `this`.
pub type Stepper = fn(&mut Context, Value) -> Completion<Option<Value>>;

/// Lets the evaluator say what a script's function is. The runtime only runs it, and a call needs no downcast.
pub trait Evaluator {
    type Script: Runnable;
}

/// A function that a script defined.
pub trait Runnable {
    fn run(&self, cx: &mut Context, call: &Call) -> Completion<Value>;
}

/// What every closure of one function has in common.
pub struct Code {
    pub name: Text,
    pub length: u32,
    pub role: Role,
    pub behavior: Behavior,
    /// Whether it can tell an argument that is left out from one that is `undefined`.
    pub counts_arguments: bool,
}

impl Embedding for Heap {
    type Code = Code;
}

pub enum Behavior {
    Native(Native),
    Stepper(Stepper),
    Script(Place, <Context as Evaluator>::Script),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Anything else that can be called but not constructed.
    Method,
    Suspending(Flavor),
    /// A plain `function`, which comes with a `prototype`.
    Function {
        is_strict: bool,
    },
    Class,
    BuiltinConstructor,
}

impl Role {
    pub(super) fn ability(self) -> Ability {
        if matches!(self, Self::Method | Self::Suspending(_)) { Ability::Call } else { Ability::Construct }
    }

    pub fn flavor(self) -> Flavor {
        if let Self::Suspending(flavor) = self { flavor } else { Flavor::Plain }
    }
}

impl Intrinsic {
    /// What the functions of a flavor inherit from.
    #[inline]
    pub fn function_prototype(flavor: Flavor) -> Self {
        match flavor {
            Flavor::Plain => Self::FunctionPrototype,
            Flavor::Generator => Self::GeneratorFunctionPrototype,
            Flavor::Async => Self::AsyncFunctionPrototype,
            Flavor::AsyncGenerator => Self::AsyncGeneratorFunctionPrototype,
        }
    }

    pub fn generator_prototype(flavor: Flavor) -> Self {
        if flavor.is_async() { Self::AsyncGeneratorPrototype } else { Self::GeneratorPrototype }
    }
}

/// The name that a function gets from the key it is defined under.
pub(super) fn name_from_key(key: &Key) -> Text {
    match key {
        Key::Symbol(symbol) if symbol.is_private() => symbol.description().unwrap_or(Text::EMPTY),
        Key::Symbol(symbol) => symbol
            .description()
            .map_or(Text::EMPTY, |name| Text::short("[").concat(&name).concat(&Text::short("]"))),
        _ => key.to_text().unwrap_or(Text::EMPTY),
    }
}

impl Context {
    /// `record` holds the variables that it captures, and `home` is the object that it is a method of.
    #[inline]
    pub fn create_function(&mut self, code: Rc<Code>, record: Value, home: Value) -> Object {
        self.heap.object(Blueprint {
            class: Class::Function,
            prototype: Some(Intrinsic::function_prototype(code.role.flavor()).object()),
            ability: code.role.ability(),
            internals: Internals::Function { code, record, home },
            deferred: DEFERRED_FUNCTION,
        })
    }

    /// A nameless built-in function that remembers some values, as the spec's Abstract Closures do.
    pub fn create_closure(&mut self, length: u32, captures: &[Value], run: Native) -> Value {
        let record = self.heap.record(captures);
        self.create_closure_over(length, record, run)
    }

    /// The same, for functions that share what they remember.
    pub fn create_closure_over(&mut self, length: u32, captures: Record, run: Native) -> Value {
        let code = Code {
            name: Text::EMPTY,
            length,
            role: Role::Method,
            behavior: Behavior::Native(run),
            counts_arguments: true,
        };
        self.create_function(Rc::new(code), captures.into(), Value::UNDEFINED).into()
    }

    /// What a running closure remembers.
    pub fn captures(&mut self, call: &Call) -> Record {
        self.heap.host_record(call.callee).expect("a closure is made with a record")
    }

    pub fn captured<const N: usize>(&mut self, call: &Call) -> [Value; N] {
        let captures = self.captures(call);
        self.heap.unpack(captures)
    }

    /// Whether this is a function whose properties are still put off, and which will not get this one.
    #[inline]
    pub(super) fn lacks_for_now(&self, function: Object, key: &Key) -> bool {
        self.heap.deferred(function) == DEFERRED_FUNCTION
            && [Key::LENGTH, "name".into(), "prototype".into(), "arguments".into(), "caller".into()]
                .iter()
                .all(|own| own != key)
    }

    pub(super) fn install_function_properties(&mut self, function: Object, code: &Code) {
        let name = self.heap.string(code.name.clone());
        let basics = [
            (Key::LENGTH, Attributes::CONFIGURABLE, code.length.into()),
            ("name".into(), Attributes::CONFIGURABLE, name),
        ];
        self.heap.add_all(function, &basics);
        let prototype = match code.role {
            Role::Suspending(flavor) if flavor.is_generator() => {
                self.ordinary_object_create(Some(Intrinsic::generator_prototype(flavor).object()))
            }
            Role::Function { is_strict } => {
                if !is_strict {
                    let legacy = [Key::from("arguments"), "caller".into()]
                        .map(|key| (key, Attributes::FIXED, Value::NULL));
                    self.heap.add_all(function, &legacy);
                }
                let prototype = self.create_object();
                self.heap.add_all(prototype, &[("constructor".into(), Attributes::HIDDEN, function.into())]);
                prototype
            }
            _ => return,
        };
        self.heap.add_all(function, &[("prototype".into(), Attributes::WRITABLE, prototype.into())]);
    }

    /// [SetFunctionName](https://tc39.es/ecma262/2026/#sec-setfunctionname), for a key that is only known at run time.
    pub fn set_function_name(&mut self, function: Object, prefix: &str, key: &Key) {
        self.populate(function);
        let name = self.heap.string(Text::from(prefix).concat(&name_from_key(key)));
        self.heap.put(function, &"name".into(), Property::data(name, Attributes::CONFIGURABLE));
    }

    #[inline(always)]
    pub fn code_of(&self, function: Object) -> Option<Rc<Code>> {
        self.heap.code(function)
    }

    /// [IsCallable](https://tc39.es/ecma262/2026/#sec-iscallable)
    #[inline(always)]
    pub fn is_callable(&self, value: Value) -> bool {
        value.as_object().is_some_and(|object| self.heap.ability(object) >= Ability::Call)
    }

    /// [IsConstructor](https://tc39.es/ecma262/2026/#sec-isconstructor)
    #[inline]
    pub fn is_constructor(&self, value: Value) -> bool {
        value.as_object().is_some_and(|object| self.heap.ability(object) == Ability::Construct)
    }

    #[inline]
    pub fn require_callable(&mut self, value: Value) -> Completion<Value> {
        if self.is_callable(value) { Ok(value) } else { Err(self.not_a_function(value)) }
    }

    /// [Call](https://tc39.es/ecma262/2026/#sec-call)
    #[inline]
    pub fn call(&mut self, function: Value, this: Value, arguments: &[Value]) -> Completion<Value> {
        match function.as_object() {
            Some(callee) => self.enter(&Call { callee, this, arguments, new_target: Value::UNDEFINED }),
            None => Err(self.not_a_function(function)),
        }
    }

    /// [Construct](https://tc39.es/ecma262/2026/#sec-construct)
    #[inline]
    pub fn construct(
        &mut self,
        constructor: Value,
        arguments: &[Value],
        new_target: Value,
    ) -> Completion<Object> {
        let Some(callee) = constructor.as_object().filter(|_| self.is_constructor(constructor)) else {
            return Err(self.complain(constructor, "is not a constructor"));
        };
        let instance = self.enter(&Call { callee, this: Value::UNDEFINED, arguments, new_target })?;
        self.to_object(instance)
    }

    fn enter(&mut self, call: &Call) -> Completion<Value> {
        match self.code_of(call.callee) {
            Some(code) => self.run_code(&code, call),
            None if self.is_callable(call.callee.into()) => self.nested(|cx| cx.proxy_call(call)),
            None => Err(self.not_a_function(call.callee.into())),
        }
    }

    #[inline(always)]
    pub fn run_code(&mut self, code: &Code, call: &Call) -> Completion<Value> {
        self.nested(
            #[inline(always)]
            |cx| match cx.is_watching() {
                true => cx.run_watched(cx.running_site().cloned().as_ref(), code, call),
                false => cx.run_behavior(code, call),
            },
        )
    }

    #[inline(always)]
    pub(super) fn run_behavior(&mut self, code: &Code, call: &Call) -> Completion<Value> {
        match &code.behavior {
            Behavior::Script(_, script) => script.run(self, call),
            Behavior::Native(run) => run(self, call),
            Behavior::Stepper(step) => self.step_with_result(*step, call.this),
        }
    }

    /// [Invoke](https://tc39.es/ecma262/2026/#sec-invoke)
    pub fn invoke(&mut self, receiver: Value, key: impl Into<Key>, arguments: &[Value]) -> Completion<Value> {
        let method = self.get_v(receiver, &key.into())?;
        self.call(method, receiver, arguments)
    }

    /// [GetMethod](https://tc39.es/ecma262/2026/#sec-getmethod)
    pub fn get_method(&mut self, value: Value, key: impl Into<Key>) -> Completion<Option<Value>> {
        let method = self.get_v(value, &key.into())?;
        if method.is_nullish() { Ok(None) } else { self.require_callable(method).map(Some) }
    }

    pub fn check_argument_count(&mut self, count: u64) -> Completion<()> {
        if count > MOST_ARGUMENTS {
            Err(self.stack_overflow())
        } else {
            self.reserve(count as usize * size_of::<Value>())
        }
    }

    /// [CreateListFromArrayLike](https://tc39.es/ecma262/2026/#sec-createlistfromarraylike)
    pub fn create_list_from_array_like(&mut self, value: Value) -> Completion<Vec<Value>> {
        let Some(object) = value.as_object() else {
            return Err(self.type_error("CreateListFromArrayLike called on non-object"));
        };
        let length = self.length_of_array_like(object)?;
        self.check_argument_count(length)?;
        let mut values = Vec::with_capacity(length as usize);
        for index in 0..length {
            values.push(
                self.mapped_argument(object, index as u32)
                    .map_or_else(|| self.get_index(object, index), Ok)?,
            );
        }
        Ok(values)
    }

    /// [GetPrototypeFromConstructor](https://tc39.es/ecma262/2026/#sec-getprototypefromconstructor)
    pub fn get_prototype_from_constructor(&mut self, call: &Call, default: Intrinsic) -> Completion<Object> {
        let Some(constructor) = call.new_target.as_object() else { return Ok(default.object()) };
        self.get_common(constructor, Common::Prototype)?
            .as_object()
            .map_or_else(|| self.default_prototype(call, default), Ok)
    }

    /// A revoked proxy belongs to no realm, and so has no default.
    pub fn default_prototype(&mut self, call: &Call, default: Intrinsic) -> Completion<Object> {
        call.new_target
            .as_object()
            .map(|constructor| self.behind_proxies(constructor, "getPrototypeOf"))
            .transpose()?;
        Ok(default.object())
    }

    /// [SpeciesConstructor](https://tc39.es/ecma262/2026/#sec-speciesconstructor)
    pub fn species_constructor(&mut self, object: Object, default: Intrinsic) -> Completion<Value> {
        let Some(constructor) = self.get_common(object, Common::Constructor)?.defined() else {
            return Ok(default.into());
        };
        let Some(constructor) = constructor.as_object() else {
            return Err(self.type_error("The .constructor property is not an object"));
        };
        match self.get_common(constructor, Common::Species)? {
            species if species.is_nullish() => Ok(default.into()),
            species if self.is_constructor(species) => Ok(species),
            _ => Err(self.type_error("object.constructor[Symbol.species] is not a constructor")),
        }
    }

    /// [InstanceofOperator](https://tc39.es/ecma262/2026/#sec-instanceofoperator)
    pub fn instanceof_operator(&mut self, value: Value, target: Value) -> Completion<bool> {
        let Some(constructor) = target.as_object() else {
            return Err(self.type_error("Right-hand side of 'instanceof' is not an object"));
        };
        match self.get_common(constructor, Common::HasInstance)? {
            // Shortcut: this is all that the usual method does.
            test if self.is_identical(test, Intrinsic::HasInstance.into()) => {
                self.ordinary_has_instance(target, value)
            }
            test if !test.is_nullish() => {
                self.call(test, target, &[value]).map(|answer| self.to_boolean(answer))
            }
            _ if self.is_callable(target) => self.ordinary_has_instance(target, value),
            _ => Err(self.type_error("Right-hand side of 'instanceof' is not callable")),
        }
    }

    /// [OrdinaryHasInstance](https://tc39.es/ecma262/2026/#sec-ordinaryhasinstance)
    pub fn ordinary_has_instance(&mut self, constructor: Value, value: Value) -> Completion<bool> {
        let Some(constructor) = constructor.as_object().filter(|_| self.is_callable(constructor)) else {
            return Ok(false);
        };
        if self.heap.class(constructor) == Class::BoundFunction
            && let Some(target) = self.heap.home(constructor)
        {
            return self.nested(|cx| cx.instanceof_operator(value, target.into()));
        }
        let Some(object) = value.as_object() else {
            return Ok(self.is_featured() && self.conclude(Rule::PrimitiveIsNoInstance, &[value], false));
        };
        let prototype = self.get_common(constructor, Common::Prototype)?;
        match prototype.as_object() {
            Some(prototype) => self.inherits_from(object, prototype),
            None => {
                let message = format!(
                    "Function has non-object prototype '{}' in instanceof check",
                    self.describe(prototype)
                );
                Err(self.type_error(message))
            }
        }
    }
}
