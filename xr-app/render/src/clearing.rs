//! Clearings: the spaces between the head and a widget, in which none of the drawing is shown. So a
//! person inside a drawing can read the widget, and yet nothing is painted over what is nearer.

use bytemuck::{Pod, Zeroable};
use glam::{DAffine3, DVec2, DVec3, Vec4, dvec2};
use skein_space::{Quad, RoomPoint};

/// As in `view.wgsl`.
const MAX_CLEARINGS: usize = 4;
/// A clearing is this many metres wider than the head needs, for the eyes on either side of it.
const MARGIN: f64 = 0.04;

/// Each is a pyramid of five planes, with its inside on their positive sides.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Clearings {
    planes: [[Vec4; 5]; MAX_CLEARINGS],
    /// No clearing goes further from the head.
    reach: f32,
    padding: [u32; 3],
}

impl Clearings {
    pub const NONE: Self = Self {
        planes: [[Vec4::new(0.0, 0.0, 0.0, -1e30); 5]; MAX_CLEARINGS],
        reach: -1e30,
        padding: [0; 3],
    };

    /// Those before the first few `widgets`, in the coordinates that `to_room` takes to the room.
    pub fn before(widgets: &[(Quad, DVec2)], head: RoomPoint, to_room: DAffine3) -> Self {
        let (mut clearings, scale) = (Self::NONE, to_room.matrix3.x_axis.length());
        let plane = |normal: DVec3, through: DVec3| {
            let along = to_room.matrix3.transpose() * normal;
            (along.extend(normal.dot(to_room.translation - through)) / scale).as_vec4()
        };
        let seen = widgets.iter().filter(|(quad, _)| quad.faces(head.0));
        for (planes, &(quad, size)) in clearings.planes.iter_mut().zip(seen) {
            let corners = [DVec2::ZERO, dvec2(size.x, 0.0), size, dvec2(0.0, size.y)];
            let corners = corners.map(|corner| quad.to_room(corner).0 - head.0);
            for side in 0..4 {
                let inward = corners[side].cross(corners[(side + 1) % 4]).normalize_or_zero();
                planes[side] = plane(inward, head.0 - inward * MARGIN);
                let reach = (corners[side].length() + 2.0 * MARGIN) / scale;
                clearings.reach = clearings.reach.max(reach as f32);
            }
            planes[4] = plane(quad.corner.orientation * DVec3::Z, quad.corner.position);
        }
        clearings
    }
}
