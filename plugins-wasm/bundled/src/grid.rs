//! What the crossing-free grid drawings share.

use std::sync::OnceLock;

use skein::{Domain, Edge, Graph, Point, Vertex, point, stage};

use crate::sizes::sizes;

/// A point of the grid.
pub type Spot = [i64; 3];

/// The largest sizes that leave neighbouring grid points, and edges, apart at a step of 1.
const MAX_SIZES: [(Domain, f64); 2] = [(Domain::Vertex, 0.6), (Domain::Edge, 0.2)];
/// The colour of the lines and planes that explain a construction.
pub const GUIDE: &str = "#8899aa55";

/// The distance between neighbouring grid points, which [`begin`] chooses for the run.
static STEP: OnceLock<f64> = OnceLock::new();

/// Which edges a construction can draw apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Takes {
    /// Neither parallel edges nor loops.
    SimpleGraphs,
    /// Parallel edges, but no loops.
    ParallelEdges,
    /// All.
    AnyGraph,
}

/// Takes the old bends away, makes room for the sizes, and warns of what will not be free of
/// crossings.
pub fn begin(graph: &mut Graph, takes: Takes) {
    for (edge, _) in graph.bends().iter().enumerate().filter(|(_, bends)| !bends.is_empty()) {
        graph.set_bends(edge, &[]);
    }
    let edges = edges_in_order(graph);
    let loops = edges.iter().filter(|(low, high, _)| low == high).count();
    let parallel = edges
        .windows(2)
        .filter(|it| it[0].0 != it[0].1 && (it[0].0, it[0].1) == (it[1].0, it[1].1));
    for (count, what, needs) in [
        (parallel.count(), "parallel edges", Takes::ParallelEdges),
        (loops, "loops", Takes::AnyGraph),
    ] {
        if count > 0 && takes < needs {
            skein::warn(format!(
                "it cannot route {what}, of which there are {count}; two-bend can"
            ));
        }
    }
    STEP.get_or_init(|| make_room(graph));
}

/// Shrinks the sizes if the parameters ask for that, and gives the grid's step.
fn make_room(graph: &mut Graph) -> f64 {
    let mut step = 1.0;
    for (domain, max_size) in MAX_SIZES {
        let sizes = sizes(graph, domain);
        let factor = sizes.iter().map(|(_, size)| max_size / size).fold(1.0, f64::min);
        if factor < 1.0 && skein::parameter("shrink") {
            for (element, size) in sizes {
                graph.set_attribute(domain, element, "size", size * factor);
            }
        } else if skein::parameter("spread") {
            // A power of two scales every coordinate without rounding, so no crossing can arise.
            while step * factor < 1.0 {
                step *= 2.0;
            }
        }
    }
    step
}

/// Each edge after its lower and its higher end, in the order of those.
pub fn edges_in_order(graph: &Graph) -> Vec<(Vertex, Vertex, Edge)> {
    let entry = |edge| {
        let [source, target] = graph.ends(edge);
        (source.min(target), source.max(target), edge)
    };
    let mut edges: Vec<_> = graph.edges().map(entry).collect();
    edges.sort_unstable();
    edges
}

/// A grid point's position in the drawing.
pub fn at([x, y, z]: Spot) -> Point {
    point(x as f64, y as f64, z as f64) * *STEP.get().expect("`begin` comes first")
}

/// Places a vertex, as one step.
pub fn place(graph: &mut Graph, vertex: Vertex, spot: Spot, why: &str) {
    graph.set_position(vertex, at(spot));
    graph.step(format!("{} goes to {spot:?}{why}", graph.name(vertex)));
}

/// Routes an edge through its bends, which are listed from its end `from`, as one step.
pub fn route(graph: &mut Graph, edge: Edge, from: Vertex, bends: &[Spot], why: &str) {
    let mut points: Vec<_> = bends.iter().copied().map(at).collect();
    let [source, target] = graph.ends(edge);
    if source != from {
        points.reverse();
    }
    graph.set_bends(edge, &points);
    graph.step(format!(
        "The edge from {} to {} bends{why}",
        graph.name(source),
        graph.name(target)
    ));
}

/// Draws a line that vertices lie on, if the parameter `guides` asks for it.
pub fn guide(from: Spot, to: Spot) {
    if from != to && skein::parameter("guides") {
        stage::add_line(at(from), at(to), GUIDE);
    }
}

/// The least prime that is not below this.
pub fn prime_from(least: usize) -> i64 {
    let is_prime = |it: &i64| (2..=it.isqrt()).all(|divisor| it % divisor != 0);
    (least.max(2) as i64..).find(is_prime).unwrap_or_default()
}

/// The point of the moment curve modulo a prime. No four of its points lie in a plane.
pub fn moment(number: usize, prime: i64) -> Spot {
    let square = (number as i64).pow(2) % prime;
    [number as i64, square, square * number as i64 % prime]
}
