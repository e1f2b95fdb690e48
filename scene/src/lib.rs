//! The document, its edits, and the gate and log that all edits pass.
//!
//! A reader makes a [`Document`] with a [`Builder`]. From then on it changes only by an [`Edit`].
//! A [`Store`] is the gate: it checks each edit, applies it and appends it to a [`Log`], which the
//! journal, the figure and a cluster's nodes each follow with a [`Cursor`] of their own.

mod builder;
mod color;
mod column;
mod document;
mod edit;
mod history;
mod id;
mod id_set;
pub mod lens;
mod log;
mod look;
mod palette;
mod provenance;
mod stage;
mod store;
pub mod stored;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
pub mod time;
mod value;
pub mod words;

pub use builder::Builder;
pub use color::Color;
pub use column::{DenseColumn, SparseColumn};
pub use document::{Attributes, Column, Document};
pub use edit::{
    Changes, Edit, EditError, LensEdit, ListEdit, MAX_PROPOSALS, NewEdge, NewVertex, Renumbering,
    StageEdit,
};
pub use history::{History, HistorySummary, UndoError, UndoStep};
pub use id::{Direction, Edge, EdgeId, Id, VertexId};
pub use id_set::IdSet;
pub use log::{Cursor, Log};
pub use provenance::{Credits, Provenance, ProvenanceEntry};
pub use skein_space::DrawingPoint;
pub use stage::{Globe, Note, Prop, PropShape, Stage};
pub use store::{Arrival, Author, Entry, Intake, Proposal, Revision, Step, Store};
pub use value::{
    Kind, MAX_JSON_DEPTH, MAX_NAME_BYTES, MAX_VALUE_BYTES, Value, ValueError, check_name, key,
};
