//! The desktop window, worked by the mouse and the keyboard under Xvfb.

use glam::{DVec2, DVec3, dvec2, dvec3};
use serde_json::json;

use crate::editing::script::Script;
use crate::support::{Background, Picture, Room, shared, until};

const RED: [u8; 3] = [255, 0, 0];
const START: DVec3 = dvec3(-0.25, 1.6, -1.5);
/// The window's 800 rows stand for 1.1 m, at the depth of the vertices.
const PIXEL: f64 = 1.1 / 800.0;

fn pixel(point: DVec3) -> DVec2 {
    dvec2(600.0 + point.x / PIXEL, 400.0 - (point.y - 1.6) / PIXEL)
}

fn room_with_drawing() -> Room {
    with_drawing(Room::new())
}

fn with_drawing(room: Room) -> Room {
    let DVec3 { x, y, z } = START;
    let nodes = json!([{"id": "a", "x": x, "y": y, "z": z, "size": 0.05, "color": "red"}, {"id": "b", "x": 0.4, "y": 1.3, "z": z}]);
    room.sandbox.write(
        "in.skein",
        json!({"skein": 1, "nodes": nodes, "links": [{"source": "a", "target": "b"}]}).to_string(),
    );
    room
}

/// Opens the drawing, and waits until it shows and takes keys.
fn open(room: &Room, flags: &str) -> Background {
    let view = room.start(&format!("in.skein --placement identity --bare {flags}"));
    shows_red_at(room, pixel(START));
    room.xdotool("search --name Skein windowfocus --sync");
    view
}

#[track_caller]
fn shows_red_at(room: &Room, expected: DVec2) {
    room.screenshot(|shot| shot.centre_of(RED).distance(expected) < 2.0);
}

/// Drags the red vertex 200 pixels to the right and 100 up, with `keys` pressed on the way.
fn drag(room: &Room, keys: &str) {
    room.xdotool(&format!(
        "mousemove 418 400 mousedown 1 mousemove 500 380 {keys} mousemove 618 300 mouseup 1"
    ));
}

#[test]
fn the_mouse_edits_and_its_recording_replays_to_the_same_bytes() {
    let room = room_with_drawing();
    let view = open(&room, "--record mouse.jsonl --save first.skein");
    drag(&room, "");
    shows_red_at(&room, pixel(START) + dvec2(200.0, -100.0));
    room.xdotool("key ctrl+z");
    shows_red_at(&room, pixel(START));
    drag(&room, "key x");
    shows_red_at(&room, pixel(START) + dvec2(200.0, 0.0));

    // Orbit and zoom, then add a vertex through the menu, pushed back by the wheel.
    room.xdotool(
        "mousemove 100 100 mousedown 1 mousemove 130 110 mousemove 200 150 mouseup 1 click 4",
    );
    room.xdotool(
        "key Escape click 3 click 1 mousemove 300 200 click 4 click 1 key Escape key ctrl+q",
    );
    view.finish(|| ()).ok();

    let moved = room.sandbox.position("first.skein", 0);
    assert!(
        (moved.x - START.x - 200.0 * PIXEL).abs() < 1e-9 && moved.with_x(START.x) == START,
        "{moved}"
    );
    assert_eq!(room.sandbox.json("first.skein")["nodes"].as_array().unwrap().len(), 3);
    room.sandbox.run("view in.skein --display none --replay mouse.jsonl --save second.skein").ok();
    assert_eq!(room.sandbox.read("first.skein"), room.sandbox.read("second.skein"));
}

#[test]
fn losing_the_focus_puts_a_dragged_vertex_down() {
    let room = room_with_drawing();
    let view = open(&room, "--save out.skein");
    room.xdotool("mousemove 418 400 mousedown 1 mousemove 618 300");
    shows_red_at(&room, pixel(START) + dvec2(200.0, -100.0));
    // Window 0 is none.
    room.xdotool("windowfocus 0 mousemove 800 600 mouseup 1");
    room.xdotool("search --name Skein windowfocus --sync key ctrl+q");
    view.finish(|| ()).ok();
    let moved = room.sandbox.position("out.skein", 0) - START;
    assert!(moved.distance(dvec3(200.0, 100.0, 0.0) * PIXEL) < 1e-9, "{moved}");
}

#[test]
fn two_drags_to_one_spot_are_no_double_click() {
    let room = room_with_drawing();
    let view = open(&room, "--record mouse.jsonl --save out.skein");
    let drag = "mousemove 418 400 mousedown 1 mousemove 618 300 mouseup 1";
    room.xdotool(&format!("{drag} key ctrl+z {drag} key ctrl+q"));
    view.finish(|| ()).ok();
    assert!(!room.sandbox.read("mouse.jsonl").contains("zoom"));

    let _view = open(&room, "--record clicks.jsonl");
    until("a double click has zoomed", || {
        room.xdotool("mousemove 418 400 click --delay 1 --repeat 2 1");
        room.sandbox.read("clicks.jsonl").contains("zoom")
    });
}

#[test]
fn a_held_key_repeats_only_what_is_wanted_many_times() {
    let room = with_drawing(Room::with("-ardelay 1 -arinterval 10"));
    let view = open(&room, "--record keys.jsonl --save out.skein");
    let count = |word| room.sandbox.read("keys.jsonl").matches(word).count();
    room.xdotool("keydown g sleep 0.2 keyup g keydown Tab");
    until("Tab has repeated", || count("\"step\"") > 2);
    room.xdotool("keyup Tab key ctrl+q");
    view.finish(|| ()).ok();
    assert_eq!(count("ground"), 1);
}

#[test]
fn the_mouse_orbits_about_the_vertex_under_it_and_drags_a_prop() {
    let room = room_with_drawing();
    let mut drawing = room.sandbox.json("in.skein");
    let line =
        json!({"kind": "line", "from": [0, 2, -1.5], "to": [0.5, 2, -1.5], "color": "#ffffff"});
    drawing["skein"] = json!(1);
    drawing["stage"] = json!({"props": [line]});
    room.sandbox.write("in.skein", drawing.to_string());
    let view = open(&room, "--record mouse.jsonl --save out.skein");
    room.xdotool("mousemove 700 109 mousedown 1 mousemove 700 209 mouseup 1");
    room.xdotool("mousemove 418 400 mousedown 3 mousemove 600 500 mouseup 3 key ctrl+q");
    view.finish(|| ()).ok();

    let from = &room.sandbox.json("out.skein")["stage"]["props"][0]["from"];
    crate::devices::assert_near(from, &[0.0, 2.0 - 100.0 * PIXEL, -1.5], 1e-6);
    let recording = room.sandbox.read("mouse.jsonl");
    let last = recording.lines().rfind(|line| line.contains("placement")).unwrap();
    let last =
        serde_json::from_str::<serde_json::Value>(last).unwrap()["command"]["placement"].take();
    let placement: skein_space::Placement = serde_json::from_value(last).unwrap();
    assert!(placement.rotation.angle_between(glam::DQuat::IDENTITY) > 0.5);
    assert!(placement.to_room(skein_space::DrawingPoint(START)).0.distance(START) < 1e-9);
}

#[test]
fn shift_and_the_arrows_move_the_camera_sideways_and_up() {
    let room = room_with_drawing();
    let view = open(&room, "");
    // A step is 32 of the window's 800 rows.
    room.xdotool("key shift+Right shift+Right shift+Right shift+Up");
    shows_red_at(&room, pixel(START) + dvec2(-96.0, 32.0));
    room.xdotool("key shift+Left shift+Down shift+Down");
    shows_red_at(&room, pixel(START) + dvec2(-64.0, -32.0));
    room.xdotool("key ctrl+q");
    view.finish(|| ()).ok();
}

#[test]
fn the_edges_of_a_new_drawing_are_directed_if_that_is_asked_for() {
    let room = Room::new().without_panel();
    let view = room.start("--new --directed --save out.skein");
    room.xdotool("search --sync --name Skein windowfocus --sync");
    let clicks = "mousemove 500 400 click 1 mousemove 700 400 click 1";
    room.xdotool(&format!("mousemove 400 400 key v {clicks} key Escape key Escape"));
    room.xdotool(&format!("key e {clicks} key Escape key ctrl+q"));
    view.finish(|| ()).ok();
    let info = room.sandbox.run("info out.skein --json").json();
    assert_eq!([&info["edges"], &info["directed"]], [&json!(1), &json!(true)]);
}

#[test]
fn shortcuts_work_on_a_keyboard_without_latin_letters() {
    let room = room_with_drawing();
    assert!(room.command("setxkbmap", "ru").status().unwrap().success());
    let view = open(&room, "");
    drag(&room, "");
    shows_red_at(&room, pixel(START) + dvec2(200.0, -100.0));
    // These are the keys that are Z and Q on a Latin keyboard.
    room.xdotool("key ctrl+Cyrillic_ya");
    shows_red_at(&room, pixel(START));
    room.xdotool("key ctrl+Cyrillic_shorti");
    view.finish(|| ()).ok();
}

#[test]
fn closing_with_unsaved_work_asks_first_and_a_kill_is_offered_back() {
    let room = room_with_drawing();
    let moved = START + dvec3(200.0, 100.0, 0.0) * PIXEL;
    let mut view = open(&room, "");
    // A drag that is under way is unsaved work too.
    drag(&room, "key ctrl+q key Escape");
    shows_red_at(&room, pixel(START) + dvec2(82.0, -20.0));
    room.xdotool("key ctrl+z");
    shows_red_at(&room, pixel(START));
    drag(&room, "");
    // "Keep editing" is the last row.
    room.xdotool("key ctrl+q key Up key Return key ctrl+z key ctrl+y");
    shows_red_at(&room, pixel(moved));
    until("the journal has the edits", || room.sandbox.journalled() >= Some(6));
    assert!(view.0.try_wait().unwrap().is_none());
    drop(view);

    let view = open(&room, "");
    room.xdotool("key Return");
    shows_red_at(&room, pixel(moved));
    room.xdotool("key ctrl+q key Return");
    view.finish(|| ()).ok();
    assert!(room.sandbox.position("in.skein", 0).distance(moved) < 1e-9);
    assert_eq!(std::fs::read_dir(room.sandbox.path("home/skein/journals")).unwrap().count(), 0);
}

#[test]
#[ignore = "needs ../shared"]
fn a_real_network_is_laid_out_turns_and_is_saved_beside_its_file() {
    let (grid, room) = (shared("graphs/bench/us-power-grid.mtx.gz"), Room::new());
    room.sandbox.copy(grid, "grid.mtx.gz");
    let view = room.start("grid.mtx.gz --record mouse.jsonl");
    until("the layout has landed", || {
        std::fs::read_to_string(room.sandbox.path("mouse.jsonl"))
            .is_ok_and(|it| it.contains("landed"))
    });
    let is_drawn = |[.., blue]: [u8; 3]| blue > 90;
    let before = room.screenshot(|shot| shot.find(is_drawn).len() > 20_000);
    room.xdotool("search --name Skein windowfocus --sync mousemove 600 780 mousedown 3 mousemove 700 780 mousemove 900 780 mouseup 3");
    room.screenshot(|shot| {
        shot.pixels
            .iter()
            .zip(&before.pixels)
            .filter(|(a, b)| is_drawn(**a) != is_drawn(**b))
            .count()
            > 30_000
    });

    room.xdotool("search --name Skein windowsize 640 480 key ctrl+s");
    until("it is saved", || room.sandbox.path("grid.skein").exists());
    room.xdotool("key ctrl+q");
    view.finish(|| ()).ok();
    assert_eq!(room.sandbox.run("info grid.skein --json").json()["placed"], 4941);
}

#[test]
fn a_wall_follows_a_recorded_head() {
    let room = room_with_drawing();
    room.sandbox.write(
        "rig.toml",
        crate::devices::SCREEN.replace("[1024, 768]", "[400, 300]") + "origin = [0, 0]\n",
    );
    room.sandbox.write("in.skein", room.sandbox.read("in.skein").replacen("-1.5", "-3.0", 1));
    let mut script = Script::at(dvec3(3.0, 1.6, 0.0));
    script.frame.head = Some(skein_space::Pose::at(dvec3(0.75, 1.2, 0.0)));
    script.aim(START.with_z(-3.0)).frame.t = 600.0;
    room.sandbox.write("head.jsonl", script.wait(0.1).text());

    let flags = "--display wall --rig rig.toml --replay head.jsonl --placement identity --bare";
    let command = room.command(env!("CARGO_BIN_EXE_skein"), &format!("view in.skein {flags}"));
    let view = Background::spawn(command);
    // The wall is halfway between the head and the vertex, so it is seen at (0.25, 1.4).
    let expected = dvec2((0.25 + 1.22) / 2.44 * 400.0, (2.33 - 1.4) / 1.83 * 300.0);
    room.screenshot(|shot: &Picture| {
        shot.crop([0, 0], [400, 300]).centre_of(RED).distance(expected) < 1.0
    });
    view.interrupt();
    view.finish(|| ()).ok();
}

#[test]
fn a_window_with_four_samples_a_pixel_has_softer_outlines_and_is_otherwise_the_same() {
    let [hard, soft] = [None, Some(("SKEIN_MULTISAMPLE", "1"))].map(|variable| {
        let room = room_with_drawing().without_panel();
        let mut command =
            room.command(env!("CARGO_BIN_EXE_skein"), "in.skein --placement identity");
        command.envs(variable);
        let view = Background::spawn(command);
        let is_red = |[red, green, _]: [u8; 3]| red > 120 && green < 40;
        let shot = room.screenshot(|shot| shot.centre_where(is_red).distance(pixel(START)) < 6.0);
        view.interrupt();
        view.finish(|| ()).ok();
        shot
    });
    let (start, along) = (pixel(START), (pixel(dvec3(0.4, 1.3, -1.5)) - pixel(START)).normalize());
    let differs = |&(x, y): &(usize, usize)| hard.at(x, y)[0].abs_diff(soft.at(x, y)[0]) > 8;
    let beside_edge = |(x, y)| (dvec2(x as f64, y as f64) - start).perp_dot(along).abs();
    let middle = (500..800).flat_map(|x| (400..620).map(move |y| (x, y)));
    let gaps = Vec::from_iter(middle.filter(differs).map(beside_edge));
    assert!(gaps.len() > 100 && gaps.iter().all(|&gap| gap < 5.0), "{gaps:?}");
}
