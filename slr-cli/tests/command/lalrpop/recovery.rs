// Imported from recovery.lalrpop. Call `ItemsParser::recover(text, errors)`.
//
// To check, by the lines of that file:
// - 9: `!` takes effect only if you call `recover` in place of `parse`. It recovers as yacc does,
//   so after an error it may resume at another token than LALRPOP, and give up other text.

slr::slr_grammar! {
    #![no_repair]

    grammar<'err>(errors: &'err mut Vec<slr::Recovered>);

    skip r"\s+";
    token PATTERN = r"[a-z]+";

    pub(crate) Items: Vec<&'input str> = (Item ";")*;

    Item: &'input str =
        | "(" PATTERN ")"
        | recovered:@error { errors.push(recovered); "?" };
}
