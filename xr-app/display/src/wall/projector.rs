//! One output's warp, kept up with its settings.

use std::sync::Arc;

use skein_devices::Rig;
use skein_devices::projection::Projection;
use skein_devices::rig::{RigScreen, ScreenOutput};
use skein_space::Warp;

pub struct Projector {
    projection: Projection,
    settings: ScreenOutput,
    pub warp: Arc<Warp>,
}

impl Projector {
    pub fn load(rig: &Rig, screen: &RigScreen, settings: &ScreenOutput) -> anyhow::Result<Self> {
        let projection = Projection::load(rig, screen, settings)?;
        Ok(Self { warp: projection.warp(settings).into(), projection, settings: settings.clone() })
    }

    pub fn follow(&mut self, settings: &ScreenOutput) {
        if self.settings != *settings {
            (self.warp, self.settings) = (self.projection.warp(settings).into(), settings.clone());
        }
    }
}
