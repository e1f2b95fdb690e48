//! What a flight could show on its way, by which its side is chosen.

use skein_scene::lens::Elements;
use skein_scene::{Document, Id};
use skein_space::DrawingPoint;

use crate::figure::Figure;
use crate::measure::Measure;

/// Of more vertices than this, a sample is judged.
const MAX_JUDGED: usize = 4000;

/// A sample of a drawing's vertices.
#[derive(Clone, Debug, Default)]
pub struct Context {
    /// Taken evenly.
    pub(super) points: Vec<DrawingPoint>,
    /// Points with what it is worth to see each, unless all are worth the same.
    pub(super) scored: Option<Vec<(DrawingPoint, f64)>>,
}

impl Context {
    /// The vertices that are shown. Each is worth its number in the measure `score`, if that is given.
    pub fn of(document: &Document, figure: &Figure, score: Option<&str>) -> Self {
        let (ids, points): (Vec<_>, Vec<_>) =
            figure.solids(document).map(|(id, solid)| (id, solid.centre)).unzip();
        let measure = score.and_then(|name| Measure::of(document, Elements::Vertices, name));
        let scores = measure.map(|measure| {
            let numbers = Vec::from_iter(measure.numbers());
            Vec::from_iter(ids.iter().map(|id| numbers[id.index()].unwrap_or(0.0)))
        });
        Self::new(&points, scores.as_deref())
    }

    pub(super) fn new(points: &[DrawingPoint], scores: Option<&[f64]>) -> Self {
        Self {
            points: points.iter().copied().step_by(points.len() / MAX_JUDGED + 1).collect(),
            scored: scores.and_then(|scores| sample_by_score(points, scores)),
        }
    }
}

/// Systematic sampling, in which no vertex that is worth much can be missed. `None` if none is worth
/// anything.
fn sample_by_score(points: &[DrawingPoint], scores: &[f64]) -> Option<Vec<(DrawingPoint, f64)>> {
    let unit =
        scores.iter().map(|score| score.abs()).reduce(f64::max).filter(|it| it.is_normal())?;
    let scored = points.iter().zip(scores).map(|(&point, score)| (point, score / unit));
    if points.len() <= MAX_JUDGED {
        return Some(scored.collect());
    }
    let stride = scored.clone().map(|it| it.1.abs()).sum::<f64>() / MAX_JUDGED as f64;
    let mut carried = 0.5;
    let draw = |(point, score): (DrawingPoint, f64)| {
        let reached: f64 = carried + score.abs() / stride;
        carried = reached.fract();
        (reached >= 1.0).then(|| (point, reached.floor().copysign(score)))
    };
    Some(scored.filter_map(draw).collect())
}
