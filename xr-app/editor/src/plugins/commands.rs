//! Carrying out the commands that set a run up and steer it.

use anyhow::{Context, anyhow};
use skein_interact::Refusal;
use skein_plugins::{PluginKind, RunRequest, StepMode};
use skein_share::ToHost;

use super::job::{LastRun, STEPWISE};
use crate::command::{Error, PluginCommand, PluginMenu, RunMode, Scope};
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};
use crate::view::View;

impl View<'_> {
    /// Whether the run that is set up could stay live. A recording could not hold that.
    pub fn can_run_live(&self) -> bool {
        let (setup, editor) = (self.run_setup(), self.editor);
        setup.plugin(self.plugins()).is_some_and(|plugin| plugin.manifest.live)
            && setup.scope == Scope::All
            && editor.recorder.is_none()
    }

    /// The run that is set up, or what has to be put right first.
    pub fn run_request(&self) -> Result<RunRequest, String> {
        let setup = self.run_setup();
        let plugin = setup.plugin(self.plugins()).ok_or("There is no plug-in of this kind.")?;
        let settings = setup.settings(plugin);
        plugin.manifest.values(&settings)?;
        let needs_selection = setup.scope == Scope::Selected
            && matches!(setup.kind, PluginKind::Layout | PluginKind::Analysis);
        if needs_selection && self.interaction().selection().vertices.is_empty() {
            return Err("Select some vertices first.".into());
        }
        Ok(RunRequest {
            plugin: plugin.source.clone(),
            settings,
            seed: setup.seed.trim().parse().map_err(|_| "The seed is a whole number.")?,
            pace: match setup.mode {
                RunMode::Straight | RunMode::Live => StepMode::Straight,
                RunMode::Stepwise => STEPWISE,
                RunMode::Paused => StepMode::Paused,
            },
            live: setup.mode == RunMode::Live && self.can_run_live(),
            ..RunRequest::default()
        })
    }
}

impl Editor {
    pub(crate) fn plugin_command(
        &mut self,
        viewer: ViewerId,
        tab: TabId,
        command: PluginCommand,
    ) -> Result<(), Error> {
        let is_hosts = self.models[tab].hosts_job().is_some();
        match command {
            PluginCommand::Stop if is_hosts => return self.ask_host(tab, ToHost::Stop),
            PluginCommand::PlayOrPause | PluginCommand::SingleStep | PluginCommand::SetPace(_)
                if is_hosts =>
            {
                return Err("Only the host can steer it".into());
            }
            _ => {}
        }
        let (person, job) = (&mut self.viewers[viewer], self.models[tab].job.as_mut());
        let setup = &mut person.run_setup;
        match (command, job) {
            (PluginCommand::Refresh, _) => self.catalogue.refresh(&self.services),
            (PluginCommand::ChooseKind(kind), _) => setup.kind = kind,
            (PluginCommand::Choose(source), _) => {
                setup.choose(self.catalogue.find(&source).ok_or("There is no such plug-in")?);
            }
            (PluginCommand::Set(parameter, text), _) => {
                let plugin =
                    setup.plugin(self.catalogue.offers()).ok_or("Choose a plug-in first")?;
                setup.set(plugin, parameter, text);
            }
            (PluginCommand::SetSeed(seed), _) => setup.seed = seed,
            (PluginCommand::SetScope(scope), _) => setup.scope = scope,
            (PluginCommand::SetMode(mode), _) => setup.mode = mode,
            (PluginCommand::ShowMenu(menu), _) => self.show_plugin_menu(viewer, tab, menu)?,
            (PluginCommand::AddIndex(address), _) => self.add_index(viewer, address)?,
            (PluginCommand::Search { opens_menu }, _) => self.search_indexes(viewer, opens_menu)?,
            (PluginCommand::Install { listing, has_consent }, _) => {
                self.install(viewer, tab, listing, has_consent)?
            }
            (PluginCommand::OpenMenu, Some(_)) => self.show_controls(viewer, tab)?,
            (PluginCommand::OpenMenu, None) => {
                person.awaits_plugins = true;
                self.catalogue.refresh(&self.services);
            }

            (PluginCommand::Run, _) => {
                let scope =
                    if setup.kind == PluginKind::Generator { Scope::All } else { setup.scope };
                let request = self.view(viewer).run_request().map_err(Refusal::Unsuitable)?;
                self.start_run(viewer, tab, request, scope)?;
            }
            (PluginCommand::RunPlain(plugin), _) => {
                self.start_run(
                    viewer,
                    tab,
                    RunRequest { plugin, ..RunRequest::default() },
                    Scope::All,
                )?;
            }
            (PluginCommand::RunAgain, _) => match person.last_run.clone() {
                Some(LastRun { request, scope, .. }) => {
                    self.start_run(viewer, tab, request, scope)?
                }
                None => self.plugin_command(viewer, tab, PluginCommand::OpenMenu)?,
            },
            (PluginCommand::Allow { for_good }, _) => self.allow(viewer, tab, for_good)?,

            (PluginCommand::Stop, Some(_)) => self.stop_job(tab)?,
            (PluginCommand::Answer(text), Some(job)) => {
                job.run.answer(&text).map_err(|cause| anyhow!(cause))?;
                job.question = None;
            }
            (PluginCommand::PlayOrPause, Some(job)) => {
                let is_paused = job.run.pace() == StepMode::Paused;
                job.run.set_pace(if is_paused { STEPWISE } else { StepMode::Paused });
            }
            (PluginCommand::SingleStep, Some(job)) => job.run.single_step(),
            (PluginCommand::SetPace(pace), Some(job)) => job.run.set_pace(pace),
            // The run has ended meanwhile.
            (_, None) => {}
        }
        Ok(())
    }

    /// Opens the menus that have waited for the list of plug-ins.
    pub(crate) fn poll_catalogue(&mut self) {
        if !self.catalogue.poll() {
            return;
        }
        let faults: Vec<_> =
            self.catalogue.offers().iter().filter_map(|it| it.clone().err()).collect();
        for viewer in (0..self.viewers.local.len() as u32).map(ViewerId) {
            let person = &mut self.viewers[viewer];
            if let Some(given) = self.catalogue.given().filter(|_| person.run_setup.is_untouched())
            {
                person.run_setup.choose(given);
            }
            if std::mem::take(&mut person.awaits_plugins) {
                faults.iter().for_each(|fault| self.complain(viewer, fault));
                self.queue.push_back((viewer, PluginCommand::ShowMenu(PluginMenu::Kinds).into()));
            }
        }
    }

    fn allow(&mut self, viewer: ViewerId, tab: TabId, for_good: bool) -> Result<(), Error> {
        let Some(LastRun { request, scope, unconsented: Some(plugin) }) =
            self.viewers[viewer].last_run.clone()
        else {
            return Err("No plug-in has asked for consent".into());
        };
        let remembered = if for_good { self.services.plugins.consent(&plugin) } else { Ok(()) };
        // Consent is for the file that was shown, which may have been replaced since.
        let allow_hash = Some(plugin.hash().into());
        self.start_run(viewer, tab, RunRequest { allow_hash, ..request }, scope)?;
        if let Some(watch) = &mut self.viewers[viewer].watch {
            watch.allowed = plugin.manifest().changes.clone();
        }
        Ok(remembered.context("The consent could not be remembered")?)
    }
}
