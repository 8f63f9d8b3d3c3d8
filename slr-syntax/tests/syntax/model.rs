//! What attributes and lexical items become in the model.

use slr_core::{Fork, Grammar, Origin, Remark, Symbol};
use slr_syntax::{Capture, Definition, TypeId};

use crate::{errors, read};

fn intact(text: &str) -> Definition {
    let definition = read(text);
    assert!(definition.diagnostics.is_empty(), "{:#?}", definition.diagnostics);
    definition
}

/// Each production that has a remark, with the symbols and the text of each.
fn remarks(grammar: &Grammar) -> Vec<String> {
    let described = grammar.productions().filter_map(|(id, production)| {
        let all = production.labels.iter().chain(&production.mistakes);
        let all: Vec<_> =
            all.map(|Remark { symbols, text, .. }| format!("{symbols:?} {text}")).collect();
        (!all.is_empty()).then(|| format!("{}: {}", grammar.production_text(id), all.join(", ")))
    });
    described.map(|line| line.replace('"', "")).collect()
}

#[test]
fn labels_and_mistakes_cover_their_symbols() {
    let Definition { grammar, .. } = intact(
        r#"S = "s" Outer | #[mistake("whole")] "t" ("u" | #[mistake("part")] "v") List<"w">;
        #[inline] #[label("outer")] Outer = Inner "x";
        #[inline] #[label("inner")] Inner = "y"?;
        #[label("a list")] List<X> = X X;"#,
    );
    let wanted = [
        "S → s y x: 1..3 outer, 1..2 inner",
        "S → s x: 1..2 outer, 1..1 inner",
        "S → t u List<w>: 0..3 whole",
        "S → t v List<w>: 1..2 part, 0..3 whole",
    ];
    assert_eq!(remarks(&grammar), wanted);
    let labels: Vec<_> = grammar.nonterminals().filter_map(|it| grammar.label(it)).collect();
    assert_eq!(labels, ["a list"]);
}

#[test]
fn no_tail_begins_inside_a_label() {
    let parts: String = (0..30).map(|at| format!(r#"Pair<"a{at}"> "#)).collect();
    let Definition { grammar, .. } = intact(&format!(
        r#"S = #[fork] #[mistake("no")] "s" {parts}; #[inline] #[label("pair")] Pair<X> = X "b"? "c";"#
    ));
    assert!(grammar.productions().len() < 100);
    for (_, production) in grammar.productions().skip(1) {
        let is_tail = grammar.origin(production.lhs) == Origin::Tail;
        assert_eq!(production.mistakes.is_empty(), is_tail);
        assert_eq!(production.fork, Some(Fork::AsWritten));
        assert_eq!(production.labels.len(), usize::from(is_tail));
        for label in &production.labels {
            assert_eq!(grammar.name(production.rhs[label.symbols.end - 1]), r#""c""#);
        }
    }

    let parts: String = (0..40).map(|at| format!(r#""a{at}"? "#)).collect();
    let found = errors(&read(&format!(r#"S = A; #[inline] #[label("a")] A = {parts};"#)));
    assert!(matches!(&found[..], [only] if only.contains("inline less")), "{found:?}");
}

#[test]
fn lexical_items() {
    let definition = intact(
        r##"#![bytes] #![no_repair]
        skip " ";
        skip c:r"#.*" s:@span { drop((c, s)) };
        #[contextual] token ">>";
        #[mistake("no")] token "//";
        layout NL IN OUT except "(" ")",;
        S: &[u8] = "(" ">>" ")" b"\xff" NL IN ("x") OUT;
        pub layout = pattern S; pattern = "p";"##,
    );
    let Definition { grammar, layout, skip_actions, tokens, .. } = &definition;
    let layout = layout.as_ref().unwrap();
    let (indent, dedent) = layout.indentation.unwrap();
    let (open, close) = layout.brackets[0];
    let names = [layout.newline, indent, dedent, open, close].map(|it| grammar.name(it));
    assert_eq!(names, ["NL", "IN", "OUT", r#""(""#, r#"")""#]);
    assert!(matches!(&skip_actions[..], [(_, bound)] if *bound == [Capture::Text, Capture::Span]));
    let contextual: Vec<_> =
        tokens.iter().filter(|it| it.is_contextual).map(|it| &it.name).collect();
    assert_eq!(contextual, [r#"">>""#]);
    assert!(tokens.iter().any(|token| token.name == r#"b"\xff""#));
    assert_eq!(
        grammar.terminals().filter_map(|it| grammar.mistake(it)).collect::<Vec<_>>(),
        ["no"]
    );
}

#[test]
fn error_has_a_value_only_if_one_is_used() {
    let stack = |alternative: &str| {
        let definition = intact(&format!(r#"S: u8 = "a" error {{ 0 }} | "b" {alternative};"#));
        definition.stack_of(Symbol::Terminal(definition.grammar.error_terminal().unwrap()))
    };
    assert_eq!(stack("error { 1 }"), None);
    assert_eq!(stack("@error { 1 }"), None);
    assert_eq!(stack("e:@error { 1 }"), Some(TypeId::RECOVERED));
}

#[test]
fn misuse_is_one_error() {
    let cases = [
        (r#"S = A<"a">; A<const F> = #[when(F)] "a";"#, "takes a flag here"),
        (r#"S = A<true>; A<X> = X;"#, "declared as `const NAME`"),
        (r#"S = A<ture>; A<const F> = #[when(F)] "a";"#, "did you mean `true`?"),
        (r#"S = A<true>; A<const F> = F;"#, "`F` is a flag"),
        (r#"S = A<"a">; A<X> = #[when(X)] X;"#, "`X` is a symbol"),
        (r#"S = #[when(F)] "a";"#, "unknown flag `F`"),
        (r#"S = A<true>; A<const F> = #[when(F & F)] "a";"#, "expected `&&`"),
        (r#"S = A<true>; A<const F: u8> = "a";"#, "the only type"),
        (r#"S = A<true>; A<const F> = "a" A<!F>?;"#, "with no `!`"),
        (r#"S = A<false>; A<const F> = #[when(F)] "a";"#, "`S` can match nothing"),
        (r#"S = A<true>; A<const F> = #[when(F)] "a" | B; B = B "b";"#, "derives no text"),
        (r#"S = #[cfg(test)] "a";"#, "`S` can match nothing"),
        (r#"S = #[cfg(a, b)] "a";"#, "one predicate"),
        (r#"#[cfg(test)] type Error = u8; S = "a";"#, "on the header"),
        (r#"S = b"a";"#, "add `#![bytes]`"),
        (r#"layout A B; S = A B;"#, "one token or three"),
        (r#"#[contextual] layout A B C; S = A B C;"#, "cannot be `#[contextual]`"),
        (r#"layout A except "(" ")"; S = A "(";"#, r#"`")"` is no token"#),
        (r#"layout A except "("; S = A "(";"#, "its closing bracket"),
        (r#"layout A except "|" "|"; S = A "|";"#, "both open and close"),
        (r#"layout A except A "|"; S = A "|";"#, "matches no text"),
        (r#"#[label("a")] layout A B C; S = A B C;"#, "cannot share a label"),
        (r#"#[label("a")] layout #[label("b")] A; S = A;"#, "duplicate `#[label]`"),
        (r#"layout #[contextual] A; S = A;"#, "only `#[label]`"),
        (r#"layout A; #[label("a")] token A; S = A;"#, "before its name in `layout`"),
        (r#"layout A; layout B; S = A;"#, "duplicate `layout`"),
        (r#"layout A; token A = "a"; S = A;"#, "duplicate token"),
        (r#"type Token = u8; layout A; S = ();"#, "built-in lexer"),
        (r#"pattern P = "a"; S = ();"#, "is a regular expression"),
        (r#"S = "a" @report;"#, "bind it by itself"),
        (r#"S = r:("a" @report) { };"#, "bind it by itself"),
        (r#"S = #[fork(shift)] "a";"#, "`#[fork(reduce)]`"),
        (r#"S = #[mistake] "a";"#, "a message"),
        (r#"#[mistake("m")] S = "a";"#, "an alternative or a token"),
        (r#"token A = e:@error "a" { }; S = A;"#, "belongs in a rule"),
        (r#"type Token = u8; token A = s:@span 1; S = A;"#, "only a token with a type"),
    ];
    for (text, words) in cases {
        let errors = errors(&read(text));
        assert!(matches!(&errors[..], [only] if only.contains(words)), "{text}\n{errors:#?}");
    }
}

#[test]
fn only_a_start_with_no_token_after_it_reads_the_next() {
    let definition = intact(
        r#"S = "a" s:@start "b"? { } | "c" e:@end t:@span { } | "d" s:@start E { }; E = () | "e";"#,
    );
    let grammar = &definition.grammar;
    let waiting = grammar.productions().filter(|&(id, _)| definition.reads_next_start(id));
    let waiting: Vec<_> = waiting.map(|(id, _)| grammar.production_text(id)).collect();
    assert_eq!(waiting, [r#"S → "a""#, r#"S → "d" E"#]);
}

#[test]
fn an_inlined_fork_is_needless_only_if_no_host_needs_it() {
    let warnings = |rival: &str| {
        let text = format!(r#"S = A "x" "y" | {rival} | "(" N; A = N; #[inline] N = #[fork] "n";"#);
        intact(&text).construct().ok().unwrap().warnings.len()
    };
    assert_eq!(warnings(r#""n" "x" "z""#), 0);
    assert_eq!(warnings(r#""z""#), 1);
}
