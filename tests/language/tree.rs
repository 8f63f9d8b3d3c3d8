//! `#![tree]`.

use slr::{NodeKind, slr_grammar};

slr_grammar! {
    #![tree]
    skip r"\s+";
    #[label("a number")] token NUM: u8 = r"[0-9]+" { unreachable!("a tree runs no action") };
    pub Sum = Sum Op Atom | Atom;
    #[inline] Op = "+" | "-";
    Atom = NUM | Bracketed<Sum* % ","> | "{" error "}";
    Bracketed<X> = "(" X ")" Mark;
    Mark = "!"?;
}

#[test]
fn nodes_carry_the_users_names_and_no_others() {
    assert_eq!(
        SumParser::tree("1 + (2, 3)").to_string(),
        r#"(Sum (Sum (Atom "1")) "+" (Atom (Bracketed "(" (Sum (Atom "2")) "," (Sum (Atom "3")) ")" (Mark))))"#
    );
}

#[test]
fn a_node_has_a_name_a_span_text_and_children() {
    let tree = SumParser::tree(" 1 + () ");
    assert_eq!((tree.root().name(), tree.root().span()), ("Sum", 0..8));
    let children: Vec<_> = tree.root().children().map(|n| (n.name(), n.span(), n.text())).collect();
    assert_eq!(children, [("Sum", 1..2, "1"), (r#""+""#, 3..4, "+"), ("Atom", 5..7, "()")]);
    assert_eq!(
        format!("{:#}", SumParser::tree("7")),
        "Sum 0..1\n  Atom 0..1\n    NUM 0..1 \"7\"\n"
    );
}

#[test]
fn leaves_include_skipped_and_rejected_text() {
    let tree = SumParser::tree("\u{feff}(1 $");
    let leaves: Vec<_> = tree.leaves().map(|leaf| (leaf.kind(), leaf.text())).collect();
    let wanted = [
        (NodeKind::Skipped, "\u{feff}"),
        (NodeKind::Token, "("),
        (NodeKind::Token, "1"),
        (NodeKind::Missing, ""),
        (NodeKind::Skipped, " "),
        (NodeKind::Invalid, "$"),
    ];
    assert_eq!((leaves, tree.errors().len()), (wanted.to_vec(), 1));
}

#[test]
fn what_error_stands_for_is_a_node() {
    assert_eq!(SumParser::tree("{1 2}").to_string(), r#"(Sum (Atom "{" (error "1" "2") "}"))"#);
}

#[test]
fn depth_overflows_no_walk_print_or_drop() {
    const DEPTH: usize = 20_000;
    let text = format!("{}1{}", "(".repeat(DEPTH), ")".repeat(DEPTH));
    let check = move || {
        let tree = SumParser::tree(&text);
        let rule_child = |node: &slr::Node<'_, '_>| node.kind() == NodeKind::Rule;
        let path =
            std::iter::successors(Some(tree.root()), |node| node.children().find(rule_child));
        assert_eq!(path.count(), 3 * DEPTH + 2);
        assert_eq!(tree.leaves().count(), text.len());
        assert_eq!(tree.to_string().matches("Bracketed").count(), DEPTH);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn input_past_max_depth_is_kept_too() {
    slr_grammar! {
        #![tree]
        #![max_depth(3)]
        A = "(" A ")" | "a";
    }
    let tree = AParser::tree("((((a))))");
    assert_eq!(tree.errors()[0].kind(), slr::ErrorKind::TooDeep);
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), "((((a))))");
}
