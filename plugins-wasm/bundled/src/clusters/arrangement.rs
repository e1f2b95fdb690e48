//! Where each community's ball goes.

use skein::glam::Vec4;
use skein::kernels::{Network, Term, field, flat, forces};
use skein::{Point, Rng};

use super::axes::PrincipalAxes;
use crate::communities::WeightedGraph;
use crate::dimensions::Dimensions;
use crate::organic::scaling::jitter;
use crate::sizes::ordered;

/// Noack's LinLog forces, which set groups of communities apart in their turn.
const ATTRACTION: [Term; 1] = [Term { strength: 1.0, softening: 0.01, power: 1 }];
const REPULSION: [Term; 1] = [Term { strength: -0.5, softening: 0.01, power: 2 }];
const GRAVITY: f32 = 0.1;
const FORCE_ROUNDS: usize = 100;
const PACKING_ROUNDS: usize = 120;
/// The share of the front view that the discs fill before they are pushed apart.
const DENSITY: f32 = 0.7;
/// The spread of the centres along each axis, against that of an even disc. Screens are wide.
const SPREAD: Point = Point::new(1.1, 0.9, 0.8);
/// The farthest that a centre lies from the plane z = 0, as a share of the front view's radius.
const MAX_DEPTH: f32 = 0.45;

/// A centre for each vertex of the graph of the communities, with its radius as `w`. Seen along z,
/// the discs do not overlap, and those with many edges between them are near each other.
pub fn arrange(
    graph: &WeightedGraph,
    radii: &[f32],
    dimensions: Dimensions,
    random: &mut Rng,
) -> Vec<Vec4> {
    let area: f32 = radii.iter().map(|radius| radius * radius).sum();
    let masses: Vec<_> = radii.iter().map(|radius| radius * radius / area).collect();
    let network = affinities(graph, &masses);
    let points = free_layout(&network, &masses, dimensions, random);

    let axes = PrincipalAxes::of(points.iter().copied());
    let scale = SPREAD * f64::from((area / DENSITY).sqrt() / 2.0)
        / axes.deviations.max(Point::splat(0.2 * axes.deviations.x));
    let place = |(&point, &radius)| (axes.coordinates(point) * scale).as_vec3().extend(radius);
    let mut balls: Vec<_> =
        points.iter().zip(radii).map(place).map(|it| dimensions.project(it)).collect();

    let mut collisions = Collisions::new(balls.len());
    let linear = [Term { strength: 1.0, softening: 0.0, power: 0 }];
    for round in 0..PACKING_ROUNDS {
        let rate = (1.0 - 1.25 * round as f32 / PACKING_ROUNDS as f32).max(0.0);
        let pulls = network.forces(flat(&balls), &linear);
        for (ball, pull) in balls.iter_mut().zip(forces(&pulls)) {
            let step = 0.06 * pull / pull.w.max(f32::MIN_POSITIVE) - 0.02 * *ball;
            *ball += (step * rate).with_z(0.0).with_w(0.0);
        }
        collisions.resolve(&mut balls, Dimensions::Two);
    }
    limit_depth(&mut balls);
    balls
}

/// Keeps the balls within the sphere about their discs. A stray small one would otherwise make the
/// whole look smaller, and in perspective a near one would hide those behind it.
fn limit_depth(balls: &mut [Vec4]) {
    let outermost = |ball: &Vec4| ball.x.hypot(ball.y) + ball.w;
    let radius = balls.iter().map(outermost).fold(0.0, f32::max);
    for ball in balls {
        let room = (1.1 * radius * radius - outermost(ball).powi(2)).sqrt().min(MAX_DEPTH * radius);
        ball.z = room * (ball.z / room).tanh();
    }
}

/// Each pair's pull: its edges against all that leave the two, so that a small community's few count.
fn affinities(graph: &WeightedGraph, masses: &[f32]) -> Network {
    let outward = |vertex| graph.links(vertex).iter().map(|link| link.weight).sum();
    let outward: Vec<f32> = graph.vertices().map(outward).collect();
    let (mut starts, mut neighbours, mut weights) = (vec![0], Vec::new(), Vec::new());
    for vertex in graph.vertices() {
        for link in graph.links(vertex) {
            let other = link.target as usize;
            let affinity = link.weight / (outward[vertex] * outward[other]).sqrt();
            neighbours.push(link.target);
            weights.push(affinity * affinity.sqrt() * (masses[vertex] * masses[other]).sqrt());
        }
        starts.push(neighbours.len() as u32);
    }
    let total: f32 = weights.iter().sum();
    weights.iter_mut().for_each(|weight| *weight = (*weight / total).max(f32::MIN_POSITIVE));
    Network::new(&starts, &neighbours, &[], &weights)
}

/// Points with their masses as `w`.
fn free_layout(
    network: &Network,
    masses: &[f32],
    dimensions: Dimensions,
    random: &mut Rng,
) -> Vec<Vec4> {
    let mut points: Vec<_> =
        masses.iter().map(|&mass| dimensions.project(jitter(random, 1.0)).with_w(mass)).collect();
    let mut velocities = vec![Vec4::ZERO; points.len()];
    for _ in 0..FORCE_ROUNDS {
        let pulls = network.forces(flat(&points), &ATTRACTION);
        let pushes = field(flat(&points), &REPULSION, 1.0);
        let sums = forces(&pulls).zip(forces(&pushes));
        for ((point, velocity), (pull, push)) in points.iter_mut().zip(&mut velocities).zip(sums) {
            let sum = pull + (push - (GRAVITY * *point).with_w(-GRAVITY)) * point.w;
            *velocity = *velocity * 0.6 + (0.7 * sum / sum.w).with_w(0.0);
            *point += *velocity;
        }
    }
    points
}

/// Pushes overlapping balls apart, by a sweep along x.
#[derive(Debug)]
pub struct Collisions {
    /// Each ball's least x, and its number.
    order: Vec<(i64, usize)>,
}

impl Collisions {
    pub fn new(count: usize) -> Self {
        Self { order: (0..count).map(|ball| (0, ball)).collect() }
    }

    /// Parts each overlapping pair once; the smaller ball gives way more. A ball's `w` is its radius.
    /// In two dimensions it is their discs, seen along z, that are parted.
    pub fn resolve(&mut self, balls: &mut [Vec4], dimensions: Dimensions) {
        for (left, ball) in &mut self.order {
            *left = ordered(f64::from(balls[*ball].x - balls[*ball].w));
        }
        self.order.sort_unstable();
        for (place, &(_, first)) in self.order.iter().enumerate() {
            let right = ordered(f64::from(balls[first].x + balls[first].w));
            for &(_, second) in self.order[place + 1..].iter().take_while(|it| it.0 < right) {
                let (one, other) = (balls[first], balls[second]);
                let offset = dimensions.project(other - one).with_w(0.0);
                if offset.length_squared() < (one.w + other.w).powi(2) {
                    let push = offset.normalize_or(Vec4::X) * (one.w + other.w - offset.length());
                    let share = one.w * one.w / (one.w * one.w + other.w * other.w);
                    balls[first] -= push * (1.0 - share);
                    balls[second] += push * share;
                }
            }
        }
    }
}
