//! The [global environment](https://tc39.es/ecma262/2026/#sec-global-environment-records): the global object, and
//! in front of it the `let`, `const` and `class` declarations of scripts.

use super::{Absence, Completion, Context, Descriptor, Intrinsic, NativeError, Throw};
use crate::heap::{Attributes, GlobalCache, Key, Object, Property, Value};

const GLOBAL: Object = Intrinsic::Global.object();
const LEXICALS: Object = Intrinsic::GlobalLexicals.object();

impl Context {
    fn lexical(&mut self, name: &Key) -> Option<Property> {
        self.ordinary_get_own_property(LEXICALS, name)
    }

    pub fn has_global(&mut self, name: &Key) -> Completion<bool> {
        Ok(self.lexical(name).is_some() || self.has_property(GLOBAL, name)?)
    }

    #[inline(never)]
    pub fn get_global(&mut self, name: &Key, cache: &GlobalCache) -> Completion<Value> {
        if let Some(value) = self.lexical(name).and_then(|binding| binding.value()) {
            if value.is_empty() {
                return Err(self.uninitialized(name));
            }
            self.heap.learn_global(LEXICALS, name, false, cache);
            return Ok(value);
        }
        if !self.has_property(GLOBAL, name)? {
            return Err(self.not_defined(name));
        }
        self.heap.learn_global(GLOBAL, name, false, cache);
        self.get(GLOBAL, name)
    }

    #[inline(never)]
    pub fn set_global(
        &mut self,
        name: &Key,
        value: Value,
        is_strict: bool,
        cache: &GlobalCache,
    ) -> Completion<()> {
        let holder = match self.lexical(name) {
            Some(binding) if binding.value().is_some_and(Value::is_empty) => {
                return Err(self.uninitialized(name));
            }
            Some(binding) if !binding.attributes.writable => return Err(self.constant_assigned()),
            Some(_) => LEXICALS,
            None if is_strict && !self.has_property(GLOBAL, name)? => return Err(self.not_defined(name)),
            None => GLOBAL,
        };
        self.assign(holder.into(), name, value, is_strict)?;
        self.heap.learn_global(holder, name, true, cache);
        Ok(())
    }

    pub fn delete_global(&mut self, name: &Key) -> Completion<bool> {
        Ok(self.lexical(name).is_none() && self.delete(GLOBAL, name)?)
    }

    pub fn has_global_lexical(&mut self, name: &Key) -> bool {
        self.lexical(name).is_some()
    }

    /// Whether a `let` of this name would hide a property that can never go away, as that of a `var` cannot.
    pub fn is_restricted_global(&mut self, name: &Key) -> bool {
        self.ordinary_get_own_property(GLOBAL, name).is_some_and(|property| !property.attributes.configurable)
    }

    /// Whether it is one such as `undefined`, which not even the REPL may hide.
    pub fn is_constant_global(&mut self, name: &Key) -> bool {
        self.ordinary_get_own_property(GLOBAL, name)
            .is_some_and(|property| property.attributes == Attributes::FIXED)
    }

    pub fn forget_global_lexical(&mut self, name: &Key) {
        self.heap.remove(LEXICALS, name);
    }

    /// A name that is declared again, as the REPL allows, keeps its value until the new declaration runs.
    pub fn declare_global_lexical(&mut self, name: &Key) {
        if self.lexical(name).is_none() {
            self.heap.put(LEXICALS, name, Property::data(Value::EMPTY, Attributes::PLAIN));
            self.populate(GLOBAL);
            self.heap.reshape(GLOBAL);
        }
    }

    pub fn initialize_global_lexical(&mut self, name: &Key, value: Value, is_constant: bool) {
        self.heap.put(
            LEXICALS,
            name,
            Property::data(value, Attributes { writable: !is_constant, ..Attributes::PLAIN }),
        );
    }

    /// Takes back a declaration that never ran, so that it can be tried again.
    pub fn forget_uninitialized_global(&mut self, name: &Key) {
        if self.lexical(name).and_then(|binding| binding.value()).is_some_and(Value::is_empty) {
            self.heap.remove(LEXICALS, name);
        }
    }

    /// CanDeclareGlobalVar and CanDeclareGlobalFunction.
    pub fn can_declare_global(&mut self, name: &Key, is_function: bool) -> bool {
        match self.ordinary_get_own_property(GLOBAL, name).map(|property| property.attributes) {
            None => self.heap.is_extensible(GLOBAL),
            Some(existing) => {
                !is_function || existing.configurable || existing.writable && existing.enumerable
            }
        }
    }

    /// CreateGlobalVarBinding, or with a function CreateGlobalFunctionBinding.
    pub fn declare_global_var(
        &mut self,
        name: &Key,
        function: Option<Value>,
        is_deletable: bool,
    ) -> Completion<()> {
        let fresh = Property::data(
            function.unwrap_or(Value::UNDEFINED),
            Attributes { configurable: is_deletable, ..Attributes::PLAIN },
        );
        match (self.ordinary_get_own_property(GLOBAL, name), function) {
            (Some(_), None) => Ok(()),
            (Some(existing), Some(function)) if !existing.attributes.configurable => {
                self.define_property_or_throw(GLOBAL, name, &Descriptor::of_value(function))
            }
            _ => self.define_property_or_throw(GLOBAL, name, &fresh.into()),
        }
    }

    #[cold]
    pub fn not_defined(&mut self, name: &Key) -> Throw {
        if let Some(feature) = (self.host.refuses_global)(&name.to_string()) {
            return self.unsupported(feature);
        }
        let throw = self.error(NativeError::Reference, format!("{name} is not defined"));
        self.blame_on_absence(throw, Absence::Global(name.to_string()))
    }
}
