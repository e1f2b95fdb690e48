//! A study on a real display: the runner, its operator, and the thread that stores its results.

mod operator;
mod writer;

use skein_devices::Role;
use skein_interact::Event;
use skein_study::design::{DisplayKind, TrialSettings};
use skein_study::{ParticipantFolder, Runner};
use winit::event::WindowEvent;

use self::operator::Operator;
use self::writer::Writer;

/// A study under way. A [`Session`](crate::session::Session) that has one hands it all input.
pub struct LiveStudy {
    pub runner: Runner,
    operator: Operator,
    writer: Writer,
    /// Whether the participant has the mouse. If not, no slip of the operator's reaches a trial.
    has_mouse: bool,
    display: DisplayKind,
    is_closed: bool,
}

impl LiveStudy {
    pub fn new(
        runner: Runner,
        folder: ParticipantFolder,
        display: DisplayKind,
        has_mouse: bool,
    ) -> Self {
        let (operator, writer) = (Operator::start(), Writer::start(folder));
        Self { runner, operator, writer, has_mouse, display, is_closed: false }
    }

    /// Lets time pass and the operator act, and stores what has ended. It fails once a result
    /// cannot be stored, since the participant's work would then be for nothing.
    pub fn update(&mut self, now: f64, health: &[String]) -> anyhow::Result<()> {
        self.runner.pass_time(now);
        self.operator.update(&mut self.runner, health);
        self.writer.store(self.runner.take_records())
    }

    /// The tracked hands that have come to something, which feel or hear it as in the editor.
    pub fn take_ticks(&mut self) -> Vec<Role> {
        let tick = |event| if let Event::Tick(role) = event { Some(role) } else { None };
        let events = self.runner.interaction_mut().take_events().into_iter();
        events.filter_map(tick).filter(|_| !self.has_mouse).collect()
    }

    /// The settings that the display is to follow.
    pub fn settings(&self) -> &TrialSettings {
        &self.runner.step().settings
    }

    pub fn is_over(&self) -> bool {
        self.is_closed || self.runner.is_over()
    }

    /// Progress and tracking, in a line.
    pub fn status(&self) -> &str {
        &self.operator.status
    }

    /// What the operator is told in the scene. Only at a desk is that not the participant's alone.
    pub fn operators_note(&self) -> Option<String> {
        (self.display == DisplayKind::Desktop && self.runner.is_paused())
            .then(|| self.operator.note())
    }

    /// Takes an event of the desktop window, and says whether the editor is to leave it alone.
    pub fn takes(&mut self, event: &WindowEvent) -> bool {
        match event {
            WindowEvent::CloseRequested => {
                self.is_closed = true;
                true
            }
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } => {
                self.operator.key(&mut self.runner, event) || !self.has_mouse
            }
            _ => !self.has_mouse,
        }
    }

    /// Waits until all is on disk. It returns the runner, which knows how far it came.
    pub fn finish(mut self) -> anyhow::Result<Runner> {
        self.runner.stop();
        self.writer.store(self.runner.take_records())?;
        self.writer.finish()?;
        Ok(self.runner)
    }
}
