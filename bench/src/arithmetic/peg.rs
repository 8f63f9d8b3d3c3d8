//! rust-peg.
//!
//! It reads bytes, and passes runs of them without noting failures. Each token takes the white space
//! after it, so backtracking never scans that twice. Operators are folded into a `Cell` as they
//! come, because `precedence!` calls through `dyn Fn`, and a list of operands would allocate.

use std::cell::Cell;

use crate::support::bytes::is_space;
use crate::support::peg_input::{Bytes, run};

pub(super) fn parse(input: &str) -> Option<i64> {
    grammar::input(&Bytes(input)).ok()
}

peg::parser! {
    grammar grammar<'text>() for Bytes<'text> {
        pub rule input() -> i64 = _ value:sum() { value }

        rule sum() -> i64 = total:start(<product()>) (
            sign:[b'+' | b'-'] _ term:product() {
                let term = if sign == b'+' { term } else { term.wrapping_neg() };
                total.set(total.get().wrapping_add(term))
            }
        )* { total.get() }

        rule product() -> i64 = total:start(<factor()>) (
            "*" _ factor:factor() { total.set(total.get().wrapping_mul(factor)) }
        )* { total.get() }

        rule start(first: rule<i64>) -> Cell<i64> = value:first() { value.into() }

        rule factor() -> i64 = value:number() _ { value } / "(" _ value:sum() ")" _ { value }

        rule number() -> i64 = digits:$([b'0'..=b'9'] #{run(|byte| byte.is_ascii_digit())}) {?
            digits.parse().or(Err("an i64"))
        }

        rule _ = #{run(is_space)}
    }
}
