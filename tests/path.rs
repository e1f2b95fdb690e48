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
