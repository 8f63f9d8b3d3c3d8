//! Turns conflicts into messages that say what is wrong, prove it, and offer a checked fix.
//!
//! | Step | Modules |
//! |---|---|
//! | Group the conflicts by cause, and see whether a stronger algorithm has them | `dispute` |
//! | Find each group's proof | `evidence`, through `unify` and `diverge` |
//! | Find a fix, and check it | `fix`, through `operators` and `inline` |
//! | Word the result | `message` and `help` |

mod backward;
mod dispute;
mod diverge;
mod evidence;
mod example;
mod fix;
mod help;
mod inline;
mod message;
mod operators;
mod page;
mod search;
mod shortest;
mod unify;

use std::fmt;

use self::backward::Backward;
use self::evidence::{Finding, Proof};
pub use self::example::{Example, Piece};
use self::fix::Fix;
pub use self::fix::{Edit, Position};
use self::search::Budget;
use self::shortest::Shortest;
use crate::automaton::Hosts;
use crate::{Analysis, Automaton, ConflictKind, Grammar, ProductionId, Table};

/// How many explanations are given in full.
const DETAILED: usize = 10;
/// The steps for all their searches for an ambiguity, and the most that one may take.
const SEARCH_STEPS: (usize, usize) = (400_000, 150_000);
/// The same for the others, whose operators belong in the precedence lines that the first offer.
const QUICK_SEARCH_STEPS: (usize, usize) = (100_000, 10_000);
/// The transitions that may be built to try `#[inline]`. A construction that has begun finishes.
const CONSTRUCTION_STEPS: usize = 300_000;

/// The language that the grammar was written in, which decides how a fix is spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `slr_grammar!`: `left "+";`
    Slr,
    /// yacc or Bison: `%left '+'`
    Yacc,
    /// Textbook BNF, which has no declarations: `--algorithm lalr`
    Bnf,
}

/// Why a conflict arises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Case {
    /// A stronger algorithm does not have it. The fix names the weakest.
    WeakAlgorithm,
    /// The examples are two parses of one input.
    Ambiguous,
    /// The examples are complete inputs that agree up to and including the lookahead. No input with
    /// two parses was found, although there may be one.
    Lookahead,
    /// No example was found or, past the first ten explanations, none may have been sought.
    Unknown,
}

/// Conflicts with one cause. `Display` gives a headline and then the body of the message.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The production at fault: the one that would be reduced, or the later of two.
    pub production: ProductionId,
    /// Where to point. It is `production`, unless that is a repetition's: then it is one in which
    /// the repetition meets the conflict.
    pub host: ProductionId,
    /// The kind of the conflicts.
    pub kind: ConflictKind,
    /// Their indices in [`Table::conflicts`]. A cell with several reductions may be in several
    /// explanations.
    pub conflicts: Vec<usize>,
    /// Why they arise.
    pub case: Case,
    /// An input that reduces by `production`, and one that makes the other move. A weak algorithm
    /// has them only where LALR(1) merges their states.
    pub examples: Option<[Example; 2]>,
    /// Changes that together were checked to remove the conflicts. There may be none.
    pub fix: Vec<Edit>,
    message: String,
}

impl fmt::Display for Explanation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

/// What every step reads.
#[derive(Clone, Copy)]
struct Context<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    automaton: &'a Automaton,
    table: &'a Table,
    shortest: &'a Shortest<'a>,
    hosts: &'a Hosts<'a>,
    notation: Notation,
}

/// Explains every conflict of `table`, in the order of the alternatives at fault. Explanations
/// after the tenth are short.
pub fn explain(
    grammar: &Grammar,
    analysis: &Analysis,
    automaton: &Automaton,
    table: &Table,
    notation: Notation,
) -> Vec<Explanation> {
    if table.conflicts().is_empty() {
        return Vec::new();
    }
    let shortest = &Shortest::new(grammar, analysis);
    let hosts = &Hosts::new(grammar, automaton.states());
    let context = &Context { grammar, analysis, automaton, table, shortest, hosts, notation };
    let findings = investigate(context);
    let mut budget = Budget(CONSTRUCTION_STEPS);
    let describe = |(at, finding): (usize, &Finding)| {
        let is_detailed = at < DETAILED;
        let fix = match is_detailed || finding.case() == Case::WeakAlgorithm {
            true => fix::find(context, finding, &findings, &mut budget),
            false => Fix::default(),
        };
        let word = if is_detailed { message::full } else { message::short };
        let mut conflicts: Vec<_> = finding.group.disputes.iter().map(|d| d.conflict).collect();
        conflicts.sort_unstable();
        conflicts.dedup();
        Explanation {
            production: finding.items[0].production,
            host: finding.host(context, 0),
            kind: finding.group.kind(),
            conflicts,
            case: finding.case(),
            examples: match &finding.proof {
                Proof::Merged(both) | Proof::TwoParses(both, _) | Proof::TwoInputs(both) => {
                    Some(both.clone())
                }
                Proof::Spurious { .. } | Proof::None => None,
            },
            message: word(context, finding, &fix),
            fix: fix.edits,
        }
    };
    findings.iter().enumerate().map(describe).collect()
}

fn investigate(context: &Context) -> Vec<Finding> {
    let backward = &mut Backward::new(context.shortest, context.automaton);
    let groups = dispute::groups(context);
    let mut searches = groups.iter().take(DETAILED).filter(|g| g.first().cure.is_none()).count();
    let (mut thorough, mut quick) = (Budget(SEARCH_STEPS.0), Budget(QUICK_SEARCH_STEPS.0));
    let mut findings = Vec::new();
    for (at, group) in groups.into_iter().enumerate() {
        let (budget, limit) = if at < DETAILED {
            // Most searches end early, so each may take twice its share of what is left.
            let share = 2 * thorough.0 / (searches + 1);
            searches -= usize::from(group.first().cure.is_none());
            (&mut thorough, share.min(SEARCH_STEPS.1))
        } else {
            (&mut quick, QUICK_SEARCH_STEPS.1)
        };
        let mut finding = budget.lend(limit, |part| Finding::quick(context, backward, group, part));
        if at < DETAILED {
            finding.complete(context, backward);
        }
        findings.push(finding);
    }
    findings
}
