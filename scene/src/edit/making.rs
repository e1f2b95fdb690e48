//! Making the edits that lead from a document to a wanted state.

use std::collections::BTreeSet;

use super::kinds::{Edit, LensEdit, NewEdge, NewVertex, StageEdit};
use super::list::ListEdit;
use crate::document::Document;
use crate::id::{EdgeId, VertexId};
use crate::lens::{Elements, Group, Lens};
use crate::stage::Stage;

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

    /// The same edit as a person's own. An attribute that it changes no longer counts as a
    /// plug-in's, so that no later run of that plug-in writes over the person's values. An edit that
    /// sets the provenance has said whose its attributes are.
    pub fn claiming_attributes(self, document: &Document) -> Self {
        let provenance = document.provenance().without(&self.attribute_names());
        let is_settled = self.any(&mut |edit| matches!(edit, Self::SetProvenance(_)));
        if is_settled || provenance == *document.provenance() {
            return self;
        }
        Self::Batch(vec![self, Self::SetProvenance(provenance)])
    }
}

impl Document {
    /// The edit that gives the document this stage. It holds only what differs.
    pub fn stage_edit(&self, stage: &Stage) -> Edit {
        stage_edit(self.stage(), stage)
    }

    /// The edit that gives the document this lens. It holds only what differs.
    pub fn lens_edit(&self, lens: &Lens) -> Edit {
        lens_edit(self.lens(), lens)
    }

    /// The edits that make this document, key for key, out of an empty one with as many slots.
    pub(crate) fn rebuilding(&self) -> impl Iterator<Item = Edit> {
        let vertices = self.vertices().map(|id| {
            let (name, position) = (self.name(id).into(), self.position(id));
            let attributes = self.vertex_attributes().owned_row(id);
            Edit::AddVertex(NewVertex { id, name, position, attributes })
        });
        let edges = self.edges().map(|(id, edge)| {
            let (bends, attributes) = (self.bends(id).into(), self.edge_attributes().owned_row(id));
            Edit::AddEdge(NewEdge { id, edge, bends, attributes })
        });
        let graph_attributes = self.graph_attributes();
        let graph_attributes = graph_attributes
            .map(|(name, value)| Edit::SetGraphAttribute(name.into(), Some(value.clone())));
        vertices.chain(edges).chain(graph_attributes).chain([
            stage_edit(&Stage::default(), self.stage()),
            lens_edit(&Lens::default(), self.lens()),
            Edit::SetProvenance(self.provenance().clone()),
        ])
    }
}

fn stage_edit(old: &Stage, new: &Stage) -> Edit {
    let fields = [
        (old.background != new.background).then_some(StageEdit::Background(new.background)),
        (old.ground != new.ground).then_some(StageEdit::Ground(new.ground)),
        (old.axes != new.axes).then_some(StageEdit::Axes(new.axes)),
    ];
    let props = ListEdit::between(&old.props, &new.props).into_iter().map(StageEdit::Prop);
    let notes = ListEdit::between(&old.notes, &new.notes).into_iter().map(StageEdit::Note);
    Edit::Batch(fields.into_iter().flatten().chain(props).chain(notes).map(Edit::from).collect())
}

fn lens_edit(old: &Lens, new: &Lens) -> Edit {
    let style =
        |of| (old.style(of) != new.style(of)).then(|| LensEdit::Style(of, new.style(of).clone()));
    let fields = [
        style(Elements::Vertices),
        style(Elements::Edges),
        (old.spotlight != new.spotlight).then(|| LensEdit::Spotlight(new.spotlight.clone())),
        (old.steps != new.steps).then(|| LensEdit::Steps(new.steps.clone())),
        (old.window != new.window).then_some(LensEdit::Window(new.window)),
        (old.look != new.look).then(|| LensEdit::Look(new.look.clone())),
        (old.labels != new.labels).then(|| LensEdit::Labels(new.labels.clone())),
    ];
    let edits = (fields.into_iter().flatten())
        .chain(ListEdit::between(&old.filters, &new.filters).into_iter().map(LensEdit::Filter))
        .chain(ListEdit::between(&old.groups, &new.groups).into_iter().map(group_edit))
        .chain(
            ListEdit::between(&old.viewpoints, &new.viewpoints)
                .into_iter()
                .map(LensEdit::Viewpoint),
        );
    Edit::Batch(edits.map(Edit::from).collect())
}

fn group_edit(edit: ListEdit<Group>) -> LensEdit {
    match edit {
        ListEdit::Replace(index, old, new)
            if old.name == new.name && old.members == new.members =>
        {
            LensEdit::Collapse(index, new.name, new.collapsed)
        }
        edit => LensEdit::Group(edit),
    }
}
