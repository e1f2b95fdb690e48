//! Columns by slot, in chunks that snapshots share.
//!
//! Cloning a column copies one pointer. The first write after that copies the table of chunks and
//! the one chunk that it touches. The `Arc` is `triomphe`'s, whose test for sole ownership is a
//! plain load, so that writing an unshared column costs little more than writing a `Vec`.

mod dense;
mod sparse;

pub use self::dense::DenseColumn;
pub use self::sparse::SparseColumn;
