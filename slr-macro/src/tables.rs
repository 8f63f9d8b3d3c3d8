//! Tables as Rust source: a `static` byte string for each array, and constants that describe them.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};
use slr_core::Numbers;
use slr_runtime::__private::{Array, Encoding, Lists, Matrix, Tables};

use crate::names::number;

pub(crate) fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(__slr::None), |value| quote!(__slr::Some(#value)))
}

fn item_name(name: &str) -> Ident {
    Ident::new(&format!("__SLR_{name}"), Span::call_site())
}

/// The items so far. Its methods add what they need, and return an expression that refers to it.
#[derive(Default)]
pub(crate) struct Items(pub(crate) TokenStream);

impl Items {
    /// A `const` and not a `static`, so that the optimiser sees its fields in every codegen unit.
    pub(crate) fn constant(&mut self, name: &str, ty: TokenStream, value: TokenStream) {
        let name = item_name(name);
        self.0.extend(quote!(const #name: #ty = #value;));
    }

    pub(crate) fn bytes(&mut self, name: &str, bytes: &[u8]) -> TokenStream {
        let (name, length, bytes) =
            (item_name(name), number(bytes.len()), Literal::byte_string(bytes));
        self.0.extend(quote!(static #name: [__slr::u8; #length] = *#bytes;));
        quote!(&#name)
    }

    pub(crate) fn array(&mut self, name: &str, array: Array<'_>) -> TokenStream {
        let (width, bytes) = match array {
            Array::U8(bytes) => (1, bytes),
            Array::U16(numbers) => (2, numbers.as_flattened()),
            Array::U32(numbers) => (4, numbers.as_flattened()),
        };
        if bytes.is_empty() {
            return quote!(__slr::Array::EMPTY);
        }
        let (width, bytes) = (number(width), self.bytes(name, bytes));
        quote!(__slr::Array::new(#width, #bytes))
    }

    pub(crate) fn numbers(&mut self, name: &str, numbers: Numbers) {
        let array = self.array(&format!("{name}_CELLS"), numbers.view());
        self.constant(name, quote!(__slr::Array<'static>), array);
    }

    /// `field: array,` for each field.
    pub(crate) fn fields(&mut self, prefix: &str, fields: &[(&str, Array<'_>)]) -> TokenStream {
        let field = |&(name, array): &(&str, Array<'_>)| {
            let array = self.array(&format!("{prefix}{}", name.to_uppercase()), array);
            let name = Ident::new(name, Span::call_site());
            quote!(#name: #array,)
        };
        fields.iter().map(field).collect()
    }

    pub(crate) fn matrix(&mut self, name: &str, matrix: Matrix<'_>) -> TokenStream {
        match matrix {
            Matrix::Dense { columns, cells } => {
                let (columns, cells) = (number(columns), self.array(name, cells));
                quote!(__slr::Matrix::Dense { columns: #columns, cells: #cells })
            }
            Matrix::Sparse { offsets, templates, defaults, owners, cells } => {
                let arrays = [
                    ("offsets", offsets),
                    ("templates", templates),
                    ("defaults", defaults),
                    ("owners", owners),
                    ("cells", cells),
                ];
                let fields = self.fields(&format!("{name}_"), &arrays);
                quote!(__slr::Matrix::Sparse { #fields })
            }
        }
    }

    pub(crate) fn lists(&mut self, name: &str, Lists { starts, cells }: Lists<'_>) -> TokenStream {
        let fields = self.fields(&format!("{name}_"), &[("starts", starts), ("cells", cells)]);
        quote!(__slr::Lists { #fields })
    }

    pub(crate) fn tables(&mut self, prefix: &str, tables: Tables<'_>) -> TokenStream {
        let Tables { encoding, action, goto, lengths, left_sides, forced, forks } = tables;
        let Encoding { rows, productions, forks: fork_count } = encoding;
        let (action, goto) = (
            self.matrix(&format!("{prefix}ACTION"), action),
            self.matrix(&format!("{prefix}GOTO"), goto),
        );
        let arrays = [("lengths", lengths), ("left_sides", left_sides), ("forced", forced)];
        let (arrays, forks) =
            (self.fields(prefix, &arrays), self.lists(&format!("{prefix}FORKS"), forks));
        quote! {
            __slr::Tables {
                encoding: __slr::Encoding { rows: #rows, productions: #productions, forks: #fork_count },
                action: #action, goto: #goto, forks: #forks, #arrays
            }
        }
    }
}
