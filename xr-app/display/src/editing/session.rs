//! The editor as a session, which never holds the frame's thread for long.
//!
//! With a large drawing, every call of the editor is made on a worker thread, and waited for. Nearly
//! all return at once. When one does not, the frames go on with a [`StandIn`], and later calls queue
//! up behind it. So the editor takes the same calls in the same order, however long each lasts.

use std::sync::mpsc;
use std::time::{Duration, Instant};

use skein_devices::{InputFrame, Role};
use skein_editor::{Command, Editor, ViewerId};
use skein_interact::Source;
use skein_space::{DrawingPoint, Pose};
use skein_ui::{Panel, Subject};
use skein_view::Drawing;
use skein_view::picking::{Hit, Probe};

use super::playback::Playback;
use super::seated::{SeatedEditor, SessionState};
use super::stand_in::StandIn;
use super::steps::Steps;
use super::worker::Worker;
use crate::session::{Session, Surroundings};

/// How long one round of the frame loop waits for the editor, in all.
const PATIENCE: Duration = Duration::from_micros(1500);

/// The editor, with a panel for each of its viewers.
pub struct EditorSession {
    place: Place,
    waiting: Steps,
    worker: Worker<Box<SeatedEditor>>,
    /// What this round of the frame loop has left of its patience.
    patience: Duration,
    /// Whether the editor has come back from work that no frame has shown yet.
    has_returned: bool,
    last_viewer: ViewerId,
}

/// Where the editor is.
enum Place {
    Here(Box<SeatedEditor>),
    Away(StandIn),
}

impl EditorSession {
    /// With a `playback`, that is all the input there is.
    pub fn new(
        editor: Editor,
        surroundings: Surroundings,
        playback: Option<Playback>,
    ) -> std::io::Result<Self> {
        Ok(Self {
            place: Place::Here(SeatedEditor::new(editor, surroundings, playback).into()),
            waiting: Steps::default(),
            worker: Worker::spawn("editor")?,
            patience: PATIENCE,
            has_returned: false,
            last_viewer: ViewerId::MAIN,
        })
    }

    /// The editor, to be finished, once it has taken all that it was given.
    pub fn into_editor(mut self) -> Editor {
        loop {
            self.take_back(Duration::MAX);
            if let Place::Here(mut editor) = self.place {
                self.waiting.take_by(&mut editor);
                return editor.into_editor();
            }
        }
    }

    /// Makes a call of the editor, and returns what it does unless that has to be waited for.
    pub(super) fn call<T: Send + 'static>(
        &mut self,
        call: impl FnOnce(&mut SeatedEditor) -> T + Send + 'static,
    ) -> Option<T> {
        let (sender, answer) = mpsc::channel();
        self.waiting.push_call(move |editor| _ = sender.send(call(editor)));
        self.flush();
        answer.try_recv().ok()
    }

    fn ask_drawing<T: Send + 'static>(
        &mut self,
        viewer: ViewerId,
        question: impl FnOnce(&mut Drawing) -> Option<T> + Send + 'static,
    ) -> Option<T> {
        self.call(move |editor| question(editor.drawing_mut(viewer)))?
    }

    /// Gives the editor all that waits, unless it is still at work.
    fn flush(&mut self) {
        self.take_back(Duration::ZERO);
        let Place::Here(editor) = &mut self.place else { return };
        let steps = std::mem::take(&mut self.waiting);
        if !editor.may_be_late() {
            return steps.take_by(editor);
        }
        // While every frame is slow, as when much time plays, waiting would gain nothing.
        let is_hopeless =
            !steps.has_calls() && self.worker.expected() > self.patience.max(PATIENCE);
        let (start, mut stand_in) = (Instant::now(), StandIn::of(editor));
        for (viewer, source, frame) in steps.frames() {
            stand_in.frame(viewer, source, frame);
        }
        if let Place::Here(mut editor) = std::mem::replace(&mut self.place, Place::Away(stand_in)) {
            self.worker.start(move || {
                steps.take_by(&mut editor);
                editor
            });
        }
        if !is_hopeless && let Some(editor) = self.worker.wait(self.patience) {
            self.place = Place::Here(editor);
        }
        self.patience = self.patience.saturating_sub(start.elapsed());
    }

    /// Takes the editor back from late work, if that ends within the `timeout`.
    fn take_back(&mut self, timeout: Duration) {
        if matches!(self.place, Place::Away(_))
            && let Some(editor) = self.worker.wait(timeout)
        {
            self.has_returned = true;
            // It may be the last owner of a whole drawing, which takes a while to free.
            let stand_in = std::mem::replace(&mut self.place, Place::Here(editor));
            skein_view::background::spawn(move || drop(stand_in));
        }
    }

    fn state(&self) -> SessionState {
        match &self.place {
            Place::Here(editor) => editor.state(),
            Place::Away(stand_in) => stand_in.state,
        }
    }

    fn editor(&mut self) -> Option<&mut SeatedEditor> {
        if let Place::Here(editor) = &mut self.place { Some(editor) } else { None }
    }
}

impl Session for EditorSession {
    fn is_ready(&mut self) -> bool {
        self.take_back(Duration::ZERO);
        if self.waiting.has_calls() {
            self.flush();
        }
        self.editor().is_some()
    }

    fn allow(&mut self, patience: Duration) {
        self.patience = patience;
    }

    fn update(&mut self, now: f64, _: &[String]) -> anyhow::Result<bool> {
        self.waiting.push_update(now);
        self.flush();
        self.patience = PATIENCE;
        match &mut self.place {
            Place::Here(editor) => Ok(editor.take_news()? | std::mem::take(&mut self.has_returned)),
            Place::Away(stand_in) => {
                stand_in.update(now);
                Ok(true)
            }
        }
    }

    fn is_over(&self) -> bool {
        self.state().is_over
    }

    fn pace(&self) -> Option<Duration> {
        match &self.place {
            Place::Here(_) if self.has_returned => Some(Duration::ZERO),
            Place::Here(editor) => editor.pace(),
            Place::Away(_) => Some(PATIENCE),
        }
    }

    fn title(&self, viewer: ViewerId) -> String {
        let status = match &self.place {
            Place::Here(editor) => editor.subject(viewer).status,
            Place::Away(stand_in) => stand_in.subject(viewer).status,
        };
        format!("{}{}", if status.has_unsaved_work { "*" } else { "" }, status.title)
    }

    fn subject(&self, viewer: ViewerId) -> Subject<'_> {
        Subject::Editor(match &self.place {
            Place::Here(editor) => editor.subject(viewer),
            Place::Away(stand_in) => stand_in.subject(viewer),
        })
    }

    fn pick(&mut self, viewer: ViewerId, probe: Probe) -> Option<Hit> {
        self.ask_drawing(viewer, move |drawing| drawing.pick(&probe))
    }

    fn centroid(&mut self, viewer: ViewerId) -> Option<DrawingPoint> {
        self.ask_drawing(viewer, Drawing::centroid)
    }

    fn frame(&mut self, viewer: ViewerId, source: &Source, frame: &InputFrame) {
        self.waiting.push_frame(viewer, source, frame);
        if let Place::Away(stand_in) = &mut self.place {
            stand_in.frame(viewer, source, frame);
        }
        self.flush();
    }

    fn take_ticks(&mut self) -> Vec<Role> {
        self.editor().map(SeatedEditor::take_ticks).unwrap_or_default()
    }

    fn send(&mut self, viewer: ViewerId, command: Command) {
        self.call(move |editor| editor.send(viewer, command));
    }

    fn surround(&mut self, viewer: ViewerId, surroundings: Surroundings) {
        self.call(move |editor| editor.surround(viewer, surroundings));
    }

    fn complain(&mut self, text: String) {
        self.call(|editor| editor.complain(text));
    }

    fn wants_headset(&self) -> bool {
        self.state().wants_headset
    }

    fn do_without_headset(&mut self) -> bool {
        self.call(SeatedEditor::do_without_headset);
        if let Place::Away(stand_in) = &mut self.place {
            stand_in.state.wants_headset = false;
        }
        true
    }

    fn is_in_company(&self) -> bool {
        self.state().is_in_company
    }

    fn takes_input(&self) -> bool {
        !self.state().is_playback
    }

    fn may_lag(&self) -> bool {
        !self.state().is_playback
    }

    fn is_opening(&self) -> bool {
        self.state().is_opening
    }

    fn head(&self, tracked: Option<Pose>) -> Option<Pose> {
        let state = self.state();
        if state.is_playback { state.recorded_head } else { tracked }
    }

    fn add_viewer(&mut self) -> Option<ViewerId> {
        self.call(SeatedEditor::add_viewer);
        self.last_viewer = self.last_viewer.next();
        Some(self.last_viewer)
    }

    fn panel(&mut self, viewer: ViewerId) -> Option<&mut Panel> {
        self.editor()?.panel(viewer)
    }

    fn run_panels(&mut self, now: f64) {
        self.call(move |editor| editor.settle(now));
    }

    fn panel_idle_time(&self, now: f64) -> Duration {
        match &self.place {
            Place::Here(editor) => editor.panel_idle_time(now),
            Place::Away(_) => Duration::MAX,
        }
    }
}
