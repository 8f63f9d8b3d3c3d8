//! Fixes: which to try, and whether they work.

use std::collections::{BTreeMap, BTreeSet};

use super::dispute::{Dispute, source};
use super::evidence::{Finding, Proof};
use super::search::Budget;
use super::{Context, Notation, inline, operators};
use crate::conflict::{Contender, Verdict, settle, verdict};
use crate::{
    Algorithm, Associativity, Grammar, Nonterminal, Origin, Precedence, Prefer, ProductionId,
    Terminal,
};

/// One change to a grammar. An attribute goes on the alternative that the production came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// Use this construction.
    Algorithm(Algorithm),
    /// Add a precedence line. Several for one position go there in their order.
    Level {
        /// Its place among the lines that there were.
        position: Position,
        /// The line's keyword.
        associativity: Associativity,
        /// Tokens that had no level.
        tokens: Vec<Terminal>,
        /// Productions that take the level by `#[prec]`, through a new name on the line.
        productions: Vec<ProductionId>,
    },
    /// Add a precedence line before all others, and give a production that level by `#[prec]`.
    Loosest(ProductionId),
    /// Add tokens that had no level to the line that has the first.
    Join(Terminal, Vec<Terminal>),
    /// Turn the `precedence` line that has this token into a `left` line.
    MakeLeft(Terminal),
    /// Give a production the level of a token, by `#[prec]`.
    Prec(ProductionId, Terminal),
    /// Add `#[prefer]` to each of these.
    Prefer(Vec<ProductionId>, Prefer),
    /// Add `#[inline]` to a rule or, for an instance, to the rule that it is made from.
    Inline(Nonterminal),
}

/// Where a new precedence line goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// Before all others.
    First,
    /// Right after the line that has this token.
    After(Terminal),
    /// After all others.
    Last,
}

/// Edits that have been checked to remove a group's conflicts.
#[derive(Default)]
pub(super) struct Fix {
    pub(super) edits: Vec<Edit>,
    /// The move that then wins in the example, where the edits choose one.
    pub(super) winner: Option<Verdict>,
    /// Tokens on which they choose a move although no input with two parses is known.
    pub(super) unproven: BTreeSet<Terminal>,
}

/// The first fix that works for `finding`, which is one of `all`.
pub(super) fn find(
    context: &Context,
    finding: &Finding,
    all: &[Finding],
    budget: &mut Budget,
) -> Fix {
    let first = finding.group.first();
    // A reduction that competes with accepting goes round a cycle, which no declaration mends.
    let can_be_settled = context.notation != Notation::Bnf
        && finding.group.disputes.iter().all(|d| d.rival.is_none() && d.token != Terminal::END);
    let edits = match (&finding.proof, first.cure) {
        (_, Some(algorithm)) => vec![Edit::Algorithm(algorithm)],
        (Proof::TwoInputs(_), _) => inline::search(context, &finding.group, budget),
        (Proof::TwoParses(..), _) if can_be_settled => {
            let mut candidates = candidates(context, finding, all).into_iter();
            let fix = candidates.find_map(|edits| check(context, finding, all, edits, budget));
            return fix.unwrap_or_default();
        }
        _ => Vec::new(),
    };
    Fix { edits, ..Fix::default() }
}

/// Ways to choose between the two parses of a shift/reduce conflict, the most idiomatic first.
fn candidates(context: &Context, finding: &Finding, all: &[Finding]) -> Vec<Vec<Edit>> {
    let grammar = context.grammar;
    let id = finding.items[0].production;
    let production = grammar.production(id);
    let tokens = finding.group.tokens();
    let mut candidates = Vec::new();
    if operators::is_operator(context, finding) {
        candidates = operators::candidates(context, finding, all);
    }
    // Anything else reads on as far as it can, like the dangling else. `#[prefer]` is the plain way
    // to say so, but it would override the precedence that an alternative already has.
    let is_free = |&token: &Terminal| grammar.precedence(token).is_none();
    let line = |tokens: Vec<Terminal>| {
        let associativity = Associativity::Unspecified;
        (!tokens.is_empty()).then_some(Edit::Level {
            position: Position::Last,
            associativity,
            tokens,
            productions: Vec::new(),
        })
    };
    let tighter = line(tokens.iter().copied().filter(is_free).collect());
    if production.precedence.is_some() {
        candidates.push(tighter.into_iter().collect());
    } else if context.notation == Notation::Yacc {
        let last = production.last_token().filter(|last| is_free(last) && !tokens.contains(last));
        let looser = last.filter(|_| tokens.iter().all(is_free)).and_then(|last| line(vec![last]));
        candidates.push([looser.unwrap_or(Edit::Loosest(id))].into_iter().chain(tighter).collect());
    }
    candidates.push(preferring(context, finding, Prefer::Shift));

    let takes_prec = |id| {
        let origin = grammar.origin(grammar.production(id).lhs);
        !matches!(origin, Origin::Repetition | Origin::MidRuleAction)
    };
    let can_be_written = |edit: &Edit| match edit {
        Edit::Prefer(..) => context.notation == Notation::Slr,
        Edit::Prec(id, _) | Edit::Loosest(id) => takes_prec(*id),
        Edit::Level { productions, .. } => productions.iter().copied().all(takes_prec),
        _ => true,
    };
    candidates.retain(|edits| !edits.is_empty() && edits.iter().all(can_be_written));
    candidates
}

/// `#[prefer]` on the alternative at fault or, for a repetition, on each that reads it there.
pub(super) fn preferring(context: &Context, finding: &Finding, prefer: Prefer) -> Vec<Edit> {
    let grammar = context.grammar;
    let hosts =
        finding.group.disputes.iter().flat_map(|d| context.hosts.of(d.state, d.item(grammar)));
    let open = hosts.filter(|&host| grammar.production(host).prefer.is_none());
    let by_source: BTreeMap<_, _> = open.map(|host| (source(grammar, host), host)).collect();
    vec![Edit::Prefer(by_source.into_values().collect(), prefer)]
}

/// Settles the group's cells again, in the grammar that `edits` make.
fn check(
    context: &Context,
    finding: &Finding,
    all: &[Finding],
    edits: Vec<Edit>,
    budget: &mut Budget,
) -> Option<Fix> {
    let edited = declare(context.grammar, &edits);
    let contender = |state, production| Contender {
        production,
        standing: context.hosts.standing(&edited, state, production),
    };
    let is_settled = |dispute: &Dispute| {
        let before = context.automaton.state(dispute.state).row.reductions_on(dispute.token);
        let reductions = before.map(|one| contender(dispute.state, one.production));
        let cell = settle(&edited, dispute.token, true, reductions);
        !cell.is_conflict() || cell.unmarked().all(|id| id != dispute.production)
    };
    let inlined = edits.iter().find_map(|edit| match edit {
        Edit::Inline(rule) => Some(*rule),
        _ => None,
    });
    let works = match inlined {
        Some(rule) => inline::settles(context, &finding.group, &edited, rule, budget),
        None => finding.group.disputes.iter().all(is_settled),
    };
    if !works {
        return None;
    }

    // Precedence lines reach beyond the group, so look at every dispute that is now decided.
    let mut unproven = BTreeSet::new();
    for other in all.iter().filter(|other| other.group.first().rival.is_none()) {
        let decided_by_inlining = inlined.is_some() && std::ptr::eq(other, finding);
        for dispute in other.group.disputes.iter().filter(|dispute| !other.covers(dispute)) {
            let reduction = contender(dispute.state, dispute.production);
            let loses_input = match verdict(&edited, reduction, dispute.token) {
                None => decided_by_inlining,
                Some(Verdict::Shift) => dispute.cure.is_none(),
                Some(_) => true,
            };
            unproven.extend(loses_input.then_some(dispute.token));
        }
    }
    let shown =
        finding.group.disputes.iter().find(|d| d.production == finding.items[0].production)?;
    let winner = verdict(&edited, contender(shown.state, shown.production), finding.token(context));
    Some(Fix { edits, winner, unproven })
}

/// The grammar with the declarations among `edits` added.
fn declare(original: &Grammar, edits: &[Edit]) -> Grammar {
    let mut grammar = original.clone();
    let Grammar { terminals, productions, .. } = &mut grammar;
    // Levels are spread out, to leave room for every new line before and after each.
    let gap = edits.len() as u32 + 1;
    let spread = |old: Precedence| Precedence { level: (old.level + 1) * gap, ..old };
    let level_of = |token| original.precedence(token).map(spread);
    let all = terminals.iter_mut().map(|terminal| &mut terminal.precedence);
    let mut top = 0;
    for each in all.chain(productions.iter_mut().map(|rule| &mut rule.precedence)).flatten() {
        *each = spread(*each);
        top = top.max(each.level);
    }
    let siblings = |id| {
        let all = original.productions().map(|(other, _)| other);
        all.filter(move |&other| source(original, other) == source(original, id))
    };
    for (nth, edit) in (1..).zip(edits) {
        match *edit {
            Edit::Level { position, associativity, ref tokens, productions: ref marked } => {
                let below = match position {
                    Position::First => 0,
                    Position::After(token) => level_of(token).map_or(0, |line| line.level),
                    Position::Last => top,
                };
                let new = Some(Precedence { level: below + nth, associativity });
                tokens.iter().for_each(|token| terminals[token.index()].precedence = new);
                let marked = marked.iter().flat_map(|&id| siblings(id));
                marked.for_each(|id| productions[id.index()].precedence = new);
            }
            Edit::Loosest(id) => {
                let new = Some(Precedence { level: 0, associativity: Associativity::Unspecified });
                siblings(id).for_each(|id| productions[id.index()].precedence = new);
            }
            Edit::Join(peer, ref tokens) => {
                let new = terminals[peer.index()].precedence;
                tokens.iter().for_each(|token| terminals[token.index()].precedence = new);
            }
            Edit::MakeLeft(token) => {
                let old = level_of(token);
                let new = old.map(|old| Precedence { associativity: Associativity::Left, ..old });
                let all = terminals.iter_mut().map(|terminal| &mut terminal.precedence);
                let all = all.chain(productions.iter_mut().map(|rule| &mut rule.precedence));
                all.filter(|each| **each == old).for_each(|each| *each = new);
            }
            Edit::Prec(id, token) => {
                let new = terminals[token.index()].precedence;
                siblings(id).for_each(|id| productions[id.index()].precedence = new);
            }
            Edit::Prefer(ref marked, prefer) => {
                marked
                    .iter()
                    .flat_map(|&id| siblings(id))
                    .for_each(|id| productions[id.index()].prefer = Some(prefer));
            }
            Edit::Algorithm(_) | Edit::Inline(_) => {}
        }
    }
    grammar.fill_in_precedence();
    grammar
}
