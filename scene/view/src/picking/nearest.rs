//! The few vertices that are nearest to a point or a ray.

use glam::DVec3;
use skein_scene::{Document, DrawingPoint, VertexId};

use super::tree::Search;
use crate::figure::Figure;

/// How the gap to a vertex's surface is measured.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gauge {
    /// As the distance from the origin.
    Point,
    /// As the distance from a ray in this unit direction.
    Ray(DVec3),
    /// As the tangent of the angle from such a ray.
    Cone(DVec3),
}

/// A search for vertices, in the drawing's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vicinity {
    /// The point, or where the ray starts.
    pub origin: DrawingPoint,
    /// What "near" means.
    pub gauge: Gauge,
    /// The widest gap that counts.
    pub within: f64,
    /// How many are wanted.
    pub most: usize,
}

/// A vertex in a [`Vicinity`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Neighbour {
    /// The vertex.
    pub id: VertexId,
    /// Where it is shown.
    pub centre: DrawingPoint,
    /// Half its size.
    pub radius: f64,
    /// Zero or less if it is touched.
    pub gap: f64,
    /// The least comes first: by gap, and along a ray through several, by depth.
    rank: (f64, f64),
}

impl Vicinity {
    /// The vertex, if it is shown and near enough.
    pub(super) fn measure(
        &self,
        document: &Document,
        figure: &Figure,
        id: VertexId,
    ) -> Option<Neighbour> {
        let solid = figure.solid(document, id)?;
        let (offset, radius) = (solid.centre.0 - self.origin.0, solid.size / 2.0);
        let (gap, rank) = match self.gauge {
            Gauge::Point => (offset.length() - radius, (offset.length() - radius, 0.0)),
            Gauge::Ray(ray) | Gauge::Cone(ray) => {
                let depth = offset.dot(ray);
                let gap =
                    self.widen(offset.reject_from_normalized(ray).length() - radius, depth)?;
                (gap, (gap.max(0.0), depth))
            }
        };
        (gap <= self.within).then_some(Neighbour { id, centre: solid.centre, radius, gap, rank })
    }

    /// The gap of something that is this far beside the ray and along it, unless that is behind.
    fn widen(&self, aside: f64, depth: f64) -> Option<f64> {
        let is_angle = matches!(self.gauge, Gauge::Cone(_));
        (depth > 0.0).then(|| if is_angle { aside / depth } else { aside })
    }
}

pub(super) struct NearestSearch<'a> {
    pub document: &'a Document,
    pub figure: &'a Figure,
    pub vicinity: &'a Vicinity,
    /// In order.
    pub found: Vec<Neighbour>,
}

impl Search for NearestSearch<'_> {
    type Score = (f64, f64);

    fn bound(&self, centre: DVec3, half_size: DVec3) -> Option<Self::Score> {
        // Rounding must not rule out what just touches the box's side.
        let (offset, half_size) = (centre - self.vicinity.origin.0, half_size * (1.0 + 1e-9));
        let (gap, depth) = match self.vicinity.gauge {
            // A ball in the box is no deeper round the point than the box is.
            Gauge::Point => {
                let outside = offset.abs() - half_size;
                (outside.max(DVec3::ZERO).length() + outside.max_element().min(0.0), 0.0)
            }
            Gauge::Ray(ray) | Gauge::Cone(ray) => {
                let (outward, aside) = offset.reject_from_normalized(ray).normalize_and_length();
                let (depth, reach) = (offset.dot(ray), ray.abs().dot(half_size));
                let aside = (aside - outward.abs().dot(half_size)).max(0.0);
                (self.vicinity.widen(aside, depth + reach)?, depth - reach)
            }
        };
        (gap <= self.vicinity.within.max(0.0)).then_some((gap, depth))
    }

    fn wants(&self, score: Self::Score) -> bool {
        self.found.len() < self.vicinity.most
            || self.found.last().is_some_and(|it| score <= it.rank)
    }

    fn visit(&mut self, item: u32) {
        if let Some(new) = self.vicinity.measure(self.document, self.figure, VertexId(item)) {
            let place = self.found.partition_point(|it| (it.rank, it.id) < (new.rank, new.id));
            self.found.insert(place, new);
            self.found.truncate(self.vicinity.most);
        }
    }
}

#[cfg(test)]
mod tests {
    use skein_scene::testing::{random_document, random_point};

    use super::*;
    use crate::Drawing;

    #[test]
    fn the_nearest_are_those_of_a_scan() {
        let (mut random, mut touched) = (fastrand::Rng::with_seed(1), 0);
        let mut drawing = Drawing::new(random_document(&mut random, 300, 10));
        for round in 0..900 {
            let [origin, aim] = [(); 2].map(|()| random_point(&mut random));
            let ray = (aim.0 - origin.0).normalize();
            let gauge = [Gauge::Point, Gauge::Ray(ray), Gauge::Cone(ray)][round % 3];
            let within = [0.0, random.f64(), f64::INFINITY][random.usize(..3)];
            let vicinity = Vicinity { origin, gauge, within, most: random.usize(..9) };
            let (document, figure) = (drawing.document(), drawing.figure());
            let measure = |id| vicinity.measure(document, figure, id);
            let mut all = Vec::from_iter(document.vertices().filter_map(measure));
            all.sort_by(|a, b| a.rank.partial_cmp(&b.rank).unwrap());
            all.truncate(vicinity.most);
            touched += all.iter().filter(|it| it.gap < 0.0).count();
            assert_eq!(drawing.nearest(&vicinity), all, "{vicinity:?}");
        }
        assert!(touched > 20, "{touched}");
    }
}
