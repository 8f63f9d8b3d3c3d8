//! Lazy repetitions, lookahead, anchors, named patterns, bytes and contextual tokens, against a
//! lexer that tries each branch of each pattern with the `regex` crate.

use fastrand::Rng;
use regex::bytes::Regex;
use slr_core::Terminal;
use slr_core::lexer::{Dialect, Lexer, Options, Pattern, Rule, Token};

use crate::common::samples::cases;
use crate::rule;

const ATOMS: [&str; 10] = ["a", "a", "b", "'", "é", "[ab]", "[^a]", ".", r"\n", "[é世b]"];
const BYTE_ATOMS: [&str; 4] = [r"(?-u:\xff)", r"(?-u:[^a])", r"(?-u:\xc3)", r"(?-u:[\x80-\xbf])"];
const LETTERS: [&str; 10] = ["a", "a", "a", "b", "'", "'", "é", "世", "\n", "\r"];
const ANCHORS: [&str; 3] = ["^", "(?m:^)", "(?mR:^)"];
/// Each with a pattern that consumes what it looks at.
const LOOKAHEADS: [(&str, &str); 6] = [
    ("(?=a)", "a"),
    (r"(?=\n|[é'])", r"[\né']"),
    ("(?=.)", "."),
    ("(?!a)", r"(?-u:[^a])|\z"),
    ("(?![b'])(?!a)", r"(?-u:[^ab'])|\z"),
    ("(?!é)", r"(?-u:[^\xc3]|\xc3[^\xa9]|\xc3?\z)"),
];

/// A regular expression as slr reads it, and multiplied out as the manual says.
struct Drawn {
    source: String,
    /// Each choice in these has its branches in groups, which keeps the crate from rearranging it.
    branches: Vec<(String, bool)>,
}

impl Drawn {
    fn is_lazy(&self) -> bool {
        self.branches.iter().any(|branch| branch.1)
    }
}

struct Drawer<'a> {
    rng: &'a mut Rng,
    dialect: Dialect,
}

impl Drawer<'_> {
    /// Also gives the expression whole, for when it is not multiplied out.
    fn draw(&mut self, depth: usize) -> (Drawn, String) {
        let kind = if depth == 0 { 0 } else { self.rng.usize(..9) };
        let (source, whole, branches) = match kind {
            0 => {
                let is_byte = self.dialect.bytes && self.rng.usize(..3) == 0;
                let atom =
                    *self.rng.choice(if is_byte { &BYTE_ATOMS[..] } else { &ATOMS }).unwrap();
                (atom.to_owned(), atom.to_owned(), vec![(atom.to_owned(), false)])
            }
            1..=3 => {
                let ((a, whole_a), (b, whole_b)) = (self.draw(depth - 1), self.draw(depth - 1));
                let pairs = a.branches.iter().flat_map(|x| b.branches.iter().map(move |y| (x, y)));
                let branches =
                    pairs.map(|(x, y)| (format!("{}{}", x.0, y.0), x.1 || y.1)).collect();
                (a.source + &b.source, whole_a + &whole_b, branches)
            }
            4 | 5 => {
                let ((a, whole_a), (b, whole_b)) = (self.draw(depth - 1), self.draw(depth - 1));
                let (source, whole) = (
                    format!("(?:{}|{})", a.source, b.source),
                    format!("(?:({whole_a})|({whole_b}))"),
                );
                let branches = match a.is_lazy() || b.is_lazy() {
                    true => [a.branches, b.branches].concat(),
                    false => vec![(whole.clone(), false)],
                };
                (source, whole, branches)
            }
            _ => {
                let (inner, whole) = self.draw(depth - 1);
                let count = *self.rng.choice(&["*", "+", "?", "{1,3}", "*?", "+?", "??"]).unwrap();
                let whole = format!("(?:{whole}){count}");
                let branches = vec![(whole.clone(), inner.is_lazy() || count.len() == 2)];
                (format!("(?:{}){count}", inner.source), whole, branches)
            }
        };
        (Drawn { source: self.perhaps_named(source), branches }, whole)
    }

    fn perhaps_named(&mut self, source: String) -> String {
        if self.rng.usize(..8) > 0 {
            return source;
        }
        let name = format!("P{}", self.dialect.named.len());
        self.dialect.named.insert(name.clone(), source);
        format!("(?&{name})")
    }

    fn pattern(&mut self) -> (String, Vec<Branch>) {
        let (drawn, _) = self.draw(3);
        let anchor = ANCHORS.get(self.rng.usize(..12)).copied().unwrap_or_default();
        let (lookahead, next) = LOOKAHEADS.get(self.rng.usize(..14)).copied().unwrap_or_default();
        let regex = |source: &str| Regex::new(source).unwrap();
        let branch = |(body, is_lazy): &(String, bool)| Branch {
            anchor: regex(anchor),
            body: match is_lazy {
                true => Body::First(regex(&format!(r"\A({body})(?:{next})"))),
                false => {
                    Body::Longest(regex(&format!(r"\A{body}\z")), regex(&format!(r"\A(?:{next})")))
                }
            },
        };
        (
            format!("{anchor}{}{lookahead}", drawn.source),
            drawn.branches.iter().map(branch).collect(),
        )
    }
}

struct Branch {
    anchor: Regex,
    body: Body,
}

enum Body {
    First(Regex),
    /// The match, and what must follow it.
    Longest(Regex, Regex),
}

impl Branch {
    fn end(&self, text: &[u8], start: usize) -> Option<usize> {
        self.anchor.find_at(text, start).filter(|found| found.start() == start)?;
        match &self.body {
            Body::First(regex) => Some(start + regex.captures(&text[start..])?.get(1)?.end()),
            Body::Longest(regex, next) => (start..=text.len())
                .rfind(|&end| regex.is_match(&text[start..end]) && next.is_match(&text[end..])),
        }
    }
}

/// Something that varies with the place and the token.
fn can_take(so_far: &[Token], terminal: Terminal) -> bool {
    (so_far.len() + terminal.index()).is_multiple_of(3)
}

fn tokenize_naively(rules: &[(Rule, Vec<Branch>)], text: &[u8]) -> Vec<Token> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    while let Some(chunk) = text[start..].utf8_chunks().next() {
        let matches = rules.iter().rev().filter_map(|(rule, branches)| {
            let end = branches.iter().filter_map(|branch| branch.end(text, start)).max()?;
            let is_refused =
                rule.terminal.is_some_and(|it| rule.is_contextual && !can_take(&tokens, it));
            Some((!is_refused, end, rule.terminal))
        });
        match matches.max_by_key(|&(is_allowed, end, _)| (is_allowed, end)) {
            Some((_, end, terminal)) => {
                tokens.extend(terminal.map(|terminal| (Some(terminal), start..end)));
                start = end;
            }
            None => {
                let end = start + chunk.valid().chars().next().map_or(1, char::len_utf8);
                tokens.push((None, start..end));
                start = end;
            }
        }
    }
    tokens
}

#[test]
fn random_patterns_agree_with_the_regex_crate() {
    let (mut long_tokens, mut split_patterns) = (0, 0);
    for mut rng in cases(300) {
        let options = Options { bytes: rng.bool(), layout: None };
        let mut drawer = Drawer { rng: &mut rng, dialect: Dialect::default() };
        drawer.dialect.bytes = options.bytes;
        let (mut rules, mut sources) = (Vec::new(), Vec::new());
        for number in 1..=drawer.rng.usize(1..5) {
            let (source, branches) = drawer.pattern();
            let pattern = Pattern::parse_in(&source, &drawer.dialect).unwrap();
            if !pattern.matches_empty() {
                let mut rule =
                    Rule::new(pattern, (drawer.rng.u8(..6) > 0).then_some(Terminal::new(number)));
                rule.is_contextual = rule.terminal.is_some() && drawer.rng.u8(..3) == 0;
                split_patterns += usize::from(branches.len() > 1);
                sources.push((source, rule.is_contextual));
                rules.push((rule, branches));
            }
        }
        let named = drawer.dialect.named;
        let plain: Vec<_> = rules.iter().map(|rule| rule.0.clone()).collect();
        let lexer = Lexer::with_options(&plain, 5, &options).unwrap();
        for _ in 0..6 {
            let piece = |_| match rng.usize(..12) {
                0 if options.bytes => vec![*rng.choice(b"\xff\xc3\xa9\xe4").unwrap()],
                _ => rng.choice(LETTERS).unwrap().as_bytes().to_vec(),
            };
            let text: Vec<u8> = (0..12).flat_map(piece).collect();
            let wanted = tokenize_naively(&rules, &text);
            let shown = text.escape_ascii();
            assert_eq!(
                lexer.tokenize_for(&text, can_take),
                wanted,
                "{sources:?} {named:?} on {shown}"
            );
            long_tokens += wanted.iter().filter(|token| token.1.len() > 3).count();
        }
    }
    assert!(long_tokens > 300 && split_patterns > 30, "{long_tokens} {split_patterns}");
}

fn ends(source: &str, text: &str) -> Vec<usize> {
    let tokens = Lexer::new(&[rule(1, source)], 2).unwrap().tokenize(text);
    tokens.into_iter().filter(|token| token.0.is_some()).map(|token| token.1.end).collect()
}

#[test]
fn a_lazy_choice_is_multiplied_out_wherever_it_stands() {
    assert_eq!(ends(r"(?:'.*?'|'''(?s:.)*?''')[a-z]?", "'''a'\nb'''x'c'y"), [11, 15]);
    assert_eq!(ends(r"a.*?b|a.*?bc", "abxbc"), [5]);
    assert_eq!(ends(r"(?:'.*?'|'''.*?''')+", "'''a'b'''"), [5, 8]);
    assert_eq!(ends(r"'.*?(?:'|(?=\n))", "'a'b'c\n"), [3, 6]);
}

#[test]
fn extensions_are_not_seen_in_classes_escapes_or_comments() {
    assert_eq!(ends(r"[(?&X)]+", "(?&X)"), [5]);
    assert_eq!(ends(r"\(?=x", "(=x=x"), [3, 5]);
    assert_eq!(ends("(?x) a # (?&NONE) (?=\n (?! b )", "aab"), [1]);
}

#[test]
fn a_named_pattern_is_a_group_that_takes_the_flags_around_it() {
    let mut dialect = Dialect::default();
    dialect.named.insert("HEX".into(), "[a-f]|[0-9]".into());
    let pattern = Pattern::parse_in("0x(?i:(?&HEX)+)_(?&HEX)", &dialect).unwrap();
    let lexer = Lexer::new(&[Rule::new(pattern, None)], 1).unwrap();
    assert_eq!(lexer.tokenize("0xA1b_c"), []);
    assert_ne!(lexer.tokenize("0xA1b_C"), []);
}

#[test]
fn named_patterns_that_blow_up_are_refused() {
    let error = |body: &dyn Fn(usize) -> String| {
        let named = (0..1000).map(|n| (format!("P{n}"), body(n))).collect();
        let dialect = Dialect { bytes: false, named };
        Pattern::parse_in("(?&P0)", &dialect).unwrap_err().to_string()
    };
    let doubled = |n| if n < 40 { format!("(?&P{})", n + 1).repeat(2) } else { "a".into() };
    assert!(error(&doubled).contains("too many"));
    assert!(error(&|n| format!("a(?&P{})", n + 1)).contains("too deeply"));
    assert!(error(&|n| format!("a(?&P{})", (n + 1) % 3)).contains("holds itself"));
    assert!(error(&|_| "(?&Q)".into()).contains("no pattern `Q`"));
    assert!(error(&|_| "(?:a.*?b|c)".repeat(80)).contains("more than"));
}

#[test]
fn the_input_starts_after_a_byte_order_mark() {
    assert_eq!(ends("^a", "\u{feff}aa"), [4]);
}
