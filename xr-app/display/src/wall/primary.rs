//! The editor's frames, handed to the nodes.

use std::net::{SocketAddr, ToSocketAddrs};
use std::time::Duration;

use anyhow::Context;
use skein_cluster::{FrameUpdate, Primary, RenderOptions};
use skein_devices::Rig;
use skein_render::Shading;
use skein_space::EyeView;
use skein_view::Drawing;

use super::nodes::Nodes;
use crate::frame_builder::FramePacket;
use crate::render_settings::RenderSettings;

pub struct ServedNodes {
    primary: Primary,
    /// As of the last poll.
    notices: Vec<String>,
    warning: Option<String>,
}

impl ServedNodes {
    pub fn start(rig: &Rig, settings: RenderSettings) -> anyhow::Result<Self> {
        let (name, is_bare) = (rig.path.display(), settings.shading == Shading::Bare);
        let cluster = rig.cluster.as_ref().with_context(|| format!("{name} has no [cluster]"))?;
        let primary =
            Primary::start(rig, cluster, RenderOptions { stereo: settings.stereo, is_bare });
        let primary = primary.with_context(|| name.to_string())?;
        tracing::info!("listening for nodes on {}", cluster.primary);
        let warning = loopback_warning(&cluster.primary);
        warning.iter().for_each(|warning| tracing::warn!("{name}: {warning}"));
        Ok(Self { primary, notices: Vec::new(), warning })
    }
}

/// Debian gives a machine's own name a loopback address, where no other machine can call.
fn loopback_warning(primary: &str) -> Option<String> {
    let (host, _) = primary.rsplit_once(':').filter(|_| primary.parse::<SocketAddr>().is_err())?;
    let address = primary.to_socket_addrs().ok()?.next()?.ip();
    (address.is_loopback() && host != "localhost").then(|| {
        format!("here {host} is {address}, which no other machine can reach: give `primary` this machine's address on the nodes' network")
    })
}

impl Nodes for ServedNodes {
    fn gather(&mut self, is_interrupted: &dyn Fn() -> bool) {
        self.primary.wait_for_nodes(is_interrupted);
    }

    fn poll(&mut self, refresh: &mut dyn FnMut()) -> bool {
        let needs_refresh = self.primary.poll();
        if needs_refresh {
            refresh();
        }
        let before = std::mem::replace(&mut self.notices, self.primary.notices());
        needs_refresh || before != self.notices
    }

    fn send(
        &mut self,
        drawing: &Drawing,
        packet: &FramePacket,
        eyes: &[Vec<EyeView>],
        alignment: &str,
    ) {
        self.primary.send(FrameUpdate {
            store: drawing.store(),
            defaults: drawing.figure().defaults(),
            opened: drawing.figure().opened(),
            is_fresh: packet.redraw.listed().is_none(),
            scene: packet.scene.clone(),
            textures: &packet.textures,
            eyes,
            alignment,
        });
    }

    fn show(&mut self) {
        self.primary.show();
    }

    fn wait_for_laggards(&mut self, refresh: &mut dyn FnMut()) -> bool {
        let is_due = self.primary.wait_for_laggards();
        self.poll(refresh);
        is_due
    }

    fn is_empty(&self) -> bool {
        self.primary.barrier().is_empty()
    }

    fn notices(&self) -> Vec<String> {
        self.notices
            .iter()
            .chain(self.warning.iter().filter(|_| self.is_empty()))
            .cloned()
            .collect()
    }

    fn gpu_time(&self) -> Option<Duration> {
        self.primary.barrier().gpu_time()
    }
}

#[test]
fn a_name_that_stands_for_loopback_is_warned_of() {
    // The resolver reads this name as an address, and asks no server.
    assert!(loopback_warning("127.1:7447").unwrap().starts_with("here 127.1 is 127.0.0.1"));
    assert_eq!(["127.0.0.1:7447", "localhost:7447"].map(loopback_warning), [None, None]);
}
