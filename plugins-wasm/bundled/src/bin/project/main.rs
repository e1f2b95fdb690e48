//! The weighted projection of a two-mode graph onto one mode.

#![no_main]

use bundled::modes::Modes;
use skein::{Domain, Graph, Result, Value, Vertex};

skein::plugin!(run);

/// The host's default limit on memory holds a few more.
const MAX_EDGES: usize = 4_000_000;

fn run(graph: &mut Graph) -> Result {
    let modes = Modes::chosen(graph)?;
    if let Some(edge) = modes.edge_within(graph) {
        let [source, target] = graph.ends(edge).map(|end| graph.name(end));
        return Err(format!(
            "the edge from {source:?} to {target:?} is within one mode; delete such edges first"
        )
        .into());
    }
    let (kept, is_directed) = (kept_side(&modes)?, has_paths_back(graph, &modes));
    let joined = joined_pairs(graph, modes.members(kept), is_directed)?;

    // Nothing is changed until nothing can fail.
    graph.edges().for_each(|edge| graph.remove(Domain::Edge, edge));
    modes.members(1 - kept).for_each(|vertex| graph.remove(Domain::Vertex, vertex));
    let first = graph.edge_count();
    for &([source, target], _) in &joined {
        match is_directed {
            true => graph.add_directed_edge(source, target),
            false => graph.add_edge(source, target),
        };
    }
    let is_count = skein::parameter::<String>("weighting") == "count";
    for (edge, &(_, weight)) in (first..).zip(&joined) {
        let weight = if is_count { Value::Integer(weight as i64) } else { Value::Real(weight) };
        graph.set_attribute(Domain::Edge, edge, "weight", weight);
    }
    skein::log(format!("Vertices: {}. Edges: {}", modes.sizes()[kept], joined.len()));
    Ok(())
}

fn kept_side(modes: &Modes) -> Result<usize> {
    let onto: String = skein::parameter("onto");
    let values = modes
        .attribute
        .as_ref()
        .map_or(["1", "2"], |(_, values)| values.each_ref().map(String::as_str));
    let side = [values, ["first", "second"]]
        .iter()
        .find_map(|names| names.iter().position(|it| *it == onto));
    Ok(side.ok_or_else(|| {
        format!("onto is first, second, {} or {}, and not {onto:?}", values[0], values[1])
    })?)
}

/// Whether directions are followed. Where all edges point from one mode to the other they only tell
/// the modes apart, and following them would join nothing.
fn has_paths_back(graph: &Graph, modes: &Modes) -> bool {
    let mut leaves = [false; 2];
    for edge in graph.edges() {
        let [source, target] = graph.ends(edge);
        leaves[modes.sides[source]] = true;
        leaves[modes.sides[target]] |= !graph.is_directed(edge);
    }
    let has_directions = graph.directions().contains(&true);
    if has_directions && leaves != [true; 2] {
        skein::log("All edges point from one mode to the other, so their direction is ignored");
    }
    has_directions && leaves == [true; 2]
}

/// Each pair that a path of two edges joins, with its weight.
fn joined_pairs(
    graph: &Graph,
    kept: impl Iterator<Item = Vertex>,
    is_directed: bool,
) -> Result<Vec<([Vertex; 2], f64)>> {
    let mut targets = vec![Vec::new(); graph.vertex_count()];
    for edge in graph.edges() {
        let [source, target] = graph.ends(edge);
        targets[source].push(target);
        targets[target].extend((!is_directed || !graph.is_directed(edge)).then_some(source));
    }
    let mut in_degrees = vec![0; targets.len()];
    for list in &mut targets {
        list.sort_unstable();
        list.dedup();
        list.iter().for_each(|&target| in_degrees[target] += 1);
    }

    let (weighting, min_weight): (String, f64) =
        (skein::parameter("weighting"), skein::parameter("min-weight"));
    let (mut joined, mut met, mut sums) = (Vec::new(), Vec::new(), vec![None; targets.len()]);
    for source in kept {
        for onward in targets[source].iter().map(|&shared| &targets[shared]) {
            let share = match onward.len() {
                _ if weighting != "newman" => 1.0,
                degree @ 2.. => 1.0 / (degree - 1) as f64,
                _ => 0.0,
            };
            for &target in onward.iter().filter(|&&it| it > source || (is_directed && it < source))
            {
                met.extend(sums[target].is_none().then_some(target));
                *sums[target].get_or_insert(0.0) += share;
            }
        }
        met.sort_unstable();
        for target in met.drain(..) {
            let sum = sums[target].take().unwrap_or_default();
            let either = (targets[source].len() + in_degrees[target]) as f64 - sum;
            let weight = if weighting == "jaccard" { sum / either } else { sum };
            joined.extend((weight >= min_weight).then_some(([source, target], weight)));
        }
        if joined.len() > MAX_EDGES {
            return Err(format!("the projection has more than {MAX_EDGES} edges; min-weight leaves out the weak ones").into());
        }
    }
    Ok(joined)
}
