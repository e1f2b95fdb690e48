//! What runs on the main thread: it passes events on, and does what other threads ask of windows.

use std::collections::HashMap;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use winit::application::ApplicationHandler;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::window::WindowId;

use super::frame_callback::FrameCallback;

/// Work for the main thread.
pub type Request = Box<dyn FnOnce(&ActiveEventLoop, &mut EventForwarder) + Send>;

pub struct EventForwarder {
    events: Sender<(WindowId, WindowEvent)>,
    windows: HashMap<WindowId, Arc<WindowState>>,
    /// The windows that were closed in this round of events, and in the one before.
    closed: [Vec<Arc<winit::window::Window>>; 2],
}

/// What a window's events have said of it, so that no frame has to ask the window system.
pub struct WindowState {
    geometry: Mutex<Geometry>,
    /// `None` except on Wayland.
    pub frame_callback: Option<FrameCallback>,
}

#[derive(Clone, Copy)]
pub struct Geometry {
    pub pixels: [u32; 2],
    pub scale_factor: f64,
}

impl WindowState {
    pub fn geometry(&self) -> MutexGuard<'_, Geometry> {
        self.geometry.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl EventForwarder {
    pub fn new(events: Sender<(WindowId, WindowEvent)>) -> Self {
        Self { events, windows: HashMap::new(), closed: Default::default() }
    }

    /// Starts to keep a new window's state up to date.
    pub fn follow(&mut self, window: &winit::window::Window, is_wayland: bool) -> Arc<WindowState> {
        let geometry =
            Geometry { pixels: window.inner_size().into(), scale_factor: window.scale_factor() };
        let frame_callback = is_wayland.then(FrameCallback::default);
        let state = Arc::new(WindowState { geometry: Mutex::new(geometry), frame_callback });
        self.windows.insert(window.id(), state.clone());
        state
    }

    /// Hides a window, and destroys it after the next round of events. On X11, `winit` keeps what was asked
    /// of an input method until an event comes, and fails if the window has gone by then.
    pub fn close(&mut self, window: Arc<winit::window::Window>) {
        window.set_visible(false);
        // The answer to any question comes after the server's event for the hiding.
        let _answer = window.is_minimized();
        self.closed[0].push(window);
    }
}

impl ApplicationHandler<Request> for EventForwarder {
    fn resumed(&mut self, _: &ActiveEventLoop) {}

    fn new_events(&mut self, _: &ActiveEventLoop, _: StartCause) {
        self.closed.swap(0, 1);
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        self.closed[1].clear();
        let is_done = self.closed[0].is_empty();
        event_loop.set_control_flow(if is_done { ControlFlow::Wait } else { ControlFlow::Poll });
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, request: Request) {
        request(event_loop, self);
    }

    fn window_event(&mut self, _: &ActiveEventLoop, window: WindowId, event: WindowEvent) {
        match (&event, self.windows.get(&window)) {
            (&WindowEvent::Resized(size), Some(state)) => state.geometry().pixels = size.into(),
            (&WindowEvent::ScaleFactorChanged { scale_factor, .. }, Some(state)) => {
                state.geometry().scale_factor = scale_factor
            }
            // The answer to a frame's own request does not mean that its picture is out of date.
            (WindowEvent::RedrawRequested, Some(state))
                if state.frame_callback.as_ref().is_some_and(FrameCallback::answer) =>
            {
                return;
            }
            (WindowEvent::Destroyed, _) => drop(self.windows.remove(&window)),
            _ => {}
        }
        let _ended = self.events.send((window, event));
    }
}
