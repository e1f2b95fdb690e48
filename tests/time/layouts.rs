//! The layouts that go by time, and measures in a window.

use glam::DVec3;
use serde_json::Value;

use super::with_calls;
use crate::support::{Sandbox, project};

fn merger(layout: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy(project("assets/graphs/merger.csv"), "merger.csv");
    sandbox.run(&format!("layout merger.csv --time-column date --with {layout} -o a.skein")).ok();
    sandbox
}

fn points(drawing: &Value) -> Vec<(String, DVec3)> {
    let point =
        |node: &Value| DVec3::from(["x", "y", "z"].map(|axis| node[axis].as_f64().unwrap()));
    let nodes = drawing["nodes"].as_array().unwrap().iter();
    nodes.map(|node| (node["id"].as_str().unwrap().into(), point(node))).collect()
}

#[test]
fn vertices_that_follow_time_glide_and_draw_together_once_they_are_joined() {
    let sandbox = merger("follow-time");
    let at = |time: &str| {
        sandbox.run(&format!("convert a.skein b.skein --time {time}")).ok();
        points(&sandbox.json("b.skein"))
    };
    let gap = |points: &[(String, DVec3)]| {
        let team = |name| points.iter().filter(move |it| it.0.starts_with(name)).map(|it| it.1);
        team("north-design").sum::<DVec3>().distance(team("south-design").sum()) / 7.0
    };
    let [before, after, next_day] = ["2023-03-01", "2024-10-01", "2024-10-02"].map(at);
    assert!(gap(&after) < 0.7 * gap(&before), "{} {}", gap(&after), gap(&before));
    let step = after.iter().zip(&next_day).map(|(a, b)| a.1.distance(b.1)).fold(0.0, f64::max);
    assert!(step > 0.0 && step < 0.03 * gap(&before), "{step}");
}

#[test]
fn a_cube_s_rungs_are_level_and_as_high_as_they_are_late() {
    let sandbox = with_calls();
    sandbox.run("layout calls.skein --with space-time -o a.skein").ok();
    let drawing = sandbox.json("a.skein");
    let heights = (1..4).map(|edge| {
        let [from, to] =
            [0, 1].map(|end| drawing["links"][edge]["bends"][end][1].as_f64().unwrap());
        assert_eq!(from, to);
        from
    });
    let heights = Vec::from_iter(heights);
    for (height, hours) in heights.iter().zip([33.5, 183.0, 207.0]) {
        assert!((height / heights[2] - hours / 207.0).abs() < 1e-9, "{heights:?}");
    }
    assert!(points(&drawing).iter().all(|(_, point)| point.y == 0.0));
    sandbox.run("layout calls.csv --with space-time -o a.skein").fails_with(&["no times"]);
}

#[test]
fn a_measure_of_another_window_is_worked_out_again_for_a_figure() {
    let sandbox = with_calls();
    sandbox.run("convert calls.skein a.skein --size-by betweenness --time ..2024-03-02").ok();
    sandbox.run("convert a.skein b.skein --time 2024-03-02..2024-03-09").ok();
    let between =
        |name| [1, 2].map(|vertex| sandbox.json(name)["nodes"][vertex]["betweenness"].as_f64());
    assert_eq!(
        ["a.skein", "b.skein"].map(between),
        [[Some(1.0), Some(0.0)], [Some(0.0), Some(1.0)]]
    );
}

#[test]
fn the_tutorial_s_two_go_betweens_stand_out_before_the_merger() {
    let table = merger("stress").run("run betweenness a.skein --time ..2023-12-31").ok().stdout;
    let rows = table.lines().skip(1).map(|row| row.split_once('\t').unwrap());
    let mut rows = Vec::from_iter(rows.map(|(id, value)| (value.parse::<f64>().unwrap(), id)));
    rows.sort_by(|left, right| right.0.total_cmp(&left.0));
    let mut first = [rows[0].1, rows[1].1];
    first.sort_unstable();
    assert_eq!(first, ["north-design-4", "south-board-2"]);
}
