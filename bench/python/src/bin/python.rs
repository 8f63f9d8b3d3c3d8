//! Prints how fast each contender builds and drops the trees of CPython's library.

use std::hint::black_box;
use std::time::{Duration, Instant};

use slr_bench_harness::{Options, Table, Timings};
use slr_bench_python::{Contender, Corpus, prepare};

fn main() {
    let options = Options::from_args();
    let (races, corpus) = prepare(&options);
    let megabytes = corpus.bytes() as f64 / 1e6;
    for race in races {
        let contenders = &race.contenders;
        let timings = Timings::interleave(contenders, options.rounds, |it| time(it, &corpus));
        let mut table = Table::new(race.title, contenders.iter().map(|it| it.title));
        table.column("MB/s", |row| format!("{:.1}", megabytes / timings.median(row)));
        table.column("Best MB/s", |row| format!("{:.1}", megabytes / timings.best(row)));
        let heading = format!("{} over this", contenders[0].title);
        table.column(&heading, |row| format!("{:.2}", timings.speedup(0, row)));
        println!("{table}");
    }
    println!("{corpus}\nRounds: {}, interleaved.", options.rounds);
}

fn time(contender: &Contender, corpus: &Corpus) -> Duration {
    let start = Instant::now();
    for text in &corpus.texts {
        black_box((contender.parse)(black_box(text), &mut || ()));
    }
    start.elapsed()
}
