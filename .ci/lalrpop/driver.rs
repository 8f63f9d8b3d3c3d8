//! Prints the tree of each text in a file, or parses them all some number of times.
//!
//! usage: DRIVER FILE [ROUNDS]
//!
//! `ports.py` adds a `parse` that calls one crate. A zero byte stands between two texts.

fn main() {
    let mut arguments = std::env::args().skip(1);
    let texts = std::fs::read_to_string(arguments.next().unwrap()).unwrap();
    let Some(rounds) = arguments.next() else {
        return texts.split('\0').for_each(|text| println!("{:?}", parse(text)));
    };
    for _ in 0..rounds.parse().unwrap() {
        texts.split('\0').for_each(|text| drop(std::hint::black_box(parse(text))));
    }
}
