//! How well `recover` repairs Lua programs in which one token has been changed.

use std::time::{Duration, Instant};

use fastrand::Rng;
use slr::{ErrorKind, Repair};

use crate::lua::ChunkParser;
use crate::program::{Program, VOCABULARY};

const VARIANTS_PER_MUTATION: usize = 2_000;
const SEED: u64 = 1;

#[derive(Clone, Copy, Debug)]
enum Mutation {
    Delete,
    Insert,
    Replace,
}

/// What `recover` made of a variant that is invalid.
struct Outcome {
    repaired: bool,
    errors: usize,
    time: Duration,
}

fn measure(programs: &[Program], mutation: Mutation, rng: &mut Rng, verbose: bool) -> Vec<Outcome> {
    let vocabulary: Vec<_> = VOCABULARY.split(' ').collect();
    let places: Vec<_> = (programs.iter())
        .flat_map(|program| program.tokens.iter().map(move |token| (program, token)))
        .collect();
    let mut outcomes = Vec::new();
    for _ in 0..VARIANTS_PER_MUTATION {
        let Some(&(program, token)) = rng.choice(&places) else { break };
        let word = vocabulary[rng.usize(..vocabulary.len())];
        let (end, word) = match mutation {
            Mutation::Delete => (token.end, ""),
            Mutation::Insert => (token.start, word),
            Mutation::Replace => (token.end, word),
        };
        // The spaces keep neighbours from running together into another token.
        let (before, after) = (&program.text[..token.start], &program.text[end..]);
        let variant = format!("{before} {word} {after}");

        let (_, errors) = ChunkParser::recover(variant.as_bytes());
        if errors.is_empty() {
            continue;
        }
        let repaired = errors.iter().all(is_repaired);
        outcomes.push(Outcome { repaired, errors: errors.len(), time: best_time(&variant) });
        if verbose && (!repaired || errors.len() > 1) {
            let (line, old) = (before.matches('\n').count() + 1, &program.text[token.start..end]);
            println!("==== {}:{line}: `{old}` became `{word}`", program.name);
            errors.iter().for_each(|error| println!("{}", error.render(&program.name, &variant)));
        }
    }
    outcomes
}

/// Skipping is a fall-back. So is giving up, which leaves an error of syntax with no repair.
fn is_repaired(error: &slr::Error) -> bool {
    let skips = error.repairs().iter().any(|repair| matches!(repair, Repair::Skip { .. }));
    let needs_none = matches!(error.kind(), ErrorKind::Action | ErrorKind::Mistake);
    !skips && (needs_none || !error.repairs().is_empty())
}

/// The best of three, or else the worst time of all would be that of an interruption.
fn best_time(variant: &str) -> Duration {
    let time = |_| {
        let start = Instant::now();
        let _result = ChunkParser::recover(variant.as_bytes());
        start.elapsed()
    };
    (0..3).map(time).min().unwrap_or_default()
}

fn print_row(name: &str, outcomes: &[Outcome]) {
    let share = |holds: fn(&Outcome) -> bool| {
        100.0 * outcomes.iter().filter(|outcome| holds(outcome)).count() as f64
            / outcomes.len() as f64
    };
    let mut times: Vec<_> = outcomes.iter().map(|outcome| outcome.time).collect();
    times.sort();
    let milliseconds = |time: Option<&Duration>| time.map_or(0.0, |time| time.as_secs_f64() * 1e3);
    println!(
        "| {name:<8} | {:>7} | {:>7.1}% | {:>8.1}% | {:>6.2} ms | {:>6.2} ms |",
        outcomes.len(),
        share(|outcome| outcome.repaired),
        share(|outcome| outcome.errors == 1),
        milliseconds(times.get(times.len() / 2)),
        milliseconds(times.last()),
    );
}

pub(crate) fn run(programs: &[Program], verbose: bool) {
    let mut rng = Rng::with_seed(SEED);
    let results = [Mutation::Delete, Mutation::Insert, Mutation::Replace]
        .map(|mutation| (mutation, measure(programs, mutation, &mut rng, verbose)));

    let tokens: usize = programs.iter().map(|program| program.tokens.len()).sum();
    println!("{} programs of {tokens} tokens in all", programs.len());
    println!("{VARIANTS_PER_MUTATION} variants for each mutation; times are for a whole file\n");
    println!("| Mutation | Invalid | Repaired | One error |    Median |     Worst |");
    println!("| -------- | ------: | -------: | --------: | --------: | --------: |");
    let mut all = Vec::new();
    for (mutation, outcomes) in results {
        print_row(&format!("{mutation:?}"), &outcomes);
        all.extend(outcomes);
    }
    print_row("All", &all);
}
