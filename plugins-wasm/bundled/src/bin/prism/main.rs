//! Breadth-first layers, each in the order of the outer face, wound round a triangular prism.

#![no_main]

mod blocks;

use bundled::grid::{self, Takes};
use skein::{Graph, Result, Vertex};

skein::plugin!(run);

const LINES: [[i64; 2]; 3] = [[0, 0], [1, 0], [0, 1]];

fn run(graph: &mut Graph) -> Result {
    let adjacency = graph.adjacency();
    let search = adjacency.search(graph.vertices());
    let mut children = vec![Vec::new(); graph.vertex_count()];
    for (top, edges) in blocks::all(&adjacency) {
        let cycle = blocks::outer_cycle(top, &edges).ok_or_else(|| {
            let name = graph.name(top);
            format!("the graph is not outerplanar, in a block at {name:?}; tracks takes any graph")
        })?;
        children[top].extend(&cycle[1..]);
    }
    grid::begin(graph, Takes::SimpleGraphs);

    let mut lengths = [0; 3];
    for root in search.trees().map(|tree| tree[0]) {
        let (mut order, mut waiting): (Vec<(usize, usize, Vertex)>, _) = (Vec::new(), vec![root]);
        while let Some(vertex) = waiting.pop() {
            order.push((search.depth[vertex], order.len(), vertex));
            waiting.extend(children[vertex].iter().rev());
        }
        order.sort_unstable();
        for (depth, _, vertex) in order {
            let [x, y] = LINES[depth % 3];
            grid::place(graph, vertex, [x, y, lengths[depth % 3]], &format!(", at depth {depth}"));
            lengths[depth % 3] += 1;
        }
    }
    let end = lengths.into_iter().fold(1, i64::max) - 1;
    LINES.into_iter().for_each(|[x, y]| grid::guide([x, y, 0], [x, y, end]));
    Ok(())
}
