//! Which elements go into a page. All else is made from these lists, so that nothing hidden leaks.

use skein_scene::lens::Elements;
use skein_scene::{Document, DrawingPoint, EdgeId, Id, VertexId};
use skein_view::figure::{Figure, Solid};

#[derive(Debug)]
pub struct Shown<'a> {
    pub document: &'a Document,
    pub figure: Figure,
    pub vertices: Vec<(VertexId, Solid)>,
    /// In the order of their ends, which compresses well.
    pub edges: Vec<ShownEdge>,
    /// The inner points of all edges, one edge after another.
    pub bends: Vec<DrawingPoint>,
    /// For each vertex slot, its place among `vertices`.
    places: Vec<Option<u32>>,
}

#[derive(Clone, Copy, Debug)]
pub struct ShownEdge {
    pub id: EdgeId,
    /// Its source's and its target's places among the vertices.
    pub ends: [u32; 2],
    pub is_directed: bool,
    /// How many inner points it has.
    pub bends: u32,
    /// Whether only every second piece is drawn.
    pub has_gaps: bool,
}

impl<'a> Shown<'a> {
    pub fn of(document: &'a Document, figure: Figure) -> Self {
        let vertices = Vec::from_iter(figure.solids(document));
        let mut places = vec![None; document.vertex_slots()];
        for (place, (id, _)) in (0..).zip(&vertices) {
            places[id.index()] = Some(place);
        }
        let mut edges = Vec::from_iter(document.edges().filter_map(|(id, _)| {
            let edge = figure.edge(document, id)?;
            let ends = [places[edge.source.index()]?, places[edge.target.index()]?];
            Some(ShownEdge { id, ends, is_directed: edge.directed, bends: 0, has_gaps: false })
        }));
        edges.sort_by_key(|edge| edge.ends);

        let (mut bends, mut route) = (Vec::new(), Vec::new());
        for edge in edges.iter_mut().filter(|edge| !figure.is_one_tube(document, edge.id)) {
            edge.has_gaps = figure.strokes(document, edge.id, &mut route);
            if let [_, inner @ .., _] = &route[..] {
                edge.bends = inner.len() as u32;
                bends.extend_from_slice(inner);
            }
        }
        Self { document, figure, vertices, edges, bends, places }
    }

    pub fn place(&self, id: VertexId) -> Option<u32> {
        *self.places.get(id.index())?
    }

    /// The slots of the vertices, or of the edges, in the page's order.
    pub fn slots(&self, of: Elements) -> Vec<usize> {
        match of {
            Elements::Vertices => self.vertices.iter().map(|(id, _)| id.index()).collect(),
            Elements::Edges => self.edges.iter().map(|edge| edge.id.index()).collect(),
        }
    }

    /// Whether a vertex stands for a collapsed group, so that its own name and values are not shown.
    pub fn is_group(&self, id: VertexId) -> bool {
        self.figure.resolved().collapsed(id).is_some()
    }
}
