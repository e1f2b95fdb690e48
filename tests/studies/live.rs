//! Studies on real displays, under Xvfb and on Monado.

use std::io::Write;

use glam::dvec3;
use serde_json::json;
use skein_devices::Hand;
use skein_space::Pose;

use super::column;
use crate::devices::{SCREEN, emulator};
use crate::headset::monado::{finish, with_monado};
use crate::support::{Background, Picture, Room, project, until};

fn is_target([red, green, blue]: [u8; 3]) -> bool {
    red > 170 && green > 110 && red - 70 > blue
}

fn is_lit_button(pixel: [u8; 3]) -> bool {
    pixel == [64, 104, 196]
}

/// Clicks through the cards until a trial shows its target.
fn reach_trial(room: &Room) -> Picture {
    room.screenshot(|shot| {
        let is_there = shot.find(is_target).len() > 300;
        if !is_there && !shot.find(is_lit_button).is_empty() {
            room.xdotool("mousemove 600 20 click 1");
        }
        is_there
    })
}

/// Clicks the target, and waits for the next thing.
fn hit(room: &Room) {
    let target = room.screenshot(|shot| shot.find(is_target).len() > 300).centre_where(is_target);
    room.xdotool(&format!("mousemove {:.0} {:.0} click 1", target.x, target.y));
    room.screenshot(|shot| !is_target(shot.at(target.x as usize, target.y as usize)));
}

#[test]
fn a_person_at_a_desk_points_is_cut_off_resumes_and_answers() {
    let room = Room::new();
    let question = "[[question]]\nname = 'ease'\ntext = 'Easy?'\nscale = [1, 5]";
    let study =
        "task = 'pointing'\nsettings = { width = 0.1, amplitude = 0.6 }\nschedule.trials = 4";
    room.sandbox.write("s.toml", format!("{study}\n{question}"));
    let cells = |file: &str, name| column(&room.sandbox, &format!("out/Ann/{file}.csv"), name);
    let arguments = "study run s.toml --participant Ann -o out";

    let run = room.start(arguments);
    reach_trial(&room);
    (0..3).for_each(|_| hit(&room));
    until("two rows are on disk", || cells("trials", "trial").len() == 2);
    room.sandbox.run(&format!("{arguments} --simulate")).fails_with(&["cannot share"]);
    room.start(arguments).finish(|| ()).fails_with(&["another run"]);
    drop(run);
    room.screenshot(|shot| shot.find(is_target).is_empty());

    let mut run = room.start(arguments);
    reach_trial(&room);
    hit(&room);
    writeln!(run.0.stdin.as_mut().unwrap(), "skip the phone rang").unwrap();
    room.screenshot(|shot| shot.find(is_target).is_empty());
    reach_trial(&room);
    (0..2).for_each(|_| hit(&room));
    // The fourth of five buttons across the card.
    run.finish(|| room.xdotool("mousemove 780 440 click 1")).ok();

    assert_eq!(cells("trials", "trial"), ["1", "2", "4"]);
    assert_eq!(cells("trials", "launch"), ["1", "1", "2"]);
    assert_eq!(cells("trials", "error"), ["false"; 3]);
    assert_eq!(cells("trials", "simulated"), ["false"; 3]);
    assert_eq!(cells("skipped", "reason"), ["the phone rang"]);
    assert_eq!(cells("questionnaires", "value"), ["4"]);
}

#[test]
fn at_a_wall_stereo_and_head_tracking_are_really_turned_off() {
    let room = Room::new();
    let bundled = std::fs::read_to_string(project("assets/rigs/flock-wall.toml")).unwrap();
    let (screen, devices) =
        (SCREEN.replace("[1024, 768]", "[200, 150]"), bundled.find("[[device]]"));
    let eyes = "[screen.left]\norigin = [0, 0]\n[screen.right]\norigin = [200, 0]";
    let rig = format!("stereo = 'dual'\n{screen}{eyes}\n{}", &bundled[devices.unwrap()..]);
    room.sandbox.write("rig.toml", rig);
    // The head stands to the right, and the wand clicks on and on, far from any target.
    let frame = |tick: u32| {
        let wand = json!({"position": [0.0, 0.7, 0.0], "select": tick % 2 == 1});
        let head = json!({"position": [0.3, 1.415, 0.2]});
        format!("{}\n", json!({"t": f64::from(tick) * 0.2, "head": head, "dominant": wand}))
    };
    room.sandbox.write("take.jsonl", (0..900).map(frame).collect::<String>());
    room.sandbox
        .write("s.toml", "task = 'pointing'\nsettings = { ring = 5, width = 0.1, distance = 1 }");

    let columns = |is_on: bool| {
        let _emulator = emulator(&room.sandbox, "take.jsonl --rig rig.toml");
        let flags = format!("--set stereo={is_on} --set head_tracking={is_on} --rig emulated.toml");
        let run = room.start(&format!("study run s.toml --participant {is_on} -o out {flags}"));
        let find = |shot: &Picture| {
            [0, 200].map(|x| shot.crop([x, 0], [200, 150]).centre_where(is_target).x)
        };
        let found = find(&room.screenshot(|shot| find(shot).iter().all(|x| x.is_finite())));
        run.interrupt();
        run.finish(|| ()).ok();
        std::fs::remove_file(room.sandbox.path("emulated.toml")).unwrap();
        found
    };
    let [left, right] = columns(false);
    assert!(left == right && (left - 100.0).abs() < 3.0, "{left} {right}");
    let [left, right] = columns(true);
    assert!(left - right > 3.0 && left < 70.0, "{left} {right}");
}

#[test]
fn only_the_operators_window_has_the_progress_over_the_participants_view() {
    let room = Room::new();
    let bundled = std::fs::read_to_string(project("assets/rigs/flock-wall.toml")).unwrap();
    let (screen, devices) =
        (SCREEN.replace("[1024, 768]", "[400, 300]"), bundled.find("[[device]]"));
    room.sandbox
        .write("rig.toml", format!("{screen}origin = [0, 0]\n{}", &bundled[devices.unwrap()..]));
    let frame = |tick: u32| {
        let wand = json!({"position": [0.0, 1.3, 0.0], "select": tick % 2 == 1});
        let head = json!({"position": [0.0, 1.415, 0.2]});
        format!("{}\n", json!({"t": f64::from(tick) * 0.2, "head": head, "dominant": wand}))
    };
    room.sandbox.write("take.jsonl", (0..900).map(frame).collect::<String>());
    room.sandbox.write("s.toml", "task = 'pointing'\nsettings = { ring = 5, width = 0.1 }");
    let _emulator = emulator(&room.sandbox, "take.jsonl --rig rig.toml");
    let run = room.start("study run s.toml --participant P1 -o out --rig emulated.toml");
    let (wall, window) = (([0, 0], [400, 300]), ([480, 0], [800, 600]));
    let shot = room.screenshot(|shot| {
        [wall, window]
            .iter()
            .all(|&(corner, size)| shot.crop(corner, size).find(is_target).len() > 30)
    });
    let text_in_corner = |([left, _], [width, height]): ([usize; 2], [usize; 2])| {
        let corner = shot.crop([left, height * 2 / 3], [width / 3, height / 3]);
        corner.find(|pixel| pixel.iter().all(|&level| level > 150)).len()
    };
    assert!(
        text_in_corner(wall) == 0 && text_in_corner(window) > 200,
        "{}",
        text_in_corner(window)
    );
    run.interrupt();
    run.finish(|| ()).ok();
}

#[test]
fn in_a_headset_two_controllers_carry_the_object() {
    with_monado(|mut monado| {
        let settings = "settings = { technique = 'symmetric', ending = 'confirm', angle = 0 }";
        monado
            .sandbox
            .write("s.toml", format!("task = 'docking'\nschedule.trials = 99\n{settings}"));
        let arguments = "study run s.toml --participant P1 -o out --display headset";
        let (run, log) = Background::traced(monado.command(arguments));
        // Both hands lift it by twice the shortest way. A press of select then starts or ends a trial.
        let gestures = [
            (0.0, false, false),
            (0.0, true, false),
            (0.2, true, false),
            (0.2, false, false),
            (0.2, false, true),
        ];
        let is_carried = gestures.into_iter().cycle().take(300).any(|(lift, grab, select)| {
            let hand = |x| Hand {
                pose: Some(Pose::at(dvec3(x, 1.3 + lift, -0.5))),
                grab,
                ..Hand::default()
            };
            (monado.person.dominant, monado.person.other) =
                (Hand { select, ..hand(0.1) }, hand(-0.1));
            monado.send();
            log.await_frame();
            let found = column(&monado.sandbox, "out/P1/trials.csv", "translation_inefficiency");
            found.iter().any(|cell| (cell.parse::<f64>().unwrap() - 1.0).abs() < 1e-4)
        });
        assert!(is_carried, "no trial has the whole gesture");
        finish(run);
        let cells = |name| column(&monado.sandbox, "out/P1/trials.csv", name);
        assert_eq!(cells("display")[0], "headset");
        assert!(cells("other_grabs").contains(&"1".into()) && cells("frames")[0] != "0");
    });
}
