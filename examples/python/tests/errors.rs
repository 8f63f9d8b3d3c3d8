use crate::syntax::{parse, recover, tree};

/// Each error's text, and its message.
fn errors(text: &str) -> Vec<(&str, String)> {
    recover(text).1.iter().map(|error| (&text[error.span()], error.message())).collect()
}

#[rustfmt::skip]
const VALID: &[&str] = &[
    "", "# only\n", "\u{feff}a", "if a:\r  b\rc", "if a:\n\x0c  b\n", "a \\\n  + b", "a;b;",
    "1if a else 0_0", "0x1for a", "09.5 + 09j + 00", "1..real", "a = *b, *c", "*a, [b, *c] = d",
    "(a) = (b.c) = ()  = d", "(a): b", "del (a), [b, c.d],", "for *a, in b: c", "a[*b, c:=1, ::]",
    "match = case = type = print = _", "match(a)", "match[a]: b", "match -a", "type(a).b = c",
    "type type[T: a = b, *U = *c, **V = d] = type", "print >> a, b", "f(match=1, *type, **case)",
    "with (a as b, c,): d", "with (a, b) as c, (d): e", "with (yield): a", "with (a := b): c",
    "try: a\nexcept* b as c: d\nelse: e\nfinally: f", "from ....a import (b as c,)",
    "def f(a, /, b=1, *c: *d, e, **f,): g", "lambda a, *, b=1, c: d", "@a[b]\nclass A[T](**c): d",
    r#"f"{a!r:>{b}} {"c"} {d = } {e:=1} {(lambda: 1)} {{}}""#, "f'{a # why\n}'", r"f'\{a}\N{EM DASH}'",
    r"rf'\N{a + b}'", "f'''{a:\n'}''' ''", "f'{a:{b:{c}}}'", "f'{*a,}{yield}'",
];

#[rustfmt::skip]
const INVALID: &[&str] = &[
    "a\0", "'\0'", "# \0", "a \\\n", " a", "if a:\n\tb\n        c", "a;;", "a; if b: c",
    "1__0", "1_", "09", "0x", "0b2", "0or 1", "1.real", "with 1as a: b", r"'\x1'", r"'\U00110000'",
    r"'\N'", r"f'\N'", "b'é'", "b'' ''", "f'' b''", "ur''", "(*a)", "a + 1 = b", "None = a", "a, b += c",
    "[a]: b", "del *a", "del f()", "for f() in a: b", "with a as 1: b", "a := 1", "(a.b := 1)",
    "a[b:=1:2]", "f(a=1, b)", "f(**a, *b)", "f(a for a in b,)", "class A(a for a in b): c",
    "[*a for a in b]", "{**a for a in b}", "def f(a=1, b): c", "def f(/): a", "def f(*): a",
    "def f(*, **a): b", "def f(*a, *b): c", "def f(**a, b): c", "def f(*a, /): b", "def f(*a=1): b",
    "lambda a: b: c", "def f[](): a", "type A[*B: c] = d", "try: a", "try: a\nelse: b\nfinally: c",
    "try: a\nexcept* b: c\nexcept d: e", "try: a\nexcept*: b", "from a import b,", "import a as b.c",
    "f'{}'", "f'}'", "f'{a! r}'", "f'{a!x}'", "f'{lambda: 1}'", "f'{a:'}'", "f'{a:{b:{c:{d}}}}'",
    "f'a\n'", "[f'a\n{b}]", "match *a:\n case b: c",
];

#[test]
fn the_corners_of_the_language_are_accepted() {
    for text in VALID {
        assert_eq!(parse(text).err().map(|error| error.to_string()), None, "{text:?}");
    }
}

#[test]
fn what_cpython_refuses_is_refused() {
    let patterns =
        ["a as _", "{**_}", "{**a, 1: b}", "{a: b}", "1 + 1", "1j + 1j", "A(a=1, b)", "_.a", "*a"];
    let matches = patterns.map(|pattern| format!("match a:\n case {pattern}: b"));
    for text in INVALID.iter().copied().chain(matches.iter().map(String::as_str)) {
        assert!(parse(text).is_err(), "{text:?}");
        assert!(!recover(text).1.is_empty(), "{text:?}");
        assert_eq!(tree(text).leaves().map(|leaf| leaf.text()).collect::<String>(), text);
    }
}

#[test]
fn each_of_the_usual_slips_is_one_error_with_advice() {
    let slips = [
        ("print 'a', b", "print 'a', b", "`print` is a function: write `print(...)`"),
        ("if a = 1: b", "=", "write `==` to compare, or `:=` to assign"),
        ("while !a: b", "!", "write `not`"),
        ("def f()\n  a", "", "this line needs a `:` at its end"),
        ("a && b", "&&", "write `and`"),
        ("a <> b", "<>", "write `!=`"),
        ("if a: b\nelse if c: d", "else if", "write `elif`"),
        ("try: a\nexcept A, B: b", "A, B", "several exception types need parentheses"),
        ("a = 'b\nc = 1", "'b", "this string is not closed on its line"),
        ("a = '''b\nc = 1", "'''b\nc = 1", "this string is never closed"),
        ("a = f'b\nc = 1", "", "this f-string needs its closing quote"),
        ("f'a}'", "}", "write `}}` for a brace in an f-string"),
        ("a = 0755", "0755", "an integer cannot begin with a zero; octal is written `0o17`"),
        ("a, f() = b", "f()", "cannot assign to a call"),
        ("[a, b c]", "c", r#"unexpected name "c", expected "," or "]""#),
        ("a = * 2 +", "", "unexpected line break, expected an expression"),
        ("€ = 2", "€", r#"invalid token "€", expected a statement or end of input"#),
    ];
    for (text, place, message) in slips {
        assert_eq!(errors(text), [(place, message.to_owned())], "{text:?}");
    }
}

#[test]
fn recovery_finds_every_error_and_keeps_the_tree() {
    let (module, errors) = recover("def f(a b):\n  if a = 1\n    print a\nf(1 2)\n");
    let lines: Vec<_> = errors.iter().map(|error| error.line_column().unwrap().0).collect();
    assert_eq!(lines, [1, 2, 2, 3, 4]);
    assert_eq!(module.unwrap().body.len(), 2);
}
