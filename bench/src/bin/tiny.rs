//! Prints the fixed cost of a parse: the time and the allocations that `1+2` takes.
//!
//! This is a binary of its own so that the counting allocator stays out of the throughput figures.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use slr_bench::arithmetic::Arithmetic;
use slr_bench::harness::{Contender, Options, Table, Timings};

const INPUT: &str = "1+2";

/// One parse is shorter than a reading of the clock, so they are timed in batches. Those are
/// short, so that few are interrupted.
const BATCH: u32 = 2_000;

fn main() -> ExitCode {
    let options = Options::from_args();
    let contenders = options.select::<Arithmetic>();
    if contenders.is_empty() {
        eprintln!("error: nothing matches the filters");
        return ExitCode::from(2);
    }
    for contender in &contenders {
        contender.check(INPUT);
    }
    let timings = Timings::interleave(&contenders, options.rounds, |contender| time(contender));

    let mut table = Table::new(&format!("`{INPUT}`"), contenders.iter().map(|it| it.title()));
    table.column("Nanoseconds", |row| {
        format!("{:.0}", timings.median(row) * 1e9 / f64::from(BATCH))
    });
    table.column("Allocations", |row| allocations(contenders[row]).to_string());
    println!("{table}");
    println!(
        "Rounds: {}, interleaved, of {BATCH} parses each. The time is the median.",
        options.rounds
    );
    println!("A reallocation counts as an allocation.");
    ExitCode::SUCCESS
}

fn time(contender: &Contender<Arithmetic>) -> Duration {
    let start = Instant::now();
    for _ in 0..BATCH {
        black_box((contender.parse)(black_box(INPUT)));
    }
    start.elapsed()
}

fn allocations(contender: &Contender<Arithmetic>) -> usize {
    let before = ALLOCATIONS.get();
    black_box((contender.parse)(black_box(INPUT)));
    ALLOCATIONS.get() - before
}

thread_local! {
    // An atomic increment would be slow enough to show in the times.
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

struct Counting;

// SAFETY: every call goes to `System` unchanged, and the counter neither allocates nor panics.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get().wrapping_add(1));
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get().wrapping_add(1));
        unsafe { System.realloc(pointer, layout, new_size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}
