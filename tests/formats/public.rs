//! Other people's files, against the answers of other readers.

use std::collections::HashMap;
use std::fs;

use serde_json::{Value, json};

use crate::support::{Run, Sandbox, shared};

fn check_folder(name: &str) {
    let folder = shared(&format!("graphs/{name}"));
    let (sandbox, table) =
        (Sandbox::new(), fs::read_to_string(folder.join("expected.tsv")).unwrap());
    let (header, rows) = table.split_once('\n').unwrap();
    assert!(rows.lines().count() > 5);
    for line in rows.lines() {
        let row: HashMap<_, _> = header.split('\t').zip(line.split('\t')).collect();
        let mut command = sandbox.command("info --json");
        match row["file"].split_once('+') {
            Some((nodes, edges)) => {
                command.arg(folder.join(edges)).arg("--nodes").arg(folder.join(nodes))
            }
            None => command.arg(folder.join(row["file"])),
        };
        let info = Run::from(command.output().unwrap()).json();
        for key in ["vertices", "edges", "directed", "components"] {
            if let Some(&expected) = row.get(key).filter(|&&expected| expected != "-") {
                assert_eq!(
                    info[key].to_string().trim_matches('"'),
                    expected,
                    "{key} of {}",
                    row["file"]
                );
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn files_as_they_were_found() {
    check_folder("formats");
}

#[test]
#[ignore = "needs ../shared"]
fn benchmark_graphs() {
    check_folder("bench");
}

#[test]
#[ignore = "needs ../shared"]
fn files_that_other_programs_misread() {
    check_folder("tricky");
    let folder = shared("graphs/tricky");
    let sandbox = Sandbox::new();
    let column = |file: &str, list: &str, key: &str| -> Value {
        sandbox.copy(folder.join(file), file);
        let graph = sandbox.run(&format!("convert {file} -")).json();
        graph[list].as_array().unwrap().iter().map(|element| element[key].clone()).collect()
    };
    for (file, list, key, expected) in [
        ("gexf-1-3.gexf", "nodes", "label", json!(["Oak", "Ash", "Elm"])),
        ("gexf-1-3.gexf", "nodes", "x", json!([1.5, 0, 4])),
        ("gexf-1-3.gexf", "nodes", "y", json!([-2, 0, 1])),
        ("gexf-1-3.gexf", "nodes", "z", json!([3.25, 0, -1])),
        ("grouped-nodes.graphml", "nodes", "id", json!(["n0", "n0::n0", "n0::n1", "n1"])),
        ("grouped-nodes.graphml", "nodes", "room", json!(["house", "kitchen", "pantry", "shed"])),
        ("keys-for-the-wrong-kind.graphml", "links", "strength", json!([0.75, 0.5])),
        ("wide-ids.gml", "links", "source", json!(["9007199254740992", "9007199254740993"])),
        ("utf8-labels.gml", "nodes", "label", json!(["河流", "Øresund", "café"])),
        ("no-vertex-lines.net", "nodes", "id", json!(["1", "2", "3", "4", "5", "6"])),
        ("several-attribute-lists.dot", "nodes", "label", json!(["Mill", "Bakery"])),
        ("several-attribute-lists.dot", "nodes", "color", json!(["#ff0000", "#0000ff"])),
        ("several-attribute-lists.dot", "links", "label", json!(["flour"])),
        ("several-attribute-lists.dot", "links", "weight", json!([3])),
        ("spreadsheet-bom.csv", "nodes", "id", json!(["Lower Ford", "Hill Top", "Quay"])),
    ] {
        assert_eq!(column(file, list, key), expected, "{key} in {file}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn files_that_the_first_release_misread() {
    check_folder("misread");
    let folder = shared("graphs/misread");
    let sandbox = Sandbox::new();
    let column = |file: &str, list: &str, key: &str| -> Value {
        sandbox.copy(folder.join(file), file);
        let graph = sandbox.run(&format!("convert {file} -")).json();
        graph[list].as_array().unwrap().iter().take(4).map(|element| element[key].clone()).collect()
    };
    for (file, list, key, expected) in [
        ("matrix-totals.csv", "nodes", "id", json!(["Ana", "Bo", "Cy"])),
        ("two-tables.zip", "nodes", "label", json!(["oak", "elm", "ash", "yew"])),
        ("pandas-index.csv", "links", "target", json!(["Bo", "Cy", "Cy", "Di"])),
        ("tuple-ids.edgelist", "nodes", "id", json!(["(0, 0)", "(0, 1)", "(1, 1)", "(1, 0)"])),
        ("tuple-ids.edgelist", "links", "weight", json!([1.5, 2.0, 0.5, 1.0])),
        ("interaction-id-first.txt", "nodes", "id", json!(["11", "22", "33"])),
        ("triples.nt", "links", "label", json!(["isA", "isA", "chases"])),
        ("guess.gdf", "nodes", "label", json!(["Ana", "Bo", "Cy"])),
        ("small.nwk", "links", "length", json!([2.0, 1.0, 1.0, 1.5])),
        ("cytoscape-elements.json", "nodes", "x", json!([0, 10, 20])),
        ("alpha.gexf", "nodes", "color", json!(["#c80a14", "#005afa80", "#09b414"])),
        ("colours.net", "nodes", "color", json!(["#a60000", "ForestGreen", "White"])),
    ] {
        assert_eq!(column(file, list, key), expected, "{key} in {file}");
    }
}
