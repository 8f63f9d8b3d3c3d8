//! Text that is made to be read again and again, with the DFA's steps counted.

use std::cell::Cell;

use slr_core::Terminal;
use slr_core::lexer::{Layout, Lexer, Options, Rule};
use slr_runtime::__private::{self as runtime, LexerTables, Lexicon, Scout, Scratch, Source};

use crate::common::samples::cases;
use crate::{Taking, contextual, rule};

const TERMINALS: usize = 9;
/// The parser refuses this terminal and those above it.
const REFUSED: usize = 5;

#[derive(Clone, Copy)]
struct Counting<'a>(&'a LexerTables<'a>, &'a Cell<usize>);

impl Lexicon for Counting<'_> {
    fn tables(&self) -> &LexerTables<'_> {
        self.0
    }

    fn count_steps(&self, bytes: usize) {
        self.1.set(self.1.get() + bytes);
    }
}

/// The steps for each byte of `text`, if a scout looks `ahead` tokens on before each is read.
fn steps_per_byte(rules: &[Rule], options: &Options, text: &str, ahead: usize) -> usize {
    let lexer = Lexer::with_options(rules, TERMINALS, options).unwrap();
    let (tables, steps, mut scratch) = (lexer.view(), Cell::new(0), Scratch::default());
    let mut source = runtime::Lexer::new(Counting(&tables, &steps), text, &mut scratch);
    let parser = &mut Taking(|terminal| terminal < REFUSED);
    loop {
        if ahead > 0 {
            let at = source.checkpoint();
            let mut scout = source.scout();
            (0..ahead).fold(at, |at, _| scout.peek(at, parser).1);
        }
        if source.next_token(parser).terminal == 0 {
            return steps.get() / text.len();
        }
    }
}

/// Each would take thousands of steps a byte if every attempt ran to its end.
#[test]
fn rescanning_is_linear_with_scouts_and_refusals() {
    let comment = r"/\*(?s:.)*?\*/";
    let cases = [
        (vec![rule(1, "a"), rule(2, "a+b")], "a", ""),
        (vec![rule(1, "é"), rule(2, "(?:ééé)+b")], "é", ""),
        (vec![rule(1, r"[/*]"), rule(0, " "), rule(0, comment)], "/* ", ""),
        (vec![rule(1, "a"), rule(2, "a+(?=b)")], "a", ""),
        (vec![rule(1, "/"), rule(2, "[a;]"), contextual(5, "/[^;]*;")], "/a", ";"),
        (vec![rule(1, "a"), contextual(5, "a+")], "a", ""),
        (vec![rule(1, "a"), contextual(5, "(?:aa)+"), contextual(6, "(?:aaa)+")], "a", ""),
        (vec![rule(1, "a"), rule(0, r"\n"), contextual(5, r"a[a\n]*;")], "a\n", ";"),
    ];
    for (rules, piece, end) in cases {
        let text = piece.repeat(4000) + end;
        for (bytes, has_layout, ahead) in [(false, false, 0), (true, true, 0), (false, false, 2)] {
            let layout = has_layout.then(|| Layout {
                newline: Terminal::new(4),
                is_contextual: false,
                indentation: None,
                brackets: Vec::new(),
            });
            let options = Options { bytes, layout };
            let steps = steps_per_byte(&rules, &options, &text, ahead);
            assert!((1..120 * (1 + ahead)).contains(&steps), "{steps} steps on {piece:?}");
        }
    }
}

/// A parser that stops at an invalid token lets the lexer do without notes where it can.
#[test]
fn rescanning_is_linear_up_to_an_invalid_token() {
    let cases = [
        (vec![rule(1, "a"), rule(2, "a+b")], "a", false),
        (vec![rule(1, r"[/*a]"), rule(0, r"/\*(?s:.)*?\*/")], "/*a", false),
        (vec![rule(1, "a(?=a)"), rule(2, "a+b")], "a", false),
        (vec![rule(1, "a"), rule(2, "<[^>]*>")], "a<", true),
    ];
    for (rules, piece, needs_no_notes) in cases {
        let (lexer, text) = (Lexer::new(&rules, TERMINALS).unwrap(), piece.repeat(4000));
        let (tables, steps, scratch) = (lexer.view(), Cell::new(0), &mut Scratch::default());
        assert_eq!(tables.overruns_only_invalid_text, needs_no_notes, "{piece:?}");
        let mut source =
            runtime::Lexer::new(Counting(&tables, &steps), &*text, scratch).until_invalid();
        while (1..TERMINALS).contains(&source.next_token(&mut Taking(|_| true)).terminal) {}
        assert!((1..120).contains(&(steps.get() / text.len())), "{steps:?} on {piece:?}");
    }
}

#[test]
fn a_counted_repetition_costs_only_its_rescans() {
    let rules = [rule(1, "[a-z]"), rule(2, "[a-z]{1,255}:"), rule(3, "'[^']*'")];
    let steps = steps_per_byte(&rules, &Options::default(), &"a".repeat(2000), 0);
    assert!(steps <= 2 * 256, "{steps}");
}

/// Notes from the first character on, against none at all.
#[test]
fn notes_change_no_token() {
    let sources = [
        "a",
        "b",
        "[ab]",
        "a+c",
        "(?:ab|ba|aa)+",
        "[ab]*c",
        "a[^c]*c",
        "(?:[ab]{3})+",
        "b[ab]*bb(?!a)",
        "[ab]+?bbbbb",
        "[^é]+é",
        "(?:[abc][abc])+",
    ];
    for mut rng in cases(200) {
        let draw = |terminal| {
            let source = *rng.choice(&sources).unwrap();
            if rng.u8(..3) > 0 { contextual(terminal, source) } else { rule(terminal, source) }
        };
        let rules: Vec<_> = (1..5).map(draw).chain([rule(5, "[abc]")]).collect();
        let lexer = Lexer::new(&rules, TERMINALS).unwrap();
        let letter =
            |_| ['c', 'é'].get(rng.usize(..120)).copied().unwrap_or_else(|| rng.char('a'..='b'));
        let (text, seed): (String, _) = ((0..300).map(letter).collect(), rng.u64(..));
        let tokens = |patience| {
            let tables = LexerTables { patience: Some(patience), ..lexer.view() };
            let mut scratch = Scratch::default();
            let mut source = runtime::Lexer::new(&tables, &*text, &mut scratch);
            let token = |count: u64| {
                let is_taken =
                    |it| fastrand::Rng::with_seed(seed ^ count << 8 ^ it as u64).u8(..) < 8;
                let token = source.next_token(&mut Taking(is_taken));
                (token.terminal, token.extent)
            };
            (0..).map(token).take_while(|token| token.0 != 0).collect::<Vec<_>>()
        };
        assert_eq!(tokens(0), tokens(usize::MAX), "{rules:?} on {text}");
    }
}
