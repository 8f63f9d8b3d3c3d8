//! Prints how fast each contender parses a few megabytes of each workload.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use fastrand::Rng;
use slr_bench::harness::{BASELINE, Contender, Options, SUBJECT, Table, Timings, Workload};
use slr_bench::{arithmetic::Arithmetic, c_like::CLike, json::Json};

const INPUT_BYTES: usize = 3_000_000;
const SEED: u64 = 1;

fn main() -> ExitCode {
    let options = Options::from_args();
    let ran = [run::<Arithmetic>(&options), run::<Json>(&options), run::<CLike>(&options)];
    if !ran.contains(&true) {
        eprintln!("error: nothing matches the filters");
        return ExitCode::from(2);
    }
    println!(
        "Rounds: {}, interleaved. MB/s is the median, and best MB/s the fastest round.",
        options.rounds
    );
    println!("A ratio is the median of the throughput ratios within each round; higher is faster.");
    ExitCode::SUCCESS
}

/// Measures one workload and prints its table. Returns `false` if the filters left nothing to run.
fn run<W: Workload>(options: &Options) -> bool {
    let contenders = options.select::<W>();
    if contenders.is_empty() {
        return false;
    }
    let input = W::generate(&mut Rng::with_seed(SEED), INPUT_BYTES);
    // This is also the warm-up.
    for contender in &contenders {
        contender.check(&input);
    }
    let timings =
        Timings::interleave(&contenders, options.rounds, |contender| time(contender, &input));

    let megabytes = input.len() as f64 / 1e6;
    let names: Vec<_> = contenders.iter().map(|contender| contender.name).collect();
    println!("### {}, {megabytes:.1} MB\n\n{}", W::NAME, table(&names, &timings, megabytes));
    true
}

fn time<W: Workload>(contender: &Contender<W>, input: &str) -> Duration {
    let start = Instant::now();
    let value = black_box((contender.parse)(black_box(input)));
    let elapsed = start.elapsed();
    // Freeing the tree is the same work for everyone, and would only pull the ratios towards 1.
    drop(value);
    elapsed
}

fn table(names: &[&str], timings: &Timings, megabytes: f64) -> Table {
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
