//! Collapsing groups: one member stands for all, and takes their edges.

use hashbrown::{HashMap, HashSet};
use skein_scene::{Document, Edge, EdgeId, Id, VertexId};

use super::{ResolvedLens, ShownGroup};

/// No group is drawn larger than this multiple of a vertex, nor a bundle than this of an edge.
const LARGEST: [f32; 2] = [6.0, 4.0];

impl ResolvedLens {
    pub(super) fn gather(&mut self, document: &Document) {
        let mut stand_ins: Vec<_> = (0..document.vertex_slots() as u32).map(VertexId).collect();
        let groups = || document.lens().groups.iter().enumerate();
        let collapsed = groups().filter(|(_, group)| group.collapsed);
        for (index, group) in collapsed.chain(groups().filter(|(_, group)| !group.collapsed)) {
            let mut seen = HashSet::new();
            let members: Vec<_> = (self.shown(document, &group.members))
                .filter(|id| !self.folded.contains_key(id) && seen.insert(*id))
                .collect();
            if members.is_empty() {
                continue;
            } else if group.collapsed {
                members.iter().for_each(|id| stand_ins[id.index()] = members[0]);
                self.fold(&members);
            }
            self.groups.push(ShownGroup { group: index, members, is_collapsed: group.collapsed });
        }
        if !self.folded.is_empty() {
            self.bundle(document, &stand_ins);
        }
    }

    /// The first member grows with their number, and is as bright as the brightest.
    fn fold(&mut self, members: &[VertexId]) {
        let mut mark = self.vertex(members[0]);
        mark.scale = (1.3 * (members.len() as f32).cbrt()).min(LARGEST[0]).max(mark.scale);
        for &id in members {
            let member = &mut self.vertices[id.index()];
            mark.opacity = mark.opacity.max(member.opacity);
            mark.is_dim &= member.is_dim;
            member.is_hidden = true;
            self.folded.insert(id, self.groups.len());
        }
        self.vertices[members[0].index()] = mark;
    }

    /// Of the edges that now have the same ends, the first is drawn for all, and thicker.
    fn bundle(&mut self, document: &Document, stand_ins: &[VertexId]) {
        let mut is_folded = vec![false; stand_ins.len()];
        self.folded.keys().for_each(|id| is_folded[id.index()] = true);
        let mut bundles: HashMap<_, (EdgeId, u32)> = HashMap::new();
        for (id, edge) in document.edges() {
            let mark = self.edge(id);
            if mark.is_hidden || !(is_folded[edge.source.index()] || is_folded[edge.target.index()])
            {
                continue;
            }
            let [source, target] = [edge.source, edge.target].map(|end| stand_ins[end.index()]);
            if source == target {
                self.edges[id.index()].is_hidden = true;
                continue;
            }
            let ends =
                if edge.directed || source < target { [source, target] } else { [target, source] };
            let (first, count) = bundles.entry((ends, edge.directed)).or_insert((id, 0));
            *count += 1;
            if *first == id {
                self.rerouted.insert(id, Edge { source, target, ..edge });
            } else {
                self.edges[id.index()].is_hidden = true;
                let first = &mut self.edges[first.index()];
                first.opacity = first.opacity.max(mark.opacity);
                first.is_dim &= mark.is_dim;
                first.scale = first.scale.max((*count as f32).sqrt().min(LARGEST[1]));
            }
        }
    }
}
