//! No display: the editor runs on its input alone, and needs no Vulkan.

use std::time::Duration;

use crate::app::App;
use crate::display::Display;

/// How long a frame lasts when no recording sets the pace.
const FRAME: Duration = Duration::from_millis(4);

/// Counts frames, and ends the app when nothing more can happen.
pub struct NoDisplay;

impl Display<App> for NoDisplay {
    fn idle_time(&self) -> Duration {
        Duration::ZERO
    }

    fn draw(&mut self, app: &mut App, _: bool) -> anyhow::Result<()> {
        app.count_frame();
        if app.session.is_in_company() {
            // A message wakes it.
            std::thread::park_timeout(FRAME);
        } else if !app.is_active() {
            app.end();
        } else if app.session.takes_input() || app.session.pace() != Some(Duration::ZERO) {
            std::thread::sleep(FRAME);
        }
        Ok(())
    }
}
