//! A connection to the X server besides the event loop's.
//!
//! A thread that waits for a reply also takes that connection's events off the socket, and the event
//! loop, asleep on that socket, then never learns of them. So no other thread uses the event loop's.

use std::num::NonZero;
use std::ptr::NonNull;
use std::sync::LazyLock;

use winit::raw_window_handle::{
    RawDisplayHandle, RawWindowHandle, XcbDisplayHandle, XcbWindowHandle,
};
use x11rb::xcb_ffi::XCBConnection;

/// It stays open for as long as the process, since drivers remember it.
static CONNECTION: LazyLock<Option<XCBConnection>> = LazyLock::new(|| {
    let connection = XCBConnection::connect(None);
    Some(connection.inspect_err(|error| tracing::debug!("no second X connection: {error}")).ok()?.0)
});

pub fn connection() -> Option<&'static XCBConnection> {
    CONNECTION.as_ref()
}

/// What Vulkan is given in place of the event loop's `display`.
pub fn display_handle(display: RawDisplayHandle) -> RawDisplayHandle {
    match display {
        RawDisplayHandle::Xlib(xlib) if let Some(own) = connection() => {
            XcbDisplayHandle::new(NonNull::new(own.get_raw_xcb_connection()), xlib.screen).into()
        }
        other => other,
    }
}

/// The same for a `window`.
pub fn window_handle(window: RawWindowHandle) -> RawWindowHandle {
    match window {
        RawWindowHandle::Xlib(xlib)
            if let Some(id) = connection().and(NonZero::new(xlib.window as u32)) =>
        {
            XcbWindowHandle::new(id).into()
        }
        other => other,
    }
}
