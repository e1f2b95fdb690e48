//! Real configurations of other programs, and the check of a room.

use glam::dvec3;
use skein_devices::Rig;
use skein_space::StereoMode;

use crate::support::{Picture, Sandbox, project, shared};

fn import(name: &str) -> (Sandbox, Rig) {
    let sandbox = Sandbox::new();
    sandbox.copy(shared(&format!("displays/{name}")), name);
    sandbox.run(&format!("devices import {name} -o rig.toml")).ok();
    let rig = Rig::load(&sandbox.path("rig.toml")).unwrap();
    (sandbox, rig)
}

#[test]
#[ignore = "it needs public files"]
fn sgcts_own_configurations_become_rigs() {
    let (sandbox, rig) = import("sgct-vr-arena.xml");
    assert_eq!(
        (rig.screens.len(), rig.stereo, rig.head),
        (3, Some(StereoMode::QuadBuffer), Some(dvec3(0.0, 1.3, 4.0)))
    );
    let [left, right, ..] = rig.screens[1].output.blend;
    assert!(
        (left - 0.2).abs() < 1e-4
            && (right - 0.2).abs() < 1e-4
            && rig.screens.iter().all(|it| it.remote)
    );
    assert_eq!((sandbox.mode("rig.toml"), rig.doubts().len(), rig.walls().len()), (0o600, 0, 1));
    sandbox
        .run("devices import sgct-vr-arena.xml -o rig.toml")
        .fails_with(&["rig.toml exists", "--force"]);

    // The two look 20° to each side, so the light straight ahead is shared evenly.
    let (sandbox, rig) = import("sgct-two-nodes.json");
    assert_eq!(Vec::from_iter(rig.screens.iter().map(|it| it.remote)), [false, true]);
    sandbox.write("in.skein", r#"{"skein": 1, "stage": {"background": "white"}, "nodes": [{"id": 0, "x": 0, "y": -99, "z": 0}]}"#);
    sandbox.run("render in.skein --rig rig.toml --projected --placement identity -o out.png").ok();
    let picture = Picture::decode(&std::fs::read(sandbox.path("out.png")).unwrap());
    let ahead = 320.0 * (1.0 + 20_f64.to_radians().tan() / 40_f64.to_radians().tan());
    let light = |x: f64| (f64::from(picture.at(x as usize, 180)[0]) / 255.0).powf(2.2);
    assert!(light(20.0) == 1.0 && (light(ahead) - 0.5).abs() < 0.01, "{}", light(ahead));
}

#[test]
#[ignore = "it needs public files"]
fn real_warps_are_read_and_one_of_zeros_changes_no_pixel() {
    assert_eq!(import("cube-mapping.mpcdi.xml").1.screens.len(), 6);
    let render = |sandbox: &Sandbox, flags: &str| {
        sandbox.copy(project("assets/graphs/waterworks.skein"), "in.skein");
        sandbox.run(&format!("render in.skein --rig rig.toml --bare -o out.png {flags}")).ok();
        Picture::decode(&std::fs::read(sandbox.path("out.png")).unwrap()).pixels
    };
    let change = |sandbox: &Sandbox| {
        let (plain, projected) = (render(sandbox, ""), render(sandbox, "--projected"));
        plain.iter().zip(&projected).filter(|(a, b)| a[1].abs_diff(b[1]) > 1).count()
    };
    let (sandbox, _) = import("sgct-zero-distortion.mpcdi");
    assert_eq!(change(&sandbox), 0);
    assert!(change(&import("sgct-correction.mpcdi").0) > 1000);
    sandbox.copy(shared("displays/bourke-16x9.data"), "sgct.data");
    let rig = sandbox.read("rig.toml");
    sandbox.write("rig.toml", format!("{}warp = 'sgct.data'", &rig[..rig.find("warp =").unwrap()]));
    assert!(change(&sandbox) > 1000);
}

#[test]
fn the_doctor_draws_a_room_and_names_its_gap() {
    let sandbox = Sandbox::new();
    let cave = std::fs::read_to_string(project("assets/rigs/cave.toml")).unwrap();
    sandbox.write(
        "rig.toml",
        cave.replace("lower_right = [-1.5, 0.0, -1.5]", "lower_right = [-1.5, 0.0, -1.2]"),
    );
    let report = sandbox.run("doctor --rig rig.toml -o room.svg").ok().stdout;
    for expected in
        ["AAAAAAAAAA", "@", "B  left: 2.70 × 3.00 m", "problem  there is a gap of 0.30 m"]
    {
        assert!(report.contains(expected), "{report}");
    }
    assert!(
        ["front", "left", "right", "head"]
            .iter()
            .all(|name| sandbox.read("room.svg").contains(&format!(">{name}<")))
    );
    assert_eq!(sandbox.read("room.svg").matches("<text").count(), 4);
    assert!(sandbox.run("doctor --rig cave").ok().stdout.contains("\nok "));
}
