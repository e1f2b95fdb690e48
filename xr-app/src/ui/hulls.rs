//! A translucent skin round each open group.

use glam::{DAffine3, DVec3};
use skein_render::{Model, PlacedModel, Scene};
use skein_scene::figure::{Figure, Gathering, Mesh};
use skein_scene::geometry::Bounds;
use skein_scene::{Color, Document, DrawingPoint};

/// Of more open groups than this, only the first get a hull.
const MOST: usize = 64;
/// Of more members than this, an even sample is wrapped.
const MOST_WRAPPED: usize = 2000;
/// A hull's opacity, and that of one whose members are all dim.
const OPACITY: [u8; 2] = [6, 1];

struct Hull {
    model: Model,
    centre: DrawingPoint,
    /// The drawing's units for each of the model's.
    unit: f64,
    color: Color,
}

#[derive(Default)]
pub struct Hulls(Vec<Hull>);

impl Hulls {
    /// Wraps the groups as they are now.
    pub fn of(document: &Document, figure: &Figure) -> Self {
        let open = figure.look().gatherings.iter().filter(|gathering| !gathering.is_collapsed);
        Self(open.filter_map(|gathering| wrap(gathering, document, figure)).take(MOST).collect())
    }

    pub fn add_to(&self, scene: &mut Scene) {
        let placement = scene.placement;
        for hull in &self.0 {
            let (scale, centre) =
                (DVec3::splat(hull.unit * placement.scale), placement.to_room(hull.centre));
            let transform =
                DAffine3::from_scale_rotation_translation(scale, placement.rotation, centre.0);
            scene.models.push(PlacedModel { model: hull.model.clone(), transform, tint: hull.color });
        }
    }
}

/// Each corner of a sphere moves to the member that reaches furthest along its normal. That gives a
/// rounded convex hull, of flat groups too.
fn wrap(gathering: &Gathering, document: &Document, figure: &Figure) -> Option<Hull> {
    let members = gathering.members.iter().step_by(gathering.members.len() / MOST_WRAPPED + 1);
    let solids: Vec<_> = members.filter_map(|&id| figure.solid(document, id)).collect();
    let (bounds, margin) =
        (Bounds::around(solids.iter().map(|it| it.centre))?, 0.7 * figure.defaults().vertex_size);
    let (centre, unit) = (bounds.centre(), bounds.radius + margin);
    let balls: Vec<_> = (solids.iter())
        .map(|it| {
            (((it.centre.0 - centre.0) / unit).as_vec3(), ((it.size / 2.0 + margin) / unit) as f32)
        })
        .collect();
    let mut mesh = Mesh::sphere(24);
    for (position, &normal) in mesh.positions.iter_mut().zip(&mesh.normals) {
        let reached = balls.iter().map(|&(centre, radius)| centre + normal * radius);
        *position = reached.max_by(|a, b| a.dot(normal).total_cmp(&b.dot(normal)))?;
    }
    let is_dim = gathering.members.iter().all(|&id| figure.look().is_dim(id));
    let color = solids[0].color.with_alpha(OPACITY[usize::from(is_dim)]);
    Some(Hull { model: Model::of_mesh(&mesh), centre, unit, color })
}
