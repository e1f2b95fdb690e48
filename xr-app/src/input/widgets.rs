//! The mouse and the keys at the panel, which has first claim on both.

use egui::{Event, vec2};
use winit::event::{ElementState, Ime, KeyEvent, MouseButton};
use winit::keyboard::{Key, ModifiersState, NamedKey};

use crate::app::App;

/// How far a notch of the wheel scrolls.
const POINTS_A_NOTCH: f32 = 60.0;

/// The system's clipboard, which is not touched until it is wanted.
#[derive(Default)]
pub struct Clipboard(Option<arboard::Clipboard>);

impl Clipboard {
    fn with<T>(
        &mut self,
        work: impl FnOnce(&mut arboard::Clipboard) -> Result<T, arboard::Error>,
    ) -> Option<T> {
        self.0 = self.0.take().or_else(|| arboard::Clipboard::new().ok());
        work(self.0.as_mut()?).inspect_err(|error| tracing::debug!("the clipboard: {error}")).ok()
    }
}

/// Takes a button while the pointer is on the panel.
pub fn click(app: &mut App, button: MouseButton, state: ElementState) {
    if button == MouseButton::Left {
        app.panel().press(state.is_pressed());
        app.work_panel();
    }
}

pub fn scroll(app: &mut App, notches: [f64; 2], modifiers: ModifiersState) {
    let [across, down] = notches.map(|it| it as f32 * POINTS_A_NOTCH);
    app.panel().scroll(if modifiers.shift_key() { vec2(down, across) } else { vec2(across, down) });
}

/// Takes what an input method has composed.
pub fn compose(app: &mut App, event: &Ime) {
    if let Ime::Commit(text) = event {
        app.panel().send(Event::Text(text.clone()));
    }
}

/// Takes a key while a text field has the cursor. It says `false` for one that is the editor's even
/// then, such as Ctrl + S.
pub fn type_key(
    app: &mut App,
    event: &KeyEvent,
    modifiers: ModifiersState,
    clipboard: &mut Clipboard,
) -> bool {
    // AltGr arrives as Ctrl and Alt together on some systems, and types.
    let command = modifiers.control_key() && !modifiers.alt_key() || modifiers.super_key();
    let held = egui::Modifiers {
        alt: modifiers.alt_key(),
        ctrl: modifiers.control_key(),
        shift: modifiers.shift_key(),
        mac_cmd: cfg!(target_os = "macos") && modifiers.super_key(),
        command,
    };
    let stroke = |name: &str| {
        let event = |key, pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers: held,
        };
        egui::Key::from_name(name)
            .map_or(Vec::new(), |key| vec![event(key, true), event(key, false)])
    };
    let events = match (&event.logical_key, event.text.as_deref()) {
        (Key::Character(letter), _) if command => match letter.to_lowercase().as_str() {
            "c" => vec![Event::Copy],
            "x" => vec![Event::Cut],
            "v" => clipboard.with(|it| it.get_text()).map(Event::Paste).into_iter().collect(),
            "a" | "z" | "y" => stroke(letter),
            _ => return false,
        },
        (Key::Named(NamedKey::F1 | NamedKey::F2 | NamedKey::F3), _) => return false,
        (Key::Named(NamedKey::Tab), _) if command => return false,
        (_, Some(text)) if !text.chars().any(char::is_control) => vec![Event::Text(text.into())],
        (Key::Named(named), _) => stroke(&format!("{named:?}")),
        _ => Vec::new(),
    };
    events.into_iter().for_each(|event| app.panel().send(event));
    app.work_panel();
    if let Some(text) = app.take_copied_text() {
        clipboard.with(|it| it.set_text(text));
    }
    true
}
