//! Sorts all characters into the classes that no pattern tells apart.
//!
//! A character's code is its code point. A byte that begins no character has a code above those.

use slr_runtime::__private::LexerTables;

use super::term::Term;

/// Inclusive ranges of codes, sorted and apart.
pub(super) type Codes = Vec<(u32, u32)>;

/// The code points that take one byte in UTF-8, then two, three and four.
pub(super) const CODES_BY_WIDTH: [(u32, u32); 4] =
    [(0, 0x7f), (0x80, 0x7ff), (0x800, 0xffff), (0x1_0000, 0x10_ffff)];

const NONE: u32 = u32::MAX;

pub(super) struct Alphabet {
    /// The first code of each interval, ascending from 0. One of them is 0x80.
    pub(super) starts: Vec<u32>,
    /// By interval: its class.
    pub(super) classes: Vec<u32>,
    pub(super) count: usize,
    /// By set: the classes that make it up.
    pub(super) members: Vec<Vec<u32>>,
}

impl Alphabet {
    pub(super) fn new(sets: &[Codes], reads_bytes: bool) -> Self {
        let mut starts = vec![0, 0x80];
        for codes in sets {
            for &(low, high) in codes {
                starts.push(low);
                starts.push(after(high));
            }
        }
        starts.sort_unstable();
        starts.dedup();
        let last = if reads_bytes { LexerTables::stray(0xff) } else { char::MAX.into() };
        starts.retain(|&start| start <= last);

        // Each set splits every class that it cuts across.
        let intervals: Vec<_> = sets.iter().map(|set| covered(&starts, set)).collect();
        let mut classes = vec![0; starts.len()];
        // By class: the last class that was split from it, or 0.
        let mut offshoots = vec![0];
        for intervals in &intervals {
            let first_new = offshoots.len() as u32;
            for &interval in intervals {
                let old = classes[interval] as usize;
                if offshoots[old] < first_new {
                    offshoots[old] = offshoots.len() as u32;
                    offshoots.push(0);
                }
                classes[interval] = offshoots[old];
            }
        }
        let (mut dense, mut count) = (vec![NONE; offshoots.len()], 0);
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
        Self { starts, classes, count: count as usize, members }
    }

    fn interval(&self, code: u32) -> usize {
        self.starts.partition_point(|&start| start <= code) - 1
    }

    pub(super) fn class_of(&self, character: char) -> usize {
        self.classes[self.interval(character.into())] as usize
    }

    /// The classes that have a member among `codes`, sorted.
    pub(super) fn classes_among(&self, codes: &[(u32, u32)]) -> Vec<usize> {
        let mut classes = Vec::new();
        for &(low, high) in codes {
            classes.extend_from_slice(&self.classes[self.interval(low)..=self.interval(high)]);
        }
        classes.sort_unstable();
        classes.dedup();
        classes.into_iter().map(|class| class as usize).collect()
    }
}

/// The codes of a class of characters or of bytes.
pub(super) fn codes(class: &Term) -> Codes {
    match class {
        Term::Characters(ranges) => {
            ranges.iter().map(|&(low, high)| (low.into(), high.into())).collect()
        }
        Term::Bytes(ranges) => {
            let mut codes = Vec::new();
            for &(low, high) in ranges {
                (low..=high).for_each(|byte| codes.append(&mut codes_of_byte(byte)));
            }
            union(codes)
        }
        _ => Vec::new(),
    }
}

/// What a lexer may see where the text has `byte`: any character that begins with it, or itself.
pub(super) fn codes_of_byte(byte: u8) -> Codes {
    let own = if byte.is_ascii() { byte.into() } else { LexerTables::stray(byte) };
    if !(0xc2..0xf5).contains(&byte) {
        return vec![(own, own)];
    }
    let width = byte.leading_ones();
    let (lowest, highest) = CODES_BY_WIDTH[width as usize - 1];
    let highest = if byte == 0xed { 0xd7ff } else { highest };
    let (bits, shift) = (u32::from(byte & 0x7f >> width), 6 * (width - 1));
    vec![(lowest.max(bits << shift), highest.min(((bits + 1) << shift) - 1)), (own, own)]
}

/// Sorts ranges, and joins those that touch.
pub(super) fn union(mut codes: Vec<(u32, u32)>) -> Codes {
    codes.sort_unstable();
    codes.dedup_by(|next, kept| {
        let touches = next.0 <= after(kept.1);
        if touches {
            kept.1 = kept.1.max(next.1);
        }
        touches
    });
    codes
}

/// The next code that can occur, so that surrogates never get a class of their own.
fn after(code: u32) -> u32 {
    if code == 0xd7ff { 0xe000 } else { code + 1 }
}

/// The intervals that `ranges` cover.
fn covered(starts: &[u32], ranges: &[(u32, u32)]) -> Vec<usize> {
    let mut intervals = Vec::new();
    let mut at = ranges.first().map_or(0, |first| starts.partition_point(|&s| s < first.0));
    for &(low, high) in ranges {
        while at < starts.len() && starts[at] <= high {
            if starts[at] >= low {
                intervals.push(at);
            }
            at += 1;
        }
    }
    intervals
}
