//! What a page can see, and what it can ask for.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

use skein_interact::{Action, Command, Selection, Workspace};
use skein_plugins::{RunRequest, StepMode};
use skein_scene::figure::Figure;
use skein_scene::lens::{Elements, Lens, Measure, Summary};
use skein_scene::{Direction, Document, Edit, VertexId, key};

use super::Preferences;
use crate::session::{Offer, Opened, Session, offers};

/// How many of a measure's values a page can list.
const MOST_CATEGORIES: usize = 40;

/// Something for the program to do.
pub enum Effect {
    Command(Command),
    /// One undo step, with its label. The panel turns it into commands.
    Edit(&'static str, Edit),
    /// Starts a plug-in, on a copy of the document that has had the edit.
    Run(Box<RunRequest>, Option<Edit>),
    Pace(StepMode),
    SingleStep,
    /// Shows a document in a new tab.
    Open(Box<Opened>),
    SaveAs(PathBuf),
    /// Shows the document of this [`Tab`](super::Tab).
    Switch(usize),
    Close,
    /// Shows the panel, if it is put away.
    Appear,
    Copy,
    Paste,
    CopyText(String),
    Say(String),
    Complain(String),
}

/// Names one committed state of one document.
pub type Stamp = ((usize, u32), u64);

/// What is too slow to work out for each frame.
#[derive(Default)]
pub struct Memo {
    stamp: Stamp,
    summaries: BTreeMap<(Elements, String), Rc<Summary>>,
    direction: Option<Direction>,
    plugins: Option<Rc<[Result<Offer, String>]>>,
}

impl Memo {
    pub fn keep_for(&mut self, stamp: Stamp) {
        if std::mem::replace(&mut self.stamp, stamp) != stamp {
            self.summaries.clear();
            self.direction = None;
        }
    }
}

pub struct Sheet<'a> {
    pub session: &'a Session,
    pub workspace: &'a Workspace,
    pub document: &'a Document,
    pub figure: &'a Figure,
    pub preferences: &'a mut Preferences,
    pub effects: Vec<Effect>,
    memo: &'a mut Memo,
}

impl<'a> Sheet<'a> {
    pub fn new(session: &'a Session, preferences: &'a mut Preferences, memo: &'a mut Memo) -> Self {
        let workspace = session.workspace();
        let (document, figure) = (workspace.document(), workspace.figure());
        Self { session, workspace, document, figure, preferences, effects: Vec::new(), memo }
    }

    pub fn stamp(&self) -> Stamp {
        self.memo.stamp
    }

    pub fn command(&mut self, command: Command) {
        self.effects.push(Effect::Command(command));
    }

    pub fn act(&mut self, action: Action) {
        self.command(Command::Act(action));
    }

    pub fn edit(&mut self, label: &'static str, edit: Edit) {
        self.effects.push(Effect::Edit(label, edit));
    }

    /// Makes this the document's lens, if it is another.
    pub fn set_lens(&mut self, label: &'static str, lens: Lens) {
        if lens != *self.document.lens() {
            self.edit(label, Edit::SetLens(lens.into()));
        }
    }

    pub fn select(&mut self, vertices: impl IntoIterator<Item = VertexId>) {
        let vertices = vertices.into_iter().collect();
        self.command(Command::Select(Selection { vertices, ..Selection::default() }));
    }

    /// The names of what vertices, or edges, can be measured by.
    pub fn measures(&self, of: Elements) -> Vec<String> {
        let mut names: Vec<_> = match of {
            Elements::Edges => self.document.edge_attributes().columns().map(|it| it.0).collect(),
            Elements::Vertices => {
                let own = self.document.vertex_attributes().columns().map(|it| it.0);
                own.chain(Measure::BUILT_IN).collect()
            }
        };
        names.retain(|name| ![key::COLOR, Measure::ID].contains(name));
        names.sort_unstable();
        names.dedup();
        names.into_iter().map(String::from).collect()
    }

    /// It is empty for a measure that the document does not have.
    pub fn summary(&mut self, of: Elements, name: &str) -> Rc<Summary> {
        let measure = || Measure::of(self.document, of, name).map(|it| it.summary(MOST_CATEGORIES));
        let known = self.memo.summaries.entry((of, name.into()));
        known.or_insert_with(|| measure().unwrap_or_default().into()).clone()
    }

    pub fn has_arrows(&mut self) -> bool {
        *self.memo.direction.get_or_insert_with(|| self.document.direction())
            != Direction::Undirected
    }

    /// The plug-ins that there were when this was first asked.
    pub fn plugins(&mut self) -> Rc<[Result<Offer, String>]> {
        self.memo.plugins.get_or_insert_with(|| offers(self.session.plugin_files()).into()).clone()
    }

    /// Makes the next [`plugins`](Self::plugins) look again.
    pub fn forget_plugins(&mut self) {
        self.memo.plugins = None;
    }

    /// Runs a plug-in as it comes.
    pub fn run(&mut self, plugin: &str) {
        let request = RunRequest { plugin: plugin.into(), ..RunRequest::default() };
        self.effects.push(Effect::Run(request.into(), None));
    }
}
