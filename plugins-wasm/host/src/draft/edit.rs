//! A draft as an edit.

use std::collections::{BTreeMap, BTreeSet};

use skein_scene::lens::{Elements, Style};
use skein_scene::{Edge, EdgeId, Edit, NewEdge, NewVertex, VertexId};

use super::{Domain, Draft, number_of};

impl Draft {
    /// The styles that have been set. They follow the attributes that were `renamed`.
    pub fn lens_edit(&self, renamed: &BTreeMap<Box<str>, Box<str>>) -> Option<Edit> {
        let (old, mut lens) = (self.base.lens(), self.lens.clone()?);
        let rename = |name: &mut String| {
            renamed.get(&**name).into_iter().for_each(|new| *name = new.to_string())
        };
        for of in [Elements::Vertices, Elements::Edges] {
            let (Style { color, size, fade, .. }, old) = (lens.style_mut(of), old.style(of));
            color
                .iter_mut()
                .filter(|it| Some(&**it) != old.color.as_ref())
                .for_each(|it| rename(&mut it.by));
            for (scale, old) in [(size, &old.size), (fade, &old.fade)] {
                scale
                    .iter_mut()
                    .filter(|it| Some(&**it) != old.as_ref())
                    .for_each(|it| rename(&mut it.by));
            }
        }
        lens.labels
            .iter_mut()
            .filter(|it| Some(&**it) != old.labels.as_ref())
            .flat_map(|it| &mut it.by)
            .for_each(rename);
        Some(self.base.lens_edit(&lens))
    }

    /// The writes so far, as edits of the snapshot.
    pub fn edits(&self) -> Vec<Edit> {
        let mut edits = Vec::with_capacity(self.added_vertices.len() + self.added_edges.len() + 4);
        let kept = |removed: &BTreeSet<u32>, old: usize, added: usize| -> Vec<u32> {
            let numbers = old as u32..(old + added) as u32;
            numbers.filter(|number| !removed.contains(number)).collect()
        };

        // Only the added elements that are still there get slots.
        let new_vertices =
            kept(&self.removed_vertices, self.vertices.len(), self.added_vertices.len());
        let vertex = |number: u32| {
            let id = self.vertices.get(number as usize).copied().or_else(|| {
                let place = number_of(&new_vertices, number, number - self.vertices.len() as u32)?;
                Some(VertexId(self.base.vertex_slots() as u32 + place))
            });
            id.filter(|_| !self.removed_vertices.contains(&number))
        };
        edits.extend(new_vertices.iter().filter_map(|&number| {
            let (id, name) = (vertex(number)?, self.name(number).into());
            Some(Edit::AddVertex(NewVertex { id, name, position: None, attributes: Vec::new() }))
        }));
        let mut new_edges = Vec::new();
        for number in kept(&self.removed_edges, self.edges.len(), self.added_edges.len()) {
            let (ends, directed) = self.added_edges[number as usize - self.edges.len()];
            if let [Some(source), Some(target)] = ends.map(vertex) {
                let id = EdgeId((self.base.edge_slots() + new_edges.len()) as u32);
                let (edge, bends, attributes) = (Edge { source, target, directed }, vec![], vec![]);
                edits.push(Edit::AddEdge(NewEdge { id, edge, bends, attributes }));
                new_edges.push(number);
            }
        }
        let edge = |number: u32| {
            self.edges.get(number as usize).copied().or_else(|| {
                let place = new_edges.binary_search(&number).ok()?;
                Some(EdgeId((self.base.edge_slots() + place) as u32))
            })
        };

        let written = (0..).zip(&self.positions).filter(|(_, point)| point.is_some());
        let moves: Vec<_> =
            written.filter_map(|(number, &to)| Some((vertex(number)?, to))).collect();
        edits.extend((!moves.is_empty()).then_some(Edit::Move(moves)));

        let stale = self.base.bent_edges().filter(|&(id, _)| self.has_stale_bends(id));
        let set = self.bends.iter().filter_map(|(&number, to)| Some((edge(number)?, to.clone())));
        let bends: Vec<_> = stale.map(|(id, _)| (id, Vec::new())).chain(set).collect();
        edits.extend((!bends.is_empty()).then_some(Edit::SetBends(bends)));

        for ((domain, name), cells) in &self.attributes {
            let (name, mut cells) =
                (name.clone(), cells.iter().map(|(&number, to)| (number, to.clone())));
            edits.extend(match domain {
                Domain::Vertex => {
                    let values = cells.filter_map(|(number, to)| Some((vertex(number)?, to)));
                    Some(Edit::SetVertexAttribute(name, values.collect()))
                }
                Domain::Edge => {
                    let values = cells.filter_map(|(number, to)| Some((edge(number)?, to)));
                    Some(Edit::SetEdgeAttribute(name, values.collect()))
                }
                Domain::Whole => cells.next_back().map(|(_, to)| Edit::SetGraphAttribute(name, to)),
            });
        }
        edits.extend(self.stage.as_ref().map(|stage| self.base.stage_edit(stage)));

        if !self.removed_vertices.is_empty() || !self.removed_edges.is_empty() {
            let vertices =
                self.removed_vertices.iter().filter_map(|&it| self.vertices.get(it as usize));
            let edges = self.removed_edges.iter().filter_map(|&it| self.edges.get(it as usize));
            edits.push(Edit::delete(&self.base, vertices.copied(), edges.copied()));
        }
        edits
    }
}
