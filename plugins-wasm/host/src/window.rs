//! Keeping an analysis of one time apart from its results for another.

use skein_scene::{Column, Document, Edit, Id, Value};

/// Where `edits` write an attribute of all that the run has `seen`, they also take it from the
/// elements of the `whole` that do not live in its window.
pub(crate) fn clear_outside(edits: &mut [Edit], whole: &Document, seen: &Document) {
    let (Some(window), Some(timeline)) = (whole.lens().window, whole.timeline()) else { return };
    for edit in edits {
        match edit {
            Edit::SetVertexAttribute(name, values) if values.len() == seen.vertex_count() => {
                let lives = |id| timeline.vertices.meets(id, window.interval());
                clear(values, whole.vertex_attributes().column(name), lives);
            }
            Edit::SetEdgeAttribute(name, values) if values.len() == seen.edge_count() => {
                let lives = |id| timeline.has_edge(whole, id, window.interval());
                clear(values, whole.edge_attributes().column(name), lives);
            }
            _ => {}
        }
    }
}

fn clear<I: Id>(
    values: &mut Vec<(I, Option<Value>)>,
    old: Option<&Column<I>>,
    lives: impl Fn(I) -> bool,
) {
    let stale = old.into_iter().flat_map(Column::iter).filter(|&(id, _)| !lives(id));
    values.extend(stale.map(|(id, _)| (id, None)));
    values.sort_by_key(|&(id, _)| id);
}
