//! Layers by longest paths, and spots within a layer by sweeps toward the neighbours' mean.

#![no_main]

use bundled::dimensions::Dimensions;
use bundled::{forest, packing, sizes, spots};
use skein::{Adjacency, Graph, Point, Result, Search, Vertex};

skein::plugin!(run);

const SWEEPS: usize = 12;

fn run(graph: &mut Graph) -> Result {
    let adjacency = graph.adjacency();
    let forest = forest::span(graph, &adjacency)?;
    let layers = layers(graph, &adjacency, &forest);
    let mut points = vec![Point::ZERO; graph.vertex_count()];
    for tree in forest.trees() {
        let mut vertices = tree.to_vec();
        vertices.sort_unstable_by_key(|&vertex| (layers[vertex], vertex));
        let discs: Vec<_> = vertices.chunk_by(|&it, &next| layers[it] == layers[next]).collect();
        arrange(&adjacency, &discs, &mut points);
        let widest = tree.iter().map(|&vertex| points[vertex].length()).fold(0.0, f64::max);
        let spacing = (3.0 * widest / discs.len() as f64).max(1.5);
        tree.iter().for_each(|&vertex| points[vertex].y = -spacing * layers[vertex] as f64);
    }
    packing::separate(&mut points, forest.trees(), 1.0, Dimensions::Three);
    sizes::place_by_depth(graph, &points, &layers, "Layer");
    Ok(())
}

/// Each vertex's layer, from 0 at the top.
fn layers(graph: &Graph, adjacency: &Adjacency, forest: &Search) -> Vec<usize> {
    let mut targets = vec![Vec::new(); graph.vertex_count()];
    let mut is_directed = vec![false; graph.vertex_count()];
    for edge in graph.edges().filter(|&edge| graph.is_directed(edge)) {
        let [source, target] = graph.ends(edge);
        targets[source].push(target);
        is_directed[source] |= source != target;
    }
    // Backward, the order in which a depth-first search leaves the vertices has all edges forward
    // but those that close a cycle.
    let (mut order, mut is_seen) = (Vec::new(), vec![false; graph.vertex_count()]);
    for &root in &forest.order {
        let mut path = Vec::from_iter((!is_seen[root]).then(|| (root, targets[root].iter())));
        while let Some(&mut (vertex, ref mut rest)) = path.last_mut() {
            is_seen[vertex] = true;
            match rest.find(|&&target| !is_seen[target]) {
                Some(&target) => path.push((target, targets[target].iter())),
                None => order.extend(path.pop().map(|_| vertex)),
            }
        }
    }

    let mut longest = vec![None; graph.vertex_count()];
    for &vertex in order.iter().rev() {
        let above = adjacency.of(vertex).filter_map(|it| longest[it]).max();
        longest[vertex] = Some(above.map_or(0, |layer: usize| layer + 1));
    }
    let mut layers: Vec<_> = longest.into_iter().flatten().collect();
    // A source sinks to just above its highest neighbour.
    for &vertex in &order {
        if let (0, Some(below)) = (layers[vertex], adjacency.of(vertex).map(|it| layers[it]).min())
        {
            layers[vertex] = below - 1;
        }
    }
    for tree in forest.trees().filter(|tree| !tree.iter().any(|&vertex| is_directed[vertex])) {
        tree.iter().for_each(|&vertex| layers[vertex] = forest.depth[vertex]);
    }
    layers
}

/// Gives each vertex a spot on its layer's disc, sweeping down and up.
fn arrange(adjacency: &Adjacency, layers: &[&[Vertex]], points: &mut [Point]) {
    let mut discs: Vec<_> = layers.iter().map(|layer| spots::disc(layer.len())).collect();
    for sweep in 0..SWEEPS {
        for step in 0..layers.len() {
            let layer = if sweep % 2 == 0 { step } else { layers.len() - 1 - step };
            let wish = |&vertex: &Vertex| {
                let sum: Point = adjacency.of(vertex).map(|it| points[it]).sum();
                sum / adjacency.degree(vertex).max(1) as f64
            };
            let wishes: Vec<_> = layers[layer].iter().map(wish).collect();
            let mut places: Vec<_> = (0..wishes.len()).collect();
            spots::assign(&mut places, &mut discs[layer], &|place, axis| wishes[place][axis]);
            places
                .iter()
                .zip(&discs[layer])
                .for_each(|(&place, &spot)| points[layers[layer][place]] = spot);
        }
    }
}
