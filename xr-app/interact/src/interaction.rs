//! The state of the hands' work, and the order in which a frame is taken.

use skein_devices::{InputFrame, Role};
use skein_scene::figure::Defaults;
use skein_scene::{EdgeId, Edit, EditError, Layer, VertexId};
use skein_space::DrawingPoint;

use crate::drag::{Drag, Spear};
use crate::hands::{HandState, Hands};
use crate::hold::{self, Hold};
use crate::pointing::Pointing;
use crate::sweep::Sweep;
use crate::technique::{self, Duties, Technique};
use crate::travel::Travel;
use crate::{Menu, Notice, Page, Request, Selection, Settings, Source, Workspace};

/// In a drawing that starts empty, a vertex is this share of the grid's step across.
const VERTEX_IN_A_CELL: f64 = 0.35;

/// Something that the program around the hands should know or do.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// This hand, as the input names it, has come to something: a moment for a tick or a click.
    Tick(Role),
    /// The person asks for something.
    Request(Request),
    /// The person asks to see the panel, or to be rid of it.
    Panel,
    /// The document has refused an edit, for this reason.
    Refused(String),
}

/// A point that is about to be put down, and follows the ray until then.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ghost {
    pub spear: Spear,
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
    Menu(Menu, Option<Page>),
    /// The ghost comes once the hand is tracked.
    PlacingVertex(Option<Ghost>),
    PlacingBend {
        edge: EdgeId,
        index: usize,
        ghost: Option<Ghost>,
    },
    /// The prop with this place in the list.
    PlacingProp(usize, Option<Ghost>),
    /// From the first vertex, once there is one.
    Joining(Option<VertexId>),
}

/// A person's hands at work on one document.
#[derive(Debug)]
pub struct Interaction {
    /// What they work on.
    pub workspace: Workspace,
    pub(crate) settings: Settings,
    pub(crate) source: Source,
    pub(crate) technique: Technique,
    pub(crate) duties: Duties,
    pub(crate) hands: Hands,
    pub(crate) hold: Hold,
    pub(crate) pointing: Pointing,
    pub(crate) mode: Mode,
    pub(crate) travel: Travel,
    /// What the `cancel` that is still down took away. If it turns into a grab, that comes back.
    pub(crate) cancelled: Option<(Selection, Mode)>,
    pub(crate) is_busy: bool,
    pub(crate) is_live: bool,
    pub(crate) notice: Option<Notice>,
    pub(crate) events: Vec<Event>,
}

impl Interaction {
    /// Starts with idle hands.
    pub fn new(mut workspace: Workspace, settings: Settings) -> Self {
        if let Some(step) = settings.snap.filter(|_| workspace.document().vertex_count() == 0) {
            let (old, vertex_size) = (workspace.figure().defaults(), VERTEX_IN_A_CELL * step);
            let edge_size = old.edge_size * vertex_size / old.vertex_size;
            workspace.set_defaults(Defaults { vertex_size, edge_size, ..old });
            if workspace.fits_layouts {
                workspace.fit();
            }
        }
        let mut interaction = Self {
            workspace,
            settings: Settings::default(),
            source: Source::default(),
            technique: technique::ALL[0],
            duties: Duties { pointer: Role::Dominant, helper: None, holds: [false; 2] },
            hands: Hands::default(),
            hold: Hold::default(),
            pointing: Pointing::default(),
            mode: Mode::Idle,
            travel: Travel::default(),
            cancelled: None,
            is_busy: false,
            is_live: false,
            notice: None,
            events: Vec::new(),
        };
        interaction.configure(settings);
        interaction
    }

    /// The settings in force.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Where the frames are said to come from.
    pub fn source(&self) -> &Source {
        &self.source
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

    /// What has happened since this was last called.
    pub fn take_events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }

    /// Takes one input frame. The drawing moves first, so that the pointing hand works in its frame.
    pub fn advance(&mut self, frame: &InputFrame) {
        let mut frame = *frame;
        if self.swaps_hands() {
            std::mem::swap(&mut frame.dominant, &mut frame.other);
        }
        self.hands.advance(&frame);
        let duties = (self.technique.duties)(&frame, self.duties.pointer);
        // A gesture stays with the hand that began it.
        let is_held = matches!(self.mode, Mode::Dragging(_) | Mode::Sweeping(_));
        self.duties =
            if is_held { Duties { pointer: self.duties.pointer, ..duties } } else { duties };

        self.hold.follow(&self.hands, duties.holds, &mut self.workspace.placement);
        self.steer();
        self.travel_on();
        self.gesture();
    }

    /// Ends the input: a drag that is under way is put down where it is, so that it is not lost.
    pub fn finish(&mut self) {
        self.release();
        self.abandon();
    }

    /// Shows a line in the HUD.
    pub fn say(&mut self, text: impl Into<String>) {
        self.notify(text.into(), false);
    }

    /// Shows an error in the HUD.
    pub fn complain(&mut self, text: impl Into<String>) {
        self.notify(text.into(), true);
    }

    fn notify(&mut self, text: String, is_error: bool) {
        let serial = self.notice.as_ref().map_or(0, |notice| notice.serial + 1);
        self.notice = Some(Notice { text, is_error, serial });
    }

    pub(crate) fn swaps_hands(&self) -> bool {
        self.settings.swap_hands && !self.source.is_mouse
    }

    pub(crate) fn pointer(&self) -> HandState {
        *self.hands.get(self.duties.pointer)
    }

    /// A role here, as the input names it.
    pub(crate) fn input_role(&self, role: Role) -> Role {
        if self.swaps_hands() { role.opposite() } else { role }
    }

    pub(crate) fn tick(&mut self) {
        self.events.push(Event::Tick(self.input_role(self.duties.pointer)));
    }

    pub(crate) fn change_source(&mut self, source: Source) {
        if source.is_mouse != self.source.is_mouse {
            self.release();
            (self.hold, self.pointing) = Default::default();
        }
        self.source = source;
    }

    pub(crate) fn commit(&mut self, label: &str, edit: Edit) {
        if let Err(error) = self.workspace.commit(label, edit) {
            self.refuse(&error);
        }
    }

    pub(crate) fn refuse(&mut self, error: &EditError) {
        self.complain(format!("Nothing was changed: {error}"));
        self.events.push(Event::Refused(error.to_string()));
    }

    /// Drops whatever the pointing hand is in the middle of.
    pub(crate) fn abandon(&mut self) {
        (self.mode, self.cancelled) = (Mode::Idle, None);
        self.workspace.end_preview(Layer::Hands);
    }

    /// Lets the stick move the drawing, as far as the present mode has no use for it.
    fn steer(&mut self) {
        let mut hand = self.pointer();
        let is_holding = self.hold.holders()[self.duties.pointer as usize];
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
            let (centroid, snap_turns) = (self.workspace.centroid(), self.settings.snap_turns);
            let moved = hold::steer(
                &self.workspace.placement,
                centroid,
                &hand,
                &self.hands,
                is_holding,
                snap_turns,
            );
            if moved.is_usable() {
                self.workspace.placement = moved;
            }
        }
    }
}
