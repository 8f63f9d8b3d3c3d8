//! Makes rustc show diagnostics, and no others that only follow from them.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{quote, quote_spanned};
use slr_syntax::{Diagnostic, Severity};

pub(crate) fn diagnostic(Diagnostic { severity, place, message, .. }: &Diagnostic) -> TokenStream {
    let mut text = Literal::string(message);
    match severity {
        // rustc underlines a macro call from its first token to its last.
        Severity::Error => {
            text.set_span(place.end);
            let arguments = quote_spanned!(place.end=> { #text });
            quote_spanned!(place.start=> ::core::compile_error! #arguments)
        }
        // On stable Rust, a deprecation is the only warning whose words a macro can choose.
        Severity::Warning => {
            let mention = quote_spanned!(place.start=> SLR_WARNING);
            quote! {
                const _: () = {
                    #[deprecated(note = #text)]
                    const SLR_WARNING: () = ();
                    #mention
                };
            }
        }
    }
}

/// A type to stand for those that mistakes have hidden. It has an error in it, so rustc takes it
/// for anything and says nothing of its uses. That is the last error, which is taken out of
/// `diagnostics`: emit the type once and after them, and each error is shown once and in order.
pub(crate) fn unknown_type(diagnostics: &mut Vec<Diagnostic>) -> Option<TokenStream> {
    let last = diagnostics.iter().rposition(|found| found.severity == Severity::Error)?;
    let error = diagnostic(&diagnostics.remove(last));
    Some(quote!(<[(); #error] as ::core::iter::IntoIterator>::Item))
}

/// A trait that only `()` has, and for whose lack rustc gives `error`.
pub(crate) fn unit_trait(name: &Ident, error: &Diagnostic) -> TokenStream {
    let (message, help) = error.message.split_once("\nhelp: ").unwrap_or((&error.message, ""));
    let (message, help) = (message.replace('\n', " "), help.replace('\n', " "));
    quote! {
        #[diagnostic::on_unimplemented(message = #message, label = "its action gives a `{Self}`", note = #help)]
        trait #name: ::core::marker::Sized { fn __check(self) {} }
        #[diagnostic::do_not_recommend]
        impl #name for () {}
    }
}
