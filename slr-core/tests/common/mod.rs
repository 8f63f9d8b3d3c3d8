//! Grammars for tests: written in a line, or drawn at random.

// Each test binary uses a different part of this module.
#![allow(dead_code)]

pub(crate) mod earley;
pub(crate) mod runtime;
pub(crate) mod samples;

use std::collections::BTreeMap;

use fastrand::Rng;
use slr_core::{
    Algorithm, Analysis, Associativity, Automaton, Fork, Grammar, GrammarBuilder, Origin,
    Precedence, Prefer, Symbol, Table, Terminal,
};

/// Reads rules such as `left + ; E -> E + E | id | ε`. Words that no rule defines are terminals.
/// The first rule is the start, unless there is a line such as `start E T`. Each rule counts as a
/// line. An alternative may end in `%shift` or `%reduce`, which stand for `#[prefer]`, and then in
/// `%fork` or `%first`, which stand for `#[fork]` and `#[fork(reduce)]`.
pub(crate) fn bnf(text: &str) -> Grammar {
    let lines: Vec<Vec<&str>> =
        text.split(';').map(|line| line.split_whitespace().collect()).collect();
    let mut builder = GrammarBuilder::new();
    let mut symbols: BTreeMap<&str, Symbol> = BTreeMap::new();
    let mut rules = Vec::new();
    for (line, words) in lines.iter().enumerate().filter(|(_, words)| words[1] == "->") {
        let lhs = builder.nonterminal(words[0], Origin::Rule);
        symbols.insert(words[0], lhs.into());
        rules.push((lhs, line + 1, words));
    }
    let mut starts = vec![rules[0].0];
    for (level, words) in lines.iter().enumerate().filter(|(_, words)| words[1] != "->") {
        let associativity = match words[0] {
            "start" => {
                let rule = |name| rules.iter().find(|rule| &rule.2[0] == name).expect("a rule").0;
                starts = words[1..].iter().map(rule).collect();
                continue;
            }
            "left" => Associativity::Left,
            "right" => Associativity::Right,
            "nonassoc" => Associativity::Nonassoc,
            _ => Associativity::Unspecified,
        };
        for &word in &words[1..] {
            let terminal = builder.terminal(word);
            builder.set_precedence(terminal, Precedence { level: level as u32, associativity });
            symbols.insert(word, terminal.into());
        }
    }
    for &(lhs, line, words) in &rules {
        for alternative in words[2..].split(|&word| word == "|") {
            let (alternative, fork) = match alternative {
                [symbols @ .., "%fork"] => (symbols, Some(Fork::AsWritten)),
                [symbols @ .., "%first"] => (symbols, Some(Fork::ReduceFirst)),
                symbols => (symbols, None),
            };
            let (alternative, prefer) = match alternative {
                [symbols @ .., "%shift"] => (symbols, Some(Prefer::Shift)),
                [symbols @ .., "%reduce"] => (symbols, Some(Prefer::Reduce)),
                symbols => (symbols, None),
            };
            let rhs = (alternative.iter().filter(|&&word| word != "ε"))
                .map(|&word| *symbols.entry(word).or_insert_with(|| builder.terminal(word).into()))
                .collect();
            let id = builder.alternative(words[0], alternative.join(" "), line);
            let production = builder.production(lhs, rhs);
            (production.alternative, production.prefer, production.fork) = (Some(id), prefer, fork);
        }
    }
    builder.build(&starts)
}

/// The terminals named by the words of `text`.
pub(crate) fn terminals(grammar: &Grammar, text: &str) -> Vec<Terminal> {
    let find = |word| grammar.terminals().find(|&terminal| grammar.name(terminal) == word);
    text.split_whitespace().map(|word| find(word).expect("a terminal's name")).collect()
}

/// Runs the whole construction.
pub(crate) fn construct(grammar: &Grammar, algorithm: Algorithm) -> (Automaton, Table) {
    let automaton = Automaton::new(grammar, &Analysis::new(grammar), algorithm).unwrap();
    let table = Table::new(grammar, &automaton);
    (automaton, table)
}

/// A small grammar for [`bnf`], in which every rule is of use and none derives itself.
pub(crate) fn random_bnf(rng: &mut Rng, with_precedence: bool) -> String {
    loop {
        let rules = &["S", "A", "B", "C", "D"][..rng.usize(1..=5)];
        let tokens = &["a", "b", "c", "d", "e"][..rng.usize(2..=5)];
        let mut lines = Vec::new();
        for token in tokens.iter().filter(|_| with_precedence) {
            match (rng.usize(..6), lines.last_mut()) {
                (0, Some(line)) => *line = format!("{line} {token}"),
                (0 | 1, _) => {}
                (kind, _) => {
                    let keyword = ["left", "right", "nonassoc", "precedence"][kind - 2];
                    lines.push(format!("{keyword} {token}"));
                }
            }
        }
        for rule in rules {
            let alternatives: Vec<String> =
                (0..rng.usize(1..=3)).map(|_| random_alternative(rng, rules, tokens)).collect();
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

fn random_alternative(rng: &mut Rng, rules: &[&str], tokens: &[&str]) -> String {
    let length = [0, 1, 1, 1, 2, 2, 3, 3, 4][rng.usize(..9)];
    let word = |_| {
        let words = if rng.usize(..5) < 2 { rules } else { tokens };
        words[rng.usize(..words.len())]
    };
    let words: Vec<&str> = (0..length).map(word).collect();
    if words.is_empty() { "ε".to_owned() } else { words.join(" ") }
}
