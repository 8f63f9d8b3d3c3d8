//! Fixes: which to try, in what order, and what they must pass.
//!
//! A fix removes the conflicts and adds none. It overturns no precedence that the author declared,
//! and loses no input that could be found. `#[fork]` does all that, and so comes last. Only
//! where it cannot do the job is a fix offered that loses input, together with that input.

use super::backward::Backward;
use super::context::{Context, Notation};
use super::dispute::{Dispute, Group, source};
use super::edit::{Edit, Position};
use super::evidence::{Case, Finding};
use super::loss::{Loss, Sampler};
use super::operators::Operators;
use super::rewrite::Rewritten;
use super::search::Budget;
use super::trial::{Baseline, Trial};
use super::{levels, lists};
use crate::conflict::Verdict;
use crate::sorting::{sort_by_key, sorted_set};
use crate::{
    Algorithm, Associativity, Fork, Grammar, Item, Nonterminal, Origin, Prefer, ProductionId,
    Terminal,
};

/// The transitions that may be built for trials. A construction that has begun finishes.
const CONSTRUCTION_STEPS: usize = 600_000;
/// How often the set of rules to inline may be widened and tried again.
const ROUNDS: usize = 4;

/// Edits that have been checked, and what to say of them.
#[derive(Default)]
pub(super) struct Fix {
    pub(super) edits: Vec<Edit>,
    /// The indices of all the groups that they resolve.
    pub(super) resolved: Vec<usize>,
    /// The move that then wins in the example, where the edits choose one.
    pub(super) winner: Option<Verdict>,
    /// Whether they rank operators, by a guess.
    pub(super) ranks_operators: bool,
    /// A valid input that forcing one move rejects. Unless the edits fork, they do reject it.
    pub(super) lost: Option<Vec<Terminal>>,
    /// Whether all that they lose are chains of operators that were declared `nonassoc`.
    pub(super) is_lost_to_nonassoc: bool,
}

pub(super) struct Fixer<'a> {
    context: &'a Context<'a>,
    baseline: &'a Baseline<'a>,
    groups: &'a [Group],
    operators: Operators<'a>,
    sampler: Sampler<'a>,
    budget: Budget,
    /// For the current finding, the first fix that was passed over for losing an input.
    lossy: Option<Fix>,
}

impl<'a> Fixer<'a> {
    pub(super) fn new(baseline: &'a Baseline<'a>, groups: &'a [Group]) -> Self {
        let context = baseline.context;
        let (operators, sampler) = (Operators::new(context), Sampler::new(context));
        let budget = Budget(CONSTRUCTION_STEPS);
        Self { context, baseline, groups, operators, sampler, budget, lossy: None }
    }

    /// The plainest fix for `finding`, which no algorithm cures.
    pub(super) fn find(&mut self, backward: &mut Backward<'a>, finding: &Finding) -> Fix {
        let fix = match finding.case() {
            Case::Ambiguous => self.choose(backward, finding),
            _ => self.put_off(backward, finding),
        };
        match (fix, self.lossy.take()) {
            (Some(fix), _) => fix,
            // Forks would keep the input, but give all operators one level.
            (None, Some(lossy)) if self.ranks_familiar_operators(&lossy) => lossy,
            (None, lossy) => match self.fork(finding) {
                Some(fork) => Fix { lost: lossy.and_then(|it| it.lost), ..fork },
                None => lossy.unwrap_or_default(),
            },
        }
    }

    /// Whether `fix` puts operators on several levels that any reader would expect of them.
    fn ranks_familiar_operators(&self, fix: &Fix) -> bool {
        let is_familiar = |edit: &&Edit| match edit {
            Edit::Level { tokens, .. } | Edit::Join(_, tokens) => {
                tokens.iter().any(|&token| self.operators.customs.infix(token).is_some())
            }
            _ => false,
        };
        fix.ranks_operators && fix.edits.iter().filter(is_familiar).count() > 1
    }

    /// Leaves one of two parses.
    fn choose(&mut self, backward: &mut Backward<'a>, finding: &Finding) -> Option<Fix> {
        let (grammar, group) = (self.context.grammar, finding.group);
        let rules = finding.items.map(|item| grammar.production(item.production).lhs);
        let as_list = |rule| Some(vec![Edit::Repeat(rule, lists::as_repetition(grammar, rule)?)]);
        let mut candidates = Vec::new();
        if self.is_operator(finding) {
            for groups in [self.groups, std::slice::from_ref(group)] {
                let mut disputes = Vec::new();
                for group in groups {
                    disputes.extend(group.incurable().filter(|it| self.operators.includes(it)));
                }
                candidates.push(levels::draft(&self.operators, &disputes));
            }
            candidates.dedup();
        } else {
            candidates.extend(rules.into_iter().filter_map(as_list));
            if group.first().rival.is_none() {
                candidates.extend(self.ways_to_shift(finding));
            }
        }
        if let Some(fix) =
            candidates.into_iter().find_map(|edits| self.check(backward, finding, edits))
        {
            return Some(fix);
        }

        // With one of two rules inlined, its reduction waits, and a shift takes its place.
        group.first().rival?;
        rules.into_iter().find_map(|rule| {
            let edits = self.then_mark(group, vec![Edit::Inline(rule)], None)?;
            self.check(backward, finding, edits)
        })
    }

    fn is_operator(&self, finding: &Finding) -> bool {
        let [reduced, shifted] = finding.items;
        let is_shown = |dispute: &&Dispute| dispute.production == reduced.production;
        finding.case() == Case::Ambiguous
            && shifted.dot <= 1
            && finding.group.incurable().filter(is_shown).any(|it| self.operators.includes(it))
    }

    /// Ways to read on as far as possible, like the dangling else, the most idiomatic first.
    fn ways_to_shift(&self, finding: &Finding) -> Vec<Vec<Edit>> {
        let Context { grammar, notation, .. } = *self.context;
        let (id, tokens) = (finding.items[0].production, finding.group.tokens(grammar));
        let production = grammar.production(id);
        let is_free = |&token: &Terminal| grammar.precedence(token).is_none();
        let line = |tokens: Vec<Terminal>| {
            let (position, associativity) = (Position::Last, Associativity::Unspecified);
            let productions = Vec::new();
            (!tokens.is_empty()).then_some(Edit::Level {
                position,
                associativity,
                tokens,
                productions,
            })
        };
        let tighter = line(tokens.iter().filter(is_free).collect());
        let mut ways = Vec::new();
        // `#[prefer]` is the plain way, but would override the precedence that an alternative has.
        if production.precedence.is_some() {
            ways.push(tighter.into_iter().collect());
        } else if notation == Notation::Yacc {
            let last =
                production.last_token().filter(|last| is_free(last) && !tokens.contains(*last));
            let looser = last
                .filter(|_| tokens.iter().all(|token| is_free(&token)))
                .and_then(|last| line(vec![last]));
            ways.push([looser.unwrap_or(Edit::Loosest(id))].into_iter().chain(tighter).collect());
        }
        let mut hosts = self.hosts(finding.group, &|dispute| Some(dispute.production));
        hosts.retain(|&host| grammar.production(host).prefer.is_none());
        ways.push(vec![Edit::Prefer(hosts, Prefer::Shift)]);
        // A reduction that competes with accepting goes round a cycle, which no declaration mends.
        ways.retain(|_| !tokens.contains(Terminal::END));
        ways
    }

    /// Rewrites the rules so that nothing is reduced until the input decides.
    fn put_off(&mut self, backward: &mut Backward<'a>, finding: &Finding) -> Option<Fix> {
        let Context { grammar, automaton, .. } = *self.context;
        let trailing = lists::with_trailing(grammar, finding.token(self.context)).into_iter();
        let mut trailing = trailing.map(|(rule, list)| vec![Edit::Repeat(rule, list)]);
        trailing.find_map(|edits| self.check(backward, finding, edits)).or_else(|| {
            let lalr = (automaton.algorithm() < Algorithm::Lalr)
                .then_some(Edit::Algorithm(Algorithm::Lalr));
            let group = finding.group;
            let edits = self.widen(group, Vec::new()).or_else(|| self.widen(group, vec![lalr?]))?;
            self.check(backward, finding, edits)
        })
    }

    /// Inlines the rules at fault. That may only move the conflict to their users, which are then
    /// inlined too.
    fn widen(&mut self, group: &Group, mut edits: Vec<Edit>) -> Option<Vec<Edit>> {
        let (mut offenders, mut unfolded) = (group.productions(), Vec::new());
        for _ in 0..ROUNDS {
            for rule in rules_of(self.context.grammar, &offenders) {
                if unfolded.contains(&rule) {
                    return None;
                }
                unfolded.push(rule);
                self.unfold(rule, &mut edits)?;
            }
            let trial = Trial::new(self.baseline, &edits, &mut self.budget)?;
            // Precedence must not be what removes the conflict, as that would reject valid input.
            offenders = trial.newly_decided();
            for moves in trial.offenders(&group.disputes) {
                offenders.extend(moves.reductions.iter().map(|reduction| reduction.0));
            }
            if offenders.is_empty() {
                return Some(edits);
            }
        }
        None
    }

    /// Adds the edit that writes `rule` into its users: `#[inline]` or, as a list cannot be inlined,
    /// the repetition that it stands for.
    fn unfold(&self, rule: Nonterminal, edits: &mut Vec<Edit>) -> Option<()> {
        let grammar = self.context.grammar;
        edits.push(Edit::Inline(rule));
        if Rewritten::new(grammar, edits).is_none() {
            *edits.last_mut()? = Edit::Repeat(rule, lists::as_repetition(grammar, rule)?);
        }
        Some(())
    }

    /// Lets the parser try both moves.
    fn fork(&mut self, finding: &Finding) -> Option<Fix> {
        let (Context { grammar, analysis, .. }, group) = (*self.context, finding.group);
        if self.context.notation != Notation::Slr || !analysis.cycles(grammar).is_empty() {
            return None;
        }
        // Most operators group to the left.
        let order = if self.is_operator(finding) { Fork::ReduceFirst } else { Fork::AsWritten };
        // Either of two reductions will do, and one of them may be in further conflicts.
        let sides =
            [self.hosts(group, &|it| it.rival), self.hosts(group, &|it| Some(it.production))];
        let fixes =
            sides.map(|hosts| Some(self.try_out(finding, vec![forking(grammar, hosts, order)])?.0));
        fixes.into_iter().flatten().max_by_key(|fix| fix.resolved.len()).or_else(|| {
            // A fork would reduce an empty rule for ever, where a recursion hides behind it.
            let rules = rules_of(grammar, &group.productions());
            let mut edits = Vec::new();
            let mut empty = rules.into_iter().filter(|&rule| analysis.is_nullable(rule.into()));
            empty.try_for_each(|rule| self.unfold(rule, &mut edits))?;
            let edits = self.then_mark(group, edits, Some(order))?;
            Some(self.try_out(finding, edits)?.0)
        })
    }

    /// `edits`, and then an attribute for the conflicts that they leave of `group`, or add: `fork`,
    /// or else `#[prefer(shift)]`.
    fn then_mark(
        &mut self,
        group: &Group,
        mut edits: Vec<Edit>,
        fork: Option<Fork>,
    ) -> Option<Vec<Edit>> {
        let trial = Trial::new(self.baseline, &edits, &mut self.budget)?;
        let mut hosts = Vec::new();
        for moves in trial.offenders(&group.disputes) {
            let at_fault = &moves.reductions[usize::from(!moves.shifts)..];
            at_fault.iter().for_each(|reduction| hosts.extend_from_slice(&reduction.1));
        }
        let hosts = one_for_each_source(self.context.grammar, hosts);
        edits.extend((!hosts.is_empty()).then_some(match fork {
            Some(order) => forking(self.context.grammar, hosts, order),
            None => Edit::Prefer(hosts, Prefer::Shift),
        }));
        Some(edits)
    }

    /// Where to put an attribute so that it reaches one side of each dispute.
    fn hosts(
        &self,
        group: &Group,
        side: &dyn Fn(&Dispute) -> Option<ProductionId>,
    ) -> Vec<ProductionId> {
        let Context { grammar, hosts, .. } = *self.context;
        let mut all = Vec::new();
        for dispute in &group.disputes {
            if let Some(id) = side(dispute) {
                all.append(&mut hosts.of(dispute.state, Item::complete(grammar, id)));
            }
        }
        one_for_each_source(grammar, all)
    }

    /// The fix made of `edits`, if they work and lose nothing. A stronger algorithm is added if
    /// they lose input only by deciding conflicts that it would not have.
    fn check(
        &mut self,
        backward: &mut Backward<'a>,
        finding: &Finding,
        mut edits: Vec<Edit>,
    ) -> Option<Fix> {
        let (fix, mut trial) = self.try_out(finding, edits.clone())?;
        let mut decided = Vec::new();
        for group in self.groups {
            decided.extend(group.disputes.iter().filter(|dispute| trial.resolves(dispute)));
        }
        let lost = match self.sampler.loss(backward, &trial, &decided) {
            Loss::None => return Some(fix),
            Loss::Input(input) => Some(input),
            Loss::Possible => None,
        };
        let cure = decided.iter().filter_map(|dispute| dispute.cure).max();
        if let Some(cure) = cure.filter(|_| !matches!(edits[0], Edit::Algorithm(_))) {
            edits.insert(0, Edit::Algorithm(cure));
            return self.check(backward, finding, edits);
        }
        // `a < b + c < d` is valid only until `+` has its level, as the author's `nonassoc` intends.
        if fix.ranks_operators
            && trial.open.lift_bans()
            && matches!(self.sampler.loss(backward, &trial, &decided), Loss::None)
        {
            return Some(Fix { lost, is_lost_to_nonassoc: true, ..fix });
        }
        if self.lossy.is_none() && lost.is_some() {
            self.lossy = Some(Fix { lost, ..fix });
        }
        None
    }

    /// The fix made of `edits`, if they can be written, and remove the conflicts of `finding`.
    fn try_out(&mut self, finding: &Finding, edits: Vec<Edit>) -> Option<(Fix, Trial<'a>)> {
        (!edits.is_empty() && edits.iter().all(|edit| self.can_be_written(edit))).then_some(())?;
        let trial = Trial::new(self.baseline, &edits, &mut self.budget)?;
        if trial.is_endless
            || trial.regroups()
            || !trial.offenders(&finding.group.disputes).is_empty()
        {
            return None;
        }
        // What an algorithm cures is left to it, unless this fix asks for one.
        let has_algorithm = matches!(edits[0], Edit::Algorithm(_));
        let is_resolved = |group: &Group| {
            (has_algorithm || group.first().cure.is_none())
                && group.disputes.iter().all(|it| trial.resolves(it))
        };
        let resolved = (0..self.groups.len()).filter(|&at| is_resolved(&self.groups[at])).collect();
        let winner = trial.winner(finding.items[0].production, finding.token(self.context));
        let forks = matches!(edits.last(), Some(Edit::Fork(..)));
        let ranks_operators = !forks && self.is_operator(finding);
        Some((Fix { edits, resolved, winner, ranks_operators, ..Fix::default() }, trial))
    }

    fn can_be_written(&self, edit: &Edit) -> bool {
        let Context { grammar, notation, .. } = *self.context;
        let origin = |id: ProductionId| grammar.origin(grammar.production(id).lhs);
        let takes_prec =
            |&id: &ProductionId| !matches!(origin(id), Origin::Repetition | Origin::MidRuleAction);
        match edit {
            Edit::Algorithm(_) | Edit::Inline(_) => true,
            _ if notation == Notation::Bnf => false,
            Edit::Repeat(..) => notation == Notation::Slr,
            Edit::Prefer(ids, _) | Edit::Fork(ids, _) => {
                notation == Notation::Slr && !ids.is_empty() && ids.iter().all(takes_prec)
            }
            Edit::Prec(id, _) | Edit::Loosest(id) => takes_prec(id),
            Edit::Level { productions, .. } => productions.iter().all(takes_prec),
            Edit::Join(..) | Edit::MakeLeft(_) => true,
        }
    }
}

/// The rules that `productions` define, sorted.
fn rules_of(grammar: &Grammar, productions: &[ProductionId]) -> Vec<Nonterminal> {
    sorted_set(productions.iter().map(|&id| grammar.production(id).lhs).collect())
}

/// The last of `ids` from each piece of source text, in the order of those.
fn one_for_each_source(grammar: &Grammar, mut ids: Vec<ProductionId>) -> Vec<ProductionId> {
    ids.reverse();
    sort_by_key(&mut ids, |&id| source(grammar, id));
    ids.dedup_by_key(|id| source(grammar, *id));
    ids
}

/// A repetition forks only if all its hosts do, and some of them may already.
fn forking(grammar: &Grammar, mut hosts: Vec<ProductionId>, order: Fork) -> Edit {
    hosts.retain(|&host| grammar.production(host).fork.is_none());
    Edit::Fork(hosts, order)
}
