//! Drafts precedence lines for ambiguous operators, all of a grammar's at once.

use std::collections::{BTreeMap, BTreeSet};

use super::Context;
use super::evidence::{Finding, Proof};
use super::fix::{Edit, Position, preferring};
use crate::Associativity::{self, Left, Right, Unspecified};
use crate::{Grammar, Precedence, Prefer, Production, ProductionId, Symbol, Terminal};

/// How most languages rank their operators, loosest first. Any order removes the conflicts,
/// but the lines will be pasted, so they should be the likely ones.
const CUSTOMARY: &[(Associativity, &str)] = &[
    (Left, ","),
    (Right, LOOSE_PREFIXES),
    (Right, "= := += -= *= /="),
    (Right, "? : if else"),
    (Right, "-> =>"),
    (Left, "|| or"),
    (Left, "&& and"),
    (Left, "== != ~= <> < <= > >= in is instanceof"),
    (Left, ".. ..="),
    (Left, "|"),
    (Left, "&"),
    (Left, "<< >>"),
    (Left, "+ -"),
    (Left, "* / // % div mod"),
    (Right, "^ **"),
];

const LOOSE_PREFIXES: &str = "return throw yield";

/// Where a new line goes, loosest first.
#[derive(Clone, Copy, PartialOrd, Ord, PartialEq, Eq)]
enum Rank {
    Customary(usize),
    OtherInfix(Terminal),
    Prefix,
    Postfix,
}

/// Whether `finding` is about an operator's last operand, which may be another's first.
pub(super) fn is_operator(context: &Context, finding: &Finding) -> bool {
    let [reduced, shifted] = finding.items;
    let production = context.grammar.production(reduced.production);
    let operand = match production.rhs[..] {
        [Symbol::Nonterminal(_), .., operand] | [_, operand] => operand,
        [.., operand] if is_cast(context.grammar, production) => operand,
        _ => return false,
    };
    matches!(finding.proof, Proof::TwoParses(..))
        && finding.group.first().rival.is_none()
        && shifted.dot <= 1
        && !finding.group.tokens().contains(&Terminal::END)
        && context.shortest.openings([production.lhs.into()]).contains_key(&operand)
}

/// `"(" Type ")" Expr`. Other forms that begin with a token, such as `let` and `if`, reach as far
/// to the right as they can.
fn is_cast(grammar: &Grammar, production: &Production) -> bool {
    let [open, _, .., close, _] = production.rhs[..] else { return false };
    bare(grammar, open) == "(" && bare(grammar, close) == ")"
}

/// Ways to settle an operator's conflicts, the most idiomatic first.
pub(super) fn candidates(context: &Context, finding: &Finding, all: &[Finding]) -> Vec<Vec<Edit>> {
    let grammar = context.grammar;
    let id = finding.items[0].production;
    let has_token = |finding: &Finding| {
        let production = grammar.production(finding.items[0].production);
        production.precedence.is_some() || production.last_token().is_some()
    };
    let included = |other: &&Finding| {
        std::ptr::eq(*other, finding) || has_token(other) && is_operator(context, other)
    };
    let lines = lines(grammar, all.iter().filter(included));
    let mut candidates = Vec::new();
    if has_token(finding) {
        candidates.push(lines);
    } else if let [_, Symbol::Nonterminal(operator), .., _] = grammar.production(id).rhs[..] {
        // `E Op E` has no precedence until its operator is written into it.
        candidates.push([lines, vec![Edit::Inline(operator)]].concat());
    }
    if grammar.production(id).precedence.is_none() {
        let own = grammar.production(id).last_token();
        let tightest = finding.group.tokens().into_iter().max_by_key(|&t| grammar.precedence(t));
        candidates.extend(own.into_iter().chain(tightest).map(|token| vec![Edit::Prec(id, token)]));
        candidates.push(preferring(context, finding, Prefer::Reduce));
    }
    candidates
}

/// Lines for the tokens of `findings` that have no level, and for levels that leave a tie open.
fn lines<'a>(grammar: &Grammar, findings: impl Iterator<Item = &'a Finding>) -> Vec<Edit> {
    let mut ranks: BTreeMap<Terminal, Rank> = BTreeMap::new();
    let mut prefixes: Vec<(Terminal, ProductionId)> = Vec::new();
    let mut casts = Vec::new();
    let mut ties = BTreeMap::new();
    for dispute in findings.flat_map(|finding| &finding.group.disputes) {
        let production = grammar.production(dispute.production);
        let (token, last) = (dispute.token, production.last_token());
        let infix = |token| customary(grammar, token).unwrap_or(Rank::OtherInfix(token));
        match grammar.precedence(token) {
            None if last.is_none() => _ = ranks.insert(token, infix(token)),
            None => _ = ranks.entry(token).or_insert_with(|| after_operand(grammar, token)),
            tie if tie == production.precedence => _ = ties.insert(tie, Edit::MakeLeft(token)),
            Some(_) => {}
        }
        if production.precedence.is_none() && is_cast(grammar, production) {
            casts.push(dispute.production);
            continue;
        }
        match last.filter(|&last| production.precedence.or(grammar.precedence(last)).is_none()) {
            Some(last) if production.rhs[0] == last.into() && !is_loose_prefix(grammar, last) => {
                prefixes.push((last, dispute.production))
            }
            Some(last) => _ = ranks.insert(last, infix(last)),
            None => {}
        }
    }

    let mut lines: BTreeMap<Rank, (BTreeSet<Terminal>, BTreeSet<ProductionId>)> = BTreeMap::new();
    for (&token, &rank) in &ranks {
        lines.entry(rank).or_default().0.insert(token);
    }
    casts.into_iter().for_each(|id| _ = lines.entry(Rank::Prefix).or_default().1.insert(id));
    for (token, id) in prefixes {
        // A token has one level, so a prefix operator that is also infix needs `#[prec]`.
        let (tokens, productions) = lines.entry(Rank::Prefix).or_default();
        _ = if ranks.contains_key(&token) { productions.insert(id) } else { tokens.insert(token) };
    }
    let existing = existing_lines(grammar);
    let line = |(rank, (tokens, productions)): (_, (BTreeSet<_>, BTreeSet<_>))| {
        let tokens = tokens.into_iter().collect::<Vec<_>>();
        let is_peer = |line: &&Line| line.rank == Some(rank) && rank != Rank::Prefix;
        if let Some(peer) = existing.iter().rfind(is_peer).and_then(|line| line.token) {
            return Edit::Join(peer, tokens);
        }
        let associativity = match rank {
            Rank::Customary(at) => CUSTOMARY[at].0,
            Rank::OtherInfix(_) | Rank::Postfix => Left,
            Rank::Prefix => Unspecified,
        };
        let (position, productions) =
            (position(&existing, rank), productions.into_iter().collect::<Vec<_>>());
        Edit::Level { position, associativity, tokens, productions }
    };
    ties.into_values().chain(lines.into_iter().map(line)).collect()
}

/// A precedence line that the grammar has.
#[derive(Default)]
struct Line {
    /// One to know it by. It may have only names for `#[prec]`.
    token: Option<Terminal>,
    /// What it seems to be for.
    rank: Option<Rank>,
}

/// Loosest first.
fn existing_lines(grammar: &Grammar) -> Vec<Line> {
    let mut lines: BTreeMap<Option<Precedence>, Line> = BTreeMap::new();
    for token in grammar.terminals() {
        let (line, rank) =
            (lines.entry(grammar.precedence(token)).or_default(), customary(grammar, token));
        if line.token.is_none() || line.rank.is_none() && rank.is_some() {
            *line = Line { token: Some(token), rank };
        }
    }
    for (_, production) in grammar.productions() {
        let line = lines.entry(production.precedence).or_default();
        if let [Symbol::Terminal(_), Symbol::Nonterminal(_)] = production.rhs[..] {
            line.rank = line.rank.or(Some(Rank::Prefix));
        }
    }
    lines.into_iter().filter_map(|(level, line)| level.map(|_| line)).collect()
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

fn customary(grammar: &Grammar, token: Terminal) -> Option<Rank> {
    let text = bare(grammar, token.into());
    let has_it = |(_, line): &(_, &str)| line.split(' ').any(|operator| operator == text);
    CUSTOMARY.iter().position(has_it).map(Rank::Customary)
}

/// The rank of a token that follows an operand, where nothing has shown it to be infix.
fn after_operand(grammar: &Grammar, token: Terminal) -> Rank {
    let is_postfix = |(_, production): (_, &Production)| matches!(production.rhs[..], [Symbol::Nonterminal(_), last] if last == token.into());
    let infix = customary(grammar, token).filter(|_| !grammar.productions().any(is_postfix));
    infix.unwrap_or(Rank::Postfix)
}

fn is_loose_prefix(grammar: &Grammar, token: Terminal) -> bool {
    LOOSE_PREFIXES.split(' ').any(|word| word == bare(grammar, token.into()))
}

/// A symbol's name without its quotes.
fn bare(grammar: &Grammar, symbol: Symbol) -> &str {
    grammar.name(symbol).trim_matches(['"', '\''])
}
