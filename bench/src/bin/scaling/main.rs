//! Measures how the time and the heap of each entry point grow when the input grows tenfold.

mod entry_points;
mod inputs;
#[path = "../recovery/json.rs"]
#[allow(dead_code, reason = "some of it is only for garbage")]
mod json;
#[path = "../../../../examples/lua/syntax/mod.rs"]
mod lua;
#[path = "../../../../examples/python/syntax/mod.rs"]
#[allow(dead_code, reason = "the tree is never read")]
mod python;

use std::{env, hint::black_box, process::ExitCode};

use cpu_time::ThreadTime;
use slr_bench_harness::{Table, heap};

use entry_points::EntryPoint;
use inputs::Input;

const USAGE: &str = "\
usage: scaling [TEXT]

Prints the worst figures of each entry point, or else every row that has TEXT in its name.";

/// Work is done twice, as the first time fetches its memory, and until it has taken this long.
const ENOUGH_SECONDS: f64 = 0.03;
/// Below these a cost is mostly fixed or noise, and its growth says nothing.
const LEAST_SECONDS: f64 = 1e-3;
const LEAST_BYTES: f64 = 1e4;

#[global_allocator]
static ALLOCATOR: heap::Counting = heap::Counting;

struct Cost {
    seconds: f64,
    bytes: f64,
}

impl Cost {
    /// The processor's least time for `work` and dropping its result, and the peak of the heap.
    fn of<T>(work: impl Fn() -> T) -> Self {
        let (mut seconds, mut bytes, first) = (f64::INFINITY, 0, ThreadTime::now());
        for _ in
            (0..).take_while(|&done| done < 2 || first.elapsed().as_secs_f64() < ENOUGH_SECONDS)
        {
            let start = ThreadTime::now();
            bytes = heap::peak_bytes(|| drop(black_box(work())));
            seconds = seconds.min(start.elapsed().as_secs_f64());
        }
        Self { seconds, bytes: bytes as f64 }
    }
}

const HEADINGS: [&str; 4] = ["ms per MB", "Growth in time", "Heap per byte", "Growth in heap"];

/// The figures under [`HEADINGS`]. The rates are those of the larger text.
fn measure(entry_point: &EntryPoint, input: &Input) -> [f64; 4] {
    let [usual, large] = input.texts.each_ref().map(|text| (entry_point.cost)(text));
    let length = input.texts[1].len() as f64;
    [
        large.seconds * 1e9 / length,
        large.seconds / usual.seconds.max(LEAST_SECONDS),
        large.bytes / length,
        large.bytes / usual.bytes.max(LEAST_BYTES),
    ]
}

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args().skip(1).collect();
    if arguments.len() > 1 || arguments.iter().any(|argument| argument.starts_with('-')) {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    }
    let mut rows = Vec::new();
    for (language, entry_points) in entry_points::by_language() {
        let inputs = language.inputs();
        for entry_point in entry_points {
            let title = format!("{}: {}", language.name, entry_point.name);
            eprintln!("{title}");
            let mut worst = [0.0; 4];
            for input in &inputs {
                let name = format!("{title}, {}", input.name);
                match arguments.first() {
                    Some(filter) if !name.contains(filter) => {}
                    Some(_) => rows.push((name, measure(entry_point, input))),
                    None => {
                        let figures = measure(entry_point, input);
                        worst = std::array::from_fn(|at| figures[at].max(worst[at]));
                    }
                }
            }
            rows.extend(arguments.is_empty().then_some((title, worst)));
        }
    }
    let mut table = Table::new("Entry point", rows.iter().map(|row| row.0.as_str()));
    for (at, heading) in HEADINGS.into_iter().enumerate() {
        table.column(heading, |row| format!("{:.1}", rows[row].1[at]));
    }
    print!("{table}");
    ExitCode::SUCCESS
}
