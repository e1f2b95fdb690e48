//! What the person has chosen to act on.

use skein_scene::{Document, EdgeId, IdSet, VertexId};
use skein_view::Drawing;
use skein_view::picking::Element;

/// Vertices and whole edges, or else one part of a bent edge.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    /// The vertices.
    pub vertices: IdSet<VertexId>,
    /// The whole edges.
    pub edges: IdSet<EdgeId>,
    /// A bend, or a segment of an edge that has bends.
    pub part: Option<Element>,
}

impl Selection {
    /// Just this element.
    pub fn of(element: Element, document: &Document) -> Self {
        let mut selection = Self::default();
        match element {
            Element::Vertex(id) => selection.vertices = [id].into(),
            Element::Segment(id, _) if document.bends(id).is_empty() => {
                selection.edges = [id].into()
            }
            part => selection.part = Some(part),
        }
        selection
    }

    /// Just these vertices.
    pub fn of_vertices(vertices: impl IntoIterator<Item = VertexId>) -> Self {
        Self { vertices: vertices.into_iter().collect(), ..Self::default() }
    }

    /// Whether nothing is selected.
    pub fn is_empty(&self) -> bool {
        self.vertices.is_empty() && self.edges.is_empty() && self.part.is_none()
    }

    /// Whether the element is selected, or is a segment of an edge that is.
    pub fn contains(&self, element: Element) -> bool {
        self.part == Some(element)
            || match element {
                Element::Vertex(id) => self.vertices.contains(id),
                Element::Segment(id, _) => self.edges.contains(id),
                Element::Bend(..) => false,
            }
    }

    /// The vertex, if it is all that is selected.
    pub fn only_vertex(&self) -> Option<VertexId> {
        self.vertices.only().filter(|_| self.edges.is_empty())
    }

    /// The edges that are selected, whole or in part.
    pub fn touched_edges(&self) -> impl Iterator<Item = EdgeId> {
        let part = match self.part {
            Some(Element::Bend(id, _) | Element::Segment(id, _)) => Some(id),
            _ => None,
        };
        self.edges.iter().chain(part)
    }

    /// Adds a vertex or a whole edge, or takes it out if it is in.
    pub(crate) fn toggle(&mut self, element: Element) {
        self.part = None;
        match element {
            Element::Vertex(id) => self.vertices.set(id, !self.vertices.contains(id)),
            Element::Bend(id, _) | Element::Segment(id, _) => {
                self.edges.set(id, !self.edges.contains(id))
            }
        }
    }

    /// Lets go of what is gone or hidden, so that nothing is done to what cannot be seen.
    pub(crate) fn prune(&mut self, drawing: &Drawing) {
        let (document, figure) = (drawing.document(), drawing.figure());
        let unseen = self.vertices.difference(figure.shown());
        if !unseen.is_empty() {
            let leads = unseen.iter().map(|id| figure.resolved().stand_in(id));
            self.vertices = self.vertices.difference(&unseen);
            self.vertices.extend(leads.filter(|&id| figure.shown().contains(id)));
        }
        self.edges.retain(|id| figure.edge(document, id).is_some());
        self.part.take_if(|part| !part.exists(document));
        if self.touched_edges().any(|id| figure.edge(document, id).is_none()) {
            self.part = None;
        }
    }
}
