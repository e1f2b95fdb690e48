//! A plug-in for the tests. The parameter `do` says how it behaves.

use std::hint::black_box;

use skein::bindings::skein::plugin::graph as raw;
use skein::kernels::{Network, Term, field};
use skein::{Domain, Graph, Point, Result, Value, point, stage};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    // Whatever goes wrong later must take this back.
    graph.set_position(0, point(7.0, 8.0, 9.0));
    graph.flush();
    let forever = 0_usize..;
    match skein::parameter::<String>("do").as_str() {
        "move" => {}
        "everything" => everything(graph),
        "steps" => (1..=3).for_each(|step| {
            graph.set_position(0, Point::splat(f64::from(step)));
            graph.step(format!("Step {step}"));
        }),
        "ask" => {
            let count = skein::ask("count", "How many?", 3);
            let colour = skein::choose("colour", "Which?", &["red", "blue"]);
            skein::report(format!("{count} {colour} {}", skein::confirm("sure", "Sure?", false)));
        }
        "escapes" => {
            skein::warn("\x1b[2Jclear\rerror: \x1b]0;title\x07forged\nerror: second line");
            graph.set_attribute(Domain::Vertex, 0, "label", "\x1b[31mred");
        }
        "refuse" => return Err("not this \x1b[1mgraph".into()),
        "panic" => _ = black_box([1, 2][black_box(5)]),
        "loop" => {
            skein::progress(0.0);
            forever.for_each(|round| _ = black_box(round));
        }
        "hog" => forever.for_each(|_| std::mem::forget(black_box(vec![1_u8; 1 << 20]))),
        "recurse" => _ = black_box(recurse(0)),
        "flood-vertices" => forever.for_each(|_| _ = graph.add_vertex("")),
        "flood-edges" => forever.for_each(|_| _ = graph.add_edge(0, 1)),
        "flood-attributes" => {
            forever.for_each(|it| graph.set_attribute(Domain::Whole, 0, &it.to_string(), 1))
        }
        "flood-props" => forever.for_each(|_| stage::add_line(Point::ZERO, Point::ONE, "red")),
        "flood-logs" => forever.for_each(|_| skein::log("again")),
        "flood-moves" => forever.for_each(|_| graph.set_position(0, Point::ONE)),
        "huge-argument" => raw::add_edges(&vec![0; 10 << 20], false),
        "huge-table" => {
            drop(Network::new(&vec![0; 100_000], &[], &[], &[]).distances(&vec![0; 100_000]))
        }
        "many-networks" => {
            forever.for_each(|_| std::mem::forget(Network::new(&vec![0; 100_000], &[], &[], &[])))
        }
        "slow-kernel" => {
            let points: Vec<_> = (0..1_600_000).map(|it| it as f32).collect();
            skein::progress(0.0);
            field(&points, &[Term { strength: 1.0, softening: 0.0, power: 3 }; 8], 0.0);
        }
        "bad-network" => drop(Network::new(&[0, 1], &[9], &[], &[])),
        "nan" => graph.set_position(1, Point::NAN),
        "infinite-bend" => graph.set_bends(0, &[Point::INFINITY]),
        "nan-attribute" => graph.set_attribute(Domain::Edge, 0, "weight", f64::NAN),
        "deep-json" => {
            let json = "[".repeat(501) + &"]".repeat(501);
            graph.set_attribute(Domain::Vertex, 0, "data", Value::Json(json))
        }
        "bad-json" => graph.set_attribute(Domain::Vertex, 0, "data", Value::Json("[1,".into())),
        "bad-vertex" => graph.set_position(99, Point::ONE),
        "bad-end" => _ = graph.add_edge(0, 99),
        "short-list" => raw::set_positions(&[0, 1], &[1.0; 5]),
        "taken-name" => _ = graph.add_vertex(graph.name(1).to_owned()),
        "bad-colour" => stage::set_background(Some("plaid")),
        "blind-camera" => stage::set_camera(Point::ONE, Point::ONE),
        "ordinary" => ordinary(),
        "look" => look(graph),
        "watched" => graph.set_position(0, Point::splat(f64::from(u8::from(skein::watched())))),
        "nan-bits" => skein::report(format!("{:x}", (black_box(0.0_f64) / black_box(0.0)).to_bits())),
        "file" => _ = std::fs::read("in.edges")?,
        "exit" => std::process::exit(0),
        "bad-palette" => stage::color_by(Domain::Vertex, "degree", "plaid"),
        "bad-size" => stage::size_by(Domain::Vertex, "degree", 1.0, f64::NAN),
        "style" => stage::label_by("", 3),
        "bend" => graph.set_bends(0, &[]),
        "remove" => graph.remove(Domain::Vertex, 0),
        "label" => graph.set_attribute(Domain::Vertex, 0, "label", "mine"),
        "aids" => stage::set_aids(true, true),
        "camera" => stage::set_camera(Point::ONE, Point::ZERO),
        other => _ = skein::parameter::<bool>(other),
    }
    Ok(())
}

/// What code that was not written for Skein does.
fn ordinary() {
    let start = std::time::Instant::now();
    std::thread::sleep(std::time::Duration::from_secs(3600));
    let order = std::collections::HashSet::<u8>::from_iter(0..20);
    println!("{:?} {:?}", std::time::UNIX_EPOCH.elapsed().unwrap().as_secs(), start.elapsed().as_secs());
    eprintln!("{} variables", std::env::vars().count());
    print!("{} {order:?}", rand::random::<u64>());
}

fn look(graph: &mut Graph) {
    graph.set_column(Domain::Vertex, "rank", 0..graph.vertex_count());
    stage::color_by(Domain::Vertex, "rank", "viridis");
    stage::size_by(Domain::Vertex, "rank", 0.5, 2.0);
    stage::fade_by(Domain::Edge, "weight", 0.25, 1.0);
    stage::label_by("rank", 2);
    stage::add_line(Point::ZERO, Point::X, "red");
    skein::report(format!("{:?}", stage::props()));
    graph.set_position(1, stage::camera().map_or(Point::ONE, |[eye, _]| eye));
}

#[allow(unconditional_recursion)]
fn recurse(depth: u64) -> u64 {
    black_box(recurse(black_box(depth + 1))) + 1
}

/// Reads and writes all that there is, and reports what it read.
fn everything(graph: &mut Graph) {
    let names: Vec<_> = graph.vertices().map(|it| graph.name(it)).collect();
    let edges: Vec<_> = graph.edges().map(|it| (graph.ends(it), graph.is_directed(it))).collect();
    skein::report(format!("{names:?} {edges:?}"));
    let selected = [Domain::Vertex, Domain::Edge].map(|domain| graph.selection(domain));
    skein::report(format!("selected {selected:?}, held {:?}", graph.held()));

    let [dropped, kept] = ["dropped", "kept"].map(|name| graph.add_vertex(name));
    graph.add_edge(0, dropped);
    let edge = graph.add_directed_edge(kept, 0);
    graph.remove(Domain::Vertex, dropped);
    graph.remove(Domain::Vertex, 1);
    graph.set_position(kept, Point::X);
    graph.set_bends(edge, &[Point::Y, Point::Z]);
    graph.set_attribute(Domain::Vertex, kept, "data", Value::Json("[1, 2]".into()));
    graph.set_attribute(Domain::Edge, edge, "weight", 2.5);
    graph.set_attribute(Domain::Whole, 0, "title", "Probed");
    graph.clear_attribute(Domain::Vertex, 2, "pinned");
    let (weights, bends) = (graph.numbers(Domain::Edge, "weight"), graph.bends());
    skein::report(format!(
        "{:?} {weights:?} {}",
        graph.attribute_names(Domain::Vertex),
        bends[edge].len()
    ));

    stage::add_box(Point::ZERO, Point::ONE, "red");
    stage::clear_props();
    stage::add_plane(Point::ZERO, Point::X, Point::Y, "#ff000080");
    stage::add_line(Point::ZERO, Point::Z, "blue");
    stage::add_box(Point::ZERO, Point::ONE, "green");
    stage::add_text(Point::Y, "Here", 0.5, "white");
    stage::set_background(Some("black"));
    stage::set_aids(true, false);
    stage::set_camera(Point::Z, Point::ZERO);
}
