//! The sizes and colours of elements that have none of their own.

use serde::{Deserialize, Serialize};
use skein_scene::{Color, Document, DrawingPoint, EdgeId, Value, key};

use super::theme::Theme;
use crate::geometry::Bounds;

/// How many edges, or vertices, a median is taken from.
const SAMPLES: usize = 101;
/// Above this many vertices the gaps between them are not measured, as they are too small to see.
const MAX_FOR_GAPS: usize = 2000;
/// The radius that is assumed for a drawing of less than two points.
const LONE_RADIUS: f64 = 0.5;

/// From few edges to many. Lightness rises along it, so it reads in anaglyph and without colour.
const RAMP: [Color; 5] = [
    Color::hex(0x4583e6),
    Color::hex(0x38bdd8),
    Color::hex(0x7fdcb4),
    Color::hex(0xffd166),
    Color::hex(0xfff0c8),
];
/// The same on a light background, where the hubs are the darkest.
const RAMP_ON_WHITE: [Color; 5] = [
    Color::hex(0x7fb0ec),
    Color::hex(0x3b92d0),
    Color::hex(0x1b7f8c),
    Color::hex(0x8a3d7a),
    Color::hex(0x4d1742),
];
/// An edge of a sparse graph is this share of a vertex across.
const EDGE_SHARE: f64 = 0.13;
/// Edges thin out until together they would cover the drawing's outline no more often than this,
/// or until they have this share of their width left. One that is thinner than a pixel is faint.
const MAX_COVER: f64 = 0.6;
const THINNEST: f64 = 1.0 / 60.0;

/// What a drawing's extent and density suggest. It is measured once for each layout, so that
/// nothing swells or shrinks while the person edits.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct DefaultSizes {
    /// The diameter of a vertex of mean degree.
    pub vertex_size: f64,
    /// The diameter of an edge.
    pub edge_size: f64,
    /// The mean degree, or 2 if that is less.
    pub mean_degree: f64,
    /// The median distance between two vertices. It is about the radius of the drawing without its strays.
    pub spread: f64,
}

impl DefaultSizes {
    /// Whether its numbers are sizes.
    pub fn is_usable(&self) -> bool {
        let sizes = [self.vertex_size, self.edge_size, self.mean_degree, self.spread];
        sizes.iter().all(|size| (0.0..=f64::MAX).contains(size))
    }

    /// Measures a drawing.
    pub fn of(document: &Document) -> Self {
        let vertices = document.vertex_count().max(1) as f64;
        let mean_degree = (2.0 * document.edge_count() as f64 / vertices).max(2.0);
        let (length, spread) = (median(edge_lengths(document)), spread(document));
        let vertex_size = given_size(document).unwrap_or_else(|| fitting_size(document, length));
        // In a dense graph the edges thin out, or they would hide the vertices.
        let distinct = distinct_share(document);
        let by_degree = vertex_size * EDGE_SHARE * sparseness(mean_degree * distinct);
        let by_cover = covering_size(document, mean(edge_lengths(document)), spread);
        let by_cover = by_cover.map(|size| size / distinct);
        let edge_size = by_cover
            .map_or(by_degree, |size| (MAX_COVER * size).clamp(by_degree * THINNEST, by_degree));
        Self { vertex_size, edge_size, mean_degree, spread: spread.unwrap_or(0.0) }
    }

    /// These sizes with edges as thick as a recording of version 1 saw them, since its hands aim at those.
    pub fn with_version_1_edges(self, document: &Document) -> Self {
        let by_degree = self.vertex_size * 0.24 * sparseness(self.mean_degree);
        let by_cover = covering_size(document, median(edge_lengths(document)), spread(document));
        let edge_size =
            by_cover.map_or(by_degree, |size| (1.1 * size).clamp(by_degree / 5.0, by_degree));
        Self { edge_size, ..self }
    }

    /// The diameter and the colour of a vertex of this degree: hubs are larger, and stand out more.
    pub fn vertex(&self, degree: usize, theme: Theme) -> (f64, Color) {
        let ramp = if theme == Theme::Light { RAMP_ON_WHITE } else { RAMP };
        let octaves = ((degree as f64 + 1.0) / (self.mean_degree + 1.0)).log2();
        let place = (octaves * 1.35 + 0.9).clamp(0.0, (RAMP.len() - 1) as f64);
        let stop = (place as usize).min(RAMP.len() - 2);
        let size = self.vertex_size * (octaves.clamp(-1.5, 4.0) * 0.33).exp2();
        (size, ramp[stop].mix(ramp[stop + 1], place - stop as f64))
    }
}

/// The median `size`, if most vertices have one.
fn given_size(document: &Document) -> Option<f64> {
    let column = document.vertex_attributes().column(key::SIZE)?;
    let sizes = column.iter().filter_map(|(_, value)| Value::as_number(value));
    (column.len() * 2 >= document.vertex_count()).then(|| median(sizes))?
}

/// A diameter that leaves a picture of the whole drawing neither empty nor clotted.
fn fitting_size(document: &Document, edge_length: Option<f64>) -> f64 {
    let radius = Bounds::of_vertices(document).map(|bounds| bounds.radius);
    let radius = radius.filter(|&radius| radius > 0.0).unwrap_or(LONE_RADIUS);
    // Large vertices would hide the map or the globe that they are read against.
    let least =
        if document.stage().props.iter().any(|it| it.shape.is_backdrop()) { 400 } else { 24 };
    let by_count = 0.29 * radius * (document.vertex_count().max(least) as f64).powf(-0.36);
    let limits = [edge_length.map(|length| 0.42 * length), gap(document).map(|gap| 0.6 * gap)];
    limits.into_iter().flatten().fold(by_count, f64::min)
}

/// About what share of the edges lie on a line of their own. Those that recur in time share one.
fn distinct_share(document: &Document) -> f64 {
    let Some(lives) = document.edge_attributes().column(key::TIMESET) else { return 1.0 };
    let share = |(id, _): (EdgeId, _)| {
        let mut ends = [document.edge(id).source, document.edge(id).target];
        ends.sort_by_key(|&end| document.degree(end));
        let joins = |&other: &EdgeId| document.edge(other).opposite(ends[0]) == ends[1];
        1.0 / document.incident(ends[0]).filter(joins).count() as f64
    };
    let timed = mean(lives.iter().step_by(lives.len() / SAMPLES + 1).map(share)).unwrap_or(1.0);
    1.0 - (1.0 - timed) * lives.len() as f64 / document.edge_count() as f64
}

/// 1 for a graph of few edges, and less the more it has.
fn sparseness(mean_degree: f64) -> f64 {
    (4.0 / mean_degree).min(1.0).powf(0.6)
}

/// The width at which edges of this `length` would together cover the drawing's outline once.
fn covering_size(document: &Document, length: Option<f64>, spread: Option<f64>) -> Option<f64> {
    Some(std::f64::consts::PI * spread? * (spread? / length?) / document.edge_count() as f64)
}

/// The lengths of a sample of the edges.
fn edge_lengths(document: &Document) -> impl Iterator<Item = f64> {
    let sampled = document.edges().step_by(document.edge_count() / SAMPLES + 1);
    sampled.filter_map(|(_, edge)| {
        Some(document.position(edge.source)?.0.distance(document.position(edge.target)?.0))
    })
}

fn spread(document: &Document) -> Option<f64> {
    let sampled = document.vertices().step_by(document.vertex_count() / SAMPLES + 1);
    let points: Vec<_> = sampled.filter_map(|id| document.position(id)).collect();
    median(points.iter().flat_map(|from| points.iter().map(|to| from.0.distance(to.0))))
}

/// The median distance from a vertex to the nearest other.
fn gap(document: &Document) -> Option<f64> {
    if document.vertex_count() > MAX_FOR_GAPS {
        return None;
    }
    let points: Vec<_> = document.vertices().filter_map(|id| document.position(id)).collect();
    let nearest = |from: &DrawingPoint| {
        let distances = points.iter().map(|to| from.0.distance(to.0));
        distances.filter(|&distance| distance > 0.0).reduce(f64::min)
    };
    median(points.iter().step_by(points.len() / SAMPLES + 1).filter_map(nearest))
}

/// The mean of the positive, finite values.
fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let values = Vec::from_iter(values.filter(|&value| value > 0.0 && value.is_finite()));
    (!values.is_empty()).then(|| values.iter().map(|value| value / values.len() as f64).sum())
}

/// The median of the positive, finite values.
fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<_> = values.filter(|&value| value > 0.0 && value.is_finite()).collect();
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
