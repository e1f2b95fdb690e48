//! Each format's own tools read what Skein writes.

use serde_json::{Value, json};

use super::{peer, tool, with_sample};
use crate::support::project;

#[test]
fn networkx_reads_every_graph_format() {
    let sandbox = with_sample();
    // NetworkX has no mixed graphs.
    sandbox.write("all.skein", sandbox.read("all.skein").replace(r#""directed":false,"#, ""));
    let label = "Ångström & <co>";
    let cases = [
        ("a.json", 10, label),
        ("a.graphml", 10, label),
        ("a.gexf", 10, label),
        ("a.gml", 10, label),
        ("a.net", 10, label),
        ("a.edges", 6, "007"),
    ];
    let script = project("tests/formats/networkx_reads.py");
    let mut arguments = vec![script.to_str().unwrap()];
    for (file, ..) in cases {
        sandbox.run(&format!("convert all.skein {file}")).ok();
        arguments.push(file);
    }
    let (found, _) = peer(&sandbox, tool("peers/bin/python"), &arguments);
    let found: Vec<Value> = found.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(found, cases.map(|(_, vertices, first)| json!([vertices, 5, true, 2.5, first])));
}

#[test]
fn graphviz_draws_dot_without_complaint_and_its_drawing_opens() {
    let sandbox = with_sample();
    sandbox.run("convert all.skein a.dot").ok();
    let (picture, complaints) = peer(&sandbox, "dot", &["-Tsvg", "a.dot"]);
    assert_eq!(complaints, "");
    assert_eq!(
        (picture.matches("class=\"node\"").count(), picture.matches("class=\"edge\"").count()),
        (10, 5)
    );
    assert!(picture.contains(">Ångström &amp; &lt;co&gt;<"));

    peer(&sandbox, "dot", &["-Tdot", "-o", "drawn.dot", "a.dot"]);
    let info = sandbox.run("info drawn.dot --json").json();
    assert_eq!(json!([info["placed"], info["edges"], info["directed"]]), json!([10, 5, "mixed"]));
}

#[test]
fn the_khronos_validator_passes_gltf_and_glb() {
    let sandbox = with_sample();
    sandbox.write("empty.skein", r#"{"nodes": []}"#);
    let script =
        "require(process.argv[1]).validateBytes(new Uint8Array(fs.readFileSync(process.argv[2])))
        .then(report => console.log(JSON.stringify(report)))";
    let validator = tool("peers/node_modules/gltf-validator");
    for (input, output, drawn) in
        [("all", "a.gltf", true), ("all", "a.glb", true), ("empty", "b.glb", false)]
    {
        sandbox.run(&format!("convert {input}.skein {output}")).ok();
        let (report, _) =
            peer(&sandbox, "node", &["-e", script, validator.to_str().unwrap(), output]);
        let report: Value = report.parse().unwrap();
        assert_eq!(report["issues"]["messages"], json!([]), "{output}");
        assert_eq!(report["info"]["totalTriangleCount"].as_u64().unwrap() > 1000, drawn);
    }
}

#[test]
fn x3d_and_vrml_have_a_body_for_each_part() {
    let sandbox = with_sample();
    sandbox.run("convert all.skein a.x3d").ok();
    sandbox.run("convert all.skein a.wrl").ok();
    let (from_vrml, complaints) = peer(&sandbox, "tovrmlx3d", &["--encoding", "xml", "a.wrl"]);
    let (from_x3d, more) = peer(&sandbox, "tovrmlx3d", &["--encoding", "xml", "a.x3d"]);
    assert_eq!(complaints + &more, "");
    let [vrml, x3d] = [from_vrml, from_x3d].map(|text| text.matches("<Transform").count());
    assert!(vrml == x3d && vrml > 15, "{vrml} and {x3d}");
}
