//! `spectral` and `tutte`, against SciPy and their theorems.

use super::*;

/// Runs a check in Python on `out.json`, as the graph `g`, its Laplacian `L` and the positions `x`.
fn check(sandbox: &Sandbox, claims: &str) {
    let start = "import json, networkx as nx, numpy as np, scipy.linalg as la
g = nx.node_link_graph(json.load(open('out.json')), multigraph=False, edges='links')
L = nx.laplacian_matrix(g).toarray()
x = np.array([[g.nodes[v][axis] for axis in 'xyz'] for v in g])
";
    let mut python = with_tools(sandbox.program("python3"));
    Run::from(python.args(["-c", &format!("{start}{claims}")]).output().unwrap()).ok();
}

#[test]
fn the_spectral_axes_are_scipys_eigenvectors() {
    let sandbox = Sandbox::new();
    sandbox.run("generate grid --set x=9 --set y=7 --set z=4 -o in.json").ok();
    sandbox.run("layout in.json --with spectral -o out.json").ok();
    check(
        &sandbox,
        "_, v = la.eigh(L, np.diag(L.diagonal()))
for axis in range(3): assert abs(np.corrcoef(x[:, axis], v[:, axis + 1])[0, 1]) > 1 - 1e-9",
    );
}

#[test]
fn tutte_draws_polyhedra_and_meshes_without_crossings() {
    let sandbox = Sandbox::new();
    for graph in [
        "dodecahedral_graph()",
        "icosahedral_graph()",
        "tutte_graph()",
        "triangular_lattice_graph(8, 14)",
        "balanced_tree(3, 3)",
    ] {
        let write = format!(
            "import networkx as nx; nx.write_edgelist(nx.convert_node_labels_to_integers(nx.{graph}), 'in.edges', data=False)"
        );
        Run::from(with_tools(sandbox.program("python3")).args(["-c", &write]).output().unwrap())
            .ok();
        sandbox.run("layout in.edges --with tutte -o out.json").ok();
        let report = sandbox.run("check out.json --json").json();
        assert!(
            report["crossings"] == 0 && report["coincident_vertices"] == 0,
            "{graph}: {report}"
        );
        check(
            &sandbox,
            "rim = np.abs(L @ x).max(axis=1) > 1e-8
radii = la.norm(x[rim] - x[rim].mean(axis=0), axis=1)
assert 3 <= rim.sum() < len(x) and np.ptp(radii) < 1e-8",
        );
    }
}

#[test]
fn tutte_spans_a_film_between_pins_in_space() {
    let sandbox = Sandbox::new();
    let pin = |id, x, y, z| serde_json::json!({"id": id, "x": x, "y": y, "z": z, "pinned": true});
    let mut nodes = vec![
        serde_json::json!({"id": "hub"}),
        pin("a", 3, 0, 0),
        pin("b", 0, 6, 0),
        pin("c", 0, 0, 9),
    ];
    let links = ["a", "b", "c"].map(|id| serde_json::json!({"source": "hub", "target": id}));
    let layout = |nodes: &[_]| {
        sandbox.write("in.json", serde_json::json!({"nodes": nodes, "links": links}).to_string());
        sandbox.run("layout in.json --with tutte -o out.json")
    };
    layout(&nodes).ok();
    assert!(sandbox.position("out.json", 0).distance([1.0, 2.0, 3.0].into()) < 1e-12);
    nodes[1]["pinned"] = false.into();
    layout(&nodes).fails_with(&["fewer than 3 pins"]);
}
