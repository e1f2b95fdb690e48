//! A small copy of the whole drawing, which shows where the person is and takes them where they touch it.

use glam::DVec3;
use skein_interact::Workspace;
use skein_render::{FrameScene, SphereMark, TubeMark};
use skein_scene::Color;
use skein_space::{DrawingPoint, Placement, Pose, RoomPoint};
use skein_view::geometry::Bounds;

use crate::theme;

/// In metres.
const RADIUS: f64 = 0.08;
/// Of more vertices than this it shows an even sample.
const MAX_VERTICES: usize = 300;
/// A hand touches it within this many of its radii.
const REACH: f64 = 1.25;

#[derive(Clone, Debug)]
pub struct Miniature {
    centre: DVec3,
    /// Where the drawing is, as the miniature. It is turned as the real one is.
    placement: Placement,
    vertices: Vec<(DVec3, Color)>,
    /// The person in it, or at its rim if they are outside.
    viewer: Pose,
}

impl Miniature {
    /// `None` if no vertex is shown.
    pub fn at(centre: DVec3, workspace: Workspace<'_>, head: &Pose) -> Option<Self> {
        let (document, figure) = (workspace.document(), workspace.figure());
        let sample =
            figure.shown().sample(MAX_VERTICES).filter_map(|id| figure.solid(document, id));
        let solids = Vec::from_iter(sample);
        let bounds = Bounds::around(solids.iter().map(|solid| solid.centre))?;
        let scale = RADIUS / bounds.radius.max(figure.defaults().vertex_size);
        let placement = Placement::putting(
            bounds.centre(),
            RoomPoint(centre),
            workspace.placement.rotation,
            scale,
        );
        let viewer = placement.to_room(workspace.placement.to_drawing(RoomPoint(head.position))).0;
        let position = centre + (viewer - centre).clamp_length_max(REACH * RADIUS);
        let vertices = solids.iter().map(|it| (placement.to_room(it.centre).0, it.color)).collect();
        Some(Self { centre, placement, vertices, viewer: Pose { position, ..*head } })
    }

    /// The point of the drawing that a hand touches.
    pub fn touched(&self, hand: &Pose) -> Option<DrawingPoint> {
        let is_inside = hand.position.distance(self.centre) < REACH * RADIUS;
        is_inside.then(|| self.placement.to_drawing(RoomPoint(hand.position)))
    }

    pub fn add_to(&self, scene: &mut FrameScene) {
        let radius = 0.22 * RADIUS / (self.vertices.len() as f64).cbrt().max(4.0);
        let vertex = |&(centre, color)| SphereMark { centre: RoomPoint(centre), radius, color };
        scene.solid.spheres.extend(self.vertices.iter().map(vertex));
        let [here, ahead] =
            [0.0, 0.3 * RADIUS].map(|it| RoomPoint(self.viewer.transform(DVec3::NEG_Z * it)));
        scene.solid.spheres.push(SphereMark {
            centre: here,
            radius: 0.07 * RADIUS,
            color: theme::SELECTION,
        });
        scene.solid.tubes.push(TubeMark {
            ends: [here, ahead],
            radius: 0.02 * RADIUS,
            color: theme::SELECTION,
        });
        let color = theme::HAND.with_alpha(70);
        scene.glowing.spheres.push(SphereMark {
            centre: RoomPoint(self.centre),
            radius: REACH * RADIUS,
            color,
        });
    }
}
