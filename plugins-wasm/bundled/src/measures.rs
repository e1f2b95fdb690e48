//! What the analyses share.

use std::cmp::Reverse;

use skein::{Graph, Result};

use crate::weights::Weights;

/// Each edge's weight for an analysis, or 1 where it has none.
pub fn weights(graph: &Graph) -> Result<Vec<f64>> {
    let Some(weights) = Weights::of(graph)? else { return Ok(vec![1.0; graph.edge_count()]) };
    weights.require(graph, |weight| weight >= 0.0, "below 0")?;
    let numbers = weights.filled_with(1.0);
    // Only their ratios matter, and their sums must not overflow.
    let greatest = numbers.iter().copied().fold(1.0, f64::max);
    Ok(numbers.into_iter().map(|number| number / greatest).collect())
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
