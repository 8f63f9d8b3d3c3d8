//! Contextual tokens on random grammars: each entry point of the real driver, against a naive lexer
//! that asks Earley's recogniser what may come.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::ops::Range;

use fastrand::Rng;
use regex::Regex;
use slr_core::lexer::{Lexer, Pattern, Rule, Token};
use slr_core::{Algorithm, Analysis, Grammar, Terminal, Tuning};
use slr_runtime::__private::{
    self as runtime, Language, Machine, NodeNames, Recovery, Reporter, Scratch, Semantics,
    Spellings,
};
use slr_runtime::{Error, Node, NodeKind, Repair};

use crate::common::earley::Earley;
use crate::common::runtime::Runtime;
use crate::common::samples::{cases, varied_bnf, with_forks};
use crate::common::{bnf, construct};
use crate::rule;

/// Patterns that overlap in every way, each with a text. It is a literal if the two are equal.
const SHAPES: [(&str, &str); 12] = [
    ("[xy]+", "yx"),
    ("[xy]+", "x"),
    ("x", "x"),
    ("xy", "xy"),
    ("y", "y"),
    (">", ">"),
    (">", ">"),
    (">>", ">>"),
    (">>>", ">>>"),
    ("/", "/"),
    ("/[^/]+/", "/x >/"),
    ("[x>]y*", ">y"),
];

/// By terminal from 1: an index into [`SHAPES`], and whether it is contextual.
type Shapes = Vec<(usize, bool)>;

struct Case<'a> {
    grammar: &'static Grammar,
    language: &'static Language<'static>,
    names: &'static [&'static str],
    node_names: &'static NodeNames<'static>,
    shapes: Shapes,
    regexes: &'a [Regex],
    lexer: Lexer,
}

#[derive(Default)]
struct Shifted(Vec<Token>);

impl Semantics<(), Infallible> for Shifted {
    fn shift(
        &mut self,
        terminal: usize,
        (): (),
        span: Range<usize>,
        _: &Reporter<Infallible>,
    ) -> Result<(), Error<Infallible>> {
        self.0.push((Some(Terminal::new(terminal)), span));
        Ok(())
    }
}

fn lexer_of(shapes: &Shapes) -> Lexer {
    let token = |(terminal, &(shape, is_contextual)): (usize, &(usize, bool))| {
        let mut rule = match SHAPES[shape] {
            (source, text) if source == text => {
                Rule::new(Pattern::literal(text, false), Some(Terminal::new(terminal)))
            }
            (source, _) => rule(terminal, source),
        };
        rule.is_contextual = is_contextual;
        rule
    };
    let rules: Vec<_> = (1..).zip(shapes).map(token).chain([rule(0, " +")]).collect();
    Lexer::new(&rules, shapes.len() + 1).unwrap()
}

impl Case<'_> {
    /// The first token from `offset` on, if there is one.
    fn lex_naively(&self, earley: &Earley<'_>, text: &str, offset: usize) -> Option<Token> {
        let start = offset + text[offset..].find(|it| it != ' ')?;
        let expected = earley.expected();
        let matches = (1..=self.shapes.len()).rev().filter_map(|terminal| {
            let ((shape, is_contextual), terminal) =
                (self.shapes[terminal - 1], Terminal::new(terminal));
            let length = self.regexes[shape].find(&text[start..])?.end();
            let is_allowed = !is_contextual || expected.contains(&terminal);
            Some(((is_allowed, length, SHAPES[shape].0 == SHAPES[shape].1), terminal))
        });
        Some(match matches.max_by_key(|found| found.0) {
            Some(((_, length, _), terminal)) => (Some(terminal), start..start + length),
            None => (None, start..start + 1),
        })
    }

    /// Mostly the beginning of a sentence, if its tokens did not run together.
    fn text(&self, rng: &mut Rng) -> String {
        let (mut earley, mut text) = (Earley::new(self.grammar, 0), String::new());
        for _ in 0..rng.usize(..10) {
            let next =
                rng.choice(earley.expected()).filter(|&it| it != Terminal::END && earley.read(it));
            let shape = match (next, rng.usize(..12)) {
                (_, 0) => rng.usize(..SHAPES.len()),
                (Some(terminal), _) => self.shapes[terminal.index() - 1].0,
                (None, _) => break,
            };
            text = text + SHAPES[shape].1 + ["", " ", " "][rng.usize(..3)];
        }
        text
    }

    /// Returns whether `text` is a sentence, and whether context made a difference to its tokens.
    fn check(&self, text: &str) -> (bool, bool) {
        let (mut earley, mut read) = (Earley::new(self.grammar, 0), Vec::<Token>::new());
        let mut machine = Machine::new(self.language, 0);
        let mut held = VecDeque::new();
        let (end, rejected) = loop {
            let can_take = self.grammar.terminals().filter(|it| machine.can_take(it.index()));
            assert_eq!(can_take.collect::<Vec<_>>(), earley.expected());
            let end = read.last().map_or(0, |last| last.1.end);
            match self.lex_naively(&earley, text, end) {
                Some((Some(terminal), span)) if earley.read(terminal) => {
                    machine
                        .feed((terminal.index(), ()), span.clone(), &mut held, Shifted::default())
                        .unwrap();
                    read.push((Some(terminal), span));
                }
                other => break (end, other),
            }
        };
        let mut expected: Vec<_> =
            earley.expected().iter().map(|it| self.names[it.index()]).collect();
        expected.sort_unstable();
        let is_whole = earley.read(Terminal::END);
        let error_span = rejected.clone().map(|it| it.1).or((!is_whole).then_some(end..end));

        let tables = self.lexer.view();
        macro_rules! source {
            () => {
                runtime::Lexer::new(&tables, text, &mut Scratch::default())
            };
        }
        let mut shifted = Shifted::default();
        let parsed = runtime::parse(self.language, 0, &mut source!(), &mut shifted);
        assert_eq!(parsed.as_ref().err().map(Error::span), error_span);
        match parsed {
            Ok(_) => assert_eq!(shifted.0, read),
            Err(error) => {
                assert_eq!(error.expected(), expected);
                if let Some((Some(terminal), _)) = rejected {
                    assert_eq!(error.found(), Some(self.names[terminal.index()]));
                }
            }
        }
        let listed = runtime::expected::<Infallible>(self.language, 0, &mut source!());
        assert_eq!(listed.ok(), rejected.is_none().then_some(expected));
        let prefix =
            runtime::parse_prefix(self.language, 0, &mut source!(), &mut Shifted::default());
        assert_eq!(prefix.ok(), is_whole.then_some(end));
        let spellings = &Spellings { terminals: &[], nonterminals: &[] };
        let trace = runtime::trace(self.language, spellings, 0, &mut source!());
        assert_eq!(trace.error().map(Error::span), error_span);

        let (language, literals) = (*self.language, self.names);
        let recovery =
            lasting(Recovery { language, literals, repairs: true, uses_recovered: false });
        let tree = runtime::tree(|| recovery, self.node_names, (0, "rule"), &tables, text);
        assert_eq!(tree.errors().first().map(Error::span), error_span);
        let mut repairs = tree.errors().iter().flat_map(Error::repairs);
        if !repairs.any(|repair| matches!(repair, Repair::Skip { .. })) {
            let mut earley = Earley::new(self.grammar, 0);
            self.check_repaired(tree.root(), &mut earley, text);
            assert!(earley.read(Terminal::END));
        }
        (error_span.is_none(), !self.lexer.tokenize(text).starts_with(&read))
    }

    /// Each token that was kept must be what is lexed there after the repairs before it.
    fn check_repaired(&self, node: Node<'_, '_>, earley: &mut Earley<'_>, text: &str) {
        match node.kind() {
            NodeKind::Rule => node.children().for_each(|it| self.check_repaired(it, earley, text)),
            NodeKind::Token | NodeKind::Missing => {
                let terminal =
                    self.names.iter().position(|&name| name == node.name()).map(Terminal::new);
                if node.kind() == NodeKind::Token {
                    assert_eq!(
                        self.lex_naively(earley, text, node.span().start),
                        Some((terminal, node.span()))
                    );
                }
                assert!(earley.read(terminal.unwrap()));
            }
            _ => {}
        }
    }
}

/// Prints what is being checked, if the check panics.
struct Blame(String);

impl Drop for Blame {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}", self.0);
        }
    }
}

/// Traces, recovery and push parsers hold `'static` tables.
fn lasting<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

#[test]
fn random_grammars_read_the_tokens_that_earley_allows() {
    let regexes = SHAPES.map(|(source, _)| Regex::new(&format!(r"\A(?:{source})")).unwrap());
    let (mut sentences, mut steered, mut algorithms) = (0, 0, [0; Algorithm::ALL.len()]);
    for mut rng in cases(700) {
        let mut source = varied_bnf(&mut rng, false);
        if rng.usize(..4) == 0 {
            source = with_forks(&mut rng, &source, 1);
        }
        let (grammar, algorithm) = (lasting(bnf(&source)), rng.usize(..algorithms.len()));
        let built = lasting(construct(grammar, Algorithm::ALL[algorithm]));
        let is_endless = built.1.endless_reduction(grammar, &Analysis::new(grammar)).is_some();
        if is_endless || !built.1.conflicts().is_empty() {
            continue;
        }
        algorithms[algorithm] += 1;
        let tuning = if rng.bool() { Tuning::Compact } else { Tuning::Textbook };
        let runtime = lasting(Runtime::new(grammar, built, tuning));
        let draw = |_| (rng.usize(..SHAPES.len()), rng.usize(..4) > 0);
        let shapes: Shapes = grammar.terminals().skip(1).map(draw).collect();
        let (language, names, lexer) =
            (lasting(runtime.language()), &runtime.names, lexer_of(&shapes));
        let node_names = lasting(NodeNames { tokens: names, rules: &["rule"; 20] });
        let case = Case { grammar, language, names, node_names, shapes, regexes: &regexes, lexer };
        for _ in 0..6 {
            let text = case.text(&mut rng);
            let _blame =
                Blame(format!("{source}\n{algorithm} {names:?} {:?} on {text:?}", case.shapes));
            let (is_sentence, is_steered) = case.check(&text);
            sentences += usize::from(is_sentence);
            steered += usize::from(is_steered);
        }
    }
    assert!(sentences > 300 && steered > 150, "{sentences} {steered}");
    assert!(algorithms.iter().all(|&count| count > 20), "{algorithms:?}");
}
