//! Sharing a window's events between the panel, which has first claim, the mouse's hand and the keys.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use egui::{Event, Key, Modifiers, ViewportId, vec2};
use skein_devices::Hand;
use skein_editor::{Command, UnsavedWork, ViewerId};
use skein_ui::Subject;
use winit::event::{ElementState, MouseButton, MouseScrollDelta, WindowEvent};

use super::keys::{self, Binding};
use super::mouse::Mouse;
use super::viewport::{Viewport, WindowRole};
use crate::app::App;
use crate::window_system::Window;

/// How many pixels of a touchpad's scrolling are one notch of a wheel.
const PIXELS_PER_NOTCH: f64 = 50.0;
/// How many points a notch scrolls the panel.
const POINTS_PER_NOTCH: f32 = 60.0;
/// How much a notch with Ctrl enlarges a scene's outline.
const ZOOM_PER_NOTCH: f32 = 1.2;

/// What an event asks of the window itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WindowRequest {
    /// A mirror is to become a view of its own, before the event is taken.
    OwnView,
    /// Between a mirror and a view of its own.
    ToggleMirror,
    /// Between a mirror whose mouse acts for the main viewer, and one whose mouse does not.
    ToggleRemote,
}

/// A window's mouse and keyboard.
pub struct DeskInput {
    mouse: Mouse,
    /// Makes keys, text and the clipboard's events out of the window's. The event loop borrows it to
    /// serve the panel.
    keyboard: Arc<Mutex<egui_winit::State>>,
    /// What the keyboard has made of the event that is being taken.
    typed: Vec<Event>,
    /// Whether that event has brought the window a view of its own, which the person has not yet seen.
    has_new_view: bool,
}

impl DeskInput {
    pub fn new(window: &Window) -> Self {
        let keyboard = egui_winit::State::new(
            egui::Context::default(),
            ViewportId::ROOT,
            window,
            None,
            None,
            None,
        );
        let keyboard = Arc::new(Mutex::new(keyboard));
        Self { mouse: Mouse::default(), keyboard, typed: Vec::new(), has_new_view: false }
    }

    /// Reads an event, and says what it asks of the window. [`take`](Self::take) does the rest.
    pub fn request(
        &mut self,
        app: &mut App,
        role: WindowRole,
        window: &Window,
        event: &WindowEvent,
    ) -> Option<WindowRequest> {
        self.typed.clear();
        if matches!(
            event,
            WindowEvent::KeyboardInput { .. }
                | WindowEvent::ModifiersChanged(_)
                | WindowEvent::Ime(_)
                | WindowEvent::Focused(_)
        ) {
            let mut keyboard = lock(&self.keyboard);
            keyboard.set_clipboard_shortcuts(
                app.session.panel(role.viewer()).is_some_and(|it| it.is_typing()),
            );
            _ = keyboard.on_window_event(window.native(), event);
            self.typed = std::mem::take(&mut keyboard.egui_input_mut().events);
        }
        let is_onlookers = match (event, self.pressed_key()) {
            _ if !app.session.takes_input() => return None,
            (_, Some((Key::F4, modifiers))) if modifiers.alt => false,
            (_, Some((Key::F4, modifiers))) if modifiers.shift => {
                return Some(WindowRequest::ToggleRemote);
            }
            (_, Some((Key::F4, _))) => return Some(WindowRequest::ToggleMirror),
            (WindowEvent::MouseInput { state, .. }, _) => state.is_pressed(),
            // A question about unsaved work is for whoever has closed the window.
            (event, _) => matches!(
                event,
                WindowEvent::MouseWheel { .. }
                    | WindowEvent::CloseRequested
                    | WindowEvent::DroppedFile(_)
            ),
        };
        self.has_new_view = is_onlookers && role == WindowRole::Mirror;
        self.has_new_view.then_some(WindowRequest::OwnView)
    }

    /// Takes the event that was last read, and says whether the picture may have changed.
    pub fn take(&mut self, app: &mut App, viewport: &Viewport, event: &WindowEvent) -> bool {
        let viewer = viewport.viewer();
        match *event {
            WindowEvent::CloseRequested if !app.session.takes_input() => {
                app.send(viewer, Command::Quit(UnsavedWork::Ask))
            }
            _ if !app.session.takes_input() => return false,
            WindowEvent::CloseRequested => {
                self.press(app, viewport, Binding::Command(Command::Quit(UnsavedWork::Ask)))
            }
            WindowEvent::DroppedFile(ref path) => app.send(viewer, Command::Open(path.clone())),
            WindowEvent::ModifiersChanged(modifiers) => self.mouse.modifiers = modifiers.state(),
            WindowEvent::CursorMoved { position, .. } => {
                self.mouse.moved(app, viewport, Some(viewport.place(position)))
            }
            WindowEvent::CursorLeft { .. } => self.mouse.moved(app, viewport, None),
            WindowEvent::MouseInput { state, button, .. } => {
                self.button(app, viewport, button, state)
            }
            WindowEvent::MouseWheel { delta, .. } => self.wheel(app, viewport, delta),
            WindowEvent::KeyboardInput { ref event, is_synthetic: false, .. }
                if event.state.is_pressed() =>
            {
                self.key(app, viewport, event.repeat);
            }
            WindowEvent::Focused(false) => {
                if let Some(panel) = app.session.panel(viewer).filter(|_| self.mouse.is_on_panel) {
                    panel.press(false);
                    app.session.run_panels(app.now());
                }
                self.mouse.lose_focus(app, viewport);
            }
            WindowEvent::Ime(_) => self.type_in_panel(app, viewer),
            _ => return false,
        }
        true
    }

    /// Ends what the mouse was doing for a viewer whom the window no longer serves.
    pub fn let_go(&mut self, app: &mut App, role: WindowRole) {
        self.mouse.let_go();
        if let Some(panel) = app.session.panel(role.viewer()) {
            panel.aim(None);
        }
    }

    /// Does what a viewer's panel wants of the clipboard and the input method.
    pub fn serve_panel(&mut self, app: &mut App, viewer: ViewerId, window: &Window) {
        if let Some(output) =
            app.session.panel(viewer).and_then(|panel| panel.take_platform_output())
        {
            let keyboard = self.keyboard.clone();
            window.post(move |window| lock(&keyboard).handle_platform_output(window, output));
        }
    }

    fn button(
        &mut self,
        app: &mut App,
        viewport: &Viewport,
        button: MouseButton,
        state: ElementState,
    ) {
        if viewport.role == WindowRole::Mirror {
            return;
        }
        app.prefer_mouse(viewport.viewer());
        let now = app.now();
        match app.session.panel(viewport.viewer()) {
            // The press that brings a new view was aimed at the old one, so it selects nothing.
            _ if self.has_new_view => return self.mouse.start_navigating(app, viewport, button),
            Some(panel) if self.mouse.is_on_panel => {
                if button == MouseButton::Left {
                    panel.press(state.is_pressed());
                }
                return app.session.run_panels(now);
            }
            Some(panel) if state.is_pressed() => panel.stop_typing(),
            _ => {}
        }
        if state.is_pressed() {
            app.session.run_panels(now);
            self.mouse.pressed(app, viewport, button);
        } else {
            self.mouse.released(app, viewport, button);
        }
    }

    fn wheel(&mut self, app: &mut App, viewport: &Viewport, delta: MouseScrollDelta) {
        let notches = match delta {
            MouseScrollDelta::LineDelta(across, down) => [across, down].map(f64::from),
            MouseScrollDelta::PixelDelta(pixels) => {
                [pixels.x, pixels.y].map(|it| it / PIXELS_PER_NOTCH)
            }
        };
        app.prefer_mouse(viewport.viewer());
        let Some(panel) = app.session.panel(viewport.viewer()).filter(|_| self.mouse.is_on_panel)
        else {
            return self.mouse.wheel(app, viewport, notches[1]);
        };
        if self.mouse.modifiers.control_key() && panel.wants_arrows() {
            return panel.send(Event::Zoom(ZOOM_PER_NOTCH.powf(notches[1] as f32)));
        }
        let [across, down] = notches.map(|it| it as f32 * POINTS_PER_NOTCH);
        panel.scroll(if self.mouse.modifiers.shift_key() {
            vec2(down, across)
        } else {
            vec2(across, down)
        });
    }

    fn pressed_key(&self) -> Option<(Key, Modifiers)> {
        self.typed.iter().find_map(|event| match *event {
            Event::Key { key, pressed: true, modifiers, .. } => Some((key, modifiers)),
            _ => None,
        })
    }

    fn key(&mut self, app: &mut App, viewport: &Viewport, is_repeat: bool) {
        let (viewer, key) = (viewport.viewer(), self.pressed_key());
        let is_move = key
            .is_some_and(|(key, modifiers)| keys::arrow(key).is_some() && !modifiers.shift)
            && app.interaction(viewer).is_idle();
        let is_wanted = app
            .session
            .panel(viewer)
            .is_some_and(|it| it.is_typing() || is_move && it.wants_arrows());
        if is_wanted && !key.is_some_and(|(key, modifiers)| keys::outranks_typing(key, modifiers)) {
            self.type_in_panel(app, viewer);
        } else if let Some(binding) = key.and_then(|(key, modifiers)| keys::binding(key, modifiers))
            && (binding.repeats() || !is_repeat)
        {
            self.press(app, viewport, binding);
        }
    }

    /// The panel may have lost the cursor by the time that a key is let go, so it hears of that at once.
    fn type_in_panel(&mut self, app: &mut App, viewer: ViewerId) {
        let (now, key) = (app.now(), self.pressed_key());
        let release = |(key, modifiers)| Event::Key {
            key,
            physical_key: None,
            pressed: false,
            repeat: false,
            modifiers,
        };
        if let Some(panel) = app.session.panel(viewer) {
            self.typed.drain(..).chain(key.map(release)).for_each(|event| panel.send(event));
        }
        app.session.run_panels(now);
    }

    fn press(&mut self, app: &mut App, viewport: &Viewport, binding: Binding) {
        let viewer = viewport.viewer();
        // A question or a menu that a key opens belongs on this window's screen.
        if viewport.role != WindowRole::Mirror {
            app.prefer_mouse(viewer);
        }
        self.mouse.send(app, viewport, Hand::default());
        let shows_help =
            matches!(app.session.subject(viewer), Subject::Editor(it) if it.status.shows_help);
        match (binding, app.session.panel(viewer)) {
            (Binding::Cancel, _) if shows_help => app.send(viewer, Command::ToggleHelp),
            (Binding::Cancel, Some(panel)) if panel.has_open_list() => panel.stop_typing(),
            (Binding::Cancel, _) => self.mouse.cancel(app, viewport),
            (Binding::Wheel(notches), _) => self.mouse.wheel(app, viewport, notches),
            (Binding::Pan(way), _) => self.mouse.pan(app, viewport, way),
            (Binding::Command(command), _) => {
                app.send(viewer, command);
                app.session.run_panels(app.now());
                self.mouse.send(app, viewport, Hand::default());
            }
        }
    }
}

fn lock(keyboard: &Mutex<egui_winit::State>) -> MutexGuard<'_, egui_winit::State> {
    keyboard.lock().unwrap_or_else(PoisonError::into_inner)
}
