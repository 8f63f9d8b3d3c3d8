//! Slips and traps are named once each, and what only resembles them is left alone.

use slr_syntax::Severity;

use crate::read;

const TOKENS: &str =
    r#"#![allow(unused)] token NUM: i64 = n:r"[0-9]+" { n.parse()? }; token NAME = r"[a-z]+";"#;

fn found(text: &str) -> Vec<(Severity, String)> {
    let all = read(&format!("{TOKENS} {text}")).diagnostics.into_iter();
    all.map(|it| (it.severity, it.message.replace('\n', " "))).collect()
}

fn assert_each_is_one(severity: Severity, cases: &[(&str, &str)]) {
    for (text, words) in cases {
        let found = found(text);
        let is_it = matches!(&found[..], [only] if only.0 == severity && only.1.contains(words));
        assert!(is_it, "{text}\n{found:#?}");
    }
}

#[test]
fn slips() {
    assert_each_is_one(
        Severity::Error,
        &[
            (
                r#"S: i64 = a:S "+" b:A { a + b } | A; A = n:NUM { n } | "-" n:NUM { -n };"#,
                "`A: i64 = ...;`",
            ),
            (r#"S: Vec<u8> = A; A = n:NUM { make(n) };"#, "`A: Vec<u8> = ...;`"),
            (r#"S: u8 = "(" A ")"; A = n:NUM { make(n) };"#, "`A: u8 = ...;`"),
            (r#"S = n:NUM { Expr::Number(n) } | "-" e:S { Expr::Minus(e) };"#, "`S: Expr = ...;`"),
            (r#"S = a:NUM "*" b:NUM { a * b };"#, "`S` has no type"),
            (
                r#"token T = t:r"[.]+" { t.parse::<f64>().unwrap() }; S = T;"#,
                "`token T: Type = ...;`",
            ),
            (
                r#"S: i64 = a:S "+" b:A { a + b } | a:A { a }; A = n:NUM { f(n) };"#,
                "`A: i64 = ...;`",
            ),
            (r#"token T = t:r"[.]+" { t.into() }; S = T;"#, "`token T: Type = ...;`"),
            (r#"token T = t:r"[.]+" { u8::from_str_radix(t, 2)? }; S = T;"#, "`token T: Type"),
            (r#"S = "a"; | "b";"#, "more alternatives follow"),
            (r#"S: i64 = NUM "+" NUM { $$ = $1 + $3; };"#, "no `$1`"),
            (r#"S: i64 = "(" Nope NUM ")";"#, "unknown name"),
        ],
    );
}

/// Without another error, rustc is left to tell whether the types differ.
#[test]
fn missing_actions_are_named_beside_other_errors() {
    for (text, words) in [
        (r#"token T: f64 = r"[.]+"; S = T;"#, "a type but no action"),
        (r#"S: i64 = NUM "+" NUM;"#, "its value is a tuple"),
        (r#"S: bool = "yes" { true } | "no";"#, "its value is its text"),
        (r#"S: Expr = n:NUM { Expr::Number(n) } | "(" ")";"#, "its value is `()`"),
    ] {
        assert_eq!(found(text), [], "{text}");
        let found = found(&format!("{text} pub Other = Nope;"));
        assert!(found.len() == 2 && found.iter().any(|it| it.1.contains(words)), "{found:#?}");
    }
}

#[test]
fn traps() {
    assert_each_is_one(
        Severity::Warning,
        &[
            (r#"skip "\\s+"; S = NAME;"#, r#"`r"\s+"`"#),
            (r#"skip "//.*"; S = NAME;"#, r#"`r"//.*"`"#),
            (r#"skip "[ \t]"; S = NAME;"#, r#"`r"[ \t]"`"#),
            (r#"token T = "[A-Z]"; S = T "[A-Z]";"#, r#"`r"[A-Z]"`"#),
            (r#"#[contextual] token C = ":"; token ":"; S = C ":";"#, "already means `C`"),
            (r#"token COLON = ":"; token ":"; S = COLON ":";"#, "already means `COLON`"),
            (r#"S = NAME+ % ";"+;"#, r#"`NAME+ % (";"+)`"#),
            (r#"S = "[" NAME+ %% ","? "]";"#, r#"`(NAME+ %% ",")?`"#),
            (r#"#![ignore_case] S = "été" "été";"#, "only ASCII"),
            (r#"S = a:@span NAME b:@span { };"#, "`@start` or `@end`"),
            (r#"S = e:error ";" { };"#, "`e:@error`"),
            (r#"left "-"; left "*"; E = E "-" E | E "*" E | "-" E | NUM;"#, "level of the binary"),
            (
                r#"#[push(m)] token "("; mode m { token NAME; #[pop] token CLOSE = ")"; } S = "(" L ")" "!"; L = NAME+ % ",";"#,
                r#"`token ",";` in `mode m`"#,
            ),
            (
                r#"#[push(m)] token "("; mode m { token A = "A"; #[pop] token CLOSE = ")"; } S = Open ")" A; Open = "(";"#,
                "outside any `mode`",
            ),
        ],
    );
}

#[test]
fn no_false_alarms() {
    let cases = [
        r#"S = n:NUM { *total += n } | n:NAME { names.push(n) } | "a" { return Err(Bad) } | "b" { Err(Bad)? };"#,
        r#"S = n:NUM { if n < 0 { log(-n) } } | n:NAME { state.parse(n)? } | "a" { UNIT } | "b" { Log::flush() };"#,
        r#"S: Pair = NUM NUM; T: Unit = U; U = "u"; V: &str = "v"; W: Text = NAME; X: (i64, i64) = NUM "," NUM;"#,
        r#"token ONE: u8 = "1!" { 1 }; S: u8 = "1!"; T: Option<i64> = "(" NUM? ")"; L<Vec>: Vec = "a" Vec;"#,
        r#"S = "a" { shell!($1 $$) };"#,
        r#"skip "\\\n"; S = ".*" "[]" "[[" "\\section" "\\s" "[^" "[*]" "++" "a-z";"#,
        r#"S = (NAME+ % ",")+ % ";" | "[" NUM+ % (","+);"#,
        r#"#![ignore_case] S = "→" | "é" | "É";"#,
        r#"S = a:@span b:(NAME @span) e:@error { };"#,
        r#"left "-"; left "*"; E = E "-" E | E "*" E | #[prec("-")] "-" E | NUM;"#,
        r#"left "-"; right "^"; E = E "-" E | E "^" E | "-" E | NUM;"#,
        r#"#[allow(deprecated)] token T = "[A-Z]"; S = T;"#,
        r#"#[push(text)] token OPEN = "'"; #[pop] token "}";
           mode text { token TEXT = r"[^'{]+"; #[push(main)] token HOLE = "{"; #[pop] token CLOSE = "'"; }
           S = E ";"; E = NAME | E "+" NUM | OPEN (TEXT | HOLE E "}")* CLOSE;"#,
        "S =\n /// One.\n | \"a\"\n /// Two.\n | #[fork] \"b\" { }\n #[cfg(any())]\n | Absent\n | (#[fork] | \"c\" #[fork] | \"d\");",
    ];
    for text in cases {
        assert_eq!(found(text), [], "{text}");
    }
}

#[test]
fn a_mode_that_is_replaced_is_not_returned_to() {
    let modes = r##"#[push(head)] token "<";
        mode head { token A = "A"; #[pop] #[push(body)] token COLON = ":"; }
        mode body { #[pop] token CLOSE = ">"; }"##;
    assert_eq!(found(&format!(r#"{modes} S = "<" A ":" ">" NUM;"#)), []);
    let in_vain = format!(r#"{modes} S = "<" ":" ">" A;"#);
    assert_each_is_one(Severity::Warning, &[(&in_vain, "in the mode `main`")]);
}

#[test]
fn a_bare_literal_is_another_in_a_different_case_only_with_ignore_case() {
    let cases = [
        r#"mode m { #[mistake("write `end`")] token "END"; } S = "end";"#,
        r#"#![ignore_case] token END = "end"; mode m { token "END"; } S = END;"#,
    ];
    for text in cases {
        assert_eq!(found(text), [], "{text}");
    }
}
