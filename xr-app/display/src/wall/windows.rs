//! A rig's screens, each in a window on its own monitor or projector.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use skein_render::{
    AcquiredImage, EyeBuffer, FrameCommands, Instance, Shading, Swapchain, WarpBuffers,
};
use skein_space::{EyeView, StereoMode};
use skein_view::Drawing;
use winit::event::WindowEvent;
use winit::window::WindowId;

use super::alignment::{Alignment, OutputId};
use super::pacing::WindowPacing;
use super::placing;
use super::projector::Projector;
use crate::frame_builder::FramePacket;
use crate::frame_test::{DisplayInfo, USUAL_PERIOD};
use crate::gpu_state::GpuState;
use crate::window_system::{KeepAwake, Window, WindowSystem, gpu_for};

/// The windows of all screens that this machine draws.
pub struct WallWindows {
    /// `None` between a GPU that was lost and the next.
    targets: Option<Targets>,
    /// People at a wall touch neither mouse nor keyboard.
    _awake: KeepAwake,
    /// In the order of the alignment's outputs.
    windows: Vec<Arc<Window>>,
    outputs: Vec<(OutputId, Projector)>,
    pacing: WindowPacing,
    /// Whether a window has gone without the last frame.
    has_skipped: bool,
    /// The pixels of each of the rig's screens that is not remote.
    pixels: Vec<Option<[u32; 2]>>,
    mode: StereoMode,
    shading: Shading,
    has_one_eye: bool,
    system: WindowSystem,
}

/// All that lives on the GPU.
struct Targets {
    /// One for each window.
    swapchains: Vec<Swapchain>,
    warps: Vec<WarpBuffers>,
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
}

impl WallWindows {
    /// Opens a window for each of this machine's outputs.
    pub fn open(
        system: &WindowSystem,
        alignment: &Alignment,
        shading: Shading,
    ) -> anyhow::Result<Self> {
        let (rig, mode) = (alignment.rig(), alignment.mode());
        let load = |id| {
            let (_, screen, settings) = alignment.output(id);
            Ok((id, Projector::load(rig, screen, settings)?))
        };
        let outputs = alignment.own_outputs().map(load).collect::<anyhow::Result<Vec<_>>>()?;
        let vulkan = system.vulkan()?;
        let attributes = placing::attributes(system.monitors()?, alignment);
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
            has_one_eye: mode == StereoMode::Dual && outputs.len() == 1,
            outputs,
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

    /// What an event means, if it is one of its own windows'.
    pub fn window_event(&self, id: WindowId, event: &WindowEvent) -> Option<WallEvent> {
        match event {
            _ if self.windows.iter().all(|window| window.id() != id) => None,
            WindowEvent::CloseRequested => Some(WallEvent::Close),
            WindowEvent::RedrawRequested
            | WindowEvent::Resized(_)
            | WindowEvent::Occluded(false) => Some(WallEvent::Redraw),
            _ => None,
        }
    }

    /// Draws a frame, and gives it with the images that it must present. `views` gives those of each
    /// of the rig's screens. With none, the frame is only uploaded.
    pub fn draw(
        &mut self,
        drawing: &Drawing,
        packet: &FramePacket,
        alignment: &Alignment,
        views: impl FnOnce() -> Vec<Vec<EyeView>>,
    ) -> anyhow::Result<(FrameCommands<'_>, Vec<AcquiredImage<'_>>)> {
        let targets =
            self.targets.take().map_or_else(|| self.targets_on(self.system.vulkan()?), Ok)?;
        let Targets { swapchains, warps, buffers, gpu } = self.targets.insert(targets);
        self.outputs
            .iter_mut()
            .for_each(|(id, projector)| projector.follow(alignment.output(*id).2));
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
        for (screen, (mut eyes, buffer)) in views().into_iter().zip(&*buffers).enumerate() {
            let Some(buffer) = buffer else { continue };
            let own = self.outputs.iter().enumerate().filter(|(_, (id, _))| id.0 == screen);
            if self.has_one_eye {
                let shown = usize::from(alignment.composition(self.outputs[0].0).swaps_eyes);
                eyes = vec![eyes[shown.min(eyes.len() - 1)]];
            }
            eyes.iter_mut()
                .for_each(|eye| *eye = eye.fitted_to(own.clone().map(|(_, (_, it))| &*it.warp)));
            for (index, (_, projector)) in own {
                warps[index].update(&mut frame, &projector.warp, &eyes)?;
            }
            renderer.draw(&mut frame, &eyes, buffer)?;
        }
        for &(index, ref image) in &images {
            let id = self.outputs[index].0;
            if let Some(buffer) = &buffers[id.0] {
                buffer.compose(
                    &mut frame,
                    &alignment.composition(id),
                    Some(&warps[index]),
                    image.image(),
                )?;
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
        EyeBuffer::prepare_warps(gpu, &swapchains[0])?;
        let warps = swapchains.iter().map(|_| WarpBuffers::default()).collect();
        Ok(Targets { swapchains, warps, buffers, gpu: state })
    }
}
