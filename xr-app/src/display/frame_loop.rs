//! The frame loop: a desktop window, and beside it a wall or a headset.

use std::sync::Arc;
use std::time::Duration;

use anyhow::Context;
use skein_devices::{Devices, Rig};
use skein_headset::SessionStatus;
use skein_render::{Gpu, Origin, Style, WindowOrigin};
use skein_scene::view::Home;
use skein_space::StereoMode;
use winit::event::WindowEvent;
use winit::window::WindowId;

use super::Look;
use super::cluster::Nodes;
use super::desk::Desk;
use super::desktop;
use super::director::Director;
use super::graphics::{Graphics, Losses, is_loss, samples};
use super::headset::HeadsetDisplay;
use super::room::Room;
use super::wall::{self, Response, Wall};
use super::window_system::WindowSystem;
use crate::app::App;
use crate::ui::Setting;
use crate::ui::panel::Dock;

/// How long an idle window sleeps before it looks for Ctrl-C and stale messages.
const IDLE: Duration = Duration::from_millis(200);
/// A layout leaves the processor this long between two frames.
const WHILE_WORKING: Duration = Duration::from_millis(15);

/// All that the editor is seen on. The fields are dropped in this order: surfaces go before the
/// window system does.
pub struct Displays {
    room: Option<Room>,
    /// There is one wherever there is a window system.
    desk: Option<Desk>,
    /// `None` only between one GPU and the next.
    graphics: Option<Graphics>,
    headset: Option<HeadsetDisplay>,
    system: Option<WindowSystem>,
    look: Look,
}

impl Displays {
    /// Opens a desktop window.
    pub fn desktop(system: WindowSystem, look: Look) -> anyhow::Result<Self> {
        let mut displays = Self::new(Some(system), look);
        displays.use_own_gpu(|displays| displays.open_desk(false))?;
        Ok(displays)
    }

    /// Opens the operator's window, and over it one for each of a wall's outputs.
    pub fn wall(system: WindowSystem, rig: &Rig, look: Look) -> anyhow::Result<Self> {
        let mut displays = Self::new(Some(system), look);
        displays.use_own_gpu(|displays| displays.open_desk(true))?;
        if let Self {
            system: Some(system), graphics: Some(graphics), desk: Some(desk), room, ..
        } = &mut displays
        {
            (desk.subject, desk.head) = (rig.front(), rig.resting_head());
            let samples = samples(graphics.renderer.gpu(), look.style);
            let wall = system.open(|event_loop| {
                Wall::open(event_loop, &graphics.renderer, rig, (look.stereo, None), samples)
            })?;
            *room = Some(Room::new(wall, rig, look)?);
        }
        Ok(displays)
    }

    /// Starts a headset, with a window for onlookers where there is a screen.
    pub fn headset(system: Option<WindowSystem>, look: Look) -> anyhow::Result<Self> {
        let mut displays = Self::new(system, look);
        let headset = displays.open_headset()?;
        displays.open_desk(true)?;
        displays.enter(headset)?;
        Ok(displays)
    }

    /// Where drawings are fitted to, as far as that is known before a headset has seen the head.
    pub fn home(&self) -> Home {
        match &self.desk {
            Some(desk) if self.room.is_some() => Home::on(&desk.subject, &desk.head),
            Some(desk) => Home::on(&desk.screen(), &desk.head),
            None => desktop::home(),
        }
    }

    /// Runs until the app is over. While nothing happens, nothing is drawn.
    pub fn run(&mut self, app: &mut App) -> anyhow::Result<()> {
        let (mut is_stale, mut losses) = (true, Losses::default());
        app.apply_preferences();
        self.dock(app);
        app.panel().is_usable = self.look.style != Style::Bare;
        self.nodes().into_iter().for_each(|(nodes, _)| nodes.gather(app));
        while !app.is_over() {
            let wait = match app.is_lively() {
                _ if self.headset.is_some() => Duration::ZERO,
                _ if app.session().is_working() => WHILE_WORKING,
                false if !is_stale => IDLE.min(app.patience()),
                _ => Duration::ZERO,
            };
            for (window, event) in
                self.system.as_mut().map(|system| system.events(wait)).unwrap_or_default()
            {
                is_stale |= self.handle(app, window, &event);
            }
            self.desk.iter_mut().for_each(|desk| desk.update_title(app));
            if app.take_headset_wish() {
                self.toggle_headset(app)?;
                self.dock(app);
                is_stale = true;
            }
            if let (Some(headset), Some(graphics)) = (&mut self.headset, &mut self.graphics) {
                match headset.frame(app, graphics, self.desk.as_mut()) {
                    Ok(SessionStatus::Running) => continue,
                    Ok(SessionStatus::Waiting) => {}
                    Ok(SessionStatus::Ended) => self.leave_headset(app, None)?,
                    Err(error) if error.is::<skein_headset::Error>() || is_loss(&error) => {
                        self.leave_headset(app, Some(error))?
                    }
                    Err(error) => return Err(error),
                }
                is_stale = true;
            }
            is_stale |= app.update(true)? || app.is_lively();
            is_stale |=
                self.graphics.as_ref().is_some_and(|graphics| graphics.director.ui.is_stale());
            is_stale |= self.nodes().is_some_and(|(nodes, director)| nodes.poll(director));
            if !app.take_ticks().is_empty() {
                self.room.iter().for_each(|room| room.clicker.click());
            }
            if is_stale {
                match losses.forgive(self.draw_windows(app))? {
                    Some(is_done) => is_stale = !is_done,
                    None => self.recover(app)?,
                }
            }
        }
        if self.nodes().is_some_and(|(nodes, director)| nodes.linger(director)) {
            self.draw_windows(app)?;
        }
        self.close_headset();
        Ok(())
    }

    /// Goes on after the GPU was lost, with all that it held made again from the document.
    fn recover(&mut self, app: &mut App) -> anyhow::Result<()> {
        app.session().complain("The GPU was lost, and is started again".into());
        if self.headset.is_some() {
            return self.leave_headset(app, None);
        }
        self.use_own_gpu(|_| Ok(()))?;
        if let (Some(room), Some(graphics)) = (&mut self.room, &mut self.graphics) {
            room.wall.attach(&graphics.renderer)?;
        }
        Ok(())
    }

    fn nodes(&mut self) -> Option<(&mut dyn Nodes, &mut Director)> {
        Some((self.room.as_mut()?.nodes.as_deref_mut()?, &mut self.graphics.as_mut()?.director))
    }

    /// Offers the panel a desktop window, if that is where the person is.
    fn dock(&self, app: &mut App) {
        let is_at_desk =
            self.room.is_none() && self.headset.is_none() && self.look.style != Style::Bare;
        let desk = self.desk.as_ref().filter(|_| is_at_desk);
        app.dock_in(desk.map(|desk| Dock {
            screen: desk.screen(),
            point_size: desk.point_size(),
            pixels_per_point: Some(desk.window.scale_factor() as f32),
        }));
    }

    fn refit(&self, app: &mut App) {
        self.dock(app);
        app.move_home(self.home(), false);
    }

    fn new(system: Option<WindowSystem>, look: Look) -> Self {
        Self { room: None, desk: None, graphics: None, headset: None, system, look }
    }

    fn open_desk(&mut self, is_for_onlookers: bool) -> anyhow::Result<()> {
        let (mode, ipd) =
            (if is_for_onlookers { StereoMode::Mono } else { self.look.stereo }, self.look.ipd);
        let open = |system: &mut WindowSystem| {
            system.open(|event_loop| Desk::open(event_loop, is_for_onlookers, mode, ipd))
        };
        self.desk = self.system.as_mut().map(open).transpose()?;
        Ok(())
    }

    fn window_origin(&self) -> anyhow::Result<Option<WindowOrigin>> {
        Ok(self.system.as_ref().map(|system| WindowOrigin::new(&system.event_loop)).transpose()?)
    }

    /// Makes a GPU for the windows, then does what must wait until there is one, and draws with it.
    fn use_own_gpu(
        &mut self,
        then: impl FnOnce(&mut Self) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        let gpu =
            Gpu::new(&self.window_origin()?.context("there is no screen to open a window on")?)?;
        then(self)?;
        self.use_gpu(&gpu)
    }

    fn use_gpu(&mut self, gpu: &Arc<Gpu>) -> anyhow::Result<()> {
        self.graphics = None;
        self.graphics = Some(Graphics::new(gpu, self.look.style)?);
        self.desk.iter_mut().try_for_each(|desk| desk.attach(gpu, samples(gpu, self.look.style)))
    }

    fn open_headset(&self) -> anyhow::Result<HeadsetDisplay> {
        let windows = self.window_origin()?;
        HeadsetDisplay::open(windows.as_ref().map(|origin| origin as &dyn Origin), self.look)
    }

    fn enter(&mut self, headset: HeadsetDisplay) -> anyhow::Result<()> {
        let gpu = self.headset.insert(headset).headset.gpu().clone();
        self.use_gpu(&gpu)
    }

    fn toggle_headset(&mut self, app: &mut App) -> anyhow::Result<()> {
        if self.headset.is_some() {
            return self.leave_headset(app, None);
        } else if self.room.is_some() {
            app.session().complain(
                "A wall cannot be left for a headset: start Skein with `--display headset`".into(),
            );
            return Ok(());
        }
        match self.open_headset() {
            Ok(headset) => {
                self.enter(headset).or_else(|error| self.leave_headset(app, Some(error)))
            }
            Err(error) => {
                app.session().complain(format!("{error:#}"));
                Ok(())
            }
        }
    }

    /// Goes back to the desktop window with the document as it is, or without one ends the app.
    fn leave_headset(&mut self, app: &mut App, cause: Option<anyhow::Error>) -> anyhow::Result<()> {
        app.headset_frame(&skein_devices::InputFrame { t: app.now(), ..Default::default() });
        self.close_headset();
        let next = if app.study().is_some() {
            "the study stops here"
        } else if self.desk.is_some() {
            "going on at the desktop"
        } else {
            "there is no screen to go on with"
        };
        cause.into_iter().for_each(|cause| app.session().complain(format!("{cause:#}: {next}")));
        // A study's trials on another display would be another condition.
        let Some(desk) = self.desk.as_mut().filter(|_| app.study().is_none()) else {
            app.end();
            return Ok(());
        };
        desk.face_desktop();
        self.refit(app);
        self.use_own_gpu(|_| Ok(()))
    }

    fn close_headset(&mut self) {
        if let Some(Err(error)) = self.headset.take().map(|display| display.headset.close()) {
            tracing::debug!("the OpenXR session did not close in good order: {error}");
        }
    }

    /// Draws a frame in the windows, and says whether the desktop's shows it or cannot.
    fn draw_windows(&mut self, app: &mut App) -> anyhow::Result<bool> {
        let (Some(desk), Some(graphics)) = (&mut self.desk, &mut self.graphics) else {
            return Ok(true);
        };
        desk.ipd = app.ipd(self.look.ipd);
        if self.room.is_some() {
            graphics.director.budget = self.look.adapts.then_some(wall::FRAME);
        }
        let setting = setting(app, desk, self.room.as_ref());
        let elsewhere = self.room.as_ref().and_then(|room| room.nodes.as_ref()?.gpu_time());
        let (mut frame, renderer, take) = graphics.begin(app, &setting, elsewhere)?;

        let is_hidden = desk.window.is_minimized() == Some(true);
        let is_due = self.room.is_none() || desk.is_due();
        let image = if is_due { desk.draw(&mut frame, renderer)? } else { None };
        let has_image = image.is_some();
        let is_presented = match &mut self.room {
            Some(room) => room.finish(app, (frame, renderer, take), image)?,
            None => frame.present(image.into_iter().collect()).map(|()| has_image)?,
        };
        if is_presented && self.headset.is_none() {
            app.frame_presented();
        }
        if !is_presented && !has_image {
            std::thread::sleep(WHILE_WORKING);
        }
        if self.headset.is_none() {
            app.count_frame();
        }
        Ok(is_hidden || has_image)
    }

    /// Takes an event, and says whether the picture may have changed.
    fn handle(&mut self, app: &mut App, window: WindowId, event: &WindowEvent) -> bool {
        let Some(desk) = &mut self.desk else { return false };
        match self
            .room
            .as_mut()
            .map_or(Response::Ignored, |room| room.wall.window_event(window, event))
        {
            Response::Taken => {}
            Response::Close => app.request_close(),
            Response::RezeroHead => app.rezero_head(),
            Response::RestoreHead => app.devices().into_iter().for_each(Devices::restore_head),
            // Keys work in a wall's window too, as it may be the one that has the focus.
            Response::Ignored if window != desk.window.id() => {
                let is_key = matches!(
                    event,
                    WindowEvent::KeyboardInput { .. } | WindowEvent::ModifiersChanged(_)
                );
                return !is_key || desk.handle(app, event);
            }
            Response::Ignored => {
                if matches!(event, WindowEvent::Resized(_)) && self.headset.is_none() {
                    self.refit(app);
                }
                return self.desk.as_mut().is_some_and(|desk| desk.handle(app, event));
            }
        }
        true
    }
}

fn setting(app: &App, desk: &Desk, room: Option<&Room>) -> Setting {
    if let Some(room) = room {
        return Setting { shows_help: desk.shows_help, ..room.setting(app) };
    }
    Setting {
        has_keyboard: !app.is_replay(),
        shows_help: desk.shows_help,
        warnings: app.health(),
        ..Setting::plain(desk.screen(), desk.point_size(), desk.head, desk.is_stereo())
    }
}
