//! Random vertices and bends in a cube, which grows until all edges fit.

use bundled::grid::{self, Takes};
use skein::glam::I64Vec3;
use skein::{Edge, Graph, Result, Rng, stage};

/// Each bend is tried against all earlier edges and all vertices.
const MAX_ELEMENTS: usize = 5000;
const TRIES: usize = 200;

type Segment = [I64Vec3; 2];
type Bend = (Edge, I64Vec3);

pub fn draw(graph: &mut Graph) -> Result {
    if graph.edge_count().max(graph.vertex_count()) > MAX_ELEMENTS {
        return Err(format!(
            "search takes at most {MAX_ELEMENTS} vertices and as many edges, as its time grows \
             with their square; construction=morin-wood takes any number"
        )
        .into());
    }
    grid::begin(graph, Takes::ParallelEdges);
    let random = &mut skein::random();
    let mut side = (2.0 * (graph.vertex_count() + graph.edge_count()) as f64).cbrt().ceil() as i64;
    let (vertices, bends) = loop {
        match attempt(graph, side, random) {
            Some(found) => break found,
            None => side += (side / 10).max(1),
        }
    };
    if side > 1 && skein::parameter("guides") {
        stage::add_box(grid::at([0; 3]), grid::at([side - 1; 3]), grid::GUIDE);
    }
    for (vertex, spot) in vertices.into_iter().enumerate() {
        grid::place(graph, vertex, spot.into(), "");
    }
    for (edge, bend) in bends {
        grid::route(graph, edge, graph.ends(edge)[0], &[bend.into()], " where it meets nothing");
    }
    Ok(())
}

/// Each vertex's spot, and each edge that is no loop with its bend.
fn attempt(graph: &Graph, side: i64, random: &mut Rng) -> Option<(Vec<I64Vec3>, Vec<Bend>)> {
    let mut any_spot = || I64Vec3::from([(); 3].map(|()| random.i64(0..side)));
    let mut vertices = Vec::new();
    while vertices.len() < graph.vertex_count() {
        let spot = any_spot();
        vertices.extend(Some(spot).filter(|spot| !vertices.contains(spot)));
    }
    let (mut segments, mut bends) = (Vec::<Segment>::new(), Vec::new());
    for edge in graph.edges() {
        let [source, target] = graph.ends(edge).map(|end| vertices[end]);
        if source == target {
            continue;
        }
        let is_clear = |half @ [end, _]: Segment| {
            !vertices.iter().any(|&vertex| vertex != end && holds(half, vertex))
                && !segments.iter().any(|&other| clash(half, other))
        };
        let fits = |&bend: &I64Vec3| is_clear([source, bend]) && is_clear([target, bend]);
        let bend = (0..TRIES).map(|_| any_spot()).find(fits)?;
        segments.extend([[source, bend], [target, bend]]);
        bends.push((edge, bend));
        skein::progress(edge as f64 / graph.edge_count() as f64);
    }
    Some((vertices, bends))
}

fn holds([from, to]: Segment, point: I64Vec3) -> bool {
    (from - point).dot(to - point) <= 0 && (from - point).cross(to - point) == I64Vec3::ZERO
}

/// Whether two segments, each from a vertex to a bend, share a point other than that vertex.
fn clash(first @ [a, b]: Segment, second @ [c, d]: Segment) -> bool {
    let normal = (b - a).cross(d - c);
    if normal.dot(c - a) != 0 {
        return false;
    } else if a == c {
        return holds(first, d) || holds(second, b);
    }
    let straddles = |[from, to]: Segment, [left, right]: Segment| {
        let side = |point: I64Vec3| (to - from).cross(point - from).dot(normal).signum();
        side(left) * side(right) < 0
    };
    (straddles(first, second) && straddles(second, first))
        || [c, d].into_iter().any(|point| holds(first, point))
        || [a, b].into_iter().any(|point| holds(second, point))
}
