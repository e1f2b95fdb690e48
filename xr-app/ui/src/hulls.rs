//! An outline round each open group.

use glam::{DAffine3, DVec3};
use skein_render::{FrameScene, MeshInstance, TriangleMesh};
use skein_scene::{Color, Document, DrawingPoint};
use skein_view::figure::{Figure, Hull, Mesh};
use skein_view::geometry::Bounds;

/// A hull's opacity, and that of one whose members are all dim.
const OPACITY: [u8; 2] = [170, 30];

struct HullMesh {
    mesh: TriangleMesh,
    centre: DrawingPoint,
    /// The drawing's units for each of the model's.
    unit: f64,
    color: Color,
}

#[derive(Default)]
pub struct Hulls(Vec<HullMesh>);

impl Hulls {
    /// Wraps the groups as they are now.
    pub fn of(document: &Document, figure: &Figure) -> Self {
        Self(figure.hulls(document).iter().filter_map(wrap).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add_to(&self, scene: &mut FrameScene) {
        let placement = scene.placement;
        for hull in &self.0 {
            let (scale, centre) =
                (DVec3::splat(hull.unit * placement.scale), placement.to_room(hull.centre));
            let transform =
                DAffine3::from_scale_rotation_translation(scale, placement.rotation, centre.0);
            scene.meshes.push(MeshInstance {
                mesh: hull.mesh.clone(),
                transform,
                tint: hull.color,
                is_outline: true,
            });
        }
    }
}

/// Each corner of a sphere moves to the member that reaches furthest along its normal. That gives a
/// rounded convex hull, of flat groups too.
fn wrap(hull: &Hull) -> Option<HullMesh> {
    let bounds = Bounds::around(hull.balls.iter().map(|ball| DrawingPoint(ball.0)))?;
    let (centre, unit, mut mesh) =
        (bounds.centre(), bounds.radius + hull.balls[0].1, Mesh::sphere(32));
    for (position, normal) in mesh.positions.iter_mut().zip(&mesh.normals) {
        *position = ((hull.reach(normal.as_dvec3()) - centre.0) / unit).as_vec3();
    }
    let color = hull.color.with_alpha(OPACITY[usize::from(hull.is_dim)]);
    Some(HullMesh { mesh: TriangleMesh::of_mesh(&mesh), centre, unit, color })
}
