//! The one frame loop.

use std::collections::VecDeque;
use std::time::Duration;

use winit::event::WindowEvent;
use winit::window::WindowId;

use crate::display::{Display, Driver, EventResponse};
use crate::gpu_state::is_loss;
use crate::window_system::WindowSystem;

/// A display whose GPU is lost more often than this in a row is given up.
const MAX_LOSSES: u32 = 3;

/// All that a driver is seen on. The first is offered events first, and is drawn first.
pub struct Displays<D: ?Sized> {
    displays: Vec<Box<dyn Display<D>>>,
    windows: Option<WindowSystem>,
    /// Those that the driver was not ready for.
    events: VecDeque<(WindowId, WindowEvent)>,
}

impl<D: Driver + ?Sized> Displays<D> {
    /// Displays, with the window system that any of them has windows in.
    pub fn new(displays: Vec<Box<dyn Display<D>>>, windows: Option<WindowSystem>) -> Self {
        Self { displays, windows, events: VecDeque::new() }
    }

    /// Runs until the driver is over. While nothing happens, nothing is drawn.
    ///
    /// The displays close when they are dropped, which can hang. So work is saved before that.
    pub fn run(&mut self, driver: &mut D) -> anyhow::Result<()> {
        self.displays.iter_mut().try_for_each(|display| display.start(driver))?;
        let (mut has_changed, mut losses) = (true, vec![0; self.displays.len()]);
        while !driver.is_over() {
            let idle_times = self.displays.iter().map(|display| display.idle_time());
            let idle_time = idle_times.fold(driver.idle_time(), Duration::min);
            has_changed |=
                self.take_events(driver, if has_changed { Duration::ZERO } else { idle_time });
            for display in &mut self.displays {
                has_changed |= display.begin_frame(driver)?;
            }
            has_changed |= driver.update()?;

            let is_due = std::mem::take(&mut has_changed);
            for (display, losses) in self.displays.iter_mut().zip(&mut losses) {
                match display.draw(driver, is_due) {
                    Ok(()) => *losses = 0,
                    Err(error) if is_loss(&error) && *losses < MAX_LOSSES => {
                        display.lose_gpu(driver);
                        (*losses, has_changed) = (*losses + 1, true);
                    }
                    Err(error) => return Err(error),
                }
            }
        }
        self.displays.iter_mut().try_for_each(|display| display.finish(driver))
    }

    /// Waits up to `timeout` for the windows' events, and says whether a display has consumed any.
    fn take_events(&mut self, driver: &mut D, timeout: Duration) -> bool {
        let Some(windows) = &self.windows else {
            std::thread::sleep(timeout);
            return false;
        };
        // Events that have been kept are not to wait for the next one.
        let is_due = !self.events.is_empty() && driver.is_ready();
        self.events.extend(windows.events(if is_due { Duration::ZERO } else { timeout }));
        let mut is_consumed = false;
        while driver.is_ready()
            && let Some((window, event)) = self.events.pop_front()
        {
            let mut responses =
                self.displays.iter_mut().map(|it| it.window_event(driver, window, &event));
            is_consumed |= responses.any(|response| response == EventResponse::Consumed);
        }
        is_consumed
    }
}
