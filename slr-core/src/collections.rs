//! A sort, an ordered map, an ordered set and a `collect` that cost little to compile.
//!
//! Every user builds the macro, and the standard library's are compiled anew for each type and each
//! key function: about 15 KB of code for a sort, and 25 KB for a `BTreeMap`. Here the algorithms
//! work on positions, so all types share one copy. The hot sorts of plain `u32`s keep the standard
//! `sort_unstable`, as they share one copy of that.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::ops::{Deref, Index};

/// `collect` for a `Vec`, in one function. The standard one is about a dozen for each iterator type.
pub trait CollectVec: Iterator + Sized {
    /// All the items.
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> CollectVec for I {}

/// A stable sort.
pub fn sort<T: Ord>(items: &mut [T]) {
    sort_by(items, &T::lt);
}

/// A stable sort, by a key.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, &|a, b| key(a) < key(b));
}

fn sort_by<T>(items: &mut [T], less: &dyn Fn(&T, &T) -> bool) {
    if items.len() > 1 {
        let order = sorted_positions(items.len(), &|a, b| less(&items[a], &items[b]));
        rearrange(order, &mut |a, b| items.swap(a, b));
    }
}

fn sorted_positions(length: usize, less: &dyn Fn(usize, usize) -> bool) -> Vec<usize> {
    let mut order = vec![0; 2 * length];
    let (positions, spare) = order.split_at_mut(length);
    merge_sort(positions, spare, 0, length, less);
    order.truncate(length);
    order
}

/// Fills `order[start..end]` with those positions, sorted. Sorted runs take linear time.
fn merge_sort(
    order: &mut [usize],
    spare: &mut [usize],
    start: usize,
    end: usize,
    less: &dyn Fn(usize, usize) -> bool,
) {
    if end - start == 1 {
        order[start] = start;
        return;
    }
    let middle = (start + end) / 2;
    merge_sort(order, spare, start, middle, less);
    merge_sort(order, spare, middle, end, less);
    if !less(order[middle], order[middle - 1]) {
        return;
    }
    spare[start..middle].copy_from_slice(&order[start..middle]);
    let (mut left, mut right) = (start, middle);
    while left < middle {
        let next = left + right - middle;
        if right < end && less(order[right], spare[left]) {
            order[next] = order[right];
            right += 1;
        } else {
            order[next] = spare[left];
            left += 1;
        }
    }
}

/// Moves the item at `order[n]` to `n`, one cycle of the permutation at a time.
fn rearrange(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    let order = &mut order[..];
    let mut first = 0;
    while first < order.len() {
        let mut at = first;
        while order[at] != first {
            let source = order[at];
            swap(at, source);
            order[at] = at;
            at = source;
        }
        order[at] = at;
        first += 1;
    }
}

/// The position that `compare` finds equal, or else the one to insert at.
fn search(length: usize, compare: &dyn Fn(usize) -> Ordering) -> Result<usize, usize> {
    let (mut low, mut high) = (0, length);
    while low < high {
        let middle = (low + high) / 2;
        match compare(middle) {
            Ordering::Less => low = middle + 1,
            Ordering::Equal => return Ok(middle),
            Ordering::Greater => high = middle,
        }
    }
    Err(low)
}

/// A map that is a sorted list of pairs. Inserting moves the later ones, so it suits keys as many
/// as a grammar's symbols. For keys as many as an automaton's states, collect it or use a `HashMap`.
pub struct SortedMap<K, V>(Vec<(K, V)>);

impl<K, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: Ord, V> SortedMap<K, V> {
    /// An empty map.
    pub fn new() -> Self {
        Self(Vec::new())
    }

    fn position<Q: Ord + ?Sized>(&self, key: &Q) -> Result<usize, usize>
    where
        K: Borrow<Q>,
    {
        let pairs = &self.0[..];
        search(pairs.len(), &|at| pairs[at].0.borrow().cmp(key))
    }

    /// The value for `key`.
    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        match self.position(key) {
            Ok(at) => Some(&self.0[at].1),
            Err(_) => None,
        }
    }

    /// Whether `key` has a value.
    pub fn contains_key(&self, key: &K) -> bool {
        self.position(key).is_ok()
    }

    /// Sets the value for `key`, and returns the one that it had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.position(&key) {
            Ok(at) => return Some(std::mem::replace(&mut self.0[at].1, value)),
            Err(at) => self.0.insert(at, (key, value)),
        }
        None
    }

    /// The value for `key`, which `make` supplies if there is none.
    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let found = self.position(&key);
        let (Ok(at) | Err(at)) = found;
        if found.is_err() {
            let value = make(&key);
            self.0.insert(at, (key, value));
        }
        &mut self.0[at].1
    }

    /// The value for `key`, which starts as the default.
    pub fn get_or_default(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        self.get_or_insert_with(key, |_| V::default())
    }

    /// Removes `key`, if it is there.
    pub fn remove(&mut self, key: &K) {
        if let Ok(at) = self.position(key) {
            self.0.remove(at);
        }
    }

    /// The keys, in order.
    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.0.iter().map(|pair| &pair.0)
    }

    /// Removes every key.
    pub fn clear(&mut self) {
        self.0.clear();
    }
}

impl<K, V> Deref for SortedMap<K, V> {
    type Target = [(K, V)];

    fn deref(&self) -> &[(K, V)] {
        &self.0
    }
}

impl<K: Ord, V> Index<&K> for SortedMap<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

/// The keys must be distinct.
impl<K: Ord, V> FromIterator<(K, V)> for SortedMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        let mut pairs = pairs.into_iter().collect_vec();
        sort_by(&mut pairs, &|a, b| a.0 < b.0);
        Self(pairs)
    }
}

impl<K, V> IntoIterator for SortedMap<K, V> {
    type Item = (K, V);
    type IntoIter = std::vec::IntoIter<(K, V)>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// A set that is a sorted list, as [`SortedMap`] is.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct SortedSet<T>(Vec<T>);

impl<T> Default for SortedSet<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Ord> SortedSet<T> {
    /// An empty set.
    pub fn new() -> Self {
        Self(Vec::new())
    }

    fn position(&self, item: &T) -> Result<usize, usize> {
        let items = &self.0[..];
        search(items.len(), &|at| items[at].cmp(item))
    }

    /// Whether `item` is a member.
    pub fn contains(&self, item: &T) -> bool {
        self.position(item).is_ok()
    }

    /// Adds `item`, and says whether it is new.
    pub fn insert(&mut self, item: T) -> bool {
        let Err(at) = self.position(&item) else { return false };
        self.0.insert(at, item);
        true
    }

    /// Removes `item`, if it is a member.
    pub fn remove(&mut self, item: &T) {
        if let Ok(at) = self.position(item) {
            self.0.remove(at);
        }
    }

    /// The members, in order.
    pub fn into_vec(self) -> Vec<T> {
        self.0
    }
}

impl<T> Deref for SortedSet<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: Ord> From<Vec<T>> for SortedSet<T> {
    fn from(mut items: Vec<T>) -> Self {
        sort(&mut items);
        items.dedup();
        Self(items)
    }
}

impl<T: Ord> FromIterator<T> for SortedSet<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        items.into_iter().collect_vec().into()
    }
}

impl<T: Ord> Extend<T> for SortedSet<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        for item in items {
            self.insert(item);
        }
    }
}

impl<T> IntoIterator for SortedSet<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use super::*;

    #[test]
    fn they_agree_with_the_standard_library() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            let pairs: Vec<(u8, usize)> = (0..length).map(|at| (rng.u8(..40), at)).collect();
            let (mut ours, mut theirs) = (pairs.clone(), pairs.clone());
            sort_by_key(&mut ours, |pair| pair.0);
            theirs.sort_by_key(|pair| pair.0);
            assert_eq!(ours, theirs);

            let keys = || pairs.iter().map(|pair| pair.0);
            assert!(keys().collect::<SortedSet<_>>().into_iter().eq(BTreeSet::from_iter(keys())));

            let (mut ours, mut theirs) = (SortedMap::new(), BTreeMap::new());
            for (key, value) in pairs {
                match value % 3 {
                    0 => assert_eq!(ours.insert(key, value), theirs.insert(key, value)),
                    1 => _ = (ours.remove(&key), theirs.remove(&key)),
                    _ => assert_eq!(ours.get_or_default(key), theirs.entry(key).or_default()),
                }
            }
            assert!(ours.into_iter().eq(theirs));
        }
    }
}
