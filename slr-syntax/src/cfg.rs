//! Evaluates the predicates of `#[cfg]` where there is no compiler to ask.

use proc_macro2::{TokenStream, TokenTree};

/// Whether `predicate` holds if `is_set` tells which options are. It is given each as Rust writes
/// it, such as `test` or `feature = "goto"`.
pub fn cfg_holds(predicate: &TokenStream, is_set: &mut dyn FnMut(&str) -> bool) -> bool {
    holds(&predicate.clone().into_iter().collect::<Vec<_>>(), is_set)
}

fn holds(predicate: &[TokenTree], is_set: &mut dyn FnMut(&str) -> bool) -> bool {
    if let [TokenTree::Ident(word), TokenTree::Group(list)] = predicate {
        let trees: Vec<_> = list.stream().into_iter().collect();
        let inner =
            trees.split(|tree| matches!(tree, TokenTree::Punct(mark) if mark.as_char() == ','));
        // None is passed over, so that `is_set` hears of every option.
        let values: Vec<_> =
            inner.filter(|it| !it.is_empty()).map(|it| holds(it, is_set)).collect();
        return match word.to_string().as_str() {
            "all" => !values.contains(&false),
            "not" => !values.contains(&true),
            _ => values.contains(&true),
        };
    }
    let option = predicate.iter().map(TokenTree::to_string).collect::<Vec<_>>().join(" ");
    option.parse().unwrap_or_else(|_| is_set(&option))
}
