//! Lists of neighbours, and the sums along their arcs.

use std::ops::Range;

use glam::Vec4;

use crate::error::require;
use crate::law::{self, MIN_SQUARED_DISTANCE, inverse_power};
use crate::parallel::par_fill;
use crate::point::as_points;
use crate::{Error, Force, MassPoint, ShouldStop, Term};

/// Vertices, each with a list of arcs. Every number in it has been checked.
#[derive(Debug)]
pub struct Network {
    starts: Vec<u32>,
    pub(crate) neighbours: Vec<u32>,
    /// Empty if all are 1.
    pub(crate) lengths: Vec<f32>,
    /// Empty if all are 1.
    weights: Vec<f32>,
}

impl Network {
    /// The arcs of vertex `v` are those from `starts[v]` to before `starts[v + 1]`.
    pub fn new(
        starts: Vec<u32>,
        neighbours: Vec<u32>,
        lengths: Vec<f32>,
        weights: Vec<f32>,
    ) -> Result<Self, Error> {
        let ends = (starts.first(), starts.last().map(|&last| last as usize));
        require(ends == (Some(&0), Some(neighbours.len())) && starts.is_sorted(), || {
            "the starts must rise from 0 to the number of neighbours".into()
        })?;
        for (noun, numbers) in [("lengths", &lengths), ("weights", &weights)] {
            require(numbers.is_empty() || numbers.len() == neighbours.len(), || {
                format!("there are {} neighbours, but {} {noun}", neighbours.len(), numbers.len())
            })?;
            require(numbers.iter().all(|&number| number.is_finite() && number > 0.0), || {
                format!("the {noun} must be finite and above 0")
            })?;
        }
        let network = Self { starts, neighbours, lengths, weights };
        network.check_vertices(&network.neighbours)?;
        Ok(network)
    }

    /// How many vertices it has.
    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        4 * (self.starts.len() + self.neighbours.len() + self.lengths.len() + self.weights.len())
    }

    /// The most memory that a sum along its arcs needs, beside the points and the result.
    pub fn sum_bytes(&self) -> usize {
        self.neighbours.len() * size_of::<MassPoint>()
    }

    /// The forces of a spring along each arc.
    pub fn springs(&self, points: &[f32], stop: ShouldStop<'_>) -> Result<Vec<Force>, Error> {
        self.sum(points, stop, |square, rest| {
            let apart = square.max(MIN_SQUARED_DISTANCE).sqrt();
            let share = 1.0 / (rest * rest * apart);
            (share * (apart - rest), share * apart)
        })
    }

    /// The forces of a law along each arc.
    pub fn forces(
        &self,
        points: &[f32],
        law: &[Term],
        stop: ShouldStop<'_>,
    ) -> Result<Vec<Force>, Error> {
        law::check(law)?;
        self.sum(points, stop, |square, _| {
            let apart = if square > 0.0 { 1.0 } else { 0.0 };
            law.iter().fold((0.0, 0.0), |(pull, stiffness), term| {
                let square = (square + term.softening).max(MIN_SQUARED_DISTANCE);
                let part = apart * term.strength * inverse_power!(1.0, square, term.power);
                (pull + part, stiffness + part.abs())
            })
        })
    }

    pub(crate) fn arcs(&self, vertex: usize) -> Range<usize> {
        self.starts[vertex] as usize..self.starts[vertex + 1] as usize
    }

    pub(crate) fn length(&self, arc: usize) -> f32 {
        self.lengths.get(arc).copied().unwrap_or(1.0)
    }

    pub(crate) fn check_vertices(&self, vertices: &[u32]) -> Result<(), Error> {
        check_vertices(vertices, self.vertex_count())
    }

    /// `act` gives the pull and the stiffness from the squared distance and the arc's length.
    fn sum(
        &self,
        points: &[f32],
        stop: ShouldStop<'_>,
        act: impl Fn(f32, f32) -> (f32, f32) + Sync,
    ) -> Result<Vec<Force>, Error> {
        let points = as_points(points, self.vertex_count())?;
        let mut forces = vec![[0.0; 4]; points.len()];
        let degree = self.neighbours.len() / points.len().max(1);
        // An arc costs about four terms of a vectorised sum.
        par_fill(&mut forces, 4 * (degree + 1), stop, |first, forces| {
            // Fetched in a loop of their own, many can miss the cache at once.
            let arcs = self.starts[first] as usize..self.starts[first + forces.len()] as usize;
            let others: Vec<_> =
                self.neighbours[arcs.clone()].iter().map(|&it| points[it as usize]).collect();
            for (vertex, force) in (first..).zip(forces) {
                let here = Vec4::from(points[vertex]);
                let (mut sum, mut stiffness) = (Vec4::ZERO, 0.0);
                for arc in self.arcs(vertex) {
                    let other = others[arc - arcs.start];
                    let offset = Vec4::from(other) - here;
                    let [x, y, z, _] = (offset * offset).to_array();
                    let weight = self.weights.get(arc).copied().unwrap_or(1.0);
                    let (pull, part) = act(x + y + z, self.length(arc));
                    sum += offset * (pull * weight);
                    stiffness += part * weight;
                }
                *force = sum.with_w(stiffness).into();
            }
        })?;
        Ok(forces)
    }
}

pub(crate) fn check_vertices(vertices: &[u32], count: usize) -> Result<(), Error> {
    match vertices.iter().copied().max() {
        Some(vertex) => require((vertex as usize) < count, || {
            format!("there is no vertex number {vertex} in a network of {count}")
        }),
        None => Ok(()),
    }
}
