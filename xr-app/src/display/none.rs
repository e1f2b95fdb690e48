//! No display: the editor runs on its input alone, and needs no Vulkan.

use std::thread;
use std::time::Duration;

use crate::app::App;

/// How long a frame lasts when no recording sets the pace.
const FRAME: Duration = Duration::from_millis(4);

/// Runs until the input ends. A recording is played as fast as it can be.
pub fn run(app: &mut App) -> anyhow::Result<()> {
    while !app.is_over() && app.is_lively() {
        app.update(false)?;
        app.take_ticks();
        app.session().workspace_mut().take_changes();
        app.count_frame();
        if !app.is_replay() || app.session().is_working() {
            thread::sleep(FRAME);
        }
    }
    Ok(())
}
