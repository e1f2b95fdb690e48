//! The uniforms of `view.wgsl`: the eyes, as seen from one space.

use bytemuck::{Pod, Zeroable};
use glam::{DAffine3, DMat4, DVec3, Vec3, Vec4};
use skein_space::{EyeView, Fov, RoomPoint};
use skein_view::figure::Finish;

use crate::clearing::Clearings;

/// Nothing nearer than this many metres to an eye is drawn. There is no far limit.
pub const NEAR: f32 = 0.02;
/// Towards the light. It is fixed in the room, so that the screens of a CAVE agree.
const LIGHT: DVec3 = DVec3::new(-0.42, 0.68, 0.6);

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct EyeUniforms {
    rows: [Vec4; 3],
    lens: Vec4,
    light: Vec3,
    pixel: f32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ViewUniforms {
    eyes: [EyeUniforms; 2],
    background: [f32; 4],
    head: Vec4,
    fog: Fog,
    scale: f32,
    samples: u32,
    shading: u32,
    pixels: [f32; 2],
    clearings: Clearings,
}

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

    /// The uniforms for things whose coordinates `to_room` takes to the room. It may scale, but
    /// alike on all axes.
    pub fn uniforms(&self, to_room: DAffine3, fog: Fog, clearings: &Clearings) -> ViewUniforms {
        let eye = |index: usize| {
            let eye = &self.eyes[index.min(self.eyes.len() - 1)];
            let Fov { left, right, up, down } = eye.fov;
            let from_room = eye.pose.inverse();
            let to_view =
                DAffine3::from_rotation_translation(from_room.orientation, from_room.position);
            let (width, height) = (right - left, up - down);
            let lens = [2.0 / width, 2.0 / height, -(right + left) / width, -(up + down) / height];
            EyeUniforms {
                rows: rows(to_view * to_room),
                lens: lens.map(|value| value as f32).into(),
                light: (from_room.orientation * LIGHT.normalize()).as_vec3(),
                pixel: self.pixel(eye) as f32,
            }
        };
        ViewUniforms {
            eyes: [eye(0), eye(1)],
            background: self.background,
            head: self.head_in(to_room).extend(1.0),
            fog,
            scale: to_room.matrix3.x_axis.length() as f32,
            samples: self.samples,
            shading: match (self.is_lit, self.finish.is_flat, self.finish.is_checkered) {
                (false, ..) => 0,
                (true, false, false) => 1,
                (true, true, _) => 2,
                (true, false, true) => 3,
            },
            pixels: self.pixels.map(|side| side as f32),
            clearings: *clearings,
        }
    }
}

/// A transform as the shaders take it.
pub(crate) fn rows(transform: DAffine3) -> [Vec4; 3] {
    [0, 1, 2].map(|row| DMat4::from(transform).row(row).as_vec4())
}
