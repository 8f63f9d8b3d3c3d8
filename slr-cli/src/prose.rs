//! Counts and lists as a sentence has them.

/// `1 state`, `2 states`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a, b and c`, with `and` as the `conjunction`. A long list ends in `and 7 more`.
pub(crate) fn listed(items: impl IntoIterator<Item = impl ToString>, conjunction: &str) -> String {
    const MAX_SHOWN: usize = 12;
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.len() > MAX_SHOWN + 1 {
        let hidden = items.drain(MAX_SHOWN..).len();
        items.push(format!("{hidden} more"));
    }
    match &items[..] {
        [] | [_] => items.concat(),
        [others @ .., last] => format!("{} {conjunction} {last}", others.join(", ")),
    }
}
