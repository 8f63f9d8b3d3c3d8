//! Layout against a model that works line by line, and under random repairs.

use fastrand::Rng;
use slr_core::Terminal;
use slr_core::lexer::{Layout, Lexer, ModeChange, Options};
use slr_runtime::__private::{self as runtime, Lexeme, NoParser, Scout, Scratch, Source};

use crate::common::samples::cases;
use crate::{Taking, rule};

/// By terminal: how it is shown. The last is an invalid token.
const SHOWN: [char; 10] = ['$', 'a', '(', ')', 's', '`', ';', '{', '}', '!'];
const NEWLINE: usize = 6;
const INDENT: usize = 7;
const DEDENT: usize = 8;

/// Blanks are passed by the byte, or else as pieces of skips.
fn lexer(has_blanks: bool) -> Lexer {
    let spaces: &[_] =
        if has_blanks { &[r"\s+"] } else { &[r"[ \t]+(?:\r\n)?", r"\r\n?|\n[ \t]?"] };
    let mut rules = vec![rule(1, "a+"), rule(2, r"\("), rule(3, r"\)"), rule(4, "'[^']*'")];
    rules.extend([r"#[^\r\n]*", r"<[^>]*>"].iter().chain(spaces).map(|source| rule(0, source)));
    let [mut joiner, mut open, mut close, mut text] =
        [(0, r"\\(?:\r\n?|\n)"), (5, "`"), (5, "`"), (0, "~")].map(|(it, source)| rule(it, source));
    joiner.continues_line = true;
    (open.change, close.change) = (ModeChange::Push(1), ModeChange::Pop);
    (close.mode, text.mode) = (1, 1);
    rules.extend([joiner, open, close, text]);

    let [open, close, newline, indent, dedent] = [2, 3, NEWLINE, INDENT, DEDENT].map(Terminal::new);
    let (indentation, brackets) = (Some((indent, dedent)), vec![(open, close)]);
    let layout = Layout { newline, is_contextual: false, indentation, brackets };
    let options = Options { bytes: false, layout: Some(layout) };
    Lexer::with_options(&rules, SHOWN.len() - 1, &options).unwrap()
}

/// A text that is written line by line, and its tokens with their offsets.
fn well_indented(rng: &mut Rng) -> (String, Vec<(char, usize)>) {
    let (mut text, mut tokens) = (String::new(), Vec::new());
    let (mut levels, mut last_end) = (vec![String::new()], 0);
    let ending = rng.choice(["\n", "\r\n", "\r"]).unwrap();
    let pick = |rng: &mut Rng, pieces: &[&str]| rng.choice(pieces).unwrap().replace('\n', ending);
    for _ in 0..rng.usize(..12) {
        text += &pick(rng, &["", "", "", "\n", "   \n", "\t# a\n", " <a\n  b>\n", "# a (\n\n"]);
        let opens = rng.usize(..3) == 0;
        if opens {
            levels.push(levels.last().unwrap().clone() + &pick(rng, &[" ", "\t", "    "]));
        }
        while !opens && levels.len() > 1 && rng.bool() {
            levels.pop();
            tokens.push(('}', last_end));
        }
        text += levels.last().unwrap();
        text += &pick(rng, &["", "", "", "<>  "]);
        tokens.extend(opens.then_some(('{', text.len())));
        let (mut depth, mut count) = (0, 0);
        while count == 0 || depth > 0 || rng.bool() {
            if count > 0 {
                let gaps = [" ", " \\\n  ", " <a> ", "\n", "\n      ", " # a\n "];
                text += &pick(rng, &gaps[..if depth > 0 { 6 } else { 3 }]);
            }
            let word = pick(rng, &["a", "(", "'\n '", ")", ")"][..if depth > 0 { 5 } else { 3 }]);
            depth = depth + usize::from(word == "(") - usize::from(word == ")");
            tokens.push((if word.len() > 1 { 's' } else { word.parse().unwrap() }, text.len()));
            text += &word;
            (last_end, count) = (text.len(), count + 1);
        }
        tokens.push((';', last_end));
        text += &pick(rng, &["\n", "\n", " \n", " # a\n", " <\n>\n"]);
    }
    tokens.extend(levels[1..].iter().map(|_| ('}', last_end)));
    if rng.bool() {
        text.truncate(last_end);
    }
    (text, tokens)
}

fn show(terminal: Option<Terminal>) -> char {
    terminal.map_or('!', |terminal| SHOWN[terminal.index()])
}

#[test]
fn random_blocks_give_the_tokens_that_they_were_made_from() {
    let lexers = [true, false].map(lexer);
    for mut rng in cases(1500) {
        let (text, wanted) = well_indented(&mut rng);
        for lexer in &lexers {
            let found = lexer.tokenize(&text).into_iter().map(|it| (show(it.0), it.1.start));
            assert_eq!(found.collect::<Vec<_>>(), wanted, "{text:?}");
        }
    }
}

/// For a parser that wants an `INDENT` only on the line after a string.
fn shown(text: &str) -> String {
    let can_take = |so_far: &[(_, _)], _| {
        so_far.iter().map(|it| show(it.0)).collect::<String>().trim_end_matches('!').ends_with("s;")
    };
    lexer(true).tokenize_for(text.as_bytes(), can_take).iter().map(|it| show(it.0)).collect()
}

#[test]
fn one_wrong_indentation_is_one_wrong_token() {
    assert_eq!(shown("''\n    a\n  a\n  a\n    a\na"), "s;{a;!a;a;a;}a;");
    assert_eq!(shown("''\n\ta\n        a\n\ta\na"), "s;{a;!a;a;}a;");
    assert_eq!(shown("''\n    ''\n        a\n  ''\n    a\na"), "s;{s;{a;!}s;{a;}}a;");
    assert_eq!(shown("''\n\t''\n    a\n\ta"), "s;{s;!{a;}a;}");
    assert_eq!(shown("a\n  a\n  a\na"), "a;{a;a;a;");
}

#[test]
fn a_byte_order_mark_and_a_form_feed_are_no_indentation() {
    assert_eq!(shown("\u{feff}''\n a\n \x0c a\n\x0ca"), "s;{a;a;}a;");
}

fn noise(rng: &mut Rng) -> String {
    let pieces =
        ["a", "a", " ", "  ", "\t", "\n", "\n", "\n ", "\r", "(", ")", "#", "\\", "`", "~", "?"];
    (0..rng.usize(..40)).map(|_| rng.choice(pieces).unwrap()).collect()
}

#[test]
fn a_scout_sees_what_the_source_then_reads() {
    let lexer = lexer(true);
    let tables = lexer.view();
    for mut rng in cases(1500) {
        let (text, can_indent) = (noise(&mut rng), rng.bool());
        let (parser, mut scratch) = (&mut Taking(|_| can_indent), Scratch::default());
        let mut source = runtime::Lexer::new(&tables, &*text, &mut scratch);
        // The stacks are shared only from the first checkpoint on.
        (0..rng.usize(..8)).for_each(|_| _ = source.next_token(parser));
        let mut at = source.checkpoint();
        let mut scout = source.scout();
        let mut seen = Vec::new();
        while seen.last().is_none_or(|(last, _): &(Lexeme, _)| last.terminal != 0) {
            assert!(seen.len() <= 3 * text.len(), "{text:?}");
            seen.push(scout.peek(at, parser));
            at = seen[seen.len() - 1].1;
        }
        assert_eq!(scout.peek(at, parser).0.terminal, 0);
        drop(scout);
        for (lexeme, next) in seen {
            let token = source.next_token(parser);
            assert_eq!(
                Lexeme { terminal: token.terminal, extent: token.extent },
                lexeme,
                "{text:?}"
            );
            assert_eq!(source.checkpoint(), next, "{text:?}");
        }
    }
}

#[test]
fn blocks_stay_balanced_under_any_repairs() {
    let lexer = lexer(true);
    let tables = lexer.view();
    for mut rng in cases(3000) {
        let (text, mut scratch) = (noise(&mut rng).replace('(', "a"), Scratch::default());
        let mut source = runtime::Lexer::new(&tables, &*text, &mut scratch);
        let (mut at, mut depth, mut edits) = (source.checkpoint(), 0_usize, 4);
        let (mut scout, mut kept) = (source.scout(), String::new());
        loop {
            assert!(kept.len() <= 3 * text.len() + 12, "{text:?}");
            let (Lexeme { mut terminal, .. }, mut next) = scout.peek(at, &mut NoParser);
            match if edits > 0 { rng.usize(..8) } else { 8 } {
                0 => {
                    terminal = [1, NEWLINE, INDENT, DEDENT][rng.usize(..3 + depth.min(1))];
                    (next, edits) = (scout.after_insertion(at, terminal), edits - 1);
                }
                1 if ![0, DEDENT].contains(&terminal) => {
                    (at, edits) = (scout.after_deletion(at, terminal, next), edits - 1);
                    continue;
                }
                _ if terminal == 0 => break,
                _ => assert!(
                    terminal != NEWLINE || !kept.ends_with(';') || edits < 3,
                    "two line ends in {text:?}"
                ),
            }
            kept.push(SHOWN[terminal]);
            depth = (depth + usize::from(terminal == INDENT))
                .checked_sub(usize::from(terminal == DEDENT))
                .unwrap_or_else(|| panic!("{text:?} gave {kept}"));
            at = next;
        }
        assert_eq!(depth, 0, "{text:?} gave {kept}");
    }
}
