//! Each format's own tools read what Skein writes.

use serde_json::{Value, json};

use super::{peer, tool, with_sample};
use crate::support::{Sandbox, project};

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
fn igraph_and_networkx_read_edge_lists_with_any_ids() {
    let sandbox = Sandbox::new();
    let links = json!([["New York", "New_York", 2.5], ["New York", "#1 \"fan\"", "3"]]);
    sandbox.write(
        "a.json",
        json!({"nodes": ["New York", "New_York", "#1 \"fan\""], "links": links}).to_string(),
    );
    for file in ["a.ncol", "a.edges"] {
        assert!(
            sandbox
                .run(&format!("convert a.json {file}"))
                .ok()
                .stderr
                .contains("ids, which are changed")
        );
    }
    let script = "import igraph, networkx
a, b = igraph.Graph.Read_Ncol('a.ncol'), networkx.read_weighted_edgelist('a.edges')
print(a.vcount(), a.es['weight'], len(b), b.size('weight'), a.vs['name'] == list(b))";
    assert_eq!(
        peer(&sandbox, tool("peers/bin/python"), &["-c", script]).0,
        "3 [2.5, 3.0] 3 5.5 True\n"
    );
}

#[test]
fn a_large_drawing_is_instanced_with_each_vertex_in_its_place() {
    let sandbox = Sandbox::new();
    let vertex = |number: u32| json!({"id": number, "x": number % 300, "y": number / 300, "color": format!("#{:06x}", number % 7 * 99_999)});
    let links: Vec<_> = (1..60_000).map(|number| [number - 1, number]).collect();
    sandbox.write(
        "a.json",
        json!({"nodes": Vec::from_iter((0..60_000).map(vertex)), "links": links}).to_string(),
    );
    sandbox.run("convert a.json a.glb").ok();
    assert_eq!(validate(&sandbox, "a.glb")["issues"]["numErrors"], 0);

    let glb = std::fs::read(sandbox.path("a.glb")).unwrap();
    let (text, data) =
        glb[20..].split_at(u32::from_le_bytes(glb[12..16].try_into().unwrap()) as usize);
    let gltf: Value = serde_json::from_slice(text).unwrap();
    let nodes = gltf["nodes"].as_array().unwrap();
    let centre = &nodes.last().unwrap()["translation"];
    let (mut vertices, mut bodies) = (0, 0);
    for node in nodes {
        let Some(accessor) =
            node["extensions"]["EXT_mesh_gpu_instancing"]["attributes"]["TRANSLATION"].as_u64()
        else {
            continue;
        };
        let accessor = &gltf["accessors"][accessor as usize];
        bodies += accessor["count"].as_u64().unwrap();
        let numbers = data[8 + accessor["byteOffset"].as_u64().unwrap() as usize..].as_chunks().0;
        for (id, place) in
            node["extras"]["ids"].as_array().into_iter().flatten().zip(numbers.chunks(3))
        {
            let [x, y] = [0, 1].map(|axis| {
                (f64::from(f32::from_le_bytes(place[axis])) + centre[axis].as_f64().unwrap())
                    .round()
            });
            assert_eq!(id.as_str().unwrap(), (x + 300.0 * y).to_string());
            vertices += 1;
        }
    }
    assert_eq!((vertices, bodies), (60_000, 119_999));
}

/// The Khronos validator's report on a file.
fn validate(sandbox: &Sandbox, file: &str) -> Value {
    let script =
        "require(process.argv[1]).validateBytes(new Uint8Array(fs.readFileSync(process.argv[2])))
        .then(report => console.log(JSON.stringify(report)))";
    let validator = tool("peers/node_modules/gltf-validator");
    peer(sandbox, "node", &["-e", script, validator.to_str().unwrap(), file]).0.parse().unwrap()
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
    for (input, output, drawn) in
        [("all", "a.gltf", true), ("all", "a.glb", true), ("empty", "b.glb", false)]
    {
        sandbox.run(&format!("convert {input}.skein {output}")).ok();
        let report = validate(&sandbox, output);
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
