//! What a graph looks like when it is opened with no flags.

use glam::dvec2;

use super::pictures::picture;
use crate::support::{Picture, Room, Sandbox, project, until};

/// How many pixels have the hue of the palette's second colour, which the plain look has nowhere.
fn orange(picture: &Picture) -> usize {
    picture
        .find(|[red, green, blue]| {
            red > 110 && blue < 40 && (red / 2..red - red / 5).contains(&green)
        })
        .len()
}

fn with_reef(sandbox: &Sandbox) {
    sandbox.copy(project("assets/graphs/reef.edges"), "reef.edges");
}

/// The texts of an SVG file, in order.
fn texts(svg: &str) -> Vec<&str> {
    svg.split("</text>").filter_map(|part| Some(part.rsplit_once('>')?.1)).collect()
}

#[test]
fn clear_communities_get_colours_and_a_legend_and_nothing_else_does() {
    let sandbox = Sandbox::new();
    with_reef(&sandbox);
    sandbox.run("generate random-graph --set n=300 --set m=900 -o random.edges").ok();
    sandbox.run("generate grid --set x=15 --set y=15 --set z=1 -o mesh.edges").ok();
    sandbox.run("layout reef.edges -o auto.skein").ok();
    sandbox.run("layout reef.edges --with stress -o stress.skein").ok();
    let has_legend = |file: &str| {
        sandbox.run(&format!("render {file} -o out.svg")).ok();
        texts(&sandbox.read("out.svg")).contains(&"community")
    };
    let files = ["reef.edges", "auto.skein", "stress.skein", "random.edges", "mesh.edges"];
    assert_eq!(files.map(has_legend), [true, true, false, false, false]);

    sandbox.run("render reef.edges -o out.png --no-legend").ok();
    assert!(orange(&picture(&sandbox, "out.png")) > 200);
    assert!(sandbox.json("auto.skein")["lens"].is_null(), "a layout writes positions alone");
}

#[test]
fn a_click_on_the_legend_selects_a_community_and_a_second_isolates_it() {
    let room = Room::new().without_panel();
    with_reef(&room.sandbox);
    let view = room.start("reef.edges --record seen.jsonl --save out.skein");
    let is_first_colour = |pixel| pixel == [0x56, 0xb4, 0xe9];
    let swatch = |shot: &Picture| shot.crop([1000, 0], [30, 120]).centre_where(is_first_colour);
    let shot = room.screenshot(|shot| swatch(shot).is_finite() && orange(shot) > 200);
    let row = swatch(&shot) + dvec2(1040.0, 0.0);
    room.xdotool("search --name Skein windowfocus --sync");
    for clicks in 1..=2 {
        room.xdotool(&format!("mousemove {:.0} {:.0} click 1", row.x, row.y));
        let recorded = || room.sandbox.read("seen.jsonl").matches("category").count();
        until("the click is taken", || recorded() == clicks);
    }
    room.screenshot(|shot| orange(&shot.crop([0, 0], [990, 800])) == 0);
    room.xdotool("key ctrl+q");
    view.finish(|| ()).ok();

    let filters = &room.sandbox.json("out.skein")["lens"]["filters"];
    assert_eq!(
        (&filters[0]["by"], &filters[0]["keep"]["only"][0]),
        (&"community".into(), &"0".into())
    );
    room.sandbox.run("view reef.edges --display none --replay seen.jsonl --save again.skein").ok();
    assert_eq!(room.sandbox.read("again.skein"), room.sandbox.read("out.skein"));
}
