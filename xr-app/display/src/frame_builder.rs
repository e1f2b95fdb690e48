//! What each frame shows. That takes no GPU to say, so other machines can draw it too.

use std::time::Duration;

use egui::TexturesDelta;
use skein_render::{FrameScene, Urgency};
use skein_scene::Cursor;
use skein_ui::{HudLayout, Overlay, Subject};
use skein_view::Redraw;

use crate::detail::{Activity, DetailGovernor, FrameTiming};

/// Follows a drawing for one display. It has given one renderer its textures, and so goes with it.
pub struct FrameBuilder {
    /// All that is drawn around the drawing.
    pub overlay: Overlay,
    /// How long the GPU may take for a frame before detail gives way, if it ever does.
    pub budget: Option<Duration>,
    /// Whether its frames may lag behind a large drawing.
    pub urgency: Urgency,
    governor: DetailGovernor,
    /// How far the frames so far have followed the drawing.
    cursor: Cursor,
}

/// One frame, apart from the drawing itself and the eyes.
pub struct FramePacket {
    /// What looks otherwise than in the last frame.
    pub redraw: Redraw,
    /// Whether the frame may show that later.
    pub urgency: Urgency,
    /// All around the drawing.
    pub scene: FrameScene,
    /// The changes to the textures of the scene's panels.
    pub textures: TexturesDelta,
}

impl FrameBuilder {
    /// One that has built no frame yet.
    pub fn new() -> anyhow::Result<Self> {
        let (budget, governor, cursor) = Default::default();
        Ok(Self { overlay: Overlay::new()?, budget, urgency: Urgency::Exact, governor, cursor })
    }

    /// Whether the last frame is out of date by `now`, though nothing has happened.
    pub fn has_expired(&self, now: f64) -> bool {
        self.overlay.has_expired(now) || self.budget.is_some() && self.governor.is_restoring(now)
    }

    /// Makes the next frame start on the drawing anew.
    pub fn refresh(&mut self) {
        self.cursor = Cursor::default();
    }

    /// Makes the next frame bring a new renderer all that it needs, textures too.
    pub fn restart(&mut self) {
        self.overlay.restart();
        self.refresh();
    }

    /// The frame at `now`. `gpu_time` says how long the last one took, and is asked only if that matters.
    pub fn build(
        &mut self,
        subject: &Subject<'_>,
        layout: &HudLayout,
        now: f64,
        gpu_time: impl FnOnce() -> Option<Duration>,
    ) -> FramePacket {
        let (drawing, urgency) = (subject.workspace().drawing, self.urgency);
        let limit = if urgency == Urgency::OnTime { Redraw::MAX_IN_A_FRAME } else { usize::MAX };
        let redraw = drawing.redraw(&mut self.cursor, limit);
        self.overlay.follow(drawing, &redraw, urgency);
        let (mut scene, textures) = self.overlay.scene(subject, layout, now);

        if let Some((budget, last)) = self.budget.and_then(|budget| Some((budget, gpu_time()?))) {
            let hands = subject.feedback().rays.into_iter().map(|ray| ray.pose);
            let activity = Activity {
                poses: [layout.head].into_iter().chain(hands).collect(),
                placement: scene.placement,
                is_busy: layout.is_immersed || redraw.listed().is_none_or(|it| !it.is_empty()),
            };
            let elements = drawing.document().vertex_count() + drawing.document().edge_count();
            let timing = FrameTiming { t: now, elements, last, budget };
            scene.detail = self.governor.detail(&timing, activity);
        }
        FramePacket { redraw, urgency, scene, textures }
    }
}

/// `egui` wants to be told that its textures have been seen to.
impl Drop for FramePacket {
    fn drop(&mut self) {
        self.textures.clear();
    }
}
