//! Which components are drawn as clusters, and which by stress.

use std::cell::OnceCell;

use skein::{Domain, Graph, Result};

use super::method::Clusters;
use crate::communities::{CHANCE_MARGIN, Effort, Partition, detect};
use crate::measures::weights;
use crate::organic::{self, Options, Part, Stress};
use crate::weights::Weights;

/// In a smaller component, stress shows all there is.
const MIN_VERTICES: usize = 40;
/// In a larger one, the paths from one vertex can show that it is a small world.
const LARGE: usize = 20_000;
/// A component with fewer edges than this for each vertex is nearly a tree.
const TREE_LIKE: f32 = 1.1;
/// In a small world, paths are at most this many times as long as in a random graph.
const SMALL_WORLD: f32 = 1.7;
/// A small mesh has short paths too, and the modularity that any compact patch gives. It is known by
/// paths this many times as long as chance, and degrees that vary by less than this share of their mean.
const MESH_PATHS: f32 = 1.15;
const MESH_VARIATION: f32 = 0.5;
/// By how much modularity the communities of such a graph must beat chance.
const MESH_MARGIN: f64 = 0.3;
/// The most other searches that are asked which members belong together, and the most links in all.
const MAX_OPINIONS: usize = 3;
const OPINION_LINKS: usize = 3_000_000;

/// Which components are drawn as clusters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Policy {
    /// All that have clear communities.
    Clusters,
    /// Of those, only small worlds.
    Auto,
}

/// Runs `clusters` or `auto`, and says what it did with the largest component.
pub fn lay_out(graph: &mut Graph, policy: Policy) -> Result {
    // Weights that were named must be usable, whichever way the choice goes.
    if skein::parameter::<String>("weight-attribute") != "weight" {
        Weights::of(graph)?;
    }
    let mut chooser = Chooser::new(graph, policy);
    organic::lay_out(graph, Options::from_parameters(), |graph, part, random| {
        if part.is_largest {
            chooser = Chooser::new(graph, policy);
        }
        let mut stress = Stress::new(part, 0, 0, random);
        let choice = chooser.choose(graph, part, &mut stress);
        if part.is_largest {
            skein::log(match &choice {
                Ok(clusters) => format!("Laid out by clusters: {} communities", clusters.count()),
                Err(reason) => format!("Laid out by stress: {reason}"),
            });
        }
        match choice {
            Ok(clusters) => Box::new(clusters),
            Err(_) => Box::new(stress),
        }
    })
}

/// What the choices for one graph's components share.
struct Chooser {
    policy: Policy,
    /// Whether so many vertices are held that they, and not the communities, give the shape.
    is_mostly_held: bool,
    partition: OnceCell<Partition>,
    opinions: OnceCell<Vec<Vec<u32>>>,
}

impl Chooser {
    fn new(graph: &Graph, policy: Policy) -> Self {
        let is_mostly_held = graph.held().len() * 4 > graph.vertex_count();
        Self { policy, is_mostly_held, partition: OnceCell::new(), opinions: OnceCell::new() }
    }

    /// The part's clusters, or the reason to draw it by stress.
    fn choose(
        &self,
        graph: &Graph,
        part: &Part,
        stress: &mut Stress,
    ) -> std::result::Result<Clusters, &'static str> {
        let margin = match self.policy {
            Policy::Clusters => CHANCE_MARGIN,
            Policy::Auto if self.is_mostly_held => {
                return Err("many of its vertices keep their places");
            }
            Policy::Auto => small_world_margin(graph, part, || {
                if part.lengths.is_empty() { stress.mean_distance(part) } else { part.mean_hops() }
            })?,
        };
        let partition = self.partition.get_or_init(|| partition(graph));
        if !partition.is_clear_in(&part.members, margin) {
            return Err("it has no clear communities");
        }
        let opinions = self.opinions.get_or_init(|| {
            let count = (OPINION_LINKS / partition.graph.link_count()).min(MAX_OPINIONS);
            let random = &mut skein::random().fork();
            let search =
                |_| detect(&partition.graph, partition.resolution, Effort::ONE_PASS, random);
            (0..count).map(search).collect()
        });
        let clusters = Clusters::new(part, &partition.communities, opinions);
        if clusters.count() > 1 {
            Ok(clusters)
        } else {
            Err("it is one community at this resolution")
        }
    }
}

/// The margin by which the part's communities must beat chance; or why it is no small world.
pub fn small_world_margin(
    graph: &Graph,
    part: &Part,
    mean_hops: impl FnOnce() -> f32,
) -> std::result::Result<f64, &'static str> {
    let count = part.len() as f32;
    let mean_degree = part.adjacency.neighbours.len() as f32 / count;
    // A speck beside the largest component is not worth a search of the whole graph.
    if part.len() < MIN_VERTICES || (!part.is_largest && part.len() * 50 < graph.vertex_count()) {
        return Err("it is small");
    } else if mean_degree < 2.0 * TREE_LIKE {
        return Err("it is like a tree");
    }
    let chance = count.ln() / mean_degree.ln() + 0.5;
    // Paths in a large mesh are many times as long, even from its middle.
    if part.len() >= LARGE && part.median_depth() as f32 <= MESH_PATHS * chance {
        return Ok(CHANCE_MARGIN);
    }
    let against_chance = mean_hops() / chance;
    if against_chance > SMALL_WORLD {
        return Err("its paths are long, as in a mesh or a road map");
    }
    let squares = part.adjacency.vertices().map(|it| (part.adjacency.degree(it) as f64).powi(2));
    let variation =
        (squares.sum::<f64>() as f32 / count / mean_degree.powi(2) - 1.0).max(0.0).sqrt();
    let may_be_mesh = against_chance > MESH_PATHS && variation < MESH_VARIATION;
    Ok(if may_be_mesh { MESH_MARGIN } else { CHANCE_MARGIN })
}

/// The communities that the analysis `community` finds, where it can use the weights.
fn partition(graph: &Graph) -> Partition {
    let name: String = skein::parameter("weight-attribute");
    let is_there =
        graph.attribute_names(Domain::Edge).iter().any(|it| it.eq_ignore_ascii_case(&name));
    let are_strengths = is_there && skein::parameter::<String>("weights") != "length";
    // Nobody asked for them, so a first picture must not fail on a negative weight.
    let weights = are_strengths.then(|| weights(graph)).transpose().unwrap_or_else(|error| {
        skein::warn(format!("the communities ignore the weights, since {error}"));
        None
    });
    Partition::new(
        graph,
        &weights.unwrap_or_default(),
        skein::parameter("resolution"),
        Effort::quick,
    )
}
