//! Each compile error, in a case named for the mistake. `TRYBUILD=overwrite` records new wording.

#[test]
fn every_mistake_has_its_message() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
