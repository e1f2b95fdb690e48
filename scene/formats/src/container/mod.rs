//! Compression, archives and workbooks: from one file to the texts that it holds.

mod archive;
mod binary;
mod compression;
mod members;
mod merged;
mod open;
mod workbook;

pub use self::compression::{Budget, decompress};
pub use self::members::{Chosen, choose_graph, choose_vertex_table};
pub use self::open::Opener;
