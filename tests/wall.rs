//! The wall's windows, under Xvfb.

use std::io::{BufRead, BufReader};

use glam::{DVec2, DVec3, dvec2, dvec3};
use serde_json::json;
use skein_devices::recording::{Reader, RecordingEntry};
use skein_devices::{Hand, InputFrame, Rig};
use skein_space::Pose;

use crate::devices::{SCREEN, assert_near, emulator};
use crate::support::{Background, Picture, Puppet, Room, Sandbox, project, until};

const WHITE: [u8; 3] = [255; 3];
const RED: [u8; 3] = [255, 0, 0];
const GREEN: [u8; 3] = [0, 255, 0];
const BLACK: [u8; 3] = [0; 3];

fn press(room: &Room, keys: &str) {
    room.xdotool(&format!(
        "search --sync --name Skein.wall windowfocus --sync %1 key --window 0 {keys}"
    ));
}

/// Whether the pixels of this `color` in the `nth` projector's picture centre on `expected`.
fn shows(shot: &Picture, nth: usize, color: [u8; 3], expected: DVec2) -> bool {
    shot.crop([nth * 400, 0], [400, 300]).centre_of(color).distance(expected) < 0.6
}

/// The pixel at which the ray from `eye` to `point` meets the front wall.
fn pixel(eye: DVec3, point: DVec3) -> DVec2 {
    let hit = eye + (point - eye) * (-1.5 - eye.z) / (point.z - eye.z);
    dvec2((hit.x + 1.22) / 2.44 * 400.0, (2.33 - hit.y) / 1.83 * 300.0)
}

/// A red vertex and a green one.
fn write_graph(sandbox: &Sandbox, places: [DVec3; 2]) {
    let vertex = |id, DVec3 { x, y, z }, color| json!({"id": id, "x": x, "y": y, "z": z, "size": 0.08, "color": color});
    let nodes = [vertex("red", places[0], "#ff0000"), vertex("green", places[1], "#00ff00")];
    sandbox.write("graph.json", json!({"nodes": nodes}).to_string());
}

/// The bundled wall's devices, without the filter.
fn flock_and_wanda() -> String {
    let bundled = std::fs::read_to_string(project("assets/rigs/flock-wall.toml")).unwrap();
    bundled[bundled.find("[[device]]").unwrap()..].replace("filter = true", "")
}

const HEAD: DVec3 = dvec3(0.3, 1.6, 0.0);

/// The frames that the editor has recorded so far.
fn seen(sandbox: &Sandbox) -> Vec<InputFrame> {
    let entries = Reader::open(&sandbox.path("seen.jsonl")).into_iter().flatten().flatten();
    entries
        .filter_map(|it| if let RecordingEntry::Frame(frame) = it { Some(frame) } else { None })
        .collect()
}

/// Holds the wand at a place until the editor has recorded that.
fn hold_wand(sandbox: &Sandbox, puppet: &Puppet, at: DVec3, select: bool) {
    let dominant = Hand { pose: Some(Pose::at(at)), select, ..Hand::default() };
    puppet.hold(InputFrame { head: Some(Pose::at(HEAD)), dominant, ..InputFrame::default() });
    let is_there = |hand: Hand| hand.pose.is_some_and(|pose| pose.position.distance(at) < 1e-3);
    until("the editor has the wand", || {
        seen(sandbox).last().is_some_and(|it| is_there(it.dominant) && it.dominant.select == select)
    });
}

/// Starts the editor with `start`, presses `select` at `from`, and moves the wand by `shift`.
///
/// A stall of the emulator is a loss of tracking, and a drag rightly leaves out what moved during
/// one. If the recording shows a loss, all starts afresh.
fn begin_drag(
    sandbox: &Sandbox,
    start: impl Fn() -> Background,
    from: DVec3,
    shift: DVec3,
) -> (Puppet, Background) {
    let mut running = None;
    until("a drag is not disturbed by a stall", || {
        running = None;
        let _absent = std::fs::remove_file(sandbox.path("seen.jsonl"));
        let (puppet, _) = running.insert((Puppet::start(sandbox), start()));
        for (at, select) in [(from, false), (from, true), (from + shift, true)] {
            hold_wand(sandbox, puppet, at, select);
        }
        let hands = Vec::from_iter(seen(sandbox).into_iter().map(|frame| frame.dominant));
        let press = hands.iter().position(|hand| hand.select).unwrap();
        hands[press - 1..].iter().all(|hand| hand.pose.is_some())
    });
    running.unwrap()
}

/// Two projectors of 400 × 300 pixels, side by side on the desktop.
fn dual(left: &str, right: &str) -> String {
    let screen = SCREEN.replace("[1024, 768]", "[400, 300]");
    let eyes = format!(
        "[screen.left]\norigin = [0, 0]\n{left}\n[screen.right]\norigin = [400, 0]\n{right}"
    );
    format!("stereo = 'dual' # polarised\n{screen}{eyes}\n")
}

#[test]
fn projectors_are_aligned_live_and_the_rig_keeps_it() {
    let room = Room::new();
    room.sandbox.write("rig.toml", dual("", "flip = 'horizontal'"));
    let align = room.start("devices align --rig rig.toml");
    // The stem of the L is at x = 119, and that of the R at 227, or at 173 in a mirror.
    let letters = |shot: &Picture| [119, 227, 400 + 173, 400 + 281].map(|x| shot.at(x, 168));
    let shot = room.screenshot(|shot| letters(shot) == [WHITE, BLACK, WHITE, BLACK]);
    assert_eq!((shot.at(8, 8), shot.at(791, 8)), ([255, 203, 0], BLACK));

    press(&room, "e Tab shift+Right shift+Right shift+Down Down");
    let shot = room.screenshot(|shot| shot.at(779, 11) != BLACK && shot.at(779, 8) == BLACK);
    assert_eq!((letters(&shot)[..2].to_vec(), shot.at(799, 20)), (vec![BLACK, WHITE], BLACK));

    press(&room, "Return");
    align.finish(|| ()).ok();
    let screen = Rig::load(&room.sandbox.path("rig.toml")).unwrap().screens.remove(0);
    assert!(screen.swap_eyes && room.sandbox.read("rig.toml").contains("# polarised"));
    assert_eq!(room.sandbox.read("rig.toml.bak"), dual("", "flip = 'horizontal'"));
    assert_eq!(screen.eyes[0].keystone, Default::default());
    assert!(screen.eyes[1].keystone.corners()[0].abs_diff_eq(dvec2(0.05, 11.0 / 300.0), 1e-6));
}

#[test]
fn a_wall_keeps_the_screen_saver_off() {
    let room = Room::new();
    room.sandbox.write("rig.toml", dual("", ""));
    let _align = room.start("devices align --rig rig.toml");
    let shows_pattern = |shot: &Picture| shot.at(8, 8) == [255, 203, 0];
    room.screenshot(shows_pattern);
    until("the saver has been seen to hide the wall", || {
        assert!(room.command("xset", "s noblank s activate").status().unwrap().success());
        !shows_pattern(&room.screenshot(|_| true))
    });
    room.screenshot(shows_pattern);
}

#[test]
fn quad_buffer_without_two_layers_and_an_absent_monitor_are_refused() {
    let room = Room::new();
    let run = |arguments: &str| room.start(&format!("devices align {arguments}")).finish(|| ());
    run("--rig cave --stereo quad-buffer").fails_with(&["two layers", "`dual`"]);
    room.sandbox.write("rig.toml", format!("{SCREEN}monitor = 3"));
    run("--rig rig.toml").fails_with(&["rig.toml", "there is no monitor 3"]);
}

#[test]
fn a_vertex_that_the_screens_edge_cuts_is_seen_by_both_eyes() {
    let sandbox = Sandbox::new();
    sandbox.write("rig.toml", SCREEN.replace("[1024, 768]", "[64, 48]"));
    let vertex =
        r##"{"id": "a", "x": 1.22, "y": 1.415, "z": -1.5, "size": 0.5, "color": "#ff0000"}"##;
    sandbox.write("graph.json", format!(r#"{{"nodes": [{vertex}]}}"#));
    let flags = "--rig rig.toml --stereo side-by-side --placement identity";
    for style in ["", "--bare"] {
        sandbox.run(&format!("render graph.json -o pair.png {flags} {style}")).ok();
        let pixels = sandbox.program("convert").args(["pair.png", "-depth", "8", "rgb:-"]).output();
        let pixels = pixels.unwrap().stdout;
        for [red, green, _] in [62, 64 + 62].map(|x| pixels.as_chunks().0[24 * 128 + x]) {
            assert!(red > 100 && green < red / 2, "{style}: {red}, {green}");
        }
    }
}

#[test]
fn bytes_on_two_pseudo_terminals_move_the_head_and_drag_a_vertex() {
    let room = Room::new();
    room.sandbox.write("rig.toml", dual("", "") + &flock_and_wanda());
    let (wand, shift) = (dvec3(0.0, 1.4, -0.3), dvec3(0.25, 0.1, 0.05));
    let (red, green) = (dvec3(0.0, 1.4, -2.0), dvec3(-0.4, 1.8, -1.0));
    write_graph(&room.sandbox, [red, green]);
    let flags =
        "--rig emulated.toml --placement identity --bare --save out.skein --record seen.jsonl";
    let start = || room.start(&format!("view graph.json --display wall {flags}"));
    let (puppet, mut view) = begin_drag(&room.sandbox, start, wand, shift);
    hold_wand(&room.sandbox, &puppet, wand + shift, false);
    hold_wand(&room.sandbox, &puppet, wand, false);
    let is_as_computed = |shot: &Picture| {
        [(0, -0.032), (1, 0.032)].into_iter().all(|(nth, side)| {
            let eye = HEAD + DVec3::X * side;
            shows(shot, nth, RED, pixel(eye, red + shift))
                && shows(shot, nth, GREEN, pixel(eye, green))
        })
    };
    room.screenshot(is_as_computed);

    // With both cables pulled, the wall holds its view.
    drop(puppet);
    let mut log = BufReader::new(view.0.stderr.as_mut().unwrap()).lines().map(Result::unwrap);
    assert!(
        log.find(|line| line.contains("was lost") || line.contains("error"))
            .unwrap()
            .contains("was lost")
    );
    room.screenshot(is_as_computed);

    view.interrupt();
    view.finish(|| ()).ok();
    let saved = &room.sandbox.json("out.skein")["nodes"][0];
    assert_near(&json!([saved["x"], saved["y"], saved["z"]]), &(red + shift).to_array(), 1e-3);
}

#[test]
fn an_onlooker_has_a_view_and_an_undo_of_their_own_and_the_recording_holds_both() {
    let room = Room::new().without_panel();
    let screen = SCREEN.replace("[1024, 768]", "[400, 300]") + "origin = [0, 0]\n";
    room.sandbox.write("rig.toml", screen + &flock_and_wanda());
    let (wand, shift) = (dvec3(0.0, 1.4, -0.3), dvec3(0.25, 0.1, 0.05));
    let (red, green) = (dvec3(0.0, 1.4, -2.0), dvec3(-0.4, 1.8, -1.0));
    write_graph(&room.sandbox, [red, green]);
    let flags =
        "--rig emulated.toml --placement identity --bare --save out.skein --record seen.jsonl";
    let start = || room.start(&format!("view graph.json {flags}"));
    let (puppet, view) = begin_drag(&room.sandbox, start, wand, shift);
    let on_wall = |shot: &Picture, color, point| shows(shot, 0, color, pixel(HEAD, point));
    let in_window = |shot: &Picture, color| {
        shot.crop([480, 0], [800, 600]).centre_of(color) + dvec2(480.0, 0.0)
    };
    let mirrored = in_window(
        &room.screenshot(|shot| {
            on_wall(shot, RED, red + shift) && in_window(shot, GREEN).is_finite()
        }),
        GREEN,
    );

    // While the wand holds the red vertex, the mouse turns its own view, and then drags the green one.
    room.xdotool("search --name .-.Skein windowfocus --sync mousemove 1200 560 mousedown 1 mousemove 1180 550 mouseup 1");
    until("the window has turned its view", || {
        room.sandbox.read("seen.jsonl").contains("{\"placement\":{")
    });
    let own =
        in_window(&room.screenshot(|shot| in_window(shot, GREEN).distance(mirrored) > 20.0), GREEN)
            .round();
    room.screenshot(|shot| on_wall(shot, RED, red + shift) && on_wall(shot, GREEN, green));
    room.xdotool(&format!(
        "mousemove {} {} mousedown 1 mousemove_relative 20 20 mousemove_relative 20 20 mouseup 1",
        own.x, own.y
    ));
    room.screenshot(|shot| !on_wall(shot, GREEN, green));

    hold_wand(&room.sandbox, &puppet, wand + shift, false);
    room.xdotool("key ctrl+z ctrl+z F4");
    room.screenshot(|shot| {
        on_wall(shot, GREEN, green) && in_window(shot, GREEN).distance(mirrored) < 1.0
    });
    view.interrupt();
    view.finish(|| ()).ok();
    assert!(
        room.sandbox.position("out.skein", 0).distance(red) > 0.1,
        "the wand's step was not the mouse's to undo"
    );
    room.sandbox.run("view graph.json --display none --replay seen.jsonl --save again.skein").ok();
    assert_eq!(room.sandbox.read("again.skein"), room.sandbox.read("out.skein"));
}

/// No software rasteriser draws a hundred thousand edges in a millisecond.
#[test]
fn detail_gives_way_while_the_head_moves_and_comes_back_at_rest() {
    let room = Room::new();
    room.sandbox.write("rig.toml", dual("", "") + &flock_and_wanda());
    let vertex = |id: u32| {
        let (x, y) = if id < 3 { (0.4 * f64::from(id), 1.4) } else { (1e-4 * f64::from(id), 1.0) };
        json!({"id": id, "x": x, "y": y, "z": -1.5, "size": 0.01, "color": "#ffffff"})
    };
    let bar = |id: u32, color| json!({"source": id, "target": id + 1, "size": 0.1, "color": color, "backbone": 1 - id});
    let clique = (3..450).flat_map(|high| (3..high).map(move |low| (low, high)));
    let links = [bar(0, "#ff0000"), bar(1, "#00ff00")].into_iter().chain(
        clique.map(|(source, target)| json!({"source": source, "target": target, "backbone": 0.5})),
    );
    let graph =
        json!({"nodes": Vec::from_iter((0..450).map(vertex)), "links": Vec::from_iter(links)});
    room.sandbox.write("graph.json", graph.to_string());
    let sway = |tenth: u32| {
        let t = f64::from(tenth) / 10.0;
        let position = [0.3 * (2.0 * t).sin(), 1.5 + 0.2 * (3.1 * t).cos(), 0.0];
        format!("{}\n", json!({"t": t, "head": {"position": position}}))
    };
    room.sandbox.write("take.jsonl", String::from_iter((0..100).map(sway)));

    let emulator = emulator(&room.sandbox, "take.jsonl --rig rig.toml --loop");
    let view =
        room.start("view graph.json --rig emulated.toml --placement identity --target-rate 1000");
    // They lie in the screen, so the head does not move them.
    let bars = |shot: &Picture| {
        [(232, 0), (298, 1)]
            .map(|(x, own)| shot.at(x, 152)[own].saturating_sub(shot.at(x, 152)[1 - own]) > 40)
    };
    room.screenshot(|shot| bars(shot) == [true, false]);
    emulator.interrupt();
    room.screenshot(|shot| bars(shot) == [true, true]);
    view.interrupt();
    view.finish(|| ()).ok();
}

#[test]
fn each_wall_of_a_cave_shows_what_lies_beyond_it() {
    let room = Room::new();
    let left = "[[screen]]
        lower_left = [-1.5, 0.5, 1.22]
        lower_right = [-1.5, 0.5, -1.22]
        upper_left = [-1.5, 2.33, 1.22]
        pixels = [400, 300]
        origin = [400, 0]
        flip = 'vertical'";
    let front = SCREEN.replace("[1024, 768]", "[400, 300]");
    room.sandbox.write("rig.toml", format!("head = [0, 1.6, 0]\n{front}origin = [0, 0]\n{left}"));
    write_graph(&room.sandbox, [dvec3(0.3, 1.2, -2.0), dvec3(-2.0, 1.2, -0.3)]);
    let view =
        room.start("view graph.json --display wall --rig rig.toml --placement identity --bare");
    // The left wall and its vertex are the front ones, turned by a right angle.
    let DVec2 { x, y } = pixel(dvec3(0.0, 1.6, 0.0), dvec3(0.3, 1.2, -2.0));
    room.screenshot(|shot| {
        shows(shot, 0, RED, dvec2(x, y)) && shows(shot, 1, GREEN, dvec2(x, 300.0 - y))
    });
    view.interrupt();
    view.finish(|| ()).ok();
}

#[test]
fn the_ray_clicks_on_a_sound_server_and_on_the_next_after_a_restart() {
    let room = Room::new();
    let sandbox = &room.sandbox;
    sandbox.write("rig.toml", SCREEN.replace("[1024, 768]", "[80, 60]") + &flock_and_wanda());
    write_graph(sandbox, [dvec3(0.0, 1.4, -2.0), dvec3(1.0, 1.4, -2.0)]);
    let sound_program = |name: &str, arguments: &str| {
        let mut command = room.command(name, arguments);
        command.env("PULSE_SERVER", format!("unix:{}", sandbox.path("sound").display()));
        command.env("HOME", sandbox.path("home")).env_remove("DBUS_SESSION_BUS_ADDRESS");
        command
    };
    let socket = format!("module-native-protocol-unix socket={}", sandbox.path("sound").display());
    sandbox.write("sound.pa", format!("load-module module-null-sink\nload-module {socket}\n"));
    let puppet = Puppet::start(sandbox);
    let flags = "--rig emulated.toml --placement identity --bare --record seen.jsonl";
    let mut view = sound_program(env!("CARGO_BIN_EXE_skein"), &format!("view graph.json {flags}"));
    // No player could be started.
    view.env("PATH", "");
    let view = Background::spawn(view);

    for round in ["first.raw", "second.raw"] {
        let options = "-n -F sound.pa --exit-idle-time=-1 --use-pid-file=no --disable-shm";
        let _server = Background::spawn(sound_program("pulseaudio", options));
        until("it answers", || sound_program("pactl", "info").output().unwrap().status.success());
        let options = "-d null.monitor --format=float32le --channels=1 --latency-msec=20";
        let _ear = Background::spawn(sound_program("parec", &format!("{options} {round}")));
        until("a click is heard", || {
            hold_wand(sandbox, &puppet, dvec3(0.5, 1.4, 0.0), false);
            hold_wand(sandbox, &puppet, dvec3(0.0, 1.4, 0.0), false);
            let heard = std::fs::read(sandbox.path(round)).unwrap_or_default();
            let levels = heard.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes).abs());
            (0.01..0.5).contains(&levels.fold(0.0, f32::max))
        });
    }
    view.interrupt();
    view.finish(|| ()).ok();
}

#[test]
fn cables_that_are_pulled_in_a_drag_leave_the_vertex_where_it_was_last_held() {
    let sandbox = Sandbox::new();
    sandbox.write("rig.toml", SCREEN.to_owned() + &flock_and_wanda());
    write_graph(&sandbox, [dvec3(0.0, 1.4, -2.0), dvec3(1.0, 1.0, -2.0)]);
    let flags = "--rig emulated.toml --placement identity --save out.skein --record seen.jsonl";
    let start = || Background::start(&sandbox, &format!("view graph.json --display none {flags}"));
    let (puppet, view) = begin_drag(&sandbox, start, dvec3(0.0, 1.4, 0.0), DVec3::X * 0.25);
    drop(puppet);
    until("the hand is gone", || seen(&sandbox).last().unwrap().dominant == Hand::default());

    view.interrupt();
    view.finish(|| ()).ok();
    let saved = &sandbox.json("out.skein")["nodes"][0];
    assert_near(&json!([saved["x"], saved["y"], saved["z"]]), &[0.25, 1.4, -2.0], 1e-3);
}
