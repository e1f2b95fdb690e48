//! The window system, whose event loop has the main thread to itself.
//!
//! An event loop can stop for as long as a person likes: Windows runs a loop of its own while a title
//! bar is dragged. So the frame loop has another thread, takes the events from a queue, and waits for
//! the event loop only to open a window.

mod event_loop;
mod frame_callback;
#[cfg_attr(windows, path = "keep_awake/windows.rs")]
#[cfg_attr(target_os = "macos", path = "keep_awake/macos.rs")]
#[cfg_attr(not(any(windows, target_os = "macos")), path = "keep_awake/unix.rs")]
mod keep_awake;
mod window;
#[cfg(not(any(windows, target_os = "macos")))]
mod x11;

use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use anyhow::Context;
use skein_render::{Gpu, Instance};
use winit::event::WindowEvent;
use winit::event_loop::{EventLoop, EventLoopProxy, OwnedDisplayHandle};
use winit::monitor::MonitorHandle;
use winit::raw_window_handle::HasDisplayHandle;
use winit::window::{WindowAttributes, WindowId};

use self::event_loop::{EventForwarder, Request};
pub use self::keep_awake::KeepAwake;
pub use self::window::Window;

/// What a main thread has on Linux.
const STACK_BYTES: usize = 8 << 20;

/// The frame loop's connection to the window system.
#[derive(Clone)]
pub struct WindowSystem(Rc<Connection>);

struct Connection {
    requests: EventLoopProxy<Request>,
    events: Receiver<(WindowId, WindowEvent)>,
    display: OwnedDisplayHandle,
}

/// The machine's monitors.
pub(crate) struct Monitors {
    pub all: Vec<MonitorHandle>,
    pub primary: Option<MonitorHandle>,
}

/// Ends the event loop when the work beside it has ended, even by a panic.
struct ExitOnDrop(EventLoopProxy<Request>);

impl WindowSystem {
    /// Does `work` on a thread of its own, while this one serves its windows. It is given `None` if
    /// there is no screen. This can be called once in a process, on the main thread.
    pub fn run<T: Send>(
        work: impl FnOnce(Option<Self>) -> anyhow::Result<T> + Send,
    ) -> anyhow::Result<T> {
        let event_loop = match EventLoop::with_user_event().build() {
            Ok(event_loop) => event_loop,
            Err(error) => {
                tracing::debug!("no window system: {error}");
                return work(None);
            }
        };
        let (requests, (sender, events)) = (event_loop.create_proxy(), mpsc::channel());
        let exit = ExitOnDrop(requests.clone());
        let connection =
            Connection { requests, events, display: event_loop.owned_display_handle() };
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().name("frames".into()).stack_size(STACK_BYTES);
            let worker = thread.spawn_scoped(scope, move || {
                let _exit = exit;
                work(Some(Self(Rc::new(connection))))
            })?;
            if let Err(error) = event_loop.run_app(&mut EventForwarder::new(sender)) {
                tracing::warn!("the window system has failed: {error}");
            }
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    /// Vulkan, for this system's windows. No window need flash up on a machine that cannot draw.
    pub(crate) fn vulkan(&self) -> anyhow::Result<Arc<Instance>> {
        let display = self.0.display.display_handle()?.as_raw();
        #[cfg(not(any(windows, target_os = "macos")))]
        let display = x11::display_handle(display);
        Ok(Instance::for_windows(display)?)
    }

    pub(crate) fn monitors(&self) -> anyhow::Result<Monitors> {
        self.ask(|event_loop, _| Monitors {
            all: event_loop.available_monitors().collect(),
            primary: event_loop.primary_monitor(),
        })
    }

    pub(crate) fn open(&self, attributes: WindowAttributes) -> anyhow::Result<Arc<Window>> {
        let requests = self.0.requests.clone();
        let opened = self.ask(|event_loop, forwarder| {
            Window::new(event_loop.create_window(attributes)?, forwarder, requests)
        });
        Ok(Arc::new(opened?.context("a window cannot be opened")?))
    }

    /// The events since the last call. If there are none, it waits this long for one.
    pub(crate) fn events(&self, timeout: Duration) -> Vec<(WindowId, WindowEvent)> {
        let first = self.0.events.recv_timeout(timeout);
        if matches!(first, Err(RecvTimeoutError::Disconnected)) {
            std::thread::sleep(timeout);
        }
        first.into_iter().chain(self.0.events.try_iter()).collect()
    }

    /// Runs `work` inside the event loop, and waits for it.
    fn ask<T: Send + 'static>(
        &self,
        work: impl FnOnce(&winit::event_loop::ActiveEventLoop, &mut EventForwarder) -> T
        + Send
        + 'static,
    ) -> anyhow::Result<T> {
        let (sender, answer) = mpsc::channel();
        let request: Request =
            Box::new(move |event_loop, forwarder| _ = sender.send(work(event_loop, forwarder)));
        drop(self.0.requests.send_event(request));
        answer.recv().ok().context("the window system has gone")
    }
}

impl Drop for ExitOnDrop {
    fn drop(&mut self) {
        let _ended = self.0.send_event(Box::new(|event_loop, _| event_loop.exit()));
    }
}

/// The best GPU that can draw in all these windows.
pub fn gpu_for(vulkan: Arc<Instance>, windows: &[Arc<Window>]) -> anyhow::Result<Arc<Gpu>> {
    Ok(Gpu::for_windows(vulkan, windows.iter().map(|window| window.clone() as _))?)
}
