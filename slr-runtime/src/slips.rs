//! Has rustc name a missing action. Only it can tell whether a default value is of the right type.

/// A default value that is a `T` as it stands.
#[diagnostic::on_unimplemented(
    message = "mismatched types: this alternative has no action, so its value is a `{Self}`, but its rule has the type `{T}`",
    label = "expected `{T}`, found `{Self}`",
    note = "add an action: `{{ ... }}`"
)]
pub trait DefaultValue<T> {
    fn unconverted(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<T> DefaultValue<T> for T {
    #[inline(always)]
    fn unconverted(self) -> T {
        self
    }
}

/// A token's text that is a `T` as it stands.
#[diagnostic::on_unimplemented(
    message = "mismatched types: this token has the type `{T}` but no action, so its value would be its text",
    label = "expected `{T}`, found `{Self}`",
    note = "bind the text and convert it, as in `text:r\"...\" {{ text.parse()? }}`"
)]
pub trait TokenText<T> {
    fn unconverted(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<T> TokenText<T> for T {
    #[inline(always)]
    fn unconverted(self) -> T {
        self
    }
}
