fn names(text: &str) -> String {
    crate::syntax::parse(text).unwrap();
    let listing = crate::tokens(text).replace('"', "");
    Vec::from_iter(listing.split_whitespace().skip(1).step_by(2)).join(" ")
}

#[test]
fn brackets_and_backslashes_join_lines() {
    assert_eq!(
        names("if [1,\n2]: # why\n\n  a \\\n = b\n"),
        "if [ NUMBER , NUMBER ] COLON NEWLINE INDENT NAME = NAME NEWLINE DEDENT"
    );
}

#[test]
fn a_colon_begins_a_format_only_directly_in_a_field() {
    assert_eq!(
        names("f'{a[1:]:={w}}{(b:=1)!r}'"),
        "F OPEN_SINGLE { NAME [ NUMBER COLON ] FORMAT_COLON FORMAT_TEXT { NAME } } \
         { ( NAME := NUMBER ) ! NAME } CLOSE_SINGLE NEWLINE"
    );
}

#[test]
fn a_raw_f_string_has_no_named_characters() {
    assert_eq!(names(r"f'\N{x}'"), "F OPEN_SINGLE NAMED_ESCAPE CLOSE_SINGLE NEWLINE");
    assert_eq!(
        names(r"rf'\N{x}'"),
        "RAW_F OPEN_SINGLE SINGLE_TEXT SINGLE_TEXT { NAME } CLOSE_SINGLE NEWLINE"
    );
}

#[test]
fn no_line_ends_inside_an_f_string() {
    assert_eq!(
        names("f'''\n  it {\n  f'{1}' # one\n}''', x"),
        "F OPEN_LONG_SINGLE LONG_SINGLE_TEXT { F OPEN_SINGLE { NUMBER } CLOSE_SINGLE } \
         CLOSE_LONG_SINGLE , NAME NEWLINE"
    );
}
