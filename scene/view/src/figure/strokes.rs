//! The shapes that an edge can have, and the arrowhead at its end.

use glam::DVec3;
use skein_scene::DrawingPoint;

/// The length of an arrowhead that has room, in diameters of its tube. Its tip touches the target's sphere.
pub const ARROW_LENGTH: f64 = 4.5;
/// The width of its base, in diameters of its tube.
pub const ARROW_WIDTH: f64 = 2.8;
/// How long a dash and a dot are, and how far it is to the next, in diameters of the tube.
const DASH: [f64; 2] = [3.5, 7.0];
const DOT: [f64; 2] = [0.3, 2.6];
/// How far each tube of a double edge is from the middle, in diameters.
const DOUBLE_OFFSET: f64 = 0.9;

/// The value of an edge's `shape` attribute. They are those of GEXF.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the line of its name")]
pub enum EdgeShape {
    #[default]
    Solid,
    Dashed,
    Dotted,
    Double,
}

impl EdgeShape {
    /// Every shape.
    pub const ALL: [Self; 4] = [Self::Solid, Self::Dashed, Self::Dotted, Self::Double];

    /// Its name in files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Solid => "solid",
            Self::Dashed => "dashed",
            Self::Dotted => "dotted",
            Self::Double => "double",
        }
    }

    /// The shape of this [`name`](Self::name), in any case.
    pub fn parse(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|shape| shape.name().eq_ignore_ascii_case(name))
    }

    /// The ends of the strokes that a `line` of this `size` is drawn with. Dashes and dots reach both
    /// its ends, and there are from 2 to `most`.
    pub(super) fn strokes(
        self,
        line: &[DrawingPoint],
        size: f64,
        most: usize,
    ) -> Vec<DrawingPoint> {
        let pieces = line.array_windows().map(|ends| ends.map(|end| end.0));
        let [stroke, period] = match self {
            Self::Solid => return pieces.flatten().map(DrawingPoint).collect(),
            Self::Dashed => DASH,
            Self::Dotted => DOT,
            Self::Double => {
                let beside = |[from, to]: [DVec3; 2], side: f64| {
                    // Both are seen from the front.
                    let across = (to - from).cross(DVec3::Z).normalize_or(DVec3::X);
                    [from, to].map(|end| DrawingPoint(end + across * side * DOUBLE_OFFSET * size))
                };
                return pieces
                    .flat_map(|it| [beside(it, 1.0), beside(it, -1.0)])
                    .flatten()
                    .collect();
            }
        };
        let length: f64 = pieces.clone().map(|[from, to]| from.distance(to)).sum();
        let count = ((length / (period * size) + 1.0) as usize).clamp(2, most.max(2));
        let step = length / (count as f64 - 1.0 + stroke / period);
        let long = step * stroke / period;
        let long = if self == Self::Dotted { long.min(stroke * size) } else { long };
        let at = |mut along: f64| {
            let inside = pieces.clone().find_map(|[from, to]| {
                along -= from.distance(to);
                (along < 0.0).then(|| to.move_towards(from, -along))
            });
            inside.map(DrawingPoint).or(line.last().copied())
        };
        let starts = (0..count).map(|number| number as f64 * (length - long) / (count - 1) as f64);
        starts.flat_map(|start| [at(start), at(start + long)]).flatten().collect()
    }
}

/// The length and the width of the arrowhead on a tube of this `size`, whose last piece has this
/// `length` between balls of these `radii`. It shrinks so as to keep clear of the first ball.
pub fn arrowhead(size: f64, length: f64, radii: [f64; 2]) -> [f64; 2] {
    let room = length - radii[0] - radii[1];
    let length = (room - radii[0].min(0.4 * room)).min(ARROW_LENGTH * size).max(0.0);
    [length, length.max(1.4 * size).min(ARROW_WIDTH * size)]
}

#[cfg(test)]
mod tests {
    use skein_scene::testing::random_point;

    use super::*;

    #[test]
    fn dashes_and_dots_lie_in_order_on_their_line_from_end_to_end_with_gaps_between() {
        let mut random = fastrand::Rng::with_seed(1);
        for shape in [EdgeShape::Dashed, EdgeShape::Dotted].repeat(200) {
            let [from, to] = [0, 1].map(|_| random_point(&mut random));
            let (length, most) = (from.0.distance(to.0), random.usize(..60));
            let line = [from, DrawingPoint(from.0.lerp(to.0, random.f64())), to];
            let ends = shape.strokes(&line, 10_f64.powf(-4.0 * random.f64()), most);
            let along = Vec::from_iter(ends.iter().map(|end| end.0.distance(from.0)));
            assert!((4..=2 * most.max(2)).contains(&ends.len()) && ends.len().is_multiple_of(2));
            assert!(along.is_sorted_by(|a, b| a < b), "{along:?}");
            assert!(along[0] < 1e-9 && (along[along.len() - 1] - length).abs() < 1e-9);
            let mut detours = ends.iter().zip(&along).map(|(end, it)| it + end.0.distance(to.0));
            assert!(detours.all(|it| it < length + 1e-9));
        }
    }

    #[test]
    fn an_arrowhead_keeps_clear_of_the_source_however_thick_its_edge() {
        assert_eq!(arrowhead(1.0, 100.0, [3.0, 3.0]), [ARROW_LENGTH, ARROW_WIDTH]);
        assert_eq!(arrowhead(1.0, 5.0, [1.5, 1.0]), [1.5, 1.5]);
        assert_eq!(arrowhead(1.0, 2.0, [1.5, 1.0])[0], 0.0);
    }
}
