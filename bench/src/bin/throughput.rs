//! Prints how fast each contender parses a few megabytes of each workload.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use fastrand::Rng;
use slr_bench::harness::{BASELINE, Contender, Options, SUBJECT, Table, Timings, Workload};
use slr_bench::{arithmetic::Arithmetic, c_like::CLike, json::Json};

const INPUT_BYTES: usize = 3_000_000;
const SEED: u64 = 1;

/// What was measured on one workload.
struct Race {
    workload: &'static str,
    names: Vec<&'static str>,
    titles: Vec<&'static str>,
    timings: Timings,
    megabytes: f64,
}

fn main() -> ExitCode {
    let options = Options::from_args();
    let races = [run::<Arithmetic>(&options), run::<Json>(&options), run::<CLike>(&options)];
    let races: Vec<_> = races.into_iter().flatten().collect();
    if races.is_empty() {
        eprintln!("error: nothing matches the filters");
        return ExitCode::from(2);
    }
    println!(
        "Rounds: {}, interleaved. MB/s is the median, and best MB/s the fastest round.",
        options.rounds
    );
    println!("A ratio is the median of the throughput ratios within each round; higher is faster.");
    if let Some(summary) = summary(&races) {
        print!("\n{summary}");
    }
    ExitCode::SUCCESS
}

/// Measures one workload and prints its table, unless the filters leave nothing to run.
fn run<W: Workload>(options: &Options) -> Option<Race> {
    let contenders = options.select::<W>();
    if contenders.is_empty() {
        return None;
    }
    let input = W::generate(&mut Rng::with_seed(SEED), INPUT_BYTES);
    // This is also the warm-up.
    for contender in &contenders {
        contender.check(&input);
    }
    let race = Race {
        workload: W::TITLE,
        names: contenders.iter().map(|contender| contender.name).collect(),
        titles: contenders.iter().map(|contender| contender.title()).collect(),
        timings: Timings::interleave(&contenders, options.rounds, |it| time(it, &input)),
        megabytes: input.len() as f64 / 1e6,
    };
    println!("### {}, {:.1} MB\n\n{}", W::NAME, race.megabytes, details(&race));
    Some(race)
}

fn time<W: Workload>(contender: &Contender<W>, input: &str) -> Duration {
    let start = Instant::now();
    let value = black_box((contender.parse)(black_box(input)));
    let elapsed = start.elapsed();
    // Freeing the tree is the same work for everyone, and would only pull the ratios towards 1.
    drop(value);
    elapsed
}

fn details(Race { names, timings, megabytes, .. }: &Race) -> Table {
    let mut table = Table::new("contender", names.iter().copied());
    table.column("MB/s", |row| format!("{:.0}", megabytes / timings.median(row)));
    table.column("best MB/s", |row| format!("{:.0}", megabytes / timings.best(row)));
    if let Some(baseline) = names.iter().position(|&name| name == BASELINE) {
        let heading = format!("this / {BASELINE}");
        table.column(&heading, |row| format!("{:.2}", timings.speedup(row, baseline)));
    }
    if let Some(subject) = names.iter().position(|&name| name == SUBJECT) {
        let heading = format!("{SUBJECT} / this");
        table.column(&heading, |row| format!("{:.2}", timings.speedup(subject, row)));
    }
    table
}

/// The manual's table, unless slr was filtered out.
fn summary(races: &[Race]) -> Option<Table> {
    let Race { names, titles, .. } = races.first()?;
    let subject = names.iter().position(|&name| name == SUBJECT)?;
    let peers: Vec<_> = (0..names.len()).filter(|&index| index != subject).collect();
    let rows = peers.iter().map(|&peer| titles[peer]).chain(["*slr's own speed, in MB/s*"]);
    let mut table = Table::new("slr, with its own lexer, against", rows);
    for Race { workload, timings, megabytes, .. } in races {
        table.column(workload, |row| match peers.get(row) {
            Some(&peer) => format!("{:.2}", timings.speedup(subject, peer)),
            None => format!("*{:.0}*", megabytes / timings.median(subject)),
        });
    }
    Some(table)
}
