//! Selecting what a ray's path encloses.

use glam::{DVec2, DVec3};
use skein_scene::{Document, IdSet, VertexId};
use skein_space::{DrawingPoint, Placement, Pose, RoomPoint};

/// With more rays than this, every second one is dropped.
const MAX_RAYS: usize = 96;
/// A ray is kept once it has moved this many metres, a metre from the hand.
const FIRST_SPACING: f64 = 0.004;
/// Rays that lean further from the sweep's mean direction, as a cosine, are left out.
const MIN_COSINE: f64 = 0.05;

/// The rays of a sweep, in the drawing's frame: the other hand may move the drawing meanwhile.
#[derive(Clone, Debug)]
pub(crate) struct Sweep {
    rays: Vec<(DVec3, DVec3)>,
    spacing: f64,
}

impl Sweep {
    pub fn new() -> Self {
        Self { rays: Vec::new(), spacing: FIRST_SPACING }
    }

    pub fn extend(&mut self, hand: &Pose, placement: &Placement) {
        let ray = (
            placement.to_drawing(RoomPoint(hand.position)).0,
            placement.rotation.conjugate() * hand.forward(),
        );
        let mark = |&(origin, direction): &(DVec3, DVec3)| origin * placement.scale + direction;
        if self.rays.last().is_none_or(|last| mark(last).distance(mark(&ray)) >= self.spacing) {
            self.rays.push(ray);
        }
        if self.rays.len() > MAX_RAYS {
            self.rays = self.rays.iter().copied().step_by(2).collect();
            self.spacing *= 2.0;
        }
    }

    /// The sweep's outline, at the depth of a `point`.
    pub fn outline(&self, point: DrawingPoint) -> Vec<DrawingPoint> {
        let axis = self.axis();
        self.cuts(axis)
            .map(|(base, slope)| DrawingPoint(base + slope * point.0.dot(axis)))
            .collect()
    }

    /// The vertices that the outline at their own depth goes round. It is closed by a straight line.
    pub fn enclosed(&self, document: &Document) -> IdSet<VertexId> {
        let axis = self.axis();
        let (across, up) = axis.any_orthonormal_pair();
        let flat = |point: DVec3| DVec2::new(point.dot(across), point.dot(up));
        let cuts: Vec<_> = self.cuts(axis).map(|(base, slope)| (flat(base), flat(slope))).collect();
        let nearest =
            self.rays.iter().map(|(origin, _)| origin.dot(axis)).fold(f64::INFINITY, f64::min);
        let is_enclosed = |DrawingPoint(point)| {
            let (depth, seen) = (point.dot(axis), flat(point));
            depth > nearest
                && winding(cuts.iter().map(|&(base, slope)| base + slope * depth - seen)) != 0
        };
        document.vertices().filter(|&id| document.position(id).is_some_and(is_enclosed)).collect()
    }

    fn axis(&self) -> DVec3 {
        self.rays.iter().map(|(_, direction)| direction).sum::<DVec3>().normalize_or(DVec3::NEG_Z)
    }

    /// For each ray, where it is at depth zero along `axis`, and how that changes with depth.
    fn cuts(&self, axis: DVec3) -> impl Iterator<Item = (DVec3, DVec3)> {
        let ahead = self.rays.iter().filter(move |(_, direction)| direction.dot(axis) > MIN_COSINE);
        ahead.map(move |&(origin, direction)| {
            let slope = direction / direction.dot(axis);
            (origin - slope * origin.dot(axis), slope)
        })
    }
}

/// How many times a closed path goes round the origin.
fn winding(path: impl DoubleEndedIterator<Item = DVec2> + Clone) -> i32 {
    let Some(mut from) = path.clone().next_back() else { return 0 };
    let mut turns = 0;
    for to in path {
        turns += i32::from(from.y <= 0.0 && to.y > 0.0 && from.perp_dot(to) > 0.0);
        turns -= i32::from(from.y > 0.0 && to.y <= 0.0 && from.perp_dot(to) < 0.0);
        from = to;
    }
    turns
}
