//! A document that is being edited, and all that is kept in step with it for those who look at it.

use std::collections::BTreeMap;

use skein_scene::{Author, Changes, Cursor, Document, Edit, EditError, Log, Store};
use skein_space::DrawingPoint;

use crate::figure::{DefaultSizes, Figure};
use crate::geometry::Bounds;
use crate::picking::{Hit, Neighbour, Picker, Probe, Vicinity};

/// Whether a plug-in is at work on a drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum JobState {
    /// None is.
    #[default]
    Idle,
    /// One is, and hands move the drawing but do not edit it: what they would point at is a
    /// preview, which no recording holds.
    Blocking,
    /// A live layout is, and hands go on editing.
    Live,
}

/// What looks otherwise than when a reader last looked.
#[derive(Clone, Debug, PartialEq)]
pub enum Redraw {
    /// These elements do.
    Listed(Changes),
    /// Too much of the same drawing to list.
    Most,
    /// It is another drawing, or the reader's first.
    Anew,
}

impl Redraw {
    /// The most changes that a frame has the time to follow one by one.
    pub const MAX_IN_A_FRAME: usize = 8000;

    /// The changes, if they are listed.
    pub fn listed(&self) -> Option<&Changes> {
        if let Self::Listed(changes) = self { Some(changes) } else { None }
    }
}

/// What all viewers of one document share: its store, its figure and its picking index.
#[derive(Debug)]
pub struct Drawing {
    store: Store,
    /// How far the figure has followed the store's log.
    followed: Cursor,
    figure: Figure,
    picker: Picker,
    /// What looks otherwise: the store's changes, and what the lens and the curves make of them.
    redraws: Log<Changes>,
    centroid: Option<DrawingPoint>,
    measurements: u64,
    /// Whether the default sizes have been measured from a plug-in's preview.
    has_measured_preview: bool,
    job: JobState,
    /// The collapsed groups that each person has come near.
    approached: BTreeMap<Author, Vec<usize>>,
    has_version_1_edges: bool,
}

impl Drawing {
    /// A drawing with default sizes that are measured from the document.
    pub fn new(document: Document) -> Self {
        let (figure, store) = (Figure::of(&document), Store::new(document));
        Self {
            followed: store.log().end(),
            store,
            figure,
            picker: Picker::default(),
            redraws: Log::default(),
            centroid: None,
            measurements: 0,
            has_measured_preview: false,
            job: JobState::Idle,
            approached: BTreeMap::new(),
            has_version_1_edges: false,
        }
    }

    /// A copy to be shown while this one is edited. It costs the same for a drawing of any size.
    pub fn snapshot(&self) -> Self {
        let (store, figure) = (self.store.clone(), self.figure.clone());
        let (redraws, approached) = (self.redraws.clone(), self.approached.clone());
        Self { store, figure, picker: Picker::default(), redraws, approached, ..*self }
    }

    /// The committed document, the previews and the log.
    pub fn store(&self) -> &Store {
        &self.store
    }

    /// The document as it is shown, with its previews.
    pub fn document(&self) -> &Document {
        self.store.shown()
    }

    /// How the shown document looks.
    pub fn figure(&self) -> &Figure {
        &self.figure
    }

    /// Lends the store to `work`, and then brings the figure and the picking index up to date.
    pub fn edit<T>(&mut self, work: impl FnOnce(&mut Store) -> T) -> T {
        let revision = self.store.revision();
        let result = work(&mut self.store);
        if self.store.revision() != revision {
            self.centroid = None;
        }
        if self.followed != self.store.log().end() {
            self.follow();
        }
        result
    }

    /// The cursor of a reader that has just drawn everything.
    pub fn cursor(&self) -> Cursor {
        self.redraws.end()
    }

    /// What looks otherwise since the cursor, which moves to the present. `None` means everything.
    pub fn changes(&self, cursor: &mut Cursor) -> Option<Changes> {
        self.changes_up_to(cursor, usize::MAX)
    }

    /// As [`changes`](Self::changes), at a cost that is bounded by the `limit` on their number.
    pub fn redraw(&self, cursor: &mut Cursor, limit: usize) -> Redraw {
        let unlisted = if cursor.shares_log(&self.cursor()) { Redraw::Most } else { Redraw::Anew };
        self.changes_up_to(cursor, limit).map_or(unlisted, Redraw::Listed)
    }

    fn changes_up_to(&self, cursor: &mut Cursor, limit: usize) -> Option<Changes> {
        let mut changes = Changes::default();
        for later in self.redraws.read(cursor)? {
            if changes.len() + later.len() > limit {
                return None;
            }
            changes.merge(later);
        }
        changes.dedup();
        Some(changes)
    }

    /// Whether a plug-in is at work.
    pub fn job(&self) -> JobState {
        self.job
    }

    /// Notes that a plug-in has started.
    pub fn start_job(&mut self, job: JobState) {
        self.job = job;
    }

    /// Shows what the plug-in has made so far. Unless it is live, a layout is measured anew.
    pub fn preview_job(&mut self, edit: std::sync::Arc<Edit>) -> Result<(), EditError> {
        self.has_measured_preview |= self.job != JobState::Live && edit.changes_layout();
        self.edit(|store| store.preview(Author::PLUGIN, edit))?;
        if self.has_measured_preview {
            self.remeasure();
        }
        Ok(())
    }

    /// Takes the plug-in's preview away, and says whether the default sizes were measured from it.
    pub fn end_job(&mut self) -> bool {
        self.job = JobState::Idle;
        self.edit(|store| store.end_preview(Author::PLUGIN));
        std::mem::take(&mut self.has_measured_preview)
    }

    /// Counts the times that the default sizes were measured. Viewers fit the drawing after each.
    pub fn measurements(&self) -> u64 {
        self.measurements
    }

    /// Measures the default sizes anew, as after a layout.
    pub fn remeasure(&mut self) {
        let defaults = DefaultSizes::of(self.document());
        self.set_defaults(match self.has_version_1_edges {
            true => defaults.with_version_1_edges(self.document()),
            false => defaults,
        });
    }

    /// Keeps the default edge [as a recording of version 1 saw it](DefaultSizes::with_version_1_edges).
    pub fn keep_version_1_edges(&mut self) {
        self.has_version_1_edges = true;
        self.figure.set_defaults(self.figure.defaults().with_version_1_edges(self.document()));
    }

    /// The collapsed groups that are open because `author` is near them, by their places in the lens.
    pub fn approached(&self, author: Author) -> &[usize] {
        self.approached.get(&author).map_or(&[], Vec::as_slice)
    }

    /// Shows collapsed groups open for as long as anyone is near them. The document stays as it is.
    pub fn approach(&mut self, author: Author, groups: Vec<usize>) {
        self.approached.insert(author, groups);
        let mut opened = Vec::from_iter(self.approached.values().flatten().copied());
        opened.sort_unstable();
        opened.dedup();
        if opened != self.figure.opened() {
            self.figure.set_opened(&opened);
            self.update(Changes { content: true, ..Changes::default() });
        }
    }

    /// Replaces the sizes of the elements that have none.
    pub fn set_defaults(&mut self, defaults: DefaultSizes) {
        self.figure.set_defaults(defaults);
        (self.picker, self.centroid) = (Picker::default(), None);
        self.measurements += 1;
    }

    /// The mean of the vertices, as it was when the last edit was committed.
    pub fn centroid(&mut self) -> Option<DrawingPoint> {
        let measure = || Bounds::of_vertices(self.store.shown()).map(|bounds| bounds.centroid);
        self.centroid = self.centroid.or_else(measure);
        self.centroid
    }

    /// Builds the picking index now, so that no later frame has to.
    pub fn prepare_picking(&mut self) {
        self.picker.prepare(self.store.shown(), &self.figure);
    }

    /// What a probe picks.
    pub fn pick(&mut self, probe: &Probe) -> Option<Hit> {
        let hit = self.picker.pick(self.store.shown(), &self.figure, probe)?;
        if self.document().stage().globe().is_none_or(|it| !it.hides(probe.origin, hit.point)) {
            return Some(hit);
        }
        let segments_last = |a: &Hit, b: &Hit| b.element.is_point().cmp(&a.element.is_point());
        self.candidates(probe)
            .into_iter()
            .min_by(|a, b| segments_last(a, b).then(a.miss.total_cmp(&b.miss)))
    }

    /// The vertices in a vicinity, the nearest first.
    pub fn nearest(&mut self, vicinity: &Vicinity) -> Vec<Neighbour> {
        self.picker.nearest(self.store.shown(), &self.figure, vicinity)
    }

    /// All that is within a probe's tolerance, and not behind a globe.
    pub fn candidates(&mut self, probe: &Probe) -> Vec<Hit> {
        let mut hits = self.picker.candidates(self.store.shown(), &self.figure, probe);
        if let Some(globe) = self.document().stage().globe() {
            hits.retain(|hit| !globe.hides(probe.origin, hit.point));
        }
        hits
    }

    fn follow(&mut self) {
        let document = self.store.shown();
        let Some(entries) = self.store.log().read(&mut self.followed) else {
            // A new log makes every reader start anew too.
            let defaults = self.figure.defaults();
            (self.figure, self.picker, self.redraws) =
                (Figure::of(document), Picker::default(), Log::default());
            return self.figure.set_defaults(defaults);
        };
        let mut changes = Changes::default();
        entries.for_each(|entry| changes.merge(&entry.changes));
        self.update(changes);
    }

    fn update(&mut self, mut changes: Changes) {
        let document = self.store.shown();
        let reach = self.figure.update(document, &mut changes);
        self.picker.update(document, &self.figure, &changes, reach);
        let bytes = changes.bytes();
        self.redraws.push(changes, bytes);
    }
}
