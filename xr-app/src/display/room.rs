//! A wall as the frame loop sees it: its windows on this machine, and its nodes.

use skein_devices::Rig;
use skein_render::{Acquired, Frame, Renderer};

use super::Look;
use super::click::Clicker;
use super::cluster::{self, Nodes};
use super::director::Take;
use super::wall::{Views, Wall};
use crate::app::App;
use crate::ui::Setting;

pub struct Room {
    pub wall: Wall,
    pub nodes: Option<Box<dyn Nodes>>,
    pub clicker: Clicker,
    views: Views,
    ipd: f64,
}

impl Room {
    pub fn new(wall: Wall, rig: &Rig, look: Look) -> anyhow::Result<Self> {
        let (views, nodes) = (Views::new(rig, look.stereo), cluster::serve(rig, look)?);
        Ok(Self { wall, nodes, clicker: Clicker::start(), views, ipd: look.ipd })
    }

    pub fn setting(&self, app: &App) -> Setting {
        let of_nodes = self.nodes.iter().flat_map(|nodes| nodes.notices());
        self.views.setting(app, self.wall.notice().into_iter().chain(of_nodes).collect())
    }

    /// Draws every screen, here or by its node, and shows them all together, with the `operator`'s window.
    /// It says whether any screen of the wall was drawn.
    pub fn finish(
        &mut self,
        app: &mut App,
        (mut frame, renderer, take): (Frame<'_>, &mut Renderer, Take),
        operator: Option<Acquired<'_>>,
    ) -> anyhow::Result<bool> {
        let Self { wall, nodes, views, ipd, .. } = self;
        let screens = wall.draw(&mut frame, renderer, || views.follow(app, *ipd))?;
        nodes.iter_mut().for_each(|nodes| nodes.send(app, &take, views.eyes()));
        let (has_screens, gpu) = (!screens.is_empty(), frame.gpu().clone());
        let is_presented = has_screens || nodes.iter().any(|it| !it.is_empty());
        frame.present_after(operator.into_iter().chain(screens).collect(), |_| {
            if let Some(nodes) = nodes {
                // This machine's screens are in the lock too, and the operator's window is not.
                has_screens.then(|| gpu.wait_for_frame());
                nodes.show();
            }
        })?;
        Ok(is_presented)
    }
}
