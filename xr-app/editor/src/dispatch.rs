//! The one queue of commands, and taking in what other threads have done.

use skein_interact::{Action, Settings, Time};
use skein_scene::Document;

use crate::command::{Command, Error, PanelPage, PluginCommand};
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};
use crate::model::Model;
use crate::opened::Opened;
use crate::preferences::Preferences;

/// Even deleting this many vertices and edges takes only a few milliseconds.
const MAX_QUICK_ELEMENTS: usize = 4000;

impl Editor {
    /// Carries out a viewer's command, and then those that it leads to.
    ///
    /// Slow work, such as a save or a plug-in's run, is only started. [`update`](Self::update) tells
    /// the viewer how it ends.
    pub fn run(&mut self, viewer: ViewerId, command: impl Into<Command>) -> Result<(), Error> {
        let outcome = self.carry_out(viewer, command.into());
        self.run_queue();
        outcome
    }

    /// Runs a command for a person, who is shown why if it does nothing.
    pub fn send(&mut self, viewer: ViewerId, command: impl Into<Command>) {
        self.queue.push_back((viewer, command.into()));
        self.run_queue();
    }

    pub(crate) fn run_queue(&mut self) {
        while let Some((viewer, command)) = self.queue.pop_front() {
            if let Err(error) = self.carry_out(viewer, command) {
                self.report(viewer, self.viewers[viewer].shown, &error);
            }
        }
    }

    fn carry_out(&mut self, viewer: ViewerId, command: Command) -> Result<(), Error> {
        let (tab, panel) = (self.viewers[viewer].shown, self.viewers[viewer].panel);
        if self.is_over() {
            return Ok(());
        }
        match command {
            Command::Act(action) => self.act(viewer, tab, action)?,
            Command::Copy => self.copy(viewer)?,
            Command::Paste => self.paste(viewer, tab)?,

            Command::New => self.open(viewer, Opened::empty())?,
            Command::Open(path) => self.start_reading(viewer, path),
            Command::ReviseImport(choices) => self.revise_import(viewer, *choices),
            Command::AcceptImport => self.accept_import(viewer)?,
            Command::CancelImport => self.viewers[viewer].import = None,
            Command::Save => self.save(viewer, tab, None)?,
            Command::SaveAs { path, replace } => self.save_as(viewer, tab, &path, replace)?,
            Command::Export { path, scope, replace } => {
                self.export(viewer, path, scope, replace)?
            }
            Command::LoadPictures(attribute) => self.load_pictures(viewer, tab, attribute),
            Command::Recover => self.recover(viewer, tab)?,
            Command::DiscardRecovered => self.discard_recovered(tab),

            Command::ShowTab(other) if self.open_tabs().any(|open| open == other) => {
                self.show_tab(viewer, other);
            }
            Command::ShowTab(_) => return Err("That tab has been closed".into()),
            Command::CycleTabs(forward) => self.show_tab(viewer, self.tab_after(tab, forward)),
            Command::Close(unsaved) => self.close(viewer, tab, unsaved)?,
            Command::Quit(unsaved) => self.quit(viewer, unsaved)?,
            Command::ConfirmQuit => self.confirm_quit(viewer, tab)?,

            Command::Plugin(command) => {
                // A run is of the window that the person sees.
                if self.view(viewer).interaction().is_playing() {
                    self.act(viewer, tab, Action::Time(Time::Play(Time::SECONDS)))?;
                }
                self.plugin_command(viewer, tab, command)?
            }
            Command::PlayOrPause => {
                let view = self.view(viewer);
                match view.pace().is_none() && view.workspace().document().timeline().is_some() {
                    true => self.act(viewer, tab, Action::Time(Time::Play(Time::SECONDS)))?,
                    false => self.plugin_command(viewer, tab, PluginCommand::PlayOrPause)?,
                }
            }
            Command::Share(command) => self.share_command(viewer, tab, command)?,
            Command::ToggleCheck => self.toggle_check(viewer, tab)?,

            Command::TogglePanel => self.open_panel(viewer, !panel.is_open),
            Command::ShowPage(page) => self.show_page(viewer, page),
            Command::ToggleHelp => self.viewers[viewer].shows_help ^= true,
            Command::Prefer(preferences) => self.preferences.set(*preferences),
            Command::ToggleHeadset => self.wants_headset ^= true,
            Command::RezeroHead if self.services.rezero_head.as_ref().is_some_and(|it| it()) => {}
            Command::RezeroHead => return Err("No tracker has the head".into()),
        }
        Ok(())
    }

    /// Takes in what other threads have done, without waiting, and says whether any was at work.
    pub fn update(&mut self) -> bool {
        let (was_working, now) = (self.is_working(), (self.services.clock)());
        let mut has_news = self.poll_watches(now);
        self.poll_catalogue();
        self.poll_exchange();
        for tab in self.open_tabs().collect::<Vec<_>>() {
            self.poll_check(tab);
            self.poll_job(tab);
            has_news |= self.poll_sharing(tab) | self.poll_journal(tab, now);
            self.poll_save(tab);
        }
        self.poll_readings();
        self.poll_exports();
        self.poll_pictures();
        self.poll_techniques();
        self.leftovers.retain(|task| task.poll().is_none());
        if let Some(Err(error)) = self.recorder.as_mut().map(|recorder| recorder.flush()) {
            self.recorder = None;
            self.complain(ViewerId::MAIN, format!("The recording has stopped: {error:#}"));
            has_news = true;
        }
        self.run_queue();
        was_working || has_news
    }

    /// Whether something will happen without any input.
    pub fn is_working(&self) -> bool {
        self.models.0.values().any(Model::is_working)
            || self.is_handling_files()
            || self.exchange.is_busy()
    }

    /// Whether a command, a frame or an update could take longer than a display's frame: a document
    /// is large, or one that could be may come.
    pub fn may_be_slow(&self) -> bool {
        let is_large = |it: &Document| it.vertex_slots() + it.edge_slots() > MAX_QUICK_ELEMENTS;
        let mut models = self.models.0.values();
        models.any(|model| is_large(model.drawing.document()) || model.left_behind.is_some())
            || self.copied.as_ref().is_some_and(is_large)
            || self.is_working()
            || self.models.0.values().any(|model| model.sharing.is_some())
            || self.viewers.local.iter().any(|viewer| viewer.import.is_some())
    }

    /// Whether a file is being read or exported, or the plug-ins are being listed.
    pub fn is_handling_files(&self) -> bool {
        let mut imports = self.viewers.local.iter().filter_map(|viewer| viewer.import.as_ref());
        !self.readings.is_empty()
            || !self.exports.is_empty()
            || !self.pictures.is_empty()
            || !self.techniques.is_empty()
            || self.catalogue.is_listing()
            || imports.any(|import| import.is_reading())
    }

    /// Applies the preferences to the document that a viewer is shown, and lays it out if it has no
    /// positions. A recording of the editor's own brings both with it, and so needs no call of this.
    pub fn begin(&mut self, viewer: ViewerId) -> Result<(), Error> {
        let tab = self.viewers[viewer].shown;
        let &Preferences { flying, holds_ends, .. } = self.preferences.get();
        let settings = self.viewers[viewer].interaction().settings();
        let preferred = Settings { flying, holds_ends, ..settings.clone() };
        if !self.is_replay && *settings != preferred {
            self.act(viewer, tab, Action::Configure(preferred))?;
        }
        self.lay_out_if_unplaced(viewer, tab)
    }

    /// Shows a viewer a document in a new tab, where the main viewer has it at `placement`.
    pub fn add_document(
        &mut self,
        viewer: ViewerId,
        opened: Opened,
        placement: Option<skein_space::Placement>,
    ) {
        let tab = self.add_tab(opened, placement);
        self.show_tab(viewer, tab);
    }

    /// Puts the open files among the recent ones.
    pub fn remember_files(&mut self) {
        for path in self.models.0.values().filter_map(Model::path) {
            self.preferences.remember(path);
        }
    }

    /// Says whether a viewer's panel is docked in the desktop window. There it is open if the
    /// preferences say so, and elsewhere only when it is asked for.
    pub fn dock_panel(&mut self, viewer: ViewerId, is_docked: bool) {
        let panel = &mut self.viewers[viewer].panel;
        if std::mem::replace(&mut panel.is_docked, is_docked) != is_docked {
            panel.is_open = is_docked && self.preferences.get().panel;
        }
    }

    pub(crate) fn show_page(&mut self, viewer: ViewerId, page: PanelPage) {
        self.open_panel(viewer, true);
        let panel = &mut self.viewers[viewer].panel;
        (panel.page, panel.turns) = (page, panel.turns + 1);
        if page == PanelPage::Run {
            self.queue.push_back((viewer, PluginCommand::Refresh.into()));
        }
    }

    fn open_panel(&mut self, viewer: ViewerId, is_open: bool) {
        let panel = &mut self.viewers[viewer].panel;
        panel.is_open = is_open;
        if panel.is_docked {
            self.preferences.set(Preferences { panel: is_open, ..self.preferences.get().clone() });
        }
    }

    /// The open tab that follows this one, or comes before it, and round again.
    pub(crate) fn tab_after(&self, tab: TabId, forward: bool) -> TabId {
        let mut tabs = self.open_tabs();
        let next = match forward {
            true => tabs.clone().find(|&other| other > tab).or(tabs.next()),
            false => tabs.clone().rfind(|&other| other < tab).or(tabs.next_back()),
        };
        next.unwrap_or(tab)
    }

    /// Says whether there was news of the journal.
    fn poll_journal(&mut self, tab: TabId, now: f64) -> bool {
        let model = &mut self.models[tab];
        let Some(news) = model.journal.poll(model.drawing.store(), now) else { return false };
        let text = match &news {
            Ok(()) => "Unsaved work is kept against a crash again".into(),
            Err(cause) => format!("Unsaved work cannot be kept against a crash: {cause}"),
        };
        if news.is_ok() {
            tracing::info!("{text}")
        } else {
            tracing::warn!("{text}")
        }
        for viewer in self.viewers_of(tab) {
            let (interaction, _) = self.hands(viewer, tab);
            if news.is_ok() { interaction.say(&text) } else { interaction.complain(&text) }
        }
        true
    }
}
