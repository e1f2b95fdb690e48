//! What version 1.2 of the interface adds, as a stranger's Python plug-in uses it.

use serde_json::json;

use super::*;

const PLUGIN: &str = r#"
import skein
from skein.kernels import SimpleGraph

def run(graph):
    simple = SimpleGraph(len(graph.vertices), map(graph.ends, graph.edges), lengths=[1, 1, 5])
    skein.report(str((simple.betweenness(), simple.reach()[0], simple.cores(), simple.clustering())))
    skein.report(str(len(simple.eigenvector(1e-9, 100)[0])))
    skein.report(str((graph.vertex_lives(), graph.edge_lives(), graph.time_span(), graph.time_caption(2))))
    skein.stage.set_backdrop(spheres=[((0, 0, 0), 9, "red")])
    skein.stage.set_backdrop(
        spheres=[((0, 0, 0), RADIUS, "navy")],
        polylines=[([[(0, 0, 0), (1, 1, 1)]], "white")],
        texts=[((0, 1, 0), "North", 0.1, "white")],
    )
    assert skein.stage.props() == []
"#;

#[test]
fn a_plugin_measures_reads_lives_and_sets_a_backdrop() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "in.json",
        r#"{"nodes": [{"id": "a"}, {"id": "b", "timeset": "<[1, 2]; [4, Infinity]>"}, {"id": "c"}],
            "links": [{"source": "a", "target": "b"}, {"source": "b", "target": "c"},
                      {"source": "c", "target": "a", "timeset": "<[3, 7]>"}]}"#,
    );
    let run = |radius: &str| {
        sandbox.write("mine.py", PLUGIN.replace("RADIUS", radius));
        sandbox.run("run mine.py in.json --allow -o out.json")
    };
    assert_eq!(
        run("2").ok().stdout,
        "([0.0, 2.0, 0.0], (2, 3.0, 1.5, 2.0), [2, 2, 2], [1.0, 1.0, 1.0])\n3\n\
         ([(1, 1.0, 2.0), (1, 4.0, inf)], [(2, 3.0, 7.0)], (1.0, 7.0), '2')\n"
    );
    assert_eq!(
        sandbox.json("out.json")["stage"]["props"],
        json!([
            {"kind": "sphere", "centre": [0.0, 0.0, 0.0], "radius": 2.0, "color": "#000080"},
            {"kind": "polylines", "lines": [[[0.0, 0.0, 0.0], [1.0, 1.0, 1.0]]], "color": "#ffffff"},
            {"kind": "caption", "at": [0.0, 1.0, 0.0], "text": "North", "height": 0.1, "color": "#ffffff"},
        ])
    );
    run("-1").fails_with(&["set-backdrop", "above 0"]);
}
