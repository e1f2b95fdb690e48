//! Pictures and films, judged by where a red vertex appears in them.

use std::fs::File;
use std::io::BufReader;

use super::peer;
use crate::support::Sandbox;

/// Red is up and to the right, and before a blue vertex that would hide it if depth were ignored.
const DRAWING: &str = r##"{"nodes": [
    {"id": "red", "x": 1, "y": 0.5, "z": 0.5, "size": 0.4, "color": "#ff0000"},
    {"id": "behind", "x": 1.1, "y": 0.55, "z": -0.5, "size": 0.9, "color": "#0000ff"},
    {"id": "other", "x": -1, "y": -0.5, "z": 0, "size": 0.4, "color": "#0000ff"}],
    "links": [{"source": "behind", "target": "other"}]}"##;

fn with_drawing() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.json", DRAWING);
    sandbox
}

/// A PNG's width, height and channels, and its bytes.
fn open(sandbox: &Sandbox, name: &str) -> ([usize; 3], Vec<u8>) {
    let mut decoder = png::Decoder::new(BufReader::new(File::open(sandbox.path(name)).unwrap()));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let info = reader.next_frame(&mut bytes).unwrap();
    ([info.width as usize, info.height as usize, info.color_type.samples()], bytes)
}

/// The middle of a picture's red pixels, from (0, 0) at the top left to (1, 1).
#[track_caller]
fn red(sandbox: &Sandbox, name: &str) -> glam::DVec2 {
    let ([width, height, channels], bytes) = open(sandbox, name);
    let pixels = bytes.chunks(channels).enumerate();
    let reds = pixels.filter(|(_, it)| u32::from(it[0]) > u32::from(it[1].max(it[2])) + 40);
    let places: Vec<_> =
        reds.map(|(at, _)| glam::dvec2((at % width) as f64, (at / width) as f64) + 0.5).collect();
    assert!(places.len() > 10, "{name} shows no red");
    places.iter().sum::<glam::DVec2>()
        / places.len() as f64
        / glam::dvec2(width as f64, height as f64)
}

#[test]
fn svg_and_pdf_show_what_the_renderer_does() {
    let sandbox = with_drawing();
    for name in ["a.png", "a.svg", "a.pdf"] {
        sandbox.run(&format!("render a.json -o {name} --size 400x300 --head 0.1,1.6,0")).ok();
    }
    peer(&sandbox, "rsvg-convert", &["-o", "svg.png", "a.svg"]);
    assert_eq!(
        peer(&sandbox, "pdftoppm", &["-png", "-singlefile", "-r", "72", "a.pdf", "pdf"]).1,
        ""
    );
    for name in ["svg.png", "pdf.png"] {
        assert!(red(&sandbox, name).distance(red(&sandbox, "a.png")) < 0.006, "{name}");
    }
}

#[test]
fn povray_renders_its_export_unmirrored() {
    let sandbox = with_drawing();
    sandbox.run("convert a.json a.pov").ok();
    peer(&sandbox, "povray", &["-D", "+W120", "+H90", "a.pov"]);
    let place = red(&sandbox, "a.png");
    assert!(place.x > 0.6 && place.y < 0.45, "{place}");

    let sandbox = super::with_sample();
    sandbox.run("convert all.skein all.pov").ok();
    let (_, log) = peer(&sandbox, "povray", &["-D", "+W120", "+H90", "all.pov"]);
    assert!(!log.contains("Parse Warning") && red(&sandbox, "all.png").x < 0.4, "{log}");
}

#[test]
fn tiles_join_into_the_picture_that_one_would_be() {
    let sandbox = with_drawing();
    for stereo in ["side-by-side", "top-bottom"] {
        for (name, size) in [("whole.png", "683x67"), ("tiled.png", "2049x201")] {
            sandbox
                .run(&format!("render a.json -o {name} --size {size} --stereo {stereo} --bare"))
                .ok();
        }
        let ([whole, _, _], [tiled, _, _]) =
            (open(&sandbox, "whole.png").0, open(&sandbox, "tiled.png").0);
        assert_eq!(tiled, 3 * whole);
        let error = (red(&sandbox, "tiled.png") - red(&sandbox, "whole.png")).abs();
        assert!(error.x < 0.02 && error.y < 0.02, "{stereo}: {error}");
    }
    for (name, size) in [("whole.png", "67x683"), ("tiled.png", "201x2049")] {
        sandbox.run(&format!("render a.json -o {name} --size {size} --bare")).ok();
    }
    assert!((red(&sandbox, "tiled.png") - red(&sandbox, "whole.png")).y.abs() < 0.001);
}

#[test]
fn a_transparent_picture_has_no_dark_fringe() {
    let sandbox = with_drawing();
    sandbox.write("a.json", DRAWING.replace("#0000ff", "#ff0000"));
    sandbox.run("render a.json -o a.png --size 200x150 --transparent").ok();
    let ([.., channels], bytes) = open(&sandbox, "a.png");
    assert_eq!((channels, bytes[3]), (4, 0));
    let rim: Vec<_> = bytes.chunks(4).filter(|pixel| (1..100).contains(&pixel[3])).collect();
    let level = rim.iter().map(|pixel| usize::from(pixel[0])).sum::<usize>() / rim.len();
    assert!(level > 120, "{level}");
}

#[test]
fn a_turntable_is_frames_or_a_video() {
    let sandbox = with_drawing();
    sandbox.run("render a.json -o turn.png --size 160x120 --turntable 8").ok();
    assert!(red(&sandbox, "turn-0001.png").x > 0.6 && red(&sandbox, "turn-0004.png").x < 0.45);
    assert!(sandbox.path("turn-0008.png").exists() && !sandbox.path("turn-0009.png").exists());

    sandbox.run("render a.json -o turn.mp4 --size 161x121 --turntable 8").ok();
    let asked = "-v error -count_frames -show_entries stream=nb_read_frames -of csv=p=0 turn.mp4";
    assert_eq!(peer(&sandbox, "ffprobe", &asked.split(' ').collect::<Vec<_>>()).0.trim(), "8");

    let mut alone = sandbox.command("render a.json -o b.mp4 --turntable 8");
    crate::support::Run::from(alone.env("PATH", "").output().unwrap()).fails_with(&["ffmpeg"]);
}

#[test]
fn an_animation_has_a_frame_for_each_step_and_ends_on_the_result() {
    let sandbox = Sandbox::new();
    sandbox.write("path.edges", "a b\nb c\nc d\n");
    sandbox
        .run("render path.edges --animation moment-curve -o step.png --size 160x120 --bare")
        .ok();
    sandbox.run("layout path.edges --with moment-curve -o drawn.skein").ok();
    sandbox.run("render drawn.skein -o result.png --size 160x120 --bare").ok();
    let frames = (1..)
        .map_while(|number| std::fs::read(sandbox.path(&format!("step-{number:04}.png"))).ok());
    let frames: Vec<_> = frames.collect();
    assert!(frames.len() > 4 && frames[0] != frames[2], "{} frames", frames.len());
    // The files differ, since a finished drawing's says what made it.
    let result = std::fs::read(sandbox.path("result.png")).unwrap();
    let [last, result] =
        [&frames[frames.len() - 1], &result].map(|it| crate::support::Picture::decode(it));
    assert!(last.pixels == result.pixels);
}
