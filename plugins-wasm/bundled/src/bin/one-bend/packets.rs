//! The two closed forms. Both cut the vertices into runs, or packets, each on a line, and give
//! each edge inside a packet a page: a half-plane on that line.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bundled::grid::{self, Spot, Takes};
use skein::{Graph, Vertex};

pub fn morin_wood(graph: &mut Graph) {
    let count = graph.vertex_count() as i64;
    let packets = (1..).find(|&packets| 16_i64.pow(packets) >= count).unwrap_or(1);
    let size = ((count - 1) / i64::from(packets) + 1).max(1);
    let spot = |vertex: i64| [2 * (vertex / size), vertex, 0];
    draw(graph, size, packets.into(), spot, |low, high, page| {
        let packet = low / size;
        match page {
            Some([across, down]) => [2 * packet + across, low, -down],
            None => {
                [2 * packet + 1, high, 4_i64.pow(packets - 1 - packet as u32) * size - low % size]
            }
        }
    });
}

/// The packets stand on a parabola, whose chords clear every packet between their ends.
pub fn parabola(graph: &mut Graph) {
    let count = graph.vertex_count() as i64;
    let packets = ((count as f64).sqrt().sqrt().round() as i64).max(1);
    let size = ((count - 1) / packets + 1).max(1);
    let curve = |x: i64| size * (x - packets) * (x - packets + 1) / 2;
    let spot = |vertex: i64| {
        let x = 2 * (vertex / size);
        [x, curve(x) + vertex % size, vertex]
    };
    draw(graph, size, packets, spot, |low, high, page| {
        let [x, y, z] = spot(low);
        let slope = curve(x + 1) - curve(x);
        match page {
            Some([across, up]) => [x + across, y + slope * across + up, z],
            None => [x + 1, y + slope, high],
        }
    });
}

/// `bend` takes an edge's lower and higher end, and its page's direction if they share a packet.
fn draw(
    graph: &mut Graph,
    size: i64,
    widest: i64,
    spot: impl Fn(i64) -> Spot,
    bend: impl Fn(i64, i64, Option<[i64; 2]>) -> Spot,
) {
    grid::begin(graph, Takes::SimpleGraphs);
    let (packet, last) = (|vertex: Vertex| vertex as i64 / size, graph.vertex_count() as i64 - 1);
    for first in (0..=last).step_by(size as usize) {
        grid::guide(spot(first), spot(last.min(first + size - 1)));
    }
    for vertex in graph.vertices() {
        grid::place(graph, vertex, spot(vertex as i64), &format!(", in packet {}", packet(vertex)));
    }

    let pairs = (1..).flat_map(|second| (1..=widest).map(move |first| [first, second]));
    let mut unused =
        pairs.filter(|&[first, second]| (2..=first).all(|it| first % it != 0 || second % it != 0));
    // The directions of the pages; those in use, by where their last edge ends; and the free ones.
    let (mut pages, mut busy, mut free) = (Vec::new(), BinaryHeap::new(), BinaryHeap::new());
    for (low, high, edge) in grid::edges_in_order(graph).into_iter().filter(|it| it.0 != it.1) {
        let (mut direction, mut why) = (None, " between two packets".into());
        if packet(low) == packet(high) {
            while let Some(&Reverse((_, page))) =
                busy.peek().filter(|Reverse((end, _))| *end <= low)
            {
                busy.pop();
                free.push(Reverse(page));
            }
            let page = free.pop().map_or(pages.len(), |Reverse(page)| page);
            pages.extend(unused.by_ref().take(usize::from(page == pages.len())));
            busy.push(Reverse((high, page)));
            (direction, why) = (Some(pages[page]), format!(" on page {page}"));
        }
        grid::route(graph, edge, low, &[bend(low as i64, high as i64, direction)], &why);
    }
}
