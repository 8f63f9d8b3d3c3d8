//! What rustc prints for grammars with mistakes. `TRYBUILD=overwrite` renews the snapshots.

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

#[test]
fn the_manual_quotes_real_messages() {
    let snapshots = [
        include_str!("ui/conflict_ambiguous.stderr"),
        include_str!("ui/conflict_fork.stderr"),
        include_str!("ui/conflict_lookahead.stderr"),
        include_str!("ui/conflict_weak_algorithm.stderr"),
    ];
    for page in [include_str!("../README.md"), include_str!("../docs/conflicts.md")] {
        let blocks = page.split("```").filter_map(|block| block.strip_prefix("text\n"));
        // The Lua example tests the syntax error that the README shows.
        let is_from_rustc = |block: &&str| block.starts_with("error") && !block.contains(".lua:");
        let quoted: Vec<&str> = blocks.filter(is_from_rustc).collect();
        assert!(!quoted.is_empty());
        for message in quoted {
            assert!(snapshots.iter().any(|snapshot| snapshot.contains(message)), "{message}");
        }
    }
}
