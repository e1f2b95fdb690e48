//! A rig's screens, each in a window on its own monitor or projector.

mod alignment;
mod placing;
mod views;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, ensure};
use skein_devices::Rig;
use skein_devices::rig::RigEditor;
use skein_render::{Acquired, EyeBuffer, Frame, Renderer, Samples, Swapchain};
use skein_space::{Eye, EyeView, StereoMode};
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::keyboard::{Key, NamedKey};
use winit::window::{Window, WindowId};

use alignment::{Alignment, Outcome};
pub use views::Views;
#[cfg(feature = "cluster")]
pub use views::square_on;

/// How long a frame may take.
pub const FRAME: Duration = Duration::from_micros(16_667);

/// The windows of all screens that this machine draws.
pub struct Wall {
    /// In the order of the alignment's outputs, like the windows.
    swapchains: Vec<Swapchain>,
    windows: Vec<Arc<Window>>,
    /// For each of the rig's screens that is not remote: its pixels, and its eyes' pictures.
    pixels: Vec<Option<[u32; 2]>>,
    buffers: Vec<Option<EyeBuffer>>,
    mode: StereoMode,
    samples: Samples,
    has_one_eye: bool,
    alignment: Alignment,
    rig_path: PathBuf,
    is_shifted: bool,
}

/// What the wall made of an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Response {
    /// It is for the editor.
    Ignored,
    /// It was the wall's own.
    Taken,
    /// One of the wall's windows is to be closed.
    Close,
    /// The head's present pose is to become the resting one.
    RezeroHead,
    /// That is to be undone.
    RestoreHead,
}

impl Wall {
    /// Opens a window for each output, for a `renderer` whose GPU can draw in windows. A node
    /// may have `only` one eye of the mode.
    pub fn open(
        event_loop: &ActiveEventLoop,
        renderer: &Renderer,
        rig: &Rig,
        (mode, only): (StereoMode, Option<Eye>),
        samples: Samples,
    ) -> anyhow::Result<Self> {
        let mode = if only.is_some() { StereoMode::Dual } else { mode };
        let alignment = Alignment::new(rig, mode, only);
        let attributes = placing::attributes(event_loop, &alignment, mode);
        let mut windows = Vec::new();
        for attributes in attributes.with_context(|| rig.path.display().to_string())? {
            let window = event_loop.create_window(attributes)?;
            window.set_cursor_visible(false);
            windows.push(Arc::new(window));
        }
        let mut wall = Self {
            swapchains: Vec::new(),
            windows,
            pixels: rig.screens.iter().map(|it| (!it.remote).then_some(it.pixels)).collect(),
            buffers: Vec::new(),
            mode,
            samples,
            has_one_eye: only.is_some(),
            alignment,
            rig_path: rig.path.clone(),
            is_shifted: false,
        };
        wall.attach(renderer).map(|()| wall)
    }

    /// Starts to draw with this renderer's GPU.
    pub fn attach(&mut self, renderer: &Renderer) -> anyhow::Result<()> {
        // A window can have only one surface.
        (self.swapchains, self.buffers) = Default::default();
        for window in &self.windows {
            let mut swapchain = Swapchain::new(renderer.gpu(), Arc::clone(window))?;
            ensure!(
                self.mode != StereoMode::QuadBuffer || swapchain.use_stereo_layers()?,
                "`quad-buffer` stereo needs a window with two layers, and {} offers one: turn \
                 stereo on in its driver, or use `dual`, `side-by-side`, `interleaved` or `anaglyph`",
                renderer.gpu().name()
            );
            self.swapchains.push(swapchain);
        }
        let views = if self.has_one_eye { 1 } else { self.mode.views() };
        let buffer = |pixels| EyeBuffer::new(renderer, pixels, views, self.samples);
        let buffers = self.pixels.iter().map(|pixels| pixels.map(buffer).transpose());
        self.buffers = buffers.collect::<Result<_, _>>()?;
        Ok(())
    }

    /// Whether this is one of the wall's windows.
    pub fn owns(&self, id: WindowId) -> bool {
        self.windows.iter().any(|window| window.id() == id)
    }

    /// Sees an event of any window first, since the operator aligns the wall from their own.
    pub fn window_event(&mut self, id: WindowId, event: &WindowEvent) -> Response {
        match event {
            WindowEvent::CloseRequested if self.owns(id) => return Response::Close,
            WindowEvent::ModifiersChanged(held) => self.is_shifted = held.state().shift_key(),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. }
                if event.state.is_pressed() =>
            {
                return self.press(&event.logical_key);
            }
            _ => {}
        }
        Response::Ignored
    }

    /// Shows the alignment pattern, as F8 does.
    pub fn start_aligning(&mut self) {
        self.alignment.start();
    }

    /// Whether the alignment pattern shows.
    pub fn is_aligning(&self) -> bool {
        self.alignment.notice().is_some()
    }

    fn press(&mut self, key: &Key) -> Response {
        if *key == Key::Named(NamedKey::F7) {
            return if self.is_shifted { Response::RestoreHead } else { Response::RezeroHead };
        }
        match self.alignment.press(key, self.is_shifted) {
            Outcome::Ignored => return Response::Ignored,
            Outcome::Taken => {}
            Outcome::Save => {
                let outcome = self.save().map_err(|error| format!("{error:#}"));
                match &outcome {
                    Ok(()) => tracing::info!("saved the alignment in {}", self.rig_path.display()),
                    Err(error) => tracing::warn!("the alignment is not saved: {error}"),
                }
                self.alignment.saved(outcome);
            }
        }
        Response::Taken
    }

    fn save(&self) -> anyhow::Result<()> {
        let mut editor = RigEditor::open(&self.rig_path)?;
        self.alignment.write(&mut editor);
        crate::rig_file::write_with_backup(&self.rig_path, &editor.finish()?).map(drop)
    }

    /// A line for the operator's HUD, if there is anything to say.
    pub fn notice(&self) -> Option<String> {
        self.alignment.notice()
    }

    /// Draws what `renderer` has prepared, and gives the images that the frame must present.
    /// `views` gives those of each of the rig's screens.
    pub fn draw<'a>(
        &mut self,
        frame: &mut Frame<'_>,
        renderer: &mut Renderer,
        views: impl FnOnce() -> &'a [Vec<EyeView>],
    ) -> anyhow::Result<Vec<Acquired<'_>>> {
        // Waiting for the windows comes first, so that the head is read as late as it can be.
        let mut images = Vec::new();
        for (index, (swapchain, window)) in
            self.swapchains.iter_mut().zip(&self.windows).enumerate()
        {
            images
                .extend(swapchain.acquire(window.inner_size().into())?.map(|image| (index, image)));
        }
        for (eyes, buffer) in views().iter().zip(&self.buffers) {
            let own =
                || usize::from(self.alignment.composition(0).1.swaps_eyes).min(eyes.len() - 1);
            if let Some(buffer) = buffer {
                let eyes = if self.has_one_eye { &eyes[own()..=own()] } else { eyes };
                renderer.draw(frame, eyes, buffer)?;
            }
        }
        for (index, image) in &images {
            let (screen, composition) = self.alignment.composition(*index);
            if let Some(buffer) = &self.buffers[screen] {
                renderer.compose_with(frame, buffer, &composition, image.image())?;
            }
        }
        Ok(images.into_iter().map(|(_, image)| image).collect())
    }
}
