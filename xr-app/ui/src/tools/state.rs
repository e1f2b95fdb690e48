//! What the tools make of one input frame.

use glam::DVec3;
use serde_json::{Value, json};
use skein_devices::Hand;
use skein_editor::{Command, PanelPage, Preferences, TabId, View};
use skein_interact::{Action, Feedback, Go, Selection};
use skein_space::{Pose, RoomPoint, Shot};
use skein_view::picking::Element;

use super::board::Tool;
use super::lesson::{Lesson, Means};
use super::miniature::Miniature;
use super::palette::Palette;
use super::picture::ToolsPicture;

/// At full deflection, in metres a second.
const FLYING_SPEED: f64 = 1.2;
const STICK_DEAD_ZONE: f64 = 0.15;
/// A longer gap between frames flies no further, in seconds.
const LONGEST_STEP: f64 = 0.1;
/// The miniature is left this many metres above the palette.
const MINIATURE_HEIGHT: f64 = 0.19;
const MAX_PINNED: usize = 8;

/// One frame of a person's body, by what each hand is for.
pub struct ToolHands<'a> {
    /// In seconds.
    pub t: f64,
    /// Where the head was last seen.
    pub head: Pose,
    /// The hand that points. The tools take out of it what they use.
    pub pointer: &'a mut Hand,
    /// The other hand.
    pub other: Hand,
    /// Whether the person is in a headset. At a wall there is only the lesson.
    pub is_immersed: bool,
    /// Whether the panel is out, and where they can see it.
    pub sees_panel: bool,
}

/// One person's tools.
#[derive(Debug, Default)]
pub struct Tools {
    picture: ToolsPicture,
    palette: Palette,
    lesson: Option<Lesson>,
    miniature: Option<DVec3>,
    /// The tab that the pinned cards are of.
    tab: Option<TabId>,
    /// The pointing hand, the other and the time, in the frame before.
    before: (Hand, Hand, f64),
    /// Whether the `select` that is down began on a tool, so that the drawing must not see it.
    is_press_taken: bool,
    /// Whether the other hand has ever been tracked.
    has_other_hand: bool,
    traced: Vec<Value>,
}

impl Tools {
    /// What they last looked like.
    pub fn picture(&self) -> ToolsPicture {
        self.picture.clone()
    }

    /// Puts away all that needs hands.
    pub fn put_away(&mut self) {
        (self.picture, self.miniature) = Default::default();
    }

    /// Takes a frame, and says what the person asks for.
    pub fn follow(&mut self, view: View<'_>, hands: ToolHands<'_>) -> Vec<Command> {
        let (feedback, mut commands) = (view.feedback(), Vec::new());
        let (before, other_before, then) =
            std::mem::replace(&mut self.before, (*hands.pointer, hands.other, hands.t));
        if self.tab.replace(view.tab()) != Some(view.tab()) {
            self.picture.pinned.clear();
        }
        commands.extend(self.teach(view, &feedback, &hands));
        self.lay_out(view, &hands);

        let is_pressed = hands.pointer.select && !before.select;
        self.is_press_taken &= hands.pointer.select;
        let is_busy =
            before.select && !self.is_press_taken || hands.pointer.grab || feedback.menu.is_some();
        let ray = hands.pointer.pose.filter(|_| !is_busy);
        self.picture.ray = ray.and_then(|ray| self.aim(ray));
        let asked =
            ray.filter(|_| is_pressed).and_then(|ray| self.press(view, &feedback, &hands, ray));
        self.is_press_taken |= asked.is_some();
        commands.extend(asked.into_iter().flatten());

        let is_helping = view.interaction().roles().helper.is_some();
        if hands.is_immersed && is_helping && hands.other.cancel && !other_before.cancel {
            commands.push(Action::Undo.into());
        }
        if self.picture.ray.is_some() {
            *hands.pointer = Hand::default();
        } else if let Some(ray) =
            ray.filter(|_| self.picture.is_flying && view.interaction().is_idle())
        {
            let lean = std::mem::take(&mut hands.pointer.stick.y);
            let metres =
                lean * lean.abs() * FLYING_SPEED * (hands.t - then).clamp(0.0, LONGEST_STEP);
            let flown = view.workspace().placement.shifted(-ray.forward() * metres);
            commands.extend((lean.abs() > STICK_DEAD_ZONE).then(|| Action::Place(flown).into()));
        }
        hands.pointer.select &= !self.is_press_taken;
        self.trace();
        commands
    }

    /// Lets the lesson go on, from when there is a hand and something to point it at.
    fn teach(
        &mut self,
        view: View<'_>,
        feedback: &Feedback<'_>,
        hands: &ToolHands<'_>,
    ) -> Option<Command> {
        self.has_other_hand |= hands.other.pose.is_some();
        let has_two_hands = self.has_other_hand && view.interaction().technique().uses_other_hand();
        let means = Means { has_two_hands, has_palette: hands.is_immersed };
        let is_ready = hands.pointer.pose.is_some()
            && !view.is_opening()
            && !view.workspace().figure().shown().is_empty();
        if view.preferences().had_lesson {
            self.lesson = None;
        } else if is_ready {
            self.lesson.get_or_insert_with(|| Lesson::new(view));
        }
        let over = self.lesson.take_if(|lesson| lesson.follow(view, feedback, means));
        self.picture.lesson = self.lesson.as_ref().map(|lesson| lesson.board(view, means));
        over.map(|_| had_lesson(view, true))
    }

    fn lay_out(&mut self, view: View<'_>, hands: &ToolHands<'_>) {
        let settings = view.interaction().settings();
        if !hands.is_immersed {
            (self.picture.palette, self.picture.miniature, self.picture.is_flying) =
                Default::default();
            return;
        } else if !(self.has_other_hand && view.interaction().technique().uses_other_hand()) {
            self.palette.float(&hands.head, !settings.swap_hands);
        } else {
            self.palette.follow_hand(&hands.other, !settings.swap_hands);
        }
        let is_on = |tool| match tool {
            Tool::Panel => hands.sees_panel,
            Tool::Fly => self.picture.is_flying,
            Tool::Miniature => self.miniature.is_some(),
            Tool::PinCard => !self.picture.pinned.is_empty(),
            Tool::Lesson => self.lesson.is_some(),
            _ => false,
        };
        self.picture.palette = self.palette.board(view, &hands.head, is_on);
        self.picture.miniature =
            self.miniature.and_then(|centre| Miniature::at(centre, view.workspace(), &hands.head));
    }

    fn aim(&mut self, ray: Pose) -> Option<(Pose, RoomPoint)> {
        let ToolsPicture { palette, lesson, miniature, .. } = &mut self.picture;
        let on_board = palette.iter_mut().chain(lesson).find_map(|board| board.aim(&ray));
        let touch = || miniature.as_ref()?.touched(&ray).map(|_| RoomPoint(ray.position));
        Some((ray, on_board.or_else(touch)?))
    }

    /// What a press asks for, or `None` if it is the drawing's.
    fn press(
        &mut self,
        view: View<'_>,
        feedback: &Feedback<'_>,
        hands: &ToolHands<'_>,
        ray: Pose,
    ) -> Option<Vec<Command>> {
        let (interaction, picture) = (view.interaction(), &self.picture);
        let hovered = picture.boards().find_map(|board| board.hovered);
        if let Some(tool) = hovered {
            return Some(self.take(tool, view, hands));
        } else if let Some(target) = picture.miniature.as_ref().and_then(|it| it.touched(&ray)) {
            return Some(vec![Action::Go(Go::To(Shot { target, ..interaction.shot() })).into()]);
        }
        match feedback.hover {
            _ if picture.ray.is_some() => Some(Vec::new()),
            Some(Element::Vertex(id)) if picture.is_flying && interaction.is_idle() => Some(vec![
                Action::Select(Selection::of_vertices([id])).into(),
                Action::Go(Go::Zoom).into(),
            ]),
            _ => None,
        }
    }

    fn take(&mut self, tool: Tool, view: View<'_>, hands: &ToolHands<'_>) -> Vec<Command> {
        let (interaction, pinned) = (view.interaction(), &mut self.picture.pinned);
        match (tool, interaction.selection().only_vertex()) {
            (Tool::Fly, _) => self.picture.is_flying ^= true,
            (Tool::Miniature, _) => {
                self.miniature = self
                    .miniature
                    .xor(self.palette.place().map(|it| it + DVec3::Y * MINIATURE_HEIGHT))
            }
            (Tool::PinCard, Some(id)) if pinned.contains(&id) => {
                pinned.retain(|&other| other != id)
            }
            (Tool::PinCard, Some(id)) => {
                pinned.insert(0, id);
                pinned.truncate(MAX_PINNED);
            }
            (Tool::PinCard, None) => pinned.clear(),
            _ => {}
        }
        Vec::from_iter(match tool {
            Tool::Undo => Some(Action::Undo.into()),
            Tool::Redo => Some(Action::Redo.into()),
            Tool::Find => Some(Command::ShowPage(PanelPage::Find)),
            Tool::Panel if hands.sees_panel => Some(Command::TogglePanel),
            Tool::Panel => Some(Command::ShowPage(view.panel().page)),
            Tool::Add => Some(Action::AddVertex.into()),
            Tool::Link => Some(Action::AddEdge.into()),
            Tool::Delete => Some(Action::Delete.into()),
            Tool::Done if interaction.is_idle() => {
                Some(Action::Select(Selection::default()).into())
            }
            Tool::Done => Some(Action::Abandon.into()),
            Tool::Save => Some(Command::Save),
            Tool::Lesson => Some(had_lesson(view, self.lesson.is_some())),
            Tool::Fly | Tool::Miniature | Tool::PinCard => None,
        })
    }

    /// With `SKEIN_LOG=trace`, logs what the boards say and where, as the panel does.
    fn trace(&mut self) {
        if !tracing::enabled!(tracing::Level::TRACE) {
            return;
        }
        let buttons = self.picture.boards().flat_map(|board| board.buttons());
        let words = self.picture.boards().filter_map(|board| board.words.as_ref());
        let entries = (buttons.map(|(text, room)| json!({"text": text, "room": room})))
            .chain(words.map(|(_, prompt)| json!({"text": prompt})));
        let entries = Vec::from_iter(entries);
        if entries != self.traced {
            tracing::trace!("tools {}", json!(entries));
            self.traced = entries;
        }
    }
}

fn had_lesson(view: View<'_>, had_lesson: bool) -> Command {
    Command::Prefer(Box::new(Preferences { had_lesson, ..view.preferences().clone() }))
}
