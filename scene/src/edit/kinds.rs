//! The kinds of edit.

use skein_space::DrawingPoint;

use super::list::ListEdit;
use crate::color::Color;
use crate::id::{Edge, EdgeId, VertexId};
use crate::lens::{
    Elements, Filter, Group, Keep, Labels, Look, Spotlight, Steps, Style, Viewpoint,
};
use crate::provenance::Provenance;
use crate::stage::{Note, Prop};
use crate::time::Window;
use crate::value::Value;

/// A change to a document. Applying one yields the edit that takes it back.
///
/// An edit holds only what it changes. [`stored`](crate::stored) has its form in files and on links.
#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    /// Adds a vertex under the next new key, or brings one back under its old key.
    AddVertex(NewVertex),
    /// Removes a vertex that has no edges; [`Edit::delete`] removes them first.
    RemoveVertex(VertexId),
    /// Adds an edge under the next new key, or brings one back under its old key.
    AddEdge(NewEdge),
    /// Removes an edge.
    RemoveEdge(EdgeId),
    /// Gives a vertex another id in files, which no other has.
    Rename(VertexId, Box<str>),
    /// Says which of its two ends each edge starts at, and whether it is directed. The bends of one
    /// that is turned round are reversed, so that it keeps its shape.
    Orient(Vec<(EdgeId, Edge)>),
    /// Says whether an edge that a person adds is directed.
    DirectByDefault(bool),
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
    /// Changes one thing on the stage.
    Stage(Box<StageEdit>),
    /// Changes one rule of the lens.
    Lens(Box<LensEdit>),
    /// Says which plug-in runs show in the document.
    SetProvenance(Provenance),
    /// Applies edits in order: all of them, or none.
    Batch(Vec<Edit>),
}

/// All there is to a vertex.
#[derive(Clone, Debug, PartialEq)]
pub struct NewVertex {
    /// The vertex's key.
    pub id: VertexId,
    /// The vertex's id in files.
    pub name: Box<str>,
    /// Where the vertex is.
    pub position: Option<DrawingPoint>,
    /// The vertex's attributes, by name.
    pub attributes: Vec<(Box<str>, Value)>,
}

/// All there is to an edge.
#[derive(Clone, Debug, PartialEq)]
pub struct NewEdge {
    /// The edge's key.
    pub id: EdgeId,
    /// What the edge joins.
    pub edge: Edge,
    /// The edge's bends, from source to target.
    pub bends: Vec<DrawingPoint>,
    /// The edge's attributes, by name.
    pub attributes: Vec<(Box<str>, Value)>,
}

/// A change to one field of the [`Stage`](crate::Stage), or to one of its props or notes.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "each changes the field of its name")]
pub enum StageEdit {
    Background(Option<Color>),
    Ground(bool),
    Axes(bool),
    Prop(ListEdit<Prop>),
    Note(ListEdit<Note>),
}

/// A change to one field of the [`Lens`](crate::lens::Lens), or to one item of its lists.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "each changes the field of its name")]
pub enum LensEdit {
    Style(Elements, Style),
    Filter(ListEdit<Filter>),
    Group(ListEdit<Group>),
    /// Collapses or opens the group of this index and name, without listing its members.
    Collapse(usize, String, bool),
    Spotlight(Option<Spotlight>),
    Steps(Steps),
    /// [`Document::window_edit`](crate::Document::window_edit) adds the values of that time.
    Window(Option<Window>),
    Labels(Option<Labels>),
    Look(Look),
    Viewpoint(ListEdit<Viewpoint>),
}

impl From<StageEdit> for Edit {
    fn from(edit: StageEdit) -> Self {
        Self::Stage(edit.into())
    }
}

impl From<LensEdit> for Edit {
    fn from(edit: LensEdit) -> Self {
        Self::Lens(edit.into())
    }
}

impl Edit {
    /// Whether the edit is made of nothing but empty batches.
    pub fn is_empty(&self) -> bool {
        !self.any(&mut |_| true)
    }

    /// Whether `test` holds for any of the edits, other than batches, that this one is made of.
    pub fn any<'a>(&'a self, test: &mut impl FnMut(&'a Self) -> bool) -> bool {
        match self {
            Self::Batch(edits) => edits.iter().any(|edit| edit.any(test)),
            edit => test(edit),
        }
    }

    /// Whether the edit makes another drawing, as a layout does and an analysis does not.
    pub fn changes_layout(&self) -> bool {
        self.any(&mut |edit| {
            matches!(edit, Self::Move(_) | Self::AddVertex(_) | Self::RemoveVertex(_))
        })
    }

    /// The vertices that the edit places, and where.
    pub fn moves(&self) -> impl Iterator<Item = &(VertexId, Option<DrawingPoint>)> {
        let mut lists = Vec::new();
        self.any(&mut |edit| {
            lists.extend(if let Self::Move(moves) = edit { Some(moves) } else { None });
            false
        });
        lists.into_iter().flatten()
    }

    /// The names of the attributes that the edit sets or clears, each once, in its order.
    pub fn attribute_names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        self.any(&mut |edit| {
            let name = match edit {
                Self::SetVertexAttribute(name, values) if !values.is_empty() => name,
                Self::SetEdgeAttribute(name, values) if !values.is_empty() => name,
                Self::SetGraphAttribute(name, _) => name,
                _ => return false,
            };
            if !names.contains(&&**name) {
                names.push(&**name);
            }
            false
        });
        names
    }

    /// About how much memory the edit takes, by which the history and the log are bounded.
    pub fn bytes(&self) -> usize {
        fn text(value: &Value) -> usize {
            if let Value::Text(text) | Value::Json(text) = value { text.len() } else { 0 }
        }
        fn list<T>(items: &[T], more: impl Fn(&T) -> usize) -> usize {
            size_of_val(items) + items.iter().map(more).sum::<usize>()
        }
        let row = |row: &[(Box<str>, Value)]| list(row, |(name, value)| name.len() + text(value));
        let cell = |value: &Option<Value>| value.as_ref().map_or(0, text);
        let held = match self {
            Self::AddVertex(vertex) => vertex.name.len() + row(&vertex.attributes),
            Self::AddEdge(edge) => size_of_val(&*edge.bends) + row(&edge.attributes),
            Self::RemoveVertex(_) | Self::RemoveEdge(_) | Self::SetProvenance(_) => 0,
            Self::Rename(_, name) => name.len(),
            Self::Orient(edges) => size_of_val(&**edges),
            Self::DirectByDefault(_) => 0,
            Self::Move(moves) => size_of_val(&**moves),
            Self::SetBends(bends) => list(bends, |(_, points)| size_of_val(&**points)),
            Self::SetVertexAttribute(_, values) => list(values, |(_, value)| cell(value)),
            Self::SetEdgeAttribute(_, values) => list(values, |(_, value)| cell(value)),
            Self::SetGraphAttribute(_, value) => cell(value),
            Self::Stage(_) => size_of::<StageEdit>(),
            Self::Lens(edit) => size_of::<LensEdit>() + size_of_val(edit.vertices()),
            Self::Batch(edits) => edits.iter().map(Self::bytes).sum(),
        };
        size_of::<Self>() + held
    }
}

impl LensEdit {
    /// The vertices that the edit lists.
    fn vertices(&self) -> &[VertexId] {
        match self {
            Self::Filter(edit) => match &edit.subject().keep {
                Keep::OnlyVertices(vertices) | Keep::ExceptVertices(vertices) => vertices,
                _ => &[],
            },
            Self::Group(edit) => &edit.subject().members,
            Self::Spotlight(Some(
                Spotlight::These(vertices) | Spotlight::Around { vertices, .. },
            )) => vertices,
            _ => &[],
        }
    }
}
