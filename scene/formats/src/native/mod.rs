//! Skein's own format: node-link JSON that holds all that a document has.
//!
//! The reader also takes the node-link JSON of d3, 3d-force-graph, NetworkX and graphology.

mod json;
mod read;
mod stage;
mod write;

use std::io::{self, BufWriter, Write};

use skein_scene::Document;

pub(crate) use self::read::read;
pub(crate) use self::write::write as write_buffered;

/// The version that this Skein writes, and the newest that it reads.
pub const VERSION: u64 = 1;

/// Writes a document, through a buffer of its own.
pub fn write(document: &Document, mut out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(crate::output::BUFFER, &mut out as &mut dyn Write);
    write_buffered(document, &mut out)?;
    out.flush()
}
