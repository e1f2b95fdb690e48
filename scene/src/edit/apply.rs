//! Checking an edit and applying it.

use std::mem::replace;
use std::sync::Arc;

use super::changes::Changes;
use super::error::{EditError, all_finite, require};
use super::kinds::{Edit, LensEdit, NewEdge, NewVertex, StageEdit};
use super::list::locate;
use crate::document::{Attributes, Document};
use crate::id::{Edge, EdgeId, Id, VertexId};
use crate::lens::Filter;
use crate::stage::Prop;
use crate::time::Window;
use crate::value::{Value, check_name};

impl Document {
    /// Applies an edit, and returns its inverse.
    pub fn apply(&mut self, edit: &Edit) -> Result<Edit, EditError> {
        self.apply_noting(edit, &mut Changes::default())
    }

    /// Applies an edit, adds what it touches to `changes`, and returns its inverse.
    pub fn apply_noting(&mut self, edit: &Edit, changes: &mut Changes) -> Result<Edit, EditError> {
        // Every other edit is checked whole before any of it is written.
        let snapshot = matches!(edit, Edit::Batch(_)).then(|| self.clone());
        let outcome = self.write(edit, changes);
        if let (Err(_), Some(snapshot)) = (&outcome, snapshot) {
            *self = snapshot;
        }
        outcome
    }

    fn write(&mut self, edit: &Edit, changes: &mut Changes) -> Result<Edit, EditError> {
        changes.content |= !matches!(
            edit,
            Edit::Move(_)
                | Edit::SetBends(_)
                | Edit::Stage(_)
                | Edit::SetProvenance(_)
                | Edit::Batch(_)
        );
        Ok(match edit {
            Edit::AddVertex(vertex) => Edit::RemoveVertex(self.add_vertex(vertex, changes)?),
            Edit::RemoveVertex(id) => Edit::AddVertex(self.remove_vertex(*id, changes)?),
            Edit::AddEdge(edge) => Edit::RemoveEdge(self.add_edge(edge, changes)?),
            Edit::RemoveEdge(id) => Edit::AddEdge(self.remove_edge(*id, changes)?),
            Edit::Rename(id, name) => Edit::Rename(*id, self.rename(*id, name, changes)?),
            Edit::Orient(edges) => Edit::Orient(self.orient(edges, changes)?),
            Edit::DirectByDefault(to) => {
                Edit::DirectByDefault(replace(&mut self.directed_by_default, *to))
            }
            Edit::Move(moves) => {
                moves.iter().try_for_each(|(id, to)| self.need_vertex(*id).and(all_finite(to)))?;
                Edit::Move(swap_each(moves, &mut changes.vertices, |id, to| {
                    replace(self.vertices.position_mut(id), to)
                }))
            }
            Edit::SetBends(bends) => {
                bends.iter().try_for_each(|(id, to)| self.need_edge(*id).and(all_finite(to)))?;
                Edit::SetBends(swap_each(bends, &mut changes.edges, |id, to| {
                    self.edges.set_bends(id, to)
                }))
            }
            Edit::SetVertexAttribute(name, values) => {
                check_name(name)?;
                values.iter().try_for_each(|(id, to)| self.need_vertex(*id).and(storable(to)))?;
                let old = swap_each(values, &mut changes.vertices, |id, to| {
                    self.vertex_attributes.set(id, name, to)
                });
                Edit::SetVertexAttribute(name.clone(), old)
            }
            Edit::SetEdgeAttribute(name, values) => {
                check_name(name)?;
                values.iter().try_for_each(|(id, to)| self.need_edge(*id).and(storable(to)))?;
                let old = swap_each(values, &mut changes.edges, |id, to| {
                    self.edge_attributes.set(id, name, to)
                });
                Edit::SetEdgeAttribute(name.clone(), old)
            }
            Edit::SetGraphAttribute(name, value) => {
                check_name(name)?;
                storable(value)?;
                let attributes = Arc::make_mut(&mut self.graph_attributes);
                let old = match value {
                    Some(value) => attributes.insert(name.clone(), value.clone()),
                    None => attributes.remove(name),
                };
                Edit::SetGraphAttribute(name.clone(), old)
            }
            Edit::Stage(edit) => {
                changes.stage = true;
                self.write_stage(edit)?.into()
            }
            Edit::Lens(edit) => self.write_lens(edit)?.into(),
            Edit::SetProvenance(runs) => {
                Edit::SetProvenance(replace(&mut self.provenance, runs.clone()))
            }
            Edit::Batch(edits) => {
                let inverses = edits.iter().map(|edit| self.write(edit, changes));
                let mut inverses = inverses.collect::<Result<Vec<_>, _>>()?;
                inverses.reverse();
                Edit::Batch(inverses)
            }
        })
    }

    fn add_vertex(
        &mut self,
        new: &NewVertex,
        changes: &mut Changes,
    ) -> Result<VertexId, EditError> {
        if self.has_vertex(new.id) || new.id.index() > self.vertex_slots() {
            return Err(EditError::KeyTaken(new.id.0));
        } else if self.find(&new.name).is_some() {
            return Err(EditError::NameTaken(new.name.clone()));
        }
        check_name(&new.name)?;
        all_finite(&new.position)?;
        set_row(&mut self.vertex_attributes, new.id, &new.attributes)?;
        self.insert_vertex(new.id, new.name.clone(), new.position);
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
        changes.vertices.push(id);
        Ok(NewVertex { id, name, position, attributes: self.vertex_attributes.take_row(id) })
    }

    fn add_edge(&mut self, new: &NewEdge, changes: &mut Changes) -> Result<EdgeId, EditError> {
        self.need_vertex(new.edge.source)?;
        self.need_vertex(new.edge.target)?;
        require(self.edges.can_take(new.id, new.edge), EditError::KeyTaken(new.id.0))?;
        all_finite(&new.bends)?;
        set_row(&mut self.edge_attributes, new.id, &new.attributes)?;
        self.edges.insert(new.id, new.edge);
        self.edges.set_bends(new.id, new.bends.clone());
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

    /// Returns the name that the vertex had.
    fn rename(
        &mut self,
        id: VertexId,
        name: &str,
        changes: &mut Changes,
    ) -> Result<Box<str>, EditError> {
        self.need_vertex(id)?;
        check_name(name)?;
        if self.find(name).is_some_and(|other| other != id) {
            return Err(EditError::NameTaken(name.into()));
        }
        let (old, position) = self.vertices.remove(id);
        self.vertices.insert(id, name.into(), position);
        changes.vertices.push(id);
        Ok(old)
    }

    /// Returns what the edges were.
    fn orient(
        &mut self,
        edges: &[(EdgeId, Edge)],
        changes: &mut Changes,
    ) -> Result<Vec<(EdgeId, Edge)>, EditError> {
        let ends = |edge: Edge| [edge.source.min(edge.target), edge.source.max(edge.target)];
        for &(id, edge) in edges {
            self.need_edge(id)?;
            require(ends(edge) == ends(self.edge(id)), EditError::OtherEnds(id))?;
        }
        changes.vertices.extend(edges.iter().flat_map(|&(_, edge)| ends(edge)));
        Ok(swap_each(edges, &mut changes.edges, |id, to| self.edges.orient(id, to)))
    }

    fn write_stage(&mut self, edit: &StageEdit) -> Result<StageEdit, EditError> {
        let stage = Arc::make_mut(&mut self.stage);
        Ok(match edit {
            StageEdit::Background(to) => StageEdit::Background(replace(&mut stage.background, *to)),
            StageEdit::Ground(to) => StageEdit::Ground(replace(&mut stage.ground, *to)),
            StageEdit::Axes(to) => StageEdit::Axes(replace(&mut stage.axes, *to)),
            StageEdit::Prop(edit) => {
                require(edit.added().is_none_or(Prop::is_finite), EditError::NotFinite)?;
                StageEdit::Prop(edit.apply(&mut stage.props)?)
            }
            StageEdit::Note(edit) => {
                all_finite(edit.added().map(|note| &note.at))?;
                StageEdit::Note(edit.apply(&mut stage.notes)?)
            }
        })
    }

    fn write_lens(&mut self, edit: &LensEdit) -> Result<LensEdit, EditError> {
        let lens = Arc::make_mut(&mut self.lens);
        Ok(match edit {
            LensEdit::Style(of, style) => {
                require(style.is_finite(), EditError::NotFinite)?;
                LensEdit::Style(*of, replace(lens.style_mut(*of), style.clone()))
            }
            LensEdit::Filter(edit) => {
                require(edit.added().is_none_or(Filter::is_finite), EditError::NotFinite)?;
                LensEdit::Filter(edit.apply(&mut lens.filters)?)
            }
            LensEdit::Group(edit) => LensEdit::Group(edit.apply(&mut lens.groups)?),
            LensEdit::Collapse(index, name, to) => {
                let index = locate(&lens.groups, *index, |group| group.name == *name)?;
                let was = replace(&mut lens.groups[index].collapsed, *to);
                LensEdit::Collapse(index, name.clone(), was)
            }
            LensEdit::Spotlight(to) => {
                LensEdit::Spotlight(replace(&mut lens.spotlight, to.clone()))
            }
            LensEdit::Steps(to) => LensEdit::Steps(replace(&mut lens.steps, to.clone())),
            LensEdit::Window(to) => {
                require(to.is_none_or(Window::is_usable), EditError::NotFinite)?;
                LensEdit::Window(replace(&mut lens.window, *to))
            }
            LensEdit::Look(to) => {
                require(to.is_usable(), EditError::UnusableLook)?;
                LensEdit::Look(replace(&mut lens.look, to.clone()))
            }
            LensEdit::Labels(to) => LensEdit::Labels(replace(&mut lens.labels, to.clone())),
            LensEdit::Viewpoint(edit) => {
                let is_usable = edit.added().is_none_or(|viewpoint| viewpoint.shot.is_usable());
                require(is_usable, EditError::UnusableViewpoint)?;
                LensEdit::Viewpoint(edit.apply(&mut lens.viewpoints)?)
            }
        })
    }

    fn need_vertex(&self, id: VertexId) -> Result<(), EditError> {
        require(self.has_vertex(id), EditError::NoVertex(id))
    }

    fn need_edge(&self, id: EdgeId) -> Result<(), EditError> {
        require(self.has_edge(id), EditError::NoEdge(id))
    }
}

/// Writes each value with `swap`, and lists those that it returns. That list is reversed, so that it
/// undoes the change even if an element is in it twice.
fn swap_each<I: Id, T: Clone>(
    values: &[(I, T)],
    touched: &mut Vec<I>,
    mut swap: impl FnMut(I, T) -> T,
) -> Vec<(I, T)> {
    touched.extend(values.iter().map(|(id, _)| *id));
    let mut old: Vec<_> = values.iter().map(|(id, to)| (*id, swap(*id, to.clone()))).collect();
    old.reverse();
    old
}

fn set_row<I: Id>(
    attributes: &mut Attributes<I>,
    id: I,
    row: &[(Box<str>, Value)],
) -> Result<(), EditError> {
    row.iter().try_for_each(|(name, value)| check_name(name).and(value.check()))?;
    for (name, value) in row {
        attributes.set(id, name, Some(value.clone()));
    }
    Ok(())
}

fn storable(value: &Option<Value>) -> Result<(), EditError> {
    Ok(value.as_ref().map_or(Ok(()), Value::check)?)
}
