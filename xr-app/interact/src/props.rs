//! Moving a prop by hand: it follows the ray until `select` puts it down.

use skein_scene::geometry::Bounds;
use skein_scene::{Document, Edit};
use skein_space::DrawingPoint;

/// The middle of the prop with this place in the list.
pub(crate) fn middle(document: &Document, index: usize) -> Option<DrawingPoint> {
    let points = document.stage().props.get(index)?.shape.points();
    Some(Bounds::around(points.into_iter())?.centre())
}

/// The edit that puts a prop's middle at a point.
pub(crate) fn moved(document: &Document, index: usize, to: DrawingPoint) -> Option<Edit> {
    let (offset, mut stage) = (to.0 - middle(document, index)?.0, document.stage().clone());
    stage.props[index].shape.points_mut().into_iter().for_each(|point| point.0 += offset);
    Some(Edit::SetStage(stage))
}
