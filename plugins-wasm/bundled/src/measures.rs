//! What the analyses share.

use std::cmp::Reverse;

use skein::kernels::SimpleGraph;
use skein::{Domain, Graph, Result};

use crate::weights::{AUTO, Weights};

/// Each edge's weight for an analysis, or 1 where it has none.
pub fn weights(graph: &Graph) -> Result<Vec<f64>> {
    let Some(weights) = Weights::of(graph)? else { return Ok(vec![1.0; graph.edge_count()]) };
    weights.require(graph, |weight| weight >= 0.0, "below 0")?;
    let numbers = weights.filled_with(1.0);
    // Only their ratios matter, and their sums must not overflow.
    let greatest = numbers.iter().copied().fold(1.0, f64::max);
    Ok(numbers.into_iter().map(|number| number / greatest).collect())
}

/// What the edges' weights stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    /// A greater weight is farther.
    Length,
    /// A greater weight is nearer.
    Strength,
}

/// Each edge's weight with the `wanted` meaning, or nothing if the parameter `weights` ignores them.
/// A length and a strength are each other's reciprocals. A weight of 0 is taken only if `may_be_zero`,
/// and no reciprocal is needed.
pub fn weights_as(graph: &Graph, wanted: Meaning, may_be_zero: bool) -> Result<Vec<f64>> {
    let given = match &*skein::parameter::<String>("weights") {
        "length" => Meaning::Length,
        "strength" => Meaning::Strength,
        _ => return ignore_weights(graph).map(|()| Vec::new()),
    };
    let Some(weights) = Weights::of(graph)? else {
        if graph.edge_count() > 0 {
            skein::warn("the edges have no weights, so each counts as 1");
        }
        return Ok(Vec::new());
    };
    match given == wanted && may_be_zero {
        true => weights.require(graph, |weight| weight >= 0.0, "below 0")?,
        false => weights.require(graph, |weight| weight > 0.0, "that is not above 0")?,
    }
    let is_in_range = |weight| weight == 0.0 || (1e-100..1e100).contains(&weight);
    weights.require(graph, is_in_range, "that is not between 1e-100 and 1e100")?;
    let numbers = weights.filled_with(1.0);
    Ok(if given == wanted { numbers } else { numbers.into_iter().map(f64::recip).collect() })
}

/// Says that there are weights which are not used, or fails if they were named.
fn ignore_weights(graph: &Graph) -> Result {
    let (named, fix) =
        (skein::parameter::<String>("weight-attribute"), "weights=length or weights=strength");
    if !["", AUTO].contains(&&*named) {
        return Err(format!("say what {named:?} stands for: set {fix}").into());
    }
    let names = graph.attribute_names(Domain::Edge);
    if let Some(name) = names.iter().find(|it| it.eq_ignore_ascii_case("weight") && named == AUTO) {
        skein::log(format!("The edges' {name:?} is not used; to use it, set {fix}"));
    }
    Ok(())
}

/// The graph for measures of distance.
pub fn with_lengths(graph: &Graph) -> Result<SimpleGraph> {
    Ok(graph.simple_graph(&weights_as(graph, Meaning::Length, true)?, &[]))
}

/// The graph for measures of strength.
pub fn with_strengths(graph: &Graph) -> Result<SimpleGraph> {
    Ok(graph.simple_graph(&[], &weights_as(graph, Meaning::Strength, true)?))
}

/// Numbers the groups from 0, largest first, and returns how many there are. A group is named by a
/// number below the length of the list.
pub fn number_by_size(groups: &mut [usize]) -> usize {
    let mut sizes = vec![0_usize; groups.len()];
    let mut order = Vec::new();
    for (first, &group) in groups.iter().enumerate() {
        order.extend((sizes[group] == 0).then_some((group, first)));
        sizes[group] += 1;
    }
    order.sort_unstable_by_key(|&(group, first)| (Reverse(sizes[group]), first));
    let mut numbers = sizes;
    order.iter().enumerate().for_each(|(number, &(group, _))| numbers[group] = number);
    groups.iter_mut().for_each(|group| *group = numbers[*group]);
    order.len()
}
