//! The uniforms of `view.wgsl`: the eyes, as seen from one space.

use bytemuck::{Pod, Zeroable};
use glam::{DAffine3, DVec3, Vec3, Vec4};
use skein_space::Fov;

use crate::clearing::Clearings;
use crate::view::{Fog, PassView, rows};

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

impl PassView<'_> {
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
