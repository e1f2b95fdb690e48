//! Vectors, and the eigenvectors of small, dense matrices.

/// How many partial sums a dot product has, so that it can be vectorised.
const LANES: usize = 8;
/// Jacobi's method converges quadratically, and needs far fewer sweeps than this.
const MAX_SWEEPS: usize = 60;

pub fn dot(first: &[f64], second: &[f64]) -> f64 {
    let ((first, rest), (second, others)) =
        (first.as_chunks::<LANES>(), second.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (first, second) in first.iter().zip(second) {
        (0..LANES).for_each(|lane| sums[lane] += first[lane] * second[lane]);
    }
    sums.into_iter().chain(rest.iter().zip(others).map(|(a, b)| a * b)).sum()
}

pub fn norm(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

/// Adds `factor` times the `other` vector.
pub fn add(vector: &mut [f64], factor: f64, other: &[f64]) {
    vector.iter_mut().zip(other).for_each(|(own, other)| *own += factor * other);
}

/// The sum of the vectors, each times its factor.
pub fn combination(size: usize, vectors: &[Vec<f64>], factors: &[f64]) -> Vec<f64> {
    let mut sum = vec![0.0; size];
    vectors.iter().zip(factors).for_each(|(vector, &factor)| add(&mut sum, factor, vector));
    sum
}

/// The eigenvalues of a symmetric matrix, rising, each with its vector, by Jacobi's rotations.
pub fn eigenpairs(mut matrix: Vec<Vec<f64>>) -> Vec<(f64, Vec<f64>)> {
    let size = matrix.len();
    let unit = |axis| (0..size).map(|other| f64::from(u8::from(other == axis))).collect();
    let mut vectors: Vec<Vec<f64>> = (0..size).map(unit).collect();
    for _ in 0..MAX_SWEEPS {
        let mut has_turned = false;
        for (p, q) in (0..size).flat_map(|q| (0..q).map(move |p| (p, q))) {
            let (first, second, between) = (matrix[p][p], matrix[q][q], matrix[p][q]);
            if between.abs() <= f64::EPSILON * (first * second).abs().sqrt() {
                continue;
            }
            let ratio = (second - first) / (2.0 * between);
            let tangent = ratio.signum() / (ratio.abs() + (ratio * ratio + 1.0).sqrt());
            let cosine = 1.0 / (tangent * tangent + 1.0).sqrt();
            let turn = |a: f64, b: f64| (cosine * (a - tangent * b), cosine * (tangent * a + b));
            matrix.iter_mut().for_each(|row| (row[p], row[q]) = turn(row[p], row[q]));
            for rows in [&mut matrix, &mut vectors] {
                let (before, from) = rows.split_at_mut(q);
                before[p].iter_mut().zip(&mut from[0]).for_each(|(a, b)| (*a, *b) = turn(*a, *b));
            }
            (matrix[p][q], matrix[q][p], has_turned) = (0.0, 0.0, true);
        }
        if !has_turned {
            break;
        }
    }
    let mut pairs: Vec<_> = (0..size).map(|axis| matrix[axis][axis]).zip(vectors).collect();
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    pairs
}

/// Numbers from 0 to 1 that are the same in every version of Skein: SplitMix64.
#[derive(Default)]
pub struct Noise(u64);

impl Noise {
    pub fn next(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let bits = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((bits ^ bits >> 31) >> 11) as f64 / (1_u64 << 53) as f64
    }
}
