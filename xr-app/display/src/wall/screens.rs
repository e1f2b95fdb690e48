//! All screens of a rig, here and on nodes, showing one frame together.

use std::time::Duration;

use skein_devices::rig::DeviceLink;
use skein_devices::{Controller, InputFrame, Rig};
use skein_space::Pose;
use skein_view::Drawing;
use winit::event::WindowEvent;
use winit::window::WindowId;

use super::alignment::Alignment;
use super::controls::AlignControls;
use super::nodes::Nodes;
use super::patterns::Patterns;
use super::views::{Observer, ScreenViews};
use super::windows::{WallEvent, WallWindows};
use crate::frame_builder::FramePacket;
use crate::render_settings::RenderSettings;
use crate::window_system::WindowSystem;

pub struct Screens {
    /// `None` if all are remote, when neither a screen nor Vulkan is needed.
    pub windows: Option<WallWindows>,
    pub nodes: Option<Box<dyn Nodes>>,
    pub views: ScreenViews,
    pub alignment: Alignment,
    pub controls: AlignControls,
    pub controller: Controller,
    /// Where the wand last was, while it has been aligning.
    wand: Option<Pose>,
}

impl Screens {
    pub fn open(
        system: Option<&WindowSystem>,
        rig: &Rig,
        settings: RenderSettings,
    ) -> anyhow::Result<Self> {
        let system = system.filter(|_| rig.screens.iter().any(|screen| !screen.remote));
        let alignment = Alignment::new(rig, settings.stereo);
        let is_wanda = rig.devices.iter().any(|it| matches!(it.link, DeviceLink::Wanda { .. }));
        Ok(Self {
            windows: system
                .map(|it| WallWindows::open(it, &alignment, settings.shading))
                .transpose()?,
            nodes: serve_nodes(rig, settings)?,
            views: ScreenViews::new(rig, settings.stereo),
            alignment,
            controls: AlignControls::default(),
            controller: if is_wanda { Controller::Wanda } else { Controller::Wand },
            wand: None,
        })
    }

    /// Sees an event of any window, since the operator aligns the wall from their own.
    pub fn window_event(&mut self, window: WindowId, event: &WindowEvent) -> Option<WallEvent> {
        let is_taken = self.controls.window_event(event, &mut self.alignment);
        is_taken
            .then_some(WallEvent::Redraw)
            .or_else(|| self.windows.as_ref()?.window_event(window, event))
    }

    /// Lets the wand of these frames align the wall.
    pub fn align_by(&mut self, frames: Vec<InputFrame>) {
        for InputFrame { dominant, t, .. } in frames {
            self.wand = dominant.pose.or(self.wand);
            self.controls.wand(dominant, t, &mut self.alignment);
        }
    }

    /// The frame that stands in for the drawing while the wall is aligned.
    pub fn pattern(&self, patterns: &mut Patterns) -> Option<FramePacket> {
        patterns.aligning(&self.alignment, self.wand.map(|pose| (pose, self.controller)))
    }

    /// The longest that a GPU took for the last frame.
    pub fn gpu_time(&mut self) -> Option<Duration> {
        let own = self.windows.as_mut().and_then(WallWindows::gpu_time);
        own.max(self.nodes.as_ref().and_then(|it| it.gpu_time()))
    }

    /// Draws every screen and shows them all together. It says whether a window of this machine's was
    /// among them. The first and the second viewer's `heads` are asked for as late as they can be.
    pub fn present(
        &mut self,
        drawing: &Drawing,
        packet: &FramePacket,
        ipd: f64,
        heads: impl Fn() -> [Pose; 2],
    ) -> anyhow::Result<bool> {
        let Self { windows, nodes, views, alignment, .. } = self;
        let mut eyes = || {
            let (document, placement) = (drawing.document(), &packet.scene.placement);
            views.update(&Observer { heads: heads(), ipd, document, placement }).to_vec()
        };
        let Some(windows) = windows else {
            if let Some(nodes) = nodes {
                nodes.send(drawing, packet, &eyes(), &alignment.message());
                nodes.show();
            }
            return Ok(false);
        };
        let (frame, images) = windows.draw(drawing, packet, alignment, eyes)?;
        let has_images = !images.is_empty();
        if let Some(nodes) = nodes {
            nodes.send(drawing, packet, views.eyes(), &alignment.message());
        }
        frame.present_after(images, |submitted| {
            if let Some(nodes) = nodes {
                // This machine's screens are in the lock too.
                if has_images {
                    submitted.wait()?;
                }
                nodes.show();
            }
            Ok(())
        })?;
        Ok(has_images)
    }
}

/// Starts to serve a rig's nodes, if it has remote screens.
fn serve_nodes(rig: &Rig, settings: RenderSettings) -> anyhow::Result<Option<Box<dyn Nodes>>> {
    if !rig.screens.iter().any(|screen| screen.remote) {
        return Ok(None);
    }
    cfg_select! {
        feature = "cluster" => Ok(Some(Box::new(super::primary::ServedNodes::start(rig, settings)?))),
        _ => {
            let _unused = settings;
            Err(super::no_cluster().context(format!("{} has remote screens", rig.path.display())))
        }
    }
}
