//! Vertices by their ids.

use skein_scene::{Document, Edit, VertexId, check_name};

use crate::error::{Error, Result, quote, refuse};
use crate::references;
use crate::table::{Change, Table};

/// The vertex that has this id.
pub fn find_vertex(document: &Document, id: &str) -> Result<VertexId> {
    document.find(id).ok_or_else(|| Error::Refused(format!("no vertex has the id {}", quote(id))))
}

/// Gives a vertex another id. The notes, filters and `parent`s that name it follow.
pub fn rename_id(document: &Document, vertex: VertexId, new: &str) -> Result<Change> {
    check_name(new)?;
    if new.is_empty() {
        refuse!("a vertex needs an id");
    } else if document.find(new).is_some_and(|other| other != vertex) {
        refuse!("another vertex has the id {} already; merge the two if they are one", quote(new));
    }
    let (old, mut lens) = (document.name(vertex), document.lens().clone());
    references::rename_id(&mut lens, old, new);
    let edits = vec![
        Edit::Rename(vertex, new.into()),
        document.lens_edit(&lens),
        references::follow_ids(document, |id| (id == old && id != new).then_some(new)),
    ];
    let summary = format!("renamed the vertex {} to {}", quote(old), quote(new));
    Ok(Table::vertices(document).change("rename id", summary, edits))
}
