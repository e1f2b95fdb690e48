//! The frame loop of a desktop or a wall.

use std::time::{Duration, Instant};

use skein_devices::{Devices, Rig};
use skein_interact::Command;
use skein_render::{Gpu, Samples, Style, WindowOrigin};
use skein_scene::view::Home;
use skein_space::{Pose, StereoMode};
use winit::event::WindowEvent;
use winit::window::WindowId;

use super::click::Clicker;
use super::desk::Desk;
use super::desktop;
use super::graphics::Graphics;
use super::wall::{Response, Viewer, Wall};
pub use super::window_system::WindowSystem;
use crate::app::App;
use crate::ui::Setting;

/// How long an idle window sleeps before it looks for Ctrl-C and stale messages.
const IDLE: Duration = Duration::from_millis(200);
/// A layout leaves the processor this long between two frames.
const WHILE_WORKING: Duration = Duration::from_millis(15);
/// The onlookers' window is drawn this seldom, so that its monitor does not set the pace.
const ONLOOKERS_FRAME: Duration = Duration::from_millis(40);
const ONLOOKERS_WINDOW: [u32; 2] = [800, 600];
/// A wall's HUD has this many points from top to bottom, whatever its pixels.
const WALL_POINTS: f64 = 760.0;

/// How the windows show a drawing.
#[derive(Clone, Copy)]
pub struct Look {
    pub stereo: StereoMode,
    pub ipd: f64,
    pub style: Style,
}

/// The fields are dropped in this order: surfaces go before the window system does.
pub struct Windows {
    wall: Option<(Wall, Clicker)>,
    desk: Desk,
    graphics: Graphics,
    system: WindowSystem,
    look: Look,
    samples: Samples,
    desk_drawn: Instant,
}

impl Windows {
    /// Opens a desktop window, and one for each output of a `wall`.
    pub fn open(mut system: WindowSystem, wall: Option<&Rig>, look: Look) -> anyhow::Result<Self> {
        let gpu = Gpu::new(&WindowOrigin::new(&system.event_loop)?)?;
        let graphics = Graphics::new(&gpu, look.style)?;
        // A software rasteriser would take three times as long for each frame.
        let samples = if gpu.is_software() { Samples::One } else { look.style.samples() };
        let (mut desk, wall) = system.open(|event_loop| {
            let Some(rig) = wall else {
                let subject = desktop::screen(&desktop::HEAD, [1, 1]);
                return Ok((
                    Desk::open(event_loop, desktop::WINDOW, look.stereo, subject, desktop::HEAD)?,
                    None,
                ));
            };
            // The operator's comes first, so that without a window manager the wall lies on top.
            let desk = Desk::open(
                event_loop,
                ONLOOKERS_WINDOW,
                StereoMode::Mono,
                rig.screens[0].screen,
                rig.resting_head(),
            )?;
            Ok((
                desk,
                Some((
                    Wall::open(event_loop, &graphics.renderer, rig, look.stereo, samples)?,
                    Clicker::start(),
                )),
            ))
        })?;
        desk.attach(Some(&gpu))?;
        Ok(Self { wall, desk, graphics, system, look, samples, desk_drawn: Instant::now() })
    }

    /// Where drawings are fitted to.
    pub fn home(&self) -> Home {
        Home::on(
            &if self.wall.is_some() { self.desk.subject } else { self.desk.screen() },
            &self.desk.head,
        )
    }

    /// Runs until the app is over. While nothing happens, nothing is drawn.
    pub fn run(&mut self, app: &mut App) -> anyhow::Result<()> {
        let mut is_stale = true;
        while !app.is_over() {
            let wait = match app.is_lively() {
                _ if app.session().is_working() => WHILE_WORKING,
                false if !is_stale => IDLE,
                _ => Duration::ZERO,
            };
            for (window, event) in self.system.events(wait) {
                is_stale |= self.handle(app, window, &event);
            }
            is_stale |= app.update(true)? || app.is_lively() || self.graphics.ui.is_stale();
            let has_ticked =
                !app.take_ticks().is_empty() && !app.session().interaction().source().is_mouse;
            self.wall.iter().filter(|_| has_ticked).for_each(|(_, clicker)| clicker.click());
            if is_stale {
                is_stale = !self.draw(app)?;
                app.count_frame();
            }
        }
        Ok(())
    }

    /// Draws a frame, and says whether the desktop window shows it or cannot.
    fn draw(&mut self, app: &mut App) -> anyhow::Result<bool> {
        self.desk.update_title(app);
        let setting = self.setting(app);
        let (mut frame, renderer) = self.graphics.begin(app, &setting)?;

        let is_desks_turn = self.wall.is_none() || self.desk_drawn.elapsed() >= ONLOOKERS_FRAME;
        let mut is_done = self.desk.window.is_minimized() == Some(true);
        let (resting, mut images) = (self.desk.head, Vec::new());
        if is_desks_turn {
            images.extend(self.desk.draw(&mut frame, renderer, self.look.ipd, self.samples)?);
            (self.desk_drawn, is_done) = (Instant::now(), is_done || !images.is_empty());
        }
        if let Some((wall, _)) = &mut self.wall {
            let (head, workspace) = (|| -> Pose { app.head().unwrap_or(resting) }, app.workspace());
            let viewer = Viewer {
                head: &head,
                ipd: self.look.ipd,
                document: workspace.document(),
                placement: &workspace.placement,
            };
            images.extend(wall.draw(&mut frame, renderer, &viewer)?);
        }
        if images.is_empty() {
            std::thread::sleep(WHILE_WORKING);
        }
        frame.present(images)?;
        Ok(is_done)
    }

    fn setting(&self, app: &App) -> Setting {
        let desk = &self.desk;
        let on_desk = Setting {
            screen: desk.screen(),
            point_size: desk.point_size(),
            head: desk.head,
            shows_controllers: false,
            has_keyboard: !app.is_replay(),
            shows_help: desk.shows_help,
            warnings: app.health(),
        };
        let Some((wall, _)) = &self.wall else { return on_desk };
        Setting {
            screen: desk.subject,
            point_size: desk.subject.size().y / WALL_POINTS,
            head: app.head().unwrap_or(desk.head),
            has_keyboard: false,
            warnings: on_desk.warnings.into_iter().chain(wall.notice()).collect(),
            ..on_desk
        }
    }

    /// Takes an event, and says whether the picture may have changed.
    fn handle(&mut self, app: &mut App, window: WindowId, event: &WindowEvent) -> bool {
        let response = self
            .wall
            .as_mut()
            .map_or(Response::Ignored, |(wall, _)| wall.window_event(window, event));
        match response {
            Response::Taken => {}
            Response::Close => app.request_close(),
            Response::RezeroHead => app.rezero_head(),
            Response::RestoreHead => app.devices().into_iter().for_each(Devices::restore_head),
            // Keys work in a wall's window too, as it may be the one that has the focus.
            Response::Ignored if window != self.desk.window.id() => {
                let is_key = matches!(
                    event,
                    WindowEvent::KeyboardInput { .. } | WindowEvent::ModifiersChanged(_)
                );
                return !is_key || self.desk.handle(app, event);
            }
            Response::Ignored => {
                if matches!(event, WindowEvent::Resized(_)) && !app.is_replay() {
                    app.session().command(Command::Home(self.home()));
                }
                return self.desk.handle(app, event);
            }
        }
        true
    }
}
