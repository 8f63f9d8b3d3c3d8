//! `Error::render`.

use slr::slr_grammar;

slr_grammar! {
    skip r"[^0-9;<]";
    token NUM = r"[0-9]+";
    token BLOCK = r"<[^>]*>";
    pub Semicolons = ";"*;
    pub Pair = ";" ";" | NUM BLOCK;
}

/// The source line and the carets for the first number or block in `source`.
fn snippet(source: &str) -> [String; 2] {
    let rendered = SemicolonsParser::parse(source).unwrap_err().render("file", source);
    let lines: Vec<&str> = rendered.lines().collect();
    assert_eq!(lines.len(), 5, "{rendered}");
    [lines[3], lines[4]].map(|line| line.split_once("| ").unwrap().1.to_owned())
}

#[test]
fn it_looks_as_rustcs_errors_do() {
    let source = format!("{}ab 123 cd\nef", "\n".repeat(9));
    assert_eq!(
        SemicolonsParser::parse(&source).unwrap_err().render("input.txt", &source),
        r#"error: unexpected NUM "123", expected ";" or end of input
  --> input.txt:10:4
   |
10 | ab 123 cd
   |    ^^^"#
    );
}

#[test]
fn carets_line_up() {
    assert_eq!(snippet("\ta\t1"), ["    a    1", "         ^"]);
    assert_eq!(snippet("a\r\nb 1\r\nc"), ["b 1", "  ^"]);
    assert_eq!(snippet("é e\u{301} 1"), ["é e\u{301} 1", "    ^"]);
    assert_eq!(snippet("日本😀<語>"), ["日本😀<語>", "      ^^^^"]);
    assert_eq!(snippet("\u{feff}a1"), ["a1", " ^"]);
    assert_eq!(snippet("a <b\r\nc>"), ["a <b", "  ^^"]);
}

#[test]
fn control_characters_are_escaped() {
    assert_eq!(snippet("\x1b\u{202e}1\0"), [r"\u{1b}\u{202e}1\u{0}", "              ^"]);
    assert_eq!(snippet("a\rb 1\rc"), ["b 1", "  ^"]);
}

#[test]
fn long_lines_are_clipped() {
    let [line, carets] = snippet(&format!("{0}12{0}", "é".repeat(100_000)));
    assert!(line.starts_with("...é") && line.ends_with("é...") && line.chars().count() < 130);
    assert_eq!(line.chars().position(|c| c == '1'), carets.find("^^"));
    let [line, carets] = snippet(&"1".repeat(100_000));
    assert!(line.len() < 130 && carets.len() < line.len());
}

#[test]
fn a_note_shares_a_clipped_line_if_it_is_in_sight() {
    slr::slr_grammar! {
        skip r"[^()!]";
        Group = "(" ")";
    }
    let lines = |gap: usize| {
        let source = format!("{0}({1}!{0}", "x".repeat(100), "é".repeat(gap));
        let rendered = GroupParser::parse(&source).unwrap_err().render("file", &source);
        rendered.lines().skip(3).map(str::to_owned).collect::<Vec<_>>()
    };
    for gap in [0, 10, 59] {
        let [line, note, caret] = &lines(gap)[..] else { panic!("{:#?}", lines(gap)) };
        assert_eq!(line.chars().position(|c| c == '('), note.find('-'));
        assert_eq!(line.chars().position(|c| c == '!'), caret.find('^'));
    }
    assert_eq!(lines(60).len(), 4);
}

#[test]
fn the_end_of_the_input_has_a_caret_too() {
    let render = |source| PairParser::parse(source).unwrap_err().render("file", source);
    assert!(render("a;\r\n\n").ends_with("1 | a;\n  |   ^"), "{}", render("a;\r\n\n"));
    assert!(render("").ends_with("1 |\n  | ^"));
}

#[test]
fn a_repair_is_shown_at_the_caret() {
    let rendered = PairParser::recover(";").1[0].render("file", ";");
    assert!(rendered.lines().last().unwrap().contains(r#"insert ";""#), "{rendered}");
}

#[test]
fn the_wrong_source_is_no_reason_to_panic() {
    let error = SemicolonsParser::parse("a 123").unwrap_err();
    for source in ["", "日本", "\n\n\n\n"] {
        assert!(error.render("file", source).starts_with("error: "));
    }
}
