//! The Leiden method of Traag, Waltman and van Eck, with a greedy refinement.
//!
//! Vertices move to the best neighbouring community. Each community is then split into connected
//! pieces, which are the vertices of the next level, so that a piece can change sides as a whole. A
//! community ends as one such piece, and so is connected.

use std::ops::Range;

use skein::Rng;

use super::weighted::{RUN, Tally, WeightedGraph, prefetch};

/// Gains below this share of a vertex's strength are rounding.
const MIN_GAIN: f64 = 1e-6;

/// How thorough a pass is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Thoroughness {
    /// How often a vertex is visited at each level, at most.
    pub visits: usize,
    /// Without the refinement it is Louvain's method, which is quicker and can leave a community in pieces.
    pub is_refined: bool,
}

/// One pass through all levels, from these communities to better ones, which are numbered from 0.
pub fn pass(
    graph: &WeightedGraph,
    mut communities: Vec<u32>,
    resolution: f64,
    thoroughness: Thoroughness,
    random: &mut Rng,
) -> Vec<u32> {
    let penalty = penalty(graph, resolution);
    let (mut membership, mut coarse) = (singletons(graph), None);
    let mut tally = Tally::new(graph.vertex_count());
    loop {
        let graph = coarse.as_ref().unwrap_or(graph);
        let order = visiting_order(graph.vertex_count(), random);
        move_vertices(graph, &mut communities, &order, penalty, thoroughness.visits, &mut tally);
        let mut pieces = match thoroughness.is_refined {
            true => refine(graph, &communities, &order, penalty, &mut tally),
            false => communities.clone(),
        };
        let count = renumber(&mut pieces);
        if count == graph.vertex_count() {
            return membership;
        }
        let mut inherited = vec![0; count];
        renumber(&mut communities);
        pieces.iter().zip(&communities).for_each(|(&piece, &it)| inherited[piece as usize] = it);
        communities = inherited;
        coarse = Some(graph.quotient(&pieces, count));
        membership.iter_mut().for_each(|group| *group = pieces[*group as usize]);
    }
}

/// Gathers the vertices into small connected pieces. Returns each one's piece, and their count.
pub fn coarsen(graph: &WeightedGraph, random: &mut Rng) -> (Vec<u32>, usize) {
    let count = graph.vertex_count();
    let (order, tally) = (visiting_order(count, random), &mut Tally::new(count));
    let mut pieces = refine(graph, &vec![0; count], &order, penalty(graph, 1.0), tally);
    let count = renumber(&mut pieces);
    (pieces, count)
}

/// Each vertex in a community of its own.
pub fn singletons(graph: &WeightedGraph) -> Vec<u32> {
    (0..graph.vertex_count() as u32).collect()
}

/// The weight that chance puts between two vertices of strength 1, times the resolution.
fn penalty(graph: &WeightedGraph, resolution: f64) -> f64 {
    resolution / graph.volume.max(f64::MIN_POSITIVE)
}

/// Numbers the groups from 0 as they first appear, and returns how many there are.
pub fn renumber(groups: &mut [u32]) -> usize {
    let limit = groups.iter().max().map_or(0, |&greatest| greatest as usize + 1);
    let (mut numbers, mut count) = (vec![u32::MAX; limit], 0);
    for group in groups {
        let number = &mut numbers[*group as usize];
        if *number == u32::MAX {
            (*number, count) = (count, count + 1);
        }
        *group = *number;
    }
    count as usize
}

/// Shuffled runs of vertices. A full shuffle of a large graph would miss the cache.
fn visiting_order(count: usize, random: &mut Rng) -> Vec<Range<usize>> {
    let run = (count / 1024).clamp(1, RUN);
    let mut runs: Vec<_> = (0..count).step_by(run).map(|it| it..count.min(it + run)).collect();
    random.shuffle(&mut runs);
    runs
}

/// Moves vertices while that raises modularity. After the first visit, a vertex is looked at again
/// only if a neighbour has moved elsewhere.
fn move_vertices(
    graph: &WeightedGraph,
    communities: &mut [u32],
    order: &[Range<usize>],
    penalty: f64,
    max_visits: usize,
    tally: &mut Tally,
) {
    let count = graph.vertex_count();
    let (mut volumes, mut sizes) = (vec![0.0_f64; count], vec![0_u32; count]);
    for (&community, strength) in communities.iter().zip(&graph.strengths) {
        volumes[community as usize] += strength;
        sizes[community as usize] += 1;
    }
    let mut unused: Vec<_> = (0..count as u32).filter(|&it| sizes[it as usize] == 0).collect();
    let (mut is_due, mut due_count) = (vec![true; count], count);
    for _ in 0..max_visits {
        let (is_prefetched, mut has_moved) =
            (graph.outgrows_cache() && due_count > count / 3, false);
        due_count = 0;
        for run in order {
            if is_prefetched {
                let neighbouring =
                    || graph.links_of_run(run).iter().map(|it| communities[it.target as usize]);
                prefetch(neighbouring());
                prefetch(
                    neighbouring().map(|it| {
                        tally.weight(it).to_bits() ^ volumes[it as usize].to_bits() as u32
                    }),
                );
            }
            for vertex in run.clone() {
                if !std::mem::take(&mut is_due[vertex]) {
                    continue;
                }
                due_count += 1;
                let (own, strength) = (communities[vertex], graph.strengths[vertex]);
                for link in graph.links(vertex) {
                    tally.add(communities[link.target as usize], link.weight);
                }
                volumes[own as usize] -= strength;
                let cost = penalty * strength;
                let staying = f64::from(tally.weight(own)) - cost * volumes[own as usize];
                let (mut best, gain) =
                    best_group(tally, &volumes, cost, (own, staying + MIN_GAIN * strength));
                if gain < 0.0 && sizes[own as usize] > 1 {
                    best = unused.pop().unwrap_or(own);
                }
                volumes[best as usize] += strength;
                if best != own {
                    (communities[vertex], has_moved) = (best, true);
                    sizes[best as usize] += 1;
                    sizes[own as usize] -= 1;
                    unused.extend((sizes[own as usize] == 0).then_some(own));
                    for link in graph.links(vertex) {
                        is_due[link.target as usize] |= communities[link.target as usize] != best;
                    }
                }
            }
        }
        if !has_moved {
            break;
        }
    }
}

/// Each vertex that is still alone joins the best neighbouring piece of its own community.
fn refine(
    graph: &WeightedGraph,
    communities: &[u32],
    order: &[Range<usize>],
    penalty: f64,
    tally: &mut Tally,
) -> Vec<u32> {
    // Side by side, so that a neighbour costs one miss of the cache.
    let mut states: Vec<_> = (0..).zip(communities).map(|(piece, &it)| [piece, it]).collect();
    let (mut volumes, mut is_alone) = (graph.strengths.clone(), vec![true; communities.len()]);
    for run in order {
        if graph.outgrows_cache() {
            prefetch(graph.links_of_run(run).iter().map(|it| states[it.target as usize][0]));
        }
        for vertex in run.clone() {
            if !is_alone[vertex] {
                continue;
            }
            let ([own, community], strength) = (states[vertex], graph.strengths[vertex]);
            for link in graph.links(vertex) {
                let [piece, theirs] = states[link.target as usize];
                let is_inside = theirs == community;
                tally.add(
                    if is_inside { piece } else { own },
                    link.weight * f32::from(u8::from(is_inside)),
                );
            }
            let (best, _) =
                best_group(tally, &volumes, penalty * strength, (own, -MIN_GAIN * strength));
            if best != own {
                states[vertex][0] = best;
                volumes[best as usize] += strength;
                is_alone[best as usize] = false;
            }
        }
    }
    states.into_iter().map(|[piece, _]| piece).collect()
}

/// The tallied group that a vertex gains most by joining, with that gain; or else the `best` so far.
#[inline(always)]
fn best_group(tally: &mut Tally, volumes: &[f64], cost: f64, mut best: (u32, f64)) -> (u32, f64) {
    tally.drain(|group, weight| {
        let gain = f64::from(weight) - cost * volumes[group as usize];
        best = if gain > best.1 { (group, gain) } else { best };
    });
    best
}
