//! A trial from the researcher's own table, on their drawing as it was saved.

use glam::DVec3;
use skein_devices::Hand;
use skein_interact::{Action, Selection};
use skein_scene::{Document, ListEdit, Revision, StageEdit, VertexId};
use skein_space::{Placement, Pose, RoomPoint};
use skein_view::geometry::Bounds;

use super::editing::{EditingTask, box_round};
use super::trial::{ButtonPresses, Goal, TrialEditor, TrialSetup, TrialTask};
use crate::card::StudyCard;
use crate::design::{EditAction, Item, ItemGoal, QuestionnaireItem, TrialSettings};
use crate::results::ResultRow;

pub fn set_up(settings: &TrialSettings, item: &Item, centre: Pose) -> TrialSetup {
    let (mut document, prompt) = (item.document.clone(), item.prompt.clone());
    let bounds = Bounds::of_vertices(&document).expect("the table's drawings have placed vertices");
    let scale =
        Some(settings.size / 2.0 / bounds.radius).filter(|it| it.is_normal()).unwrap_or(1.0);
    let placement =
        Placement::putting(bounds.centre(), RoomPoint(centre.position), centre.orientation, scale);
    let tolerance = settings.tolerance / scale;
    let editing = |action, targets, to, document: &Document| {
        Box::new(EditingTask::new(action, targets, (to, tolerance), document).with_prompt(&prompt))
    };
    let task: Box<dyn TrialTask> = match item.goal {
        ItemGoal::Select(ref wanted) => Box::new(Selecting {
            prompt,
            names: Vec::from_iter(wanted.iter().map(|&id| document.name(id))).join(" "),
            wanted: wanted.clone(),
            found: Selection::default(),
            revision: Revision::default(),
            slips: 0,
        }),
        ItemGoal::Move(vertex, to) => {
            let add = ListEdit::Insert(document.stage().props.len(), box_round(to, tolerance));
            // A stage that is full goes without the box.
            _ = document.apply(&StageEdit::Prop(add).into());
            editing(EditAction::Move, [vertex; 2], to, &document)
        }
        ItemGoal::Join(ends) => editing(EditAction::Join, ends, Default::default(), &document),
        ItemGoal::Answer(ref choices, right) => {
            let answers = choices.iter().map(|choice| (choice.clone(), None)).collect();
            let (item, text) = (String::new(), prompt.clone());
            let question = QuestionnaireItem {
                questionnaire: "own",
                item,
                text,
                answers,
                ends: None,
                entry: None,
            };
            let (prompt, card) =
                (format!("{prompt} Press select to answer"), StudyCard::question("", &question));
            Box::new(Answering { prompt, card, right, shown: None, response: None, answer: None })
        }
    };
    TrialSetup { document, placement, task }
}

/// Vertices are selected in any order, and the right ones stay so.
struct Selecting {
    prompt: String,
    names: String,
    wanted: Vec<VertexId>,
    found: Selection,
    revision: Revision,
    slips: usize,
}

impl TrialTask for Selecting {
    fn admit(&self, hand: Hand) -> Hand {
        Hand { menu: false, cancel: false, ..hand }
    }

    fn observe(&mut self, editor: &mut TrialEditor, _: ButtonPresses, _: f64) -> Option<bool> {
        let selected = editor.interaction.selection().vertices.clone();
        if editor.interaction.selection() != &self.found {
            let is_new = |id: &VertexId| !self.found.vertices.contains(*id);
            let (right, wrong): (Vec<_>, Vec<_>) =
                selected.iter().filter(is_new).partition(|id| self.wanted.contains(id));
            right.into_iter().for_each(|id| self.found.vertices.set(id, true));
            // A press on a vertex may yet become a drag, which is not to carry the others along.
            let is_settled = editor.interaction.is_idle();
            let is_done = self.found.vertices.len() == self.wanted.len();
            self.slips += if is_settled || is_done { wrong.len() } else { 0 };
            if is_done {
                return Some(self.slips == 0);
            } else if is_settled {
                editor.act(Action::Select(self.found.clone()));
            }
        }
        if editor.interaction.is_idle() && editor.drawing.store().revision() != self.revision {
            editor.act(Action::Undo);
            self.revision = editor.drawing.store().revision();
        }
        None
    }

    fn goal(&self, _: &TrialEditor) -> Goal {
        let left = self.wanted.iter().find(|&&id| !self.found.vertices.contains(id));
        Goal::Click(*left.unwrap_or(&self.wanted[0]))
    }

    fn prompt(&self) -> &str {
        &self.prompt
    }

    fn describe(&self, row: &mut ResultRow) {
        row.text("target", &self.names);
        row.plain("slips", self.slips);
    }
}

/// A press puts the drawing away and shows the choices, so that their order does not add to the time.
struct Answering {
    prompt: String,
    card: StudyCard,
    right: Option<usize>,
    /// When the drawing was first shown, and for how long once it is put away.
    shown: Option<f64>,
    response: Option<f64>,
    answer: Option<usize>,
}

impl TrialTask for Answering {
    fn admit(&self, hand: Hand) -> Hand {
        Hand { pose: hand.pose, grab: hand.grab && self.response.is_none(), ..Hand::default() }
    }

    fn place(&self, wished: Placement, _: DVec3) -> Option<Placement> {
        self.response.is_none().then_some(wished)
    }

    fn observe(
        &mut self,
        editor: &mut TrialEditor,
        presses: ButtonPresses,
        t: f64,
    ) -> Option<bool> {
        let (shown, home) = (*self.shown.get_or_insert(t), editor.workspace().home);
        if self.response.is_none() {
            if presses.select {
                self.response = Some(t - shown);
                editor.put_away();
            }
            return None;
        }
        if presses.pose.is_some() {
            self.card.aim(presses.pose, &home);
        }
        self.answer = self.card.highlight.filter(|_| presses.select);
        self.answer.map(|answer| self.right.is_none_or(|right| right == answer))
    }

    fn goal(&self, _: &TrialEditor) -> Goal {
        Goal::Answer(true)
    }

    fn card(&self) -> Option<&StudyCard> {
        self.response.map(|_| &self.card)
    }

    fn prompt(&self) -> &str {
        &self.prompt
    }

    fn describe(&self, row: &mut ResultRow) {
        if let Some(seconds) = self.response {
            row.number("response_seconds", seconds);
        }
        if let Some(answer) = self.answer {
            row.text("answer", &self.card.buttons[answer]);
        }
    }
}
