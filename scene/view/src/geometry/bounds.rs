//! The room that a drawing takes.

use glam::DVec3;
use skein_scene::{Document, DrawingPoint, EdgeId, Globe, VertexId};

/// Vertices within this share of a globe's radius from their middle are framed without the globe.
const MAX_REGION: f64 = 0.5;

/// A box along the axes around some points, and a sphere about the box's middle around them too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The box's least corner.
    pub min: DrawingPoint,
    /// The box's greatest corner.
    pub max: DrawingPoint,
    /// The sphere's radius. It is zero for a single point.
    pub radius: f64,
    /// The mean of the points.
    pub centroid: DrawingPoint,
}

impl Bounds {
    /// The bounds of `points`, or `None` if there are none. No finite coordinate overflows.
    pub fn around(points: impl Iterator<Item = DrawingPoint> + Clone) -> Option<Self> {
        let (mut min, mut max, mut count) = (DVec3::INFINITY, DVec3::NEG_INFINITY, 0.0);
        for DrawingPoint(point) in points.clone() {
            (min, max, count) = (min.min(point), max.max(point), count + 1.0);
        }
        let centre = min / 2.0 + max / 2.0;
        let unit = (max - centre).max_element().max(f64::MIN_POSITIVE);
        let (mut sum, mut farthest) = (DVec3::ZERO, 0.0_f64);
        for offset in points.map(|point| (point.0 - centre) / unit) {
            sum += offset;
            farthest = farthest.max(offset.length_squared());
        }
        (count > 0.0).then(|| Self {
            min: DrawingPoint(min),
            max: DrawingPoint(max),
            radius: (farthest.sqrt() * unit).min(f64::MAX),
            centroid: DrawingPoint(centre + sum / count * unit),
        })
    }

    /// The bounds of the placed vertices.
    pub fn of_vertices(document: &Document) -> Option<Self> {
        Self::around(document.vertices().filter_map(|id| document.position(id)))
    }

    /// The bounds of the placed vertices, the bends and the props.
    pub fn of_drawing(document: &Document) -> Option<Self> {
        Self::around(Self::points(document, |_| true, |_| true))
    }

    /// The placed vertices and the bends that are wanted, and the props' points. A globe is left
    /// out if the vertices are all in one region of it.
    pub(crate) fn points(
        document: &Document,
        has_vertex: impl Fn(VertexId) -> bool + Clone,
        has_bends: impl Fn(EdgeId) -> bool,
    ) -> impl Iterator<Item = DrawingPoint> + Clone {
        let bends = document
            .bent_edges()
            .filter(|&(id, _)| has_bends(id))
            .flat_map(|(_, bends)| bends.iter().copied());
        let is_regional = document.stage().globe().is_some_and(|it| is_regional(document, it));
        let props =
            document.stage().props.iter().filter(|it| !(is_regional && it.shape.is_backdrop()));
        let props = props.flat_map(|prop| prop.shape.points());
        let others: Vec<_> = bends.chain(props).collect();
        let vertices = document.vertices().filter(move |&id| has_vertex(id));
        vertices.filter_map(|id| document.position(id)).chain(others)
    }

    /// The middle of the box and of the sphere.
    pub fn centre(&self) -> DrawingPoint {
        DrawingPoint(self.min.0 / 2.0 + self.max.0 / 2.0)
    }
}

/// Whether the vertices take up so little of a globe that a view of all of it would not show them.
fn is_regional(document: &Document, globe: Globe) -> bool {
    Bounds::of_vertices(document)
        .is_some_and(|it| it.radius > 0.0 && it.radius < MAX_REGION * globe.radius)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bounds_hold_at_any_magnitude() {
        assert_eq!(Bounds::around(std::iter::empty()), None);
        for unit in [2_f64.powi(-900), 1.0, 2_f64.powi(1020)] {
            let at = |x: f64, y: f64| DrawingPoint::new(x * unit, y * unit, 0.0);
            let points = [at(-3.0, -4.0), at(3.0, 4.0), at(3.0, 4.0), at(3.0, 4.0)];
            let bounds = Bounds::around(points.into_iter()).unwrap();
            assert_eq!((bounds.centre(), bounds.radius), (at(0.0, 0.0), 5.0 * unit));
            assert_eq!(bounds.centroid, at(1.5, 2.0));
        }
    }
}
