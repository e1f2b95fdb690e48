//! A room at work: its nodes, its trackers, and two people in it.

use std::net::UdpSocket;

use glam::{DVec3, dvec3};

use crate::editing::script::Script;
use crate::support::{Background, Hosts, Member, Picture, Room, Sandbox, until};

const FRONT: &str =
    "[[screen]]\nname = 'front'\nlower_left = [-1.2, 0.5, -1.5]\nlower_right = [1.2, 0.5, -1.5]
upper_left = [-1.2, 2.3, -1.5]\npixels = [400, 300]\nremote = true\n";
const SIDE: &str =
    "[[screen]]\nname = \"Bo's side\"\nlower_left = [1.2, 0.5, -1.5]\nlower_right = [1.2, 0.5, 0.9]
upper_left = [1.2, 2.3, -1.5]\npixels = [800, 600]\nremote = true\n";

fn cluster() -> String {
    format!(
        "[cluster]\nprimary = '{}'\nsecret = \"the test's own secret\"\nwait = 50\n",
        crate::cluster::address()
    )
}

fn picture(sandbox: &Sandbox, name: &str) -> Picture {
    Picture::decode(&std::fs::read(sandbox.path(name)).unwrap())
}

fn body(id: u32, DVec3 { x, y, z }: DVec3) -> String {
    format!("[{id} 1.0][{} {} {} 0 0 0][1 0 0 0 1 0 0 0 1]", x * 1e3, y * 1e3, z * 1e3)
}

#[test]
fn one_command_starts_and_stops_the_nodes_and_every_wall_has_labels() {
    let sandbox = Sandbox::new();
    sandbox
        .write("rig.toml", format!("{FRONT}host = 'one'\n{SIDE}host = 'wall@two'\n{}", cluster()));
    // It stands in for SSH: the last two arguments are a host and a command for its shell.
    sandbox.write("ssh", "#!/bin/sh\nshift $(($# - 2))\n[ $1 != gone ] || { echo no route >&2; exit 255; }\nexec sh -c \"$2 --capture $1.png\"");
    sandbox.set_mode("ssh", 0o755);
    let nodes = || {
        let mut command = sandbox.command("nodes --rig rig.toml --program");
        command
            .arg(env!("CARGO_BIN_EXE_skein"))
            .env("PATH", format!("{}:/usr/bin:/bin", sandbox.path("").display()));
        Background::spawn(command)
    };
    let mut waiting = nodes();
    let mut states = waiting.lines().map(Result::unwrap);
    assert!(states.any(|line| line.starts_with("Bo's side on wall@two  waiting for the primary")));
    waiting.interrupt();
    assert_eq!(states.filter(|line| line.ends_with("  stopped")).count(), 2);
    waiting.finish(|| ()).ok();

    let text_pixels = |label: &str| {
        let nodes_json = format!(
            r#"[{{"id": "a", "label": "{label}", "x": 2, "y": 1.4, "z": 0, "size": 0.05, "color": "red"}}]"#
        );
        sandbox.write("in.skein", format!(r#"{{"nodes": {nodes_json}}}"#));
        sandbox.write("hands.jsonl", Script::at(dvec3(0.0, 1.0, 0.0)).text());
        let nodes = nodes();
        sandbox.run("view in.skein --rig rig.toml --placement identity --replay hands.jsonl --display none").ok();
        assert_eq!(nodes.finish(|| ()).ok().stdout.matches("joined the primary").count(), 2);
        picture(&sandbox, "wall@two.png").find(|pixel| pixel[1] > 120).len()
    };
    assert!(text_pixels("Wembley Hammersmith") > text_pixels("i") + 100);

    sandbox.write("rig.toml", format!("{FRONT}host = 'gone'\n{}", cluster()));
    let run = nodes().finish(|| ());
    assert!(run.stdout.contains("front on gone  no route"), "{}", run.stdout);
    run.fails_with(&["1 of 1 nodes failed"]);
}

#[test]
fn f8_at_the_operators_desk_aligns_a_remote_screen_and_both_rigs_keep_that() {
    let (rig, [desk, wall]) =
        (format!("{FRONT}origin = [0, 0]\n{}", cluster()), [Room::new(), Room::new()]);
    [&desk, &wall].iter().for_each(|room| room.sandbox.write("rig.toml", &rig));
    let _node = wall.start("node --rig rig.toml --screen front");
    let (_primary, log) =
        Background::traced(desk.command(env!("CARGO_BIN_EXE_skein"), "view --new --rig rig.toml"));
    log.await_line("a node has joined");
    let press = |keys: &str| {
        desk.xdotool(&format!(
            "search --sync --name Skein windowfocus --sync %1 key --window 0 {keys}"
        ))
    };
    press("F8");
    wall.screenshot(|shot| shot.at(8, 8) == [255, 203, 0] && shot.at(119, 168) == [255; 3]);
    press(&format!("p p {}", "shift+Right ".repeat(8)));
    // Half-way through the blend, a white band has half its light.
    wall.screenshot(|shot| {
        shot.at(200, 30) == [255; 3] && (184..=189).contains(&shot.at(40, 30)[0])
    });
    press("Return");
    until("both rigs are saved", || {
        [&desk, &wall].iter().all(|room| room.sandbox.read("rig.toml").contains("left = 0.2,"))
    });
    wall.screenshot(|shot| shot.at(200, 10) == [13, 17, 26]);
}

#[test]
fn a_second_viewer_has_eyes_of_their_own_and_takes_the_pointer_by_a_button() {
    let (sandbox, listen) = (Sandbox::new(), crate::cluster::address());
    let device = |viewer, id| {
        format!(
            "[[device]]\nkind = 'dtrack'\nlisten = '{listen}'\nviewer = {viewer}\nhead = 'body {id}'\ndominant = 'flystick {id}'\n"
        )
    };
    let second = FRONT.replace("front", "second") + "viewer = 2\n";
    sandbox
        .write("rig.toml", [FRONT.into(), second, device(1, 0), device(2, 1), cluster()].concat());
    sandbox.write(
        "in.skein",
        r#"{"nodes": [{"id": "a", "x": 0, "y": 1.4, "z": -3, "size": 0.2, "color": "red"}]}"#,
    );
    let nodes = ["front", "second"].map(|name| {
        Member::start(
            &sandbox,
            name,
            &format!("node --rig rig.toml --screen {name} --capture {name}.png"),
        )
    });
    let primary = Member::start(
        &sandbox,
        "primary",
        "view in.skein --rig rig.toml --bare --placement identity --display none --save out.skein",
    );

    let (socket, heads) =
        (UdpSocket::bind("127.0.0.1:0").unwrap(), [dvec3(-0.6, 1.6, 0.0), dvec3(0.6, 1.4, 0.0)]);
    let hold = |height: f64, buttons: u8| {
        let flystick = |id, at| {
            body(id, at).replacen("1.0]", "1.0 4 0]", 1) + &format!("[{}]", u32::from(buttons) * id)
        };
        let sticks = flystick(0, dvec3(1.0, 0.2, 0.0)) + &flystick(1, dvec3(0.0, height, 0.0));
        let datagram =
            format!("6d 2 {}{}\n6df2 2 2 {sticks}", body(0, heads[0]), body(1, heads[1]));
        let shown = nodes[1].count("showed frame");
        until("it has been seen", || {
            let _unheard = socket.send_to(datagram.as_bytes(), &listen);
            nodes[1].count("showed frame") > shown + 25
        });
    };
    // A stall of this test is a loss of tracking, in which a drag does not move.
    until("the second viewer has dragged", || {
        [(1.4, 0), (1.4, 2), (1.4, 0), (1.4, 1), (1.7, 1), (1.7, 0)]
            .into_iter()
            .for_each(|(height, buttons)| hold(height, buttons));
        sandbox.journalled() > Some(1)
    });
    primary.process.interrupt();
    primary.finish();
    drop(nodes.map(Member::finish));
    assert!(sandbox.position("out.skein", 0).distance(dvec3(0.0, 1.7, -3.0)) < 1e-6);
    for (name, DVec3 { x, y, z }) in ["front", "second"].into_iter().zip(heads) {
        sandbox.run(&format!("render out.skein --rig rig.toml --bare --placement identity --head={x},{y},{z} -o one.png")).ok();
        assert!(
            picture(&sandbox, &format!("{name}.png")).pixels == picture(&sandbox, "one.png").pixels,
            "{name}"
        );
    }
}

#[test]
fn dtracks_multicast_group_is_joined() {
    let sandbox = Sandbox::new();
    let hosts = Hosts::new(&sandbox);
    let device =
        "[[device]]\nkind = 'dtrack'\nlisten = '224.0.1.7:5000'\nsender = '10.0.0.2'\nhead = 0";
    sandbox.write("rig.toml", FRONT.replace("remote = true", "") + device);
    hosts.ip(&sandbox, 1, "route add 224.0.0.0/4 dev cable");
    let monitor = Background::spawn(hosts.skein(
        &sandbox,
        0,
        "devices monitor --rig rig.toml --json --count 1",
    ));
    let send = format!("echo '6d 1 {}' > /dev/udp/224.0.1.7/5000", body(0, dvec3(0.25, 1.5, 0.0)));
    let run = monitor.finish(|| {
        assert!(hosts.program(&sandbox, 1, "bash").args(["-c", &send]).status().unwrap().success())
    });
    assert_eq!(run.json()["head"]["position"], serde_json::json!([0.25, 1.5, 0.0]));
}
