//! The shapes of edges, arrowheads, checks and the ground.

use serde_json::json;

use super::{WHITE, all_three, picture};
use crate::support::{Picture, Sandbox};

/// Two vertices side by side, and an edge with these keys from the left one to the right.
fn pair(mut link: serde_json::Value) -> Sandbox {
    let sandbox = Sandbox::new();
    let node = |id, x| json!({"id": id, "x": x, "y": 0, "z": 0, "size": 1, "color": "#ff0000"});
    (link["source"], link["target"], link["color"]) = ("a".into(), "b".into(), "#0000ff".into());
    let drawing = json!({"nodes": [node("a", 0), node("b", 10)], "links": [link]});
    sandbox.write("two.json", drawing.to_string());
    sandbox
}

fn is_blue([red, _, blue]: [u8; 3]) -> bool {
    blue > red.saturating_add(60)
}

/// The lengths of the runs of `true`.
fn runs(flags: impl Iterator<Item = bool>) -> Vec<usize> {
    let flags = Vec::from_iter(flags);
    flags.chunk_by(bool::eq).filter(|run| run[0]).map(<[bool]>::len).collect()
}

#[test]
fn an_edge_has_its_shape_in_png_svg_and_pdf() {
    for (shape, along, across) in
        [("solid", 1, 1), ("dashed", 7, 1), ("dotted", 18, 1), ("double", 0, 2)]
    {
        let sandbox = pair(json!({"size": 0.2, "shape": shape}));
        for picture in all_three(&sandbox, "two.json") {
            let found = runs((0..1200).map(|x| is_blue(picture.at(x, 450))));
            assert_eq!(found.len(), along, "{shape}: {found:?}");
            let column = |x| runs((0..900).map(|y| is_blue(picture.at(x, y)))).len();
            assert_eq!((500..700).map(column).max(), Some(across), "{shape}");
        }
    }
}

#[test]
fn gexf_and_graphviz_name_an_edges_shape_in_their_own_ways() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.gexf",
        r#"<gexf xmlns:viz="http://gexf.net/1.3/viz"><graph><nodes><node id="a"/><node id="b"/></nodes>
        <edges><edge source="a" target="b"><viz:shape value="dashed"/></edge></edges></graph></gexf>"#,
    );
    sandbox.write("a.dot", "graph { a -- b [style=dashed] }");
    sandbox.write("a.edges", "a b\n");
    let [gexf, dot, solid] = ["gexf", "dot", "edges"].map(|ending| {
        sandbox.run(&format!("render a.{ending} --look flat --labels 0 -o a.png")).ok();
        picture(&sandbox, "a.png").pixels
    });
    assert!(gexf == dot && dot != solid);
}

#[test]
fn a_graph_file_gets_the_colour_that_was_chosen_for_a_value() {
    let sandbox = pair(json!({}));
    for ending in ["mg2", "gml", "graphml", "gexf", "dot"] {
        sandbox.run(&format!("convert two.json a.{ending} --color-by id --color b=#00ff00"));
        let graph = sandbox.run(&format!("convert a.{ending} -")).json();
        assert_eq!(graph["nodes"][1]["color"], "#00ff00", "{ending}");
    }
}

#[test]
fn the_arrowhead_of_a_thick_edge_leaves_its_source_whole() {
    let sandbox = pair(json!({"size": 2.5, "directed": true}));
    for picture in all_three(&sandbox, "two.json --vertex-size 3.5") {
        let widths = Vec::from_iter(
            (0..1200).map(|x| (0..900).filter(|&y| is_blue(picture.at(x, y))).count()),
        );
        let base = widths.iter().position(|it| Some(it) == widths.iter().max()).unwrap();
        let source = picture.find(|[red, green, _]| red > 200 && green < 60);
        let rim = source.iter().map(|it| it.x).filter(|&x| x < 600.0).fold(0.0, f64::max);
        assert!(base as f64 > rim + 20.0, "{base} {rim}");
    }
}

#[test]
fn a_loop_at_the_rim_is_all_in_the_picture() {
    let sandbox = Sandbox::new();
    let node = |id, y| json!({"id": id, "x": 0, "y": y, "z": 0, "size": 2, "color": "#ff0000"});
    let link = |id| json!({"source": id, "target": id, "size": 0.2, "color": "#0000ff"});
    let drawing = json!({"nodes": [node("a", 0), node("b", 10)], "links": [link("a"), link("b")]});
    sandbox.write("two.json", drawing.to_string());
    for picture in all_three(&sandbox, "two.json") {
        let loops = picture.find(is_blue);
        assert!(loops.len() > 100 && loops.iter().all(|it| (10.0..890.0).contains(&it.y)));
    }
}

#[test]
fn checks_come_at_even_steps_along_an_edge() {
    let sandbox = pair(json!({"size": 0.2}));
    sandbox.run("render two.json --look checkered --size 1200x900 -o a.png").ok();
    let picture = picture(&sandbox, "a.png");
    let blues = Vec::from_iter((300..900).map(|x| picture.at(x, 447)[2]));
    let middle = blues.iter().min().unwrap().midpoint(*blues.iter().max().unwrap());
    let found = runs(blues.iter().map(|&blue| blue > middle));
    let inner = &found[1..found.len() - 1];
    assert!(inner.len() >= 2 && inner.iter().all(|it| it.abs_diff(inner[0]) <= 3), "{found:?}");
}

#[test]
fn a_shadow_and_a_drop_line_fall_straight_under_a_vertex() {
    let sandbox = Sandbox::new();
    let node = |id, x, y| json!({"id": id, "x": x, "y": y, "z": 0, "size": 1, "color": "#ff0000"});
    sandbox.write(
        "a.json",
        json!({"nodes": [node("high", 0, 4), node("left", -5, 0), node("right", 5, 0)]})
            .to_string(),
    );
    let draw = |flags: &str| -> Picture {
        sandbox
            .run(&format!("render a.json --theme light --size 800x600 --labels 0 {flags} -o a.png"))
            .ok();
        picture(&sandbox, "a.png")
    };
    let (ground, dropped) = (draw("--ground"), draw("--drop-lines high"));
    let is_shadow = |[red, green, _]: [u8; 3]| red < 225 && red <= green;
    let shadows = (0..600).map(|y| runs((0..800).map(|x| is_shadow(ground.at(x, y)))));
    let is_of_three =
        |row: &Vec<usize>| row.iter().filter(|&&it| (25..120).contains(&it)).count() == 3;
    let rows =
        Vec::from_iter((0..600).zip(shadows).filter(|(_, row)| is_of_three(row)).map(|it| it.0));
    assert!(rows.len() > 5 && is_shadow(ground.at(390, rows[rows.len() / 2])), "{rows:?}");

    let changed = (0..800 * 600).filter(|&at| ground.pixels[at] != dropped.pixels[at]);
    assert!(
        changed.clone().count() > 200 && changed.clone().all(|at| (at % 800).abs_diff(400) < 8)
    );
    assert!((changed.max().unwrap() / 800).abs_diff(rows[rows.len() / 2]) < 8);
    assert_eq!(draw("").at(400, 590), WHITE);

    sandbox.run("render a.json --drop-lines high -o a.svg").fails_with(&["--drop-lines", ".png"]);
    sandbox.run("render a.json --drop-lines rank>2 -o a.png").fails_with(&["a.json", "rank"]);
}
