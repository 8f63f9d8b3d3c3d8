//! What `recover` says that it assumed, and when it keeps that to itself.

use slr::{Error, Repair, slr_grammar};

slr_grammar! {
    #![algorithm(lalr)]
    skip r"\s+";
    #[label("a name")] token NAME = r"[a-z]+";
    token NUM = r"[0-9]+";
    left "or";
    left "==" "~=";
    left "%" "+";

    Script = Statement*;
    #[label("a statement")]
    Statement =
        | "local" NAME "=" Expr
        | NAME "=" Expr
        | Call
        | "do" Statement* "end"
        | "for" NAME "do" Statement* "end"
        | "function" NAME "(" ")" Statement* "end"
        | "if" (Expr "then" Statement*)+ % "elseif" "end";
    #[label("an expression")]
    Expr = Expr ("or" | "==" | "~=" | "%" | "+") Expr | "..." | NAME | NUM | Call | "{" Expr* % "," "}";
    Call = NAME "(" Expr* % "," ")";
}

/// For each error, its advice or else nothing.
fn advice(errors: &[Error]) -> Vec<String> {
    let words = |message: String| Some(message.split_once("; assumed fix: ")?.1.to_owned());
    errors.iter().map(|error| words(error.to_string()).unwrap_or_default()).collect()
}

fn errors(text: &str) -> Vec<Error> {
    ScriptParser::recover(text).1
}

#[test]
fn a_lookalike_is_replaced() {
    for (text, fix) in [
        ("if a = b then f() end", r#"replace "=" with "==""#),
        ("if a != b then f() end", r#"replace "!=" with "~=""#),
        ("f(a = b)", r#"replace "=" with "==""#),
        ("fucntion f() end", r#"replace "fucntion" with "function""#),
        ("if a then f() elif b then g() end", r#"replace "elif" with "elseif""#),
    ] {
        assert_eq!(advice(&errors(text)), [fix], "{text}");
    }
    assert_eq!(advice(&errors("f(a != b, c != d)")), [r#"replace "!=" with "~=""#; 2]);
}

#[test]
fn an_inserted_phrase_goes_by_its_label() {
    for (text, fix) in [
        ("local x =", "insert an expression"),
        ("local x = local y = 1", "insert an expression"),
        ("do f(1 +", r#"insert an expression, insert ")", insert "end""#),
        ("do do do f(1 +", r#"insert an expression, insert ")", insert "end" 3 times"#),
    ] {
        assert_eq!(advice(&errors(text)), [fix], "{text}");
    }
}

#[test]
fn an_invalid_token_goes_by_its_text() {
    assert_eq!(advice(&errors("f($) g()")), [r#"delete "$""#]);
}

#[test]
fn a_stray_closer_is_deleted_and_not_given_an_opener() {
    assert_eq!(advice(&errors("f() end g() end h()")), [r#"delete "end""#; 2]);
}

#[test]
fn an_arbitrary_choice_is_made_but_is_no_advice() {
    slr_grammar! {
        skip " ";
        token NUM = r"[0-9]+";
        Values = (Value ";")*;
        Value = "nil" | NUM | "(" Value ")" | "-" Value;
    }
    for text in ["- ; 1 ;", "( ) ; 1 ;", "-", "( ( ( ( -"] {
        let errors = ValuesParser::recover(text).1;
        assert_eq!(advice(&errors), [""], "{text}");
        assert!(!errors[0].repairs().is_empty(), "{text}");
    }
    let errors = ValuesParser::recover("( ( ( 1").1;
    assert_eq!(advice(&errors), [r#"insert ")" 3 times, insert ";""#]);
}

#[test]
fn an_assignment_after_an_unclosed_bracket_is_not_called_a_comparison() {
    for text in ["do f(\n a = a + 1\n end g()", "t = { f(1,\n a = 2,\n b = 3 }\n g()"] {
        let errors = errors(text);
        assert_eq!(advice(&errors)[0], "", "{text}");
        assert_eq!(&text[errors[0].notes()[0].span()], "(", "{text}");
    }
}

#[test]
fn a_repair_that_lasts_beats_a_shorter_one_that_soon_fails() {
    // Without the `local`, the call is sound as far as the second one.
    assert_eq!(errors("f(1 + local x = 2 local y = 3 g()").len(), 1);
    assert_eq!(errors("do f(\n a = a + 1\n end g()").len(), 1);
}

#[test]
fn a_closer_is_not_advised_where_indentation_shows_that_it_does_not_belong() {
    assert_eq!(advice(&errors("do\n  if a then\n    f()\n  g()\nend\nh()")), [""]);
    assert_eq!(advice(&errors("do\n  f()")), [r#"insert "end""#]);
}

#[test]
fn indentation_blames_only_a_phrase_with_the_same_closer() {
    let text = "do\n  t = {\n    1\n}\n";
    assert_eq!(
        Vec::from_iter(errors(text)[0].notes().iter().map(|note| &text[note.span()])),
        ["do"]
    );
}

#[test]
fn no_note_is_on_a_token_that_was_made_up() {
    slr_grammar! {
        skip " ";
        List = "list" "[" "a"* "]";
    }
    let errors = ListParser::recover("list a a a a a a").1;
    assert_eq!(advice(&errors), [r#"insert "[""#, r#"insert "]""#]);
    assert!(errors[1].notes().is_empty());
}

#[test]
fn a_repair_does_not_lead_into_a_mistake() {
    slr_grammar! {
        skip " ";
        Tests = (Test ";")*;
        Test = "x" | Test "==" "x" | #[mistake("write `==`")] Test "=" "x";
    }
    assert_eq!(advice(&TestsParser::recover("x == = x; x;").1), [r#"delete "=""#]);
}

#[test]
fn a_repair_does_not_make_the_rest_a_string() {
    slr_grammar! {
        skip " ";
        #[push(quoted)] token "<";
        mode quoted {
            token TEXT = r"[^>]+";
            #[pop] token ">";
        }
        Words = ("a" | "(" ")" | "<" TEXT ">")*;
    }
    let errors = WordsParser::recover("a ) ) ) ) ) ) a a a").1;
    let opens_string = |repair: &Repair| matches!(repair, Repair::Insert { token: r#""<""#, .. });
    assert!(!errors.is_empty() && !errors.iter().flat_map(Error::repairs).any(opens_string));
}
