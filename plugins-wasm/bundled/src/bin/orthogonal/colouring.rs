//! Directions and three colours for the edges of a graph of degree 6 or less, such that no two
//! leave a vertex in one colour, and no two enter it.

use skein::{Edge, Graph, Vertex};

/// An edge, with the direction that it has been given.
pub struct Arc {
    pub from: Vertex,
    pub to: Vertex,
    pub colour: usize,
    /// Where the arc of the same colour out of `to` leads.
    pub next: Option<Vertex>,
}

/// The arc of each edge. `incident` lists each vertex's edges, with a loop twice.
pub fn arcs(graph: &Graph, incident: Vec<Vec<Edge>>) -> Vec<Arc> {
    let ends = orient(graph, incident);
    // For each vertex, the arc of each colour that leaves it, and then that enters it.
    let mut ports = vec![[[None::<Edge>; 3]; 2]; graph.vertex_count()];
    let mut colours = vec![0; ends.len()];
    for (edge, &[from, to]) in ends.iter().enumerate() {
        let free = |ports: &[Option<Edge>; 3]| ports.iter().take_while(|it| it.is_some()).count();
        let (wanted, spare) = (free(&ports[from][0]), free(&ports[to][1]));
        // Frees the wanted colour at the target, by swapping the two along their alternating path.
        let (mut vertex, mut side, mut colour) = (to, 1, wanted);
        loop {
            let onward = ports[vertex][side][colour];
            ports[vertex][side].swap(wanted, spare);
            let Some(onward) = onward else { break };
            (side, colour) = (1 - side, wanted + spare - colour);
            (vertex, colours[onward]) = (ends[onward][side], colour);
        }
        (ports[from][0][wanted], ports[to][1][wanted]) = (Some(edge), Some(edge));
        colours[edge] = wanted;
    }
    let arc = |(&[from, to], colour): (&[Vertex; 2], usize)| Arc {
        from,
        to,
        colour,
        next: ports[to][0][colour].map(|next| ends[next][1]),
    };
    ends.iter().zip(colours).map(arc).collect()
}

/// Directs the edges along trails, so that at most three leave a vertex and at most three enter.
fn orient(graph: &Graph, mut incident: Vec<Vec<Edge>>) -> Vec<[Vertex; 2]> {
    let mut ends = vec![[0; 2]; graph.edge_count()];
    for only_odd in [true, false] {
        for start in graph.vertices() {
            if only_odd && incident[start].len().is_multiple_of(2) {
                continue;
            }
            let mut from = start;
            while let Some(edge) = incident[from].pop() {
                let to = graph.ends(edge).iter().sum::<Vertex>() - from;
                incident[to].retain(|&other| other != edge);
                (ends[edge], from) = ([from, to], to);
            }
        }
    }
    ends
}
