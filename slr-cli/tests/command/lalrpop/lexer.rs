// Imported from lexer.lalrpop. Call `ExprParser::parse(text, scale, seen, input)`,
// `BindingsParser::parse(text, scale, seen, input)` or `PlainParser::parse(text, scale, seen,
// input)`.
//
// To check, by the lines of that file:
// - 55: this action uses `input`, so that is now a parameter of the grammar. Pass the text twice:
//   first, and again last.
// - 71: nothing uses `Unused`, so it is left out

// A grammar for LALRPOP's own lexer.
use std::str::FromStr; // for numbers

slr::slr_grammar! {
    grammar<'v>(scale: i64, seen: &'v mut Vec<String>, input: &'input str);
    type Error = String;

    #[label("\"LET\"")] token LET = r"(?i)let";
    token AT_MOST_1 = "≤";
    token AT_MOST_2 = "<=";
    #[allow(unused)] token "reserved";
    // Layout.
    skip r"\s+";
    skip r"(?:(?:((?:\#[\x{0}-\x{9}\x{b}-\x{10ffff}]*));?)|;)";
    token NAME = r"[a-zA-Z]+";
    token NUMBER = r"[0-9]+";
    #[inline] AT_MOST: &'input str = AT_MOST_1 | AT_MOST_2;

    // Sums and the like.
    pub(crate) Expr: i64 =
        | #[allow(clippy::redundant_closure_call)] a:Expr2 AT_MOST b:Expr2 {
            (|| {
                if a > b {
                    return 0;
                }
                1
            })()
        }
        | Expr2;

    Expr2: i64 =
        | expr2:Expr2 "-" expr1:Expr1 { expr2 - expr1 }
        | #[cfg(feature = "missing")] expr2:Expr2 "+" expr1:Expr1 {
            no_such_function(expr2, expr1)
        }
        | Expr1;

    Expr1: i64 =
        | a:Expr0 "^" b:Expr1 { a.pow(b as u32) } // tightest
        | Expr0;

    Expr0: i64 =
        | number:Number { number * scale }
        | Bracketed;

    Bracketed: i64 = "(" Expr ")";

    Number: i64 =
        text:NUMBER {
            i64::from_str(text)
                .map_err(|_| format!("{} is too large", "it"))?
        };

    pub(crate) Bindings: Vec<(&'input str, Option<i64>)> = Comma<Binding<true>>;

    pub(crate) Plain: (&'input str, Option<i64>) = Binding<false>;

    Binding<const KIND_MATCHES_TY>: (&'input str, Option<i64>) =
        | LET name:NAME group:("=" Expr)? { (name, group) }
        | #[when(KIND_MATCHES_TY)] (name, _colon, kind):Typed {
            seen.push(format!("{kind}
 in {}", input.len()));
            (name, None)
        };

    Typed: (&'input str, &'input str, &'input str) =
        name:NAME mark:":" name_2:NAME { (name, mark, name_2) };

    Comma<T>: Vec<T> =
        mut v:(T ",")* last:T? {
            v.extend(last);
            v
        };
}
