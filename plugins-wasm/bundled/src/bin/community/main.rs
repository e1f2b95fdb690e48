//! Leiden's communities, and those inside each of them in turn.

#![no_main]

use bundled::clusters::small_world_margin;
use bundled::communities::{Effort, Members, Partition, detect, leiden};
use bundled::dimensions::Dimensions;
use bundled::measures::{number_by_size, weights};
use bundled::organic::Part;
use skein::{Domain, Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let resolution = skein::parameter("resolution");
    let effort = if skein::parameter("quick") { Effort::quick } else { Effort::full };
    let weights = weights(graph)?;
    let search = || Partition::new(graph, &weights, resolution, effort);
    let found =
        if skein::parameter("only-if-clear") { clear(graph, search) } else { Some(search()) };
    let Some(partition) = found else {
        skein::log("The graph has no clear communities");
        return Ok(());
    };
    let (mut communities, random) = (partition.communities.clone(), &mut skein::random());
    for level in 1..=skein::parameter::<usize>("levels") {
        if level > 1 {
            communities = subdivide(&partition, &communities, random);
        }
        let mut numbers: Vec<_> = communities.iter().map(|&it| it as usize).collect();
        let count = number_by_size(&mut numbers);
        if level == 1 {
            let modularity = partition.graph.modularity(&communities, 1.0);
            skein::log(format!("Communities: {count}. Modularity: {modularity:.4}"));
            graph.set_column(Domain::Vertex, "community", numbers);
        } else {
            skein::log(format!("Communities at level {level}: {count}"));
            graph.set_column(Domain::Vertex, &format!("community_level_{level}"), numbers);
        }
    }
    Ok(())
}

/// What the `search` finds, if `auto` would draw the largest component as clusters. Components alone
/// would always look like communities, and so would the patches of a mesh.
fn clear(graph: &Graph, search: impl FnOnce() -> Partition) -> Option<Partition> {
    let largest = Part::all(graph, &[], Dimensions::Three).into_iter().next()?;
    let margin = small_world_margin(graph, &largest, || largest.mean_hops()).ok()?;
    Some(search()).filter(|partition| partition.is_clear_in(&largest.members, margin))
}

/// The communities that each community has as a graph of its own.
fn subdivide(partition: &Partition, communities: &[u32], random: &mut skein::Rng) -> Vec<u32> {
    let (mut finer, mut places) = (vec![0; communities.len()], vec![0; communities.len()]);
    let (mut first, count) = (0, communities.iter().max().map_or(0, |&last| last as usize + 1));
    let effort = Effort::full(&partition.graph);
    for (community, members) in (0..).zip(Members::of(communities, count).iter()) {
        (0..).zip(members).for_each(|(place, &member)| places[member as usize] = place);
        let place = |it: u32| (communities[it as usize] == community).then(|| places[it as usize]);
        let inside = partition.graph.induced(members, place);
        let mut found = detect(&inside, partition.resolution, effort, random);
        let count = leiden::renumber(&mut found);
        members.iter().zip(found).for_each(|(&member, it)| finer[member as usize] = first + it);
        first += count as u32;
    }
    finer
}
