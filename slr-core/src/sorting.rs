//! Sorting, with one compiled copy of the standard library's sort.
//!
//! Every user builds this crate, and rustc compiles a sort anew for each key function, and a
//! `BTreeMap` for each pair of types. So a set or a map that is made once and then read is a sorted
//! `Vec` here. Hot loops over plain numbers call the standard sort themselves.

use std::cmp::Ordering;

/// A stable sort.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, &|a, b| key(a).cmp(&key(b)));
}

/// `items` in order, each once.
pub fn sorted_set<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    sort_by(&mut items, &T::cmp);
    items.dedup();
    items
}

/// Each key once and in order, with its values in the order given.
pub fn grouped<K: Ord, V>(mut pairs: Vec<(K, V)>) -> Vec<(K, Vec<V>)> {
    sort_by(&mut pairs, &|a, b| a.0.cmp(&b.0));
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in pairs {
        match groups.last_mut() {
            Some((last, values)) if *last == key => values.push(value),
            _ => groups.push((key, vec![value])),
        }
    }
    groups
}

fn sort_by<T>(items: &mut [T], compare: &dyn Fn(&T, &T) -> Ordering) {
    if items.len() > 1 {
        let order = sorted_indices(items.len(), &|a, b| compare(&items[a], &items[b]));
        rearrange(order, &mut |a, b| items.swap(a, b));
    }
}

fn sorted_indices(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<_> = (0..count).collect();
    order.sort_by(|&a, &b| compare(a, b));
    order
}

/// Brings to each index the item that was at `order[index]`, one cycle at a time.
fn rearrange(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for first in 0..order.len() {
        let mut at = first;
        while order[at] != first {
            let from = std::mem::replace(&mut order[at], at);
            swap(at, from);
            at = from;
        }
        order[at] = at;
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use super::*;

    #[test]
    fn all_agree_with_the_standard_library() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            let pairs: Vec<_> = (0..length).map(|_| (rng.u8(..20), rng.u8(..5))).collect();

            let (mut ours, mut theirs) = (pairs.clone(), pairs.clone());
            sort_by_key(&mut ours, |pair| pair.0);
            theirs.sort_by_key(|pair| pair.0);
            assert_eq!(ours, theirs);

            let set = BTreeSet::from_iter(pairs.clone());
            assert_eq!(sorted_set(pairs.clone()), Vec::from_iter(set));

            let mut map: BTreeMap<_, Vec<_>> = BTreeMap::new();
            pairs.iter().for_each(|&(key, value)| map.entry(key).or_default().push(value));
            assert_eq!(grouped(pairs), Vec::from_iter(map));
        }
    }
}
