//! A cluster's node: one screen, or one eye of it, drawn as a primary says.

use std::time::{Duration, Instant, SystemTime};

use anyhow::{Context, ensure};
use egui::TexturesDelta;
use skein_cluster::{
    FrameAck, NodeAssignment, NodeClient, NodeCommand, NodeEvent, RenderOptions, ReplicaFrame,
};
use skein_devices::Rig;
use skein_devices::rig::ClusterConfig;
use skein_render::{FrameScene, Gpu, Offscreen, Picture, Shading, Urgency};
use skein_scene::Document;
use skein_space::{EyeView, StereoMode};
use skein_ui::Placard;
use skein_view::{Drawing, Redraw};
use winit::event::WindowEvent;
use winit::window::WindowId;

use crate::display::{Display, Driver, EventResponse};
use crate::frame_builder::FramePacket;
use crate::frame_loop::Displays;
use crate::gpu_state::GpuState;
use crate::interrupt::Interrupt;
use crate::wall::{AlignControls, Alignment, WallEvent, WallWindows, square_on};
use crate::window_system::WindowSystem;

/// How long a node waits for the primary before it sees to its windows and to Ctrl-C.
const POLL: Duration = Duration::from_millis(20);
/// How long a capture waits for a primary that has gone without a goodbye.
const CAPTURE_OUTLIVES: Duration = Duration::from_secs(30);

/// Draws until it is closed, interrupted or no longer wanted. Without a window `system` it is a capture, which draws
/// into memory, ends with its primary, and gives the last frame that was shown.
pub fn run(
    rig: &Rig,
    cluster: &ClusterConfig,
    assignment: NodeAssignment,
    system: Option<WindowSystem>,
    is_wanted: impl Fn() -> bool + 'static,
) -> anyhow::Result<Option<Picture>> {
    let client = NodeClient::start(rig, cluster, assignment)
        .with_context(|| rig.path.display().to_string())?;
    let mut link = NodeLink {
        client,
        primary: cluster.primary.to_string(),
        rig_name: rig.path.display().to_string(),
        is_capture: system.is_none(),
        options: RenderOptions { stereo: rig.stereo.unwrap_or_default(), is_bare: false },
        frame: None,
        pending: None,
        status: String::new(),
        lost: None,
        is_closed: false,
        interrupt: Interrupt::catch()?,
        is_wanted: Box::new(is_wanted),
        captured: None,
    };
    link.wait_for_primary("");
    let alignment = Alignment::of_node(rig, link.options.stereo, assignment.screen, assignment.eye);
    let (output, eyes, controls, heard) = Default::default();
    let screen =
        NodeScreen { output, eyes, alignment, controls, heard, assignment, system: system.clone() };
    Displays::new(vec![Box::new(screen)], system).run(&mut link)?;
    Ok(link.captured)
}

/// A node's driver: its link to the primary.
struct NodeLink {
    client: NodeClient,
    /// The primary's address, and the rig's path, for messages.
    primary: String,
    rig_name: String,
    is_capture: bool,
    options: RenderOptions,
    /// The frame that is to be drawn next.
    frame: Option<ReplicaFrame>,
    /// An event that came while a frame was held back.
    pending: Option<NodeEvent>,
    /// Why there is nothing to draw.
    status: String,
    /// When a capture lost its primary.
    lost: Option<Instant>,
    is_closed: bool,
    interrupt: Interrupt,
    is_wanted: Box<dyn Fn() -> bool>,
    captured: Option<Picture>,
}

impl NodeLink {
    fn wait_for_primary(&mut self, cause: &str) -> bool {
        self.explain(format!("{cause}waiting for the primary at {}", self.primary))
    }

    /// Notes why there is nothing to draw, and says whether that is news.
    fn explain(&mut self, status: String) -> bool {
        let is_news = status != self.status;
        if is_news {
            tracing::info!("{status}");
            self.status = status;
        }
        is_news
    }
}

impl Driver for NodeLink {
    /// A node is paced by its primary, and so waits here.
    fn update(&mut self) -> anyhow::Result<bool> {
        match self.pending.take().or_else(|| self.client.next(POLL)) {
            Some(NodeEvent::Joined(options)) => {
                tracing::info!("joined the primary at {}", self.primary);
                (self.options, self.lost, self.status) = (options, None, String::new());
            }
            Some(NodeEvent::Command(command)) => match *command {
                NodeCommand::Draw(frame) => self.frame = Some(frame),
                NodeCommand::Show(_) => {}
                NodeCommand::Goodbye if self.is_capture => self.is_closed = true,
                NodeCommand::Goodbye => return Ok(self.wait_for_primary("the primary has ended; ")),
            },
            Some(NodeEvent::Lost(cause)) => {
                tracing::warn!(
                    "the primary is lost{}",
                    cause.map(|it| format!(": {it}")).unwrap_or_default()
                );
                self.lost = self.is_capture.then(Instant::now);
                return Ok(self.wait_for_primary("the link is lost; "));
            }
            Some(NodeEvent::Refused(cause)) => {
                let text = format!("cannot join the primary at {}: {cause}", self.primary);
                ensure!(!self.is_capture, "{}: {text}", self.rig_name);
                return Ok(self.explain(text));
            }
            None => {}
        }
        Ok(false)
    }

    fn is_over(&self) -> bool {
        self.is_closed
            || self.interrupt.has_come()
            || !(self.is_wanted)()
            || self.lost.is_some_and(|it| it.elapsed() >= CAPTURE_OUTLIVES)
    }

    fn idle_time(&self) -> Duration {
        Duration::ZERO
    }
}

/// A node's display.
struct NodeScreen {
    /// What is drawn into, and the options that it was made for.
    output: Option<(Output, RenderOptions)>,
    /// The views of the last frame.
    eyes: Vec<EyeView>,
    alignment: Alignment,
    controls: AlignControls,
    /// What the primary last said of its own aligning.
    heard: String,
    assignment: NodeAssignment,
    system: Option<WindowSystem>,
}

enum Output {
    Windows(Box<WallWindows>),
    Memory(Box<(Offscreen, GpuState)>),
}

impl NodeScreen {
    fn open(&mut self, options: RenderOptions) -> anyhow::Result<Output> {
        let (shading, NodeAssignment { screen, eye }) =
            (if options.is_bare { Shading::Bare } else { Shading::Lit }, self.assignment);
        if eye.is_none() && self.alignment.mode() != options.stereo {
            self.alignment = Alignment::of_node(self.alignment.rig(), options.stereo, screen, eye);
        }
        if let Some(system) = &self.system {
            return Ok(Output::Windows(
                WallWindows::open(system, &self.alignment, shading)?.into(),
            ));
        }
        let mode = match options.stereo {
            _ if eye.is_some() => StereoMode::Mono,
            StereoMode::Dual | StereoMode::QuadBuffer => StereoMode::SideBySide,
            mode => mode,
        };
        let gpu = GpuState::new(&Gpu::headless()?, shading)?;
        let offscreen = Offscreen::new(
            &gpu.gpu,
            self.alignment.rig().screens[screen].pixels,
            mode,
            shading.samples(),
        )?;
        Ok(Output::Memory((offscreen, gpu).into()))
    }

    /// Draws the primary's frame, and holds it back until the primary has it shown.
    fn draw_locked(&mut self, link: &mut NodeLink, frame: ReplicaFrame) -> anyhow::Result<()> {
        let replica = link.client.replica().context("a frame has come without a primary")?;
        let (scene, mut textures) = (replica.scene.clone(), TexturesDelta::default());
        frame.textures.into_iter().for_each(|(id, change)| textures.push(id, change));
        if self.heard != frame.alignment {
            self.alignment.hear(&frame.alignment);
            self.heard = frame.alignment;
        }
        self.eyes = if frame.is_awaited { frame.eyes } else { Vec::new() };
        let packet = self.packet(frame.changes, scene, textures);
        let drawn = self.record(&replica.drawing, &packet)?;

        let mut is_shown = false;
        let picture = drawn.present(|gpu_time| {
            link.client.ready(FrameAck { frame: frame.number, gpu_time });
            // The primary's next word is to show it, and one that falls silent is soon lost.
            while frame.is_awaited && link.pending.is_none() {
                link.pending = link.client.next(POLL);
            }
            is_shown = matches!(&link.pending, Some(NodeEvent::Command(it)) if matches!(**it, NodeCommand::Show(_)));
        })?;
        if is_shown {
            let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64();
            tracing::debug!("showed frame {} at {now:.6}", frame.number);
            link.captured = picture;
        }
        Ok(())
    }

    /// Fills the windows again outside the frame lock, with the last frame or with why there is none.
    fn redraw(&mut self, link: &NodeLink) -> anyhow::Result<()> {
        let nothing = Drawing::new(Document::default());
        let (drawing, packet) = if let Some(replica) = link.client.replica() {
            (
                &replica.drawing,
                self.packet(Some(Default::default()), replica.scene.clone(), Default::default()),
            )
        } else {
            let screen = self.alignment.rig().screens[self.assignment.screen].screen;
            self.eyes = square_on(&screen, link.options.stereo);
            let title = format!("Screen {}", self.assignment.title(self.alignment.rig()));
            let (scene, textures) = skein_ui::placards(&[Placard {
                screen,
                title,
                text: link.status.clone(),
                is_footnote: false,
            }]);
            (&nothing, self.packet(None, scene, textures))
        };
        self.record(drawing, &packet)?.present(|_| ()).map(drop)
    }

    fn packet(
        &self,
        changes: Option<skein_scene::Changes>,
        scene: FrameScene,
        textures: TexturesDelta,
    ) -> FramePacket {
        FramePacket {
            redraw: changes.map_or(Redraw::Anew, Redraw::Listed),
            urgency: Urgency::Exact,
            scene: FrameScene { head: Some(EyeView::midway(&self.eyes)), ..scene },
            textures,
        }
    }

    /// Uploads a frame, and draws it if there are eyes.
    fn record(&mut self, drawing: &Drawing, packet: &FramePacket) -> anyhow::Result<Recorded<'_>> {
        let (eyes, NodeAssignment { screen, eye }) = (&self.eyes, self.assignment);
        Ok(match &mut self.output.as_mut().context("the node has no output")?.0 {
            Output::Windows(windows) => {
                let (frame, images) = match eyes.is_empty() {
                    true => (windows.upload(drawing, packet)?, Vec::new()),
                    false => windows.draw(drawing, packet, &self.alignment, || {
                        vec![eyes.clone(); screen + 1]
                    })?,
                };
                Recorded::Windows(frame, images)
            }
            Output::Memory(memory) => {
                let (offscreen, gpu) = &mut **memory;
                let (mut frame, renderer) = gpu.begin(drawing, packet)?;
                let picture = if eyes.is_empty() {
                    frame.submit().map(|_| None)?
                } else {
                    let own = eye.map(|eye| (eye as usize).min(eyes.len() - 1));
                    offscreen.draw(
                        &mut frame,
                        renderer,
                        own.map_or(eyes, |own| &eyes[own..=own]),
                    )?;
                    Some(offscreen.finish(frame)?)
                };
                Recorded::Memory(picture, gpu.gpu_time().unwrap_or_default())
            }
        })
    }
}

/// A frame that is drawn and not yet shown.
enum Recorded<'a> {
    Windows(skein_render::FrameCommands<'a>, Vec<skein_render::AcquiredImage<'a>>),
    Memory(Option<Picture>, Duration),
}

impl Recorded<'_> {
    /// Calls `when_drawn` with the GPU's time, before anything is shown.
    fn present(self, when_drawn: impl FnOnce(Duration)) -> anyhow::Result<Option<Picture>> {
        match self {
            Self::Windows(frame, images) => frame.present_after(images, |submitted| {
                when_drawn(submitted.wait()?.gpu_time.unwrap_or_default());
                Ok(())
            })?,
            Self::Memory(picture, gpu_time) => {
                when_drawn(gpu_time);
                return Ok(picture);
            }
        }
        Ok(None)
    }
}

impl Display<NodeLink> for NodeScreen {
    fn window_event(
        &mut self,
        link: &mut NodeLink,
        window: WindowId,
        event: &WindowEvent,
    ) -> EventResponse {
        let Some((Output::Windows(windows), _)) = &mut self.output else {
            return EventResponse::Ignored;
        };
        let is_taken = self.controls.window_event(event, &mut self.alignment);
        let event = is_taken.then_some(WallEvent::Redraw).or(windows.window_event(window, event));
        link.is_closed |= event == Some(WallEvent::Close);
        if event == Some(WallEvent::Redraw) {
            EventResponse::Consumed
        } else {
            EventResponse::Ignored
        }
    }

    fn draw(&mut self, link: &mut NodeLink, has_changed: bool) -> anyhow::Result<()> {
        // The old windows go before the new ones open.
        self.output.take_if(|(_, options)| *options != link.options);
        if self.output.is_none() {
            self.output = Some((self.open(link.options)?, link.options));
        }
        match link.frame.take() {
            Some(frame) => self.draw_locked(link, frame),
            None if has_changed && !link.is_capture => self.redraw(link),
            None => Ok(()),
        }
    }

    /// Only a snapshot brings the textures back.
    fn lose_gpu(&mut self, link: &mut NodeLink) {
        tracing::warn!("the GPU was lost, and is started again");
        link.client.disconnect();
        (self.output, link.pending) = (None, None);
    }
}
