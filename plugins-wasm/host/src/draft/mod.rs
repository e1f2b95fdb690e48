//! A plug-in's writes, lying over the snapshot that it was started on.
//!
//! The plug-in numbers the elements without gaps, with the added ones last. Whoever calls a method
//! here has checked the numbers.

mod edit;

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::{Arc, OnceLock};

use skein_scene::lens::Lens;
use skein_scene::time::Lives;
use skein_scene::{Document, DrawingPoint, EdgeId, Id, Stage, Value, VertexId, key};

/// The kind of element that an attribute belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Domain {
    Vertex,
    Edge,
    Whole,
}

/// Values that have been set or cleared, by element.
pub(crate) type AttributeWrites = BTreeMap<u32, Option<Value>>;

#[derive(Default)]
pub(crate) struct Draft {
    base: Arc<Document>,
    /// A layout leaves held vertices alone, and takes away the bends that it has made stale.
    is_layout: bool,
    /// The snapshot's elements, by number.
    vertices: Vec<VertexId>,
    /// Listed when first needed, which most analyses are spared.
    edges: OnceLock<Vec<EdgeId>>,
    added_vertices: Vec<Arc<str>>,
    added_names: HashSet<Arc<str>>,
    /// No number below this is free as a name.
    next_name: u64,
    added_edges: Vec<([u32; 2], bool)>,
    /// Empty until the first is written.
    positions: Vec<Option<DrawingPoint>>,
    /// The vertices that are pinned or in a hand.
    held: BTreeSet<u32>,
    /// The held vertices that a layout has tried to move.
    pub overruled: BTreeSet<u32>,
    pub removed_vertices: BTreeSet<u32>,
    pub removed_edges: BTreeSet<u32>,
    pub bends: BTreeMap<u32, Vec<DrawingPoint>>,
    pub attributes: BTreeMap<(Domain, Box<str>), AttributeWrites>,
    stage: Option<Stage>,
    pub has_set_backdrop: bool,
    lens: Option<Lens>,
}

impl Draft {
    pub fn new(base: Arc<Document>, is_layout: bool) -> Self {
        let mut vertices = Vec::with_capacity(base.vertex_count());
        base.vertices().for_each(|id| vertices.push(id));
        let mut draft = Self { base, is_layout, vertices, ..Self::default() };
        draft.hold(&[]);
        draft
    }

    pub fn base(&self) -> &Document {
        &self.base
    }

    /// A draft over a newer snapshot. It keeps its positions, except where the person has since
    /// put a vertex somewhere else.
    pub fn rebased(&self, base: Arc<Document>) -> Self {
        let mut draft = Self::new(base.clone(), self.is_layout);
        for (&id, written) in self.vertices.iter().zip(&self.positions) {
            if let (Some(number), Some(point)) = (draft.vertex_number(id), written)
                && base.position(id) == self.base.position(id)
            {
                draft.place(number, *point);
            }
        }
        // A vertex that has just been pinned stays where it was seen.
        draft.hold(&[]);
        draft
    }

    /// The vertex attributes in which something else takes the place of text. Such a column is likely
    /// the person's own, and only shares its name with a result.
    pub fn overwritten_texts(&self) -> impl Iterator<Item = &str> {
        let is_text = |value: &Value| value.as_text().is_some();
        self.attributes.iter().filter_map(move |((domain, name), cells)| {
            let old = self.base.vertex_attributes().column(name)?;
            let replaces = |(&number, new): (&u32, &Option<Value>)| {
                let old = self.vertices.get(number as usize).and_then(|&id| old.get(id));
                old.is_some_and(is_text) && new.as_ref().is_some_and(|new| !is_text(new))
            };
            (*domain == Domain::Vertex && cells.iter().any(replaces)).then_some(&**name)
        })
    }

    /// Holds every vertex that has a position, until [`hold`](Self::hold) is next called.
    pub fn hold_placed(&mut self) {
        self.held =
            (0..self.vertices.len() as u32).filter(|&it| self.position(it).is_some()).collect();
    }

    /// Says which vertices are in a hand, and where.
    pub fn hold(&mut self, in_hand: &[(VertexId, DrawingPoint)]) {
        let pins = self.base.vertex_attributes().column(key::PINNED).into_iter();
        let pinned =
            pins.flat_map(|column| column.iter()).filter(|&(id, _)| self.base.is_pinned(id));
        let pinned = pinned.filter_map(|(id, _)| self.vertex_number(id));
        self.held = pinned.filter(|&number| self.position(number).is_some()).collect();
        for &(id, point) in in_hand {
            if let Some(number) = self.vertex_number(id) {
                self.place(number, point);
                self.held.insert(number);
            }
        }
    }

    pub fn held(&self) -> Vec<u32> {
        self.held.iter().copied().collect()
    }

    pub fn count(&self, domain: Domain) -> usize {
        match domain {
            Domain::Vertex => self.vertices.len() + self.added_vertices.len(),
            Domain::Edge => self.base.edge_count() + self.added_edges.len(),
            Domain::Whole => 1,
        }
    }

    pub fn vertex_number(&self, id: VertexId) -> Option<u32> {
        number_of(&self.vertices, id, id.0)
    }

    pub fn edge_number(&self, id: EdgeId) -> Option<u32> {
        number_of(self.edge_ids(), id, id.0)
    }

    pub fn name(&self, vertex: u32) -> &str {
        match self.vertices.get(vertex as usize) {
            Some(&id) => self.base.name(id),
            None => &self.added_vertices[vertex as usize - self.vertices.len()],
        }
    }

    /// Each edge's ends, and whether it is directed.
    pub fn edges(&self) -> impl Iterator<Item = ([u32; 2], bool)> {
        // Looking a number up would miss the cache for every end.
        let has_gaps = self.vertices.len() < self.base.vertex_slots();
        let number = move |id: VertexId| {
            if has_gaps { self.vertex_number(id).unwrap_or_default() } else { id.0 }
        };
        let old = self
            .base
            .edges()
            .map(move |(_, it)| ([number(it.source), number(it.target)], it.directed));
        old.chain(self.added_edges.iter().copied())
    }

    pub fn position(&self, vertex: u32) -> Option<DrawingPoint> {
        let written = self.positions.get(vertex as usize).copied().flatten();
        written.or_else(|| self.base.position(*self.vertices.get(vertex as usize)?))
    }

    pub fn bends(&self, edge: u32) -> &[DrawingPoint] {
        match (self.bends.get(&edge), self.edge_ids().get(edge as usize)) {
            (Some(bends), _) => bends,
            (None, Some(&id)) if !self.has_stale_bends(id) => self.base.bends(id),
            _ => &[],
        }
    }

    /// Each interval of each life, after its element's number.
    pub fn lives(&self, domain: Domain) -> Vec<(u32, f64, f64)> {
        fn listed<I: Id>(ids: &[I], lives: &Lives<I>) -> Vec<(u32, f64, f64)> {
            let each = (0..).zip(ids).map(|(number, &id)| (number, lives.life(id)));
            each.flat_map(|(number, life)| life.iter().map(move |it| (number, it.start, it.end)))
                .collect()
        }
        match (self.base.timeline(), domain) {
            (Some(timeline), Domain::Vertex) => listed(&self.vertices, &timeline.vertices),
            (Some(timeline), Domain::Edge) => listed(self.edge_ids(), &timeline.edges),
            _ => Vec::new(),
        }
    }

    pub fn attribute_names(&self, domain: Domain) -> BTreeSet<&str> {
        let mut names: BTreeSet<_> = match domain {
            Domain::Vertex => self.base.vertex_attributes().columns().map(|it| it.0).collect(),
            Domain::Edge => self.base.edge_attributes().columns().map(|it| it.0).collect(),
            Domain::Whole => self.base.graph_attributes().map(|it| it.0).collect(),
        };
        names.extend(self.attributes.keys().filter(|it| it.0 == domain).map(|it| &*it.1));
        names
    }

    /// Each element's value; or none at all, if there is no such attribute.
    pub fn attribute(&self, domain: Domain, name: &str) -> Vec<Option<&Value>> {
        let mut values = Vec::new();
        let mut set = |number: Option<u32>, value| {
            values.resize(self.count(domain), None);
            values[number.unwrap_or_default() as usize] = value;
        };
        match domain {
            Domain::Vertex => (self.base.vertex_attributes().column(name).into_iter())
                .flat_map(|column| column.iter())
                .for_each(|(id, value)| set(self.vertex_number(id), Some(value))),
            Domain::Edge => (self.base.edge_attributes().column(name).into_iter())
                .flat_map(|column| column.iter())
                .for_each(|(id, value)| set(self.edge_number(id), Some(value))),
            Domain::Whole => (self.base.graph_attributes().filter(|it| it.0 == name))
                .for_each(|(_, value)| set(None, Some(value))),
        }
        for (&number, value) in self.attributes.get(&(domain, name.into())).into_iter().flatten() {
            set(Some(number), value.as_ref());
        }
        values
    }

    /// Adds a vertex, unless its name is taken. An empty name stands for the least free number.
    pub fn add_vertex(&mut self, name: &str) -> bool {
        let name: Arc<str> = match name {
            "" => loop {
                let name = self.next_name.to_string();
                self.next_name += 1;
                if !self.is_taken(&name) {
                    break name.into();
                }
            },
            _ if self.is_taken(name) => return false,
            _ => name.into(),
        };
        self.added_names.insert(name.clone());
        self.added_vertices.push(name);
        true
    }

    pub fn add_edge(&mut self, ends: [u32; 2], directed: bool) {
        self.added_edges.push((ends, directed));
    }

    pub fn set_position(&mut self, vertex: u32, point: DrawingPoint) {
        if !self.is_layout || !self.held.contains(&vertex) {
            self.place(vertex, point);
        } else if self.position(vertex) != Some(point) {
            self.overruled.insert(vertex);
        }
    }

    pub fn lens_mut(&mut self) -> &mut Lens {
        self.lens.get_or_insert_with(|| self.base.lens().clone())
    }

    pub fn stage(&self) -> &Stage {
        self.stage.as_ref().unwrap_or(self.base.stage())
    }

    pub fn stage_mut(&mut self) -> &mut Stage {
        self.stage.get_or_insert_with(|| self.base.stage().clone())
    }

    fn edge_ids(&self) -> &[EdgeId] {
        self.edges.get_or_init(|| self.base.edges().map(|(id, _)| id).collect())
    }

    fn place(&mut self, vertex: u32, point: DrawingPoint) {
        if self.positions.len() <= vertex as usize {
            self.positions.resize(self.count(Domain::Vertex), None);
        }
        self.positions[vertex as usize] = Some(point);
    }

    fn is_taken(&self, name: &str) -> bool {
        self.added_names.contains(name) || self.base.find(name).is_some()
    }

    /// Whether a layout has moved an end of one of the snapshot's edges.
    fn has_stale_bends(&self, id: EdgeId) -> bool {
        let edge = self.base.edge(id);
        let has_moved = |end| {
            self.vertex_number(end).and_then(|it| self.position(it)) != self.base.position(end)
        };
        self.is_layout && (has_moved(edge.source) || has_moved(edge.target))
    }
}

/// The place of an id in a sorted list. Unless something has been removed, that is its slot.
fn number_of<I: Copy + Ord>(ids: &[I], id: I, slot: u32) -> Option<u32> {
    if ids.get(slot as usize) == Some(&id) {
        return Some(slot);
    }
    ids.binary_search(&id).ok().map(|place| place as u32)
}
