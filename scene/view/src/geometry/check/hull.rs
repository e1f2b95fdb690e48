//! Bounds around segments, and tests that say "apart" only where no rounding could have misled them.

use glam::DVec3;

use super::exact::Segment;

/// Several times the relative error of any one sum of products here, or of a unit vector.
const SLACK: f64 = 64.0 * f64::EPSILON;

/// A box along the axes.
#[derive(Clone, Copy)]
pub(super) struct Aabb {
    pub min: DVec3,
    pub max: DVec3,
}

impl Aabb {
    pub const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };

    pub fn at(point: DVec3) -> Self {
        Self { min: point, max: point }
    }

    pub fn around([from, to]: Segment) -> Self {
        Self { min: from.min(to), max: from.max(to) }
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn touches(&self, other: &Self) -> bool {
        (self.min.cmple(other.max) & other.min.cmple(self.max)).all()
    }

    pub fn centre(&self) -> DVec3 {
        self.min / 2.0 + self.max / 2.0
    }

    /// The least and the greatest product of its points with a vector.
    fn span(&self, along: DVec3) -> [f64; 2] {
        let (low, high) = (self.min * along, self.max * along);
        [low.min(high).element_sum(), low.max(high).element_sum()]
    }
}

/// The convex hull of two boxes: one around the segments' starts, and one around their ends. Long
/// segments that run side by side fill it far better than they fill one box.
#[derive(Clone, Copy)]
pub(super) struct Hull(pub [Aabb; 2]);

impl Hull {
    pub const EMPTY: Self = Self([Aabb::EMPTY; 2]);

    pub fn union(self, other: Self) -> Self {
        Self([0, 1].map(|end| self.0[end].union(other.0[end])))
    }

    pub fn aabb(&self) -> Aabb {
        self.0[0].union(self.0[1])
    }

    /// Whether some plane along the segment, or along the hull, certainly lies between the two.
    pub fn is_apart_from(&self, [from, to]: Segment) -> bool {
        let [starts, ends] = self.0;
        let (step, length) = (to - from, ends.centre() - starts.centre());
        let thickness = (starts.max - starts.min).max(ends.max - ends.min).max_element();
        // Planes along what is short beside the thickness seldom repay their cost.
        let is_long = |direction: &DVec3| direction.abs().max_element() > 2.0 * thickness;
        let mut directions = [step, length].into_iter().filter(is_long).peekable();
        if directions.peek().is_none() {
            return false;
        }
        let [starts, ends] = self.0.map(|it| Aabb { min: it.min - from, max: it.max - from });
        let all = starts.union(ends);
        let extent = all.min.abs().max(all.max.abs()).max(step.abs());
        let separates = |normal: DVec3| {
            // An overflow makes this infinite or NaN, and both comparisons false.
            let margin = 2.0 * normal.abs().dot(extent) * SLACK + f64::MIN_POSITIVE;
            let (first, second, tip) = (starts.span(normal), ends.span(normal), normal.dot(step));
            first[0].min(second[0]) > tip.max(0.0) + margin
                || first[1].max(second[1]) < tip.min(0.0) - margin
        };
        separates(step.cross(length))
            || directions.any(|along| DVec3::AXES.iter().any(|&axis| separates(along.cross(axis))))
    }
}

/// The unit vector from one point to another, or zero if they are the same.
pub(super) fn direction(from: DVec3, to: DVec3) -> DVec3 {
    let step = Some(to - from).filter(|it| it.is_finite()).unwrap_or(to / 2.0 - from / 2.0);
    (step / step.abs().max_element()).normalize_or_zero()
}

/// The directions in which a segment is seen from a point: part of a great circle.
pub(super) struct Arc {
    aabb: Aabb,
    normal: DVec3,
}

impl Arc {
    /// The shorter arc between two unit vectors.
    pub fn between(first: DVec3, second: DVec3) -> Self {
        let chord = Aabb::around([first, second]);
        let bulge = 1.0 - (first + second).length() / 2.0 + SLACK;
        let aabb = Aabb { min: chord.min - bulge, max: chord.max + bulge };
        Self { aabb, normal: first.cross(second) }
    }

    /// Whether it may pass through a box of unit vectors.
    pub fn may_touch(&self, directions: &Aabb) -> bool {
        self.aabb.touches(directions) && {
            let [least, most] = directions.span(self.normal);
            least <= SLACK && most >= -SLACK
        }
    }
}
