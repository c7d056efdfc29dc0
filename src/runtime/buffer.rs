//! [Array buffers](https://tc39.es/ecma262/2026/#sec-abstract-operations-for-arraybuffer-objects), and the views
//! that typed arrays and DataViews have of them.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    rc::Rc,
};

use super::{Completion, Context};
use crate::{
    base::{element::ElementType, meter::Charge},
    heap::{Blueprint, Class, Internals, Object, Value},
};

const MOST_BYTES: u64 = 1 << 33;

/// The data of an ArrayBuffer.
pub struct Buffer {
    pub bytes: RefCell<Vec<u8>>,
    /// Only a resizable one has this.
    pub max_length: Option<usize>,
    is_detached: Cell<bool>,
    charge: RefCell<Charge>,
}

impl Buffer {
    #[inline]
    pub fn length(&self) -> usize {
        self.bytes.borrow().len()
    }

    pub fn is_detached(&self) -> bool {
        self.is_detached.get()
    }

    /// Gives up its bytes for good.
    pub fn detach(&self) -> Vec<u8> {
        self.is_detached.set(true);
        self.charge.take();
        self.bytes.take()
    }

    /// The bits of the element at an offset in bytes.
    #[inline]
    pub fn read(&self, offset: usize, size: usize) -> u64 {
        let bytes = &self.bytes.borrow()[offset..];
        match (size, bytes.first_chunk()) {
            (_, Some(&word)) => u64::from_le_bytes(word) & u64::MAX >> (64 - 8 * size),
            _ => bytes[..size].iter().rfold(0, |bits, &byte| bits << 8 | u64::from(byte)),
        }
    }

    #[inline]
    pub fn write(&self, offset: usize, size: usize, bits: u64) {
        for (byte, new) in self.bytes.borrow_mut()[offset..offset + size].iter_mut().zip(bits.to_le_bytes()) {
            *byte = new;
        }
    }
}

/// The data of a typed array or a DataView, whose home is the buffer's object.
pub struct View {
    pub buffer: Rc<Buffer>,
    pub element: ElementType,
    /// In bytes.
    pub offset: usize,
    /// In elements. With none, it follows the end of a resizable buffer.
    pub fixed_length: Option<usize>,
}

impl View {
    /// In elements. `None` if the buffer has been detached, or has shrunk too far.
    #[inline]
    pub fn length_in_bounds(&self) -> Option<usize> {
        let room = self.buffer.length().checked_sub(self.offset).filter(|_| !self.buffer.is_detached())?;
        let room = room >> self.element.size().trailing_zeros();
        self.fixed_length.map_or(Some(room), |length| (length <= room).then_some(length))
    }

    #[inline]
    pub fn length(&self) -> usize {
        self.length_in_bounds().unwrap_or(0)
    }

    /// Where some of its elements are in the buffer.
    pub fn bytes_of(&self, elements: Range<usize>) -> Range<usize> {
        self.offset + elements.start * self.element.size()..self.offset + elements.end * self.element.size()
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<u64> {
        let size = self.element.size();
        (index < self.length()).then(|| self.buffer.read(self.offset + index * size, size))
    }

    /// Where an element starts, unless that takes more to know than one look at the buffer's length.
    #[inline(always)]
    fn plain_offset(&self, index: usize) -> Option<usize> {
        (index < self.fixed_length? && self.buffer.max_length.is_none())
            .then(|| self.offset + index * self.element.size())
    }

    #[inline(always)]
    pub(super) fn number_at(&self, index: usize) -> Option<Value> {
        use ElementType::*;
        let bytes = self.buffer.bytes.borrow();
        let bytes = bytes.get(self.plain_offset(index)?..)?;
        Some(match self.element {
            Uint8 | Uint8Clamped => i32::from(*bytes.first()?).into(),
            Uint16 => i32::from(u16::from_le_bytes(*bytes.first_chunk()?)).into(),
            Int32 => i32::from_le_bytes(*bytes.first_chunk()?).into(),
            Uint32 => u32::from_le_bytes(*bytes.first_chunk()?).into(),
            Float64 => Float64.decode(u64::from_le_bytes(*bytes.first_chunk()?)).into(),
            Int8 | Int16 | Float16 | Float32 => self.element.decode(self.get(index)?).into(),
            BigInt64 | BigUint64 => return None,
        })
    }

    #[inline(always)]
    pub(super) fn try_set_number(&self, index: usize, value: Value) -> Option<()> {
        use ElementType::*;
        let bits = match (self.element, value.as_integer()) {
            (BigInt64 | BigUint64, _) => return None,
            (Int8 | Uint8 | Int16 | Uint16 | Int32 | Uint32, Some(integer)) => integer as u64,
            (element, _) => element.encode(value.as_number()?),
        };
        let bytes = &mut *self.buffer.bytes.borrow_mut();
        let bytes = bytes.get_mut(self.plain_offset(index)?..)?;
        match self.element.size() {
            1 => *bytes.first_mut()? = bits as u8,
            2 => *bytes.first_chunk_mut()? = (bits as u16).to_le_bytes(),
            4 => *bytes.first_chunk_mut()? = (bits as u32).to_le_bytes(),
            _ => *bytes.first_chunk_mut()? = bits.to_le_bytes(),
        }
        Some(())
    }

    /// An index that is out of range is ignored.
    #[inline]
    pub fn set(&self, index: usize, bits: u64) {
        let size = self.element.size();
        if index < self.length() {
            self.buffer.write(self.offset + index * size, size, bits);
        }
    }
}

impl Context {
    /// [AllocateArrayBuffer](https://tc39.es/ecma262/2026/#sec-allocatearraybuffer)
    pub fn allocate_array_buffer(
        &mut self,
        prototype: Object,
        length: u64,
        max_length: Option<u64>,
    ) -> Completion<(Object, Rc<Buffer>)> {
        let as_size = |bytes: u64| usize::try_from(bytes).ok().filter(|_| bytes <= MOST_BYTES);
        if as_size(max_length.unwrap_or(length)).is_none() {
            return Err(self.range_error("Array buffer allocation failed"));
        }
        let buffer = Rc::new(Buffer {
            bytes: RefCell::default(),
            max_length: max_length.and_then(as_size),
            is_detached: Cell::new(false),
            charge: RefCell::default(),
        });
        self.resize_buffer(&buffer, length as usize)?;
        let internals =
            Internals::Host { data: buffer.clone(), record: Value::UNDEFINED, home: Value::UNDEFINED };
        Ok((self.heap.object(Blueprint::new(Class::ArrayBuffer, Some(prototype), internals)), buffer))
    }

    /// New bytes are zero.
    pub fn resize_buffer(&mut self, buffer: &Buffer, length: usize) -> Completion<()> {
        let growth = length.saturating_sub(buffer.length());
        self.reserve(growth)?;
        let bytes = &mut *buffer.bytes.borrow_mut();
        if bytes.try_reserve_exact(growth).is_err() {
            return Err(self.range_error("Array buffer allocation failed"));
        }
        bytes.resize(length, 0);
        bytes.shrink_to(length);
        buffer.charge.borrow_mut().set(size_of::<Buffer>() + length);
        Ok(())
    }

    pub fn create_view(&mut self, class: Class, prototype: Object, buffer: Object, view: View) -> Object {
        let internals =
            Internals::Host { data: Rc::new(view), record: Value::UNDEFINED, home: buffer.into() };
        self.heap.object(Blueprint::new(class, Some(prototype), internals))
    }

    #[cold]
    pub fn detached(&mut self, operation: &str) -> super::Throw {
        self.type_error(format!("Cannot perform {operation} on a detached ArrayBuffer"))
    }
}
