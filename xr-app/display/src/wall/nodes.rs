//! A wall's remote screens, as the primary sees them. The cargo feature `cluster` has the real ones.

use std::time::Duration;

use skein_space::EyeView;
use skein_view::Drawing;

use crate::frame_builder::FramePacket;

pub trait Nodes {
    /// Waits briefly for all of them, before the first frame, or until `is_interrupted`.
    fn gather(&mut self, is_interrupted: &dyn Fn() -> bool);

    /// Takes in what they have said, without waiting, and says whether a frame is due because of it.
    /// It calls `refresh` if that frame must start on the drawing anew.
    fn poll(&mut self, refresh: &mut dyn FnMut()) -> bool;

    /// Has them draw a frame, with these views for each of the rig's screens.
    fn send(
        &mut self,
        drawing: &Drawing,
        packet: &FramePacket,
        eyes: &[Vec<EyeView>],
        alignment: &str,
    );

    /// Waits a bounded time until they have drawn it, and has them show it.
    fn show(&mut self);

    /// Waits for those that are behind, before the end, and says whether one more frame is due.
    fn wait_for_laggards(&mut self, refresh: &mut dyn FnMut()) -> bool;

    /// Whether there is none.
    fn is_empty(&self) -> bool;

    /// What the operator should know, a line each.
    fn notices(&self) -> Vec<String>;

    /// The longest that one's GPU took for its last frame.
    fn gpu_time(&self) -> Option<Duration>;
}

/// The refusal of a program that was built without the feature `cluster`.
#[cfg(not(feature = "cluster"))]
pub fn no_cluster() -> anyhow::Error {
    anyhow::anyhow!(
        "this Skein was built without the feature `cluster`. In its source folder, run \
         `cargo install --locked --path xr-app`"
    )
}
