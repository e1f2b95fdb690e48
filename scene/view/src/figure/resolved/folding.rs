//! Collapsing groups: one member stands for all, and takes their edges.

use hashbrown::{HashMap, HashSet};
use skein_scene::{Document, Edge, EdgeId, Id, Value, VertexId, key};

use super::{ResolvedLens, ShownGroup};

/// A group has the volume of its members at this multiple of their size.
const SWELL: f32 = 1.3;
/// The least and the most that a bundle is across, as a multiple of an edge.
const BUNDLE_SCALES: [f32; 2] = [0.3, 100.0];

impl ResolvedLens {
    pub(super) fn gather(&mut self, document: &Document, opened: &[usize]) {
        let mut stand_ins: Vec<_> = (0..document.vertex_slots() as u32).map(VertexId).collect();
        let groups = || document.lens().groups.iter().enumerate();
        let groups = |is_collapsed: bool| {
            let alike = groups().filter(move |(index, group)| {
                is_collapsed == (group.collapsed && !opened.contains(index))
            });
            alike.map(move |(index, group)| (index, group, is_collapsed))
        };
        for (index, group, is_collapsed) in groups(true).chain(groups(false)) {
            let mut seen = HashSet::new();
            let members: Vec<_> = (self.shown(document, &group.members))
                .filter(|id| !self.folded.contains_key(id) && seen.insert(*id))
                .collect();
            if members.is_empty() {
                continue;
            } else if is_collapsed {
                members.iter().for_each(|id| stand_ins[id.index()] = members[0]);
                self.fold(&members);
            }
            self.groups.push(ShownGroup { group: index, members, is_collapsed });
        }
        if !self.folded.is_empty() {
            self.bundle(document, &stand_ins);
        }
    }

    /// The first member grows with their number, and is as bright as the brightest.
    fn fold(&mut self, members: &[VertexId]) {
        let mut mark = self.vertex(members[0]);
        mark.scale = (SWELL * (members.len() as f32).cbrt()).max(mark.scale);
        for &id in members {
            let member = &mut self.vertices[id.index()];
            mark.opacity = mark.opacity.max(member.opacity);
            mark.is_dim &= member.is_dim;
            member.is_folded = true;
            self.folded.insert(id, self.groups.len());
        }
        self.vertices[members[0].index()] = mark;
    }

    /// Of the edges that now have the same ends, the first is drawn for all, with the cross-section of
    /// their weights together.
    fn bundle(&mut self, document: &Document, stand_ins: &[VertexId]) {
        let mut is_folded = vec![false; stand_ins.len()];
        self.folded.keys().for_each(|id| is_folded[id.index()] = true);
        let weight = |id| {
            let weight = document.edge_attributes().get(id, key::WEIGHT).and_then(Value::as_number);
            weight.filter(|&weight| weight > 0.0 && weight.is_finite()).unwrap_or(1.0)
        };
        let count = document.edge_count() as f64;
        let mean: f64 = document.edges().map(|(id, _)| weight(id) / count).sum();
        let mut bundles: HashMap<_, (EdgeId, f64)> = HashMap::new();
        for (id, edge) in document.edges() {
            let mark = self.edge(id);
            if mark.is_hidden()
                || !(is_folded[edge.source.index()] || is_folded[edge.target.index()])
            {
                continue;
            }
            let [source, target] = [edge.source, edge.target].map(|end| stand_ins[end.index()]);
            if source == target {
                self.edges[id.index()].is_folded = true;
                continue;
            }
            let ends =
                if edge.directed || source < target { [source, target] } else { [target, source] };
            let (first, sum) = bundles.entry((ends, edge.directed)).or_insert((id, 0.0));
            *sum += weight(id) / mean;
            if *first == id {
                self.rerouted.insert(id, Edge { source, target, ..edge });
            } else {
                self.edges[id.index()].is_folded = true;
                let first = &mut self.edges[first.index()];
                first.opacity = first.opacity.max(mark.opacity);
                first.is_dim &= mark.is_dim;
            }
        }
        for (first, sum) in bundles.into_values() {
            let (mark, [least, most]) = (&mut self.edges[first.index()], BUNDLE_SCALES);
            let is_sized =
                mark.scale > 0.0 || document.edge_attributes().get(first, key::SIZE).is_some();
            if sum > 1.5 || !is_sized {
                mark.scale = mark.scale.max((sum.sqrt() as f32).clamp(least, most));
            }
        }
    }
}
