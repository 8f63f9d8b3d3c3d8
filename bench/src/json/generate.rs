//! Writes an indented array of records, like a response from a web service or a configuration file.

use fastrand::Rng;

use crate::support::writer::Writer;

const INDENT: usize = 2;
const MAX_NESTING: usize = 5;

pub(super) fn input(rng: &mut Rng, bytes: usize) -> String {
    let mut out = Writer::new(rng);
    out.push("[");
    loop {
        out.new_line(INDENT);
        object(&mut out, 1);
        if out.text.len() >= bytes {
            break;
        }
        out.push(",");
    }
    out.push("\n]\n");
    out.text
}

fn value(out: &mut Writer, nesting: usize) {
    match out.percentile() {
        0..8 if nesting < MAX_NESTING => object(out, nesting),
        8..12 if nesting < MAX_NESTING => array_of_objects(out, nesting),
        12..20 => array_of_scalars(out),
        20..30 => out.one_of(&["true", "false"]),
        30..34 => out.push("null"),
        34..58 => number(out),
        _ => string(out),
    }
}

fn object(out: &mut Writer, nesting: usize) {
    let members = out.rng.u32(2..=9);
    out.push("{");
    lines(out, members, nesting, |out, nesting| {
        out.push("\"");
        out.name();
        out.push("\": ");
        value(out, nesting);
    });
    out.push("}");
}

fn array_of_objects(out: &mut Writer, nesting: usize) {
    let items = out.few(6);
    out.push("[");
    lines(out, items, nesting, object);
    out.push("]");
}

/// Writes what stands between two brackets, an item to a line.
fn lines(out: &mut Writer, count: u32, nesting: usize, item: fn(&mut Writer, usize)) {
    out.separated(count, ",", |out| {
        out.new_line((nesting + 1) * INDENT);
        item(out, nesting + 1);
    });
    out.new_line(nesting * INDENT);
}

fn array_of_scalars(out: &mut Writer) {
    let items = out.rng.u32(0..=6);
    let item = if out.chance(60) { number } else { string };
    out.push("[");
    out.separated(items, ", ", item);
    out.push("]");
}

fn number(out: &mut Writer) {
    if out.chance(10) {
        out.push("-");
    }
    match out.percentile() {
        0..10 => out.push("0"),
        10..70 => out.number(),
        _ => {
            out.separated(2, ".", Writer::number);
            if out.chance(5) {
                out.one_of(&["e-7", "e+21", "E3"]);
            }
        }
    }
}

fn string(out: &mut Writer) {
    out.push("\"");
    match out.percentile() {
        0..55 => out.phrase(2),
        55..68 => {
            let hash = format!("{:016x}", out.rng.u64(..));
            out.push(&hash);
        }
        68..80 => {
            out.push("https://example.com/");
            out.separated(2, "/", Writer::name);
        }
        80..92 => out.phrase(16),
        _ => {
            out.phrase(6);
            out.one_of(&[
                r"\n",
                r#" \"ok\" "#,
                r"\\",
                r" caf\u00e9 ",
                " Zürich ",
                " 東京 ",
                " 🙂 ",
            ]);
            out.phrase(6);
        }
    }
    out.push("\"");
}
