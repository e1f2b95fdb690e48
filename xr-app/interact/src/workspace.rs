//! A document in the room, and all that is kept in step with it.

use std::collections::BTreeSet;
use std::mem;

use glam::DQuat;
use skein_scene::figure::{Defaults, Figure};
use skein_scene::geometry::{Bounds, Hit, Picker, Probe};
use skein_scene::view::Home;
use skein_scene::{Changes, Document, Edit, EditError, Editor, Layer};
use skein_space::{DrawingPoint, Placement, RoomPoint};

use crate::Selection;

/// What the hands work on. Every change to the document goes through it.
#[derive(Debug)]
pub struct Workspace {
    editor: Editor,
    figure: Figure,
    picker: Picker,
    /// What the renderer has not been told yet.
    changes: Changes,
    centroid: Option<DrawingPoint>,
    /// The revisions that a layout made. To pass one is to see another drawing, so it is measured anew.
    layouts: BTreeSet<u64>,
    /// Whether a plug-in's preview has been measured in place of the document.
    is_redrawn: bool,
    /// Where the drawing is in the room.
    pub placement: Placement,
    /// Where it is fitted to.
    pub home: Home,
    /// Whether it is fitted there again after each layout.
    pub fits_layouts: bool,
    /// What is selected.
    pub selection: Selection,
}

/// Whether a plug-in's work makes another drawing, as a layout's does and an analysis's does not.
pub(crate) fn redraws(edit: &Edit) -> bool {
    match edit {
        Edit::Batch(edits) => edits.iter().any(redraws),
        Edit::Move(_) | Edit::AddVertex(_) | Edit::RemoveVertex(_) => true,
        _ => false,
    }
}

impl Workspace {
    /// Puts a document at `placement`, or else fits it to `home`.
    pub fn new(document: Document, home: Home, placement: Option<Placement>) -> Self {
        let figure = Figure::of(&document);
        Self {
            placement: placement
                .unwrap_or_else(|| home.fit(&document, &figure, home.centre.orientation)),
            fits_layouts: placement.is_none(),
            home,
            editor: Editor::new(document),
            figure,
            picker: Picker::default(),
            changes: Changes::default(),
            centroid: None,
            layouts: BTreeSet::new(),
            is_redrawn: false,
            selection: Selection::default(),
        }
    }

    /// The document as it is shown, with its previews.
    pub fn document(&self) -> &Document {
        self.editor.document()
    }

    /// How it looks.
    pub fn figure(&self) -> &Figure {
        &self.figure
    }

    /// Its history.
    pub fn editor(&self) -> &Editor {
        &self.editor
    }

    /// A copy of the document without its previews, to save or to hand to a plug-in.
    pub fn snapshot(&mut self) -> Document {
        self.change(|editor| editor.with_committed(Document::clone))
    }

    /// What has been touched since this was last called.
    pub fn take_changes(&mut self) -> Changes {
        mem::take(&mut self.changes)
    }

    /// The edits that have been applied for good since this was last called.
    pub fn take_committed(&mut self) -> Vec<Edit> {
        self.editor.take_committed()
    }

    /// See [`Editor::take_shown`].
    pub fn take_shown(&mut self) -> Option<Vec<Edit>> {
        self.editor.take_shown()
    }

    /// Shows what a plug-in has made so far, at a size that suits it.
    pub fn preview_layout(&mut self, edit: Edit) -> Result<(), EditError> {
        self.is_redrawn |= redraws(&edit);
        self.preview_live(edit)?;
        if self.is_redrawn {
            self.remeasure();
        }
        Ok(())
    }

    /// Shows what a live layout has reached. The drawing keeps its size and place under the hands.
    pub fn preview_live(&mut self, edit: Edit) -> Result<(), EditError> {
        self.change(|editor| editor.preview(Layer::Plugin, edit))
    }

    pub(crate) fn take_redrawn(&mut self) -> bool {
        mem::take(&mut self.is_redrawn)
    }

    /// Fits the drawing to its home, turned as it is.
    pub fn fit(&mut self) {
        self.fit_turned(self.placement.rotation);
    }

    /// Takes the drawing to another home. Within one screen the person keeps their view of it.
    pub(crate) fn move_home(&mut self, home: Home) {
        let old = mem::replace(&mut self.home, home);
        if !self.fits_layouts || old == home {
            return;
        }
        let was_fitted =
            self.placement == old.fit(self.document(), &self.figure, self.placement.rotation);
        if old.centre != home.centre {
            self.placement = self.placement.moved(home.centre * old.centre.inverse());
        }
        if old.size != home.size && (was_fitted || !old.shares_plane(&home)) {
            self.fit();
        } else if old.size != home.size {
            let growth = home.size.min_element() / old.size.min_element();
            let middle = RoomPoint(home.centre.position);
            self.placement = self.placement.about(middle, DQuat::IDENTITY, growth);
        }
    }

    /// Builds the picking index now, so that no later frame has to.
    pub fn prepare_picking(&mut self) {
        self.picker.prepare(self.editor.document(), &self.figure);
    }

    /// What a probe picks.
    pub fn pick(&mut self, probe: &Probe) -> Option<Hit> {
        self.picker.pick(self.editor.document(), &self.figure, probe)
    }

    pub(crate) fn candidates(&mut self, probe: &Probe) -> Vec<Hit> {
        self.picker.candidates(self.editor.document(), &self.figure, probe)
    }

    pub(crate) fn fit_turned(&mut self, rotation: DQuat) {
        self.placement = self.home.fit(self.document(), &self.figure, rotation);
    }

    /// The mean of the vertices, as it was when the last edit was committed.
    pub fn centroid(&mut self) -> RoomPoint {
        let document = self.editor.document();
        let measure = || Bounds::of_vertices(document).map(|bounds| bounds.centroid);
        self.centroid = self.centroid.or_else(measure);
        self.centroid
            .map_or(RoomPoint(self.home.centre.position), |point| self.placement.to_room(point))
    }

    pub(crate) fn preview(&mut self, edit: Edit) -> Result<(), EditError> {
        self.change(|editor| editor.preview(Layer::Hands, edit))
    }

    pub(crate) fn end_preview(&mut self, layer: Layer) {
        self.change(|editor| editor.end_preview(layer));
    }

    pub(crate) fn commit(&mut self, label: &str, edit: Edit) -> Result<(), EditError> {
        self.change(|editor| editor.commit(label, edit))?;
        self.settle();
        Ok(())
    }

    /// Commits a plug-in's work, after which the drawing may be of another size.
    pub(crate) fn commit_layout(&mut self, label: &str, edit: Edit) -> Result<(), EditError> {
        let is_redrawn = redraws(&edit);
        self.commit(label, edit)?;
        self.layouts.extend(is_redrawn.then_some(self.editor.revision()));
        Ok(())
    }

    /// Makes the present document the one that was opened: there is nothing to undo or to save.
    pub(crate) fn forget_history(&mut self) {
        self.change(Editor::forget_history);
        self.layouts.clear();
    }

    /// Undoes a step, or redoes one, and returns its label.
    pub(crate) fn step_history(&mut self, forward: bool) -> Option<String> {
        let before = self.editor.revision();
        let label = self.change(|editor| {
            if forward { editor.redo() } else { editor.undo() }.map(String::from)
        })?;
        self.settle();
        if self.layouts.contains(&if forward { self.editor.revision() } else { before }) {
            self.remeasure();
        }
        Some(label)
    }

    pub(crate) fn set_defaults(&mut self, defaults: Defaults) {
        self.figure.set_defaults(defaults);
        self.change(|_| ());
        self.centroid = None;
    }

    pub(crate) fn remeasure(&mut self) {
        self.set_defaults(Defaults::of(self.document()));
        if self.fits_layouts {
            self.fit();
        }
    }

    /// Lets go of what is gone or hidden, so that nothing is done to what cannot be seen.
    pub(crate) fn prune_selection(&mut self) {
        let (document, figure) = (self.editor.document(), &self.figure);
        self.selection.prune(document);
        let vertices = mem::take(&mut self.selection.vertices).into_iter();
        let vertices = vertices.map(|id| self.stand_in(id)).filter(|&id| figure.shows(id));
        self.selection.vertices = vertices.collect();
        self.selection.edges.retain(|&id| figure.edge(document, id).is_some());
        if self.selection.touched_edges().any(|id| figure.edge(document, id).is_none()) {
            self.selection.part = None;
        }
    }

    fn settle(&mut self) {
        self.centroid = None;
        self.prune_selection();
    }

    fn change<T>(&mut self, work: impl FnOnce(&mut Editor) -> T) -> T {
        let result = work(&mut self.editor);
        let (mut changes, document) = (self.editor.take_changes(), self.editor.document());
        self.figure.update(document, &mut changes);
        self.picker.update(document, &self.figure, &changes);
        self.changes.vertices.append(&mut changes.vertices);
        self.changes.edges.append(&mut changes.edges);
        self.changes.stage |= changes.stage;
        self.changes.content |= changes.content;
        result
    }
}
