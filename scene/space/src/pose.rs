use std::ops::Mul;

use glam::{DMat3, DQuat, DVec3};
use serde::{Deserialize, Serialize};

/// A position and an orientation. The identity looks and points along −Z.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Pose {
    /// In metres.
    pub position: DVec3,
    /// A unit quaternion.
    pub orientation: DQuat,
}

impl Pose {
    /// At the origin, looking along −Z.
    pub const IDENTITY: Self = Self::at(DVec3::ZERO);

    /// At `position`, looking along −Z.
    pub const fn at(position: DVec3) -> Self {
        Self { position, orientation: DQuat::IDENTITY }
    }

    /// Upright at `position`, with its +Z towards `viewer`, as a sign that they can read.
    pub fn facing(position: DVec3, viewer: DVec3) -> Self {
        let back = (viewer - position).normalize_or(DVec3::Z);
        let right = DVec3::Y.cross(back).normalize_or(DVec3::X);
        Self {
            position,
            orientation: DQuat::from_mat3(&DMat3::from_cols(right, back.cross(right), back)),
        }
    }

    /// The pose that a device or a file reports, or `None` if its numbers describe none.
    ///
    /// A quaternion that already has unit length keeps its bits, so that a pose that is written
    /// and read again replays exactly.
    pub fn checked(position: DVec3, orientation: DQuat) -> Option<Self> {
        let length = orientation.length();
        if !position.is_finite() || !length.is_finite() || length < 1e-6 {
            return None;
        }
        let is_unit = (length - 1.0).abs() < 1e-12;
        Some(Self {
            position,
            orientation: if is_unit { orientation } else { orientation / length },
        })
    }

    /// The direction in which it looks or points.
    pub fn forward(&self) -> DVec3 {
        self.orientation * DVec3::NEG_Z
    }

    /// Takes a point from the pose's own axes to its parent's.
    pub fn transform(&self, point: DVec3) -> DVec3 {
        self.position + self.orientation * point
    }

    /// The pose that undoes this one.
    pub fn inverse(&self) -> Self {
        let orientation = self.orientation.conjugate();
        Self { position: orientation * -self.position, orientation }
    }

    /// With only its turn about the vertical.
    pub fn upright(&self) -> Self {
        // Looking straight down, the top of a head shows which way the person faces.
        let ahead = self.orientation * DVec3::new(0.0, -self.forward().y, -1.0);
        Self { orientation: DQuat::from_rotation_y((-ahead.x).atan2(-ahead.z)), ..*self }
    }
}

impl Mul for Pose {
    type Output = Self;

    /// `inner`, which is given in this pose's axes, in its parent's.
    fn mul(self, inner: Self) -> Self {
        Self {
            position: self.transform(inner.position),
            orientation: (self.orientation * inner.orientation).normalize(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pose_and_its_inverse_cancel() {
        let orientation = DQuat::from_scaled_axis(DVec3::new(0.3, -1.1, 0.5));
        let pose = Pose { position: DVec3::new(1.0, 2.0, -3.0), orientation };
        let product = pose.inverse() * pose;
        assert!(product.position.length() < 1e-12);
        assert!(product.orientation.abs_diff_eq(DQuat::IDENTITY, 1e-12));
    }

    #[test]
    fn numbers_that_are_no_pose_are_refused() {
        assert_eq!(Pose::checked(DVec3::NAN, DQuat::IDENTITY), None);
        assert_eq!(Pose::checked(DVec3::ZERO, DQuat::NAN), None);
        assert_eq!(Pose::checked(DVec3::ZERO, DQuat::IDENTITY * 0.0), None);
        assert_eq!(Pose::checked(DVec3::ZERO, DQuat::IDENTITY * 2.0), Some(Pose::IDENTITY));
    }
}
