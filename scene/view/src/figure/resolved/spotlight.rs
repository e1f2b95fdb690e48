//! Lighting a neighbourhood or a path, and dimming the rest.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use skein_scene::lens::{Spotlight, Steps};
use skein_scene::{Document, EdgeId, Id, Value, VertexId};

use super::ResolvedLens;

/// The opacity of a vertex outside the spotlight, and of an edge.
const DIM: [u8; 2] = [18, 24];
const UNREACHED: u32 = u32::MAX;

impl ResolvedLens {
    /// A spotlight on nothing that is shown dims nothing.
    pub(super) fn light(&mut self, document: &Document, spotlight: &Spotlight) {
        let mut lit_edges = vec![false; document.edge_slots()];
        self.lit = match spotlight {
            Spotlight::Path(ends) => self.path(document, ends, &mut lit_edges).unwrap_or_default(),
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
        starts: &[VertexId],
        depth: u32,
        lit_edges: &mut [bool],
    ) -> Vec<VertexId> {
        let (mut reached, mut steps) = (Vec::new(), vec![UNREACHED; document.vertex_slots()]);
        for id in self.shown(document, starts) {
            if std::mem::replace(&mut steps[id.index()], 0) == UNREACHED {
                reached.push(id);
            }
        }
        let mut next = 0;
        while let Some(&from) = reached.get(next) {
            let step = steps[from.index()];
            for (edge, to) in self.ways_out(document, from) {
                if steps[to.index()] == UNREACHED && step < depth {
                    steps[to.index()] = step + 1;
                    reached.push(to);
                }
                lit_edges[edge.index()] |=
                    steps[to.index()] == step + 1 || step == 0 && steps[to.index()] == 0;
            }
            next += 1;
        }
        reached
    }

    /// By Dijkstra's search. It is `None` where there is no path.
    fn path(
        &mut self,
        document: &Document,
        ends: &[VertexId; 2],
        lit_edges: &mut [bool],
    ) -> Option<Vec<VertexId>> {
        let start = self.shown(document, &ends[..1]).next()?;
        let goal = self.shown(document, &ends[1..]).next()?;
        let mut best = vec![(f64::INFINITY, None); document.vertex_slots()];
        best[start.index()].0 = 0.0;
        // Numbers that are not negative have the order of their bits.
        let mut queue = BinaryHeap::from([Reverse((0, start))]);
        while let Reverse((bits, from)) = queue.pop()?
            && from != goal
        {
            let so_far = best[from.index()].0;
            for (edge, to) in self.ways_out(document, from).take_while(|_| bits == so_far.to_bits())
            {
                let total = so_far + length(document, edge);
                if total < best[to.index()].0 {
                    best[to.index()] = (total, Some(edge));
                    queue.push(Reverse((total.to_bits(), to)));
                }
            }
        }
        let back = |&at: &VertexId| {
            let edge: EdgeId = best[at.index()].1?;
            lit_edges[edge.index()] = true;
            Some(document.edge(edge).opposite(at))
        };
        let mut path: Vec<_> = std::iter::successors(Some(goal), back).collect();
        path.reverse();
        self.path_length = Some(best[goal.index()].0);
        Some(path)
    }

    /// The edges that a vertex can be left by, each with where it leads.
    fn ways_out(
        &self,
        document: &Document,
        from: VertexId,
    ) -> impl Iterator<Item = (EdgeId, VertexId)> {
        let way = move |id| {
            let edge = document.edge(id);
            let is_against = document.lens().steps.directed && edge.directed && edge.source != from;
            (!is_against && !self.edge(id).is_hidden()).then(|| (id, edge.opposite(from)))
        };
        document.incident(from).filter_map(way)
    }
}

/// It is infinite for an edge that a path cannot take.
fn length(document: &Document, id: EdgeId) -> f64 {
    let Steps { length, inverse, .. } = &document.lens().steps;
    let value = length.as_ref().and_then(|name| document.edge_attributes().get(id, name));
    match value.and_then(Value::to_number).unwrap_or(1.0) {
        ..0.0 => f64::INFINITY,
        number if *inverse => number.abs().recip(),
        number => number,
    }
}
