//! `info` and `convert` as a person meets them.

use std::fs::File;

use serde_json::{Value, json};

use super::with_sample;
use crate::support::{Run, Sandbox};

#[test]
fn the_stored_sample_opens_whole() {
    let sandbox = with_sample();
    assert_eq!(sandbox.run("convert all.skein packed.json.gz").ok().stderr, "");
    // The lens forgets an id that no vertex has, or a later vertex would inherit its place there.
    let expected = sandbox.read("all.skein").replace(r#""vertices":["gone"]"#, r#""vertices":[]"#);
    assert_eq!(sandbox.run("convert packed.json.gz -").ok().stdout, expected);

    let info = sandbox.run("info all.skein --json").json();
    let counts = ["vertices", "edges", "directed", "components"].map(|key| info[key].clone());
    assert_eq!(json!(counts), json!([10, 5, "mixed", 7]));
    assert_eq!(info["attributes"]["vertex"]["rank"], "integer");
    assert!(sandbox.run("info all.skein").ok().stdout.contains("weight (real)"));

    // A key that a later version adds would be lost in a save.
    let later =
        sandbox.read("all.skein").replace(r#""kind":"line","#, r#""kind":"line","width":3,"#);
    sandbox.write("later.skein", later);
    sandbox.run("info later.skein").fails_with(&["later.skein", "`width`"]);
}

#[test]
fn standard_input_is_told_by_its_contents() {
    let sandbox = with_sample();
    sandbox.run("convert all.skein a.gexf.gz").ok();
    let input = File::open(sandbox.path("a.gexf.gz")).unwrap();
    let info = Run::from(sandbox.command("info - --json").stdin(input).output().unwrap()).json();
    assert_eq!((&info["format"], &info["edges"]), (&json!("gexf"), &json!(5)));
}

#[test]
fn a_stored_drawing_keeps_its_times_its_window_and_its_look() {
    let sandbox = Sandbox::new();
    sandbox.copy(crate::support::project("tests/samples/drawing-1-timed.skein"), "timed.skein");
    assert_eq!(sandbox.run("convert timed.skein -").ok().stdout, sandbox.read("timed.skein"));
    let degrees = sandbox.run("run degree timed.skein").ok().stdout;
    assert!(degrees.contains("b\t1"), "only one of its edges is in the window: {degrees}");
}

#[test]
fn a_format_says_what_it_cannot_hold() {
    let sandbox = with_sample();
    let warnings = sandbox.run("convert all.skein a.edges").ok().stderr;
    for lost in ["positions", "bends", "direction", "no edge", "props", "\"title\""] {
        assert!(warnings.contains(lost), "no {lost} in: {warnings}");
    }
}

#[test]
fn two_tables_hold_the_vertices_too_and_no_formula() {
    let sandbox = with_sample();
    let warnings = sandbox.run("convert all.skein e.csv --nodes-out v.csv").ok().stderr;
    assert!(!warnings.contains("positions"), "{warnings}");
    assert!(sandbox.read("v.csv").contains(",'=1+1,"));
    let back = sandbox.run("convert e.csv - --nodes v.csv").json();
    for vertex in [0, 1, 9] {
        assert_eq!(back["nodes"][vertex], sandbox.json("all.skein")["nodes"][vertex]);
    }
}

#[test]
fn a_failure_leaves_the_output_as_it_was() {
    let sandbox = Sandbox::new();
    sandbox.write("out.glb", "precious");
    sandbox.write("broken.gml", "graph [\n node [ id 1 ");
    sandbox.write("flat.edges", "1 2\n");
    sandbox.run("convert broken.gml out.glb").fails_with(&["broken.gml, line 2"]);
    sandbox.run("convert missing.gml out.glb").fails_with(&["missing.gml"]);
    sandbox.run("convert flat.edges out.xyz").fails_with(&["out.xyz", ".graphml"]);
    sandbox.run("convert flat.edges no/out.json").fails_with(&["no folder"]);
    assert_eq!(sandbox.read("out.glb"), "precious");

    File::create(sandbox.path("huge.csv")).unwrap().set_len((1 << 30) + 1).unwrap();
    sandbox.run("info huge.csv").fails_with(&["limit of 1 GiB"]);
}

#[test]
fn a_table_in_doubt_is_shown_and_its_flag_gives_the_graph() {
    let sandbox = Sandbox::new();
    sandbox.write("contacts.dat", "20 1 2\n40 2 3\n60 3 1\n80 1 2\n");
    sandbox.run("info contacts.dat").fails_with(&["--ends 2,3", r#""20" | "1" | "2""#]);
    let info = sandbox.run("info contacts.dat --ends 2,3 --json").json();
    assert_eq!(json!([info["vertices"], info["edges"]]), json!([3, 4]));
}

#[test]
fn the_table_that_run_prints_has_no_formula() {
    let sandbox = Sandbox::new();
    sandbox.write("a.json", json!({"nodes": ["=1+1", "\"=2\"", "-3"]}).to_string());
    let table = sandbox.run("run degree a.json").ok().stdout;
    assert_eq!(table, "id\tdegree\n'=1+1\t0\n\"\"\"=2\"\"\"\t0\n-3\t0\n");
}

#[test]
fn other_formats_get_the_colours_and_sizes_of_the_lens() {
    let sandbox = Sandbox::new();
    let nodes = [("a", "red", 1), ("b", "red", 5), ("c", "blue", 9)]
        .map(|(id, team, score)| json!({"id": id, "team": team, "score": score}));
    let style = json!({"color": {"by": "team", "palette": "distinct"}, "size": {"by": "score", "range": [1, 3]}});
    let lens = json!({"vertices": style, "spotlight": {"these": ["a"]}});
    sandbox.write("a.skein", json!({"skein": 1, "nodes": nodes, "lens": lens}).to_string());
    for file in ["a.gexf", "a.graphml", "a.dot", "a.gml"] {
        sandbox.run(&format!("convert a.skein {file}")).ok();
        let nodes = &sandbox.run(&format!("convert {file} -")).json()["nodes"];
        let [a, b, c] = [0, 1, 2].map(|vertex| nodes[vertex]["color"].as_str().unwrap());
        assert!(a == b && b != c && c.len() == "#rrggbb".len(), "{file}: {nodes}");
        let [least, most] = [0, 2].map(|vertex| nodes[vertex]["size"].as_f64().unwrap());
        assert!((most / least - 3.0).abs() < 1e-6, "{file}: {nodes}");
    }
    assert!(
        sandbox.read("a.gexf").contains("<viz:size")
            && sandbox.read("a.dot").contains("\"width\"=1.5")
    );
}

#[test]
fn weights_count_however_they_are_spelled_or_are_an_error() {
    let sandbox = Sandbox::new();
    let run = |command: &str, name: &str, heavy: Value| {
        let links =
            [("a", "b", heavy), ("b", "c", json!(1)), ("c", "d", json!("1")), ("d", "a", json!(1))];
        let links = links.map(
            |(source, target, weight)| json!({"source": source, "target": target, name: weight}),
        );
        sandbox.write("a.json", json!({"nodes": ["a", "b", "c", "d"], "links": links}).to_string());
        sandbox.run(&format!("run {command} a.json"))
    };
    // NetworkX gives 0.3833, to four places.
    for (name, heavy) in
        [("weight", json!(10)), ("weight", json!(" 10 ")), ("Weight", json!("1e1"))]
    {
        assert!(run("pagerank", name, heavy.clone()).ok().stdout.contains("a\t0.383275"));
        assert_eq!(
            run("community", name, heavy).ok().stdout,
            "id\tcommunity\na\t0\nb\t0\nc\t1\nd\t1\n"
        );
    }
    assert!(run("pagerank", "other", json!(10)).ok().stdout.contains("a\t0.25"));
    assert!(run("pagerank", "weight", json!("NaN")).ok().stderr.contains("which take 1: 1"));
    run("pagerank --set weight-attribute=weight", "other", json!(10)).fails_with(&["no edge has"]);
    for heavy in [json!("heavy"), json!("Infinity"), json!(true), json!(-1)] {
        run("community", "weight", heavy).fails_with(&[r#"from "a" to "b" has a weight"#]);
    }
}
