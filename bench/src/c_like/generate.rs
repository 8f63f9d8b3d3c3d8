//! Writes functions in a common style: indented, commented, and with mostly simple expressions.

use fastrand::Rng;

use crate::support::writer::Writer;

const INDENT: usize = 4;
const MAX_BLOCK_NESTING: usize = 4;
const MAX_EXPR_NESTING: u32 = 2;

pub(super) fn input(rng: &mut Rng, bytes: usize) -> String {
    let mut out = Writer::new(rng);
    while out.text.len() < bytes {
        function(&mut out);
    }
    out.text
}

fn function(out: &mut Writer) {
    for _ in 1..out.few(4) {
        comment(out, 0);
    }
    out.one_of(&["int ", "int ", "void ", "void ", "char "]);
    out.name();
    out.push("(");
    let parameters = out.rng.u32(0..=4);
    out.separated(parameters, ", ", variable);
    out.push(") ");
    block(out, 0);
    out.push("\n\n");
}

fn comment(out: &mut Writer, nesting: usize) {
    out.push("// ");
    out.phrase(11);
    out.new_line(nesting * INDENT);
}

fn variable(out: &mut Writer) {
    out.one_of(&["int ", "int ", "int ", "char "]);
    name(out);
}

fn name(out: &mut Writer) {
    if out.chance(25) {
        out.one_of(&["i", "j", "n", "p", "x", "y"]);
    } else {
        out.name();
    }
}

fn block(out: &mut Writer, nesting: usize) {
    let statements = if nesting == 0 { out.rng.u32(2..=10) } else { out.few(6) };
    out.push("{");
    for index in 0..statements {
        if index > 0 && out.chance(12) {
            out.new_line(0);
        }
        out.new_line((nesting + 1) * INDENT);
        if out.chance(12) {
            comment(out, nesting + 1);
        }
        statement(out, nesting + 1, index + 1 == statements);
    }
    out.new_line(nesting * INDENT);
    out.push("}");
}

fn statement(out: &mut Writer, nesting: usize, is_last: bool) {
    match out.percentile() {
        0..17 if nesting < MAX_BLOCK_NESTING => {
            let branches = if out.chance(15) { 2 } else { 1 };
            out.separated(branches, " else ", |out| guarded_block(out, "if", nesting));
            if out.chance(25) {
                out.push(" else ");
                block(out, nesting);
            }
        }
        17..23 if nesting < MAX_BLOCK_NESTING => guarded_block(out, "while", nesting),
        _ => {
            simple_statement(out, nesting, is_last);
            out.push(";");
        }
    }
}

fn guarded_block(out: &mut Writer, keyword: &str, nesting: usize) {
    out.push(keyword);
    out.push(" (");
    comparison(out);
    for _ in 1..out.few(3) {
        out.one_of(&[" && ", " && ", " || "]);
        comparison(out);
    }
    out.push(") ");
    block(out, nesting);
}

fn simple_statement(out: &mut Writer, nesting: usize, is_last: bool) {
    match out.percentile() {
        0..8 if is_last && nesting > 1 => out.one_of(&["break", "return"]),
        0..40 if is_last => {
            out.push("return ");
            value(out, 0);
        }
        0..30 => {
            variable(out);
            if out.chance(80) {
                out.push(" = ");
                value(out, 0);
            }
        }
        30..75 => {
            place(out, 0);
            out.push(" = ");
            value(out, 0);
        }
        _ => call(out, 0),
    }
}

fn comparison(out: &mut Writer) {
    match out.percentile() {
        0..10 => {
            out.push("!");
            place(out, 1);
        }
        10..20 => call(out, 1),
        _ => {
            place(out, 1);
            out.one_of(&[" == ", " == ", " != ", " < ", " < ", " <= ", " > ", " >= "]);
            value(out, 1);
        }
    }
}

fn value(out: &mut Writer, nesting: u32) {
    let operators = if nesting == 0 { out.few(4) - 1 } else { out.chance(20).into() };
    chain(out, operators, nesting);
}

fn chain(out: &mut Writer, operators: u32, nesting: u32) {
    operand(out, nesting);
    for _ in 0..operators {
        match out.percentile() {
            0..55 => out.one_of(&[" + ", " + ", " - "]),
            55..85 => out.one_of(&[" * ", " * ", " * ", " / ", " / ", " % "]),
            _ => out.one_of(&[" & ", " | "]),
        }
        operand(out, nesting);
    }
}

fn operand(out: &mut Writer, nesting: u32) {
    match out.percentile() {
        0..12 if nesting < MAX_EXPR_NESTING => call(out, nesting),
        12..17 if nesting < MAX_EXPR_NESTING => {
            out.push("(");
            chain(out, 1, nesting + 1);
            out.push(")");
        }
        17..20 => {
            out.push("-");
            name(out);
        }
        20..32 => out.one_of(&["0", "1"]),
        32..45 => out.number(),
        _ => place(out, nesting),
    }
}

fn place(out: &mut Writer, nesting: u32) {
    name(out);
    if nesting < MAX_EXPR_NESTING && out.chance(12) {
        out.push("[");
        value(out, MAX_EXPR_NESTING);
        out.push("]");
    }
}

fn call(out: &mut Writer, nesting: u32) {
    out.name();
    out.push("(");
    let arguments = out.rng.u32(0..=3);
    out.separated(arguments, ", ", |out| {
        if out.chance(12) {
            out.push("\"");
            out.phrase(5);
            out.one_of(&["\"", "\"", ": %d\\n\""]);
        } else {
            value(out, nesting + 1);
        }
    });
    out.push(")");
}
