//! The inside of every community, from coarse to fine, under bounded forces as in `force`.
//!
//! Vertices are in the order of their communities, and points are relative to their community's centre.

use std::ops::Range;

use skein::Rng;
use skein::glam::Vec4;
use skein::kernels::{Network, Term, field, flat, forces};

use crate::communities::{WeightedGraph, leiden};
use crate::dimensions::Dimensions;
use crate::organic::scaling::jitter;

const ATTRACTION: [Term; 2] = [
    Term { strength: 0.1, softening: 0.0, power: 0 },
    Term { strength: 0.8, softening: 1.0, power: 2 },
];
const REPULSION: [Term; 1] = [Term { strength: -1.0, softening: 0.6, power: 5 }];
const OPENING: f32 = 1.5;
/// The pull toward a community's centre. It is stronger along z, so that what a community has to
/// show lies across the front view: in the coarse levels by far.
const GRAVITY: Vec4 = Vec4::new(0.02, 0.02, 0.06, 0.0);
const COARSE_GRAVITY: Vec4 = Vec4::new(0.02, 0.02, 0.6, 0.0);
/// The pull of an edge to another community, which turns its end toward that one.
const OUTWARD_PULL: f32 = 0.04;
/// Weights are scaled toward this mean strength, so that dense communities open up like sparse ones.
const USUAL_STRENGTH: f32 = 8.0;
const MOMENTUM: f32 = 0.9;
const GAIN: f32 = 0.7;
/// Pushes from all sides mostly cancel, so only this share of them slows a vertex.
const PUSH_STIFFNESS: f32 = 0.3;
/// The distance at which communities no longer feel each other's repulsion.
const CLEARANCE: f32 = 4.0;
/// The most that the finest level may cost, and each coarse one, in moves of a vertex.
const WORK: usize = 3_000_000;
const COARSE_WORK: usize = 600_000;

/// The vertices of all communities, or pieces of them.
#[derive(Debug)]
pub struct Level {
    /// Each community's vertices.
    ranges: Vec<Range<usize>>,
    network: Network,
    /// The constant pull of each vertex's edges to other communities, and its mass as `w`.
    biases: Vec<Vec4>,
    gravity: Vec4,
    velocities: Vec<Vec4>,
    /// How many rounds it can afford.
    pub rounds: usize,
}

/// What a level is made from.
#[derive(Debug)]
pub struct Insides {
    /// Has only the edges inside communities.
    pub graph: WeightedGraph,
    pub ranges: Vec<Range<usize>>,
    /// For each vertex, the sum of the directions of its edges to other communities.
    pub outward: Vec<Vec4>,
}

impl Insides {
    /// The next level, with each vertex's piece in it; `None` if it would hardly be smaller.
    fn coarsen(&self, random: &mut Rng) -> Option<(Self, Vec<u32>)> {
        let (pieces, count) = leiden::coarsen(&self.graph, random);
        (count * 10 < pieces.len() * 9).then(|| {
            // Pieces are numbered as they first appear, so they too are in the order of their communities.
            let first = |vertex: usize| pieces.get(vertex).map_or(count, |&piece| piece as usize);
            let ranges = self.ranges.iter().map(|it| first(it.start)..first(it.end)).collect();
            let mut outward = vec![Vec4::ZERO; count];
            pieces.iter().zip(&self.outward).for_each(|(&it, pull)| outward[it as usize] += pull);
            (Self { graph: self.graph.quotient(&pieces, count), ranges, outward }, pieces)
        })
    }

    /// A first drawing of these vertices, from drawings of ever larger pieces.
    pub fn start(&self, dimensions: Dimensions, random: &mut Rng) -> Vec<Vec4> {
        let Some((coarse, pieces)) = self.coarsen(random) else {
            return self
                .graph
                .vertices()
                .map(|_| dimensions.project(jitter(random, 1.5)))
                .collect();
        };
        let mut points = coarse.start(dimensions, random);
        let mut level = Level::new(&coarse, false);
        for round in 1..=level.rounds {
            level.relax(&mut points, round as f32 / level.rounds as f32);
        }
        let mut finer = Vec::with_capacity(pieces.len());
        for (range, coarse) in self.ranges.iter().zip(&coarse.ranges) {
            let growth = range.len() as f32 / coarse.len() as f32;
            let scale = if dimensions == Dimensions::Two { growth.sqrt() } else { growth.cbrt() };
            finer.extend(pieces[range.clone()].iter().map(|&piece| {
                points[piece as usize] * scale + dimensions.project(jitter(random, 0.3))
            }));
        }
        finer
    }
}

impl Level {
    pub fn new(Insides { graph, ranges, outward }: &Insides, is_finest: bool) -> Self {
        let (mut starts, mut biases) = (vec![0], Vec::with_capacity(graph.vertex_count()));
        let (mut neighbours, mut weights) =
            (Vec::with_capacity(graph.link_count()), Vec::with_capacity(graph.link_count()));
        // Not the graph's own strengths, which count the edges inside a piece too.
        let strength = |vertex| graph.links(vertex).iter().map(|it| it.weight).sum::<f32>() + 1e-3;
        for range in ranges {
            let usual = range.clone().map(strength).sum::<f32>() / range.len() as f32;
            let factor = USUAL_STRENGTH / usual.max(0.1);
            let factor = if is_finest { factor.sqrt() } else { factor };
            let common = mean(&outward[range.clone()]);
            for vertex in range.clone() {
                neighbours.extend(graph.links(vertex).iter().map(|link| link.target));
                weights.extend(graph.links(vertex).iter().map(|link| link.weight * factor));
                starts.push(neighbours.len() as u32);
                let pull = (outward[vertex] - common) * (OUTWARD_PULL * factor);
                biases.push(pull.with_w((strength(vertex) / usual).sqrt().max(0.2)));
            }
        }
        let cost = graph.vertex_count() + graph.link_count() / 32;
        let rounds = match is_finest {
            true => (WORK / cost).clamp(2, 32) + (20_000 / cost).min(32),
            false => (COARSE_WORK / cost).clamp(2, 16),
        };
        Self {
            ranges: ranges.clone(),
            network: Network::new(&starts, &neighbours, &[], &weights),
            velocities: vec![Vec4::ZERO; biases.len()],
            biases,
            gravity: if is_finest { GRAVITY } else { COARSE_GRAVITY },
            rounds,
        }
    }

    /// Moves every point once, and keeps each community's mean at 0. `share` rises to 1 over the rounds.
    pub fn relax(&mut self, points: &mut [Vec4], share: f32) {
        let pulls = self.network.forces(flat(points), &ATTRACTION);
        let pushes = field(flat(&self.in_a_row(points)), &REPULSION, OPENING);
        let momentum = MOMENTUM * (1.0 - 0.6 * share.powi(8));
        let sums = forces(&pulls).zip(forces(&pushes)).zip(&self.biases);
        for ((point, velocity), ((pull, push), bias)) in
            points.iter_mut().zip(&mut self.velocities).zip(sums)
        {
            let force = pull + bias + (push - self.gravity * *point) * bias.w;
            let stiffness = pull.w + (PUSH_STIFFNESS * push.w + self.gravity.z) * bias.w;
            let step = (force * (GAIN / stiffness)).with_w(0.0);
            *velocity = *velocity * momentum + step;
            *point += *velocity * momentum + step;
        }
        for range in &self.ranges {
            let centre = mean(&points[range.clone()]);
            points[range.clone()].iter_mut().for_each(|point| *point -= centre);
        }
    }

    /// The points with their masses, and the communities side by side along x, so that one call of
    /// the kernel serves them all.
    fn in_a_row(&self, points: &[Vec4]) -> Vec<Vec4> {
        let (mut row, mut end) = (Vec::with_capacity(points.len()), 0.0);
        for range in &self.ranges {
            let (own, biases) = (&points[range.clone()], &self.biases[range.clone()]);
            let reach = own.iter().fold(Vec4::ZERO, |reach, point| reach.max(point.abs())).x;
            let offset = Vec4::X * (end + reach);
            row.extend(own.iter().zip(biases).map(|(point, bias)| (point + offset).with_w(bias.w)));
            end += 2.0 * reach + CLEARANCE;
        }
        row
    }
}

/// With a `w` of 0.
pub fn mean(points: &[Vec4]) -> Vec4 {
    (points.iter().sum::<Vec4>() / points.len() as f32).with_w(0.0)
}
