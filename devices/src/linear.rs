//! The little linear algebra that `glam` lacks.

use glam::{DMat3, DMat4, DQuat, DVec4};

/// The rotation that `matrix` is, give or take the `tolerance` in each entry.
pub(crate) fn rotation(matrix: DMat3, tolerance: f64) -> Option<DQuat> {
    let rotation = DQuat::from_mat3(&matrix).normalize();
    DMat3::from_quat(rotation).abs_diff_eq(matrix, tolerance).then_some(rotation)
}

/// Solves a square system whose `rows` each end in one or more right-hand sides, and gives each
/// unknown's values for those. `None` if the system is singular.
pub(crate) fn solve(mut rows: Vec<Vec<f64>>) -> Option<Vec<Vec<f64>>> {
    let size = rows.len();
    for column in 0..size {
        let strength = |&row: &usize| rows[row][column].abs();
        let best = (column..size).max_by(|a, b| strength(a).total_cmp(&strength(b)))?;
        rows.swap(column, best);
        let lead = Some(rows[column][column]).filter(|lead| lead.abs() > 1e-10)?;
        let pivot: Vec<f64> = rows[column].iter().map(|entry| entry / lead).collect();
        for row in &mut rows {
            let factor = row[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= factor * above);
        }
        rows[column] = pivot;
    }
    Some(rows.into_iter().map(|mut row| row.split_off(size)).collect())
}

/// The unit eigenvector of a symmetric matrix's greatest eigenvalue.
pub(crate) fn top_eigenvector(matrix: DMat4) -> DVec4 {
    let size = |matrix: &DMat4| matrix.to_cols_array().map(f64::abs).iter().sum::<f64>();
    // The shift makes every eigenvalue positive, and each squaring doubles the power of the matrix.
    let mut power = matrix + DMat4::IDENTITY * size(&matrix);
    for _ in 0..60 {
        power /= size(&power);
        power *= power;
    }
    let columns = (0..4).map(|index| power.col(index));
    columns.max_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or(DVec4::X).normalize()
}
