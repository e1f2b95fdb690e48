//! The one way in which a document changes.

use std::collections::BTreeSet;
use std::mem;

use serde::{Deserialize, Serialize};

use crate::lens::Lens;
use crate::{
    Attributes, Document, DrawingPoint, Edge, EdgeId, Id, Stage, Value, ValueError, VertexId,
    check_name,
};

/// A change to a [`Document`]. Applying one yields the edit that takes it back exactly.
///
/// Journals and recordings store edits in this type's serde form, so that form only ever grows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Edit {
    /// Adds a vertex in the next new slot, or brings one back to its old slot.
    AddVertex(NewVertex),
    /// Removes a vertex that has no edges; [`Edit::delete`] removes them first.
    RemoveVertex(VertexId),
    /// Adds an edge in the next new slot, or brings one back to its old slot.
    AddEdge(NewEdge),
    /// Removes an edge.
    RemoveEdge(EdgeId),
    /// Places vertices, or with `None` takes their positions away.
    Move(Vec<(VertexId, Option<DrawingPoint>)>),
    /// Replaces the bends of edges.
    SetBends(Vec<(EdgeId, Vec<DrawingPoint>)>),
    /// Sets or clears the named attribute of vertices.
    SetVertexAttribute(Box<str>, Vec<(VertexId, Option<Value>)>),
    /// Sets or clears the named attribute of edges.
    SetEdgeAttribute(Box<str>, Vec<(EdgeId, Option<Value>)>),
    /// Sets or clears the named attribute of the graph.
    SetGraphAttribute(Box<str>, Option<Value>),
    /// Replaces the background, the aids and the props.
    SetStage(Stage),
    /// Replaces the styles, filters, groups and viewpoints.
    SetLens(Box<Lens>),
    /// Applies edits in order: all of them, or none.
    Batch(Vec<Edit>),
}

/// All there is to a vertex.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NewVertex {
    /// Its slot.
    pub id: VertexId,
    /// Its id in files.
    pub name: Box<str>,
    /// Where it is.
    pub position: Option<DrawingPoint>,
    /// Its attributes, by name.
    pub attributes: Vec<(Box<str>, Value)>,
}

/// All there is to an edge.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NewEdge {
    /// Its slot.
    pub id: EdgeId,
    /// What it joins.
    pub edge: Edge,
    /// Its bends, from source to target.
    pub bends: Vec<DrawingPoint>,
    /// Its attributes, by name.
    pub attributes: Vec<(Box<str>, Value)>,
}

/// Why an edit was refused. The document is then as it was.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum EditError {
    #[error("there is no vertex number {}", .0.0)]
    NoVertex(VertexId),
    #[error("there is no edge number {}", .0.0)]
    NoEdge(EdgeId),
    #[error("there already is a vertex with the id {0:?}")]
    NameTaken(Box<str>),
    #[error("the vertex {0:?} still has edges")]
    HasEdges(Box<str>),
    #[error("number {0} is not free for the new element")]
    SlotNotFree(u32),
    #[error("a number is not finite")]
    NotFinite,
    #[error("a number is not finite, or a viewpoint lacks a unit quaternion or a distance above 0")]
    UnsoundLens,
    #[error(transparent)]
    Value(#[from] ValueError),
}

/// What edits have touched, for those who keep a copy: the GPU and the picking index.
///
/// An id may be listed more than once, and its element may since have been removed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Changes {
    /// Vertices that were added, removed, moved or given attributes, or that won or lost an edge.
    pub vertices: Vec<VertexId>,
    /// Edges that were added, removed, bent or given attributes.
    pub edges: Vec<EdgeId>,
    /// Whether the stage was replaced.
    pub stage: bool,
    /// Whether the lens was replaced, or anything that it goes by: more than positions and the stage.
    pub content: bool,
    /// Whether the elements listed have only changed colour, shrunk or been hidden, so that each is still
    /// within the room that it took. [`Figure::update`](crate::figure::Figure::update) says.
    pub is_contained: bool,
    /// Whether only the lens has changed, and has given no edge another thickness or other ends.
    pub keeps_edges: bool,
}

impl Changes {
    /// Whether nothing was touched.
    pub fn is_empty(&self) -> bool {
        self.vertices.is_empty() && self.edges.is_empty() && !self.stage && !self.content
    }

    /// Lists each id once, in order.
    pub fn dedup(&mut self) {
        self.vertices.sort();
        self.vertices.dedup();
        self.edges.sort();
        self.edges.dedup();
    }
}

impl Edit {
    /// The edit that removes these `edges`, and these `vertices` with all their edges.
    pub fn delete(
        document: &Document,
        vertices: impl IntoIterator<Item = VertexId>,
        edges: impl IntoIterator<Item = EdgeId>,
    ) -> Self {
        let vertices: BTreeSet<_> = vertices.into_iter().collect();
        let incident = vertices.iter().flat_map(|&vertex| document.incident(vertex));
        let edges: BTreeSet<_> = incident.chain(edges).collect();
        let edges = edges.into_iter().rev().map(Self::RemoveEdge);
        Self::Batch(edges.chain(vertices.into_iter().rev().map(Self::RemoveVertex)).collect())
    }
}

impl Document {
    /// Applies an edit, and returns its inverse.
    pub fn apply(&mut self, edit: Edit) -> Result<Edit, EditError> {
        self.apply_noting(edit, &mut Changes::default())
    }

    /// The same, and adds what it touches to `changes`.
    pub fn apply_noting(&mut self, edit: Edit, changes: &mut Changes) -> Result<Edit, EditError> {
        changes.content |=
            !matches!(edit, Edit::Move(_) | Edit::SetBends(_) | Edit::SetStage(_) | Edit::Batch(_));
        Ok(match edit {
            Edit::AddVertex(vertex) => Edit::RemoveVertex(self.add_vertex(vertex, changes)?),
            Edit::RemoveVertex(id) => Edit::AddVertex(self.remove_vertex(id, changes)?),
            Edit::AddEdge(edge) => Edit::RemoveEdge(self.add_edge(edge, changes)?),
            Edit::RemoveEdge(id) => Edit::AddEdge(self.remove_edge(id, changes)?),
            Edit::Move(moves) => {
                moves.iter().try_for_each(|(id, to)| self.need_vertex(*id).and(all_finite(to)))?;
                Edit::Move(swap_each(moves, &mut changes.vertices, |id, to| {
                    mem::replace(self.vertices.position_mut(id), to)
                }))
            }
            Edit::SetBends(bends) => {
                bends.iter().try_for_each(|(id, to)| self.need_edge(*id).and(all_finite(to)))?;
                Edit::SetBends(swap_each(bends, &mut changes.edges, |id, to| {
                    self.edges.set_bends(id, to)
                }))
            }
            Edit::SetVertexAttribute(name, values) => {
                check_name(&name)?;
                values.iter().try_for_each(|(id, to)| self.need_vertex(*id).and(storable(to)))?;
                let old = swap_each(values, &mut changes.vertices, |id, to| {
                    self.vertex_attributes.set(id, &name, to)
                });
                Edit::SetVertexAttribute(name, old)
            }
            Edit::SetEdgeAttribute(name, values) => {
                check_name(&name)?;
                values.iter().try_for_each(|(id, to)| self.need_edge(*id).and(storable(to)))?;
                let old = swap_each(values, &mut changes.edges, |id, to| {
                    self.edge_attributes.set(id, &name, to)
                });
                Edit::SetEdgeAttribute(name, old)
            }
            Edit::SetGraphAttribute(name, value) => {
                check_name(&name)?;
                storable(&value)?;
                let old = match value {
                    Some(value) => self.graph_attributes.insert(name.clone(), value),
                    None => self.graph_attributes.remove(&name),
                };
                Edit::SetGraphAttribute(name, old)
            }
            Edit::SetStage(stage) => {
                changes.stage = true;
                Edit::SetStage(self.set_stage(stage)?)
            }
            Edit::SetLens(lens) => Edit::SetLens(self.set_lens(*lens)?.into()),
            Edit::Batch(edits) => Edit::Batch(self.apply_all(edits, changes)?),
        })
    }

    fn apply_all(
        &mut self,
        edits: Vec<Edit>,
        changes: &mut Changes,
    ) -> Result<Vec<Edit>, EditError> {
        let mut inverses = Vec::with_capacity(edits.len());
        let outcome = edits.into_iter().try_for_each(|edit| {
            inverses.push(self.apply_noting(edit, changes)?);
            Ok(())
        });
        inverses.reverse();
        if let Err(error) = outcome {
            self.apply_all(inverses, changes).expect("inverses apply straight after their edits");
            return Err(error);
        }
        Ok(inverses)
    }

    fn add_vertex(&mut self, new: NewVertex, changes: &mut Changes) -> Result<VertexId, EditError> {
        if self.has_vertex(new.id) || new.id.index() > self.vertex_slots() || self.is_spare(new.id)
        {
            return Err(EditError::SlotNotFree(new.id.0));
        } else if self.find(&new.name).is_some() {
            return Err(EditError::NameTaken(new.name));
        }
        check_name(&new.name)?;
        all_finite(&new.position)?;
        set_row(&mut self.vertex_attributes, new.id, new.attributes)?;
        self.vertices.insert(new.id, new.name, new.position);
        self.edges.set_vertex_slots(self.vertex_slots());
        changes.vertices.push(new.id);
        Ok(new.id)
    }

    fn remove_vertex(
        &mut self,
        id: VertexId,
        changes: &mut Changes,
    ) -> Result<NewVertex, EditError> {
        self.need_vertex(id)?;
        if self.degree(id) > 0 {
            return Err(EditError::HasEdges(self.name(id).into()));
        }
        let (name, position) = self.vertices.remove(id);
        if self.is_spare(id) {
            self.vertices.pop_slot();
            self.edges.set_vertex_slots(self.vertex_slots());
        }
        changes.vertices.push(id);
        Ok(NewVertex { id, name, position, attributes: self.vertex_attributes.take_row(id) })
    }

    /// Whether removing this slot's vertex gives the slot up, so that undoing an addition leaves no
    /// trace. Such a slot is not filled again if it is empty, as that could not be undone exactly.
    fn is_spare(&self, id: VertexId) -> bool {
        id.index() + 1 == self.vertex_slots() && !self.edges.mentions(id)
    }

    fn add_edge(&mut self, new: NewEdge, changes: &mut Changes) -> Result<EdgeId, EditError> {
        self.need_vertex(new.edge.source)?;
        self.need_vertex(new.edge.target)?;
        if !self.edges.can_take(new.id, new.edge) {
            return Err(EditError::SlotNotFree(new.id.0));
        }
        all_finite(&new.bends)?;
        set_row(&mut self.edge_attributes, new.id, new.attributes)?;
        self.edges.insert(new.id, new.edge);
        self.edges.set_bends(new.id, new.bends);
        changes.edges.push(new.id);
        changes.vertices.extend([new.edge.source, new.edge.target]);
        Ok(new.id)
    }

    fn remove_edge(&mut self, id: EdgeId, changes: &mut Changes) -> Result<NewEdge, EditError> {
        self.need_edge(id)?;
        let (edge, bends) = (self.edge(id), self.edges.set_bends(id, Vec::new()));
        self.edges.remove(id);
        changes.edges.push(id);
        changes.vertices.extend([edge.source, edge.target]);
        Ok(NewEdge { id, edge, bends, attributes: self.edge_attributes.take_row(id) })
    }

    pub(crate) fn set_stage(&mut self, stage: Stage) -> Result<Stage, EditError> {
        require(stage.is_finite(), EditError::NotFinite)?;
        Ok(mem::replace(&mut self.stage, stage))
    }

    pub(crate) fn set_lens(&mut self, lens: Lens) -> Result<Lens, EditError> {
        require(lens.is_sound(), EditError::UnsoundLens)?;
        Ok(mem::replace(&mut self.lens, lens))
    }

    fn need_vertex(&self, id: VertexId) -> Result<(), EditError> {
        require(self.has_vertex(id), EditError::NoVertex(id))
    }

    fn need_edge(&self, id: EdgeId) -> Result<(), EditError> {
        require(self.has_edge(id), EditError::NoEdge(id))
    }
}

/// Exchanges each value for the one that `swap` returns. The list comes back reversed, so that it
/// undoes the change even if an element is in it twice.
fn swap_each<I: Id, T: Default>(
    mut values: Vec<(I, T)>,
    touched: &mut Vec<I>,
    mut swap: impl FnMut(I, T) -> T,
) -> Vec<(I, T)> {
    for (id, value) in &mut values {
        *value = swap(*id, mem::take(value));
        touched.push(*id);
    }
    values.reverse();
    values
}

fn set_row<I: Id>(
    attributes: &mut Attributes<I>,
    id: I,
    row: Vec<(Box<str>, Value)>,
) -> Result<(), EditError> {
    row.iter().try_for_each(|(name, value)| check_name(name).and(value.check()))?;
    for (name, value) in row {
        attributes.set(id, &name, Some(value));
    }
    Ok(())
}

fn require(condition: bool, otherwise: EditError) -> Result<(), EditError> {
    if condition { Ok(()) } else { Err(otherwise) }
}

fn storable<'a>(values: impl IntoIterator<Item = &'a Value>) -> Result<(), EditError> {
    Ok(values.into_iter().try_for_each(Value::check)?)
}

pub(crate) fn all_finite<'a>(
    points: impl IntoIterator<Item = &'a DrawingPoint>,
) -> Result<(), EditError> {
    require(points.into_iter().all(|point| point.0.is_finite()), EditError::NotFinite)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{random_document, random_edit};

    #[test]
    fn inverses_restore_every_state_and_refused_edits_change_nothing() {
        let mut refused = 0;
        for seed in 0..60 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut document = random_document(&mut random, 6, 9);
            let mut way_back = Vec::new();
            for _ in 0..60 {
                let before = document.clone();
                match document.apply(random_edit(&mut random, &before)) {
                    Ok(inverse) => way_back.push((inverse, before)),
                    Err(_) => {
                        assert_eq!(document, before, "seed {seed}");
                        refused += 1;
                    }
                }
            }
            while let Some((inverse, before)) = way_back.pop() {
                document.apply(inverse).unwrap();
                assert_eq!(document, before, "seed {seed}");
            }
        }
        assert!((100..1800).contains(&refused), "{refused} of 3600 edits were refused");
    }

    #[test]
    fn the_lists_at_each_vertex_and_the_names_equal_a_scan_after_any_edit() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut document = random_document(&mut random, 8, 20);
        for _ in 0..600 {
            let _refused = document.apply(random_edit(&mut random, &document));
            assert_eq!(document.vertices().count(), document.vertex_count());
            assert_eq!(document.edges().count(), document.edge_count());
            for vertex in document.vertices() {
                let ends = |edge: Edge| [edge.source, edge.target].map(|end| end == vertex);
                let at = document.edges().filter(|&(_, edge)| ends(edge).contains(&true));
                let mut scanned: Vec<_> = at.clone().map(|(id, _)| id).collect();
                scanned.reverse();
                assert_eq!(document.incident(vertex).collect::<Vec<_>>(), scanned);
                let degree = at.flat_map(|(_, edge)| ends(edge)).filter(|&is| is).count();
                assert_eq!(document.degree(vertex), degree);
                assert_eq!(document.find(document.name(vertex)), Some(vertex));
            }
        }
    }
}
