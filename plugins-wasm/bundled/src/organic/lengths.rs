//! The length that each edge should have, from its weight.

use skein::{Adjacency, Graph, Result};

use crate::sizes::median;
use crate::weights::Weights;

/// No edge is more than this many times longer or shorter than the median.
const MAX_RATIO: f64 = 1000.0;
/// The same for strengths. They are no distances, and often span many powers of ten, so that the
/// weakest edge would leave all the rest a speck.
const MAX_STRENGTH_RATIO: f64 = 8.0;
/// Strengths are compressed by a power, until nine edges in ten are within this ratio of the median.
const USUAL_STRENGTH_RATIO: f64 = 4.0;

/// The wanted length of each edge, by the parameters `weights` and `weight-attribute`; or none.
pub fn edge_lengths(graph: &Graph) -> Result<Vec<f32>> {
    let meaning: String = skein::parameter("weights");
    if meaning == "ignore" {
        return Ok(Vec::new());
    }
    let Some(weights) = Weights::of(graph)? else { return Ok(Vec::new()) };
    weights.require(graph, |weight| weight > 0.0, "that is not above 0")?;
    let middle = median(weights.numbers.iter().flatten().copied()).unwrap_or(1.0);
    let ratios = weights.filled_with(middle).into_iter().map(|weight| weight / middle);
    Ok(match meaning.as_str() {
        "length" => ratios.map(|it| it.clamp(MAX_RATIO.recip(), MAX_RATIO) as f32).collect(),
        _ => lengths_of_strengths(&Vec::from_iter(ratios)),
    })
}

/// From each edge's strength over the median.
fn lengths_of_strengths(ratios: &[f64]) -> Vec<f32> {
    let logarithm = |ratio: &f64| ratio.clamp(f64::MIN_POSITIVE, f64::MAX).ln();
    let mut deviations: Vec<_> = ratios.iter().map(|it| logarithm(it).abs().to_bits()).collect();
    deviations.sort_unstable();
    let usual = f64::from_bits(deviations[(deviations.len() - 1) * 9 / 10]);
    let (power, limit) = ((USUAL_STRENGTH_RATIO.ln() / usual).min(1.0), MAX_STRENGTH_RATIO.ln());
    ratios.iter().map(|it| (-power * logarithm(it)).clamp(-limit, limit).exp() as f32).collect()
}

/// The length of each arc: that of the shortest of its parallel edges.
pub fn arc_lengths(graph: &Graph, adjacency: &Adjacency, edge_lengths: &[f32]) -> Vec<f32> {
    if edge_lengths.is_empty() {
        return Vec::new();
    }
    let mut incident = vec![Vec::new(); graph.vertex_count()];
    for (edge, &length) in edge_lengths.iter().enumerate() {
        let [source, target] = graph.ends(edge);
        incident[source].push((target, length));
        incident[target].push((source, length));
    }
    let mut shortest = vec![f32::INFINITY; graph.vertex_count()];
    let mut lengths = Vec::with_capacity(adjacency.neighbours.len());
    for (vertex, edges) in incident.into_iter().enumerate() {
        edges.iter().for_each(|&(other, length)| shortest[other] = shortest[other].min(length));
        lengths.extend(adjacency.of(vertex).map(|neighbour| shortest[neighbour]));
        edges.iter().for_each(|&(other, _)| shortest[other] = f32::INFINITY);
    }
    lengths
}
