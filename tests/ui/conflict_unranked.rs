slr::slr_grammar! {
    precedence NEGATION;
    Power =
        | #[prec(NEGATION)] "-" Power
        | Power "^" Power
        | "1";
}

fn main() {}
