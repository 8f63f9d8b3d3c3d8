//! What messages and recovery need of a grammar beyond ACTION and GOTO, in the run-time formats.

mod pairs;
mod prices;

use std::collections::BTreeMap;

use slr_runtime::__private::{
    Array, Forking, Insertion, Language, Mistakes, Outline, Pairs, Refine, Role,
};

use crate::packing::{NumberLists, Numbers};
use crate::{Automaton, Grammar, Item, PackedTable, Remark, Symbol, Terminal};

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
    roles: Numbers,
    reaches: Numbers,
    hosts: Numbers,
    /// Present if an outline was asked for.
    kernels: Option<NumberLists>,
}

impl<'a> Guide<'a> {
    /// `tokens` is by terminal.
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, tokens: &[TokenFacts<'_>]) -> Self {
        let (mut texts, mut indices) = (Vec::new(), BTreeMap::new());
        let mut index_of = |text: &'a str| {
            *indices.entry(text).or_insert_with(|| {
                texts.push(text);
                texts.len() - 1
            })
        };
        let mut remarks = |remarks: &'a [Remark]| -> Vec<usize> {
            let triple = |remark: &'a Remark| {
                [remark.symbols.start, remark.symbols.end, index_of(&remark.text)]
            };
            remarks.iter().flat_map(triple).collect()
        };
        let productions = || grammar.productions.iter();
        let mistaken_parts = NumberLists::new(productions().map(|one| remarks(&one.mistakes)));
        let inlined_labels = NumberLists::new(productions().map(|one| remarks(&one.labels)));
        let mistaken_tokens = Numbers::optional(
            grammar.terminals().map(|one| grammar.mistake(one).map(&mut index_of)),
        );
        let labels = grammar.nonterminals().map(|one| grammar.label(one).map(&mut index_of));
        let labels = Numbers::optional(tokens.iter().map(|_| None).chain(labels));

        let is_input =
            |terminal| Some(terminal) != grammar.error && grammar.mistake(terminal).is_none();
        let mut alphabetical: Vec<_> =
            (0..tokens.len()).filter(|&at| is_input(Terminal::new(at))).collect();
        alphabetical.sort_by_key(|&at| tokens[at].name);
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
        let right_side = |rhs: &'a [Symbol]| rhs.iter().map(|&symbol| number_of(grammar, symbol));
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
            right_sides: NumberLists::new(productions().map(|one| right_side(&one.rhs))),
            productions: NumberLists::new(by_price),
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
            let origins = table.origins(row).iter();
            let items = origins.flat_map(|&state| &self.automaton.state(state).kernel);
            items.flat_map(|&Item { production, dot }| [production.index(), dot as usize])
        };
        let kernels =
            with_outline.then(|| NumberLists::new((0..table.symbols().len()).map(kernel)));
        let [roles, reaches, hosts] =
            pairs::of_states(self.grammar, self.automaton, &self.roles, table);
        StateGuide { roles, reaches, hosts, kernels }
    }

    /// The driver's view of `table`, with no reports and no production that waits. `names` and
    /// `texts` are those that it was made with, as a program holds them.
    pub fn language<'b>(
        &'b self,
        (table, states): (&'b PackedTable, &'b StateGuide),
        names: &'b [&'static str],
        texts: &'b [&'static str],
        max_depth: usize,
    ) -> Language<'b> {
        let tables = table.view();
        let mistakes = Mistakes {
            tokens: self.mistaken_tokens.view(),
            productions: self.mistaken_productions.view(),
            parts: self.mistaken_parts.view(),
        };
        let closes = |role: &Option<Role>| matches!(role, Some(Role::Closes(_) | Role::Ends));
        let pairs = Pairs {
            tokens: self.token_roles.view(),
            rows: states.roles.view(),
            reaches: states.reaches.view(),
            hosts: states.hosts.view(),
        };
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
            names,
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
            texts,
            pairs: self.roles.iter().any(closes).then_some(pairs),
            outline,
            refine: (self.refines() && outline.is_some()).then_some(Refine::CODE),
        }
    }
}

/// Symbols are numbered with the terminals first.
fn number_of(grammar: &Grammar, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Terminal(terminal) => terminal.index(),
        Symbol::Nonterminal(nonterminal) => grammar.terminals.len() + nonterminal.index(),
    }
}
