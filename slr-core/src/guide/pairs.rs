//! Finds the tokens that open and close phrases, for the notes on syntax errors.

use slr_runtime::__private::{Array, Pairs, Role};

use super::TokenFacts;
use crate::digraph::reachable;
use crate::packing::{NumberLists, Numbers};
use crate::sorting::sorted_set;
use crate::{Automaton, Grammar, Item, Origin, PackedTable, Production, Symbol};

const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

/// By symbol. A rule that is only another name for a bracket has that bracket's role.
pub(super) fn roles(grammar: &Grammar, tokens: &[TokenFacts<'_>]) -> Vec<Option<Role>> {
    // A token of the user's own lexer may show its text only in its label.
    let texts: Vec<_> = tokens
        .iter()
        .map(|one| one.literal.unwrap_or(one.name.trim_matches(['"', '\'', '`'])))
        .collect();
    let mut roles: Vec<_> = texts.iter().map(|text| bracket(text)).collect();
    for production in grammar.productions.iter().filter(|one| ends_alternative(grammar, one)) {
        if let Some(&Symbol::Terminal(last)) = production.rhs.last()
            && tokens[last.index()]
                .literal
                .is_some_and(|text| text.starts_with(char::is_alphabetic))
        {
            roles[last.index()].get_or_insert(Role::Ends);
        }
    }
    for rule in &grammar.nonterminals {
        let mut each = rule.productions.iter().map(|&id| match grammar.production(id).rhs[..] {
            [Symbol::Terminal(only)] => roles[only.index()].filter(|&role| role != Role::Ends),
            _ => None,
        });
        let first = each.next().flatten();
        let role = first.filter(|_| each.all(|other| other == first));
        roles.push(role);
    }
    roles
}

/// Such as `(`, `${` or `|]`.
fn bracket(text: &str) -> Option<Role> {
    let mut kinds = BRACKETS.iter().enumerate();
    let (kind, &(open, close)) = kinds.find(|(_, (open, close))| text.contains([*open, *close]))?;
    match (text.contains(open), text.contains(close)) {
        _ if text.contains(' ') => None,
        (true, false) => Some(Role::Opens(kind)),
        (false, true) => Some(Role::Closes(kind)),
        _ => None,
    }
}

/// Whether its last symbol closes what was begun before it. A postfix operator does not.
fn ends_alternative(grammar: &Grammar, Production { lhs, rhs, .. }: &Production) -> bool {
    match grammar.origin(*lhs) {
        Origin::Tail => true,
        Origin::Rule | Origin::Instance => {
            rhs.len() > 1 + usize::from(rhs.first() == Some(&(*lhs).into()))
        }
        _ => false,
    }
}

/// The parts of [`Pairs`] that are for the states of one table.
pub(super) struct StatePairs {
    rows: Numbers,
    reaches: Numbers,
    hosts: NumberLists,
    kinds: usize,
}

impl StatePairs {
    pub(super) fn new(
        grammar: &Grammar,
        automaton: &Automaton,
        roles: &[Option<Role>],
        table: &PackedTable,
    ) -> Self {
        let (mut kind_of, mut kinds) = (Vec::new(), 1);
        for rule in &grammar.nonterminals {
            kind_of.push(if rule.origin == Origin::Tail { kinds } else { 0 });
            kinds += usize::from(rule.origin == Origin::Tail);
        }
        let reach = |item: Item| {
            item.dot as usize * kinds + kind_of[grammar.production(item.production).lhs.index()]
        };
        let ending = |item: Item| {
            let production = grammar.production(item.production);
            let Some(&Symbol::Terminal(last)) = production.rhs.last() else { return None };
            let is_over =
                item.dot as usize == production.rhs.len() && roles[last.index()].is_some();
            (is_over && ends_alternative(grammar, production)).then(|| reach(item))
        };
        let kind_after = |item: Item| match item.next_symbol(grammar)? {
            Symbol::Nonterminal(next) => Some(kind_of[next.index()]).filter(|&kind| kind > 0),
            Symbol::Terminal(_) => None,
        };
        // Where all of a tail's own parts are absent, a later tail begins at the same place.
        let mut later = vec![Vec::new(); kinds];
        for (production, Production { lhs, .. }) in grammar.productions() {
            later[kind_of[lhs.index()]].extend(kind_after(Item { production, dot: 0 }));
        }
        let begin_with = |kind: usize| {
            let is_reached = reachable(&later, vec![kind]);
            Vec::from_iter((1..kinds).filter(|&other| is_reached[other]))
        };
        let begin_with: Vec<_> = (0..kinds).map(begin_with).collect();

        let (mut rows, mut reaches, mut hosts) = (Vec::new(), Vec::new(), Vec::new());
        for row in 0..table.symbols().len() {
            let origins = table.origins(row);
            let own = &automaton.state(origins[0]).kernel;
            let top = own.first().and_then(|item| {
                grammar.production(item.production).rhs[..item.dot as usize].last()
            });
            let role = top.and_then(|&top| roles[grammar.number_of(top)]);
            rows.push(role.filter(|&role| role != Role::Ends).map(Role::encode));
            reaches.push(role.and_then(|_| own.iter().filter_map(|&item| ending(item)).min()));
            let mut found = Vec::new();
            for &state in origins.iter().filter(|_| kinds > 1) {
                for &item in &automaton.state(state).kernel {
                    let Some(kind) = kind_after(item) else { continue };
                    found.extend(begin_with[kind].iter().map(|&tail| [tail, reach(item)]));
                }
            }
            // Of one tail's hosts, the nearest comes first.
            hosts.push(sorted_set(found).concat());
        }
        // The fused states come after the rows.
        reaches.extend(grammar.productions().map(|(id, _)| ending(Item::complete(grammar, id))));
        let [rows, reaches] = [rows, reaches].map(Numbers::optional);
        Self { rows, reaches, hosts: NumberLists::new(&hosts), kinds }
    }

    /// `tokens` has the role of each terminal.
    pub(super) fn view<'a>(&'a self, tokens: Array<'a>) -> Pairs<'a> {
        let (rows, reaches, hosts) = (self.rows.view(), self.reaches.view(), self.hosts.view());
        Pairs { tokens, rows, reaches, hosts, kinds: self.kinds }
    }
}
