//! Selecting, moving and joining vertices that are hidden until the drawing is turned.

use std::f64::consts::PI;

use fastrand::Rng;
use glam::{DQuat, DVec3};
use skein_devices::Hand;
use skein_interact::{Action, Selection};
use skein_scene::{Color, Document, DrawingPoint, Prop, PropShape, Revision, Stage, VertexId};
use skein_space::Pose;

use super::trial::{ButtonPresses, Goal, PLAIN, TARGET, TrialEditor, TrialSetup, TrialTask, at};
use crate::design::TaskGraph;
use crate::design::{EditAction, TrialSettings};
use crate::random::direction;
use crate::results::ResultRow;

/// The diameter of the ball that hides the far side, and the length of a move, in drawings.
const CORE: f64 = 0.72;
const MOVE: f64 = 0.25;

pub(super) struct EditingTask {
    prompt: String,
    action: EditAction,
    /// The second is used only for joining.
    targets: [VertexId; 2],
    names: String,
    destination: DrawingPoint,
    tolerance: f64,
    start: Vec<Option<DrawingPoint>>,
    /// The selection and the revision when they were last looked at.
    seen: (Option<VertexId>, skein_scene::Revision),
    slips: usize,
}

pub fn set_up(
    settings: &TrialSettings,
    own: Option<&TaskGraph>,
    centre: Pose,
    random: &mut Rng,
) -> TrialSetup {
    let mut graph = own.cloned().unwrap_or_else(|| shell(settings.vertices, random));
    let mut candidates = graph.candidates(settings);
    // The targets come from the third that is nearest to the line behind the middle.
    let exposure = |&index: &usize| graph.points[index].normalize_or_zero().z;
    candidates.sort_by(|left, right| exposure(left).total_cmp(&exposure(right)));
    let hidden = if own.is_some() { candidates.len().div_ceil(3) } else { candidates.len() / 7 };
    random.shuffle(&mut candidates[..hidden]);
    let is_join = settings.action == EditAction::Join;
    let targets =
        graph.unjoined_pair(&candidates).filter(|_| is_join).unwrap_or([candidates[0]; 2]);

    let core = own.is_none().then_some(graph.points.len());
    if core.is_some() {
        graph.names.push("core".into());
        graph.points.push(DVec3::ZERO);
    }
    let diameter = settings.size * 0.34 / (graph.points.len().max(30) as f64).sqrt();
    let mut builder = graph.draw(settings.size, diameter / 6.0, |index| match index {
        _ if core == Some(index) => (CORE * settings.size, Color::hex(0x39445a)),
        _ => (diameter, if targets.contains(&index) { TARGET } else { PLAIN }),
    });
    let start = graph.points[targets[0]];
    let sideways = direction(random).cross(start).normalize_or(DVec3::X);
    let destination = DrawingPoint((start + sideways * MOVE) * settings.size);
    if settings.action == EditAction::Move {
        let props = vec![box_round(destination, settings.tolerance)];
        builder.set_stage(Stage { props, ..Stage::default() }).expect("the box is finite");
    }
    let document = builder.finish();
    let targets = targets.map(|index| VertexId(index as u32));
    let task =
        EditingTask::new(settings.action, targets, (destination, settings.tolerance), &document);
    TrialSetup { document, placement: at(centre), task: Box::new(task) }
}

pub(super) fn box_round(point: DrawingPoint, half_side: f64) -> Prop {
    let [from, to] = [-1.0, 1.0].map(|side| DrawingPoint(point.0 + side * half_side));
    Prop { shape: PropShape::Box { from, to }, color: TARGET }
}

impl EditingTask {
    /// A move's destination comes with its tolerance, in the drawing's units.
    pub fn new(
        action: EditAction,
        targets: [VertexId; 2],
        (destination, tolerance): (DrawingPoint, f64),
        document: &Document,
    ) -> Self {
        let prompt = match action {
            EditAction::Select => "Find the orange vertex, and select it",
            EditAction::Move => "Find the orange vertex, and drag it into the box",
            EditAction::Join => "Find the two orange vertices, and select one and then the other",
        };
        let names = targets.map(|id| document.name(id));
        Self {
            prompt: prompt.into(),
            action,
            targets,
            names: names[..1 + usize::from(action == EditAction::Join)].join(" "),
            destination,
            tolerance,
            start: (0..document.vertex_slots() as u32)
                .map(|id| document.position(VertexId(id)))
                .collect(),
            seen: (None, Revision::default()),
            slips: 0,
        }
    }

    pub fn with_prompt(self, prompt: &str) -> Self {
        Self { prompt: prompt.into(), ..self }
    }
}

/// Vertices spread evenly over a sphere, each joined to two that are near it.
fn shell(count: usize, random: &mut Rng) -> TaskGraph {
    let turn = DQuat::from_axis_angle(direction(random), PI * random.f64());
    let point = |index: usize| {
        let height = 1.0 - (2 * index + 1) as f64 / count as f64;
        let (sine, cosine) = (PI * (3.0 - 5_f64.sqrt()) * index as f64).sin_cos();
        let radius = (1.0 - height * height).sqrt();
        turn * DVec3::new(radius * cosine, height, radius * sine) / 2.0
    };
    let mut graph = TaskGraph::of((0..count).map(point).collect());
    graph.join_nearest(2);
    graph
}

impl TrialTask for EditingTask {
    fn admit(&self, hand: Hand) -> Hand {
        Hand { menu: false, ..hand }
    }

    fn observe(&mut self, editor: &mut TrialEditor, _: ButtonPresses, _: f64) -> Option<bool> {
        let (workspace, [first, second]) = (editor.workspace(), self.targets);
        let (document, revision) = (workspace.document(), workspace.drawing.store().revision());
        let vertices = &workspace.selection.vertices;
        let selected = vertices.only();
        let is_wrong =
            selected != self.seen.0 && selected.is_some_and(|it| !self.targets.contains(&it));
        self.slips += usize::from(is_wrong);

        let is_alone = |id| id == first || document.position(id) == self.start[id.0 as usize];
        let is_edited = revision != self.seen.1;
        let is_fair =
            is_edited && self.action == EditAction::Move && document.vertices().all(is_alone);
        let is_done = match self.action {
            EditAction::Select => selected == Some(first),
            EditAction::Move => document.position(first).is_some_and(|at| {
                is_fair && (at.0 - self.destination.0).abs().max_element() <= self.tolerance
            }),
            EditAction::Join => {
                document.incident(first).any(|id| document.edge(id).opposite(first) == second)
            }
        };
        if is_done {
            return Some(self.slips == 0);
        }
        // Any other edit is taken back, so that the task stays the same.
        if is_edited && !is_fair {
            self.slips += usize::from(self.action == EditAction::Join);
            editor.act(Action::Undo);
        }
        if self.action == EditAction::Join && editor.interaction.is_idle() {
            editor.act(Action::Select(Selection::default()));
            editor.act(Action::AddEdge);
        }
        self.seen = (selected, editor.drawing.store().revision());
        None
    }

    fn goal(&self, editor: &TrialEditor) -> Goal {
        let [first, second] = self.targets;
        match self.action {
            EditAction::Move => Goal::Drag(first, self.destination),
            _ if editor.interaction.selection().vertices.contains(first) => Goal::Click(second),
            _ => Goal::Click(first),
        }
    }

    fn prompt(&self) -> &str {
        &self.prompt
    }

    fn describe(&self, row: &mut ResultRow) {
        row.text("target", &self.names);
        row.plain("slips", self.slips);
    }
}
