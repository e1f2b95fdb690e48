//! A page of figures about the whole graph. Its lines are short enough for the panel.

#![no_main]

mod histogram;

use bundled::modes::Modes;
use skein::kernels::SimpleGraph;
use skein::{Graph, Result};

skein::plugin!(run);

/// The most vertices × edges for which `auto` finds the paths. That takes about a second.
const MAX_PATH_WORK: f64 = 1e10;

fn run(graph: &mut Graph) -> Result {
    row("Vertices", graph.vertex_count());
    if graph.vertex_count() == 0 {
        return Ok(());
    }
    edges(graph);
    let search = graph.adjacency().search(graph.vertices());
    row("Components", search.trees().count());
    row("  the largest", search.trees().map(<[_]>::len).max().unwrap_or_default());
    let modes = Modes::recognise(graph).ok().filter(|it| it.edge_within(graph).is_none());
    if let Some([first, second]) = modes.filter(|_| graph.edge_count() > 0).map(|it| it.sizes()) {
        row("Two modes", format!("{first} and {second}"));
    }

    let simple = graph.simple_graph(&[], &[]);
    let clustering = simple.clustering().iter().sum::<f64>() / graph.vertex_count() as f64;
    row("Mean clustering", rounded(clustering));
    row("Deepest core", simple.cores().into_iter().max().unwrap_or_default());
    paths(graph, &simple);
    degrees(graph);
    Ok(())
}

fn row(name: &str, value: impl std::fmt::Display) {
    skein::report(format!("{name:<17}{value}"));
}

/// To four significant digits, or to a whole number.
fn rounded(number: f64) -> String {
    let places = if number > 0.0 { 3.0 - number.log10().floor() } else { 0.0 };
    format!("{number:.*}", places.max(0.0) as usize)
}

fn edges(graph: &Graph) {
    let directed = graph.directions().iter().filter(|&&it| it).count();
    let (mut arcs, mut listed) = (Vec::new(), Vec::new());
    for edge in graph.edges() {
        let ([source, target], is_directed) =
            (graph.ends(edge).map(|end| end as u64), graph.is_directed(edge));
        let (forth, back) = (source << 32 | target, target << 32 | source);
        if source != target {
            arcs.extend([forth, if is_directed { forth } else { back }]);
            listed.push(if is_directed { 1 << 63 | forth } else { forth.min(back) });
        }
    }
    let distinct = |mut keys: Vec<u64>| {
        keys.sort_unstable();
        keys.dedup();
        keys.len()
    };
    let loops = graph.edge_count() - listed.len();
    let parallel = listed.len() - distinct(listed);
    row("Edges", graph.edge_count());
    for (name, count) in [("  directed", directed), ("  loops", loops), ("  repeats", parallel)] {
        if count > 0 {
            row(name, count);
        }
    }
    let count = graph.vertex_count() as f64;
    row("Density", rounded(distinct(arcs) as f64 / (count * (count - 1.0)).max(1.0)));
}

fn paths(graph: &Graph, simple: &SimpleGraph) {
    let is_large = graph.vertex_count() as f64 * graph.edge_count() as f64 > MAX_PATH_WORK;
    match &*skein::parameter::<String>("paths") {
        "no" => return,
        "auto" if is_large => return row("Paths", "set paths=yes"),
        _ => {}
    }
    let (mut pairs, mut total, mut diameter) = (0.0, 0.0, 0.0_f64);
    for (count, sum, _, farthest) in simple.reach() {
        (pairs, total, diameter) = (pairs + f64::from(count), total + sum, diameter.max(farthest));
    }
    if pairs > 0.0 {
        row("Mean distance", rounded(total / pairs));
        row("Diameter", diameter as u64);
    }
}

fn degrees(graph: &Graph) {
    let mut degrees = vec![0_u64; graph.vertex_count()];
    graph.edges().flat_map(|edge| graph.ends(edge)).for_each(|end| degrees[end] += 1);
    degrees.sort_unstable();
    let count = degrees.len();
    row("Mean degree", rounded(2.0 * graph.edge_count() as f64 / count as f64));
    row("  median", (degrees[count / 2] + degrees[(count - 1) / 2]) as f64 / 2.0);
    row("  range", format!("{} to {}", degrees[0], degrees[count - 1]));
    histogram::lines(&degrees).iter().for_each(skein::report);
}
