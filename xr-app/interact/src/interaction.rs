//! The state of one person's hands, and how it follows the drawing.

use std::sync::Arc;

use glam::DQuat;
use skein_devices::{InputFrame, Role};
use skein_scene::time::Window;
use skein_scene::{Author, EdgeId, Edit, EditError, History, HistorySummary, Revision, VertexId};
use skein_space::{DrawingPoint, Home, Placement, Pose, RoomPoint};
use skein_view::figure::DefaultSizes;
use skein_view::geometry::upright;
use skein_view::{Drawing, JobState};

use crate::action::MenuPage;
use crate::drag::{Drag, GrabOffset};
use crate::event::{Event, Notice, Refusal};
use crate::hands::{HandState, Hands};
use crate::hold::{self, Hold};
use crate::menu::Menu;
use crate::pointing::Pointing;
use crate::selection::Selection;
use crate::settings::{Pointer, Settings, Source};
use crate::sweep::Sweep;
use crate::technique::{HandRoles, Intent, Situation, Steering, Technique};
use crate::travel_state::Travel;
use crate::workspace::Workspace;

/// In a drawing that starts empty, a vertex is this share of the grid's step across.
const VERTEX_IN_A_CELL: f64 = 0.35;

/// All that an [`Interaction`] starts from, apart from its drawing.
#[derive(Clone, Debug, PartialEq)]
pub struct Start {
    /// Where the drawing is fitted to.
    pub home: Home,
    /// Where the drawing is, or `None` if it is fitted to its home, now and after each layout.
    pub placement: Option<Placement>,
    /// The person's choices.
    pub settings: Settings,
}

/// A point that is about to be put down, and follows the ray until then.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ghost {
    pub grab: GrabOffset,
    pub at: DrawingPoint,
}

/// What the pointing hand is in the middle of.
#[derive(Clone, Debug, Default)]
pub(crate) enum Mode {
    #[default]
    Idle,
    Dragging(Drag),
    Sweeping(Sweep),
    /// A menu, and its page unless it is a question of the program's.
    Menu(Menu, Option<MenuPage>),
    /// The ghost comes once the hand is tracked.
    PlacingVertex(Option<Ghost>),
    PlacingBend {
        edge: EdgeId,
        index: usize,
        ghost: Option<Ghost>,
    },
    /// The prop with this index in the stage.
    PlacingProp(usize, Option<Ghost>),
    /// From the first vertex, once there is one.
    Joining(Option<VertexId>),
}

/// What was true of the drawing when the hands last followed it.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Seen {
    revision: Revision,
    measurements: u64,
    job: JobState,
}

impl Seen {
    fn of(drawing: &Drawing) -> Self {
        let revision = drawing.store().revision();
        Self { revision, measurements: drawing.measurements(), job: drawing.job() }
    }
}

/// A window that is on its way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Playing {
    pub window: Window,
    pub motion: Motion,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Motion {
    /// It crosses all time in this many seconds.
    Play(f64),
    Stick,
    /// The panel says where it is.
    Held,
}

/// One person's view of a drawing and their work on it: the placement, the selection, the undo
/// history, and what their hands are in the middle of.
///
/// Its methods expect the drawing that it was made for.
#[derive(Debug)]
pub struct Interaction {
    pub(crate) placement: Placement,
    pub(crate) home: Home,
    /// Whether the drawing is fitted to its home again after each layout.
    pub(crate) fits_layouts: bool,
    /// Whether the running plug-in has chosen the view, so that its layout is not fitted.
    pub(crate) is_directed: bool,
    pub(crate) opens_near_groups: bool,
    pub(crate) selection: Selection,
    pub(crate) history: History,
    pub(crate) settings: Settings,
    pub(crate) source: Source,
    /// The technique's plug-in, once it has had a frame.
    pub(crate) steering: Option<Steering>,
    pub(crate) roles: HandRoles,
    pub(crate) hands: Hands,
    pub(crate) hold: Hold,
    pub(crate) pointing: Pointing,
    pub(crate) mode: Mode,
    pub(crate) travel: Travel,
    pub(crate) playing: Option<Playing>,
    /// The drag or the slider's edit that is shown.
    pub(crate) tried: Option<Arc<Edit>>,
    /// What the `cancel` that is still down took away. If it turns into a grab, that comes back.
    pub(crate) cancelled: Option<(Selection, Mode)>,
    pub(crate) notice: Option<Notice>,
    /// Those of the frame or the action that is being taken.
    pub(crate) events: Vec<Event>,
    seen: Seen,
}

impl Interaction {
    /// Idle hands, with nothing selected and nothing to undo.
    pub fn new(author: Author, drawing: &mut Drawing, start: &Start) -> Self {
        let Start { home, placement, ref settings } = *start;
        if let Some(step) = settings.snap.filter(|_| drawing.document().vertex_slots() == 0) {
            let (old, vertex_size) = (drawing.figure().defaults(), VERTEX_IN_A_CELL * step);
            let edge_size = old.edge_size * vertex_size / old.vertex_size;
            drawing.set_defaults(DefaultSizes { vertex_size, edge_size, ..old });
        }
        let facing = home.centre.orientation * upright(drawing.document());
        let fitted = || drawing.figure().fit(drawing.document(), &home, facing);
        Self {
            placement: placement.unwrap_or_else(fitted),
            home,
            fits_layouts: placement.is_none(),
            is_directed: false,
            opens_near_groups: false,
            selection: Selection::default(),
            history: History::new(author),
            steering: None,
            settings: settings.clone(),
            source: Source::default(),
            roles: HandRoles { pointer: Role::Dominant, helper: None, holds: [false; 2] },
            hands: Hands::default(),
            hold: Hold::default(),
            pointing: Pointing::default(),
            mode: Mode::Idle,
            travel: Travel::default(),
            playing: None,
            tried: None,
            cancelled: None,
            notice: None,
            events: Vec::new(),
            seen: Seen::of(drawing),
        }
    }

    /// A copy to be shown while this one is at work. It costs the same for any selection and history.
    pub fn snapshot(&self) -> Self {
        Self {
            selection: self.selection.clone(),
            history: self.history.abridged(),
            settings: self.settings.clone(),
            source: self.source.clone(),
            steering: self.steering.clone(),
            hands: self.hands.clone(),
            hold: self.hold.clone(),
            pointing: self.pointing.clone(),
            mode: self.mode.clone(),
            travel: self.travel.clone(),
            tried: None,
            cancelled: None,
            notice: self.notice.clone(),
            events: Vec::new(),
            ..*self
        }
    }

    /// The drawing as this person has it before them.
    pub fn workspace<'a>(&'a self, drawing: &'a Drawing) -> Workspace<'a> {
        Workspace {
            drawing,
            placement: self.placement,
            home: self.home,
            selection: &self.selection,
        }
    }

    /// What another interaction would start from, to look at another drawing in the same way.
    pub fn start(&self) -> Start {
        let placement = (!self.fits_layouts).then_some(self.placement);
        Start { home: self.home, placement, settings: self.settings.clone() }
    }

    /// Where the drawing is in the room.
    pub fn placement(&self) -> Placement {
        self.placement
    }

    /// What is selected.
    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    /// What can be undone and redone.
    pub fn history(&self) -> &History {
        &self.history
    }

    /// Shows the history that a host keeps for this guest.
    pub fn mirror_history(&mut self, summary: HistorySummary) {
        self.history.mirror(summary);
    }

    /// Where the head is, once there have been frames.
    pub fn head(&self) -> Option<Pose> {
        (self.hands.t != 0.0).then_some(self.hands.head)
    }

    /// The settings in force.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// What the hands mean.
    pub fn technique(&self) -> &Technique {
        &self.settings.technique
    }

    /// What the technique's plug-in made of the last frame, if it has one.
    pub fn intent(&self) -> Option<&Intent> {
        self.steering.as_ref().map(|steering| &steering.intent)
    }

    /// How the pointing hand picks.
    pub fn aim(&self) -> Pointer {
        self.intent().and_then(|intent| intent.aim).unwrap_or(self.settings.pointer)
    }

    /// What each hand was for in the last frame.
    pub fn roles(&self) -> HandRoles {
        self.roles
    }

    /// Where the frames are said to come from.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The last message.
    pub fn notice(&self) -> Option<&Notice> {
        self.notice.as_ref()
    }

    /// Whether the pointing hand has no gesture, menu or task under way.
    pub fn is_idle(&self) -> bool {
        matches!(self.mode, Mode::Idle)
    }

    /// The vertices that are being dragged, and where they are.
    pub fn dragged(&self) -> Vec<(VertexId, DrawingPoint)> {
        let Mode::Dragging(drag) = &self.mode else { return Vec::new() };
        drag.moves()
    }

    /// The mean of the vertices in the room, or the home's middle if there are none.
    pub fn centroid(&self, drawing: &mut Drawing) -> RoomPoint {
        let middle = RoomPoint(self.home.centre.position);
        drawing.centroid().map_or(middle, |point| self.placement.to_room(point))
    }

    /// Shows a line in the HUD.
    pub fn say(&mut self, text: impl Into<String>) {
        self.notify(text.into(), false);
    }

    /// Shows an error in the HUD.
    pub fn complain(&mut self, text: impl Into<String>) {
        self.notify(text.into(), true);
    }

    /// Takes one input frame. The drawing moves first, so that the pointing hand works in its frame.
    pub fn advance(&mut self, drawing: &mut Drawing, frame: &InputFrame) -> Vec<Event> {
        let frame = self.take_hands(frame);
        if let Err(cause) = self.ask_plugin(drawing, frame) {
            self.fall_back(drawing, cause);
        }
        self.hold_drawing();
        self.steer(drawing);
        self.travel_on();
        self.play_on(drawing);
        self.approach_groups(drawing);
        self.gesture(drawing);
        std::mem::take(&mut self.events)
    }

    /// Takes as much of a frame as needs no drawing: the hands move, hold it and travel through it.
    pub fn move_hands(&mut self, frame: &InputFrame) {
        self.take_hands(frame);
        self.hold_drawing();
        self.travel_on();
    }

    /// Returns the frame with each hand in its role.
    fn take_hands(&mut self, frame: &InputFrame) -> InputFrame {
        let mut frame = *frame;
        if self.swaps_hands() {
            std::mem::swap(&mut frame.dominant, &mut frame.other);
        }
        self.hands.advance(&frame);
        let roles = (self.settings.technique.roles)(&frame, self.roles.pointer);
        // A gesture stays with the hand that began it.
        let is_held = matches!(self.mode, Mode::Dragging(_) | Mode::Sweeping(_));
        self.roles =
            if is_held { HandRoles { pointer: self.roles.pointer, ..roles } } else { roles };
        frame
    }

    /// A mouse has no place in the room for a plug-in to work from, so it points as ever.
    fn ask_plugin(&mut self, drawing: &mut Drawing, input: InputFrame) -> Result<(), String> {
        let plugin = self.settings.technique.plugin.as_ref();
        let Some(plugin) = plugin.filter(|_| self.source.profile.has_depth) else {
            self.steering = None;
            return Ok(());
        };
        let steering = match &mut self.steering {
            Some(steering) => steering,
            none => {
                let steering = none.insert(Steering::start(&plugin.code)?);
                // A button that was down already is no press.
                steering.hand.now = self.hands.get(Role::Dominant).before();
                steering
            }
        };
        let drag = if let Mode::Dragging(drag) = &self.mode { drag.pressed } else { None };
        let (elapsed, head, placement) = (self.hands.step, self.hands.head, self.placement);
        steering.step(drawing, &Situation { input, elapsed, head, placement, drag })?;
        self.placement = steering.intent.drawing.unwrap_or(placement);
        Ok(())
    }

    /// What was being dragged goes back, since the hand may be far from it.
    fn fall_back(&mut self, drawing: &mut Drawing, cause: String) {
        (self.settings.technique, self.steering) = Default::default();
        self.abandon(drawing);
        let first = cause.lines().next().unwrap_or_default();
        self.complain(format!("{first}. The technique is now {}", self.settings.technique.name));
        self.events.push(Event::TechniqueFailed(cause));
    }

    fn hold_drawing(&mut self) {
        let is_plugins = self.intent().is_some_and(|intent| intent.drawing.is_some());
        self.hold.follow(
            &self.hands,
            self.roles.holds.map(|it| it && !is_plugins),
            &mut self.placement,
        );
    }

    /// Catches up with what other people, or a plug-in, have done to the drawing.
    pub fn follow(&mut self, drawing: &mut Drawing) {
        let (seen, now) = (self.seen, Seen::of(drawing));
        self.seen = now;
        if now.revision != seen.revision {
            self.selection.prune(drawing);
            self.cancelled.take_if(|(_, mode)| !mode.fits(drawing));
            if !self.mode.fits(drawing) {
                self.abandon(drawing);
            }
        }
        if now.job != seen.job && now.job == JobState::Blocking {
            self.abandon(drawing);
            self.pointing = Pointing::default();
        }
        if now.measurements != seen.measurements && self.fits_layouts && !self.is_directed {
            let globe = drawing.document().stage().globe();
            let facing = globe.map(|_| self.home.centre.orientation * upright(drawing.document()));
            self.fit(drawing, facing.unwrap_or(self.placement.rotation));
        }
    }

    fn notify(&mut self, text: String, is_error: bool) {
        let serial = self.notice.as_ref().map_or(0, |notice| notice.serial + 1);
        self.notice = Some(Notice { text, is_error, serial });
    }

    /// Tells the person why a gesture or a menu's row did nothing, if it did not.
    pub(crate) fn report(&mut self, outcome: Result<(), Refusal>) {
        let Err(refusal) = outcome else { return };
        self.complain(refusal.to_string());
        if let Refusal::Edit(error) = refusal {
            self.events.push(Event::Refused(error));
        }
    }

    /// A mouse is one hand, and has no other to swap with.
    pub(crate) fn swaps_hands(&self) -> bool {
        self.settings.swap_hands && self.source.profile.has_depth
    }

    /// The pointing hand, as the technique has it. No plug-in comes between a person and a menu.
    pub(crate) fn pointer(&self) -> HandState {
        let steering = self.steering.as_ref().filter(|_| !matches!(self.mode, Mode::Menu(..)));
        steering.map_or(self.real_pointer(), |steering| steering.hand)
    }

    pub(crate) fn real_pointer(&self) -> HandState {
        *self.hands.get(self.roles.pointer)
    }

    pub(crate) fn tick(&mut self) {
        let role = self.roles.pointer;
        if self.source.profile.has_haptics {
            self.events.push(Event::Tick(if self.swaps_hands() { role.opposite() } else { role }));
        }
    }

    pub(crate) fn fit(&mut self, drawing: &Drawing, rotation: DQuat) {
        self.placement = drawing.figure().fit(drawing.document(), &self.home, rotation);
    }

    /// Makes an edit of the person's own, as one undo step.
    pub(crate) fn commit(
        &mut self,
        drawing: &mut Drawing,
        label: &str,
        edit: Edit,
    ) -> Result<(), Refusal> {
        if drawing.store().is_held_by_another(self.history.author(), &edit) {
            return Err(EditError::Held.into());
        }
        let edit = Arc::new(edit.claiming_attributes(drawing.store().committed()));
        drawing.edit(|store| self.history.commit(store, label, edit, false))?;
        self.follow(drawing);
        Ok(())
    }

    /// Shows an edit, or with `None` no longer. One that is refused shows nothing, and its commit
    /// will say why.
    pub(crate) fn preview(&mut self, drawing: &mut Drawing, edit: Option<Edit>) {
        self.tried = edit.map(Arc::new);
        self.show_previews(drawing);
    }

    /// Shows the time window where it has got to, and over that the edit that is being tried.
    pub(crate) fn show_previews(&self, drawing: &mut Drawing) {
        let (author, mut edit) = (self.history.author(), self.tried.clone());
        if let Some(playing) = self.playing {
            let time = drawing.store().committed().window_edit(Some(playing.window));
            edit = Some(
                Edit::Batch([time].into_iter().chain(edit.as_deref().cloned()).collect()).into(),
            );
        }
        drawing.edit(|store| match edit {
            Some(edit) => _ = store.preview(author, edit),
            None => store.end_preview(author),
        });
    }

    /// Drops whatever the pointing hand is in the middle of.
    pub(crate) fn abandon(&mut self, drawing: &mut Drawing) {
        (self.mode, self.cancelled) = (Mode::Idle, None);
        self.preview(drawing, None);
    }

    /// Lets the stick move the drawing, as far as the present mode has no use for it.
    fn steer(&mut self, drawing: &mut Drawing) {
        // The dominant hand's stick is a plug-in's own.
        let role = if self.steering.is_some() { Role::Other } else { self.roles.pointer };
        let (mut hand, is_holding) = (*self.hands.get(role), self.hold.holders()[role as usize]);
        match self.mode {
            Mode::Menu(..) | Mode::Dragging(_) => return,
            Mode::PlacingVertex(_) | Mode::PlacingBend { .. } | Mode::PlacingProp(..)
                if !is_holding =>
            {
                hand.now.stick.y = 0.0
            }
            _ => {}
        }
        if hand.now.stick != glam::DVec2::ZERO {
            let (centroid, snaps) = (
                self.centroid(drawing),
                self.settings.snap_turns.then_some(self.settings.turn_angle),
            );
            let moved =
                hold::steer(&self.placement, centroid, &hand, &self.hands, is_holding, snaps);
            if moved.is_usable() {
                self.placement = moved;
            }
        }
    }
}

impl Mode {
    /// Whether what the mode is about is still there. Someone else may have deleted it.
    fn fits(&self, drawing: &Drawing) -> bool {
        let document = drawing.store().committed();
        match *self {
            Self::Dragging(ref drag) => drag.is_possible(document),
            Self::PlacingBend { edge, index, .. } => {
                document.has_edge(edge) && index <= document.bends(edge).len()
            }
            Self::Joining(Some(from)) => document.has_vertex(from),
            _ => true,
        }
    }
}
