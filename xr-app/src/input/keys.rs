//! What keys do.

use skein_interact::{Action, Axis, Command, Explore, Go, Page, Request};
use winit::keyboard::{Key, ModifiersState, NamedKey};

use crate::ui::panel;

/// What a key means.
#[derive(Clone, Debug, PartialEq)]
pub enum Binding {
    Command(Command),
    /// The `cancel` button.
    Cancel,
    /// As so many notches of the wheel.
    Wheel(f64),
    /// Shows the next document, or with `false` the one before.
    Switch(bool),
    /// Brings the panel out, at this page.
    Panel(panel::Page),
    Copy,
    Paste,
    Help,
    Quit,
}

impl Binding {
    /// Whether it goes on while its key is held. Anything else would switch on and off.
    pub fn repeats(&self) -> bool {
        use Action::{Redo, Resize, Undo};
        matches!(
            self,
            Self::Wheel(_)
                | Self::Command(
                    Command::Step(_)
                        | Command::Act(
                            Undo | Redo | Resize(_) | Action::Request(Request::SingleStep)
                        )
                )
        )
    }
}

pub fn binding(key: &Key, modifiers: ModifiersState) -> Option<Binding> {
    let (is_shifted, is_control) =
        (modifiers.shift_key(), modifiers.control_key() || modifiers.super_key());
    let act = |action| Binding::Command(Command::Act(action));
    Some(match key {
        Key::Named(named) => match named {
            NamedKey::Escape => Binding::Cancel,
            NamedKey::Tab if is_control => Binding::Switch(!is_shifted),
            NamedKey::Tab => Binding::Command(Command::Step(if is_shifted { -1 } else { 1 })),
            NamedKey::ArrowDown => Binding::Command(Command::Step(1)),
            NamedKey::ArrowUp => Binding::Command(Command::Step(-1)),
            NamedKey::Enter => Binding::Command(Command::Choose),
            NamedKey::Delete | NamedKey::Backspace => act(Action::Delete),
            NamedKey::Home => act(Action::FitUpright),
            NamedKey::F2 => act(Action::Request(Request::Headset)),
            NamedKey::Space => act(Action::Request(Request::PlayOrPause)),
            NamedKey::F1 => Binding::Help,
            NamedKey::F3 => act(Action::Panel),
            NamedKey::ArrowLeft if modifiers.alt_key() => act(Action::Go(Go::Back)),
            NamedKey::ArrowRight if modifiers.alt_key() => act(Action::Go(Go::Forward)),
            NamedKey::ArrowRight => act(Action::Request(Request::SingleStep)),
            _ => return None,
        },
        Key::Character(text) => match (is_control, text.to_lowercase().as_str()) {
            (true, "z") if is_shifted => act(Action::Redo),
            (true, "z") => act(Action::Undo),
            (true, "y") => act(Action::Redo),
            (true, "a") => act(Action::SelectAll),
            (true, "s") if is_shifted => Binding::Panel(panel::Page::Files),
            (true, "s") => act(Action::Request(Request::Save)),
            (true, "w") => act(Action::Request(Request::Quit)),
            (true, "q") => Binding::Quit,
            (true, "c") => Binding::Copy,
            (true, "v") => Binding::Paste,
            (true, "o") => Binding::Panel(panel::Page::Files),
            (true, "f") | (false, "/") => Binding::Panel(panel::Page::Find),
            (true, "g") => act(Action::Explore(Explore::Group)),
            (false, "n") if is_shifted => act(Action::Explore(Explore::Unlight)),
            (false, "n") => act(Action::Explore(Explore::Light(1))),
            (false, "h") if is_shifted => act(Action::Explore(Explore::ShowAll)),
            (false, "h") => act(Action::Explore(Explore::Hide)),
            (false, "m") => act(Action::Explore(Explore::Collapse)),
            (false, ".") => act(Action::Go(Go::Zoom)),
            (false, "j") => act(Action::Go(Go::Fly)),
            (false, "o") => act(Action::Go(Go::Best)),
            (false, "t") => act(Action::Go(Go::Tour)),
            (false, "x") => Binding::Command(Command::Lock(Axis::X)),
            (false, "y") => Binding::Command(Command::Lock(Axis::Y)),
            (false, "z") => Binding::Command(Command::Lock(Axis::Z)),
            (false, "w") => Binding::Wheel(1.0),
            (false, "s") => Binding::Wheel(-1.0),
            (false, "v") => act(Action::AddVertex),
            (false, "e") => act(Action::AddEdge),
            (false, "b") => act(Action::AddBend),
            (false, "p") => act(Action::Pin),
            (false, "c") => act(Action::Open(Page::Colours)),
            (false, "+" | "=") => act(Action::LARGER),
            (false, "-") => act(Action::SMALLER),
            (false, "f") => act(Action::Fit),
            (false, "g") => act(Action::Ground),
            (false, "a") => act(Action::Axes),
            (false, "l") => act(Action::Request(Request::LayOut)),
            (false, "u") => act(Action::Request(Request::Plugins)),
            (false, "r") => act(Action::Request(Request::RunAgain)),
            (false, "k") => act(Action::Request(Request::Check)),
            (false, "?") => Binding::Help,
            _ => return None,
        },
        _ => return None,
    })
}

pub fn is_arrow(key: &Key) -> bool {
    use NamedKey::{ArrowDown, ArrowLeft, ArrowRight, ArrowUp};
    matches!(key, Key::Named(ArrowUp | ArrowDown | ArrowLeft | ArrowRight))
}
