//! Drafts precedence lines for ambiguous operators, all of a grammar's at once.

use std::collections::{BTreeMap, BTreeSet};

use super::customs::Rank;
use super::dispute::Dispute;
use super::edit::{Edit, Position};
use super::operators::{Fixity, Operators};
use crate::{Associativity, Grammar, Nonterminal, Precedence, ProductionId, Symbol, Terminal};

/// What the disputes call for.
struct Plan<'a> {
    grammar: &'a Grammar,
    operators: &'a Operators<'a>,
    roles: BTreeMap<Terminal, Rank>,
    /// The tokens that need a level.
    tokens: BTreeMap<Terminal, Rank>,
    /// The productions that need a level under a new name.
    marked: BTreeMap<ProductionId, Rank>,
    /// The productions that need the level of a token other than their last.
    borrowers: BTreeMap<ProductionId, Terminal>,
    inlined: Vec<Nonterminal>,
}

/// The edits that let precedence decide `disputes`, which must all be among `operators`.
pub(super) fn draft(operators: &Operators, disputes: &[&Dispute]) -> Vec<Edit> {
    let grammar = operators.context.grammar;
    let reduced: BTreeSet<_> = disputes.iter().map(|dispute| dispute.production).collect();
    let operands = reduced.iter().filter_map(|&id| grammar.production(id).rhs.last().copied());
    let mut plan = Plan {
        grammar,
        operators,
        roles: operators.roles(&operands.collect()),
        tokens: BTreeMap::new(),
        marked: BTreeMap::new(),
        borrowers: BTreeMap::new(),
        inlined: Vec::new(),
    };
    let fixity = |id| operators.fixity(grammar.production(id));
    let applies = reduced.iter().any(|&id| fixity(id) == Some(Fixity::Application));

    let mut ties = BTreeMap::new();
    for &&Dispute { token, production, .. } in disputes {
        let other = if applies { Rank::Application } else { Rank::Postfix };
        plan.rank(token, plan.roles.get(&token).copied().unwrap_or(other));
        let level = grammar.precedence(token);
        if level.is_some() && level == grammar.production(production).precedence {
            ties.insert(level, Edit::MakeLeft(token));
        }
    }
    let unranked =
        || reduced.iter().copied().filter(|&id| grammar.production(id).precedence.is_none());
    unranked().filter(|&id| fixity(id) == Some(Fixity::Infix)).for_each(|id| plan.infix(id));
    for id in unranked() {
        match fixity(id) {
            Some(Fixity::Prefix(token)) => plan.prefix(id, token),
            Some(Fixity::Prefixes) => _ = plan.marked.insert(id, Rank::Prefix),
            Some(Fixity::Application) => _ = plan.marked.insert(id, Rank::Application),
            Some(Fixity::Infix) | None => {}
        }
    }

    let borrowers = plan.borrowers.iter().map(|(&id, &token)| Edit::Prec(id, token));
    let inlined = plan.inlined.iter().copied().map(Edit::Inline);
    ties.into_values().chain(plan.lines()).chain(borrowers).chain(inlined).collect()
}

impl Plan<'_> {
    fn rank(&mut self, token: Terminal, rank: Rank) {
        if self.grammar.precedence(token).is_none() {
            self.tokens.entry(token).or_insert(rank);
        }
    }

    /// The rank of the operator that begins with `first` and ends with `last`.
    fn rank_of(&self, first: Terminal, last: Terminal) -> Rank {
        let known = self.roles.get(&first).copied().or(self.operators.customs.infix(last));
        known.unwrap_or(Rank::Unknown(first))
    }

    fn infix(&mut self, id: ProductionId) {
        let production = self.grammar.production(id);
        let middle = &production.rhs[1..production.rhs.len() - 1];
        let Some(last) = production.last_token() else {
            // `E Op E` has no precedence until its operator is written into it.
            for hidden in middle.iter().filter_map(|&symbol| self.operators.hidden(symbol)) {
                hidden
                    .operators
                    .iter()
                    .for_each(|&(first, last)| self.rank(last, self.rank_of(first, last)));
                let new = Vec::from_iter(
                    hidden.rules.into_iter().filter(|it| !self.inlined.contains(it)),
                );
                self.inlined.extend(new);
            }
            return;
        };
        let first = if let Symbol::Terminal(first) = middle[0] { first } else { last };
        let rank = self.rank_of(first, last);
        // The last token of `E "between" E "and" E` has a level of its own.
        if production.takes_last_precedence && self.roles.get(&last).is_none_or(|&own| own == rank)
        {
            self.rank(last, rank);
        } else {
            self.rank(first, rank);
            self.borrowers.insert(id, first);
        }
    }

    fn prefix(&mut self, id: ProductionId, token: Terminal) {
        let rank = self.operators.customs.prefix(token);
        // A token has one level, so a prefix operator that has another role needs `#[prec]`.
        let is_free = self.grammar.production(id).takes_last_precedence
            && self.tokens.get(&token).is_none_or(|&other| other == rank);
        if is_free { self.rank(token, rank) } else { _ = self.marked.insert(id, rank) }
    }

    fn lines(&self) -> Vec<Edit> {
        let mut lines: BTreeMap<Rank, (Vec<Terminal>, Vec<ProductionId>)> = BTreeMap::new();
        self.tokens.iter().for_each(|(&token, &rank)| lines.entry(rank).or_default().0.push(token));
        self.marked.iter().for_each(|(&id, &rank)| lines.entry(rank).or_default().1.push(id));
        let existing = self.existing_lines();
        let line = |(rank, (tokens, productions)): (Rank, (_, Vec<_>))| {
            let is_peer = |line: &&Line| line.rank == Some(rank) && line.can_be_joined;
            match existing.iter().rfind(is_peer).and_then(|line| line.token) {
                Some(peer) if productions.is_empty() && rank != Rank::Prefix => {
                    Edit::Join(peer, tokens)
                }
                _ => {
                    let (position, associativity) =
                        (position(&existing, rank), rank.associativity());
                    Edit::Level { position, associativity, tokens, productions }
                }
            }
        };
        lines.into_iter().map(line).collect()
    }

    /// Loosest first.
    fn existing_lines(&self) -> Vec<Line> {
        let Self { grammar, operators, roles, .. } = self;
        let mut lines: BTreeMap<Precedence, Line> = BTreeMap::new();
        for token in grammar.terminals() {
            let Some(level) = grammar.precedence(token) else { continue };
            let role = roles.get(&token).copied().filter(|rank| !matches!(rank, Rank::Unknown(_)));
            let (line, rank) =
                (lines.entry(level).or_default(), role.or(operators.customs.infix(token)));
            if line.token.is_none() || line.rank.is_none() && rank.is_some() {
                let can_be_joined = level.associativity != Associativity::Unspecified;
                *line = Line { token: Some(token), rank, can_be_joined };
            }
        }
        for (_, production) in grammar.productions() {
            let Some(level) = production.precedence else { continue };
            let line = lines.entry(level).or_default();
            line.rank = line.rank.or_else(|| match operators.fixity(production)? {
                Fixity::Infix => None,
                Fixity::Prefix(token) => Some(operators.customs.prefix(token)),
                Fixity::Prefixes => Some(Rank::Prefix),
                Fixity::Application => Some(Rank::Application),
            });
        }
        lines.into_values().collect()
    }
}

/// A precedence line that the grammar has.
#[derive(Default)]
struct Line {
    /// One to know it by. It may have only names for `#[prec]`.
    token: Option<Terminal>,
    /// What it seems to be for.
    rank: Option<Rank>,
    can_be_joined: bool,
}

/// After every line that should bind more loosely than `rank`, and before the next that should not.
fn position(existing: &[Line], rank: Rank) -> Position {
    let looser = existing.iter().rposition(|line| line.rank.is_some_and(|known| known <= rank));
    let from = looser.map_or(0, |at| at + 1);
    let Some(tighter) = (from..existing.len()).find(|&at| existing[at].rank.is_some()) else {
        return Position::Last;
    };
    let previous = existing[..tighter].iter().rev().find_map(|line| line.token);
    previous.map_or(Position::First, Position::After)
}
