//! The lexer against a naive one that tries every pattern at every length with the `regex` crate.

#![cfg(feature = "regex")]

mod common;

use std::ops::Range;

use common::samples::cases;
use fastrand::Rng;
use regex::Regex;
use slr_core::Terminal;
use slr_core::lexer::{Lexer, ModeChange, Pattern, Rule};

type Tokens = Vec<(Option<Terminal>, Range<usize>)>;

const LETTERS: [&str; 12] = ["a", "a", "b", "b", "c", "A", "B", "_", " ", "é", "世", "\0"];

fn random_text(rng: &mut Rng, pieces: usize) -> String {
    (0..pieces).map(|_| LETTERS[rng.usize(..LETTERS.len())]).collect()
}

fn random_regex(rng: &mut Rng, depth: usize) -> String {
    let classes =
        ["[ab]", "[a-c]", "[^a]", "[^é]", "[a-cA-C_]", r"[\x00 _Aac]", "[é世b]", "(?i:a)"];
    let inner = |rng: &mut Rng| random_regex(rng, depth - 1);
    match rng.usize(..if depth == 0 { 2 } else { 9 }) {
        0 => random_text(rng, 1),
        1 => classes[rng.usize(..classes.len())].to_owned(),
        2..=4 => inner(rng) + &inner(rng),
        5 => format!("(?:{}|{})", inner(rng), inner(rng)),
        _ => format!(
            "(?:{}){}",
            inner(rng),
            ["*", "+", "+", "?", "{2}", "{1,3}", "{2,}"][rng.usize(..7)]
        ),
    }
}

/// Rules with their equivalents for the `regex` crate. Most sets have a pattern for names.
fn random_rules(rng: &mut Rng) -> (Vec<Rule>, Vec<Regex>) {
    let (ignore_case, modes) = (rng.bool(), [1, 1, 2][rng.usize(..3)]);
    let (mut rules, mut regexes) = (Vec::new(), Vec::new());
    for number in 1..=rng.usize(1..9) {
        let (pattern, source) = if rng.bool() {
            let length = [1, 1, 2, 2, 3, 15, 16][rng.usize(..7)];
            let text = if length > 3 { "a".repeat(length) } else { random_text(rng, length) };
            let either_case =
                |c: char| format!("[{}{}]", c.to_ascii_lowercase(), c.to_ascii_uppercase());
            let source =
                if ignore_case { text.chars().map(either_case).collect() } else { text.clone() };
            (Pattern::literal(&text, ignore_case), source)
        } else {
            let common = ["[a-cA-C_é]+", "[a-c][a-c\0]*", " +"];
            let source =
                common.get(rng.usize(..7)).map_or_else(|| random_regex(rng, 3), |&s| s.to_owned());
            (Pattern::parse(&source).unwrap(), source)
        };
        if !pattern.regex().matches_empty() {
            let mut rule = Rule::new(pattern, (rng.u8(..4) > 0).then_some(Terminal::new(number)));
            rule.mode = rng.usize(..modes);
            let changes = [ModeChange::Push(0), ModeChange::Push(1), ModeChange::Pop];
            rule.change =
                changes.get(rng.usize(..8)).copied().filter(|_| modes > 1).unwrap_or_default();
            rules.push(rule);
            regexes.push(Regex::new(&format!(r"\A(?:{source})\z")).unwrap());
        }
    }
    (rules, regexes)
}

fn tokenize_naively(rules: &[Rule], regexes: &[Regex], text: &str, winners: &mut [bool]) -> Tokens {
    let (mut tokens, mut modes, mut start) = (Vec::new(), Vec::new(), 0);
    let mut by_priority: Vec<usize> = (0..rules.len()).collect();
    by_priority.sort_by_key(|&at| rules[at].pattern.as_literal().is_none());
    while let Some(first) = text[start..].chars().next() {
        let mode = modes.last().copied().unwrap_or(0);
        let longest = (start + 1..=text.len()).rev().find_map(|end| {
            let piece = text.get(start..end)?;
            let mut candidates = by_priority.iter().filter(|&&at| rules[at].mode == mode);
            Some((*candidates.find(|&&at| regexes[at].is_match(piece))?, end))
        });
        let Some((winner, end)) = longest else {
            tokens.push((None, start..start + first.len_utf8()));
            start += first.len_utf8();
            continue;
        };
        winners[winner] = true;
        tokens.extend(rules[winner].terminal.map(|terminal| (Some(terminal), start..end)));
        match rules[winner].change {
            ModeChange::Stay => {}
            ModeChange::Push(mode) => modes.push(mode),
            ModeChange::Pop => _ = modes.pop(),
        }
        start = end;
    }
    tokens
}

#[test]
fn random_lexers_agree_with_the_regex_crate() {
    let mut with_keywords = 0;
    for mut rng in cases(500) {
        let (rules, regexes) = random_rules(&mut rng);
        let lexer = Lexer::new(&rules, 10).unwrap();
        with_keywords += usize::from(lexer.view().keywords.is_some());
        let mut winners = vec![false; rules.len()];
        for _ in 0..4 {
            // Long runs of one letter reach the code that takes many bytes at a time.
            let piece = |_| match rng.usize(..6) {
                0 => random_text(&mut rng, 1).repeat(rng.usize(..20)),
                1 => rng
                    .choice(&rules)
                    .and_then(|rule| rule.pattern.as_literal())
                    .unwrap_or("")
                    .to_owned(),
                _ => random_text(&mut rng, 2),
            };
            let text: String = (0..8).map(piece).collect();
            let wanted = tokenize_naively(&rules, &regexes, &text, &mut winners);
            assert_eq!(lexer.tokenize(&text), wanted, "{regexes:?} on {text:?}");
        }
        assert!(lexer.shadowed().iter().all(|shadowed| !winners[shadowed.rule]), "{regexes:?}");
    }
    assert!(with_keywords > 40, "{with_keywords}");
}

fn lexer_of(literals: &[&str], patterns: &[&str]) -> Lexer {
    let literals = literals.iter().map(|text| Pattern::literal(text, true));
    let all = literals.chain(patterns.iter().map(|source| Pattern::parse(source).unwrap()));
    let rules: Vec<Rule> =
        (1..).zip(all).map(|(n, pattern)| Rule::new(pattern, Some(Terminal::new(n)))).collect();
    Lexer::new(&rules, rules.len() + 1).unwrap()
}

fn numbers(lexer: &Lexer, text: &str) -> Vec<usize> {
    lexer.tokenize(text).iter().map(|token| token.0.map_or(0, Terminal::index)).collect()
}

#[test]
fn five_hundred_keywords_keep_their_own_terminals() {
    let mut rng = Rng::with_seed(7);
    let word =
        |n| (0..rng.usize(1..18)).map(|_| rng.lowercase()).collect::<String>() + &format!("{n}");
    let words: Vec<String> = (0..500).map(word).collect();
    let lexer = lexer_of(
        &words.iter().map(String::as_str).collect::<Vec<_>>(),
        &[r"\p{XID_Start}\p{XID_Continue}*"],
    );
    for (number, word) in (1..).zip(&words) {
        let spellings = [
            word.clone(),
            word.to_uppercase(),
            format!("{word}é"),
            format!("_{word}").replace('_', "zq"),
        ];
        assert_eq!(
            spellings.map(|text| numbers(&lexer, &text)),
            [[number], [number], [501], [501]],
            "{word}"
        );
    }
}

/// Each of these would take some 10¹⁰ steps if a failed match were tried again from every token.
#[test]
fn rescanning_is_linear() {
    assert_eq!(numbers(&lexer_of(&["a"], &["a+b"]), &"a".repeat(200_000)), vec![1; 200_000]);
    assert_eq!(numbers(&lexer_of(&[], &["(aaa)+b"]), &"a".repeat(200_000)), vec![0; 200_000]);
    let comments = lexer_of(&["/", "*", " "], &[r"/\*([^*]|\*+[^*/])*\*+/"]);
    assert_eq!(numbers(&comments, &"/* ".repeat(70_000)), [1, 2, 3].repeat(70_000));
}

#[test]
fn a_lazy_pattern_stops_at_its_first_match() {
    let lexer = lexer_of(&["x"], &[r"/\*(?s:.)*?\*/"]);
    assert_eq!(
        lexer.tokenize("/* * */x/**/").into_iter().map(|token| token.1).collect::<Vec<_>>(),
        [0..7, 7..8, 8..12]
    );
}

#[test]
fn a_lazy_branch_leaves_the_others_their_longest_match() {
    let ends = |pattern, text| {
        let tokens = lexer_of(&[], &[pattern]).tokenize(text);
        tokens.into_iter().map(|token| token.1.end).collect::<Vec<_>>()
    };
    assert_eq!(ends(r"<|<=|/\*.*?\*/", "<=/**/</*a*/"), [2, 6, 7, 12]);
    assert_eq!(ends(r"'[^']*'|'''.*?'''", "'''a'b''''c''''d'''"), [9, 12, 19]);
    assert_eq!(ends(r"a|a.*?b", "axbaxb"), [3, 6]);
    assert_eq!(ends(r"<.*?(>|\])", "<a]<b>"), [3, 6]);
}

#[test]
fn a_byte_order_mark_is_skipped_only_at_the_start_and_if_no_token_has_it() {
    assert_eq!(numbers(&lexer_of(&["x"], &[]), "\u{feff}x\u{feff}"), [1, 0]);
    assert_eq!(numbers(&lexer_of(&["x"], &["[^x]"]), "\u{feff}x"), [2, 1]);
}

#[test]
fn a_shadowed_rule_names_its_winners() {
    let lexer = lexer_of(&["if", "else"], &["[a-z]+", "if|else", "[a-f]+", r"[^\s\S]"]);
    let found: Vec<_> =
        lexer.shadowed().iter().map(|rule| (rule.rule, rule.winners.clone())).collect();
    assert_eq!(found, [(3, vec![0, 1]), (4, vec![2]), (5, vec![])]);
}

#[test]
fn patterns_that_blow_up_are_refused() {
    let rules =
        ["x", "[ab]*a[ab]{20}"].map(|source| Rule::new(Pattern::parse(source).unwrap(), None));
    assert_eq!(Lexer::new(&rules, 1).unwrap_err().rule, 1);
    assert!(Pattern::parse("((a{100}){100}){100}").unwrap_err().to_string().contains("more than"));
    assert!(Pattern::parse(r"\bif").unwrap_err().to_string().contains("cannot use"));
}
