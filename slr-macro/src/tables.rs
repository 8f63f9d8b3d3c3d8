//! Tables as Rust source: a `static` byte string for each array, and constants that describe them.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};
use slr_core::{Numbers, PackedTable, Terminal, Tuning};
use slr_runtime::__private::{Array, Matrix, Repairs, Tables};
use slr_syntax::{Construction, Definition, Token, TypeId};

use crate::names::number;

pub(crate) fn emit(
    definition: &Definition,
    Construction { analysis, table, .. }: &Construction,
) -> TokenStream {
    let Definition { grammar, options, tokens, .. } = definition;
    let pack = |tuning| PackedTable::new(grammar, analysis, table, tuning);
    let mut out = Items::default();

    let idle: Vec<_> = definition.work.iter().map(Option::is_none).collect();
    let fast = pack(Tuning::Fast(&idle));
    let language = out.language(definition, &fast);
    out.constant("LANGUAGE", quote!(&__slr::Language<'static>), quote!(&#language));
    let stack_of = |symbol: &Option<_>| {
        symbol.and_then(|symbol| definition.stack_of(symbol)).unwrap_or(TypeId::UNIT).index()
    };
    out.numbers("STACKS", fast.symbols().iter().map(stack_of).collect());
    out.numbers("INSERTIONS", tokens.iter().map(insertion_penalty).collect());

    out.0.extend(crate::lexer::tables(definition));
    if options.tree {
        out.variant("TREE", &pack(Tuning::Compact));
        let tokens = tokens.iter().map(|token| &token.name);
        let rules = definition
            .categories
            .iter()
            .map(|category| category.rule.as_deref().unwrap_or_default());
        let names = quote!(&__slr::NodeNames { tokens: &[#(#tokens),*], rules: &[#(#rules),*] });
        out.constant("NODE_NAMES", quote!(&__slr::NodeNames<'static>), names);
    }
    if options.trace {
        out.variant("TRACE", &pack(Tuning::Textbook));
        let terminals = grammar.terminals().map(|terminal| grammar.name(terminal));
        let nonterminals = grammar.nonterminals().map(|nonterminal| grammar.name(nonterminal));
        let notation = quote!(&__slr::Notation { terminals: &[#(#terminals),*], nonterminals: &[#(#nonterminals),*] });
        out.constant("NOTATION", quote!(&__slr::Notation), notation);
    }
    out.0
}

fn insertion_penalty(token: &Token) -> usize {
    match token {
        Token { is_typed: true, missing: None, .. } => Repairs::VALUELESS,
        Token { is_literal: true, .. } => Repairs::LITERAL,
        _ => Repairs::MADE_UP,
    }
}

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
        let (width, bytes) = (number(width), self.bytes(name, bytes));
        quote!(__slr::Array::new(#width, #bytes))
    }

    fn numbers(&mut self, name: &str, numbers: Numbers) {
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

    fn tables(&mut self, prefix: &str, table: &PackedTable) -> TokenStream {
        let Tables { encoding, action, goto, lengths, left_sides } = table.view();
        let (rows, productions) = (number(encoding.rows), number(encoding.productions));
        let (action, goto) = (
            self.matrix(&format!("{prefix}ACTION"), action),
            self.matrix(&format!("{prefix}GOTO"), goto),
        );
        let arrays = self.fields(prefix, &[("lengths", lengths), ("left_sides", left_sides)]);
        quote! {
            __slr::Tables { encoding: __slr::Encoding { rows: #rows, productions: #productions }, action: #action, goto: #goto, #arrays }
        }
    }

    fn language(&mut self, definition: &Definition, table: &PackedTable) -> TokenStream {
        let tokens = &definition.tokens;
        let error = definition.grammar.error_terminal().map(Terminal::index);
        let mut alphabetical: Vec<_> = (0..tokens.len()).filter(|&at| Some(at) != error).collect();
        alphabetical.sort_by_key(|&at| &tokens[at].label);
        let alphabetical =
            self.array("ALPHABETICAL", alphabetical.into_iter().collect::<Numbers>().view());
        let (tables, names) = (self.tables("", table), tokens.iter().map(|token| &token.label));
        let (error, max_depth) =
            (optional(error.map(number)), number(definition.options.max_depth as usize));
        quote! {
            __slr::Language { tables: #tables, names: &[#(#names),*], alphabetical: #alphabetical, error_terminal: #error, max_depth: #max_depth }
        }
    }

    /// The same language with other tables.
    fn variant(&mut self, name: &str, table: &PackedTable) {
        let tables = self.tables(&format!("{name}_"), table);
        let language = quote!(&__slr::Language { tables: #tables, ..*__SLR_LANGUAGE });
        self.constant(&format!("{name}_LANGUAGE"), quote!(&__slr::Language<'static>), language);
    }
}
