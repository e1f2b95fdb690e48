//! What a frame shows besides the document. All of it is in room space.

use glam::{DAffine3, DVec3};
use skein_scene::Color;
use skein_space::{Placement, Pose, RoomPoint};

use crate::Model;

/// Where the drawing is, and what stands around it.
#[derive(Clone, Debug)]
pub struct Scene {
    /// Where the drawing is in the room.
    pub placement: Placement,
    /// Replaces the document's background. It may be transparent.
    pub background: Option<Color>,
    /// Above 1, only one edge in so many is drawn, and from 5 on fewer vertices too: for late frames.
    pub thinning: u32,
    /// Where fog is measured from, if not from midway between the eyes that are drawn: for one eye
    /// of a pair.
    pub head: Option<RoomPoint>,
    /// Lit spheres and tubes, which hide and are hidden like the drawing's own.
    pub solid: Marks,
    /// Rings and bands of light, which show through whatever is in front of them.
    pub glowing: Marks,
    /// Meshes. Translucent ones are drawn in this order.
    pub models: Vec<PlacedModel>,
    /// Panels, back to front.
    pub panels: Vec<Panel>,
}

impl Scene {
    /// The drawing alone.
    pub fn new(placement: Placement) -> Self {
        let (solid, glowing) = Default::default();
        Self {
            placement,
            background: None,
            thinning: 1,
            head: None,
            solid,
            glowing,
            models: Vec::new(),
            panels: Vec::new(),
        }
    }
}

/// Spheres and tubes that are no part of the drawing.
#[derive(Clone, Debug, Default)]
pub struct Marks {
    /// The spheres.
    pub balls: Vec<Ball>,
    /// The tubes.
    pub rods: Vec<Rod>,
}

/// A sphere among [`Marks`].
#[derive(Clone, Copy, Debug)]
pub struct Ball {
    /// Its middle.
    pub centre: RoomPoint,
    /// In metres.
    pub radius: f64,
    /// Its colour.
    pub color: Color,
}

/// A tube among [`Marks`].
#[derive(Clone, Copy, Debug)]
pub struct Rod {
    /// The middles of its ends.
    pub ends: [RoomPoint; 2],
    /// In metres.
    pub radius: f64,
    /// Its colour.
    pub color: Color,
}

/// One showing of a model.
#[derive(Clone, Debug)]
pub struct PlacedModel {
    /// Which model.
    pub model: Model,
    /// From the model's coordinates to the room.
    pub transform: DAffine3,
    /// Multiplies the model's colours. If it is translucent, so is the model.
    pub tint: Color,
}

/// What `egui` painted, on a plane in the room.
#[derive(Clone, Debug)]
pub struct Panel {
    /// Where `egui`'s origin is. Its X runs along the pose's X, and its Y down the pose's Y.
    pub corner: Pose,
    /// Metres for each of `egui`'s points.
    pub point_size: f64,
    /// Whether solid things in front of it hide it, as suits a label and not a menu.
    pub is_occluded: bool,
    /// The triangles.
    pub primitives: Vec<egui::ClippedPrimitive>,
}

impl Panel {
    /// The steps in the room of one point to the right, and of one point down.
    pub(crate) fn steps(&self) -> [DVec3; 2] {
        [DVec3::X, DVec3::NEG_Y].map(|step| self.corner.orientation * step * self.point_size)
    }
}
