//! The kinds of action.

use std::sync::Arc;

use skein_scene::time::Window;
use skein_scene::{Color, Edit};
use skein_space::{Home, Placement, Shot};
use skein_view::figure::LegendRow;

use crate::selection::Selection;
use crate::settings::{Axis, Pointer, Settings, Source};

/// What a key, a menu's row, the panel or a plug-in does to one person's drawing and view.
///
/// A recording holds each action, in the form of [`stored`](crate::stored), between its frames.
#[derive(Clone, Debug, PartialEq)]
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
    /// Multiplies the selection's sizes.
    Resize(f64),
    /// Gives the selection a colour, or with `None` its default.
    Recolour(Option<Color>),
    /// Holds the selected vertices against layouts, or frees them if all are held.
    Pin,
    /// Shows or hides the ground.
    Ground,
    /// Shows or hides the axes.
    Axes,
    /// Starts moving the prop with this index.
    MoveProp(usize),
    /// Lights, hides or groups vertices.
    Explore(Explore),
    /// Moves the time window.
    Time(Time),
    /// Shows an edit without making it, as while a slider is held, until the next action.
    Try(Edit),
    /// Makes one undo step.
    Commit {
        /// What undo calls the step.
        label: String,
        /// The change.
        edit: Edit,
    },
    /// Takes the last step back.
    Undo,
    /// Takes an undone step again.
    Redo,
    /// Leaves nothing to undo or to redo.
    ForgetHistory,

    /// Replaces the selection.
    Select(Selection),
    /// Selects every vertex.
    SelectAll,
    /// Widens a selected segment or bend to its edge.
    SelectWholeEdge,

    /// Puts the drawing somewhere else in the room.
    Place(Placement),
    /// Changes where the drawing is fitted to. If that is another place, the drawing goes along.
    MoveHome(Home),
    /// Brings the whole drawing into view, turned as it is.
    Fit,
    /// Brings the whole drawing into view, seen from its front.
    FitUpright,
    /// Starts a zoom, a flight or a tour.
    Go(Go),

    /// Replaces the settings.
    Configure(Settings),
    /// Sets the step of the grid, or with `None` turns it off.
    Snap(Option<f64>),
    /// Changes to the built-in technique of this name.
    Technique(String),
    /// Changes to this pointer.
    Pointer(Pointer),
    /// Makes the other hand the dominant one.
    SwapHands,
    /// Says where the next frames come from.
    ChangeSource(Source),

    /// Shows a page of the menu.
    OpenMenu(MenuPage),
    /// Opens a question of the program's in front of the person. The row that they choose comes back
    /// as [`Request::Answer`](crate::Request::Answer).
    Ask {
        /// The question.
        title: String,
        /// The rows.
        answers: Vec<String>,
    },
    /// Moves the highlight by this many places: down a menu, or else along the ray.
    Step(i32),
    /// Chooses the open menu's highlighted row.
    Choose,
    /// Keeps the present drag to an axis, or frees it if it is kept to that one already.
    Lock(Axis),
    /// Closes the menu, and drops whatever the pointing hand is in the middle of.
    Abandon,
    /// The same, but a drag is put down where it is, so that it is not lost.
    Finish,

    /// Says that a plug-in has started.
    StartJob {
        /// Whether the hands go on editing. They then point at previews, so this is never recorded.
        is_live: bool,
    },
    /// Says that the plug-in has ended.
    FinishJob {
        /// What undo calls its work. Without this, the work is part of opening the file.
        label: Option<String>,
        /// Its work, unless it failed or was stopped.
        edit: Option<Arc<Edit>>,
    },
}

impl Action {
    /// One step up in size.
    pub const LARGER: Self = Self::Resize(1.25);
    /// One step down in size.
    pub const SMALLER: Self = Self::Resize(0.8);

    /// Whether the action first ends the gesture or the menu that is under way.
    pub(super) fn interrupts(&self) -> bool {
        use Action::*;
        !matches!(
            self,
            Place(_)
                | MoveHome(_)
                | Go(self::Go::To(_))
                | Configure(_)
                | ChangeSource(_)
                | ForgetHistory
                | Time(_)
                | Ask { .. }
                | Step(_)
                | Choose
                | Lock(_)
                | Finish
                | StartJob { .. }
                | FinishJob { .. }
        )
    }

    /// Whether the menu stays open after the action, since that is often wanted several times.
    pub(super) fn keeps_menu(&self) -> bool {
        matches!(self, Self::Resize(_) | Self::Undo | Self::Redo | Self::OpenMenu(_))
    }

    /// Whether the action goes by the shown document, and so cannot be done while that is a preview.
    pub(super) fn waits_for_jobs(&self) -> bool {
        use Action::*;
        match self {
            Go(go) => !matches!(go, self::Go::To(_)),
            AddVertex | AddEdge | AddLoop | AddBend | Delete | Resize(_) | Recolour(_) | Pin => {
                true
            }
            Ground | Axes | MoveProp(_) | Explore(_) | Time(_) | Undo | Redo => true,
            SelectAll | SelectWholeEdge => true,
            _ => false,
        }
    }
}

/// A change of the lens. Most act on the selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Explore {
    /// Lights the selected vertices and all within so many steps of them.
    Light(u32),
    /// Lights a shortest path between two selected vertices, or from the last that was visited or
    /// lit to the one that is selected.
    LightPath,
    /// Lights everything again.
    Unlight,
    /// Selects what is lit.
    SelectLit,
    /// Filters the selected vertices out.
    Hide,
    /// Filters all other vertices out.
    Isolate,
    /// Takes every filter away.
    ShowAll,
    /// Makes the selected vertices a group, with a hull round it.
    Group,
    /// Opens the selected groups. With none, collapses the selected vertices, or the group that
    /// the one selected vertex is in.
    Collapse,
    /// Sets whether collapsed groups open as the head comes near them.
    OpenNear(bool),
    /// Selects what has a colour of the legend. Once more, shows only that; and once more, all again.
    Category(LegendRow),
}

/// A move of the time window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Time {
    /// Plays on, at a pace that crosses all time in this many seconds. If it is playing, it stops.
    Play(f64),
    /// Moves it on by so many times its width, or back.
    Step(i32),
    /// Shows it there, while the panel's timeline is held.
    Hold(Window),
    /// Puts it there, or with `None` shows all times.
    Show(Option<Window>),
}

impl Time {
    /// How long a play of all time usually lasts.
    pub const SECONDS: f64 = 20.0;
}

/// Somewhere to take the view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Go {
    /// Straight to the selection.
    Zoom,
    /// To the selected vertex, keeping in view the one that was last visited or lit.
    Fly,
    /// To all that is shown, from the side where least overlaps.
    Best,
    /// To the viewpoint with this place in the list.
    Viewpoint(usize),
    /// Through all the viewpoints.
    Tour,
    /// To the view before the last journey.
    Back,
    /// To the view that `Back` left.
    Forward,
    /// To the view that the running plug-in asks for. Its layout is then not fitted.
    To(Shot),
}

/// A page of the menu.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MenuPage {
    /// What suits the selection.
    Context,
    /// What concerns the whole drawing. Opening it clears the selection.
    Drawing,
    /// The selection's colour.
    Colours,
    /// Lighting, hiding, collapsing and going to the selection.
    Explore,
    /// Fitting, and the aids.
    View,
    /// The grid's step.
    Snap,
    /// Techniques, pointers and handedness.
    Hands,
    /// What a short menu leaves out.
    More,
}
