//! A wall's remote screens. All but the refusal is behind the cargo feature `cluster`.

#[cfg(feature = "cluster")]
pub mod node;
#[cfg(feature = "cluster")]
mod primary;
pub mod windowless;

use std::time::Duration;

use skein_devices::Rig;
use skein_space::EyeView;

use crate::app::App;
use crate::display::Look;
use crate::display::director::{Director, Take};

/// The nodes, as the primary's frame loop sees them.
pub trait Nodes {
    /// Waits briefly for all of them, before the first frame, or until Ctrl-C.
    fn gather(&mut self, app: &App);

    /// Takes in what they have said, without waiting, and says whether a frame is due because of it.
    fn poll(&mut self, director: &mut Director) -> bool;

    /// Has them draw a frame, with these views for each of the rig's screens.
    fn send(&mut self, app: &mut App, take: &Take, eyes: &[Vec<EyeView>]);

    /// Waits a bounded time until they have drawn it, and has them show it.
    fn show(&mut self);

    /// Waits for those that are behind, before the end, and says whether one more frame is due.
    fn linger(&mut self, director: &mut Director) -> bool;

    /// Whether there is none.
    fn is_empty(&self) -> bool;

    /// What the operator should know, a line each.
    fn notices(&self) -> Vec<String>;

    /// The longest that one's GPU took for its last frame.
    fn gpu_time(&self) -> Option<Duration>;
}

/// Starts to serve a rig's nodes, if it has remote screens.
pub fn serve(rig: &Rig, look: Look) -> anyhow::Result<Option<Box<dyn Nodes>>> {
    if !rig.screens.iter().any(|screen| screen.remote) {
        return Ok(None);
    }
    cfg_select! {
        feature = "cluster" => Ok(Some(Box::new(primary::Served::start(rig, look)?))),
        _ => {
            let _unused = look;
            Err(absent().context(format!("{} has remote screens", rig.path.display())))
        }
    }
}

#[cfg(not(feature = "cluster"))]
pub fn absent() -> anyhow::Error {
    anyhow::anyhow!(
        "this Skein was built without the feature `cluster`. In its source folder, run \
         `cargo install --locked --path xr-app --features cluster`"
    )
}
