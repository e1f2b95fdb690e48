//! What a file may ask for. Past any of these it is refused at once.

use crate::error::{Parsed, fail};

/// The size of a file, and of its contents once they are decompressed.
pub const BYTES: u64 = 1 << 30;
/// The size of a drawing that Skein saved without compression. It has room for the largest graph.
pub const DRAWING_BYTES: u64 = 16 << 30;
/// The vertices of one graph.
pub const VERTICES: u64 = 20_000_000;
/// The edges of one graph.
pub const EDGES: u64 = 100_000_000;
/// How deeply elements, lists or subgraphs may lie within each other.
pub const DEPTH: usize = 100;
/// The memory that any file's graph may take, however short the file. Counts in headers, ranges,
/// defaults and edges between groups all let a few bytes stand for a great many elements.
pub const FREE_MEMORY: u64 = 400 << 20;
/// The further memory that the graph may take for each byte of text.
pub const MEMORY_PER_BYTE: u64 = 160;

pub(crate) fn check_depth(depth: usize, place: &str) -> Parsed {
    if depth > DEPTH {
        fail!(place, "the nesting is deeper than the limit of {DEPTH} levels");
    }
    Ok(())
}
