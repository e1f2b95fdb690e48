//! Edge-path bundling with a greedy spanner: from the shortest up, an edge follows a path of straight
//! edges if there is a short one, and otherwise stays straight itself.

#![no_main]

mod spanner;

use bundled::packing::ball;
use bundled::pairs::{Pairs, UnionFind};
use skein::{Graph, Point, Result};

use crate::spanner::Spanner;

skein::plugin!(run);

/// The most arcs that the search for one edge's path looks at. An edge whose path is not found stays
/// straight, and so is a way for those that follow.
const EFFORT: usize = 4000;
/// Edges shorter than this share of the drawing's radius get one bend, and the longest get the most.
const LENGTH_PER_BEND: f64 = 0.06;
const MAX_BENDS: usize = 12;

fn run(graph: &mut Graph) -> Result {
    let Some(points) = graph.vertices().map(|it| graph.position(it)).collect::<Option<Vec<_>>>()
    else {
        return Err("some vertices have no position: run a layout first".into());
    };
    let (detour, strength): (f64, f64) = (skein::parameter("detour"), skein::parameter("strength"));
    let (centre, radius) = ball(points.iter().copied());
    let (pairs, radius) = (Pairs::of(graph), radius.max(f64::MIN_POSITIVE));
    let scaled: Vec<_> =
        points.iter().map(|point| ((point - centre) / radius).as_vec3a()).collect();
    let length = |&[one, other]: &[u32; 2]| scaled[one as usize].distance(scaled[other as usize]);
    let mut order: Vec<_> = pairs.ends.iter().map(|it| length(it).to_bits()).zip(0..).collect();
    order.sort_unstable();

    let (mut spanner, mut joined) =
        (Spanner::new(&scaled, &pairs.adjacency), UnionFind::new(points.len()));
    let mut paths = vec![Vec::new(); order.len()];
    for (done, &(length, pair)) in order.iter().enumerate() {
        let (length, mut ends) = (f32::from_bits(length), pairs.ends[pair]);
        let may_have_path = !joined.join(ends) && detour > 1.0 && length > 0.0;
        // A vertex with few edges is hard to find, and easy to leave.
        if pairs.adjacency.degree(ends[0] as usize) > pairs.adjacency.degree(ends[1] as usize) {
            ends.reverse();
        }
        match may_have_path.then(|| spanner.path(ends, length * detour as f32, EFFORT)).flatten() {
            Some(path) => paths[pair] = path,
            None => spanner.add(ends, length),
        }
        if done % 4096 == 0 {
            skein::progress(done as f64 / order.len() as f64);
        }
    }

    let mut bent = 0;
    for (edge, pair) in pairs.of_edges.iter().enumerate() {
        let Some(pair) = pair else { continue };
        let path = &paths[*pair as usize];
        let mut corners: Vec<_> = path.iter().map(|&vertex| points[vertex as usize]).collect();
        if path.first().is_some_and(|&first| first as usize != graph.ends(edge)[0]) {
            corners.reverse();
        }
        bent += usize::from(!path.is_empty());
        graph.set_bends(edge, &bends(corners, strength, radius));
    }
    skein::log(format!("Edges that follow a path: {bent} of {}", graph.edge_count()));
    Ok(())
}

/// The inner points of a smooth curve along a path.
fn bends(mut corners: Vec<Point>, strength: f64, radius: f64) -> Vec<Point> {
    let &[first, _, .., last] = &corners[..] else { return Vec::new() };
    let steps: Vec<_> = corners.windows(2).map(|it| it[0].distance(it[1])).collect();
    let (total, mut along) = (steps.iter().sum::<f64>(), 0.0);
    for (corner, step) in corners[1..].iter_mut().zip(&steps) {
        along += step;
        *corner = first.lerp(last, along / total).lerp(*corner, strength);
    }
    let count = ((total / radius / LENGTH_PER_BEND) as usize).clamp(1, MAX_BENDS);
    // A uniform cubic B-spline, which meets the ends as their control points are mirrored there.
    let spans = corners.len() - 1;
    let control = |number: usize| match number.checked_sub(1) {
        None => first * 2.0 - corners[1],
        Some(it) if it > spans => last * 2.0 - corners[spans - 1],
        Some(it) => corners[it],
    };
    let bend = |number: usize| {
        let place = (number * spans) as f64 / (count + 1) as f64;
        let (span, t, s) = (place as usize, place.fract(), 1.0 - place.fract());
        let weights =
            [s * s * s, 4.0 - 3.0 * t * t * (1.0 + s), 4.0 - 3.0 * s * s * (1.0 + t), t * t * t];
        (0..4).map(|it| control(span + it) * (weights[it] / 6.0)).sum()
    };
    (1..=count).map(bend).collect()
}
