//! A wall's remote screens, as the primary sees them. The cargo feature `cluster` has the real ones.

use std::time::Duration;

use skein_space::EyeView;
use skein_view::Drawing;

use crate::frame_builder::{FrameBuilder, FramePacket};

pub trait Nodes {
    /// Waits briefly for all of them, before the first frame, or until `is_interrupted`.
    fn gather(&mut self, is_interrupted: &dyn Fn() -> bool);

    /// Takes in what they have said, without waiting, and says whether a frame is due because of it.
    fn poll(&mut self, builder: &mut FrameBuilder) -> bool;

    /// Has them draw a frame, with these views for each of the rig's screens.
    fn send(&mut self, drawing: &Drawing, packet: &FramePacket, eyes: &[Vec<EyeView>]);

    /// Waits a bounded time until they have drawn it, and has them show it.
    fn show(&mut self);

    /// Waits for those that are behind, before the end, and says whether one more frame is due.
    fn wait_for_laggards(&mut self, builder: &mut FrameBuilder) -> bool;

    /// Whether there is none.
    fn is_empty(&self) -> bool;

    /// What the operator should know, a line each.
    fn notices(&self) -> Vec<String>;

    /// The longest that one's GPU took for its last frame.
    fn gpu_time(&self) -> Option<Duration>;
}
