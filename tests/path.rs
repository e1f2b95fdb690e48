//! `skein path`.

use glam::DVec3;
use serde_json::Value;

use crate::support::Sandbox;

fn drawing() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "g.json",
        r#"{"nodes": [{"id": "a", "x": 1, "y": 2, "z": 3}, {"id": "b", "label": "Bob", "x": 1, "y": 9, "z": 3},
            {"id": "c", "x": 9, "y": 5, "z": 3}, {"id": "d", "x": -4, "y": 0, "z": 0}]}"#,
    );
    sandbox
}

fn point(value: &Value) -> DVec3 {
    serde_json::from_value(value.clone()).unwrap()
}

#[test]
fn a_flight_goes_from_one_vertex_to_the_other_with_both_in_view() {
    let flight = drawing().run("path g.json --from a --to Bob --json").json();
    let (frames, ends) =
        (flight["frames"].as_array().unwrap(), [2.0, 9.0].map(|y| DVec3::new(1.0, y, 3.0)));
    assert_eq!([&frames[0], &frames[119]].map(|frame| point(&frame["target"])), ends);
    for frame in frames {
        let (eye, target) = (point(&frame["eye"]), point(&frame["target"]));
        for end in ends {
            let degrees = (end - eye).angle_between(target - eye).to_degrees();
            assert!(degrees <= flight["fov_degrees"].as_f64().unwrap() / 2.0);
        }
    }
}

#[test]
fn a_flight_to_where_it_starts_is_one_frame_and_a_stranger_is_named() {
    let sandbox = drawing();
    let flight = sandbox.run("path g.json --from a --to a --json").json();
    assert_eq!(flight["frames"].as_array().unwrap().len(), 1);
    sandbox.run("path g.json --from a --to zed --json").fails_with(&["g.json", "\"zed\""]);
    assert_eq!(sandbox.run("path g.json --from a --to b --prefer luck").code, Some(2));
}

#[test]
fn a_graph_without_positions_is_laid_out_first() {
    let sandbox = Sandbox::new();
    sandbox.write("g.edges", "a b\nb c\nc d\n");
    let table = sandbox.run("path g.edges --from a --to d --frames 7").ok().stdout;
    assert_eq!(table.lines().count(), 8);
}

#[test]
fn with_a_varying_field_of_view_both_ends_stay_at_one_share_of_it() {
    let sandbox = drawing();
    let flight = sandbox.run("path g.json --from a --to b --vary-fov --json").json();
    assert_eq!(flight["fov_degrees"], 45.0);
    let frames = flight["frames"].as_array().unwrap();
    let fov = |frame: &Value| frame["fov_degrees"].as_f64().unwrap();
    for frame in frames {
        let (eye, target) = (point(&frame["eye"]), point(&frame["target"]));
        for end in [2.0, 9.0].map(|y| DVec3::new(1.0, y, 3.0)) {
            let slope = (end - eye).angle_between(target - eye).tan();
            assert!((slope / (fov(frame) / 2.0).to_radians().tan() - 0.8906).abs() < 1e-3);
        }
    }
    assert!(fov(&frames[0]) < 0.7 * fov(&frames[60]) && fov(&frames[60]) < 45.0);
    let table = sandbox.run("path g.json --from a --to b --vary-fov").ok().stdout;
    assert!(table.lines().all(|line| line.split('\t').count() == 7), "{table}");
}

#[test]
fn an_attribute_or_an_analysis_chooses_the_side() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "g.json",
        r#"{"nodes": [{"id": "a", "x": 0, "y": 0, "z": 0}, {"id": "b", "x": 1, "y": 0, "z": 0},
            {"id": "hub", "x": 0.5, "y": -2, "z": 0, "kind": "hub"}, {"id": "c", "x": 0.5, "y": 2, "z": 0},
            {"id": "d", "x": 0.6, "y": 2, "z": 0}, {"id": "e", "x": 0.5, "y": 0, "z": 2, "risk": 3}],
            "links": [{"source": "hub", "target": "c"}, {"source": "hub", "target": "d"}]}"#,
    );
    let path = |flags: &str| sandbox.run(&format!("path g.json --from a --to b --json {flags}"));
    let side =
        |flags| (point(&path(flags).json()["frames"][60]["eye"]) - DVec3::X / 2.0).normalize();
    assert!(side("").y < -0.9 && side("--score-by risk").z < -0.9);
    assert!(side("--score-by betweenness").y > 0.9);
    path("--score-by kind").fails_with(&["g.json", "needs numbers"]);
    path("--score-by luck").fails_with(&["g.json", "\"luck\"", "\"risk\""]);
}
