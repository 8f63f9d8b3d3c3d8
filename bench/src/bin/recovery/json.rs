//! JSON with no limit on its depth, with and without `error` alternatives. The value is the number
//! of leaves. That makes `parse` as quick as can be, and so is hard on ratios to it.

pub(crate) const VOCABULARY: &str = r#"null true false 1 "text" [ ] { } , :"#;

pub(crate) const RECORD: &str = r#"{"id": 1047, "name": "a record of no great length", "score": -2.5e3,
  "tags": ["first", "second"], "parent": null, "place": {"x": 12, "y": 40, "seen": true}}"#;

slr::slr_grammar! {
    #![tree]
    #![trace]
    skip r"[ \t\r\n]+";
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    pub(crate) Plain: usize =
        | ("null" | "true" | "false" | NUMBER | STRING) { 1 }
        | "[" items:Plain* % "," "]" { items.iter().sum() }
        | "{" members:(STRING ":" Plain)* % "," "}" { members.iter().map(|one| one.1).sum() };
}

slr::slr_grammar! {
    #![tree]
    skip r"[ \t\r\n]+";
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    #[label("a value")]
    pub(crate) Tolerant: usize =
        | ("null" | "true" | "false" | NUMBER | STRING) { 1 }
        | "[" items:Item* % "," "]" { items.iter().sum() }
        | "{" members:Member* % "," "}" { members.iter().sum() };

    Item: usize = Tolerant | @error { 0 };
    Member: usize = STRING ":" value:Tolerant { value } | @error { 0 };
}

// The same, but its actions use each error. So even those that are not listed are diagnosed.
slr::slr_grammar! {
    #![tree]
    skip r"[ \t\r\n]+";
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    #[label("a value")]
    pub(crate) Curious: usize =
        | ("null" | "true" | "false" | NUMBER | STRING) { 1 }
        | "[" items:Item* % "," "]" { items.iter().sum() }
        | "{" members:Member* % "," "}" { members.iter().sum() };

    Item: usize = Curious | broken:@error { broken.span().len() };
    Member: usize = STRING ":" value:Curious { value } | broken:@error { broken.span().len() };
}
