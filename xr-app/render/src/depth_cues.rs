//! The fog and the apparent size of a drawing, which follow from its distance to the eyes.

use glam::{DAffine3, DVec3};

use crate::culling::{Frustum, Plane, pixels_per_unit};
use crate::geometry::DrawingGeometry;
use crate::view::{Fog, PassView};

/// How much of its colour the far side of a drawing loses, on black and on white. Blending is
/// linear, so a little white does what much black does.
const FOG_STRENGTH: [f32; 2] = [0.7, 0.35];

pub(crate) struct DepthCues {
    pub fog: Fog,
    /// The least and the most pixels that a local unit of length can span.
    pub pixels_per_unit: [f32; 2],
}

impl DepthCues {
    pub fn of(
        to_room: DAffine3,
        drawing: &DrawingGeometry,
        view: &PassView<'_>,
        frusta: &[Frustum],
    ) -> Self {
        let (centre, scale) = (to_room.translation, to_room.matrix3.x_axis.length());
        // How far the drawing reaches from its middle along a direction in the room.
        let reach = |direction: DVec3| {
            (to_room.matrix3.transpose() * direction)
                .abs()
                .dot(drawing.extent)
                .min(drawing.reach * scale)
        };
        let pixels_per_unit = pixels_per_unit(frusta, |&Plane { normal, offset }| {
            let reach = normal.as_dvec3().abs().dot(drawing.extent).min(drawing.reach) as f32;
            [offset - reach, offset + reach]
        });

        // Both eyes share one fog, or a vertex would differ in colour between them.
        let head = view.head.0;
        let (distance, radius) = (centre.distance(head), drawing.reach * scale);
        let start = (distance - 0.5 * radius).max(0.0);
        // A flat drawing that is seen from the front has no depth to show.
        let relief = (2.0 * reach((centre - head).normalize_or(DVec3::Z)) / radius).min(1.0);
        let lightness = view.background[1];
        let strength =
            (FOG_STRENGTH[0] + (FOG_STRENGTH[1] - FOG_STRENGTH[0]) * lightness) * relief as f32;
        let fog = Fog { start: start as f32, depth: (distance + radius - start) as f32, strength };
        let has_fog = fog.depth > 0.0 && radius > 0.0 && !view.finish.is_flat;
        Self { fog: if has_fog { fog } else { Fog::NONE }, pixels_per_unit }
    }
}
