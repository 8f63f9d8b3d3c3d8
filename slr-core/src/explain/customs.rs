//! How most languages rank their operators. Any order removes the conflicts, but the lines will be
//! pasted, so they should be the likely ones.

use crate::{Associativity, Grammar, Terminal};

/// Loosest first.
#[derive(Clone, Copy, PartialOrd, Ord, PartialEq, Eq)]
pub(super) enum Rank {
    Sequence,
    /// `return E`.
    Statement,
    Assignment,
    Conditional,
    Arrow,
    Pipeline,
    Coalescing,
    Or,
    Xor,
    And,
    /// The word `not`, which takes a whole comparison.
    Not,
    Comparison,
    Range,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Cons,
    Sum,
    Product,
    /// Each unknown infix operator has a level of its own.
    Unknown(Terminal),
    Cast,
    Prefix,
    Power,
    /// Two operands side by side.
    Application,
    Postfix,
}

const INFIXES: &[(Rank, &str)] = &[
    (Rank::Sequence, ", ;"),
    (Rank::Assignment, "= := <- += -= *= /= %= &= |= ^= <<= >>= **= //= &&= ||= ??="),
    (Rank::Conditional, "? : if else"),
    (Rank::Arrow, "-> => implies"),
    (Rank::Pipeline, "|>"),
    (Rank::Coalescing, "?? ?:"),
    (Rank::Or, "|| or orelse"),
    (Rank::Xor, "xor"),
    (Rank::And, "&& and andalso"),
    (Rank::Comparison, "== != === !== ~= <> < <= > >= <=> =~ !~ in is instanceof like between"),
    (Rank::Range, ".. ..= ..."),
    (Rank::BitOr, "|"),
    (Rank::BitXor, "~"),
    (Rank::BitAnd, "&"),
    (Rank::Shift, "<< >> >>> shl shr"),
    (Rank::Cons, ":: ++"),
    (Rank::Sum, "+ -"),
    (Rank::Product, "* / // % div mod rem"),
    (Rank::Cast, "as"),
    (Rank::Power, "^ **"),
    (Rank::Postfix, ". ?."),
];

/// What the tokens of a lexer that is written elsewhere tend to be called.
const NAMES: &[(&str, &str)] = &[
    ("+", "plus add"),
    ("-", "minus sub dash"),
    ("*", "star times mul mult multiply asterisk"),
    ("/", "slash divide"),
    ("%", "percent modulo"),
    ("^", "caret hat"),
    ("**", "pow power starstar doublestar"),
    ("=", "eq equal equals"),
    (":=", "assign"),
    ("==", "eqeq equalequal doubleequal"),
    ("!=", "ne neq noteq notequal bangequal"),
    ("<", "lt less lessthan le leq lte lesseq lessequal"),
    (">", "gt greater greaterthan ge geq gte greatereq greaterequal"),
    ("&&", "andand ampamp land"),
    ("||", "oror pipepipe lor"),
    ("&", "amp ampersand bitand"),
    ("|", "pipe bar bitor"),
    ("<<", "lshift rshift"),
    ("->", "arrow"),
    ("?", "question"),
    (":", "colon"),
    (",", "comma"),
    (".", "dot"),
    ("(", "lparen"),
    (")", "rparen"),
];

impl Rank {
    pub(super) fn associativity(self) -> Associativity {
        match self {
            Self::Statement
            | Self::Assignment
            | Self::Conditional
            | Self::Arrow
            | Self::Cons
            | Self::Power => Associativity::Right,
            Self::Not | Self::Prefix => Associativity::Unspecified,
            _ => Associativity::Left,
        }
    }
}

/// What a grammar's tokens seem to mean.
pub(super) struct Customs {
    /// By terminal: its text in lower case, or the text that its name suggests.
    texts: Vec<String>,
}

impl Customs {
    pub(super) fn new(grammar: &Grammar) -> Self {
        Self { texts: grammar.terminals().map(|token| text(grammar, token)).collect() }
    }

    pub(super) fn text(&self, token: Terminal) -> &str {
        &self.texts[token.index()]
    }

    /// The rank of `token` between two operands, if it is a known operator. A few are told by the
    /// company that they keep.
    pub(super) fn infix(&self, token: Terminal) -> Option<Rank> {
        let has =
            |wanted: &str| wanted.split(' ').any(|one| self.texts.iter().any(|text| text == one));
        Some(match self.text(token) {
            "=" if !has("== +=") && has(":= <- < > <= >= <> != and or && ||") => Rank::Comparison,
            "^" if has("**") || has("|") && has("&") && !has("~=") => Rank::BitXor,
            "||" if has("or") && !has("&&") => Rank::Sum,
            text => INFIXES.iter().find(|row| is_among(text, row.1))?.0,
        })
    }

    /// Whether `token` ends a heading, such as `let x = 1 in`, that governs all that follows.
    pub(super) fn ends_heading(&self, token: Terminal) -> bool {
        is_among(self.text(token), "; : . = -> => in then else do")
    }

    /// The rank of `token` before an operand.
    pub(super) fn prefix(&self, token: Terminal) -> Rank {
        match self.text(token) {
            "return" | "throw" | "yield" => Rank::Statement,
            "not" => Rank::Not,
            _ => Rank::Prefix,
        }
    }
}

fn text(grammar: &Grammar, token: Terminal) -> String {
    let name = grammar.name(token);
    if let Some(text) = &grammar.terminals[token.index()].text {
        return text.to_lowercase();
    } else if name.starts_with(['"', '\'']) {
        return name.trim_matches(['"', '\'']).to_lowercase();
    }
    let name = name.to_lowercase();
    let stem =
        ["t_", "tk_", "tok_", "token_", "op_", "kw_"].iter().find_map(|it| name.strip_prefix(it));
    let stem = stem.unwrap_or(&name).replace('_', "");
    NAMES.iter().find(|row| is_among(&stem, row.1)).map_or(stem, |row| row.0.to_owned())
}

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|other| other == word)
}
