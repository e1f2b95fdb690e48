//! Edits and whole documents in `postcard`'s form, for links and for a journal's base.
//!
//! Unlike a drawing's file, a snapshot keeps every key, so the same edits apply to the copy.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use skein_space::DrawingPoint;

use super::edit::{Form, StoredEdge, StoredVertex};
use crate::document::Document;
use crate::edit::Edit;
use crate::id::{EdgeId, VertexId};

/// A snapshot that claims more slots than this is refused, before memory is taken for them.
const MAX_SLOTS: usize = 1 << 27;

/// Why bytes are no edit, or no document.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Malformed(String);

/// The edits that large documents are full of are binary, and the rest are as in a journal. An edit
/// is the list of its parts, then `End`.
#[derive(Serialize, Deserialize)]
enum Part {
    End,
    Json(String),
    AddVertex(StoredVertex),
    AddEdge(StoredEdge),
    RemoveVertex(VertexId),
    RemoveEdge(EdgeId),
    Move(Vec<(VertexId, Option<DrawingPoint>)>),
}

#[derive(Serialize, Deserialize)]
struct SnapshotHeader {
    slots: [usize; 2],
    directed_by_default: bool,
}

/// Writes an edit. `out` should have a buffer.
pub fn write_edit(edit: &Edit, out: &mut dyn Write) -> io::Result<()> {
    write_parts(edit, out).and_then(|()| put(&Part::End, out))
}

/// Reads the edit at the start of `bytes`, and moves them past it.
pub fn read_edit(bytes: &mut &[u8]) -> Result<Edit, Malformed> {
    read_edit_within(bytes, &mut { usize::MAX })
}

/// The same, but each of its parts is taken from a `budget`, as two bytes may become a hundred.
pub fn read_edit_within(bytes: &mut &[u8], budget: &mut usize) -> Result<Edit, Malformed> {
    let mut parts = Vec::new();
    while let Some(part) = read_part(bytes)? {
        let mut count = 0;
        part.any(&mut |_| {
            count += 1;
            false
        });
        *budget =
            budget.checked_sub(count.max(1)).ok_or_else(|| malformed("it has too many parts"))?;
        parts.push(part);
    }
    Ok(Edit::Batch(parts))
}

/// Writes a document, as it is encoded. `out` should have a buffer.
pub fn write_snapshot(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    let slots = document.slots();
    put(&SnapshotHeader { slots, directed_by_default: document.directed_by_default() }, out)?;
    document.rebuilding().try_for_each(|edit| write_parts(&edit, out))?;
    put(&Part::End, out)
}

/// Reads the document at the start of `bytes`, and moves them past it.
pub fn read_snapshot(bytes: &mut &[u8]) -> Result<Document, Malformed> {
    let SnapshotHeader { slots, directed_by_default } = take(bytes)?;
    if slots.into_iter().any(|slots| slots > MAX_SLOTS) {
        return Err(malformed(format_args!("a drawing has more than {MAX_SLOTS} slots")));
    }
    let mut document = Document::with_slots(slots, directed_by_default);
    while let Some(edit) = read_part(bytes)? {
        document.apply(&edit).map_err(malformed)?;
    }
    Ok(document)
}

fn write_parts(edit: &Edit, out: &mut dyn Write) -> io::Result<()> {
    if let Edit::Batch(edits) = edit {
        return edits.iter().try_for_each(|edit| write_parts(edit, out));
    }
    let part = match Form::of(edit) {
        Form::AddVertex(vertex) => Part::AddVertex(vertex),
        Form::AddEdge(edge) => Part::AddEdge(edge),
        Form::RemoveVertex(id) => Part::RemoveVertex(id),
        Form::RemoveEdge(id) => Part::RemoveEdge(id),
        Form::Move(moves) => Part::Move(moves),
        form => Part::Json(serde_json::to_string(&form)?),
    };
    put(&part, out)
}

/// `None` at the end of the list.
fn read_part(bytes: &mut &[u8]) -> Result<Option<Edit>, Malformed> {
    let form = match take(bytes)? {
        Part::End => return Ok(None),
        Part::Json(text) => serde_json::from_str(&text).map_err(malformed)?,
        Part::AddVertex(vertex) => Form::AddVertex(vertex),
        Part::AddEdge(edge) => Form::AddEdge(edge),
        Part::RemoveVertex(id) => Form::RemoveVertex(id),
        Part::RemoveEdge(id) => Form::RemoveEdge(id),
        Part::Move(moves) => Form::Move(moves),
    };
    form.into_edit().map(Some).map_err(malformed)
}

fn put(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(&postcard::to_stdvec(value).map_err(io::Error::other)?)
}

fn take<T: for<'a> Deserialize<'a>>(bytes: &mut &[u8]) -> Result<T, Malformed> {
    let (value, rest) = postcard::take_from_bytes(bytes).map_err(malformed)?;
    *bytes = rest;
    Ok(value)
}

fn malformed(cause: impl ToString) -> Malformed {
    Malformed(cause.to_string())
}
