//! Makes rustc show a diagnostic.

use proc_macro2::{Literal, TokenStream};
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
