//! The grammar's own productions and items, and the phrases that they show to be open on a stack.
//!
//! What is found here depends on the symbols of the stack and not on lookaheads, and so is the same
//! under every algorithm.

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use crate::array::{Array, Lists};
use crate::probe::{Probe, StackId};
use crate::tables::Language;

/// How readily a repair invents a token. The number is its price.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Insertion {
    /// A literal guesses the least.
    Literal = 4,
    /// Its text or value has to be made up.
    MadeUp = 5,
    /// It has a type and no `#[missing]`, so the parse loses its value.
    Valueless = 1 << 12,
    /// A mistake, or `error`. Each that a price takes in is a *flaw*.
    Never = 1 << 24,
}

/// A grammar's productions. Symbols are numbered with the terminals first.
#[derive(Clone, Copy, Debug)]
pub struct Outline<'a> {
    /// By production: its symbols.
    pub right_sides: Lists<'a>,
    /// By nonterminal: its productions, the cheapest first.
    pub productions: Lists<'a>,
    /// By row: the production and the dot of each kernel item.
    pub kernels: Lists<'a>,
    /// By symbol: the price of the cheapest text for it, as [`Insertion`]s add up.
    pub prices: Array<'a>,
    /// By symbol, optional: the fewest flaws with which it is empty.
    pub empties: Array<'a>,
    /// By symbol, optional: its label, as an index into [`Language::texts`].
    pub labels: Array<'a>,
    /// By production: for each part that was inlined from a labelled rule, outermost first, its
    /// first symbol, the one after its last, and its label.
    pub inlined_labels: Lists<'a>,
}

impl Outline<'_> {
    #[inline]
    pub(crate) fn flaws(&self, symbol: usize) -> u64 {
        (self.prices.get(symbol) / Insertion::Never as usize) as u64
    }

    /// The symbols after the dot.
    #[inline]
    pub(crate) fn rest(&self, item: Item) -> impl DoubleEndedIterator<Item = usize> + Clone {
        self.right_sides.groups(item.production).skip(item.dot).map(|[symbol]| symbol)
    }

    /// The flaws of an item's own production, and those that the rest of it must have.
    #[inline]
    pub(crate) fn flaws_to_finish(&self, language: &Language<'_>, item: Item) -> u64 {
        let own = u64::from(language.has_mistake(item.production));
        own + self.rest(item).map(|symbol| self.flaws(symbol)).sum::<u64>()
    }

    /// Whether every phrase that is under way in `state` is a mistake.
    #[inline]
    pub(crate) fn is_mistaken(&self, language: &Language<'_>, state: usize) -> bool {
        let is_mistake = |production| language.has_mistake(production);
        match language.tables.fused_reduction(state) {
            Some(production) => is_mistake(production),
            None => self.kernels.groups(state).all(|[production, _]| is_mistake(production)),
        }
    }

    #[inline]
    fn kernel(&self, language: &Language<'_>, state: usize) -> Vec<Item> {
        let tables = &language.tables;
        match tables.fused_reduction(state) {
            Some(production) => vec![Item { production, dot: tables.lengths.get(production) }],
            None => self
                .kernels
                .groups(state)
                .map(|[production, dot]| Item { production, dot })
                .collect(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Item {
    pub(crate) production: usize,
    pub(crate) dot: usize,
}

impl Item {
    #[inline]
    pub(crate) fn advanced(self) -> Self {
        Self { dot: self.dot + 1, ..self }
    }
}

/// By row, once it is known: its items that have a nonterminal next, sorted by that symbol.
#[derive(Default)]
pub(crate) struct Closures(Vec<Vec<(usize, Item)>>);

impl Closures {
    /// The items of `row` that have `symbol` next.
    #[inline]
    fn hosts(
        &mut self,
        language: &Language<'_>,
        outline: &Outline<'_>,
        row: usize,
        symbol: usize,
    ) -> Vec<Item> {
        if self.0.len() <= row {
            self.0.resize(row + 1, Vec::new());
        }
        let (closure, terminals) = (&mut self.0[row], language.names.len());
        if closure.is_empty() {
            let mut is_added = vec![false; outline.prices.len()];
            let mut pending = outline.kernel(language, row);
            while let Some(item) = pending.pop() {
                let Some(next) = outline.rest(item).next().filter(|&next| next >= terminals) else {
                    continue;
                };
                closure.push((next, item));
                if !core::mem::replace(&mut is_added[next], true) {
                    let productions = outline.productions.groups(next - terminals);
                    pending.extend(productions.map(|[production]| Item { production, dot: 0 }));
                }
            }
            closure.sort_unstable();
        }
        let from = closure[closure.partition_point(|entry| entry.0 < symbol)..].iter();
        from.take_while(|entry| entry.0 == symbol).map(|entry| entry.1).collect()
    }
}

/// A phrase that has begun.
pub(crate) struct OpenPhrase {
    /// The stack under its first symbol.
    pub(crate) origin: StackId,
    pub(crate) symbol: usize,
    /// Where it starts, unless it has no symbol yet.
    pub(crate) start: usize,
    /// The items that have it next, as indices into [`OpenPhrases::hosts`]. There are none for the
    /// whole input, and for a phrase that begins outside the window.
    pub(crate) hosts: Range<usize>,
    pub(crate) is_outside: bool,
}

/// An item, and the index of the phrase that it is of.
pub(crate) type ItemIn = (Item, usize);

/// The phrases that are open around some point, as far as a window reaches down the stack.
pub(crate) struct OpenPhrases {
    pub(crate) phrases: Vec<OpenPhrase>,
    pub(crate) hosts: Vec<ItemIn>,
    /// The items at that point.
    pub(crate) innermost: Vec<ItemIn>,
    indices: BTreeMap<(StackId, usize), usize>,
    /// See [`mistakes_before`](Self::mistakes_before).
    mistakes: BTreeMap<(Option<usize>, ItemIn), u32>,
}

impl OpenPhrases {
    /// Around the top of `stack`.
    #[inline]
    pub(crate) fn new(
        probe: &mut Probe<'_>,
        outline: &Outline<'_>,
        stack: StackId,
        window: usize,
    ) -> Self {
        let tops: Vec<_> = probe.tops(stack).collect();
        let kernel = |top| outline.kernel(probe.language, probe.state(top));
        let items =
            tops.iter().flat_map(|&top| kernel(top).into_iter().map(move |item| (item, top)));
        let items: Vec<_> = items.collect();
        Self::around(probe, outline, &items, probe.height(stack).saturating_sub(window))
    }

    /// Around the end of a phrase that was outside an earlier window.
    #[inline]
    pub(crate) fn after(
        probe: &mut Probe<'_>,
        outline: &Outline<'_>,
        phrase: &OpenPhrase,
        window: usize,
    ) -> Self {
        let (state, floor) =
            (probe.state(phrase.origin), probe.height(phrase.origin).saturating_sub(window));
        let hosts = probe.workspace.closures.hosts(probe.language, outline, state, phrase.symbol);
        let items: Vec<_> = hosts.into_iter().map(|item| (item, phrase.origin)).collect();
        let mut open = Self::around(probe, outline, &items, floor);
        open.innermost.iter_mut().for_each(|(item, _)| *item = item.advanced());
        open
    }

    #[inline]
    fn around(
        probe: &mut Probe<'_>,
        outline: &Outline<'_>,
        items: &[(Item, StackId)],
        floor: usize,
    ) -> Self {
        let (phrases, hosts, innermost, indices, mistakes) = Default::default();
        let mut open = Self { phrases, hosts, innermost, indices, mistakes };
        for &(item, stack) in items {
            open.add(probe, item, stack, None);
        }
        open.innermost = core::mem::take(&mut open.hosts);
        let mut next = 0;
        while let Some(&OpenPhrase { origin, symbol, .. }) = open.phrases.get(next) {
            let (first, is_outside) = (open.hosts.len(), probe.height(origin) < floor);
            if !is_outside {
                let state = probe.state(origin);
                for item in probe.workspace.closures.hosts(probe.language, outline, state, symbol) {
                    open.add(probe, item, origin, Some(next));
                }
            }
            open.phrases[next].hosts = first..open.hosts.len();
            open.phrases[next].is_outside = is_outside;
            next += 1;
        }
        open
    }

    /// Adds `item`, whose dot is at the top of `stack`, to the hosts: once for each place at which
    /// it may have begun. What follows the dot is the phrase `guest`, if it has begun.
    #[inline]
    fn add(&mut self, probe: &mut Probe<'_>, item: Item, stack: StackId, guest: Option<usize>) {
        let language = probe.language;
        let symbol = language.names.len() + language.tables.left_sides.get(item.production);
        let start = guest.map_or(usize::MAX, |guest| self.phrases[guest].start);
        let mut origins = vec![(stack, 0, start)];
        for _ in 0..item.dot {
            let pop = |edge, mistakes: u32| {
                let (anchor, below) = probe.pop(edge);
                let own = probe.link(edge).map_or(0, |link| link.history.mistakes(probe));
                (below, mistakes.saturating_add(own), anchor.start)
            };
            if let [(only, mistakes, _)] = origins[..]
                && probe.is_single(only)
            {
                origins[0] = pop(only, mistakes);
                continue;
            }
            let popped = origins.iter().flat_map(|&(node, mistakes, _)| {
                probe.edges(node).map(move |edge| pop(edge, mistakes))
            });
            origins = popped.collect();
            origins.sort_unstable();
            origins.dedup_by_key(|origin| origin.0);
        }
        probe.steps += 1 + item.dot;
        for (origin, mistakes, start) in origins {
            let phrase = *self.indices.entry((origin, symbol)).or_insert(self.phrases.len());
            if phrase == self.phrases.len() {
                self.phrases.push(OpenPhrase {
                    origin,
                    symbol,
                    start,
                    hosts: 0..0,
                    is_outside: false,
                });
            }
            self.hosts.push((item, phrase));
            if language.forking.is_some() && language.mistakes.is_some() {
                let known = self.mistakes.entry((guest, (item, phrase))).or_insert(mistakes);
                *known = mistakes.min(*known);
            }
        }
    }

    /// The fewest mistakes that a race has reduced before the dot of a host of `guest`, or else of
    /// an innermost item.
    #[inline]
    pub(crate) fn mistakes_before(&self, guest: Option<usize>, host: ItemIn) -> u64 {
        self.mistakes.get(&(guest, host)).map_or(0, |&mistakes| mistakes.into())
    }

    #[inline]
    pub(crate) fn find(&self, origin: StackId, symbol: usize) -> Option<usize> {
        self.indices.get(&(origin, symbol)).copied()
    }

    /// For each phrase, the least cost of the hosts between it and the outside, and the first of
    /// those. `cost` is given a phrase and one of its hosts.
    #[inline]
    pub(crate) fn ways_out(
        &self,
        cost: &dyn Fn(usize, ItemIn) -> u64,
    ) -> Vec<(u64, Option<ItemIn>)> {
        let mut guests = vec![Vec::new(); self.phrases.len()];
        let mut ways = vec![(u64::MAX, None); self.phrases.len()];
        let mut pending = BinaryHeap::new();
        for (index, phrase) in self.phrases.iter().enumerate() {
            self.hosts[phrase.hosts.clone()]
                .iter()
                .for_each(|&(item, host)| guests[host].push((item, index)));
            if phrase.hosts.is_empty() {
                ways[index].0 = 0;
                pending.push(Reverse((0, index)));
            }
        }
        while let Some(Reverse((reached, host))) = pending.pop() {
            for (item, guest) in core::mem::take(&mut guests[host]) {
                let total = cost(guest, (item, host)).saturating_add(reached);
                if total < ways[guest].0 {
                    ways[guest] = (total, Some((item, host)));
                    pending.push(Reverse((total, guest)));
                }
            }
        }
        ways
    }
}
