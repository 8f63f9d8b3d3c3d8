//! Pasted grammars are read as they were meant, or else the reading is told.

use crate::support::{EXPRESSIONS, assert_mentions, bnf, yacc};

#[test]
fn markdown_and_latex_are_read() {
    let layouts = [
        "1. **E** → **E + T** | **T**\n2. **T** → T **\\*** F \\| F\n3. **F** → **(** E **)** | **id**",
        "*E* → *E* + *T* | *T*\n*T* → *T* * *F* | *F*\n*F* → ( *E* ) | __id__",
        "- `E` → `E` `+` `T`\n  | `T`\n- `T` → `T` `*` `F` | `F`\n3. `F` → `(` `E` `)` | `id`",
        "E &rarr; E<sub>1</sub> + T &#124; T<br>T &rarr; T * F | F<br/>F &rarr; ( E ) | id",
        "$E \\rightarrow E + T \\mid T$\n\n$T \\to T * F \\mid F$ \\\\\n$$F \\to (E) \\mid \\mathbf{id}$$",
        "\\begin{align*}\nE &\\to E_1 + T \\\\[2pt]\n &\\mid T \\\\\nT &\\to T \\ast F \\;|\\; F \\\\ \
         F &\\to \\left( E \\right) \\mid \\text{id}\n\\end{align*}",
        "\\[\n\\begin{array}{rcl}\nE & ::= & E~{+}~T \\mid T \\\\\nT & ::= & T * F \\mid F \\\\\n\
         F & ::= & ( E ) \\mid {\\bf id}\n\\end{array}\n\\]",
        "0: E' → E EOF 1: E → E+T 2: E → T 3: T → T*F 4: T → F 5: F → (E) 6: F → id",
        "E = E + T | T\nT -> T * F | F\nF -> ( E ) | id",
    ];
    let expected = bnf(EXPRESSIONS).productions();
    layouts.into_iter().for_each(|text| assert_eq!(bnf(text).productions(), expected, "{text}"));
}

#[test]
fn what_only_looks_like_markup_is_kept() {
    let cases = [
        ("E -> E**T | T**E | x\nT -> *T* | y", "E → E ** T; E → T ** E; E → x; T → * T *; T → y"),
        ("S -> a & b | $ x $ | _a_", "S → a & b; S → '$' x '$'; S → _a_"),
        ("S -> a \\<sub>1</sub>", "S → a < sub > 1 < / sub >"),
        ("S -> a EOF", "S → a EOF"),
        ("$S^{\\prime} \\to \\{ S' \\} \\mid \\epsilon$", "S' → { S' }; S' → ε"),
        ("$\\langle \\text{a b} \\rangle \\to if\\_x \\$ y$", "<a b> → if_x '$' y"),
        ("list ::= /* empty */\n | list item", "list → ε; list → list item"),
        ("G = (V, T, P, S)\nStart: S\nS -> a", "S → a"),
    ];
    cases.into_iter().for_each(|(text, read)| assert_eq!(bnf(text).productions(), read, "{text}"));
}

#[test]
fn a_doubtful_reading_says_how_to_get_the_other() {
    let cases = [
        ("S -> T {(+ | -) T}\nT -> x", "1:9", "--notation ebnf"),
        ("block ::= begin stmt* end\nstmt ::= x", "1:21", "--notation ebnf"),
        ("S -> if x [ else y ]", "1:11", "--notation ebnf"),
        ("value = list / atom\nlist = x\natom = y", "1:14", "write `|`"),
        ("Expr -> Expr + term | Term\nTerm -> x", "1:16", "the rule `Term`"),
        ("F -> ( F ) | x\nF -> x", "2:6", "twice"),
        ("$S \\to a \\heartsuit b$", "1:10", "backslash"),
        ("S : a b\nT -> c", "1:1", "write `->` for `:`"),
        ("**S** → **a** **B**", "1:15", "`B` has no rule"),
    ];
    for (text, place, remark) in cases {
        assert_mentions(&bnf(text).run(&["sets"]).errors, &[&format!("FILE:{place}\n"), remark]);
    }
    for text in ["S -> S S + | S S * | a", "T -> T / F\nT -> F\nF -> x", "A -> a A | '[' b ']'"] {
        assert_eq!(bnf(text).run(&["sets"]).errors, "", "{text}");
    }
}

#[test]
fn what_bison_refuses_is_refused() {
    let cases = [
        ("%%\nl: %emtpy | l 'n' ;", "2:4", "did you mean `%empty`"),
        ("%%\nl: 'a' %whatever 'b' | 'n' ;", "2:8", "among the rules"),
        ("%%\nl: 'a' %debug 'b' ;", "2:8", "before the `%%`"),
        ("%%\nl: 'a' %type 'b' | 'n' ;", "2:8", "must end with `;`"),
        ("%lefft '+'\n%%\ns: ;", "1:1", "did you mean `%left`"),
        ("%define lr.typ ielr\n%%\ns: ;", "1:9", "did you mean `lr.type`"),
        ("%define lr.type ielr\n%define lr.type lalr\n%%\ns: ;", "2:9", "another value"),
        ("%%\ne: 'n' %prec '+' %prec '*' ;", "2:18", "only one `%prec`"),
        ("%%\ne: 'n' %prec e ;", "2:14", "takes a token"),
        ("%%\ns: [a] 'b' ; a: ;", "2:4", "no optional parts"),
        ("%%\ns: 'b' [a a] ; a: ;", "2:8", "no optional parts"),
    ];
    for (text, place, cause) in cases {
        let finished = yacc(text).run(&["check"]);
        assert_eq!(finished.status, 2, "{text}");
        assert_mentions(&finished.errors, &[&format!("FILE:{place}\n"), cause]);
    }
    let errors = |text| yacc(text).run(&["check"]).errors;
    assert_mentions(&errors("%%\ne: 'n' %prec FOO ;"), &["`FOO` is not declared"]);
    assert_eq!(errors("%%\ne: 'n' %prec FOO ;\n%left FOO ;"), "");
}

#[test]
fn an_action_ends_where_c_ends_it() {
    let productions = |text| yacc(text).productions();
    assert_eq!(productions("%%\ns: 'a' { c<'ab' || c=='{'; } | 'b' ;"), "s → 'a'; s → 'b'");
    assert_eq!(productions("%%\ns: 'a' { // one \\\n } two\n } ;"), "s → 'a'");
}

#[test]
fn a_report_names_only_the_states_on_its_page() {
    let report = |algorithm| bnf("E -> E + E | ( E ) | x").run(&["report", "-a", algorithm]).out;
    let row = |page: &str, class: &str| {
        page.lines().find(|line| line.starts_with(&format!("<tr><th>{class}"))).unwrap().to_owned()
    };
    let (slr, canonical) = (report("slr"), report("lr1"));
    assert_mentions(&row(&slr, "LALR(1)"), &["in state 6"]);
    assert_mentions(&row(&slr, "LR(1)"), &["2 states of its own automaton"]);
    assert_mentions(&row(&canonical, "SLR(1)"), &["1 state of its own automaton"]);
}
