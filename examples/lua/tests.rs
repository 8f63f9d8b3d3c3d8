use crate::syntax::ChunkParser;
use crate::syntax::ast::{BinaryOp, Block, Expr, Number, StatementKind, UnaryOp};

fn parse<Text: AsRef<[u8]> + ?Sized>(text: &Text) -> Result<Block<'_>, slr::Error> {
    ChunkParser::parse(text.as_ref())
}

fn expression<Text: AsRef<[u8]> + ?Sized>(statement: &Text) -> Expr<'_> {
    match parse(statement).unwrap().remove(0).kind {
        StatementKind::Return(mut values) => values.remove(0),
        other => panic!("not a return statement: {other:?}"),
    }
}

fn string(literal: &[u8]) -> Vec<u8> {
    match expression(&[b"return ", literal].concat()) {
        Expr::String(bytes) => bytes.into_owned(),
        other => panic!("not a string: {other:?}"),
    }
}

fn messages(text: &str) -> Vec<String> {
    ChunkParser::recover(text.as_bytes()).1.iter().map(ToString::to_string).collect()
}

#[test]
fn every_kind_of_statement_is_read() {
    let text = "
        ; a, b.c, d[1] = 1, f(), ...
        a.b:c 'x' {1, y = 2; [3] = 4,} (5)
        ::top:: goto top
        do end
        while a do break end
        repeat local x <const>, y <close> = 1 until x
        if a then elseif b then else end
        for i = 1, 10, 2 do end
        for k, v in pairs(t) do end
        function a.b:c(x, ...) end
        local function f(...) return end
        local z
        return function() end, nil;";
    let block = parse(text).unwrap();
    assert_eq!(block.len(), 15);
    assert_eq!(&text[block[6].span.clone()], "while a do break end");
}

#[test]
fn what_lua_refuses_is_refused() {
    let statements = ["a", "a.b", "(a) = 1", "f() = 1", "return 1 f()", "local a <b>", "goto = 1"];
    let lists = ["f(1,)", "a = {,}", "function f(..., a) end", "function f(a ...) end"];
    let tokens = ["3x", "1..2", "0x", "1e+", "0x1p", "0x.p1", "0x1p1e1", "[=[ ]]", "1 --[[", "é"];
    let strings = [r"'\q'", r"'\256'", r"'\x+1'", r"'\u{80000000}'", r"'\u{}'", r"'\'", "'\n'"];
    let values = [&tokens[..], &strings].concat().into_iter().map(|value| format!("a = {value}"));
    for text in [&statements[..], &lists].concat().into_iter().map(String::from).chain(values) {
        assert!(parse(&text).is_err(), "{text}");
    }
}

#[test]
fn operators_bind_as_the_manual_says() {
    fn grouped(expr: &Expr) -> String {
        match expr {
            Expr::Name(name) => name.to_string(),
            Expr::Unary(_, operand) => format!("({})", grouped(operand)),
            Expr::Operations(first, rest) => (rest.iter())
                .fold(grouped(first), |left, (_, right)| format!("({left} {})", grouped(right))),
            other => panic!("unexpected {other:?}"),
        }
    }
    for (text, groups) in [
        ("return a - b - c * d", "((a b) (c d))"),
        ("return a .. b .. c", "(a (b c))"),
        ("return -a ^ -b ^ c", "((a ((b c))))"),
        ("return not a == b", "((a) b)"),
        ("return a or b and c < d | e ~ f & g", "(a (b (c (d (e (f g))))))"),
        ("return a & b << c .. d + e // #f", "(a (b (c (d (e (f))))))"),
    ] {
        assert_eq!(grouped(&expression(text)), groups, "{text}");
    }
    let right = Expr::Unary(UnaryOp::BitNot, Expr::Name("b").into());
    let xor = Expr::Operations(Expr::Name("a").into(), vec![(BinaryOp::BitXor, right)]);
    assert_eq!(expression("return a~~b"), xor);
}

#[test]
fn a_parenthesis_on_a_new_line_continues_the_statement() {
    assert_eq!(parse("a = b + c\n(print or io.write)('done')").unwrap().len(), 1);
    assert_eq!(parse("f()\n(g)()").unwrap().len(), 1);
    assert_eq!(parse("a = 1\n(g)()").unwrap().len(), 2);
}

#[test]
fn numerals_have_their_values() {
    for (text, number) in [
        ("345", Number::Integer(345)),
        ("0xBEBADA", Number::Integer(0xbe_bada)),
        ("0x1ffffffffffffffff", Number::Integer(-1)),
        ("9223372036854775808", Number::Float(2_f64.powi(63))),
        ("3.", Number::Float(3.0)),
        (".5E+1", Number::Float(5.0)),
        ("0x0.1E", Number::Float(0.117_187_5)),
        ("0xA23p-4", Number::Float(162.1875)),
        ("0X1.921FB54442D18P+1", Number::Float(std::f64::consts::PI)),
    ] {
        assert_eq!(expression(&format!("return {text}")), Expr::Number(number), "{text}");
    }
    assert!(matches!(expression("return 0xe+1"), Expr::Operations(..)));
}

#[test]
fn strings_have_their_values() {
    assert_eq!(string(br#""\a\b\f\n\r\t\v\\\"\'""#), b"\x07\x08\x0c\n\r\t\x0b\\\"'");
    assert_eq!(string(br"'\0\0651\255\xfF'"), b"\0A1\xff\xff");
    assert_eq!(string(br"'\u{41}\u{e9}\u{20AC}\u{001F600}'"), "Aé€😀".as_bytes());
    assert_eq!(string(br"'\u{7FFFFFFF}'"), b"\xfd\xbf\xbf\xbf\xbf\xbf");
    assert_eq!(string(b"'a\\z \r\n\n b\\\r\nc'"), b"ab\nc");
    assert_eq!(string(b"[==[\r\n]]\\n\n\r\r]=]]==]"), b"]]\\n\n\n]=]");
}

#[test]
fn any_bytes_may_stand_in_strings_and_comments() {
    assert_eq!(string(b"'\xff\0\xc3' -- \xfe"), b"\xff\0\xc3");
    assert_eq!(string("[[\u{10ffff}\u{feff}é]]".as_bytes()), "\u{10ffff}\u{feff}é".as_bytes());
    assert!(parse(b"a = \xff").is_err());
}

#[test]
fn comments_and_a_first_line_are_skipped() {
    let text = b"\xef\xbb\xbf#!/bin/lua\n--[==[ ]]\n]==] f() --[= a\rg() --[=\n--";
    assert_eq!(parse(text).unwrap().len(), 2);
    assert!(messages("#!/bin/lua\nf())")[0].starts_with("2:4:"));
    assert!(parse("#").is_ok() && parse("#\nreturn #a").is_ok());
    assert!(parse(b"\xef\xbb\xbff()").is_ok() && parse(" #!\n").is_err());
}

#[test]
fn all_errors_are_reported() {
    let found = messages("if a == 1 print(a) end\nb = 3x\nf(1, 2\nlocal c = 1");
    assert_eq!(found.len(), 3, "{found:#?}");
    assert!(found[0].starts_with("1:11:") && found[0].ends_with(r#"insert "then""#));
    assert_eq!(found[1], "2:5: malformed number");
    assert!(found[2].starts_with("4:1:") && found[2].ends_with(r#"insert ")""#));
}

#[test]
fn bad_literals_are_each_reported_and_keep_the_tree() {
    let text = "a = 3x\nb = 'a\\q\\300'\nf('open)\nlocal c <open>\nd = [[";
    let expected = [
        "1:5: malformed number",
        r"2:7: unknown escape `\q`",
        "2:9: a decimal escape must be at most 255",
        "3:3: this string lacks its closing quote",
        "4:10: unknown attribute `open`",
        "5:5: unfinished long string",
    ];
    assert_eq!(messages(text), expected);
    assert_eq!(ChunkParser::recover(text.as_bytes()).0.unwrap().len(), 5);
    assert_eq!(messages("f() --[=[ ]]"), ["1:5: unfinished long comment"]);
}

#[test]
fn habits_from_other_languages_get_advice() {
    for (text, message) in [
        ("x = a != b", r#"1:7: write `~=` for "not equal""#),
        ("x = a && b", "1:7: write `and` in place of `&&`"),
        ("x = a || b", "1:7: write `or` in place of `||`"),
        ("x = !a", "1:5: write `not` in place of `!`"),
        ("x = a ** 2", "1:7: write `^` to raise to a power"),
        ("x.y += 1", "1:5: Lua has no compound assignment: write it out, as in `x = x + 1`"),
        ("x++", "1:1: Lua has no `++`: write `x = x + 1`"),
        ("if a = b then end", "1:6: write `==` to compare"),
        ("repeat until a === b", "1:16: write `==` to compare"),
        ("/* a * b */ f()", "1:1: a long comment is written `--[[ ... ]]`"),
    ] {
        assert_eq!(parse(text).unwrap_err().to_string(), message);
        assert_eq!(messages(text), [message]);
        assert_eq!(ChunkParser::recover(text.as_bytes()).0.unwrap().len(), 1, "{text}");
    }
}

#[test]
fn a_missing_end_is_traced_to_its_block() {
    let text = "function f(t)\n  for k in t do\n    g(k)\n  return t\nend\n";
    let error = parse(text).unwrap_err();
    assert_eq!(error.wanted(), [r#""end""#, "a statement"]);
    let noted = Vec::from_iter(error.notes().iter().map(|note| &text[note.span()]));
    assert_eq!(noted, ["function", "for"]);
}

#[test]
fn one_wrong_token_is_one_error() {
    let found = messages("while a then f(a) g(a) end");
    assert!(matches!(&found[..], [only] if only.ends_with(r#"replace "then" with "do""#)));
    // Deleting the "in" also lets the parse go on, but only as far as the ")".
    let found = messages("a = f in b + c, d)");
    assert_eq!(found.len(), 1, "{found:#?}");
}

#[test]
fn mistakes_close_together_are_each_reported() {
    assert_eq!(messages("f(a + * b, c, d) g(a, b; c, d)").len(), 2);
    assert_eq!(messages("f() end g() end h()").len(), 2);
}

#[test]
fn a_mistake_noticed_late_does_not_spoil_the_rest() {
    // Without its `function`, the first `return` is the file's, and nothing may follow that.
    let rest = "function g(a) local b = a if b then b = 1 end end\n".repeat(50);
    let found = messages(&format!("f(a) return a end\n{rest}"));
    assert!(found.len() <= 5, "{found:#?}");
}

#[test]
fn any_text_has_errors_or_a_value() {
    let words = "a 1 'b' ' [[ ]] -- \n \\ é ( ) { } [ ] = , . + local function if then end return";
    let words: Vec<_> = words.split(' ').collect();
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..40 {
        let text = Vec::from_iter((0..3).map(|_| words[rng.usize(..words.len())])).join(" ");
        let (block, errors) = ChunkParser::recover(text.as_bytes());
        assert_eq!(errors.is_empty(), parse(&text).is_ok(), "{text}");
        assert!(block.is_some() || !errors.is_empty(), "{text}");
        let leaves = Vec::from_iter(ChunkParser::tree(text.as_bytes()).leaves().map(|l| l.text()));
        assert_eq!(leaves.concat(), text.as_bytes());
    }
}

#[test]
fn no_tree_is_too_deep_to_print_and_drop() {
    for link in ["+1", ".b", "()", "*2-1"] {
        let text = format!("return a{}", link.repeat(20_000));
        assert!(!format!("{:?}", expression(&text)).is_empty());
    }
    for (open, close) in [("{", "}"), ("(", ").a+1"), ("- ", ""), ("f{", "}+1"), ("a..", "")] {
        let nested = |depth| format!("return {}a{}", open.repeat(depth), close.repeat(depth));
        let is_read = |&depth: &usize| parse(&nested(depth)).is_ok();
        let deepest = Vec::from_iter(0..5000).partition_point(is_read) - 1;
        assert!((200..1024).contains(&deepest), "{open} nests {deepest} deep");
        assert!(!format!("{:?}", expression(&nested(deepest))).is_empty());
    }
}

#[test]
fn the_readme_shows_a_real_message() {
    let text = "function sign(x)\n  if x < 0 then\n    return -1\n  elseif x > 0 then\n    x = 1\n  return x\nend\n";
    let shown = parse(text).unwrap_err().render("sign.lua", text);
    assert!(include_str!("../../README.md").contains(&format!("```text\n{shown}\n```")), "{shown}");
}
