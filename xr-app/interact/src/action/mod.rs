//! What menus and keys can ask for.

mod edits;
mod explore;
mod offers;

use serde::{Deserialize, Serialize};
use skein_scene::geometry::Element;
use skein_scene::{Color, Edit, Stage};

pub(crate) use self::edits::{new_edge, new_vertex};
pub use self::explore::Explore;
pub use self::offers::Page;
use crate::interaction::Mode;
use crate::{Event, Go, Interaction, Pointer, Selection, Settings, technique};

/// One thing that the person can ask for. Most act on the selection.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    /// Starts placing vertices.
    AddVertex,
    /// Starts joining vertices, from the selected one if there is one.
    AddEdge,
    /// Gives the selected vertices a loop each.
    AddLoop,
    /// Starts placing a bend in the selected segment.
    AddBend,
    /// Removes the selected vertices, edges or bend.
    Delete,
    /// Widens a selected segment or bend to its edge.
    SelectWholeEdge,
    /// Selects every vertex.
    SelectAll,
    /// Multiplies the selection's sizes.
    Resize(f64),
    /// Gives the selection a colour, or with `None` its default.
    Recolour(Option<Color>),
    /// Holds the selected vertices against layouts, or frees them if all are held.
    Pin,
    /// Takes the last step back.
    Undo,
    /// Takes an undone step again.
    Redo,
    /// Brings the whole drawing into view, turned as it is.
    Fit,
    /// Brings the whole drawing into view, seen from its front.
    FitUpright,
    /// Shows or hides the ground.
    Ground,
    /// Shows or hides the axes.
    Axes,
    /// Sets the step of the grid, or with `None` turns it off.
    Snap(Option<f64>),
    /// Changes to the technique of this name.
    Technique(String),
    /// Changes to this pointer.
    Pointer(Pointer),
    /// Makes the other hand the dominant one.
    SwapHands,
    /// Starts moving the prop that has this place in the list.
    MoveProp(usize),
    /// Lights, hides or groups vertices.
    Explore(Explore),
    /// Starts a zoom, a flight or a tour.
    Go(Go),
    /// Shows the panel, or puts it away.
    Panel,
    /// Shows another page of the menu.
    Open(Page),
    /// Asks the program for something that is beyond the hands.
    Request(Request),
    /// Does nothing but close the menu.
    Close,
}

/// What only the program around the hands can do. A replay does none of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Request {
    /// Saves the document.
    Save,
    /// Runs the default layout.
    LayOut,
    /// Stops the running plug-in.
    Stop,
    /// Offers the plug-ins, or the controls of the one that runs.
    Plugins,
    /// Does what the row of this number stands for, in the program's last menu.
    Row(u32),
    /// Runs the last plug-in again.
    RunAgain,
    /// Pauses the running plug-in, or lets it play.
    PlayOrPause,
    /// Lets the running plug-in take one step.
    SingleStep,
    /// Checks the drawing for crossings, or hides what that found.
    Check,
    /// Takes the head's present pose for its resting one.
    RezeroHead,
    /// Enters the headset, or leaves it for the desktop.
    Headset,
    /// Ends the program, after asking about unsaved work.
    Quit,
    /// Saves, and then ends the program.
    SaveAndQuit,
    /// Ends the program, and drops unsaved work.
    DiscardAndQuit,
    /// Brings back the unsaved work of an earlier run.
    Recover,
    /// Drops the unsaved work of an earlier run.
    DiscardRecovered,
}

impl Action {
    /// One step up in size.
    pub const LARGER: Self = Self::Resize(1.25);
    /// One step down in size.
    pub const SMALLER: Self = Self::Resize(0.8);

    /// Whether the menu stays open after it, since it is often wanted several times.
    pub(crate) fn keeps_menu(&self) -> bool {
        matches!(self, Self::Resize(_) | Self::Undo | Self::Redo | Self::Open(_))
    }

    /// Whether it leaves the document alone, and so can be done while a plug-in runs.
    fn is_harmless(&self) -> bool {
        use Action::*;
        matches!(
            self,
            Fit | FitUpright
                | Snap(_)
                | Technique(_)
                | Pointer(_)
                | SwapHands
                | Panel
                | Open(_)
                | Request(_)
                | Close
        )
    }
}

impl Interaction {
    pub(crate) fn act(&mut self, action: Action) {
        if self.is_busy && !action.is_harmless() {
            return self.complain("Wait for the plug-in, or cancel it");
        }
        if !(action.keeps_menu() && matches!(self.mode, Mode::Menu(..))) {
            self.abandon();
        }
        let workspace = &self.workspace;
        let (document, selection) = (workspace.document(), &workspace.selection);
        let (stage, settings) = (|| document.stage().clone(), || self.settings.clone());
        match action {
            Action::AddVertex => self.mode = Mode::PlacingVertex(None),
            Action::AddEdge => {
                self.mode = Mode::Joining(
                    selection.vertices.first().copied().filter(|_| selection.vertices.len() == 1),
                );
            }
            Action::AddBend => self.start_bend(),
            Action::AddLoop => self.commit_or_complain("add loop", edits::loops(workspace)),
            Action::Delete => {
                let edit = edits::delete(workspace);
                if edit.is_ok() {
                    self.workspace.selection = Selection::default();
                }
                self.commit_or_complain("delete", edit);
            }
            Action::Resize(factor) => {
                self.commit_or_complain("resize", edits::resize(workspace, factor))
            }
            Action::Recolour(color) => {
                self.commit_or_complain("recolour", edits::recolour(workspace, color))
            }
            Action::Pin => {
                let label = if edits::are_all_pinned(workspace) { "unpin" } else { "pin" };
                self.commit_or_complain(label, edits::pin(workspace));
            }
            Action::SelectWholeEdge => {
                self.workspace.selection =
                    Selection { edges: selection.touched_edges().collect(), ..Default::default() };
            }
            Action::SelectAll => {
                self.workspace.selection =
                    Selection { vertices: document.vertices().collect(), ..Default::default() };
                self.workspace.prune_selection();
            }
            Action::Undo | Action::Redo => self.step_history(action == Action::Redo),
            Action::Fit => {
                self.fetch_home();
                self.workspace.fit();
            }
            Action::FitUpright => {
                self.fetch_home();
                self.workspace.fit_turned(self.workspace.home.centre.orientation);
            }
            Action::Ground => {
                self.commit("ground", Edit::SetStage(Stage { ground: !stage().ground, ..stage() }))
            }
            Action::Axes => {
                self.commit("axes", Edit::SetStage(Stage { axes: !stage().axes, ..stage() }))
            }
            Action::Snap(snap) => self.configure(Settings { snap, ..settings() }),
            Action::Technique(technique) => self.configure(Settings { technique, ..settings() }),
            Action::Pointer(pointer) => self.configure(Settings { pointer, ..settings() }),
            Action::SwapHands => {
                self.configure(Settings { swap_hands: !settings().swap_hands, ..settings() })
            }
            Action::MoveProp(index) => self.mode = Mode::PlacingProp(index, None),
            Action::Explore(action) => {
                self.explore(action).unwrap_or_else(|reason| self.complain(reason))
            }
            Action::Go(go) => self.go(go).unwrap_or_else(|reason| self.complain(reason)),
            Action::Panel => self.events.push(Event::Panel),
            Action::Open(page) => self.open_menu(page),
            Action::Request(request) => self.events.push(Event::Request(request)),
            Action::Close => {}
        }
    }

    pub(crate) fn configure(&mut self, settings: Settings) {
        let technique = match technique::named(&settings.technique) {
            Ok(technique) => technique,
            Err(cause) => return self.complain(cause),
        };
        if settings.swap_hands != self.settings.swap_hands {
            self.hands.swap();
            self.hold = Default::default();
        }
        (self.technique, self.settings) = (technique, settings);
    }

    fn start_bend(&mut self) {
        let (document, selection) = (self.workspace.document(), &self.workspace.selection);
        let (edge, index) = match (selection.part, selection.edges.first()) {
            (Some(Element::Segment(edge, index)), _) => (edge, index),
            (None, Some(&edge)) if selection.edges.len() == 1 => {
                (edge, document.bends(edge).len() / 2)
            }
            _ => return self.complain("Select one edge, or a segment of one"),
        };
        self.mode = Mode::PlacingBend { edge, index, ghost: None };
    }

    fn step_history(&mut self, forward: bool) {
        let (done, verb) = if forward { ("Redid", "redo") } else { ("Undid", "undo") };
        self.pointing = Default::default();
        match self.workspace.step_history(forward) {
            Some(label) => self.say(format!("{done} {label}")),
            None => self.complain(format!("Nothing to {verb}")),
        }
    }

    fn commit_or_complain(&mut self, label: &str, edit: Result<Edit, &str>) {
        match edit {
            Ok(edit) => self.commit(label, edit),
            Err(reason) => self.complain(reason),
        }
    }
}
