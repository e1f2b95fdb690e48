//! Least-squares fits: of a tracker to the room, and of a tip to its sensor.

use glam::{DMat3, DMat4, DQuat, DVec3};
use skein_space::Pose;

use crate::rig::ToRoom;

/// Factors that betray a wrong unit, each with its cause.
const UNITS: [(f64, &str); 6] = [
    (2.0, "a Flock's `range` that is off by a factor of 2"),
    (4.0, "a Flock's `range` that is off by a factor of 4"),
    (1.0 / 0.3048, "feet"),
    (1.0 / 0.0254, "inches"),
    (100.0, "centimetres"),
    (1000.0, "millimetres"),
];
/// How far a scale may be from a unit's, as a share.
const SCALE_TOLERANCE: f64 = 0.1;
/// The root mean square of the residuals above which a fit is not trusted, in metres.
const MAX_RESIDUAL: f64 = 0.05;

/// One point, as the tracker reads it and as it was measured.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PointPair {
    /// The position in the tracker's axes.
    pub tracker: DVec3,
    /// The position in the room.
    pub room: DVec3,
}

/// The transform that best takes a tracker's points to the room's.
#[derive(Clone, Debug, PartialEq)]
pub struct RigidFit {
    /// Rigid, but for a unit or a mirror that the points betray.
    pub to_room: ToRoom,
    /// The size of the room's points over that of the tracker's.
    pub scale: f64,
    /// How far each point lands from its place, in metres.
    pub residuals: Vec<f64>,
    /// Whether the points lie in one plane, where a mirrored axis cannot show.
    pub is_flat: bool,
}

impl RigidFit {
    /// Fits three or more points that are not in line, by Horn's method.
    pub fn new(pairs: &[PointPair]) -> Result<Self, String> {
        let (tracker, room): (Vec<_>, Vec<_>) = pairs.iter().map(|p| (p.tracker, p.room)).unzip();
        let is_flat = Self::check(&room).map_err(|fault| format!("the measured points {fault}"))?;
        Self::check(&tracker).map_err(|fault| format!("the tracker's points {fault}"))?;
        let scale = (trace(spread(&room)) / trace(spread(&tracker))).sqrt();
        let unit = unit(scale).map_or(1.0, |(factor, _)| factor);
        let fit = |mirror| {
            let mut to_room = ToRoom { pose: Pose::IDENTITY, scale: unit, mirror };
            let place = |to_room: &ToRoom, point| to_room.apply(Pose::at(point)).position;
            let from: Vec<_> = tracker.iter().map(|&point| place(&to_room, point)).collect();
            to_room.pose = horn(&from, &room);
            let residuals = pairs.iter().map(|p| place(&to_room, p.tracker).distance(p.room));
            Self { residuals: residuals.collect(), to_room, scale, is_flat }
        };
        // Any of the axes undoes a mirror. The one to blame is the one that leaves the least turn.
        let turn = |fit: &Self| fit.to_room.pose.orientation.w.abs();
        let mirrored =
            (0..3).map(|axis| fit(Some(axis))).max_by(|a, b| turn(a).total_cmp(&turn(b)));
        let plain = fit(None);
        Ok(mirrored
            .filter(|fit| !is_flat && fit.residual() * 3.0 < plain.residual())
            .unwrap_or(plain))
    }

    /// Whether these points lie in one plane, or else what they do that no fit can use.
    pub fn check(points: &[DVec3]) -> Result<bool, &'static str> {
        if points.len() < 3 {
            return Err("are fewer than three");
        }
        // The invariants of the spread are, in effect, its area and its volume.
        let spread = spread(points) / trace(spread(points));
        let area = (1.0 - trace(spread * spread)) / 2.0;
        if area > 1e-3 { Ok(spread.determinant() / area < 1e-3) } else { Err("lie in a line") }
    }

    /// The root mean square of the residuals.
    pub fn residual(&self) -> f64 {
        let squares = self.residuals.iter().map(|residual| residual * residual);
        (squares.sum::<f64>() / self.residuals.len() as f64).sqrt()
    }

    /// The index of the point that fits worst.
    pub fn worst(&self) -> usize {
        let indices = 0..self.residuals.len();
        indices.max_by(|&a, &b| self.residuals[a].total_cmp(&self.residuals[b])).unwrap_or(0)
    }

    /// Whether some point is too far from its place.
    pub fn has_misfit(&self) -> bool {
        self.residual() > MAX_RESIDUAL
    }

    /// The reasons not to trust it, in words.
    pub fn problems(&self) -> Vec<String> {
        let mut problems = Vec::new();
        if (self.scale - 1.0).abs() > SCALE_TOLERANCE {
            let cause = unit(self.scale).map_or("a wrong measurement", |(_, cause)| cause);
            let size = format!("the measured points are {:.4} times the size", self.scale);
            problems.push(format!("wrong unit: {size} of the tracker's, which points to {cause}"));
        }
        if let Some(axis) = self.to_room.mirror {
            let axis = ToRoom::AXES[axis].0;
            problems.push(format!(
                "mirrored axis: the points fit only with the tracker's {axis} reversed"
            ));
        }
        if self.has_misfit() {
            problems.push(format!(
                "the points do not fit, and point {} least of all",
                self.worst() + 1
            ));
        }
        problems
    }
}

fn unit(scale: f64) -> Option<(f64, &'static str)> {
    let mut both_ways = UNITS.into_iter().flat_map(|(by, cause)| [(by, cause), (1.0 / by, cause)]);
    both_ways.find(|(factor, _)| (scale / factor - 1.0).abs() < SCALE_TOLERANCE)
}

fn centroid(points: &[DVec3]) -> DVec3 {
    points.iter().sum::<DVec3>() / points.len() as f64
}

/// Column `j` holds the sums of each of `a`'s centred coordinates times `b`'s coordinate `j`.
fn covariance(a: &[DVec3], b: &[DVec3]) -> DMat3 {
    let (middle_a, middle_b) = (centroid(a), centroid(b));
    let outer = |a: DVec3, b: DVec3| DMat3::from_cols(a * b.x, a * b.y, a * b.z);
    a.iter().zip(b).map(|(&a, &b)| outer(a - middle_a, b - middle_b)).sum()
}

fn spread(points: &[DVec3]) -> DMat3 {
    covariance(points, points)
}

fn trace(matrix: DMat3) -> f64 {
    matrix.x_axis.x + matrix.y_axis.y + matrix.z_axis.z
}

fn horn(from: &[DVec3], to: &[DVec3]) -> Pose {
    let sums = covariance(from, to);
    let (skew, diagonal) = (sums - sums.transpose(), trace(sums));
    let twist = DVec3::new(skew.z_axis.y, skew.x_axis.z, skew.y_axis.x);
    let block = sums + sums.transpose() - DMat3::IDENTITY * diagonal;
    let [x, y, z] = [0, 1, 2].map(|axis| block.col(axis).extend(twist[axis]));
    let top = crate::linear::top_eigenvector(DMat4::from_cols(x, y, z, twist.extend(diagonal)));
    let orientation = DQuat::from_vec4(top * top.w.signum());
    Pose { position: centroid(to) - orientation * centroid(from), orientation }
}

/// How far, as a root mean square, a `tip` in the sensor's axes strayed over these poses.
pub(super) fn slip(poses: &[Pose], tip: DVec3) -> f64 {
    let places: Vec<_> = poses.iter().map(|pose| pose.transform(tip)).collect();
    (trace(spread(&places)) / places.len() as f64).sqrt()
}

/// The point in a sensor's axes that stayed still while the sensor took these poses, or `None` if
/// they are too alike to tell.
pub(super) fn pivot(poses: &[Pose]) -> Option<DVec3> {
    let count = poses.len() as f64;
    let turn = |pose: &Pose| DMat3::from_quat(pose.orientation);
    let mean_turn = poses.iter().map(turn).sum::<DMat3>() / count;
    let mean_place = poses.iter().map(|pose| pose.position).sum::<DVec3>() / count;
    let (mut normal, mut sides) = (DMat3::ZERO, DVec3::ZERO);
    for pose in poses {
        let difference = turn(pose) - mean_turn;
        normal += difference.transpose() * difference;
        sides += difference.transpose() * (mean_place - pose.position);
    }
    // The inverse's trace is how much the fit magnifies the square of the tracker's noise.
    let inverse = (normal.determinant() > 1e-9).then(|| normal.inverse())?;
    (trace(inverse) < 25.0).then(|| inverse * sides)
}
