//! Writes one long sum, a short formula to a line.

use fastrand::Rng;

use crate::support::writer::Writer;

const MAX_NESTING: u32 = 6;

pub(super) fn input(rng: &mut Rng, bytes: usize) -> String {
    let mut out = Writer::new(rng);
    loop {
        sum(&mut out, 0);
        out.new_line(0);
        if out.text.len() >= bytes {
            return out.text;
        }
        out.one_of(&["+ ", "- "]);
    }
}

fn sum(out: &mut Writer, nesting: u32) {
    product(out, nesting);
    for _ in 0..out.few(5) {
        out.one_of(&[" + ", " - "]);
        product(out, nesting);
    }
}

fn product(out: &mut Writer, nesting: u32) {
    let factors = out.few(3);
    // Some people set products tight, to show that they bind first.
    let times = if out.chance(25) { "*" } else { " * " };
    out.separated(factors, times, |out| factor(out, nesting));
}

fn factor(out: &mut Writer, nesting: u32) {
    if nesting < MAX_NESTING && out.chance(14) {
        out.push("(");
        sum(out, nesting + 1);
        out.push(")");
    } else {
        out.number();
    }
}
