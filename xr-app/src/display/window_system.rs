//! The window system, turned inside out: the frame loop asks it for events, and is not called by it.

use std::time::Duration;

use anyhow::Context;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::platform::pump_events::EventLoopExtPumpEvents;
use winit::window::WindowId;

pub struct WindowSystem {
    pub event_loop: EventLoop<()>,
    events: Vec<(WindowId, WindowEvent)>,
}

/// One round of the event loop.
struct Round<'a, F> {
    events: &'a mut Vec<(WindowId, WindowEvent)>,
    work: Option<F>,
}

impl WindowSystem {
    /// `None` if there is no screen. It can be asked once in a process.
    pub fn connect() -> Option<Self> {
        let event_loop =
            EventLoop::new().inspect_err(|error| tracing::debug!("no window system: {error}"));
        Some(Self { event_loop: event_loop.ok()?, events: Vec::new() })
    }

    /// Runs `work` inside the event loop, which is where windows can be made.
    pub fn open<T>(
        &mut self,
        work: impl FnOnce(&ActiveEventLoop) -> anyhow::Result<T>,
    ) -> anyhow::Result<T> {
        let mut made = None;
        self.round(Duration::ZERO, |event_loop| made = Some(work(event_loop)));
        made.context("the window system gave no window")?
    }

    /// The events since the last call. If there are none, it waits this long for one.
    pub fn events(&mut self, timeout: Duration) -> Vec<(WindowId, WindowEvent)> {
        self.round(if self.events.is_empty() { timeout } else { Duration::ZERO }, |_| {});
        std::mem::take(&mut self.events)
    }

    fn round(&mut self, timeout: Duration, work: impl FnOnce(&ActiveEventLoop)) {
        self.event_loop.pump_app_events(
            Some(timeout),
            &mut Round { events: &mut self.events, work: Some(work) },
        );
    }
}

impl<F: FnOnce(&ActiveEventLoop)> ApplicationHandler for Round<'_, F> {
    fn resumed(&mut self, _: &ActiveEventLoop) {}

    fn window_event(&mut self, _: &ActiveEventLoop, window: WindowId, event: WindowEvent) {
        self.events.push((window, event));
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        self.work.take().into_iter().for_each(|work| work(event_loop));
    }
}
