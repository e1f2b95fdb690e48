//! What a frame shows besides the document. All of it is in room space.

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use skein_scene::{Color, IdSet, VertexId};
use skein_space::{Placement, Pose, RoomPoint};

use crate::TriangleMesh;

/// Where the drawing is, and what stands around it.
#[derive(Clone, Debug)]
pub struct FrameScene {
    /// Where the drawing is in the room.
    pub placement: Placement,
    /// Replaces the document's background. It may be transparent.
    pub background: Option<Color>,
    /// The share of the edges that is drawn, from [`MIN_DETAIL`](crate::MIN_DETAIL) to 1. Below
    /// half, vertices give way too.
    pub detail: f32,
    /// Vertices that are shown in another colour.
    pub tint: Option<Tint>,
    /// Where fog is measured from, if not from midway between the eyes that are drawn: for one eye
    /// of a pair.
    pub head: Option<RoomPoint>,
    /// Lit spheres and tubes, which hide and are hidden like the drawing's own.
    pub solid: Marks,
    /// Rings and bands of light, which show through whatever is in front of them.
    pub glowing: Marks,
    /// Meshes. Translucent ones are drawn in this order.
    pub meshes: Vec<MeshInstance>,
    /// Panels, back to front.
    pub panels: Vec<PanelMesh>,
    /// How many of the first panels are a backdrop, which lies behind all else.
    pub backdrops: usize,
}

impl FrameScene {
    /// The drawing alone.
    pub fn new(placement: Placement) -> Self {
        let (solid, glowing) = Default::default();
        Self {
            placement,
            background: None,
            detail: 1.0,
            tint: None,
            head: None,
            solid,
            glowing,
            meshes: Vec::new(),
            panels: Vec::new(),
            backdrops: 0,
        }
    }
}

/// A colour for a set of vertices, which costs a frame the same however many they are.
#[derive(Clone, Debug, PartialEq)]
pub struct Tint {
    /// A bit for each vertex, from the lowest of the first word up.
    pub words: Arc<[u32]>,
    /// It is mixed into their own colours by its alpha.
    pub color: Color,
}

impl Tint {
    /// A tint for these `vertices`.
    pub fn new(vertices: &IdSet<VertexId>, color: Color) -> Self {
        let mut words = vec![0; vertices.last().map_or(0, |id| id.0 as usize / 32 + 1)];
        for (first, last) in vertices.runs().map(|run| run.into_inner()) {
            for word in first / 32..=last / 32 {
                let (from, to) = (first.saturating_sub(32 * word), (last - 32 * word).min(31));
                words[word as usize] |= u32::MAX << from & u32::MAX >> (31 - to);
            }
        }
        Self { words: words.into(), color }
    }
}

/// Spheres and tubes that are no part of the drawing.
#[derive(Clone, Debug, Default)]
pub struct Marks {
    /// The spheres.
    pub spheres: Vec<SphereMark>,
    /// The tubes.
    pub tubes: Vec<TubeMark>,
}

/// A sphere among [`Marks`].
#[derive(Clone, Copy, Debug)]
pub struct SphereMark {
    /// The centre of the sphere.
    pub centre: RoomPoint,
    /// The radius, in metres.
    pub radius: f64,
    /// The colour.
    pub color: Color,
}

/// A tube among [`Marks`].
#[derive(Clone, Copy, Debug)]
pub struct TubeMark {
    /// The centres of the tube's ends.
    pub ends: [RoomPoint; 2],
    /// The radius, in metres.
    pub radius: f64,
    /// The colour.
    pub color: Color,
}

/// A mesh, placed in the room.
#[derive(Clone, Debug)]
pub struct MeshInstance {
    /// The triangles.
    pub mesh: TriangleMesh,
    /// From the mesh's coordinates to the room.
    pub transform: DAffine3,
    /// Multiplies the mesh's colours. If it is translucent, so is the mesh.
    pub tint: Color,
    /// Whether it is only a line along its silhouette, with the faintest of fills. It must be translucent.
    pub is_outline: bool,
}

/// What `egui` painted, on a plane in the room.
#[derive(Clone, Debug)]
pub struct PanelMesh {
    /// Where `egui`'s origin is. Its X runs along the pose's X, and its Y down the pose's Y.
    pub corner: Pose,
    /// Metres for each of `egui`'s points.
    pub point_size: f64,
    /// Whether solid things in front of it hide it, as they must in stereo.
    pub is_occluded: bool,
    /// The parts that the drawing is not to hide even so. What lies before them is left out.
    pub cards: Vec<egui::Rect>,
    /// Whether it is a label, which a vertex that looks much larger than it does hide.
    pub is_label: bool,
    /// The triangles.
    pub primitives: Vec<egui::ClippedPrimitive>,
}

impl PanelMesh {
    /// One with nothing on it, that is drawn over all else.
    pub fn new(corner: Pose, point_size: f64) -> Self {
        let (is_occluded, cards, is_label, primitives) = Default::default();
        Self { corner, point_size, is_occluded, cards, is_label, primitives }
    }

    /// Where a rectangle's corners are in the room, clockwise from its top left.
    pub fn corners(&self, rect: egui::Rect) -> [DVec3; 4] {
        let [right, down] = self.steps();
        [rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom()]
            .map(|it| self.corner.position + right * f64::from(it.x) + down * f64::from(it.y))
    }

    /// The steps in the room of one point to the right, and of one point down.
    pub(crate) fn steps(&self) -> [DVec3; 2] {
        [DVec3::X, DVec3::NEG_Y].map(|step| self.corner.orientation * step * self.point_size)
    }
}
