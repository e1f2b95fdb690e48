//! A lab's own room: projectors that overlap, configurations from elsewhere, nodes and optical trackers.

mod camera;
mod importing;
#[cfg(feature = "cluster")]
mod running;
