use slr::ErrorKind;

use crate::outline::outline;
use crate::syntax::{parse, recover, tree};

/// What comes before, what opens a level, what is innermost, and what closes a level.
const NESTINGS: [[&str; 4]; 15] = [
    ["", "(", "a", ")"],
    ["", "[", "a", "]"],
    ["", "{a:", "a", "}"],
    ["", "f(a=", "a", ")"],
    ["", "a[", "a", "]"],
    ["", "[a for a in ", "a", "]"],
    ["", "not ", "a", ""],
    ["", "-", "a", ""],
    ["", "a**", "a", ""],
    ["", "a if a else ", "a", ""],
    ["", "lambda:", "a", ""],
    ["", "lambda a=", "a", ":a"],
    ["", "f'{", "a", "}'"],
    ["", "match(", "a", ")"],
    ["del ", "[", "a", "]"],
];

fn nested([before, open, inner, close]: [&str; 4], depth: usize) -> String {
    format!("{before}{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn nesting_is_accepted_well_past_cpythons_limits() {
    on_a_small_stack(|| {
        let blocks: String = (0..500).map(|depth| " ".repeat(depth) + "if a:\n").collect();
        let others = [
            blocks + &" ".repeat(500) + "pass",
            nested(["match a:\n case ", "[", "a", "]"], 1000) + ": pass",
            nested(["with ", "(", "a", ")"], 1000) + ": pass",
            nested(["", "[", "a", "]"], 5000) + " = a",
        ];
        for text in NESTINGS.map(|nesting| nested(nesting, 1000)).into_iter().chain(others) {
            let module = parse(&text).unwrap_or_else(|error| panic!("{}: {error}", &text[..20]));
            assert!(!outline(&module.nodes).is_empty());
        }
    });
}

#[test]
fn hostile_nesting_is_refused() {
    on_a_small_stack(|| {
        let others = [["match a:\n case ", "[", "a", "]"], ["f'", "{a:", "", "}"]];
        for text in NESTINGS.into_iter().chain(others).map(|nesting| nested(nesting, 11_000)) {
            assert_eq!(parse(&text).unwrap_err().kind(), ErrorKind::TooDeep, "{}", &text[..20]);
            assert!(!recover(&text).1.is_empty());
        }
        assert!(!recover(&(nested(["f'", "{a:", "", "}"], 1500) + "'")).1.is_empty());
    });
}

#[test]
fn a_chain_may_be_of_any_length() {
    const LINKS: usize = 30_000;
    on_a_small_stack(|| {
        let chains = [".b", "+1", "()", "[1]", " or a", "<a", ",a", "=a", ";a"].map(|it| ("a", it));
        for (first, link) in chains.into_iter().chain([("if a: a", "\nelif a: a"), ("a,", "'',")]) {
            let text = first.to_owned() + &link.repeat(LINKS);
            assert!(outline(&parse(&text).unwrap().nodes).lines().count() > LINKS, "{link}");
        }
        let text = "a".to_owned() + &".b".repeat(LINKS);
        assert_eq!(tree(&text).to_string().matches("\".\"").count(), LINKS);
    });
}
