//! A primary and its nodes, each a process of its own.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::{Arc, Mutex};

use glam::dvec3;

use crate::editing::script::{Button, Script};
use crate::support::{Hosts, Member, Picture, Room, Sandbox, project, until};

const FRONT: &str = "[[screen]]\nname = 'front'\nlower_left = [-1.2, 0.5, -1.5]
lower_right = [1.2, 0.5, -1.5]\nupper_left = [-1.2, 2.3, -1.5]\npixels = [320, 240]\n";
const SIDE: &str = "[[screen]]\nname = 'side'\nlower_left = [1.2, 0.5, -1.5]
lower_right = [1.2, 0.5, 0.9]\nupper_left = [1.2, 2.3, -1.5]\npixels = [200, 150]\n";
const SECRET: &str = "the test's own secret";
const GRAPH: &str = r##"{"nodes": [
 {"id": "a", "x": 0, "y": 1.4, "z": -2, "size": 0.2, "color": "#ff0000", "label": "Ångström"},
 {"id": "b", "x": 2, "y": 1.4, "z": -1, "size": 0.3, "color": "#00ff00", "shape": "box"},
 {"id": "c", "x": -0.6, "y": 2, "z": -3, "size": 0.3, "color": "#0000ff"}],
 "links": [{"source": "a", "target": "b", "size": 0.05, "bends": [[1, 2, -2]]}]}"##;
const BARE: &str = "--placement identity --bare --stereo side-by-side";
const RED: [u8; 3] = [255, 0, 0];

/// A loopback address that no other test has.
pub fn address() -> String {
    static NEXT: AtomicU8 = AtomicU8::new(1);
    let [low, high, ..] = std::process::id().to_le_bytes();
    format!("127.{high}.{low}.{}:7447", NEXT.fetch_add(1, Ordering::Relaxed))
}

fn rig(screens: &[&str], address: &str, wait: f64) -> String {
    let screens = screens.iter().map(|screen| screen.replace("pixels", "remote = true\npixels"));
    let cluster =
        format!("[cluster]\nprimary = '{address}'\nsecret = {SECRET:?}\nwait = {wait:?}\n");
    screens.collect::<String>() + &cluster
}

fn capture(name: &str) -> String {
    format!("node --rig rig.toml --screen {name} --capture {name}.png")
}

fn picture(sandbox: &Sandbox, name: &str) -> Picture {
    Picture::decode(&std::fs::read(sandbox.path(name)).unwrap())
}

/// Holds each screen's capture to what one machine renders of `out.skein`.
#[track_caller]
fn assert_as_one_machine(sandbox: &Sandbox) {
    for (name, screen) in [("front", FRONT), ("side", SIDE)] {
        sandbox.write("one.toml", screen);
        sandbox
            .run(&format!("render out.skein -o one.png --rig one.toml --head 0,1.6,0 {BARE}"))
            .ok();
        let expected = picture(sandbox, "one.png");
        assert!(expected.find(|pixel| pixel != [0; 3]).len() > 300, "{name} shows something");
        assert!(picture(sandbox, &format!("{name}.png")).pixels == expected.pixels, "{name}");
    }
}

fn hand() -> Script {
    Script::at(dvec3(0.0, 1.4, 0.0))
}

#[test]
fn two_nodes_show_every_frame_and_the_pictures_of_one_machine() {
    let sandbox = Sandbox::new();
    sandbox.write("rig.toml", rig(&[FRONT, SIDE], &address(), 50.0));
    sandbox.write("in.skein", GRAPH);
    sandbox.write("hands.jsonl", hand().drag(dvec3(0.3, 0.1, 0.0)).text());
    let front = Member::start(&sandbox, "front", &capture("front"));
    front.says("waiting for the primary");
    let view = format!("view in.skein --rig rig.toml {BARE} --replay hands.jsonl --save out.skein");
    let mut without_vulkan = sandbox.command(&format!("{view} --display none"));
    without_vulkan.env("VK_DRIVER_FILES", "none").env("VK_ICD_FILENAMES", "none");
    let primary = Member::spawn(&sandbox, "primary", without_vulkan);
    primary.says("listening for nodes");
    let side = Member::start(&sandbox, "side", &capture("side"));

    primary.finish();
    let shown = front.finish();
    assert!(shown.len() > 25 && shown.iter().copied().eq(1..=shown.len() as u64), "{shown:?}");
    assert_eq!(side.finish(), shown);
    assert!(sandbox.position("out.skein", 0).distance(dvec3(0.3, 1.5, -2.0)) < 1e-9);
    assert_as_one_machine(&sandbox);
}

#[test]
fn a_primary_can_be_a_guest_or_a_host() {
    for [wall, desk] in [["--join key.txt", "HOST"], ["HOST", "--join key.txt"]] {
        let sandbox = Sandbox::new();
        sandbox.write(
            "rig.toml",
            format!("head = [0, 1.6, 0]\n{}", rig(&[FRONT, SIDE], &address(), 50.0)),
        );
        sandbox.write("in.skein", GRAPH);
        sandbox.write("hands.jsonl", hand().drag(dvec3(0.3, 0.1, 0.0)).text());
        let nodes = ["front", "side"].map(|name| Member::start(&sandbox, name, &capture(name)));
        let mut views =
            [format!("{wall} --rig rig.toml {BARE}"), format!("{desk} --placement identity")];
        views.sort_by_key(|view| !view.starts_with("HOST"));
        let host = views[0].replace("HOST", "in.skein --host 127.0.0.1:0 --invitation key.txt");
        let host = Member::start(
            &sandbox,
            "host",
            &format!("view {host} --display none --save out.skein"),
        );
        until("the invitation is written", || sandbox.path("key.txt").exists());
        sandbox.run(&format!("view {} --display none --replay hands.jsonl", views[1])).ok();
        host.says("has left");
        host.process.interrupt();
        host.finish();
        drop(nodes.map(Member::finish));
        assert!(sandbox.position("out.skein", 0).distance(dvec3(0.3, 1.5, -2.0)) < 1e-9);
        assert_as_one_machine(&sandbox);
    }
}

#[test]
fn a_node_for_each_eye_follows_a_layout_frame_for_frame() {
    let sandbox = Sandbox::new();
    sandbox.write("rig.toml", rig(&[FRONT], &address(), 50.0));
    sandbox.copy(project("assets/graphs/reef.edges"), "in.edges");
    let nodes = ["left", "right"].map(|eye| {
        let node = format!("node --rig rig.toml --screen front --eye {eye} --capture {eye}.png");
        Member::start(&sandbox, eye, &node)
    });
    sandbox
        .run("view in.edges --rig rig.toml --bare --stereo dual --frames 2 --save out.skein")
        .ok();
    let [left, right] = nodes.map(Member::finish);
    assert!(left.len() >= 2 && left == right, "{left:?}, {right:?}");

    sandbox.run("render out.skein -o pair.png --rig rig.toml --bare --stereo side-by-side").ok();
    let pair = picture(&sandbox, "pair.png");
    assert!(picture(&sandbox, "left.png").pixels == pair.crop([0, 0], [320, 240]).pixels);
    assert!(picture(&sandbox, "right.png").pixels == pair.crop([320, 0], [320, 240]).pixels);
}

/// The primary draws a twin of the nodes' screen. A second run would not do for that: small text takes
/// a trace of its neighbours in the glyph atlas, whose order follows from the frames that were drawn.
#[test]
fn nodes_windows_equal_the_primarys_own_with_the_ray_the_menu_and_the_hud() {
    let projectors = |x: u32| {
        format!("left.origin = [{x}, 0]\nright.origin = [{x}, 240]\nright.flip = 'horizontal'\n")
    };
    let twin = FRONT.replace("front", "twin") + &projectors(320);
    let remote = rig(&[&(FRONT.to_owned() + &projectors(0))], &address(), 50.0);
    let mut script = hand();
    script.click(Button::Select).click(Button::Menu).frame.t = 1000.0;
    let [desk, wall] = [Room::new(), Room::new()];
    for Room { sandbox, .. } in [&desk, &wall] {
        sandbox.write("rig.toml", twin.clone() + &remote);
    }
    desk.sandbox.write("in.skein", GRAPH);
    desk.sandbox.write("hands.jsonl", script.wait(0.02).text());
    let pair = |shot: &Picture, x: usize| shot.crop([x, 0], [320, 480]);
    let is_lit = |pixel: [u8; 3]| pixel[0] > 150 && pixel[1] < 80;
    let mut nodes = ["left", "right"]
        .map(|eye| wall.start(&format!("node --rig rig.toml --screen front --eye {eye}")));
    let says_what_it_waits_for = |shot: &Picture| {
        [0, 240].map(|y| shot.crop([0, y], [320, 240])).iter().all(|eye| {
            eye.at(9, 9) == [13, 17, 26]
                && eye.at(310, 230) == [13, 17, 26]
                && !eye.find(|pixel| pixel[0] > 150).is_empty()
        })
    };
    let waiting = pair(&wall.screenshot(says_what_it_waits_for), 0);

    let primary = desk.start(
        "view in.skein --rig rig.toml --stereo dual --placement identity --replay hands.jsonl",
    );
    wall.screenshot(|shot| {
        let expected = pair(&desk.screenshot(|_| true), 320);
        // The menu's highlighted row is the only wide thing that is bright.
        let has_menu = expected.find(|pixel| pixel[2] > 100).len() > 1500;
        has_menu && !expected.find(is_lit).is_empty() && pair(shot, 0).pixels == expected.pixels
    });

    primary.interrupt();
    primary.finish(|| ()).ok();
    wall.screenshot(|shot| {
        let is_bare = pair(shot, 0).find(is_lit).is_empty();
        is_bare && says_what_it_waits_for(shot) && pair(shot, 0).pixels != waiting.pixels
    });
    assert!(nodes.iter_mut().all(|node| node.0.try_wait().unwrap().is_none()));
    for node in nodes {
        node.interrupt();
        assert!(node.finish(|| ()).ok().stderr.contains("the primary has ended"));
    }
}

#[test]
fn a_killed_node_a_cut_link_and_a_killed_primary_lose_no_edit() {
    let sandbox = &Sandbox::new();
    let hosts = Hosts::new(sandbox);
    sandbox.write(
        "rig.toml",
        format!("head = [0, 1.6, 0]\n{}", rig(&[FRONT, SIDE], Hosts::FIRST, 1.0)),
    );
    sandbox.write("in.skein", GRAPH);
    let start = |name, host, arguments: &str| {
        Member::spawn(sandbox, name, hosts.skein(sandbox, host, arguments))
    };
    let view = format!("view in.skein --rig rig.toml --display none {BARE}");
    let (front, side) =
        (start("front", 1, &capture("front")), start("killed", 0, &capture("side")));
    let mut primary = start("primary", 0, &format!("{view} --replay /dev/stdin"));

    // The primary draws a frame for each that it is given. Each round drags the vertex a step.
    let (mut input, mut script, mut sent) = (primary.process.0.stdin.take().unwrap(), hand(), 0);
    let mut drag_until = |what: &str, is_done: &dyn Fn() -> bool| {
        script.drag(dvec3(0.1, 0.0, 0.0));
        until(what, || {
            input.write_all(&script.wait(0.02).text()[sent..]).unwrap();
            sent = script.text().len();
            std::thread::sleep(std::time::Duration::from_millis(50));
            is_done()
        });
    };
    let shows = |node: &Member<'_>| node.count("showed frame");
    drag_until("both nodes show frames", &|| shows(&front) > 30 && shows(&side) > 30);

    drop(side);
    let before = shows(&front);
    drag_until("the wall goes on", &|| {
        primary.count("\"side\" has gone") > 0 && shows(&front) > before + 30
    });
    let side = start("side", 0, &capture("side"));
    drag_until("the node is back", &|| shows(&side) > 0);

    hosts.ip(sandbox, 0, "link set cable down");
    let before = shows(&side);
    drag_until("the wall goes on", &|| {
        primary.count("\"front\" is silent") > 0 && shows(&side) > before + 30
    });
    front.says("the primary is lost");
    hosts.ip(sandbox, 0, "link set cable up");
    let before = shows(&front);
    drag_until("the link is back", &|| shows(&front) > before && sandbox.journalled() == Some(6));

    let before = [&front, &side].map(|node| node.count("joined the primary"));
    drop(primary);
    let primary = start("second", 0, &format!("{view} --recover --save out.skein"));
    for (node, before) in [&front, &side].into_iter().zip(before) {
        until("it has joined again", || node.count("joined the primary") > before);
    }
    until("it knows of both", || primary.count("a node has joined") >= 2);
    primary.process.interrupt();
    drop([primary, front, side].map(Member::finish));
    assert!(sandbox.position("out.skein", 0).distance(dvec3(0.5, 1.4, -2.0)) < 1e-9);
    assert_as_one_machine(sandbox);
}

#[test]
fn a_node_with_another_secret_or_rig_is_refused_and_the_wire_shows_no_drawing() {
    let (sandbox, address) = (Sandbox::new(), address());
    let ours = rig(&[FRONT], &address, 50.0);
    sandbox.write("lab.toml", &ours);
    sandbox.write("in.skein", GRAPH);
    let primary =
        Member::start(&sandbox, "primary", &format!("view in.skein --rig lab.toml {BARE}"));
    primary.says("listening for nodes");
    sandbox.run("view in.skein --rig lab.toml").fails_with(&[
        "lab.toml",
        "cannot listen",
        "in use",
    ]);

    sandbox.write("rig.toml", ours.replace(SECRET, "a guess at the secret"));
    sandbox.run(&capture("front")).fails_with(&["rig.toml", &address, "do not share a secret"]);
    sandbox.write("rig.toml", ours.replace("320", "640"));
    sandbox
        .run(&capture("front"))
        .fails_with(&["\"lab.toml\" differs", "`pixels` of the screen \"front\""]);
    primary.says("a node is refused: its rig \"rig.toml\" differs");
    assert!(primary.count("has joined") == 0 && !sandbox.path("front.png").exists());

    let (tap, heard) = tap(address.clone());
    sandbox.write("rig.toml", ours.replace(&address, &tap));
    let node = Member::start(&sandbox, "node", &capture("front"));
    node.says("showed frame");
    primary.process.interrupt();
    drop([primary, node].map(Member::finish));
    assert!(!picture(&sandbox, "front.png").find(|pixel| pixel == RED).is_empty());
    let heard = String::from_utf8_lossy(&heard.lock().unwrap()).into_owned();
    assert!(heard.contains("skein/down/"), "the tap hears what is not encrypted");
    assert_eq!(["Ångström", "#ff0000", "front", SECRET].map(|it| heard.contains(it)), [false; 4]);
}

/// An address that passes connections on to another, and all the bytes that have passed.
fn tap(to: String) -> (String, Arc<Mutex<Vec<u8>>>) {
    let (listener, heard) = (TcpListener::bind("127.0.0.1:0").unwrap(), Arc::default());
    let (address, kept) = (listener.local_addr().unwrap().to_string(), Arc::clone(&heard));
    std::thread::spawn(move || {
        for near in listener.incoming().flatten() {
            let Ok(far) = TcpStream::connect(&to) else { continue };
            for (from, to) in [(&near, &far), (&far, &near)] {
                let (mut from, mut to) = (from.try_clone().unwrap(), to.try_clone().unwrap());
                let (kept, mut bytes): (Arc<Mutex<Vec<u8>>>, _) = (Arc::clone(&kept), [0; 4096]);
                std::thread::spawn(move || {
                    while let Ok(count @ 1..) = from.read(&mut bytes) {
                        kept.lock().unwrap().extend(&bytes[..count]);
                        let _closed = to.write_all(&bytes[..count]);
                    }
                    to.shutdown(std::net::Shutdown::Write)
                });
            }
        }
    });
    (address, heard)
}

#[test]
fn a_primary_that_waits_for_its_nodes_names_a_double_and_heeds_ctrl_c() {
    let sandbox = Sandbox::new();
    sandbox.write("rig.toml", rig(&[FRONT, SIDE], &address(), 60.0));
    sandbox.write("in.skein", GRAPH);
    let primary = Member::start(&sandbox, "primary", "view in.skein --rig rig.toml");
    let _nodes = ["first", "second"].map(|name| Member::start(&sandbox, name, &capture("front")));
    primary.says("two nodes draw the screen \"front\"");
    primary.process.interrupt();
    primary.says("the wait for the nodes is called off");
    primary.finish();
}

#[test]
fn a_node_names_what_is_wrong_with_its_screen() {
    let sandbox = Sandbox::new();
    sandbox.write("rig.toml", SIDE.to_owned() + &rig(&[FRONT], &address(), 1.0));
    sandbox.run(&capture("floor")).fails_with(&["rig.toml", "no screen \"floor\"", "\"front\""]);
    sandbox.run(&capture("side")).fails_with(&["rig.toml", "remote = true"]);
    sandbox
        .run("node --rig rig.toml --screen front")
        .fails_with(&["no screen to open", "--capture"]);
}

#[test]
fn a_weak_secret_opens_no_port_and_its_rig_still_loads() {
    let sandbox = Sandbox::new();
    sandbox.write("in.skein", GRAPH);
    for weak in ["a", "change me"] {
        sandbox.write("rig.toml", rig(&[FRONT], &address(), 1.0).replace(SECRET, weak));
        for command in ["view in.skein --rig rig.toml --frames 1", &capture("front")] {
            let run = sandbox.run(command);
            assert!(!run.stderr.contains("listening"), "{}", run.stderr);
            run.fails_with(&["rig.toml", "`secret`", "openssl rand -hex 16"]);
        }
    }
    sandbox.run("render in.skein --rig rig.toml -o front.png").ok();
}
