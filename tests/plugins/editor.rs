//! Plug-ins in the editor's window, worked by the keyboard and the mouse.

use glam::{DVec3, dvec2};
use serde_json::json;

use super::with_probe;
use crate::support::{Background, Picture, Room, until};

/// The colour of a menu's highlighted row.
fn has_menu(shot: &Picture) -> bool {
    let is_accent = |pixel: [u8; 3]| {
        pixel.iter().zip([64, 104, 196]).all(|(it, wanted)| it.abs_diff(wanted) < 3)
    };
    shot.find(is_accent).len() > 2000
}

/// Opens a square with its diagonals, whose first vertex is red.
fn open(room: &Room, flags: &str) -> Background {
    let corners =
        [("a", 0, 0, "red"), ("b", 2, 0, "blue"), ("c", 2, 2, "blue"), ("d", 0, 2, "blue")];
    let nodes =
        corners.map(|(id, x, y, color)| json!({"id": id, "x": x, "y": y, "z": 0, "color": color}));
    let links = ["ab", "bc", "cd", "da", "ac", "bd"]
        .map(|it| json!({"source": it[..1], "target": it[1..]}));
    room.sandbox.write("in.skein", json!({"nodes": nodes, "links": links}).to_string());
    let arguments = format!("in.skein --save out.skein {flags}");
    let view = Background::spawn(room.command(env!("CARGO_BIN_EXE_skein"), &arguments));
    room.screenshot(|shot| red(shot).is_finite());
    room.xdotool("search --name Skein windowfocus --sync mousemove 5 790");
    view
}

fn red(shot: &Picture) -> glam::DVec2 {
    shot.centre_where(|[red, green, blue]| red > 120 && green < 40 && blue < 40)
}

/// Waits for a menu, and chooses these rows of it and of those that follow at once.
fn choose(room: &Room, rows: &[usize]) {
    room.screenshot(has_menu);
    let keys = rows.iter().map(|&row| "Down ".repeat(row) + "Return ");
    room.xdotool(&format!("key {}", keys.collect::<String>()));
}

#[test]
fn a_strangers_plugin_is_allowed_stepped_answered_and_stopped_and_all_of_it_replays() {
    let room = Room::new();
    let deeds =
        "default = \"steps\"\nchoices = [\"steps\", \"ask\", \"nan\", \"loop\", \"camera\"]";
    room.sandbox.copy(with_probe("default = \"move\"", deeds).path("probe.wasm"), "probe.wasm");
    let view = open(&room, "--plugin probe.wasm --record all.jsonl");
    let recorded = |word: &str| room.sandbox.read("all.jsonl").matches(word).count();
    let wait_for = |word: &str, count: usize| until(word, || recorded(word) == count);
    // The layouts, the probe, its parameter, a value for that, and "Run".
    let run = |deed: usize| {
        room.xdotool("key u");
        choose(&room, &[0, 0, 3, deed, 0]);
    };

    room.xdotool("key u");
    choose(&room, &[0, 0, 2]);
    wait_for("Let probe run?", 1);
    choose(&room, &[2]);
    room.xdotool("key Right Right");
    room.screenshot(|shot| red(shot).x > 600.0);
    assert_eq!(recorded("landed"), 1, "only the run that lacked consent has ended");
    room.xdotool("key space");
    wait_for("landed", 2);

    run(1);
    for (prompt, keys) in [
        // Doubles the number, which stays highlighted, and then uses it.
        ("How many?", "Down Down Down Return Up Up Up Return"),
        ("Which?", "Down Return"),
        ("Sure?", "Return"),
    ] {
        wait_for(&format!("probe: {prompt}"), 1);
        room.xdotool(&format!("key {keys}"));
    }
    wait_for("landed", 3);
    assert_eq!(recorded("Use 6"), 1);
    room.xdotool("key ctrl+z");

    run(2);
    wait_for("landed", 4);
    run(3);
    wait_for("started", 5);
    room.xdotool("key Escape");
    wait_for("landed", 5);

    run(4);
    wait_for("{\"go\":{\"to\"", 1);
    wait_for("landed", 6);
    room.xdotool("key ctrl+z ctrl+q");
    let stderr = view.finish(|| ()).ok().stderr;
    assert!(stderr.contains("the coordinate NaN is not finite") && recorded("Let probe run?") == 1);
    assert_eq!(room.sandbox.position("out.skein", 0), DVec3::splat(3.0));
    room.sandbox.run("view in.skein --display none --replay all.jsonl --save again.skein").ok();
    assert_eq!(room.sandbox.read("out.skein"), room.sandbox.read("again.skein"));
}

#[test]
fn a_check_lights_the_crossing_and_a_live_layout_follows_the_mouse() {
    let room = Room::new().without_panel();
    let view = open(&room, "");
    // The glow on the blue diagonal, away from the crossing and from the other edges.
    let lit = |shot: &Picture| shot.crop([400, 200], [100, 100]).find(|[red, ..]| red > 130).len();
    room.xdotool("key k");
    room.screenshot(|shot| lit(shot) > 500);
    room.xdotool("key k");
    let start = red(&room.screenshot(|shot| lit(shot) == 0));

    // The layouts, `auto`, and "Keep it live".
    room.xdotool("key u");
    choose(&room, &[0, 0, 3]);
    // The square shrinks, and swings, until its corner rests 61 pixels further in.
    let mut last = start;
    room.screenshot(|shot| {
        std::mem::replace(&mut last, red(shot)) == last && (last.distance(start) - 61.0).abs() < 3.0
    });
    let to = last + dvec2(-200.0, 0.0);
    room.xdotool(&format!(
        "mousemove {:.0} {:.0} mousedown 1 mousemove_relative -- -50 0",
        last.x, last.y
    ));
    room.xdotool(&format!("mousemove {:.0} {:.0}", to.x, to.y));
    let is_blue = |[red, green, blue]: [u8; 3]| blue > 120 && red < 40 && green < 40;
    room.screenshot(|shot| shot.centre_where(is_blue).x < 590.0);
    room.xdotool("mouseup 1 key ctrl+q");
    view.finish(|| ()).ok();

    // Saving has kept what the layout had reached, and not just the drag.
    let [dragged, other] = [0, 1].map(|vertex| room.sandbox.position("out.skein", vertex));
    assert!(dragged.x < -0.3 && other.x < 1.6, "{dragged} and {other}");
}
