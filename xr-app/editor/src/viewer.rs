//! One person: what they see of each document, and their panel.

use std::collections::BTreeMap;

use skein_interact::Interaction;

use crate::command::{Command, PanelPage};
use crate::ids::TabId;
use crate::import::Import;
use crate::plugins::{LastRun, RunSetup, Watch};

/// One person's side of the editor.
pub struct Viewer {
    /// The tab that is shown. It is always among `tabs`.
    pub shown: TabId,
    /// The tabs that this person has been shown.
    pub tabs: BTreeMap<TabId, TabView>,
    pub panel: PanelState,
    pub shows_help: bool,
    pub run_setup: RunSetup,
    pub last_run: Option<LastRun>,
    pub watch: Option<Watch>,
    /// Whether the menu of plug-ins is to open once they have been listed.
    pub awaits_plugins: bool,
    /// A table that waits for its columns to be given their parts.
    pub import: Option<Import>,
}

/// One person's view of one document.
pub struct TabView {
    pub interaction: Interaction,
    /// The commands of each row of the last question.
    pub answers: Vec<Vec<Command>>,
}

/// Whether a person's panel is out, and at which page.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PanelState {
    /// Whether the panel is out.
    pub is_open: bool,
    /// The page that it is at.
    pub page: PanelPage,
    /// Counts the times that it was turned to a page, even to the one that it was at.
    pub turns: u32,
    /// Whether it is the desktop window's, which the preferences keep open or shut.
    pub(crate) is_docked: bool,
}

impl Viewer {
    pub fn new(shown: TabId, interaction: Interaction) -> Self {
        Self {
            shown,
            tabs: [(shown, TabView::new(interaction))].into(),
            panel: PanelState::default(),
            shows_help: false,
            run_setup: RunSetup::default(),
            last_run: None,
            watch: None,
            awaits_plugins: false,
            import: None,
        }
    }

    pub fn interaction(&self) -> &Interaction {
        &self.tabs[&self.shown].interaction
    }
}

impl TabView {
    pub fn new(interaction: Interaction) -> Self {
        Self { interaction, answers: Vec::new() }
    }
}
