//! What each frame shows. That takes no GPU to say, so other machines can draw it too.

use std::time::Duration;

use egui::TexturesDelta;
use skein_render::FrameScene;
use skein_scene::{Changes, Cursor};
use skein_ui::{HudLayout, Overlay, Subject};

use crate::detail::{DetailGovernor, FrameTiming};

/// Follows a drawing for one display. It has given one renderer its textures, and so goes with it.
pub struct FrameBuilder {
    /// All that is drawn around the drawing.
    pub overlay: Overlay,
    /// How long the GPU may take for a frame before detail gives way, if it ever does.
    pub budget: Option<Duration>,
    governor: DetailGovernor,
    /// How far the frames so far have followed the drawing.
    cursor: Cursor,
}

/// One frame, apart from the drawing itself and the eyes.
pub struct FramePacket {
    /// What looks otherwise than in the last frame. With `None`, renderers start on the drawing anew.
    pub changes: Option<Changes>,
    /// All around the drawing.
    pub scene: FrameScene,
    /// The changes to the textures of the scene's panels.
    pub textures: TexturesDelta,
}

impl FrameBuilder {
    /// One that has built no frame yet.
    pub fn new() -> anyhow::Result<Self> {
        let (budget, governor, cursor) = Default::default();
        Ok(Self { overlay: Overlay::new()?, budget, governor, cursor })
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
        let drawing = subject.workspace().drawing;
        let changes = drawing.changes(&mut self.cursor);
        self.overlay.follow(drawing, changes.as_ref());
        let (mut scene, textures) = self.overlay.scene(subject, layout, now);

        if let Some((budget, last)) = self.budget.and_then(|budget| Some((budget, gpu_time()?))) {
            let elements = drawing.document().vertex_count() + drawing.document().edge_count();
            let (head, placement) = (layout.head, scene.placement);
            let timing = FrameTiming { t: now, head, placement, elements, last, budget };
            scene.thinning = self.governor.thinning(&timing);
        }
        FramePacket { changes, scene, textures }
    }
}

/// `egui` wants to be told that its textures have been seen to.
impl Drop for FramePacket {
    fn drop(&mut self) {
        self.textures.clear();
    }
}
