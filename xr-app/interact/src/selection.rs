//! What the person has chosen to act on.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use skein_scene::geometry::Element;
use skein_scene::{Document, EdgeId, VertexId};

/// Vertices and whole edges, or else one part of a bent edge.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Selection {
    /// The vertices.
    pub vertices: BTreeSet<VertexId>,
    /// The whole edges.
    pub edges: BTreeSet<EdgeId>,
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

    /// Whether nothing is selected.
    pub fn is_empty(&self) -> bool {
        self.vertices.is_empty() && self.edges.is_empty() && self.part.is_none()
    }

    /// Whether the element is selected, or is a segment of an edge that is.
    pub fn contains(&self, element: Element) -> bool {
        self.part == Some(element)
            || match element {
                Element::Vertex(id) => self.vertices.contains(&id),
                Element::Segment(id, _) => self.edges.contains(&id),
                Element::Bend(..) => false,
            }
    }

    /// The vertex, if it is all that is selected.
    pub fn only_vertex(&self) -> Option<VertexId> {
        self.vertices.first().copied().filter(|_| self.vertices.len() == 1 && self.edges.is_empty())
    }

    /// The edges that are selected, whole or in part.
    pub fn touched_edges(&self) -> impl Iterator<Item = EdgeId> {
        let part = match self.part {
            Some(Element::Bend(id, _) | Element::Segment(id, _)) => Some(id),
            _ => None,
        };
        self.edges.iter().copied().chain(part)
    }

    /// Adds a vertex or a whole edge, or takes it out if it is in.
    pub(crate) fn toggle(&mut self, element: Element) {
        self.part = None;
        match element {
            Element::Vertex(id) => self.vertices = &self.vertices ^ &[id].into(),
            Element::Bend(id, _) | Element::Segment(id, _) => {
                self.edges = &self.edges ^ &[id].into()
            }
        }
    }

    /// Forgets what the document no longer has.
    pub(crate) fn prune(&mut self, document: &Document) {
        self.vertices.retain(|&id| document.has_vertex(id));
        self.edges.retain(|&id| document.has_edge(id));
        self.part.take_if(|part| !part.exists(document));
    }
}
