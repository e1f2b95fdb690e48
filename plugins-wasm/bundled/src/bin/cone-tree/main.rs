//! Each subtree has a wedge about its parent's axis, and comes as near as it fits into that.

#![no_main]

mod footprint;

use std::f64::consts::PI;

use bundled::dimensions::Dimensions;
use bundled::{forest, packing, sizes};
use skein::glam::DVec2;
use skein::{Graph, Point, Result, point};

use crate::footprint::{DIRECTIONS, Footprint, Pose};

skein::plugin!(run);

/// The radius of a leaf's footprint.
const LEAF: f64 = 0.5;
const LEAF_FOOTPRINT: Footprint = Footprint([LEAF; DIRECTIONS]);

fn run(graph: &mut Graph) -> Result {
    let forest = forest::span(graph, &graph.adjacency())?;
    let children = forest::children(&forest);
    // Only those of inner vertices whose parents are still to come, which saves memory.
    let mut footprints: Vec<Option<Box<Footprint>>> = vec![None; children.len()];
    let mut poses = vec![Pose::default(); children.len()];
    for &vertex in forest.order.iter().rev() {
        footprints[vertex] = match &children[vertex][..] {
            [] => None,
            &[only] => footprints[only].take(),
            children => {
                let below: Vec<_> = children.iter().map(|&it| footprints[it].take()).collect();
                let below: Vec<_> =
                    below.iter().map(|it| it.as_deref().unwrap_or(&LEAF_FOOTPRINT)).collect();
                let mut whole = Box::new(LEAF_FOOTPRINT);
                for ((&child, footprint), pose) in children.iter().zip(&below).zip(ring(&below)) {
                    whole.include(footprint, pose);
                    poses[child] = pose;
                }
                Some(whole)
            }
        };
    }
    let mut points = vec![Point::ZERO; children.len()];
    for tree in forest.trees() {
        // A wide tree is given the height to match.
        let levels = forest.depth[tree[tree.len() - 1]] as f64;
        let radius = footprints[tree[0]].as_ref().map_or(LEAF, |it| it.mean_reach());
        let drop = (1.2 * radius / levels).max(3.0 * LEAF);
        poses[tree[0]].turn = 1.0;
        for &vertex in &tree[1..] {
            let parent = forest.parent[vertex];
            let offset = DVec2::from_angle(poses[parent].turn).rotate(poses[vertex].offset);
            poses[vertex].turn += poses[parent].turn;
            points[vertex] = points[parent] + point(offset.x, -drop, offset.y);
        }
    }
    packing::separate(&mut points, forest.trees(), 2.0 * LEAF, Dimensions::Three);
    sizes::place_by_depth(graph, &points, &forest.depth, "Level");
    Ok(())
}

/// The poses of two or more siblings, in order about their parent.
fn ring(footprints: &[&Footprint]) -> Vec<Pose> {
    let radii: Vec<_> = footprints.iter().map(|it| it.mean_reach()).collect();
    let half_angles = half_angles(&radii);
    let mut end = 0.0;
    let bearings = Vec::from_iter(half_angles.iter().map(|half| {
        end += 2.0 * half;
        end - half
    }));
    // The widest is turned by whole steps. Otherwise its footprint would be rounded outward at every level.
    let widest = (0..radii.len()).max_by_key(|&it| radii[it].to_bits()).unwrap_or_default();
    let fit = |it: usize| footprints[it].fit(bearings[it] - bearings[widest], half_angles[it]);
    (0..radii.len()).map(fit).collect()
}

/// Half of the angle that each circle takes on the least ring that has room for all. One that is wider
/// than the ring takes half of the plane.
fn half_angles(radii: &[f64]) -> Vec<f64> {
    let on_ring = |ring: f64| radii.iter().map(move |radius| (radius / ring).min(1.0).asin());
    let (mut low, mut high) = (LEAF / 2.0, radii.iter().sum::<f64>() / 2.0);
    for _ in 0..20 {
        let middle = (low * high).sqrt();
        *if on_ring(middle).sum::<f64>() <= PI { &mut high } else { &mut low } = middle;
    }
    on_ring(high).collect()
}
