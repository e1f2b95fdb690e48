//! Biconnected blocks, and the outer cycle of each.

use std::collections::BTreeSet;

use skein::{Adjacency, Vertex};

/// Each block's edges, after its vertex that is nearest the lowest vertex of its component.
pub fn all(adjacency: &Adjacency) -> Vec<(Vertex, Vec<[Vertex; 2]>)> {
    const UNSEEN: usize = usize::MAX;
    let (mut blocks, mut edges) = (Vec::new(), Vec::new());
    let mut depths = vec![UNSEEN; adjacency.vertex_count()];
    // The least depth that an edge from each vertex's subtree reaches.
    let mut lowest = depths.clone();
    for root in adjacency.vertices() {
        if depths[root] != UNSEEN {
            continue;
        }
        depths[root] = 0;
        // A vertex, its neighbours that are left, and where the edges of its subtree start.
        let mut path = vec![(root, adjacency.of(root), 0)];
        while let Some(&mut (vertex, ref mut neighbours, first)) = path.last_mut() {
            match neighbours.next() {
                Some(next) if depths[next] == UNSEEN => {
                    depths[next] = depths[vertex] + 1;
                    path.push((next, adjacency.of(next), edges.len()));
                    edges.push([vertex, next]);
                }
                Some(next) if depths[next] + 1 < depths[vertex] => {
                    lowest[vertex] = lowest[vertex].min(depths[next]);
                    edges.push([vertex, next]);
                }
                Some(_) => {}
                None => {
                    path.pop();
                    match path.last() {
                        Some(&(parent, ..)) if lowest[vertex] >= depths[parent] => {
                            blocks.push((parent, edges.split_off(first)));
                        }
                        Some(&(parent, ..)) => lowest[parent] = lowest[parent].min(lowest[vertex]),
                        None => {}
                    }
                }
            }
        }
    }
    blocks
}

/// The block's vertices round its outer face, from `start`; or `None`, if it is not outerplanar.
pub fn outer_cycle(start: Vertex, edges: &[[Vertex; 2]]) -> Option<Vec<Vertex>> {
    let mut vertices = edges.concat();
    vertices.sort_unstable();
    vertices.dedup();
    let number = |vertex: Vertex| vertices.partition_point(|&it| it < vertex);
    let mut neighbours = vec![BTreeSet::new(); vertices.len()];
    for [from, to] in edges.iter().map(|ends| ends.map(number)) {
        neighbours[from].insert(to);
        neighbours[to].insert(from);
    }

    // Takes away a vertex of degree 2, and joins its neighbours, until one edge is left.
    let (mut waiting, mut taken): (Vec<_>, _) = ((0..vertices.len()).collect(), Vec::new());
    let mut last = [0, 1];
    while taken.len() + 2 < vertices.len() {
        let vertex = waiting.pop()?;
        if neighbours[vertex].len() == 2 {
            last = [neighbours[vertex].pop_first()?, neighbours[vertex].pop_first()?];
            for [end, other] in [last, [last[1], last[0]]] {
                neighbours[end].remove(&vertex);
                neighbours[end].insert(other);
                waiting.push(end);
            }
            taken.push((vertex, last));
        }
    }

    let mut next = vec![0; vertices.len()];
    (next[last[0]], next[last[1]]) = (last[1], last[0]);
    for (vertex, [first, second]) in taken.into_iter().rev() {
        let sides = [[first, second], [second, first]];
        let [before, after] = sides.into_iter().find(|&[before, after]| next[before] == after)?;
        (next[before], next[vertex]) = (vertex, after);
    }
    let cycle = std::iter::successors(Some(number(start)), |&it| Some(next[it]));
    Some(cycle.take(vertices.len()).map(|it| vertices[it]).collect())
}
