//! A document's lens in `skein render` and in the exports.

use serde_json::{Value, json};

use super::TRIANGLE;
use crate::support::{Picture, Sandbox};

/// The first three colours of the palette `distinct`.
const COLOURS: [[u8; 3]; 3] = [[0x56, 0xb4, 0xe9], [0xe6, 0x9f, 0x00], [0x00, 0x9e, 0x73]];

fn with_lens(mut lens: Value) -> Sandbox {
    let (sandbox, mut drawing) = (Sandbox::new(), serde_json::from_str::<Value>(TRIANGLE).unwrap());
    lens["vertices"] = json!({"color": {"by": "age", "palette": "distinct"}});
    (drawing["skein"], drawing["lens"]) = (json!(1), lens);
    sandbox.write("in.skein", drawing.to_string());
    sandbox
}

pub fn picture(sandbox: &Sandbox, name: &str) -> Picture {
    Picture::decode(&std::fs::read(sandbox.path(name)).unwrap())
}

fn render(sandbox: &Sandbox, flags: &str) -> Picture {
    sandbox.run(&format!("render in.skein -o out.png --size 400x300 {flags}")).ok();
    picture(sandbox, "out.png")
}

#[test]
fn pictures_and_exports_leave_out_what_is_filtered_or_collapsed() {
    for lens in [
        json!({"filters": [{"of": "vertices", "by": "age", "keep": {"between": [25, null]}}]}),
        json!({"groups": [{"name": "", "members": ["b", "a"], "collapsed": true}]}),
    ] {
        let sandbox = with_lens(lens);
        let picture = render(&sandbox, "--bare");
        assert_eq!(
            COLOURS.map(|colour| picture.find(|pixel| pixel == colour).len() > 20),
            [false, true, true]
        );
        sandbox.run("convert in.skein out.svg").ok();
        assert_eq!(sandbox.read("out.svg").matches("url(#ball").count(), 2);
        assert!(
            sandbox.run("convert in.skein out.graphml").ok().stderr.contains("styles, filters")
        );
    }
}

#[test]
fn labels_the_legend_and_hulls_are_drawn_when_they_are_wanted() {
    let lit = |lens, flags| {
        render(&with_lens(lens), flags).find(|pixel| pixel != [0x0d, 0x11, 0x1a]).len()
    };
    let plain = lit(json!({}), "--no-legend");
    assert!(lit(json!({}), "") > plain + 1000);
    assert!(lit(json!({}), "--no-legend --labels 3") > plain + 10);
    let group = json!({"groups": [{"name": "", "members": ["a", "b", "c"]}]});
    assert!(lit(group, "--no-legend") > plain + 300);
}

#[test]
fn a_labels_backdrop_has_no_bright_rim() {
    let sandbox = Sandbox::new();
    let vertex =
        json!({"id": "a", "x": 0, "y": 0, "z": 0, "color": "#000040", "label": "i          i"});
    sandbox.write("in.skein", json!({"nodes": [vertex]}).to_string());
    sandbox.run("render in.skein -o out.png --size 1100x900 --labels 1 --head 0.1,1.5,0").ok();
    let bright = picture(&sandbox, "out.png").find(|[red, ..]| red > 40);
    let top = bright.iter().map(|it| it.y).fold(f64::INFINITY, f64::min);
    let mut columns =
        Vec::from_iter(bright.iter().filter(|it| it.y < top + 20.0).map(|it| it.x as u32));
    columns.sort_unstable();
    columns.dedup();
    assert!((2..=8).contains(&columns.len()), "only the two letters are bright: {columns:?}");
}

#[test]
fn an_svg_has_the_chosen_labels_of_the_largest_vertices_even_where_they_overlap() {
    let sandbox = Sandbox::new();
    let nodes =
        [("small", 0.0, 0.1), ("large", 4.0, 0.3), ("beside", 4.05, 0.29), ("far", 8.0, 0.2)];
    let nodes = nodes
        .map(|(id, x, size)| json!({"id": id, "label": id, "x": x, "y": 0, "z": 0, "size": size}));
    sandbox.write("in.skein", json!({"nodes": nodes}).to_string());
    let labels = |flags: &str| {
        sandbox.run(&format!("render in.skein -o out.svg {flags}")).ok();
        let svg = sandbox.read("out.svg");
        ["small", "large", "beside", "far"].map(|it| svg.contains(&format!(">{it}</text>")))
    };
    assert_eq!(labels(""), [true; 4]);
    assert_eq!(labels("--labels 9"), [true; 4]);
    assert_eq!(labels("--labels 2"), [false, true, true, false]);
}

#[test]
fn svg_and_pdf_have_the_hulls_and_the_legend() {
    let sandbox = with_lens(json!({"groups": [{"name": "", "members": ["a", "b", "c"]}]}));
    for (name, program, arguments) in [
        ("out.svg", "rsvg-convert", "out.svg -o out.png"),
        ("out.pdf", "pdftoppm", "-png -r 72 -singlefile out.pdf out"),
    ] {
        sandbox.run(&format!("render in.skein -o {name} --size 800x800")).ok();
        assert!(sandbox.program(program).args(arguments.split(' ')).status().unwrap().success());
        let picture = picture(&sandbox, "out.png");
        let swatches = [51, 70, 89].map(|y| picture.at(718, y));
        assert_eq!(swatches, COLOURS, "{name}");
        assert!(picture.at(309, 430)[2] > picture.at(5, 5)[2] + 15, "{name} has no hull");
    }
}

#[test]
fn a_flight_and_a_tour_are_filmed_from_end_to_end() {
    let viewpoint = |name, x| json!({"name": name, "shot": {"target": [x, 0, 0], "orientation": [0, 0, 0, 1], "distance": 3}});
    let sandbox = with_lens(json!({"viewpoints": [viewpoint("A", 0), viewpoint("B", 4)]}));
    assert_eq!(render(&sandbox, "--bare --viewpoint B").at(200, 150), COLOURS[1]);
    sandbox
        .run("render in.skein -o out.png --viewpoint C")
        .fails_with(&["in.skein", "\"C\"", "\"A\""]);
    for (name, flags) in [("flight", "--flight a b"), ("tour", "--tour")] {
        sandbox
            .run(&format!("render in.skein -o {name}.png --size 64x48 --bare --fps 2 {flags}"))
            .ok();
        let names = (1..).map(|number| format!("{name}-{number:04}.png"));
        let frames: Vec<_> = names.take_while(|it| sandbox.path(it).exists()).collect();
        assert!(frames.len() > 4);
        let middles =
            [&frames[0], &frames[frames.len() - 1]].map(|it| picture(&sandbox, it).at(32, 24));
        assert_eq!(middles, [COLOURS[0], COLOURS[1]], "{name}");
    }
}
