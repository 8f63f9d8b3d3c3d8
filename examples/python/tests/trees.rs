use std::borrow::Cow;

use crate::outline::outline;
use crate::syntax::ast::{
    Constant, Conversion, ExprId, ExprKind, FStringPart, PatternKind, StmtKind,
};
use crate::syntax::parse;

/// The kind and text of each node but names and constants, from the outside in.
fn nodes(text: &str) -> Vec<String> {
    let outline = outline(&parse(text).unwrap().nodes);
    let mut nodes: Vec<(usize, usize, &str)> = (outline.lines())
        .map(|line| line.split(' ').collect::<Vec<_>>())
        .map(|words| (words[1].parse().unwrap(), words[2].parse().unwrap(), words[0]))
        .filter(|node| !["Name", "Constant", "Expr", "Pass"].contains(&node.2))
        .collect();
    nodes.sort_by_key(|&(start, end, _)| (start, std::cmp::Reverse(end)));
    nodes.iter().map(|&(start, end, kind)| format!("{kind} {}", &text[start..end])).collect()
}

fn expression(text: &str) -> ExprKind<'_> {
    parse(text).unwrap().nodes.exprs.pop().unwrap().kind
}

fn constant(text: &str) -> Constant<'_> {
    match expression(text) {
        ExprKind::Constant(constant) => constant,
        other => panic!("not a constant: {other:?}"),
    }
}

#[test]
fn operators_group_as_in_the_reference() {
    assert_eq!(
        nodes("-a**-b*c"),
        ["BinOp -a**-b*c", "UnaryOp -a**-b", "BinOp a**-b", "UnaryOp -b"]
    );
    assert_eq!(nodes("a-b-c<<d"), ["BinOp a-b-c<<d", "BinOp a-b-c", "BinOp a-b"]);
    assert_eq!(nodes("a|b^c&d"), ["BinOp a|b^c&d", "BinOp b^c&d", "BinOp c&d"]);
    assert_eq!(nodes("await a.b**c"), ["BinOp await a.b**c", "Await await a.b", "Attribute a.b"]);
    assert_eq!(nodes("not a<b not in c"), ["UnaryOp not a<b not in c", "Compare a<b not in c"]);
    assert_eq!(nodes("a or b and c or d"), ["BoolOp a or b and c or d", "BoolOp b and c"]);
    assert_eq!(
        nodes("lambda: a if b else c"),
        ["Lambda lambda: a if b else c", "IfExp a if b else c"]
    );
}

#[test]
fn spans_are_cpythons() {
    assert_eq!(nodes("((a+b))*(c,)"), ["BinOp ((a+b))*(c,)", "BinOp a+b", "Tuple (c,)"]);
    assert_eq!(nodes("f(a for a in b)"), ["Call f(a for a in b)", "GeneratorExp (a for a in b)"]);
    assert_eq!(nodes("@a\nasync def f(): b # c\n\n"), ["AsyncFunctionDef async def f(): b"]);
    assert_eq!(
        nodes("if a: b\nelif c: d\nelse: e;"),
        ["If if a: b\nelif c: d\nelse: e;", "If elif c: d\nelse: e;"]
    );
}

#[test]
fn what_comes_later_decides_a_soft_keyword_or_a_parenthesis() {
    assert_eq!(nodes("match (a)"), ["Call match (a)"]);
    assert_eq!(nodes("match [a]: b"), ["AnnAssign match [a]: b", "Subscript match [a]"]);
    assert_eq!(
        nodes("match [a]:\n case case: b"),
        ["Match match [a]:\n case case: b", "List [a]", "MatchAs case"]
    );
    assert_eq!(nodes("with (a, b): c"), ["With with (a, b): c"]);
    assert_eq!(nodes("with (a, b) as c: d"), ["With with (a, b) as c: d", "Tuple (a, b)"]);
}

#[test]
fn each_part_is_in_its_own_place() {
    let text = "if a: b if c else d\nelif e: f\nelse: g; h\nmatch i:\n case J(k, l=_) if m: n";
    let module = parse(text).unwrap();
    let nodes = &module.nodes;
    let source = |id: ExprId| &text[nodes[id].span.range()];

    let StmtKind::If { test, body, orelse } = &nodes[module.body[0]].kind else { panic!() };
    let StmtKind::Expr(value) = nodes[body[0]].kind else { panic!() };
    let ExprKind::IfExp { body: then, test: condition, orelse: other } = nodes[value].kind else {
        panic!()
    };
    assert_eq!([*test, then, condition, other].map(source), ["a", "b", "c", "d"]);
    let StmtKind::If { test, body, orelse } = &nodes[orelse[0]].kind else { panic!() };
    assert_eq!((source(*test), body.len(), orelse.len()), ("e", 1, 2));

    let StmtKind::Match { subject, cases } = &nodes[module.body[1]].kind else { panic!() };
    let PatternKind::Class { class, positional, keywords } = &nodes[cases[0].pattern].kind else {
        panic!()
    };
    assert_eq!([*subject, *class, cases[0].guard.unwrap()].map(source), ["i", "J", "m"]);
    assert!(matches!(nodes[positional[0]].kind, PatternKind::As { name: Some("k"), .. }));
    assert!(matches!(nodes[keywords[0].1].kind, PatternKind::As { name: None, .. }));
}

#[test]
fn numbers_are_decoded() {
    for (text, value) in [("1_000", 1000), ("0x_fE", 254), ("0O17", 15), ("0b101", 5), ("0_0", 0)] {
        assert_eq!(constant(text), Constant::Int(value));
    }
    for (text, value) in [("1.", 1.0), (".5e1", 5.0), ("0_9E-1", 0.9), ("1e999", f64::INFINITY)] {
        assert_eq!(constant(text), Constant::Float(value));
    }
    assert_eq!(constant("2.5J"), Constant::Imaginary(2.5));
    let digits = "10000000000000000".into();
    assert_eq!(constant("0x1_0000_0000_0000_0000"), Constant::BigInt { radix: 16, digits });
}

#[test]
fn strings_are_decoded() {
    let strings = [
        (r"'\x41\101\u00e9\U0001F600\t\'\q'", "AAé😀\t'\\q"),
        (r#"r'\'\n' "a" u''"#, r"\'\na"),
        ("'''a\r\nb\rc\\\r\nd'' '''", "a\nb\ncd'' "),
    ];
    for (text, value) in strings {
        assert_eq!(constant(text), Constant::Str(value.into()));
    }
    assert_eq!(constant(r"b'\xff\777\u1' Rb'\0'"), Constant::Bytes(b"\xff\xff\\u1\\0".into()));
    assert!(matches!(constant("'plain'"), Constant::Str(Cow::Borrowed("plain"))));
}

#[test]
fn an_f_string_is_text_and_fields() {
    use FStringPart::{Field, Text};

    let ExprKind::JoinedStr(parts) = expression(r"'a' f'{{\n{ b = !r:>{c}}' rf'\n'") else {
        panic!()
    };
    let [Text(before), Field(field), Text(after)] = &parts[..] else { panic!("{parts:?}") };
    assert_eq!([before, after], ["a{\n", r"\n"]);
    assert_eq!((field.echo, field.conversion), (Some(" b = "), Some(Conversion::Repr)));
    assert!(matches!(field.format.as_deref(), Some([Text(fill), Field(_)]) if fill == ">"));
}
