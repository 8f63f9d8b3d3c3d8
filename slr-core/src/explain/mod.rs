//! Turns conflicts into messages that say what is wrong, prove it, and offer a checked fix.
//!
//! | Step | Modules |
//! |---|---|
//! | Group the conflicts by cause, and see whether a stronger algorithm has them | `dispute` |
//! | Find each group's proof | `evidence`, through `unify` and `diverge` |
//! | Draft a fix | `fix`, through `levels` and `lists` |
//! | Check it | `trial`, through `rewrite`; `loss` |
//! | Word the result | `message`, through `drawing` and `help` |

mod backward;
mod context;
mod customs;
mod dispute;
mod diverge;
mod drawing;
mod edit;
mod evidence;
mod example;
mod fix;
mod help;
mod levels;
mod lists;
mod loss;
mod message;
mod open;
mod operators;
mod page;
mod rewrite;
mod search;
mod shortest;
mod trial;
mod unify;

use std::fmt;

use self::backward::Backward;
pub use self::context::Notation;
use self::context::{Context, Survey, Variant};
use self::dispute::Group;
pub use self::edit::{Edit, Position, Repetition};
pub use self::evidence::Case;
use self::evidence::Finding;
pub use self::example::{Example, Piece};
use self::fix::{Fix, Fixer};

use self::search::Budget;

use self::trial::Baseline;
use crate::sorting::{sort_by_key, sorted_set};

use crate::{
    Action, Analysis, Automaton, Conflict, ConflictKind, ForkedCell, Grammar, ProductionId, Table,
    Terminal,
};

/// How many explanations are given in full.
const DETAILED: usize = 10;
/// For how many causes a fix is sought.
const FIXED: usize = 30;
/// The steps for all the thorough searches for an ambiguity, and the most that one may take.
const THOROUGH_STEPS: usize = 400_000;
const STEPS_PER_THOROUGH_SEARCH: usize = 150_000;
/// The same for the quick ones, which serve the short explanations.
const QUICK_STEPS: usize = 100_000;
const STEPS_PER_QUICK_SEARCH: usize = 10_000;

/// Conflicts with one cause, or with one fix. `Display` gives the message: a headline, then a body.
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
    /// Why they arise. Where several causes share the fix, this and the rest are about one of them.
    pub case: Case,
    /// An input that reduces by `production`, and one that makes the other move. A weak algorithm
    /// has them only where LALR(1) merges their states.
    pub examples: Option<[Example; 2]>,
    /// Changes that together were checked to remove the conflicts, to keep the declared precedence,
    /// and to reject none of some hundreds of valid inputs, but see `lost`. There may be none.
    pub fix: Vec<Edit>,
    /// A valid input that is rejected if one move is forced. The fix then forks. Where a fork cannot
    /// do the job, it forces the move all the same, and the message says so.
    pub lost: Option<Vec<Terminal>>,
    message: String,
}

impl fmt::Display for Explanation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl Explanation {
    fn new(
        context: &Context,
        finding: &Finding,
        groups: &[&Group],
        fix: Fix,
        message: String,
    ) -> Self {
        let mut conflicts = Vec::new();
        for group in groups {
            conflicts.extend(group.disputes.iter().map(|dispute| dispute.conflict));
        }
        Self {
            production: finding.items[0].production,
            host: finding.host(context, 0),
            kind: finding.group.kind(),
            conflicts: sorted_set(conflicts),
            case: finding.case(),
            examples: finding.examples().cloned(),
            fix: fix.edits,
            lost: fix.lost,
            message,
        }
    }
}

/// Explains every conflict of `table`, in the order of the alternatives at fault. Conflicts that one
/// fix removes share an explanation. Explanations after the tenth are short.
pub fn explain(
    grammar: &Grammar,
    analysis: &Analysis,
    automaton: &Automaton,
    table: &Table,
    notation: Notation,
) -> Vec<Explanation> {
    explain_with(grammar, analysis, automaton, table, notation, &|_| None)
}

/// [`explain()`], for a caller that knows how alternatives were expanded.
pub fn explain_with(
    grammar: &Grammar,
    analysis: &Analysis,
    automaton: &Automaton,
    table: &Table,
    notation: Notation,
    variant: Variant,
) -> Vec<Explanation> {
    let conflicts = table.conflicts();
    if conflicts.is_empty() {
        return Vec::new();
    }
    let survey = Survey::new(grammar, analysis, automaton);
    let context = &survey.context(conflicts, notation, variant);
    let groups = dispute::groups(context);
    let baseline = Baseline::new(context, table);
    let describe = |(nth, (finding, fix)): (usize, (Finding, Fix))| {
        let covered = Vec::from_iter(fix.resolved.iter().map(|&at| &groups[at]));
        let word = if nth < DETAILED { message::full } else { message::short };
        let message = word(context, &finding, &fix, &covered);
        Explanation::new(context, &finding, &covered, fix, message)
    };
    diagnose(&baseline, &groups).into_iter().enumerate().map(describe).collect()
}

/// A finding for each fix, in order. Each group is among the resolved of exactly one.
fn diagnose<'a>(baseline: &'a Baseline<'a>, groups: &'a [Group]) -> Vec<(Finding<'a>, Fix)> {
    let context = baseline.context;
    let backward = &mut Backward::new(context.shortest, context.automaton);
    let mut fixer = Fixer::new(baseline, groups);
    let mut searches = Searches::new(groups);
    // By group: the one under which it is reported.
    let mut leaders: Vec<Option<usize>> = vec![None; groups.len()];
    let mut found = Vec::new();
    // Of those that share a fix, an alternative that has its precedence is the least at fault.
    let mut in_turn = Vec::from_iter(0..groups.len());
    let ranked = |group: &Group| context.grammar.production(group.first().production).precedence;
    sort_by_key(&mut in_turn, |&at| ranked(&groups[at]).is_some());
    for at in in_turn {
        let group = &groups[at];
        if leaders[at].is_some() || group.first().cure.is_some() {
            continue;
        }
        let finding = searches.investigate(context, backward, group);
        let fix = if found.len() < FIXED { fixer.find(backward, &finding) } else { Fix::default() };
        // A later fix takes over an earlier only if it does all that the earlier did.
        let resolves = |other: usize| fix.resolved.binary_search(&other).is_ok();
        // By group: whether it leads one that this fix leaves.
        let mut is_needed = vec![false; groups.len()];
        for other in (0..groups.len()).filter(|&other| !fix.resolved.is_empty() && !resolves(other))
        {
            if let Some(leader) = leaders[other] {
                is_needed[leader] = true;
            }
        }
        for &other in fix.resolved.iter().chain([&at]) {
            if leaders[other].is_none_or(|leader| !is_needed[leader]) {
                leaders[other] = Some(at);
            }
        }
        found.push((at, finding, fix));
    }

    // The strongest of the algorithms that are needed cures all the rest.
    let weak = (0..groups.len()).rev().filter(|&at| leaders[at].is_none());
    if let Some((at, cure)) =
        weak.filter_map(|at| Some((at, groups[at].first().cure?))).max_by_key(|it| it.1)
    {
        let mut finding = Finding::quick(context, backward, &groups[at], &mut Budget(0));
        finding.complete(context, backward);
        leaders.iter_mut().for_each(|leader| _ = leader.get_or_insert(at));
        found.push((at, finding, Fix { edits: vec![Edit::Algorithm(cure)], ..Fix::default() }));
    }

    found.retain(|&(at, ..)| leaders[at] == Some(at));
    sort_by_key(&mut found, |&(at, ..)| at);
    let with_followers = |(at, finding, fix)| {
        let resolved = (0..groups.len()).filter(|&other| leaders[other] == Some(at)).collect();
        (finding, Fix { resolved, ..fix })
    };
    found.into_iter().map(with_followers).collect()
}

/// Says of each fork of `table` why it is needed, and whether some input is known to have two
/// parses through it. Only one that a stronger algorithm would not need has a fix. The
/// [`conflicts`](Explanation::conflicts) are indices into [`Table::forks`].
pub fn explain_forks(
    grammar: &Grammar,
    analysis: &Analysis,
    automaton: &Automaton,
    table: &Table,
) -> Vec<Explanation> {
    if table.forks().is_empty() {
        return Vec::new();
    }
    let survey = Survey::new(grammar, analysis, automaton);
    let as_conflict = |&ForkedCell { state, lookahead, ref moves }: &ForkedCell| {
        let cell = &survey.open.cell(state, lookahead).expect("a fork has several moves").settled;
        let mut reductions = cell.reductions.clone();
        reductions.retain(|one| moves.contains(&Action::Reduce(one.production)));
        // The marked ones come last, as if they were at fault.
        sort_by_key(&mut reductions, |one| one.standing.fork.is_some());
        let reductions = reductions.iter().map(|one| one.production).collect();
        Conflict { state, lookahead, shifts: cell.shifts, reductions }
    };
    let conflicts = &Vec::from_iter(table.forks().iter().map(as_conflict));
    let context = &survey.context(conflicts, Notation::Slr, &|_| None);
    let backward = &mut Backward::new(context.shortest, automaton);
    let groups = dispute::groups(context);
    let describe = |(nth, group): (usize, &Group)| {
        // A fork is no mistake that will soon be mended, so each gets a search of its own.
        let steps =
            if nth < FIXED { STEPS_PER_THOROUGH_SEARCH / 2 } else { STEPS_PER_QUICK_SEARCH };
        let mut finding = Finding::quick(context, backward, group, &mut Budget(steps));
        finding.complete(context, backward);
        finding.drop_what_precedence_rules_out();
        let edits = Vec::from_iter(group.first().cure.map(Edit::Algorithm));
        let fix = Fix { edits, ..Fix::default() };
        let message = message::fork(context, &finding, &table.forks()[group.first().conflict]);
        Explanation::new(context, &finding, &[group], fix, message)
    };
    groups.iter().enumerate().map(describe).collect()
}

/// Shares the steps among the searches for proofs.
struct Searches {
    thorough: Budget,
    quick: Budget,
    /// The thorough ones that may yet be needed.
    remaining: usize,
}

impl Searches {
    fn new(groups: &[Group]) -> Self {
        let remaining = groups.iter().filter(|it| it.first().cure.is_none()).count().min(DETAILED);
        Self { thorough: Budget(THOROUGH_STEPS), quick: Budget(QUICK_STEPS), remaining }
    }

    fn investigate<'a>(
        &mut self,
        context: &Context<'a>,
        backward: &mut Backward<'a>,
        group: &'a Group,
    ) -> Finding<'a> {
        let is_thorough = self.remaining > 0;
        let (budget, limit) = match is_thorough {
            // Most searches end early, so each may take twice its share of what is left.
            true => {
                let share = 2 * self.thorough.0 / (self.remaining + 1);
                (&mut self.thorough, share.min(STEPS_PER_THOROUGH_SEARCH))
            }
            false => (&mut self.quick, STEPS_PER_QUICK_SEARCH),
        };
        self.remaining -= usize::from(is_thorough);
        let mut finding = budget.lend(limit, |part| Finding::quick(context, backward, group, part));
        if is_thorough || !self.quick.is_spent() {
            finding.complete(context, backward);
        }
        finding
    }
}
