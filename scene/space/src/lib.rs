//! Poses, placements, screens and eye views.
//!
//! Room space is in metres, right-handed, with +Y up and the floor at Y = 0, as in OpenXR.
//! A drawing has coordinates of its own, and a [`Placement`] is the only way between the two.

mod eye;
mod placement;
mod pose;
mod screen;
mod stereo;

pub use eye::{DEFAULT_IPD, Eye, EyeView, Fov};
pub use placement::{DrawingPoint, Placement, RoomPoint};
pub use pose::Pose;
pub use screen::{EyeBehindScreen, NotARectangle, Screen};
pub use stereo::StereoMode;
