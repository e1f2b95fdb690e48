//! A draft as an edit.

use std::collections::{BTreeMap, BTreeSet};

use skein_scene::lens::{Elements, Style};
use skein_scene::{Document, Edge, EdgeId, Edit, NewEdge, NewVertex, Prop, VertexId};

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

    /// The stage as it has been set. A layout that moves most vertices takes the old backdrop away.
    fn stage_edit(&self, whole: &Document) -> Option<Edit> {
        let is_backdrop = |prop: &Prop| prop.shape.is_backdrop();
        let moved = (self.vertices.iter().zip(&self.positions))
            .filter(|&(&id, to)| to.is_some() && *to != self.base.position(id));
        let is_stale = self.is_layout
            && !self.has_set_backdrop
            && self.stage().props.iter().any(is_backdrop)
            && 2 * moved.count() > whole.vertex_count();
        let mut stage = self.stage.clone().or_else(|| is_stale.then(|| self.stage().clone()))?;
        stage.props.retain(|prop| !(is_stale && is_backdrop(prop)));
        Some(self.base.stage_edit(&stage))
    }

    /// The writes so far, as edits of the `whole` document that the snapshot is, or is a part of.
    pub fn edits(&self, whole: &Document) -> Vec<Edit> {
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
        for number in kept(&self.removed_edges, self.base.edge_count(), self.added_edges.len()) {
            let (ends, directed) = self.added_edges[number as usize - self.base.edge_count()];
            if let [Some(source), Some(target)] = ends.map(vertex) {
                let id = EdgeId((self.base.edge_slots() + new_edges.len()) as u32);
                let (edge, bends, attributes) = (Edge { source, target, directed }, vec![], vec![]);
                edits.push(Edit::AddEdge(NewEdge { id, edge, bends, attributes }));
                new_edges.push(number);
            }
        }
        let edge = |number: u32| {
            self.edge_ids().get(number as usize).copied().or_else(|| {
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
                    let mut list = Vec::with_capacity(values.size_hint().1.unwrap_or_default());
                    list.extend(values);
                    Some(Edit::SetVertexAttribute(name, list))
                }
                Domain::Edge => {
                    let values = cells.filter_map(|(number, to)| Some((edge(number)?, to)));
                    Some(Edit::SetEdgeAttribute(name, values.collect()))
                }
                Domain::Whole => cells.next_back().map(|(_, to)| Edit::SetGraphAttribute(name, to)),
            });
        }
        edits.extend(self.stage_edit(whole));

        if !self.removed_vertices.is_empty() || !self.removed_edges.is_empty() {
            let vertices =
                self.removed_vertices.iter().filter_map(|&it| self.vertices.get(it as usize));
            let edges =
                self.removed_edges.iter().filter_map(|&it| self.edge_ids().get(it as usize));
            edits.push(Edit::delete(whole, vertices.copied(), edges.copied()));
        }
        edits
    }
}
