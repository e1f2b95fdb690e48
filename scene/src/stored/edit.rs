//! An edit as journals and recordings hold it, in JSON.

use serde::{Deserialize, Serialize};
use skein_space::DrawingPoint;

use super::lens::{StoredFilter, StoredGroup, StoredLens, StoredSpotlight};
use crate::color::Color;
use crate::edit::{Edit, LensEdit, ListEdit, NewEdge, NewVertex, StageEdit};
use crate::id::{Edge, EdgeId, VertexId};
use crate::lens::{Elements, Labels, Look, Steps, Style, Viewpoint};
use crate::provenance::Provenance;
use crate::stage::{Note, Prop};
use crate::time::Window;
use crate::value::Value;

/// An [`Edit`] of any version.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct StoredEdit(pub(super) Form);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Form {
    AddVertex(StoredVertex),
    RemoveVertex(VertexId),
    AddEdge(StoredEdge),
    RemoveEdge(EdgeId),
    Move(Vec<(VertexId, Option<DrawingPoint>)>),
    SetBends(Vec<(EdgeId, Vec<DrawingPoint>)>),
    SetVertexAttribute(Box<str>, Vec<(VertexId, Option<Value>)>),
    SetEdgeAttribute(Box<str>, Vec<(EdgeId, Option<Value>)>),
    SetGraphAttribute(Box<str>, Option<Value>),
    Batch(Vec<Form>),
    // Only in version 1.
    SetStage { background: Option<Color>, ground: bool, axes: bool, props: Vec<Prop> },
    SetLens(Box<StoredLens>),
    // From version 2 on.
    SetBackground(Option<Color>),
    SetGround(bool),
    SetAxes(bool),
    Prop(Box<Item<Prop>>),
    SetStyle(Elements, Box<Style>),
    Filter(Box<Item<StoredFilter>>),
    Group(Box<Item<StoredGroup>>),
    Collapse(usize, String, bool),
    SetSpotlight(Option<StoredSpotlight>),
    SetSteps(Steps),
    SetLabels(Option<Labels>),
    Viewpoint(Box<Item<Viewpoint>>),
    SetProvenance(Provenance),
    Note(Box<Item<Note>>),
    SetWindow(Option<Window>),
    SetLook(Box<Look>),
    Rename(VertexId, Box<str>),
    Orient(Vec<(EdgeId, Ends)>),
    DirectByDefault(bool),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct StoredVertex {
    id: VertexId,
    name: Box<str>,
    position: Option<DrawingPoint>,
    attributes: Vec<(Box<str>, Value)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct StoredEdge {
    id: EdgeId,
    edge: Ends,
    bends: Vec<DrawingPoint>,
    attributes: Vec<(Box<str>, Value)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Ends {
    source: VertexId,
    target: VertexId,
    directed: bool,
}

impl From<Edge> for Ends {
    fn from(Edge { source, target, directed }: Edge) -> Self {
        Self { source, target, directed }
    }
}

impl From<Ends> for Edge {
    fn from(Ends { source, target, directed }: Ends) -> Self {
        Self { source, target, directed }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Item<T> {
    Insert(usize, T),
    Remove(usize, T),
    Replace(usize, T, T),
}

impl<T> Item<T> {
    fn of<U>(edit: &ListEdit<U>, store: impl Fn(&U) -> T) -> Box<Self> {
        Box::new(match edit {
            ListEdit::Insert(index, item) => Self::Insert(*index, store(item)),
            ListEdit::Remove(index, item) => Self::Remove(*index, store(item)),
            ListEdit::Replace(index, old, new) => Self::Replace(*index, store(old), store(new)),
        })
    }

    fn resolve<U>(&self, load: impl Fn(&T) -> U) -> ListEdit<U> {
        match self {
            Self::Insert(index, item) => ListEdit::Insert(*index, load(item)),
            Self::Remove(index, item) => ListEdit::Remove(*index, load(item)),
            Self::Replace(index, old, new) => ListEdit::Replace(*index, load(old), load(new)),
        }
    }
}

fn spell_key(id: VertexId) -> Option<String> {
    Some(id.0.to_string())
}

fn find_key(text: &str) -> Option<VertexId> {
    text.parse().ok().map(VertexId)
}

impl From<&Edit> for StoredEdit {
    fn from(edit: &Edit) -> Self {
        Self(Form::of(edit))
    }
}

impl StoredEdit {
    /// The edit, if it is of the present version. One of version 1 needs a [`Version1`](super::Version1).
    pub fn into_edit(self) -> Result<Edit, &'static str> {
        self.0.into_edit()
    }
}

impl Form {
    pub fn of(edit: &Edit) -> Self {
        match edit {
            Edit::AddVertex(vertex) => {
                let NewVertex { id, name, position, attributes } = vertex.clone();
                Self::AddVertex(StoredVertex { id, name, position, attributes })
            }
            Edit::AddEdge(edge) => {
                let NewEdge { id, edge, bends, attributes } = edge.clone();
                Self::AddEdge(StoredEdge { id, edge: edge.into(), bends, attributes })
            }
            Edit::Rename(id, name) => Self::Rename(*id, name.clone()),
            Edit::Orient(edges) => {
                Self::Orient(edges.iter().map(|&(id, edge)| (id, edge.into())).collect())
            }
            Edit::DirectByDefault(to) => Self::DirectByDefault(*to),
            Edit::RemoveVertex(id) => Self::RemoveVertex(*id),
            Edit::RemoveEdge(id) => Self::RemoveEdge(*id),
            Edit::Move(moves) => Self::Move(moves.clone()),
            Edit::SetBends(bends) => Self::SetBends(bends.clone()),
            Edit::SetVertexAttribute(name, to) => {
                Self::SetVertexAttribute(name.clone(), to.clone())
            }
            Edit::SetEdgeAttribute(name, to) => Self::SetEdgeAttribute(name.clone(), to.clone()),
            Edit::SetGraphAttribute(name, to) => Self::SetGraphAttribute(name.clone(), to.clone()),
            Edit::SetProvenance(runs) => Self::SetProvenance(runs.clone()),
            Edit::Batch(edits) => Self::Batch(edits.iter().map(Self::of).collect()),
            Edit::Stage(edit) => match &**edit {
                StageEdit::Background(to) => Self::SetBackground(*to),
                StageEdit::Ground(to) => Self::SetGround(*to),
                StageEdit::Axes(to) => Self::SetAxes(*to),
                StageEdit::Prop(edit) => Self::Prop(Item::of(edit, Clone::clone)),
                StageEdit::Note(edit) => Self::Note(Item::of(edit, Clone::clone)),
            },
            Edit::Lens(edit) => match &**edit {
                LensEdit::Style(of, to) => Self::SetStyle(*of, to.clone().into()),
                LensEdit::Filter(edit) => {
                    Self::Filter(Item::of(edit, |filter| StoredFilter::of(filter, &spell_key)))
                }
                LensEdit::Group(edit) => {
                    Self::Group(Item::of(edit, |group| StoredGroup::of(group, &spell_key)))
                }
                LensEdit::Collapse(index, name, to) => Self::Collapse(*index, name.clone(), *to),
                LensEdit::Spotlight(to) => Self::SetSpotlight(
                    to.as_ref().and_then(|to| StoredSpotlight::of(to, &spell_key)),
                ),
                LensEdit::Steps(to) => Self::SetSteps(to.clone()),
                LensEdit::Window(to) => Self::SetWindow(*to),
                LensEdit::Look(to) => Self::SetLook(to.clone().into()),
                LensEdit::Labels(to) => Self::SetLabels(to.clone()),
                LensEdit::Viewpoint(edit) => Self::Viewpoint(Item::of(edit, Clone::clone)),
            },
        }
    }

    pub fn into_edit(self) -> Result<Edit, &'static str> {
        Ok(match self {
            Self::AddVertex(StoredVertex { id, name, position, attributes }) => {
                Edit::AddVertex(NewVertex { id, name, position, attributes })
            }
            Self::AddEdge(StoredEdge { id, edge, bends, attributes }) => {
                Edit::AddEdge(NewEdge { id, edge: edge.into(), bends, attributes })
            }
            Self::Rename(id, name) => Edit::Rename(id, name),
            Self::Orient(edges) => {
                Edit::Orient(edges.into_iter().map(|(id, edge)| (id, edge.into())).collect())
            }
            Self::DirectByDefault(to) => Edit::DirectByDefault(to),
            Self::RemoveVertex(id) => Edit::RemoveVertex(id),
            Self::RemoveEdge(id) => Edit::RemoveEdge(id),
            Self::Move(moves) => Edit::Move(moves),
            Self::SetBends(bends) => Edit::SetBends(bends),
            Self::SetVertexAttribute(name, to) => Edit::SetVertexAttribute(name, to),
            Self::SetEdgeAttribute(name, to) => Edit::SetEdgeAttribute(name, to),
            Self::SetGraphAttribute(name, to) => Edit::SetGraphAttribute(name, to),
            Self::SetProvenance(runs) => Edit::SetProvenance(runs),
            Self::Batch(edits) => {
                Edit::Batch(edits.into_iter().map(Self::into_edit).collect::<Result<_, _>>()?)
            }
            Self::SetStage { .. } | Self::SetLens(_) => {
                return Err("only version 1 has `set_stage` and `set_lens`");
            }
            Self::SetBackground(to) => StageEdit::Background(to).into(),
            Self::SetGround(to) => StageEdit::Ground(to).into(),
            Self::SetAxes(to) => StageEdit::Axes(to).into(),
            Self::Prop(item) => StageEdit::Prop(item.resolve(Clone::clone)).into(),
            Self::Note(item) => StageEdit::Note(item.resolve(Clone::clone)).into(),
            Self::SetStyle(of, to) => LensEdit::Style(of, *to).into(),
            Self::Filter(item) => LensEdit::Filter(item.resolve(|it| it.resolve(&find_key))).into(),
            Self::Group(item) => LensEdit::Group(item.resolve(|it| it.resolve(&find_key))).into(),
            Self::Collapse(index, name, to) => LensEdit::Collapse(index, name, to).into(),
            Self::SetSpotlight(to) => {
                LensEdit::Spotlight(to.and_then(|to| to.resolve(&find_key))).into()
            }
            Self::SetSteps(to) => LensEdit::Steps(to).into(),
            Self::SetWindow(to) => LensEdit::Window(to).into(),
            Self::SetLook(to) => LensEdit::Look(*to).into(),
            Self::SetLabels(to) => LensEdit::Labels(to).into(),
            Self::Viewpoint(item) => LensEdit::Viewpoint(item.resolve(Clone::clone)).into(),
        })
    }
}
