//! Small functions for generated actions, which keep the generated code short.
//!
//! They are shaped so that a value goes straight from one stack to the next. If anything between a
//! pop and a push could allocate or unwind, the value would be copied to a safe place on the way.
//! So room is made first, and what cannot happen aborts.

use alloc::vec::Vec;

/// Takes the top value off a value stack.
#[inline(always)]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    present(stack.pop())
}

/// Sees to it that one more value fits.
#[inline(always)]
pub fn make_room<T>(stack: &mut Vec<T>) {
    if stack.len() == stack.capacity() {
        grow(stack);
    }
}

/// Adds a value for which there is [room](make_room).
#[inline(always)]
pub fn push<T>(stack: &mut Vec<T>, value: T) {
    if stack.len() == stack.capacity() {
        impossible();
    }
    stack.push(value);
}

#[cold]
#[inline(never)]
fn grow<T>(stack: &mut Vec<T>) {
    if stack.capacity() == 0 {
        // This is quicker than `reserve`, and most of the time that a tiny input takes.
        *stack = Vec::with_capacity(first_capacity::<T>());
    } else {
        stack.reserve(1);
    }
}

/// Most lists and stacks grow, so they begin with room for a few.
const fn first_capacity<T>() -> usize {
    if size_of::<T>() <= 256 { 4 } else { 1 }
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

/// Pushes an empty list that has room for an item.
#[inline(always)]
pub fn start_list<T>(lists: &mut Vec<Vec<T>>) {
    make_room(lists);
    push(lists, Vec::with_capacity(first_capacity::<T>()));
}

/// The list on top of a value stack, which grows without being moved.
#[inline(always)]
pub fn open_list<T>(lists: &mut [Vec<T>]) -> &mut Vec<T> {
    present(lists.last_mut())
}

/// Notes `(choice, branch)` pairs, for the reduction that comes after those of its tails.
pub fn note(trail: &mut [u16], choices: &[(u16, u16)]) {
    for &(choice, branch) in choices {
        trail[usize::from(choice)] = branch;
    }
}

/// Tells the optimiser that control seldom comes this way.
#[cold]
#[inline(always)]
pub(crate) fn cold_path() {}

/// Stands where the tables rule out that control arrives. Its ABI says that it never unwinds.
#[cold]
pub extern "C" fn impossible() -> ! {
    unreachable!("slr: the parser's values do not match its tables")
}

/// Stands where a token no longer matches its pattern, as its guard has changed its mind.
#[cold]
pub fn fickle_guard() -> ! {
    panic!("slr: a token's guard gave two answers for the same token")
}

/// [`impossible`], for where rustc must not see that it diverges.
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
