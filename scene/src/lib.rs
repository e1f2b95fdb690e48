//! The document, its edits and its geometry.
//!
//! A reader makes a [`Document`] with a [`Builder`]. From then on it changes only by an [`Edit`],
//! and an [`Editor`] is where edits from hands, panels and plug-ins meet: undo, the journal and
//! GPU uploads all follow that one stream.

mod color;
mod document;
mod edit;
mod editor;
pub mod explore;
pub mod figure;
pub mod geometry;
pub mod lens;
pub mod navigation;
#[cfg(test)]
mod testing;
pub mod view;
pub mod words;

pub use color::Color;
pub use document::attributes::{
    Attributes, Column, Kind, MAX_JSON_DEPTH, MAX_NAME_BYTES, MAX_VALUE_BYTES, Value, ValueError,
    check_name, key,
};
pub use document::builder::Builder;
pub use document::stage::{Prop, PropShape, Stage};
pub use document::{Direction, Document, Edge, EdgeId, Id, VertexId};
pub use edit::{Changes, Edit, EditError, NewEdge, NewVertex};
pub use editor::{Editor, Layer};
pub use skein_space::DrawingPoint;
