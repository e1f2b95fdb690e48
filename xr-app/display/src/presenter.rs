//! Drawing and presenting in the desktop window, on a thread of its own.
//!
//! Any call that touches a window's swapchain may wait for the window system, for as long as the window
//! is hidden or its server is busy. So the frame loop only says what a frame shows, and lends the
//! window's GPU to this thread. Until that comes back, the window gets no other frame.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

use anyhow::bail;
use skein_render::{EyeBuffer, Instance, Shading, Swapchain};
use skein_space::{EyeView, StereoMode};

use crate::closing::Closing;
use crate::frame_builder::FramePacket;
use crate::gpu_state::{ACQUIRE_TIMEOUT, GpuState};
use crate::window_system::{Window, gpu_for};

/// All that a window has on its GPU.
pub struct WindowTargets {
    swapchain: Swapchain,
    eyes: Option<EyeBuffer>,
    pub gpu: GpuState,
    window: Arc<Window>,
}

/// A frame whose drawing the targets' renderer has already followed.
pub struct WindowFrame {
    pub packet: FramePacket,
    pub eyes: Vec<EyeView>,
    /// The size of each eye's picture.
    pub pixels: [u32; 2],
    pub mode: StereoMode,
}

/// What has become of a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrameOutcome {
    Presented,
    /// The window took no picture, and is to be offered another.
    Skipped,
    /// The window has no size, and needs no picture until an event says that it is back.
    Minimised,
}

type Lent = (Box<WindowTargets>, WindowFrame);
type Returned = (Box<WindowTargets>, anyhow::Result<FrameOutcome>);

pub struct Presenter {
    /// `None` while they are lent, and between a GPU that was lost and the next.
    targets: Option<Box<WindowTargets>>,
    is_busy: bool,
    returned: Receiver<Returned>,
    /// Dropping the sender ends the thread.
    thread: Option<(Sender<Lent>, JoinHandle<()>)>,
}

impl WindowTargets {
    pub fn new(
        vulkan: Arc<Instance>,
        window: &Arc<Window>,
        shading: Shading,
    ) -> anyhow::Result<Box<Self>> {
        let gpu = &gpu_for(vulkan, std::slice::from_ref(window))?;
        let (swapchain, gpu) = (window.swapchain(gpu)?, GpuState::new(gpu, shading)?);
        Ok(Box::new(Self { swapchain, eyes: None, gpu, window: window.clone() }))
    }

    fn present(&mut self, frame: &WindowFrame) -> anyhow::Result<FrameOutcome> {
        let Self { swapchain, eyes: buffer, gpu, window } = self;
        let &WindowFrame { ref packet, ref eyes, pixels, mode } = frame;
        let buffer = match buffer.take().filter(|buffer| buffer.pixels() == pixels) {
            Some(fitting) => buffer.insert(fitting),
            None => buffer.insert(EyeBuffer::for_window(
                &gpu.gpu,
                swapchain,
                pixels,
                mode.views(),
                gpu.samples,
            )?),
        };
        let (mut commands, renderer) = gpu.upload(packet)?;
        let Some(image) = window.acquire(swapchain, ACQUIRE_TIMEOUT)? else {
            commands.submit()?;
            let is_minimised = window.pixels().contains(&0);
            return Ok(if is_minimised { FrameOutcome::Minimised } else { FrameOutcome::Skipped });
        };
        renderer.draw_output(&mut commands, eyes, buffer, mode, image.image())?;
        commands.present(vec![image])?;
        Ok(FrameOutcome::Presented)
    }
}

impl Presenter {
    pub fn start(targets: Box<WindowTargets>) -> std::io::Result<Self> {
        let ((frames, queue), (sender, returned)) = (mpsc::channel(), mpsc::channel());
        let present = move |(mut targets, frame): Lent| {
            let outcome = targets.present(&frame);
            let _closed = sender.send((targets, outcome));
        };
        let thread = std::thread::Builder::new().name("presenter".into());
        let thread = thread.spawn(move || queue.into_iter().for_each(present))?;
        Ok(Self {
            targets: Some(targets),
            is_busy: false,
            returned,
            thread: Some((frames, thread)),
        })
    }

    /// Whether a frame is still being drawn, as of the last [`collect`](Self::collect).
    pub fn is_busy(&self) -> bool {
        self.is_busy
    }

    /// Whether the renderer needs more frames to catch up with the drawing.
    pub fn is_behind(&self) -> bool {
        self.targets.as_ref().is_some_and(|targets| targets.gpu.renderer.is_behind())
    }

    /// The targets for the next frame, unless they are lent or were lost.
    pub fn take_targets(&mut self) -> Option<Box<WindowTargets>> {
        self.targets.take()
    }

    /// The GPU, unless it is lent or was lost.
    pub fn gpu(&mut self) -> Option<&mut GpuState> {
        Some(&mut self.targets.as_mut()?.gpu)
    }

    /// Has a frame drawn and presented, and does not wait for that.
    pub fn present(&mut self, targets: Box<WindowTargets>, frame: WindowFrame) {
        self.is_busy = true;
        if let Some((frames, _)) = &self.thread {
            // `collect` finds a thread that has failed.
            let _failed = frames.send((targets, frame));
        }
    }

    /// What has become of the frame that was being drawn, if that is known within the `timeout`.
    pub fn collect(&mut self, timeout: Duration) -> anyhow::Result<Option<FrameOutcome>> {
        if !self.is_busy {
            return Ok(None);
        }
        match self.returned.recv_timeout(timeout) {
            Ok((targets, outcome)) => {
                (self.targets, self.is_busy) = (Some(targets), false);
                outcome.map(Some)
            }
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => bail!("the window's thread has failed"),
        }
    }
}

impl Drop for Presenter {
    fn drop(&mut self) {
        let Some((frames, thread)) = self.thread.take() else { return };
        let (targets, returned) =
            (self.targets.take(), std::mem::replace(&mut self.returned, mpsc::channel().1));
        drop(Closing::start("the window", move || {
            drop(frames);
            let _failed = thread.join();
            drop((targets, returned));
        }));
    }
}
