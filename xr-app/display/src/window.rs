//! The desktop window as a display. Beside a wall or a headset it mirrors the person there, until
//! someone takes the mouse and so becomes a viewer of their own.

use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::DVec2;
use skein_editor::ViewerId;
use skein_interact::Action;
use skein_space::{Home, Pose, Screen, StereoMode};
use skein_ui::{Dock, HudLayout};
use winit::dpi::{LogicalSize, PhysicalPosition};
use winit::event::WindowEvent;
use winit::window::{WindowAttributes, WindowId};

use crate::app::App;
use crate::desktop;
use crate::display::{Display, EventResponse};
use crate::frame_builder::FrameBuilder;
use crate::frame_test::{DisplayInfo, USUAL_PERIOD};
use crate::gpu_state::GPU_LOST;
use crate::input::{DeskInput, Viewport, WindowRequest, WindowRole};
use crate::presenter::{FrameOutcome, Presenter, WindowFrame, WindowTargets};
use crate::render_settings::RenderSettings;
use crate::session::{PanelSite, Surroundings};
use crate::window_system::{Window, WindowSystem};

/// Beside another display the window gets a frame this seldom, and detail gives way if one takes the
/// GPU longer than the budget, since that time is the other display's too.
const ONLOOKER_FRAME: Duration = Duration::from_millis(40);
const ONLOOKER_BUDGET: Duration = Duration::from_millis(4);
const ONLOOKER_WINDOW: [u32; 2] = [800, 600];
/// How long the loop pauses when the window can take no picture, which would otherwise pace it.
const HIDDEN_FRAME: Duration = Duration::from_millis(15);
/// What a press does may depend on the editor's answer, which matters more at a desk than one late frame.
const DESK_PATIENCE: Duration = Duration::from_millis(200);
/// How often a wait for the main viewer's frame looks for Ctrl-C.
const INTERRUPT_POLL: Duration = Duration::from_millis(100);

/// Whom a window is opened for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WindowUse {
    Main,
    Onlooker,
}

pub struct DesktopWindow {
    presenter: Presenter,
    builder: FrameBuilder,
    input: DeskInput,
    window: Arc<Window>,
    settings: RenderSettings,
    role: WindowRole,
    /// The onlooker's viewer, once there has been one.
    onlooker: Option<ViewerId>,
    /// What the window's viewer was last told of it.
    offered: Option<(ViewerId, Surroundings)>,
    title: String,
    needs_redraw: bool,
    drawn: Instant,
    system: WindowSystem,
}

impl DesktopWindow {
    pub fn open(
        system: &WindowSystem,
        purpose: WindowUse,
        mut settings: RenderSettings,
    ) -> anyhow::Result<Self> {
        let vulkan = system.vulkan()?;
        let window = system.open(attributes(system, purpose)?)?;
        if purpose == WindowUse::Onlooker {
            settings.stereo = StereoMode::Mono;
        }
        Ok(Self {
            presenter: Presenter::start(WindowTargets::new(vulkan, &window, settings.shading)?)?,
            builder: FrameBuilder::new()?,
            input: DeskInput::new(&window),
            window,
            settings,
            role: WindowRole::Main,
            onlooker: None,
            offered: None,
            title: String::new(),
            needs_redraw: true,
            drawn: Instant::now(),
            system: system.clone(),
        })
    }

    /// What the window offers a person who sits at it.
    pub fn surroundings(&self) -> Surroundings {
        let (screen, head) = self.desk_view();
        let pixels_per_point = Some(self.window.scale_factor() as f32);
        let panel = PanelSite::Window(Dock {
            screen,
            point_size: self.point_size(&screen),
            pixels_per_point,
        });
        Surroundings { home: Home::on(&screen, &head), is_immersed: false, panel }
            .with_shading(self.settings.shading)
    }

    /// The rectangle in the room that one eye's picture stands for, and the head that sees it.
    fn view(&self, app: &App) -> (Screen, Pose) {
        match app.mirror.as_ref().filter(|_| self.role.is_mirror()) {
            Some(mirror) => (self.widened(&mirror.view.0), mirror.view.1),
            None => self.desk_view(),
        }
    }

    fn desk_view(&self) -> (Screen, Pose) {
        (self.widened(&desktop::screen(&desktop::HEAD, [1, 1])), desktop::HEAD)
    }

    /// A rectangle with more to two sides, so that it has the picture's shape.
    fn widened(&self, subject: &Screen) -> Screen {
        let shape = DVec2::from(self.eye_pixels().map(f64::from));
        Screen::centred(subject.centre(), shape * (subject.size() / shape).max_element())
    }

    /// The metres on the window's `screen` of one of the window system's points.
    fn point_size(&self, screen: &Screen) -> f64 {
        screen.size().y * self.window.scale_factor() / f64::from(self.eye_pixels()[1])
    }

    fn eye_pixels(&self) -> [u32; 2] {
        let size = self.window.pixels();
        [0, 1].map(|axis| (size[axis] / self.settings.stereo.tiles()[axis]).max(1))
    }

    fn viewport(&self, app: &App) -> Option<Viewport> {
        let (screen, head) = self.view(app);
        let (pixels, tiles) = (self.eye_pixels(), self.settings.stereo.tiles());
        Some(Viewport {
            role: self.role,
            screen,
            view: screen.views(&head, 0.0, 1).ok()?[0],
            pixels,
            tiles,
        })
    }

    fn hud(&self, app: &App) -> HudLayout {
        let (screen, head) = self.view(app);
        let hint = match (&app.mirror, self.role) {
            (Some(mirror), role) if role.is_mirror() => return mirror.hud.clone(),
            (Some(_), _) => "F1 for help, F3 for the panel, F4 to mirror",
            (None, _) => "F1 for help, F3 for the panel",
        };
        let plain = HudLayout::plain(
            screen,
            self.point_size(&screen),
            head,
            self.settings.stereo.views() > 1,
        );
        HudLayout {
            key_hint: app.session.takes_input().then_some(hint),
            warnings: app.faults(),
            ..plain
        }
    }

    /// Follows the main viewer to the desk and away, and tells the window's viewer of its size.
    fn follow(&mut self, app: &mut App) -> bool {
        let role = match (&app.mirror, self.role) {
            (None, _) => WindowRole::Main,
            (Some(mirror), WindowRole::Main) if mirror.has_hands => WindowRole::Mirror,
            (Some(_), WindowRole::Main) => WindowRole::Remote,
            (Some(_), role) => role,
        };
        self.change_role(app, role);
        app.desk_hud = Some(self.hud(app));
        let offer = (!role.is_mirror()).then(|| (role.viewer(), self.surroundings()));
        let is_new = std::mem::replace(&mut self.offered, offer) != offer;
        if let Some((viewer, surroundings)) = offer.filter(|_| is_new) {
            app.session.surround(viewer, surroundings);
        }
        is_new
    }

    fn change_role(&mut self, app: &mut App, role: WindowRole) {
        let before = std::mem::replace(&mut self.role, role);
        if before == role {
            return;
        }
        // What the mouse was in the middle of is put down, and its ray is taken away.
        if let WindowRole::Onlooker(viewer) = before {
            app.send(viewer, Action::Finish);
        }
        self.input.let_go(app, before);
        self.needs_redraw = true;
    }

    /// Gives the window a viewer of its own, if the session can have one.
    fn look_for_oneself(&mut self, app: &mut App) {
        self.onlooker = self.onlooker.or_else(|| app.session.add_viewer());
        if let Some(viewer) = self.onlooker {
            self.change_role(app, WindowRole::Onlooker(viewer));
            self.follow(app);
        }
    }

    fn grant(&mut self, app: &mut App, request: WindowRequest) {
        match (request, self.role) {
            (_, WindowRole::Main) => {}
            (WindowRequest::ToggleMirror, WindowRole::Onlooker(_)) => {
                self.change_role(app, WindowRole::Main);
                self.follow(app);
            }
            (WindowRequest::ToggleRemote, WindowRole::Remote) => {
                self.change_role(app, WindowRole::Mirror)
            }
            (WindowRequest::ToggleRemote, _) => self.change_role(app, WindowRole::Remote),
            (WindowRequest::ToggleMirror | WindowRequest::OwnView, _) => self.look_for_oneself(app),
        }
    }

    /// Says what a frame shows, and leaves the rest to the presenter.
    fn start_frame(&mut self, app: &App) -> anyhow::Result<()> {
        let (hud, (screen, head), pixels) = (self.hud(app), self.view(app), self.eye_pixels());
        let operator_status =
            app.mirror.iter().flat_map(|_| app.session.operator_status()).collect();
        // A flight's zoom changes only the picture, so that no gesture of the mouse outlasts it.
        let zoom =
            if self.role.is_mirror() { 1.0 } else { app.interaction(self.role.viewer()).zoom() };
        let drawn_back = (head.position - screen.centre().position) * (zoom - 1.0);
        let head = Pose { position: head.position + drawn_back, ..head };
        let hud =
            HudLayout { operator_status, head: if zoom == 1.0 { hud.head } else { head }, ..hud };
        let (mode, subject) = (self.settings.stereo, app.session.subject(self.role.viewer()));
        let eyes = screen.views(&head, app.session.ipd(self.settings.ipd), mode.views())?;
        let mut targets = match self.presenter.take_targets() {
            Some(targets) => targets,
            None => WindowTargets::new(self.system.vulkan()?, &self.window, self.settings.shading)?,
        };
        self.builder.budget =
            (self.settings.adapts && app.mirror.is_some()).then_some(ONLOOKER_BUDGET);
        self.builder.urgency = app.urgency();
        let packet = self.builder.build(&subject, &hud, app.now(), || targets.gpu.gpu_time());
        targets.gpu.follow(subject.workspace().drawing, &packet);
        self.presenter.present(targets, WindowFrame { packet, eyes, pixels, mode });
        (self.drawn, self.needs_redraw) = (Instant::now(), false);
        Ok(())
    }

    /// What has become of the frame that was started. The window sets the pace only for the main
    /// viewer, and so is waited for only then.
    fn collect_frame(&mut self, app: &App) -> anyhow::Result<Option<FrameOutcome>> {
        let is_awaited = self.role == WindowRole::Main;
        loop {
            let timeout = if is_awaited { INTERRUPT_POLL } else { Duration::ZERO };
            let outcome = self.presenter.collect(timeout)?;
            self.needs_redraw |= outcome == Some(FrameOutcome::Skipped);
            if !is_awaited || !self.presenter.is_busy() || app.is_interrupted() {
                return Ok(outcome);
            }
        }
    }

    fn time_frame(&mut self, app: &mut App) {
        let (now, [width, height]) = (app.now(), self.window.pixels());
        if let Some((test, gpu)) = app.running_test().zip(self.presenter.gpu()) {
            test.add(now, gpu.gpu_time(), || {
                let name = format!("a window of {width} × {height}, on {}", self.window.system());
                let period = self.window.refresh_period().unwrap_or(USUAL_PERIOD);
                DisplayInfo::new(name, &gpu.gpu, period)
            });
        }
    }

    /// How long it is until the window may have another frame.
    fn time_to_next_frame(&self) -> Duration {
        if self.role == WindowRole::Main {
            Duration::ZERO
        } else {
            ONLOOKER_FRAME.saturating_sub(self.drawn.elapsed())
        }
    }
}

impl Display<App> for DesktopWindow {
    fn start(&mut self, app: &mut App) -> anyhow::Result<()> {
        self.follow(app);
        Ok(())
    }

    fn idle_time(&self) -> Duration {
        match (self.presenter.is_busy() || self.presenter.is_behind(), self.needs_redraw) {
            (true, _) => ONLOOKER_FRAME,
            (false, true) => self.time_to_next_frame(),
            (false, false) => Duration::MAX,
        }
    }

    fn window_event(
        &mut self,
        app: &mut App,
        window: WindowId,
        event: &WindowEvent,
    ) -> EventResponse {
        let is_key =
            matches!(event, WindowEvent::KeyboardInput { .. } | WindowEvent::ModifiersChanged(_));
        if window != self.window.id() && !is_key {
            return EventResponse::Ignored;
        }
        let is_exposed = matches!(
            event,
            WindowEvent::RedrawRequested | WindowEvent::Occluded(false) | WindowEvent::Resized(_)
        );
        if app.session.intercept(event) || is_exposed {
            self.follow(app);
            return EventResponse::Consumed;
        }
        if self.role == WindowRole::Main {
            app.session.allow(DESK_PATIENCE);
        }
        if let Some(request) = self.input.request(app, self.role, &self.window, event) {
            self.grant(app, request);
        }
        let is_taken =
            self.viewport(app).is_some_and(|viewport| self.input.take(app, &viewport, event));
        if is_taken { EventResponse::Consumed } else { EventResponse::Ignored }
    }

    fn begin_frame(&mut self, app: &mut App) -> anyhow::Result<bool> {
        self.needs_redraw |= self.builder.has_expired(app.now()) || self.presenter.is_behind();
        Ok(self.follow(app))
    }

    fn draw(&mut self, app: &mut App, has_changed: bool) -> anyhow::Result<()> {
        self.input.serve_panel(app, self.role.viewer(), &self.window);
        let title = format!("{} - Skein", app.session.title(self.role.viewer()));
        if title != self.title {
            self.title.clone_from(&title);
            self.window.post(move |window| window.set_title(&title));
        }
        self.needs_redraw |= has_changed;
        self.collect_frame(app)?;
        if !self.needs_redraw || self.presenter.is_busy() || !self.time_to_next_frame().is_zero() {
            return Ok(());
        }
        self.start_frame(app)?;
        if self.role == WindowRole::Main {
            if self.collect_frame(app)? == Some(FrameOutcome::Presented) {
                app.frame_presented();
                self.time_frame(app);
            } else {
                std::thread::sleep(HIDDEN_FRAME);
            }
            app.count_frame();
        }
        Ok(())
    }

    fn lose_gpu(&mut self, app: &mut App) {
        app.session.complain(GPU_LOST.into());
        drop(self.presenter.take_targets());
        self.builder.restart();
    }
}

fn attributes(system: &WindowSystem, purpose: WindowUse) -> anyhow::Result<WindowAttributes> {
    let size = LogicalSize::<u32>::from(if purpose == WindowUse::Main {
        desktop::WINDOW
    } else {
        ONLOOKER_WINDOW
    });
    let mut attributes = WindowAttributes::default().with_title("Skein").with_inner_size(size);
    // An onlooker's keeps to the right, clear of a runtime's own window.
    if let Some(monitor) = system.monitors()?.all.first().filter(|_| purpose == WindowUse::Onlooker)
    {
        let spare =
            monitor.size().width.saturating_sub(size.to_physical(monitor.scale_factor()).width);
        let corner = monitor.position();
        attributes =
            attributes.with_position(PhysicalPosition { x: corner.x + spare as i32, ..corner });
    }
    Ok(attributes)
}
