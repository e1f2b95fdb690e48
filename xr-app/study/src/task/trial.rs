//! The interface between the runner and a task.

use glam::DVec3;
use skein_devices::{Hand, InputFrame, Role};
use skein_interact::{Action, Event, Interaction, Source, Start, Workspace};
use skein_scene::{Author, Color, Document, DrawingPoint, VertexId};
use skein_space::{Placement, Pose};
use skein_view::Drawing;

use crate::card::StudyCard;
use crate::results::{ResultRow, TraceEntry};

/// Targets differ from the rest in lightness too, which holds in anaglyph and for any colour vision.
pub(super) const TARGET: Color = Color::hex(0xffc15e);
pub(super) const PLAIN: Color = Color::hex(0x4f6fa8);

/// The action that a trial asks for just now.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each variant describes its fields")]
pub enum Goal {
    /// A press with the pointer on a ball in the room.
    Hit { centre: DVec3, width: f64 },
    /// The drawing at a pose, and whether it is near enough to that now.
    Dock { target: Pose, is_within: bool },
    /// A click on a vertex.
    Click(VertexId),
    /// A vertex dragged to a point.
    Drag(VertexId, DrawingPoint),
    /// `select` if this is true, and else `menu`.
    Answer(bool),
    /// Nothing but looking.
    Watch,
    /// A press with the ray in the direction of a point in the room.
    PointAt(DVec3),
}

/// The buttons of the pointing hand that have just gone down, and where it is.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ButtonPresses {
    pub select: bool,
    pub menu: bool,
    pub pose: Option<Pose>,
}

/// The participant's drawing and hands, with all that they have been told kept for a recording.
pub(crate) struct TrialEditor {
    pub drawing: Drawing,
    pub interaction: Interaction,
    pub lines: Vec<TraceEntry>,
    /// Why the technique's plug-in has failed, if it has.
    pub failure: Option<String>,
}

impl TrialEditor {
    pub fn new(document: Document, start: &Start, source: Source) -> Self {
        let mut drawing = Drawing::new(document);
        let interaction = Interaction::new(Author::viewer(0), &mut drawing, start);
        let mut editor = Self { drawing, interaction, lines: Vec::new(), failure: None };
        editor.act(Action::ChangeSource(source));
        editor
    }

    pub fn workspace(&self) -> Workspace<'_> {
        self.interaction.workspace(&self.drawing)
    }

    /// Takes a frame, and returns the hands that have come to something.
    pub fn frame(&mut self, frame: InputFrame) -> Vec<Role> {
        self.lines.push(TraceEntry::Frame(frame));
        let mut ticks = Vec::new();
        for event in self.interaction.advance(&mut self.drawing, &frame) {
            match event {
                Event::Tick(role) => ticks.push(role),
                Event::TechniqueFailed(cause) => self.failure = Some(cause),
                Event::Request(_) | Event::Refused(_) => {}
            }
        }
        ticks
    }

    /// Takes the drawing out of sight.
    pub fn put_away(&mut self) {
        let Workspace { placement, home, .. } = self.workspace();
        let translation = home.centre.transform(DVec3::new(0.0, -1e3, 1e3));
        self.act(Action::Place(Placement {
            translation,
            scale: placement.scale / 1e3,
            ..placement
        }));
    }

    /// A participant is not told of an action that does not suit the moment.
    pub fn act(&mut self, action: Action) {
        self.lines.push(TraceEntry::Action(action.clone()));
        _ = self.interaction.run(&mut self.drawing, action);
    }
}

pub(crate) trait TrialTask {
    /// The part of a hand that reaches the editor. Menus never do.
    fn admit(&self, hand: Hand) -> Hand;

    /// Where the drawing goes when a mouse whose eye is at `eye` puts it at `wished`, if it may.
    fn place(&self, wished: Placement, _eye: DVec3) -> Option<Placement> {
        Some(wished)
    }

    /// Looks at the editor at the time `t`. Once the trial is over, it says whether it went right.
    fn observe(&mut self, editor: &mut TrialEditor, presses: ButtonPresses, t: f64)
    -> Option<bool>;

    fn goal(&self, editor: &TrialEditor) -> Goal;

    /// A question that takes the drawing's place.
    fn card(&self) -> Option<&StudyCard> {
        None
    }

    /// A line that tells the participant what to do.
    fn prompt(&self) -> &str;

    /// Fills the task's own columns.
    fn describe(&self, row: &mut ResultRow);
}

/// A trial as it starts.
pub(crate) struct TrialSetup {
    pub document: Document,
    pub placement: Placement,
    pub task: Box<dyn TrialTask>,
}

/// Puts a drawing whose units are metres at a pose.
pub(super) fn at(pose: Pose) -> Placement {
    Placement::IDENTITY.moved(pose)
}
