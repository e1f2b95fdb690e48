//! Two-mode graphs, whose two kinds of vertices a file may name or number apart.

use hashbrown::HashSet;
use skein_scene::{Value, VertexId, key};

use crate::error::Parsed;
use crate::sink::Sink;

/// The attribute that is 1 for the vertices of rows or sources, and 2 for those of columns or targets.
const MODE: &str = "mode";

/// Makes the vertices of both modes, and keeps them apart where their names are equal.
pub struct Modes {
    /// Goes before each name of the second mode. It is empty if the modes share no name.
    prefix: String,
}

impl Modes {
    pub fn new(first: &HashSet<impl AsRef<str>>, share_a_name: bool) -> Self {
        let taken: HashSet<_> =
            first.iter().filter_map(|name| Some(name.as_ref().split_once(':')?.0)).collect();
        let free =
            (2_usize..).map(|number| number.to_string()).find(|it| !taken.contains(it.as_str()));
        Self { prefix: free.filter(|_| share_a_name).map(|it| it + ":").unwrap_or_default() }
    }

    /// The vertices of the rows, and those of the columns, of a matrix.
    pub fn of_matrix(
        rows: &[&str],
        columns: &[&str],
        sink: &mut Sink,
    ) -> Parsed<[Vec<VertexId>; 2]> {
        let first: HashSet<_> = rows.iter().copied().collect();
        let modes = Self::new(&first, columns.iter().any(|name| first.contains(name)));
        let rows = rows.iter().map(|name| modes.first(name, sink)).collect::<Parsed<_>>()?;
        Ok([rows, columns.iter().map(|name| modes.second(name, sink)).collect::<Parsed<_>>()?])
    }

    pub fn first(&self, name: &str, sink: &mut Sink) -> Parsed<VertexId> {
        let id = sink.vertex(name)?;
        set_if_absent(id, MODE, || Value::Integer(1), sink).map(|()| id)
    }

    pub fn second(&self, name: &str, sink: &mut Sink) -> Parsed<VertexId> {
        let id = sink.vertex(&format!("{}{name}", self.prefix))?;
        if !self.prefix.is_empty() {
            set_if_absent(id, key::LABEL, || name.into(), sink)?;
        }
        set_if_absent(id, MODE, || Value::Integer(2), sink).map(|()| id)
    }
}

fn set_if_absent(
    id: VertexId,
    name: &str,
    value: impl FnOnce() -> Value,
    sink: &mut Sink,
) -> Parsed {
    if sink.document().vertex_attributes().get(id, name).is_some() {
        return Ok(());
    }
    sink.vertex_value(id, name, value())
}
