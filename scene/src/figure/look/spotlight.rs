//! Lighting a neighbourhood or a path, and dimming the rest.

use super::Look;
use crate::lens::Spotlight;
use crate::{Document, EdgeId, Id, VertexId};

/// The opacity of a vertex outside the spotlight, and of an edge.
const DIM: [u8; 2] = [18, 24];
const UNREACHED: u32 = u32::MAX;

/// A breadth-first search along the edges that are shown.
struct Walk {
    /// From the nearest to the farthest.
    reached: Vec<VertexId>,
    /// For each slot, the steps to it and the edge that it was reached by.
    steps: Vec<(u32, Option<EdgeId>)>,
}

impl Look {
    /// A spotlight on nothing that is shown dims nothing.
    pub(super) fn light(&mut self, document: &Document, spotlight: &Spotlight) {
        let mut lit_edges = vec![false; document.edge_slots()];
        self.lit = match spotlight {
            Spotlight::Path(ends) => self.path(document, ends, &mut lit_edges),
            Spotlight::These(vertices) => self.around(document, vertices, 0, &mut lit_edges),
            Spotlight::Around { vertices, depth } => {
                self.around(document, vertices, *depth, &mut lit_edges)
            }
        };
        if self.lit.is_empty() {
            return;
        }
        let mut lit_vertices = vec![false; document.vertex_slots()];
        self.lit.iter().for_each(|id| lit_vertices[id.index()] = true);
        for (marks, lit, dim) in
            [(&mut self.vertices, lit_vertices, DIM[0]), (&mut self.edges, lit_edges, DIM[1])]
        {
            for (mark, _) in marks.iter_mut().zip(lit).filter(|(_, is_lit)| !is_lit) {
                (mark.opacity, mark.is_dim) = (mark.opacity.min(dim), true);
            }
        }
    }

    /// The edges that are lit are those of the shortest ways out, or at depth 0 those within.
    fn around(
        &self,
        document: &Document,
        names: &[String],
        depth: u32,
        lit_edges: &mut [bool],
    ) -> Vec<VertexId> {
        let Walk { reached, steps } = self.walk(document, names, depth, None);
        for (id, edge) in document.edges() {
            let [source, target] = [edge.source, edge.target].map(|end| steps[end.index()].0);
            lit_edges[id.index()] =
                source.max(target) != UNREACHED && (source != target || source == 0);
        }
        reached
    }

    /// Where there is no path, it is empty.
    fn path(
        &self,
        document: &Document,
        ends: &[String; 2],
        lit_edges: &mut [bool],
    ) -> Vec<VertexId> {
        let Some(start) = self.shown(document, &ends[..1]).next() else { return Vec::new() };
        let Walk { steps, .. } = self.walk(document, &ends[1..], UNREACHED, Some(start));
        let onward = |&at: &VertexId| {
            let edge = steps[at.index()].1?;
            lit_edges[edge.index()] = true;
            Some(document.edge(edge).opposite(at))
        };
        let first = Some(start).filter(|start| steps[start.index()].0 != UNREACHED);
        std::iter::successors(first, onward).collect()
    }

    fn walk(
        &self,
        document: &Document,
        names: &[String],
        depth: u32,
        goal: Option<VertexId>,
    ) -> Walk {
        let (mut reached, mut steps) =
            (Vec::new(), vec![(UNREACHED, None); document.vertex_slots()]);
        for id in self.shown(document, names) {
            if std::mem::replace(&mut steps[id.index()].0, 0) == UNREACHED {
                reached.push(id);
            }
        }
        let mut next = 0;
        while let Some(&from) = reached.get(next)
            && steps[from.index()].0 < depth
            && goal.is_none_or(|goal| steps[goal.index()].0 == UNREACHED)
        {
            for edge in document.incident(from).filter(|&edge| !self.edge(edge).is_hidden) {
                let to = document.edge(edge).opposite(from);
                if steps[to.index()].0 == UNREACHED {
                    steps[to.index()] = (steps[from.index()].0 + 1, Some(edge));
                    reached.push(to);
                }
            }
            next += 1;
        }
        Walk { reached, steps }
    }
}
