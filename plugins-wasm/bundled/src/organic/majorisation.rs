//! Sparse stress: each vertex keeps its distance from the vertices near it, and from pivots that
//! stand for all the rest.
//!
//! All vertices move at once, each to where its springs would balance, with Nesterov's momentum.
//! The early rounds use a few of the pivots, drawn afresh each time, which is cheap and shakes the
//! drawing out of poor minima. They also weigh all distances nearly alike, since the stiff short
//! springs would let a long, thin graph find its shape only slowly.

use std::iter;

use skein::glam::Vec4;
use skein::kernels::{DistanceTable, Network, flat, forces};
use skein::{Rng, Vertex};

use super::method::{Method, share_of};
use super::part::Part;
use super::scaling::{self, RUN, jitter};
use super::{sketch, twins};

/// Pivots times the root of the number of vertices: a larger part has less to gain from each.
const PIVOT_BUDGET: f32 = 32_000.0;
/// How many pivots the start is made from, and the least that a part has.
const START_PIVOTS: usize = 64;
const SKETCH_PIVOTS: usize = 5;
const MAX_PIVOTS: usize = 1024;
/// A part is small below this many vertices, and long if its vertices are this far apart on average.
const SMALL: usize = 2000;
const LONG: f32 = 60.0;
const MAX_SPARE_ROUNDS: usize = 160;
/// The most that further rounds may cost, in moves of a vertex.
const SPARE_WORK: usize = 1_000_000;
/// The share of the rounds after which short distances have their full weight.
const SHARP_FROM: f32 = 0.7;
/// How many of the vertices that are two edges away hold a vertex.
const COUSINS: usize = 2;

/// How the work is spread over the rounds.
#[derive(Clone, Copy, Debug)]
struct Schedule {
    min_rounds: usize,
    /// The share of the rounds after which all pivots act, and the power by which their number grows.
    all_pivots_from: f32,
    growth: i32,
    /// The near springs are left out while their weight is below this.
    min_near_weight: f32,
    /// In the first round and in the last.
    momentum: [f32; 2],
}

/// In a long part the near springs soon freeze the noise that few pivots leave, and in a small one
/// there is no time to save.
const CAREFUL: Schedule = Schedule {
    min_rounds: 32,
    all_pivots_from: 0.8,
    growth: 2,
    min_near_weight: 0.1,
    momentum: [0.9, 0.3],
};
const BRISK: Schedule = Schedule {
    min_rounds: 21,
    all_pivots_from: 0.95,
    growth: 3,
    min_near_weight: 0.25,
    momentum: [0.8, 0.5],
};

/// The sums that hold a part in shape.
#[derive(Debug)]
pub struct Stress {
    pivots: Vec<u32>,
    network: Network,
    /// Each with the number of its pivots. The start needs only the first.
    tables: Vec<(DistanceTable, usize)>,
    /// `None` until a round needs it. If every vertex is a pivot the sums are exact, and none does.
    near: Option<Network>,
    /// The mean distance to the nearest pivot, or 0 if the sums are exact. Nearer than this, a
    /// pivot must not pull with the weight of all that it stands for.
    reach: f32,
    /// The mean distance to any pivot.
    span: f32,
    /// How far each twin is drawn from where the springs put it.
    twins: Vec<(Vertex, Vec4)>,
    velocities: Vec<Vec4>,
    rounds: usize,
    schedule: Schedule,
}

impl Stress {
    /// With this many pivots and rounds, or with 0 as many as suit the part.
    pub fn new(part: &Part, pivots: usize, rounds: usize, random: &mut Rng) -> Self {
        // Paths with lengths are much slower to find.
        let budget = if part.lengths.is_empty() { PIVOT_BUDGET } else { PIVOT_BUDGET / 2.0 };
        let suited =
            ((budget / (part.len() as f32).sqrt()) as usize).clamp(START_PIVOTS, MAX_PIVOTS);
        let pivots = if pivots == 0 { suited.next_multiple_of(START_PIVOTS) } else { pivots };
        Self {
            pivots: scaling::pivots(part.len(), pivots, random),
            network: part.network(&[]),
            tables: Vec::new(),
            near: None,
            reach: 0.0,
            span: 0.0,
            twins: Vec::new(),
            velocities: Vec::new(),
            rounds,
            schedule: CAREFUL,
        }
    }

    /// The mean distance between two vertices. It comes from searches that the start needs anyway,
    /// and changes no result.
    pub fn mean_distance(&mut self, part: &Part) -> f32 {
        self.measure(START_PIVOTS);
        self.mean_distances(part, &mut Rng::with_seed(0)).1
    }

    /// Finds the distances from the pivots before number `end`, where that is still to do.
    fn measure(&mut self, end: usize) {
        let done = self.tables.iter().map(|&(_, count)| count).sum();
        if let Some(pivots @ [_, ..]) = self.pivots.get(done..end.min(self.pivots.len())) {
            self.tables.push((self.network.distances(pivots), pivots.len()));
        }
    }

    fn prepare(&mut self, part: &Part, random: &mut Rng) {
        self.measure(self.pivots.len());
        let (reach, span) = self.mean_distances(part, random);
        self.span = span;
        if self.pivots.len() < part.len() {
            self.reach = reach;
            self.twins = twins::offsets(part);
        }
        self.velocities = vec![Vec4::ZERO; part.len()];
    }

    /// The mean distance from a vertex to the nearest pivot that is not itself, and to any pivot.
    fn mean_distances(&self, part: &Part, random: &mut Rng) -> (f32, f32) {
        let sample = scaling::pivots(part.len(), RUN, random);
        let (mut nearest, mut any) = (0.0, 0.0);
        for &vertex in &sample {
            let rows: Vec<_> = self.tables.iter().map(|(table, _)| table.read(&[vertex])).collect();
            let distances = rows.iter().flatten().copied().filter(|&distance| distance > 0.0);
            nearest += distances.clone().fold(f32::MAX, f32::min);
            any += distances.sum::<f32>() / rows.iter().map(Vec::len).sum::<usize>() as f32;
        }
        (nearest / sample.len() as f32, any / sample.len() as f32)
    }

    /// The softening of the pivots' springs in this round, and the weight left to the near ones.
    fn blur(&self, share: f32) -> (f32, f32) {
        let (widest, finest) = (self.span / 2.0, self.reach.max(1.0));
        let blur = widest * (0.3 * finest / widest).powf(share / SHARP_FROM);
        let blur = if share < SHARP_FROM && widest > finest { blur * blur } else { 0.0 };
        (self.reach * self.reach + blur, finest * finest / (finest * finest + blur))
    }

    /// The share of the rounds, at the end, in which the near springs act. In a large graph of short
    /// paths they are too weak against the pivots' to be worth their cache misses for long.
    fn near_share(&self, part: &Part) -> f32 {
        let count = part.len() as f32;
        let (near, far) =
            (part.adjacency.neighbours.len() as f32 / count, count / (self.span * self.span));
        let share = if part.len() > self.pivots.len() { 30.0 * near / far } else { 0.0 };
        if share * CAREFUL.min_rounds as f32 >= 1.0 { share } else { 0.0 }
    }

    /// How many vertices each pivot stands for in this round.
    fn weights(&self, part: &Part, share: f32, random: &mut Rng) -> Vec<f32> {
        let mut weights = vec![0.0; self.pivots.len()];
        let runs = weights.len().div_ceil(RUN);
        let Schedule { all_pivots_from, growth, .. } = self.schedule;
        let wanted = (runs as f32 * (share / all_pivots_from).powi(growth)) as usize + 1;
        let first = random.usize(..runs);
        for run in first..first + wanted.min(runs) {
            weights.chunks_mut(RUN).nth(run % runs).unwrap_or_default().fill(1.0);
        }
        let each = part.len() as f32 / weights.iter().sum::<f32>();
        weights.into_iter().map(|weight| weight * each).collect()
    }
}

impl Method for Stress {
    fn sketch(&self, part: &Part) -> Option<Vec<Vec4>> {
        (part.len() >= sketch::MIN_VERTICES).then(|| {
            let random = &mut Rng::with_seed(0);
            let pivots = scaling::pivots(part.len(), SKETCH_PIVOTS, random);
            let table = self.network.distances(&pivots);
            let mut points = scaling::scale(|it| table.read(it), &pivots, part.len(), random);
            points
                .iter_mut()
                .for_each(|it| *it = part.dimensions.project(*it + jitter(random, 0.5)));
            points
        })
    }

    fn start(&mut self, part: &Part, random: &mut Rng) -> Vec<Vec4> {
        self.measure(START_PIVOTS);
        let (table, count) = &self.tables[0];
        let mut points =
            scaling::scale(|it| table.read(it), &self.pivots[..*count], part.len(), random);
        // Scaling leaves a path on a line and twins on one spot, where no force would part them.
        points.iter_mut().for_each(|it| *it = part.dimensions.project(*it + jitter(random, 0.3)));
        if self.rounds == 0 {
            // A long, thin part takes longer to unbend, and a small one can afford to.
            let (_, span) = self.mean_distances(part, random);
            let wanted = if part.len() < SMALL { part.len() } else { span as usize / 4 };
            self.schedule = if part.len() < SMALL || span > LONG { CAREFUL } else { BRISK };
            let spare = wanted.min(SPARE_WORK / part.len()).min(MAX_SPARE_ROUNDS);
            self.rounds = self.schedule.min_rounds + spare;
        }
        points
    }

    fn share(&self, round: usize) -> Option<f32> {
        share_of(round, self.rounds)
    }

    fn relax(&mut self, part: &Part, points: &mut [Vec4], share: f32, random: &mut Rng) {
        if self.velocities.is_empty() {
            self.prepare(part, random);
        }
        self.twins.iter().for_each(|&(twin, offset)| points[twin] -= offset);
        let (softening, near_weight) = self.blur(share);
        let weights = self.weights(part, share, random);
        let (mut rest, mut far) = (&weights[..], Vec::new());
        for (table, count) in &self.tables {
            let weights = rest.split_off(..*count).unwrap_or_default();
            if weights.iter().any(|&weight| weight > 0.0) {
                let sums = table.springs(flat(points), weights, softening);
                far.iter_mut().zip(&sums).for_each(|(total, sum)| *total += sum);
                far = if far.is_empty() { sums } else { far };
            }
        }
        let has_near =
            near_weight > self.schedule.min_near_weight && share > 1.0 - self.near_share(part);
        let near = has_near.then(|| self.near.get_or_insert_with(|| near_network(part, random)));
        let near = near.map(|near| near.springs(flat(points))).unwrap_or_default();
        let near = forces(&near).map(|force| force * near_weight).chain(iter::repeat(Vec4::ZERO));

        // Where both ends of a spring move, a full step by each would overshoot.
        let gain = match part.len() {
            count if count > self.pivots.len() => 1.25,
            ..16 => 0.6,
            _ => 0.85,
        };
        let [first, last] = self.schedule.momentum;
        let momentum = first + (last - first) * share.powi(8);
        let sums = forces(&far).zip(near);
        for ((point, velocity), (far, near)) in
            points.iter_mut().zip(&mut self.velocities).zip(sums)
        {
            let step = ((far + near) * (gain / (far.w + 2.0 * near.w).max(1e-20))).with_w(0.0);
            *velocity = *velocity * momentum + step;
            *point += *velocity * momentum + step;
        }
        self.twins.iter().for_each(|&(twin, offset)| points[twin] += offset);
    }
}

/// Each vertex's arcs to its neighbours, and to a sample of those that are two edges away.
fn near_network(part: &Part, random: &mut Rng) -> Network {
    /// The pivots near a vertex are softened, and its edges make up for that.
    const EDGE_WEIGHT: f32 = 1.5;
    const WEIGHT_PER_PATH: f32 = 0.25 / COUSINS as f32;
    /// Beyond this many paths of two edges, the pivots are a better sample of their ends.
    const MAX_PATHS: usize = 64;

    let adjacency = &part.adjacency;
    let most = adjacency.neighbours.len() + COUSINS * part.len();
    let (mut starts, mut neighbours) = (vec![0], Vec::with_capacity(most));
    let (mut lengths, mut weights) = (Vec::with_capacity(most), Vec::with_capacity(most));
    for vertex in adjacency.vertices() {
        let arcs = adjacency.arcs(vertex);
        let own = &adjacency.neighbours[arcs.clone()];
        neighbours.extend_from_slice(own);
        lengths.extend(arcs.clone().map(|arc| part.length(arc)));
        weights.resize(neighbours.len(), EDGE_WEIGHT);
        for _ in 0..COUSINS {
            let first = random.usize(arcs.clone());
            let onward = adjacency.arcs(adjacency.neighbours[first] as usize);
            let second = random.usize(onward.clone());
            let cousin = adjacency.neighbours[second];
            if cousin as usize != vertex && !own.contains(&cousin) {
                neighbours.push(cousin);
                lengths.push(part.length(first) + part.length(second));
                weights.push(
                    WEIGHT_PER_PATH * arcs.len().saturating_mul(onward.len()).min(MAX_PATHS) as f32,
                );
            }
        }
        starts.push(neighbours.len() as u32);
    }
    Network::new(&starts, &neighbours, &lengths, &weights)
}
