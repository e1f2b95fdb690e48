//! Lines straight down to the ground, which show where points are in depth.

use glam::DVec3;
use skein_render::{FrameScene, Ground, SphereMark, TubeMark};
use skein_scene::{Document, IdSet, VertexId};
use skein_space::DrawingPoint;
use skein_view::figure::Figure;

use crate::theme;

/// More lines than the first of these grow thinner, or they would be a curtain. Of more vertices
/// than the second, an even sample has them.
const COUNTS: [usize; 2] = [12, 1000];

/// Adds a line under each of these `vertices` and any `cursor`, with a spot where it lands.
pub fn add(
    scene: &mut FrameScene,
    (document, figure): (&Document, &Figure),
    (vertices, cursor): (&IdSet<VertexId>, Option<DrawingPoint>),
    ground: &Ground,
    head: DVec3,
) {
    let solids = vertices.sample(COUNTS[1]).filter_map(|id| figure.solid(document, id));
    let width = (COUNTS[0] as f64 / vertices.len().min(COUNTS[1]) as f64).sqrt().min(1.0);
    let color = theme::around(figure).ray;
    for (point, width) in solids.map(|it| (it.centre, width)).chain(cursor.map(|it| (it, 1.0))) {
        let foot = DrawingPoint(point.0.with_y(ground.corner.0.y));
        let ends = [point, foot].map(|end| scene.placement.to_room(end));
        let radius = theme::HAIRLINE * ends[1].0.distance(head);
        scene.solid.tubes.push(TubeMark { ends, radius: radius * width, color });
        scene.solid.spheres.push(SphereMark {
            centre: ends[1],
            radius: 4.0 * radius * width.sqrt(),
            color,
        });
    }
}
