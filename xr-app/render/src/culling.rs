//! What the eyes can see of a box, and how large it may appear to them.

use glam::{DAffine3, DVec3, Vec3A};
use skein_space::{EyeView, Fov};

use crate::view::PassView;

/// What is drawn reaches at most this many pixels beyond its true outline.
const FRINGE: f64 = 3.5;
/// The share by which the shaders' rounding could misjudge a distance.
const ROUNDING: f32 = 0.01;

/// A box along the axes.
#[derive(Clone, Copy)]
pub(crate) struct Aabb {
    min: Vec3A,
    max: Vec3A,
}

impl Aabb {
    pub const EMPTY: Self = Self { min: Vec3A::INFINITY, max: Vec3A::NEG_INFINITY };

    pub fn grow(&mut self, point: Vec3A) {
        (self.min, self.max) = (self.min.min(point), self.max.max(point));
    }

    pub fn distance(&self, point: Vec3A) -> f32 {
        point.distance(point.max(self.min).min(self.max))
    }
}

/// The least and the most pixels that a unit of length can span, in something whose `heights` above
/// a plane are known.
pub(crate) fn pixels_per_unit(
    frusta: &[Frustum],
    heights: impl Fn(&Plane) -> [f32; 2],
) -> [f32; 2] {
    frusta.iter().fold([f32::MAX, 0.0], |[min, max], frustum| {
        let [near, far] = heights(&frustum.sides[0]);
        let pixels = |depth: f32| 1.0 / (frustum.pixel * depth).max(1e-30);
        [min.min(pixels(far * (1.0 + ROUNDING))), max.max(pixels(near * (1.0 - ROUNDING)))]
    })
}

/// A plane through an eye, which faces into its view.
pub(crate) struct Plane {
    pub normal: Vec3A,
    /// The height of the origin above the plane.
    pub offset: f32,
}

impl Plane {
    /// The least and the greatest height of a box above the plane.
    pub fn heights(&self, &Aabb { min, max }: &Aabb) -> [f32; 2] {
        let (middle, half) = ((min + max) / 2.0, (max - min) / 2.0);
        let (height, reach) = (self.normal.dot(middle) + self.offset, self.normal.abs().dot(half));
        [height - reach, height + reach]
    }
}

/// What an eye sees, in the coordinates of the boxes.
pub(crate) struct Frustum {
    /// The first plane faces straight ahead.
    sides: [Plane; 5],
    /// The slope that a pixel spans.
    pixel: f32,
}

impl Frustum {
    /// Each eye's frustum. `to_room` may scale, but alike on all axes.
    pub fn each(view: &PassView<'_>, to_room: DAffine3) -> Vec<Self> {
        let scale = to_room.matrix3.x_axis.length();
        let back = (to_room.matrix3 / scale).transpose();
        let of = |eye: &EyeView| {
            let (Fov { left, right, up, down }, pixel) = (eye.fov, view.pixel(eye));
            let origin = (to_room.translation - eye.pose.position) / scale;
            let plane = |normal: DVec3| {
                let normal = eye.pose.orientation * normal.normalize();
                Plane { normal: (back * normal).as_vec3a(), offset: normal.dot(origin) as f32 }
            };
            // A disc that faces the eye is stretched towards the side of a wide view.
            let side = |outward: DVec3, slope: f64| {
                plane(-outward - DVec3::Z * (slope + FRINGE * pixel * slope.hypot(1.0)))
            };
            let sides = [
                plane(DVec3::NEG_Z),
                side(DVec3::NEG_X, -left),
                side(DVec3::X, right),
                side(DVec3::NEG_Y, -down),
                side(DVec3::Y, up),
            ];
            Self { sides, pixel: pixel as f32 }
        };
        view.eyes.iter().map(of).collect()
    }

    /// Whether anything within `margin` of a box may be in view.
    pub fn may_see(&self, aabb: &Aabb, margin: f32) -> bool {
        self.sides.iter().all(|side| side.heights(aabb)[1] >= -margin)
    }
}
