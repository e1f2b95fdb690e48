//! What a camera would see of simulated projectors that are out of line.

use std::io::Write;

use glam::{DVec2, DVec3, dvec2, dvec3};
use serde_json::json;

use crate::support::{Picture, Sandbox};

const PIXELS: DVec2 = dvec2(400.0, 300.0);
/// Each projector lights 2 m of the wall, and the next begins 1.6 m on.
const SIZE: DVec2 = dvec2(2.0, 1.5);
const STEP: f64 = 1.6;
const GAMMAS: [f64; 3] = [2.2, 2.6, 1.8];
const BLACK: f64 = 0.01;

/// Which of a projector's pixels, as a share of all, lights a place of its screen. Each is tilted, and its lens bends.
fn throw(projector: usize, place: DVec2) -> DVec2 {
    let (at, tilt) =
        (place - 0.5, [dvec2(0.06, -0.03), dvec2(-0.04, 0.05), dvec2(0.02, 0.07)][projector]);
    let at = DVec2::from_angle(0.01 * (projector as f64 - 1.2)).rotate(at / (1.0 + at.dot(tilt)));
    0.5 + at * (0.88 + 0.08 * at.length_squared())
}

fn grid(side: u32) -> impl Iterator<Item = DVec2> + Clone {
    (0..side * side)
        .map(move |it| dvec2((it % side).into(), (it / side).into()) / f64::from(side - 1))
}

fn mpcdi(profile: &str, side: u32, sample: impl Fn(DVec2) -> DVec3) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    zip.start_file("mpcdi.xml", zip::write::SimpleFileOptions::default()).unwrap();
    let xml = "<display><buffer><region id='r' xResolution='400' yResolution='300'/></buffer></display><files><fileset region='r'>\
        <geometryWarpFile><path>r.pfm</path><geometricUnit>m</geometricUnit></geometryWarpFile></fileset></files>";
    write!(zip, "<MPCDI profile='{profile}'>{xml}</MPCDI>").unwrap();
    zip.start_file("r.pfm", zip::write::SimpleFileOptions::default()).unwrap();
    write!(zip, "PF\n{side} {side}\n1.0\n").unwrap();
    let values = grid(side).flat_map(|place| sample(place).as_vec3().to_array());
    zip.write_all(&Vec::from_iter(values.flat_map(f32::to_be_bytes))).unwrap();
    zip.finish().unwrap().into_inner()
}

/// The first is aligned by the rig's own mesh, the second by a Bourke mesh, and the third by an MPCDI file.
fn three_projectors(black_level: f64) -> Sandbox {
    let sandbox = Sandbox::new();
    let offsets = Vec::from_iter(grid(5).map(|place| (throw(0, place) - place).to_array()));
    let bourke = grid(17).map(|up| (throw(1, up.with_y(1.0 - up.y)), up)).map(|(at, up)| {
        format!(
            "{} {} {} {} 1\n",
            (2.0 * at.x - 1.0) * PIXELS.x / PIXELS.y,
            1.0 - 2.0 * at.y,
            up.x,
            up.y
        )
    });
    sandbox.write("second.data", "2\n17 17\n".to_owned() + &String::from_iter(bourke));
    let inverse = |pixel: DVec2| {
        (0..30).fold(pixel, |place, _| place + pixel - throw(2, place)).extend(f64::NAN)
    };
    sandbox.write("third.mpcdi", mpcdi("2d", 33, inverse));
    let keys = [
        format!("mesh = {:?}\nblend.right = 0.2", Vec::from_iter(offsets.chunks(5))),
        "warp = 'second.data'\nblend = { left = 0.2, right = 0.2 }\nflip = 'horizontal'".into(),
        "warp = 'third.mpcdi'\nblend.left = 0.2".into(),
    ];
    let screen = |(index, keys): (usize, &String)| {
        let left = STEP * index as f64 - 2.6;
        format!(
            "[[screen]]\nname = 'p{index}'\nlower_left = [{left}, 0.5, -2]\nlower_right = [{}, 0.5, -2]\nupper_left = [{left}, 2, -2]\n\
             pixels = [400, 300]\ngamma = {}\nblack_level = {black_level}\n{keys}\n",
            left + SIZE.x,
            GAMMAS[index]
        )
    };
    sandbox.write("rig.toml", String::from_iter(keys.iter().enumerate().map(screen)));
    sandbox
}

fn project(sandbox: &Sandbox, screen: &str, flags: &str) -> Picture {
    let render = "render in.skein --rig rig.toml --projected --placement identity -o out.png";
    sandbox.run(&format!("{render} --screen {screen} {flags}")).ok();
    Picture::decode(&std::fs::read(sandbox.path("out.png")).unwrap())
}

/// The light at so many metres right of and below the wall's top left corner.
fn light(outputs: &[Picture; 3], black: f64, point: DVec2) -> f64 {
    let of = |index: usize| {
        let place = (point - DVec2::X * STEP * index as f64) / SIZE;
        let at = throw(index, place);
        let at = if index == 1 { at.with_x(1.0 - at.x) } else { at } * PIXELS - 0.5;
        let pixel = |x: f64, y: f64| {
            (f64::from(outputs[index].at(x as usize, y as usize)[1]) / 255.0).powf(GAMMAS[index])
        };
        let row = |y| {
            pixel(at.x.floor(), y) * (1.0 - at.x.fract()) + pixel(at.x.ceil(), y) * at.x.fract()
        };
        (0.0..1.0).contains(&place.x).then(|| {
            black + row(at.y.floor()) * (1.0 - at.y.fract()) + row(at.y.ceil()) * at.y.fract()
        })
    };
    (0..3).filter_map(of).sum()
}

fn across() -> impl Iterator<Item = f64> {
    (2..258).map(|step| f64::from(step) * 0.02 + 0.007)
}

#[test]
fn a_line_across_three_projectors_is_straight_within_a_pixel() {
    let (sandbox, head) = (three_projectors(0.0), dvec3(0.4, 1.7, 0.5));
    let ends = [dvec3(-4.5, 0.6, -3.0), dvec3(4.5, 1.7, -2.6)];
    let nodes = [0, 1].map(
        |id| json!({"id": id, "x": ends[id].x, "y": ends[id].y, "z": ends[id].z, "size": 0.05}),
    );
    let links = [json!({"source": 0, "target": 1, "size": 0.04, "color": "white"})];
    sandbox.write("in.skein", json!({"nodes": nodes, "links": links}).to_string());
    let outputs =
        ["p0", "p1", "p2"].map(|name| project(&sandbox, name, "--bare --head 0.4,1.7,0.5"));
    let [start, end] = ends
        .map(|end| head.lerp(end, 2.5 / (head.z - end.z)))
        .map(|it| dvec2(it.x + 2.6, 2.0 - it.y));
    for x in across() {
        let expected = start.y + (end.y - start.y) * (x - start.x) / (end.x - start.x);
        let column = (-60..=60)
            .map(|step| expected + f64::from(step) * 0.001)
            .map(|y| (y, light(&outputs, 0.0, dvec2(x, y))));
        let (moment, sum) =
            column.fold((0.0, 0.0), |(moment, sum), (y, light)| (moment + y * light, sum + light));
        let miss = (moment / sum - expected).abs() / SIZE.y * PIXELS.y;
        assert!(miss < 1.0 && sum > 10.0, "{miss} pixels at {x} m");
    }
}

#[test]
fn white_and_black_are_even_within_two_per_cent_across_three_projectors() {
    for (background, black) in [("#ffffff", 0.0), ("#ffffff", BLACK), ("#000000", BLACK)] {
        let (sandbox, nodes) =
            (three_projectors(black), [json!({"id": 0, "x": 0, "y": -50, "z": 0})]);
        sandbox.write(
            "in.skein",
            json!({"skein": 1, "stage": {"background": background}, "nodes": nodes}).to_string(),
        );
        let outputs = ["p0", "p1", "p2"].map(|name| project(&sandbox, name, ""));
        let expected = if background == "#ffffff" { 1.0 - black } else { 0.0 } + 2.0 * black;
        // A black that is lifted has a step where an overlap ends.
        let is_clear = |x: &f64| {
            black == 0.0 || [1.6, 2.0, 3.2, 3.6].iter().all(|edge| (x - edge).abs() > 0.012)
        };
        for point in across().filter(is_clear).flat_map(|x| [0.1, 0.75, 1.4].map(|y| dvec2(x, y))) {
            let found = light(&outputs, black, point);
            assert!((found / expected - 1.0).abs() < 0.02, "{found} for {expected} at {point}");
        }
    }
}

#[test]
fn a_curved_screen_shows_a_vertex_on_the_line_from_a_head_that_moves() {
    let surface = |place: DVec2| {
        dvec3(
            2.0 * (1.6 * (place.x - 0.5)).sin(),
            2.4 - 1.8 * place.y,
            -2.0 * (1.6 * (place.x - 0.5)).cos(),
        )
    };
    let sandbox = Sandbox::new();
    sandbox.write("dome.mpcdi", mpcdi("a3", 41, surface));
    sandbox.run("devices import dome.mpcdi -o rig.toml").ok();
    for (head, place) in
        [(dvec3(0.0, 1.6, 0.0), dvec2(0.1, 0.3)), (dvec3(0.7, 1.2, -0.5), dvec2(0.93, 0.8))]
    {
        let DVec3 { x, y, z } = head.lerp(surface(place), 1.5);
        sandbox.write(
            "in.skein",
            json!({"nodes": [{"id": 0, "x": x, "y": y, "z": z, "size": 0.1, "color": "red"}]})
                .to_string(),
        );
        let picture =
            project(&sandbox, "r", &format!("--bare --head {},{},{}", head.x, head.y, head.z));
        let found = picture.centre_of([255, 0, 0]);
        assert!(found.distance(place * PIXELS) < 1.0, "{found}");
    }
}

#[test]
fn a_blend_map_and_a_mask_multiply_the_signal_at_the_projectors_own_pixels() {
    let sandbox = three_projectors(0.0);
    let png = |name: &str, levels: &[u8]| {
        let file = std::fs::File::create(sandbox.path(name)).unwrap();
        png::Encoder::new(file, levels.len() as u32, 1)
            .write_header()
            .unwrap()
            .write_image_data(levels)
            .unwrap();
    };
    png("map.png", &[102]);
    png("mask.png", &[0, 0, 255, 255]);
    sandbox.write("in.skein", r##"{"skein": 1, "stage": {"background": "#c8c8c8"}, "nodes": [{"id": 0, "x": 0, "y": -50, "z": 0}]}"##);
    let rig = sandbox
        .read("rig.toml")
        .replace("flip =", "blend_map = 'map.png'\nmask = 'mask.png'\nflip =");
    sandbox.write("rig.toml", &rig);
    let picture = project(&sandbox, "p1", "");
    assert_eq!([130, 270].map(|x| picture.at(x, 150)), [[0; 3], [80; 3]]);

    sandbox.write("rig.toml", rig.replace("map.png", "second.data"));
    sandbox
        .run("render in.skein --rig rig.toml --projected --screen p1 -o out.png")
        .fails_with(&["second.data", "PNG"]);
}
