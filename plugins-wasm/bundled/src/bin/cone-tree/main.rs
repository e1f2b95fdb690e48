//! Each subtree has a round footprint, and its siblings' footprints do not overlap it.

#![no_main]

use std::f64::consts::PI;

use bundled::{forest, packing, sizes};
use skein::{Graph, Point, Result, point};

skein::plugin!(run);

/// The radius of a leaf's footprint.
const LEAF: f64 = 0.5;

fn run(graph: &mut Graph) -> Result {
    let forest = forest::span(graph, &graph.adjacency())?;
    let children = forest::children(&forest);
    let (mut footprints, mut points) =
        (vec![LEAF; children.len()], vec![Point::ZERO; children.len()]);
    for &vertex in forest.order.iter().rev() {
        let radii: Vec<_> = children[vertex].iter().map(|&child| footprints[child]).collect();
        let widest = radii.iter().copied().fold(LEAF, f64::max);
        footprints[vertex] = widest;
        if radii.len() > 1 {
            let ring = ring_radius(&radii, widest);
            let (mut angle, stretch) =
                (forest.depth[vertex] as f64, PI / half_angles(&radii, ring));
            for (&child, radius) in children[vertex].iter().zip(radii) {
                let half = (radius / ring).asin() * stretch;
                points[child] = point((angle + half).cos(), 0.0, (angle + half).sin()) * ring;
                angle += 2.0 * half;
            }
            footprints[vertex] += ring;
        }
    }
    for tree in forest.trees() {
        // A wide tree is given the height to match.
        let levels = forest.depth[tree[tree.len() - 1]] as f64;
        let drop = Point::NEG_Y * (1.1 * footprints[tree[0]] / levels).max(3.0 * LEAF);
        for &vertex in &tree[1..] {
            points[vertex] = points[forest.parent[vertex]] + points[vertex] + drop;
        }
    }
    packing::separate(&mut points, forest.trees(), 2.0 * LEAF);
    sizes::place_by_depth(graph, &points, &forest.depth, "Level");
    Ok(())
}

/// Half of the angle that footprints take on a ring.
fn half_angles(radii: &[f64], ring: f64) -> f64 {
    radii.iter().map(|radius| (radius / ring).asin()).sum()
}

/// The least radius on which the footprints fit.
fn ring_radius(radii: &[f64], widest: f64) -> f64 {
    let (mut low, mut high) = (widest, widest.max(radii.iter().sum::<f64>() / 2.0));
    for _ in 0..20 {
        let middle = (low + high) / 2.0;
        *if half_angles(radii, middle) <= PI { &mut high } else { &mut low } = middle;
    }
    high
}
