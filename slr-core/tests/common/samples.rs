//! Random grammars and inputs that exercise the differences between the constructions.

use fastrand::Rng;
use slr_core::{Action, Analysis, Interpreter, Terminal};

use super::{bnf, random_bnf};

/// One generator for each case of a property, seeded with the case's number. The environment
/// variable `SLR_TEST_SCALE` multiplies the number of cases, for a longer search.
pub(crate) fn cases(count: u64) -> impl Iterator<Item = Rng> {
    let scale = std::env::var("SLR_TEST_SCALE").map_or(1, |text| text.parse().expect("a number"));
    (0..count * scale).map(Rng::with_seed)
}

/// A grammar for [`bnf`] of either kind, sometimes with several start symbols. With `declarations`
/// it has precedence and `#[prefer]`.
pub(crate) fn varied_bnf(rng: &mut Rng, declarations: bool) -> String {
    let text = if rng.bool() { random_bnf(rng, declarations) } else { contexts(rng, declarations) };
    let mut lines = Vec::new();
    let mut starts = vec!["S"];
    for line in text.split(" ; ") {
        let Some((rule, alternatives)) = line.split_once(" -> ") else {
            lines.push(line.to_owned());
            continue;
        };
        if rule != "S" && rng.usize(..10) == 0 {
            starts.push(rule);
        }
        let with_preference = |alternative: &str| match rng.usize(..12) {
            0 if declarations => format!("{alternative} %shift"),
            1 if declarations => format!("{alternative} %reduce"),
            _ => alternative.to_owned(),
        };
        let alternatives: Vec<String> = alternatives.split(" | ").map(with_preference).collect();
        lines.push(format!("{rule} -> {}", alternatives.join(" | ")));
    }
    format!("{} ; start {}", lines.join(" ; "), starts.join(" "))
}

/// `text`, with a fork on about one alternative in `rarity`.
pub(crate) fn with_forks(rng: &mut Rng, text: &str, rarity: usize) -> String {
    let mut mark = |alternative: &str| match rng.usize(..3 * rarity) {
        0 | 1 => format!("{alternative} %fork"),
        2 => format!("{alternative} %first"),
        _ => alternative.to_owned(),
    };
    let line = |line: &str| match line.contains(" -> ") {
        true => line.split(" | ").map(&mut mark).collect::<Vec<_>>().join(" | "),
        false => line.to_owned(),
    };
    text.split(" ; ").map(line).collect::<Vec<_>>().join(" ; ")
}

/// A grammar whose start rule puts phrases that look alike between different tokens. That is what
/// LALR(1) confuses, and [`random_bnf`] seldom hits on it.
fn contexts(rng: &mut Rng, with_precedence: bool) -> String {
    loop {
        let rules = &["A", "B", "C", "D", "E"][..rng.usize(2..=5)];
        let mut lines = Vec::new();
        for token in ["a", "b", "c"].iter().filter(|_| with_precedence) {
            let keyword = pick(rng, &["left", "left", "right", "nonassoc", "precedence"]);
            lines.insert(rng.usize(..=lines.len()), format!("{keyword} {token}"));
        }
        let mut uses = Vec::new();
        let outermost = &rules[..rng.usize(2..=rules.len().min(3))];
        for before in &["x", "y", "z"][..rng.usize(2..=3)] {
            let mut after = [" a", " b", " c", ""];
            rng.shuffle(&mut after);
            let phrases = outermost.iter().zip(after);
            uses.extend(phrases.map(|(rule, after)| format!("{before} {rule}{after}")));
        }
        lines.push(format!("S -> {}", uses.join(" | ")));
        let shared = look_alike(rng, rules);
        for rule in rules {
            let count = rng.usize(1..=2);
            let mut alternatives: Vec<String> =
                (0..count).map(|_| look_alike(rng, rules)).collect();
            if rng.usize(..3) > 0 {
                alternatives[0].clone_from(&shared);
            }
            lines.push(format!("{rule} -> {}", alternatives.join(" | ")));
        }
        let text = lines.join(" ; ");
        let grammar = bnf(&text);
        let analysis = Analysis::new(&grammar);
        let useful = |rule| analysis.is_productive(rule) && analysis.is_reachable(rule);
        if grammar.nonterminals().all(useful) && analysis.cycles(&grammar).is_empty() {
            return text;
        }
    }
}

fn look_alike(rng: &mut Rng, rules: &[&str]) -> String {
    let shapes = ["a", "a", "a a", "a b", "a _", "a _", "_", "_ _", "_ a", "b _ c", "ε"];
    let words = pick(rng, &shapes).split(' ');
    let words = words.map(|word| if word == "_" { pick(rng, rules) } else { word });
    words.collect::<Vec<_>>().join(" ")
}

fn pick<'a>(rng: &mut Rng, words: &[&'a str]) -> &'a str {
    words[rng.usize(..words.len())]
}

/// Up to a dozen tokens that `parser` can read, and then perhaps any one of `terminals`.
pub(crate) fn random_input(
    rng: &mut Rng,
    mut parser: Interpreter<'_>,
    terminals: usize,
) -> Vec<Terminal> {
    let mut input = Vec::new();
    for _ in 0..rng.usize(..=12) {
        let mut choices = parser.expected();
        choices.retain(|&terminal| terminal != Terminal::END);
        let Some(terminal) = rng.choice(choices) else { break };
        assert!(matches!(parser.read(terminal).last(), Some(Action::Shift(_))));
        input.push(terminal);
    }
    if terminals > 1 && rng.usize(..3) == 0 {
        input.push(Terminal::new(rng.usize(1..terminals)));
    }
    input
}
