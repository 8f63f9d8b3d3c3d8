//! What can be told of Rust types and values from their tokens alone.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use crate::ast::Annotation;

/// Types that are neither `()` nor any other tuple.
const WELL_KNOWN: [&str; 20] = [
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32",
    "u64", "u128", "usize", "Box", "Option", "String", "Vec",
];

/// The first word of a type, or `&`.
pub(super) fn head(ty: &TokenStream) -> String {
    ty.clone().into_iter().next().map(|tree| tree.to_string()).unwrap_or_default()
}

/// Whether the type that begins with `head` is sure to be no tuple, and so not `()` either.
pub(super) fn is_well_known(head: &str) -> bool {
    head == "&" || WELL_KNOWN.contains(&head)
}

/// A type much as its author wrote it.
pub(super) fn spelled(annotation: &Annotation) -> Option<String> {
    let Annotation::Type(tokens) = annotation else { return None };
    let closed = [(" <", "<"), ("< ", "<"), (" >", ">"), (" ,", ","), ("& ", "&"), (" :: ", "::")];
    Some(closed.iter().fold(tokens.to_string(), |text, (loose, tight)| text.replace(loose, tight)))
}

/// What follows the last `;` of a block.
pub(super) struct LastExpression {
    trees: Vec<TokenTree>,
    /// After a `let`, a name may be that of another variable.
    follows_let: bool,
}

impl LastExpression {
    pub(super) fn of(block: &Group) -> Self {
        let mut trees: Vec<_> = block.stream().into_iter().collect();
        let start = trees.iter().rposition(|tree| mark(tree) == ';').map_or(0, |at| at + 1);
        let last = trees.split_off(start);
        Self { trees: last, follows_let: trees.iter().any(|tree| is_word(tree, &["let"])) }
    }

    /// The variable from outside the block that it is, if it is just one.
    pub(super) fn variable(&self) -> Option<String> {
        match &self.trees[..] {
            [TokenTree::Ident(name)] if !self.follows_let => Some(name.to_string()),
            _ => None,
        }
    }

    /// The struct or enum that it seems to make: `Name(..)`, `Name { .. }` or `Name::Variant`.
    pub(super) fn constructed(&self) -> Option<String> {
        let path = match &self.trees[..] {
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

    /// The variables that it adds, multiplies or the like, as in `a + b`.
    pub(super) fn operands(&self) -> Vec<String> {
        match &self.trees[..] {
            [TokenTree::Ident(left), operator, TokenTree::Ident(right)]
                if is_arithmetic(operator) && !self.follows_let =>
            {
                vec![left.to_string(), right.to_string()]
            }
            _ => Vec::new(),
        }
    }

    /// Whether its value is sure not to be `()`. Of the `bound` variables, `texts` hold text.
    pub(super) fn has_value(&self, texts: &[String], bound: &[String]) -> bool {
        let is_in = |names: &[String], tree: &TokenTree| {
            !self.follows_let && names.contains(&tree.to_string())
        };
        let is_block = |tree: &TokenTree| matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
        // Assignments, statements and jumps can have any operator in them.
        let is_unclear = |tree| {
            mark(tree) == '=' || is_block(tree) || is_word(tree, &["return", "break", "continue"])
        };
        match &self.trees[..] {
            trees if trees.iter().any(is_unclear) => false,
            [only] => {
                matches!(only, TokenTree::Literal(_)) || is_word(only, &["true", "false", "None"])
            }
            [name, TokenTree::Group(_)] if is_word(name, &["Some", "Ok", "Err"]) => true,
            [ty, _, _, function, TokenTree::Group(_), rest @ ..]
                if is_word(ty, &WELL_KNOWN) && rest.iter().all(|tree| mark(tree) == '?') =>
            {
                is_word(function, &["new", "from", "from_str_radix", "try_from"])
            }
            [name, bang, _] if mark(bang) == '!' => is_word(name, &["vec", "format"]),
            [first, rest @ ..] => {
                let mut methods =
                    self.trees.windows(2).filter(|pair| mark(&pair[0]) == '.').map(|pair| &pair[1]);
                let last = methods.rfind(|method| !is_word(method, &["unwrap", "expect"]));
                // The operators and methods of anything else may well return nothing.
                let is_operand =
                    |tree| is_in(bound, tree) || matches!(tree, &TokenTree::Literal(_));
                mark(first) == '-' && rest.first().is_some_and(is_operand)
                    || is_operand(first)
                        && rest.iter().any(is_arithmetic)
                        && !rest.iter().any(|tree| mark(tree) == '<')
                    || last.is_some_and(|method| {
                        is_word(method, &["to_string", "to_vec"])
                            || is_word(method, &["len"]) && is_operand(first)
                            || is_word(method, &["into", "parse", "to_owned"])
                                && is_in(texts, first)
                    })
            }
            [] => false,
        }
    }
}

fn is_arithmetic(tree: &TokenTree) -> bool {
    matches!(mark(tree), '+' | '-' | '*' | '/' | '%')
}

fn is_word(tree: &TokenTree, words: &[&str]) -> bool {
    matches!(tree, TokenTree::Ident(word) if words.iter().any(|it| word == it))
}

fn mark(tree: &TokenTree) -> char {
    if let TokenTree::Punct(punct) = tree { punct.as_char() } else { ' ' }
}
