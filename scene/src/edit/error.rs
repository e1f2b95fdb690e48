//! Why an edit is refused.

use skein_space::DrawingPoint;

use crate::id::{EdgeId, VertexId};
use crate::value::ValueError;

/// No more proposals than these wait for a host.
pub const MAX_PROPOSALS: usize = 1000;

/// Why an edit was refused. The document is then as it was.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum EditError {
    #[error("there is no vertex number {}", .0.0)]
    NoVertex(VertexId),
    #[error("there is no edge number {}", .0.0)]
    NoEdge(EdgeId),
    #[error("edge number {} joins other vertices", .0.0)]
    OtherEnds(EdgeId),
    #[error("the filter, group, viewpoint, prop or note has been changed or removed since")]
    NoItem,
    #[error("there already is a vertex with the id {0:?}")]
    NameTaken(Box<str>),
    #[error("the vertex {0:?} still has edges")]
    HasEdges(Box<str>),
    #[error("number {0} is not free for the new element")]
    KeyTaken(u32),
    #[error("a number is not finite")]
    NotFinite,
    #[error("a viewpoint lacks a unit quaternion or a distance above 0")]
    UnusableViewpoint,
    #[error("a size, an opacity or the page of the look is out of its range")]
    UnusableLook,
    #[error("someone else is holding that")]
    Held,
    #[error("your invitation only lets you look")]
    OnlyLooking,
    #[error("the host has not answered your last {} edits", MAX_PROPOSALS)]
    Unanswered,
    #[error(transparent)]
    Value(#[from] ValueError),
}

pub(super) fn require(condition: bool, otherwise: EditError) -> Result<(), EditError> {
    if condition { Ok(()) } else { Err(otherwise) }
}

pub(crate) fn all_finite<'a>(
    points: impl IntoIterator<Item = &'a DrawingPoint>,
) -> Result<(), EditError> {
    require(points.into_iter().all(|point| point.0.is_finite()), EditError::NotFinite)
}
