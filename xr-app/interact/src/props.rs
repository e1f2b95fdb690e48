//! Moving a prop by hand.

use glam::DVec3;
use skein_scene::geometry::Bounds;
use skein_scene::{Document, Edit, Stage};
use skein_space::DrawingPoint;

/// The middle of the prop with this place in the list.
pub(crate) fn middle(document: &Document, index: usize) -> Option<DrawingPoint> {
    let points = document.stage().props.get(index)?.shape.points();
    Some(Bounds::around(points.into_iter())?.centre())
}

/// The edit that puts a prop's middle at a point.
pub(crate) fn moved(document: &Document, index: usize, to: DrawingPoint) -> Option<Edit> {
    Some(shifted(document.stage(), index, to.0 - middle(document, index)?.0))
}

/// The edit that moves a prop which is there.
pub(crate) fn shifted(stage: &Stage, index: usize, offset: DVec3) -> Edit {
    let mut stage = stage.clone();
    stage.props[index].shape.points_mut().into_iter().for_each(|point| point.0 += offset);
    Edit::SetStage(stage)
}
