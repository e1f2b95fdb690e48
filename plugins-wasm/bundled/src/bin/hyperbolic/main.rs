//! H3, in a space of curvature −1. Each subtree takes a cap of its parent's hemisphere.

#![no_main]

use std::cmp::Reverse;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use bundled::dimensions::Dimensions;
use bundled::{forest, packing, sizes};
use skein::glam::{DMat4, DVec4};
use skein::{Graph, Point, Result};

skein::plugin!(run);

/// The radius of a leaf's hemisphere.
const LEAF: f64 = 0.0141;
/// Discs cannot cover a hemisphere, so it has this much more area than they.
const SLACK: f64 = 1.8;
/// Farther from the root than this, all vertices would be seen on the ball's rim.
const FARTHEST: f64 = 5.0;

fn run(graph: &mut Graph) -> Result {
    let forest = forest::span(graph, &graph.adjacency())?;
    let mut children = forest::children(&forest);
    let count = children.len();
    // Each hemisphere's radius, where each vertex lies on its parent's, and each subtree's reach.
    let (mut radii, mut angles, mut reach) =
        (vec![LEAF; count], vec![[0.0; 2]; count], vec![0.0; count]);
    for &vertex in forest.order.iter().rev() {
        children[vertex].sort_unstable_by_key(|&child| (Reverse(radii[child].to_bits()), child));
        let discs: Vec<_> = children[vertex].iter().map(|&child| radii[child]).collect();
        let area: f64 = discs.iter().map(|radius| radius.cosh() - 1.0).sum();
        // A chain would shrink from link to link.
        radii[vertex] = (SLACK * area).sqrt().asinh().max(LEAF);
        let places = loop {
            match pack(&discs, radii[vertex]) {
                Some(places) => break places,
                None => radii[vertex] *= 1.05,
            }
        };
        for (&child, place) in children[vertex].iter().zip(places) {
            angles[child] = place;
            reach[vertex] = f64::max(reach[vertex], radii[vertex] + reach[child]);
        }
    }

    let (mut frames, mut points) = (vec![DMat4::IDENTITY; count], vec![Point::ZERO; count]);
    let mut is_any_drawn_in = false;
    for tree in forest.trees() {
        let shrink = (FARTHEST / reach[tree[0]]).min(1.0);
        is_any_drawn_in |= shrink < 1.0;
        for &vertex in &tree[1..] {
            let (parent, [latitude, longitude]) = (forest.parent[vertex], angles[vertex]);
            let turn = DMat4::from_rotation_x(longitude) * DMat4::from_rotation_z(latitude);
            frames[vertex] = frames[parent] * turn * boost(radii[parent] * shrink);
            points[vertex] = frames[vertex].w_axis.truncate() / frames[vertex].w_axis.w;
        }
        let farthest = tree.iter().map(|&vertex| points[vertex].length()).fold(LEAF, f64::max);
        let scale = 2.0 * (tree.len() as f64).cbrt() / farthest;
        tree.iter().for_each(|&vertex| points[vertex] *= scale);
    }
    if is_any_drawn_in {
        skein::warn(
            "the tree is too deep for the ball, so its subtrees may overlap; cone-tree has room",
        );
    }
    packing::separate(&mut points, forest.trees(), 1.0, Dimensions::Three);
    sizes::place_by_depth(graph, &points, &forest.depth, "Level");
    Ok(())
}

/// The angles from and about the pole, of discs of falling radius on a hemisphere, if they fit.
fn pack(discs: &[f64], radius: f64) -> Option<Vec<[f64; 2]>> {
    // The first disc takes the pole, as a band that is full.
    let (mut latitude, mut used, mut band) = (0.0, TAU, None);
    let place = |disc: &f64| {
        let cap = (disc.tanh() / radius.sinh()).atan();
        let Some(first) = band else {
            band = Some(cap);
            return Some([0.0; 2]);
        };
        let half =
            |latitude: f64| if cap < latitude { (cap.sin() / latitude.sin()).asin() } else { PI };
        if used + 2.0 * half(latitude) > TAU {
            (latitude, used, band) = (latitude + first + cap, 0.0, Some(cap));
        }
        used += 2.0 * half(latitude);
        (latitude <= FRAC_PI_2).then(|| [latitude, used - half(latitude)])
    };
    discs.iter().map(place).collect()
}

/// The motion by this distance along x.
fn boost(distance: f64) -> DMat4 {
    let (sinh, cosh) = (distance.sinh(), distance.cosh());
    DMat4::from_cols(
        DVec4::new(cosh, 0.0, 0.0, sinh),
        DVec4::Y,
        DVec4::Z,
        DVec4::new(sinh, 0.0, 0.0, cosh),
    )
}
