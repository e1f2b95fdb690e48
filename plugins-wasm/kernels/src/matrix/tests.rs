use std::f64::consts::PI;

use super::dense::{add, dot, norm};
use super::*;

fn of_entries(size: usize, entries: impl IntoIterator<Item = (usize, usize, f64)>) -> Matrix {
    let entries =
        entries.into_iter().map(|(row, column, value)| (row as u32, column as u32, value));
    let (rows, columns, values): (Vec<_>, Vec<_>, Vec<_>) = entries.collect();
    Matrix::new(size, &rows, &columns, &values).unwrap()
}

/// With `sign` −1 the Laplacian, and with 1 the signless one.
fn spring(sign: f64) -> impl Fn((usize, usize, f64)) -> [(usize, usize, f64); 4] {
    move |(a, b, weight)| {
        [(a, a, weight), (b, b, weight), (a, b, sign * weight), (b, a, sign * weight)]
    }
}

fn path(size: usize) -> Matrix {
    of_entries(size, (1..size).map(|end| (end - 1, end, 1.0)).flat_map(spring(-1.0)))
}

/// Seeded matrices of both signs, some singular and some in several components.
fn random(seed: u64) -> (Matrix, fastrand::Rng) {
    let mut random = fastrand::Rng::with_seed(seed);
    let size = random.usize(1..60);
    let edges =
        Vec::from_iter((0..random.usize(..4 * size)).map(|_| {
            (random.usize(..size), random.usize(..size), 10_f64.powf(3.0 * random.f64()))
        }));
    let springs = edges
        .into_iter()
        .filter(|it| it.0 != it.1)
        .flat_map(spring(if seed.is_multiple_of(3) { 1.0 } else { -1.0 }));
    let ties = (0..size).step_by(7).map(|row| (row, row, (seed % 2) as f64));
    (of_entries(size, springs.chain(ties)), random)
}

#[test]
fn a_solution_meets_its_system() {
    for seed in 0..300 {
        let (matrix, mut random) = random(seed);
        let right = matrix.times(&Vec::from_iter((0..matrix.size()).map(|_| random.f64())));
        let both =
            matrix.solve(&[right.clone(), vec![0.0; right.len()]].concat(), &|| false).unwrap();
        let (solution, zero) = both.split_at(right.len());
        let mut missed = matrix.times(solution);
        add(&mut missed, -1.0, &right);
        assert!(norm(&missed) <= 1e-10 * norm(&right) && norm(zero) == 0.0, "seed {seed}");
    }
}

#[test]
fn eigenvalues_are_the_least_and_their_vectors_are_orthonormal_under_the_masses() {
    for seed in 0..150 {
        let (matrix, mut random) = random(seed);
        let (size, count) = (matrix.size(), matrix.size().min(4));
        let masses = Vec::from_iter((0..size).map(|_| 0.5 + random.f64()));
        let (values, vectors) = matrix.eigenvectors(count, &masses, &|| false).unwrap();
        let row = |a: usize| {
            Vec::from_iter((0..size).map(|b| matrix.get(a, b) / (masses[a] * masses[b]).sqrt()))
        };
        let all = dense::eigenpairs((0..size).map(row).collect());
        let slack = 1e-9 * all[size - 1].0;
        for (place, vector) in vectors.chunks(size).enumerate() {
            let weighted = Vec::from_iter(vector.iter().zip(&masses).map(|(a, b)| a * b));
            let mut missed = matrix.times(vector);
            add(&mut missed, -values[place], &weighted);
            assert!((values[place] - all[place].0).abs() <= slack, "seed {seed}");
            assert!(norm(&missed) <= slack + 2e-6 * values[place], "seed {seed}");
            for (other, against) in vectors.chunks(size).enumerate() {
                assert!(
                    (dot(against, &weighted) - f64::from(u8::from(other == place))).abs() < 1e-9
                );
            }
        }
    }
}

#[test]
fn a_long_path_has_its_known_eigenvalues() {
    let (values, _) = path(20_000).eigenvectors(4, &[], &|| false).unwrap();
    for (mode, value) in (0..).zip(values) {
        let known = (2.0 * (PI * f64::from(mode) / 40_000.0).sin()).powi(2);
        assert!((value - known).abs() < 1e-14, "{value} is not {known}");
    }
}

#[test]
fn what_cannot_be_done_is_refused_with_the_cause() {
    let cause = |error: Error| error.to_string();
    assert!(
        cause(Matrix::new(2, &[0], &[1], &[3.0]).unwrap_err())
            .contains("3 at (0, 1), and 0 at (1, 0)")
    );
    assert!(cause(Matrix::new(2, &[2], &[2], &[3.0]).unwrap_err()).contains("no row or column 2"));
    assert!(cause(path(9).solve(&[1.0; 9], &|| false).unwrap_err()).contains("no solution"));
    assert!(cause(path(9).solve(&[1.0; 8], &|| false).unwrap_err()).contains("vectors of 9"));
    assert!(cause(path(9).eigenvectors(10, &[], &|| false).unwrap_err()).contains("at most 9"));
    assert_eq!(path(9).eigenvectors(2, &[], &|| true), Err(Error::Stopped));
    let empty = of_entries(0, []);
    assert_eq!(empty.solve(&[], &|| false), Ok(Vec::new()));
    assert_eq!(empty.eigenvectors(0, &[], &|| false), Ok(Default::default()));
}
