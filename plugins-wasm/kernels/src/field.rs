//! The forces between all pairs of points, by the method of Barnes and Hut.
//!
//! The points are halved along their longest side until sixteen are left. Those sixteen share one
//! walk through the tree, and then fill the lanes of one vector.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use glam::{Vec3A, Vec4};

use crate::error::require;
use crate::law::{self, MIN_SQUARED_DISTANCE, inverse_power};
use crate::parallel::{LANES, par_fill};
use crate::point::{as_points, is_non_negative};
use crate::{Error, Force, MassPoint, ShouldStop, Term};

/// The most memory that [`field`] takes for a point, with its result.
pub const FIELD_BYTES_PER_POINT: usize = 80;
/// Halves of fewer points than this are not worth another thread.
const MIN_PARALLEL_POINTS: usize = 1024;
/// How many points are gathered before their forces are added, so that they stay in the cache.
const GATHERED: usize = 512;
/// About how many terms a point's sum has, in a large tree.
const TYPICAL_TERMS: usize = 256;

#[derive(Clone, Copy)]
struct Particle {
    point: MassPoint,
    /// The point's index in the caller's list.
    number: u32,
}

/// Cells are listed with each before its two halves.
#[derive(Clone, Copy, Default)]
struct TreeNode {
    /// The centre of mass, and the mass.
    aggregate: MassPoint,
    diagonal_squared: f32,
    /// Where its bodies start.
    first: u32,
    /// How many cells it spans with those inside it: 1 for a leaf.
    span: u32,
}

/// The forces of a law between all pairs of points.
pub fn field(
    points: &[f32],
    law: &[Term],
    opening: f32,
    stop: ShouldStop<'_>,
) -> Result<Vec<Force>, Error> {
    field_at(Level::new(), points, law, opening, stop)
}

pub(crate) fn field_at(
    level: Level,
    points: &[f32],
    law: &[Term],
    opening: f32,
    stop: ShouldStop<'_>,
) -> Result<Vec<Force>, Error> {
    let points = as_points(points, points.len().div_ceil(4))?;
    law::check(law)?;
    require(is_non_negative(opening), || "the opening must be finite, and 0 or more".into())?;
    require(points.iter().all(|point| point[3] >= 0.0), || "a mass is below 0".into())?;
    if points.is_empty() {
        return Ok(Vec::new());
    }
    let mut particles: Vec<_> =
        (0..).zip(points).map(|(number, &point)| Particle { point, number }).collect();
    let leaves = particles.len().div_ceil(LANES);
    let mut cells = vec![TreeNode::default(); 2 * leaves - 1];
    divide(&mut particles, 0, &mut cells);
    let sorted: Vec<MassPoint> = particles.iter().map(|particle| particle.point).collect();

    let terms = if opening > 0.25 { TYPICAL_TERMS.min(points.len()) } else { points.len() };
    let mut sums = vec![[[0.0; LANES]; 4]; leaves];
    par_fill(&mut sums, terms * LANES / 2, stop, |first, sums| {
        let tree = BarnesHutTree { cells: &cells, points: &sorted, law, opening };
        dispatch!(level, simd => tree.accumulate(simd, first, sums));
    })?;

    let mut forces = vec![[0.0; 4]; points.len()];
    for (place, particle) in particles.iter().enumerate() {
        forces[particle.number as usize] =
            sums[place / LANES].each_ref().map(|sum| sum[place % LANES]);
    }
    Ok(forces)
}

fn corners(points: impl Iterator<Item = MassPoint>) -> (Vec3A, Vec3A) {
    points.fold((Vec3A::INFINITY, Vec3A::NEG_INFINITY), |(min, max), point| {
        let point = Vec3A::from_vec4(point.into());
        (min.min(point), max.max(point))
    })
}

/// Sorts the bodies, which start at place `first`, into their cells.
fn divide(particles: &mut [Particle], first: usize, cells: &mut [TreeNode]) {
    let (min, max) = corners(particles.iter().map(|particle| particle.point));
    let (size, span) = (max - min, cells.len() as u32);
    let aggregate = if particles.len() <= LANES {
        centre_of_mass(particles.iter().map(|particle| particle.point))
    } else {
        let (axis, leaves) = (size.max_position(), particles.len().div_ceil(LANES) / 2);
        let (middle, is_large) = (leaves * LANES, particles.len() >= 2 * MIN_PARALLEL_POINTS);
        // Ties go by number, so that the halves do not depend on how the library selects.
        let key = |particle: &Particle| {
            let bits = particle.point[axis % 4].to_bits() as i32;
            i64::from(bits ^ ((bits >> 31) as u32 >> 1) as i32) << 32 | i64::from(particle.number)
        };
        particles.select_nth_unstable_by_key(middle, key);
        let (low, high) = particles.split_at_mut(middle);
        let (low_cells, high_cells) = cells[1..].split_at_mut(2 * leaves - 1);
        if is_large {
            rayon::join(
                || divide(low, first, low_cells),
                || divide(high, first + middle, high_cells),
            );
        } else {
            divide(low, first, low_cells);
            divide(high, first + middle, high_cells);
        }
        centre_of_mass([low_cells[0].aggregate, high_cells[0].aggregate].into_iter())
    };
    cells[0] = TreeNode { aggregate, diagonal_squared: square(size), first: first as u32, span };
}

fn centre_of_mass(points: impl Iterator<Item = MassPoint>) -> MassPoint {
    let sum: Vec4 = points.map(|point| Vec4::from(point).with_w(1.0) * point[3]).sum();
    (sum / sum.w.max(f32::MIN_POSITIVE)).with_w(sum.w).into()
}

/// Added in a fixed order, which `length_squared` does not promise.
#[inline(always)]
fn square(vector: Vec3A) -> f32 {
    let [x, y, z] = (vector * vector).to_array();
    x + y + z
}

struct BarnesHutTree<'a> {
    cells: &'a [TreeNode],
    points: &'a [MassPoint],
    law: &'a [Term],
    opening: f32,
}

impl BarnesHutTree<'_> {
    /// The points of the leaf that starts at place `first`.
    #[inline(always)]
    fn leaf(&self, first: usize) -> &[MassPoint] {
        &self.points[first..self.points.len().min(first + LANES)]
    }

    /// Finds the forces on the leaves from number `first` on.
    #[inline(always)]
    fn accumulate<S: Simd>(&self, simd: S, first: usize, results: &mut [[[f32; LANES]; 4]]) {
        let mut others = Vec::with_capacity(GATHERED + LANES);
        for (number, result) in (first..).zip(results) {
            let leaf = self.leaf(number * LANES);
            let (min, max) = corners(leaf.iter().copied());
            let mut targets = [[0.0; LANES]; 3];
            for (lane, point) in leaf.iter().enumerate() {
                targets.iter_mut().zip(point).for_each(|(axis, &number)| axis[lane] = number);
            }
            let mut sums = [f32x16::splat(simd, 0.0); 4];
            let mut next = 0;
            while let Some(cell) = self.cells.get(next) {
                let centre = Vec3A::from_vec4(cell.aggregate.into());
                let gap = square((min - centre).max(centre - max).max(Vec3A::ZERO));
                if cell.diagonal_squared < self.opening * self.opening * gap {
                    others.push(cell.aggregate);
                    next += cell.span as usize;
                } else {
                    if cell.span == 1 {
                        others.extend_from_slice(self.leaf(cell.first as usize));
                    }
                    next += 1;
                }
                if others.len() >= GATHERED || next == self.cells.len() {
                    for term in self.law {
                        add(simd, term, &targets, &others, &mut sums);
                    }
                    others.clear();
                }
            }
            for (axis, sum) in result.iter_mut().zip(&sums) {
                *axis = *sum.as_array();
            }
        }
    }
}

#[inline(always)]
fn add<S: Simd>(
    simd: S,
    term: &Term,
    targets: &[[f32; LANES]; 3],
    others: &[MassPoint],
    sums: &mut [f32x16<S>; 4],
) {
    let x = f32x16::load_array(simd, targets[0]);
    let y = f32x16::load_array(simd, targets[1]);
    let z = f32x16::load_array(simd, targets[2]);
    let (zero, one) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 1.0));
    let softening = term.softening.max(MIN_SQUARED_DISTANCE);
    let mut parts = [zero; 4];
    for other in others {
        let (dx, dy, dz) = (x - other[0], y - other[1], z - other[2]);
        let square = dx * dx + dy * dy + dz * dz;
        let push = inverse_power!(one, square + softening, term.power) * other[3];
        let push = square.simd_gt(zero).select(push, zero);
        parts[0] += push * dx;
        parts[1] += push * dy;
        parts[2] += push * dz;
        parts[3] += push;
    }
    for axis in 0..3 {
        sums[axis] -= parts[axis] * term.strength;
    }
    sums[3] += parts[3] * term.strength.abs();
}
