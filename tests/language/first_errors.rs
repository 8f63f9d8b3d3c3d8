//! Which error comes first, and whether more text could mend it.

use slr::{ErrorKind, slr_grammar};

#[test]
fn an_inlined_mistake_comes_before_what_goes_wrong_in_its_host() {
    slr_grammar! {
        skip " ";
        token BYTE: u8 = digits:r"[0-9]+" { digits.parse()? };
        pub Test = Value Equals Value Stop "." | "set" Value "=" Value | Value "=" "?";
        Value = BYTE { } | "(" Test ")";
        #[inline] Equals = "==" | #[mistake("write `==`")] "=";
        #[inline] Stop = ";" | #[mistake("a `;` is missing")] ();
    }
    let first = |text| {
        let error = TestParser::parse(text).unwrap_err();
        (error.kind(), error.span())
    };
    for text in ["1 = 2", "1 = 2 2", "1 = (", "1 = ( $", "1 = (3 = 4;.);.", "1 = (300"] {
        assert_eq!(first(text), (ErrorKind::Mistake, 2..3), "{text}");
    }
    // So far, this `=` could still be right.
    assert_eq!(first("1 = ;"), (ErrorKind::UnexpectedToken, 4..5));
    assert_eq!(first("set 1 = ;"), (ErrorKind::UnexpectedToken, 8..9));
    assert_eq!(first("1 == 2 $"), (ErrorKind::InvalidToken, 7..8));
    assert_eq!(first("1 == 2 . $"), (ErrorKind::Mistake, 6..6));
}

#[test]
fn bytes_may_end_inside_a_character() {
    slr_grammar! {
        #![bytes]
        token NAME = r"[a-zé]+";
        token STRING = r#""[^"]*""#;
        pub Line = NAME "→" STRING "←" "😀";
    }
    let whole = r#"café→"ж€😀"←😀"#.as_bytes();
    assert!(LineParser::parse(whole).is_ok());
    for end in 0..whole.len() {
        assert!(LineParser::parse(&whole[..end]).unwrap_err().is_incomplete(), "{end}");
    }
    for hopeless in
        [&b"caf\xc4"[..], b"\xe2\x86", b"a\xe2\x87", b"a\xf0\x9f", b"a\xe2\x86\x92\"\xe0\x80"]
    {
        assert!(!LineParser::parse(hopeless).unwrap_err().is_incomplete(), "{hopeless:?}");
    }
}

#[test]
fn a_token_that_cannot_come_does_not_make_the_input_incomplete() {
    slr_grammar! {
        skip " ";
        token KEY = r"[a-z]";
        #[contextual] token TEXT = r"[a-z ]+!";
        pub Pair = "=" TEXT | KEY;
    }
    assert!(PairParser::parse("= a b").unwrap_err().is_incomplete());
    assert!(!PairParser::parse("a b").unwrap_err().is_incomplete());
}

#[test]
fn each_mistake_in_an_alternative_counts_against_its_reading() {
    slr_grammar! {
        Either = Worse | Better;
        Worse = #[fork] #[mistake("outer")] Slip "b";
        Better = #[fork] Slip "b";
        #[inline] Slip = #[mistake("inner")] "a";
    }
    let errors = EitherParser::recover("ab").1;
    assert_eq!(Vec::from_iter(errors.iter().map(|error| error.message())), ["inner"]);
}
