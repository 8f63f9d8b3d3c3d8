//! The source of tokens: the built-in lexer's tables, and the expression that starts either lexer.

use proc_macro2::TokenStream;
use quote::quote;
use slr_runtime::__private::{ByteSet, Contest, Keywords, LayoutTables, LexerTables, SpecialRule};
use slr_syntax::{BuiltInLexer, Definition, TypeId};

use crate::names::{number, shown};
use crate::signatures::Signatures;
use crate::tables::{Items, optional};
use crate::{classify, dfa};

/// The type of an entry point's `input`.
pub(crate) fn input_type(signatures: &Signatures<'_>) -> TokenStream {
    let token = &signatures.token;
    if signatures.has_own_lexer() {
        quote!(impl __slr::IntoIterator<Item = impl __slr::IntoToken<#token>>)
    } else {
        signatures.ty(TypeId::TEXT)
    }
}

/// Makes a `Source` from `input`. It borrows a temporary, so it must be used in the same statement.
pub(crate) fn source(signatures: &Signatures<'_>) -> TokenStream {
    let input = shown("input");
    let scratch = quote!(&mut ::core::default::Default::default());
    if !signatures.has_own_lexer() {
        return quote!(__slr::Lexer::new(__SlrLexicon, #input, #scratch));
    }
    let (classify, invalid) =
        (classify::function(signatures), number(signatures.definition.tokens.len()));
    let has_contextual_tokens = classify::has_contextual_tokens(signatures);
    // The iterator stands apart, as its address may escape. The rest can then stay in registers.
    quote!(__slr::OwnLexer::new(&mut __slr::IntoIterator::into_iter(#input), #classify, #invalid, #has_contextual_tokens, #scratch))
}

/// The items that [`source`] refers to.
pub(crate) fn tables(definition: &Definition) -> TokenStream {
    let mut out = Items::default();
    if let Some(lexer) = &definition.lexer {
        let (tables, head_start) = (out.lexer(lexer), dfa::emit(&lexer.lexer.view()));
        out.constant("LEXER", quote!(&__slr::LexerTables<'static>), quote!(&#tables));
        out.0.extend(quote! {
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            struct __SlrLexicon;
            impl __slr::Lexicon for __SlrLexicon {
                #[inline(always)]
                fn tables(&self) -> &__slr::LexerTables<'_> { __SLR_LEXER }
                #head_start
            }
        });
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
        let LexerTables { cells, reads_bytes, has_anchors, overruns_only_invalid_text, .. } = view;
        let [rows, findings, terminals, narrow_classes, classes] =
            [cells.rows, cells.findings, view.terminals, view.narrow_classes, view.classes]
                .map(number);
        let before = optional(view.before.map(|before| self.matrix("LEXER_BEFORE", before)));
        let loops = view.loops.iter().map(byte_set);
        let blanks = optional(view.blanks.map(byte_set).map(|set| quote!(&#set)));
        let patience = optional(view.patience);
        let keywords = optional(view.keywords.map(|keywords| self.keywords(keywords)));
        let special_rules = (view.special_rules.iter().zip(lexer.special_rules()))
            .map(|(rule, &at)| special_rule(rule, scans[at].as_ref(), reads_bytes));
        let contests = view.contests.iter().map(contest);
        let layout = optional(view.layout.map(|layout| self.layout(layout)));
        quote! {
            __slr::LexerTables {
                cells: __slr::Cells { rows: #rows, findings: #findings }, terminals: #terminals,
                reads_bytes: #reads_bytes, has_anchors: #has_anchors, first: #first, next: #next,
                narrow_classes: #narrow_classes, classes: #classes, wide: #wide, #arrays before: #before,
                loops: &[#(#loops),*], blanks: #blanks, patience: #patience, keywords: #keywords,
                special_rules: &[#(#special_rules),*], contests: &[#(#contests),*], layout: #layout,
                overruns_only_invalid_text: #overruns_only_invalid_text,
            }
        }
    }

    fn keywords(&mut self, keywords: Keywords<'_>) -> TokenStream {
        let Keywords { otherwise, multiplier, bits, lengths, slots, keys, terminals, .. } =
            keywords;
        let arrays = self.fields(
            "KEYWORD_",
            &[("lengths", lengths), ("slots", slots), ("terminals", terminals)],
        );
        let (keys, first) = (self.bytes("KEYWORD_KEYS", keys), optional(keywords.first_contextual));
        quote! {
            __slr::Keywords { otherwise: #otherwise, multiplier: #multiplier, bits: #bits, keys: #keys, first_contextual: #first, #arrays }
        }
    }

    fn layout(&mut self, layout: LayoutTables<'_>) -> TokenStream {
        let LayoutTables { newline, is_contextual, roles, begins_skip, .. } = layout;
        let pair = |&(open, close): &(usize, usize)| quote!((#open, #close));
        let indentation = optional(layout.indentation.as_ref().map(pair));
        let brackets = layout.brackets.iter().map(pair);
        let arrays = self.fields("LAYOUT_", &[("roles", roles), ("begins_skip", begins_skip)]);
        quote! {
            __slr::LayoutTables { newline: #newline, is_contextual: #is_contextual, indentation: #indentation, brackets: &[#(#brackets),*], #arrays }
        }
    }
}

fn byte_set(set: &ByteSet) -> TokenStream {
    let (lows, highs): (Vec<u8>, Vec<u8>) = set.ranges().into_iter().unzip();
    quote!(__slr::ByteSet::new([#((#lows, #highs)),*]))
}

fn special_rule(rule: &SpecialRule, scan: Option<&TokenStream>, reads_bytes: bool) -> TokenStream {
    let SpecialRule { mode, pops, continues_line, .. } = rule;
    let [terminal, pushes, action] = [rule.terminal, rule.pushes, rule.action].map(optional);
    let (kind, text) = if reads_bytes {
        (quote!(Bytes), quote!([__slr::u8]))
    } else {
        (quote!(Text), quote!(__slr::str))
    };
    // With its type spelled out, a wrong signature is reported as just that.
    let scan = optional(scan.map(|function| {
        quote!({ let __scan: __slr::ScanFn<#text> = #function; __slr::Scan::#kind(__scan) })
    }));
    quote! {
        __slr::SpecialRule { terminal: #terminal, mode: #mode, pops: #pops, pushes: #pushes, scan: #scan, action: #action, continues_line: #continues_line }
    }
}

fn contest(&Contest { terminal, taken, refused }: &Contest) -> TokenStream {
    let (taken, refused) = (taken.0, refused.0);
    quote!(__slr::Contest { terminal: #terminal, taken: __slr::Finding(#taken), refused: __slr::Finding(#refused) })
}
