//! What a page can see, and what it can ask for.

use std::collections::BTreeMap;
use std::sync::Arc;

use skein_editor::{Command, PluginCommand, Preferences, TabId, View};
use skein_interact::{Action, Selection, Workspace};
use skein_scene::lens::{self, Elements, Lens};
use skein_scene::{Direction, Document, Edit, Revision, Stage, VertexId, key};
use skein_table::Histogram;
use skein_view::figure::Figure;
use skein_view::measure::{Measure, Summary};

use super::slider_edit::PageOutput;

/// How many of a measure's values a page can list.
const MAX_CATEGORIES: usize = 40;

/// Names one committed state of one document.
pub type DocumentState = (TabId, Revision);

/// What is too slow to work out for each pass.
#[derive(Default)]
pub struct PageCache {
    state: Option<DocumentState>,
    summaries: BTreeMap<(Elements, String), Arc<Summary>>,
    histograms: BTreeMap<(Elements, String), Option<Histogram>>,
    direction: Option<Direction>,
    group_parents: Option<Arc<[Option<usize>]>>,
}

fn state_of(view: View<'_>) -> DocumentState {
    (view.tab(), view.workspace().drawing.store().revision())
}

/// The histogram of a measure, if it has numbers.
pub fn histogram(document: &Document, of: Elements, name: &str) -> Option<Histogram> {
    Histogram::of(&Vec::from_iter(Measure::of(document, of, name)?.numbers().flatten()))
}

impl PageCache {
    /// Drops what was worked out from another state of the document.
    pub fn follow(&mut self, view: View<'_>) {
        let state = Some(state_of(view));
        if self.state != state {
            *self = Self { state, ..Self::default() };
        }
    }
}

/// One pass's view of the editor.
pub struct PageContext<'a> {
    pub view: View<'a>,
    pub workspace: Workspace<'a>,
    pub document: &'a Document,
    pub figure: &'a Figure,
    pub outputs: Vec<PageOutput>,
    /// The document without the preview of a slider that is being dragged.
    base: &'a Document,
    cache: &'a mut PageCache,
}

impl<'a> PageContext<'a> {
    pub fn new(view: View<'a>, base: &'a Document, cache: &'a mut PageCache) -> Self {
        let workspace = view.workspace();
        let (document, figure) = (workspace.document(), workspace.figure());
        Self { view, workspace, document, figure, outputs: Vec::new(), base, cache }
    }

    pub fn state(&self) -> DocumentState {
        state_of(self.view)
    }

    pub fn send(&mut self, command: impl Into<Command>) {
        self.outputs.push(PageOutput::Command(command.into()));
    }

    /// Makes one undo step, or shows it while a slider is dragged.
    pub fn edit(&mut self, label: &'static str, edit: Edit) {
        self.outputs.push(PageOutput::Edit(label, edit));
    }

    /// Makes this the document's lens, if it is another.
    pub fn set_lens(&mut self, label: &'static str, lens: &Lens) {
        if lens != self.document.lens() {
            self.edit(label, self.base.lens_edit(lens));
        }
    }

    /// Makes this the document's stage, if it is another.
    pub fn set_stage(&mut self, stage: &Stage) {
        if stage != self.document.stage() {
            self.edit("stage", self.base.stage_edit(stage));
        }
    }

    /// Makes these the preferences, if they are others.
    pub fn set_preferences(&mut self, preferences: Preferences) {
        if preferences != *self.view.preferences() {
            self.send(Command::Prefer(preferences.into()));
        }
    }

    pub fn select(&mut self, vertices: impl IntoIterator<Item = VertexId>) {
        self.send(Action::Select(Selection::of_vertices(vertices)));
    }

    /// Runs a plug-in on the whole graph, with its defaults.
    pub fn run(&mut self, plugin: &str) {
        self.send(PluginCommand::RunPlain(plugin.into()));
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
        names.retain(|name| ![key::COLOR, lens::ID].contains(name));
        names.sort_unstable();
        names.dedup();
        names.into_iter().map(String::from).collect()
    }

    /// The summary of a measure. It is empty for one that the document does not have.
    pub fn summary(&mut self, of: Elements, name: &str) -> Arc<Summary> {
        let measure = || Measure::of(self.document, of, name).map(|it| it.summary(MAX_CATEGORIES));
        let cached = self.cache.summaries.entry((of, name.into()));
        cached.or_insert_with(|| measure().unwrap_or_default().into()).clone()
    }

    /// The [`histogram`] of a measure.
    pub fn histogram(&mut self, of: Elements, name: &str) -> Option<Histogram> {
        let cached = self.cache.histograms.entry((of, name.into()));
        cached.or_insert_with(|| histogram(self.document, of, name)).clone()
    }

    /// For each of the document's groups, the one that it lies in.
    pub fn group_parents(&mut self) -> Arc<[Option<usize>]> {
        let parents = || skein_view::explore::parents(&self.base.lens().groups).into();
        self.cache.group_parents.get_or_insert_with(parents).clone()
    }

    pub fn has_arrows(&mut self) -> bool {
        *self.cache.direction.get_or_insert_with(|| self.document.direction())
            != Direction::Undirected
    }
}
