//! The page's coordinates, in which all that is shown fits the unit sphere.

use glam::DVec3;
use serde::Serialize;
use skein_scene::DrawingPoint;
use skein_space::Shot;
use skein_view::geometry::Bounds;

use crate::packing::{Column, Packer};

/// Points are rounded to this share of the smallest vertex's diameter.
const STEP_SHARE: f64 = 1.0 / 24.0;
/// The finest step is all that the GPU's floats hold. The coarsest keeps straight rows straight.
const STEPS: [f64; 2] = [1.0 / (1 << 23) as f64, 1.0 / (1 << 11) as f64];
/// How many different radii there are between one and its double.
const RADII_PER_OCTAVE: f64 = 32.0;

#[derive(Clone, Copy, Debug)]
pub struct Grid {
    centre: DVec3,
    /// How much of the drawing a unit of the page is.
    unit: f64,
    /// In units of the page.
    pub step: f64,
}

/// A radius, rounded so that many elements have the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(into = "f32")]
pub struct Radius(i16);

impl From<Radius> for f32 {
    fn from(Radius(steps): Radius) -> Self {
        (f64::from(steps) / RADII_PER_OCTAVE).exp2() as f32
    }
}

/// A [`Shot`] in the page's coordinates.
#[derive(Debug, Serialize)]
pub struct Camera {
    target: [f32; 3],
    orientation: [f32; 4],
    distance: f32,
}

impl Grid {
    /// The grid for these points, and for vertices of these diameters.
    pub fn around(
        points: impl Iterator<Item = DrawingPoint> + Clone,
        sizes: impl Iterator<Item = f64> + Clone,
    ) -> Self {
        let bounds = Bounds::around(points);
        let unit = sizes.clone().fold(bounds.map_or(0.0, |it| it.radius), f64::max);
        let unit = if unit.is_normal() { unit } else { 1.0 };
        let smallest = sizes.fold(unit, f64::min);
        Self {
            centre: bounds.map_or(DVec3::ZERO, |it| it.centre().0),
            unit,
            step: (STEP_SHARE * smallest / unit).clamp(STEPS[0], STEPS[1]),
        }
    }

    pub fn point(&self, point: DrawingPoint) -> [f32; 3] {
        ((point.0 - self.centre) / self.unit)
            .clamp(DVec3::splat(-1e9), DVec3::splat(1e9))
            .as_vec3()
            .into()
    }

    pub fn length(&self, length: f64) -> f32 {
        (length.abs() / self.unit).clamp(1e-9, 1e9) as f32
    }

    pub fn radius(&self, diameter: f64) -> Radius {
        Radius((f64::from(self.length(diameter / 2.0)).log2() * RADII_PER_OCTAVE).round() as i16)
    }

    pub fn camera(&self, shot: &Shot) -> Camera {
        Camera {
            target: self.point(shot.target),
            orientation: shot.orientation.as_quat().into(),
            distance: self.length(shot.distance),
        }
    }

    /// A column for each axis, in steps.
    pub fn pack(
        &self,
        packer: &mut Packer,
        points: impl Iterator<Item = DrawingPoint> + Clone,
    ) -> [Column; 3] {
        [0, 1, 2].map(|axis| {
            let place = |point: DrawingPoint| (point.0[axis] - self.centre[axis]) / self.unit;
            packer.deltas(points.clone().map(|point| (place(point) / self.step).round() as i32))
        })
    }
}
