//! All that lives on one GPU. It can be dropped and made again from the document at any time.

use std::sync::Arc;
use std::time::Duration;

use skein_render::{Commands, Frame, Gpu, Renderer, Samples, Style};

use super::director::{Director, Take};
use crate::app::App;
use crate::ui::Setting;

pub struct Graphics {
    pub renderer: Renderer,
    /// It has given this renderer its textures, and so goes with it.
    pub director: Director,
    pub commands: Commands,
}

impl Graphics {
    pub fn new(gpu: &Arc<Gpu>, style: Style) -> anyhow::Result<Self> {
        let (renderer, commands) = (Renderer::new(gpu, style)?, Commands::new(gpu)?);
        Ok(Self { renderer, director: Director::new()?, commands })
    }

    /// Starts a frame, with the present document and all around it uploaded. Other GPUs that draw
    /// it too took as long as `elsewhere` for the last one.
    pub fn begin(
        &mut self,
        app: &mut App,
        setting: &Setting,
        elsewhere: Option<Duration>,
    ) -> anyhow::Result<(Frame<'_>, &mut Renderer, Take)> {
        let Self { renderer, director, commands } = self;
        let take = director.take(app, setting, || commands.gpu_time().max(elsewhere));
        if take.is_fresh {
            renderer.forget_document();
        }
        renderer.follow(app.workspace().document(), app.workspace().figure(), &take.changes);
        let mut frame = commands.begin()?;
        renderer.update_textures(&mut frame, take.textures.clone())?;
        renderer.prepare(&mut frame, &take.scene)?;
        Ok((frame, renderer, take))
    }
}

/// Counts the times in a row that the GPU was lost.
#[derive(Default)]
pub struct Losses(u32);

impl Losses {
    /// Passes a frame's `outcome` on, or gives `None` if it is worth making the GPU anew.
    pub fn forgive<T>(&mut self, outcome: anyhow::Result<T>) -> anyhow::Result<Option<T>> {
        self.0 = if outcome.is_ok() { 0 } else { self.0 + 1 };
        match outcome {
            Err(error) if is_loss(&error) && self.0 <= 3 => Ok(None),
            outcome => outcome.map(Some),
        }
    }
}

pub fn is_loss(error: &anyhow::Error) -> bool {
    error.downcast_ref().is_some_and(skein_render::Error::is_loss)
}

/// The anti-aliasing of a live picture. A software rasteriser would take three times as long with it.
pub fn samples(gpu: &Gpu, style: Style) -> Samples {
    if gpu.is_software() { Samples::One } else { style.samples() }
}
