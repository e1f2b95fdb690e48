//! The headset, on Monado, with Vulkan's and OpenXR's validation on.

mod faults;
pub mod monado;
mod newcomer;

use glam::{DQuat, DVec2, DVec3, dvec2, dvec3};
use serde_json::{Value, json};
use skein_space::Pose;

use self::monado::{Monado, finish, with_monado};
use crate::support::{Background, Run, Sandbox, until};

const A: DVec3 = dvec3(0.125, 1.5, -1.0);
const B: DVec3 = dvec3(-0.5, 1.25, -1.0);
const HAND: DVec3 = dvec3(0.125, 1.5, -0.25);
const STEP: DVec3 = dvec3(0.25, -0.125, 0.0625);
const VIEW: &str = "view in.skein --placement identity --save out.skein";

fn write_drawing(sandbox: &Sandbox) {
    let vertex = |id, DVec3 { x, y, z }, color| json!({"id": id, "x": x, "y": y, "z": z, "size": 0.05, "color": color});
    sandbox.write(
        "in.skein",
        json!({"nodes": [vertex("a", A, "red"), vertex("b", B, "blue")]}).to_string(),
    );
}

fn is_red([red, green, blue]: [u8; 3]) -> bool {
    red > 150 && green < 60 && blue < 60
}

/// Takes hold of what is on the ray from `hand`, and carries it by `offset`.
fn carry(monado: &mut Monado, hand: DVec3, offset: DVec3) {
    monado.act(|person| person.dominant.pose = Some(Pose::at(hand)));
    monado.act(|person| person.dominant.select = true);
    monado.act(|person| person.dominant.pose = Some(Pose::at(hand + offset)));
}

#[track_caller]
fn assert_saved(sandbox: &Sandbox, expected: [DVec3; 2]) {
    let saved = [0, 1].map(|vertex| sandbox.position("out.skein", vertex));
    assert!(
        saved.iter().zip(expected).all(|(a, b)| a.distance(b) < 1e-5),
        "{saved:?} is not {expected:?}"
    );
}

/// The commands of this name in what Skein has recorded.
fn commands(sandbox: &Sandbox, name: &str) -> Vec<Value> {
    let lines: Vec<Value> = sandbox
        .read("seen.jsonl")
        .lines()
        .filter_map(|line| serde_json::from_str(line).ok())
        .collect();
    lines.iter().filter_map(|line| line["command"].get(name).cloned()).collect()
}

#[test]
fn controllers_drag_a_vertex_and_edit_the_drawing_while_they_hold_it() {
    with_monado(|mut monado| {
        write_drawing(&monado.sandbox);
        let view = monado.start(&format!("{VIEW} --display headset"));
        carry(&mut monado, HAND, STEP);
        monado.act(|person| person.dominant.select = false);

        // The left hand lifts the drawing and turns it a quarter, and the right drags in that frame.
        let (left, turn) =
            (dvec3(-0.25, 1.25, -0.5), DQuat::from_rotation_z(std::f64::consts::FRAC_PI_2));
        monado.act(|person| person.other.pose = Some(Pose::at(left)));
        monado.act(|person| person.other.grab = true);
        monado.act(|person| {
            person.other.pose = Some(Pose { position: left + STEP, orientation: turn })
        });
        carry(&mut monado, left + STEP + turn * (B - left) + DVec3::Z * 0.5, STEP);
        monado.act(|person| person.dominant.select = false);

        // The other buttons and the stick arrive too: B opens a menu, and A closes it.
        monado.act(|person| person.dominant.menu = true);
        for lean in [-1.0, 0.0] {
            monado.act(|person| {
                (person.dominant.menu, person.dominant.stick) = (false, dvec2(0.0, lean))
            });
        }
        monado.act(|person| person.dominant.cancel = true);
        finish(view);
        assert_saved(&monado.sandbox, [A + STEP, B + turn.inverse() * STEP]);

        monado
            .sandbox
            .run("view in.skein --display none --replay seen.jsonl --save again.skein")
            .ok();
        assert_eq!(monado.sandbox.read("again.skein"), monado.sandbox.read("out.skein"));
    });
}

#[test]
fn all_controllers_are_bound_and_an_index_grabs_by_force_with_hysteresis() {
    with_monado(|mut monado| {
        write_drawing(&monado.sandbox);
        let arguments = format!("{VIEW} --display headset --bare --record seen.jsonl");
        let (view, log) = Background::traced(monado.command(&arguments));
        let forces = [(0.0, false), (0.35, false), (0.45, true), (0.15, true), (0.05, false)];
        for (step, (force, grab)) in (0..).zip(forces) {
            monado.force = Some(force);
            let pose = Some(Pose::at(HAND + STEP * f64::from(step)));
            monado.act(|person| (person.dominant.pose, person.dominant.grab) = (pose, grab));
        }
        assert!(!finish(view).stderr.contains("refuses"));
        let is_bound = |line: &&String| line.starts_with("debug: bound ");
        assert_eq!(log.read(|lines| lines.iter().filter(is_bound).count()), 12);
    });
}

#[test]
fn what_the_lenses_hide_is_not_drawn() {
    with_monado(|mut monado| {
        let vertex = json!({"id": "a", "x": 0, "y": 1.6, "z": -1, "size": 1.9, "color": "red"});
        monado.sandbox.write("in.skein", json!({"nodes": [vertex]}).to_string());
        let view = monado.start(&format!("{VIEW} --display headset --bare"));
        until("the vertex fills both views but for their corners", || {
            let shot = monado.screenshot();
            [0, 480].into_iter().all(|left: usize| {
                let is_drawn = |(x, y): (usize, usize)| is_red(shot.at(left + x, y));
                [(3, 270), (476, 270), (240, 3), (240, 536)].map(is_drawn) == [true; 4]
                    && [(3, 3), (476, 3), (3, 536), (476, 536)].map(is_drawn) == [false; 4]
            })
        });
        finish(view);
    });
}

#[test]
fn doctor_times_the_headsets_frames() {
    with_monado(|monado| {
        write_drawing(&monado.sandbox);
        let run = Run::from(monado.command("doctor --frames in.skein").output().unwrap()).ok();
        for text in ["on Monado", "480 × 540 an eye", "llvmpipe", "2 vertices", "\nmissed "] {
            assert!(run.stdout.contains(text), "no {text:?} in: {}", run.stdout);
        }
        assert_eq!(run.stdout.matches("99th percentile").count(), 2, "{}", run.stdout);
    });
}

#[test]
fn a_carried_panel_follows_the_selection_and_a_zoom_ends_where_the_person_has_walked_to() {
    with_monado(|mut monado| {
        write_drawing(&monado.sandbox);
        let command = monado.command(&format!("{VIEW} --display headset --record seen.jsonl"));
        let (view, log) = Background::traced(command);
        let place_of = |text: &str| {
            let state = log.read(|lines| {
                let last = lines.iter().rev().find_map(|it| it.strip_prefix("debug: panel "))?;
                serde_json::from_str::<Vec<Value>>(last).ok()
            });
            let found = state?.into_iter().find(|it| it["text"] == text)?;
            serde_json::from_value::<DVec3>(found["room"].clone()).ok()
        };
        let click = |monado: &mut Monado| {
            monado.act(|person| person.dominant.select = true);
            monado.act(|person| person.dominant.select = false);
        };
        let left = dvec3(-0.5, 1.25, -0.5);
        monado.act(|person| person.other.pose = Some(Pose::at(left)));
        monado.act(|person| person.dominant.pose = Some(Pose::at(HAND + DVec3::X)));
        monado.act(|person| person.dominant.menu = true);
        for lean in [1.0, 0.0] {
            monado.act(|person| {
                (person.dominant.menu, person.dominant.stick) = (false, dvec2(0.0, lean))
            });
        }
        click(&mut monado);
        until("the panel is out", || place_of("Zoom to").is_some());
        monado.act(|person| person.dominant.pose = Some(Pose::at(HAND)));
        click(&mut monado);
        until("the panel knows of the selection", || place_of("1 vertex selected").is_some());

        let (step, before) = (DVec3::NEG_Z * 2.0, place_of("Zoom to").unwrap());
        let facing = Pose::facing(before, DVec3::Y * 1.6) * Pose::at(DVec3::Z * 0.2);
        monado.act_on_panel(|hand| hand.pose = Some(facing));
        monado.act_on_panel(|hand| hand.grab = true);
        monado.person.head = Some(Pose::at(DVec3::Y * 1.6 + step));
        monado.act_on_panel(|hand| hand.pose = Some(Pose::at(step) * facing));
        monado.act_on_panel(|hand| hand.grab = false);
        monado.act_on_panel(|hand| hand.select = true);
        monado.act_on_panel(|hand| hand.select = false);
        until("the vertex is in view", || {
            let is_selected_red = |[red, green, _]: [u8; 3]| red > 150 && green < 70;
            monado.screenshot().crop([0, 0], [480, 540]).find(is_selected_red).len() > 200
        });
        finish(view);
    });
}

#[test]
fn the_compositor_shows_a_vertex_where_each_eyes_asymmetric_frustum_puts_it() {
    with_monado(|mut monado| {
        write_drawing(&monado.sandbox);
        let eyes = [([-0.9, 0.5, 0.7, -0.6], -0.04), ([-0.4, 0.6, 0.5, -0.8], 0.04)];
        for (eye, (angles, x)) in eyes.into_iter().enumerate() {
            monado.set_eye(eye, angles, DVec3::X * x);
        }
        let head = Pose {
            position: dvec3(0.25, 1.7, 0.1),
            orientation: DQuat::from_scaled_axis(dvec3(-0.2, 0.2, 0.15)),
        };
        monado.person.head = Some(head);
        // A long tube must be clipped, which shows whether the one pass keeps the two views apart.
        let mut drawing = monado.sandbox.json("in.skein");
        drawing["nodes"].as_array_mut().unwrap().push(json!({"id": "far", "x": 9, "y": 0, "z": 1}));
        drawing["links"] = json!([{"source": "b", "target": "far", "size": 0.1, "color": "lime"}]);
        monado.sandbox.write("in.skein", drawing.to_string());
        let view = monado.start(&format!("{VIEW} --display headset --bare"));

        // The compositor puts each picture where its frustum lies within the simulated panel's, which
        // spans 85° across 65 mm and is 70 mm high. A wrong frustum would land the vertex elsewhere.
        let half_slopes = dvec2(1.0, -70.0 / 65.0) * 42.5_f64.to_radians().tan();
        let pixel = |slopes: DVec2| (slopes / half_slopes + 1.0) * dvec2(240.0, 270.0);
        until("both eyes see the vertex where they should", || {
            let shot = monado.screenshot();
            eyes.into_iter().enumerate().all(|(eye, ([_, right, ..], x))| {
                let (picture, seen) = (
                    shot.crop([480 * eye, 0], [480, 540]),
                    head.inverse().transform(A) - DVec3::X * x,
                );
                let tube_ends = picture
                    .find(|[_, green, _]| green > 200)
                    .iter()
                    .map(|it| it.x)
                    .fold(0.0, f64::max);
                picture.centre_where(is_red).distance(pixel(seen.truncate() / -seen.z)) < 1.0
                    && (tube_ends - pixel(DVec2::X * right.tan()).x).abs() < 2.0
            })
        });
        finish(view);
    });
}

#[test]
fn lost_tracking_and_a_killed_runtime_lose_no_edit() {
    with_monado(|mut monado| {
        write_drawing(&monado.sandbox);
        let view = monado.start(&format!("{VIEW} --display headset --bare"));
        carry(&mut monado, HAND, STEP);
        monado.act(|person| person.dominant = Default::default());
        monado.act(|person| person.dominant.pose = Some(Pose::at(DVec3::ONE)));

        carry(&mut monado, B + DVec3::Z * 0.5, -STEP);
        monado.kill();
        until("the desktop has taken over", || commands(&monado.sandbox, "home").len() >= 2);
        until("it shows the vertex", || {
            monado.screenshot().crop([1120, 0], [800, 600]).centre_where(is_red).is_finite()
        });
        assert!(
            finish(view).stderr.contains("the OpenXR runtime has gone: going on at the desktop")
        );
        assert_saved(&monado.sandbox, [A + STEP, B - STEP]);

        // The validation layer would put an error of its own in place of the runtime's.
        let mut command = monado.command("view in.skein --display headset");
        let run = Run::from(command.env_remove("SKEIN_VALIDATE").output().unwrap());
        run.fails_with(&["does not answer", "Start it"]);
    });
}

#[test]
fn one_key_enters_and_leaves_the_headset_and_the_drawing_comes_within_reach() {
    with_monado(|mut monado| {
        write_drawing(&monado.sandbox);
        let seated = Pose {
            position: dvec3(2.0, 1.1, 1.0),
            orientation: DQuat::from_rotation_y(std::f64::consts::FRAC_PI_2),
        };
        monado.person.head = Some(seated);
        let view =
            Background::spawn(monado.command("in.skein --record seen.jsonl --save out.skein"));
        let homes = |monado: &Monado| {
            let centre = |home: &Value| {
                serde_json::from_value::<DVec3>(home["centre"]["position"].clone()).unwrap()
            };
            let mut homes: Vec<_> = commands(&monado.sandbox, "home").iter().map(centre).collect();
            homes.dedup();
            homes.into_iter().skip_while(|home| home.z == -1.5).collect::<Vec<_>>()
        };
        monado.xdotool(
            "search --sync --onlyvisible --name Skein$ windowfocus --sync key ctrl+a key p",
        );
        until("the window has taken the keys", || {
            monado.xdotool("key F1 key F1");
            monado.sandbox.path("seen.jsonl").exists()
                && !commands(&monado.sandbox, "act").is_empty()
        });
        monado.send();
        monado.xdotool("key F2");
        until("the headset has seen the head", || homes(&monado).len() == 1);
        assert!(homes(&monado)[0].distance(dvec3(1.45, 0.9, 1.0)) < 1e-5);
        let settings = commands(&monado.sandbox, "settings");
        assert!(settings[0]["offers_rezero"] == false && settings[1]["snap_turns"] == true);

        monado.xdotool("search --name Skein$ windowfocus --sync key F2");
        until("the desktop has taken over", || homes(&monado).len() == 2);
        finish(view);
        assert_eq!(monado.sandbox.json("out.skein")["nodes"][1]["pinned"], true);
    });
}

#[test]
fn without_a_stage_the_floor_is_put_under_the_head_and_no_screen_is_needed() {
    with_monado(|monado| {
        write_drawing(&monado.sandbox);
        let mut command =
            monado.command("view in.skein --display headset --frames 5 --record seen.jsonl");
        Run::from(command.env("SKEIN_XR_SPACE", "local").env_remove("DISPLAY").output().unwrap())
            .ok();
        let home = &commands(&monado.sandbox, "home")[0]["centre"]["position"];
        assert!((home[1].as_f64().unwrap() - 1.4).abs() < 1e-5, "{home}");
        assert!(
            Run::from(monado.command("doctor").output().unwrap())
                .ok()
                .stdout
                .contains("headset   ok       Monado")
        );
    });
}

#[test]
fn controllers_serve_a_wall_without_drawing_in_the_headset() {
    with_monado(|mut monado| {
        write_drawing(&monado.sandbox);
        let device =
            "[[device]]\nkind = 'openxr'\nhead = 'headset'\ndominant = 'right'\nother = 'left'\n";
        monado.sandbox.write(
            "rig.toml",
            format!("{}{device}", crate::devices::SCREEN.replace("[1024, 768]", "[200, 150]")),
        );
        let view = monado.start(&format!("{VIEW} --display wall --rig rig.toml"));
        carry(&mut monado, HAND, STEP);
        monado.act(|person| person.dominant.select = false);
        finish(view);
        assert_saved(&monado.sandbox, [A + STEP, B]);
    });
}

#[test]
fn a_missing_runtime_is_named_with_its_fix_in_view_and_in_doctor() {
    let sandbox = Sandbox::new();
    let run = |arguments| {
        Run::from(sandbox.command(arguments).env("XR_RUNTIME_JSON", "none.json").output().unwrap())
    };
    let refusal = run("view --display headset");
    assert_eq!(refusal.stderr.lines().count(), 1, "{}", refusal.stderr);
    refusal.fails_with(&["no OpenXR runtime", "SteamVR"]);
    assert!(run("doctor").ok().stdout.contains("missing  no OpenXR runtime"));
}

#[test]
fn both_eyes_are_resolved_from_four_samples_a_pixel() {
    with_monado(|monado| {
        let vertex = json!({"id": "a", "x": 0, "y": 1.6, "z": -1, "size": 0.4, "color": "red"});
        monado.sandbox.write("in.skein", json!({"nodes": [vertex]}).to_string());
        let mut command = monado.command(&format!("{VIEW} --display headset"));
        command.env("SKEIN_MULTISAMPLE", "1");
        let view = Background::spawn(command);
        until("both eyes see the vertex", || {
            let shot = monado.screenshot();
            let is_lit_red = |[red, green, _]: [u8; 3]| red > 120 && green < 60;
            [0, 480]
                .iter()
                .all(|&left| shot.crop([left, 0], [480, 540]).find(is_lit_red).len() > 500)
        });
        finish(view);
    });
}
