//! Two square grids, in which each vertex comes to lie opposite its neighbours.

use bundled::sizes::ordered;
use skein::{Adjacency, Vertex};

use crate::{barycentre, middle};

const SWEEPS: usize = 60;

/// Each vertex's x and z.
pub fn arrange(adjacency: &Adjacency, mut planes: [Vec<Vertex>; 2]) -> Vec<[f64; 2]> {
    let (mut spots, mut random) = (vec![[0.0; 2]; adjacency.vertex_count()], skein::random());
    for plane in &planes {
        for (rank, &vertex) in plane.iter().enumerate() {
            spots[vertex] = [middle(rank, plane.len()), random.f64() - 0.5];
        }
    }
    for sweep in 0..SWEEPS {
        let plane = &mut planes[sweep % 2];
        for &vertex in &*plane {
            spots[vertex] = [0, 1].map(|axis| barycentre(adjacency, &spots, vertex, axis));
        }
        spread(plane, &mut spots);
        skein::progress(sweep as f64 / SWEEPS as f64);
    }
    spots
}

/// Moves the vertices onto a grid, in the order that they have along each axis.
fn spread(plane: &mut [Vertex], spots: &mut [[f64; 2]]) {
    let (count, columns) = (plane.len(), (plane.len() as f64).sqrt().ceil() as usize);
    sort_along(plane, spots, 0);
    for column in 0..columns {
        let members = &mut plane[column * count / columns..(column + 1) * count / columns];
        sort_along(members, spots, 1);
        for (row, &vertex) in members.iter().enumerate() {
            spots[vertex] = [middle(column, columns), middle(row, members.len())];
        }
    }
}

fn sort_along(vertices: &mut [Vertex], spots: &[[f64; 2]], axis: usize) {
    vertices.sort_by_cached_key(|&vertex| ordered(spots[vertex][axis]));
}
