//! A document's communities. The analysis and the layouts find them here, so that a seed gives the
//! same ones to both, and colours match the clusters.

use std::cell::OnceCell;

use skein::{Graph, Rng, Vertex};

use super::detection::{Effort, detect};
use super::leiden::renumber;
use super::significance::are_clear;
use super::weighted::WeightedGraph;

/// A graph with its communities.
#[derive(Debug)]
pub struct Partition {
    /// With the document's numbers for the vertices.
    pub graph: WeightedGraph,
    /// Each vertex's community.
    pub communities: Vec<u32>,
    /// At which they were found.
    pub resolution: f64,
    effort: Effort,
    /// The communities at a resolution of 1, if that is not the one asked for.
    plain: OnceCell<Vec<u32>>,
}

impl Partition {
    /// `weights` has a number from 0 to 1 for each edge, or is empty if all are alike.
    pub fn new(
        graph: &Graph,
        weights: &[f64],
        resolution: f64,
        effort: fn(&WeightedGraph) -> Effort,
    ) -> Self {
        let weight = |edge: usize| weights.get(edge).map_or(1.0, |&weight| weight as f32);
        let edges = graph.edges().map(|edge| (graph.ends(edge), weight(edge)));
        let graph = WeightedGraph::new(graph.vertex_count(), edges);
        let effort = effort(&graph);
        let communities = detect(&graph, resolution, effort, &mut skein::random());
        Self { graph, communities, resolution, effort, plain: OnceCell::new() }
    }

    /// Whether the component with these members has communities that beat chance by the margin.
    pub fn is_clear_in(&self, members: &[Vertex], margin: f64) -> bool {
        let plain = || detect(&self.graph, 1.0, self.effort, &mut Rng::with_seed(0));
        let communities =
            if self.resolution == 1.0 { &self.communities } else { self.plain.get_or_init(plain) };
        // A few strays hardly change the modularity, and are not worth a copy of the graph.
        if members.len() >= communities.len() - communities.len() / 200 {
            return are_clear(&self.graph, communities, self.effort, margin);
        } else if members.iter().all(|&member| communities[member] == communities[members[0]]) {
            return false;
        }
        let mut places = vec![0; communities.len()];
        (0..).zip(members).for_each(|(place, &member)| places[member] = place);
        let numbers: Vec<_> = members.iter().map(|&member| member as u32).collect();
        let component = self.graph.induced(&numbers, |vertex| Some(places[vertex as usize]));
        let mut own: Vec<_> = members.iter().map(|&member| communities[member]).collect();
        renumber(&mut own);
        are_clear(&component, &own, self.effort, margin)
    }
}
