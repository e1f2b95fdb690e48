//! Telling a file's format from its contents, with its extension to settle what they leave open.

use crate::error::{Fault, Parsed};
use crate::format::Format;
use crate::{scan, table};

/// How much of a text the formats are tried against.
const START_BYTES: usize = 1 << 20;

/// How text formats begin that Skein does not read, and that a table's reader would make nonsense of.
const UNREAD: [(&str, &str); 5] = [
    ("#NEXUS", "NEXUS; save the tree as Newick"),
    ("LEDA.GRAPH", "LEDA's format; save the graph as GML"),
    ("*node data", "NetDraw's VNA; save the graph as Pajek or DL"),
    ("#VRML", "a VRML scene; `skein outline` and `skein view` show its scene graph"),
    ("version https://git-lfs", "a Git LFS pointer; fetch the file itself with `git lfs pull`"),
];

/// The format, and the one that the extension wrongly claims if that is worth a warning.
pub fn format(extension: &str, text: &str) -> Parsed<(Format, Option<Format>)> {
    let start = text.trim_ascii_start();
    let start = &start[..start.floor_char_boundary(START_BYTES)];
    let named = Format::named(extension);
    let found = match named {
        // Any word may be an id in these, and no other format goes by their extensions.
        Some(Format::Workbook | Format::Ncol) => named,
        _ if let Some((_, what)) = UNREAD.iter().find(|(mark, _)| scan::begins(start, mark)) => {
            return Err(Fault::new(format_args!("this is {what}")));
        }
        // Below a table's header, `*Vertices` and `graph {` are ids.
        _ if table::begins_with_header(start) => None,
        _ => Format::of_text(start),
    };
    // A table's reader would misread these, although they look like tables.
    let is_tabular = |format| {
        matches!(
            format,
            Format::MatrixMarket | Format::Gem3d | Format::Sif | Format::Lgl | Format::Multiline
        )
    };
    Ok(match (found, named) {
        // glTF is JSON with `nodes` too.
        (Some(Format::Native), Some(Format::Gltf | Format::Glb)) if text.contains("\"asset\"") => {
            (Format::Gltf, None)
        }
        (Some(Format::Native), Some(format @ (Format::Cx2 | Format::Cytoscape))) => (format, None),
        (Some(format), _) => (format, None),
        (None, Some(format)) if format.is_table() || is_tabular(format) => (format, None),
        (None, Some(format)) if table::is_plainly_a_table(text) => (Format::EdgeList, Some(format)),
        (None, format) => (format.unwrap_or(Format::EdgeList), None),
    })
}
