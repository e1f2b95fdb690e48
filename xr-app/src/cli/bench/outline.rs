//! `skein bench outline`: redrawing a large scene's iconic drawing after a move.

use std::fmt::Write;
use std::time::Instant;

use skein_outline::{Diagram, View};

use super::Report;

const NODES: usize = 100_000;
const MOVES: usize = 1000;
/// One move in so many goes to the root, which shows every link of the scene and takes longest.
const TO_THE_ROOT: usize = 20;

pub fn run() -> anyhow::Result<Report> {
    // A seeded tree up to 24 deep, with a USE and a ROUTE for each tenth node.
    let (mut random, mut text, mut depth) =
        (fastrand::Rng::with_seed(1), String::from("#VRML V2.0 utf8\n"), 0);
    for node in 0..NODES {
        while depth >= 24 || depth > 0 && random.bool() {
            (text, depth) = (text + "] }", depth - 1);
        }
        if node % 10 == 9 {
            write!(text, "ROUTE N{}.a TO N{}.b ", random.usize(..node), random.usize(..node))?;
            write!(
                text,
                "DEF S{node} Script {{ field SFNode node USE N{} }} ",
                random.usize(..node)
            )?;
        }
        writeln!(text, "DEF N{node} Group {{ children [")?;
        depth += 1;
    }
    let scene = skein_formats::scenes::read_bytes(
        "the generated scene",
        (text + &"] }".repeat(depth)).as_bytes(),
    )?
    .graph;

    let mut marks = 0;
    let redraw = |number| {
        let selected =
            if number % TO_THE_ROOT == 0 { 0 } else { random.usize(..scene.nodes().len()) };
        let start = Instant::now();
        marks += Diagram::iconic(&scene, &View { selected, ..View::default() })
            .marks(&scene, None)
            .len();
        start.elapsed()
    };
    let mut report = Report::of(&(0..MOVES).map(redraw).collect::<Vec<_>>());
    report.add("nodes", scene.counts().nodes);
    report.add("mean_marks", marks / MOVES);
    Ok(report)
}
