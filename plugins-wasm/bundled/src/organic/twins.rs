//! Twins are vertices with the same neighbours, such as the leaves of a hub. No pivot can tell them
//! apart, so sparse stress would draw them on one spot.

use skein::Vertex;
use skein::glam::Vec4;

use super::part::Part;
use crate::dimensions::Dimensions;
use crate::spots;

/// In edge lengths: how far apart twins are drawn, and how far at most from their common place.
const SPACING: f32 = 0.35;
const REACH: f32 = 0.7;

/// Each twin, with its own spot on a small sphere or disc.
pub fn offsets(part: &Part) -> Vec<(Vertex, Vec4)> {
    let (adjacency, mut offsets) = (&part.adjacency, Vec::new());
    // Each vertex's first neighbour, and a hash of them all with its own number below that.
    let describe = |vertex: Vertex| {
        let mix = |it: Vertex| (it as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_pow(3);
        let hash = adjacency.of(vertex).map(mix).fold(0, u64::wrapping_add);
        (adjacency.of(vertex).min(), hash >> 32 << 32 | vertex as u64)
    };
    // A search numbers twins in one run, that of their first neighbour's children.
    let (mut vertices, mut run) = (adjacency.vertices().map(describe).peekable(), Vec::new());
    while let Some((parent, key)) = vertices.next() {
        run.push(key);
        if vertices.peek().is_some_and(|next| next.0 == parent) {
            continue;
        }
        run.sort_unstable();
        for twins in
            run.chunk_by(|first, second| first >> 32 == second >> 32).filter(|it| it.len() > 1)
        {
            let spots = match part.dimensions {
                Dimensions::Two => spots::upright_disc(twins.len()),
                Dimensions::Three => spots::sphere(twins.len()),
            };
            // The outermost spot is the last.
            let spacing = SPACING.min(REACH / spots[twins.len() - 1].length() as f32);
            offsets.extend(twins.iter().zip(spots).map(|(&key, spot)| {
                let vertex = key as u32 as Vertex;
                let offset = spot.as_vec3() * spacing;
                (vertex, offset.extend(0.0) * part.length(adjacency.arcs(vertex).start))
            }));
        }
        run.clear();
    }
    offsets
}
