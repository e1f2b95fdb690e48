//! All that lives on one GPU. It can be dropped and made again from the document at any time.

use std::sync::Arc;
use std::time::Duration;

use skein_render::{Commands, Frame, Gpu, Renderer, Samples, Style};

use super::detail::{Governor, Moment};
use crate::app::App;
use crate::ui::{Setting, Ui};

pub struct Graphics {
    pub renderer: Renderer,
    pub ui: Ui,
    /// How long the GPU may take for a frame before detail gives way, if it ever does.
    pub budget: Option<Duration>,
    governor: Governor,
    commands: Commands,
    /// Which document the renderer holds.
    shown: Option<(usize, u32)>,
}

impl Graphics {
    pub fn new(gpu: &Arc<Gpu>, style: Style) -> anyhow::Result<Self> {
        let renderer = Renderer::new(gpu, style)?;
        Ok(Self {
            ui: Ui::new()?,
            renderer,
            commands: Commands::new(gpu)?,
            budget: None,
            governor: Governor::default(),
            shown: None,
        })
    }

    /// Starts a frame, with the present document and all around it uploaded.
    pub fn begin(
        &mut self,
        app: &mut App,
        setting: &Setting,
    ) -> anyhow::Result<(Frame<'_>, &mut Renderer)> {
        let Self { renderer, ui, budget, governor, commands, shown } = self;
        let is_another = shown.replace(app.document_key()) != Some(app.document_key());
        if is_another {
            renderer.forget_document();
        }
        let (session, panel) = app.shown();
        let changes = session.workspace_mut().take_changes();
        renderer.follow(session.workspace().document(), session.workspace().figure(), &changes);
        ui.follow(session, &changes, is_another);
        let (mut scene, textures) = ui.scene(session, panel, setting);

        if let Some((budget, last)) = budget.and_then(|budget| Some((budget, commands.gpu_time()?)))
        {
            let (document, placement) = (app.workspace().document(), scene.placement);
            let elements = document.vertex_count() + document.edge_count();
            scene.thinning = governor.thinning(&Moment {
                t: app.now(),
                head: setting.head,
                placement,
                elements,
                last,
                budget,
            });
        }
        let mut frame = commands.begin()?;
        renderer.update_textures(&mut frame, textures)?;
        renderer.prepare(&mut frame, &scene)?;
        Ok((frame, renderer))
    }
}

/// The anti-aliasing of a live picture. A software rasteriser would take three times as long with it.
pub fn samples(gpu: &Gpu, style: Style) -> Samples {
    if gpu.is_software() { Samples::One } else { style.samples() }
}
