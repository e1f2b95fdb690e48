//! Pivot MDS (Brandes and Pich): a first drawing, from the distances to a few vertices.

use skein::Rng;
use skein::glam::{Vec3, Vec4};

/// The kernels take pivots in runs of this many.
pub const RUN: usize = 32;
/// The axes are found from this many vertices, since more would hardly turn them.
const SAMPLES: usize = 512;
const ITERATIONS: usize = 24;
/// How many vertices' distances are read at once.
const BATCH: usize = 4096;

/// Pivots that are spread evenly over a part's numbers, and so over its breadth-first layers.
/// Each run is as fair a sample as the whole.
pub fn pivots(vertex_count: usize, wanted: usize, random: &mut Rng) -> Vec<u32> {
    let count = wanted.min(vertex_count);
    let edge = |stratum: usize| (stratum as u64 * vertex_count as u64 / count as u64) as u32;
    let mut pivots: Vec<_> = (0..count).map(|it| random.u32(edge(it)..edge(it + 1))).collect();
    let runs = count.div_ceil(RUN);
    pivots.chunks_mut(runs).for_each(|stratum| random.shuffle(stratum));
    (0..runs).flat_map(|run| pivots.iter().skip(run).step_by(runs).copied()).collect()
}

/// Points of mass 1 whose distances are roughly those from these pivots, which `read` gives for any
/// vertices as a distance table does.
pub fn scale(
    read: impl Fn(&[u32]) -> Vec<f32>,
    pivots: &[u32],
    vertex_count: usize,
    random: &mut Rng,
) -> Vec<Vec4> {
    let width = pivots.len();
    let sample = self::pivots(vertex_count, SAMPLES, random);
    let distances = read(&sample);
    let axes = principal_axes(&double_centred(&distances, width), width, random);

    let mut points = Vec::with_capacity(vertex_count);
    for first in (0..vertex_count).step_by(BATCH) {
        let vertices: Vec<_> = (first as u32..vertex_count.min(first + BATCH) as u32).collect();
        points.extend(
            read(&vertices)
                .chunks(width)
                .map(|row| weighted_sum(row, |distance| distance * distance, &axes)),
        );
    }

    // The size at which the relative errors of the sample's distances are least.
    let (mut sum, mut squares) = (0.0, 0.0);
    for (&vertex, row) in sample.iter().zip(distances.chunks(width)) {
        for (&pivot, &distance) in pivots.iter().zip(row).filter(|(_, distance)| **distance > 0.0) {
            let ratio =
                f64::from(points[vertex as usize].distance(points[pivot as usize]) / distance);
            (sum, squares) = (sum + ratio, squares + ratio * ratio);
        }
    }
    let factor = if squares > 0.0 { (sum / squares) as f32 } else { 1.0 };
    let centre = sample.iter().map(|&it| points[it as usize]).sum::<Vec4>() / sample.len() as f32;
    points.into_iter().map(|point| ((point - centre) * factor).with_w(1.0)).collect()
}

/// A random vector, with each coordinate within `reach` of 0.
pub fn jitter(random: &mut Rng, reach: f32) -> Vec4 {
    let bits = random.u64(..);
    let thirds = [0, 21, 42].map(|shift| (bits >> shift & 0x1f_ffff) as f32 / 0x10_0000 as f32);
    ((Vec3::from(thirds) - 1.0) * reach).extend(0.0)
}

/// Each vector times the weight that its number gives. Four at a time, so that few sums wait for others.
#[inline(always)]
fn weighted_sum(numbers: &[f32], weight: impl Fn(Vec4) -> Vec4, vectors: &[Vec4]) -> Vec4 {
    let ((fours, rest), (groups, others)) = (numbers.as_chunks(), vectors.as_chunks());
    let mut sum = Vec4::ZERO;
    for (&four, [a, b, c, d]) in fours.iter().zip(groups) {
        let weights = weight(Vec4::from_array(four));
        sum += (a * weights.x + b * weights.y) + (c * weights.z + d * weights.w);
    }
    rest.iter().zip(others).fold(sum, |sum, (&it, vector)| sum + vector * weight(Vec4::splat(it)))
}

/// The squares of the distances, less the means of their row and column, and at most 1 in size.
fn double_centred(distances: &[f32], width: usize) -> Vec<f32> {
    let greatest = distances.iter().fold(f32::MIN_POSITIVE, |most, &it| most.max(it));
    let mut matrix: Vec<_> = distances.iter().map(|it| (it / greatest).powi(2)).collect();
    let (mut means, height) = (vec![0.0; width], (matrix.len() / width) as f32);
    for row in matrix.chunks_mut(width) {
        let mean = row.iter().sum::<f32>() / width as f32;
        for (cell, column_mean) in row.iter_mut().zip(&mut means) {
            *cell -= mean;
            *column_mean += *cell / height;
        }
    }
    for row in matrix.chunks_mut(width) {
        row.iter_mut().zip(&means).for_each(|(cell, mean)| *cell -= mean);
    }
    matrix
}

/// The products of each two columns.
fn gram_matrix(matrix: &[f32], width: usize) -> Vec<f32> {
    let mut gram = vec![0.0; width * width];
    let mut sums = Vec::new();
    for first in (0..width).step_by(4) {
        // Four columns side by side.
        let four = |row: &[f32]| std::array::from_fn(|at| *row.get(first + at).unwrap_or(&0.0));
        sums.clear();
        sums.resize(width - first, Vec4::ZERO);
        for row in matrix.chunks_exact(width) {
            let four = Vec4::from_array(four(row));
            sums.iter_mut().zip(&row[first..]).for_each(|(sum, cell)| *sum += four * cell);
        }
        for (other, sum) in (first..).zip(&sums) {
            for (own, product) in (first..width).zip(sum.to_array()) {
                (gram[own * width + other], gram[other * width + own]) = (product, product);
            }
        }
    }
    gram
}

/// The first three right singular vectors, side by side, each weighted so that a row times them is
/// the point that classical scaling would give.
fn principal_axes(matrix: &[f32], width: usize, random: &mut Rng) -> Vec<Vec4> {
    let mut axes: Vec<_> = (0..width).map(|_| jitter(random, 1.0)).collect();
    let (mut values, gram) = (Vec4::ZERO, gram_matrix(matrix, width));
    for _ in 0..ITERATIONS {
        let times_axes = |row| weighted_sum(row, |cell| cell, &axes);
        let mut next = Vec::from_iter(gram.chunks_exact(width).map(times_axes));
        // Gram and Schmidt's process, in which what is left of a flat drawing's axis is dropped.
        for axis in 0..3 {
            let products: Vec4 = next.iter().map(|row| row * row[axis]).sum();
            values[axis] = products[axis].sqrt();
            let is_real = values[axis] > 1e-6 * values.x && values[axis] > 1e-12;
            let inverse = if is_real { 1.0 / values[axis] } else { 0.0 };
            for row in &mut next {
                row[axis] *= inverse;
                (axis + 1..3).for_each(|later| row[later] -= row[axis] * products[later] * inverse);
            }
        }
        axes = next;
    }
    // These are the squares of the singular values, each of which grows as the square of its axis.
    let weights =
        (values / values.x.max(1e-12)).max(Vec4::splat(1e-3)).map(|it| 1.0 / it.sqrt().sqrt());
    let mean = axes.iter().sum::<Vec4>() / width as f32;
    axes.into_iter().map(|axis| (axis - mean) * weights).collect()
}
