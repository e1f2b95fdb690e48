//! `info` and `convert` as a person meets them.

use std::fs::File;

use serde_json::json;

use super::with_sample;
use crate::support::{Run, Sandbox};

#[test]
fn the_stored_sample_opens_whole() {
    let sandbox = with_sample();
    assert_eq!(sandbox.run("convert all.skein packed.json.gz").ok().stderr, "");
    assert_eq!(sandbox.run("convert packed.json.gz -").ok().stdout, sandbox.read("all.skein"));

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
    sandbox.run("convert flat.edges out.glb").fails_with(&["skein layout"]);
    sandbox.run("convert flat.edges out.xyz").fails_with(&["out.xyz", ".graphml"]);
    sandbox.run("convert flat.edges no/out.json").fails_with(&["no folder"]);
    assert_eq!(sandbox.read("out.glb"), "precious");

    File::create(sandbox.path("huge.csv")).unwrap().set_len((1 << 30) + 1).unwrap();
    sandbox.run("info huge.csv").fails_with(&["limit of 1 GiB"]);
}
