//! Small functions for generated code, which keep it short.

#[inline(always)]
pub fn present<T>(value: Option<T>) -> T {
    match value {
        Some(value) => value,
        None => impossible(),
    }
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
