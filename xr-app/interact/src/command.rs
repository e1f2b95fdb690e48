//! All that reaches the hands' world and is not an input frame.

use serde::{Deserialize, Serialize};
use skein_scene::view::Home;
use skein_scene::{Edit, Layer};
use skein_space::Placement;

use crate::interaction::Mode;
use crate::workspace::redraws;
use crate::{Action, Axis, Interaction, Item, Selection, Settings, Source};

/// A key, a panel's edit or a plug-in's result.
///
/// A recording stores commands between its frames, in this type's serde form, so that form only
/// ever grows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Command {
    /// Does what a menu's row would.
    Act(Action),
    /// Puts the drawing somewhere else in the room.
    Placement(Placement),
    /// Changes where the drawing is fitted to. If that is another place, the drawing goes along.
    Home(Home),
    /// Replaces the settings.
    Settings(Settings),
    /// Says where the next frames come from.
    Source(Source),
    /// Replaces the selection.
    Select(Selection),
    /// Moves the highlight by this many places: down a menu, or else along the ray.
    Step(i32),
    /// Chooses the open menu's highlighted row.
    Choose,
    /// Keeps the present drag to an axis, or frees it if it is kept to that one already.
    Lock(Axis),
    /// Opens a menu of the program's own in front of the person.
    Ask {
        /// The question.
        title: String,
        /// The answers.
        items: Vec<Item>,
    },
    /// Shows an edit without making it, as while a slider is held. The next action or edit ends that.
    Try(Edit),
    /// Makes one undo step.
    Edit {
        /// What undo calls it.
        label: String,
        /// The change.
        edit: Edit,
    },
    /// A plug-in has started. Until it lands the hands move the drawing but do not edit it, since
    /// what they would point at is a preview, which no recording holds.
    Started,
    /// A live layout has started. The hands go on editing, and so this must not be recorded.
    StartedLive,
    /// The plug-in has ended.
    Landed {
        /// What undo calls its work. Without this, the work counts as part of opening the file.
        label: Option<String>,
        /// Its work, unless it failed or was stopped.
        edit: Option<Edit>,
    },
}

impl Interaction {
    /// Carries out a command.
    pub fn command(&mut self, command: Command) {
        match command {
            Command::Act(action) => self.act(action),
            Command::Placement(placement) if placement.is_usable() => {
                self.workspace.placement = placement
            }
            Command::Placement(_) => self.complain("The placement is not a usable one"),
            Command::Home(home) => self.move_home(home),
            Command::Settings(settings) => self.configure(settings),
            Command::Source(source) => self.change_source(source),
            Command::Select(selection) => {
                self.abandon();
                self.workspace.selection = selection;
                self.workspace.prune_selection();
            }
            Command::Step(by) => match &mut self.mode {
                Mode::Menu(menu, _) => menu.step(by),
                _ => self.step_along_ray(by),
            },
            Command::Choose => self.choose(),
            Command::Lock(axis) => {
                if let Mode::Dragging(drag) = &mut self.mode {
                    drag.lock = (drag.lock != Some(axis)).then_some(axis);
                    self.follow_hand();
                }
            }
            Command::Ask { title, items } => self.ask(title, items),
            Command::Try(edit) => {
                self.abandon();
                // One that is refused shows nothing, and its commit will say why.
                drop(self.workspace.preview(edit));
            }
            Command::Edit { label, edit } => {
                self.abandon();
                self.commit(&label, edit);
            }
            Command::Started => {
                self.abandon();
                (self.is_busy, self.pointing) = (true, Default::default());
            }
            Command::StartedLive => self.is_live = true,
            Command::Landed { label, edit } => self.land(label.as_deref(), edit),
        }
    }

    fn move_home(&mut self, home: Home) {
        let (old, before) = (self.workspace.home, self.workspace.placement);
        self.workspace.move_home(home);
        self.travel.carry_over(before, self.workspace.placement);
        if old.shares_plane(&home) {
            return;
        }
        if let Mode::Menu(menu, None) = &self.mode {
            self.ask(menu.title.clone(), menu.items.clone());
        }
    }

    fn land(&mut self, label: Option<&str>, edit: Option<Edit>) {
        let was_live = std::mem::take(&mut self.is_live);
        let is_redrawn = self.workspace.take_redrawn() || edit.as_ref().is_some_and(redraws);
        self.is_busy = false;
        if !matches!(self.mode, Mode::Menu(_, None)) {
            self.abandon();
        }
        self.workspace.end_preview(Layer::Plugin);
        if let Some(Err(error)) =
            edit.map(|edit| self.workspace.commit_layout(label.unwrap_or_default(), edit))
        {
            self.refuse(&error);
        }
        if label.is_none() {
            self.workspace.forget_history();
        }
        if label.is_none() || (is_redrawn && !was_live) {
            self.workspace.remeasure();
        }
    }
}
