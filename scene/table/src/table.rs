//! The vertices or the edges of a document, as rows and columns.

use skein_scene::lens::Elements;
use skein_scene::{Document, EdgeId, Edit, Kind, Value, VertexId, words};

use crate::error::{Result, first_few, quote, refuse};

/// The slot of a vertex, or of an edge.
pub type Row = u32;

/// The vertices or the edges of a document. A method that takes rows expects ones that it has.
#[derive(Clone, Copy, Debug)]
pub struct Table<'a> {
    /// The document.
    pub document: &'a Document,
    /// Which elements are the rows.
    pub of: Elements,
}

/// What a request comes to.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    /// What undo calls it.
    pub label: &'static str,
    /// All of it, as one undo step.
    pub edit: Edit,
    /// What it does, in a few words that begin with a verb in the past tense.
    pub summary: String,
    /// Each thing that it leaves out, drops or changes besides.
    pub warnings: Vec<String>,
}

impl<'a> Table<'a> {
    /// The table of a document's vertices.
    pub fn vertices(document: &'a Document) -> Self {
        Self { document, of: Elements::Vertices }
    }

    /// The table of a document's edges.
    pub fn edges(document: &'a Document) -> Self {
        Self { document, of: Elements::Edges }
    }

    /// Every row, in order.
    pub fn rows(self) -> impl Iterator<Item = Row> + Clone + use<'a> {
        let slots = self.document.slots()[self.of as usize];
        (0..slots as Row).filter(move |&row| self.has_row(row))
    }

    /// Whether any `row` is one of this table's.
    pub fn has_row(self, row: Row) -> bool {
        match self.of {
            Elements::Vertices => self.document.has_vertex(VertexId(row)),
            Elements::Edges => self.document.has_edge(EdgeId(row)),
        }
    }

    /// The names of the attributes, in order.
    pub fn columns(self) -> Vec<&'a str> {
        match self.of {
            Elements::Vertices => {
                self.document.vertex_attributes().columns().map(|it| it.0).collect()
            }
            Elements::Edges => self.document.edge_attributes().columns().map(|it| it.0).collect(),
        }
    }

    /// Whether any row has this attribute.
    pub fn has_column(self, column: &str) -> bool {
        match self.of {
            Elements::Vertices => self.document.vertex_attributes().column(column).is_some(),
            Elements::Edges => self.document.edge_attributes().column(column).is_some(),
        }
    }

    /// The narrowest type that holds a column's values. This looks at them all.
    pub fn kind(self, column: &str) -> Option<Kind> {
        match self.of {
            Elements::Vertices => Some(self.document.vertex_attributes().column(column)?.kind()),
            Elements::Edges => Some(self.document.edge_attributes().column(column)?.kind()),
        }
    }

    /// The value in a cell.
    pub fn get(self, row: Row, column: &str) -> Option<&'a Value> {
        match self.of {
            Elements::Vertices => self.document.vertex_attributes().get(VertexId(row), column),
            Elements::Edges => self.document.edge_attributes().get(EdgeId(row), column),
        }
    }

    /// The rows that have a value in a column, in order.
    pub fn cells(self, column: &str) -> impl Iterator<Item = (Row, &'a Value)> + use<'a> {
        let (vertices, edges) = match self.of {
            Elements::Vertices => (self.document.vertex_attributes().column(column), None),
            Elements::Edges => (None, self.document.edge_attributes().column(column)),
        };
        let vertices = vertices.into_iter().flat_map(|it| it.iter()).map(|(id, it)| (id.0, it));
        vertices.chain(edges.into_iter().flat_map(|it| it.iter()).map(|(id, it)| (id.0, it)))
    }

    /// So many rows, as vertices or as edges.
    pub fn counted(self, count: usize) -> String {
        match self.of {
            Elements::Vertices => words::vertices(count),
            Elements::Edges => words::edges(count),
        }
    }

    /// A row, as messages name it.
    pub(crate) fn describe(self, row: Row) -> String {
        let name = |id| quote(self.document.name(id));
        match self.of {
            Elements::Vertices => format!("the vertex {}", name(VertexId(row))),
            Elements::Edges => {
                let edge = self.document.edge(EdgeId(row));
                format!("the edge from {} to {}", name(edge.source), name(edge.target))
            }
        }
    }

    pub(crate) fn need_column(self, column: &str) -> Result<()> {
        if self.has_column(column) {
            return Ok(());
        }
        let (rows, columns) = (["vertices", "edges"][self.of as usize], self.columns());
        let present = match columns.len() {
            0 => "none".into(),
            count => first_few(columns.into_iter().map(quote), count),
        };
        refuse!("the {rows} have no column {}; they have {present}", quote(column))
    }

    /// The edit that writes these cells, unchecked. It is empty if they hold these values already.
    pub(crate) fn edit_of(
        self,
        column: &str,
        cells: impl IntoIterator<Item = (Row, Option<Value>)>,
    ) -> Edit {
        let is_new = |(row, value): &(Row, Option<Value>)| self.get(*row, column) != value.as_ref();
        let mut cells = cells.into_iter().filter(is_new).peekable();
        match self.of {
            _ if cells.peek().is_none() => Edit::Batch(Vec::new()),
            Elements::Vertices => {
                let cells = cells.map(|(row, value)| (VertexId(row), value));
                Edit::SetVertexAttribute(column.into(), cells.collect())
            }
            Elements::Edges => {
                let cells = cells.map(|(row, value)| (EdgeId(row), value));
                Edit::SetEdgeAttribute(column.into(), cells.collect())
            }
        }
    }

    /// The change that `edits` make. What they write is the person's own from then on.
    pub(crate) fn change(self, label: &'static str, summary: String, edits: Vec<Edit>) -> Change {
        let edit = Edit::Batch(edits).claiming_attributes(self.document);
        Change { label, edit, summary, warnings: Vec::new() }
    }
}

impl Change {
    pub(crate) fn warning(mut self, warnings: impl IntoIterator<Item = String>) -> Self {
        self.warnings.extend(warnings);
        self
    }
}
