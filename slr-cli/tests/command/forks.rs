//! Grammars with `#[fork]` and `#[mistake]`, in every view.

use crate::support::{File, assert_mentions};

fn grammar(rules: &str) -> File {
    let header = r#"#![algorithm(lalr)] skip " "; token N = r"[a-z]";"#;
    File::new("rs", format!("slr::slr_grammar! {{ {header}\n{rules} }}"))
}

const LAMBDAS: &str = r#"pub E = "(" P ")" "=>" E | "(" E ")" | N; P = #[fork] N;"#;

#[test]
fn a_trace_follows_the_reading_that_wins() {
    let lambdas = grammar(LAMBDAS);
    let reductions = |input| {
        let moves = lambdas.moves(input, &[]);
        moves.split(' ').filter(|it| !it.starts_with('s')).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(reductions("(a)"), "r3 r2 acc");
    assert_eq!(reductions("(a) => (b)"), "r4 r3 r2 r1 acc");
    assert_mentions(&lambdas.run(&["trace", "(a) => b"]).out, &["P → N  (in a fork with r3)"]);
    let rejected = lambdas.run(&["trace", "(a) b"]);
    assert_eq!(rejected.status, 1);
    assert_mentions(&rejected.errors, &[r#"unexpected `N`, expected "=>" or end of input"#]);
}

#[test]
fn nested_forks_are_traced_without_trying_every_reading() {
    let nested = grammar(r#"pub E = A E ")" "!" | B E ")" "?" | N; A = #[fork] "("; B = "(";"#);
    assert!(nested.accepts(&format!("{}a{}", "(".repeat(300), ")?".repeat(300))));
    assert!(!nested.accepts(&format!("{}a{}", "(".repeat(300), ")?".repeat(299))));
}

#[test]
fn a_contextual_token_is_asked_of_every_reading_without_reading_again() {
    let soft = grammar(
        r#"#[contextual] token "k"; pub S = I+;
        I = A "x" N ";" | B "x" "y" "k" ";" | "k" "!"; A = #[fork] "("; B = "(";"#,
    );
    // Reading the input again for each `k` would take many minutes.
    let input = "(xk; (xyk; k! ".repeat(1500);
    assert!(soft.accepts(&input));
    let rejected = soft.run(&["trace", "(x;"]).errors;
    assert_mentions(&rejected, &[r#"unexpected ";", expected `N` or "y""#]);
}

#[test]
fn a_fork_that_settles_nothing_is_a_warning() {
    let needless = grammar(r#"pub E = "(" E ")" | #[fork] N;"#).run(&["check"]);
    assert_eq!(needless.status, 0);
    assert_mentions(&needless.errors, &["warning: this `#[fork]` settles nothing"]);
    assert!(!grammar(LAMBDAS).run(&["check"]).errors.contains("settles nothing"));
}

#[test]
fn the_views_mark_a_fork() {
    let lambdas = grammar(LAMBDAS);
    let table = lambdas.run(&["table"]);
    assert_eq!(table.status, 0);
    assert_mentions(&table.out, &["r3|r4", "no conflicts, 1 forked cell"]);
    assert_mentions(&lambdas.run(&["items"]).out, &[r#"fork on ")": r3|r4"#]);
    assert_mentions(&lambdas.run(&["items", "--format", "dot"]).out, &["color=blue"]);
    assert_mentions(&lambdas.run(&["report"]).out, &["<td class=\"fork\">", "fork on"]);
    assert_eq!(lambdas.json(&["check", "--classify"])["classes"]["lr1"], false);
}

#[test]
fn sentences_use_every_move_of_a_fork() {
    for mark in ["#[fork]", "#[fork(reduce)]"] {
        let forked = grammar(&format!(r#"pub S = A "x" "1" | "a" "x" "2"; A = {mark} "a";"#));
        let mut sentences = forked.sentences(&["--count", "5"]);
        sentences.iter_mut().for_each(|it| it.retain(|letter| letter != ' '));
        sentences.sort();
        assert_eq!(sentences, ["ax1", "ax2"]);
    }
    let shadowed = grammar(r#"pub S = A "x" | "a" "x"; A = #[fork] "a";"#).run(&["generate"]);
    assert_mentions(&shadowed.errors, &["Another reading of a fork won"]);
}

const MISTAKES: &str = r#"
    #[mistake("no tabs")] token TAB = "~";
    pub S = N Equals N | #[mistake("no labels")] Label ":" | TAB N;
    #[inline] Equals = "==" | #[mistake("write `==`")] "=";
    Label = "@" N;"#;

#[test]
fn what_only_a_mistake_could_use_is_neither_generated_nor_missed() {
    let mistakes = grammar(MISTAKES);
    let sentences = mistakes.sentences(&["--count", "20"]);
    assert!(sentences.len() == 20 && sentences.iter().all(|it| it.contains("==")), "{sentences:?}");
    assert_eq!(mistakes.run(&["generate"]).errors, "");

    // The shift would make `a x` a mistake, so the reading with `A "x"` wins.
    let forked = grammar(r#"pub S = A ("x" | "y") | #[mistake("no")] "a" "x"; A = #[fork] "a";"#);
    let mut sentences = forked.sentences(&["--count", "5"]);
    sentences.sort();
    assert_eq!(sentences, ["a x", "a y"]);
}

#[test]
fn a_trace_stops_at_a_mistake_and_never_expects_one() {
    let mistakes = grammar(MISTAKES);
    assert_mentions(&mistakes.run(&["trace", "a = b"]).errors, &["write `==`", "input:1:3"]);
    assert_mentions(&mistakes.run(&["trace", "~ a"]).errors, &["no tabs", "input:1:1"]);
    assert_mentions(&mistakes.run(&["trace", "a b"]).errors, &["expected \"==\"\n"]);
}

#[test]
fn a_contextual_token_matches_where_only_a_mistake_can_take_it() {
    let soft =
        grammar(r#"#[contextual] token "k"; pub S = "!" N | #[mistake("no k")] "!" "k" "?";"#);
    assert_mentions(&soft.run(&["trace", "! k ?"]).errors, &["no k"]);
}

#[test]
fn check_says_which_forks_it_can_prove_ambiguous() {
    let generics = |line: &str| {
        grammar(&format!(
            r#"{line} "<" ">"; pub E = E ("<" | ">") E | N "<" N ">" "(" E ")" | "(" E ")" | #[fork] N;"#
        ))
    };
    let checked = generics("left").run(&["check"]);
    assert_eq!(checked.status, 0);
    assert_mentions(
        &checked.out,
        &["fork on \"<\"", "takes `shift`", "1 fork, 1 proved ambiguous"],
    );
    assert_mentions(&generics("left").run(&["report"]).out, &["<section id=\"forks\">"]);
    // `a < b > (c)` is then no chain of comparisons.
    assert_eq!(generics("nonassoc").json(&["check"])["forks"][0]["ambiguous"], false);

    let fork = &grammar(LAMBDAS).json(&["check"])["forks"][0];
    assert_eq!(fork["ambiguous"], false);
    assert_eq!(fork["cells"][0]["moves"], serde_json::json!(["r3", "r4"]));
}
