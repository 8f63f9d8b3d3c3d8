//! No file may crash or hang the command. `SLR_FUZZ_CASES` makes the search longer.

use fastrand::Rng;

use crate::ebnf::{ISO, W3C};
use crate::lalrpop::SAMPLES;
use crate::rust::CALCULATOR;
use crate::support::{File, assert_mentions};
use crate::yacc::EVERYTHING;

const SLIDES: &str = "Grammar 1:\n(0) S' → S $\n(1) S -> aSb | E’ ; S -> <a list> # note here\n\
    2. E' ::= E'+'T | (E') |\n   ε (3)\n<a list> -> if-stmt, T -> TT | \"x\" | λ /* c */\n";

const NOTES: &str = "\\begin{align*}\n$S^{\\prime} &\\to \\langle \\text{é b} \\rangle \\mid E_1$ \\\\\n\
    1. **E** &rarr; *x* \\| E<sub>1</sub> __é__<br>T ::= /* empty */\n\\end{align*}";

const FRAGMENTS: &str = "%% %{ %} { } ( ) [ ] < > ' \" \\ | ; : , = -> → ::= ε é ′ $ # // /* */ \
    %prec %empty %token %left %start error 0 99999999999999999999 \n \r \t \0 \u{feff} \u{a0} \
    S A a * + ? % #[inline] #[prec(X)] pub r\" <> @L @R =>? ! if match extern";

fn mutated(text: &str, rng: &mut Rng) -> Vec<u8> {
    let fragments: Vec<&str> = FRAGMENTS.split(' ').chain([" "]).collect();
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..rng.usize(1..=4) {
        let [place, other] = [(); 2].map(|()| {
            let start = rng.usize(..=bytes.len());
            start..bytes.len().min(start + rng.usize(..12))
        });
        let (place, replacement) = match rng.u8(..12) {
            0 => (place.start..bytes.len(), Vec::new()),
            1 => (place, vec![rng.u8(..)]),
            2..5 => (place, Vec::new()),
            5..7 => (place, bytes[other].to_vec()),
            _ => (place.start..place.start, fragments[rng.usize(..fragments.len())].into()),
        };
        bytes.splice(place, replacement);
    }
    bytes
}

fn fuzz(extension: &str, texts: &[&str]) {
    let commands: [&[&str]; 7] = [
        &["check", "--classify"],
        &["items", "-a", "lr1"],
        &["table", "-a", "lr0"],
        &["trace", "a b + 1"],
        &["report"],
        &["import"],
        &["generate", "--count", "5"],
    ];
    let cases = std::env::var("SLR_FUZZ_CASES").map_or(250, |cases| cases.parse().unwrap());
    for seed in 0..cases {
        let text = texts[seed as usize % texts.len()];
        let file = File::new(extension, mutated(text, &mut Rng::with_seed(seed)));
        let outcome = file.run(commands[seed as usize % commands.len()]);
        assert!(outcome.status != 2 || outcome.errors.contains("error"), "seed {seed}");
        assert!(!outcome.errors.contains("the macro would refuse"), "seed {seed}: {outcome:?}");
    }
}

#[test]
fn mutated_bnf() {
    fuzz("bnf", &[SLIDES, NOTES]);
}

#[test]
fn mutated_ebnf() {
    fuzz("ebnf", &[W3C, ISO]);
}

#[test]
fn mutated_lalrpop() {
    fuzz("lalrpop", &SAMPLES.map(|(_, text)| text));
}

#[test]
fn mutated_yacc() {
    fuzz("y", &[EVERYTHING]);
}

#[test]
fn mutated_rust() {
    fuzz("rs", &[CALCULATOR]);
}

#[test]
fn long_runs_need_neither_stack_nor_quadratic_time() {
    let openers = [
        ("bnf", "S -> "),
        ("bnf", "S \\to "),
        ("lalrpop", "grammar; pub S = "),
        ("lalrpop", "grammar; pub S: () = => "),
        ("ebnf", "S = '+', "),
        ("y", "%%\ns: "),
        ("y", "%%\ns: {"),
        ("rs", "slr_grammar! {"),
    ];
    for (extension, opener) in openers {
        for run in [
            "{", "(", "<", "'", "\\\"", "a-", "a'", "/* ", ", a", " ", "\n", "1", "A", " *a", "[",
            "2*", "?",
        ] {
            File::new(extension, format!("{opener}{}", run.repeat(10_000))).run(&["sets"]);
        }
    }
    let nested = format!("fn f() {}{}", "{".repeat(50_000), "}".repeat(50_000));
    assert_mentions(&File::new("rs", nested).run(&["sets"]).errors, &["no `slr_grammar!`"]);
}

#[test]
fn a_long_chain_of_rules_needs_no_stack() {
    let chain: String = (0..3000).map(|n| format!("r{n} -> r{}\n", n + 1)).collect();
    let file = File::new("bnf", chain + "r3000 -> x");
    for command in [&["trace", "x"][..], &["generate"], &["import"], &["items", "-a", "lalr"]] {
        assert_eq!(file.run(command).status, 0);
    }
}
