//! A first minute with tracked hands. Each step ends when the person has done what it says.

use egui::{Rect, Vec2, pos2, vec2};
use glam::DVec3;
use skein_editor::{PanelPage, View};
use skein_interact::Feedback;
use skein_space::{Placement, Pose};
use skein_view::picking::Element;

use super::board::{Board, PADDING, Tile, Tool};

const SIZE: Vec2 = vec2(460.0, 128.0);
const SKIP: Vec2 = vec2(70.0, 34.0);
/// The slope that a point spans at the eyes.
const POINT_ANGLE: f64 = 0.0013;
/// A move of the drawing counts from this many metres on, and a change of its size from this factor.
const MOVED: f64 = 0.03;
const SCALED: f64 = 1.2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Step {
    Point,
    Drag,
    Hold,
    EditHeld,
    Scale,
    Travel,
    Undo,
    Find,
}

const STEPS: [Step; 8] = [
    Step::Point,
    Step::Drag,
    Step::Hold,
    Step::EditHeld,
    Step::Scale,
    Step::Travel,
    Step::Undo,
    Step::Find,
];

/// What the person has to work with.
#[derive(Clone, Copy, Debug)]
pub struct Means {
    pub has_two_hands: bool,
    pub has_palette: bool,
}

#[derive(Debug)]
pub struct Lesson {
    step: usize,
    /// Where the drawing was when the step began.
    placement: Placement,
    /// How many drags the lesson has asked for that are not yet undone.
    drags: u32,
    /// Whether the last frame was in a drag that the step asks for.
    is_dragging: bool,
    /// How far the history went in the last frame.
    undoable: usize,
}

impl Lesson {
    pub fn new(view: View<'_>) -> Self {
        let (placement, undoable) =
            (view.workspace().placement, view.interaction().history().undoable());
        Self { step: 0, placement, drags: 0, is_dragging: false, undoable }
    }

    /// Looks at what the person is doing, and says whether the lesson is over.
    pub fn follow(&mut self, view: View<'_>, feedback: &Feedback<'_>, means: Means) -> bool {
        let (interaction, placement) = (view.interaction(), view.workspace().placement);
        let undoable = interaction.history().undoable();
        let before = std::mem::replace(&mut self.undoable, undoable);
        let was_dragging = std::mem::replace(&mut self.is_dragging, feedback.carried.is_some());
        let has_dragged = was_dragging && undoable > before;
        self.drags =
            (self.drags + u32::from(has_dragged)).saturating_sub(u32::from(undoable < before));

        let is_held = feedback.rays.iter().any(|ray| ray.is_holding);
        let middle = self
            .placement
            .to_drawing(skein_space::RoomPoint(view.workspace().home.centre.position));
        let has_moved =
            placement.to_room(middle).0.distance(view.workspace().home.centre.position) > MOVED;
        if is_held && STEPS[self.step] == Step::Travel {
            self.placement = placement;
        }
        let is_done = match STEPS[self.step] {
            Step::Point => matches!(feedback.hover, Some(Element::Vertex(_))),
            Step::Drag => has_dragged,
            Step::Hold => is_held && has_moved,
            Step::EditHeld => has_dragged && is_held || !means.has_two_hands,
            Step::Scale => (placement.scale / self.placement.scale).ln().abs() > SCALED.ln(),
            Step::Travel => !is_held && (has_moved || interaction.is_travelling()),
            Step::Undo => self.drags == 0 || undoable == 0,
            Step::Find => view.panel().is_open && view.panel().page == PanelPage::Find,
        };
        if is_done {
            (self.step, self.placement) = (self.step + 1, placement);
        }
        self.step == STEPS.len()
    }

    /// The card, at the top of the place where the drawing is fitted to.
    pub fn board(&self, view: View<'_>, means: Means) -> Board {
        let home = view.interaction().present_home();
        let scale = if means.has_palette { view.preferences().comfort.text_scale() } else { 1.0 };
        let point_size = (POINT_ANGLE * home.distance * scale).min(home.size.x / f64::from(SIZE.x));
        let half = f64::from(SIZE.y) * point_size / 2.0;
        // A screen ends there, and a headset does not.
        let height = home.size.y / 2.0 + if means.has_palette { 1.3 * half } else { -1.2 * half };
        let mut board = Board::around(home.centre * Pose::at(DVec3::Y * height), SIZE, point_size);
        board.words = Some((
            format!("First steps, {} of {}", self.step + 1, STEPS.len()),
            prompt(STEPS[self.step], means),
        ));
        let rect = Rect::from_min_size(pos2(SIZE.x - SKIP.x - PADDING, PADDING / 2.0), SKIP);
        board.tiles.push(Tile {
            rect,
            label: "Skip",
            tool: Tool::Lesson,
            is_enabled: true,
            is_on: false,
        });
        board
    }
}

fn prompt(step: Step, Means { has_two_hands, has_palette }: Means) -> &'static str {
    match step {
        Step::Point => "Point at a vertex",
        Step::Drag => "Take it with {select}, move it, and let go",
        Step::Hold if has_two_hands => {
            "Hold the drawing with your other hand, by {grab}, and move it"
        }
        Step::Hold => "Hold the drawing by {grab}, and move it",
        Step::EditHeld => "Keep hold of it, and drag a vertex meanwhile",
        Step::Scale if has_two_hands => "Hold it with both hands, and pull them apart",
        Step::Scale => "Hold it, and push {stick} forward to enlarge it",
        Step::Travel if has_palette && has_two_hands => {
            "Let go, and turn your other palm up. Choose Fly there, and then a vertex"
        }
        Step::Travel if has_palette => {
            "Let go. Choose Fly on the palette beside you, and then a vertex"
        }
        Step::Travel => "Let go, and bring the drawing nearer with {stick}",
        Step::Undo if has_palette => "Choose Undo on the palette, until your drags are taken back",
        Step::Undo => "{menu} opens the menu. Choose Undo, until your drags are taken back",
        Step::Find if has_palette => "Choose Find. Its panel also styles and filters the drawing",
        Step::Find => "Choose Panel in the menu, to find, style and filter",
    }
}
