//! A rig's screens, each in a window on its own monitor or projector.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use skein_devices::Rig;
use skein_devices::rig::RigEditor;
use skein_render::{AcquiredImage, EyeBuffer, FrameCommands, Instance, Shading, Swapchain};
use skein_space::{Eye, EyeView, StereoMode};
use skein_view::Drawing;
use winit::event::WindowEvent;
use winit::keyboard::{Key, NamedKey};
use winit::window::WindowId;

use super::alignment::{Alignment, KeyOutcome};
use super::pacing::WindowPacing;
use super::placing;
use crate::frame_builder::FramePacket;
use crate::frame_test::{DisplayInfo, USUAL_PERIOD};
use crate::gpu_state::GpuState;
use crate::rig_file;
use crate::window_system::{KeepAwake, Window, WindowSystem, gpu_for};

/// The windows of all screens that this machine draws.
pub struct WallWindows {
    /// `None` between a GPU that was lost and the next.
    targets: Option<Targets>,
    /// People at a wall touch neither mouse nor keyboard.
    _awake: KeepAwake,
    /// In the order of the alignment's outputs.
    windows: Vec<Arc<Window>>,
    pacing: WindowPacing,
    /// Whether a window has gone without the last frame.
    has_skipped: bool,
    /// The pixels of each of the rig's screens that is not remote.
    pixels: Vec<Option<[u32; 2]>>,
    mode: StereoMode,
    shading: Shading,
    has_one_eye: bool,
    alignment: Alignment,
    rig_path: PathBuf,
    is_shifted: bool,
    system: WindowSystem,
}

/// All that lives on the GPU.
struct Targets {
    /// One for each window.
    swapchains: Vec<Swapchain>,
    /// The eyes' pictures, for each of the rig's screens that is not remote.
    buffers: Vec<Option<EyeBuffer>>,
    gpu: GpuState,
}

/// What an event means for a wall.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WallEvent {
    /// Its picture is out of date.
    Redraw,
    /// One of its windows is to be closed.
    Close,
    /// The head's present pose is to become the resting one.
    RezeroHead,
    /// That is to be undone.
    RestoreHead,
}

impl WallWindows {
    /// Opens a window for each output. A node may have `only` one eye of the mode.
    pub fn open(
        system: &WindowSystem,
        rig: &Rig,
        (mode, only): (StereoMode, Option<Eye>),
        shading: Shading,
    ) -> anyhow::Result<Self> {
        let vulkan = system.vulkan()?;
        let mode = if only.is_some() { StereoMode::Dual } else { mode };
        let alignment = Alignment::new(rig, mode, only);
        let attributes = placing::attributes(system.monitors()?, &alignment, mode);
        let attributes = attributes.with_context(|| rig.path.display().to_string())?;
        let windows = attributes.into_iter().map(|it| system.open(it));
        let windows = windows.collect::<anyhow::Result<Vec<_>>>()?;
        for window in &windows {
            window.post(|window| window.set_cursor_visible(false));
        }
        let mut wall = Self {
            targets: None,
            _awake: KeepAwake::new(&windows),
            pacing: WindowPacing::new(windows.len()),
            has_skipped: false,
            windows,
            pixels: rig.screens.iter().map(|it| (!it.remote).then_some(it.pixels)).collect(),
            mode,
            shading,
            has_one_eye: only.is_some(),
            alignment,
            rig_path: rig.path.clone(),
            is_shifted: false,
            system: system.clone(),
        };
        wall.targets = Some(wall.targets_on(vulkan)?);
        Ok(wall)
    }

    pub fn lose_gpu(&mut self) {
        self.targets = None;
    }

    /// Whether the renderer needs more frames to catch up with the drawing.
    pub fn is_behind(&self) -> bool {
        self.targets.as_ref().is_some_and(|targets| targets.gpu.renderer.is_behind())
    }

    /// Whether a window has gone without the last frame, and so needs one even if nothing changes.
    pub fn has_skipped(&self) -> bool {
        self.has_skipped
    }

    /// The time from one frame to the next, on the slowest monitor.
    pub fn period(&self) -> Duration {
        let periods = self.windows.iter().filter_map(|window| window.refresh_period());
        let refreshes = if self.mode == StereoMode::QuadBuffer { 2 } else { 1 };
        periods.max().map_or(USUAL_PERIOD, |period| period * refreshes)
    }

    /// What it is, unless its GPU was lost.
    pub fn info(&self) -> Option<DisplayInfo> {
        let sizes = self.windows.iter().map(|it| it.pixels()).map(|[x, y]| format!("{x} × {y}"));
        let (sizes, system) = (Vec::from_iter(sizes).join(", "), self.windows.first()?.system());
        let name = format!("a wall in `{}`, with windows of {sizes}, on {system}", self.mode);
        Some(DisplayInfo::new(name, &self.targets.as_ref()?.gpu.gpu, self.period()))
    }

    /// How long the GPU took for the last frame.
    pub fn gpu_time(&mut self) -> Option<Duration> {
        self.targets.as_mut()?.gpu.gpu_time()
    }

    /// Sees an event of any window, since the operator aligns the wall from their own. `None` leaves
    /// it to the editor, whose keys work in a wall's window too, as that may have the focus.
    pub fn window_event(&mut self, id: WindowId, event: &WindowEvent) -> Option<WallEvent> {
        let is_own = self.windows.iter().any(|window| window.id() == id);
        match event {
            WindowEvent::ModifiersChanged(held) => self.is_shifted = held.state().shift_key(),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. }
                if event.state.is_pressed() =>
            {
                return self.press(&event.logical_key);
            }
            WindowEvent::CloseRequested if is_own => return Some(WallEvent::Close),
            WindowEvent::RedrawRequested
            | WindowEvent::Resized(_)
            | WindowEvent::Occluded(false)
                if is_own =>
            {
                return Some(WallEvent::Redraw);
            }
            _ => {}
        }
        None
    }

    /// Shows the alignment pattern, as F8 does.
    pub fn start_aligning(&mut self) {
        self.alignment.start();
    }

    /// A line for the operator, while the alignment pattern shows.
    pub fn notice(&self) -> Option<String> {
        self.alignment.notice()
    }

    /// Draws a frame, and gives it with the images that it must present. `views` gives those of each
    /// of the rig's screens. With none, the frame is only uploaded.
    pub fn draw(
        &mut self,
        drawing: &Drawing,
        packet: &FramePacket,
        views: impl FnOnce() -> Vec<Vec<EyeView>>,
    ) -> anyhow::Result<(FrameCommands<'_>, Vec<AcquiredImage<'_>>)> {
        let targets =
            self.targets.take().map_or_else(|| self.targets_on(self.system.vulkan()?), Ok)?;
        let Targets { swapchains, buffers, gpu } = self.targets.insert(targets);
        let (mut frame, renderer) = gpu.begin(drawing, packet)?;
        // Waiting for the GPU and the windows comes first, so that the head is read as late as it can be.
        frame.wait_for_previous()?;
        let (start, mut images) = (Instant::now(), Vec::new());
        let mut swapchains = Vec::from_iter(swapchains.iter_mut().map(Some));
        for (index, timeout) in self.pacing.timeouts() {
            let Some(swapchain) = swapchains[index].take() else { continue };
            let timeout = timeout.saturating_sub(start.elapsed());
            let image = self.windows[index].acquire(swapchain, timeout)?;
            self.pacing.note(index, image.is_some());
            images.extend(image.map(|image| (index, image)));
        }
        self.has_skipped = images.len() < self.windows.len();
        for (eyes, buffer) in views().iter().zip(&*buffers) {
            let own =
                || usize::from(self.alignment.composition(0).1.swaps_eyes).min(eyes.len() - 1);
            if let Some(buffer) = buffer {
                renderer.draw(
                    &mut frame,
                    if self.has_one_eye { &eyes[own()..=own()] } else { eyes },
                    buffer,
                )?;
            }
        }
        for (index, image) in &images {
            let (screen, composition) = self.alignment.composition(*index);
            if let Some(buffer) = &buffers[screen] {
                buffer.compose(&mut frame, &composition, image.image())?;
            }
        }
        Ok((frame, images.into_iter().map(|(_, image)| image).collect()))
    }

    /// Starts a frame that is uploaded and not drawn, as a node that is catching up needs.
    #[cfg(feature = "cluster")]
    pub fn upload(
        &mut self,
        drawing: &Drawing,
        packet: &FramePacket,
    ) -> anyhow::Result<FrameCommands<'_>> {
        let targets =
            self.targets.take().map_or_else(|| self.targets_on(self.system.vulkan()?), Ok)?;
        Ok(self.targets.insert(targets).gpu.begin(drawing, packet)?.0)
    }

    fn targets_on(&self, vulkan: Arc<Instance>) -> anyhow::Result<Targets> {
        let gpu = &gpu_for(vulkan, &self.windows)?;
        let (state, mut swapchains) = (GpuState::new(gpu, self.shading)?, Vec::new());
        for window in &self.windows {
            let mut swapchain = window.swapchain(gpu)?;
            ensure!(
                self.mode != StereoMode::QuadBuffer || swapchain.use_stereo_layers()?,
                "`quad-buffer` stereo needs a window with two layers, and {} offers one: turn \
                 stereo on in its driver, or use `dual`, `side-by-side`, `interleaved` or `anaglyph`",
                gpu.name()
            );
            swapchains.push(swapchain);
        }
        let views = if self.has_one_eye { 1 } else { self.mode.views() };
        let buffer =
            |pixels| EyeBuffer::for_window(gpu, &swapchains[0], pixels, views, state.samples);
        let buffers = self.pixels.iter().map(|pixels| pixels.map(buffer).transpose());
        let buffers = buffers.collect::<Result<_, _>>()?;
        Ok(Targets { swapchains, buffers, gpu: state })
    }

    fn press(&mut self, key: &Key) -> Option<WallEvent> {
        if *key == Key::Named(NamedKey::F7) {
            return Some(if self.is_shifted {
                WallEvent::RestoreHead
            } else {
                WallEvent::RezeroHead
            });
        }
        match self.alignment.press(key, self.is_shifted) {
            KeyOutcome::Ignored => return None,
            KeyOutcome::Taken => {}
            KeyOutcome::Save => {
                let outcome = self.save().map_err(|error| format!("{error:#}"));
                match &outcome {
                    Ok(()) => tracing::info!("saved the alignment in {}", self.rig_path.display()),
                    Err(error) => tracing::warn!("the alignment is not saved: {error}"),
                }
                self.alignment.saved(outcome);
            }
        }
        Some(WallEvent::Redraw)
    }

    fn save(&self) -> anyhow::Result<()> {
        let mut editor = RigEditor::open(&self.rig_path)?;
        self.alignment.write(&mut editor);
        rig_file::write_with_backup(&self.rig_path, &editor.finish()?).map(drop)
    }
}
