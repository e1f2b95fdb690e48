//! A node: one screen, or one eye of it, drawn as a primary says.

use std::time::{Duration, Instant, SystemTime};

use anyhow::{Context, ensure};
use egui::TexturesDelta;
use skein_cluster::{FrameAck, NodeAssignment, NodeClient, NodeCommand, NodeEvent, RenderOptions};
use skein_devices::Rig;
use skein_devices::rig::ClusterConfig;
use skein_render::{Commands, Gpu, Offscreen, Picture, Renderer, Scene, Style, WindowOrigin};
use skein_scene::figure::Figure;
use skein_scene::{Changes, Document};
use skein_space::{EyeView, StereoMode};
use winit::event::WindowEvent;

use crate::display::graphics::{Losses, samples};
use crate::display::wall::{Response, Wall, square_on};
use crate::display::window_system::WindowSystem;
use crate::interrupt::Interrupt;
use crate::ui::placard::placard;

/// How long it waits for the primary before it sees to its windows and to Ctrl-C.
const IDLE: Duration = Duration::from_millis(20);
/// How long a capture waits for a primary that has gone without a goodbye.
const CAPTURE_OUTLIVES: Duration = Duration::from_secs(30);

/// The fields are dropped in this order: surfaces go before the window system does.
pub struct Painter<'a> {
    node: NodeClient,
    easel: Option<Easel>,
    /// `None` for a capture.
    system: Option<WindowSystem>,
    /// With this node's screen as the only one that is not remote.
    rig: Rig,
    cluster: &'a ClusterConfig,
    seat: NodeAssignment,
    /// An event that came while a frame was held back.
    pending: Option<NodeEvent>,
    /// Why there is nothing to draw.
    trouble: String,
    /// When a capture lost its primary.
    lost: Option<Instant>,
    captured: Option<Picture>,
}

/// All that lives on the GPU, for one manner of drawing.
struct Easel {
    output: Output,
    renderer: Renderer,
    commands: Commands,
    manner: RenderOptions,
    eyes: Vec<EyeView>,
}

enum Output {
    Windows(Box<Wall>),
    Memory(Box<Offscreen>),
}

impl<'a> Painter<'a> {
    /// Starts to call the primary. Without a window `system` it draws into memory.
    pub fn new(
        rig: &Rig,
        cluster: &'a ClusterConfig,
        seat: NodeAssignment,
        system: Option<WindowSystem>,
    ) -> anyhow::Result<Self> {
        let node = NodeClient::start(rig, cluster, seat)
            .with_context(|| rig.path.display().to_string())?;
        let mut rig = rig.clone();
        (0..).zip(&mut rig.screens).for_each(|(index, it)| it.remote = index != seat.screen);
        let (easel, pending, trouble, lost, captured) = Default::default();
        Ok(Self { node, easel, system, rig, cluster, seat, pending, trouble, lost, captured })
    }

    /// Draws until it is closed or interrupted. A capture also ends with its primary, and gives the last
    /// frame that was shown.
    pub fn run(mut self) -> anyhow::Result<Option<Picture>> {
        let (interrupt, mut losses) = (Interrupt::catch()?, Losses::default());
        self.set_up(RenderOptions { stereo: self.rig.stereo.unwrap_or_default(), is_bare: false })?;
        self.wait_for_primary("")?;
        while !interrupt.has_come() {
            match losses.forgive(self.step())? {
                Some(true) => {}
                Some(false) => break,
                None => {
                    // Only a snapshot brings the textures back.
                    tracing::warn!("the GPU was lost, and is started again");
                    self.node.disconnect();
                    (self.easel, self.pending) = (None, None);
                }
            }
        }
        Ok(self.captured)
    }

    /// Does what is due, and says whether to go on.
    fn step(&mut self) -> anyhow::Result<bool> {
        let (address, is_capture) = (&self.cluster.primary, self.system.is_none());
        match self.pending.take().or_else(|| self.node.next(IDLE)) {
            Some(NodeEvent::Joined(manner)) => {
                tracing::info!("joined the primary at {address}");
                (self.lost, self.trouble) = (None, String::new());
                self.set_up(manner)?;
            }
            Some(NodeEvent::Cue(cue)) => match *cue {
                NodeCommand::Draw(picture) => self.draw(picture)?,
                NodeCommand::Show(_) => {}
                NodeCommand::Goodbye if is_capture => return Ok(false),
                NodeCommand::Goodbye => self.wait_for_primary("the primary has ended; ")?,
            },
            Some(NodeEvent::Lost(cause)) => {
                let cause = cause.map(|cause| format!(": {cause}")).unwrap_or_default();
                tracing::warn!("the primary is lost{cause}");
                self.lost = is_capture.then(Instant::now);
                self.wait_for_primary("the link is lost; ")?;
            }
            Some(NodeEvent::Refused(cause)) => {
                let text = format!("cannot join the primary at {address}: {cause}");
                ensure!(!is_capture, "{}: {text}", self.rig.path.display());
                self.explain(text)?;
            }
            None => {}
        }
        Ok(self.see_to_windows()? && self.lost.is_none_or(|it| it.elapsed() < CAPTURE_OUTLIVES))
    }

    fn wait_for_primary(&mut self, cause: &str) -> anyhow::Result<()> {
        self.explain(format!("{cause}waiting for the primary at {}", self.cluster.primary))
    }

    fn set_up(&mut self, manner: RenderOptions) -> anyhow::Result<()> {
        if self.easel.as_ref().is_some_and(|easel| easel.manner == manner) {
            return Ok(());
        }
        // The old windows go before the new ones open.
        self.easel = None;
        let style = if manner.is_bare { Style::Bare } else { Style::Lit };
        let gpu = match &self.system {
            Some(system) => Gpu::new(&WindowOrigin::new(&system.event_loop)?)?,
            None => Gpu::headless()?,
        };
        let (renderer, rig, seat) = (Renderer::new(&gpu, style)?, &self.rig, self.seat);
        let output = if let Some(system) = &mut self.system {
            let (modes, samples) = ((manner.stereo, seat.eye), samples(&gpu, style));
            Output::Windows(
                system.open(|it| Wall::open(it, &renderer, rig, modes, samples))?.into(),
            )
        } else {
            let mode = match manner.stereo {
                _ if seat.eye.is_some() => StereoMode::Mono,
                StereoMode::Dual | StereoMode::QuadBuffer => StereoMode::SideBySide,
                mode => mode,
            };
            let pixels = rig.screens[seat.screen].pixels;
            Output::Memory(Offscreen::new(&renderer, pixels, mode, style.samples())?.into())
        };
        let commands = Commands::new(&gpu)?;
        self.easel = Some(Easel { output, renderer, commands, manner, eyes: Vec::new() });
        Ok(())
    }

    /// Draws a frame, and holds it back until the primary has it shown.
    fn draw(&mut self, picture: skein_cluster::ReplicaFrame) -> anyhow::Result<()> {
        let Self { node, easel: Some(easel), pending, seat, .. } = self else { return Ok(()) };
        let replica = node.replica().context("a frame has come without a primary")?;
        if picture.is_fresh {
            easel.renderer.forget_document();
        }
        easel.renderer.follow(&replica.document, &replica.figure, &picture.changes);
        let (scene, mut textures) = (replica.scene.clone(), TexturesDelta::default());
        picture.textures.into_iter().for_each(|(id, change)| textures.push(id, change));
        easel.eyes = if picture.is_awaited { picture.eyes } else { Vec::new() };

        let mut is_shown = false;
        let drawn = easel.draw(scene, textures, *seat, |gpu_time| {
            node.ready(FrameAck { frame: picture.number, gpu_time });
            // The primary's next word is to show it, and one that falls silent is soon lost.
            while picture.is_awaited && pending.is_none() {
                *pending = node.next(IDLE);
            }
            is_shown = matches!(pending, Some(NodeEvent::Cue(cue)) if matches!(**cue, NodeCommand::Show(_)));
        })?;
        if is_shown {
            let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64();
            tracing::debug!("showed frame {} at {now:.6}", picture.number);
            self.captured = drawn;
        }
        Ok(())
    }

    /// Says why there is nothing to draw, on the screen too.
    fn explain(&mut self, trouble: String) -> anyhow::Result<()> {
        if trouble != self.trouble {
            tracing::info!("{trouble}");
            self.trouble = trouble;
            self.redraw()?;
        }
        Ok(())
    }

    /// Fills the windows again, outside the frame lock.
    fn redraw(&mut self) -> anyhow::Result<()> {
        let Some(easel) = self.easel.as_mut().filter(|_| self.system.is_some()) else {
            return Ok(());
        };
        let (scene, textures) = if let Some(replica) = self.node.replica() {
            (replica.scene.clone(), TexturesDelta::default())
        } else {
            let (screen, nothing) =
                (self.rig.screens[self.seat.screen].screen, Document::default());
            easel.renderer.forget_document();
            easel.renderer.follow(&nothing, &Figure::of(&nothing), &Changes::default());
            easel.eyes = square_on(&screen, easel.manner.stereo);
            placard(&screen, &format!("Screen {}", self.seat.title(&self.rig)), &self.trouble)
        };
        easel.draw(scene, textures, self.seat, |_| ()).map(drop)
    }

    /// Says whether they are to stay open.
    fn see_to_windows(&mut self) -> anyhow::Result<bool> {
        let (Some(system), Some(Easel { output: Output::Windows(wall), .. })) =
            (&mut self.system, &mut self.easel)
        else {
            return Ok(true);
        };
        let mut is_stale = false;
        for (window, event) in system.events(Duration::ZERO) {
            match wall.window_event(window, &event) {
                Response::Close => return Ok(false),
                Response::Taken => is_stale = true,
                _ => is_stale |= event == WindowEvent::RedrawRequested,
            }
        }
        if is_stale {
            self.redraw()?;
        }
        Ok(true)
    }
}

impl Easel {
    /// Uploads a scene, draws it if there are eyes, and calls `when_drawn` before anything is shown.
    fn draw(
        &mut self,
        scene: Scene,
        textures: TexturesDelta,
        seat: NodeAssignment,
        when_drawn: impl FnOnce(Duration),
    ) -> anyhow::Result<Option<Picture>> {
        let Self { output, renderer, commands, eyes, .. } = self;
        let mut frame = commands.begin()?;
        renderer.update_textures(&mut frame, textures)?;
        renderer.prepare(&mut frame, &Scene { head: Some(EyeView::midway(eyes)), ..scene })?;
        let timed = |commands: &Commands| commands.gpu_time().unwrap_or_default();
        match output {
            _ if eyes.is_empty() => frame.present_after(Vec::new(), |it| when_drawn(timed(it)))?,
            Output::Windows(wall) => {
                let views = vec![eyes.clone(); seat.screen + 1];
                let images = wall.draw(&mut frame, renderer, || &views)?;
                frame.present_after(images, |commands| when_drawn(timed(commands)))?;
            }
            Output::Memory(offscreen) => {
                let own = seat.eye.map(|eye| (eye as usize).min(eyes.len() - 1));
                offscreen.draw(&mut frame, renderer, own.map_or(eyes, |own| &eyes[own..=own]))?;
                let picture = offscreen.finish(frame)?;
                when_drawn(timed(commands));
                return Ok(Some(picture));
            }
        }
        Ok(None)
    }
}
