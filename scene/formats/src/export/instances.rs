//! A large scene's bodies as instances, for glTF's `EXT_mesh_gpu_instancing`.
//!
//! Bodies are taken in batches, and each batch is sorted into groups that share a mesh and a
//! material. Going through the batches twice, once to count and once to write, keeps only one in memory.

use std::io::{self, Write};

use hashbrown::HashSet;
use skein_scene::{Color, VertexId};

use super::scene::{Body, Form, Scene};

const BATCH_BODIES: usize = 1 << 20;
/// Each colour takes a material, and a node in every batch. Past this many they are rounded.
const MAX_COLORS: usize = 4096;
/// The attributes of an instance: each one's name, its type, and its bytes.
pub const ATTRIBUTES: [(&str, &str, usize); 3] =
    [("TRANSLATION", "VEC3", 12), ("ROTATION", "VEC4", 16), ("SCALE", "VEC3", 12)];

/// A body, and the vertex that it is if it is one.
pub type Instance = (Option<VertexId>, Body);

pub struct Instances<'a> {
    scene: &'a Scene<'a>,
    pub rounds_colors: bool,
}

impl<'a> Instances<'a> {
    pub fn of(scene: &'a Scene<'a>) -> Self {
        let mut colors = HashSet::new();
        let rounds_colors =
            scene.bodies().any(|body| colors.insert(body.color) && colors.len() > MAX_COLORS);
        Self { scene, rounds_colors }
    }

    /// Visits each group of instances that have one form and one colour, and are all vertices or all
    /// not. The groups and their order are the same each time.
    pub fn for_each_group(
        &self,
        mut visit: impl FnMut(&[Instance]) -> io::Result<()>,
    ) -> io::Result<()> {
        let vertices = self.scene.vertices().map(|(id, body)| (Some(id), body));
        let mut all = vertices.chain(self.scene.other_bodies().map(|body| (None, body))).peekable();
        let group = |(id, body): &Instance| -> (bool, Form, [u8; 4]) {
            (id.is_none(), body.form, body.color.0)
        };
        let mut batch = Vec::new();
        while all.peek().is_some() {
            batch.clear();
            batch.extend(
                all.by_ref()
                    .take(BATCH_BODIES)
                    .map(|(id, body)| (id, Body { color: self.color(body.color), ..body })),
            );
            batch.sort_unstable_by_key(|instance| (group(instance), instance.0));
            batch.chunk_by(|left, right| group(left) == group(right)).try_for_each(&mut visit)?;
        }
        Ok(())
    }

    /// Rounding leaves 16 levels of red, green and blue, and 4 of opacity.
    fn color(&self, color: Color) -> Color {
        let round = |level: u8, step: u16| ((u16::from(level) + step / 2) / step * step) as u8;
        let Color([red, green, blue, alpha]) = color;
        if self.rounds_colors {
            Color([round(red, 17), round(green, 17), round(blue, 17), round(alpha, 85).max(85)])
        } else {
            color
        }
    }

    /// Writes the [`ATTRIBUTES`] of each group, one attribute after the other.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut columns = [const { Vec::new() }; 3];
        self.for_each_group(|group| {
            for (_, body) in group {
                let (scale, rotation) = body.scale_and_rotation();
                let place = (body.from - self.scene.centre).as_vec3();
                let numbers: [&[f32]; 3] = [
                    &place.to_array(),
                    &rotation.as_quat().normalize().to_array(),
                    &scale.as_vec3().to_array(),
                ];
                for (column, numbers) in columns.iter_mut().zip(numbers) {
                    column.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
                }
            }
            columns.iter_mut().try_for_each(|column| out.write_all(column).map(|()| column.clear()))
        })
    }
}
