//! The constants that describe a grammar to the runtime: one language for `parse`, one for recovery
//! and one for traces. The linker drops those that a program does not use.

use proc_macro2::TokenStream;
use quote::quote;
use slr_core::__private::{Guide, TokenFacts};
use slr_core::{Numbers, PackedTable, Symbol, Terminal, Tuning};
use slr_runtime::__private::{Language, Mistakes, Outline, Pairs};
use slr_syntax::{Construction, Definition, Header, Token, TypeId, mentions};

use crate::lexer;
use crate::tables::{Items, optional};

pub(crate) fn emit(definition: &Definition, construction: &Construction) -> TokenStream {
    let Definition { grammar, options, tokens, .. } = definition;
    let Construction { analysis, automaton, table, .. } = construction;
    let guide = Guide::new(grammar, automaton, &tokens.iter().map(facts).collect::<Vec<_>>());
    let mut writer = Writer { definition, guide: &guide, out: Items(lexer::tables(definition)) };
    let pack = |tuning| PackedTable::new(grammar, analysis, table, tuning);

    // A mistake is found when it is reduced, so that must not be bypassed.
    let work = grammar.productions().zip(&definition.work);
    let idle: Vec<_> =
        work.map(|((_, one), work)| work.is_none() && one.mistakes.is_empty()).collect();
    let fast = pack(Tuning::Fast(&idle));
    let compact = fast.has_bypasses().then(|| pack(Tuning::Compact));
    writer.recovery(compact.as_ref().unwrap_or(&fast));
    let language = match compact {
        Some(_) => writer.variant("", &fast),
        None if guide.refines() => quote!(__SLR_RECOVERY.language),
        None => quote!(__slr::Language { outline: __slr::None, ..__SLR_RECOVERY.language }),
    };
    let has_gaps = definition.recipes.iter().any(|recipe| !recipe.points.is_empty())
        || grammar.productions().any(|(_, one)| !one.mistakes.is_empty());
    let language = quote!(__slr::Language { has_gaps: #has_gaps, ..#language });
    writer.out.constant("LANGUAGE", quote!(&__slr::Language<'static>), quote!(&#language));
    let for_parse = if can_be_hasty(definition, &guide, &fast) {
        quote!(&__slr::Language {
            is_hasty: true,
            has_spans: __SLR_ACTIONS_READ_SPANS,
            ..*__SLR_LANGUAGE
        })
    } else {
        quote!(__SLR_LANGUAGE)
    };
    writer.out.constant("PARSE_LANGUAGE", quote!(&__slr::Language<'static>), for_parse);

    if options.tree {
        writer.node_names();
    }
    if options.trace {
        let language = writer.variant("TRACE_", &pack(Tuning::Textbook));
        writer.out.constant(
            "TRACE_LANGUAGE",
            quote!(&__slr::Language<'static>),
            quote!(&#language),
        );
        let terminals = grammar.terminals().map(|terminal| grammar.name(terminal));
        let nonterminals = grammar.nonterminals().map(|nonterminal| grammar.name(nonterminal));
        let spellings = quote!(&__slr::Spellings { terminals: &[#(#terminals),*], nonterminals: &[#(#nonterminals),*] });
        writer.out.constant("SPELLINGS", quote!(&__slr::Spellings), spellings);
    }
    writer.out.0
}

/// Whether a second reading with no actions is sure to stop where the first did. The user's lexer
/// cannot read again, and a `#[scan]` function might not give the same answers.
fn can_be_hasty(definition: &Definition, guide: &Guide<'_>, table: &PackedTable) -> bool {
    definition.lexer.as_ref().is_some_and(|lexer| lexer.scans.iter().all(Option::is_none))
        && table.view().encoding.forks == 0
        && !guide.has_mistakes()
}

fn facts(token: &Token) -> TokenFacts<'_> {
    // A literal that is not text is like no word and no bracket.
    let literal = token.literal.as_deref().map(|bytes| str::from_utf8(bytes).unwrap_or("\u{fffd}"));
    TokenFacts {
        name: &token.label,
        literal,
        is_valueless: token.is_typed && token.missing.is_none(),
    }
}

/// A function that shows the lexer's error with `Display`, if it is of a type that the header names.
fn show_lexer_error(header: &Header) -> Option<TokenStream> {
    if let Some(declared) = &header.lexer_error_type {
        return Some(quote!(__slr::Shower::<#declared>::show));
    }
    // A lexer's error borrows nothing, and a constant cannot name the grammar's parameters.
    let error = header.error_type.as_ref().filter(|_| header.token_type.is_some())?;
    let generics = &header.generics;
    let names = generics
        .type_params()
        .map(|one| &one.ident)
        .chain(generics.const_params().map(|one| &one.ident));
    let mut names =
        names.chain(generics.lifetimes().map(|one| &one.lifetime.ident)).map(ToString::to_string);
    let is_plain = !mentions(error, "input") && !names.any(|name| mentions(error, &name));
    is_plain.then(|| {
        quote!(|__error| {
            use __slr::ShowIfDisplay as _;
            __slr::Shower::<#error>(__slr::PhantomData).__show(__error)
        })
    })
}

struct Writer<'a> {
    definition: &'a Definition,
    guide: &'a Guide<'a>,
    out: Items,
}

impl Writer<'_> {
    /// All that recovery reads, with a language that the others are variants of.
    fn recovery(&mut self, table: &PackedTable) {
        let Definition { grammar, options, tokens, actions, .. } = self.definition;
        let states = self.guide.states(table, true);
        let language = self.guide.bare_language((table, &states), options.max_depth as usize);
        let Language { alphabetical, error_terminal, max_depth, forking, mistakes, .. } = language;

        let waits =
            grammar.productions().map(|(id, _)| self.definition.reads_next_start(id).then_some(0));
        let arrays = self.out.fields(
            "",
            &[("alphabetical", alphabetical), ("waits", Numbers::optional(waits).view())],
        );
        let has_reports = self.definition.reports || !self.definition.skip_actions.is_empty();
        let (names, texts) = (tokens.iter().map(|token| &token.label), &self.guide.texts);
        let (error_terminal, mistakes) =
            (optional(error_terminal), optional(mistakes.map(|all| self.mistakes(all))));
        let forking = optional(forking.map(|_| quote!(&__slr::Forking::CODE)));
        let finder =
            optional(self.guide.has_mistakes().then(|| quote!(__slr::MistakeFinder::CODE)));
        let refine = optional(self.guide.refines().then(|| quote!(__slr::Refine::CODE)));
        language.outline.inspect(|outline| self.shared_outline(outline));
        let show = optional(show_lexer_error(&self.definition.header));
        let own = self.of_states("RECOVERY_", &language);
        let (literals, repairs) = (
            tokens.iter().map(|token| facts(token).literal.unwrap_or_default()),
            !options.no_repair,
        );
        let uses_recovered = tokens.iter().any(|token| token.stack == Some(TypeId::RECOVERED));
        let recovery = quote! {
            &__slr::Recovery {
                language: __slr::Language {
                    #own #arrays names: &[#(#names),*], texts: &[#(#texts),*], error_terminal: #error_terminal, max_depth: #max_depth,
                    has_reports: #has_reports, is_hasty: false, has_spans: true, has_gaps: true,
                    forking: #forking, mistakes: #mistakes, mistake_finder: #finder, refine: #refine, show_lexer_error: #show,
                },
                literals: &[#(#literals),*],
                repairs: #repairs,
                uses_recovered: #uses_recovered,
            }
        };
        self.out.constant("RECOVERY", quote!(&__slr::Recovery<'static>), recovery);

        let stack_of = |symbol: &Option<Symbol>| {
            symbol
                .and_then(|symbol| self.definition.stack_of(symbol))
                .unwrap_or(TypeId::UNIT)
                .index()
        };
        self.out.numbers("STACKS", table.symbols().iter().map(stack_of).collect());
        let is_dependent = |token: &Token| {
            token.action.as_ref().is_some_and(|(id, _)| !actions[id.0].arguments.is_empty())
        };
        let dependent = tokens.iter().map(|token| is_dependent(token).then_some(0));
        self.out.numbers("DEPENDENT_TOKENS", Numbers::optional(dependent));
    }

    /// An expression for the same language with other tables.
    fn variant(&mut self, prefix: &str, table: &PackedTable) -> TokenStream {
        let states = self.guide.states(table, self.guide.refines());
        let own = self.of_states(prefix, &self.guide.bare_language((table, &states), 0));
        quote!(__slr::Language { #own ..__SLR_RECOVERY.language })
    }

    /// The fields of a language that depend on how its states are numbered.
    fn of_states(&mut self, prefix: &str, language: &Language<'_>) -> TokenStream {
        let tables = self.out.tables(prefix, language.tables);
        let pairs =
            optional(language.pairs.map(|Pairs { tokens, rows, reaches, hosts, kinds }| {
                let arrays = [("tokens", tokens), ("rows", rows), ("reaches", reaches)];
                let arrays = self.out.fields(&format!("{prefix}PAIRS_"), &arrays);
                let hosts = self.out.lists(&format!("{prefix}PAIRS_HOSTS"), hosts);
                quote!(__slr::Pairs { hosts: #hosts, kinds: #kinds, #arrays })
            }));
        let outline = optional(language.outline.map(|outline| {
            let kernels = self.out.lists(&format!("{prefix}KERNELS"), outline.kernels);
            quote!(__slr::Outline { kernels: #kernels, ..__SLR_OUTLINE })
        }));
        quote!(tables: #tables, pairs: #pairs, outline: #outline,)
    }

    /// All of an outline but its kernels.
    fn shared_outline(&mut self, outline: &Outline<'_>) {
        let &Outline { right_sides, productions, prices, empties, labels, inlined_labels, .. } =
            outline;
        let arrays = self
            .out
            .fields("OUTLINE_", &[("prices", prices), ("empties", empties), ("labels", labels)]);
        let [right_sides, productions, inlined_labels] = [
            ("RIGHT_SIDES", right_sides),
            ("PRODUCTIONS", productions),
            ("INLINED_LABELS", inlined_labels),
        ]
        .map(|(name, lists)| self.out.lists(name, lists));
        let outline = quote! {
            __slr::Outline {
                right_sides: #right_sides, productions: #productions, inlined_labels: #inlined_labels,
                kernels: __slr::Lists::EMPTY, #arrays
            }
        };
        self.out.constant("OUTLINE", quote!(__slr::Outline<'static>), outline);
    }

    fn mistakes(&mut self, Mistakes { tokens, productions, parts }: Mistakes<'_>) -> TokenStream {
        let arrays =
            self.out.fields("MISTAKEN_", &[("tokens", tokens), ("productions", productions)]);
        let parts = self.out.lists("MISTAKEN_PARTS", parts);
        quote!(__slr::Mistakes { parts: #parts, #arrays })
    }

    fn node_names(&mut self) {
        let Definition { grammar, tokens, categories, .. } = self.definition;
        let is_invalid = |terminal: Terminal| {
            grammar.mistake(terminal).is_some()
                && grammar.productions().all(|(_, one)| !one.rhs.contains(&terminal.into()))
        };
        let tokens = grammar
            .terminals()
            .map(|terminal| if is_invalid(terminal) { "" } else { &tokens[terminal.index()].name });
        let rules = categories.iter().map(|category| category.rule.as_deref().unwrap_or_default());
        let names = quote!(&__slr::NodeNames { tokens: &[#(#tokens),*], rules: &[#(#rules),*] });
        self.out.constant("NODE_NAMES", quote!(&__slr::NodeNames<'static>), names);
    }
}
