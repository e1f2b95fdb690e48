//! What stands beside the graph: the stage's props, and the hulls of open groups.

use glam::Vec3;
use serde::Serialize;
use skein_scene::{Color, DrawingPoint, PropShape};
use skein_view::figure::{Hull, Mesh};

use super::graph::packed;
use super::grid::Grid;
use super::shown::Shown;
use crate::packing::{Column, Packer};

/// A hull's opacity, and that of one whose members are all dim.
const HULL_OPACITY: [u8; 2] = [30, 8];
/// How many steps go round a hull, and round a sphere.
const HULL_STEPS: u32 = 28;
const SPHERE_STEPS: u32 = 96;
/// A mesh's coordinates are whole multiples of this.
const MESH_STEP: f32 = 1.0 / 8192.0;

#[derive(Debug, Serialize)]
pub struct Props {
    /// Two points for each line, and its colour.
    ends: [Column; 3],
    colors: Column,
    surfaces: Vec<Surface>,
    /// These are among the surfaces too. The page picks and labels nothing that is behind one.
    spheres: Vec<Sphere>,
    captions: Vec<Caption>,
}

#[derive(Debug, Serialize)]
struct Sphere {
    centre: [f32; 3],
    radius: f32,
    color: u32,
}

#[derive(Debug, Serialize)]
struct Surface {
    mesh: Triangles,
    color: u32,
}

#[derive(Debug, Serialize)]
struct Caption {
    at: [f32; 3],
    text: String,
    height: f32,
    color: u32,
}

/// A mesh. A column of vectors has all their X first, and then Y and Z.
#[derive(Debug, Serialize)]
pub struct Triangles {
    step: f32,
    positions: Column,
    normals: Column,
    corners: Column,
}

impl Triangles {
    pub fn of(mesh: &Mesh, packer: &mut Packer) -> Self {
        let mut pack = |points: &[Vec3]| {
            let steps = |axis| points.iter().map(move |it| (it[axis] / MESH_STEP).round() as i32);
            packer.deltas((0..3).flat_map(steps))
        };
        let (positions, normals) = (pack(&mesh.positions), pack(&mesh.normals));
        let corners = packer.deltas(mesh.triangles.iter().flatten().map(|it| it.cast_signed()));
        Self { step: MESH_STEP, positions, normals, corners }
    }
}

impl Props {
    pub fn of(shown: &Shown<'_>, grid: &Grid, packer: &mut Packer) -> Self {
        let (mut lines, mut meshes, mut captions) = (Vec::new(), Vec::new(), Vec::new());
        let mut spheres = Vec::new();
        for prop in &shown.document.stage().props {
            let (shape, color) = (&prop.shape, shown.figure.finish().theme.prop(prop));
            match *shape {
                PropShape::Text { at, ref text, height }
                | PropShape::Caption { at, ref text, height } => captions.push(Caption {
                    at: grid.point(at),
                    text: text.clone(),
                    height: grid.length(height),
                    color: packed(color),
                }),
                PropShape::Plane { .. } => meshes.push((plane(&shape.points(), grid), color)),
                PropShape::Sphere { centre, radius } => {
                    let (centre, radius) = (grid.point(centre), grid.length(radius));
                    spheres.push(Sphere { centre, radius, color: packed(color) });
                    meshes.push((ball(centre.into(), radius), color));
                }
                _ => lines.extend(shape.outline().into_iter().map(|ends| (ends, color))),
            }
        }
        meshes.extend(shown.figure.hulls(shown.document).iter().map(|hull| skin(hull, grid)));
        let ends = grid.pack(packer, lines.iter().flat_map(|&(ends, _)| ends));
        let colors = packer.plain(lines.iter().map(|&(_, color)| packed(color)));
        let surface =
            |(mesh, color)| Surface { mesh: Triangles::of(&mesh, packer), color: packed(color) };
        let surfaces = meshes.into_iter().map(surface).collect();
        Self { ends, colors, surfaces, spheres, captions }
    }
}

/// Both sides of a parallelogram, whose last corner is opposite its first.
fn plane(corners: &[DrawingPoint], grid: &Grid) -> Mesh {
    let positions = Vec::from_iter(corners.iter().map(|&corner| Vec3::from(grid.point(corner))));
    let normal = (positions[1] - positions[0]).cross(positions[2] - positions[0]);
    Mesh {
        normals: vec![normal.normalize_or(Vec3::Z); 4],
        triangles: vec![[0, 1, 3], [0, 3, 2], [0, 3, 1], [0, 2, 3]],
        positions,
    }
}

fn ball(centre: Vec3, radius: f32) -> Mesh {
    let mesh = Mesh::sphere(SPHERE_STEPS);
    Mesh {
        positions: mesh.normals.iter().map(|&normal| centre + normal * radius).collect(),
        ..mesh
    }
}

fn skin(hull: &Hull, grid: &Grid) -> (Mesh, Color) {
    let mut mesh = Mesh::sphere(HULL_STEPS);
    for (position, normal) in mesh.positions.iter_mut().zip(&mesh.normals) {
        *position = grid.point(DrawingPoint(hull.reach(normal.as_dvec3()))).into();
    }
    (mesh, hull.color.with_alpha(HULL_OPACITY[usize::from(hull.is_dim)]))
}
