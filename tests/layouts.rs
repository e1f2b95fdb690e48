//! The bundled layouts, as `skein layout` runs them.

use glam::DVec3;
use serde_json::{Value, json};

use crate::support::{Sandbox, shared};

/// A drawing, read from Skein's JSON.
pub struct Drawing {
    pub points: Vec<DVec3>,
    pub edges: Vec<[usize; 2]>,
}

impl Drawing {
    pub fn read(sandbox: &Sandbox, name: &str) -> Self {
        let json = sandbox.json(name);
        let nodes = json["nodes"].as_array().unwrap();
        let point = |node: &Value| ["x", "y", "z"].map(|axis| node[axis].as_f64().unwrap()).into();
        let numbers: std::collections::HashMap<_, _> =
            nodes.iter().map(|it| &it["id"]).zip(0..).collect();
        let ends = |link: &Value| ["source", "target"].map(|end| numbers[&link[end]]);
        let edges = json["links"].as_array().unwrap().iter().map(ends).collect();
        Self { points: nodes.iter().map(point).collect(), edges }
    }

    pub fn lengths(&self) -> Vec<f64> {
        self.edges.iter().map(|&[from, to]| self.points[from].distance(self.points[to])).collect()
    }

    /// The mean squared relative error of the distances from a sample of vertices, at the best scale.
    pub fn stress(&self) -> f64 {
        let mut neighbours = vec![Vec::new(); self.points.len()];
        for &[from, to] in &self.edges {
            neighbours[from].push(to);
            neighbours[to].push(from);
        }
        let (mut sum, mut squares, mut pairs) = (0.0, 0.0, 0.0);
        for source in (0..self.points.len()).step_by(self.points.len() / 60 + 1) {
            let (mut hops, mut queue) = (vec![None; self.points.len()], vec![(source, 0.0)]);
            hops[source] = Some(0.0);
            let mut next = 0;
            while let Some(&(vertex, depth)) = queue.get(next) {
                next += 1;
                for &other in &neighbours[vertex] {
                    if hops[other].is_none() {
                        hops[other] = Some(depth + 1.0);
                        queue.push((other, depth + 1.0));
                        let ratio =
                            self.points[source].distance(self.points[other]) / (depth + 1.0);
                        (sum, squares, pairs) = (sum + ratio, squares + ratio * ratio, pairs + 1.0);
                    }
                }
            }
        }
        1.0 - sum * sum / (squares * pairs)
    }
}

/// Node-link JSON for the vertices from 0 to before `count`.
pub fn graph(count: usize, edges: impl IntoIterator<Item = [usize; 2]>) -> Value {
    let link =
        |[from, to]: [usize; 2]| json!({"source": from.to_string(), "target": to.to_string()});
    json!({
        "nodes": Vec::from_iter((0..count).map(|id| json!({"id": id.to_string()}))),
        "links": Vec::from_iter(edges.into_iter().map(link)),
    })
}

/// A square lattice.
pub fn lattice(side: usize) -> Value {
    let across = (0..side * side).filter(|it| it % side > 0).map(|it| [it - 1, it]);
    graph(side * side, across.chain((side..side * side).map(|it| [it - side, it])))
}

/// Lays a graph out, with these further arguments.
pub fn lay_out(graph: &Value, arguments: &str) -> Drawing {
    let sandbox = Sandbox::new();
    sandbox.write("in.json", graph.to_string());
    sandbox.run(&format!("layout in.json -o out.json {arguments}")).ok();
    Drawing::read(&sandbox, "out.json")
}

#[test]
fn stress_finds_the_shape_of_paths_rings_lattices_and_cliques() {
    let path = |count| graph(count, (1..count).map(|it| [it - 1, it]));
    let ring = |count| graph(count, (0..count).map(|it| [it, (it + 1) % count]));
    let tetrahedron = graph(4, (0..4).flat_map(|to| (0..to).map(move |from| [from, to])));
    // The bounds are just above what minimising over all pairs reaches.
    for (graph, most) in [
        (path(2), 1e-6),
        (path(3), 1e-3),
        (tetrahedron, 1e-4),
        (path(50), 1e-4),
        (path(3000), 1e-4),
        (ring(40), 0.017),
        (ring(3000), 0.018),
        (lattice(10), 0.017),
        (lattice(60), 0.0125),
    ] {
        let drawing = lay_out(&graph, "");
        let (count, stress) = (drawing.points.len(), drawing.stress());
        assert!(stress < most, "{stress} for {count} vertices");
        let lengths = drawing.lengths();
        assert!(lengths.iter().all(|length| (0.4..2.0).contains(length)), "{count}: {lengths:?}");
    }
}

#[test]
fn stress_draws_the_power_grid_about_as_well_as_it_can_be() {
    let Some(file) = shared("graphs/bench/us-power-grid.mtx.gz") else { return };
    let sandbox = Sandbox::new();
    sandbox.copy(file, "grid.mtx.gz");
    let run = sandbox.run("layout grid.mtx.gz -o out.json").ok();
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("", ""));
    let stress = Drawing::read(&sandbox, "out.json").stress();
    assert!(stress < 0.032, "{stress}");
}

#[test]
fn a_seed_gives_the_same_bytes_on_any_number_of_threads() {
    let sandbox = Sandbox::new();
    sandbox.write("in.json", lattice(50).to_string());
    for layout in ["stress", "stress --set pivots=200"] {
        let run = |seed: u32, threads: &str| {
            let mut command =
                sandbox.command(&format!("layout in.json -o - --with {layout} --seed {seed}"));
            command.env("RAYON_NUM_THREADS", threads).output().unwrap().stdout
        };
        let first = run(1, "1");
        assert!(first.len() > 100_000 && first == run(1, "7") && first != run(2, "1"), "{layout}");
    }
}
