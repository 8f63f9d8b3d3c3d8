//! Written by `compiled.rs`. Do not edit it.

mod g0 {
    use super::super::prelude::*;

    subject!(bytes);
    slr::slr_grammar! {
        #![algorithm(ielr)] #![allow(unused, deprecated)] #![tree] #![trace]
        #![bytes]
        skip " "; skip "\n";
        #[label("P")] #[missing(token("P", 0..0))] token P: Value<0> = s:@span "+" { token("P", s) };
        #[label("T")] #[missing(token("T", 0..0))] token T: Value<0> = s:@span "*" { token("T", s) };
        #[label("G")] #[missing(token("G", 0..0))] token G: Value<0> = s:@span ">" { token("G", s) };
        #[label("Q")] #[missing(token("Q", 0..0))] token Q: Value<0> = s:@span ";" { token("Q", s) };
        #[label("X")] #[missing(token("X", 0..0))] token X: Value<0> = s:@span "1" { token("X", s) };
        nonassoc P;
        left T;
        S: Value<1> = #[fork] s:@span "(" "(" v2:P? v3:T? ","? v5:G? v6:Q? v7:X? v8:("[" "]")? v9:I? ")" ")" { node("S", s, None, &[&v2, &v3, &v5, &v6, &v7, &v8, &v9]) }
            | #[fork] s:@span "(" "(" v2:P? v3:T? ","? v5:G? v6:Q? v7:X? v8:I v9:I? ")" ")" { node("S", s, None, &[&v2, &v3, &v5, &v6, &v7, &v8, &v9]) }
            | #[fork] A;
        #[label("a A")] A: Value<1> = #[fork] s:@span v0:T v1:A? { node("A", s, None, &[&v0, &v1]) }
            | #[fork(reduce)] s:@span v0:I { node("A", s, None, &[&v0]) };
        #[inline] J: Value<2> = #[fork] "[" v1:T v2:I v3:I "]" { join(&[&v1, &v2, &v3]) }
            | #[fork] v0:(P P)? { join(&[&v0]) };
        #[inline] I: Value<2> = #[fork] v0:(P P)? v1:P { join(&[&v0, &v1]) }
            | #[fork(reduce)] v0:@error { join(&[&v0]) };
    }
}

mod g1 {
    use super::super::prelude::*;

    subject!(bytes);
    slr::slr_grammar! {
        #![algorithm(slr)] #![allow(unused, deprecated)] #![tree] #![trace]
        #![bytes]
        skip " "; skip "\n";
        #[label("P")] #[missing(token("P", 0..0))] token P: Value<0> = s:@span "+" { token("P", s) };
        #[label("T")] #[missing(token("T", 0..0))] token T: Value<0> = s:@span "*" { token("T", s) };
        #[label("G")] #[missing(token("G", 0..0))] token G: Value<0> = s:@span ">" { token("G", s) };
        #[label("Q")] #[missing(token("Q", 0..0))] token Q: Value<0> = s:@span ";" { token("Q", s) };
        #[label("X")] #[missing(token("X", 0..0))] token X: Value<0> = s:@span "1" { token("X", s) };
        #[mistake("bad token")] #[label("BAD")] #[missing(token("BAD", 0..0))] token BAD: Value<0> = s:@span "!" { token("BAD", s) };
        left P;
        left T;
        #[label("a S")] S: Value<1> = #[fork] s:@span v0:P v1:B v2:P { node("S", s, None, &[&v0, &v1, &v2]) }
            | #[fork] s:@span v0:T v1:P { node("S", s, None, &[&v0, &v1]) }
            | #[fork] C;
        #[label("a A")] A: Value<1> = #[fork(reduce)] s:@span v0:S v1:P { node("A", s, None, &[&v0, &v1]) }
            | #[fork(reduce)] #[mistake("slip 28")] s:@span v0:T v1:T { node("A", s, None, &[&v0, &v1]) };
        B: Value<2> = #[fork] #[mistake("slip 70")] s:@span a:@end b:@start v0:A c:@end d:@start { node("B", s, Some([a, b, c, d]), &[&v0]) }
            | #[fork] s:@span a:@end b:@start  c:@end d:@start { node("B", s, Some([a, b, c, d]), &[]) };
        #[label("a C")] C: Value<1> = #[fork] A;
        #[inline] I: Value<2> = #[fork] #[mistake("slip 121")] v0:C? { join(&[&v0]) }
            | #[fork] v0:@error v1:P { join(&[&v0, &v1]) };
    }
}

mod g2 {
    use super::super::prelude::*;

    subject!(words);
    slr::slr_grammar! {
        #![algorithm(slr)] #![allow(unused, deprecated)] #![conflicts(shift_reduce = 11, reduce_reduce = 4)] #![trace]
        type Token = Word<'input>;
        #[label("P")] #[missing(token("P", 0..0))] token P: Value<0> = s:@span Word("+") { token("P", s) };
        #[label("T")] #[missing(token("T", 0..0))] token T: Value<0> = s:@span Word("*") { token("T", s) };
        #[label("G")] #[missing(token("G", 0..0))] token G: Value<0> = s:@span Word(">") { token("G", s) };
        #[label("Q")] #[missing(token("Q", 0..0))] token Q: Value<0> = s:@span Word(";") { token("Q", s) };
        #[label("X")] #[missing(token("X", 0..0))] token X: Value<0> = s:@span Word("1") { token("X", s) };
        token "," = Word(",");
        token "end" = Word("end");
        left P;
        right T;
        S: Value<1> = A
            | s:@span v0:@error v1:B { node("S", s, None, &[&v0, &v1]) }
            | s:@span v0:B? v1:G* v2:Q+ % "," { node("S", s, None, &[&v0, &v1, &v2]) };
        A: Value<1> = s:@span v0:C? v1:P v2:Q { node("A", s, None, &[&v0, &v1, &v2]) }
            | C;
        B: Value<2> = s:@span a:@end b:@start v0:S+ % "," c:@end d:@start { node("B", s, Some([a, b, c, d]), &[&v0]) }
            | s:@span a:@end b:@start v0:S v1:C+ v2:C v3:@error c:@end d:@start { node("B", s, Some([a, b, c, d]), &[&v0, &v1, &v2, &v3]) };
        C: Value<1> = s:@span a:@end b:@start v0:G v1:P v2:P "end" c:@end d:@start { node("C", s, Some([a, b, c, d]), &[&v0, &v1, &v2]) };
    }
}

mod g3 {
    use super::super::prelude::*;

    subject!(text);
    slr::slr_grammar! {
        #![algorithm(slr)] #![allow(unused, deprecated)] #![tree] #![trace]
        skip " "; skip "\n";
        #[label("P")] #[missing(token("P", 0..0))] token P: Value<0> = s:@span "+" { token("P", s) };
        #[label("T")] #[missing(token("T", 0..0))] token T: Value<0> = s:@span "*" { token("T", s) };
        #[label("G")] #[missing(token("G", 0..0))] token G: Value<0> = s:@span ">" { token("G", s) };
        #[label("Q")] #[missing(token("Q", 0..0))] token Q: Value<0> = s:@span ";" { token("Q", s) };
        #[label("X")] #[missing(token("X", 0..0))] token X: Value<0> = s:@span "1" { token("X", s) };
        #[mistake("bad token")] #[label("BAD")] #[missing(token("BAD", 0..0))] token BAD: Value<0> = s:@span "!" { token("BAD", s) };
        S: Value<1> = #[fork] s:@span "(" v1:P? v2:T? ","? v4:G? v5:Q? v6:X? v7:("[" "]")? v8:T ")" { node("S", s, None, &[&v1, &v2, &v4, &v5, &v6, &v7, &v8]) }
            | #[fork(reduce)] s:@span v0:A v1:(B P)? v2:B { node("S", s, None, &[&v0, &v1, &v2]) }
            | #[fork] A;
        A: Value<1> = #[fork] s:@span  { node("A", s, None, &[]) }
            | #[fork(reduce)] s:@span v0:A? v1:G+ { node("A", s, None, &[&v0, &v1]) };
        B: Value<2> = #[fork(reduce)] s:@span a:@end b:@start v0:A v1:G? c:@end d:@start { node("B", s, Some([a, b, c, d]), &[&v0, &v1]) }
            | #[fork] s:@span a:@end b:@start v0:A v1:P v2:BAD c:@end d:@start { node("B", s, Some([a, b, c, d]), &[&v0, &v1, &v2]) };
        #[inline] I: Value<2> = #[fork(reduce)] v0:S v1:G+ { join(&[&v0, &v1]) }
            | #[fork] #[mistake("slip 181")] "[" v1:S "]" { join(&[&v1]) };
    }
}

mod g4 {
    use super::super::prelude::*;

    subject!(bytes);
    slr::slr_grammar! {
        #![algorithm(lr0)] #![allow(unused, deprecated)] #![no_repair] #![conflicts(shift_reduce = 0, reduce_reduce = 28)] #![tree] #![trace]
        #![bytes]
        skip " "; skip "\n";
        #[label("P")] #[missing(token("P", 0..0))] token P: Value<0> = s:@span "+" { token("P", s) };
        #[label("T")] #[missing(token("T", 0..0))] token T: Value<0> = s:@span "*" { token("T", s) };
        #[label("G")] #[missing(token("G", 0..0))] token G: Value<0> = s:@span ">" { token("G", s) };
        #[label("Q")] #[missing(token("Q", 0..0))] token Q: Value<0> = s:@span ";" { token("Q", s) };
        #[label("X")] #[missing(token("X", 0..0))] token X: Value<0> = s:@span "1" { token("X", s) };
        left P;
        nonassoc T;
        #[label("a S")] S: Value<1> = A
            | s:@span v0:P? v1:I { node("S", s, None, &[&v0, &v1]) }
            | s:@span v0:S? v1:X { node("S", s, None, &[&v0, &v1]) };
        #[label("a A")] A: Value<1> = s:@span v0:B v1:A { node("A", s, None, &[&v0, &v1]) }
            | s:@span v0:P v1:I { node("A", s, None, &[&v0, &v1]) };
        #[label("a B")] B: Value<2> = s:@span a:@end b:@start v0:S? v1:G v2:I c:@end d:@start { node("B", s, Some([a, b, c, d]), &[&v0, &v1, &v2]) }
            | s:@span a:@end b:@start v0:@error c:@end d:@start { node("B", s, Some([a, b, c, d]), &[&v0]) };
        #[inline] I: Value<2> = v0:@error { join(&[&v0]) }
            | v0:T { join(&[&v0]) };
    }
}

mod g5 {
    use super::super::prelude::*;

    subject!(text);
    slr::slr_grammar! {
        #![algorithm(lalr)] #![allow(unused, deprecated)] #![conflicts(shift_reduce = 0, reduce_reduce = 7)] #![tree] #![trace]
        skip " "; skip "\n";
        #[label("P")] #[missing(token("P", 0..0))] token P: Value<0> = s:@span "+" { token("P", s) };
        #[label("T")] #[missing(token("T", 0..0))] token T: Value<0> = s:@span "*" { token("T", s) };
        #[label("G")] #[missing(token("G", 0..0))] token G: Value<0> = s:@span ">" { token("G", s) };
        #[label("Q")] #[missing(token("Q", 0..0))] token Q: Value<0> = s:@span ";" { token("Q", s) };
        #[label("X")] #[missing(token("X", 0..0))] token X: Value<0> = s:@span "1" { token("X", s) };
        #[contextual] #[label("GG")] #[missing(token("GG", 0..0))] token GG: Value<0> = s:@span ">>" { token("GG", s) };
        right P;
        right T;
        S: Value<1> = s:@span v0:G v1:@error { node("S", s, None, &[&v0, &v1]) }
            | s:@span v0:S* v1:P+ % "," v2:G { node("S", s, None, &[&v0, &v1, &v2]) }
            | A;
        #[label("a A")] A: Value<1> = s:@span v0:P { node("A", s, None, &[&v0]) }
            | s:@span v0:GG v1:G "end" { node("A", s, None, &[&v0, &v1]) };
        #[label("a I")] #[inline] I: Value<2> = v0:@error v1:S { join(&[&v0, &v1]) }
            | v0:(P A)? v1:T v2:T { join(&[&v0, &v1, &v2]) };
    }
}

mod g6 {
    use super::super::prelude::*;

    subject!(words);
    slr::slr_grammar! {
        #![algorithm(ielr)] #![allow(unused, deprecated)] #![trace]
        type Token = Word<'input>;
        #[label("P")] #[missing(token("P", 0..0))] token P: Value<0> = s:@span Word("+") { token("P", s) };
        #[label("T")] #[missing(token("T", 0..0))] token T: Value<0> = s:@span Word("*") { token("T", s) };
        #[label("G")] #[missing(token("G", 0..0))] token G: Value<0> = s:@span Word(">") { token("G", s) };
        #[label("Q")] #[missing(token("Q", 0..0))] token Q: Value<0> = s:@span Word(";") { token("Q", s) };
        #[label("X")] #[missing(token("X", 0..0))] token X: Value<0> = s:@span Word("1") { token("X", s) };
        token "(" = Word("(");
        token ")" = Word(")");
        token "[" = Word("[");
        token "]" = Word("]");
        token "," = Word(",");
        token "end" = Word("end");
        S: Value<1> = #[fork] s:@span v0:G v1:B "end" { node("S", s, None, &[&v0, &v1]) }
            | #[fork] s:@span v0:T v1:A v2:G "end" { node("S", s, None, &[&v0, &v1, &v2]) }
            | #[fork] s:@span v0:T v1:T v2:P "end" { node("S", s, None, &[&v0, &v1, &v2]) };
        A: Value<1> = #[fork(reduce)] C
            | #[fork] s:@span "(" v1:P? v2:T? ","? v4:G? v5:Q? v6:X? v7:("[" "]")? v8:G? ")" { node("A", s, None, &[&v1, &v2, &v4, &v5, &v6, &v7, &v8]) };
        #[label("a B")] B: Value<2> = #[fork] s:@span a:@end b:@start v0:T v1:A v2:G "end" c:@end d:@start { node("B", s, Some([a, b, c, d]), &[&v0, &v1, &v2]) }
            | #[fork] s:@span a:@end b:@start v0:B v1:T? v2:A c:@end d:@start { node("B", s, Some([a, b, c, d]), &[&v0, &v1, &v2]) };
        #[label("a C")] C: Value<1> = #[fork] s:@span a:@end b:@start v0:B v1:B v2:A c:@end d:@start { node("C", s, Some([a, b, c, d]), &[&v0, &v1, &v2]) };
        #[label("a I")] #[inline] I: Value<2> = #[fork] "[" v1:T v2:@error "]" { join(&[&v1, &v2]) }
            | #[fork]  { join(&[]) };
    }
}

mod g7 {
    use super::super::prelude::*;

    subject!(bytes);
    slr::slr_grammar! {
        #![algorithm(lalr)] #![allow(unused, deprecated)] #![tree] #![trace]
        #![bytes]
        skip " "; skip "\n";
        #[label("P")] #[missing(token("P", 0..0))] token P: Value<0> = s:@span "+" { token("P", s) };
        #[label("T")] #[missing(token("T", 0..0))] token T: Value<0> = s:@span "*" { token("T", s) };
        #[label("G")] #[missing(token("G", 0..0))] token G: Value<0> = s:@span ">" { token("G", s) };
        #[label("Q")] #[missing(token("Q", 0..0))] token Q: Value<0> = s:@span ";" { token("Q", s) };
        #[label("X")] #[missing(token("X", 0..0))] token X: Value<0> = s:@span "1" { token("X", s) };
        #[contextual] #[label("GG")] #[missing(token("GG", 0..0))] token GG: Value<0> = s:@span ">>" { token("GG", s) };
        #[push(inner)] token "["; token "]"; token "("; token ")";
        mode inner { skip " "; skip "\n"; token P; token G; token Q; token X;
        #[push(inner)] token "["; #[pop] token "]"; token "("; token ")"; }
        S: Value<1> = #[fork(reduce)] A
            | #[fork] s:@span v0:P v1:G v2:T? "end" { node("S", s, None, &[&v0, &v1, &v2]) }
            | #[fork(reduce)] s:@span v0:G { node("S", s, None, &[&v0]) };
        A: Value<1> = #[fork] s:@span v0:G v1:S { node("A", s, None, &[&v0, &v1]) }
            | #[fork] s:@span v0:G v1:A { node("A", s, None, &[&v0, &v1]) };
    }
}

mod g8 {
    use super::super::prelude::*;

    subject!(text);
    slr::slr_grammar! {
        #![algorithm(lalr)] #![allow(unused, deprecated)] #![conflicts(shift_reduce = 0, reduce_reduce = 2)] #![tree] #![trace]
        skip " "; skip "\n";
        #[label("P")] #[missing(token("P", 0..0))] token P: Value<0> = s:@span "+" { token("P", s) };
        #[label("T")] #[missing(token("T", 0..0))] token T: Value<0> = s:@span "*" { token("T", s) };
        #[label("G")] #[missing(token("G", 0..0))] token G: Value<0> = s:@span ">" { token("G", s) };
        #[label("Q")] #[missing(token("Q", 0..0))] token Q: Value<0> = s:@span ";" { token("Q", s) };
        #[label("X")] #[missing(token("X", 0..0))] token X: Value<0> = s:@span "1" { token("X", s) };
        nonassoc P;
        right T;
        S: Value<1> = s:@span v0:@error v1:A { node("S", s, None, &[&v0, &v1]) }
            | s:@span v0:(G A)? { node("S", s, None, &[&v0]) }
            | A;
        A: Value<1> = s:@span v0:G v1:T+ % "," v2:@error v3:B? "end" { node("A", s, None, &[&v0, &v1, &v2, &v3]) }
            | s:@span v0:P+ v1:A { node("A", s, None, &[&v0, &v1]) };
        B: Value<2> = s:@span a:@end b:@start v0:P c:@end d:@start { node("B", s, Some([a, b, c, d]), &[&v0]) }
            | s:@span a:@end b:@start "(" v1:T ")" c:@end d:@start { node("B", s, Some([a, b, c, d]), &[&v1]) };
    }
}

mod g9 {
    use super::super::prelude::*;

    subject!(text);
    slr::slr_grammar! {
        #![algorithm(ielr)] #![allow(unused, deprecated)] #![tree] #![trace]
        skip " "; skip "\n";
        #[label("P")] #[missing(token("P", 0..0))] token P: Value<0> = s:@span "+" { token("P", s) };
        #[label("T")] #[missing(token("T", 0..0))] token T: Value<0> = s:@span "*" { token("T", s) };
        #[label("G")] #[missing(token("G", 0..0))] token G: Value<0> = s:@span ">" { token("G", s) };
        #[label("Q")] #[missing(token("Q", 0..0))] token Q: Value<0> = s:@span ";" { token("Q", s) };
        #[label("X")] #[missing(token("X", 0..0))] token X: Value<0> = s:@span "1" { token("X", s) };
        #[push(inner)] token "["; token "]"; token "("; token ")";
        mode inner { skip " "; skip "\n"; token P; token G; token Q; token X;
        #[push(inner)] token "["; #[pop] token "]"; token "("; token ")"; }
        left P;
        nonassoc T;
        S: Value<1> = #[fork(reduce)] A
            | #[fork(reduce)] s:@span "[" "(" v2:P? v3:T? ","? v5:G? v6:Q? v7:X? v8:("[" "]")? v9:(T B)? ")" "]" { node("S", s, None, &[&v2, &v3, &v5, &v6, &v7, &v8, &v9]) }
            | #[fork] s:@span "[" "(" v2:P? v3:T? ","? v5:G? v6:S v7:B v8:T v9:P ")" "]" { node("S", s, None, &[&v2, &v3, &v5, &v6, &v7, &v8, &v9]) };
        #[label("a A")] A: Value<1> = #[fork] s:@span v0:P+ % "," { node("A", s, None, &[&v0]) }
            | #[fork(reduce)] s:@span "[" "(" v2:P v3:B ","? v5:S v6:P v7:X? v8:I v9:(T B)? ")" "]" { node("A", s, None, &[&v2, &v3, &v5, &v6, &v7, &v8, &v9]) };
        B: Value<2> = #[fork] s:@span a:@end b:@start "[" "(" v2:P? v3:T? ","? v5:G? v6:Q? v7:T v8:("[" "]")? v9:(T B)? ")" "]" c:@end d:@start { node("B", s, Some([a, b, c, d]), &[&v2, &v3, &v5, &v6, &v7, &v8, &v9]) }
            | #[fork] s:@span a:@end b:@start v0:P v1:P+ % "," "end" c:@end d:@start { node("B", s, Some([a, b, c, d]), &[&v0, &v1]) };
        #[label("a I")] #[inline] I: Value<2> = #[fork]  { join(&[]) }
            | #[fork(reduce)] v0:T v1:(B T)? v2:@error v3:S? { join(&[&v0, &v1, &v2, &v3]) };
    }
}

mod g10 {
    use super::super::prelude::*;

    subject!(words);
    slr::slr_grammar! {
        #![algorithm(lalr)] #![allow(unused, deprecated)] #![trace]
        type Token = Word<'input>;
        #[label("P")] #[missing(token("P", 0..0))] token P: Value<0> = s:@span Word("+") { token("P", s) };
        #[label("T")] #[missing(token("T", 0..0))] token T: Value<0> = s:@span Word("*") { token("T", s) };
        #[label("G")] #[missing(token("G", 0..0))] token G: Value<0> = s:@span Word(">") { token("G", s) };
        #[label("Q")] #[missing(token("Q", 0..0))] token Q: Value<0> = s:@span Word(";") { token("Q", s) };
        #[label("X")] #[missing(token("X", 0..0))] token X: Value<0> = s:@span Word("1") { token("X", s) };
        token "(" = Word("(");
        token ")" = Word(")");
        token "[" = Word("[");
        token "]" = Word("]");
        S: Value<1> = #[fork] s:@span v0:@error "(" v2:S+ v3:P ")" { node("S", s, None, &[&v0, &v2, &v3]) }
            | #[fork(reduce)] A
            | #[fork] s:@span v0:@error "(" v2:B v3:A ")" { node("S", s, None, &[&v0, &v2, &v3]) };
        A: Value<1> = #[fork] s:@span "[" v1:T? "]" { node("A", s, None, &[&v1]) }
            | #[fork] s:@span v0:@error v1:A { node("A", s, None, &[&v0, &v1]) };
        B: Value<2> = #[fork] s:@span a:@end b:@start v0:S? c:@end d:@start { node("B", s, Some([a, b, c, d]), &[&v0]) }
            | #[fork] s:@span a:@end b:@start v0:@error "(" v2:A v3:P ")" c:@end d:@start { node("B", s, Some([a, b, c, d]), &[&v0, &v2, &v3]) };
    }
}

mod g11 {
    use super::super::prelude::*;

    subject!(bytes);
    slr::slr_grammar! {
        #![algorithm(lalr)] #![allow(unused, deprecated)] #![tree] #![trace]
        #![bytes]
        skip " "; skip "\n";
        #[label("P")] #[missing(token("P", 0..0))] token P: Value<0> = s:@span "+" { token("P", s) };
        #[label("T")] #[missing(token("T", 0..0))] token T: Value<0> = s:@span "*" { token("T", s) };
        #[label("G")] #[missing(token("G", 0..0))] token G: Value<0> = s:@span ">" { token("G", s) };
        #[label("Q")] #[missing(token("Q", 0..0))] token Q: Value<0> = s:@span ";" { token("Q", s) };
        #[label("X")] #[missing(token("X", 0..0))] token X: Value<0> = s:@span "1" { token("X", s) };
        S: Value<1> = #[fork] C
            | #[fork(reduce)] s:@span "(" v1:S ")" { node("S", s, None, &[&v1]) }
            | #[fork] s:@span v0:P "end" { node("S", s, None, &[&v0]) };
        A: Value<1> = #[fork] s:@span "[" "]" { node("A", s, None, &[]) }
            | #[fork] s:@span v0:F<true> { node("A", s, None, &[&v0]) };
        B: Value<2> = #[fork] s:@span a:@end b:@start v0:P "end" c:@end d:@start { node("B", s, Some([a, b, c, d]), &[&v0]) }
            | #[fork] s:@span a:@end b:@start "(" v1:S ")" c:@end d:@start { node("B", s, Some([a, b, c, d]), &[&v1]) };
        C: Value<1> = #[fork] A;
        F<const ON>: Value<2> = #[fork] s:@span v0:P "end" { node("F", s, None, &[&v0]) }
            | #[fork(reduce)] #[when(ON)] B;
    }
}

pub(super) const ALL: &[&dyn super::Subject] = &[
    &g0::Compiled,
    &g1::Compiled,
    &g2::Compiled,
    &g3::Compiled,
    &g4::Compiled,
    &g5::Compiled,
    &g6::Compiled,
    &g7::Compiled,
    &g8::Compiled,
    &g9::Compiled,
    &g10::Compiled,
    &g11::Compiled,
];
