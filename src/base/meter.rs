//! Counts the bytes a script is using, to pace the collector and to enforce the memory limit.
//!
//! gc-arena counts pointers, not bytes, so whatever owns memory holds a [`Charge`] for it. The count is per
//! thread because a charge is refunded in `Drop`, where no engine is at hand; an engine swaps its own count
//! in while it runs.

use std::cell::Cell;

thread_local! {
    static IN_USE: Cell<isize> = const { Cell::new(0) };
}

#[inline]
pub fn in_use() -> isize {
    IN_USE.get()
}

/// Installs another engine's count, and returns the one it replaces.
pub fn swap(count: isize) -> isize {
    IN_USE.replace(count)
}

#[inline]
fn add(bytes: isize) {
    IN_USE.set(IN_USE.get() + bytes);
}

/// What long work calls now and then, with the bytes that it holds and has not charged for.
pub type Checkpoint<'a> = &'a mut dyn FnMut(usize) -> Result<(), Stopped>;

/// A limit was reached, or the user interrupted. Whoever made the [`Checkpoint`] knows which.
#[derive(Debug)]
pub struct Stopped;

/// Bytes that count as in use until this is dropped. Held in granules, to fit beside an object's flags.
#[derive(Debug, Default)]
pub struct Charge {
    granules: u32,
}

const GRANULE: usize = 16;

impl Charge {
    #[inline]
    pub fn new(bytes: usize) -> Self {
        let mut charge = Self::default();
        charge.set(bytes);
        charge
    }

    #[inline]
    pub fn set(&mut self, bytes: usize) {
        let granules = u32::try_from(bytes.div_ceil(GRANULE)).unwrap_or(u32::MAX);
        add((granules as isize - self.granules as isize) * GRANULE as isize);
        self.granules = granules;
    }
}

impl Drop for Charge {
    #[inline]
    fn drop(&mut self) {
        add(-(self.granules as isize) * GRANULE as isize);
    }
}

/// A charge whose size is known at compile time, and so takes no space.
#[derive(Debug)]
pub struct FixedCharge<const BYTES: isize>(());

impl<const BYTES: isize> Default for FixedCharge<BYTES> {
    #[inline]
    fn default() -> Self {
        add(BYTES);
        Self(())
    }
}

impl<const BYTES: isize> Drop for FixedCharge<BYTES> {
    #[inline]
    fn drop(&mut self) {
        add(-BYTES);
    }
}

/// The bytes to charge for a vector. A large one that is full is charged for doubling before it does, so that a
/// limit stops the script first.
#[inline]
pub fn vector_bytes<Item>(length: usize, capacity: usize) -> usize {
    (capacity * size_of::<Item>()) << u8::from(capacity > 1 << 16 && length == capacity)
}
