//! GML, with the graphics of yFiles, Cytoscape, OGDF and Gephi.

mod read;
mod tree;
mod write;

pub use self::read::read;
pub use self::tree::begins_a_graph;
pub use self::write::write;

/// GML's ids are numbers, so Skein keeps a vertex's own under this key.
const NAME: &str = "skeinId";
/// The `Creator` of Skein's files, in which a `label` that only repeats the id is no label.
const CREATOR: &str = "Skein";
