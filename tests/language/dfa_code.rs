//! The code that the macro makes of a DFA, against the same DFA run from its tables alone.

use std::ops::Range;

use slr::NodeKind;
use slr_core::Terminal;
use slr_core::lexer::{Lexer, Pattern, Rule};

type Tokens = Vec<(&'static str, Range<usize>)>;

/// A test of a lexer with these tokens, on texts that are made of these pieces.
macro_rules! agrees {
    ($test:ident: $($name:ident = $pattern:tt),+; $pieces:expr) => {
        #[test]
        fn $test() {
            slr::slr_grammar! {
                #![tree]
                skip r"[ \n]+";
                $(token $name = $pattern;)+
                pub All = Any*;
                Any = $(| $name {})+;
            }
            let generated = |text: &str| {
                let tree = AllParser::tree(text);
                let tokens = tree.leaves().filter(|leaf| matches!(leaf.kind(), NodeKind::Token | NodeKind::Invalid));
                tokens.map(|leaf| (leaf.name(), leaf.span())).collect()
            };
            compare(&[$((stringify!($name), $pattern)),+], $pieces, generated);
        }
    };
}

fn compare(tokens: &[(&'static str, &str)], pieces: &[&str], generated: fn(&str) -> Tokens) {
    let rule = |source, terminal| Rule::new(Pattern::parse(source).unwrap(), terminal);
    let mut rules = vec![rule(r"[ \n]+", None)];
    rules.extend((1..).zip(tokens).map(|(at, token)| rule(token.1, Some(Terminal::new(at)))));
    let tables = Lexer::new(&rules, rules.len()).unwrap();
    let name =
        |terminal: Option<Terminal>| terminal.map_or("invalid", |it| tokens[it.index() - 1].0);

    let (mut rng, mut seen) = (fastrand::Rng::with_seed(1), Vec::new());
    for _ in 0..1500 {
        let text: String = (0..rng.usize(..24)).map(|_| *rng.choice(pieces).unwrap()).collect();
        let wanted: Tokens = tables
            .tokenize(&text)
            .into_iter()
            .map(|(terminal, span)| (name(terminal), span))
            .collect();
        assert_eq!(generated(&text), wanted, "{text:?}");
        seen.extend(wanted.into_iter().map(|token| token.0));
    }
    assert!(tokens.iter().all(|token| seen.contains(&token.0)), "the pieces miss a token");
}

agrees!(on_states_that_share_their_ends_and_back_up:
    NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?", DOTS = r"\.\.\.?", ARROW = r"-+>";
    &["-", "0", "7", "1234567890123456789", ".", "..", "e", "E+", ">", " ", "\n "]);

agrees!(on_ways_back_to_earlier_states:
    STRING = r#""([^"\\\n]|\\["\\]|\\u[0-9a-f]{2})*""#, COMMENT = r"/\*([^*]|\*+[^*/])*\*+/", PAIRS = r"(ab)+|(ba)+c";
    &["\"", "\\", "\\u", "ab", "ba", "c", "0f", "/*", "*/", "*", "é", "a long stretch of text", "\n"]);

agrees!(on_characters_beyond_ascii:
    NAME = r"[\p{L}_][\p{L}0-9_]*", ARROW = r"→+|-→", REST = r"#[^\n]*";
    &["a", "é", "_9", "名", "→", "-", "#", "🙂", "a_name_of_over_sixteen_bytes", " ", "\n"]);

agrees!(on_more_states_than_get_code:
    WINDOW = r"[ab]*a[ab]{6}c", LETTER = r"[abc]";
    &["a", "b", "ab", "bba", "aaaa", "c", " "]);
