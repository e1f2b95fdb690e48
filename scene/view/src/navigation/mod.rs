//! Ways through a drawing: flights, zooms, and the direction that it is best seen from.
//!
//! All of it is about a camera in the drawing's coordinates. No display has such a camera: a
//! [`Shot`](skein_space::Shot) is shown by placing the drawing, so the head never moves.

mod best;
mod context;
mod flight;
mod journey;
mod sampling;
#[cfg(test)]
mod tests;

pub use self::best::best_direction;
pub use self::context::Context;
pub use self::flight::{Flight, Framing};
pub use self::journey::Journey;
pub use self::sampling::CameraFrame;
