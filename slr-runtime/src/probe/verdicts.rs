//! Remembers whether a token could be read from points down the real stack. Without that, each
//! question on top of a long right-recursive list would walk the whole list.

use alloc::vec::Vec;

/// A walk down the stack is remembered once in this many entries.
const STRIDE: u32 = 32;

/// A state on top of so many real entries, and the terminal that comes next.
#[derive(Clone, Copy, PartialEq)]
struct Question {
    depth: u32,
    state: u32,
    terminal: u32,
}

/// The answers, by depth over [`STRIDE`].
#[derive(Default)]
pub(super) struct Verdicts(Vec<Vec<(Question, bool)>>);

/// The questions that one walk has passed, which all have the answer that it will find.
pub(super) struct Passed {
    stretch: u32,
    questions: Vec<Question>,
}

impl Verdicts {
    pub(super) fn remember(&mut self, passed: Passed, verdict: bool) {
        for question in passed.questions {
            let stretch = (question.depth / STRIDE) as usize;
            while self.0.len() <= stretch {
                self.0.push(Vec::new());
            }
            self.0[stretch].push((question, verdict));
        }
    }

    /// Drops what depends on the entries from `depth` up.
    #[inline]
    pub(super) fn forget_from(&mut self, depth: usize) {
        self.0.truncate(depth / STRIDE as usize);
    }
}

impl Passed {
    pub(super) fn new(height: usize) -> Self {
        // Short walks are not worth remembering.
        Self { stretch: (height as u32 / STRIDE).saturating_sub(1), questions: Vec::new() }
    }

    /// Goes on to a further point, and returns the answer if it is known from there.
    pub(super) fn pass(
        &mut self,
        verdicts: &Verdicts,
        depth: u32,
        state: usize,
        terminal: usize,
    ) -> Option<bool> {
        if depth / STRIDE >= self.stretch {
            return None;
        }
        self.stretch = depth / STRIDE;
        let question = Question { depth, state: state as u32, terminal: terminal as u32 };
        let mut known = verdicts.0.get(self.stretch as usize).into_iter().flatten();
        let verdict = known.find(|known| known.0 == question).map(|known| known.1);
        if verdict.is_none() {
            self.questions.push(question);
        }
        verdict
    }
}
