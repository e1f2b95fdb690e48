//! Graph files in and out.
//!
//! Reading has four steps. `container` opens compression, archives and workbooks; `source` turns
//! bytes into text; `sniff` names the format; and that format's reader fills a `Sink`, which enforces
//! the [`limits`]. A reader never guesses in silence: where a file can be read in two ways it fails
//! with a [`Question`], whose answers are [`Hints`].
//!
//! A new format is one file, and one line in the table in `format.rs`.

pub mod atomic;
mod container;
mod cx2;
mod cytoscape;
mod dot;
mod error;
pub mod export;
mod format;
mod gdf;
mod gem;
mod gexf;
mod gml;
mod graph6;
mod graphml;
mod hints;
mod input;
mod json;
mod lgl;
pub mod limits;
mod matrix_market;
mod mg2;
mod modes;
mod multiline;
pub mod native;
mod newick;
mod output;
mod pajek;
mod preview;
mod rdf;
mod read;
mod readable;
mod scan;
pub mod scenes;
mod sif;
mod sink;
mod sniff;
mod source;
mod spelling;
mod styles;
mod table;
#[cfg(test)]
mod tests;
pub mod thumbnails;
mod tulip;
mod ucinet;
mod values;
mod vosviewer;
mod write;
mod xgmml;
mod xml;

pub use self::error::{Error, Question};
pub use self::format::Format;
pub use self::hints::{
    Answer, ColumnName, Decimal, Delimiter, Hints, LinkEnds, TableKind, TimeColumns,
};
pub use self::preview::TablePreview;
pub use self::read::{Loaded, ReadOptions, is_graph_file, read, read_bytes};
pub use self::source::{has_extension, without_compression};
pub use self::table::guard_formula;
pub use self::write::{write, write_tables, write_with_care};
