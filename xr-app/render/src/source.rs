//! The document that the GPU's geometry is made from, and the coordinates that it is put in.

use glam::{DAffine3, DVec3};
use skein_scene::{Document, DrawingPoint};
use skein_space::Placement;
use skein_view::figure::Figure;
use skein_view::geometry::Bounds;

use crate::Shading;
use crate::detail::Importance;

/// The coordinates that the GPU gets: the drawing's, centred and scaled to a radius of about 1, so
/// that 32 bits are enough wherever the drawing lies and however large it is.
#[derive(Clone, Copy)]
pub(crate) struct LocalSpace {
    origin: DVec3,
    unit: f64,
}

impl LocalSpace {
    pub const IDENTITY: Self = Self { origin: DVec3::ZERO, unit: 1.0 };

    /// The space that fits a drawing with these `bounds`.
    pub fn around(bounds: Option<Bounds>, figure: &Figure) -> Self {
        let unit = bounds.map_or(0.0, |bounds| bounds.radius).max(figure.defaults().vertex_size);
        Self { origin: bounds.map_or(DVec3::ZERO, |bounds| bounds.centre().0), unit }
    }

    pub fn point(&self, point: DrawingPoint) -> DVec3 {
        (point.0 - self.origin) / self.unit
    }

    pub fn length(&self, length: f64) -> f64 {
        length / self.unit
    }

    pub fn to_room(self, placement: &Placement) -> DAffine3 {
        let (scale, origin) =
            (placement.scale * self.unit, placement.to_room(DrawingPoint(self.origin)));
        DAffine3::from_scale_rotation_translation(DVec3::splat(scale), placement.rotation, origin.0)
    }
}

/// A document, with all that turns its elements into points and segments.
#[derive(Clone, Copy)]
pub(crate) struct GeometrySource<'a> {
    pub document: &'a Document,
    pub figure: &'a Figure,
    pub local: LocalSpace,
    pub shading: Shading,
    pub importance: &'a Importance,
}
