//! Each colour class on lines of its own, no two of which lie in one plane.

#![no_main]

use std::cmp::Reverse;

use bundled::grid::{self, Takes};
use skein::{Adjacency, Graph, Result, Vertex};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    grid::begin(graph, Takes::SimpleGraphs);
    let adjacency = graph.adjacency();
    let colours = two_colours(&adjacency).unwrap_or_else(|| greedy_colours(&adjacency));
    let mut classes = vec![Vec::new(); colours.iter().max().map_or(1, |most| most + 1)];
    graph.vertices().for_each(|vertex| classes[colours[vertex]].push(vertex));

    let most = graph.vertex_count().div_ceil(classes.len()).max(1);
    let pieces: Vec<&[Vertex]> = classes.iter().flat_map(|class| class.chunks(most)).collect();
    let prime = grid::prime_from((2 * pieces.len()).saturating_sub(1));
    for (line, piece) in (0..).zip(pieces) {
        let spot = |place: usize| {
            let along = line * line % prime + place as i64 * prime;
            [line, along, line * along]
        };
        grid::guide(spot(0), spot(piece.len() - 1));
        for (place, &vertex) in piece.iter().enumerate() {
            grid::place(graph, vertex, spot(place), &format!(", with colour {}", colours[vertex]));
        }
    }
    Ok(())
}

/// A greedy colouring need not find these.
fn two_colours(adjacency: &Adjacency) -> Option<Vec<usize>> {
    let colours: Vec<_> =
        adjacency.search(adjacency.vertices()).depth.iter().map(|it| it % 2).collect();
    let differs =
        |vertex: Vertex| adjacency.of(vertex).all(|other| colours[other] != colours[vertex]);
    adjacency.vertices().all(differs).then_some(colours)
}

/// By falling degree, each vertex takes the first colour that no neighbour has.
fn greedy_colours(adjacency: &Adjacency) -> Vec<usize> {
    let mut order: Vec<_> = adjacency.vertices().collect();
    order.sort_unstable_by_key(|&vertex| (Reverse(adjacency.degree(vertex)), vertex));
    let mut colours = vec![usize::MAX; order.len()];
    for vertex in order {
        let mut is_taken = vec![false; adjacency.degree(vertex) + 1];
        for neighbour in adjacency.of(vertex) {
            is_taken.get_mut(colours[neighbour]).into_iter().for_each(|it| *it = true);
        }
        colours[vertex] = is_taken.iter().take_while(|&&it| it).count();
    }
    colours
}
