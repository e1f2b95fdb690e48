//! Moving a prop by hand.

use glam::DVec3;
use skein_scene::{Document, Edit, ListEdit, Prop, StageEdit};
use skein_space::DrawingPoint;
use skein_view::geometry::Bounds;

/// The middle of the prop with this index.
pub(crate) fn middle(document: &Document, index: usize) -> Option<DrawingPoint> {
    let points = document.stage().props.get(index)?.shape.points();
    Some(Bounds::around(points.into_iter())?.centre())
}

/// The edit that puts a prop's middle at a point.
pub(crate) fn moved(document: &Document, index: usize, to: DrawingPoint) -> Option<Edit> {
    let prop = document.stage().props.get(index)?;
    Some(shifted(index, prop, to.0 - middle(document, index)?.0))
}

/// The edit that moves the prop with this index.
pub(crate) fn shifted(index: usize, prop: &Prop, offset: DVec3) -> Edit {
    let mut moved = prop.clone();
    moved.shape.points_mut().into_iter().for_each(|point| point.0 += offset);
    StageEdit::Prop(ListEdit::Replace(index, prop.clone(), moved)).into()
}
