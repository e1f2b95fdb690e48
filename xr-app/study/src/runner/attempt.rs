//! One attempt at a trial.

use glam::DVec2;
use skein_devices::{Hand, InputFrame, Role};
use skein_interact::{Source, Start};
use skein_scene::Document;
use skein_space::Home;

use super::motion;
use crate::design::{Equipment, TrialSettings};
use crate::results::{ResultRow, Trace};
use crate::task::{ButtonPresses, TrialEditor, TrialSetup, TrialTask};

pub(super) struct Attempt {
    pub editor: TrialEditor,
    pub task: Box<dyn TrialTask>,
    /// When its clock started: `None` until its stimulus has been presented.
    pub start: Option<f64>,
    /// Whether it is only the press that starts the clock of a pointing sequence.
    pub is_lead_in: bool,
    /// The input as it came, from the last frame before the start.
    pub raw: Vec<InputFrame>,
    /// The pictures that were drawn, and those that were dropped.
    pub frame_counts: [usize; 2],
    opening: (Document, Start),
}

impl Attempt {
    pub fn new(
        setup: TrialSetup,
        settings: &TrialSettings,
        home: Home,
        source: Source,
        start: Option<f64>,
    ) -> Self {
        let TrialSetup { document, placement, task } = setup;
        let opening =
            (document, Start { home, placement: Some(placement), settings: settings.for_editor() });
        let editor = TrialEditor::new(opening.0.clone(), &opening.1, source);
        Self {
            editor,
            task,
            start,
            is_lead_in: false,
            raw: Vec::new(),
            frame_counts: [0; 2],
            opening,
        }
    }

    /// Whether its clock is running, so that breaking it off leaves a row.
    pub fn is_timed(&self) -> bool {
        self.start.is_some() && !self.is_lead_in
    }

    /// Takes a frame. Once the trial is over, it says whether it went right.
    pub fn frame(
        &mut self,
        mut frame: InputFrame,
        mut presses: ButtonPresses,
        ticks: &mut Vec<Role>,
    ) -> Option<bool> {
        let settings = self.editor.interaction.settings();
        let dominant = if settings.swap_hands { Role::Other } else { Role::Dominant };
        let is_plugin = settings.technique.plugin.is_some();
        for role in Role::BOTH {
            let given = *frame.hand(role);
            *frame.hand_mut(role) = self.task.admit(given);
            // The dominant stick is a plug-in's own, and the other would steer the drawing.
            if is_plugin {
                frame.hand_mut(role).stick =
                    if role == dominant { given.stick } else { DVec2::ZERO };
            }
        }
        let was_down = self.editor.interaction.intent().map(|intent| intent.select);
        ticks.extend(self.editor.frame(frame));
        // A task that keeps `select` from the editor takes it as an answer, from the real hand.
        let is_editors = self.task.admit(Hand { select: true, ..Hand::default() }).select;
        if let Some(intent) = self.editor.interaction.intent().filter(|_| is_editors) {
            presses.pose = intent.pointer;
            presses.select = was_down.map_or(presses.select, |was_down| intent.select && !was_down);
        }
        self.task.observe(&mut self.editor, presses, frame.t)
    }

    /// Fills the `row` with what was measured until `end`, and gives what a replay needs.
    pub fn finish(
        self,
        end: f64,
        settings: &TrialSettings,
        equipment: Option<Equipment>,
        row: &mut ResultRow,
    ) -> Trace {
        let start = self.start.unwrap_or(end);
        row.number("start", start);
        row.number("end", end);
        row.number("seconds", end - start);
        row.plain("frames", self.frame_counts[0]);
        row.plain("dropped_frames", self.frame_counts[1]);
        motion::describe(&self.raw, [start, end], settings, equipment, row);
        self.task.describe(row);
        let (document, start) = self.opening;
        Trace { document, start, lines: self.editor.lines, raw: self.raw }
    }
}
