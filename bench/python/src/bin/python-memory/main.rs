//! Prints how much of the heap each contender's trees of CPython's library hold.
//!
//! This is a binary of its own so that the counting allocators stay out of the times.

mod c_heap;

use slr_bench_harness::{Options, Table, heap};
use slr_bench_python::{Contender, Corpus, prepare};

#[global_allocator]
static ALLOCATOR: heap::Counting = heap::Counting;

fn main() {
    // SAFETY: tree-sitter has allocated nothing yet, and there is no other thread.
    unsafe { c_heap::count_tree_sitter() };
    let (races, corpus) = prepare(&Options::from_args());
    let contenders: Vec<_> = races.iter().flat_map(|race| &race.contenders).collect();
    let mut table = Table::new("Tree", contenders.iter().map(|it| it.title));
    table.column("Bytes for each byte of source", |row| {
        format!("{:.1}", held(contenders[row], &corpus) as f64 / corpus.bytes() as f64)
    });
    println!("{table}\n{corpus}");
}

/// The bytes that dropping the trees frees. That leaves out what a parser keeps for its next file.
fn held(contender: &Contender, corpus: &Corpus) -> usize {
    let held_by_tree = |text: &String| {
        let mut with_tree = 0;
        (contender.parse)(text, &mut || with_tree = heap::live_bytes());
        with_tree - heap::live_bytes()
    };
    corpus.texts.iter().map(held_by_tree).sum()
}
