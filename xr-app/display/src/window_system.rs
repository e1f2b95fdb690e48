//! The window system, turned inside out: the frame loop asks it for events, and is not called by it.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Context;
use skein_render::{Gpu, Instance};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::platform::pump_events::EventLoopExtPumpEvents;
use winit::raw_window_handle::HasDisplayHandle;
use winit::window::{Window, WindowId};

/// The connection to the window system. Whoever has a window keeps a clone as their last field,
/// since a window's surface must go before the connection does.
#[derive(Clone)]
pub struct WindowSystem(Rc<RefCell<Connection>>);

struct Connection {
    event_loop: EventLoop<()>,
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
        Some(Self(Rc::new(RefCell::new(Connection {
            event_loop: event_loop.ok()?,
            events: Vec::new(),
        }))))
    }

    /// Vulkan, for this system's windows. No window need flash up on a machine that cannot draw.
    pub(crate) fn vulkan(&self) -> anyhow::Result<Arc<Instance>> {
        Ok(Instance::for_windows(self.0.borrow().event_loop.display_handle()?.as_raw())?)
    }

    /// Runs `work` inside the event loop, which is where windows can be made.
    pub(crate) fn open<T>(
        &self,
        work: impl FnOnce(&ActiveEventLoop) -> anyhow::Result<T>,
    ) -> anyhow::Result<T> {
        let mut made = None;
        self.0.borrow_mut().round(Duration::ZERO, |event_loop| made = Some(work(event_loop)));
        made.context("the window system gave no window")?
    }

    /// The events since the last call. If there are none, it waits this long for one.
    pub(crate) fn events(&self, timeout: Duration) -> Vec<(WindowId, WindowEvent)> {
        let connection = &mut *self.0.borrow_mut();
        connection
            .round(if connection.events.is_empty() { timeout } else { Duration::ZERO }, |_| {});
        std::mem::take(&mut connection.events)
    }
}

impl Connection {
    fn round(&mut self, timeout: Duration, work: impl FnOnce(&ActiveEventLoop)) {
        let round = &mut Round { events: &mut self.events, work: Some(work) };
        self.event_loop.pump_app_events(Some(timeout), round);
    }
}

impl<F: FnOnce(&ActiveEventLoop)> ApplicationHandler for Round<'_, F> {
    fn resumed(&mut self, _: &ActiveEventLoop) {}

    fn window_event(&mut self, _: &ActiveEventLoop, window: WindowId, event: WindowEvent) {
        self.events.push((window, event));
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(work) = self.work.take() {
            work(event_loop);
        }
    }
}

/// The best GPU that can draw in all these windows.
pub fn gpu_for(vulkan: Arc<Instance>, windows: &[Arc<Window>]) -> anyhow::Result<Arc<Gpu>> {
    Ok(Gpu::for_windows(vulkan, windows.iter().map(|window| window.clone() as _))?)
}
