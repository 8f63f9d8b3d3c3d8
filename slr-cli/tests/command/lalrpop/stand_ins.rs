// Imported from stand_ins.lalrpop. Call `ItemsParser::recover(text, errors)`.
//
// To check, by the lines of that file:
// - 3: the module has its own `ParseError<E>` and `ErrorRecovery<E>`, as the actions need them. A
//   syntax error is `ParseError::Syntax`. A caller takes both types from the module.
// - 10: `!` takes effect only if you call `recover` in place of `parse`. It recovers as yacc does,
//   so after an error it may resume at another token than LALRPOP, and give up other text.

/// Stands in for `lalrpop_util::ParseError`.
#[derive(Clone, Debug)]
#[allow(dead_code)]
pub enum ParseError<E> {
    /// The syntax error that a `!` recovered from.
    Syntax(slr::Recovered),
    /// The error of an action.
    User {
        /// What the action made.
        error: E,
    },
}

impl<E> From<E> for ParseError<E> {
    fn from(error: E) -> Self {
        Self::User { error }
    }
}

impl<E: core::fmt::Display> core::fmt::Display for ParseError<E> {
    fn fmt(&self, out: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        match self {
            Self::Syntax(recovered) => write!(out, "{}", recovered.error()),
            Self::User { error } => write!(out, "{error}"),
        }
    }
}

/// Stands in for `lalrpop_util::ErrorRecovery`.
#[derive(Clone, Debug)]
#[allow(dead_code)]
pub struct ErrorRecovery<E> {
    /// What was wrong.
    pub error: ParseError<E>,
    /// Where the text that was given up lies, as one range, if there is any.
    pub dropped_tokens: Vec<core::ops::Range<usize>>,
}

slr::slr_grammar! {
    #![no_repair]

    grammar(errors: &mut Vec<ParseError<&'static str>>);
    type Error = ParseError<&'static str>;

    skip r"\s+";
    token ITEM = r"[0-9]+";

    pub(crate) Items: Vec<u8> = (Item ";")*;

    Item: u8 =
        | text:ITEM { text.parse().map_err(|_| ParseError::User { error: "too large" })? }
        | "old" { errors.push(ParseError::User { error: "old" }); 0 }
        | e:Recovery { errors.push(e.error); 0 };

    #[inline] Recovery: ErrorRecovery<&'static str> = it:@error {
        let dropped_tokens = Vec::from_iter(Some(it.span()).filter(|span| !span.is_empty()));
        ErrorRecovery { error: ParseError::Syntax(it), dropped_tokens }
    };
}
