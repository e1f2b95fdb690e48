//! GML, with the graphics of yFiles, Cytoscape, OGDF and Gephi.

mod read;
mod tree;
mod write;

pub use self::read::read;
pub use self::tree::detect;
pub use self::write::write;
