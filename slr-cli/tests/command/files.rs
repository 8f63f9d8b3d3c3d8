//! Encodings, exit statuses and streams.

use std::process::{Command, Stdio};

use crate::support::{EXPRESSIONS, File, assert_mentions, bnf};

#[test]
fn the_way_a_file_was_saved_changes_nothing() {
    let texts = [
        ("bnf", "# café\nE -> E + E\n   | id\n"),
        ("ebnf", "(* café *)\nE = E '+' E\n   | id ;\n"),
        ("lalrpop", "// café\ngrammar;\npub E: () = {\n E E,\n \"n\" };\n"),
        ("y", "/* café */\n%%\ne: e '+' e\n | 'n'\n"),
        ("rs", "// café\nslr_grammar! {\n E = E \"+\" E | \"n\";\n}\n"),
    ];
    for (extension, text) in texts {
        let marked = format!("\u{feff}{text}");
        let variants: [Vec<u8>; 8] = [
            marked.clone().into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.chars().map(|character| character as u8).collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
        ];
        let clean = File::new(extension, text).run(&["check"]);
        assert_eq!(clean.status, 1);
        for variant in variants {
            assert_eq!(File::new(extension, variant).run(&["check"]), clean);
        }
    }
}

#[test]
fn a_guessed_code_page_is_told_where_it_matters() {
    assert_mentions(
        &File::new("bnf", b"S -> caf\xe9").run(&["check"]).errors,
        &["`café`", "UTF-8"],
    );
}

#[test]
fn a_wrong_call_has_status_2() {
    let grammar = bnf(EXPRESSIONS);
    let own_path = grammar.path.to_str().unwrap();
    let calls: [&[&str]; 5] = [
        &["check", "--algorithm", "glr"],
        &["check", "--start", "X"],
        &["items", "--state", "12"],
        &["report", "-o", own_path],
        &["unknown"],
    ];
    calls.into_iter().for_each(|call| assert_eq!(grammar.run(call).status, 2, "{call:?}"));
    let missing = Command::new(env!("CARGO_BIN_EXE_slr")).args(["check", "missing.y"]).output();
    assert_eq!(missing.unwrap().status.code(), Some(2));
}

#[test]
fn a_pipe_gets_no_colour_and_may_be_closed() {
    let grammar = bnf("E -> E + E | id");
    assert!(!grammar.run(&["check"]).out.contains('\x1b'));
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output =
        grammar.command(&["items"]).stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(1), 0));
}

#[test]
fn trace_takes_any_argument_or_standard_input() {
    let grammar = bnf("E -> - E | id");
    assert_eq!(grammar.run(&["trace", "- -id"]).status, 0);
    let input = File::new("txt", "-\nid\n");
    let stdin = std::fs::File::open(&input.path).unwrap();
    assert!(grammar.command(&["trace"]).stdin(stdin).output().unwrap().status.success());
}
