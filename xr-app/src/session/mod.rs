//! One open document: the hands at work on it, its plug-in, its journal, and saving it.

mod journal;
mod plugins;
pub mod recording;
mod saving;
mod scene;

use std::path::PathBuf;

use skein_devices::{InputFrame, Role};
use skein_interact::{Action, Command, Event, Interaction, Item, Request, Settings, Workspace};
use skein_outline::SceneGraph;
use skein_scene::{Document, Edit};

use self::journal::{Journal, Unsaved};
use self::plugins::Plugins;
pub use self::plugins::{Offer, Progress, offers};
use self::recording::Recorder;
use self::saving::{Saver, Saving};
pub use self::scene::read_scene;
use crate::study::LiveStudy;

/// A document as it was read.
pub struct Opened {
    pub document: Document,
    /// What the window and the HUD call it.
    pub title: String,
    /// The file that it came from, if any.
    pub path: Option<PathBuf>,
    /// Whether that file's format can hold all that an edit may add.
    pub is_native: bool,
    /// The scene that it is the graph of, if it came from a scene file.
    pub scene: Option<SceneGraph>,
}

impl Opened {
    /// A document that comes from no file.
    pub fn unnamed(title: &str, document: Document) -> Self {
        Self { document, title: title.into(), path: None, is_native: false, scene: None }
    }
}

/// What a session leaves to the program around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    Panel,
    Saved,
    Tick(Role),
    RezeroHead,
    Headset,
}

pub struct Session {
    /// Only for looking: whatever changes it goes through the session, which records it.
    interaction: Interaction,
    title: String,
    path: Option<PathBuf>,
    scene: Option<SceneGraph>,
    saver: Saver,
    saved_revision: u64,
    plugins: Plugins,
    journal: Journal,
    /// An earlier run's work on this file, until the person has said what to do with it.
    unsaved: Option<Unsaved>,
    recorder: Option<Recorder>,
    /// A replay's requests were answered when it was recorded, and must not save over files now.
    is_replay: bool,
    /// Whether the document is written elsewhere at the end, so that closing need not ask.
    is_saved_at_end: bool,
    closes_when_saved: bool,
    is_closed: bool,
    signals: Vec<Signal>,
    /// Counts the documents that the session has held, so that a renderer can tell them apart.
    generation: u32,
    /// While there is one, it takes all input, and its drawing is the one that is shown.
    pub study: Option<Box<LiveStudy>>,
}

/// How a session is used.
#[derive(Default)]
pub struct Options {
    pub recorder: Option<Recorder>,
    pub is_replay: bool,
    pub is_saved_at_end: bool,
}

impl Session {
    pub fn new(opened: Opened, start: &recording::Start, options: Options) -> Self {
        let Opened { document, title, path, is_native, scene } = opened;
        let unsaved = Unsaved::find(path.as_deref());
        let journal = Journal::start(path.as_deref(), document.clone());
        let workspace = Workspace::new(document, start.home, start.placement);
        Self {
            interaction: Interaction::new(workspace, start.settings.clone()),
            saver: Saver::new(path.as_deref(), is_native),
            title,
            path,
            scene,
            saved_revision: 0,
            plugins: Plugins::default(),
            journal,
            unsaved,
            recorder: options.recorder,
            is_replay: options.is_replay,
            is_saved_at_end: options.is_saved_at_end,
            closes_when_saved: false,
            is_closed: false,
            signals: Vec::new(),
            generation: 0,
            study: None,
        }
    }

    /// A session with no document of its own, which shows a study's.
    pub fn of_study(study: LiveStudy) -> Self {
        let (home, opened) = (*study.runner.home(), Opened::unnamed("Study", Document::default()));
        let start = recording::Start { home, placement: None, settings: Settings::default() };
        Self { study: Some(Box::new(study)), ..Self::new(opened, &start, Options::default()) }
    }

    pub fn interaction(&self) -> &Interaction {
        self.study.as_ref().map_or(&self.interaction, |study| study.runner.interaction())
    }

    pub fn workspace(&self) -> &Workspace {
        &self.interaction().workspace
    }

    /// For the workspace's queries and queues. Changes go through [`command`](Self::command).
    pub fn workspace_mut(&mut self) -> &mut Workspace {
        let study = self.study.as_mut().map(|study| study.runner.interaction_mut());
        &mut study.unwrap_or(&mut self.interaction).workspace
    }

    pub fn title(&self) -> &str {
        self.study.as_ref().map_or(&self.title, |study| study.status())
    }

    /// The file that it came from, or was last saved to.
    pub fn path(&self) -> Option<&std::path::Path> {
        self.path.as_deref()
    }

    /// Saves to another file of the native format, which is the one that is saved to from then on.
    pub fn save_as(&mut self, path: &std::path::Path) {
        self.saver.wait().into_iter().for_each(|saving| self.saved(saving));
        self.saver = Saver::new(Some(path), true);
        self.answer(Request::Save);
    }

    pub fn scene(&self) -> Option<&SceneGraph> {
        self.scene.as_ref()
    }

    pub fn generation(&self) -> u32 {
        self.study.as_ref().map_or(self.generation, |study| study.runner.generation())
    }

    pub fn has_unsaved_work(&self) -> bool {
        self.interaction.workspace.editor().revision() != self.saved_revision
    }

    pub fn is_recording(&self) -> bool {
        self.recorder.is_some()
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed || self.study.as_ref().is_some_and(|study| study.is_over())
    }

    /// Whether something will happen without any input.
    pub fn is_working(&self) -> bool {
        self.plugins.is_working() || self.saver.is_busy()
    }

    /// Whether the layout that opening the file called for is still running.
    pub fn is_opening(&self) -> bool {
        self.plugins.job.as_ref().is_some_and(|job| job.is_opening())
    }

    pub fn progress(&self) -> Option<&Progress> {
        self.plugins.job.as_ref().map(|job| job.progress())
    }

    pub fn take_signals(&mut self) -> Vec<Signal> {
        std::mem::take(&mut self.signals)
    }

    /// Shows a line in the HUD.
    pub fn say(&mut self, text: String) {
        self.interaction.say(text);
    }

    /// Shows an error in the HUD, and keeps it on standard error.
    pub fn complain(&mut self, text: String) {
        tracing::warn!("{text}");
        self.interaction.complain(text);
    }

    pub fn frame(&mut self, frame: &InputFrame) {
        if let Some(study) = &mut self.study {
            return study.runner.frame(frame);
        }
        self.record(|recorder| recorder.frame(frame));
        self.interaction.advance(frame);
        self.follow_up();
    }

    pub fn command(&mut self, command: Command) {
        if let Some(study) = &mut self.study {
            return study.runner.command(command);
        }
        self.record(|recorder| recorder.command(&command));
        let is_opened_anew = matches!(command, Command::Landed { label: None, .. });
        self.interaction.command(command);
        if is_opened_anew {
            self.saved_revision = 0;
            self.restart_journal();
        }
        self.follow_up();
    }

    /// Takes in what other threads have done, without waiting, and says whether there was anything.
    /// It fails if a graph that has no positions cannot be laid out.
    pub fn poll(&mut self) -> anyhow::Result<bool> {
        let was_working = self.is_working();
        if let Some(saving) = self.saver.poll() {
            self.saved(saving);
        }
        if let Some(trouble) = self.journal.trouble() {
            self.complain(format!("Unsaved work cannot be kept against a crash: {trouble}"));
        }
        self.record(Recorder::flush);
        self.poll_plugins()?;
        Ok(was_working)
    }

    /// Says what is to become of an earlier run's unsaved work on this file, if there is any.
    pub fn offer_recovery(&mut self, can_ask: bool) {
        let Some(unsaved) = &self.unsaved else { return };
        let edits = format!(
            "{} unsaved edit{}",
            unsaved.count(),
            if unsaved.count() == 1 { "" } else { "s" }
        );
        tracing::warn!(
            "{}: an earlier run left {edits}. `--recover` brings that work back",
            self.title
        );
        if can_ask && self.recorder.is_none() && !self.is_replay {
            let answers =
                [("Recover", Request::Recover), ("Discard for good", Request::DiscardRecovered)];
            let risk = if self.has_changed_since(unsaved) {
                ", and drop the file's later changes"
            } else {
                ""
            };
            self.ask(format!("Recover {edits}{risk}?"), &answers, "Decide later");
        }
    }

    /// Brings an earlier run's unsaved work back, as one undo step. It says whether there was any.
    pub fn recover(&mut self) -> anyhow::Result<bool> {
        let Some(unsaved) = &self.unsaved else { return Ok(false) };
        let (base, edits) = unsaved.read()?;
        if self.has_changed_since(unsaved) {
            tracing::warn!(
                "{}: the file has changed since that run, and the recovered drawing lacks those changes. Save it under another name to keep both",
                self.title
            );
        }
        let Workspace { home, placement, fits_layouts, .. } = *self.workspace();
        let workspace = Workspace::new(base, home, (!fits_layouts).then_some(placement));
        let (settings, source): (Settings, _) =
            (self.interaction.settings().clone(), self.interaction.source().clone());
        (self.plugins.job, self.interaction) = (None, Interaction::new(workspace, settings));
        (self.generation, self.saved_revision) = (self.generation + 1, 0);
        self.restart_journal();
        self.command(Command::Source(source));
        self.command(Command::Landed {
            label: Some("recovered work".into()),
            edit: Some(Edit::Batch(edits)),
        });
        self.unsaved.take().into_iter().for_each(|unsaved| self.journal.supersede(unsaved));
        Ok(true)
    }

    fn has_changed_since(&self, unsaved: &Unsaved) -> bool {
        self.path.as_deref().is_some_and(|file| unsaved.is_older_than(file))
    }

    /// Closes the session, or first asks what is to become of its unsaved work.
    pub fn request_close(&mut self) {
        self.end_live();
        let is_carrying = self.interaction.feedback().carried.is_some();
        if (self.has_unsaved_work() || is_carrying) && !self.is_saved_at_end && !self.is_replay {
            let answers = [
                ("Save and close", Request::SaveAndQuit),
                ("Close without saving", Request::DiscardAndQuit),
            ];
            self.ask(format!("Save {}?", self.title), &answers, "Keep editing");
        } else {
            self.is_closed = true;
        }
    }

    /// Ends the session, and gives its document to `save`, which says whether the file holds all of it.
    /// Work that is then still unsaved, and that the person has not given up, stays in the journal.
    pub fn finish(
        mut self,
        save: Option<impl FnOnce(&Document) -> anyhow::Result<bool>>,
    ) -> anyhow::Result<()> {
        self.interaction.finish();
        self.end_live();
        self.follow_up();
        self.saver.wait().into_iter().for_each(|saving| self.saved(saving));
        let is_safe = match save {
            Some(save) => save(&self.workspace_mut().snapshot())?,
            None => self.is_closed,
        };
        if is_safe || self.is_replay || !self.has_unsaved_work() {
            self.journal.discard();
        }
        self.recorder.map_or(Ok(()), |mut recorder| recorder.flush())
    }

    fn ask(&mut self, title: String, answers: &[(&str, Request)], neither: &str) {
        let answers =
            answers.iter().map(|&(label, request)| Item::new(label, Action::Request(request)));
        self.command(Command::Ask {
            title,
            items: answers.chain([Item::new(neither, Action::Close)]).collect(),
        });
    }

    fn restart_journal(&mut self) {
        let journal = Journal::start(self.path.as_deref(), self.interaction.workspace.snapshot());
        std::mem::replace(&mut self.journal, journal).discard();
    }

    /// A recording that cannot be written ends there; the session goes on.
    fn record(&mut self, write: impl FnOnce(&mut Recorder) -> anyhow::Result<()>) {
        if let Some(Err(error)) = self.recorder.as_mut().map(write) {
            self.recorder = None;
            self.complain(format!("The recording has stopped: {error:#}"));
        }
    }

    /// Journals what the hands have just committed, and does what they have asked for.
    fn follow_up(&mut self) {
        self.journal.append(self.interaction.workspace.take_committed());
        for event in self.interaction.take_events() {
            match event {
                Event::Tick(_) if self.interaction.source().is_mouse => {}
                Event::Tick(role) => self.signals.push(Signal::Tick(role)),
                Event::Panel => self.signals.push(Signal::Panel),
                Event::Refused(reason) => {
                    tracing::warn!("{}: an edit was refused: {reason}", self.title)
                }
                Event::Request(_) if self.is_replay => {}
                Event::Request(request) => self.answer(request),
            }
        }
    }

    fn answer(&mut self, request: Request) {
        match request {
            Request::Save | Request::SaveAndQuit => {
                self.end_live();
                self.closes_when_saved = request == Request::SaveAndQuit;
                self.saver.wait().into_iter().for_each(|saving| self.saved(saving));
                let revision = self.workspace().editor().revision();
                self.saver.start(self.interaction.workspace.snapshot(), revision);
            }
            Request::LayOut => self.lay_out(false),
            Request::Stop => self.stop(),
            Request::Plugins => self.open_plugins(),
            Request::Row(number) => self.choose_row(number),
            Request::RunAgain => self.run_again(),
            Request::PlayOrPause => self.play_or_pause(),
            Request::SingleStep => self.single_step(),
            Request::Check => self.toggle_check(),
            Request::RezeroHead => self.signals.push(Signal::RezeroHead),
            Request::Headset => self.signals.push(Signal::Headset),
            Request::Quit => self.request_close(),
            Request::DiscardAndQuit => self.is_closed = true,
            Request::Recover => {
                if let Err(error) = self.recover() {
                    self.complain(format!("The unsaved work cannot be recovered: {error:#}"));
                }
            }
            Request::DiscardRecovered => self.unsaved.take().into_iter().for_each(Unsaved::discard),
        }
    }

    fn saved(&mut self, Saving { path, revision, outcome, spared }: Saving) {
        let closes = std::mem::take(&mut self.closes_when_saved);
        if let Err(error) = outcome {
            return self.complain(format!("Not saved: {error}"));
        }
        self.saved_revision = revision;
        self.title = file_title(&path);
        let saved = format!("Saved {}", path.display());
        match spared.as_deref().map(file_title) {
            Some(old) => {
                self.complain(format!("{saved}, as {old} has been changed by another program"))
            }
            None => self.say(saved),
        }
        if !self.has_unsaved_work() {
            self.journal.mark_saved(&path);
            self.is_closed |= closes;
        }
        self.path = Some(path);
        self.signals.push(Signal::Saved);
    }
}

/// What a file is called in a title.
pub fn file_title(path: &std::path::Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}
