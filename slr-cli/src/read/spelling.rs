//! The many ways in which books, slides and keyboards write the marks of BNF and EBNF.

/// Arrows that can mean little else, each before those that it begins with. The private-use
/// characters and `®` are what the arrows of the Symbol and Wingdings fonts paste as.
pub(super) const ARROWS: &[&str] = &[
    "::=", "--->", "-->", "->", "==>", "=>", "–>", "—>", "−>", "→", "⟶", "⇒", "⟹", "➔", "➝", "➞",
    "⭢", "🡪", "↦", "⩴", "∷=", "\u{f0ae}", "\u{f0e0}", "®",
];

/// Marks that define rules only in a file that has none of [`ARROWS`].
pub(super) const PLAIN_ARROWS: &[&str] = &[":=", ":", "="];

/// Operators that stay one token even with no space around them, longest first.
pub(super) const OPERATORS: &[&str] = &[
    "...", "===", "!==", "<<=", ">>=", "::=", ":=", "==", "!=", "<=", ">=", "<>", "&&", "||", "++",
    "--", "**", "//", "<<", ">>", "->", "=>", "<-", "+=", "-=", "*=", "/=", "..", "::",
];

/// Words for the empty string, wherever they stand.
pub(super) const EMPTY: &[&str] = &["ε", "epsilon", "Epsilon", "EPSILON", "%empty"];

/// Words for the empty string when they are a whole alternative, and tokens otherwise.
pub(super) const EMPTY_IF_ALONE: &[&str] =
    &["λ", "Λ", "∈", "€", "Є", "є", "eps", "EPS", "lambda", "empty", "<empty>", "<epsilon>"];

/// What some people type for ε, but too many others use as tokens.
pub(super) const PERHAPS_EMPTY: &[&str] = &["e", "#", "^", "@", "?", "null", "nil", "φ", "∅"];

pub(super) fn is_epsilon(character: char) -> bool {
    "εϵɛ𝜀𝜖𝛆∊Ɛℇ\u{f065}".contains(character)
}

pub(super) fn is_bar(character: char) -> bool {
    "|∣│¦｜ǀ⏐".contains(character)
}

pub(super) fn is_prime(character: char) -> bool {
    "'’′´ʹʼ″\u{f0a2}".contains(character)
}

/// White space, with the invisible characters that come along when text is pasted.
pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() || "\u{200b}\u{200e}\u{200f}\u{2060}\u{feff}".contains(character)
}

pub(super) fn is_name_part(character: char) -> bool {
    let is_letter = character.is_alphanumeric() && !is_epsilon(character) && !is_bar(character);
    is_letter && !is_prime(character) || matches!(character, '_' | '\u{300}'..='\u{36f}')
}

/// The quotes that may close `opening`, if it opens anything.
pub(super) fn closing_quotes(opening: char) -> Option<&'static [char]> {
    match opening {
        '\'' => Some(&['\'']),
        '"' => Some(&['"']),
        '‘' | '’' => Some(&['’', '‘']),
        '“' | '”' => Some(&['”', '“']),
        '`' => Some(&['`', '\'']),
        _ => None,
    }
}

/// `name` with each kind of prime as `'`.
pub(super) fn with_plain_primes(name: &str) -> String {
    name.replace('″', "''").replace(is_prime, "'")
}

/// The name of a `<name in brackets>` at the start of `text`, and its length there.
pub(super) fn bracketed_name(text: &str) -> Option<(String, usize)> {
    const MAX_LENGTH: usize = 100;
    let inside = text.strip_prefix(['<', '⟨', '〈', '‹'])?;
    let is_part = |next| is_name_part(next) || is_prime(next) || " -./".contains(next);
    let (end, closer) = inside.char_indices().take(MAX_LENGTH).find(|&(_, next)| !is_part(next))?;
    let name = &inside[..end];
    let is_name =
        ">⟩〉›".contains(closer) && name.starts_with(is_name_part) && !name.ends_with(' ');
    let length = text.len() - inside.len() + end + closer.len_utf8();
    is_name.then(|| (format!("<{}>", with_plain_primes(name)), length))
}

/// What a backslash makes of `letter`.
pub(super) fn unescaped(letter: char) -> char {
    match letter {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        other => other,
    }
}
