//! What the analyses share.

use std::cmp::Reverse;

use skein::{Domain, Graph, Result};

/// Each edge's weight, from the attribute that the parameter `weight-attribute` names; else 1.
pub fn weights(graph: &Graph) -> Result<Vec<f64>> {
    let name: String = skein::parameter("weight-attribute");
    let Some(numbers) = graph.numbers(Domain::Edge, &name) else {
        return match name.as_str() {
            "" | "weight" => Ok(vec![1.0; graph.edge_count()]),
            _ => Err(format!("no edge has the attribute {name:?}").into()),
        };
    };
    if let Some(edge) = numbers.iter().position(|number| number.is_some_and(|it| it < 0.0)) {
        let [source, target] = graph.ends(edge).map(|end| graph.name(end));
        return Err(format!(
            "the edge from {source:?} to {target:?} has a {name} below 0; set weight-attribute to \
             nothing to ignore weights"
        )
        .into());
    }
    // Only their ratios matter, and their sums must not overflow.
    let greatest = numbers.iter().flatten().fold(1.0_f64, |most, &number| most.max(number));
    Ok(numbers.into_iter().map(|number| number.unwrap_or(1.0) / greatest).collect())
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
