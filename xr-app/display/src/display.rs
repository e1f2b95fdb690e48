//! The two sides of the frame loop.

use std::time::Duration;

use winit::event::WindowEvent;
use winit::window::WindowId;

/// What the frame loop runs: the editor or a study with its devices, or a node's link.
pub trait Driver {
    /// Takes in the input that is due and what other threads have done, without waiting. It says
    /// whether the picture may have changed.
    fn update(&mut self) -> anyhow::Result<bool>;

    /// Whether it can take a window's event. Until then the loop keeps the events, and goes on drawing.
    fn is_ready(&mut self) -> bool {
        true
    }

    /// Whether the loop is to end.
    fn is_over(&self) -> bool;

    /// How long the loop may sleep, unless a window has an event.
    fn idle_time(&self) -> Duration;
}

/// What a display has made of a window's event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventResponse {
    /// Nothing. The next display is offered it.
    Ignored,
    /// It was the display's own, and any picture may have changed.
    Consumed,
}

/// Something that shows a driver's state. In each round of the loop, these are called in order.
pub trait Display<D: ?Sized> {
    /// Called once, before the first frame.
    fn start(&mut self, _driver: &mut D) -> anyhow::Result<()> {
        Ok(())
    }

    /// How long the loop may sleep, as far as this display goes.
    fn idle_time(&self) -> Duration {
        Duration::MAX
    }

    /// Is offered an event of any window.
    fn window_event(
        &mut self,
        _driver: &mut D,
        _window: WindowId,
        _event: &WindowEvent,
    ) -> EventResponse {
        EventResponse::Ignored
    }

    /// Waits until the display wants a frame, and hands the driver what input the display has. It
    /// says whether that has changed any picture.
    fn begin_frame(&mut self, _driver: &mut D) -> anyhow::Result<bool> {
        Ok(false)
    }

    /// Draws and presents a frame, if the picture `has_changed` or the display needs one anyway.
    fn draw(&mut self, driver: &mut D, has_changed: bool) -> anyhow::Result<()>;

    /// Drops all that lives on a GPU that was lost, so that the next frame makes it anew.
    fn lose_gpu(&mut self, _driver: &mut D) {}

    /// Called once, after the last frame.
    fn finish(&mut self, _driver: &mut D) -> anyhow::Result<()> {
        Ok(())
    }
}
