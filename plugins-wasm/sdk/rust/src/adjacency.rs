//! Lists of neighbours, and breadth-first search.

use std::ops::Range;

use crate::Vertex;

/// Each vertex's neighbours, each once and in the order of the edges: the simple, undirected
/// graph that is left without directions, loops and parallel edges.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Adjacency {
    /// Where each vertex's neighbours start in `neighbours`, and at last where they all end.
    pub starts: Vec<u32>,
    /// All the lists, one after another.
    pub neighbours: Vec<u32>,
}

/// A breadth-first forest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Search {
    /// The vertices that were reached, tree by tree, in the order in which they were.
    pub order: Vec<Vertex>,
    /// Each vertex's distance from its root, or `usize::MAX` if it was not reached.
    pub depth: Vec<usize>,
    /// Each vertex's parent. A root, or a vertex that was not reached, is its own.
    pub parent: Vec<Vertex>,
}

impl Adjacency {
    /// Of the graph with this many vertices and these edges.
    pub fn new(vertex_count: usize, edges: impl Iterator<Item = [Vertex; 2]> + Clone) -> Self {
        let mut starts = vec![0_u32; vertex_count + 2];
        for [source, target] in edges.clone() {
            starts[source + 2] += 1;
            starts[target + 2] += 1;
        }
        for vertex in 2..starts.len() {
            starts[vertex] += starts[vertex - 1];
        }
        let mut neighbours = vec![0; starts[vertex_count + 1] as usize];
        for [source, target] in edges {
            for (from, to) in [(source, target), (target, source)] {
                neighbours[starts[from + 1] as usize] = to as u32;
                starts[from + 1] += 1;
            }
        }
        starts.pop();

        // Closes the gaps that loops and parallel edges leave.
        let mut listed_by = vec![usize::MAX; vertex_count];
        let (mut from, mut kept) = (0, 0);
        for vertex in 0..vertex_count {
            listed_by[vertex] = vertex;
            let to = starts[vertex + 1] as usize;
            for place in from..to {
                let neighbour = neighbours[place];
                neighbours[kept] = neighbour;
                kept += usize::from(listed_by[neighbour as usize] != vertex);
                listed_by[neighbour as usize] = vertex;
            }
            (from, starts[vertex + 1]) = (to, kept as u32);
        }
        neighbours.truncate(kept);
        Self { starts, neighbours }
    }

    /// How many vertices there are.
    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// All vertices.
    pub fn vertices(&self) -> Range<Vertex> {
        0..self.vertex_count()
    }

    /// Where the vertex's neighbours are in [`neighbours`](field@Self::neighbours).
    pub fn arcs(&self, vertex: Vertex) -> Range<usize> {
        self.starts[vertex] as usize..self.starts[vertex + 1] as usize
    }

    /// The vertex's neighbours.
    pub fn of(&self, vertex: Vertex) -> impl DoubleEndedIterator<Item = Vertex> + Clone + use<'_> {
        self.neighbours[self.arcs(vertex)].iter().map(|&neighbour| neighbour as Vertex)
    }

    /// How many neighbours the vertex has.
    pub fn degree(&self, vertex: Vertex) -> usize {
        self.arcs(vertex).len()
    }

    /// Searches from each of the roots in turn that has not been reached yet.
    pub fn search(&self, roots: impl IntoIterator<Item = Vertex>) -> Search {
        let mut order = Vec::with_capacity(self.vertex_count());
        let mut depth = vec![usize::MAX; self.vertex_count()];
        let mut parent: Vec<_> = self.vertices().collect();
        let mut next = 0;
        for root in roots {
            if depth[root] == usize::MAX {
                depth[root] = 0;
                order.push(root);
            }
            while let Some(&vertex) = order.get(next) {
                next += 1;
                for neighbour in self.of(vertex) {
                    if depth[neighbour] == usize::MAX {
                        (depth[neighbour], parent[neighbour]) = (depth[vertex] + 1, vertex);
                        order.push(neighbour);
                    }
                }
            }
        }
        Search { order, depth, parent }
    }
}

impl Search {
    /// The vertices of each tree, with its root first. From all roots, these are the components.
    pub fn trees(&self) -> impl Iterator<Item = &[Vertex]> {
        self.order.chunk_by(|_, &next| self.depth[next] > 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn loops_and_parallel_edges_are_left_out_and_a_search_finds_the_components() {
        let edges = [[3, 0], [0, 0], [0, 3], [1, 3], [4, 2], [2, 2], [3, 0]];
        let adjacency = Adjacency::new(6, edges.into_iter());
        let lists: Vec<Vec<_>> =
            adjacency.vertices().map(|it| adjacency.of(it).collect()).collect();
        assert_eq!(lists, [vec![3], vec![3], vec![4], vec![0, 1], vec![2], vec![]]);

        let search = adjacency.search(adjacency.vertices());
        assert_eq!(Vec::from_iter(search.trees()), [&[0, 3, 1][..], &[2, 4], &[5]]);
        assert_eq!((search.depth[1], search.parent[1]), (2, 3));
    }
}
