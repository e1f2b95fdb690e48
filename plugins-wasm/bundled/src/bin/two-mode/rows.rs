//! Orders of two rows with few crossings: sweeps by barycentres, and then sifting.

use bundled::sizes::ordered;
use skein::{Adjacency, Vertex};

use crate::{barycentre, middle};

const SWEEPS: usize = 24;
/// A small graph is tried from this many orders, as far as `WORK` allows.
const MAX_STARTS: usize = 24;
/// About how many steps the starts may take together.
const WORK: usize = 1_000_000;
/// A round of sifting takes vertices × edges steps, and is left out above this many.
const MAX_SIFTING: usize = 10_000_000;

#[derive(Clone)]
struct Rows<'a> {
    adjacency: &'a Adjacency,
    rows: [Vec<Vertex>; 2],
    /// Each vertex's place in its row.
    ranks: Vec<usize>,
}

/// Each vertex's x, and a z of 0.
pub fn arrange(adjacency: &Adjacency, rows: [Vec<Vertex>; 2]) -> Vec<[f64; 2]> {
    let steps = adjacency.vertex_count() * adjacency.neighbours.len();
    let mut start = Rows { adjacency, rows, ranks: vec![0; adjacency.vertex_count()] };
    let mut random = skein::random();
    let attempt = |_| {
        (0..2).for_each(|side| start.rank(side));
        let mut best = start.clone().swept();
        if steps <= MAX_SIFTING {
            best.sift();
        }
        start.rows.iter_mut().for_each(|row| random.shuffle(row));
        best
    };
    let starts = 0..(WORK / steps.max(1)).clamp(1, MAX_STARTS);
    starts.map(attempt).min_by_key(Rows::crossings).map(|best| best.spots()).unwrap_or_default()
}

impl Rows<'_> {
    fn rank(&mut self, side: usize) {
        self.rows[side].iter().enumerate().for_each(|(rank, &vertex)| self.ranks[vertex] = rank);
    }

    fn spots(&self) -> Vec<[f64; 2]> {
        let mut spots = vec![[0.0; 2]; self.ranks.len()];
        for row in &self.rows {
            row.iter().for_each(|&vertex| spots[vertex][0] = middle(self.ranks[vertex], row.len()));
        }
        spots
    }

    /// The best of the orders that the sweeps pass through.
    fn swept(mut self) -> Self {
        let mut best = (self.crossings(), self.clone());
        for side in (0..SWEEPS).map(|sweep| sweep % 2) {
            let spots = self.spots();
            self.rows[side]
                .sort_by_cached_key(|&it| ordered(barycentre(self.adjacency, &spots, it, 0)));
            self.rank(side);
            let crossings = self.crossings();
            if crossings < best.0 {
                best = (crossings, self.clone());
            }
        }
        best.1
    }

    /// Moves each vertex in turn to the best place in its row, until that gains nothing.
    fn sift(&mut self) {
        for _ in 0..SWEEPS {
            let gain: i64 = (0..2).map(|side| self.sift_row(side)).sum();
            if gain == 0 {
                return;
            }
        }
    }

    /// Gives the number of crossings that went.
    fn sift_row(&mut self, side: usize) -> i64 {
        let mut gain = 0;
        for vertex in self.rows[side].clone() {
            // For an edge that ends at each place of the other row: how many more of this vertex's
            // edges cross it once the vertex has passed it from left to right.
            let mut changes = vec![0_i64; self.rows[1 - side].len()];
            self.adjacency.of(vertex).for_each(|other| changes[self.ranks[other]] = 1);
            let (mut left, mut right) = (0, self.adjacency.degree(vertex) as i64);
            for change in &mut changes {
                let own = *change;
                right -= own;
                *change = left - right;
                left += own;
            }
            let row = &mut self.rows[side];
            let old = row.iter().position(|&it| it == vertex).unwrap_or_default();
            row.remove(old);
            let mut costs = vec![0];
            for (place, &passed) in row.iter().enumerate() {
                let change: i64 = self.adjacency.of(passed).map(|it| changes[self.ranks[it]]).sum();
                costs.push(costs[place] + change);
            }
            let best =
                (0..costs.len()).min_by_key(|&it| (costs[it], it.abs_diff(old))).unwrap_or(old);
            gain += costs[old] - costs[best];
            row.insert(best, vertex);
        }
        self.rank(side);
        gain
    }

    /// Counts, with a Fenwick tree, the earlier edges that end to the right of each.
    fn crossings(&self) -> u64 {
        let size = self.rows[1].len();
        let (mut tree, mut crossings) = (vec![0_u64; size + 1], 0);
        for &vertex in &self.rows[0] {
            let from_right = self.adjacency.of(vertex).map(|other| size - self.ranks[other]);
            for mut node in from_right.clone().map(|place| place - 1) {
                while node > 0 {
                    crossings += tree[node];
                    node &= node - 1;
                }
            }
            for mut node in from_right {
                while node <= size {
                    tree[node] += 1;
                    node += node & node.wrapping_neg();
                }
            }
        }
        crossings
    }
}
