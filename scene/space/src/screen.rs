use glam::{DMat3, DQuat, DVec2, DVec3};
use serde::{Deserialize, Serialize};

use crate::{Eye, EyeView, Fov, Pose, RoomPoint};

/// How far a screen's corner may be from square, in degrees: what a tape measure leaves.
const MAX_SKEW_DEGREES: f64 = 1.0;
/// The least side of a screen, and the least distance of an eye from it, in metres.
const MIN_LENGTH: f64 = 1e-3;
/// Tiles of one wall are out of its plane by less than these metres, and radians.
const FLUSH: f64 = 0.02;
/// And they cover this share of it.
const FILLED: f64 = 0.85;

/// A rectangle in the room that shows a picture.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Screen {
    centre: Pose,
    size: DVec2,
}

/// Why three corners describe no screen.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum NotARectangle {
    /// A coordinate is infinite or not a number.
    #[error("its corners are no rectangle: a coordinate is not a finite number")]
    NotFinite,
    /// The named corner lies on the lower left one.
    #[error("its corners are no rectangle: `{0}` is at the same place as `lower_left`")]
    NoSide(&'static str),
    /// The sides meet at this many degrees.
    #[error("its corners are no rectangle: the sides meet at {0:.1}° at `lower_left`, not at 90°")]
    Skewed(f64),
}

/// An eye that cannot see a screen's picture.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error(
    "the eye at ({:.3}, {:.3}, {:.3}) is at or behind the screen, by {:.3} m",
    eye.0.x, eye.0.y, eye.0.z, behind
)]
pub struct EyeBehindScreen {
    /// Where the eye is.
    pub eye: RoomPoint,
    /// How far it is behind the screen's plane, in metres.
    pub behind: f64,
}

impl Screen {
    /// The screen with these corners, as someone who faces its picture names them.
    pub fn from_corners(
        lower_left: DVec3,
        lower_right: DVec3,
        upper_left: DVec3,
    ) -> Result<Self, NotARectangle> {
        let (across, upward) = (lower_right - lower_left, upper_left - lower_left);
        for (side, corner) in [(across, "lower_right"), (upward, "upper_left")] {
            if !side.length().is_finite() {
                return Err(NotARectangle::NotFinite);
            } else if side.length() < MIN_LENGTH {
                return Err(NotARectangle::NoSide(corner));
            }
        }
        let angle = across.angle_between(upward).to_degrees();
        if (angle - 90.0).abs() > MAX_SKEW_DEGREES {
            return Err(NotARectangle::Skewed(angle));
        }
        let right = across.normalize();
        let up = upward.reject_from_normalized(right).normalize();
        let orientation = DQuat::from_mat3(&DMat3::from_cols(right, up, right.cross(up)));
        Ok(Self {
            centre: Pose { position: lower_left + (across + upward) / 2.0, orientation },
            size: DVec2::new(across.length(), upward.dot(up)),
        })
    }

    /// The screen of this `size` that lies in the XY plane of `centre`, and faces its +Z.
    pub fn centred(centre: Pose, size: DVec2) -> Self {
        Self { centre, size: size.max(DVec2::splat(MIN_LENGTH)) }
    }

    /// Its middle. X runs to the right, Y up, and Z towards the viewer.
    pub fn centre(&self) -> Pose {
        self.centre
    }

    /// Its width and height, in metres.
    pub fn size(&self) -> DVec2 {
        self.size
    }

    /// The point of the room at a place of its picture, from (0, 0) at the top left to (1, 1).
    pub fn point(&self, place: DVec2) -> DVec3 {
        self.centre.transform((DVec2::new(place.x - 0.5, 0.5 - place.y) * self.size).extend(0.0))
    }

    /// Whether a point of the room lies on it.
    pub fn holds(&self, point: DVec3) -> bool {
        self.centre.inverse().transform(point).abs().cmple((self.size / 2.0).extend(FLUSH)).all()
    }

    /// Where a ray meets its plane from the front: from (0, 0) at its top left to (1, 1).
    pub fn met_by(&self, ray: &Pose) -> Option<DVec2> {
        let is_before = self.centre.inverse().transform(ray.position).z > 0.0;
        let point = self.centre.meet_plane(ray).filter(|_| is_before)?;
        Some(0.5 + point.with_y(-point.y) / self.size)
    }

    /// The rectangle round it and those of the `others` that lie in its plane, if they fill that but for
    /// their bezels. Otherwise it is itself.
    pub fn widened(&self, others: impl IntoIterator<Item = Self>) -> Self {
        let (mut least, mut most) = (-self.size / 2.0, self.size / 2.0);
        let mut area = self.size.element_product();
        for other in others.into_iter().filter(|other| other != self) {
            let Pose { position, orientation } = self.centre.inverse() * other.centre;
            if position.z.abs() < FLUSH && orientation.angle_between(DQuat::IDENTITY) < FLUSH {
                least = least.min(position.truncate() - other.size / 2.0);
                most = most.max(position.truncate() + other.size / 2.0);
                area += other.size.element_product();
            }
        }
        let size = most - least;
        if size == self.size || area < FILLED * size.element_product() {
            return *self;
        }
        Self { centre: self.centre * Pose::at(least.midpoint(most).extend(0.0)), size }
    }

    /// The views of a head: its two eyes' if `count` is 2, or else one from midway between them.
    pub fn views(
        &self,
        head: &Pose,
        ipd: f64,
        count: usize,
    ) -> Result<Vec<EyeView>, EyeBehindScreen> {
        let ipd = if count == 2 { ipd } else { 0.0 };
        Eye::BOTH.iter().take(count).map(|eye| self.view(eye.position(head, ipd))).collect()
    }

    /// The off-axis view of an `eye` through this screen.
    ///
    /// The view has the screen's orientation and never the head's, so the eyes do not toe in, and
    /// turning the head does not turn the picture.
    pub fn view(&self, eye: RoomPoint) -> Result<EyeView, EyeBehindScreen> {
        let DVec3 { x, y, z: distance } = self.centre.inverse().transform(eye.0);
        if distance.is_nan() || distance < MIN_LENGTH {
            return Err(EyeBehindScreen { eye, behind: (-distance).max(0.0).abs() });
        }
        let half = self.size / 2.0;
        let fov = Fov {
            left: (-half.x - x) / distance,
            right: (half.x - x) / distance,
            up: (half.y - y) / distance,
            down: (-half.y - y) / distance,
        };
        Ok(EyeView { pose: Pose { position: eye.0, orientation: self.centre.orientation }, fov })
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;
    use crate::DEFAULT_IPD;

    const LOWER_LEFT: DVec3 = dvec3(-1.22, 0.5, -1.5);
    const LOWER_RIGHT: DVec3 = dvec3(1.22, 0.5, -1.5);
    const UPPER_LEFT: DVec3 = dvec3(-1.22, 2.33, -1.5);

    #[test]
    fn tiles_that_fill_a_flat_rectangle_widen_a_screen_and_no_others_do() {
        let front = Screen::from_corners(LOWER_LEFT, LOWER_RIGHT, UPPER_LEFT).unwrap();
        let moved = |by: DVec3| Screen::centred(Pose::at(by) * front.centre(), front.size());
        let (beside, above) = (moved(DVec3::X * 2.46), moved(DVec3::Y * 1.83));
        let side =
            Screen::from_corners(LOWER_RIGHT, dvec3(1.22, 0.5, 1.0), dvec3(1.22, 2.33, -1.5));

        let wall = front.widened([front, beside, side.unwrap()]);
        assert!(wall.size().abs_diff_eq(DVec2::new(4.9, 1.83), 1e-12));
        assert!(wall.centre().position.abs_diff_eq(dvec3(1.23, 1.415, -1.5), 1e-12));
        let (apart, behind) = (moved(DVec3::X * 4.0), moved(dvec3(2.44, 0.0, -0.5)));
        for others in [&[front][..], &[apart], &[behind], &[beside, above]] {
            assert_eq!(front.widened(others.iter().copied()), front);
        }
    }

    #[test]
    fn an_off_centre_head_sees_points_at_the_worked_pixels() {
        let wall = Screen::from_corners(LOWER_LEFT, LOWER_RIGHT, UPPER_LEFT).unwrap();
        let head = Pose::at(dvec3(0.3, 1.6, 0.0));
        for (eye, z, expected) in [
            (Eye::Left, -2.0, [540.12, 369.31]),
            (Eye::Right, -2.0, [546.83, 369.31]),
            (Eye::Left, -1.5, [512.0, 390.30]),
            (Eye::Right, -1.5, [512.0, 390.30]),
        ] {
            let view = wall.view(eye.position(&head, DEFAULT_IPD)).unwrap();
            let place = view.project(RoomPoint(dvec3(0.0, 1.4, z))).unwrap();
            let pixel = place * DVec2::new(1024.0, 768.0);
            assert!(pixel.abs_diff_eq(expected.into(), 0.01), "{eye:?}: {pixel}");
        }
    }

    #[test]
    fn any_point_is_seen_where_its_ray_meets_any_screen() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut unit = || dvec3(random.f64(), random.f64(), random.f64());
        for _ in 0..500 {
            let turn = DQuat::from_scaled_axis(unit() * 6.0 - 3.0);
            let (corner, size) = (unit() * 4.0, unit() * 3.0 + 0.2);
            let (across, upward) = (turn * DVec3::X * size.x, turn * DVec3::Y * size.y);
            let screen = Screen::from_corners(corner, corner + across, corner + upward).unwrap();
            let eye = corner + turn * (unit() * 4.0 - dvec3(1.0, 1.0, -0.1));
            let share = unit();
            let on_screen = corner + across * share.x + upward * (1.0 - share.y);

            let view = screen.view(RoomPoint(eye)).unwrap();
            let point = RoomPoint(eye.lerp(on_screen, 0.2 + 3.0 * share.z));
            assert!(view.project(point).unwrap().abs_diff_eq(share.truncate(), 1e-9));
            let direction = view.direction(share.truncate());
            assert!(direction.abs_diff_eq((on_screen - eye).normalize(), 1e-9));
        }
    }

    #[test]
    fn corners_that_are_no_rectangle_are_refused() {
        let refusal = |corner| Screen::from_corners(LOWER_LEFT, LOWER_RIGHT, corner).unwrap_err();
        assert_eq!(refusal(DVec3::NAN), NotARectangle::NotFinite);
        assert_eq!(refusal(LOWER_LEFT), NotARectangle::NoSide("upper_left"));
        assert!(refusal(LOWER_LEFT + dvec3(1.0, 1.0, 0.0)).to_string().contains("45.0°"));
    }

    #[test]
    fn an_eye_at_or_behind_the_screen_is_refused() {
        let wall = Screen::from_corners(LOWER_LEFT, LOWER_RIGHT, UPPER_LEFT).unwrap();
        for (z, behind) in [(-1.5, 0.0), (-2.0, 0.5)] {
            assert_eq!(wall.view(RoomPoint(dvec3(0.0, 1.6, z))).unwrap_err().behind, behind);
        }
    }
}
