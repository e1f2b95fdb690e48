//! The eyes of a pass, and its fog.

use bytemuck::{Pod, Zeroable};
use glam::{DAffine3, DMat4, Vec3, Vec4};
use skein_space::{EyeView, Fov, RoomPoint};
use skein_view::figure::Finish;

/// Nothing nearer than this many metres to an eye is drawn. There is no far limit.
pub const NEAR: f32 = 0.02;

/// Things fade from `start` metres away, until `depth` further on they have lost `strength`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Fog {
    pub start: f32,
    pub depth: f32,
    pub strength: f32,
}

impl Fog {
    pub const NONE: Self = Self { start: 0.0, depth: 1.0, strength: 0.0 };
}

/// The eyes of one pass, and the picture that they are drawn into.
pub(crate) struct PassView<'a> {
    /// One eye, or two.
    pub eyes: &'a [EyeView],
    /// What both eyes, and all screens, measure distances from.
    pub head: RoomPoint,
    pub pixels: [u32; 2],
    pub samples: u32,
    pub background: [f32; 4],
    pub is_lit: bool,
    /// How what is lit looks.
    pub finish: Finish,
}

impl PassView<'_> {
    /// The slope that a pixel spans, along whichever side of it is longer.
    pub fn pixel(&self, eye: &EyeView) -> f64 {
        let (Fov { left, right, up, down }, [width, height]) =
            (eye.fov, self.pixels.map(f64::from));
        ((right - left) / width).max((up - down) / height)
    }

    /// The head, in the coordinates that `to_room` takes to the room.
    pub fn head_in(&self, to_room: DAffine3) -> Vec3 {
        let scale = to_room.matrix3.x_axis.length();
        let back = (to_room.matrix3 / scale).transpose();
        (back * (self.head.0 - to_room.translation) / scale).as_vec3()
    }
}

/// A transform as the shaders take it.
pub(crate) fn rows(transform: DAffine3) -> [Vec4; 3] {
    [0, 1, 2].map(|row| DMat4::from(transform).row(row).as_vec4())
}
