//! Sorts all characters into the classes that no pattern tells apart.

use std::collections::BTreeMap;

use super::Regex;

type Ranges = [(char, char)];

const PAST_UNICODE: u32 = char::MAX as u32 + 1;
const NONE: u32 = u32::MAX;

pub(super) struct Alphabet<'a> {
    /// The first code point of each interval, ascending from 0. One of them is 0x80.
    pub(super) starts: Vec<u32>,
    /// By interval: its class.
    pub(super) classes: Vec<u32>,
    pub(super) count: usize,
    /// The index in `members` of each set of characters that a pattern has.
    sets: BTreeMap<&'a Ranges, usize>,
    /// By set: the classes that make it up.
    pub(super) members: Vec<Vec<u32>>,
}

impl<'a> Alphabet<'a> {
    pub(super) fn new(patterns: impl Iterator<Item = &'a Regex>) -> Self {
        let mut sets: BTreeMap<&Ranges, usize> = BTreeMap::new();
        let mut in_order: Vec<&Ranges> = Vec::new();
        let mut starts = vec![0, 0x80];
        for pattern in patterns {
            pattern.walk(&mut |part| {
                let Regex::Class(ranges) = part else { return };
                sets.entry(ranges).or_insert_with(|| {
                    in_order.push(ranges);
                    starts.extend(ranges.iter().flat_map(|&(low, high)| [low.into(), after(high)]));
                    in_order.len() - 1
                });
            });
        }
        // This sort merges the sorted runs that these come in.
        starts.sort_unstable();
        starts.dedup();
        starts.retain(|&start| start != PAST_UNICODE);

        // Each set splits every class that it cuts across.
        let intervals: Vec<_> = in_order.iter().map(|set| covered(&starts, set)).collect();
        let mut classes = vec![0; starts.len()];
        let mut made = 1;
        for intervals in &intervals {
            let mut split = BTreeMap::new();
            for &interval in intervals {
                let fresh = made + split.len() as u32;
                classes[interval] = *split.entry(classes[interval]).or_insert_with(|| fresh);
            }
            made += split.len() as u32;
        }
        let (mut dense, mut count) = (vec![NONE; made as usize], 0);
        for class in &mut classes {
            if dense[*class as usize] == NONE {
                dense[*class as usize] = count;
                count += 1;
            }
            *class = dense[*class as usize];
        }

        let classes_of = |intervals: &Vec<usize>| {
            let mut seen = vec![false; count as usize];
            let all = intervals.iter().map(|&interval| classes[interval]);
            all.filter(|&class| !std::mem::replace(&mut seen[class as usize], true)).collect()
        };
        let members: Vec<_> = intervals.iter().map(classes_of).collect();
        Self { starts, classes, count: count as usize, sets, members }
    }

    /// The index in `members` of a set that one of the patterns has.
    pub(super) fn set(&self, ranges: &Ranges) -> usize {
        self.sets[&ranges]
    }

    pub(super) fn class_of(&self, character: char) -> usize {
        self.classes[self.starts.partition_point(|&start| start <= character.into()) - 1] as usize
    }
}

/// The next code point that is a character, so that surrogates never get a class of their own.
fn after(character: char) -> u32 {
    if character == '\u{d7ff}' { 0xe000 } else { u32::from(character) + 1 }
}

/// The intervals that `ranges` cover.
fn covered(starts: &[u32], ranges: &Ranges) -> Vec<usize> {
    let mut intervals = Vec::new();
    let mut at = ranges.first().map_or(0, |first| starts.partition_point(|&s| s < first.0.into()));
    for &(low, high) in ranges {
        while at < starts.len() && starts[at] <= high as u32 {
            if starts[at] >= low as u32 {
                intervals.push(at);
            }
            at += 1;
        }
    }
    intervals
}
