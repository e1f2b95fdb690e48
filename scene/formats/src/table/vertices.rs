//! Tables that have a vertex in each row.

use skein_scene::{VertexId, key};

use super::columns::{self, Column};
use super::edges::too_wide;
use super::headers::id_column;
use super::rows::Cells;
use super::survey::Survey;
use crate::error::{Fault, Parsed, fail};
use crate::sink::{Row, Sink};

pub fn read(survey: Survey<'_>, sink: &mut Sink) -> Parsed {
    let Survey { header, mut rows, spelling, doubtful, .. } = survey;
    let mut columns = header.as_deref().map(columns::named).unwrap_or_default();
    let named = header.as_ref().and_then(id_column);
    // A `name` or `label` beside a first column of another name is not the id, as in igraph.
    let is_id = |&index: &usize| {
        let name = columns[index].name.to_ascii_lowercase();
        name != "name" && name != key::LABEL || columns[0].name.starts_with("column ")
    };
    let id_column = named.filter(is_id).unwrap_or(0);
    let mut cells = Cells::new();
    while let Some(text) = rows.next(&mut cells)? {
        let Some(name) = cells.get(id_column).filter(|name| !name.is_empty()) else {
            fail!(text, "this row has no id");
        };
        let id = sink.new_vertex(name).map_err(|fault| fault.or_at(text))?;
        if header.is_some() && cells.len() > columns.len() {
            return Err(too_wide(text, cells.len(), columns.len()));
        } else if doubtful && id.0 == 0 {
            let cause = "this row is read as a vertex; if it names the columns, say --header yes";
            sink.warn(Fault::at(text, cause));
        }
        let unnamed = (columns.len() + 1..=cells.len()).map(|number| format!("column {number}"));
        columns.extend(unnamed.map(|name| Column { name, cells: Vec::new() }));
        for (index, cell) in cells.drain(..).enumerate() {
            if !cell.is_empty() && index != id_column {
                columns[index].cells.push((id.0, cell));
            }
        }
    }

    let mut table = vec![Row::new(); sink.document().vertex_slots()];
    for column in &columns {
        for (vertex, value) in column.values(spelling, sink)? {
            table[vertex as usize].push((column.name.as_str().into(), value));
        }
    }
    (0..).zip(table).try_for_each(|(vertex, mut row)| sink.vertex_row(VertexId(vertex), &mut row))
}
