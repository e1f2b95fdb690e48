//! Keeping the screens from blanking, on X11 and Wayland.

#![allow(unsafe_code, reason = "`winit` gives its Wayland objects only as pointers")]

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use anyhow::{Context, bail};
use wayland_client::backend::{Backend, ObjectId};
use wayland_client::globals::{GlobalListContents, registry_queue_init};
use wayland_client::protocol::wl_registry::{self, WlRegistry};
use wayland_client::protocol::wl_surface::WlSurface;
use wayland_client::{Connection, Dispatch, Proxy, QueueHandle, delegate_noop};
use wayland_protocols::wp::idle_inhibit::zv1::client::zwp_idle_inhibit_manager_v1::ZwpIdleInhibitManagerV1;
use wayland_protocols::wp::idle_inhibit::zv1::client::zwp_idle_inhibitor_v1::ZwpIdleInhibitorV1;
use winit::raw_window_handle::{
    HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle,
};
use x11rb::protocol::xproto::{ConnectionExt, ScreenSaver};

use super::window::Window;
use super::x11;

/// How often the X server's idle time is set back, which its screen saver, DPMS and the desktops go by.
const RESET_INTERVAL: Duration = Duration::from_secs(5);

/// The screens that show some windows stay on while this lives.
pub struct KeepAwake {
    /// Dropping it ends the thread.
    _x11: Option<Sender<()>>,
    _wayland: Vec<IdleInhibitor>,
}

struct IdleInhibitor {
    inhibitor: ZwpIdleInhibitorV1,
    _connection: Connection,
    /// It keeps the display and the surface, and so is dropped last.
    _window: Arc<Window>,
}

/// Takes the events of objects that have none that matter.
struct NoEvents;

impl KeepAwake {
    pub fn new(windows: &[Arc<Window>]) -> Self {
        if windows.iter().any(|window| window.system() == "X11") {
            return Self { _x11: Some(keep_resetting()), _wayland: Vec::new() };
        }
        let inhibitors = windows.iter().map(IdleInhibitor::new).collect::<anyhow::Result<_>>();
        let inhibitors = inhibitors.inspect_err(|it| tracing::warn!("the screens may blank: {it}"));
        Self { _x11: None, _wayland: inhibitors.unwrap_or_default() }
    }
}

fn keep_resetting() -> Sender<()> {
    let (stop, stopped) = mpsc::channel();
    let reset = || x11::connection()?.force_screen_saver(ScreenSaver::RESET).ok()?.check().ok();
    std::thread::spawn(move || {
        while reset().is_some()
            && stopped.recv_timeout(RESET_INTERVAL) == Err(RecvTimeoutError::Timeout)
        {}
    });
    stop
}

impl IdleInhibitor {
    fn new(window: &Arc<Window>) -> anyhow::Result<Self> {
        let (RawDisplayHandle::Wayland(display), RawWindowHandle::Wayland(surface)) =
            (window.display_handle()?.as_raw(), window.window_handle()?.as_raw())
        else {
            bail!("the window system is neither X11 nor Wayland");
        };
        // SAFETY: these are the window's display and surface, and the window outlives both objects.
        let (backend, surface) = unsafe {
            (
                Backend::from_foreign_display(display.display.as_ptr().cast()),
                ObjectId::from_ptr(WlSurface::interface(), surface.surface.as_ptr().cast())?,
            )
        };
        let connection = Connection::from_backend(backend);
        let (globals, queue) = registry_queue_init::<NoEvents>(&connection)?;
        let manager = globals.bind::<ZwpIdleInhibitManagerV1, _, _>(&queue.handle(), 1..=1, ());
        let manager = manager.context("the compositor has no `idle-inhibit` protocol")?;
        let surface = WlSurface::from_id(&connection, surface)?;
        let inhibitor = manager.create_inhibitor(&surface, &queue.handle(), ());
        manager.destroy();
        connection.flush()?;
        Ok(Self { inhibitor, _connection: connection, _window: window.clone() })
    }
}

impl Drop for IdleInhibitor {
    fn drop(&mut self) {
        self.inhibitor.destroy();
    }
}

delegate_noop!(NoEvents: ZwpIdleInhibitManagerV1);
delegate_noop!(NoEvents: ZwpIdleInhibitorV1);

impl Dispatch<WlRegistry, GlobalListContents> for NoEvents {
    fn event(
        _: &mut Self,
        _: &WlRegistry,
        _: wl_registry::Event,
        _: &GlobalListContents,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
    }
}
