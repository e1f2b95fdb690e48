//! Figures for print: their flags, their pages and their text.

mod panel;
mod shapes;

use std::fs;

use glam::DVec2;
use serde_json::json;

use crate::support::{Picture, Run, Sandbox};

const CITIES: &str =
    "source,target\nŁódź,Київ\nКиїв,Αθήνα\nΑθήνα,القاهرة\nالقاهرة,חיפה\nחיפה,Łódź\nŁódź,Αθήνα\n";
const FOR_PRINT: &str = "--theme light --look flat --projection orthographic --page 101.6x76.2";
const WHITE: [u8; 3] = [255; 3];

fn picture(sandbox: &Sandbox, name: &str) -> Picture {
    Picture::decode(&fs::read(sandbox.path(name)).unwrap())
}

fn tool(sandbox: &Sandbox, line: &str) -> String {
    let mut words = line.split(' ');
    let mut command = sandbox.program(words.next().unwrap());
    Run::from(command.args(words).output().unwrap()).ok().stdout
}

/// The PNG, the SVG and the PDF of a page, each as 1200 × 900 pixels.
fn all_three(sandbox: &Sandbox, arguments: &str) -> [Picture; 3] {
    for ending in ["png", "svg", "pdf"] {
        sandbox.run(&format!("render {arguments} {FOR_PRINT} -o a.{ending}")).ok();
    }
    tool(sandbox, "rsvg-convert --dpi-x 300 --dpi-y 300 a.svg -o svg.png");
    tool(sandbox, "pdftoppm -png -singlefile -r 300 a.pdf pdf");
    let pictures = ["a.png", "svg.png", "pdf.png"].map(|name| picture(sandbox, name));
    let is_whole = |it: &Picture| it.size[0].abs_diff(1200) <= 1 && it.size[1].abs_diff(900) <= 1;
    assert!(pictures.iter().all(is_whole), "{:?}", pictures.each_ref().map(|it| it.size));
    pictures
}

/// The middle of the box round the dark pixels that lie near a point.
fn text_near(picture: &Picture, point: DVec2) -> DVec2 {
    let mut ink = picture.find(|pixel| pixel.iter().all(|&level| level < 130));
    ink.retain(|at| (*at - point).abs().cmplt(DVec2::new(110.0, 40.0)).all());
    assert!(ink.len() > 30, "no text near {point}");
    let [min, max] = [DVec2::min, DVec2::max].map(|it| ink.iter().copied().reduce(it).unwrap());
    min.midpoint(max)
}

#[test]
fn png_svg_and_pdf_show_the_same_labels_in_the_same_places_in_any_script() {
    let sandbox = Sandbox::new();
    sandbox.write("cities.csv", CITIES);
    let pictures = all_three(&sandbox, "cities.csv --labels 9 --color-by component --no-legend");
    let svg = sandbox.read("a.svg");
    let places = svg.split("<text ").skip(1).map(|rest| {
        let numbers = Vec::from_iter(
            rest.split('"').skip(1).step_by(2).take(2).map(|it| it.parse().unwrap()),
        );
        DVec2::new(numbers[0], numbers[1] - 10.0)
    });
    let places = Vec::from_iter(places);
    assert_eq!(places.len(), 5);
    for place in places {
        let [png, svg, pdf] = pictures.each_ref().map(|picture| text_near(picture, place));
        assert!(png.distance(svg) < 5.0 && png.distance(pdf) < 3.0, "{png} {svg} {pdf}");
    }
    let [png, svg, pdf] = pictures.each_ref().map(|it| it.centre_of([0x56, 0xb4, 0xe9]));
    assert!(png.distance(svg) < 2.0 && png.distance(pdf) < 2.0, "{png} {svg} {pdf}");

    let text = tool(&sandbox, "pdftotext a.pdf -");
    assert!(
        ["Łódź", "Київ", "Αθήνα", "القاهرة", "חיפה"].iter().all(|it| text.contains(it)),
        "{text}"
    );
    let fonts = tool(&sandbox, "pdffonts a.pdf");
    assert!(
        fonts.lines().count() > 3 && fonts.lines().skip(2).all(|it| it.contains("yes yes yes")),
        "{fonts}"
    );
}

#[test]
fn the_same_line_gives_the_same_bytes() {
    let sandbox = Sandbox::new();
    sandbox.write("cities.csv", CITIES);
    for ending in ["png", "svg", "pdf"] {
        let [first, second] = ["a", "b"].map(|name| {
            let flags = "--color-by community --size-by pagerank --labels 9 --size 300x200";
            sandbox.run(&format!("render cities.csv {flags} -o {name}.{ending}")).ok();
            fs::read(sandbox.path(&format!("{name}.{ending}"))).unwrap()
        });
        assert!(first == second, "{ending}");
    }
}

fn near_and_far() -> Sandbox {
    let sandbox = Sandbox::new();
    let vertex = |id, x, z| json!({"id": id, "x": x, "y": 0, "z": z, "size": 0.6, "file": format!("{id}.png")});
    let edges = [json!({"source": "near", "target": "far"})];
    sandbox.write(
        "two.json",
        json!({"nodes": [vertex("near", -1, 1), vertex("far", 1, -1)], "links": edges}).to_string(),
    );
    sandbox
}

#[test]
fn an_orthographic_flat_figure_has_equal_discs_in_the_chosen_colours() {
    let sandbox = near_and_far();
    let flags = "two.json --color-by id --color near=#ff0000 --color far=#0000ff --no-legend --edge-width 0.05";
    let areas = |picture: &Picture| {
        [[255, 0, 0], [0, 0, 255]].map(|it| picture.find(|pixel| pixel == it).len() as f64)
    };
    for picture in all_three(&sandbox, flags) {
        let [near, far] = areas(&picture);
        assert!(near > 20_000.0 && (near / far - 1.0).abs() < 0.01, "{near} {far}");
        assert_eq!(picture.at(3, 3), WHITE);
    }
    sandbox.run(&format!("render {flags} --look flat --size 300x200 -o a.png")).ok();
    let [near, far] = areas(&picture(&sandbox, "a.png"));
    assert!(near > 1.3 * far, "{near} {far}");
    let run = sandbox.run("render two.json --projection orthographic --stereo anaglyph -o a.png");
    run.fails_with(&["orthographic", "stereo"]);
}

#[test]
fn a_light_legend_stands_in_its_corner_under_its_title() {
    let sandbox = near_and_far();
    for picture in
        all_three(&sandbox, "two.json --color-by id --legend bottom-left --legend-title id=Depth")
    {
        let ink = picture.find(|pixel| pixel.iter().all(|&level| level < 110));
        assert!((100..5000).contains(&ink.len()), "{}", ink.len());
        assert!(ink.iter().all(|at| at.x < 300.0 && at.y > 650.0));
    }
    assert!(sandbox.read("a.svg").contains(">Depth<"));
}

#[test]
fn pictures_are_put_into_the_drawing_and_shown_on_its_vertices() {
    let sandbox = near_and_far();
    tool(&sandbox, "convert -size 90x60 xc:#00ff00 near.png");
    sandbox
        .run("convert two.json a.skein --picture-by file")
        .fails_with(&["\"far.png\"", "\"far\""]);
    tool(&sandbox, "convert -size 60x90 xc:#ff00ff jpeg:far.png");
    sandbox.run("convert two.json a.skein --picture-by file").ok();
    ["near.png", "far.png"].iter().for_each(|name| fs::remove_file(sandbox.path(name)).unwrap());
    for picture in all_three(&sandbox, "a.skein") {
        let green = picture.centre_where(|[red, green, _]| red < 9 && green > 245);
        let pink = picture.centre_where(|[red, green, _]| red > 245 && green < 9);
        assert!((green.x + pink.x - 1200.0).abs() < 4.0 && green.x < 400.0, "{green} {pink}");
    }
}

#[test]
fn edges_are_as_wide_and_as_faint_as_they_are_told() {
    let sandbox = near_and_far();
    let column = |flags: &str| {
        let pictures = all_three(&sandbox, &format!("two.json {flags}"));
        pictures
            .map(|it| ((0..900).filter(|&y| it.at(600, y) != WHITE).count(), it.at(600, 450)[0]))
    };
    for (usual, changed) in column("").into_iter().zip(column("--edge-width 2 --edge-opacity 0.3"))
    {
        assert!(
            changed.0.abs_diff(2 * usual.0) < 4 && changed.1 > usual.1 + 60,
            "{usual:?} {changed:?}"
        );
    }
}

#[test]
fn a_filter_is_a_rule_and_the_legend_says_nothing_of_what_it_hides() {
    let sandbox = Sandbox::new();
    sandbox.write("edges.csv", "source,target\na,b\nb,c\nc,d\n");
    sandbox.write(
        "staff.csv",
        "id,secret,unit,pay\na,No,east,10\nb,no,west,20\nc,no,west,30\nd,yes,covert,9000\n",
    );
    let run = |command: &str, query: &str| {
        let mut command = sandbox.command(&format!(
            "{command} --nodes staff.csv --color-by unit --size-by pay --filter"
        ));
        Run::from(command.arg(query).output().unwrap())
    };
    for query in ["secret = no", "secret != \"yes\"", "pay > 5 and unit != 'covert'"] {
        run("render edges.csv -o a.svg", query).ok();
        let svg = sandbox.read("a.svg");
        let texts =
            Vec::from_iter(svg.split("</text>").filter_map(|it| Some(it.rsplit_once('>')?.1)));
        assert_eq!(texts.concat().trim(), "unitwest2east1pay1030", "{query}");
    }
    run("convert edges.csv a.skein", "secret = no").ok();
    assert_eq!(
        sandbox.json("a.skein")["lens"]["filters"][0]["keep"],
        json!({"only": ["No", "no"]})
    );
    assert!(
        sandbox.run("convert a.skein a.graphml").ok().stderr.contains("also holds the 1 vertex")
    );
    sandbox.run("convert a.skein a.graphml --lens a.skein").ok();
    assert!(!sandbox.read("a.graphml").contains("covert"));
    run("convert edges.csv a.skein", "pay > 5 or secret = no").fails_with(&["`or`"]);
}

#[test]
fn a_flag_that_would_do_nothing_is_refused() {
    let sandbox = near_and_far();
    for (flags, said) in [
        ("--font Nonesuch", "this machine has no \"Nonesuch\""),
        ("--color-by id --color middle=red", "no value \"middle\""),
        ("--legend-title id=Depth", "no style goes by"),
        ("--dpi 600", "needs a page"),
    ] {
        sandbox.run(&format!("render two.json -o a.svg {flags}")).fails_with(&[said]);
    }
}
