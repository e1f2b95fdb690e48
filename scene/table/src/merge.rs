//! Merging vertices, and parallel edges.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::hash::Hash;

use skein_scene::{Document, Edge, EdgeId, Edit, Id, NewEdge, Value, VertexId, key, words};

use crate::combine::{Combine, Rules};
use crate::error::{Result, quote, refuse};
use crate::references;
use crate::table::{Change, Row, Table};

/// The sets of two or more rows that have the same key, in the order of their first rows.
fn sets_by<K: Eq + Hash>(rows: &[Row], key: impl Fn(Row) -> Option<K>) -> Vec<Vec<Row>> {
    let (mut places, mut sets) = (HashMap::new(), Vec::<Vec<Row>>::new());
    for &row in rows {
        let Some(key) = key(row) else { continue };
        let place = *places.entry(key).or_insert(sets.len());
        match sets.get_mut(place) {
            Some(set) => set.push(row),
            None => sets.push(vec![row]),
        }
    }
    sets.retain(|set| set.len() > 1);
    sets
}

/// The sets of these vertices that have the same value in a column, for [`merge_vertices`].
pub fn duplicates(document: &Document, vertices: &[Row], column: &str) -> Result<Vec<Vec<Row>>> {
    let table = Table::vertices(document);
    table.need_column(column)?;
    let is_known = |value: &&Value| !value.is_non_finite() && value.as_text() != Some("");
    Ok(sets_by(vertices, |row| table.get(row, column).filter(is_known).map(Value::to_string)))
}

/// Merges each set of vertices into its first, which keeps its id and its place and gets the others'
/// edges. No edge is lost: one between two of a set becomes a loop.
pub fn merge_vertices(document: &Document, sets: &[Vec<Row>], rules: &Rules) -> Result<Change> {
    let (table, mut seen) = (Table::vertices(document), HashSet::new());
    if sets.iter().any(|set| set.len() < 2) {
        refuse!("a merge needs two vertices or more");
    } else if let Some(&twice) = sets.iter().flatten().find(|&&row| !seen.insert(row)) {
        refuse!("{} is to be merged twice", table.describe(twice));
    }
    let pairs = sets.iter().flat_map(|set| set[1..].iter().map(|&row| [row, set[0]].map(VertexId)));
    let keepers: HashMap<_, _> = pairs.map(|[merged, keeper]| (merged, keeper)).collect();
    let keeper = |id| keepers.get(&id).copied().unwrap_or(id);
    let (combined, mut warnings) = table.combine(sets, rules)?;

    let moved: BTreeSet<_> = keepers.keys().flat_map(|&id| document.incident(id)).collect();
    let (mut added, mut loops) = (Vec::new(), 0);
    for (slot, id) in (document.edge_slots()..).zip(moved) {
        let old = document.edge(id);
        let edge = Edge { source: keeper(old.source), target: keeper(old.target), ..old };
        loops += usize::from(edge.source == edge.target && old.source != old.target);
        let (bends, attributes) =
            (document.bends(id).into(), document.edge_attributes().owned_row(id));
        added.push(Edit::AddEdge(NewEdge {
            id: EdgeId::from_index(slot),
            edge,
            bends,
            attributes,
        }));
    }
    if loops > 0 {
        warnings.push(words::counted(
            loops,
            "edge between them became a loop",
            "edges between them became loops",
        ));
    }
    let mut edits = vec![combined, Edit::delete(document, keepers.keys().copied(), [])];
    edits.append(&mut added);

    // What names the merged vertices is looked for in the result, where rows have been combined.
    let mut merged = document.clone();
    edits.iter().try_for_each(|edit| merged.apply(edit).map(drop))?;
    let new_id = |id: &str| Some(document.name(*keepers.get(&document.find(id)?)?));
    let mut lens = document.lens().clone();
    references::merge_vertices(&mut lens, &keepers);
    edits.extend([references::follow_ids(&merged, new_id), document.lens_edit(&lens)]);

    let count = words::vertices(seen.len());
    let summary = match sets {
        [] => "found no vertices to merge".into(),
        [only] => format!("merged {count} into {}", quote(document.name(VertexId(only[0])))),
        _ => format!("merged {count} into {}", words::grouped(sets.len())),
    };
    Ok(table.change("merge vertices", summary, edits).warning(warnings))
}

/// Merges those of these edges that join the same vertices in the same direction, each set into its
/// first. An undirected edge is parallel only to other undirected ones.
pub fn merge_parallel_edges(document: &Document, edges: &[Row], rules: &Rules) -> Result<Change> {
    let table = Table::edges(document);
    let sets = sets_by(edges, |row| {
        let Edge { source, target, directed } = document.edge(EdgeId(row));
        let ends = if directed || source <= target { [source, target] } else { [target, source] };
        Some((ends, directed))
    });
    let (combined, mut warnings) = table.combine(&sets, rules)?;
    let merged = Vec::from_iter(sets.iter().flat_map(|set| &set[1..]).copied().map(EdgeId));
    if let bent @ 1.. = merged.iter().filter(|&&id| !document.bends(id).is_empty()).count() {
        warnings.push(format!("the bends of {} went with them", words::edges(bent)));
    }

    if !sets.is_empty() && table.has_column(key::TIMESET) {
        warnings.push("a merged edge has one weight for all times, whatever the window".into());
    }

    // A new column of weights counts the edges, so one that was alone has 1.
    let is_counting = !sets.is_empty()
        && !table.has_column(key::WEIGHT)
        && rules.get(key::WEIGHT).is_none_or(|&rule| rule == Combine::Sum);
    let in_sets: HashSet<_> = sets.iter().flatten().collect();
    let alone = table.rows().filter(|row| is_counting && !in_sets.contains(row));
    let ones = table.edit_of(key::WEIGHT, alone.map(|row| (row, Some(Value::Integer(1)))));

    let summary = match sets.len() {
        0 => "found no parallel edges".into(),
        kept => format!("merged {} into {}", words::edges(in_sets.len()), words::grouped(kept)),
    };
    let edits = vec![combined, ones, Edit::delete(document, [], merged)];
    Ok(table.change("merge edges", summary, edits).warning(warnings))
}
