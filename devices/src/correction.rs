//! Undoes the distortion of a magnetic field, from a table of measured points.

use glam::DVec3;

use crate::rig::Correction;

/// The smoothest shift that moves each reported point to the actual one: a biharmonic spline.
/// Far outside the points it levels off.
#[derive(Debug, Default)]
pub(crate) struct FieldCorrection {
    /// The measured points, each with its weight.
    points: Vec<(DVec3, DVec3)>,
    constant: DVec3,
}

impl FieldCorrection {
    /// No shift at all if there are no points, or if two of them coincide.
    pub fn new(table: &[Correction]) -> Self {
        let row = |point: &Correction| {
            let distances = table.iter().map(|other| other.reported.distance(point.reported));
            distances.chain([1.0]).chain((point.actual - point.reported).to_array()).collect()
        };
        let weights_cancel = [vec![1.0; table.len()], vec![0.0; 4]].concat();
        let rows = table.iter().map(row).chain([weights_cancel]).collect();
        let solution = crate::linear::solve(rows).unwrap_or_default();
        let mut weights = solution.iter().map(|weight| DVec3::from_slice(weight));
        let points = table.iter().map(|point| point.reported).zip(&mut weights).collect();
        Self { points, constant: weights.next().unwrap_or_default() }
    }

    /// Where a sensor that is `reported` at this point is.
    pub fn correct(&self, reported: DVec3) -> DVec3 {
        let shifts = self.points.iter().map(|&(point, weight)| weight * point.distance(reported));
        reported + self.constant + shifts.sum::<DVec3>()
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;

    #[test]
    fn a_grid_of_points_removes_most_of_a_smooth_distortion() {
        let distort = |at: DVec3| at + dvec3(0.08 * at.y * at.y, 0.05 * at.x * at.z, 0.04 * at.x);
        let node =
            |index: i32| dvec3((index % 4).into(), (index / 4 % 4).into(), (index / 16).into());
        let measure = |actual| Correction { reported: distort(actual), actual };
        let table: Vec<_> = (0..64).map(|index| measure(node(index) / 3.0)).collect();
        let field = FieldCorrection::new(&table);
        assert!(
            table.iter().all(|point| field.correct(point.reported).distance(point.actual) < 1e-9)
        );

        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let actual = dvec3(random.f64(), random.f64(), random.f64());
            assert!(field.correct(distort(actual)).distance(actual) < 0.005);
        }
        assert_eq!(FieldCorrection::new(&[]).correct(DVec3::ONE), DVec3::ONE);
    }
}
