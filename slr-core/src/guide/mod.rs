//! What messages and recovery need of a grammar beyond ACTION and GOTO, in the run-time formats.

mod pairs;
mod prices;

use std::collections::HashMap;

use slr_runtime::__private::{
    Array, Forking, Insertion, Language, MistakeFinder, Mistakes, Outline, Refine, Role,
};

use crate::packing::{NumberLists, Numbers};
use crate::sorting::sort_by_key;
use crate::{Automaton, Grammar, Item, PackedTable, Production, Remark, Terminal};

/// What the grammar language knows of a terminal, and a [`Grammar`] does not.
pub struct TokenFacts<'a> {
    /// Its name in errors.
    pub name: &'a str,
    /// Its text, if that is always the same.
    pub literal: Option<&'a str>,
    /// Whether a repair that inserts it loses the value.
    pub is_valueless: bool,
}

/// The part that is the same for all of a grammar's tables.
pub struct Guide<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    /// Labels and messages, which the arrays refer to by index.
    pub texts: Vec<&'a str>,
    alphabetical: Numbers,
    /// By symbol.
    roles: Vec<Option<Role>>,
    token_roles: Numbers,
    mistaken_tokens: Numbers,
    mistaken_productions: Numbers,
    mistaken_parts: NumberLists,
    right_sides: NumberLists,
    productions: NumberLists,
    prices: Numbers,
    empties: Numbers,
    labels: Numbers,
    inlined_labels: NumberLists,
}

/// The part that is for the states of one [`PackedTable`].
pub struct StateGuide {
    pairs: pairs::StatePairs,
    /// Present if an outline was asked for.
    kernels: Option<NumberLists>,
}

impl<'a> Guide<'a> {
    /// `tokens` is by terminal.
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, tokens: &[TokenFacts<'_>]) -> Self {
        let (mut texts, mut indices) = (Vec::new(), HashMap::new());
        let mut index_of = |text: &'a str| {
            *indices.entry(text).or_insert_with(|| {
                texts.push(text);
                texts.len() - 1
            })
        };
        let productions = || grammar.productions.iter();
        let mut remarks = |of: fn(&Production) -> &[Remark]| {
            let mut lists = Vec::new();
            for production in productions() {
                let mut list = Vec::new();
                for Remark { symbols, text } in of(production) {
                    list.extend([symbols.start, symbols.end, index_of(text)]);
                }
                lists.push(list);
            }
            NumberLists::new(&lists)
        };
        let mistaken_parts = remarks(|one| &one.mistakes);
        let inlined_labels = remarks(|one| &one.labels);
        let mistaken_tokens = Numbers::optional(
            grammar.terminals().map(|one| grammar.mistake(one).map(&mut index_of)),
        );
        let labels = grammar.nonterminals().map(|one| grammar.label(one).map(&mut index_of));
        let labels = Numbers::optional(tokens.iter().map(|_| None).chain(labels));

        let is_input =
            |terminal| Some(terminal) != grammar.error && grammar.mistake(terminal).is_none();
        let mut alphabetical: Vec<_> =
            (0..tokens.len()).filter(|&at| is_input(Terminal::new(at))).collect();
        sort_by_key(&mut alphabetical, |&at| tokens[at].name);
        let insertion = |terminal: Terminal| match tokens[terminal.index()] {
            _ if !is_input(terminal) => Insertion::Never,
            TokenFacts { is_valueless: true, .. } => Insertion::Valueless,
            TokenFacts { literal: Some(_), .. } => Insertion::Literal,
            TokenFacts { literal: None, .. } => Insertion::MadeUp,
        };
        let (prices, by_price) = prices::cheapest(grammar, &|terminal| Some(insertion(terminal)));
        let (empties, _) = prices::cheapest(grammar, &|_| None);
        let flaws = |price: &Option<usize>| Some((*price)? / Insertion::Never as usize);

        let roles = pairs::roles(grammar, tokens);
        let right_side =
            |one: &Production| one.rhs.iter().map(|&it| grammar.number_of(it)).collect();
        Self {
            grammar,
            automaton,
            texts,
            alphabetical: alphabetical.into_iter().collect(),
            token_roles: Numbers::optional(
                roles[..tokens.len()].iter().map(|role| role.map(Role::encode)),
            ),
            roles,
            mistaken_tokens,
            mistaken_productions: Numbers::optional(
                productions().map(|one| one.mistakes.first().map(|_| 0)),
            ),
            mistaken_parts,
            right_sides: NumberLists::new(&Vec::from_iter(productions().map(right_side))),
            productions: NumberLists::new(&by_price),
            prices: prices.iter().map(|price| price.unwrap_or(u32::MAX as usize)).collect(),
            empties: Numbers::optional(empties.iter().map(flaws)),
            labels,
            inlined_labels,
        }
    }

    /// Whether what a message lists may differ from the tokens that the tables can read.
    pub fn refines(&self) -> bool {
        self.grammar.error.is_some() || !self.texts.is_empty()
    }

    /// Whether any token or production is a mistake.
    pub fn has_mistakes(&self) -> bool {
        !self.mistaken_tokens.is_empty() || !self.mistaken_productions.is_empty()
    }

    /// Describes the states of `table`. Recovery needs an outline, and so does refining.
    pub fn states(&self, table: &PackedTable, with_outline: bool) -> StateGuide {
        let kernel = |row: usize| {
            let mut numbers = Vec::new();
            for &state in table.origins(row) {
                for &Item { production, dot } in &self.automaton.state(state).kernel {
                    numbers.push(production.index());
                    numbers.push(dot as usize);
                }
            }
            numbers
        };
        let rows = 0..table.symbols().len();
        let kernels = with_outline.then(|| NumberLists::new(&Vec::from_iter(rows.map(kernel))));
        let pairs = pairs::StatePairs::new(self.grammar, self.automaton, &self.roles, table);
        StateGuide { pairs, kernels }
    }

    /// The driver's view of `table`, with no reports and no production that waits. `names` and
    /// `texts` are those that it was made with, as a program holds them.
    #[inline] // So that the macro, which never calls it, does not compile the code that it points to.
    pub fn language<'b>(
        &'b self,
        tables: (&'b PackedTable, &'b StateGuide),
        names: &'b [&'static str],
        texts: &'b [&'static str],
        max_depth: usize,
    ) -> Language<'b> {
        let language = self.bare_language(tables, max_depth);
        let refine = (self.refines() && language.outline.is_some()).then_some(Refine::CODE);
        let mistake_finder = self.has_mistakes().then_some(MistakeFinder::CODE);
        Language { names, texts, refine, mistake_finder, ..language }
    }

    /// The same with no `names`, `texts`, `refine` or `mistake_finder`, which the macro writes itself.
    pub fn bare_language<'b>(
        &'b self,
        (table, states): (&'b PackedTable, &'b StateGuide),
        max_depth: usize,
    ) -> Language<'b> {
        let tables = table.view();
        let mistakes = Mistakes {
            tokens: self.mistaken_tokens.view(),
            productions: self.mistaken_productions.view(),
            parts: self.mistaken_parts.view(),
        };
        let closes = |role: &Option<Role>| matches!(role, Some(Role::Closes(_) | Role::Ends));
        let pairs = states.pairs.view(self.token_roles.view());
        let outline = states.kernels.as_ref().map(|kernels| Outline {
            right_sides: self.right_sides.view(),
            productions: self.productions.view(),
            kernels: kernels.view(),
            prices: self.prices.view(),
            empties: self.empties.view(),
            labels: self.labels.view(),
            inlined_labels: self.inlined_labels.view(),
        });
        Language {
            tables,
            names: &[],
            alphabetical: self.alphabetical.view(),
            error_terminal: self.grammar.error.map(Terminal::index),
            max_depth,
            waits: Array::EMPTY,
            has_reports: false,
            is_hasty: false,
            has_spans: true,
            has_gaps: true,
            show_lexer_error: None,
            forking: (tables.encoding.forks > 0).then_some(&Forking::CODE),
            mistakes: self.has_mistakes().then_some(mistakes),
            texts: &[],
            pairs: self.roles.iter().any(closes).then_some(pairs),
            outline,
            refine: None,
            mistake_finder: None,
        }
    }
}
