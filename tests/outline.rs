//! `skein outline`, and scenes in the editor.

use std::fs;

use serde_json::json;

use crate::support::{Sandbox, project, shared};

fn with_mobile() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy(project("assets/scenes/mobile.wrl"), "mobile.wrl");
    sandbox
}

#[test]
#[ignore = "needs ../shared"]
fn every_public_scene_has_its_expected_counts() {
    let (folder, sandbox) = (shared("scenes"), Sandbox::new());
    for row in fs::read_to_string(folder.join("expected.tsv")).unwrap().lines().skip(1) {
        let cells: Vec<_> = row.split('\t').collect();
        sandbox.copy(folder.join(cells[0]), "scene");
        let report = sandbox.run("outline scene --json -o out.svg").json();
        for (key, expected) in ["nodes", "defs", "uses", "routes"]
            .into_iter()
            .zip(&cells[1..])
            .filter(|it| *it.1 != "-")
        {
            assert_eq!(report[key].to_string(), *expected, "{key} of {}", cells[0]);
        }
    }
}

#[test]
fn the_mobiles_cascade_goes_from_a_touch_to_its_three_arms() {
    let report = with_mobile()
        .run("outline mobile.wrl --select Breeze --cascade Touch.touchTime --json")
        .json();
    let hops = report["cascade"].as_array().unwrap();
    assert_eq!(
        hops.iter().map(|hop| hop.as_array().unwrap().len()).collect::<Vec<_>>(),
        [1, 1, 3, 3]
    );
    assert_eq!(hops[3][2], json!(["Turn3.value_changed", "Arm3.set_rotation"]));
    assert_eq!(
        report["selected"]["fields"][0],
        json!({"name": "toggle", "text": "eventIn SFTime"})
    );
    with_mobile().run("outline mobile.wrl --select Nobody").fails_with(&["mobile.wrl", "Nobody"]);
    let warning = with_mobile().run("outline mobile.wrl --cascade Touch.touchtime").stderr;
    assert!(warning.contains("no ROUTE leaves") && warning.contains("touchTime"), "{warning}");
}

#[test]
fn a_cascade_has_the_values_that_timers_and_interpolators_send() {
    let (sandbox, command) = (with_mobile(), "outline mobile.wrl --cascade Touch.touchTime");
    let text = sandbox.run(&format!("{command} --fraction 0.25")).ok().stdout;
    for line in [
        "hop 1: Touch.touchTime to Breeze.toggle\n",
        "hop 3: Clock.fraction_changed to Turn1.set_fraction = 0.25\n",
        "hop 4: Turn2.value_changed to Arm2.set_rotation = 0 1 0 -1\n",
    ] {
        assert!(text.contains(line), "{text}");
    }
    let values = &sandbox.run(&format!("{command} --json")).json()["values"];
    assert_eq!([&values[0], &values[3][2]], [&json!([null]), &json!([0.0, 1.0, 0.0, 2.8])]);
}

#[test]
fn the_svg_renders_and_names_stay_text() {
    let sandbox = Sandbox::new();
    sandbox.write("odd.wrl", "#VRML V2.0 utf8\nDEF <b>&\u{7f} Group { children Box {} }");
    for flag in ["", "--full"] {
        sandbox.run(&format!("outline odd.wrl -o odd.svg {flag}")).ok();
        assert!(sandbox.read("odd.svg").contains("&lt;b&gt;&amp;"));
        assert!(
            sandbox
                .program("rsvg-convert")
                .args(["odd.svg", "-o", "odd.png"])
                .status()
                .unwrap()
                .success()
        );
    }
}

#[test]
fn a_scene_opens_as_a_cone_tree_with_its_uses_and_routes_told_apart() {
    let sandbox = with_mobile();
    let counts = sandbox.run("outline mobile.wrl --json").json();
    sandbox.run("view mobile.wrl --display none --save out.skein").ok();
    let drawing = sandbox.json("out.skein");
    let links = |kind: &'static str| {
        drawing["links"].as_array().unwrap().iter().filter(move |link| link["kind"] == kind)
    };
    assert_eq!(
        ["child", "USE", "ROUTE"].map(|kind| json!(links(kind).count())),
        ["nodes", "uses", "routes"].map(|key| counts[key].clone())
    );
    let height = |id: &serde_json::Value| {
        drawing["nodes"].as_array().unwrap().iter().find(|node| node["id"] == *id).unwrap()["y"]
            .as_f64()
    };
    assert!(links("child").all(|link| height(&link["source"]) > height(&link["target"])));
}

#[cfg(target_os = "linux")]
#[test]
fn the_panel_moves_through_a_scene_by_keys_and_clicks_and_follows_a_cascade() {
    let room = crate::support::Room::new();
    room.sandbox.copy(project("assets/scenes/mobile.wrl"), "mobile.wrl");
    let mut person = crate::explore::person::Person::at_desk(&room, "mobile.wrl");
    person
        .shows(&["Mobile", "Clock", "46"])
        .key("Down Right")
        .shows(&["Mobile, Transform", "translation   0 1.5 0"]);
    person
        .key("Down")
        .shows(&["Touch, TouchSensor"])
        .click("touchTime")
        .shows(&["Hop 1", "Touch.touchTime to Breeze.toggle"]);
    person
        .click("Next hop")
        .shows(&["Hop 2", "Breeze, Script"])
        .click("Next hop")
        .shows(&["Clock.fraction_changed to Turn1.set_fraction = 0.5"])
        .click("End the cascade")
        .key("Up")
        .shows(&["Scene", "46"]);
    // The count is on the triangle under Mobile, which opens in place.
    person.click("46").shows(&["Touch", "Arm1", "Clock"]);
    person.leave();
}

#[cfg(target_os = "linux")]
#[test]
fn a_ray_and_a_stick_move_through_a_scene() {
    let sandbox = with_mobile();
    let mut person = crate::explore::person::Person::with_hands(&sandbox, "mobile.wrl");
    person
        .click("Clock")
        .shows(&["Clock, TimeSensor", "cycleInterval   12"])
        .lean([1.0, 0.0])
        .shows(&["Breeze, Script"]);
    person.leave();
}

#[test]
fn a_scene_is_not_mistaken_for_a_graph() {
    let sandbox = with_mobile();
    sandbox.write("box.gltf", r#"{"asset": {"version": "2.0"}, "nodes": [{"name": "box"}]}"#);
    for file in ["box.gltf", "mobile.wrl"] {
        sandbox.run(&format!("convert {file} out.graphml")).fails_with(&[file, "`skein outline`"]);
    }
}
