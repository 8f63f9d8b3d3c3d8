//! Drafts precedence lines for ambiguous operators, all of a grammar's at once.

use super::customs::Rank;
use super::dispute::Dispute;
use super::edit::{Edit, Position};
use super::operators::{Fixity, Operators};
use crate::sorting::{sort_by_key, sorted_set};
use crate::{Associativity, Grammar, Nonterminal, Precedence, ProductionId, Symbol, Terminal};

/// What the disputes call for.
struct Plan<'a> {
    grammar: &'a Grammar,
    operators: &'a Operators<'a>,
    /// By terminal: see [`Operators::roles`].
    roles: Vec<Option<Rank>>,
    /// By terminal: the level that it needs, if any.
    tokens: Vec<Option<Rank>>,
    /// The productions that need a level under a new name, in order.
    marked: Vec<(ProductionId, Rank)>,
    /// A `#[prec]` for each production that needs the level of a token other than its last.
    borrowings: Vec<Edit>,
    inlined: Vec<Nonterminal>,
}

/// The edits that let precedence decide `disputes`, which must all be among `operators`.
pub(super) fn draft(operators: &Operators, disputes: &[&Dispute]) -> Vec<Edit> {
    let grammar = operators.context.grammar;
    let reduced = sorted_set(disputes.iter().map(|dispute| dispute.production).collect());
    let operands = reduced.iter().filter_map(|&id| grammar.production(id).rhs.last().copied());
    let mut plan = Plan {
        grammar,
        operators,
        roles: operators.roles(&sorted_set(operands.collect())),
        tokens: vec![None; grammar.terminals.len()],
        marked: Vec::new(),
        borrowings: Vec::new(),
        inlined: Vec::new(),
    };
    let fixity = |id| operators.fixity(grammar.production(id));
    let applies = reduced.iter().any(|&id| fixity(id) == Some(Fixity::Application));

    let mut tied = Vec::new();
    for &&Dispute { token, production, .. } in disputes {
        let other = if applies { Rank::Application } else { Rank::Postfix };
        plan.rank(token, plan.roles[token.index()].unwrap_or(other));
        let level = grammar.precedence(token);
        if level.is_some() && level == grammar.production(production).precedence {
            tied.retain(|&other| grammar.precedence(other) != level);
            tied.push(token);
        }
    }
    let unranked =
        || reduced.iter().copied().filter(|&id| grammar.production(id).precedence.is_none());
    unranked().filter(|&id| fixity(id) == Some(Fixity::Infix)).for_each(|id| plan.infix(id));
    for id in unranked() {
        match fixity(id) {
            Some(Fixity::Prefix(token)) => plan.prefix(id, token),
            Some(Fixity::Prefixes) => plan.marked.push((id, Rank::Prefix)),
            Some(Fixity::Application) => plan.marked.push((id, Rank::Application)),
            Some(Fixity::Infix) | None => {}
        }
    }

    sort_by_key(&mut tied, |&token| grammar.precedence(token));
    let mut edits: Vec<_> = tied.into_iter().map(Edit::MakeLeft).collect();
    edits.append(&mut plan.lines());
    edits.append(&mut plan.borrowings);
    edits.extend(plan.inlined.into_iter().map(Edit::Inline));
    edits
}

impl Plan<'_> {
    fn rank(&mut self, token: Terminal, rank: Rank) {
        if self.grammar.precedence(token).is_none() {
            self.tokens[token.index()].get_or_insert(rank);
        }
    }

    /// The rank of the operator that begins with `first` and ends with `last`.
    fn rank_of(&self, first: Terminal, last: Terminal) -> Rank {
        let known = self.roles[first.index()].or(self.operators.customs.infix(last));
        known.unwrap_or(Rank::Unknown(first))
    }

    fn infix(&mut self, id: ProductionId) {
        let production = self.grammar.production(id);
        let middle = &production.rhs[1..production.rhs.len() - 1];
        let Some(last) = production.last_token() else {
            // `E Op E` has no precedence until its operator is written into it.
            for hidden in middle.iter().filter_map(|&symbol| self.operators.hidden(symbol)) {
                for (first, last) in hidden.operators {
                    self.rank(last, self.rank_of(first, last));
                }
                for rule in hidden.rules {
                    if !self.inlined.contains(&rule) {
                        self.inlined.push(rule);
                    }
                }
            }
            return;
        };
        let first = if let Symbol::Terminal(first) = middle[0] { first } else { last };
        let rank = self.rank_of(first, last);
        // The last token of `E "between" E "and" E` has a level of its own.
        if production.takes_last_precedence
            && self.roles[last.index()].is_none_or(|own| own == rank)
        {
            self.rank(last, rank);
        } else {
            self.rank(first, rank);
            self.borrowings.push(Edit::Prec(id, first));
        }
    }

    fn prefix(&mut self, id: ProductionId, token: Terminal) {
        let rank = self.operators.customs.prefix(token);
        // A token has one level, so a prefix operator that has another role needs `#[prec]`.
        let is_free = self.grammar.production(id).takes_last_precedence
            && self.tokens[token.index()].is_none_or(|other| other == rank);
        if is_free { self.rank(token, rank) } else { self.marked.push((id, rank)) }
    }

    fn lines(&self) -> Vec<Edit> {
        let mut ranks: Vec<_> = self.tokens.iter().filter_map(|&rank| rank).collect();
        ranks.extend(self.marked.iter().map(|&(_, rank)| rank));
        let existing = self.existing_lines();
        let line = |rank: Rank| {
            let tokens =
                self.grammar.terminals().filter(|it| self.tokens[it.index()] == Some(rank));
            let marked = self.marked.iter().filter(|it| it.1 == rank).map(|it| it.0);
            let (tokens, productions): (_, Vec<_>) = (tokens.collect(), marked.collect());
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
        sorted_set(ranks).into_iter().map(line).collect()
    }

    /// Loosest first.
    fn existing_lines(&self) -> Vec<Line> {
        let Self { grammar, operators, roles, .. } = self;
        let mut levels: Vec<_> = grammar.terminals.iter().filter_map(|it| it.precedence).collect();
        levels.extend(grammar.productions.iter().filter_map(|it| it.precedence));
        let levels = sorted_set(levels);
        let place = |level: Precedence| levels.partition_point(|&other| other < level);
        let mut lines = vec![Line::default(); levels.len()];
        for token in grammar.terminals() {
            let Some(level) = grammar.precedence(token) else { continue };
            let role = roles[token.index()].filter(|rank| !matches!(rank, Rank::Unknown(_)));
            let (line, rank) = (&mut lines[place(level)], role.or(operators.customs.infix(token)));
            if line.token.is_none() || line.rank.is_none() && rank.is_some() {
                let can_be_joined = level.associativity != Associativity::Unspecified;
                *line = Line { token: Some(token), rank, can_be_joined };
            }
        }
        for (_, production) in grammar.productions() {
            let Some(level) = production.precedence else { continue };
            let line = &mut lines[place(level)];
            line.rank = line.rank.or_else(|| match operators.fixity(production)? {
                Fixity::Infix => None,
                Fixity::Prefix(token) => Some(operators.customs.prefix(token)),
                Fixity::Prefixes => Some(Rank::Prefix),
                Fixity::Application => Some(Rank::Application),
            });
        }
        lines
    }
}

/// A precedence line that the grammar has.
#[derive(Clone, Default)]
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
