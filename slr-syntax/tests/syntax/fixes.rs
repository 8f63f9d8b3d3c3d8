//! Everyday conflicts: one error, whose fix is the one that an expert would make.

use crate::read;

fn conflicts(rules: &str) -> Vec<String> {
    let found = read(&format!(r#"token ID = r"[a-z]+"; {rules}"#)).construct().err();
    found.unwrap_or_default().into_iter().map(|conflict| conflict.message).collect()
}

/// The lines to paste, of the only error.
#[track_caller]
fn fix(rules: &str) -> String {
    let found = conflicts(rules);
    let [only] = &found[..] else { panic!("{rules}\n{}", found.join("\n\n")) };
    let (_, help) = only.split_once("\nhelp: ").expect(only);
    help.lines().filter_map(|line| line.strip_prefix("    ")).collect::<Vec<_>>().join(" ")
}

#[test]
fn operators_get_their_usual_levels() {
    let cases = [
        (
            r#"token P = "+"; token M = "-"; token S = "*"; E = E S E | E P E | E M E | ID;"#,
            "left P M; left S;",
        ),
        (
            r#"E = E "+" E | E "=" E | "NOT" E | E "AND" E | E "Or" E | ID;"#,
            r#"left "Or"; left "AND"; precedence "NOT"; left "="; left "+";"#,
        ),
        (r#"E = E "==" E | E "=" E | ID;"#, r#"right "="; left "==";"#),
        (r#"E = "-" E | E "^" E | E "*" E | ID;"#, r#"left "*"; precedence "-"; right "^";"#),
        (r#"E = E "&" E | E "^" E | E "|" E | ID;"#, r#"left "|"; left "^"; left "&";"#),
        (
            r#"E = E "+" E | E "not"? "in" "(" E ")" | E "->" ID | ID;"#,
            r#"left "not" "in"; left "+"; left "->";"#,
        ),
        (
            r#"R = R R | R "|" R | R "*" | ID;"#,
            r#"left "|"; left ID APPLY; left "*"; #[prec(APPLY)]"#,
        ),
        (r#"nonassoc "<"; E = E "<" E | E "==" E | ID;"#, r#"nonassoc "<" "==";"#),
        (r#"nonassoc "<"; E = E "<" E | E "+" E | ID;"#, r#"left "+";"#),
    ];
    for (rules, wanted) in cases {
        assert_eq!(fix(rules), wanted, "{rules}");
    }
}

#[test]
fn hidden_operators_keep_their_grouping() {
    assert_eq!(
        fix(r#"left "+"; E = Un E | E "+" E | E "(" E ")" | ID; Un = "-" | "!";"#),
        r#"precedence UNARY; left "("; #[prec(UNARY)]"#
    );
    let applied = r#"left "+"; left "*"; E = ID | Apply<Times> | Apply<Plus>; Apply<Op> = E Op E;"#;
    assert_eq!(fix(&format!(r#"{applied} Times = "*"; Plus = "+";"#)), "#[inline]");
    let nested = r#"E = E Op E | ID; Op = Sum | "*"; Sum = "+" | "-";"#;
    assert_eq!(fix(nested), r#"left "+" "-"; left "*"; #[inline]"#);
    assert!(conflicts(nested)[0].contains("`Op` and `Sum`"));
    assert_eq!(
        fix(r#"left "+"; E = Let E | E "+" E | ID; Let = "let" ID "in";"#),
        "#[prefer(shift)]"
    );
}

#[test]
fn a_list_by_hand_becomes_a_repetition() {
    let cases = [
        (r#"S = L ID "(" | ID "=";"#, r#"() | L "@" ID"#, r#"("@" ID)*"#),
        (r#"S = L ID "(" | ID "=";"#, r#"() | "a" L | "b" L"#, r#"("a" | "b")*"#),
        (r#"S = "{" L "}";"#, "() | ID | L ID", "ID*"),
        (r#"S = "(" L ("," "..")? ")";"#, r#"ID | ID "," L"#, r#"ID+ % ",""#),
        (r#"S = "(" L ","? ")";"#, r#"ID | ID "," L"#, r#"ID+ %% ",""#),
        (r#"S = "(" L ","? ")";"#, r#"ID ("," ID)*"#, r#"ID+ %% ",""#),
        (r#"S = "(" L ","? ")";"#, r#"ID* % ",""#, r#"ID* %% ",""#),
    ];
    for (user, list, wanted) in cases {
        assert_eq!(fix(&format!("{user} L = {list};")), wanted);
        let replaced = if wanted.contains("%%") { r#"L ","?"# } else { "L" };
        assert_eq!(conflicts(&user.replace(replaced, wanted)), [""; 0]);
    }
}

#[test]
fn inlining_turns_two_reductions_into_a_shift() {
    let rules = |inline: &str, prefer: &str| {
        format!(r#"right "="; S = T "=" E | E; {inline} T = ID; E = {prefer} ID | E "=" E;"#)
    };
    assert_eq!(fix(&rules("", "")), "#[inline] #[prefer(shift)]");
    assert_eq!(conflicts(&rules("#[inline]", "#[prefer(shift)]")), [""; 0]);
}

#[test]
fn a_fork_is_the_last_resort() {
    let cases = [
        (r#"left "<"; E = E "<" E | ID "<" ID ">" "(" E ")" | HERE ID;"#, None),
        (r#"E = "(" P* % "," ")" "=>" E | "(" E+ % "," ")" | ID; P = HERE ID;"#, None),
        (r#"E = "(" T ")" E | "(" E ")" | ID; T = HERE ID | T "*";"#, None),
        (
            r#"B = S*; S = HERE E; E = ID | E "(" E ")" | "(" E ")" | "(" ")";"#,
            Some(r#"ID "(" ")""#),
        ),
    ];
    for (rules, lost) in cases {
        let plain = rules.replace("HERE", "");
        assert_eq!(fix(&plain), "#[fork]");
        assert!(
            lost.is_none_or(|it| conflicts(&plain)[0].contains(&format!("input:\n    {it}\n")))
        );
        assert_eq!(conflicts(&rules.replace("HERE", "#[fork]")), [""; 0]);
    }
}

#[test]
fn a_host_that_forks_already_is_not_marked_again() {
    let rules = r#"S = #[fork] ID+ "x" "a" | ID+ "x" "b" | ID "x" "c";"#;
    assert_eq!(fix(rules), "#[fork]");
    assert!(conflicts(rules)[0].contains("begin this alternative with"), "{:?}", conflicts(rules));
}

#[test]
fn levels_that_lose_input_say_which() {
    let found = conflicts(r#"E = E "or" E | E "+" E | E "between" E "+" E "end" | ID;"#);
    assert!(found[0].contains("#[fork]") && found[0].contains(r#"left "or";"#), "{}", found[0]);
    assert!(found[0].contains("such as:\n    ID \"between\" ID"), "{}", found[0]);
    let found = conflicts(r#"nonassoc "<"; E = E "<" E | E "+" E | ID;"#);
    assert!(found[0].contains(r#"ID "<" ID "+" ID "<" ID"#), "{}", found[0]);
}

#[test]
fn one_algorithm_is_one_error() {
    let rules = r#"S = L "=" R | R | "x" A "d" | "y" B "d" | "x" B "e" | "y" A "e";
        L = "*" R | ID; R = L; A = "c"; B = "c";"#;
    assert_eq!(fix(rules), "#![algorithm(ielr)]");
}

#[test]
fn examples_respect_precedence() {
    let generics = |line: &str| {
        let rules = r#"E = E ("<" | ">") E | ID "<" ID ">" "(" E ")" | "(" E ")" | ID;"#;
        conflicts(&format!(r#"{line} "<" ">"; {rules}"#)).remove(0)
    };
    assert!(generics("left").contains(r#"[E: [E: [E: ID •] "<" [E: ID]] ">" "#));
    assert!(generics("right").contains(r#"[E: [E: ID •] "<" [E: [E: ID] ">" "#));
    assert!(generics("nonassoc").contains("more lookahead"));
}

#[test]
fn a_deep_parse_is_drawn_as_a_tree() {
    let rules = r#"S = Sum ";" | T ID ";"; T = ID | T "*";
        Sum = Sum "+" P | P; P = P "*" A | A; A = ID;"#;
    let tree = r#"
    reduce 1: S
              ├─ Sum
              │  ├─ P
              │  │  └─ A: ID •  <--
              │  ├─ "*"
              │  └─ A: ID
              └─ ";"
    reduce 2: S
              ├─ T
              │  ├─ T: ID •  <--
              │  └─ "*"
              └─ ID ";"
"#;
    assert!(conflicts(rules)[0].contains(tree), "{}", conflicts(rules)[0]);
}

#[test]
fn a_line_that_is_not_known_is_left_out() {
    let tokens = r#"E = E "+" E | E "*" E | "-" E | E "-" E | "n"?;"#.parse().unwrap();
    let found = slr_syntax::read(tokens, |_| 0).construct().err().unwrap();
    assert!(found.iter().all(|it| !it.message.contains("line 0") && !it.message.contains("(line")));
}
