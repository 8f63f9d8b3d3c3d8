slr::slr_grammar! {
    token NUM = r"[0-9]+";
    token NUM = r"[0-9]+\.[0-9]*";
    #[push(strnig)] token OPEN = "'";
    mode string {
        #[pop] token CLOSE = "'";
    }
    left "+" Term;
    precedence NEGATIVE;

    pub Expr: usize
        = a:Expr "+" b:Trem { a + b.len() }
        | #[prec(NEGATVE)] "-" Expr
        | List<Term, ","> { 0 }
        | "'" { 1 }
        | Term
        | Term;
    Term: usize = NUM<Expr> { 1 };
    Term: usize = "(" Expr ")";
    List<X> = X*;
}

fn main() {
    assert_eq!(ExprParser::parse("1").unwrap(), 1);
}
