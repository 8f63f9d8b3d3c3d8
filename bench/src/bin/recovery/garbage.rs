//! How long `recover` and `tree` take on a megabyte of dense errors, against a clean `parse`.

use std::hint::black_box;
use std::time::Duration;

use cpu_time::ThreadTime;
use fastrand::Rng;

use crate::json::{self, CuriousParser, PlainParser, TolerantParser};
use crate::lua::ChunkParser;
use crate::program::{self, Program};
use crate::python;

/// Just under the default `max_depth`, which would end a run of brackets with no recovery.
const SIZE: usize = 999_000;
const SEED: u64 = 1;
const CLEAN_ROUNDS: usize = 9;
const ROUNDS: usize = 2;

const PYTHON_VOCABULARY: &str = "name 1 'text' f'{x}' and as class def else for from if import in \
    lambda match not pass return while + - * ** == < = += -> ( ) [ ] { } : , . ; @ \n \n\t";
const PYTHON_FUNCTION: &str = r#"
def tally(rows, key=None):
    """Counts the rows that share each key."""
    counts = {}
    for row in rows:
        if key is not None and row.is_valid():
            counts[key(row)] = counts.get(key(row), 0) + 1
    return sorted(counts.items(), key=lambda item: -item[1])
"#;

struct Subject {
    name: &'static str,
    /// A megabyte of valid text.
    clean: String,
    vocabulary: &'static str,
    /// What garbage follows, so that it is inside a list of phrases.
    lead: &'static str,
    /// Tokens that cannot follow themselves.
    repeated: [&'static str; 2],
    opener: &'static str,
    /// A phrase with one error, which is easy to repair.
    flawed: &'static str,
    parses: fn(&str) -> bool,
    /// These two count the errors.
    recover: fn(&str) -> usize,
    tree: fn(&str) -> usize,
}

fn subjects(programs: &[Program]) -> [Subject; 5] {
    let blocks: String = programs.iter().map(|one| format!("do\n{}\nend\n", one.text)).collect();
    let json = || Subject {
        name: "JSON",
        clean: format!("[{}0]", filled(&format!("{},", json::RECORD))),
        vocabulary: json::VOCABULARY,
        lead: "[",
        repeated: [",", "1 "],
        opener: "[",
        flawed: "[1 2],",
        parses: |text| PlainParser::parse(text).is_ok(),
        recover: |text| PlainParser::recover(text).1.len(),
        tree: |text| PlainParser::tree(text).errors().len(),
    };
    let lua = Subject {
        name: "Lua",
        clean: filled(&blocks),
        vocabulary: program::VOCABULARY,
        lead: "a = 1 ",
        repeated: [")", "a "],
        opener: "(",
        flawed: "f(a b)\n",
        parses: |text| ChunkParser::parse(text.as_bytes()).is_ok(),
        recover: |text| ChunkParser::recover(text.as_bytes()).1.len(),
        tree: |text| ChunkParser::tree(text.as_bytes()).errors().len(),
    };
    let tolerant = Subject {
        name: "JSON with `error`",
        parses: |text| TolerantParser::parse(text).is_ok(),
        recover: |text| TolerantParser::recover(text).1.len(),
        tree: |text| TolerantParser::tree(text).errors().len(),
        ..json()
    };
    let curious = Subject {
        name: "JSON using `@error`",
        parses: |text| CuriousParser::parse(text).is_ok(),
        recover: |text| CuriousParser::recover(text).1.len(),
        tree: |text| CuriousParser::tree(text).errors().len(),
        ..json()
    };
    let python = Subject {
        name: "Python",
        clean: filled(PYTHON_FUNCTION),
        vocabulary: PYTHON_VOCABULARY,
        lead: "a = 1\n",
        repeated: [")", "a "],
        opener: "(",
        flawed: "f(a b)\n",
        parses: |text| python::parse(text).is_ok(),
        recover: |text| python::recover(text).1.len(),
        tree: |text| python::tree(text).errors().len(),
    };
    [lua, python, json(), tolerant, curious]
}

fn filled(piece: &str) -> String {
    piece.repeat(SIZE / piece.len())
}

/// Each kind of garbage, and its name.
fn garbage(subject: &Subject) -> Vec<(String, String)> {
    let (mut rng, words) = (Rng::with_seed(SEED), Vec::from_iter(subject.vocabulary.split(' ')));
    let bytes: String = (0..SIZE).map(|_| char::from(rng.u8(..128))).collect();
    let mut tokens = String::new();
    while tokens.len() < SIZE {
        tokens.extend([words[rng.usize(..words.len())], " "]);
    }
    let mut all = vec![("random bytes".to_owned(), bytes), ("random tokens".to_owned(), tokens)];
    for piece in [subject.repeated, [subject.opener, subject.flawed]].concat() {
        all.push((format!("`{}` repeated", piece.trim()), filled(piece)));
    }
    all.iter_mut().for_each(|(_, text)| text.insert_str(0, subject.lead));
    all
}

/// The processor's least time for `work`, which other programs hardly change, and its result.
fn timed<T>(rounds: usize, work: impl Fn() -> T) -> (Duration, T) {
    let time = |_| {
        let start = ThreadTime::now();
        let result = black_box(work());
        (start.elapsed(), result)
    };
    (0..rounds).map(time).min_by_key(|round| round.0).expect("there is a round")
}

pub(crate) fn run(programs: &[Program], filter: &str) {
    println!("Times are multiples of that for `parse` on valid text of the same size\n");
    println!("| {:<38} | Errors | `recover` | `tree` | `parse` |", "Input");
    println!("| {:-<38} | -----: | --------: | -----: | ------: |", "");
    for subject in subjects(programs) {
        for (kind, text) in garbage(&subject) {
            let name = format!("{}: {kind}", subject.name);
            if !name.contains(filter) {
                continue;
            }
            let (clean, is_valid) = timed(CLEAN_ROUNDS, || (subject.parses)(&subject.clean));
            assert!(is_valid, "the clean text of {} has an error", subject.name);
            let (recover, errors) = timed(ROUNDS, || (subject.recover)(&text));
            let (tree, _) = timed(ROUNDS, || (subject.tree)(&text));
            let [recover, tree] = [recover, tree].map(|time| time.div_duration_f64(clean));
            let clean = clean.as_secs_f64() * 1e3;
            println!(
                "| {name:<38} | {errors:>6} | {recover:>9.0} | {tree:>6.0} | {clean:>4.1} ms |"
            );
        }
    }
}
