//! A wall as a display: its windows on this machine, and its nodes, all showing one frame together.

use std::time::{Duration, Instant};

use skein_devices::rig::DeviceLink;
use skein_devices::{BodyPart, Controller, Devices, Rig};
use skein_editor::{Command, UnsavedWork, ViewerId};
use skein_render::Urgency;
use skein_space::{Pose, Screen};
use skein_ui::HudLayout;
use winit::event::WindowEvent;
use winit::window::WindowId;

use super::click::Clicker;
use super::nodes::Nodes;
use super::views::{Observer, ScreenViews};
use super::windows::{WallEvent, WallWindows};
use crate::app::{App, Mirror};
use crate::display::{Display, EventResponse};
use crate::frame_builder::FrameBuilder;
use crate::frame_test::USUAL_PERIOD;
use crate::gpu_state::GPU_LOST;
use crate::render_settings::RenderSettings;
use crate::session::WALL_POINTS;
use crate::window_system::WindowSystem;

/// The least that a frame lasts when no window of this machine's sets the pace. Nodes that have
/// windows slow it to their monitors'.
const MIN_FRAME: Duration = Duration::from_millis(4);
/// How often a window that has missed a still picture is offered it again.
const RETRY_FRAME: Duration = Duration::from_millis(250);

pub struct WallDisplay {
    /// `None` if all screens are remote, when neither a screen nor Vulkan is needed.
    windows: Option<WallWindows>,
    nodes: Option<Box<dyn Nodes>>,
    builder: FrameBuilder,
    views: ScreenViews,
    clicker: Clicker,
    settings: RenderSettings,
    /// The rectangle that the HUD lies on, and the head when it is not tracked.
    front: (Screen, Pose),
    has_hands: bool,
    controller: Controller,
    /// If not, a recording is played as fast as the nodes can draw it.
    in_real_time: bool,
    drawn: Instant,
}

impl WallDisplay {
    pub fn open(
        system: Option<&WindowSystem>,
        rig: &Rig,
        settings: RenderSettings,
        in_real_time: bool,
    ) -> anyhow::Result<Self> {
        let system = system.filter(|_| rig.screens.iter().any(|screen| !screen.remote));
        let open =
            |system| WallWindows::open(system, rig, (settings.stereo, None), settings.shading);
        Ok(Self {
            windows: system.map(open).transpose()?,
            nodes: serve(rig, settings)?,
            builder: FrameBuilder::new()?,
            views: ScreenViews::new(rig, settings.stereo),
            clicker: Clicker::start(),
            settings,
            front: (rig.front(), rig.resting_head()),
            has_hands: [BodyPart::Dominant, BodyPart::Other]
                .iter()
                .any(|&hand| rig.tracker_of(hand).is_ok()),
            controller: match rig
                .devices
                .iter()
                .any(|it| matches!(it.link, DeviceLink::Wanda { .. }))
            {
                true => Controller::Wanda,
                false => Controller::Wand,
            },
            in_real_time,
            drawn: Instant::now(),
        })
    }

    fn has_skipped(&self) -> bool {
        self.windows.as_ref().is_some_and(WallWindows::has_skipped)
    }

    fn mirror(&self, app: &App) -> Mirror {
        let (front, resting) = self.front;
        let mut warnings = app.faults();
        warnings.extend(self.windows.as_ref().and_then(WallWindows::notice));
        warnings.extend(self.nodes.iter().flat_map(|nodes| nodes.notices()));
        warnings.extend(self.views.notice());
        let plain = HudLayout::plain(
            front,
            front.size().y / WALL_POINTS,
            app.head().unwrap_or(resting),
            true,
        );
        Mirror {
            hud: HudLayout { warnings, controller: self.controller, ..plain },
            view: self.front,
            has_hands: self.has_hands,
        }
    }

    /// Draws every screen, here or by its node, and shows them all together. It says whether a window
    /// of this machine's was among them.
    fn present(&mut self, app: &App, hud: &HudLayout) -> anyhow::Result<bool> {
        let Self { windows, nodes, builder, views, settings, .. } = self;
        let subject = app.session.subject(ViewerId::MAIN);
        let (workspace, resting) = (subject.workspace(), self.front.1);
        let period = windows.as_ref().map_or(USUAL_PERIOD, WallWindows::period);
        builder.budget = settings.budget(period).filter(|_| self.in_real_time);
        // The screens of a cluster have to agree.
        builder.urgency = if nodes.is_some() { Urgency::Exact } else { app.urgency() };
        let packet = builder.build(&subject, hud, app.now(), || {
            windows
                .as_mut()
                .and_then(WallWindows::gpu_time)
                .max(nodes.as_ref().and_then(|it| it.gpu_time()))
        });
        let mut eyes = || {
            let (head, ipd) = (app.head().unwrap_or(resting), app.session.ipd(settings.ipd));
            let (document, placement) = (workspace.document(), &workspace.placement);
            views.update(&Observer { head, ipd, document, placement }).to_vec()
        };
        let Some(windows) = windows else {
            if let Some(nodes) = nodes {
                nodes.send(workspace.drawing, &packet, &eyes());
                nodes.show();
            }
            return Ok(false);
        };
        let (frame, images) = windows.draw(workspace.drawing, &packet, eyes)?;
        let has_images = !images.is_empty();
        if let Some(nodes) = nodes {
            nodes.send(workspace.drawing, &packet, views.eyes());
        }
        frame.present_after(images, |submitted| {
            if let Some(nodes) = nodes {
                // This machine's screens are in the lock too.
                if has_images {
                    submitted.wait()?;
                }
                nodes.show();
            }
            Ok(())
        })?;
        Ok(has_images)
    }
}

impl Display<App> for WallDisplay {
    fn start(&mut self, app: &mut App) -> anyhow::Result<()> {
        if let Some(nodes) = &mut self.nodes {
            nodes.gather(&|| app.is_interrupted());
        }
        app.mirror = Some(self.mirror(app));
        Ok(())
    }

    fn idle_time(&self) -> Duration {
        let is_behind = self.windows.as_ref().is_some_and(WallWindows::is_behind);
        match (self.nodes.is_some() || is_behind, self.has_skipped()) {
            (true, _) => USUAL_PERIOD,
            (false, true) => RETRY_FRAME,
            (false, false) => Duration::MAX,
        }
    }

    fn window_event(
        &mut self,
        app: &mut App,
        window: WindowId,
        event: &WindowEvent,
    ) -> EventResponse {
        match self.windows.as_mut().and_then(|windows| windows.window_event(window, event)) {
            None => return EventResponse::Ignored,
            Some(WallEvent::Redraw) => {}
            Some(WallEvent::Close) => app.send(ViewerId::MAIN, Command::Quit(UnsavedWork::Ask)),
            Some(WallEvent::RezeroHead) if app.devices().is_some_and(Devices::rezero_head) => {}
            Some(WallEvent::RezeroHead) => app.session.complain("No tracker has the head".into()),
            Some(WallEvent::RestoreHead) => _ = app.devices().map(Devices::restore_head),
        }
        EventResponse::Consumed
    }

    fn begin_frame(&mut self, app: &mut App) -> anyhow::Result<bool> {
        let is_refused = app.session.wants_headset();
        if is_refused {
            app.session.do_without_headset();
            app.session.complain(
                "A wall cannot be left for a headset: start Skein with `--display headset`".into(),
            );
        }
        let has_news = self.nodes.as_mut().is_some_and(|nodes| nodes.poll(&mut self.builder));
        let is_behind = self.windows.as_ref().is_some_and(WallWindows::is_behind);
        Ok(is_refused || has_news || is_behind || self.builder.has_expired(app.now()))
    }

    fn draw(&mut self, app: &mut App, has_changed: bool) -> anyhow::Result<()> {
        if !app.ticks.is_empty() {
            self.clicker.click();
        }
        let is_retry = self.has_skipped() && self.drawn.elapsed() >= RETRY_FRAME;
        if !has_changed && !is_retry {
            return Ok(());
        }
        self.drawn = Instant::now();
        let mirror = self.mirror(app);
        let has_images = self.present(app, &mirror.hud)?;
        app.mirror = Some(mirror);
        if has_images || self.nodes.as_ref().is_some_and(|nodes| !nodes.is_empty()) {
            app.frame_presented();
        }
        let now = app.now();
        if let Some((test, windows)) = app.running_test().zip(self.windows.as_mut())
            && let Some(info) = test.display.clone().or_else(|| windows.info())
            && has_images
        {
            test.add(now, windows.gpu_time(), || info);
        }
        app.count_frame();
        if !has_images && (self.in_real_time || app.session.takes_input()) {
            std::thread::sleep(MIN_FRAME.saturating_sub(self.drawn.elapsed()));
        }
        Ok(())
    }

    fn lose_gpu(&mut self, app: &mut App) {
        app.session.complain(GPU_LOST.into());
        if let Some(windows) = &mut self.windows {
            windows.lose_gpu();
        }
        self.builder.restart();
    }

    fn finish(&mut self, app: &mut App) -> anyhow::Result<()> {
        let is_due =
            self.nodes.as_mut().is_some_and(|nodes| nodes.wait_for_laggards(&mut self.builder));
        self.draw(app, is_due)
    }
}

/// Starts to serve a rig's nodes, if it has remote screens.
fn serve(rig: &Rig, settings: RenderSettings) -> anyhow::Result<Option<Box<dyn Nodes>>> {
    if !rig.screens.iter().any(|screen| screen.remote) {
        return Ok(None);
    }
    cfg_select! {
        feature = "cluster" => Ok(Some(Box::new(super::primary::ServedNodes::start(rig, settings)?))),
        _ => {
            let _unused = settings;
            Err(no_cluster().context(format!("{} has remote screens", rig.path.display())))
        }
    }
}

/// The refusal of a program that was built without the feature `cluster`.
#[cfg(not(feature = "cluster"))]
pub fn no_cluster() -> anyhow::Error {
    anyhow::anyhow!(
        "this Skein was built without the feature `cluster`. In its source folder, run \
         `cargo install --locked --path xr-app`"
    )
}
