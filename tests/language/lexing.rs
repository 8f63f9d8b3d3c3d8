//! Contextual tokens, layout, skip actions and bytes, in each entry point.

use slr::{ErrorKind, NodeKind, Repair, slr_grammar};

/// The same grammar under each algorithm. SLR and default reductions overstate what may come.
macro_rules! under_each_algorithm {
    ($($name:ident: $algorithm:ident),*) => { $(mod $name {
        slr::slr_grammar! {
            #![algorithm($algorithm)]
            #![tree]
            #![trace]
            skip " ";
            token NAME = r"[a-z]+";
            #[contextual] token "as";
            #[contextual] token ">>";
            #[contextual] token REGEX = r"/[^/]+/";
            left "as";
            left ">";
            left ">>";
            left "/";
            pub Let: String = t:Type "=" e:Expr { format!("{t}={e}") };
            Type: String = n:NAME t:("<" Type ">")? { format!("{n}{}", t.map_or(String::new(), |t| format!("[{t}]"))) };
            Expr: String =
                | a:Expr op:(">" | ">>" | "/" | "as") b:Expr { format!("({a} {op} {b})") }
                | text:(NAME | REGEX) { text.into() };
        }

        #[test]
        fn every_entry_point_reads_the_same_tokens() {
            let text = "as<b<c>> = as as as >> x / y / /z/";
            let value = "as[b[c]]=(as as (as >> ((x / y) / /z/)))";
            assert_eq!(LetParser::parse(text).unwrap(), value);
            assert_eq!(LetParser::parse_prefix(text).unwrap(), (value.into(), text.len()));
            assert_eq!(LetParser::recover(text).0.unwrap(), value);
            assert!(LetParser::trace(text).error().is_none());
            assert_eq!(LetParser::expected("a<b<c>>").unwrap(), ["\"=\""]);
            let tree = LetParser::tree(text);
            let names: Vec<_> = tree.leaves().map(|leaf| leaf.name()).filter(|&it| it != "skip").collect();
            assert_eq!(
                names.join(" ").replace('"', ""),
                "NAME < NAME < NAME > > = NAME as NAME >> NAME / NAME / REGEX"
            );
        }

        #[test]
        fn after_a_repair_the_rest_is_read_anew() {
            let (value, errors) = LetParser::recover("a<b<c>> /p/ / q / r");
            assert_eq!((value.unwrap().as_str(), errors.len()), ("a[b[c]]=((/p/ / q) / r)", 1));
        }
    })* };
}

under_each_algorithm!(simple: slr, lookahead: lalr, minimal: ielr, canonical: lr1);

#[test]
fn a_refused_token_is_named_if_nothing_else_matches() {
    slr_grammar! {
        skip " ";
        #[contextual] token "from";
        pub Import = "import" "from";
    }
    let error = ImportParser::parse("from").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedToken, 0..4));
    assert_eq!(error.found(), Some("\"from\""));
}

#[test]
fn your_own_tokens_may_be_contextual() {
    slr_grammar! {
        type Token = &'input str;
        #[contextual] token "by" = "by";
        #[contextual] token LONG = word if word.len() > 5;
        token WORD: &'input str = word if word.len() <= 5 { word };
        pub Order: (&'input str, &'input str) = a:WORD "by" b:WORD LONG? { (a, b) };
    }
    assert_eq!(OrderParser::parse(["by"; 3]).unwrap(), ("by", "by"));
    assert_eq!(OrderParser::recover(["a", "b", "by", "by"]).1.len(), 1);
    assert_eq!(OrderParser::parse(["ascending"]).unwrap_err().found(), Some("LONG"));
    let mut parser = OrderParser::push();
    (0..3).for_each(|at| parser.feed("by", at..at + 1).unwrap());
    assert_eq!(parser.finish().unwrap(), ("by", "by"));
}

#[test]
fn an_error_among_triples_is_placed_after_the_token_before() {
    slr_grammar! {
        type Token = char;
        token LETTER: usize = span:@span 'a'..='z' { span.start };
        pub Starts: Vec<usize> = LETTER*;
    }
    let items = [Ok((2, 'a', 4)), Err("bad"), Err("worse"), Ok((7, 'b', 8))];
    let error = StartsParser::parse(items).unwrap_err();
    assert_eq!((error.span(), error.lexer_error()), (4..4, Some(&"bad")));
    assert_eq!(StartsParser::recover(items).0.unwrap(), [2, 7]);
}

slr_grammar! {
    #![tree]
    #![trace]
    grammar(comments: &mut Vec<&'input str>);
    skip r"\s+";
    skip text:r"#[^\r\n]*" { comments.push(text) };
    token NAME = r"[a-z]+";
    layout NEWLINE INDENT DEDENT except "(" ")";

    pub File: String = items:Item* { items.join(" ") };
    Item: String =
        | words:Word+ NEWLINE { words.concat() }
        | name:NAME ":" NEWLINE INDENT body:Item+ DEDENT { format!("{name}[{}]", body.join(" ")) };
    Word: String = name:NAME { name.into() } | "(" words:Word* ")" { words.concat() };
}

fn recovered(text: &str) -> (String, usize) {
    let (value, errors) = FileParser::recover(text, &mut Vec::new());
    (value.unwrap(), errors.len())
}

#[test]
fn a_skip_action_runs_once_whatever_is_repaired() {
    let text = "#1\na: #2\n    b #3\n#4\n  c x y z (d #5\n#6";
    let mut comments = Vec::new();
    assert_eq!(FileParser::recover(text, &mut comments).1.len(), 2);
    assert_eq!(comments, ["#1", "#2", "#3", "#4", "#5", "#6"]);
    assert_eq!(FileParser::tree(text).leaves().map(|leaf| leaf.text()).collect::<String>(), text);
}

#[test]
fn one_slip_of_layout_is_one_error() {
    assert_eq!(recovered("a:\n    b\n  c\n  d\n    e\nf"), ("a[b c d e] f".into(), 1));
    assert_eq!(recovered("a\n  b\n  c\nd"), ("a b c d".into(), 1));
    assert_eq!(recovered("a:\nb\nc"), ("a[b] c".into(), 1));
    assert_eq!(recovered("a:\n  b:\n    (c"), ("a[b[c]]".into(), 1));
}

#[test]
fn wrong_indentation_is_reported_at_its_token() {
    let error = |text| FileParser::parse(text, &mut Vec::new()).unwrap_err();
    let message = error("a:\n    b\n  c").to_string();
    assert!(message.starts_with("3:3: this line's indentation matches no open block"), "{message}");
    assert!(error("a:\n\tb\n    c").to_string().contains("tabs and spaces"));
    let errors = FileParser::recover("a\n  b", &mut Vec::new()).1;
    assert!(matches!(errors[0].repairs(), [Repair::Delete { token: "INDENT", .. }]));
    assert!(FileParser::trace("a:\n  b").error().is_none());
}

#[test]
fn the_end_of_a_prefix_closes_nothing() {
    assert_eq!(FileParser::expected("a:").unwrap(), ["NEWLINE"]);
    assert_eq!(FileParser::expected("a:\n").unwrap(), ["INDENT"]);
    assert_eq!(FileParser::expected("a:\n b\n").unwrap(), ["\"(\"", "DEDENT", "NAME"]);
}

#[test]
fn more_lines_can_mend_only_what_the_end_of_the_text_broke() {
    let is_incomplete =
        |text| FileParser::parse(text, &mut Vec::new()).unwrap_err().is_incomplete();
    assert!(["a:", "a:\n", "a:\n  b:\n", "(a\n"].into_iter().all(is_incomplete));
    assert!(!["a:\nb", "a:\n  b:\nc", "a )"].into_iter().any(is_incomplete));
}

#[test]
fn more_text_can_mend_a_match_that_was_cut_off() {
    fn nested(_: &str, rest: &str) -> Option<usize> {
        Some(rest.find('}')? + 1)
    }
    slr_grammar! {
        skip " ";
        skip r"/\*(?s:.)*?\*/";
        #[scan(nested)] skip "{";
        token NAME = r"[a-z]+";
        token NUM = r"[0-9]+(e[0-9]+)?";
        token TEXT = r"'[^']*'";
        pub Loop = "while" (NUM | TEXT) ("/" | "*" | "==") NAME;
    }
    let is_incomplete = |text| LoopParser::parse(text).unwrap_err().is_incomplete();
    for text in ["whi", "while 'a b", "while 1e", "while 1 /* a b", "while { a", "while 1 =", "/"] {
        assert!(is_incomplete(text), "{text}");
    }
    for text in ["whe", "whi ", "'a", "while 1 e", "while 1 / 1e", "1 /* a", "while ?"] {
        assert!(!is_incomplete(text), "{text}");
    }
}

#[test]
fn a_repair_enters_and_leaves_modes() {
    slr_grammar! {
        skip " ";
        token NAME = r"[a-z]+";
        #[push(tag)] token "<";
        mode tag {
            token INSIDE = r"[a-z ]+";
            #[pop] token ">";
        }
        pub Line: Vec<&'input str> = NAME+ | "!" "<" INSIDE+ ">";
    }
    assert_eq!(LineParser::recover("! a b >").0.unwrap(), [" a b "]);
    assert_eq!(LineParser::recover("a < b c d").0.unwrap(), ["a", "b", "c", "d"]);
}

#[test]
fn bytes_need_not_be_text() {
    fn counted(length: &[u8], _: &[u8]) -> Option<usize> {
        Some(length[1].into())
    }
    slr_grammar! {
        #![bytes]
        #![tree]
        token WORD = r"\p{L}+";
        #[scan(counted)] token BLOB = r"(?s-u)\xfe.";
        pub Record: Vec<&'input [u8]> = (WORD | BLOB)* % b"\xff";
    }
    let text = b"caf\xc3\xa9\xff\xfe\x02\xff\xc3";
    assert_eq!(RecordParser::parse(text).unwrap(), ["café".as_bytes(), &text[6..]]);
    assert_eq!(RecordParser::parse(b"caf\xc3").unwrap_err().span(), 3..4);
    assert!(RecordParser::parse(&text[..9]).unwrap_err().is_incomplete());
    let tree = RecordParser::tree(b"a\x80\xffb");
    let invalid = tree.leaves().filter(|leaf| leaf.kind() == NodeKind::Invalid);
    assert_eq!(invalid.map(|leaf| leaf.span().start).collect::<Vec<_>>(), [1]);
}

#[test]
fn layout_survives_any_text() {
    let pieces =
        ["a", "a", ":", ":\n ", " ", "\t", "\n", "\n", "\n  ", "\r", "(", ")", "#c\n", "?"];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..400 {
        let text: String = (0..rng.usize(..20)).map(|_| rng.choice(pieces).unwrap()).collect();
        let first = FileParser::parse(&text, &mut Vec::new()).err();
        let mut comments = Vec::new();
        let (value, errors) = FileParser::recover(&text, &mut comments);
        let summary = |error: &slr::Error| (error.kind(), error.span(), error.is_incomplete());
        assert_eq!(errors.first().map(summary), first.as_ref().map(summary), "{text:?}");
        assert!(value.is_some(), "{text:?}");
        assert_eq!(comments.len(), text.matches('#').count(), "{text:?}");
        let tree = FileParser::tree(&text);
        assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
    }
}

/// Only the bottom of the stack refuses each `!!`, so asking afresh would take 10⁹ steps.
#[test]
fn a_refusal_from_deep_in_the_stack_is_remembered() {
    slr_grammar! {
        #![algorithm(lalr)]
        #[contextual] token "!!";
        pub Line: () = List {} | "<" List "!!" {};
        List: () = "a" {} | "a" "!" "!" List {};
    }
    let text = "a!!".repeat(50_000) + "a";
    assert!(LineParser::parse(&text).is_ok());
    assert!(LineParser::recover(&text).1.is_empty());
}

#[test]
fn a_shared_text_means_the_token_that_is_not_contextual() {
    slr::slr_grammar! {
        #[contextual] #[push(format)] token FORMAT = ":";
        token COLON = ":";
        mode format { token SPECIFIER = r"[a-z:]+"; }

        Item: &'input str = "a" colon:":" "b" { colon } | "b" FORMAT text:SPECIFIER { text };
    }

    assert_eq!(ItemParser::parse("a:b").unwrap(), ":");
    assert_eq!(ItemParser::parse("b:a:b").unwrap(), "a:b");
}

#[test]
fn a_continuation_at_the_start_of_a_line_is_a_blank_line() {
    slr_grammar! {
        skip r"\s+";
        #[continues_line] skip r"\\\n";
        layout NEWLINE INDENT DEDENT;
        pub Lines = ("x" NEWLINE | "if" NEWLINE INDENT Lines DEDENT)+;
    }
    assert!(LinesParser::parse("if\n\\\n x\n").is_ok());
    assert!(LinesParser::parse("x\n\\\n x\n").is_err());
}
