//! A pattern with all that [`Regex`] has no words for: bytes, anchors and lookahead.

use slr_runtime::__private::Boundary;

use super::{Pattern, Regex};

#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "regex"), allow(dead_code, reason = "only literals can be made"))]
pub(super) enum Term {
    /// One character from these inclusive ranges, which are sorted and apart.
    Characters(Vec<(char, char)>),
    /// One byte from these.
    Bytes(Vec<(u8, u8)>),
    Sequence(Vec<Term>),
    Choice(Vec<Term>),
    Repeat {
        inner: Box<Term>,
        min: u32,
        max: Option<u32>,
        lazy: bool,
    },
    /// Nothing, at the start of a token that comes after at least this.
    Anchor(Boundary),
    /// Nothing, at the end of a token that is followed by one of `classes`, or else is not.
    Lookahead {
        classes: Vec<Term>,
        is_negated: bool,
    },
}

impl Term {
    pub(super) fn literal(text: &[u8], ignore_case: bool) -> Self {
        let class = |character: char| {
            let (upper, lower) = (character.to_ascii_uppercase(), character.to_ascii_lowercase());
            let both = ignore_case && upper != lower;
            Self::Characters(if both {
                vec![(upper, upper), (lower, lower)]
            } else {
                vec![(character, character)]
            })
        };
        let mut parts = Vec::new();
        for chunk in text.utf8_chunks() {
            parts.extend(chunk.valid().chars().map(class));
            parts.extend(chunk.invalid().iter().map(|&byte| Self::Bytes(vec![(byte, byte)])));
        }
        Self::Sequence(parts)
    }

    fn parts(&self) -> &[Self] {
        match self {
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat { inner, .. } => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    pub(super) fn has_lazy(&self) -> bool {
        matches!(self, Self::Repeat { lazy: true, .. }) || self.parts().iter().any(Self::has_lazy)
    }

    pub(super) fn has_anchor(&self) -> bool {
        matches!(self, Self::Anchor(_)) || self.parts().iter().any(Self::has_anchor)
    }

    pub(super) fn matches_empty(&self) -> bool {
        match self {
            Self::Characters(_) | Self::Bytes(_) => false,
            Self::Sequence(parts) => parts.iter().all(Self::matches_empty),
            Self::Choice(parts) => parts.iter().any(Self::matches_empty),
            Self::Repeat { inner, min, .. } => *min == 0 || inner.matches_empty(),
            Self::Anchor(_) | Self::Lookahead { .. } => true,
        }
    }

    /// Whether a match may begin with this ASCII character.
    pub(super) fn may_begin_with(&self, byte: u8) -> bool {
        match self {
            Self::Characters(ranges) => {
                ranges.iter().any(|it| (it.0..=it.1).contains(&byte.into()))
            }
            Self::Bytes(ranges) => ranges.iter().any(|it| (it.0..=it.1).contains(&byte)),
            Self::Sequence(parts) => {
                let solid = parts.iter().position(|part| !part.matches_empty());
                let leading = solid.map_or(&parts[..], |at| &parts[..=at]);
                leading.iter().any(|part| part.may_begin_with(byte))
            }
            _ => self.parts().iter().any(|part| part.may_begin_with(byte)),
        }
    }

    /// The sequences that it stands for, once each choice that holds a lazy repetition and is not
    /// itself repeated has been multiplied out.
    pub(super) fn branches(&self) -> Vec<Vec<&Self>> {
        match self {
            Self::Choice(parts) if self.has_lazy() => {
                let mut branches = Vec::new();
                parts.iter().for_each(|part| branches.append(&mut part.branches()));
                branches
            }
            Self::Sequence(parts) if self.has_lazy() => {
                let mut heads = vec![Vec::new()];
                for tails in parts.iter().map(Self::branches) {
                    if let [tail] = &tails[..] {
                        heads.iter_mut().for_each(|head| head.extend(tail));
                    } else {
                        for head in std::mem::take(&mut heads) {
                            heads.extend(tails.iter().map(|tail| [&head[..], tail].concat()));
                        }
                    }
                }
                heads
            }
            _ => vec![vec![self]],
        }
    }

    /// How many [`branches`](Self::branches) it has, and their size in all, with counted
    /// repetitions written out.
    pub(super) fn measure(&self) -> (usize, usize) {
        let measures = self.parts().iter().map(Self::measure);
        match self {
            Self::Choice(_) if self.has_lazy() => measures.fold((0, 1), |all, part| {
                (part.0.saturating_add(all.0), part.1.saturating_add(all.1))
            }),
            Self::Sequence(_) if self.has_lazy() => measures.fold((1, 1), |all, part| {
                let size =
                    part.0.saturating_mul(all.1).saturating_add(part.1.saturating_mul(all.0));
                (part.0.saturating_mul(all.0), size)
            }),
            _ => (1, self.size()),
        }
    }

    fn size(&self) -> usize {
        let copies = match self {
            Self::Repeat { min, max, .. } => max.unwrap_or(*min).max(1) as usize,
            _ => 1,
        };
        let parts = self.parts().iter().map(Self::size).fold(0, usize::saturating_add);
        parts.saturating_mul(copies).saturating_add(1)
    }

    pub(super) fn to_regex(&self) -> Regex {
        let all = |parts: &[Self]| parts.iter().map(Self::to_regex).collect();
        match self {
            Self::Characters(ranges) => Regex::Class(ranges.clone()),
            Self::Bytes(ranges) => {
                let mut stand_ins = Vec::new();
                for (first, last) in [(0, 0x7f), (0x80, 0xff)] {
                    for &(low, high) in ranges {
                        let (low, high) = (low.max(first), high.min(last));
                        if low <= high {
                            stand_ins.push((Pattern::stand_in(low), Pattern::stand_in(high)));
                        }
                    }
                }
                Regex::Class(stand_ins)
            }
            Self::Sequence(parts) => Regex::Sequence(all(parts)),
            Self::Choice(parts) => Regex::Choice(all(parts)),
            &Self::Repeat { ref inner, min, max, lazy } => {
                Regex::Repeat { inner: Box::new(inner.to_regex()), min, max, lazy }
            }
            Self::Anchor(_) | Self::Lookahead { .. } => Regex::Sequence(Vec::new()),
        }
    }
}
