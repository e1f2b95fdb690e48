//! A host and its guests, each a process of its own.

use std::io::Write;

use glam::{DVec3, dvec3};
use skein_devices::{Hand, InputFrame};
use skein_space::Pose;

use crate::editing::script::Script;
use crate::headset::monado::with_monado;
use crate::support::{Background, Hosts, Member, Picture, Puppet, Room, Sandbox, project, until};

const A: DVec3 = dvec3(0.0, 1.4, -2.0);
const B: DVec3 = dvec3(0.5, 1.4, -2.0);
const STEP: DVec3 = dvec3(0.0, 0.25, 0.0);
const GRAPH: &str = r#"{"nodes": [
 {"id": "a", "x": 0, "y": 1.4, "z": -2, "size": 0.1, "color": "red"},
 {"id": "b", "x": 0.5, "y": 1.4, "z": -2, "size": 0.1, "color": "blue"}],
 "links": [{"source": "a", "target": "b"}]}"#;
const HOST: &str = "view in.skein --placement identity --invitation edit.txt";
const GUEST: &str = "view --join edit.txt --placement identity";

fn with_graph(sandbox: Sandbox) -> Sandbox {
    sandbox.write("in.skein", GRAPH);
    sandbox
}

/// A hand whose ray meets this point.
fn hand_before(point: DVec3) -> Script {
    Script::at(point.with_z(0.0))
}

fn await_invitation(sandbox: &Sandbox, name: &str) {
    until("the invitation is written", || sandbox.path(name).exists());
}

#[track_caller]
fn assert_saved(sandbox: &Sandbox, name: &str, expected: [DVec3; 2]) {
    let saved = [0, 1].map(|vertex| sandbox.position(name, vertex));
    assert!(saved.iter().zip(expected).all(|(a, b)| a.distance(b) < 1e-5), "{name}: {saved:?}");
}

#[test]
fn a_standing_host_takes_the_edits_of_those_with_its_key_and_of_no_others() {
    let sandbox = &with_graph(Sandbox::new());
    let standing = "--host 127.0.0.1:0 --look-invitation look.txt --display none --save host.skein";
    let host = Member::start(sandbox, "host", &format!("{HOST} {standing}"));
    await_invitation(sandbox, "look.txt");
    assert_eq!(["edit.txt", "look.txt"].map(|name| sandbox.mode(name)), [0o600; 2]);

    sandbox.write("a.jsonl", hand_before(A).drag(STEP).text());
    sandbox.write("b.jsonl", hand_before(B).drag(STEP).text());
    let join = |invitation: &str, rest: &str| {
        sandbox.run(&format!("view --join {invitation} --placement identity --display none {rest}"))
    };
    let typed = sandbox.read("edit.txt").trim().to_uppercase();
    join(&typed, "--name Åsa --replay a.jsonl --save guest.skein").ok();
    host.says("Åsa has joined");
    join("look.txt", "--replay b.jsonl --save onlooker.skein").ok();

    let address = typed.split_once('/').unwrap().0;
    join(&format!("{address}/0000-0000-0000-0000"), "").fails_with(&[address, "not take this key"]);
    join("in.skein", "").fails_with(&["in.skein", "HOST:PORT/KEY"]);
    join("edit.txt", "--save edit.txt").fails_with(&["edit.txt", "a file of its own"]);
    let second = |flags: &str| sandbox.run(&format!("view in.skein --display none --host {flags}"));
    second(address).fails_with(&["cannot listen on", address]);
    second("127.0.0.1:0 --invitation a.jsonl").fails_with(&["a.jsonl", "--force"]);

    host.process.interrupt();
    assert!(!sandbox.read("host.log").to_uppercase().contains(&typed[address.len()..]));
    host.finish();
    assert_saved(sandbox, "host.skein", [A + STEP, B]);
    for name in ["guest.skein", "onlooker.skein"] {
        assert_eq!(sandbox.read(name), sandbox.read("host.skein"));
    }
}

#[test]
fn no_edit_is_lost_to_a_slow_and_lossy_link_a_cut_or_a_killed_host() {
    let sandbox = &with_graph(Sandbox::new());
    let hosts = Hosts::far_apart(sandbox, 0.1, 0.01);
    let start = |name, host, arguments: &str| {
        let mut command = hosts.skein(sandbox, host, &format!("{arguments} --display none"));
        if name != "host" {
            command
                .env("XDG_STATE_HOME", sandbox.path(name))
                .env("XDG_DATA_HOME", sandbox.path(name));
        }
        Member::spawn(sandbox, name, command)
    };
    let host = start("host", 0, &format!("{HOST} --host {}", Hosts::FIRST));
    await_invitation(sandbox, "edit.txt");
    let mut guests = [("far", 1, A), ("near", 0, B)].map(|(name, host, point)| {
        let arguments = format!("{GUEST} --name {name} --replay /dev/stdin --save {name}.skein");
        let mut guest = start(name, host, &arguments);
        (guest.process.0.stdin.take().unwrap(), hand_before(point), 0, guest)
    });
    // Each drags their vertex a step, and then holds still until `is_done`.
    let mut drag_until = |what: &str, is_done: &dyn Fn() -> bool| {
        guests.iter_mut().for_each(|(_, script, ..)| _ = script.drag(STEP));
        until(what, || {
            for (input, script, sent, _) in &mut guests {
                input.write_all(&script.wait(0.02).text()[*sent..]).unwrap();
                *sent = script.text().len();
            }
            std::thread::sleep(std::time::Duration::from_millis(10));
            is_done()
        });
    };
    let has_edits = |count: usize| sandbox.journalled() == Some(1 + count);
    let has_logged = |name: &str, phrase: &str| sandbox.read(name).contains(phrase);
    drag_until("the host has both edits", &|| has_edits(2));

    hosts.ip(sandbox, 0, "link set slow0 down");
    drag_until("the cut is felt", &|| has_edits(3) && has_logged("far.log", "The host is lost"));
    hosts.ip(sandbox, 0, "link set slow0 up");
    drag_until("the far guest has caught up", &|| has_edits(6));

    drop(host);
    let expected = [A + 3.0 * STEP, B + 3.0 * STEP];
    let [_, (input, _, _, near)] = guests;
    drop(input);
    near.finish();
    assert!(sandbox.position("near.skein", 1).distance(expected[1]) < 1e-9);
    sandbox.run("view in.skein --display none --recover --save host.skein").ok();
    assert_saved(sandbox, "host.skein", expected);
}

#[test]
fn a_person_in_a_headset_and_one_at_a_wall_see_each_other_and_edit_one_drawing() {
    with_monado(|mut monado| {
        monado.sandbox.write("in.skein", GRAPH);
        let headset = "--host 127.0.0.1:0 --name Headset --display headset --save out.skein";
        monado.person.head = Some(Pose::at(dvec3(-0.3, 1.6, -0.9)));
        let headset = monado.start(&format!("{HOST} {headset}"));

        let room = Room::new();
        let sandbox = &room.sandbox;
        sandbox.copy(monado.sandbox.path("edit.txt"), "edit.txt");
        let rig = std::fs::read_to_string(project("assets/rigs/flock-wall.toml")).unwrap();
        let devices = rig[rig.find("[[device]]").unwrap()..].replace("filter = true", "");
        let screen = "[[screen]]\nname = 'wall'\nlower_left = [-1.2, 0.5, -1.5]\n\
            lower_right = [1.2, 0.5, -1.5]\nupper_left = [-1.2, 2.3, -1.5]\npixels = [480, 360]\n";
        sandbox.write("rig.toml", screen.to_owned() + &devices);
        let puppet = Puppet::start(sandbox);
        let wall = format!("{GUEST} --name Wall --rig emulated.toml --save out.skein");
        let (wall, log) = Background::traced(room.command(env!("CARGO_BIN_EXE_skein"), &wall));
        let hold_wand = |at: DVec3, select| {
            let dominant = Hand { pose: Some(Pose::at(at)), select, ..Hand::default() };
            let head = Some(Pose::at(dvec3(0.0, 1.6, 0.3)));
            puppet.hold(InputFrame { head, dominant, ..InputFrame::default() });
            std::thread::sleep(std::time::Duration::from_millis(200));
            log.await_frame();
        };

        // The first person is orange, and the second turquoise.
        let count = |shot: &Picture, is_theirs: fn([u8; 3]) -> bool| shot.find(is_theirs).len();
        hold_wand(B.with_z(-1.2), false);
        room.screenshot(|it| {
            count(it, |[r, g, b]| r > 200 && (130..200).contains(&g) && b < 90) > 300
        });
        until("the headset shows the wand", || {
            count(&monado.screenshot(), |[r, g, b]| r < 90 && g > 170 && (150..210).contains(&b))
                > 30
        });

        // A stall of the emulator is a loss of tracking, in which a drag does not move.
        until("the wall has dragged", || {
            let path = [(B, false), (B, true), (B + STEP, true), (B + STEP, false)];
            path.into_iter().for_each(|(at, select)| hold_wand(at.with_z(0.0), select));
            monado.sandbox.journalled() > Some(1)
        });
        for (at, select) in [(A, false), (A, true), (A - STEP, true), (A - STEP, false)] {
            monado.act(|it| {
                (it.dominant.pose, it.dominant.select) = (Some(Pose::at(at.with_z(-1.0))), select)
            });
        }

        crate::headset::monado::finish(headset).ok();
        log.await_line("The host has ended the session");
        wall.interrupt();
        wall.finish(|| ()).ok();
        assert!(sandbox.position("out.skein", 0).distance(A - STEP) < 1e-5);
        assert!(sandbox.position("out.skein", 1).distance(B + STEP) < 5e-3);
        assert_eq!(sandbox.read("out.skein"), monado.sandbox.read("out.skein"));
    });
}

#[test]
fn the_benchmark_reaches_everyone() {
    let report = with_graph(Sandbox::new()).run("bench share in.skein --people 3 --json").json();
    assert_eq!((&report["people"], &report["runs"]), (&3.into(), &1000.into()));
    assert!((1000.0..20_000.0).contains(&report["presence_bytes_a_second"].as_f64().unwrap()));
}
