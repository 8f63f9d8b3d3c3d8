//! Tries edits, and the tokens ahead, on imagined stacks.
//!
//! What the next token is may depend on the stack, and on the edits before it. So what lies ahead is
//! not a list but a graph of places. Each token in it is lexed once for each set of answers that
//! the lexer gets.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use crate::lexer::Link;
use crate::probe::{Probe, StackId, Tried, mix};
use crate::source::{Checkpoint, Context, Extent, Lexeme, Scout};
use crate::stack::Anchor;
use crate::tables::END;

/// Past this many, the places that earlier errors looked at are dropped.
const MOST_PLACES: usize = 50_000;
/// The work of lexing a token and keeping its place, as so many moves.
const STEPS_PER_SIGHTING: usize = 6;
/// A long string or comment takes one more for so many bytes.
const BYTES_PER_STEP: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Edit {
    /// Read the next token as it is.
    Keep,
    Delete,
    Insert(usize),
}

/// Where the parser and the lexer would be.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Spot {
    pub(super) stack: StackId,
    place: usize,
}

struct Place {
    checkpoint: Checkpoint,
    /// The last that was found there, as an index into [`Places::sightings`].
    sighting: Option<usize>,
}

/// A token that was found at a place.
struct Sighting {
    lexeme: Lexeme,
    next: usize,
    /// What the parser said that it could take, as a range of [`Places::answers`].
    answers: Range<usize>,
    /// Another at the same place.
    earlier: Option<usize>,
}

/// What has been seen ahead.
#[derive(Default)]
pub(super) struct Places {
    all: Vec<Place>,
    indices: BTreeMap<Checkpoint, usize>,
    sightings: Vec<Sighting>,
    answers: Vec<(usize, bool)>,
}

impl Places {
    /// The spot of `stack` at `checkpoint`, which the source has reached.
    #[inline]
    pub(super) fn begin(&mut self, stack: StackId, checkpoint: Checkpoint) -> Spot {
        let is_past = self.indices.last_key_value().is_some_and(|last| *last.0 < checkpoint);
        if is_past || self.all.len() > MOST_PLACES {
            self.all.clear();
            self.indices.clear();
            self.sightings.clear();
            self.answers.clear();
        }
        Spot { stack, place: self.index_of(checkpoint) }
    }

    #[inline]
    fn index_of(&mut self, checkpoint: Checkpoint) -> usize {
        *self.indices.entry(checkpoint).or_insert_with(|| {
            self.all.push(Place { checkpoint, sighting: None });
            self.all.len() - 1
        })
    }
}

pub(super) struct Explorer<'a> {
    /// By terminal: its text if it is a literal, and how often it has been read.
    pub(super) literals: &'a [&'static str],
    pub(super) counts: &'a [usize],
    pub(super) probe: Probe<'a>,
    pub(super) scout: &'a mut dyn Scout,
    pub(super) places: &'a mut Places,
    pub(super) is_context_sensitive: bool,
}

impl Explorer<'_> {
    #[inline]
    pub(super) fn lexeme(&mut self, spot: Spot) -> &Lexeme {
        let sighting = self.sight(spot);
        &self.places.sightings[sighting].lexeme
    }

    #[inline]
    pub(super) fn terminal(&mut self, spot: Spot) -> usize {
        self.lexeme(spot).terminal
    }

    #[inline]
    pub(super) fn can_read_next(&mut self, spot: Spot) -> bool {
        let terminal = self.terminal(spot);
        self.probe.can_read(spot.stack, terminal)
    }

    /// How far the input has been read. Tokens without text may not add to it.
    #[inline]
    pub(super) fn progress(&self, spot: Spot) -> usize {
        self.places.all[spot.place].checkpoint.offset
    }

    /// The lexer's stack of modes, unless it is empty.
    #[inline]
    pub(super) fn modes(&self, spot: Spot) -> Option<Link> {
        Some(self.places.all[spot.place].checkpoint.modes).filter(|&modes| modes != Link::default())
    }

    /// Equal for spots that fare alike from here on, and all but surely different for others.
    #[inline]
    pub(super) fn fingerprint(&self, spot: Spot) -> u64 {
        mix(self.probe.fingerprint(spot.stack), spot.place)
    }

    /// Whether the token that was read last can only be part of a mistake.
    #[inline]
    pub(super) fn is_in_mistake(&self, spot: Spot) -> bool {
        let (probe, language) = (&self.probe, self.probe.language);
        language.outline.as_ref().filter(|_| language.mistakes.is_some()).is_some_and(|outline| {
            probe.tops(spot.stack).all(|top| outline.is_mistaken(language, probe.state(top)))
        })
    }

    /// Whether no token with text is left.
    #[inline]
    pub(super) fn is_at_end(&mut self, mut spot: Spot) -> bool {
        loop {
            self.probe.steps += 1;
            match *self.lexeme(spot) {
                Lexeme { terminal: END, .. } => return true,
                Lexeme { extent: Extent::Text(_), .. } => return false,
                _ => spot = self.pass(spot),
            }
        }
    }

    /// The spot after the next token, if that is given up but still opens and closes what it does.
    #[inline]
    pub(super) fn pass(&mut self, spot: Spot) -> Spot {
        let sighting = self.sight(spot);
        Spot { place: self.places.sightings[sighting].next, ..spot }
    }

    /// Makes an edit, with the moves that it calls for until the probe's steps reach `limit`.
    #[inline]
    pub(super) fn apply(&mut self, spot: Spot, edit: Edit, limit: usize) -> Tried<Spot> {
        let checkpoint = self.places.all[spot.place].checkpoint;
        let (terminal, anchor, mut place) = match edit {
            // Each inserted token is told from the others by where it seems to start.
            Edit::Insert(terminal) => (terminal, self.next_anchor(), spot.place),
            Edit::Keep | Edit::Delete => {
                let sighting = self.sight(spot);
                let Sighting { lexeme, next, .. } = &self.places.sightings[sighting];
                (lexeme.terminal, Anchor::of(&lexeme.extent), *next)
            }
        };
        let stack = match edit {
            Edit::Delete if terminal == END => return Tried::Rejected,
            Edit::Delete => spot.stack,
            _ => match self.probe.read(spot.stack, terminal, anchor, limit) {
                Tried::Shifted(stack) => stack,
                Tried::Accepted(_) => return Tried::Accepted(spot),
                Tried::Rejected => return Tried::Rejected,
                Tried::Unfinished => return Tried::Unfinished,
            },
        };
        if self.is_context_sensitive && edit != Edit::Keep {
            let next = self.places.all[place].checkpoint;
            let changed = match edit {
                Edit::Delete => self.scout.after_deletion(checkpoint, terminal, next),
                _ => self.scout.after_insertion(checkpoint, terminal),
            };
            if changed != next {
                place = self.places.index_of(changed);
            }
        }
        Tried::Shifted(Spot { stack, place })
    }

    /// Makes each edit in turn, for as long as the parser can go on.
    #[inline]
    pub(super) fn follow(&mut self, mut spot: Spot, edits: &[Edit], limit: usize) -> Tried<Spot> {
        for &edit in edits {
            match self.apply(spot, edit, limit) {
                Tried::Shifted(next) => spot = next,
                last => return last,
            }
        }
        Tried::Shifted(spot)
    }

    /// The anchor that a token would get if it were inserted now.
    #[inline]
    pub(super) fn next_anchor(&self) -> Anchor {
        Anchor { start: usize::MAX / 2 + self.probe.workspace.links.len(), length: 0 }
    }

    #[inline]
    fn sight(&mut self, Spot { stack, place }: Spot) -> usize {
        let Self { probe, places, .. } = self;
        let mut known = places.all[place].sighting;
        while let Some(index) = known {
            let Sighting { answers, earlier, .. } = &places.sightings[index];
            let mut answers = places.answers[answers.clone()].iter();
            if answers.all(|&(terminal, answer)| probe.can_read(stack, terminal) == answer) {
                return index;
            }
            known = *earlier;
        }
        let (first, checkpoint) = (places.answers.len(), places.all[place].checkpoint);
        let mut asked = Asked { probe, stack, answers: &mut places.answers };
        let (lexeme, next) = self.scout.peek(checkpoint, &mut asked);
        probe.steps +=
            STEPS_PER_SIGHTING + next.offset.saturating_sub(checkpoint.offset) / BYTES_PER_STEP;
        let (next, answers) = (places.index_of(next), first..places.answers.len());
        let earlier = places.all[place].sighting.replace(places.sightings.len());
        places.sightings.push(Sighting { lexeme, next, answers, earlier });
        places.sightings.len() - 1
    }
}

/// An imagined stack, which notes what the lexer asks of it.
struct Asked<'a, 'probe> {
    probe: &'a mut Probe<'probe>,
    stack: StackId,
    answers: &'a mut Vec<(usize, bool)>,
}

impl Context for Asked<'_, '_> {
    #[inline]
    fn can_take(&mut self, terminal: usize) -> bool {
        let answer = self.probe.can_read(self.stack, terminal);
        self.answers.push((terminal, answer));
        answer
    }

    #[inline]
    fn keeps_skipped(&self) -> bool {
        false
    }

    #[inline]
    fn skipped(&mut self, _: Option<usize>, _: Range<usize>) {}
}

impl Spot {
    /// The same place in the input, with another stack.
    #[inline]
    pub(super) fn on(self, stack: StackId) -> Self {
        Self { stack, ..self }
    }
}
