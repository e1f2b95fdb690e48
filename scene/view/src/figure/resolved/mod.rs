//! What a document's [`Lens`](skein_scene::lens::Lens) makes of each vertex and edge.
//!
//! Its rules apply in this order: the time window, filters, styles, the spotlight, collapsed groups.

mod categories;
mod folding;
mod legend;
mod narrowing;
mod presence;
mod spotlight;
mod styling;
#[cfg(test)]
mod tests;

use hashbrown::HashMap;
use skein_scene::lens::{Elements, Keep, Lens};
use skein_scene::{Changes, Color, DenseColumn, Document, Edge, EdgeId, Id, VertexId};

pub use self::legend::{Legend, LegendKey, Swatch, TimeKey};
use super::shape::Shape;
use crate::measure::Measure;

/// What becomes of one element.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Appearance {
    /// In place of its own.
    pub color: Option<Color>,
    /// Its diameter as a multiple of the default, or 0 to keep its own.
    pub scale: f32,
    /// Multiplies its colour's opacity.
    pub opacity: u8,
    /// In place of its own.
    pub shape: Option<Shape>,
    /// By how many steps it has faded, as it lives outside the time window.
    pub absence: u8,
    /// Whether it fails a filter, or has an end that does.
    pub fails: bool,
    /// Whether it is inside a collapsed group.
    pub is_folded: bool,
    pub is_dim: bool,
}

impl Default for Appearance {
    fn default() -> Self {
        Self {
            color: None,
            scale: 0.0,
            opacity: u8::MAX,
            shape: None,
            absence: 0,
            fails: false,
            is_folded: false,
            is_dim: false,
        }
    }
}

impl Appearance {
    /// Whether the filters or the time window leave it out. It may yet be seen as it fades.
    pub fn is_filtered(&self) -> bool {
        self.fails || self.absence > 0
    }

    pub fn is_hidden(&self) -> bool {
        self.fails || self.is_folded || usize::from(self.absence) >= presence::OPACITIES.len()
    }

    pub fn is_faint(&self) -> bool {
        self.opacity < u8::MAX || self.absence > 0
    }

    /// Filters the element out, and says whether it had passed until now.
    fn filter_out(&mut self, filtered: &mut usize) -> bool {
        *filtered += usize::from(!self.is_filtered());
        !std::mem::replace(&mut self.fails, true)
    }

    /// `color`, as faint as this element is.
    pub fn faded(&self, color: Color) -> Color {
        let presence = presence::OPACITIES.get(usize::from(self.absence)).unwrap_or(&u8::MAX);
        let alpha = [self.opacity, *presence]
            .iter()
            .fold(u32::from(color.0[3]), |alpha, &share| (alpha * u32::from(share)).div_ceil(255));
        color.with_alpha(alpha as u8)
    }
}

/// A group, as far as it is shown.
#[derive(Clone, Debug, PartialEq)]
pub struct ShownGroup {
    /// Its place among the lens's groups.
    pub group: usize,
    /// Never empty. If the group is collapsed, the first is drawn for them all.
    pub members: Vec<VertexId>,
    /// Whether the group is collapsed.
    pub is_collapsed: bool,
}

/// How far a change of the figure reaches, by which the picking index spares itself work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reach {
    /// The changed elements have only changed colour, shrunk or been hidden, so that each is still
    /// within the room that it took.
    Contained,
    /// Only the time window has moved.
    Window,
    /// Only the lens has changed, and has given no edge another thickness or other ends.
    Vertices,
    /// Anything may have changed.
    #[default]
    Anything,
}

/// What a lens makes of each element. It is empty for a lens that changes nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ResolvedLens {
    /// The lens that this was made from, without what has no part in it.
    lens: Lens,
    vertices: DenseColumn<Appearance>,
    edges: DenseColumn<Appearance>,
    /// The edges that end at a collapsed group in place of a member.
    rerouted: HashMap<EdgeId, Edge>,
    /// For each member of a collapsed group, its place among `groups`.
    folded: HashMap<VertexId, usize>,
    /// The groups that have members to show.
    pub groups: Vec<ShownGroup>,
    /// What the styles mean.
    pub legends: Vec<Legend>,
    /// Where communities have colours: the vertex with most edges in each of the largest, in order.
    pub hubs: Vec<VertexId>,
    /// The vertices in the spotlight: from the nearest to the farthest, or along the path.
    pub lit: Vec<VertexId>,
    /// How long the path in the spotlight is, if there is one.
    pub path_length: Option<f64>,
    /// How many vertices, and how many edges, the filters and the time window leave out.
    pub filtered: [usize; 2],
}

fn rules_of(lens: &Lens) -> Lens {
    Lens { labels: None, viewpoints: Vec::new(), ..lens.clone() }
}

impl ResolvedLens {
    /// The collapsed groups that are `opened`, by their places in the lens, are shown as open ones.
    pub(super) fn of(document: &Document, opened: &[usize]) -> Self {
        let lens = document.lens();
        if lens.is_clear() {
            return Self::default();
        }
        let mut resolved = Self {
            lens: rules_of(lens),
            vertices: DenseColumn::with_len(document.vertex_slots()),
            edges: DenseColumn::with_len(document.edge_slots()),
            ..Self::default()
        };
        resolved.apply_window(document);
        resolved.filter(document);
        resolved.style(document, Elements::Vertices);
        resolved.style(document, Elements::Edges);
        if let Some(spotlight) = &lens.spotlight {
            resolved.light(document, spotlight);
        }
        resolved.gather(document, opened);
        resolved
    }

    /// The vertices that the document's lens newly hides by name, if that is all that would make it
    /// resolve otherwise. Groups and a spotlight depend on what is hidden, so it may have neither.
    pub(super) fn newly_hidden<'a>(
        &self,
        document: &'a Document,
    ) -> Option<impl Iterator<Item = VertexId> + use<'a>> {
        let (old, new) = (&self.lens, document.lens());
        let is_alike = (&old.vertices, &old.edges, old.window)
            == (&new.vertices, &new.edges, new.window)
            && [old, new].iter().all(|lens| lens.groups.is_empty() && lens.spotlight.is_none());
        let is_alike = is_alike && (self.is_empty() || old.look == new.look);
        let added = new.filters.strip_prefix(&old.filters[..]).filter(|_| is_alike)?;
        let lists = added.iter().map(|filter| match &filter.keep {
            Keep::ExceptVertices(listed) if filter.is_by_id() => Some(listed.iter().copied()),
            _ => None,
        });
        let lists = lists.collect::<Option<Vec<_>>>().filter(|lists| !lists.is_empty())?;
        Some(lists.into_iter().flatten())
    }

    /// Follows a lens that has only hidden these vertices, at a cost in step with their degrees.
    pub(super) fn hide(
        &mut self,
        document: &Document,
        vertices: impl Iterator<Item = VertexId>,
        changes: &mut Changes,
    ) {
        self.lens = rules_of(document.lens());
        self.vertices.grow(document.vertex_slots());
        self.edges.grow(document.edge_slots());
        for vertex in vertices.filter(|id| id.index() < document.vertex_slots()) {
            if !document.has_vertex(vertex) {
                self.vertices[vertex.index()].fails = true;
            } else if self.vertices[vertex.index()].filter_out(&mut self.filtered[0]) {
                changes.vertices.push(vertex);
                let hides = |id: &EdgeId| self.edges[id.index()].filter_out(&mut self.filtered[1]);
                changes.edges.extend(document.incident(vertex).filter(hides));
            }
        }
    }

    /// The collapsed group that a vertex stands for, or is hidden in.
    pub fn collapsed(&self, id: VertexId) -> Option<&ShownGroup> {
        self.folded.get(&id).map(|&index| &self.groups[index])
    }

    /// The vertex that is drawn for this one: itself, or its collapsed group's.
    pub fn stand_in(&self, id: VertexId) -> VertexId {
        self.collapsed(id).map_or(id, |group| group.members[0])
    }

    /// Whether the filters and the time window let a vertex through. It may yet be inside a collapsed group.
    pub fn passes(&self, id: VertexId) -> bool {
        !self.vertex(id).is_filtered()
    }

    /// Whether the filters let an edge through, and both its ends.
    pub fn passes_edge(&self, id: EdgeId) -> bool {
        !self.edge(id).is_filtered()
    }

    /// Whether a vertex is outside the spotlight.
    pub fn is_dim(&self, id: VertexId) -> bool {
        self.vertex(id).is_dim
    }

    /// Whether an edge is outside the spotlight.
    pub fn is_edge_dim(&self, id: EdgeId) -> bool {
        self.edge(id).is_dim
    }

    /// Whether there is a spotlight, and a vertex is in it.
    pub fn is_lit(&self, id: VertexId) -> bool {
        !self.lit.is_empty() && !self.vertex(id).is_dim
    }

    /// Whether there is a spotlight, and an edge is in it.
    pub fn is_edge_lit(&self, id: EdgeId) -> bool {
        !self.lit.is_empty() && !self.edge(id).is_dim
    }

    pub(super) fn is_empty(&self) -> bool {
        self.vertices.is_empty()
    }

    pub(super) fn vertex(&self, id: VertexId) -> Appearance {
        self.vertices.get(id.index()).copied().unwrap_or_default()
    }

    pub(super) fn edge(&self, id: EdgeId) -> Appearance {
        self.edges.get(id.index()).copied().unwrap_or_default()
    }

    pub(super) fn rerouted(&self, id: EdgeId) -> Option<Edge> {
        self.rerouted.get(&id).copied()
    }

    /// Adds to `changes` all that looks otherwise than it did in `old`.
    pub(super) fn compare(&self, old: &Self, document: &Document, changes: &mut Changes) -> Reach {
        let is_only_lens = changes.vertices.is_empty() && changes.edges.is_empty();
        let (mut is_contained, mut keeps_edges) = (is_only_lens, is_only_lens);
        let mut differs = |old: Appearance, new: Appearance| {
            is_contained &= new.is_hidden()
                || !old.is_hidden() && old.scale == new.scale && (new.is_dim || !old.is_dim);
            old != new
        };
        let vertices = document.vertices().filter(|&id| differs(old.vertex(id), self.vertex(id)));
        changes.vertices.extend(vertices);
        changes.edges.extend((0..document.edge_slots() as u32).map(EdgeId).filter(|&id| {
            keeps_edges &= old.edge(id).scale == self.edge(id).scale;
            differs(old.edge(id), self.edge(id))
        }));
        if self.rerouted != old.rerouted {
            changes.edges.extend(self.rerouted.keys().chain(old.rerouted.keys()));
            keeps_edges = false;
        }
        match (keeps_edges, is_contained) {
            (true, true) => Reach::Contained,
            (true, false) => Reach::Vertices,
            (false, _) => Reach::Anything,
        }
    }

    fn marks(&mut self, elements: Elements) -> &mut DenseColumn<Appearance> {
        if elements == Elements::Vertices { &mut self.vertices } else { &mut self.edges }
    }

    fn filter(&mut self, document: &Document) {
        let filters = &document.lens().filters;
        for filter in filters {
            let Some(measure) = Measure::of(document, filter.of, &filter.by) else { continue };
            for (mark, passes) in self.marks(filter.of).iter_mut().zip(measure.passes(&filter.keep))
            {
                mark.fails |= !passes;
            }
        }
        if filters.is_empty() && document.lens().window.is_none() {
            return;
        }
        self.filtered[0] = document.vertices().filter(|&id| !self.passes(id)).count();
        for (id, edge) in document.edges() {
            if self.vertex(edge.source).fails || self.vertex(edge.target).fails {
                self.edges[id.index()].fails = true;
            }
            self.filtered[1] += usize::from(!self.passes_edge(id));
        }
    }

    /// The vertices of this list that are there and are shown.
    fn shown<'a>(
        &'a self,
        document: &'a Document,
        vertices: &'a [VertexId],
    ) -> impl Iterator<Item = VertexId> {
        vertices
            .iter()
            .copied()
            .filter(|&id| document.has_vertex(id) && !self.vertex(id).is_hidden())
    }
}
