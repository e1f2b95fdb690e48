//! Whether a layout draws in space or in the plane z = 0.

use skein::Point;
use skein::glam::Vec4;

/// The parameter `dimensions`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimensions {
    /// The plane z = 0.
    Two,
    /// Space.
    Three,
}

impl Dimensions {
    /// As the run's parameter has it.
    pub fn from_parameter() -> Self {
        if skein::parameter::<u32>("dimensions") == 2 { Self::Two } else { Self::Three }
    }

    /// The nearest allowed point, with the same `w`. No force leads out of a plane that holds all
    /// the points, so only starts and random moves need this.
    #[inline(always)]
    pub fn project(self, point: Vec4) -> Vec4 {
        if self == Self::Two { point.with_z(0.0) } else { point }
    }

    /// The nearest allowed point of the drawing.
    pub fn project_point(self, point: Point) -> Point {
        if self == Self::Two { point.with_z(0.0) } else { point }
    }
}
