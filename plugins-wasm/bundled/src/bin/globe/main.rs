//! Vertices on a sphere, and edges along great circles above it.

#![no_main]

use std::collections::BTreeMap;
use std::f64::consts::PI;

use bundled::place::backdrop::{self, COAST, OUTLINE, SEA};
use bundled::place::{Place, places};
use bundled::sizes::scale_for;
use skein::stage::{self, BackdropShape};
use skein::{Graph, Point, Result};

skein::plugin!(run);

/// The opaque sphere's radius, as a share of that on which the vertices and the coasts lie.
const SURFACE: f64 = 0.999;
/// A straight piece of this angle sags by less than the gap to the surface.
const MAX_PIECE: f64 = 4.5 * PI / 180.0;
/// An arc has at least so many pieces, so that it looks round, unless there are `MANY_EDGES`.
const MIN_PIECES: usize = 10;
const MANY_EDGES: usize = 20_000;
/// Each further edge between two vertices rises higher by this share, up to twice the height.
const PARALLEL_RISE: f64 = 0.2;
/// The degrees between lines of latitude, and of longitude.
const GRATICULE: usize = 30;

fn run(graph: &mut Graph) -> Result {
    let mut points: Vec<_> = places(graph)?.into_iter().map(Place::direction).collect();
    let radius = scale_for(graph, &points);
    let held: Vec<_> =
        graph.held().into_iter().filter_map(|it| Some((it, graph.position(it)?))).collect();
    for vertex in graph.vertices() {
        points[vertex] *= radius;
        graph.set_position(vertex, points[vertex]);
    }
    held.into_iter().for_each(|(vertex, position)| points[vertex] = position);
    bend_edges(graph, &points);

    let on_sphere = |line: Vec<Place>| {
        let corners: Vec<_> = line.into_iter().map(|place| place.direction() * radius).collect();
        let pieces =
            corners.windows(2).flat_map(|ends| arc(ends[0], ends[1], 0.0, 1).chain([ends[1]]));
        corners.first().copied().into_iter().chain(pieces).collect()
    };
    stage::set_backdrop(&[
        (BackdropShape::Sphere((Point::ZERO.into(), SURFACE * radius)), SEA.into()),
        backdrop::polylines(graticule().map(on_sphere), radius, OUTLINE),
        backdrop::polylines(backdrop::coasts().into_iter().map(on_sphere), radius, COAST),
    ]);
    Ok(())
}

fn bend_edges(graph: &mut Graph, points: &[Point]) {
    let (lift, mut earlier) = (skein::parameter::<f64>("lift"), BTreeMap::new());
    let min_pieces = if graph.edge_count() < MANY_EDGES { MIN_PIECES } else { 2 };
    for edge in graph.edges() {
        let [source, target] = graph.ends(edge);
        let rise = earlier.entry((source.min(target), source.max(target))).or_insert(1.0);
        let bends: Vec<_> = arc(points[source], points[target], lift * *rise, min_pieces).collect();
        graph.set_bends(edge, &bends);
        *rise = f64::min(*rise + PARALLEL_RISE, 2.0);
    }
}

/// The points between two, along a great circle. Between antipodes it would rise by `lift` radii.
fn arc(from: Point, to: Point, lift: f64, min_pieces: usize) -> impl Iterator<Item = Point> {
    let (start, end) = (from.normalize_or(Point::Z), to.normalize_or(Point::Z));
    let angle = start.cross(end).length().atan2(start.dot(end));
    // Any great circle joins antipodes.
    let aside = Some(end.reject_from_normalized(start)).filter(|it| it.length() > 1e-12);
    let onward = aside.map_or(start.any_orthonormal_vector(), Point::normalize);
    let pieces = if from == to { 1 } else { min_pieces.max((angle / MAX_PIECE).ceil() as usize) };
    (1..pieces).map(move |step| {
        let share = step as f64 / pieces as f64;
        let (sine, cosine) = (share * angle).sin_cos();
        let ground = from.length() + share * (to.length() - from.length());
        (start * cosine + onward * sine) * ground * (1.0 + lift * angle / PI * (PI * share).sin())
    })
}

fn graticule() -> impl Iterator<Item = Vec<Place>> {
    let place = |latitude: i32, longitude: i32| Place {
        latitude: latitude.into(),
        longitude: longitude.into(),
    };
    let meridian = move |longitude| [-90, 0, 90].map(|latitude| place(latitude, longitude)).into();
    let parallel = move |latitude| {
        (-180..=180).step_by(4).map(|longitude| place(latitude, longitude)).collect()
    };
    (-180..180).step_by(GRATICULE).map(meridian).chain((-60..=60).step_by(GRATICULE).map(parallel))
}
