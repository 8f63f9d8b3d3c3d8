//! `@start`, `@end` and the spans of inlined parts, against positions counted in the text.

use std::ops::Range;

use slr::slr_grammar;

/// The `letters` that `subset` has, with uneven space around them.
fn spaced(letters: &str, subset: usize) -> String {
    let present = letters.chars().enumerate().filter(|(at, _)| subset >> at & 1 == 1);
    present
        .flat_map(|(at, letter)| " ".repeat(1 + at % 3).chars().chain([letter]).collect::<Vec<_>>())
        .chain([' '])
        .collect()
}

/// `@end` and `@start` just before where `letter` would be. The letters are in alphabetical order.
fn before(text: &str, letter: char) -> (usize, usize) {
    let end = text.rfind(|it| it != ' ' && it < letter).map_or(0, |at| at + 1);
    (end, text.find(|it| it >= letter).unwrap_or(end))
}

/// The span of the letters from `first` up to `next`.
fn span(text: &str, first: char, next: char) -> Range<usize> {
    let end = before(text, next).0;
    text.find(|it| (first..next).contains(&it)).unwrap_or(end)..end
}

#[test]
fn in_every_combination_with_and_without_tails() {
    slr_grammar! {
        skip " ";
        pub Short: ([(usize, usize); 3], Range<usize>) =
            a:Here "a"? b:Here (_, _, s):("b"? "c"? @span) d:Here { ([a, b, d], s) };
        pub Long: ([(usize, usize); 5], [Range<usize>; 3]) =
            a:Here "a"? "b"? c:Here (_, _, s):("c"? "d"? @span) e:Here "e"? "f"? t:Pair i:Here "i"? j:Here
            all:@span { ([a, c, e, i, j], [s, t, all]) };
        #[inline] Here: (usize, usize) = @end @start;
        #[inline] Pair: Range<usize> = "g"? s:@span "h"? { s };
    }
    for subset in 0..1 << 3 {
        let text = spaced("abc", subset);
        let wanted = (['a', 'b', 'd'].map(|letter| before(&text, letter)), span(&text, 'b', 'd'));
        assert_eq!(ShortParser::parse(&text).unwrap(), wanted, "{text:?}");
    }
    for subset in 0..1 << 9 {
        let text = spaced("abcdefghi", subset);
        let points = ['a', 'c', 'e', 'i', 'j'].map(|letter| before(&text, letter));
        let spans = [('c', 'e'), ('g', 'i'), ('a', 'j')].map(|(from, to)| span(&text, from, to));
        let wanted = (points, spans);
        assert_eq!(LongParser::parse(&text).unwrap(), wanted, "{text:?}");
        assert_eq!(LongParser::recover(&text).0, Some(wanted), "{text:?}");
    }
}

#[test]
fn around_rules_that_may_be_empty() {
    slr_grammar! {
        skip " ";
        pub Line: [(usize, usize); 3] = "a"? b:Here x:@end y:@start Maybe c:Here "c"? { [b, (x, y), c] };
        Here: (usize, usize) = @end @start;
        Maybe = "b"?;
    }
    for subset in 0..1 << 3 {
        let text = spaced("abc", subset);
        let wanted = ['b', 'b', 'c'].map(|letter| before(&text, letter));
        assert_eq!(LineParser::parse(&text).unwrap(), wanted, "{text:?}");
    }
}

#[test]
fn in_repetitions_and_branches() {
    slr_grammar! {
        skip " ";
        pub Items: Vec<usize> = (@start "a" | "b" @end | "c" @start "d")*;
    }
    assert_eq!(ItemsParser::parse(" a b  c  d a").unwrap(), [1, 4, 9, 11]);
}

#[test]
fn an_inlined_action_fails_at_its_own_span_behind_tails() {
    slr_grammar! {
        skip " ";
        pub Line = "a"? "b"? "c"? "d"? "e"? "f"? "g"? Bad "z"?;
        #[inline] Bad = "x" "y"? { Err("bad")? };
    }
    assert_eq!(LineParser::parse("a c x y z").unwrap_err().span(), 4..7);
    assert_eq!(LineParser::parse(" x z").unwrap_err().span(), 1..2);
}
