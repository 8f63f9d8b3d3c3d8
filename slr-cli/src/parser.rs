//! The interpreter, made to follow forks, and safe for grammars that the macro would refuse.
//!
//! Where a rule derives itself, or conflicts are settled badly, a parser can reduce for ever.

use std::collections::BTreeSet;

use slr_core::{Action, Interpreter, StateId, Terminal};

use crate::construction::{Construction, is_mistake};
use crate::vocabulary::CanTake;

/// A few empty rules that each double the last can call for more reductions than time allows.
const MAX_REDUCTIONS_PER_TOKEN: usize = 100_000;

/// How the moves on one token end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    /// It was shifted, or it was the end and the input was accepted.
    Taken,
    Rejected,
    Endless,
    /// The forks of the input are too many to follow.
    TooAmbiguous,
}

#[derive(Clone)]
pub(crate) struct Parser<'a> {
    construction: &'a Construction<'a>,
    interpreter: Interpreter<'a>,
    /// With forks, what is left of the winning reading, if one was found.
    plan: Option<std::vec::IntoIter<Action>>,
}

impl<'a> Parser<'a> {
    /// A parser that will be given `input`. Forks are decided by all of it.
    pub(crate) fn new(construction: &'a Construction<'_>, input: &[Terminal]) -> Self {
        let Construction { grammar, table, document, .. } = construction;
        let has_forks = !table.forks().is_empty();
        let plan = has_forks.then(|| table.winning_reading(grammar, document.start, input));
        let interpreter = Interpreter::new(grammar, table, document.start);
        Self { construction, interpreter, plan: plan.flatten().map(Vec::into_iter) }
    }

    pub(crate) fn stack(&self) -> &Interpreter<'a> {
        &self.interpreter
    }

    /// Moves until `lookahead` is taken or rejected. `observe` sees the stack before each move.
    pub(crate) fn read(
        &mut self,
        lookahead: Terminal,
        mut observe: impl FnMut(&Interpreter<'_>, Action),
    ) -> Fate {
        let Self { construction, interpreter, plan } = self;
        if construction.table.forks().is_empty() {
            return read_without_forks(construction, interpreter, lookahead, observe);
        }
        let Some(plan) = plan else { return Fate::TooAmbiguous };
        for action in plan {
            observe(interpreter, action);
            interpreter.make(action, lookahead);
            match action {
                Action::Reduce(_) => {}
                Action::Shift(_) | Action::Accept => return Fate::Taken,
                Action::Error => return Fate::Rejected,
            }
        }
        Fate::Endless
    }

    /// A parser that has read `prefix`, and will be given the rest of `input`.
    fn after(construction: &'a Construction<'_>, prefix: &[Terminal], input: &[Terminal]) -> Self {
        let mut parser = Self::new(construction, input);
        prefix.iter().for_each(|&terminal| _ = parser.read(terminal, |_, _| {}));
        parser
    }

    /// Whether only a mistake can go on from the last shift.
    fn is_mistaken(&self) -> bool {
        let Construction { grammar, automaton, .. } = self.construction;
        let top = self.interpreter.states()[self.interpreter.symbols().len()];
        let mut kernel = automaton.state(top).kernel.iter();
        kernel.all(|item| is_mistake(grammar, item.production))
    }
}

fn read_without_forks(
    construction: &Construction<'_>,
    parser: &mut Interpreter<'_>,
    lookahead: Terminal,
    mut observe: impl FnMut(&Interpreter<'_>, Action),
) -> Fate {
    // The top two states at each earlier move, for as long as the lower has stayed on the stack.
    // The moves since then depended on nothing else, so if the pair comes again, they repeat.
    let mut pairs: Vec<(usize, [StateId; 2])> = Vec::new();
    let mut seen = BTreeSet::new();
    for _ in 0..MAX_REDUCTIONS_PER_TOKEN {
        let states = parser.states();
        while let Some((_, pair)) = pairs.pop_if(|(depth, _)| *depth > states.len()) {
            seen.remove(&pair);
        }
        if let Some(&pair) = states.last_chunk() {
            if !seen.insert(pair) {
                break;
            }
            pairs.push((states.len(), pair));
        }
        observe(parser, construction.table.action(states[states.len() - 1], lookahead));
        match parser.step(lookahead) {
            Action::Reduce(_) => {}
            Action::Shift(_) | Action::Accept => return Fate::Taken,
            Action::Error => return Fate::Rejected,
        }
    }
    Fate::Endless
}

/// The terminals that some reading could take after `prefix`, with the end last.
pub(crate) fn expected(construction: &Construction<'_>, prefix: &[Terminal]) -> Vec<Terminal> {
    let mut read = Prefix::new(construction);
    prefix.iter().for_each(|&terminal| read.push(Some(terminal)));
    let terminals = construction.grammar.terminals().skip(1).chain([Terminal::END]);
    terminals.filter(|&terminal| read.can_take(terminal)).collect()
}

/// What a lexer asks about contextual tokens, for one input.
pub(crate) fn oracle<'a>(construction: &'a Construction<'_>) -> Box<CanTake<'a>> {
    let mut prefix = Prefix::new(construction);
    Box::new(move |tokens, terminal| {
        if tokens.len() < prefix.len() {
            prefix = Prefix::new(construction);
        }
        tokens[prefix.len()..].iter().for_each(|token| prefix.push(token.0));
        prefix.can_take(terminal)
    })
}

/// The beginning of an input, which grows a token at a time.
struct Prefix<'a> {
    construction: &'a Construction<'a>,
    terminals: Vec<Option<Terminal>>,
    /// Without forks, a parser that has read it all, unless it was rejected.
    parser: Option<Parser<'a>>,
}

impl<'a> Prefix<'a> {
    fn new(construction: &'a Construction<'_>) -> Self {
        let parser = construction.table.forks().is_empty().then(|| Parser::new(construction, &[]));
        Self { construction, terminals: Vec::new(), parser }
    }

    fn len(&self) -> usize {
        self.terminals.len()
    }

    /// Adds a token; `None` for an invalid one.
    fn push(&mut self, terminal: Option<Terminal>) {
        self.terminals.push(terminal);
        self.parser
            .take_if(|parser| terminal.is_none_or(|it| parser.read(it, |_, _| {}) != Fate::Taken));
    }

    /// Whether some reading could take `terminal` next.
    fn can_take(&self, terminal: Terminal) -> bool {
        let Construction { grammar, table, .. } = self.construction;
        let parser = if table.forks().is_empty() {
            self.parser.clone()
        } else {
            let input: Option<Vec<_>> =
                self.terminals.iter().copied().chain([Some(terminal)]).collect();
            input.map(|input| Parser::after(self.construction, &input[..self.len()], &input))
        };
        Some(terminal) != grammar.error_terminal()
            && parser.is_some_and(|mut it| {
                it.read(terminal, |_, _| {}) == Fate::Taken && !it.is_mistaken()
            })
    }
}
