//! What a technique's plug-in shows.

use std::f64::consts::TAU;

use glam::DVec3;
use skein_interact::Feedback;
use skein_interact::technique::Shape;
use skein_render::{SphereMark, TubeMark};
use skein_scene::Color;
use skein_space::{Placement, RoomPoint};

use crate::marks::Marker;
use crate::theme;

const RING_PIECES: u8 = 48;
/// A tip's radius and a line's, as slopes from the head.
const TIP: f64 = 0.008;
const LINE: f64 = 0.0015;
/// A miniature has an even sample of more vertices or edges than this.
const MAX_COPIED: usize = 1500;
/// Of the miniatures in one frame, only so many are drawn.
const MAX_MINIATURES: usize = 2;

impl Marker<'_> {
    pub fn technique(&mut self, feedback: &Feedback<'_>) {
        let colors = theme::around(self.workspace.figure());
        if let Some(centre) = feedback.tip {
            let radius = TIP * centre.0.distance(self.head);
            self.scene.solid.spheres.push(SphereMark { centre, radius, color: colors.hover });
        }
        let mut miniatures = 0..MAX_MINIATURES;
        for (shape, color) in feedback.marks {
            match *shape {
                Shape::Curve(ref points) => self.line(points, *color),
                Shape::Ball(centre, radius) => {
                    let layer = if color.0[3] == u8::MAX {
                        &mut self.scene.solid
                    } else {
                        &mut self.scene.glowing
                    };
                    layer.spheres.push(SphereMark { centre, radius, color: *color });
                }
                Shape::Ring(axis, radius) => {
                    let points = (0..=RING_PIECES).map(|piece| {
                        let (sine, cosine) =
                            (TAU * f64::from(piece) / f64::from(RING_PIECES)).sin_cos();
                        RoomPoint(axis.transform(DVec3::new(cosine, sine, 0.0) * radius))
                    });
                    self.line(&Vec::from_iter(points), *color);
                }
                Shape::Miniature(placement) if miniatures.next().is_some() => {
                    self.miniature(&placement, feedback)
                }
                Shape::Miniature(_) => {}
            }
        }
    }

    fn line(&mut self, points: &[RoomPoint], color: Color) {
        let piece = |&ends: &[RoomPoint; 2]| TubeMark {
            ends,
            radius: LINE * ends[0].0.midpoint(ends[1].0).distance(self.head),
            color,
        };
        self.scene.solid.tubes.extend(points.array_windows().map(piece));
    }

    fn miniature(&mut self, placement: &Placement, feedback: &Feedback<'_>) {
        let (document, figure) = (self.workspace.document(), self.workspace.figure());
        let colors = theme::around(figure);
        for solid in figure.shown().sample(MAX_COPIED).filter_map(|id| figure.solid(document, id)) {
            let (centre, radius) =
                (placement.to_room(solid.centre), solid.size / 2.0 * placement.scale);
            self.scene.solid.spheres.push(SphereMark { centre, radius, color: solid.color });
        }
        let mut route = Vec::new();
        let stride = document.edge_slots().div_ceil(MAX_COPIED).max(1);
        let edges = (0..document.edge_slots() as u32).step_by(stride).map(skein_scene::EdgeId);
        for id in edges.filter(|&id| document.has_edge(id)) {
            figure.route(document, id, &mut route);
            let tube = figure.tube(document, id);
            self.scene.solid.tubes.extend(route.array_windows().map(|ends: &[_; 2]| TubeMark {
                ends: ends.map(|end| placement.to_room(end)),
                radius: tube.size / 2.0 * placement.scale,
                color: tube.color.unwrap_or(colors.ray),
            }));
        }
        if let Some((centre, radius)) = feedback.hover.and_then(|it| it.ball(document, figure)) {
            let (centre, radius) = (placement.to_room(centre), 1.6 * radius * placement.scale);
            self.scene.glowing.spheres.push(SphereMark { centre, radius, color: colors.hover });
        }
    }
}
