//! A drawing for each slice of time. Each is anchored to the layout of all times, and linked to the
//! slices before and after it.

#![no_main]

use bundled::organic::{self, Options, Stress};
use bundled::sizes::edge_length;
use bundled::time::Lives;
use skein::glam::Vec4;
use skein::kernels::{Term, field, flat, forces};
use skein::{Domain, Graph, Point, Result, Value};

skein::plugin!(run);

const ROUNDS: usize = 40;
/// A living edge is at rest at this length, where one of the layout of all times is about 1 long.
const LENGTH: f32 = 0.4;
/// The stiffness of a vertex's spring to its place for all times. An edge's is 1.
const ANCHOR: f32 = 0.12;
/// It only keeps vertices from covering each other.
const REPULSION: [Term; 1] = [Term { strength: -0.004, softening: 0.02, power: 5 }];
/// The most places that may be stored: one for each vertex in each slice.
const MAX_PLACES: usize = 5_000_000;

fn run(graph: &mut Graph) -> Result {
    let lives = Lives::of(graph)?;
    let count = if lives.span[0] < lives.span[1] { skein::parameter("slices") } else { 1 };
    if count * graph.vertex_count() > MAX_PLACES {
        return Err(format!("vertices times slices may be {MAX_PLACES} at most").into());
    }
    organic::lay_out(graph, Options::from_parameters(), |_, part, random| {
        Box::new(Stress::new(part, 0, 0, random))
    })?;
    let unit = edge_length(graph, |vertex| graph.position(vertex)).unwrap_or(1.0);
    let anchor = |vertex| (graph.position(vertex).unwrap_or_default() / unit).as_vec3().extend(1.0);
    let anchors: Vec<_> = graph.vertices().map(anchor).collect();
    let (edges, link) =
        (edges_by_slice(graph, &lives, count), skein::parameter::<f64>("stability"));
    let mut is_free = vec![true; anchors.len()];
    graph.held().into_iter().for_each(|vertex| is_free[vertex] = false);

    let mut slices = vec![anchors.clone(); count];
    for round in 0..ROUNDS {
        for (slice, edges) in edges.iter().enumerate() {
            let mut sums = sums(&slices[slice], edges);
            let beside = [slice.wrapping_sub(1), slice + 1].map(|it| slices.get(it));
            let ties = beside.into_iter().flatten().map(|points| (points, link as f32));
            for (points, stiffness) in ties.chain([(&anchors, ANCHOR)]) {
                for ((sum, from), to) in sums.iter_mut().zip(&slices[slice]).zip(points) {
                    *sum += (to - from).with_w(1.0) * stiffness;
                }
            }
            let moves = slices[slice].iter_mut().zip(sums).zip(&is_free).filter(|it| *it.1);
            moves.for_each(|((point, sum), _)| *point += (sum / sum.w).with_w(0.0));
        }
        skein::progress((round + 1) as f64 / ROUNDS as f64);
    }

    let times = (0..count).map(|slice| lives.at((slice as f64 + 0.5) / count as f64));
    let mut trajectories = Vec::new();
    for vertex in graph.vertices() {
        let places = Vec::from_iter(
            slices.iter().map(|it| (it[vertex].truncate() * unit as f32).to_array()),
        );
        let samples =
            times.clone().zip(&places).map(|(time, [x, y, z])| format!("[{time},{x},{y},{z}]"));
        trajectories.push(Value::Json(format!("[{}]", Vec::from_iter(samples).join(","))));
        let sum: Point = places.iter().map(|place| Point::from(place.map(f64::from))).sum();
        if is_free[vertex] {
            graph.set_position(vertex, sum / count as f64);
        }
    }
    graph.set_column(Domain::Vertex, "trajectory", trajectories);
    Ok(())
}

/// For each slice, the pairs of vertices that an edge joins at some time of it.
fn edges_by_slice(graph: &Graph, lives: &Lives, count: usize) -> Vec<Vec<[u32; 2]>> {
    let mut slices = vec![Vec::new(); count];
    for (edge, life) in lives.edges.iter().enumerate() {
        let [source, target] = graph.ends(edge).map(|end| end as u32);
        for interval in life.iter().filter(|_| source != target) {
            let [first, last] =
                interval.map(|it| ((lives.share(it) * count as f64) as usize).min(count - 1));
            slices[first..=last]
                .iter_mut()
                .for_each(|it| it.push([source.min(target), source.max(target)]));
        }
    }
    for pairs in &mut slices {
        pairs.sort_unstable();
        pairs.dedup();
    }
    slices
}

/// The force on each point from the edges and from the other points, with its stiffness.
fn sums(points: &[Vec4], edges: &[[u32; 2]]) -> Vec<Vec4> {
    let mut sums: Vec<_> = forces(&field(flat(points), &REPULSION, 1.0)).collect();
    for [source, target] in edges.iter().map(|ends| ends.map(|end| end as usize)) {
        let along = points[target] - points[source];
        let pull = along - along.normalize_or_zero() * LENGTH;
        // Both ends move, so each counts the spring as stiffer than it is.
        sums[source] += pull.with_w(1.5);
        sums[target] += (-pull).with_w(1.5);
    }
    sums
}
