//! A study as a session.

use std::time::Duration;

use skein_devices::{InputFrame, Role};
use skein_editor::{Command, ViewerId};
use skein_interact::{Action, Source};
use skein_space::DrawingPoint;
use skein_space::Pose;
use skein_study::design::DisplayKind;
use skein_study::{ParticipantFolder, Runner};
use skein_ui::Subject;
use skein_view::picking::{Hit, Probe};
use winit::event::WindowEvent;

use super::operator::Operator;
use super::writer::Writer;
use crate::session::{Session, Surroundings};

/// A study under way. Its participant is the main viewer, and there is no other.
pub struct LiveStudy {
    runner: Runner,
    operator: Operator,
    writer: Writer,
    /// Whether the participant has the mouse. If not, no slip of the operator's reaches a trial.
    has_mouse: bool,
    display: DisplayKind,
    is_closed: bool,
}

impl LiveStudy {
    /// Starts to store the runner's results in a folder, and to listen to the operator's terminal.
    pub fn new(
        runner: Runner,
        folder: ParticipantFolder,
        display: DisplayKind,
        has_mouse: bool,
    ) -> Self {
        let (operator, writer) = (Operator::start(), Writer::start(folder));
        Self { runner, operator, writer, has_mouse, display, is_closed: false }
    }

    /// Waits until all is on disk. It returns the runner, which knows how far it came.
    pub fn finish(mut self) -> anyhow::Result<Runner> {
        self.runner.stop();
        self.writer.store(self.runner.take_records())?;
        self.writer.finish()?;
        Ok(self.runner)
    }
}

impl Session for LiveStudy {
    /// It fails once a result cannot be stored, since the participant's work would then be for nothing.
    fn update(&mut self, now: f64, faults: &[String]) -> anyhow::Result<bool> {
        self.runner.pass_time(now);
        self.operator.update(&mut self.runner, faults);
        self.runner
            .take_failure()
            .inspect(|cause| tracing::warn!("The trial was stopped: {cause}"));
        self.writer.store(self.runner.take_records()).map(|()| true)
    }

    fn is_over(&self) -> bool {
        self.is_closed || self.runner.is_over()
    }

    fn pace(&self) -> Option<Duration> {
        Some(Duration::ZERO)
    }

    /// At a desk the window is the participant's, who is not to see the condition or the notes.
    fn title(&self, _: ViewerId) -> String {
        if self.display == DisplayKind::Desktop {
            "Skein study".into()
        } else {
            self.operator.status.clone()
        }
    }

    fn operator_status(&self) -> Vec<String> {
        self.operator.lines_shown.clone()
    }

    fn subject(&self, _: ViewerId) -> Subject<'_> {
        Subject::Study(&self.runner)
    }

    fn pick(&mut self, _: ViewerId, probe: Probe) -> Option<Hit> {
        self.runner.drawing_mut().pick(&probe)
    }

    fn centroid(&mut self, _: ViewerId) -> Option<DrawingPoint> {
        self.runner.drawing_mut().centroid()
    }

    fn frame(&mut self, _: ViewerId, source: &Source, frame: &InputFrame) {
        if self.runner.interaction().source() != source {
            self.runner.act(Action::ChangeSource(source.clone()));
        }
        self.runner.frame(frame);
    }

    fn take_ticks(&mut self) -> Vec<Role> {
        self.runner.take_ticks()
    }

    fn send(&mut self, _: ViewerId, command: Command) {
        match command {
            Command::Act(action) => self.runner.act(action),
            Command::Quit(_) => self.is_closed = true,
            _ => {}
        }
    }

    fn surround(&mut self, _: ViewerId, surroundings: Surroundings) {
        if *self.runner.home() != surroundings.home {
            self.runner.act(Action::MoveHome(surroundings.home));
        }
    }

    fn complain(&mut self, text: String) {
        tracing::warn!("{text}");
    }

    fn wants_headset(&self) -> bool {
        self.display == DisplayKind::Headset
    }

    /// Trials on another display would be another condition.
    fn do_without_headset(&mut self) -> bool {
        false
    }

    fn head(&self, tracked: Option<Pose>) -> Option<Pose> {
        tracked.filter(|_| self.runner.step().settings.head_tracking != Some(false))
    }

    fn ipd(&self, usual: f64) -> f64 {
        if self.runner.step().settings.stereo == Some(false) { 0.0 } else { usual }
    }

    fn frame_presented(&mut self, now: f64) {
        self.runner.frame_presented(now);
    }

    fn intercept(&mut self, event: &WindowEvent) -> bool {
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
}
