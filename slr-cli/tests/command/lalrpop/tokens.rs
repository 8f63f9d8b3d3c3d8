// Imported from tokens.lalrpop. Call `PairParser::parse(tokens, unit)`.
//
// To check, by the lines of that file:
// - 6: slr's locations are offsets, and not `u32`. Give each token its start and its end as a
//   `usize`. `to_location` turns them back, and must be edited if `TryFrom<usize>` does not.

use super::{Pair, Tok};

fn to_location(offset: usize) -> u32 {
    core::convert::TryFrom::try_from(offset).unwrap_or_else(|_| panic!("not a location"))
}

slr::slr_grammar! {
    grammar<'text, T>(unit: T) where T: Copy + std::ops::Mul<i32, Output = T>;
    type Error = &'static str;
    type Token = Tok<'text>;

    token "+": Tok<'text> = it @ Tok::Plus { it };
    token "-": Tok<'text> = it @ Tok::Minus { it };
    token kind = Tok::Word("type");
    token word: &'text str = Tok::Word(value) { value };
    token "ratio": (i32, i32) = Tok::Ratio { over: value_0, under: value_1 } { (value_0, value_1) };

    pub(crate) Pair: Pair<'text, T> =
        at:Start sign:Sign name:Keep2Of2<kind?, word> size:Size { Pair { at, sign, name, size } };

    Sign: Tok<'text> = "+" | "-";

    Size: T =
        ratio:"ratio" {
            return match ratio {
                (_, 0) => Err("no size"),
                (over, under) => Ok(unit * (over / under)),
            };
        };

    #[inline] Start: u32 = at:@start { to_location(at) };

    #[inline] Keep2Of2<A, B>: B = A b:B { b };
}
