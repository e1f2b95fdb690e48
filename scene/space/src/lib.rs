//! Poses, placements, screens and eye views.
//!
//! Room space is in metres, right-handed, with +Y up and the floor at Y = 0, as in OpenXR.
//! A drawing has coordinates of its own, and a [`Placement`] is the only way between the two.

mod eye;
mod home;
mod placement;
mod pose;
mod quad;
mod screen;
mod shot;
mod stereo;
mod warp;

pub use eye::{DEFAULT_IPD, Eye, EyeView, Fov};
pub use home::Home;
pub use placement::{DrawingPoint, Placement, RoomPoint};
pub use pose::Pose;
pub use quad::Quad;
pub use screen::{EyeBehindScreen, NotARectangle, Screen};
pub use shot::{Shot, shortest_turn};
pub use stereo::StereoMode;
pub use warp::{LightMap, Warp, WarpPoint};
