//! Small functions for generated actions, which keep the generated code short.

use alloc::vec::Vec;
use core::mem::ManuallyDrop;

/// Takes the top value off a value stack.
#[inline(always)]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    present(stack.pop())
}

/// `Vec::push`, for values that have just been put together.
///
/// `Vec::push` must be able to drop its value if growing panics, so it builds the value in memory
/// and then copies it in wide pieces, which stalls on the narrow stores just made. Here nothing can
/// unwind while the value is droppable, so its fields go straight to their place. Growing panics
/// only past `isize::MAX` bytes.
#[inline(always)]
pub fn push<T>(stack: &mut Vec<T>, value: T) {
    let value = ManuallyDrop::new(value);
    if stack.len() == stack.capacity() {
        grow(stack);
    }
    if stack.len() == stack.capacity() {
        impossible();
    }
    stack.push(ManuallyDrop::into_inner(value));
}

#[cold]
#[inline(never)]
fn grow<T>(stack: &mut Vec<T>) {
    stack.reserve(1);
}

/// Pops the value of a symbol that only some combinations of an alternative have.
#[inline(always)]
pub fn pop_if<T>(is_present: bool, stack: &mut Vec<T>) -> Option<T> {
    if is_present { Some(pop(stack)) } else { None }
}

#[inline(always)]
pub fn present<T>(value: Option<T>) -> T {
    match value {
        Some(value) => value,
        None => impossible(),
    }
}

/// Starts a list. Most grow, so it has room for a few items at once.
#[inline(always)]
pub fn list_of<T>(item: T) -> Vec<T> {
    let mut list = Vec::with_capacity(if size_of::<T>() <= 256 { 4 } else { 1 });
    push(&mut list, item);
    list
}

/// Notes `(choice, branch)` pairs, for the reduction that comes after those of its tails.
pub fn note(trail: &mut [u16], choices: &[(u16, u16)]) {
    for &(choice, branch) in choices {
        trail[usize::from(choice)] = branch;
    }
}

/// Adds `item` to the list on top of a value stack, without moving the list.
#[inline(always)]
pub fn append<T>(lists: &mut [Vec<T>], item: T) {
    match lists {
        [.., list] => push(list, item),
        [] => impossible(),
    }
}

/// Stands where the tables rule out that control arrives.
#[cold]
pub fn impossible() -> ! {
    unreachable!("slr: the parser's values do not match its tables")
}

/// The same, for where rustc must not see that it diverges.
#[cold]
pub fn no_value<T>() -> T {
    impossible()
}

/// Hands an argument of the grammar to an action: a copy if it is `Copy`, and else `&mut`.
/// Method lookup tries the inherent `__lend` first, and passes it over if its bound fails.
pub struct Lend<'a, T>(pub &'a mut T);

impl<T: Copy> Lend<'_, T> {
    #[inline(always)]
    pub fn __lend(self) -> T {
        *self.0
    }
}

pub trait LendUncopied<'a, T> {
    fn __lend(self) -> &'a mut T;
}

impl<'a, T> LendUncopied<'a, T> for Lend<'a, T> {
    #[inline(always)]
    fn __lend(self) -> &'a mut T {
        self.0
    }
}
