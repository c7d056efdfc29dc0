//! An object's internal slots: what it was given as [`super::Internals`].

use std::{any::Any, rc::Rc};

use super::{
    Heap, Object, Record, Slot, Value,
    object::{Code, Payload},
};

impl Heap {
    /// One of the values given as [`super::Internals::Fields`].
    #[inline]
    pub fn field(&mut self, object: Object, index: usize) -> Value {
        self.fetch(object, |object| {
            if let Payload::Fields(fields) = object.payload { Some(fields[index]) } else { None }
        })
        .unwrap_or(Value::UNDEFINED)
    }

    pub fn set_fields(&mut self, object: Object, values: [Value; 2]) {
        self.edit(object, |_, roots, object| {
            object.payload = Payload::Fields(values.map(|value| roots.stack.slot(value)))
        });
    }

    #[inline(always)]
    pub fn code(&self, function: Object) -> Option<Rc<Code>> {
        self.inspect(function, |function| {
            if let Payload::Function { code, .. } = &function.payload { Some(code.clone()) } else { None }
        })
    }

    /// The data given as [`super::Internals::Host`], if it is a `T`.
    #[inline(always)]
    pub fn host<T: 'static>(&self, object: Object) -> Option<Rc<T>> {
        let data = self.inspect(object, |object| match &object.payload {
            Payload::Host { data, .. } => Some(data.clone()),
            _ => None,
        });
        data?.downcast().ok()
    }

    /// Reads the same data where it is.
    #[inline(always)]
    pub fn with_host<T: 'static, R>(&self, object: Object, read: impl FnOnce(&T) -> Option<R>) -> Option<R> {
        self.inspect(object, |object| match &object.payload {
            Payload::Host { data, .. } => read(data.downcast_ref()?),
            _ => None,
        })
    }

    pub fn set_host(&mut self, object: Object, new_data: Rc<dyn Any>) {
        self.edit(object, |_, _, object| {
            if let Payload::Host { data, .. } = &mut object.payload {
                *data = new_data;
            }
        });
    }

    pub fn host_record(&mut self, object: Object) -> Option<Record> {
        self.fetch(object, |object| object.record().map(Slot::Record)).map(Record)
    }

    #[inline]
    pub fn home(&mut self, object: Object) -> Option<Object> {
        self.fetch(object, |object| {
            if let Payload::Function { home, .. } | Payload::Host { home, .. } = object.payload {
                home.map(Slot::Object)
            } else {
                None
            }
        })
        .map(Object)
    }

    pub fn set_home(&mut self, object: Object, new_home: Option<Object>) {
        self.edit(object, |_, roots, object| {
            if let Payload::Function { home, .. } | Payload::Host { home, .. } = &mut object.payload {
                *home = new_home.map(|new_home| roots.stack.object(new_home));
            }
        });
    }
}
