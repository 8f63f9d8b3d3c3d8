//! The built-in lexer: longest match over a DFA that was built at compile time.
//!
//! | Module | Job |
//! |---|---|
//! | `quick` | Runs the DFA until it stops, and expects to have a match then |
//! | `fallback` | Whatever else can happen: backing up, and characters beyond ASCII |
//! | `next` | Turns matches into tokens: skips, keywords, contextual tokens and modes |
//! | `layout` | The tokens that stand for line structure |
//! | `scout` | Reading ahead, and the effect of repairs |
//! | `cut_off` | Whether more text could mend an error |
//!
//! Each feature hangs on a field of the tables, which are constants. So a grammar has the code of
//! only those that it uses.

pub(crate) mod byte_set;
mod cut_off;
mod fallback;
pub(crate) mod format;
pub(crate) mod keywords;
mod layout;
mod next;
mod quick;
mod scout;
mod stacks;

use alloc::boxed::Box;
use core::ops::Range;

use cut_off::CutOffs;
use fallback::Memo;
use format::{Lexicon, SpecialRule};
pub(crate) use layout::Lines;
use layout::Nesting;
pub(crate) use stacks::Link;
use stacks::Stacks;

use crate::glue::cold_path;
use crate::source::{Checkpoint, Context, Fault, Lexeme, Scout, Source, Token};

/// What a lexer reads: `str` or `[u8]`.
pub trait Input {
    fn bytes(&self) -> &[u8];

    /// `None` for bytes, even if they are UTF-8.
    fn text(&self) -> Option<&str>;
}

impl Input for str {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn text(&self) -> Option<&str> {
        Some(self)
    }
}

impl Input for [u8] {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn text(&self) -> Option<&str> {
        None
    }
}

/// Its address must never leave inlined code, not even for a destructor. Only then does the
/// optimiser keep it in registers, and drop the fields that a grammar has no use for.
pub struct Lexer<'a, L, I: ?Sized> {
    lexicon: L,
    input: &'a I,
    offset: usize,
    modes: Link,
    /// The top of `modes`.
    mode: usize,
    /// What `modes` was after the skips that came before the last token.
    modes_before_token: Link,
    /// Before this offset the quick path is closed, as it would not heed the [`Memo`].
    horizon: usize,
    /// These two are constants, where the lexer is inlined.
    has_memo: bool,
    has_head_start: bool,
    scratch: &'a mut Scratch,
}

/// What a [`Lexer`] shares with its scouts, and all that it may need to allocate.
#[derive(Default)]
pub struct Scratch {
    /// Those of the source. Most tokens only test them, so they are not worth registers.
    lines: Lines,
    cut_offs: CutOffs,
    modes: OnDemand<Stacks<usize>>,
    nesting: OnDemand<Nesting>,
    memo: OnDemand<Memo>,
}

/// Made when it is first used, so that the many parses that need none have nothing to set up.
#[derive(Default)]
struct OnDemand<T>(Option<Box<T>>);

impl<T: Default> OnDemand<T> {
    #[inline(always)]
    fn get(&mut self) -> &mut T {
        self.0.get_or_insert_with(|| {
            cold_path();
            Box::default()
        })
    }
}

impl<'a, L: Lexicon, I: Input + ?Sized> Lexer<'a, L, I> {
    #[inline(always)]
    pub fn new(lexicon: L, input: &'a I, scratch: &'a mut Scratch) -> Self {
        let modes = Link::EMPTY;
        Self {
            lexicon,
            input,
            offset: 0,
            modes,
            mode: 0,
            modes_before_token: modes,
            horizon: 0,
            has_memo: lexicon.tables().patience.is_some(),
            has_head_start: true,
            scratch,
        }
    }

    /// The same for a parser that stops at the first invalid token.
    #[inline(always)]
    pub fn until_invalid(self) -> Self {
        let has_memo = self.has_memo && !self.lexicon.tables().overruns_only_invalid_text;
        Self { has_memo, ..self }
    }

    /// The same with less code, and less speed.
    #[inline(always)]
    pub fn compact(self) -> Self {
        Self { has_head_start: false, ..self }
    }

    #[inline(always)]
    fn here(&self) -> Checkpoint {
        let has_layout = self.lexicon.tables().layout.is_some();
        let lines = if has_layout { self.scratch.lines } else { Lines::default() };
        Checkpoint { offset: self.offset, modes: self.modes, lines }
    }

    #[inline(always)]
    fn move_to(&mut self, at: Checkpoint) {
        self.offset = at.offset;
        if self.lexicon.tables().layout.is_some() {
            self.scratch.lines = at.lines;
        }
        self.set_modes(at.modes);
    }

    #[inline(always)]
    fn set_modes(&mut self, modes: Link) {
        if self.has_modes() {
            (self.modes, self.mode) = (modes, self.scratch.modes.get().top(modes).unwrap_or(0));
        }
    }

    /// It may be true without need, but is sure to be a constant.
    #[inline(always)]
    fn has_modes(&self) -> bool {
        !self.lexicon.tables().special_rules.is_empty()
    }

    #[inline(always)]
    fn share_stacks(&mut self) {
        if self.has_modes() {
            self.scratch.modes.get().share();
        }
        if self.lexicon.tables().layout.is_some() {
            self.scratch.nesting.get().share();
        }
    }
}

impl<L: Lexicon, I: Input + ?Sized> Source for Lexer<'_, L, I> {
    type Value = ();

    const IS_FINITE: bool = true;
    const IS_STEERED: bool = false;

    #[inline(always)]
    fn next_token(&mut self, context: &mut impl Context) -> Token<()> {
        let Lexeme { terminal, extent } = self.next_lexeme(context);
        Token { terminal, extent, value: Some(()) }
    }

    #[inline(always)]
    fn leave_open(&mut self) {
        if self.lexicon.tables().layout.is_some() {
            self.scratch.nesting.get().may_go_on = true;
        }
    }

    #[inline(always)]
    fn is_context_sensitive(&self) -> bool {
        let tables = self.lexicon.tables();
        tables.layout.is_some()
            || !tables.contests.is_empty()
            || tables.keywords.is_some_and(|keywords| keywords.first_contextual.is_some())
            || tables.special_rules.iter().any(SpecialRule::changes_mode)
    }

    #[inline(always)]
    fn checkpoint(&mut self) -> Checkpoint {
        self.share_stacks();
        self.here()
    }

    #[inline(always)]
    fn scout(&mut self) -> impl Scout {
        self.share_stacks();
        Lexer {
            horizon: self.scratch.memo.0.as_ref().map_or(0, |memo| memo.horizon),
            ..Lexer::new(self.lexicon, self.input, self.scratch)
        }
    }

    #[inline(always)]
    fn advance(&mut self, next: Checkpoint) -> Option<()> {
        self.move_to(next);
        Some(())
    }

    #[inline(always)]
    fn take_fault(&mut self, span: &Range<usize>) -> Option<Fault> {
        self.lexicon.tables().layout?.indentation?;
        // No other invalid token is empty.
        span.is_empty().then(|| Fault::Message(self.scratch.nesting.get().misalignment()))
    }

    #[inline(always)]
    fn could_go_on(
        &mut self,
        span: &Range<usize>,
        could_take: &mut dyn FnMut(usize, usize) -> bool,
    ) -> bool {
        let has_layout = self.lexicon.tables().layout.is_some();
        has_layout
            && self.scratch.nesting.get().closed_by_end == Some(span.start)
            && span.is_empty()
            || self.scratch.cut_offs.could_go_on(
                self.lexicon,
                self.input.bytes(),
                span.start,
                could_take,
            )
    }

    #[inline(always)]
    fn text(&self) -> Option<&[u8]> {
        Some(self.input.bytes())
    }
}
