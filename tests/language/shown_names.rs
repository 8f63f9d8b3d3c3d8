//! The names that people read in messages: those of layout tokens, and of the push parser's type.

use slr::slr_grammar;

#[test]
fn each_layout_token_can_have_a_label() {
    slr_grammar! {
        skip r"\s+";
        layout #[label("a line break")] NEWLINE #[label("an indented block")] INDENT DEDENT;
        Line = "a" NEWLINE | "if" NEWLINE INDENT Line DEDENT;
    }
    let message = |text| LineParser::parse(text).unwrap_err().message();
    assert_eq!(message("a a"), r#"unexpected "a", expected a line break"#);
    assert_eq!(message("if\na"), r#"unexpected "a", expected an indented block"#);
    assert_eq!(message(" a"), r#"unexpected indented block, expected "a" or "if""#);
    assert_eq!(message("if\n a\n a"), r#"unexpected "a", expected DEDENT"#);
}

#[test]
fn a_lone_layout_token_takes_the_label_of_its_item() {
    slr_grammar! {
        skip r"\s+";
        #[contextual] #[label("a line break")] layout NEWLINE;
        Line = "a" NEWLINE;
    }
    assert_eq!(LineParser::parse("a a").unwrap_err().expected(), ["a line break"]);
}

#[test]
fn the_push_type_is_named_after_its_parser() {
    slr_grammar! {
        type Token = char;
        token "a" = 'a';
        List = "a"+;
    }
    let name = std::any::type_name_of_val(&ListParser::push());
    assert!(name.contains("::ListParserPush"), "{name}");
}

#[test]
fn the_push_type_hides_no_type_of_the_same_name() {
    #[derive(Debug, PartialEq)]
    struct ListParserPush;

    slr_grammar! {
        type Token = char;
        token "a" = 'a';
        List: ListParserPush = "a" { ListParserPush };
    }
    let mut parser = ListParser::push();
    parser.feed('a', 0..1).unwrap();
    assert_eq!(parser.finish().unwrap(), ListParserPush);
}
