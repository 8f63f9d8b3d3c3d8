//! Looks for valid input that a fix would make the parser reject.
//!
//! Whether there is any is undecidable. So this writes sentences that need the moves in dispute,
//! the shortest first and then varied at random from a fixed seed, and parses each with the fix.

use super::backward::Backward;
use super::context::Context;
use super::dispute::Dispute;
use super::diverge::{Finder, Form};
use super::search::Budget;
use super::shortest::Shortest;
use super::trial::Trial;
use super::unify::is_plain_pair;
use crate::{Action, Item, StateId, Symbol, Terminal};

/// The sentences that one fix is tried on, unless it decides more moves than that.
const SAMPLES: usize = 400;
/// How many shorter ones are tried, once one is lost.
const ATTEMPTS_TO_SHORTEN: usize = 500;
/// The steps for all of them.
const STEPS: usize = 150_000;
/// The most steps for spelling out one sentence.
const STEPS_TO_SPELL: usize = 2_000;
/// How many of the moves between two plain operators are tried. They seldom lose anything, and
/// there is one for each pair.
const PLAIN_MOVES: usize = 12;

pub(super) enum Loss {
    /// None was found.
    None,
    /// This sentence is lost.
    Input(Vec<Terminal>),
    /// The parser with the fix gave up on a sentence.
    Possible,
}

/// A move in a cell.
#[derive(Clone, Copy)]
struct Target {
    state: StateId,
    token: Terminal,
    item: Item,
}

pub(super) struct Sampler<'a> {
    context: &'a Context<'a>,
    /// The shortest phrases, in tokens alone.
    texts: Shortest<'a>,
    /// By terminal, once it is needed.
    finders: Vec<Option<Finder<'a>>>,
    dice: Dice,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(context: &'a Context<'a>) -> Self {
        let texts = Shortest::in_tokens(context.grammar, context.analysis);
        let finders = context.grammar.terminals().map(|_| None).collect();
        Self { context, texts, finders, dice: Dice(1) }
    }

    /// What is lost by `trial`, which decides `disputes`.
    pub(super) fn loss(
        &mut self,
        backward: &mut Backward<'a>,
        trial: &Trial,
        disputes: &[&Dispute],
    ) -> Loss {
        let targets = self.targets(trial, disputes);
        let (mut loss, mut budget) = (Loss::None, Budget(STEPS));
        for (nth, &target) in targets.iter().cycle().take(SAMPLES.max(targets.len())).enumerate() {
            if budget.is_spent() {
                break;
            }
            let variety = if nth < targets.len() { 0 } else { 1 + self.dice.below(6) };
            let Some((start, input)) = self.sample(backward, target, variety, &mut budget) else {
                continue;
            };
            match self.is_lost(trial, start, &input, true) {
                Some(false) => {}
                Some(true) => return Loss::Input(self.shortened(trial, start, input)),
                None => {
                    budget.spend(STEPS / 16);
                    loss = Loss::Possible;
                }
            }
        }
        loss
    }

    /// Whether `input` is valid now, and not with `trial`; `None` if that is too hard to tell. If it
    /// `is_sentence` of the rules, only precedence could make it invalid.
    fn is_lost(
        &self,
        trial: &Trial,
        start: usize,
        input: &[Terminal],
        is_sentence: bool,
    ) -> Option<bool> {
        let input = [input, &[Terminal::END]].concat();
        let after = trial.open.accepts(&trial.grammar, start, &input);
        let before = || self.context.open.accepts(self.context.grammar, start, &input);
        if after == Some(true) || !before().unwrap_or(is_sentence) {
            Some(false)
        } else {
            Some(!after?)
        }
    }

    /// Cuts stretches out of a lost input for as long as what is left is lost too.
    fn shortened(&self, trial: &Trial, start: usize, mut input: Vec<Terminal>) -> Vec<Terminal> {
        let mut attempts = 0;
        'shorter: loop {
            for size in (1..=input.len()).rev() {
                for from in 0..=input.len() - size {
                    if attempts == ATTEMPTS_TO_SHORTEN {
                        return input;
                    }
                    attempts += 1;
                    let rest = [&input[..from], &input[from + size..]].concat();
                    if self.is_lost(trial, start, &rest, false) == Some(true) {
                        input = rest;
                        continue 'shorter;
                    }
                }
            }
            return input;
        }
    }

    /// The moves that `trial` may have taken away.
    fn targets(&mut self, trial: &Trial, disputes: &[&Dispute]) -> Vec<Target> {
        let Context { grammar, automaton, shortest, .. } = *self.context;
        let has_same_states = std::ptr::eq(&*trial.open.automaton, automaton);
        let (mut plain, mut others) = (Vec::new(), Vec::new());
        for &dispute @ &Dispute { state, token, .. } in disputes {
            let (reduced, rivals) = (dispute.item(grammar), dispute.rival_items(self.context));
            let are_plain = rivals.iter().all(|&rival| is_plain_pair(shortest, [reduced, rival]));
            let is_lost = |item: &Item| {
                let shift = automaton.state(state).row.shift(token).map(Action::Shift);
                let action = item.next_symbol(grammar).and(shift);
                let action = action.unwrap_or(Action::Reduce(item.production));
                !has_same_states || !trial.open.keeps(state, token, action)
            };
            let lost = rivals.into_iter().chain([reduced]).filter(is_lost);
            let list = if are_plain { &mut plain } else { &mut others };
            list.extend(lost.map(|item| Target { state, token, item }));
        }
        while plain.len() > PLAIN_MOVES {
            plain.swap_remove(self.dice.below(plain.len()));
        }
        others.extend(plain);
        others
    }

    /// A sentence that makes the move `target`, and the index of its start symbol. With a `variety`
    /// of 0 it is a shortest.
    fn sample(
        &mut self,
        backward: &mut Backward<'a>,
        Target { state, token, item }: Target,
        variety: usize,
        budget: &mut Budget,
    ) -> Option<(usize, Vec<Terminal>)> {
        let Self { context, texts, finders, dice } = self;
        let finder = finders[token.index()].get_or_insert_with(|| Finder::new(context, token));
        let climbs = Vec::from_iter((0..dice.below(variety + 1)).map(|_| dice.below(1 << 16)));
        budget.spend(16);
        let Form { start, mut before, after } =
            finder.wander(backward, state, item, &climbs, budget)?;

        // Each phrase is varied with a chance of `eagerness` in 8, until the changes are used up.
        let (eagerness, mut changes) =
            (if variety == 0 { 0 } else { 1 + dice.below(6) }, 2 * variety);
        let mut pending = Vec::from_iter(after.into_iter().rev());
        for step in 0..STEPS_TO_SPELL {
            let Some(Symbol::Nonterminal(rule)) =
                pending.pop_if(|it| matches!(it, Symbol::Nonterminal(_)))
            else {
                break;
            };
            let way = (step < 32 && dice.below(8) < eagerness).then(|| dice.below(1 << 16));
            pending.extend(finder.opening(rule, way)?.rest(context.grammar).iter().rev());
        }
        before.reverse();
        pending.append(&mut before);

        let mut input = Vec::new();
        for _ in 0..STEPS_TO_SPELL {
            budget.spend(1);
            let rule = match pending.pop() {
                None => return Some((start, input)),
                Some(Symbol::Terminal(token)) if Some(token) == context.grammar.error => break,
                Some(Symbol::Terminal(token)) => {
                    input.push(token);
                    continue;
                }
                Some(Symbol::Nonterminal(rule)) => rule,
            };
            let mut chosen = texts.spelling(rule);
            if changes > 0 && dice.below(8) < eagerness {
                let all = context.grammar.productions_of(rule);
                let other = all[dice.below(all.len())];
                if texts.is_useful(other) && chosen != Some(other) {
                    (chosen, changes) = (Some(other), changes - 1);
                }
            }
            match chosen {
                Some(id) => pending.extend(context.grammar.production(id).rhs.iter().rev()),
                None if context.analysis.is_nullable(rule.into()) => {}
                None => break,
            }
        }
        None
    }
}

/// A linear congruential generator, with Knuth's constants. A crate would be in every user's build.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }
}
