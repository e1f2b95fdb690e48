//! Recorded gestures through the built program, judged by the drawing that it saves.

mod keeping;
pub mod script;

use std::f64::consts::FRAC_PI_2;

use glam::{DQuat, DVec3, dvec2, dvec3};
use serde_json::{Value, json};
use skein_devices::InputFrame;
use skein_space::Pose;

use self::script::Button::{Cancel, Grab, Menu, OtherGrab, Select};
use self::script::Script;
use crate::support::Sandbox;

pub const A: DVec3 = dvec3(0.0, 1.4, -2.0);
const B: DVec3 = dvec3(1.0, 1.4, -2.0);
const C: DVec3 = dvec3(0.5, 0.5, -2.0);
const BEND: DVec3 = dvec3(0.5, 2.0, -2.0);
pub const HAND: DVec3 = dvec3(0.0, 1.4, -0.5);
const OTHER: DVec3 = dvec3(-0.4, 1.2, -0.5);
const STEP: DVec3 = dvec3(0.25, 0.125, 0.0);

/// A triangle whose edge from `a` to `b` is bent.
pub fn triangle() -> Sandbox {
    let vertex = |id, DVec3 { x, y, z }| json!({"id": id, "x": x, "y": y, "z": z, "size": 0.06});
    let links = json!([{"source": "a", "target": "b", "bends": [BEND]}, {"source": "b", "target": "c"}, {"source": "c", "target": "a"}]);
    let sandbox = Sandbox::new();
    sandbox.write(
        "in.skein",
        json!({"nodes": [vertex("a", A), vertex("b", B), vertex("c", C)], "links": links})
            .to_string(),
    );
    sandbox
}

fn play_with(flags: &str, script: &Script) -> Sandbox {
    let sandbox = triangle();
    sandbox.write("hands.jsonl", script.text());
    sandbox
        .run(&format!(
            "view {flags} --display none --placement identity --replay hands.jsonl --save out.skein"
        ))
        .ok();
    sandbox
}

fn play(script: &Script) -> Value {
    play_with("in.skein", script).json("out.skein")
}

fn point(value: &Value) -> DVec3 {
    serde_json::from_value(if value.is_array() {
        value.clone()
    } else {
        json!([value["x"], value["y"], value["z"]])
    })
    .unwrap()
}

#[track_caller]
fn assert_vertices(drawing: &Value, expected: &[DVec3]) {
    let found: Vec<_> = drawing["nodes"].as_array().unwrap().iter().map(point).collect();
    let is_near = found.len() == expected.len()
        && found.iter().zip(expected).all(|(a, b)| a.distance(*b) < 1e-9);
    assert!(is_near, "{found:?} is not {expected:?}");
}

#[test]
fn a_vertex_follows_the_hand_as_if_speared_and_a_click_moves_nothing() {
    assert_vertices(&play(Script::at(HAND).drag(STEP)), &[A + STEP, B, C]);
    assert_eq!(play(Script::at(HAND).drag(DVec3::X * 0.003)), play(&Script::at(HAND)));

    let swung = Pose { position: HAND + STEP, orientation: DQuat::from_rotation_y(FRAC_PI_2) };
    let drawing =
        play(Script::at(HAND).set(Select, true).glide(Some(swung), None).set(Select, false));
    assert_vertices(&drawing, &[HAND + STEP + DVec3::NEG_X * 1.5, B, C]);

    let snapped = play_with("in.skein --snap 0.1", Script::at(HAND).drag(dvec3(0.28, 0.13, 0.0)));
    assert_eq!(snapped.position("out.skein", 0), dvec3(0.3, 1.5, -2.0));
}

#[test]
fn a_bend_is_dragged_too() {
    let drawing = play(Script::at(HAND).aim(BEND).drag(STEP));
    assert!(point(&drawing["links"][0]["bends"][0]).distance(BEND + STEP) < 1e-9);
    assert_vertices(&drawing, &[A, B, C]);
}

#[test]
fn a_sweep_selects_what_it_encloses_and_one_drag_moves_all() {
    let mut script = Script::at(HAND);
    script.aim(dvec3(-0.4, 1.1, -2.0)).set(Select, true);
    for corner in [dvec3(1.4, 1.1, -2.0), dvec3(1.4, 1.7, -2.0), dvec3(-0.4, 1.7, -2.0)] {
        script.aim(corner);
    }
    let drawing = play(script.set(Select, false).aim(B).drag(STEP));
    assert_vertices(&drawing, &[A + STEP, B + STEP, C]);
    assert!(point(&drawing["links"][0]["bends"][0]).distance(BEND + STEP) < 1e-9);

    // Cancel then clears the selection, so the next drag takes one vertex.
    assert_vertices(&play(script.click(Cancel).drag(-STEP)), &[A + STEP, B, C]);
}

#[test]
fn cancel_puts_a_drag_back_and_closes_a_menu() {
    let mut script = Script::at(HAND);
    script.set(Select, true).shift(STEP).click(Cancel).shift(-STEP).set(Select, false);
    assert_vertices(&play(&script), &[A, B, C]);
    assert_vertices(&play(script.click(Menu).click(Cancel).drag(STEP)), &[A + STEP, B, C]);
}

#[test]
fn the_menu_deletes_pins_resizes_recolours_and_undoes() {
    let deleted = play(Script::at(HAND).menu(2));
    assert_vertices(&deleted, &[B, C]);
    assert_eq!(deleted["links"], json!([{"source": "b", "target": "c"}]));
    assert_eq!(play(Script::at(HAND).menu(2).aim(DVec3::ZERO).menu(2)), play(&Script::at(HAND)));

    let styled = play(Script::at(HAND).menu(3).menu(4).choose(0).choose(2).choose(1));
    let vertex = &styled["nodes"][0];
    assert_eq!(
        (&vertex["pinned"], &vertex["size"], &vertex["color"]),
        (&json!(true), &json!(0.09375), &json!("#56b4e9"))
    );
}

#[test]
fn the_ray_moves_the_menus_highlight_too() {
    // The first row opens on the ray, 0.7 m away, and a row is about 43 mm high there.
    let drawing = play(Script::at(HAND).click(Menu).shift(DVec3::NEG_Y * 0.086).click(Select));
    assert_vertices(&drawing, &[B, C]);
}

#[test]
fn segments_bends_and_whole_edges_have_their_own_menus() {
    let links = |script: &Script| play(script)["links"].as_array().unwrap().clone();
    assert_eq!(links(Script::at(HAND).aim(BEND).menu(0))[0], json!({"source": "a", "target": "b"}));
    assert_eq!(links(Script::at(HAND).aim(B.midpoint(C)).menu(1)).len(), 2);
    assert_eq!(links(Script::at(HAND).aim(BEND.midpoint(B)).menu(1).menu(1))[0]["source"], "b");

    let bent = links(Script::at(HAND).aim(BEND.midpoint(B)).menu(0).shift(STEP).click(Select));
    assert_eq!(point(&bent[0]["bends"][0]), BEND);
    assert!(point(&bent[0]["bends"][1]).distance(BEND.midpoint(B) + STEP) < 1e-9);
}

#[test]
fn the_stick_pushes_a_dragged_vertex_along_the_ray() {
    let [pushed, pulled] = [1.0, -1.0].map(|lean| {
        point(
            &play(
                Script::at(HAND).set(Select, true).stick(dvec2(0.0, lean), 0.5).set(Select, false),
            )["nodes"][0],
        )
    });
    assert_eq!((pushed.truncate(), pulled.truncate()), (A.truncate(), A.truncate()));
    assert!(pushed.z < -2.5 && (-1.7..HAND.z).contains(&pulled.z), "{pushed} and {pulled}");
}

#[test]
fn the_stick_orbits_the_drawing_and_moves_it_away_and_no_coordinate_changes() {
    let (centroid, turn) = ((A + B + C) / 3.0, DQuat::from_rotation_y(0.8));
    let mut script = Script::at(HAND);
    assert_vertices(&play(script.stick(dvec2(1.0, 0.0), 0.5)), &[A, B, C]);
    script.aim(centroid + turn * (B - centroid)).drag(STEP);
    assert_vertices(&play(&script), &[A, B + turn.inverse() * STEP, C]);

    let away = (centroid - dvec3(0.0, 1.6, 0.0)) * (0.9_f64.exp() - 1.0);
    assert_vertices(
        &play(Script::at(HAND).stick(dvec2(0.0, 1.0), 1.0).aim(B + away).drag(STEP)),
        &[A, B + STEP, C],
    );
}

#[test]
fn the_dominant_hand_works_in_the_frame_that_the_other_holds() {
    let holding = || {
        let mut script = Script::at(HAND);
        script.other_to(OTHER).set(OtherGrab, true);
        script
    };
    // The drawing moves under a still hand, and the vertex stays on the ray.
    assert_vertices(
        &play(holding().set(Select, true).other_to(OTHER + STEP).set(Select, false)),
        &[A - STEP, B, C],
    );

    // Both hands move as one, which in the drawing's frame is no move at all.
    let together = [HAND, OTHER].map(|hand| Some(Pose::at(hand + STEP)));
    assert_eq!(
        play(holding().set(Select, true).glide(together[0], together[1]).set(Select, false)),
        play(&holding())
    );

    let turn = DQuat::from_rotation_z(FRAC_PI_2);
    let mut script = holding();
    script
        .glide(None, Some(Pose { position: OTHER, orientation: turn }))
        .aim(OTHER + turn * (B - OTHER))
        .drag(STEP);
    assert_vertices(&play(&script), &[A, B + turn.inverse() * STEP, C]);
}

#[test]
fn the_dominant_hand_alone_holds_the_drawing_and_its_stick_scales_it() {
    let (centroid, scale) = ((A + B + C) / 3.0, 0.45_f64.exp());
    let mut script = Script::at(HAND);
    script.set(Grab, true).shift(STEP).stick(dvec2(0.0, 1.0), 0.5).set(Grab, false);
    script.aim(centroid + STEP + (B - centroid) * scale).drag(STEP);
    assert_vertices(&play(&script), &[A, B + STEP / scale, C]);
}

#[test]
fn two_hands_move_turn_and_scale_the_drawing() {
    let turn = DQuat::from_rotation_y(0.5);
    let moved = |point: DVec3| OTHER + STEP + turn * (point - OTHER) * 2.0;
    let mut script = Script::at(HAND);
    script.other_to(OTHER).set(OtherGrab, true).set(Grab, true);
    // One leap, so that the turn is the hands' own and not a sum of small swings.
    let InputFrame { dominant, other, .. } = &mut script.frame;
    [dominant.pose, other.pose] =
        [HAND, OTHER].map(|hand| Some(Pose { position: moved(hand), orientation: turn }));
    script.wait(0.1).set(Grab, false).set(OtherGrab, false).aim(moved(B)).drag(STEP);
    assert_vertices(&play(&script), &[A, B + turn.inverse() * STEP / 2.0, C]);
}

/// Builds K5 and bends one edge. `bring` must put a point of the drawing 1.5 m ahead of the hand.
fn build_k5(script: &mut Script, bring: impl Fn(&mut Script, DVec3)) {
    let corners =
        [(0.0, 0.5, -1.5), (2.0, 0.5, -1.0), (2.5, 2.0, -2.0), (1.0, 3.0, -1.5), (-0.5, 2.0, -1.0)]
            .map(DVec3::from);
    script.menu(0);
    for corner in corners {
        bring(script, corner + 0.1);
        script.click(Select);
    }
    bring(script, DVec3::splat(-3.0));
    script.click(Cancel).menu(1);
    for pair in (0..5).flat_map(|first| (first + 1..5).map(move |second| [first, second])) {
        for end in pair {
            bring(script, corners[end]);
            script.click(Select);
        }
    }
    bring(script, corners[0].midpoint(corners[1]));
    script.click(Cancel).menu(0);
    bring(script, dvec3(1.0, -0.5, -1.0));

    let sandbox = play_with("--new --snap 0.5", script.click(Select));
    let drawing = sandbox.json("out.skein");
    assert_vertices(&drawing, &corners);
    let links = drawing["links"].as_array().unwrap();
    let ends = |link: &Value| {
        ["source", "target"].map(|end| link[end].as_str().unwrap().to_owned()).concat()
    };
    assert_eq!(
        links.iter().map(ends).collect::<Vec<_>>().join(" "),
        "01 02 03 04 12 13 14 23 24 34"
    );
    assert_eq!(
        links.iter().filter_map(|link| link.get("bends")).collect::<Vec<_>>(),
        [&json!([[1, -0.5, -1]])]
    );
}

#[test]
fn k5_is_built_from_nothing_by_a_still_hand_and_one_that_holds_the_drawing() {
    let mut script = Script::at(dvec3(0.0, 1.6, 0.0));
    script.other_to(OTHER).set(OtherGrab, true);
    build_k5(&mut script, |script, point| {
        script.other_to(OTHER + dvec3(0.0, 1.6, -1.5) - point);
    });
}

#[test]
fn k5_is_built_from_nothing_with_a_wanda_alone() {
    build_k5(&mut Script::at(dvec3(0.0, 1.6, 0.0)), |script, point| {
        script.glide(Some(Pose::at(point + DVec3::Z * 1.5)), None);
    });
}

#[test]
fn every_technique_and_either_hand_drags_alike() {
    let mut script = Script::at(HAND);
    script.drag(STEP);
    let swapped = String::from_utf8_lossy(script.text()).replace("dominant", "other");
    for flags in ["--technique one-handed", "--technique symmetric"] {
        assert_vertices(
            &play_with(&format!("in.skein {flags}"), &script).json("out.skein"),
            &[A + STEP, B, C],
        );
    }
    for (flags, expected) in [
        ("--swap-hands", A + STEP),
        ("--technique symmetric", A + STEP),
        ("--technique one-handed", A),
    ] {
        let sandbox = triangle();
        sandbox.write("left.jsonl", &swapped);
        sandbox.run(&format!("view in.skein {flags} --display none --placement identity --replay left.jsonl --save out.skein")).ok();
        assert_vertices(&sandbox.json("out.skein"), &[expected, B, C]);
    }
    let touching = play_with("in.skein --pointer tip", Script::at(B + DVec3::Y * 0.07).drag(STEP));
    assert_vertices(&touching.json("out.skein"), &[A, B + STEP, C]);
}
