//! What the workloads share.

pub(crate) mod bytes;
pub(crate) mod cursor;
pub(crate) mod peg_input;
pub(crate) mod winnow_input;
pub(crate) mod writer;

/// Starts a list with room to grow. After `vec![first]`, the second item would reallocate.
#[inline]
pub(crate) fn list_of<T>(first: T) -> Vec<T> {
    let mut list = Vec::with_capacity(4);
    list.push(first);
    list
}
