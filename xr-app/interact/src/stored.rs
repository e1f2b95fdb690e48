//! Actions, and how an interaction started, as recordings hold them. These types are fixed, however
//! those in memory change: a stored name or field is only ever added.
//!
//! A recording's `actions` key gives their version, which is that of [`skein_scene::stored`].

use serde::{Deserialize, Serialize};
use skein_scene::stored::{StoredEdit, Version1};
use skein_scene::time::Window;
use skein_scene::{Color, Document, EdgeId, Edit, VertexId};
use skein_space::{Home, Placement, Screen, Shot};
use skein_view::figure::LegendRow;
use skein_view::picking::Element;

use crate::action::{Action, Explore, Go, MenuPage, Time};
use crate::interaction::Start;
use crate::selection::Selection;
use crate::settings::{Axis, Flying, Pointer, PointerProfile, Settings, Source};
use crate::technique::{self, Fingerprint, Shelf};

/// Declares the stored twin of an enum whose variants have the same names and fields.
macro_rules! stored_twin {
    ($stored:ident, $live:ident { $($variant:ident $(($field:ident: $type:ty))?),* $(,)? }) => {
        #[derive(Clone, Copy, Debug, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        enum $stored {
            $($variant $(($type))?),*
        }

        impl From<$live> for $stored {
            fn from(live: $live) -> Self {
                match live {
                    $($live::$variant $(($field))? => Self::$variant $(($field))?),*
                }
            }
        }

        impl From<$stored> for $live {
            fn from(stored: $stored) -> Self {
                match stored {
                    $($stored::$variant $(($field))? => Self::$variant $(($field))?),*
                }
            }
        }
    };
}

stored_twin!(StoredAxis, Axis { X, Y, Z });
stored_twin!(StoredPage, MenuPage { Context, Drawing, Colours, Explore, View, Snap, Hands, More });
stored_twin!(StoredGo, Go { Zoom, Fly, Best, Viewpoint(index: usize), Tour, Back, Forward, To(shot: Shot) });
stored_twin!(StoredTime, Time { Play(seconds: f64), Step(by: i32), Hold(window: Window), Show(window: Option<Window>) });
stored_twin!(StoredExplore, Explore {
    Light(depth: u32), LightPath, Unlight, SelectLit, Hide, Isolate, ShowAll, Group, Collapse,
    OpenNear(is_on: bool), Category(row: LegendRow),
});

/// What the editor adds to a recording's header.
#[derive(Debug, Serialize, Deserialize)]
pub struct RecordingHeader {
    /// How the first viewer started.
    pub start: StoredStart,
    /// The numbers of vertices and of edges, by which a replay on the wrong graph is noticed.
    pub graph: [usize; 2],
    /// The version of the recording's actions and edits.
    #[serde(default = "first_version")]
    pub actions: u32,
}

fn first_version() -> u32 {
    1
}

impl RecordingHeader {
    /// The header of a recording that starts so on this document.
    pub fn new(start: &Start, document: &Document) -> Self {
        let graph = [document.vertex_count(), document.edge_count()];
        Self { start: start.into(), graph, actions: skein_scene::stored::VERSION }
    }
}

/// A [`Start`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StoredStart {
    home: Home,
    placement: Option<Placement>,
    settings: StoredSettings,
}

impl From<&Start> for StoredStart {
    fn from(Start { home, placement, settings }: &Start) -> Self {
        Self { home: *home, placement: *placement, settings: settings.into() }
    }
}

impl StoredStart {
    /// The start, unless it names a technique that there is not.
    pub fn load(self, shelf: &Shelf) -> Result<Start, String> {
        Ok(Start {
            home: self.home,
            placement: self.placement,
            settings: self.settings.load(shelf)?,
        })
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
struct StoredSettings {
    technique: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    plugin: Option<Fingerprint>,
    pointer: Pointer,
    snap: Option<f64>,
    swap_hands: bool,
    snap_turns: bool,
    flying: Flying,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    holds_ends: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    can_zoom: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    flight_score: Option<String>,
    /// In version 1 the home went wherever a person with snap turns looked.
    #[serde(skip_serializing_if = "Option::is_none")]
    roaming: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    turn_angle: Option<u8>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    short_menus: bool,
    offers_rezero: bool,
}

impl Default for StoredSettings {
    fn default() -> Self {
        (&Settings::default()).into()
    }
}

impl From<&Settings> for StoredSettings {
    fn from(settings: &Settings) -> Self {
        let Settings {
            technique,
            pointer,
            snap,
            swap_hands,
            snap_turns,
            roaming,
            flying,
            holds_ends,
            can_zoom,
            flight_score,
            turn_angle,
            short_menus,
            offers_rezero,
        } = settings.clone();
        let turn_angle = (turn_angle != Settings::TURN_ANGLE).then_some(turn_angle);
        Self {
            plugin: technique.plugin.map(|it| it.fingerprint()),
            technique: technique.name.into(),
            pointer,
            snap,
            swap_hands,
            snap_turns,
            flying,
            holds_ends,
            can_zoom,
            flight_score,
            roaming,
            turn_angle,
            short_menus,
            offers_rezero,
        }
    }
}

impl StoredSettings {
    fn load(self, shelf: &Shelf) -> Result<Settings, String> {
        let Self {
            technique,
            plugin,
            pointer,
            snap,
            swap_hands,
            snap_turns,
            flying,
            holds_ends,
            can_zoom,
            flight_score,
            roaming,
            turn_angle,
            short_menus,
            offers_rezero,
        } = self;
        let turn_angle = turn_angle.unwrap_or(Settings::TURN_ANGLE);
        let roaming = roaming.or(snap_turns.then_some(0.0));
        let technique = shelf.recall(&technique, plugin)?;
        Ok(Settings {
            technique,
            pointer,
            snap,
            swap_hands,
            snap_turns,
            roaming,
            flying,
            holds_ends,
            can_zoom,
            flight_score,
            turn_angle,
            short_menus,
            offers_rezero,
        })
    }
}

/// An [`Action`] of any version.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct StoredAction(Form);

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Form {
    Act(Act),
    Placement(Placement),
    Home(Home),
    Settings(StoredSettings),
    Source {
        #[serde(default)]
        is_mouse: bool,
        #[serde(default)]
        screens: Vec<Screen>,
    },
    Select(StoredSelection),
    Step(i32),
    Choose,
    Lock(StoredAxis),
    Ask {
        title: String,
        items: Vec<Row>,
    },
    Try(StoredEdit),
    Edit {
        label: String,
        edit: StoredEdit,
    },
    Started,
    StartedLive,
    Landed {
        label: Option<String>,
        edit: Option<StoredEdit>,
    },
    Finish,
    ForgetHistory,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Act {
    AddVertex,
    AddEdge,
    AddLoop,
    AddBend,
    Delete,
    SelectWholeEdge,
    SelectAll,
    Resize(f64),
    Recolour(Option<Color>),
    Pin,
    Undo,
    Redo,
    Fit,
    FitUpright,
    Ground,
    Axes,
    Snap(Option<f64>),
    Technique(String),
    Pointer(Pointer),
    SwapHands,
    MoveProp(usize),
    Explore(StoredExplore),
    Go(StoredGo),
    Time(StoredTime),
    Open(StoredPage),
    Close,
    // Version 1 held the program's commands too. To the hands they were the same as `Close`.
    Panel,
    #[serde(skip_serializing)]
    Request(serde::de::IgnoredAny),
}

/// A row of a question. What was chosen follows in the recording, so only its label matters.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Row {
    label: String,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
struct StoredSelection {
    vertices: Vec<VertexId>,
    edges: Vec<EdgeId>,
    part: Option<Part>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Part {
    Vertex(VertexId),
    Bend(EdgeId, usize),
    Segment(EdgeId, usize),
}

impl From<&Action> for StoredAction {
    fn from(action: &Action) -> Self {
        Self(match action {
            Action::AddVertex => Form::Act(Act::AddVertex),
            Action::AddEdge => Form::Act(Act::AddEdge),
            Action::AddLoop => Form::Act(Act::AddLoop),
            Action::AddBend => Form::Act(Act::AddBend),
            Action::Delete => Form::Act(Act::Delete),
            Action::Resize(factor) => Form::Act(Act::Resize(*factor)),
            Action::Recolour(color) => Form::Act(Act::Recolour(*color)),
            Action::Pin => Form::Act(Act::Pin),
            Action::Ground => Form::Act(Act::Ground),
            Action::Axes => Form::Act(Act::Axes),
            Action::MoveProp(index) => Form::Act(Act::MoveProp(*index)),
            Action::Explore(explore) => Form::Act(Act::Explore((*explore).into())),
            Action::Undo => Form::Act(Act::Undo),
            Action::Redo => Form::Act(Act::Redo),
            Action::SelectAll => Form::Act(Act::SelectAll),
            Action::SelectWholeEdge => Form::Act(Act::SelectWholeEdge),
            Action::Fit => Form::Act(Act::Fit),
            Action::FitUpright => Form::Act(Act::FitUpright),
            Action::Go(go) => Form::Act(Act::Go((*go).into())),
            Action::Time(time) => Form::Act(Act::Time((*time).into())),
            Action::Snap(step) => Form::Act(Act::Snap(*step)),
            Action::Technique(name) => Form::Act(Act::Technique(name.clone())),
            Action::Pointer(pointer) => Form::Act(Act::Pointer(*pointer)),
            Action::SwapHands => Form::Act(Act::SwapHands),
            Action::OpenMenu(page) => Form::Act(Act::Open((*page).into())),
            Action::Abandon => Form::Act(Act::Close),
            Action::Try(edit) => Form::Try(edit.into()),
            Action::Commit { label, edit } => {
                Form::Edit { label: label.clone(), edit: edit.into() }
            }
            Action::ForgetHistory => Form::ForgetHistory,
            Action::Select(selection) => Form::Select(selection.into()),
            Action::Place(placement) => Form::Placement(*placement),
            Action::MoveHome(home) => Form::Home(*home),
            Action::Configure(settings) => Form::Settings(settings.into()),
            Action::ChangeSource(Source { profile, screens }) => Form::Source {
                is_mouse: *profile == PointerProfile::MOUSE,
                screens: screens.clone(),
            },
            Action::Ask { title, answers } => {
                let items = answers.iter().map(|label| Row { label: label.clone() }).collect();
                Form::Ask { title: title.clone(), items }
            }
            Action::Step(by) => Form::Step(*by),
            Action::Choose => Form::Choose,
            Action::Lock(axis) => Form::Lock((*axis).into()),
            Action::Finish => Form::Finish,
            Action::StartJob { is_live: false } => Form::Started,
            Action::StartJob { is_live: true } => Form::StartedLive,
            Action::FinishJob { label, edit } => {
                Form::Landed { label: label.clone(), edit: edit.as_deref().map(StoredEdit::from) }
            }
        })
    }
}

impl StoredAction {
    /// The actions that do what the stored one did. One of version 1 needs the `migration` of its
    /// document, with that document as it is committed.
    pub fn load(
        self,
        mut migration: Option<(&mut Version1, &Document)>,
        shelf: &Shelf,
    ) -> Result<Vec<Action>, String> {
        let is_version_1 = migration.is_some();
        let mut load_edit = |stored: StoredEdit| -> Result<Edit, String> {
            match &mut migration {
                Some((version1, document)) => Ok(version1.translate(stored, document)),
                None => Ok(stored.into_edit()?),
            }
        };
        let action = match self.0 {
            Form::Act(act) => act.load()?,
            Form::Placement(placement) => Action::Place(placement),
            Form::Home(home) => Action::MoveHome(home),
            Form::Settings(settings) => Action::Configure(settings.load(shelf)?),
            Form::Source { is_mouse, screens } => {
                let profile =
                    if is_mouse { PointerProfile::MOUSE } else { PointerProfile::TRACKED };
                Action::ChangeSource(Source { profile, screens })
            }
            Form::Select(selection) => {
                Action::Select(selection.load(migration.map(|(version1, _)| &*version1)))
            }
            Form::Step(by) => Action::Step(by),
            Form::Choose => Action::Choose,
            Form::Lock(axis) => Action::Lock(axis.into()),
            Form::Ask { title, items } => {
                Action::Ask { title, answers: items.into_iter().map(|row| row.label).collect() }
            }
            Form::Try(edit) => Action::Try(load_edit(edit)?),
            Form::Edit { label, edit } => Action::Commit { label, edit: load_edit(edit)? },
            Form::Started => Action::StartJob { is_live: false },
            Form::StartedLive => Action::StartJob { is_live: true },
            Form::Landed { label, edit } => {
                Action::FinishJob { label, edit: edit.map(load_edit).transpose()?.map(Into::into) }
            }
            Form::Finish => Action::Finish,
            Form::ForgetHistory => Action::ForgetHistory,
        };
        // In version 1 nothing from before the opening layout could be undone.
        let forgets = is_version_1 && matches!(action, Action::FinishJob { label: None, .. });
        Ok([action].into_iter().chain(forgets.then_some(Action::ForgetHistory)).collect())
    }
}

impl Act {
    fn load(self) -> Result<Action, String> {
        Ok(match self {
            Self::AddVertex => Action::AddVertex,
            Self::AddEdge => Action::AddEdge,
            Self::AddLoop => Action::AddLoop,
            Self::AddBend => Action::AddBend,
            Self::Delete => Action::Delete,
            Self::SelectWholeEdge => Action::SelectWholeEdge,
            Self::SelectAll => Action::SelectAll,
            Self::Resize(factor) => Action::Resize(factor),
            Self::Recolour(color) => Action::Recolour(color),
            Self::Pin => Action::Pin,
            Self::Undo => Action::Undo,
            Self::Redo => Action::Redo,
            Self::Fit => Action::Fit,
            Self::FitUpright => Action::FitUpright,
            Self::Ground => Action::Ground,
            Self::Axes => Action::Axes,
            Self::Snap(step) => Action::Snap(step),
            Self::Technique(name) => Action::Technique(technique::named(&name)?.name.into()),
            Self::Pointer(pointer) => Action::Pointer(pointer),
            Self::SwapHands => Action::SwapHands,
            Self::MoveProp(index) => Action::MoveProp(index),
            Self::Explore(explore) => Action::Explore(explore.into()),
            Self::Go(go) => Action::Go(go.into()),
            Self::Time(time) => Action::Time(time.into()),
            Self::Open(page) => Action::OpenMenu(page.into()),
            Self::Close | Self::Panel | Self::Request(_) => Action::Abandon,
        })
    }
}

impl From<&Selection> for StoredSelection {
    fn from(Selection { vertices, edges, part }: &Selection) -> Self {
        let part = part.map(|part| match part {
            Element::Vertex(id) => Part::Vertex(id),
            Element::Bend(id, index) => Part::Bend(id, index),
            Element::Segment(id, index) => Part::Segment(id, index),
        });
        Self { vertices: vertices.iter().collect(), edges: edges.iter().collect(), part }
    }
}

impl StoredSelection {
    fn load(self, version1: Option<&Version1>) -> Selection {
        let vertex = |id| version1.map_or(id, |slots| slots.vertex(id));
        let edge = |id| version1.map_or(id, |slots| slots.edge(id));
        Selection {
            vertices: self.vertices.into_iter().map(vertex).collect(),
            edges: self.edges.into_iter().map(edge).collect(),
            part: self.part.map(|part| match part {
                Part::Vertex(id) => Element::Vertex(vertex(id)),
                Part::Bend(id, index) => Element::Bend(edge(id), index),
                Part::Segment(id, index) => Element::Segment(edge(id), index),
            }),
        }
    }
}
