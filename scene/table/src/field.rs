//! What can be read of a row: its attributes, and what the graph itself says of it.

use skein_scene::lens::{self, Elements};
use skein_scene::{EdgeId, Value, VertexId};

use crate::table::{Row, Table};

const AXES: [&str; 3] = ["x", "y", "z"];

/// One thing that rows have.
#[derive(Clone, Debug, PartialEq)]
pub enum Field {
    /// A vertex's id in files.
    Id,
    /// A vertex's label, or else its id.
    Title,
    /// How many ends of edges are at a vertex.
    Degree,
    /// How many directed edges point at a vertex.
    InDegree,
    /// How many directed edges leave a vertex.
    OutDegree,
    /// A vertex's position along the axis of this index.
    Coordinate(usize),
    /// Whether an edge is directed.
    Directed,
    /// A field of the vertex that an edge starts at.
    Source(Box<Field>),
    /// A field of the vertex that an edge ends at.
    Target(Box<Field>),
    /// The attribute of this name.
    Attribute(String),
}

impl Field {
    /// The heading of its column.
    pub fn name(&self) -> &str {
        match self {
            Self::Id | Self::Title => lens::ID,
            Self::Degree => "degree",
            Self::InDegree => "in_degree",
            Self::OutDegree => "out_degree",
            Self::Coordinate(axis) => AXES[*axis],
            Self::Directed => "directed",
            Self::Source(_) => "source",
            Self::Target(_) => "target",
            Self::Attribute(name) => name,
        }
    }

    /// What all vertices, or all edges, have under this name.
    pub(crate) fn built_in(of: Elements, name: &str) -> Option<Self> {
        let [x, y, z] = [0, 1, 2].map(Self::Coordinate);
        let fields = match of {
            Elements::Vertices => {
                vec![Self::Id, Self::Degree, Self::InDegree, Self::OutDegree, x, y, z]
            }
            Elements::Edges => {
                vec![Self::Source(Self::Id.into()), Self::Target(Self::Id.into()), Self::Directed]
            }
        };
        fields.into_iter().find(|field| field.name() == name)
    }
}

impl Table<'_> {
    /// The attribute of this name, or else what is built in. A vertex's `id` is always its id.
    pub fn field(self, name: &str) -> Option<Field> {
        match Field::built_in(self.of, name) {
            Some(Field::Id) => Some(Field::Id),
            _ if self.has_column(name) => Some(Field::Attribute(name.into())),
            built_in => built_in,
        }
    }

    /// A field of any row. One that the table does not have has no values.
    pub fn value(self, row: Row, field: &Field) -> Option<Value> {
        if !self.has_row(row) {
            return None;
        }
        let (document, vertex) = (self.document, VertexId(row));
        let of_end = |end: VertexId, field| Table::vertices(document).value(end.0, field);
        let count = |count: usize| Some(Value::Integer(count as i64));
        let arrows =
            || document.incident(vertex).map(|id| document.edge(id)).filter(|it| it.directed);
        match (self.of, field) {
            (_, Field::Attribute(name)) => self.get(row, name).cloned(),
            (Elements::Vertices, Field::Id) => Some(document.name(vertex).into()),
            (Elements::Vertices, Field::Title) => {
                let label = document.vertex_attributes().label(vertex).cloned();
                label.or_else(|| Some(document.name(vertex).into()))
            }
            (Elements::Vertices, Field::Degree) => count(document.degree(vertex)),
            (Elements::Vertices, Field::InDegree) => {
                count(arrows().filter(|edge| edge.target == vertex).count())
            }
            (Elements::Vertices, Field::OutDegree) => {
                count(arrows().filter(|edge| edge.source == vertex).count())
            }
            (Elements::Vertices, Field::Coordinate(axis)) => {
                Some(Value::Real(document.position(vertex)?.0[*axis]))
            }
            (Elements::Edges, Field::Directed) => {
                Some(Value::Bool(document.edge(EdgeId(row)).directed))
            }
            (Elements::Edges, Field::Source(it)) => of_end(document.edge(EdgeId(row)).source, it),
            (Elements::Edges, Field::Target(it)) => of_end(document.edge(EdgeId(row)).target, it),
            _ => None,
        }
    }
}
