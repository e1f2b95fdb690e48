//! Vertices on a line, and each queue of edges on a ladder of its own beside it.

#![no_main]

use bundled::grid::{self, Takes};
use skein::{Graph, Result, stage};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    grid::begin(graph, Takes::AnyGraph);
    for vertex in graph.vertices() {
        grid::place(graph, vertex, [0, 0, vertex as i64], "");
    }
    // Each queue's length, and its last edge's higher end. Those ends fall from queue to queue.
    let mut queues: Vec<(i64, usize)> = Vec::new();
    for (low, high, edge) in grid::edges_in_order(graph) {
        let queue = queues.partition_point(|&(_, last)| last > high);
        if queue == queues.len() {
            queues.push((0, 0));
        }
        let (y, place) = (2 * queue as i64, queues[queue].0);
        queues[queue] = (place + 1, high);
        grid::route(
            graph,
            edge,
            low,
            &[[1, y, place], [1, y + 1, place]],
            &format!(" in queue {queue}"),
        );
    }
    grid::guide([0, 0, 0], [0, 0, graph.vertex_count().max(1) as i64 - 1]);
    if let Some(longest) = queues.iter().map(|queue| queue.0).max()
        && skein::parameter("guides")
    {
        let corners = [[1, 0, 0], [1, 2 * queues.len() as i64 - 1, 0], [1, 0, longest - 1]];
        let [corner, first, second] = corners.map(grid::at);
        stage::add_plane(corner, first, second, grid::GUIDE);
    }
    Ok(())
}
