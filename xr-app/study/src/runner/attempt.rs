//! One go at a trial.

use skein_devices::{InputFrame, Role};
use skein_interact::{Command, Interaction, Source, Workspace};
use skein_scene::Document;
use skein_scene::view::Home;
use skein_space::Placement;

use super::motion;
use crate::design::{Equipment, Settings};
use crate::results::{Row, Trace};
use crate::task::{Bench, Presses, Setup, Task};

pub(super) struct Attempt {
    pub bench: Bench,
    pub task: Box<dyn Task>,
    /// When its clock started: `None` until its stimulus has been presented.
    pub start: Option<f64>,
    /// Whether it is only the press that starts the clock of a pointing sequence.
    pub is_lead_in: bool,
    /// The input as it came, from the last frame before the start.
    pub raw: Vec<InputFrame>,
    /// The pictures that were drawn, and those that were dropped.
    pub pictures: [usize; 2],
    opening: (Document, Placement, Home),
}

impl Attempt {
    pub fn new(
        setup: Setup,
        settings: &Settings,
        home: Home,
        source: Source,
        start: Option<f64>,
    ) -> Self {
        let Setup { document, placement, task } = setup;
        let workspace = Workspace::new(document.clone(), home, Some(placement));
        let interaction = Interaction::new(workspace, settings.for_editor());
        let mut bench = Bench { interaction, lines: Vec::new() };
        bench.command(Command::Source(source));
        let opening = (document, placement, home);
        Self { bench, task, start, is_lead_in: false, raw: Vec::new(), pictures: [0; 2], opening }
    }

    /// Whether its clock is running, so that breaking it off leaves a row.
    pub fn is_timed(&self) -> bool {
        self.start.is_some() && !self.is_lead_in
    }

    /// Takes a frame. Once the trial is over, it says whether it went right.
    pub fn frame(&mut self, mut frame: InputFrame, presses: Presses) -> Option<bool> {
        for role in Role::BOTH {
            *frame.hand_mut(role) = self.task.admit(*frame.hand(role));
        }
        self.bench.frame(frame);
        self.task.observe(&mut self.bench, presses, frame.t)
    }

    /// Fills the `row` with what was measured until `end`, and gives what a replay needs.
    pub fn finish(
        self,
        end: f64,
        settings: &Settings,
        equipment: Option<Equipment>,
        row: &mut Row,
    ) -> Trace {
        let start = self.start.unwrap_or(end);
        row.number("start", start);
        row.number("end", end);
        row.number("seconds", end - start);
        row.plain("frames", self.pictures[0]);
        row.plain("dropped_frames", self.pictures[1]);
        motion::describe(&self.raw, [start, end], settings, equipment, row);
        self.task.describe(row);
        let ((document, placement, home), settings) = (self.opening, settings.for_editor());
        Trace { document, placement, home, settings, lines: self.bench.lines, raw: self.raw }
    }
}
