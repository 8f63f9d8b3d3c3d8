//! The runtime on any grammar, with the tables that the macro would emit and one stack of values.

use std::collections::VecDeque;
use std::ops::Range;

use slr::__private::{
    self as runtime, Actions, Array, Language, Lexer, Machine, NodeNames, OwnLexer, Recovery,
    Reduced, Reporter, Semantics, Spellings, Top, Upkeep,
};
use slr::{Error, Trace};
use slr_core::__private::{Guide, TokenFacts};
use slr_core::{Numbers, Origin, PackedTable, ProductionId, Symbol, Terminal, Tuning};

use super::{Placed, Push, Report, Subject, Tree, words};
use crate::case::Case;
use crate::value::Show;

#[derive(Clone, Copy)]
pub(crate) struct Interpreted<'a> {
    case: &'a Case,
    has_own_lexer: bool,
    fast: &'static Language<'static>,
    textbook: &'static Language<'static>,
    recovery: &'static Recovery<'static>,
    /// By row of the tables for recovery: 1 if a tail is on top.
    tails: Array<'static>,
}

/// Runs `$work` on the tokens of `$text`.
macro_rules! with_source {
    ($parser:expr, $text:expr, |$source:ident| $work:expr) => {
        if $parser.has_own_lexer {
            let classify = |word, _: &mut dyn FnMut(usize) -> bool| ($parser.terminal(word), word);
            let (invalid, backlog) = ($parser.fast.names.len(), &mut Default::default());
            #[allow(unused_mut)]
            let mut $source = OwnLexer::new(words($text), classify, invalid, false, backlog);
            $work
        } else {
            let tables = $parser.case.definition.lexer.as_ref().unwrap().lexer.view();
            let scratch = &mut Default::default();
            #[allow(unused_mut)]
            let mut $source = Lexer::new(&tables, $text.as_bytes(), scratch);
            $work
        }
    };
}

impl<'a> Interpreted<'a> {
    /// One with the built-in lexer and, if words are tokens, one with the user's.
    pub(crate) fn all(case: &'a Case) -> Vec<Self> {
        let (definition, grammar) = (&case.definition, leak(case.grammar().clone()));
        let names = lasting(definition.tokens.iter().map(|token| &token.label[..]));
        let literals = definition.tokens.iter().map(|it| it.literal.as_deref().unwrap_or_default());
        let literals = lasting(literals.map(|bytes| str::from_utf8(bytes).unwrap()));
        let facts = names.iter().zip(literals).map(|(name, &text)| TokenFacts {
            name,
            literal: Some(text).filter(|text| !text.is_empty()),
            is_valueless: false,
        });
        let automaton = leak(case.automaton.clone());
        let guide = leak(Guide::new(grammar, automaton, &facts.collect::<Vec<_>>()));
        let waits = grammar.productions().map(|(id, _)| definition.reads_next_start(id));
        let waits = leak(Numbers::optional(waits.map(|waits| waits.then_some(0)))).view();
        let pack = |tuning| {
            let table = leak(PackedTable::new(grammar, &case.analysis, &case.table, tuning));
            let states = leak(guide.states(table, true));
            let language = guide.language((table, states), names, &guide.texts, 10_000);
            (table, leak(Language { waits, ..language }))
        };
        let work = grammar.productions().zip(&definition.work);
        let idle: Vec<_> =
            work.map(|((_, one), work)| work.is_none() && one.mistakes.is_empty()).collect();
        let (table, &language) = pack(Tuning::Compact);
        let is_tail = |symbol: &Option<Symbol>| matches!(*symbol, Some(Symbol::Nonterminal(rule)) if grammar.origin(rule) == Origin::Tail);
        let tails: Numbers = table.symbols().iter().map(|top| usize::from(is_tail(top))).collect();
        let built_in = Self {
            case,
            has_own_lexer: false,
            fast: pack(Tuning::Fast(&idle)).1,
            textbook: pack(Tuning::Textbook).1,
            recovery: leak(Recovery {
                language,
                literals,
                repairs: !definition.options.no_repair,
                uses_recovered: true,
            }),
            tails: leak(tails).view(),
        };
        let own = Self { has_own_lexer: true, ..built_in };
        let own = case.draft.features.has_plain_words().then_some(own);
        [built_in].into_iter().chain(own).collect()
    }

    fn terminal(&self, word: &str) -> usize {
        let literals = self.recovery.literals;
        literals.iter().position(|&text| text == word).unwrap_or(literals.len())
    }

    /// As the macro's `parse` does it.
    fn parse_with<'t, M>(
        &self,
        text: &'t str,
        reads_spans: bool,
        actions: &mut M,
    ) -> Result<(), Error>
    where
        M: Semantics<(), runtime::DefaultError> + Semantics<&'t str, runtime::DefaultError>,
    {
        let exact = self.fast;
        if self.has_own_lexer {
            return with_source!(self, text, |source| runtime::parse(
                exact,
                0,
                &mut source,
                actions
            ))
            .map(drop);
        }
        let is_hasty = exact.forking.is_none() && exact.mistakes.is_none();
        let language = &Language { is_hasty, has_spans: reads_spans || !is_hasty, ..*exact };
        let tables = &self.case.definition.lexer.as_ref().unwrap().lexer.view();
        let (text, first, second) =
            (text.as_bytes(), &mut Default::default(), &mut Default::default());
        let lexer = |scratch| Lexer::new(tables, text, scratch).until_invalid();
        runtime::parse(language, 0, &mut lexer(first), actions).map(drop).map_err(|error| {
            runtime::explain(exact, 0, (&mut lexer(second).compact(), text), error, is_hasty)
        })
    }

    fn values(&self) -> Values<'a> {
        Values { case: self.case, stack: Vec::new() }
    }
}

impl Subject for Interpreted<'_> {
    fn describe(&self) -> String {
        format!("the runtime, {} lexer", if self.has_own_lexer { "own" } else { "built-in" })
    }

    fn parse(&self, text: &str) -> Result<String, Error> {
        let mut values = self.values();
        let parsed = self.parse_with(text, true, &mut &mut values);
        // Actions that ask for no span spare the driver some work, which must change no error.
        let unplaced = self.parse_with(text, false, &mut NoActions);
        assert_eq!(parsed.as_ref().map_err(Report::from), unplaced.as_ref().map_err(Report::from));
        parsed.map(|()| values.last())
    }

    fn parse_prefix(&self, text: &str) -> Result<(String, usize), Error> {
        let mut values = self.values();
        let end = with_source!(self, text, |source| {
            runtime::parse_prefix(self.fast, 0, &mut source, &mut &mut values)
        })?;
        Ok((values.last(), end))
    }

    fn expected(&self, text: &str) -> Result<Vec<&'static str>, Error> {
        with_source!(self, text, |source| runtime::expected(self.fast, 0, &mut source))
    }

    fn recover(&self, text: &str) -> (Option<String>, Vec<Error>) {
        let (mut values, arguments) = (self.values(), &mut ());
        let upkeep = Upkeep::<Values<'_>, (), _> {
            stacks: self.tails,
            dependent_tokens: Array::EMPTY,
            insert: |values, (), terminal, span| values.token(terminal, span).map(|()| true),
            recovered: |values, recovered| values.stack.push(recovered.text()),
            discard: |values, is_tail| {
                assert_eq!(is_tail, 0, "a tail rested on the stack");
                values.stack.pop();
            },
        };
        let (is_complete, errors) = with_source!(self, text, |source| {
            let actions = Actions::new(
                &mut values,
                arguments,
                |values, (), terminal, _, span, _| values.token(terminal, span),
                |values, (), production, top, _| values.phrase(production, top),
                |_, (), _, _, _| Ok(()),
            );
            runtime::recover(|| self.recovery, 0, source, actions, upkeep)
        });
        (is_complete.then(|| values.last()), errors)
    }

    fn trace(&self, text: &str) -> Trace {
        let spellings = &Spellings { terminals: &[], nonterminals: &["_"; 200] };
        with_source!(self, text, |source| runtime::trace(self.textbook, spellings, 0, &mut source))
    }

    fn tree(&self, text: &str) -> Option<Tree> {
        let definition = &self.case.definition;
        let tables = definition.lexer.as_ref().filter(|_| !self.has_own_lexer)?.lexer.view();
        let known = |rule: &str| ["S", "A", "B", "C", "F"].into_iter().find(|&name| name == rule);
        let rules = definition.categories.iter().map(|it| it.rule.as_deref().and_then(known));
        let rules: Vec<_> = rules.map(Option::unwrap_or_default).collect();
        let names = leak(NodeNames { tokens: self.fast.names, rules: rules.leak() });
        Some(runtime::tree(|| self.recovery, names, (0, "S"), &tables, text.as_bytes()).into())
    }

    fn push(&self) -> Option<Box<dyn Push + '_>> {
        let (machine, held) = (Machine::new(self.fast, 0), VecDeque::new());
        let pushing = Pushing { parser: self, machine, held, values: self.values() };
        self.has_own_lexer.then(|| Box::new(pushing) as _)
    }
}

struct Pushing<'a> {
    parser: &'a Interpreted<'a>,
    machine: Machine,
    held: VecDeque<()>,
    values: Values<'a>,
}

impl Push for Pushing<'_> {
    fn feed(&mut self, (word, span): Placed<'static>) -> Result<(), Error> {
        self.machine.feed((self.parser.terminal(word), ()), span, &mut self.held, &mut self.values)
    }

    fn expected(&self) -> Vec<&'static str> {
        self.machine.expected()
    }

    fn finish(mut self: Box<Self>) -> Result<String, Error> {
        self.machine.finish(&mut self.held, &mut self.values)?;
        Ok(self.values.last())
    }
}

struct NoActions;

impl<T> Semantics<T, runtime::DefaultError> for NoActions {}

/// A value for each symbol on the parser's stack.
struct Values<'a> {
    case: &'a Case,
    stack: Vec<String>,
}

impl Values<'_> {
    fn token(&mut self, terminal: usize, span: Range<usize>) -> Result<(), Error> {
        self.stack.push(self.case.token_value(Terminal::new(terminal), span));
        Ok(())
    }

    fn phrase(&mut self, production: usize, top: Top<'_>) -> Reduced<runtime::DefaultError> {
        let production = ProductionId::new(production);
        let length = self.case.grammar().production(production).rhs.len();
        let (phrase, parts) = (top.phrase(length), self.stack.split_off(self.stack.len() - length));
        let (before, after) = (phrase.gap(0), phrase.gap(length));
        let around = [before.previous_end, before.next_start, after.previous_end, after.next_start];
        self.stack.push(self.case.phrase_value(production, phrase.span(), around, &parts));
        Ok(None)
    }

    fn last(self) -> String {
        let [value] = self.stack.try_into().expect("one value");
        value
    }
}

impl<T> Semantics<T, runtime::DefaultError> for &mut Values<'_> {
    fn shift(&mut self, at: usize, _: T, span: Range<usize>, _: &Reporter) -> Result<(), Error> {
        self.token(at, span)
    }

    fn reduce(&mut self, at: usize, top: Top<'_>, _: &Reporter) -> Reduced<runtime::DefaultError> {
        self.phrase(at, top)
    }
}

/// The runtime takes tables to be constants.
fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn lasting<'a>(texts: impl Iterator<Item = &'a str>) -> &'static [&'static str] {
    texts.map(|text| &*text.to_owned().leak()).collect::<Vec<_>>().leak()
}
