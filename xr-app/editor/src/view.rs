//! What one person has before them, for whoever draws it.

use std::path::Path;
use std::sync::Arc;

use skein_interact::{Feedback, Interaction, Workspace};
use skein_outline::SceneGraph;
use skein_plugins::StepMode;
use skein_view::geometry::Check;

use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};
use crate::import::Import;
use crate::model::Model;
use crate::plugins::{Exchange, Progress, RunSetup};
use crate::preferences::{Comfort, Preferences};
use crate::services::{FileSystem, Offer};
use crate::sharing::Company;
use crate::viewer::{PanelState, Viewer};

/// A viewer and the document that they are shown. It only reads.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub(crate) editor: &'a Editor,
    pub(crate) viewer: &'a Viewer,
    pub(crate) model: &'a Model,
    tab: TabId,
}

/// An open document, as a row of tabs shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tab<'a> {
    /// What [`Command::ShowTab`](crate::Command::ShowTab) calls the document.
    pub id: TabId,
    /// What people call it.
    pub title: &'a str,
    /// Whether it has work that its file lacks.
    pub is_unsaved: bool,
}

/// What a viewer's HUD shows of the editor, apart from the drawing and the hands.
#[derive(Clone, Debug)]
pub struct Status {
    /// What the document is called.
    pub title: String,
    /// Whether it has work that its file lacks.
    pub has_unsaved_work: bool,
    /// How far the running plug-in has come.
    pub progress: Option<Progress>,
    /// What the last check for crossings found.
    pub checked: Option<Arc<Check>>,
    /// Whether the list of keys is shown.
    pub shows_help: bool,
    /// Whether the legend is.
    pub shows_legend: bool,
    /// Whether the overview is.
    pub shows_overview: bool,
    /// How a headset suits the person.
    pub comfort: Comfort,
    /// The people in the drawing, if it is shared.
    pub company: Option<Company>,
}

impl Editor {
    /// What a viewer has before them.
    pub fn view(&self, viewer: ViewerId) -> View<'_> {
        self.view_of(viewer, self.viewers[viewer].shown)
    }

    /// What a viewer has of a tab that they have been shown.
    pub(crate) fn view_of(&self, viewer: ViewerId, tab: TabId) -> View<'_> {
        View { editor: self, viewer: &self.viewers[viewer], model: &self.models[tab], tab }
    }
}

impl<'a> View<'a> {
    /// What the HUD shows of all this.
    pub fn status(&self) -> Status {
        Status {
            title: self.title().into(),
            has_unsaved_work: self.has_unsaved_work(),
            progress: self.progress().cloned(),
            checked: self.model.checked().cloned(),
            shows_help: self.viewer.shows_help,
            shows_legend: self.preferences().legend,
            shows_overview: self.preferences().overview,
            comfort: self.preferences().comfort,
            company: self.company().cloned(),
        }
    }

    /// The tab that is shown.
    pub fn tab(&self) -> TabId {
        self.tab
    }

    /// Every open tab.
    pub fn tabs(&self) -> impl Iterator<Item = Tab<'a>> + use<'a> {
        let models = &self.editor.models;
        self.editor.open_tabs().map(|id| Tab {
            id,
            title: &models[id].title,
            is_unsaved: models[id].has_unsaved_work(),
        })
    }

    /// The viewer's hands, settings and undo history.
    pub fn interaction(&self) -> &'a Interaction {
        &self.viewer.tabs[&self.tab].interaction
    }

    /// The drawing, with the viewer's placement and selection.
    pub fn workspace(&self) -> Workspace<'a> {
        self.interaction().workspace(&self.model.drawing)
    }

    /// What is shown of the hands' work.
    pub fn feedback(&self) -> Feedback<'a> {
        self.interaction().feedback(&self.model.drawing)
    }

    /// What the window and the HUD call the document.
    pub fn title(&self) -> &'a str {
        &self.model.title
    }

    /// The file that the document came from, or was last saved to.
    pub fn path(&self) -> Option<&'a Path> {
        self.model.path()
    }

    /// Whether the document has work that its file lacks.
    pub fn has_unsaved_work(&self) -> bool {
        self.model.has_unsaved_work()
    }

    /// The people in the drawing, if it is shared.
    pub fn company(&self) -> Option<&'a Company> {
        self.model.sharing.as_ref().map(|sharing| &sharing.company)
    }

    /// What the others in a shared drawing call the person here.
    pub fn name(&self) -> &'a str {
        &self.editor.name
    }

    /// The scene that the document is the graph of.
    pub fn scene(&self) -> Option<&'a SceneGraph> {
        self.model.scene.as_ref()
    }

    /// Whether a plug-in, a save or a check is at work on the document.
    pub fn is_working(&self) -> bool {
        self.model.is_working()
    }

    /// Whether a file is being read or exported, or the plug-ins are being listed.
    pub fn is_handling_files(&self) -> bool {
        self.editor.is_handling_files()
    }

    /// Whether the layout that opening the file called for is still running.
    pub fn is_opening(&self) -> bool {
        self.model.job.as_ref().is_some_and(|job| job.is_opening())
            || self.model.hosts_job().is_some_and(|(job, _)| job.is_opening)
    }

    /// How far the running plug-in has come.
    pub fn progress(&self) -> Option<&'a Progress> {
        self.model.job.as_ref().map(|job| &job.progress).or(self.model.hosts_job().map(|it| &it.1))
    }

    /// How the running plug-in takes its steps.
    pub fn pace(&self) -> Option<StepMode> {
        self.model.job.as_ref().map(|job| job.run.pace())
    }

    /// What the last check for crossings found, until the drawing changes.
    pub fn checked(&self) -> Option<&'a Check> {
        self.model.checked().map(Arc::as_ref)
    }

    /// What asking for the check would do now.
    pub fn check_label(&self) -> &'static str {
        match (&self.model.checking, self.checked()) {
            (Some(_), _) => "Stop the check",
            (None, Some(_)) => "Hide the check",
            (None, None) => "Check for crossings",
        }
    }

    /// The plug-ins as they were last listed, or why one could not be read.
    pub fn plugins(&self) -> &'a [Result<Offer, String>] {
        self.editor.catalogue.offers()
    }

    /// What the user's indexes offer.
    pub fn exchange(&self) -> &'a Exchange {
        &self.editor.exchange
    }

    /// The run that the viewer is setting up.
    pub fn run_setup(&self) -> &'a RunSetup {
        &self.viewer.run_setup
    }

    /// The table that waits for the viewer.
    pub fn import(&self) -> Option<&'a Import> {
        self.viewer.import.as_ref()
    }

    /// The viewer's panel.
    pub fn panel(&self) -> PanelState {
        self.viewer.panel
    }

    /// The user's preferences.
    pub fn preferences(&self) -> &'a Preferences {
        self.editor.preferences.get()
    }

    /// The files and the threads, for a page's own slow work.
    pub fn services(&self) -> &'a crate::Services {
        &self.editor.services
    }

    /// The files, for a browser to list.
    pub fn files(&self) -> &'a dyn FileSystem {
        &*self.editor.services.files
    }
}
