//! rust-peg. Each token takes the white space after it, so backtracking never scans that twice.

pub(super) fn parse(input: &str) -> Option<i64> {
    grammar::input(input).ok()
}

peg::parser! {
    grammar grammar() for str {
        pub rule input() -> i64 = _ value:expr() { value }

        rule expr() -> i64 = precedence! {
            a:(@) "+" _ b:@ { a.wrapping_add(b) }
            a:(@) "-" _ b:@ { a.wrapping_sub(b) }
            --
            a:(@) "*" _ b:@ { a.wrapping_mul(b) }
            --
            value:number() _ { value }
            "(" _ value:expr() ")" _ { value }
        }

        rule number() -> i64 = digits:$(['0'..='9']+) {? digits.parse().or(Err("an i64")) }

        rule _ = quiet! { [' ' | '\t' | '\r' | '\n']* }
    }
}
