//! Puts sentences together from what the searches found, and varies them at random.

use fastrand::Rng;
use slr_core::{Action, ProductionId, StateId, Terminal};

use super::TooComplex;
use super::graph::{Class, Edge, Graph, Mistakes};
use super::search::{self, Found, ResultId, Results, Setting, Text};
use crate::construction::{Construction, is_mistake};

/// Dearer than any sentence on one line, so that a line break is used only where it must be.
const LINE_BREAK_COST: u64 = 1 << 32;

/// The shortest sentence can be exponential in the grammar. This is some 10,000 tokens.
const MAX_COST: u64 = 200_000;

/// The texts that may be expanded for one sentence, which random changes can lengthen.
const MAX_EXPANSIONS: usize = 200_000;

/// How often to try for another text at one place.
const VARIANT_ATTEMPTS: usize = 8;

/// Whether a random change may add a line break.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LineBreaks {
    Fewest,
    Any,
}

impl LineBreaks {
    fn allow(self, old: &Found<Text>, new: &Found<Text>) -> bool {
        self == Self::Any || new.cost / LINE_BREAK_COST <= old.cost / LINE_BREAK_COST
    }
}

#[derive(Default)]
pub(super) struct Sentence {
    pub(super) terminals: Vec<Terminal>,
    /// Those of its tree.
    pub(super) productions: Vec<ProductionId>,
}

impl Sentence {
    /// With the tree that the parser gives it, as a fork may prefer another. `None` if that tree has
    /// a mistake.
    pub(super) fn reparsed(self, construction: &Construction<'_>) -> Option<Self> {
        let Construction { grammar, table, document, .. } = construction;
        if table.forks().is_empty() {
            return Some(self);
        }
        let input = [&self.terminals[..], &[Terminal::END]].concat();
        let mut moves = table.winning_reading(grammar, document.start, &input)?;
        moves.pop_if(|last| *last == Action::Accept)?;
        let reduced = moves.into_iter().filter_map(|action| match action {
            Action::Reduce(id) => Some(id),
            _ => None,
        });
        let productions: Vec<_> = reduced.collect();
        let is_right = !productions.iter().any(|&id| is_mistake(grammar, id));
        is_right.then_some(Self { productions, ..self })
    }
}

pub(super) struct Sentences {
    graph: Graph,
    texts: Results<Text>,
    settings: Results<Setting>,
    /// By production, the cheapest setting in which the parser reduces it.
    places: Vec<Option<ResultId>>,
    /// The texts that are a whole input.
    inputs: Vec<ResultId>,
}

impl Sentences {
    pub(super) fn new(
        construction: &Construction<'_>,
        mistakes: Mistakes,
        rng: &mut Rng,
    ) -> Result<Self, TooComplex> {
        let Construction { grammar, table, document, .. } = construction;
        let graph = Graph::new(construction, mistakes)?;
        // Uneven costs let the seed choose among equally short texts.
        let texts = search::texts(&graph, |terminal| {
            let breaks = document.vocabulary.breaks_line(terminal);
            rng.u64(16..24) + if breaks { LINE_BREAK_COST } else { 0 }
        })?;
        let settings = search::settings(&graph, &texts)?;
        let places = vec![None; grammar.productions().len()];
        let mut sentences = Self { graph, texts, settings, places, inputs: Vec::new() };
        let last =
            table.goto(StateId::new(document.start), grammar.starts()[document.start].symbol);
        if last.is_some_and(|last| table.action(last, Terminal::END) == Action::Accept) {
            sentences.find_places();
        }
        Ok(sentences)
    }

    fn find_places(&mut self) {
        let Self { graph, texts, settings, places, inputs } = self;
        let end = graph.class(Terminal::END);
        inputs.extend(texts.kept[0].iter().filter(|&&id| texts.found[id].mask.contains(end)));
        for (node, kept) in graph.nodes.iter().zip(&settings.kept) {
            for &(production, allowed) in &node.ends {
                let fits = |&id: &ResultId| {
                    let Found { class, mask, .. } = settings.found[id];
                    class.is_some_and(|next| mask.intersection(allowed).contains(next))
                };
                let place = &mut places[production.index()];
                let candidates = place.iter().copied().chain(kept.iter().copied().find(fits));
                *place = candidates.min_by_key(|&id| settings.found[id].cost);
            }
        }
    }

    /// Whether the parser reduces by `production` on some valid input.
    pub(super) fn can_use(&self, production: ProductionId) -> bool {
        self.places[production.index()].is_some()
    }

    /// A sentence that uses `production`, at most `changes` random choices from the shortest.
    pub(super) fn using(
        &self,
        production: ProductionId,
        changes: u32,
        rng: &mut Rng,
    ) -> Option<Sentence> {
        let (mut parts, mut after) = (Vec::new(), Vec::new());
        let mut setting = self.places[production.index()]?;
        loop {
            setting = match self.settings.found[setting].how {
                Setting::WholeInput => break,
                Setting::Before { outer, tail } => {
                    after.push((tail, 0));
                    outer
                }
                Setting::After { outer, head } => {
                    parts.push((head, 0));
                    outer
                }
            };
        }
        parts.reverse();
        parts.append(&mut after);
        for _ in 0..changes {
            if let Some((_, share)) = rng.choice(&mut parts) {
                *share += 1;
            }
        }
        let mut sentence = self.write_out(parts, LineBreaks::Fewest, rng)?;
        sentence.productions.push(production);
        Some(sentence)
    }

    /// Any sentence, made by at most `changes` random choices.
    pub(super) fn any(&self, changes: u32, breaks: LineBreaks, rng: &mut Rng) -> Option<Sentence> {
        let (shortest, other) = (*self.inputs.first()?, *rng.choice(&self.inputs)?);
        let is_allowed = breaks.allow(&self.texts.found[shortest], &self.texts.found[other]);
        self.write_out(vec![(if is_allowed { other } else { shortest }, changes)], breaks, rng)
    }

    /// Expands texts, each with its share of changes. Going from right to left, the token that
    /// follows a text is always known.
    fn write_out(
        &self,
        mut pending: Vec<(ResultId, u32)>,
        breaks: LineBreaks,
        rng: &mut Rng,
    ) -> Option<Sentence> {
        let mut sentence = Sentence::default();
        let mut next = self.graph.class(Terminal::END);
        for _ in 0..MAX_EXPANSIONS {
            let Some((id, mut changes)) = pending.pop() else {
                sentence.terminals.reverse();
                return Some(sentence);
            };
            let text = &self.texts.found[id];
            if text.cost % LINE_BREAK_COST > MAX_COST {
                return None;
            }
            let attempts = if changes > 0 { VARIANT_ATTEMPTS } else { 0 };
            let variant = (0..attempts).find_map(|_| self.variant(text, next, breaks, rng));
            let node = &self.graph.nodes[text.node];
            if node.edges.len() + node.ends.len() > 1 {
                changes = changes.saturating_sub(1);
            }
            match variant.unwrap_or(text.how) {
                Text::Token(terminal) => {
                    sentence.terminals.push(terminal);
                    next = self.graph.class(terminal);
                }
                Text::End(production) => sentence.productions.push(production),
                Text::Pair(head, tail) => {
                    let is_fixed =
                        |id: ResultId| self.graph.nodes[self.texts.found[id].node].edges.is_empty();
                    let for_head = match (is_fixed(head), is_fixed(tail)) {
                        (true, _) => 0,
                        (_, true) => changes,
                        _ => rng.u32(..=changes),
                    };
                    pending.extend([(head, for_head), (tail, changes - for_head)]);
                }
            }
        }
        None
    }

    /// One try at another text for the same node, which fits wherever `text` does before `next`.
    fn variant(
        &self,
        text: &Found<Text>,
        next: Class,
        breaks: LineBreaks,
        rng: &mut Rng,
    ) -> Option<Text> {
        let edges = &self.graph.edges[self.graph.nodes[text.node].edges.clone()];
        let &Edge { whole, head, tail } = rng.choice(edges)?;
        let tail = *rng.choice(&self.texts.kept[tail])?;
        let joined =
            self.texts.kept[head].iter().filter_map(|&head| self.texts.join(whole, head, tail));
        let fits = |it: &Found<Text>| {
            it.class == text.class && it.mask.contains(next) && breaks.allow(text, it)
        };
        rng.choice(joined.filter(fits).collect::<Vec<_>>()).map(|variant| variant.how)
    }
}
