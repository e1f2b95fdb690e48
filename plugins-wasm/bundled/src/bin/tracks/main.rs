//! A track is an ordered set with no edge inside it. No two edges between two tracks swap order.

#![no_main]

use std::collections::BTreeMap;

use bundled::grid::{self, Takes};
use skein::{Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    grid::begin(graph, Takes::SimpleGraphs);
    let adjacency = graph.adjacency();
    let search = adjacency.search(graph.vertices());
    // Each vertex's track and place, and each track's length.
    let mut places: Vec<Option<(usize, usize)>> = vec![None; graph.vertex_count()];
    let mut lengths = Vec::new();
    // The last place on one track that has a neighbour on another.
    let mut latest = BTreeMap::new();
    for &vertex in &search.order {
        let neighbours: Vec<_> = adjacency.of(vertex).filter_map(|it| places[it]).collect();
        let mut track = search.depth[vertex] % 3;
        while neighbours.iter().any(|&(other, place)| {
            other == track || latest.get(&(other, track)).is_some_and(|&last| last > place)
        }) {
            track += 3;
        }
        lengths.resize(lengths.len().max(track + 1), 0);
        for (other, place) in neighbours {
            latest
                .entry((other, track))
                .and_modify(|last| *last = place.max(*last))
                .or_insert(place);
            latest.insert((track, other), lengths[track]);
        }
        places[vertex] = Some((track, lengths[track]));
        lengths[track] += 1;
    }

    let used: Vec<_> = (0..lengths.len()).filter(|&track| lengths[track] > 0).collect();
    let prime = grid::prime_from(used.len());
    let spot = |track: usize, place: usize| {
        let [x, y, z] = grid::moment(used.partition_point(|&it| it < track), prime);
        [x, y, z + prime * place as i64]
    };
    used.iter().for_each(|&track| grid::guide(spot(track, 0), spot(track, lengths[track] - 1)));
    for &vertex in &search.order {
        let spot = places[vertex].map(|(track, place)| spot(track, place)).unwrap_or_default();
        grid::place(graph, vertex, spot, &format!(", on track {}", spot[0]));
    }
    Ok(())
}
