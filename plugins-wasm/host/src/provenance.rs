//! Signing a run's edit, and keeping an analysis from writing over values that are not its own.

use std::collections::{BTreeMap, BTreeSet};

use skein_scene::{Column, Document, Edit, Id, ProvenanceEntry, Value};

/// A parameter's value, as a drawing's provenance has it.
pub(crate) fn json(value: &Value) -> serde_json::Value {
    match value {
        Value::Bool(flag) => (*flag).into(),
        Value::Integer(number) => (*number).into(),
        Value::Real(number) => (*number).into(),
        Value::Text(text) | Value::Json(text) => (&**text).into(),
    }
}

/// Gives a free name, `NAME_2` or a later one, to each attribute in `edits` that the document has and
/// that `plugin` did not write, unless it goes with the edges that they remove. Returns the old names with the new.
pub(crate) fn spare_attributes(
    edits: &mut [Edit],
    document: &Document,
    plugin: &str,
) -> BTreeMap<Box<str>, Box<str>> {
    let written: BTreeSet<Box<str>> =
        edits.iter().flat_map(Edit::attribute_names).map(Box::from).collect();
    let (mut renamed, mut removed) = (BTreeMap::new(), BTreeSet::new());
    for edit in edits.iter() {
        edit.any(&mut |part| {
            removed.extend(if let Edit::RemoveEdge(id) = part { Some(*id) } else { None });
            false
        });
    }
    let stays = |column: &Column<_>| column.iter().any(|(id, _)| !removed.contains(&id));
    for edit in edits {
        let (name, exists): (_, &dyn Fn(&str) -> bool) = match edit {
            Edit::SetVertexAttribute(name, _) => {
                (name, &|name| document.vertex_attributes().column(name).is_some())
            }
            Edit::SetEdgeAttribute(name, _) => {
                (name, &|name| document.edge_attributes().column(name).is_some_and(stays))
            }
            Edit::SetGraphAttribute(name, _) => {
                (name, &|name| document.graph_attributes().any(|(other, _)| other == name))
            }
            _ => continue,
        };
        let is_free =
            |name: &str| !exists(name) || document.provenance().is_written_by(name, plugin);
        if !is_free(name) {
            let mut others = (2_u64..).map(|number| Box::from(format!("{name}_{number}")));
            let other = others.find(|other| is_free(other) && !written.contains(other));
            let other: Box<str> = other.unwrap_or_default();
            renamed.insert(std::mem::replace(name, other.clone()), other);
        }
    }
    renamed
}

/// The edit that enters a run in the document's provenance, unless the run has written nothing that
/// is entered there. What it has written over whole no longer counts as an earlier run's.
pub(crate) fn entry(edits: &[Edit], document: &Document, mut run: ProvenanceEntry) -> Option<Edit> {
    let (mut wrote, mut replaced) = (Vec::new(), Vec::new());
    for edit in edits.iter().filter(|edit| !edit.is_empty()) {
        let (name, is_whole) = match edit {
            Edit::Move(moves) => {
                (ProvenanceEntry::POSITIONS, moves.len() >= document.vertex_count())
            }
            Edit::SetBends(_) => (ProvenanceEntry::POSITIONS, false),
            Edit::SetVertexAttribute(name, values) if !values.is_empty() => {
                (&**name, covers(values, document.vertex_attributes().column(name)))
            }
            Edit::SetEdgeAttribute(name, values) if !values.is_empty() => {
                (&**name, covers(values, document.edge_attributes().column(name)))
            }
            Edit::SetGraphAttribute(name, _) => (&**name, true),
            _ if edit.any(&mut is_structural) => (ProvenanceEntry::STRUCTURE, false),
            _ => continue,
        };
        replaced.extend(is_whole.then_some(name));
        if !wrote.contains(&name) {
            wrote.push(name);
        }
    }
    run.wrote = wrote.into_iter().map(String::from).collect();
    (!run.wrote.is_empty()).then(|| Edit::SetProvenance(document.provenance().with(run, &replaced)))
}

fn is_structural(edit: &Edit) -> bool {
    matches!(
        edit,
        Edit::AddVertex(_) | Edit::RemoveVertex(_) | Edit::AddEdge(_) | Edit::RemoveEdge(_)
    )
}

/// Whether `values`, which are in the order of their keys, leave none of a column's old ones.
fn covers<I: Id>(values: &[(I, Option<Value>)], old: Option<&Column<I>>) -> bool {
    let is_written = |id| values.binary_search_by_key(&id, |(id, _)| *id).is_ok();
    old.is_none_or(|old| old.iter().all(|(id, _)| is_written(id)))
}
