//! The source of tokens: the built-in lexer's tables, and the expression that starts either lexer.

use proc_macro2::TokenStream;
use quote::quote;
use slr_runtime::__private::{Keywords, LexerTables, ModeChange, Run, SpecialRule};
use slr_syntax::{BuiltInLexer, Definition};

use crate::classify;
use crate::names::number;
use crate::signatures::Signatures;
use crate::tables::{Items, optional};

/// The type of an entry point's `__input`.
pub(crate) fn input_type(signatures: &Signatures<'_>) -> TokenStream {
    let token = &signatures.token;
    if signatures.has_own_lexer() {
        quote!(impl __slr::IntoIterator<Item = impl __slr::IntoToken<#token>>)
    } else {
        quote!(&'input __slr::str)
    }
}

/// Makes a `Source` from `__input`. It borrows a temporary, so it must be used in the same statement.
pub(crate) fn source(signatures: &Signatures<'_>) -> TokenStream {
    let scratch = quote!(&mut ::core::default::Default::default());
    if !signatures.has_own_lexer() {
        return quote!(__slr::Lexer::new(__SLR_LEXER, __input, #scratch));
    }
    let (classify, invalid) =
        (classify::function(signatures), number(signatures.definition.tokens.len()));
    quote!(__slr::OwnLexer::new(__input, #classify, #invalid, false, #scratch))
}

/// The items that [`source`] refers to.
pub(crate) fn tables(definition: &Definition) -> TokenStream {
    let mut out = Items::default();
    if let Some(lexer) = &definition.lexer {
        let tables = out.lexer(lexer);
        out.constant("LEXER", quote!(&__slr::LexerTables<'static>), quote!(&#tables));
    }
    out.0
}

impl Items {
    fn lexer(&mut self, BuiltInLexer { lexer, scans, .. }: &BuiltInLexer) -> TokenStream {
        let view: LexerTables<'_> = lexer.view();
        let first = self.matrix("LEXER_FIRST", view.first);
        let (next, wide) =
            (self.matrix("LEXER_NEXT", view.next), self.matrix("LEXER_WIDE", view.wide));
        let arrays = [
            ("columns", view.columns),
            ("wide_starts", view.wide_starts),
            ("wide_classes", view.wide_classes),
        ];
        let arrays = self.fields("LEXER_", &arrays);
        let [rows, outcomes, terminals] =
            [view.cells.rows, view.cells.outcomes, view.terminals].map(number);
        let run = |run: &Run| {
            let (lows, highs): (Vec<u8>, Vec<u8>) = run.ranges().into_iter().unzip();
            quote!(__slr::Run::new([#((#lows, #highs)),*]))
        };
        let runs = view.runs.iter().map(run);
        let blanks = optional(view.blanks.map(run).map(|run| quote!(&#run)));
        let keywords = optional(view.keywords.map(|keywords| self.keywords(keywords)));
        let special_rules = view
            .special_rules
            .iter()
            .zip(lexer.special_rules())
            .map(|(rule, &at)| special_rule(rule, scans[at].as_ref()));
        quote! {
            __slr::LexerTables {
                cells: __slr::Cells { rows: #rows, outcomes: #outcomes }, terminals: #terminals, first: #first, next: #next, wide: #wide,
                #arrays runs: &[#(#runs),*], blanks: #blanks, keywords: #keywords, special_rules: &[#(#special_rules),*],
            }
        }
    }

    fn keywords(
        &mut self,
        Keywords { otherwise, multiplier, bits, slots, keys, terminals }: Keywords<'_>,
    ) -> TokenStream {
        let arrays = self.fields("KEYWORD_", &[("slots", slots), ("terminals", terminals)]);
        let keys = self.bytes("KEYWORD_KEYS", keys);
        quote!(__slr::Keywords { otherwise: #otherwise, multiplier: #multiplier, bits: #bits, keys: #keys, #arrays })
    }
}

fn special_rule(rule: &SpecialRule, scan: Option<&TokenStream>) -> TokenStream {
    let change = match rule.change {
        ModeChange::Stay => quote!(Stay),
        ModeChange::Push(mode) => quote!(Push(#mode)),
        ModeChange::Pop => quote!(Pop),
    };
    // With its type spelled out, a wrong signature is reported as just that.
    let scan = scan.map(|function| quote!({ let __scan: __slr::ScanFn = #function; __scan }));
    let (terminal, scan) = (optional(rule.terminal), optional(scan));
    quote!(__slr::SpecialRule { terminal: #terminal, change: __slr::ModeChange::#change, scan: #scan })
}
