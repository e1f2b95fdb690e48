//! `clusters` as a method for one component.

use std::cmp::Reverse;
use std::ops::Range;

use skein::Rng;
use skein::glam::Vec4;

use super::arrangement::{Collisions, arrange};
use super::levels::{Insides, Level, mean};
use super::shape;
use crate::communities::{Link, Members, WeightedGraph, leiden};
use crate::dimensions::Dimensions;
use crate::organic::{self, Method, Part};
use crate::sizes::median;

/// The room about a ball: a share of its radius, and a share of the root of all the vertices.
const MARGIN: f32 = 0.12;
const COMMON_MARGIN: f32 = 0.012;
/// The pull of an edge whose ends no other search puts together, against 1 more if all do.
const DISPUTED_PULL: f32 = 0.2;
/// About the distance between neighbours in a ball, which a small component's edges should match.
const SPACING: f32 = 2.0;
/// No screen has a pixel for each vertex of a larger part, so evening it out is not worth the time.
const MAX_EVENED: usize = 400_000;

/// A component's communities, and the drawing of each.
#[derive(Debug)]
pub struct Clusters {
    /// Each vertex's community, from 0 for the largest.
    communities: Vec<u32>,
    /// Each vertex's community in some other searches.
    opinions: Vec<Vec<u32>>,
    /// The vertices in the order of their communities, and each community's range in that.
    order: Vec<u32>,
    ranges: Vec<Range<usize>>,
    /// What each community's own drawing is multiplied by, to fill its ball.
    scales: Vec<f32>,
    collisions: Collisions,
    level: Option<Level>,
    /// `None` in a live layout, which has no last round.
    rounds_left: Option<usize>,
}

impl Clusters {
    /// `communities` and each of `opinions` name a community for every vertex of the whole graph.
    pub fn new(part: &Part, communities: &[u32], opinions: &[Vec<u32>]) -> Self {
        let own = |all: &[u32]| Vec::from_iter(part.members.iter().map(|&member| all[member]));
        let mut communities = own(communities);
        let count = leiden::renumber(&mut communities);
        let members = Members::of(&communities, count);
        let mut by_size: Vec<_> = (0..count).collect();
        by_size.sort_unstable_by_key(|&it| (Reverse(members.get(it).len()), it));
        let (mut order, mut ranges) = (Vec::with_capacity(part.len()), Vec::new());
        for (number, members) in (0..).zip(by_size.into_iter().map(|it| members.get(it))) {
            members.iter().for_each(|&member| communities[member as usize] = number);
            ranges.push(order.len()..order.len() + members.len());
            order.extend_from_slice(members);
        }
        Self {
            communities,
            opinions: opinions.iter().map(|all| own(all)).collect(),
            order,
            ranges,
            scales: vec![1.0; count],
            collisions: Collisions::new(count),
            level: None,
            rounds_left: None,
        }
    }

    /// How many communities there are.
    pub fn count(&self) -> usize {
        self.ranges.len()
    }

    /// The radius of a community's ball with the room about it.
    fn reach(&self, range: &Range<usize>) -> f32 {
        (1.0 + MARGIN) * shape::radius(range.len())
            + COMMON_MARGIN * shape::radius(self.order.len())
            + 0.5
    }

    /// The graph that has a vertex for each community.
    fn quotient(&self, part: &Part) -> WeightedGraph {
        let mut between = Vec::new();
        for (vertex, &own) in self.communities.iter().enumerate() {
            for arc in part.adjacency.arcs(vertex) {
                let other = self.communities[part.adjacency.neighbours[arc] as usize];
                if own < other {
                    between.push(([own as usize, other as usize], part.length(arc).recip()));
                }
            }
        }
        let parallel = WeightedGraph::new(self.count(), between.iter().copied());
        parallel.quotient(&leiden::singletons(&parallel), self.count())
    }

    /// The edges' pulls. An edge pulls less if its ends have many others, since they would knot up; and
    /// if other searches part its ends, so that a doubtful group of members keeps to itself.
    fn insides(&mut self, part: &Part, centres: &[Vec4]) -> Insides {
        let (adjacency, opinions) = (&part.adjacency, std::mem::take(&mut self.opinions));
        // Side by side, so that a neighbour costs one miss of the cache.
        let mut facts = vec![(0, 0, 0.0); part.len()];
        for (place, &vertex) in (0..).zip(&self.order) {
            let vertex = vertex as usize;
            let slack = (adjacency.degree(vertex) as f32).sqrt().recip();
            facts[vertex] = (place, self.communities[vertex], slack);
        }
        let agreement = |from: usize, to: usize| {
            let agreeing = opinions.iter().filter(|it| it[from] == it[to]).count();
            ((agreeing + 1) as f32 / (opinions.len() + 1) as f32).powi(3)
        };
        let mut outward = vec![Vec4::ZERO; part.len()];
        let mut graph = WeightedGraph::from_lists(part.len(), |place, links| {
            let vertex = self.order[place] as usize;
            let (_, own, own_slack) = facts[vertex];
            for (arc, other) in adjacency.arcs(vertex).zip(adjacency.of(vertex)) {
                let (target, community, slack) = facts[other];
                let weight = if slack > own_slack { slack } else { own_slack } / part.length(arc);
                if community == own {
                    links.push(Link {
                        target,
                        weight: weight * (DISPUTED_PULL + agreement(vertex, other)),
                    });
                } else {
                    let offset = (centres[community as usize] - centres[own as usize]).with_w(0.0);
                    outward[place] += offset.normalize_or_zero() * weight;
                }
            }
        });
        let factor = graph.normalise();
        outward.iter_mut().for_each(|pull| *pull *= factor);
        Insides { graph, ranges: self.ranges.clone(), outward }
    }

    /// Takes a drawing apart, into the balls and each point relative to its own, in `order`.
    fn split(&self, points: &[Vec4]) -> (Vec<Vec4>, Vec<Vec4>) {
        let mut local: Vec<_> =
            self.order.iter().map(|&it| points[it as usize].with_w(0.0)).collect();
        let ball = |(range, scale): (&Range<usize>, &f32)| {
            let own = &mut local[range.clone()];
            let centre = mean(own);
            own.iter_mut().for_each(|point| *point = (*point - centre) / scale);
            centre.with_w(self.reach(range))
        };
        (self.ranges.iter().zip(&self.scales).map(ball).collect(), local)
    }

    /// The reverse of [`split`](Self::split).
    fn join(&self, balls: &[Vec4], local: &[Vec4], points: &mut [Vec4]) {
        for ((range, ball), scale) in self.ranges.iter().zip(balls).zip(&self.scales) {
            for place in range.clone() {
                points[self.order[place] as usize] = (ball + local[place] * scale).with_w(1.0);
            }
        }
    }

    fn fit_scales(&mut self, local: &[Vec4]) {
        self.scales =
            self.ranges.iter().map(|it| shape::fitting_scale(&local[it.clone()])).collect();
    }
}

impl Method for Clusters {
    fn start(&mut self, part: &Part, random: &mut Rng) -> Vec<Vec4> {
        let radii: Vec<_> = self.ranges.iter().map(|range| self.reach(range)).collect();
        let balls = arrange(&self.quotient(part), &radii, part.dimensions, random);
        let insides = self.insides(part, &balls);
        let local = insides.start(part.dimensions, random);
        let level = Level::new(&insides, true);
        (self.rounds_left, self.level) = (Some(level.rounds), Some(level));
        let mut points = vec![Vec4::W; part.len()];
        self.fit_scales(&local);
        self.join(&balls, &local, &mut points);
        points
    }

    fn share(&self, round: usize) -> Option<f32> {
        organic::share_of(round, self.level.as_ref()?.rounds)
    }

    fn relax(&mut self, part: &Part, points: &mut [Vec4], share: f32, _: &mut Rng) {
        let (mut balls, mut local) = self.split(points);
        // Only pins and hands bring balls together. Pins may have turned the drawing, too.
        self.collisions.resolve(&mut balls, part.dimensions);
        if let Some(level) = &mut self.level {
            level.relax(&mut local, share);
        }
        self.rounds_left = self.rounds_left.map(|left| left.saturating_sub(1));
        let is_last = self.rounds_left == Some(0);
        if is_last {
            for range in &self.ranges {
                shape::round_off(&mut local[range.clone()]);
                if part.len() <= MAX_EVENED {
                    shape::even_out(&mut local[range.clone()]);
                }
            }
            self.scales.fill(1.0);
        } else {
            self.fit_scales(&local);
        }
        self.join(&balls, &local, points);
        if is_last && part.dimensions == Dimensions::Three {
            shape::thicken(points);
        }
    }

    fn unit(&self, part: &Part, points: &[Vec4]) -> f32 {
        let arcs = part.adjacency.neighbours.len();
        let length = |arc: usize| {
            let vertex = part.adjacency.starts.partition_point(|&start| start as usize <= arc) - 1;
            f64::from(points[vertex].distance(points[part.adjacency.neighbours[arc] as usize]))
        };
        median((0..arcs).step_by(arcs / 256 + 1).map(length)).unwrap_or(1.0) as f32
    }

    fn free_unit(&self, _: &Part, _: &[Vec4]) -> f32 {
        SPACING
    }

    fn resume(&mut self, part: &Part, points: &[Vec4], _: &mut Rng) -> f32 {
        let (balls, local) = self.split(points);
        self.level = Some(Level::new(&self.insides(part, &balls), true));
        let wanted = self.ranges.iter().map(|it| shape::fitting_scale(&local[it.clone()]).into());
        median(wanted.take(self.count().div_ceil(2))).unwrap_or(1.0) as f32
    }
}
