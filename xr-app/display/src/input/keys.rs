//! What keys do. On a layout without Latin letters, a key counts as the letter in its place.

use egui::{Key, Modifiers};
use glam::DVec2;
use skein_editor::{Command, PanelPage, PluginCommand, UnsavedWork};
use skein_interact::{Action, Axis, Explore, Go, MenuPage, Time};

/// What a key means.
#[derive(Clone, Debug)]
pub enum Binding {
    Command(Command),
    /// The `cancel` button.
    Cancel,
    /// As so many notches of the wheel.
    Wheel(f64),
    /// The camera goes a step to the right and up.
    Pan(DVec2),
}

impl Binding {
    /// Whether it goes on while its key is held. Anything else would switch on and off.
    pub fn repeats(&self) -> bool {
        use Action::{Redo, Resize, Step, Undo};
        matches!(
            self,
            Self::Wheel(_)
                | Self::Pan(_)
                | Self::Command(
                    Command::Act(Step(_) | Undo | Redo | Resize(_) | Action::Time(_))
                        | Command::Plugin(PluginCommand::SingleStep)
                )
        )
    }
}

pub fn binding(key: Key, modifiers: Modifiers) -> Option<Binding> {
    let command = match key {
        Key::Escape => return Some(Binding::Cancel),
        _ if let Some(way) = arrow(key).filter(|_| modifiers.shift_only()) => {
            return Some(Binding::Pan(way));
        }
        _ if modifiers.command => shortcut(key, modifiers.shift).or_else(|| named(key, modifiers)),
        Key::W => return Some(Binding::Wheel(1.0)),
        Key::S => return Some(Binding::Wheel(-1.0)),
        _ => character(key, modifiers.shift).or_else(|| named(key, modifiers)),
    };
    command.map(Binding::Command)
}

/// Whether a key is the editor's even while a text field has the cursor, as Ctrl + S is.
pub fn outranks_typing(key: Key, modifiers: Modifiers) -> bool {
    // AltGr arrives as Ctrl and Alt together on some systems, and types.
    let is_shortcut =
        modifiers.command && !modifiers.alt && shortcut(key, modifiers.shift).is_some();
    matches!(key, Key::F1 | Key::F2 | Key::F3)
        || is_shortcut && !matches!(key, Key::A | Key::Y | Key::Z)
}

/// The way that an arrow key points.
pub fn arrow(key: Key) -> Option<DVec2> {
    match key {
        Key::ArrowLeft => Some(DVec2::NEG_X),
        Key::ArrowRight => Some(DVec2::X),
        Key::ArrowUp => Some(DVec2::Y),
        Key::ArrowDown => Some(DVec2::NEG_Y),
        _ => None,
    }
}

/// A key with Ctrl.
fn shortcut(key: Key, is_shifted: bool) -> Option<Command> {
    Some(match key {
        Key::Z if is_shifted => Action::Redo.into(),
        Key::Z => Action::Undo.into(),
        Key::Y => Action::Redo.into(),
        Key::A => Action::SelectAll.into(),
        Key::G => Action::Explore(Explore::Group).into(),
        Key::C => Command::Copy,
        Key::V => Command::Paste,
        Key::S if is_shifted => Command::ShowPage(PanelPage::Files),
        Key::S => Command::Save,
        Key::O => Command::ShowPage(PanelPage::Files),
        Key::F => Command::ShowPage(PanelPage::Find),
        Key::W => Command::Close(UnsavedWork::Ask),
        Key::Q => Command::Quit(UnsavedWork::Ask),
        Key::Tab => Command::CycleTabs(!is_shifted),
        _ => return None,
    })
}

/// A key that types nothing.
fn named(key: Key, modifiers: Modifiers) -> Option<Command> {
    Some(match key {
        Key::Tab => Action::Step(if modifiers.shift { -1 } else { 1 }).into(),
        Key::ArrowDown => Action::Step(1).into(),
        Key::ArrowUp => Action::Step(-1).into(),
        Key::ArrowLeft if modifiers.alt => Action::Go(Go::Back).into(),
        Key::ArrowRight if modifiers.alt => Action::Go(Go::Forward).into(),
        Key::ArrowRight => PluginCommand::SingleStep.into(),
        Key::Space => Command::PlayOrPause,
        Key::Enter => Action::Choose.into(),
        Key::Delete | Key::Backspace => Action::Delete.into(),
        Key::Home => Action::FitUpright.into(),
        Key::F1 => Command::ToggleHelp,
        Key::F2 => Command::ToggleHeadset,
        Key::F3 => Command::TogglePanel,
        _ => return None,
    })
}

/// A letter or a sign, without Ctrl.
fn character(key: Key, is_shifted: bool) -> Option<Command> {
    let action = match key {
        Key::N if is_shifted => Action::Explore(Explore::Unlight),
        Key::N => Action::Explore(Explore::Light(1)),
        Key::H if is_shifted => Action::Explore(Explore::ShowAll),
        Key::H => Action::Explore(Explore::Hide),
        Key::M => Action::Explore(Explore::Collapse),
        Key::Period => Action::Go(Go::Zoom),
        Key::J => Action::Go(Go::Fly),
        Key::O => Action::Go(Go::Best),
        Key::T => Action::Go(Go::Tour),
        Key::OpenBracket => Action::Time(Time::Step(-1)),
        Key::CloseBracket => Action::Time(Time::Step(1)),
        Key::X => Action::Lock(Axis::X),
        Key::Y => Action::Lock(Axis::Y),
        Key::Z => Action::Lock(Axis::Z),
        Key::V => Action::AddVertex,
        Key::E => Action::AddEdge,
        Key::B => Action::AddBend,
        Key::P => Action::Pin,
        Key::C => Action::OpenMenu(MenuPage::Colours),
        Key::Plus | Key::Equals => Action::LARGER,
        Key::Minus => Action::SMALLER,
        Key::F => Action::Fit,
        Key::G => Action::Ground,
        Key::A => Action::Axes,
        Key::L => {
            return Some(PluginCommand::RunPlain(skein_plugins::DEFAULT_LAYOUT.into()).into());
        }
        Key::U => return Some(PluginCommand::OpenMenu.into()),
        Key::R => return Some(PluginCommand::RunAgain.into()),
        Key::K => return Some(Command::ToggleCheck),
        Key::Slash => return Some(Command::ShowPage(PanelPage::Find)),
        Key::Questionmark => return Some(Command::ToggleHelp),
        _ => return None,
    };
    Some(action.into())
}
