//! The desktop window as a display. Beside a wall or a headset it mirrors the person there, until
//! someone takes the mouse and so becomes a viewer of their own.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Context;
use glam::DVec2;
use skein_editor::ViewerId;
use skein_interact::Action;
use skein_render::{EyeBuffer, Instance, Swapchain};
use skein_space::{Home, Pose, Screen, StereoMode};
use skein_ui::{Dock, HudLayout};
use winit::dpi::{LogicalSize, PhysicalPosition};
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::{Window, WindowId};

use crate::app::App;
use crate::desktop;
use crate::display::{Display, EventResponse};
use crate::frame_builder::FrameBuilder;
use crate::gpu_state::{ACQUIRE_TIMEOUT, GPU_LOST, GpuState};
use crate::input::{DeskInput, Viewport, WindowRequest, WindowRole};
use crate::render_settings::RenderSettings;
use crate::session::{PanelSite, Surroundings};
use crate::wall::WALL_FRAME;
use crate::window_system::{WindowSystem, gpu_for};

/// Beside another display the window gets a frame this seldom, so that it does not set the pace.
const ONLOOKER_FRAME: Duration = Duration::from_millis(40);
const ONLOOKER_WINDOW: [u32; 2] = [800, 600];
/// How long the loop pauses when the window can take no picture, which would otherwise pace it.
const HIDDEN_FRAME: Duration = Duration::from_millis(15);

/// Whom a window is opened for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WindowUse {
    Main,
    Onlooker,
}

pub struct DesktopWindow {
    /// `None` between a GPU that was lost and the next.
    targets: Option<Targets>,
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

/// All that lives on the GPU, and what has given it its textures.
struct Targets {
    swapchain: Swapchain,
    eyes: Option<EyeBuffer>,
    gpu: GpuState,
    builder: FrameBuilder,
}

impl DesktopWindow {
    pub fn open(
        system: &WindowSystem,
        purpose: WindowUse,
        mut settings: RenderSettings,
    ) -> anyhow::Result<Self> {
        let vulkan = system.vulkan()?;
        let window = Arc::new(system.open(|event_loop| create(event_loop, purpose))?);
        if purpose == WindowUse::Onlooker {
            settings.stereo = StereoMode::Mono;
        }
        Ok(Self {
            targets: Some(Targets::new(vulkan, &window, settings)?),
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
        let size: [u32; 2] = self.window.inner_size().into();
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

    /// Draws and presents a frame, and says whether the window could take it.
    fn present(&mut self, app: &App) -> anyhow::Result<bool> {
        let (hud, (screen, head), pixels) = (self.hud(app), self.view(app), self.eye_pixels());
        let (mode, subject) = (self.settings.stereo, app.session.subject(self.role.viewer()));
        let eyes = screen.views(&head, app.session.ipd(self.settings.ipd), mode.views())?;
        let targets = self.targets.take();
        let targets = targets
            .map_or_else(|| Targets::new(self.system.vulkan()?, &self.window, self.settings), Ok)?;
        let Targets { swapchain, eyes: buffer, gpu, builder } = self.targets.insert(targets);

        builder.budget = (self.settings.adapts && app.mirror.is_some()).then_some(WALL_FRAME);
        builder.urgency = app.urgency();
        let (packet, samples) =
            (builder.build(&subject, &hud, app.now(), || gpu.gpu_time()), gpu.samples);
        let buffer = match buffer.take().filter(|buffer| buffer.pixels() == pixels) {
            Some(fitting) => buffer.insert(fitting),
            None => buffer.insert(EyeBuffer::for_window(
                &gpu.gpu,
                swapchain,
                pixels,
                mode.views(),
                samples,
            )?),
        };
        let (mut frame, renderer) = gpu.begin(subject.workspace().drawing, &packet)?;
        let Some(image) = swapchain.acquire(self.window.inner_size().into(), ACQUIRE_TIMEOUT)?
        else {
            return Ok(frame.submit().map(|_| false)?);
        };
        renderer.draw_output(&mut frame, &eyes, buffer, mode, image.image())?;
        frame.present(vec![image])?;
        Ok(true)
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
        match &self.targets {
            _ if self.needs_redraw => self.time_to_next_frame(),
            Some(targets) if targets.gpu.renderer.is_behind() => WALL_FRAME,
            _ => Duration::MAX,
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
        if let Some(request) = self.input.request(app, self.role, &self.window, event) {
            self.grant(app, request);
        }
        let is_taken =
            self.viewport(app).is_some_and(|viewport| self.input.take(app, &viewport, event));
        if is_taken { EventResponse::Consumed } else { EventResponse::Ignored }
    }

    fn begin_frame(&mut self, app: &mut App) -> anyhow::Result<bool> {
        self.needs_redraw |=
            self.targets.as_ref().is_some_and(|it| it.builder.has_expired(app.now()) || it.gpu.renderer.is_behind());
        Ok(self.follow(app))
    }

    fn draw(&mut self, app: &mut App, has_changed: bool) -> anyhow::Result<()> {
        self.input.serve_panel(app, self.role.viewer(), &self.window);
        let title = format!("{} - Skein", app.session.title(self.role.viewer()));
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }
        self.needs_redraw |= has_changed;
        if !self.needs_redraw || !self.time_to_next_frame().is_zero() {
            return Ok(());
        }
        self.drawn = Instant::now();
        let is_presented = self.present(app)?;
        self.needs_redraw = !is_presented && self.window.is_minimized() != Some(true);
        if self.role == WindowRole::Main {
            if is_presented {
                app.frame_presented()
            } else {
                std::thread::sleep(HIDDEN_FRAME)
            }
            app.count_frame();
        }
        Ok(())
    }

    fn lose_gpu(&mut self, app: &mut App) {
        app.session.complain(GPU_LOST.into());
        self.targets = None;
    }
}

impl Targets {
    fn new(
        vulkan: Arc<Instance>,
        window: &Arc<Window>,
        settings: RenderSettings,
    ) -> anyhow::Result<Self> {
        let gpu = &gpu_for(vulkan, std::slice::from_ref(window))?;
        let (swapchain, builder) = (Swapchain::new(gpu, window.clone())?, FrameBuilder::new()?);
        Ok(Self { swapchain, eyes: None, gpu: GpuState::new(gpu, settings.shading)?, builder })
    }
}

fn create(event_loop: &ActiveEventLoop, purpose: WindowUse) -> anyhow::Result<Window> {
    let size = LogicalSize::<u32>::from(if purpose == WindowUse::Main {
        desktop::WINDOW
    } else {
        ONLOOKER_WINDOW
    });
    let mut attributes = Window::default_attributes().with_title("Skein").with_inner_size(size);
    // An onlooker's keeps to the right, clear of a runtime's own window.
    if let Some(monitor) =
        event_loop.available_monitors().next().filter(|_| purpose == WindowUse::Onlooker)
    {
        let spare =
            monitor.size().width.saturating_sub(size.to_physical(monitor.scale_factor()).width);
        let corner = monitor.position();
        attributes =
            attributes.with_position(PhysicalPosition { x: corner.x + spare as i32, ..corner });
    }
    event_loop.create_window(attributes).context("a window cannot be opened")
}
