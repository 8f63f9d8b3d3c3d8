//! What can be told of Rust types and values from their tokens alone.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// Types that are neither `()` nor any other tuple.
const WELL_KNOWN: [&str; 20] = [
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32",
    "u64", "u128", "usize", "Box", "Option", "String", "Vec",
];

/// Methods whose result is never `()`.
const CONVERSIONS: [&str; 4] = ["len", "to_owned", "to_string", "to_vec"];

/// The first word of a type, or `&`.
pub(super) fn head(ty: &TokenStream) -> String {
    ty.clone().into_iter().next().map(|tree| tree.to_string()).unwrap_or_default()
}

/// Whether the type that begins with `head` is sure to be no tuple, and so not `()` either.
pub(super) fn is_well_known(head: &str) -> bool {
    head == "&" || WELL_KNOWN.contains(&head)
}

/// What follows the last `;` of a block.
pub(super) struct LastExpression(Vec<TokenTree>);

impl LastExpression {
    pub(super) fn of(block: &Group) -> Self {
        let mut trees: Vec<_> = block.stream().into_iter().collect();
        let start = trees.iter().rposition(|tree| mark(tree) == ';').map_or(0, |at| at + 1);
        Self(trees.split_off(start))
    }

    /// The variable that it is, if it is just one.
    pub(super) fn variable(&self) -> Option<String> {
        if let [TokenTree::Ident(name)] = &self.0[..] { Some(name.to_string()) } else { None }
    }

    /// The struct or enum that it makes: `Name(..)`, `Name { .. }` or `Name::Variant`.
    pub(super) fn constructed(&self) -> Option<String> {
        let path = match &self.0[..] {
            [path @ .., TokenTree::Group(_)] => path,
            [_] => return None,
            path => path,
        };
        let is_type_like = |tree: &TokenTree| {
            let word = tree.to_string();
            matches!(tree, TokenTree::Ident(_))
                && word.starts_with(char::is_uppercase)
                && word.contains(char::is_lowercase)
        };
        let is_constructor = match path {
            [name] => is_type_like(name),
            [name, first, second, variant] => {
                (mark(first), mark(second)) == (':', ':')
                    && is_type_like(name)
                    && is_type_like(variant)
            }
            _ => false,
        };
        is_constructor.then(|| path[0].to_string())
    }

    /// Whether its value is sure not to be `()`. `texts` are the variables that hold text.
    pub(super) fn has_value(&self, texts: &[String]) -> bool {
        let is_text = |tree: &TokenTree| texts.contains(&tree.to_string());
        let is_word = |tree: &TokenTree, words: &[&str]| matches!(tree, TokenTree::Ident(word) if words.iter().any(|it| word == it));
        let is_block = |tree: &TokenTree| matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
        // Assignments, statements and jumps can have any operator in them.
        let is_unclear = |tree| {
            mark(tree) == '=' || is_block(tree) || is_word(tree, &["return", "break", "continue"])
        };
        match &self.0[..] {
            _ if self.constructed().is_some() => true,
            trees if trees.iter().any(is_unclear) => false,
            [only] => {
                matches!(only, TokenTree::Literal(_)) || is_word(only, &["true", "false", "None"])
            }
            [name, bang, _] if mark(bang) == '!' => is_word(name, &["vec", "format"]),
            [first, rest @ ..] => {
                let is_arithmetic = |tree| matches!(mark(tree), '+' | '-' | '*' | '/' | '%');
                let mut methods =
                    self.0.windows(2).filter(|pair| mark(&pair[0]) == '.').map(|pair| &pair[1]);
                let last = methods.rfind(|method| !is_word(method, &["unwrap", "expect"]));
                // A `parse` of the user's own may well return nothing.
                mark(first) == '-'
                    || rest.iter().any(is_arithmetic) && !rest.iter().any(|tree| mark(tree) == '<')
                    || last.is_some_and(|method| {
                        is_word(method, &CONVERSIONS)
                            || is_word(method, &["parse"]) && is_text(first)
                    })
            }
            [] => false,
        }
    }
}

fn mark(tree: &TokenTree) -> char {
    if let TokenTree::Punct(punct) = tree { punct.as_char() } else { ' ' }
}
