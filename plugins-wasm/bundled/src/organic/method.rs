//! What an iterative layout must provide.

use skein::glam::Vec4;
use skein::kernels::forces;
use skein::{Graph, Result, Rng};

use super::lengths::edge_lengths;
use super::part::Part;
use crate::dimensions::Dimensions;

/// What is asked of a layout, whatever its method.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Where it draws.
    pub dimensions: Dimensions,
    /// Gives the wanted length of each edge, or none.
    pub lengths: fn(&Graph) -> Result<Vec<f32>>,
    /// Whether a sketch from the distances in the whole graph is a fair first picture.
    pub is_sketched: bool,
}

impl Options {
    /// In space, with all edges alike, and no sketch.
    pub const PLAIN: Self =
        Self { dimensions: Dimensions::Three, lengths: |_| Ok(Vec::new()), is_sketched: false };

    /// From the parameters `dimensions`, `weights` and `weight-attribute`.
    pub fn from_parameters() -> Self {
        Self { dimensions: Dimensions::from_parameter(), lengths: edge_lengths, is_sketched: true }
    }
}

/// A way to draw a connected graph of two vertices or more. A point's `w` is the method's own.
pub trait Method {
    /// Something to look at while `start` is at work, if there is none yet. It changes nothing.
    fn sketch(&self, _part: &Part) -> Option<Vec<Vec4>> {
        None
    }

    /// A first drawing. A vertex that has no place yet is at NaN.
    fn start(&mut self, part: &Part, random: &mut Rng) -> Vec<Vec4>;

    /// How much of the work is done after this round, counted from 0; `None` if none is left.
    fn share(&self, round: usize) -> Option<f32>;

    /// What the drawing shows before this round, if that is a step to stop at.
    fn caption(&self, _round: usize) -> Option<String> {
        None
    }

    /// Improves any drawing. `share` rises to 1 over the rounds, and stays there in a live layout.
    fn relax(&mut self, part: &Part, points: &mut [Vec4], share: f32, random: &mut Rng);

    /// How long an edge comes out, in the method's own units, given a drawing of its making.
    fn unit(&self, _part: &Part, _points: &[Vec4]) -> f32 {
        1.0
    }

    /// The length, in the method's own units, that is 1 beside other parts if no pin gives a scale.
    fn free_unit(&self, part: &Part, points: &[Vec4]) -> f32 {
        self.unit(part, points)
    }

    /// Called in place of `start`, to go on from a drawing whose edges are about 1 long. Returns
    /// what to multiply that drawing by.
    fn resume(&mut self, _part: &Part, _points: &[Vec4], _random: &mut Rng) -> f32 {
        1.0
    }
}

/// [`Method::share`], for a fixed number of rounds.
pub fn share_of(round: usize, rounds: usize) -> Option<f32> {
    (round < rounds).then(|| (round + 1) as f32 / rounds as f32)
}

/// What to multiply a drawing by, so that the forces neither swell nor shrink it. `sums` gives lists
/// of forces, as the kernels do.
pub fn balanced_scale(points: &[Vec4], mut sums: impl FnMut(&[Vec4]) -> Vec<Vec<f32>>) -> f32 {
    let centre = points.iter().sum::<Vec4>() / points.len() as f32;
    let (mut octaves, mut step) = (0.5_f32, 2.0);
    for _ in 0..7 {
        let scaled = |point: &Vec4| ((point - centre) * octaves.exp2()).with_w(point.w);
        let points: Vec<_> = points.iter().map(scaled).collect();
        let outward = |(force, point): (Vec4, &Vec4)| f64::from(force.with_w(0.0).dot(*point));
        let swell: f64 =
            sums(&points).iter().flat_map(|it| forces(it).zip(&points).map(outward)).sum();
        octaves += if swell > 0.0 { step } else { -step };
        step /= 2.0;
    }
    octaves.exp2()
}
