//! Scene graphs, and their iconic drawings, after Fünfzig's "Iconic Drawing of Scenegraph Structure".
//!
//! A [`SceneGraph`] is a tree, with USEs and ROUTEs across it. A [`Diagram`] shows it in detail around
//! one selected node and as counted icons elsewhere, in shapes that any painter can draw.

mod arrows;
mod cascade;
mod diagram;
mod full;
mod graph;
mod iconic;
mod icons;
mod interpolators;
mod marks;
#[cfg(test)]
mod tests;
mod tidy;
mod view;

pub use cascade::Cascade;
pub use diagram::{Arrow, Diagram, Glyph, GlyphKey, Rect, Region, Shape};
pub use graph::{Counts, Field, Node, NodeId, Port, Role, Route, SceneGraph};
pub use marks::{BACKGROUND, Mark, Rgb};
pub use view::{TreeStep, View};
