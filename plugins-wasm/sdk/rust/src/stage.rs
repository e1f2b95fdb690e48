//! What surrounds the graph, and where it is seen from. A colour is any CSS colour.

use crate::Point;
use crate::host::stage as host;
pub use host::{
    BackdropShape, Shape, clear_props, color_by, fade_by, label_by, props, set_aids, set_backdrop,
    set_background, size_by,
};

/// Adds the parallelogram whose sides run from `corner` to `first` and to `second`.
pub fn add_plane(corner: Point, first: Point, second: Point, color: &str) {
    host::add_prop(&Shape::Plane((corner.into(), first.into(), second.into())), color);
}

/// Adds a line.
pub fn add_line(from: Point, to: Point, color: &str) {
    host::add_prop(&Shape::Line((from.into(), to.into())), color);
}

/// Adds the box along the axes that has these opposite corners.
pub fn add_box(from: Point, to: Point, color: &str) {
    host::add_prop(&Shape::Cuboid((from.into(), to.into())), color);
}

/// Adds text that faces the viewer, with lines of this `height`.
pub fn add_text(middle: Point, text: &str, height: f64, color: &str) {
    host::add_prop(&Shape::Text((middle.into(), text.into(), height)), color);
}

/// Asks for the view from `eye` toward `target`.
pub fn set_camera(eye: Point, target: Point) {
    host::set_camera(eye.into(), target.into());
}

/// The eye and its target when the run began, if a person was looking.
pub fn camera() -> Option<[Point; 2]> {
    host::camera().map(|(eye, target)| [eye.into(), target.into()])
}
