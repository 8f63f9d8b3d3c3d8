//! Finds what to say of a syntax error, from the stack as it stood after the last shift. None of
//! this runs until there is an error.
//!
//! | Module | Finds |
//! |---|---|
//! | here | The tokens that could have been read |
//! | `outline` | The phrases that are open, by the grammar's own items |
//! | `outlook` | Which of those tokens to leave out, and which labels stand for them |
//! | `mistakes` | The mistakes in a reduction, and one that was read before the error but not yet reduced |
//! | `openers` | What a closing token would close |
//! | `indentation` | Which phrase was really left open |
//! | `rereading` | What the first reading kept no record of |

mod indentation;
mod mistakes;
mod openers;
mod outline;
mod outlook;
mod rereading;

use alloc::vec::Vec;

pub(crate) use indentation::Indentation;
pub use mistakes::MistakeFinder;
pub(crate) use mistakes::{first_mistake, mistakes_in};
pub(crate) use openers::innermost_opener;
pub use openers::{Pairs, Role};
pub(crate) use outline::{Closures, Item, OpenPhrases};
pub use outline::{Insertion, Outline};
pub use outlook::Refine;
pub use rereading::explain;

use crate::error::{Error, ErrorKind, Locator, Report};
use crate::glue::impossible;
use crate::probe::{Probe, StackId, Workspace};
use crate::source::{Lexeme, Source};
use crate::stack::{Anchor, Room, Stack};
use crate::tables::{END, Language, Move};

/// How many symbols down the stack labels and mistakes are heeded: as a rule, and where errors or
/// questions come so thick that time would not stay linear. With a window of 0 they are not heeded.
pub(crate) const WIDE_WINDOW: usize = 1_024;
pub(crate) const NARROW_WINDOW: usize = 32;

/// A token that could be read.
#[derive(Clone, Copy)]
pub(crate) struct Prospect {
    pub(crate) terminal: usize,
    /// The label of the phrase that it would begin.
    pub(crate) label: Option<&'static str>,
    /// Whether it is worth listing: it does more than lengthen a labelled phrase.
    pub(crate) is_wanted: bool,
}

/// What may come next.
pub(crate) struct Outlook {
    /// Sorted by name.
    pub(crate) prospects: Vec<Prospect>,
    /// What a message lists, unless that is just the names of `prospects`.
    pub(crate) wanted: Option<Vec<&'static str>>,
    /// Whether the input so far can go on with no mistake and no `error`.
    pub(crate) is_sound: bool,
    /// The labelled phrases that could end here, and where they start.
    pub(crate) complete: Vec<(&'static str, usize)>,
}

impl Outlook {
    pub(crate) fn new(probe: &mut Probe<'_>, stack: StackId, window: usize) -> Self {
        let (language, mut prospects) = (probe.language, Vec::new());
        for terminal in language.terminals() {
            if probe.can_read(stack, terminal) {
                prospects.push(Prospect { terminal, label: None, is_wanted: true });
            }
        }
        let is_sound = !prospects.is_empty();
        let mut outlook = Self { prospects, wanted: None, is_sound, complete: Vec::new() };
        if let Some(Refine(refine)) = language.refine.filter(|_| window > 0) {
            refine(probe, stack, window, &mut outlook);
        }
        outlook
    }

    /// The sorted names of the tokens. Those with one name count once.
    pub(crate) fn expected(&self, language: &Language<'_>) -> Vec<&'static str> {
        let mut names = Vec::new();
        for prospect in &self.prospects {
            if names.last() != Some(&language.names[prospect.terminal]) {
                names.push(language.names[prospect.terminal]);
            }
        }
        names
    }

    pub(crate) fn find(&self, terminal: usize) -> Option<&Prospect> {
        self.prospects.iter().find(|prospect| prospect.terminal == terminal)
    }
}

/// Why the driver stopped.
pub(crate) enum Stop<E> {
    Rejected(Lexeme),
    /// It was about to reduce by a production with a mistake in it.
    Mistaken {
        error: Error<E>,
        production: usize,
        before: Lexeme,
    },
    Failed(Error<E>),
    /// An action has reported an error.
    Reported,
}

impl<E> From<Error<E>> for Stop<E> {
    #[inline(always)]
    fn from(error: Error<E>) -> Self {
        Self::Failed(error)
    }
}

/// The error that a parse ends with. `reported` is the first that an action reported.
#[inline(always)]
pub(crate) fn conclude<E>(
    language: &Language<'_>,
    stack: &Stack<impl Room>,
    source: &mut impl Source,
    reported: Option<Error<E>>,
    stop: Stop<E>,
) -> Error<E> {
    if language.is_hasty {
        // `explain` finishes an action's error, and replaces any other.
        return match (reported, stop) {
            (Some(error), _) | (None, Stop::Failed(error)) => error,
            _ => Report::new(ErrorKind::UnexpectedToken, 0..0).into_error(),
        };
    }
    let mut workspace = Workspace::new();
    // A deep stack is not to be taken for ambiguity.
    workspace.forks.allowance = usize::MAX;
    let probe = &mut Probe::over(language, stack.top(Anchor::UNKNOWN), &mut workspace);
    let error = match (reported, stop) {
        (Some(error), _) | (None, Stop::Failed(error)) => error,
        // The reduction may be a default one, made for a token that is wrong anyway.
        (None, Stop::Mistaken { error, production, before })
            if is_forced(probe, production) || probe.can_read(probe.top(), before.terminal) =>
        {
            error
        }
        (None, Stop::Rejected(lexeme) | Stop::Mistaken { before: lexeme, .. }) => {
            reject(probe, probe.top(), source, &lexeme, stack.end, WIDE_WINDOW).0
        }
        (None, Stop::Reported) => impossible(),
    };
    let passed = mistakes::passed(language, probe, stack.top(Anchor::UNKNOWN));
    let passed = passed.filter(|mistake| mistake.span.end <= error.span().start);
    Locator::new(source.text()).locate(passed.map_or(error, Report::into_error))
}

/// Whether the stack would be reduced by `production` whatever came next.
#[inline]
fn is_forced(probe: &mut Probe<'_>, production: usize) -> bool {
    let (tables, mut stack) = (&probe.language.tables, probe.top());
    while let Some(forced) = tables.forced_reduction(probe.state(stack)) {
        if forced == production {
            return true;
        }
        let shape = tables.shape(forced);
        let below = (0..shape.length).fold(stack, |stack, _| probe.pop(stack).1);
        let state = tables.goto.look_up(shape.left_side, probe.state(below));
        stack = probe.push(below, state, Anchor::UNKNOWN);
    }
    false
}

/// The error of rejecting `lexeme` on `stack`, where the last token ends at `end`.
#[inline(always)]
pub(crate) fn reject<E>(
    probe: &mut Probe<'_>,
    stack: StackId,
    source: &mut impl Source,
    lexeme: &Lexeme,
    end: usize,
    window: usize,
) -> (Error<E>, Outlook) {
    let (mut report, outlook) = describe(probe, stack, lexeme, end, window);
    let span = report.span.clone();
    if lexeme.terminal == probe.language.names.len() {
        report.set_fault(source.take_fault(&span), probe.language.show_lexer_error);
    }
    let mut could_take = |start, terminal| {
        if start >= span.start.min(end) {
            outlook.find(terminal).is_some()
        } else {
            could_have_read(probe, stack, start, terminal)
        }
    };
    report.is_incomplete = report.is_incomplete || source.could_go_on(&span, &mut could_take);
    (report.into_error(), outlook)
}

/// The part of [`reject`] that needs no source.
#[cold]
pub(crate) fn describe(
    probe: &mut Probe<'_>,
    stack: StackId,
    lexeme: &Lexeme,
    end: usize,
    window: usize,
) -> (Report, Outlook) {
    let (language, mut outlook) = (probe.language, Outlook::new(probe, stack, window));
    let found = language.names.get(lexeme.terminal).copied();
    let mistake = language.mistaken_token(lexeme.terminal);
    let (kind, span) = match (mistake, found) {
        _ if lexeme.terminal == END => (ErrorKind::UnexpectedEnd, end..end),
        (Some(_), _) => (ErrorKind::Mistake, lexeme.extent.span()),
        (None, Some(_)) => (ErrorKind::UnexpectedToken, lexeme.extent.span()),
        (None, None) => (ErrorKind::InvalidToken, lexeme.extent.span()),
    };
    let mut report = Report::new(kind, span);
    report.message = mistake;
    if mistake.is_none() {
        (report.expected, report.wanted) = (outlook.expected(language), outlook.wanted.take());
        if let Some((opener, closer)) = innermost_opener(probe, stack, &outlook) {
            report.add_note(opener.span(), [language.names[closer], " would close this"]);
        }
    }
    (report.found, report.is_sound) = (found, outlook.is_sound);
    report.is_incomplete = lexeme.terminal == END && outlook.is_sound;
    (report, outlook)
}

/// Whether `terminal` could have stood in place of the token that was read at `start`. Once that
/// token is inside a larger symbol, it is given the benefit of the doubt.
fn could_have_read(
    probe: &mut Probe<'_>,
    mut stack: StackId,
    start: usize,
    terminal: usize,
) -> bool {
    for _ in 0..probe.height(stack).min(WIDE_WINDOW) {
        let (anchor, below) = probe.pop(stack);
        if anchor.start == start {
            return probe.language.tables.look_up_action(probe.state(below), terminal)
                != Move::Reject
                && probe.can_read(below, terminal);
        } else if anchor.start < start {
            break;
        }
        stack = below;
    }
    true
}
