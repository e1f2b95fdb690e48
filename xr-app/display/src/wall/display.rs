//! A wall as a display: its windows on this machine, and its nodes, all showing one frame together.

use std::time::{Duration, Instant};

use skein_devices::{BodyPart, Devices, Rig};
use skein_editor::{Command, UnsavedWork, ViewerId};
use skein_render::Urgency;
use skein_space::{Pose, Screen};
use skein_ui::HudLayout;
use winit::event::WindowEvent;
use winit::keyboard::{Key, NamedKey};
use winit::window::WindowId;

use super::click::Clicker;
use super::controls::{KEYS, pressed};
use super::patterns::Patterns;
use super::screens::Screens;
use super::windows::{WallEvent, WallWindows};
use crate::app::{App, Mirror};
use crate::display::{Display, EventResponse};
use crate::frame_builder::FrameBuilder;
use crate::frame_test::USUAL_PERIOD;
use crate::gpu_state::GPU_LOST;
use crate::render_settings::RenderSettings;
use crate::walls::Walls;
use crate::window_system::WindowSystem;

/// The least that a frame lasts when no window of this machine's sets the pace. Nodes that have
/// windows slow it to their monitors'.
const MIN_FRAME: Duration = Duration::from_millis(4);
/// How often a window that has missed a still picture is offered it again.
const RETRY_FRAME: Duration = Duration::from_millis(250);

pub struct WallDisplay {
    screens: Screens,
    builder: FrameBuilder,
    patterns: Patterns,
    clicker: Clicker,
    settings: RenderSettings,
    /// Where the HUD is, and the flat walls that have labels.
    walls: (Walls, Vec<Screen>),
    /// The head when it is not tracked.
    resting: Pose,
    has_hands: bool,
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
        Ok(Self {
            screens: Screens::open(system, rig, settings)?,
            builder: FrameBuilder::new()?,
            patterns: Patterns::new(),
            clicker: Clicker::start(),
            settings,
            walls: (Walls::of(rig), rig.walls()),
            resting: rig.resting_head(),
            has_hands: [BodyPart::Dominant, BodyPart::Other]
                .iter()
                .any(|&hand| rig.tracker_of(hand).is_ok()),
            in_real_time,
            drawn: Instant::now(),
        })
    }

    fn has_skipped(&self) -> bool {
        self.screens.windows.as_ref().is_some_and(WallWindows::has_skipped)
    }

    fn mirror(&mut self, app: &App) -> Mirror {
        let (Screens { nodes, views, alignment, controller, .. }, (words, walls)) =
            (&self.screens, &mut self.walls);
        let mut warnings = app.faults();
        warnings.extend(alignment.notice().map(|notice| format!("{notice}. {KEYS}")));
        warnings.extend(nodes.iter().flat_map(|nodes| nodes.notices()));
        warnings.extend(views.notice());
        let head = app.head().unwrap_or(self.resting);
        words.look(&head);
        let plain = HudLayout::plain(words.dock.screen, words.dock.point_size, head, true);
        let seen = walls.iter().find(|wall| wall.holds(plain.screen.centre().position));
        Mirror {
            view: (*seen.unwrap_or(&walls[0]), self.resting),
            hud: HudLayout { warnings, controller: *controller, walls: walls.clone(), ..plain },
            has_hands: self.has_hands,
        }
    }

    /// Says whether a window of this machine's has shown the frame.
    fn present(&mut self, app: &App, hud: &HudLayout) -> anyhow::Result<bool> {
        let Self { screens, builder, patterns, settings, .. } = self;
        let has_own_eyes = screens.alignment.rig().screens.iter().any(|screen| screen.is_seconds);
        let heads = || {
            if has_own_eyes { app.heads() } else { [app.head(); 2] }
                .map(|it| it.unwrap_or(self.resting))
        };
        let ipd = app.session.ipd(settings.ipd);
        if let Some(packet) = screens.pattern(patterns) {
            return screens.present(&patterns.nothing, &packet, ipd, heads);
        } else if patterns.restart() {
            builder.restart();
        }
        let subject = app.session.subject(ViewerId::MAIN);
        let period = screens.windows.as_ref().map_or(USUAL_PERIOD, WallWindows::period);
        builder.budget = settings.budget(period).filter(|_| self.in_real_time);
        // The screens of a cluster have to agree.
        builder.urgency = if screens.nodes.is_some() { Urgency::Exact } else { app.urgency() };
        let packet = builder.build(&subject, hud, app.now(), || screens.gpu_time());
        screens.present(subject.workspace().drawing, &packet, ipd, heads)
    }
}

impl Display<App> for WallDisplay {
    fn start(&mut self, app: &mut App) -> anyhow::Result<()> {
        if let Some(nodes) = &mut self.screens.nodes {
            nodes.gather(&|| app.is_interrupted());
        }
        app.mirror = Some(self.mirror(app));
        Ok(())
    }

    fn idle_time(&self) -> Duration {
        let is_behind = self.screens.windows.as_ref().is_some_and(WallWindows::is_behind);
        match (self.screens.nodes.is_some() || is_behind, self.has_skipped()) {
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
        match self.screens.window_event(window, event) {
            Some(WallEvent::Redraw) => {}
            Some(WallEvent::Close) => app.send(ViewerId::MAIN, Command::Quit(UnsavedWork::Ask)),
            // The editor's keys work in a wall's window too, as that may have the focus.
            None if pressed(event) != Some(&Key::Named(NamedKey::F7)) => {
                return EventResponse::Ignored;
            }
            None if self.screens.controls.is_shifted => {
                _ = app.devices().map(Devices::restore_head)
            }
            None if app.devices().is_some_and(Devices::rezero_head) => {}
            None => app.session.complain("No tracker has the head".into()),
        }
        EventResponse::Consumed
    }

    fn begin_frame(&mut self, app: &mut App) -> anyhow::Result<bool> {
        self.screens.align_by(app.diverted.take().unwrap_or_default());
        app.diverted = self.screens.alignment.state().map(|_| Vec::new());
        let is_refused = app.session.wants_headset();
        if is_refused {
            app.session.do_without_headset();
            app.session.complain(
                "A wall cannot be left for a headset: start Skein with `--display headset`".into(),
            );
        }
        let has_news = self
            .screens
            .nodes
            .as_mut()
            .is_some_and(|nodes| nodes.poll(&mut || self.builder.refresh()));
        let is_behind = self.screens.windows.as_ref().is_some_and(WallWindows::is_behind);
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
        if has_images || self.screens.nodes.as_ref().is_some_and(|nodes| !nodes.is_empty()) {
            app.frame_presented();
        }
        let now = app.now();
        if let Some((test, windows)) = app.running_test().zip(self.screens.windows.as_mut())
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
        if let Some(windows) = &mut self.screens.windows {
            windows.lose_gpu();
        }
        self.builder.restart();
        self.patterns.restart();
    }

    fn finish(&mut self, app: &mut App) -> anyhow::Result<()> {
        let is_due = self
            .screens
            .nodes
            .as_mut()
            .is_some_and(|nodes| nodes.wait_for_laggards(&mut || self.builder.refresh()));
        self.draw(app, is_due)
    }
}
