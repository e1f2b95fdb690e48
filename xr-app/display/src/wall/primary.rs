//! The editor's frames, handed to the nodes.

use std::time::Duration;

use anyhow::Context;
use skein_cluster::{FrameUpdate, Primary, RenderOptions};
use skein_devices::Rig;
use skein_render::Shading;
use skein_space::EyeView;
use skein_view::Drawing;

use super::nodes::Nodes;
use crate::frame_builder::{FrameBuilder, FramePacket};
use crate::render_settings::RenderSettings;

pub struct ServedNodes {
    primary: Primary,
    /// As of the last poll.
    notices: Vec<String>,
}

impl ServedNodes {
    pub fn start(rig: &Rig, settings: RenderSettings) -> anyhow::Result<Self> {
        let (name, is_bare) = (rig.path.display(), settings.shading == Shading::Bare);
        let cluster = rig.cluster.as_ref().with_context(|| format!("{name} has no [cluster]"))?;
        let primary =
            Primary::start(rig, cluster, RenderOptions { stereo: settings.stereo, is_bare });
        let primary = primary.with_context(|| name.to_string())?;
        tracing::info!("listening for nodes on {}", cluster.primary);
        Ok(Self { primary, notices: Vec::new() })
    }
}

impl Nodes for ServedNodes {
    fn gather(&mut self, is_interrupted: &dyn Fn() -> bool) {
        self.primary.wait_for_nodes(is_interrupted);
    }

    fn poll(&mut self, builder: &mut FrameBuilder) -> bool {
        let needs_refresh = self.primary.poll();
        if needs_refresh {
            builder.refresh();
        }
        let before = std::mem::replace(&mut self.notices, self.primary.notices());
        needs_refresh || before != self.notices
    }

    fn send(&mut self, drawing: &Drawing, packet: &FramePacket, eyes: &[Vec<EyeView>]) {
        self.primary.send(FrameUpdate {
            store: drawing.store(),
            defaults: drawing.figure().defaults(),
            opened: drawing.figure().opened(),
            is_fresh: packet.redraw.listed().is_none(),
            scene: packet.scene.clone(),
            textures: &packet.textures,
            eyes,
        });
    }

    fn show(&mut self) {
        self.primary.show();
    }

    fn wait_for_laggards(&mut self, builder: &mut FrameBuilder) -> bool {
        let is_due = self.primary.wait_for_laggards();
        self.poll(builder);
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
