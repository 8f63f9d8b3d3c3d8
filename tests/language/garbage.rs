//! `recover` and `tree` on more errors than they have the steps for.

use slr::{Repair, slr_grammar};

slr_grammar! {
    #![tree]
    skip " ";
    Rows: usize = rows:Row* { rows.len() };
    Row = "[" ("1" | Row | "{" "k" ":" Row "}")* % "," "]";
}

#[test]
fn hard_errors_leave_enough_for_easy_ones() {
    // Each takes more deletions than any search can reach.
    let hard = format!("[1{}] [1] [1] ", " $".repeat(60)).repeat(8);
    let text = format!("{hard}{}", "[1 1] [1] ".repeat(200));
    let errors = RowsParser::recover(&text).1;
    let starts = errors.iter().filter_map(|error| error.span().start.checked_sub(hard.len()));
    assert_eq!(Vec::from_iter(starts), Vec::from_iter((3..2_000).step_by(10)));
}

#[test]
fn dense_errors_are_merged_once_the_steps_are_spent() {
    const FLAWED: usize = 40_000;
    let garbage = "[1 1]".repeat(FLAWED);
    let text = format!("{garbage}{}[1,]", "[1]".repeat(2_000));
    let tree = RowsParser::tree(&text);
    let (last, errors) = tree.errors().split_last().unwrap();
    assert!((10_000..FLAWED).contains(&errors.len()), "{}", errors.len());
    assert!(
        errors.iter().all(|error| error.span().start % 5 == 3 && error.span().end < garbage.len())
    );
    assert!(errors.iter().any(|error| matches!(error.repairs(), [Repair::Skip { .. }])));
    // The good text has paid for the error after it.
    assert!(matches!(last.repairs(), [Repair::Insert { at, .. }] if *at == text.len() - 1));
    assert_eq!(String::from_iter(tree.leaves().map(|leaf| leaf.text())), text);
}

#[test]
fn error_alternatives_resume_where_they_say_however_many_errors_there_are() {
    slr_grammar! {
        #![no_repair]
        Items: Vec<usize> = Item*;
        Item: usize = "a" ";" { 2 } | broken:@error ";" { broken.span().len() + 1 };
    }
    const FLAWED: usize = 80_000;
    let lengths = ItemsParser::recover(&"aa;".repeat(FLAWED)).0.unwrap();
    assert!(lengths == [3; FLAWED], "{}", lengths.len());
}

#[test]
fn a_slip_in_every_line_of_a_long_file_loses_nothing() {
    const LINES: usize = 40_000;
    let (rows, errors) = RowsParser::recover(&"[1,1,1 1]".repeat(LINES));
    assert_eq!((rows, errors.len()), (Some(LINES), LINES));
}

#[test]
fn deep_brackets_of_several_kinds_are_closed() {
    let (rows, errors) = RowsParser::recover(&format!("[]{}", "[1,[{k:".repeat(3_000)));
    assert_eq!((rows, errors.len(), errors[0].repairs().len()), (Some(2), 1, 2 + 3 * 3_000));
}
