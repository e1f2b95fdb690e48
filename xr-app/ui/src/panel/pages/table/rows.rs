//! Which rows are shown, and which are selected.

use skein_interact::Selection;
use skein_scene::lens::Elements;
use skein_scene::{EdgeId, VertexId};
use skein_table::{Row, Table};
use skein_view::figure::Figure;

/// The rows that pass the filters, in order.
pub fn shown(table: Table<'_>, figure: &Figure) -> Vec<Row> {
    let passes = |&row: &Row| match table.of {
        Elements::Vertices => figure.resolved().passes(VertexId(row)),
        Elements::Edges => figure.resolved().passes_edge(EdgeId(row)),
    };
    table.rows().filter(passes).collect()
}

/// The rows that are selected, in order.
pub fn selected(table: Table<'_>, selection: &Selection) -> impl Iterator<Item = Row> {
    let vertices = selection.vertices.iter().map(|id| id.0);
    let vertices = (table.of == Elements::Vertices).then_some(vertices);
    let edges = (table.of == Elements::Edges).then(|| selection.edges.iter().map(|id| id.0));
    let rows = vertices.into_iter().flatten().chain(edges.into_iter().flatten());
    rows.filter(move |&row| table.has_row(row))
}

pub fn selected_count(of: Elements, selection: &Selection) -> usize {
    if of == Elements::Vertices { selection.vertices.len() } else { selection.edges.len() }
}

pub fn is_selected(of: Elements, selection: &Selection, row: Row) -> bool {
    match of {
        Elements::Vertices => selection.vertices.contains(VertexId(row)),
        Elements::Edges => selection.edges.contains(EdgeId(row)),
    }
}

/// The selection of just these rows.
pub fn selection(of: Elements, rows: impl IntoIterator<Item = Row>) -> Selection {
    let rows = rows.into_iter();
    match of {
        Elements::Vertices => Selection::of_vertices(rows.map(VertexId)),
        Elements::Edges => Selection { edges: rows.map(EdgeId).collect(), ..Selection::default() },
    }
}

/// The same selection with one more row, or without it.
pub fn toggled(of: Elements, selection: &Selection, row: Row) -> Selection {
    let (mut toggled, is_member) = (selection.clone(), !is_selected(of, selection, row));
    match of {
        Elements::Vertices => toggled.vertices.set(VertexId(row), is_member),
        Elements::Edges => toggled.edges.set(EdgeId(row), is_member),
    }
    Selection { part: None, ..toggled }
}
