//! The editor's frames, handed to the nodes.

use std::time::Duration;

use anyhow::Context;
use skein_cluster::{FrameUpdate, Primary, RenderOptions};
use skein_devices::Rig;
use skein_render::Style;
use skein_space::EyeView;

use super::Nodes;
use crate::app::App;
use crate::display::Look;
use crate::display::director::{Director, Take};

pub struct Served {
    primary: Primary,
    /// As of the last poll.
    notices: Vec<String>,
}

impl Served {
    pub fn start(rig: &Rig, look: Look) -> anyhow::Result<Self> {
        let (name, is_bare) = (rig.path.display(), look.style == Style::Bare);
        let cluster = rig.cluster.as_ref().with_context(|| format!("{name} has no [cluster]"))?;
        let primary = Primary::start(rig, cluster, RenderOptions { stereo: look.stereo, is_bare });
        let primary = primary.with_context(|| name.to_string())?;
        tracing::info!("listening for nodes on {}", cluster.primary);
        Ok(Self { primary, notices: Vec::new() })
    }
}

impl Nodes for Served {
    fn gather(&mut self, app: &App) {
        self.primary.wait_for_nodes(|| app.is_interrupted());
    }

    fn poll(&mut self, director: &mut Director) -> bool {
        let has_wish = self.primary.poll();
        if has_wish {
            director.refresh();
        }
        let before = std::mem::replace(&mut self.notices, self.primary.notices());
        has_wish || before != self.notices
    }

    fn send(&mut self, app: &mut App, take: &Take, eyes: &[Vec<EyeView>]) {
        let workspace = app.session().workspace_mut();
        let edits = workspace.take_shown().filter(|_| !take.is_another);
        self.primary.send(FrameUpdate {
            document: workspace.document(),
            defaults: workspace.figure().defaults(),
            edits,
            changes: &take.changes,
            is_fresh: take.is_fresh,
            scene: take.scene.clone(),
            textures: &take.textures,
            eyes,
        });
    }

    fn show(&mut self) {
        self.primary.show();
    }

    fn linger(&mut self, director: &mut Director) -> bool {
        let is_due = self.primary.wait_for_laggards();
        self.poll(director);
        is_due
    }

    fn is_empty(&self) -> bool {
        self.primary.barrier().is_empty()
    }

    fn notices(&self) -> Vec<String> {
        self.notices.clone()
    }

    fn gpu_time(&self) -> Option<Duration> {
        self.primary.barrier().gpu_time()
    }
}
