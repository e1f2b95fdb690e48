//! Louvain: vertices move to the best neighbouring community, and communities become vertices.

#![no_main]

use bundled::measures::{number_by_size, weights};
use skein::{Domain, Graph, Result, Rng};

skein::plugin!(run);

/// Each vertex's neighbours with the weights of their edges. A loop is listed twice.
type Lists = Vec<Vec<(usize, f64)>>;

/// Gains below this share of a vertex's strength are rounding.
const LEAST_GAIN: f64 = 1e-9;
/// In a graph without communities, moves can go on long after they have stopped mattering.
const MOST_SWEEPS: usize = 30;

fn run(graph: &mut Graph) -> Result {
    let mut lists: Lists = vec![Vec::new(); graph.vertex_count()];
    for (edge, weight) in weights(graph)?.into_iter().enumerate().filter(|&(_, it)| it > 0.0) {
        let [source, target] = graph.ends(edge);
        lists[source].push((target, weight));
        lists[target].push((source, weight));
    }
    let (mut random, resolution) = (skein::random(), skein::parameter("resolution"));
    let mut communities: Vec<_> = graph.vertices().collect();
    loop {
        let mut groups = gather(&lists, resolution, &mut random);
        let count = number_by_size(&mut groups);
        if count == lists.len() {
            break;
        }
        communities.iter_mut().for_each(|community| *community = groups[*community]);
        lists = contract(&lists, &groups, count);
        skein::progress(1.0 - count as f64 / communities.len() as f64);
    }
    let count = number_by_size(&mut communities);
    skein::log(format!("Communities: {count}. Modularity: {:.4}", modularity(&lists)));
    graph.set_column(Domain::Vertex, "community", communities);
    Ok(())
}

fn strengths(lists: &Lists) -> Vec<f64> {
    lists.iter().map(|list| list.iter().map(|arc| arc.1).sum()).collect()
}

/// Each vertex's group, once no vertex gains by moving.
fn gather(lists: &Lists, resolution: f64, random: &mut Rng) -> Vec<usize> {
    let strengths = strengths(lists);
    let (whole, mut totals) = (strengths.iter().sum::<f64>(), strengths.clone());
    let mut groups: Vec<_> = (0..lists.len()).collect();
    let (mut order, mut ties) = (groups.clone(), vec![0.0; lists.len()]);
    random.shuffle(&mut order);
    for _ in 0..MOST_SWEEPS {
        let mut has_moved = false;
        for &vertex in &order {
            let (own, strength) = (groups[vertex], strengths[vertex]);
            let others = || lists[vertex].iter().filter(|arc| arc.0 != vertex);
            others().for_each(|&(other, weight)| ties[groups[other]] += weight);
            totals[own] -= strength;
            let gain = |group: usize| ties[group] - resolution * strength * totals[group] / whole;
            let best = others().map(|&(other, _)| groups[other]).fold(own, |best, group| {
                if gain(group) > gain(best) + LEAST_GAIN * strength { group } else { best }
            });
            others().for_each(|&(other, _)| ties[groups[other]] = 0.0);
            totals[best] += strength;
            groups[vertex] = best;
            has_moved |= best != own;
        }
        if !has_moved {
            break;
        }
    }
    groups
}

/// The graph of the groups.
fn contract(lists: &Lists, groups: &[usize], count: usize) -> Lists {
    let mut merged: Lists = vec![Vec::new(); count];
    for (list, &group) in lists.iter().zip(groups) {
        merged[group].extend(list.iter().map(|&(other, weight)| (groups[other], weight)));
    }
    let mut sums = vec![0.0; count];
    for list in &mut merged {
        list.iter().for_each(|&(other, weight)| sums[other] += weight);
        list.retain_mut(|(other, weight)| {
            *weight = std::mem::take(&mut sums[*other]);
            *weight > 0.0
        });
    }
    merged
}

/// Of the graph of the communities.
fn modularity(lists: &Lists) -> f64 {
    let strengths = strengths(lists);
    let whole = strengths.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let inside = |group: usize| {
        lists[group].iter().filter(|arc| arc.0 == group).map(|arc| arc.1).sum::<f64>()
    };
    (0..lists.len())
        .fold(0.0, |sum, group| sum + inside(group) / whole - (strengths[group] / whole).powi(2))
}
