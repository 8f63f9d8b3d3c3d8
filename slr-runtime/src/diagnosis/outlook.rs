//! Narrows the tokens that could be read to what is worth saying.
//!
//! This is one step of Earley's algorithm (1970), with the stack in place of the earlier sets. Each
//! way in which a token could come has a cost: its flaws, and then whether it lengthens a labelled
//! phrase that is complete. Only the cheapest ways are listed.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;

use super::outline::ItemIn;
use super::{Item, OpenPhrases, Outline, Outlook};
use crate::probe::{Probe, StackId};
use crate::stack::Anchor;
use crate::tables::{END, Language};

const LENGTHENS: u64 = 1;
const FLAW: u64 = 1 << 32;

/// The code that only grammars with labelled rules, mistakes or `error` need.
#[derive(Clone, Copy, Debug)]
pub struct Refine(pub(super) fn(&mut Probe<'_>, StackId, usize, &mut Outlook));

impl Refine {
    pub const CODE: Self = Self(refine);
}

/// An index into [`Language::texts`].
type Label = Option<usize>;

struct Survey<'a> {
    language: &'a Language<'a>,
    outline: &'a Outline<'a>,
    open: OpenPhrases,
    /// The items whose dot is here and just after some text, with the flaws of that text.
    current: BTreeMap<ItemIn, u64>,
    /// By phrase: the fewest flaws with which it ends here.
    ends: Vec<Option<u64>>,
    /// The inlined labelled parts that end here: their phrase, first symbol and label.
    part_ends: BTreeSet<(usize, usize, usize)>,
    /// The least cost of each symbol that could begin here, under each outermost label.
    beginnings: BTreeMap<(usize, Label), u64>,
    pending: Vec<(usize, Label)>,
}

#[inline]
fn refine(probe: &mut Probe<'_>, mut stack: StackId, window: usize, outlook: &mut Outlook) {
    let language = probe.language;
    let Some(outline) = &language.outline else { return };
    // Symbols that were reduced early have no text, so their phrases have yet to begin.
    while matches!(stack, StackId::Real(1..)) && probe.pop(stack).0 == Anchor::UNKNOWN {
        stack = probe.pop(stack).1;
    }
    let open = OpenPhrases::new(probe, outline, stack, window);
    let (current, part_ends, beginnings, pending) = Default::default();
    let ends = vec![None; open.phrases.len()];
    let mut survey =
        Survey { language, outline, open, current, ends, part_ends, beginnings, pending };
    survey.complete();
    survey.predict();
    survey.narrow(outlook);
}

impl Survey<'_> {
    /// Finds the phrases that could end here, and moves the dots of their hosts past them.
    #[inline]
    fn complete(&mut self) {
        let outline = self.outline;
        let with_flaws = |&item| (item, self.open.mistakes_before(None, item));
        let mut pending: Vec<_> = self.open.innermost.iter().map(with_flaws).collect();
        // The top symbol may be a whole phrase, as bypasses and early reductions make some sooner.
        for &((item, phrase), flaws) in pending.iter().filter(|entry| entry.0.0.dot == 1) {
            let (origin, first) = (self.open.phrases[phrase].origin, Item { dot: 0, ..item });
            if let Some(whole) =
                outline.rest(first).next().and_then(|top| self.open.find(origin, top))
            {
                self.ends[whole] = Some(self.ends[whole].unwrap_or(flaws).min(flaws));
            }
        }
        let mut completed = vec![u64::MAX; self.ends.len()];
        while let Some(((item, phrase), flaws)) = pending.pop() {
            if self.current.get(&(item, phrase)).is_some_and(|&known| known <= flaws) {
                continue;
            }
            self.current.insert((item, phrase), flaws);
            let flaws_to = |end: usize| -> Option<u64> {
                let skipped = outline.rest(item).take(end - item.dot);
                skipped.map(|symbol| Some(outline.empties.optional(symbol)? as u64)).sum()
            };
            for [from, to, label] in outline.inlined_labels.groups(item.production) {
                if (from + 1..=to).contains(&item.dot) && flaws_to(to) == Some(0) {
                    self.part_ends.insert((phrase, from, label));
                }
            }
            let Some(rest) = flaws_to(usize::MAX) else { continue };
            let flaws = flaws + rest + u64::from(self.language.has_mistake(item.production));
            if flaws < completed[phrase] {
                completed[phrase] = flaws;
                self.ends[phrase] = Some(self.ends[phrase].unwrap_or(flaws).min(flaws));
                let hosts = &self.open.hosts[self.open.phrases[phrase].hosts.clone()];
                pending.extend(hosts.iter().map(|&(host, of)| {
                    let before = self.open.mistakes_before(Some(phrase), (host, of));
                    ((host.advanced(), of), before + flaws)
                }));
            }
        }
    }

    /// Finds the least cost of every symbol that could begin here.
    #[inline]
    fn predict(&mut self) {
        let (language, outline) = (self.language, self.outline);
        let ways_out = self.open.ways_out(&|phrase, (host, of)| {
            let is_whole = self.ends[phrase] == Some(0) && self.label_of(phrase).is_some();
            let lengthens = is_whole || self.lengthens_part((host.advanced(), of), host.dot);
            let before = self.open.mistakes_before(Some(phrase), (host, of));
            FLAW * (before + outline.flaws_to_finish(language, host.advanced()))
                + LENGTHENS * u64::from(lengthens)
        });
        for ((item, phrase), flaws) in self.current.clone() {
            let cost = ways_out[phrase].0.saturating_add(FLAW * flaws);
            self.scan(item, Some(phrase), cost, None);
        }
        for phrase in 0..self.ends.len() {
            let whole = &self.open.phrases[phrase];
            if let Some(flaws) =
                self.ends[phrase].filter(|_| whole.hosts.is_empty() && !whole.is_outside)
            {
                self.begin(END, None, FLAW * flaws);
            }
        }
        while let Some((symbol, label)) = self.pending.pop() {
            let cost = self.beginnings[&(symbol, label)];
            for [production] in outline.productions.groups(symbol - language.names.len()) {
                self.scan(Item { production, dot: 0 }, None, cost, label);
            }
        }
    }

    /// Notes the symbols of `item` that could come first. It is of an open `phrase`, or of one that
    /// would begin here, perhaps under `label`.
    #[inline]
    fn scan(&mut self, item: Item, phrase: Option<usize>, mut cost: u64, label: Label) {
        let outline = self.outline;
        for (dot, symbol) in (item.dot..).zip(outline.rest(item)) {
            let mut parts = outline.inlined_labels.groups(item.production);
            let part = parts.find(|&[from, to, _]| item.dot <= from && (from..to).contains(&dot));
            let label = label.or(part.map(|part| part[2])).or(outline.labels.optional(symbol));
            let lengthens = phrase.is_some_and(|phrase| self.lengthens_part((item, phrase), dot));
            let flaws = outline.flaws_to_finish(self.language, Item { dot: dot + 1, ..item });
            self.begin(
                symbol,
                label,
                cost.saturating_add(FLAW * flaws + LENGTHENS * u64::from(lengthens)),
            );
            let Some(flaws) = outline.empties.optional(symbol) else { break };
            cost = cost.saturating_add(FLAW * flaws as u64);
        }
    }

    #[inline]
    fn begin(&mut self, symbol: usize, label: Label, cost: u64) {
        let known = self.beginnings.entry((symbol, label)).or_insert(u64::MAX);
        if cost < *known {
            *known = cost;
            if symbol >= self.language.names.len() {
                self.pending.push((symbol, label));
            }
        }
    }

    /// Whether the symbol at `index` is in an inlined labelled part that began before the dot of
    /// `item`, and that could end here.
    #[inline]
    fn lengthens_part(&self, (item, phrase): ItemIn, index: usize) -> bool {
        self.outline.inlined_labels.groups(item.production).any(|[from, to, label]| {
            from < item.dot
                && (from..to).contains(&index)
                && self.part_ends.contains(&(phrase, from, label))
        })
    }

    #[inline]
    fn label_of(&self, phrase: usize) -> Label {
        self.outline.labels.optional(self.open.phrases[phrase].symbol)
    }

    /// A token that was not found comes from outside the window, and stays as it is.
    #[inline]
    fn narrow(&self, outlook: &mut Outlook) {
        let Language { names, texts, .. } = self.language;
        let ways = |terminal| {
            let ways = self.beginnings.range((terminal, None)..(terminal + 1, None));
            ways.map(|(&(_, label), &cost)| (cost / FLAW, cost % FLAW > 0, label))
        };
        let cost = |terminal| ways(terminal).map(|way| (way.0, way.1)).min();
        let Some(least) = outlook.prospects.iter().filter_map(|one| cost(one.terminal)).min()
        else {
            return;
        };
        outlook.prospects.retain(|one| cost(one.terminal).is_none_or(|cost| cost.0 == least.0));
        let has_unseen = outlook.prospects.iter().any(|one| cost(one.terminal).is_none());
        outlook.is_sound = least.0 == 0 || has_unseen;

        let mut wanted = BTreeSet::new();
        for prospect in &mut outlook.prospects {
            let (own, name) = (cost(prospect.terminal), names[prospect.terminal]);
            let labels = ways(prospect.terminal).filter(|way| Some((way.0, way.1)) == own);
            let mut labels: Vec<_> = labels.map(|way| way.2.map(|label| texts[label])).collect();
            labels.extend(own.is_none().then_some(None));
            prospect.label = labels[0];
            prospect.is_wanted = own.is_none_or(|own| !own.1 || least.1 && !has_unseen);
            if prospect.is_wanted {
                wanted.extend(labels.into_iter().map(|label| label.unwrap_or(name)));
            }
        }
        outlook.wanted = Some(wanted.into_iter().collect());
        for (index, phrase) in self.open.phrases.iter().enumerate() {
            let label = self.label_of(index).filter(|_| self.ends[index].is_some());
            outlook.complete.extend(label.map(|label| (texts[label], phrase.start)));
        }
    }
}
