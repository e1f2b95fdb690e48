//! What each frame shows. It takes no GPU to say, so other machines can draw it too.

use std::time::Duration;

use egui::TexturesDelta;
use skein_render::Scene;
use skein_scene::Changes;

use super::detail::{Governor, Moment};
use crate::app::App;
use crate::ui::{Setting, Ui};

pub struct Director {
    pub ui: Ui,
    /// How long the GPU may take for a frame before detail gives way, if it ever does.
    pub budget: Option<Duration>,
    governor: Governor,
    /// Which document the last frame showed.
    shown: Option<(usize, u32)>,
    wants_fresh: bool,
}

/// One frame, apart from the document itself and the eyes.
pub struct Take {
    /// Whether the last frame showed another document.
    #[cfg_attr(not(feature = "cluster"), expect(dead_code, reason = "only nodes care"))]
    pub is_another: bool,
    /// Whether renderers are to start on the document anew.
    pub is_fresh: bool,
    pub changes: Changes,
    pub scene: Scene,
    pub textures: TexturesDelta,
}

impl Director {
    pub fn new() -> anyhow::Result<Self> {
        let (budget, governor, shown, wants_fresh) = Default::default();
        Ok(Self { ui: Ui::new()?, budget, governor, shown, wants_fresh })
    }

    /// Makes the next frame a fresh one.
    #[cfg(feature = "cluster")]
    pub fn refresh(&mut self) {
        self.wants_fresh = true;
    }

    /// The next frame. `gpu_time` says how long the last one took, and is asked only if that matters.
    pub fn take(
        &mut self,
        app: &mut App,
        setting: &Setting,
        gpu_time: impl FnOnce() -> Option<Duration>,
    ) -> Take {
        let is_another = self.shown.replace(app.document_key()) != Some(app.document_key());
        let is_fresh = std::mem::take(&mut self.wants_fresh) || is_another;
        let (session, panel) = app.shown();
        let mut changes = session.workspace_mut().take_changes();
        changes.dedup();
        self.ui.follow(session, &changes, is_fresh);
        let (mut scene, textures) = self.ui.scene(session, panel, setting);

        if let Some((budget, last)) = self.budget.and_then(|budget| Some((budget, gpu_time()?))) {
            let (document, placement) = (app.workspace().document(), scene.placement);
            let elements = document.vertex_count() + document.edge_count();
            let moment =
                Moment { t: app.now(), head: setting.head, placement, elements, last, budget };
            scene.thinning = self.governor.thinning(&moment);
        }
        Take { is_another, is_fresh, changes, scene, textures }
    }
}

/// `egui` wants to be told that its textures have been seen to.
impl Drop for Take {
    fn drop(&mut self) {
        self.textures.clear();
    }
}
