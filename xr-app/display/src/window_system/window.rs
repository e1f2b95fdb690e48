//! A window, as threads other than the event loop's use it.

#![allow(unsafe_code, reason = "a window's native handles are lent to the threads that draw")]

use std::sync::Arc;
use std::time::{Duration, Instant};

use skein_render::{AcquiredImage, Gpu, Swapchain};
use winit::event_loop::EventLoopProxy;
use winit::raw_window_handle::{
    DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, RawDisplayHandle,
    RawWindowHandle, WindowHandle,
};
use winit::window::WindowId;

use super::event_loop::{EventForwarder, Request, WindowState};

/// A monitor that claims fewer millihertz than this does not know its rate.
const MIN_REFRESH_RATE: u32 = 20_000;

pub struct Window {
    native: Arc<winit::window::Window>,
    handles: NativeHandles,
    state: Arc<WindowState>,
    refresh_period: Option<Duration>,
    requests: EventLoopProxy<Request>,
}

/// On Windows and macOS, `winit` gives these to the event loop's thread alone.
struct NativeHandles(RawDisplayHandle, RawWindowHandle);

// SAFETY: they only name the window, for Vulkan's surfaces and for `wayland-client`, which both may be
// given it on any thread.
unsafe impl Send for NativeHandles {}
// SAFETY: as above.
unsafe impl Sync for NativeHandles {}

impl Window {
    /// This is called on the event loop's thread.
    pub(super) fn new(
        native: winit::window::Window,
        forwarder: &mut EventForwarder,
        requests: EventLoopProxy<Request>,
    ) -> anyhow::Result<Self> {
        let handles =
            NativeHandles(native.display_handle()?.as_raw(), native.window_handle()?.as_raw());
        #[cfg(not(any(windows, target_os = "macos")))]
        let handles = NativeHandles(
            super::x11::display_handle(handles.0),
            super::x11::window_handle(handles.1),
        );
        let monitor = native.current_monitor().or_else(|| native.available_monitors().next());
        let rate = monitor.and_then(|it| it.refresh_rate_millihertz());
        Ok(Self {
            state: forwarder.follow(&native, matches!(handles.0, RawDisplayHandle::Wayland(_))),
            refresh_period: rate
                .filter(|&rate| rate >= MIN_REFRESH_RATE)
                .map(|rate| Duration::from_secs(1000) / rate),
            native: Arc::new(native),
            handles,
            requests,
        })
    }

    pub fn id(&self) -> WindowId {
        self.native.id()
    }

    pub fn pixels(&self) -> [u32; 2] {
        self.state.geometry().pixels
    }

    pub fn scale_factor(&self) -> f64 {
        self.state.geometry().scale_factor
    }

    /// The name of its window system.
    pub fn system(&self) -> &'static str {
        match self.handles.0 {
            RawDisplayHandle::Wayland(_) => "Wayland",
            RawDisplayHandle::Xlib(_) | RawDisplayHandle::Xcb(_) => "X11",
            _ => std::env::consts::OS,
        }
    }

    /// That of the monitor that it was opened on, if that is known.
    pub fn refresh_period(&self) -> Option<Duration> {
        self.refresh_period
    }

    /// `winit`'s window. Most of its methods wait for the window system, and so are for [`post`](Self::post).
    pub fn native(&self) -> &winit::window::Window {
        &self.native
    }

    /// Has the event loop do something with the window, and does not wait for that.
    pub fn post(&self, work: impl FnOnce(&winit::window::Window) + Send + 'static) {
        let native = self.native.clone();
        let _ended = self.requests.send_event(Box::new(move |_, _| work(&native)));
    }

    /// A swapchain for [`acquire`](Self::acquire).
    pub fn swapchain(self: &Arc<Self>, gpu: &Arc<Gpu>) -> skein_render::Result<Swapchain> {
        let mut swapchain = Swapchain::new(gpu, self.clone())?;
        if self.state.frame_callback.is_some() {
            swapchain.use_mailbox()?;
        }
        Ok(swapchain)
    }

    /// The next image, unless the window wants none within the `timeout`, as when it is hidden.
    pub fn acquire<'a>(
        &self,
        swapchain: &'a mut Swapchain,
        timeout: Duration,
    ) -> skein_render::Result<Option<AcquiredImage<'a>>> {
        let (start, callback) = (Instant::now(), self.state.frame_callback.as_ref());
        if callback.is_some_and(|callback| !callback.wait(timeout)) {
            return Ok(None);
        }
        let image = swapchain.acquire(self.pixels(), timeout.saturating_sub(start.elapsed()))?;
        if let Some(callback) = callback.filter(|_| image.is_some()) {
            // `winit` holds the redraw back until the compositor has shown the image.
            callback.request();
            self.native.pre_present_notify();
            self.native.request_redraw();
        }
        Ok(image)
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        let native = self.native.clone();
        let _ended = self.requests.send_event(Box::new(|_, forwarder| forwarder.close(native)));
    }
}

impl HasDisplayHandle for Window {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        // SAFETY: `native` keeps its connection open, and Skein's own is never closed.
        Ok(unsafe { DisplayHandle::borrow_raw(self.handles.0) })
    }
}

impl HasWindowHandle for Window {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        // SAFETY: `native` keeps the window open.
        Ok(unsafe { WindowHandle::borrow_raw(self.handles.1) })
    }
}
