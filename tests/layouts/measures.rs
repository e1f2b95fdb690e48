//! The measures and the projection against NetworkX, and the commands that run them.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::*;
use crate::explore::person::Person;
use crate::formats::tool;
use crate::support::{Run, Sandbox, project};

type WeightedEdge = (usize, usize, f64);

/// A graph of `networkx_measures.py`, with what each run is to give.
#[derive(Deserialize)]
struct Case {
    count: usize,
    directed: bool,
    edges: Vec<WeightedEdge>,
    measures: BTreeMap<String, Vec<f64>>,
    projections: BTreeMap<String, Vec<WeightedEdge>>,
}

fn is_close(found: &[f64], expected: &[f64]) -> bool {
    found.len() == expected.len()
        && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 1e-9 * b.max(1.0))
}

/// The ends in order, and their weights.
fn sorted(mut edges: Vec<WeightedEdge>, is_directed: bool) -> (Vec<[usize; 2]>, Vec<f64>) {
    let ends = |&(a, b, _): &WeightedEdge| if is_directed { [a, b] } else { [a.min(b), a.max(b)] };
    edges.sort_by_key(ends);
    edges.iter().map(|edge| (ends(edge), edge.2)).unzip()
}

#[test]
fn measures_and_projections_equal_networkxs() {
    let (sandbox, script) = (Sandbox::new(), project("tests/layouts/networkx_measures.py"));
    let output = sandbox.program(tool("peers/bin/python")).arg(script).output();
    let cases: Vec<Case> = serde_json::from_value(Run::from(output.unwrap()).json()).unwrap();
    assert!(cases.iter().filter(|case| !case.projections.is_empty()).count() > 8);
    for (number, case) in cases.into_iter().enumerate() {
        let mut graph =
            graph_of(case.count, case.edges.iter().map(|it| [it.0, it.1]), case.directed);
        set_weights(&mut graph, case.edges.iter().map(|it| it.2));
        for (words, expected) in case.measures {
            let found = column(&run(&words, &graph), words.split(' ').next().unwrap());
            assert!(is_close(&found, &expected), "{words}, case {number}: {found:?}, {expected:?}");
        }
        set(&mut graph, "bipartite", (0..case.count).map(|it| (it, Value::Integer(it as i64 % 2))));
        for (words, expected) in case.projections {
            let projected = run(&words, &graph);
            let listed = projected.edges().map(|(id, edge)| {
                assert_eq!(edge.directed, case.directed);
                let weight = projected.edge_attributes().get(id, "weight").unwrap();
                (edge.source.index(), edge.target.index(), weight.as_number().unwrap())
            });
            let [found, expected] =
                [listed.collect(), expected].map(|it| sorted(it, case.directed));
            assert!(
                found.0 == expected.0 && is_close(&found.1, &expected.1),
                "{words}, case {number}"
            );
            let kept = (case.count + usize::from(words.contains("first"))) / 2;
            assert_eq!(projected.vertex_count(), kept);
        }
    }
}

#[test]
fn an_empty_graph_has_every_measure() {
    for name in
        ["betweenness", "closeness", "harmonic", "eigenvector", "clustering", "core", "summary"]
    {
        assert_eq!(run(name, &graph(0, [])).vertex_count(), 0);
    }
}

#[test]
fn weights_are_never_ignored_or_misread_in_silence() {
    let mut weighted = path(3);
    assert!(try_run("closeness weights=length", &weighted).unwrap().1.contains("no weights"));
    set_weights(&mut weighted, [2.0, 0.0]);
    assert!(try_run("closeness", &weighted).unwrap().1.contains("\"weight\" is not used"));
    assert_eq!(column(&run("harmonic weights=length", &weighted), "harmonic"), [1.0, 0.5, 0.5]);
    for (words, cause) in [
        ("betweenness weights=length", "from \"1\" to \"2\" has a weight that is not above 0"),
        ("closeness weights=strength", "from \"1\" to \"2\" has a weight that is not above 0"),
        ("clustering weight-attribute=weight", "weights=length or weights=strength"),
    ] {
        let error = try_run(words, &weighted).unwrap_err().to_string();
        assert!(error.contains(cause), "{words}: {error}");
    }
}

#[test]
fn an_eigenvector_that_is_still_drifting_gets_a_warning() {
    assert!(try_run("eigenvector", &path(300)).unwrap().1.contains("lower tolerance"));
    let (settled, log) = try_run("eigenvector tolerance=1e-12", &path(60)).unwrap();
    let sine = |step: u32| (f64::from(step) * std::f64::consts::PI / 61.0).sin() / 30.5_f64.sqrt();
    let errors =
        (1..).zip(column(&settled, "eigenvector")).map(|(step, it)| (it - sine(step)).abs());
    assert!(log.is_empty() && errors.fold(0.0, f64::max) < 1e-8, "{log}");
}

#[test]
fn a_measure_keeps_within_the_limit_on_memory() {
    let mut request = request("closeness");
    request.limits.memory = 12 << 20;
    let error = host().run(&request, &mut path(30_000), |_| ()).unwrap_err().to_string();
    assert!(error.contains("in a call to a kernel"), "{error}");
}

#[test]
fn one_command_runs_several_and_checks_them_all_first() {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", "source,target,weight\na,b,2\nb,c,4\n");
    let table = sandbox.run("run degree,harmonic,core in.csv --set weights=strength").ok().stdout;
    let rows: Vec<Vec<_>> = table.lines().map(|line| line.split('\t').collect()).collect();
    assert_eq!(rows[0], ["id", "degree", "harmonic", "core"]);
    assert_eq!(
        Vec::from_iter(rows[2][1..].iter().map(|it| it.parse::<f64>().unwrap())),
        [6.0, 6.0, 1.0]
    );

    sandbox.run("run closeness,eigenvector,clustering in.csv -o out.skein").ok();
    assert_eq!(sandbox.json("out.skein")["provenance"].as_array().unwrap().len(), 3);
    sandbox.run("reproduce out.skein").ok();
    sandbox.run("run core,closenes missing.csv").fails_with(&["no plug-in named \"closenes\""]);
    sandbox
        .run("run core,degree in.csv --set depth=2")
        .fails_with(&["none of core,degree", "depth"]);
    sandbox.run("run core,degree in.csv --set weights=heavy").fails_with(&["degree", "strength"]);
}

#[test]
fn a_measure_follows_the_window_and_leaves_no_stale_value() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "in.json",
        r#"{"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c", "timeset": "<[1, 2]>"}],
            "links": [{"source": "a", "target": "b", "timeset": "<[1, 9]>"}, {"source": "b", "target": "c"}]}"#,
    );
    let degrees = |arguments: &str| {
        sandbox.run(&format!("run {arguments} -o out.skein")).ok();
        let nodes = sandbox.json("out.skein")["nodes"].take();
        Vec::from_iter(nodes.as_array().unwrap().iter().map(|node| node["degree"].as_u64()))
    };
    assert_eq!(degrees("degree in.json"), [Some(1), Some(2), Some(1)]);
    assert_eq!(degrees("degree out.skein --time 5"), [Some(1), Some(1), None]);
    // Each run is reproduced in the window that it had.
    assert_eq!(degrees("core out.skein --time 1..2"), [Some(1), Some(1), None]);
    sandbox.run("reproduce out.skein").ok();
}

#[test]
fn the_summary_is_read_in_the_terminal_and_on_the_panel() {
    let sandbox = Sandbox::new();
    sandbox.write("in.edges", "a b\nb c\nc a\nc d\nd c\ne e\n");
    let expected = "\
Vertices         5
Edges            6
  loops          1
  repeats        1
Density          0.4000
Components       2
  the largest    4
Mean clustering  0.4667
Deepest core     2
Mean distance    1.333
Diameter         2
Mean degree      2.400
  median         2
  range          2 to 4

Degree Vertices
     2        4 ████████████████
     3        0
     4        1 ████
";
    assert_eq!(sandbox.run("run summary in.edges").ok().stdout, expected);

    sandbox.run("layout in.edges --with circular -o in.skein").ok();
    let mut person = Person::with_hands(&sandbox, "in.skein");
    person.click("Run").click("Analyses").click("Summarise the graph");
    person.shows(&["Vertices         5"]);
    person.leave();
}
