//! `skein check`.

use serde_json::json;

use super::*;

#[test]
fn it_counts_each_kind_of_fault_and_says_where() {
    let sandbox = Sandbox::new();
    let spots = [("a", 0, 0), ("b", 4, 4), ("c", 0, 4), ("d", 4, 0), ("e", 1, 1), ("f", 1, 1)];
    let drawing = json!({
        "nodes": spots.map(|(id, x, y)| json!({"id": id, "x": x, "y": y, "z": 0})),
        "links": [
            {"source": "a", "target": "b"},
            {"source": "c", "target": "d"},
            {"source": "a", "target": "c", "bends": [[-1, 2, 2.5]]},
        ],
    });
    sandbox.write("in.json", drawing.to_string());
    let mut report = sandbox.run("check in.json --json").json();
    let pairs = report.as_object_mut().unwrap().remove("pairs").unwrap();
    let expected = json!({
        "crossings": 1, "edges_through_vertices": 2, "coincident_vertices": 1,
        "on_grid": false, "max_bends": 1, "box": [6, 5, 4], "volume": 120,
    });
    assert_eq!(report, expected);
    assert_eq!(
        pairs["coincident_vertices"],
        json!([{"first": "e", "second": "f", "at": [1.0, 1.0, 0.0]}])
    );

    let text = sandbox.run("check in.json --list 1").ok().stdout;
    assert!(text.contains(r#"edge 0 ("a" to "b") and edge 1 ("c" to "d") at [2, 2, 0]"#), "{text}");
    assert!(text.contains("and 1 more") && text.contains("6 × 5 × 4"), "{text}");
}

#[test]
fn it_takes_an_empty_drawing_and_a_large_one_but_none_without_positions() {
    let sandbox = Sandbox::new();
    sandbox.write("empty.json", r#"{"nodes": []}"#);
    assert_eq!(sandbox.run("check empty.json --json").json()["box"], json!([0, 0, 0]));

    sandbox.run("generate grid -o grid.json --set x=20 --set y=20 --set z=10").ok();
    let report = sandbox.run("check grid.json --json").json();
    assert_eq!(
        [&report["crossings"], &report["volume"], &report["on_grid"]],
        [&json!(0), &json!(4000), &json!(true)]
    );

    sandbox.write("in.edges", TRIANGLE);
    sandbox.run("check in.edges").fails_with(&["in.edges", r#""a" has no position"#]);
}
