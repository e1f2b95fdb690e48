//! The desktop window, with its mouse and keyboard. Beside a wall or a headset it is the onlookers'.

use std::sync::Arc;

use anyhow::Context;
use glam::DVec2;
use skein_devices::Hand;
use skein_render::{Acquired, EyeBuffer, Frame, Gpu, Renderer, Samples, Swapchain};
use skein_space::{Pose, Screen, StereoMode};
use winit::dpi::{LogicalSize, PhysicalPosition};
use winit::event::{ElementState, MouseScrollDelta, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use crate::app::App;
use crate::input::keys::{self, Binding};
use crate::input::mouse::{Mouse, Viewport};

/// How many pixels of a touchpad's scrolling are one notch of a wheel.
const PIXELS_A_NOTCH: f64 = 50.0;

pub struct Desk {
    targets: Option<Targets>,
    pub window: Arc<Window>,
    mode: StereoMode,
    /// The window shows all of this rectangle, and more to two sides if its shape is another.
    pub subject: Screen,
    /// Where that is seen from. It is in front of it.
    pub head: Pose,
    pub shows_help: bool,
    mouse: Mouse,
    title: String,
}

struct Targets {
    swapchain: Swapchain,
    eyes: Option<EyeBuffer>,
}

impl Desk {
    pub fn open(
        event_loop: &ActiveEventLoop,
        size: [u32; 2],
        mode: StereoMode,
        subject: Screen,
        head: Pose,
    ) -> anyhow::Result<Self> {
        let attributes = Window::default_attributes()
            .with_title("Skein")
            .with_inner_size(LogicalSize::<u32>::from(size));
        let window =
            Arc::new(event_loop.create_window(attributes).context("a window cannot be opened")?);
        Ok(Self {
            targets: None,
            window,
            mode,
            subject,
            head,
            shows_help: false,
            mouse: Mouse::default(),
            title: String::new(),
        })
    }

    /// Starts to draw with `gpu`, or with `None` lets go of the last one.
    pub fn attach(&mut self, gpu: Option<&Arc<Gpu>>) -> anyhow::Result<()> {
        self.targets = None;
        let swapchain = gpu.map(|gpu| Swapchain::new(gpu, self.window.clone())).transpose()?;
        self.targets = swapchain.map(|swapchain| Targets { swapchain, eyes: None });
        Ok(())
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
        ipd: f64,
        samples: Samples,
    ) -> anyhow::Result<Option<Acquired<'_>>> {
        let (pixels, views) = (self.eye_pixels(), self.mode.views());
        let eyes = self.screen().views(&self.head, ipd, views)?;
        let Some(Targets { swapchain, eyes: buffer }) = &mut self.targets else { return Ok(None) };
        let Some(image) = swapchain.acquire(self.window.inner_size().into())? else {
            return Ok(None);
        };
        let buffer = match buffer.take().filter(|buffer| buffer.pixels() == pixels) {
            Some(fitting) => buffer.insert(fitting),
            None => buffer.insert(EyeBuffer::new(renderer, pixels, views, samples)?),
        };
        renderer.draw(frame, &eyes, buffer)?;
        renderer.compose(frame, buffer, self.mode, image.image())?;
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
        let screen = self.screen();
        let Ok(views) = screen.views(&self.head, 0.0, 1) else { return false };
        let viewport = &Viewport { screen, view: views[0] };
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
            WindowEvent::MouseInput { state: ElementState::Pressed, button, .. } => {
                self.mouse.pressed(app, viewport, button)
            }
            WindowEvent::MouseInput { button, .. } => self.mouse.released(app, viewport, button),
            WindowEvent::MouseWheel { delta, .. } => {
                let notches = match delta {
                    MouseScrollDelta::LineDelta(_, lines) => f64::from(lines),
                    MouseScrollDelta::PixelDelta(pixels) => pixels.y / PIXELS_A_NOTCH,
                };
                self.mouse.wheel(app, viewport, notches);
            }
            WindowEvent::KeyboardInput { ref event, is_synthetic: false, .. }
                if event.state.is_pressed() =>
            {
                let binding = keys::binding(&event.logical_key, self.mouse.modifiers);
                binding.into_iter().for_each(|binding| self.press(app, viewport, binding));
            }
            _ => return false,
        }
        true
    }

    fn press(&mut self, app: &mut App, viewport: &Viewport, binding: Binding) {
        // A question or a menu that a key opens belongs on this window's screen.
        self.mouse.send(app, viewport, Hand::default());
        match binding {
            Binding::Cancel if self.shows_help => self.shows_help = false,
            Binding::Cancel => self.mouse.cancel(app, viewport),
            Binding::Wheel(notches) => self.mouse.wheel(app, viewport, notches),
            Binding::Switch(forward) => app.switch(forward),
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
