//! Bounded forces, shaped like Student's t-distribution, from a rough stress layout.
//!
//! The stress layout has the shape of the whole right, so the repulsion can be short in range, and
//! the sum over far points coarse.

#![no_main]

use bundled::organic::scaling::jitter;
use bundled::organic::{self, Method, Options, Part, Stress};
use skein::glam::Vec4;
use skein::kernels::{Network, Term, field, flat, forces};
use skein::{Graph, Result, Rng};

skein::plugin!(run);

const ATTRACTION: [Term; 2] = [
    Term { strength: 0.1, softening: 0.0, power: 0 },
    Term { strength: 0.8, softening: 1.0, power: 2 },
];
/// The first term is bounded, so strong pulls can bring vertices onto one point. The second is not,
/// and parts them in the last rounds.
const REPULSION: [Term; 2] = [
    Term { strength: -1.0, softening: 0.6, power: 5 },
    Term { strength: -0.002, softening: 1e-4, power: 3 },
];
/// The share of the rounds after which both terms of the repulsion act.
const PARTING_FROM: f32 = 0.88;
const OPENING: f32 = 1.5;
const STRESS_PIVOTS: usize = 64;
const STRESS_ROUNDS: usize = 10;
const ROUNDS: usize = 44;
const MOMENTUM: f32 = 0.9;
const GAIN: f32 = 0.7;
/// The gain falls by this share. At its full value, the neighbours on a path swing against each other.
const COOLING: f32 = 0.7;
/// Pushes from all sides mostly cancel, so only this share of them slows a vertex.
const PUSH_STIFFNESS: f32 = 0.3;

struct Forces {
    /// Until the forces take over, with the number of its rounds so far.
    stress: Option<(Stress, usize)>,
    network: Network,
    masses: Vec<f32>,
    velocities: Vec<Vec4>,
    rounds: usize,
    /// Whether both terms of the repulsion act.
    is_parting: bool,
}

fn run(graph: &mut Graph) -> Result {
    let rounds: usize = skein::parameter("rounds");
    organic::lay_out(graph, Options::from_parameters(), |_, part, random| {
        let mean_degree = part.adjacency.neighbours.len() as f32 / part.len() as f32;
        let mass = |vertex| (part.adjacency.degree(vertex) as f32 / mean_degree).sqrt();
        Box::new(Forces {
            stress: Some((Stress::new(part, STRESS_PIVOTS, STRESS_ROUNDS, random), 0)),
            network: part.network(&Vec::from_iter(part.lengths.iter().map(|it| it.recip()))),
            masses: part.adjacency.vertices().map(mass).collect(),
            velocities: vec![Vec4::ZERO; part.len()],
            // A small part can afford to settle fully.
            rounds: if rounds == 0 { ROUNDS + part.len().min(40_000 / part.len()) } else { rounds },
            is_parting: false,
        })
    })
}

impl Forces {
    /// The pulls and the pushes.
    fn sums(&self, points: &[Vec4]) -> Vec<Vec<f32>> {
        let points: Vec<_> =
            points.iter().zip(&self.masses).map(|(it, &mass)| it.with_w(mass)).collect();
        let terms = if self.is_parting { 2 } else { 1 };
        let mut pushes = field(flat(&points), &REPULSION[..terms], OPENING);
        for (push, mass) in pushes.as_chunks_mut().0.iter_mut().zip(&self.masses) {
            *push = (Vec4::from(*push) * mass).into();
        }
        vec![self.network.forces(flat(&points), &ATTRACTION), pushes]
    }
}

impl Method for Forces {
    fn sketch(&self, part: &Part) -> Option<Vec<Vec4>> {
        self.stress.as_ref()?.0.sketch(part)
    }

    fn start(&mut self, part: &Part, random: &mut Rng) -> Vec<Vec4> {
        self.stress.as_mut().map(|(stress, _)| stress.start(part, random)).unwrap_or_default()
    }

    fn share(&self, round: usize) -> Option<f32> {
        let share = organic::share_of(round, STRESS_ROUNDS + self.rounds)?;
        // Pins take hold from half way, by when the drawing must have its own scale.
        Some(if self.stress.is_some() { share.min(0.25) } else { share })
    }

    fn relax(&mut self, part: &Part, points: &mut [Vec4], share: f32, random: &mut Rng) {
        if let Some((stress, done)) = &mut self.stress {
            *done += 1;
            stress.relax(part, points, *done as f32 / STRESS_ROUNDS as f32, random);
            if *done == STRESS_ROUNDS {
                let scale = self.resume(part, points, random);
                points.iter_mut().for_each(|point| *point *= scale);
            }
            return;
        }
        if share > PARTING_FROM && !std::mem::replace(&mut self.is_parting, true) {
            // Points that coincide exert nothing on each other.
            points.iter_mut().for_each(|it| *it += part.dimensions.project(jitter(random, 0.01)));
        }
        let (sums, momentum) = (self.sums(points), MOMENTUM * (1.0 - 0.6 * share.powi(8)));
        let gain = GAIN * (1.0 - COOLING * share.powi(4));
        for (vertex, (pull, push)) in forces(&sums[0]).zip(forces(&sums[1])).enumerate() {
            let step = ((pull + push) * (gain / (pull.w + PUSH_STIFFNESS * push.w))).with_w(0.0);
            self.velocities[vertex] = self.velocities[vertex] * momentum + step;
            points[vertex] += self.velocities[vertex] * momentum + step;
        }
    }

    fn unit(&self, part: &Part, points: &[Vec4]) -> f32 {
        part.mean_length(points)
    }

    fn resume(&mut self, _: &Part, points: &[Vec4], _: &mut Rng) -> f32 {
        self.stress = None;
        organic::balanced_scale(points, |points| self.sums(points))
    }
}
