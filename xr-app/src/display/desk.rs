//! The desktop window, with its mouse and keyboard. Beside a wall or a headset it is the onlookers'.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Context;
use glam::DVec2;
use skein_devices::Hand;
use skein_render::{Acquired, EyeBuffer, Frame, Gpu, Renderer, Samples, Swapchain};
use skein_space::{Pose, Screen, StereoMode};
use winit::dpi::{LogicalSize, PhysicalPosition};
use winit::event::{ElementState, MouseScrollDelta, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::desktop;
use crate::app::App;
use crate::input::keys::{self, Binding};
use crate::input::mouse::{Mouse, Viewport};
use crate::input::widgets::{self, Clipboard};

/// Onlookers get a frame this seldom, so that their monitor does not set the pace.
const ONLOOKERS_FRAME: Duration = Duration::from_millis(40);
const ONLOOKERS_WINDOW: [u32; 2] = [800, 600];
/// How many pixels of a touchpad's scrolling are one notch of a wheel.
const PIXELS_A_NOTCH: f64 = 50.0;

pub struct Desk {
    targets: Option<Targets>,
    pub window: Arc<Window>,
    mode: StereoMode,
    pub ipd: f64,
    /// The window shows all of this rectangle, and more to two sides if its shape is another.
    pub subject: Screen,
    /// Where that is seen from. It is in front of it.
    pub head: Pose,
    pub shows_help: bool,
    mouse: Mouse,
    clipboard: Clipboard,
    /// Whether the input method is on, as it is only while a text field has the cursor.
    is_composing: bool,
    title: String,
    drawn: Option<Instant>,
}

struct Targets {
    swapchain: Swapchain,
    eyes: Option<EyeBuffer>,
    samples: Samples,
}

impl Desk {
    pub fn open(
        event_loop: &ActiveEventLoop,
        is_for_onlookers: bool,
        mode: StereoMode,
        ipd: f64,
    ) -> anyhow::Result<Self> {
        let size = LogicalSize::<u32>::from(if is_for_onlookers {
            ONLOOKERS_WINDOW
        } else {
            desktop::WINDOW
        });
        let mut attributes = Window::default_attributes().with_title("Skein").with_inner_size(size);
        // It keeps to the right, clear of a runtime's own window.
        if let Some(monitor) = event_loop.available_monitors().next().filter(|_| is_for_onlookers) {
            let spare =
                monitor.size().width.saturating_sub(size.to_physical(monitor.scale_factor()).width);
            let corner = monitor.position();
            attributes =
                attributes.with_position(PhysicalPosition { x: corner.x + spare as i32, ..corner });
        }
        Ok(Self {
            targets: None,
            window: Arc::new(
                event_loop.create_window(attributes).context("a window cannot be opened")?,
            ),
            mode,
            ipd,
            subject: desktop::screen(&desktop::HEAD, [1, 1]),
            head: desktop::HEAD,
            shows_help: false,
            mouse: Mouse::default(),
            clipboard: Clipboard::default(),
            is_composing: false,
            title: String::new(),
            drawn: None,
        })
    }

    /// Shows what a person at a desk sees, as it does at first.
    pub fn face_desktop(&mut self) {
        (self.subject, self.head) = (desktop::screen(&desktop::HEAD, [1, 1]), desktop::HEAD);
    }

    /// Starts to draw with `gpu`.
    pub fn attach(&mut self, gpu: &Arc<Gpu>, samples: Samples) -> anyhow::Result<()> {
        // A window can have only one surface.
        self.targets = None;
        self.targets = Some(Targets {
            swapchain: Swapchain::new(gpu, self.window.clone())?,
            eyes: None,
            samples,
        });
        Ok(())
    }

    pub fn is_stereo(&self) -> bool {
        self.mode.views() > 1
    }

    /// Whether onlookers are due another frame.
    pub fn is_due(&self) -> bool {
        self.drawn.is_none_or(|drawn| drawn.elapsed() >= ONLOOKERS_FRAME)
    }

    /// The rectangle in the room that one eye's picture stands for.
    pub fn screen(&self) -> Screen {
        let shape = DVec2::from(self.eye_pixels().map(f64::from));
        Screen::centred(self.subject.centre(), shape * (self.subject.size() / shape).max_element())
    }

    /// The metres on that screen of one of the window system's points.
    pub fn point_size(&self) -> f64 {
        self.screen().size().y * self.window.scale_factor() / f64::from(self.eye_pixels()[1])
    }

    /// Draws what the renderer has prepared. There is no image while the window is hidden.
    pub fn draw(
        &mut self,
        frame: &mut Frame<'_>,
        renderer: &mut Renderer,
    ) -> anyhow::Result<Option<Acquired<'_>>> {
        let (pixels, views) = (self.eye_pixels(), self.mode.views());
        let eyes = self.screen().views(&self.head, self.ipd, views)?;
        self.drawn = Some(Instant::now());
        let Some(Targets { swapchain, eyes: buffer, samples }) = &mut self.targets else {
            return Ok(None);
        };
        let Some(image) = swapchain.acquire(self.window.inner_size().into())? else {
            return Ok(None);
        };
        let buffer = match buffer.take().filter(|buffer| buffer.pixels() == pixels) {
            Some(fitting) => buffer.insert(fitting),
            None => buffer.insert(EyeBuffer::new(renderer, pixels, views, *samples)?),
        };
        renderer.draw_output(frame, &eyes, buffer, self.mode, image.image())?;
        Ok(Some(image))
    }

    pub fn update_title(&mut self, app: &mut App) {
        let session = app.session();
        let title = format!(
            "{}{} - Skein",
            if session.has_unsaved_work() { "*" } else { "" },
            session.title()
        );
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }
    }

    /// Takes an event of this window, and says whether the picture may have changed.
    pub fn handle(&mut self, app: &mut App, event: &WindowEvent) -> bool {
        if app.session().study.as_mut().is_some_and(|study| study.takes(event)) {
            return true;
        }
        let screen = self.screen();
        let Ok(views) = screen.views(&self.head, 0.0, 1) else { return false };
        let viewport = &Viewport { screen, view: views[0] };
        if matches!(event, WindowEvent::MouseInput { .. } | WindowEvent::MouseWheel { .. }) {
            app.prefer_mouse();
        }
        match *event {
            WindowEvent::RedrawRequested
            | WindowEvent::Occluded(false)
            | WindowEvent::Resized(_) => {}
            WindowEvent::CloseRequested if app.is_replay() => app.request_close(),
            // A recording is all the input there is.
            _ if app.is_replay() => return false,
            WindowEvent::CloseRequested => self.press(app, viewport, Binding::Quit),
            WindowEvent::ModifiersChanged(modifiers) => self.mouse.modifiers = modifiers.state(),
            WindowEvent::CursorMoved { position, .. } => {
                self.mouse.moved(app, viewport, Some(self.place(position)))
            }
            WindowEvent::CursorLeft { .. } => self.mouse.moved(app, viewport, None),
            WindowEvent::DroppedFile(ref path) => app.open(path.clone()),
            WindowEvent::Ime(ref event) => widgets::compose(app, event),
            WindowEvent::MouseInput { state, button, .. } if self.mouse.is_on_panel => {
                widgets::click(app, button, state)
            }
            WindowEvent::MouseInput { state: ElementState::Pressed, button, .. } => {
                app.panel().stop_typing();
                app.work_panel();
                self.mouse.pressed(app, viewport, button)
            }
            WindowEvent::MouseInput { button, .. } => self.mouse.released(app, viewport, button),
            WindowEvent::MouseWheel { delta, .. } => {
                let notches = match delta {
                    MouseScrollDelta::LineDelta(across, down) => [across, down].map(f64::from),
                    MouseScrollDelta::PixelDelta(pixels) => {
                        [pixels.x, pixels.y].map(|it| it / PIXELS_A_NOTCH)
                    }
                };
                if self.mouse.is_on_panel {
                    widgets::scroll(app, notches, self.mouse.modifiers);
                } else {
                    self.mouse.wheel(app, viewport, notches[1]);
                }
            }
            WindowEvent::KeyboardInput { ref event, is_synthetic: false, .. }
                if event.state.is_pressed() =>
            {
                let modifiers = self.mouse.modifiers;
                let is_move =
                    keys::is_arrow(&event.logical_key) && app.session().interaction().is_idle();
                let is_typed = (app.panel().is_typing() || is_move && app.panel().wants_arrows())
                    && widgets::type_key(app, event, modifiers, &mut self.clipboard);
                let binding = keys::binding(&event.logical_key, modifiers)
                    .filter(|it| !is_typed && (it.repeats() || !event.repeat));
                binding.into_iter().for_each(|binding| self.press(app, viewport, binding));
            }
            _ => return false,
        }
        app.panel().touch();
        let is_typing = app.panel().is_typing();
        if std::mem::replace(&mut self.is_composing, is_typing) != is_typing {
            self.window.set_ime_allowed(is_typing);
        }
        true
    }

    fn press(&mut self, app: &mut App, viewport: &Viewport, binding: Binding) {
        // A question or a menu that a key opens belongs on this window's screen.
        app.prefer_mouse();
        self.mouse.send(app, viewport, Hand::default());
        match binding {
            Binding::Cancel if self.shows_help => self.shows_help = false,
            Binding::Cancel if app.panel().has_open_list() => app.panel().stop_typing(),
            Binding::Cancel => self.mouse.cancel(app, viewport),
            Binding::Wheel(notches) => self.mouse.wheel(app, viewport, notches),
            Binding::Switch(forward) => app.switch(forward),
            Binding::Panel(page) => {
                app.show_page(page);
                app.work_panel();
            }
            Binding::Copy => app.copy(),
            Binding::Paste => app.paste(),
            Binding::Help => self.shows_help ^= true,
            Binding::Quit => app.request_close(),
            Binding::Command(command) => {
                app.session().command(command);
                self.mouse.send(app, viewport, Hand::default());
            }
        }
    }

    /// Where the pointer is in whichever eye's picture it is over.
    fn place(&self, pointer: PhysicalPosition<f64>) -> DVec2 {
        let tiles = DVec2::from(self.mode.tiles().map(f64::from));
        let place =
            DVec2::new(pointer.x, pointer.y) / DVec2::from(self.eye_pixels().map(f64::from));
        place - place.floor().clamp(DVec2::ZERO, tiles - 1.0)
    }

    fn eye_pixels(&self) -> [u32; 2] {
        let size: [u32; 2] = self.window.inner_size().into();
        [0, 1].map(|axis| (size[axis] / self.mode.tiles()[axis]).max(1))
    }
}
