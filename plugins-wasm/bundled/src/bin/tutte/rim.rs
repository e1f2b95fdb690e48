//! Choosing the vertices of a connected graph that go on the circle.

use std::cmp::Reverse;

use bundled::forest;
use skein::{Adjacency, Vertex};

/// How many edges are tried for a face, each at the cost of two searches; fewer in a large graph.
const MAX_TRIES: usize = 64;
const MAX_WORK: usize = 2_000_000;

/// A mesh's boundary, or else a face, or else the leaves: in their order round the circle.
pub fn find(graph: &Adjacency) -> Vec<Vertex> {
    let leaves =
        || forest::depth_first(graph).into_iter().filter(|&it| graph.degree(it) < 2).collect();
    boundary(graph).or_else(|| face(graph)).unwrap_or_else(leaves)
}

fn edges(graph: &Adjacency) -> impl Iterator<Item = [Vertex; 2]> + Clone {
    graph
        .vertices()
        .flat_map(|from| graph.of(from).filter(move |&to| to < from).map(move |to| [from, to]))
}

/// The longest cycle of the edges that lie in one triangle, if all others lie in two.
fn boundary(graph: &Adjacency) -> Option<Vec<Vertex>> {
    let (mut neighbour_of, mut open) = (vec![usize::MAX; graph.vertex_count()], Vec::new());
    for from in graph.vertices() {
        graph.of(from).for_each(|to| neighbour_of[to] = from);
        for to in graph.of(from).filter(|&to| (graph.degree(to), to) < (graph.degree(from), from)) {
            match graph.of(to).filter(|&third| neighbour_of[third] == from).count() {
                0 => return None,
                1 => open.push([from, to]),
                _ => {}
            }
        }
    }
    let open = Adjacency::new(graph.vertex_count(), open.into_iter());
    let pieces = open.search(open.vertices());
    let cycles = pieces.trees().filter(|piece| piece.iter().all(|&it| open.degree(it) == 2));
    let longest = cycles.max_by_key(|cycle| cycle.len())?;
    let next =
        |&(before, here): &(Vertex, Vertex)| Some((here, open.of(here).find(|&it| it != before)?));
    let walk = std::iter::successors(Some((longest[0], longest[1])), next);
    Some(walk.map(|step| step.0).take(longest.len()).collect())
}

/// The longest of some cycles without chords, and one that leaves the rest connected if there is one.
/// In a planar graph that no two vertices can cut, those are the faces.
fn face(graph: &Adjacency) -> Option<Vec<Vertex>> {
    let (count, tree) = (graph.vertex_count(), graph.search([0]));
    let closing: Vec<_> =
        edges(graph).filter(|&[a, b]| tree.parent[a] != b && tree.parent[b] != a).collect();
    let cycle = |&edge: &[Vertex; 2]| {
        let around = Adjacency::new(count, edges(graph).filter(|&it| it != edge)).search([edge[0]]);
        let back = |&vertex: &Vertex| Some(around.parent[vertex]).filter(|&it| it != vertex);
        Vec::from_iter(std::iter::successors(Some(edge[1]), back))
    };
    let pieces_without = |cycle: &[Vertex]| {
        let mut is_on = vec![false; count];
        cycle.iter().for_each(|&vertex| is_on[vertex] = true);
        let rest = Adjacency::new(count, edges(graph).filter(|&[a, b]| !is_on[a] && !is_on[b]));
        rest.search(rest.vertices().filter(|&it| !is_on[it])).trees().count()
    };
    let tried = closing
        .iter()
        .step_by(closing.len() / (MAX_WORK / graph.neighbours.len().max(1)).clamp(2, MAX_TRIES) + 1)
        .map(cycle);
    tried.min_by_key(|cycle| (pieces_without(cycle) > 1, Reverse(cycle.len())))
}
