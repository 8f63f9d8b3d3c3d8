//! The stacks that hold values, one for each type, and the lists that grow on them.
//!
//! A value should go straight from one stack to the next. If anything between a pop and a push could
//! allocate or unwind, it would be copied to a safe place on the way. So room is made first, and
//! what cannot happen aborts.

use alloc::vec::Vec;

use crate::glue::{cold_path, impossible, present};

pub trait ValueStack<T> {
    /// Sees to it that one more value fits.
    fn make_room(&mut self);

    /// Adds a value for which there is [room](Self::make_room).
    fn put(&mut self, value: T);

    /// Takes the top value off.
    fn take(&mut self) -> T;
}

impl<T> ValueStack<T> for Vec<T> {
    #[inline(always)]
    fn make_room(&mut self) {
        if self.len() == self.capacity() {
            grow(self);
        }
    }

    #[inline(always)]
    fn put(&mut self, value: T) {
        if self.len() == self.capacity() {
            impossible();
        }
        self.push(value);
    }

    #[inline(always)]
    fn take(&mut self) -> T {
        present(self.pop())
    }
}

#[cold]
#[inline(never)]
fn grow<T>(stack: &mut Vec<T>) {
    if stack.capacity() == 0 {
        // This is quicker than `reserve`, which shows on tiny inputs.
        *stack = Vec::with_capacity(first_capacity::<T>());
    } else {
        stack.reserve(1);
    }
}

/// Most lists and stacks grow, so they begin with room for a few.
const fn first_capacity<T>() -> usize {
    if size_of::<T>() <= 256 { 4 } else { 1 }
}

/// A stack that allocates only when it is deep, for numbers. To allocate would be a quarter of the
/// time that a short formula takes. Larger values lose more by the `Option`s than they gain.
pub struct ShallowStack<T> {
    /// Those from `length` on are `None`.
    first: [Option<T>; 8],
    length: usize,
    later: Vec<T>,
}

impl<T> Default for ShallowStack<T> {
    #[inline(always)]
    fn default() -> Self {
        Self { first: Default::default(), length: 0, later: Vec::new() }
    }
}

impl<T> ValueStack<T> for ShallowStack<T> {
    #[inline(always)]
    fn make_room(&mut self) {}

    #[inline(always)]
    fn put(&mut self, value: T) {
        if let Some(place) = self.first.get_mut(self.length) {
            *place = Some(value);
        } else {
            cold_path();
            self.later.push(value);
        }
        self.length += 1;
    }

    #[inline(always)]
    fn take(&mut self) -> T {
        self.length = self.length.wrapping_sub(1);
        if let Some(place) = self.first.get_mut(self.length) {
            present(place.take())
        } else {
            cold_path();
            self.later.take()
        }
    }
}

/// Takes the value of a symbol that only some combinations of an alternative have.
#[inline(always)]
pub fn take_if<T>(is_present: bool, stack: &mut impl ValueStack<T>) -> Option<T> {
    if is_present { Some(stack.take()) } else { None }
}

/// Pushes an empty list that has room for an item.
#[inline(always)]
pub fn start_list<T>(lists: &mut Vec<Vec<T>>) {
    lists.make_room();
    lists.put(Vec::with_capacity(first_capacity::<T>()));
}

/// The list on top of a value stack, which grows without being moved.
#[inline(always)]
pub fn open_list<T>(lists: &mut [Vec<T>]) -> &mut Vec<T> {
    present(lists.last_mut())
}
