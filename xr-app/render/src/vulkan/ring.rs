//! The ring of frames in flight.

use std::sync::Arc;

use super::commands::FrameCommands;
use super::frame_slot::{FrameSlot, FrameStats};
use super::gpu::Gpu;
use crate::Result;

/// The processor records one frame while the GPU draws the one before. More would only add latency.
const FRAMES_IN_FLIGHT: u64 = 2;

/// The means to record one frame after another. Dropping it waits for those that are in flight.
pub struct FrameRing {
    slots: Vec<FrameSlot>,
    begun: u64,
}

impl FrameRing {
    /// Prepares to record for `gpu`.
    pub fn new(gpu: &Arc<Gpu>) -> Result<Self> {
        Self::with_queries(gpu, false)
    }

    /// As [`new`](Self::new), but frames count their fragments, which may slow them.
    pub fn counting_fragments(gpu: &Arc<Gpu>) -> Result<Self> {
        Self::with_queries(gpu, true)
    }

    fn with_queries(gpu: &Arc<Gpu>, counts_fragments: bool) -> Result<Self> {
        let slots = (0..FRAMES_IN_FLIGHT).map(|_| FrameSlot::new(gpu, counts_fragments));
        Ok(Self { slots: slots.collect::<Result<_>>()?, begun: 0 })
    }

    /// Starts the next frame. It waits only if the last but one has not finished.
    ///
    /// # Panics
    /// If another ring is recording a frame for the same GPU.
    pub fn begin(&mut self) -> Result<FrameCommands<'_>> {
        let number = self.begun;
        let previous = self.slots.iter().filter_map(FrameSlot::pending).max();
        self.begun += 1;
        FrameCommands::begin(
            &mut self.slots[(number % FRAMES_IN_FLIGHT) as usize],
            number,
            previous,
        )
    }

    /// The stats of the newest frame that has finished. This does not wait.
    pub fn latest(&mut self) -> Option<FrameStats> {
        self.slots.iter_mut().filter_map(FrameSlot::poll).max_by_key(|stats| stats.number)
    }
}
