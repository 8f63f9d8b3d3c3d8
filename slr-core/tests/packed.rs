//! The optimised, packed tables, run by the real driver, against the reference interpreter and
//! against Earley's algorithm.

mod common;

use std::convert::Infallible;
use std::ops::Range;

use common::earley::Earley;
use common::runtime::{Runtime, source};
use common::samples::{cases, random_input, varied_bnf};
use common::{bnf, construct, terminals};
use slr_core::{
    Action, Algorithm, Analysis, Automaton, Grammar, Interpreter, ProductionId, Table, Terminal,
    Tuning,
};
use slr_runtime::__private::{Array, Backlog, Reduced, Reporter, Semantics, Top, expected, parse};

/// The shifts and the reductions, each with its span.
#[derive(Default)]
struct Moves(Vec<(Option<ProductionId>, Range<usize>)>);

struct Recorder<'a>(&'a mut Moves, Array<'a>);

impl Semantics<Terminal, Infallible> for Recorder<'_> {
    fn shifted(&mut self, _: usize, top: Top<'_>) {
        self.0.0.push((None, top.phrase(1).span()));
    }

    fn reduce(
        &mut self,
        production: usize,
        top: Top<'_>,
        _: &Reporter<Infallible>,
    ) -> Reduced<Infallible> {
        let Self(moves, lengths) = self;
        moves.0.push((
            Some(ProductionId::new(production)),
            top.phrase(lengths.get(production)).span(),
        ));
        Ok(None)
    }
}

impl Moves {
    /// What the driver should record for the interpreter's moves.
    fn of(grammar: &Grammar, moves: &[Action]) -> Self {
        let (mut recorded, mut starts, mut position) = (Self::default(), Vec::new(), 0);
        for &action in moves {
            if let Action::Reduce(id) = action {
                let first = starts.len() - grammar.production(id).rhs.len();
                starts.resize(first + 1, position);
                recorded.0.push((Some(id), starts[first]..position));
            } else if let Action::Shift(_) = action {
                starts.push(position);
                recorded.0.push((None, position..position + 1));
                position += 1;
            }
        }
        recorded
    }

    fn without(mut self, idle: &[bool]) -> Vec<(Option<ProductionId>, Range<usize>)> {
        self.0.retain(|step| step.0.is_none_or(|id| !idle[id.index()]));
        self.0
    }
}

/// An error's position, and the terminals expected there.
type Rejection = (usize, Vec<Terminal>);

fn run(runtime: &Runtime<'_>, start: usize, input: &[Terminal]) -> Result<Moves, Rejection> {
    let (language, mut moves) = (runtime.language(), Moves::default());
    let recorder = &mut Recorder(&mut moves, language.tables.lengths);
    let Err(error) =
        parse(&language, start, &mut source(&language, input, &mut Backlog::default()), recorder)
    else {
        return Ok(moves);
    };
    let position = error.span().start;
    let after_prefix = expected::<Infallible>(
        &language,
        start,
        &mut source(&language, &input[..position], &mut Backlog::default()),
    );
    assert_eq!(after_prefix.unwrap_or_default(), error.expected());
    Err((position, runtime.terminals(error.expected())))
}

/// Checks every tuning of `table` on `inputs`, and returns how many of them were sentences.
fn check(
    text: &str,
    grammar: &Grammar,
    built: &(Automaton, Table),
    idle: &[bool],
    inputs: &[(usize, Vec<Terminal>)],
) -> usize {
    let mut sentences = 0;
    for tuning in [Tuning::Textbook, Tuning::Compact, Tuning::Fast(idle)] {
        let runtime = Runtime::new(grammar, built, tuning);
        let may_skip = if let Tuning::Fast(_) = tuning { idle } else { &vec![false; idle.len()] };
        for (start, input) in inputs {
            let outcome = Interpreter::new(grammar, &built.1, *start).run(input);
            let wanted = match outcome.rejection {
                Some(rejection) => Err((rejection.position, rejection.expected)),
                None => Ok(Moves::of(grammar, &outcome.moves).without(may_skip)),
            };
            sentences += usize::from(wanted.is_ok());
            let found = run(&runtime, *start, input).map(|moves| moves.without(may_skip));
            assert_eq!(found, wanted, "{text}\n{tuning:?} from {start} on {input:?}");
        }
    }
    sentences
}

#[test]
fn random_tables_parse_as_the_interpreter_and_earley_do() {
    let (mut sentences, mut against_earley) = (0, 0);
    for mut rng in cases(1500) {
        let declarations = rng.bool();
        let text = varied_bnf(&mut rng, declarations);
        let grammar = bnf(&text);
        let built = construct(&grammar, *rng.choice(Algorithm::ALL).unwrap());
        if built.1.endless_reduction(&grammar, &Analysis::new(&grammar)).is_some() {
            continue;
        }
        let idle: Vec<bool> = grammar.productions().map(|_| rng.u8(..5) > 0).collect();
        let input = |_| {
            let start = rng.usize(..grammar.starts().len());
            let parser = Interpreter::new(&grammar, &built.1, start);
            (start, random_input(&mut rng, parser, grammar.terminals().len()))
        };
        let inputs: Vec<_> = (0..8).map(input).collect();
        sentences += check(&text, &grammar, &built, &idle, &inputs);

        if !declarations && built.1.conflicts().is_empty() {
            let runtime = Runtime::new(&grammar, &built, Tuning::Fast(&idle));
            for (start, input) in &inputs {
                let wanted = Earley::new(&grammar, *start).run(input);
                assert_eq!(run(&runtime, *start, input).err(), wanted, "{text}\n{input:?}");
                against_earley += 1;
            }
        }
    }
    assert!(sentences > 5_000 && against_earley > 1_000, "{sentences}, {against_earley}");
}

#[test]
fn a_table_too_large_to_store_whole_parses_alike() {
    // As in SQL, many statements each allow any of many keywords as a name.
    let keywords: Vec<String> = (0..300).map(|n| format!("k{n}")).collect();
    let statements: Vec<String> =
        (0..300).map(|n| format!("k{n} Name k{} Names", n * 7 % 300)).collect();
    let text = format!(
        "S -> {} ; Names -> ε | Names , Name ; Name -> {}",
        statements.join(" | "),
        keywords.join(" | ")
    );
    let grammar = bnf(&text);
    let built = construct(&grammar, Algorithm::Lalr);
    let idle = vec![true; grammar.productions().len()];
    let cells = built.1.rows().len() * grammar.terminals().len();
    assert!(Runtime::new(&grammar, &built, Tuning::Fast(&idle)).table.size() < cells / 10);

    let input = |mut rng| {
        (
            0,
            random_input(
                &mut rng,
                Interpreter::new(&grammar, &built.1, 0),
                grammar.terminals().len(),
            ),
        )
    };
    assert!(
        check("keywords", &grammar, &built, &idle, &cases(40).map(input).collect::<Vec<_>>()) > 10
    );
}

#[test]
fn a_layered_grammar_makes_no_unit_reduction() {
    let grammar = bnf("E -> E + T | T ; T -> T * F | F ; F -> ( E ) | id");
    let built = construct(&grammar, Algorithm::Slr);
    let idle: Vec<bool> = grammar.productions().map(|(_, rule)| rule.rhs.len() == 1).collect();
    let runtime = Runtime::new(&grammar, &built, Tuning::Fast(&idle));
    let moves = run(&runtime, 0, &terminals(&grammar, "id * ( id + id )")).unwrap();
    let reductions: Vec<usize> = moves.0.iter().filter_map(|step| Some(step.0?.index())).collect();
    assert_eq!(reductions, [1, 5, 3]);
}
