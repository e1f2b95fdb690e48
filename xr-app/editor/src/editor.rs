//! The editor's state, and the few recorded steps by which its drawings and viewers change.

use std::collections::{BTreeMap, VecDeque};
use std::ops::{Index, IndexMut};
use std::path::PathBuf;

use skein_devices::{InputFrame, Role};
use skein_interact::technique::Technique;
use skein_interact::{Action, Event, Interaction, Refusal, Request, Source, Start};
use skein_plugins::RunLimits;
use skein_scene::Document;
use skein_space::Placement;
use skein_view::Drawing;

use crate::command::{Command, Error, MenuRow, PanelPage, PluginCommand, UnsavedWork};
use crate::ids::{TabId, ViewerId};
use crate::import::Reading;
use crate::model::Model;
use crate::opened::Opened;
use crate::plugins::{Catalogue, Exchange};
use crate::preferences::PreferenceFile;
use crate::recording::{Recorder, RecordingOutput};
use crate::services::{Services, Task};
use crate::target::SaveTarget;
use crate::viewer::{TabView, Viewer};

/// How an editor is used.
#[derive(Default)]
pub struct Options {
    /// Where all input is recorded.
    pub recording: Option<RecordingOutput>,
    /// Whether a recording is the input. Its questions were answered when it was made, so nobody is
    /// asked anything, no file is replaced, and the preferences are neither read nor stored.
    pub is_replay: bool,
    /// The file that the first document is written to at the end, so that closing it need not ask.
    pub output: Option<PathBuf>,
    /// Plug-ins to offer beside the installed ones. Each is read anew for each run, and runs again
    /// when its file changes.
    pub plugin_files: Vec<String>,
    /// What each plug-in's run may take.
    pub limits: RunLimits,
}

/// The open documents. Indexing expects the id of one that is there.
pub(crate) struct Models(pub BTreeMap<TabId, Model>);

/// The people at this machine, and its guests. Indexing expects the id of one who is there.
pub(crate) struct Viewers {
    pub local: Vec<Viewer>,
    pub guests: BTreeMap<ViewerId, Viewer>,
}

/// Open documents, the people who view them, and the queue of their commands.
pub struct Editor {
    pub(crate) services: Services,
    /// Never empty.
    pub(crate) models: Models,
    pub(crate) viewers: Viewers,
    /// Commands that the one being carried out has led to, or that a menu's row has sent.
    pub(crate) queue: VecDeque<(ViewerId, Command)>,
    pub(crate) recorder: Option<Recorder>,
    pub(crate) is_replay: bool,
    pub(crate) output: Option<SaveTarget>,
    pub(crate) limits: RunLimits,
    pub(crate) catalogue: Catalogue,
    pub(crate) exchange: Exchange,
    pub(crate) preferences: PreferenceFile,
    /// What has been copied, from any document.
    pub(crate) copied: Option<Document>,
    pub(crate) readings: Vec<(ViewerId, Task<Reading>)>,
    pub(crate) techniques: Vec<(ViewerId, Task<Technique>)>,
    pub(crate) exports: Vec<(ViewerId, Task<Vec<String>>)>,
    pub(crate) pictures: Vec<(ViewerId, TabId, Task<skein_scene::Edit>)>,
    /// What closed documents still have to do on disk.
    pub(crate) leftovers: Vec<Task<()>>,
    pub(crate) wants_headset: bool,
    /// What the others in a shared drawing call the person here.
    pub(crate) name: String,
    next_tab: TabId,
}

impl Editor {
    /// An editor with one document and the main viewer. [`begin`](Self::begin) lays the document out.
    pub fn new(services: Services, opened: Opened, start: &Start, options: Options) -> Self {
        let Options { recording, is_replay, output, plugin_files, limits } = options;
        let recorder = recording.map(|to| Recorder::new(&services, to, start, &opened.document));
        let files = &*services.files;
        let output = output.map(|path| match &opened.file {
            Some((read, stamp)) if files.canonical(read) == files.canonical(&path) => {
                SaveTarget { path, replaceable: Some(*stamp) }
            }
            _ => SaveTarget::as_it_is(files, &path),
        });
        let mut model = Model::new(&services, opened, start.placement);
        let interaction = Interaction::new(ViewerId::MAIN.author(), &mut model.drawing, start);
        let mut editor = Self {
            preferences: PreferenceFile::load(&services, !is_replay),
            services,
            models: Models([(TabId::FIRST, model)].into()),
            viewers: Viewers {
                local: vec![Viewer::new(TabId::FIRST, interaction)],
                guests: BTreeMap::new(),
            },
            queue: VecDeque::new(),
            recorder,
            is_replay,
            output,
            limits,
            catalogue: Catalogue::new(plugin_files),
            exchange: Exchange::default(),
            copied: None,
            readings: Vec::new(),
            techniques: Vec::new(),
            exports: Vec::new(),
            pictures: Vec::new(),
            leftovers: Vec::new(),
            wants_headset: false,
            name: String::new(),
            next_tab: TabId(1),
        };
        editor.turn_to_suit(ViewerId::MAIN);
        editor
    }

    /// The services that the editor was given.
    pub fn services(&self) -> &Services {
        &self.services
    }

    /// Whether every document has been closed.
    pub fn is_over(&self) -> bool {
        self.open_tabs().next().is_none()
    }

    /// Whether the person wishes to be in the headset. Whoever has the displays follows this.
    pub fn wants_headset(&self) -> bool {
        self.wants_headset
    }

    /// Says that the headset has been entered or left for another reason than a command.
    pub fn set_wants_headset(&mut self, wants_headset: bool) {
        self.wants_headset = wants_headset;
    }

    /// The drawing that a viewer is shown, for the questions that build an index: picking, the centroid.
    pub fn drawing_mut(&mut self, viewer: ViewerId) -> &mut Drawing {
        &mut self.models[self.viewers[viewer].shown].drawing
    }

    /// Takes one input frame of a viewer's, and returns the hands that have come to something.
    pub fn frame(&mut self, viewer: ViewerId, frame: &InputFrame) -> Vec<Role> {
        let tab = self.viewers[viewer].shown;
        if let Some(recorder) = &mut self.recorder {
            recorder.frame((viewer, tab), frame);
        }
        let (interaction, drawing) = self.hands(viewer, tab);
        let events = interaction.advance(drawing, frame);
        self.follow(tab);
        let ticks = self.take_events(viewer, tab, events);
        self.run_queue();
        ticks
    }

    /// Says where a viewer's next frames come from, unless they have been coming from there.
    pub fn set_source(&mut self, viewer: ViewerId, source: &Source) {
        if self.viewers[viewer].interaction().source() != source {
            self.send(viewer, Action::ChangeSource(source.clone()));
        }
    }

    /// Adds a person, who starts at the main viewer's tab with a view and an undo history of their own.
    pub fn add_viewer(&mut self) -> ViewerId {
        let (id, main) = (ViewerId(self.viewers.local.len() as u32), &self.viewers[ViewerId::MAIN]);
        let (tab, start) = (main.shown, Start { placement: None, ..main.interaction().start() });
        if let Some(recorder) = &mut self.recorder {
            recorder.join();
        }
        let interaction = Interaction::new(id.author(), &mut self.models[tab].drawing, &start);
        self.viewers.local.push(Viewer::new(tab, interaction));
        self.follow(tab);
        id
    }

    /// Adds a guest's viewer, in place of any that had the id. It is never drawn.
    pub(crate) fn add_guest_viewer(&mut self, id: ViewerId, tab: TabId) {
        if let Some(recorder) = &mut self.recorder {
            recorder.guest((id, tab));
        }
        let home = self.viewers[ViewerId::MAIN].interaction().start().home;
        let start =
            Start { home, placement: Some(Placement::IDENTITY), settings: Default::default() };
        let interaction = Interaction::new(id.author(), &mut self.models[tab].drawing, &start);
        self.viewers.guests.insert(id, Viewer::new(tab, interaction));
    }

    /// Shows a line in a viewer's HUD.
    pub fn say(&mut self, viewer: ViewerId, text: impl Into<String>) {
        self.hands(viewer, self.viewers[viewer].shown).0.say(text);
    }

    /// Shows an error in a viewer's HUD, and keeps it on standard error.
    pub fn complain(&mut self, viewer: ViewerId, text: impl Into<String>) {
        self.complain_in(viewer, self.viewers[viewer].shown, text.into());
    }

    pub(crate) fn complain_in(&mut self, viewer: ViewerId, tab: TabId, text: String) {
        tracing::warn!("{text}");
        self.hands(viewer, tab).0.complain(text);
    }

    /// Tells a viewer why something did nothing. What merely did not suit the moment is not logged.
    pub(crate) fn report(&mut self, viewer: ViewerId, tab: TabId, error: &Error) {
        match error {
            Error::Failed(_) => tracing::warn!("{error}"),
            Error::Refused(Refusal::Edit(cause)) => self.log_refusal(tab, cause),
            Error::Refused(Refusal::Unsuitable(_)) => {}
        }
        self.hands(viewer, tab).0.complain(error.to_string());
    }

    pub(crate) fn open_tabs(&self) -> impl DoubleEndedIterator<Item = TabId> + Clone {
        self.models.0.iter().filter(|(_, model)| !model.is_closed).map(|(&tab, _)| tab)
    }

    /// The people at this machine who have been shown a tab.
    pub(crate) fn viewers_of(&self, tab: TabId) -> Vec<ViewerId> {
        let viewers = (0..).map(ViewerId).zip(&self.viewers.local);
        viewers.filter(|(_, viewer)| viewer.tabs.contains_key(&tab)).map(|(id, _)| id).collect()
    }

    pub(crate) fn has_guest(&self, viewer: ViewerId, tab: TabId) -> bool {
        self.viewers.guests.get(&viewer).is_some_and(|guest| guest.shown == tab)
    }

    /// A viewer's hands on a tab that they have been shown, and its drawing.
    pub(crate) fn hands(
        &mut self,
        viewer: ViewerId,
        tab: TabId,
    ) -> (&mut Interaction, &mut Drawing) {
        let view = self.viewers[viewer].tabs.get_mut(&tab).expect("the viewer was shown the tab");
        (&mut view.interaction, &mut self.models[tab].drawing)
    }

    /// Records an action and carries it out.
    pub(crate) fn act(
        &mut self,
        viewer: ViewerId,
        tab: TabId,
        action: Action,
    ) -> Result<(), Error> {
        if let Some(recorder) = &mut self.recorder {
            recorder.action((viewer, tab), &action);
        }
        let is_opening = matches!(action, Action::FinishJob { label: None, .. });
        let was_untouched = !self.models[tab].has_unsaved_work();
        let (interaction, drawing) = self.hands(viewer, tab);
        let outcome = interaction.run(drawing, action);
        // The layout that opening a file calls for is no unsaved work, but an edit made meanwhile is.
        if is_opening && was_untouched {
            let model = &mut self.models[tab];
            model.saved_revision = Some(model.revision());
            model.journal.skip_to(model.drawing.store());
        }
        self.follow(tab);
        self.take_events(viewer, tab, outcome?);
        Ok(())
    }

    /// Opens a menu of the program's own in front of a viewer.
    pub(crate) fn ask(
        &mut self,
        viewer: ViewerId,
        tab: TabId,
        title: String,
        rows: Vec<MenuRow>,
    ) -> Result<(), Error> {
        let (answers, commands) = rows.into_iter().unzip();
        self.act(viewer, tab, Action::Ask { title, answers })?;
        self.viewers[viewer].tabs.entry(tab).and_modify(|view| view.answers = commands);
        Ok(())
    }

    /// Lets the journal and every viewer catch up with a document.
    pub(crate) fn follow(&mut self, tab: TabId) {
        let model = &mut self.models[tab];
        // A guest's edits are in the host's journal.
        if !model.is_closed && !model.drawing.store().is_replica() {
            model.journal.follow(model.drawing.store());
        }
        for view in self.viewers.local.iter_mut().filter_map(|viewer| viewer.tabs.get_mut(&tab)) {
            view.interaction.follow(&mut model.drawing);
        }
    }

    pub(crate) fn add_tab(&mut self, opened: Opened, placement: Option<Placement>) -> TabId {
        let tab = self.next_tab;
        self.next_tab.0 += 1;
        if let Some(recorder) = &mut self.recorder {
            recorder.open(&opened, placement);
        }
        self.models.0.insert(tab, Model::new(&self.services, opened, placement));
        tab
    }

    /// Shows a viewer a tab. What their hands were doing in the last one ends there.
    pub(crate) fn show_tab(&mut self, viewer: ViewerId, tab: TabId) {
        let left = self.viewers[viewer].shown;
        if left == tab {
            return;
        }
        if let Some(recorder) = &mut self.recorder {
            recorder.show((viewer, tab));
        }
        let (interaction, drawing) = self.hands(viewer, left);
        // A question stays open until the person comes back to it.
        if interaction.feedback(drawing).menu.is_none() {
            _ = interaction.run(drawing, Action::Finish);
        }
        let (start, source) = (interaction.start(), interaction.source().clone());
        self.follow(left);

        let (model, person) = (&mut self.models[tab], &mut self.viewers[viewer]);
        let placement = model.placement.filter(|_| viewer == ViewerId::MAIN);
        person.shown = tab;
        person.tabs.entry(tab).or_insert_with(|| {
            let (author, start) = (viewer.author(), Start { placement, ..start });
            let mut interaction = Interaction::new(author, &mut model.drawing, &start);
            _ = interaction.run(&mut model.drawing, Action::ChangeSource(source));
            TabView::new(interaction)
        });
        self.follow(tab);
        self.turn_to_suit(viewer);
    }

    /// A scene opens at its outline, which other documents do not have.
    fn turn_to_suit(&mut self, viewer: ViewerId) {
        let viewer = &mut self.viewers[viewer];
        if self.models[viewer.shown].scene.is_some() {
            viewer.panel.page = PanelPage::Outline;
        } else if viewer.panel.page == PanelPage::Outline {
            viewer.panel.page = PanelPage::Find;
        }
    }

    /// Queues what the hands have asked for, and returns their ticks.
    fn take_events(&mut self, viewer: ViewerId, tab: TabId, events: Vec<Event>) -> Vec<Role> {
        let mut ticks = Vec::new();
        for event in events {
            match event {
                Event::Tick(role) => ticks.push(role),
                Event::TechniqueFailed(cause) => tracing::warn!("{cause}"),
                Event::Refused(cause) => self.log_refusal(tab, &cause),
                // What a replay's hands asked for follows in the recording. Only the panel is theirs.
                Event::Request(request) if self.is_replay && request != Request::Panel => {}
                Event::Request(request) => {
                    let commands = self.commands_of(viewer, tab, request);
                    self.queue.extend(commands.into_iter().map(|command| (viewer, command)));
                }
            }
        }
        ticks
    }

    fn commands_of(&self, viewer: ViewerId, tab: TabId, request: Request) -> Vec<Command> {
        vec![match request {
            Request::Save => Command::Save,
            Request::Quit if self.view_of(viewer, tab).interaction().settings().is_immersed() => {
                Command::ConfirmQuit
            }
            Request::Quit => Command::Quit(UnsavedWork::Ask),
            Request::LayOut => PluginCommand::RunPlain(skein_plugins::DEFAULT_LAYOUT.into()).into(),
            Request::Stop => PluginCommand::Stop.into(),
            Request::Plugins => PluginCommand::OpenMenu.into(),
            Request::Panel => Command::TogglePanel,
            Request::RezeroHead => Command::RezeroHead,
            Request::Headset => Command::ToggleHeadset,
            Request::Answer(row) => {
                return self.viewers[viewer].tabs[&tab]
                    .answers
                    .get(row)
                    .cloned()
                    .unwrap_or_default();
            }
        }]
    }

    fn log_refusal(&self, tab: TabId, cause: &skein_scene::EditError) {
        tracing::warn!("{}: an edit was refused: {cause}", self.models[tab].title);
    }
}

impl Index<TabId> for Models {
    type Output = Model;

    fn index(&self, tab: TabId) -> &Model {
        &self.0[&tab]
    }
}

impl IndexMut<TabId> for Models {
    fn index_mut(&mut self, tab: TabId) -> &mut Model {
        self.0.get_mut(&tab).expect("the tab is open")
    }
}

impl Index<ViewerId> for Viewers {
    type Output = Viewer;

    fn index(&self, viewer: ViewerId) -> &Viewer {
        self.local.get(viewer.0 as usize).unwrap_or_else(|| &self.guests[&viewer])
    }
}

impl IndexMut<ViewerId> for Viewers {
    fn index_mut(&mut self, viewer: ViewerId) -> &mut Viewer {
        let local = self.local.get_mut(viewer.0 as usize);
        local.or(self.guests.get_mut(&viewer)).expect("the viewer is there")
    }
}
