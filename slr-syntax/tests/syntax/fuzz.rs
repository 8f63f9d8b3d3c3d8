//! No grammar, however mangled, makes reading or construction panic, hang or fail silently.

use fastrand::Rng;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use slr_syntax::TypeId;

const SEEDS: [&str; 5] = [
    r##"#![algorithm(lalr)] #![tree] #![max_depth(9)] #![ignore_case]
    skip r"\s+"; #[scan(f)] skip "/*";
    #[label("a number")] #[missing(0)] token NUM: i64 = n:r"[0-9]+" s:@span { n.parse()? };
    #[push(text)] token OPEN = "'"; token "^";
    mode text { token TEXT = r"[^']+"; token "^"; #[pop] token CLOSE = "'"; }
    left "+" "-"; precedence NEG; right "^";
    /// A sum.
    pub(crate) E: i64 = a:E op:Op b:E { op(a, b) } | #[prec(NEG)] "-" e:E { -e } | NUM | OPEN TEXT* CLOSE { 0 };
    #[inline] Op: fn(&i64, i64) -> i64 = "+" { add } | "-" { sub } | "^" { pow };"##,
    r#"grammar<'a, T: Copy, const N: usize>(env: &mut Env<'a, T>, n: u8) where T: Add<Output = T>;
    type Error = Fault; type Token = Tok<'input>;
    token "," = Tok::Comma | Tok::Point { .. }; token ID: &str = Tok::Name(n) if n != "" { n };
    pub List: Vec<T> = Separated<Pair<ID, ID?>, ","> | error "," { Vec::new() };
    Separated<X, S>: Vec<X> = X* %% S;
    Pair<A, B>: (A, B) = mut a:A (b, _):(B @span) { (a, b) };"#,
    r#"#![conflicts(shift_reduce = 1, reduce_reduce = 0)] #![allow(unused)]
    S = "i" S ("e" S)? | "x" Many | "{" S+ % ";" "}" | #[prefer(shift)] "y" Empty;
    Many = "a"? "b"? "c"? ("d" | "f" "g")? "h"? "j"? "k"* t:@text {}; Empty = ();"#,
    r##"#![bytes] #![no_repair]
    pattern D = r"[0-9]"; skip c:r"#(?&D)+" { drop(c) }; #[continues_line] skip "\\\n";
    layout NL IN OUT except "(" ")", "[" "]"; #[contextual] token ">>"; #[mistake("no")] token b"\xff";
    #[push(m)] token "["; mode m { #[pop] token "]"; }
    pub S: u8 = a:@start E<true, "x"> r:@report b:@end NL { 0 } | e:@error NL { 1 } | #[cfg(not(test))] IN S OUT;
    #[label("a thing")] E<const F, X> = #[when(F && !(F || false))] "[" "]" | #[fork(reduce)] X Q<F>?
        /// Bracketed.
        | "(" E<false, X> (#[mistake("m")] ">>" | #[cfg(test)] Absent | ")");
    #[inline] #[label("q")] Q<const G: bool> = #[when(G)] "q"+;"##,
    r#"A = B "a" | C "b" | A A; B = | () | "b" B; #[inline] C = ("c" | A)+ | P<P<B>>; P<X> = X "p" X?;"#,
];
const SPARE: &str = r#"% %% -> => ::= 'x' 1 b"x" "" r"" r"(" r#type _ $ ε error pub mode token skip
    type left grammar main inline const true layout pattern cfg when self < > <- @ ! # ; : = | * + ? , & 'a () [] {} where"#;

fn trees(text: &str) -> Vec<TokenTree> {
    text.parse::<TokenStream>().unwrap().into_iter().collect()
}

/// Makes one change, at any depth. New tokens come from `pool`.
fn mutate(tokens: &mut Vec<TokenTree>, pool: &[TokenTree], random: &mut Rng) {
    let other = pool[random.usize(..pool.len())].clone();
    if tokens.is_empty() {
        return tokens.push(other);
    }
    let at = random.usize(..tokens.len());
    let stretch = at..tokens.len().min(at + random.usize(1..5));
    let is_alike =
        |tree: &&TokenTree| std::mem::discriminant(*tree) == std::mem::discriminant(&tokens[at]);
    match (&tokens[at], random.u8(..12)) {
        (TokenTree::Group(group), ..8) => {
            let mut inner = group.stream().into_iter().collect();
            mutate(&mut inner, pool, random);
            tokens[at] = Group::new(group.delimiter(), inner.into_iter().collect()).into();
        }
        // Most of these leave a grammar that can be read, and so reach the later passes.
        (_, ..5) => {
            tokens[at] =
                random.choice(tokens.iter().filter(is_alike).collect::<Vec<_>>()).unwrap().clone()
        }
        (_, 5) => tokens[at] = other,
        (_, 6 | 7) => tokens.insert(at, other),
        (_, 8) => _ = tokens.remove(at),
        (_, 9) => _ = tokens.drain(stretch),
        (_, 10) => _ = tokens.splice(at..at, tokens[stretch].to_vec()),
        _ => {
            let delimiter = [Delimiter::Parenthesis, Delimiter::None][random.usize(..2)];
            let group = Group::new(delimiter, tokens.drain(stretch).collect());
            tokens.insert(at, group.into());
        }
    }
}

fn check(tokens: TokenStream) {
    let syntax =
        slr_syntax::parse(tokens, |_| 1, &mut |it| slr_syntax::cfg_holds(it, &mut |_| false));
    let outline = syntax.outline();
    let definition = syntax.define();
    if !definition.has_errors() {
        assert!(definition.is_intact && !definition.header.is_partial);
        assert!(!definition.parsers.is_empty() && !outline.symbols.declarations.is_empty());
        assert!(definition.categories.iter().all(|category| category.ty != TypeId::UNKNOWN));
        assert!(definition.tokens.iter().all(|token| token.ty != TypeId::UNKNOWN));
    }
    if definition.is_intact {
        assert!(definition.construct().err().is_none_or(|errors| !errors.is_empty()));
    }
}

#[test]
fn mutated_grammars() {
    let (seeds, spare) = (SEEDS.map(trees), trees(SPARE));
    for round in 0..crate::rounds(400) as u64 {
        let random = &mut Rng::with_seed(round);
        let mut tokens = seeds[random.usize(..seeds.len())].clone();
        let pool = if random.bool() { &spare } else { &seeds[random.usize(..seeds.len())] };
        (0..[1, 1, 2, 3, 8][random.usize(..5)]).for_each(|_| mutate(&mut tokens, pool, random));
        let tokens: TokenStream = tokens.into_iter().collect();
        let outcome = std::panic::catch_unwind(|| check(tokens.clone()));
        assert!(outcome.is_ok(), "round {round}: {tokens}");
    }
}

#[test]
fn every_prefix_of_a_grammar() {
    for tokens in SEEDS[..4].iter().map(|seed| trees(seed)) {
        (0..tokens.len()).for_each(|length| check(tokens[..length].iter().cloned().collect()));
    }
}

#[test]
#[cfg(feature = "regex")]
fn the_seeds_have_no_mistakes() {
    for seed in SEEDS {
        assert_eq!(crate::errors(&crate::read(seed)), [""; 0]);
    }
}

#[test]
fn findings() {
    for (text, message) in [
        ("", "needs at least one rule"),
        ("P<X> = X;", "cannot have parameters"),
        (r#"#[inline] S = S+ % "," | "a";"#, "derives itself"),
    ] {
        let errors = crate::errors(&crate::read(text));
        assert!(matches!(&errors[..], [only] if only.contains(message)), "{errors:?}");
    }
}
