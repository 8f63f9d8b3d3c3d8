//! What rustc prints for grammars with mistakes. `TRYBUILD=overwrite` renews the snapshots.

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
