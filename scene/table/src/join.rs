//! Joining another table's columns, by the ids of vertices or of edges' ends.

use std::collections::{BTreeMap, HashMap};

use skein_scene::lens::Elements;
use skein_scene::{Document, EdgeId, Edit, Value, VertexId, words};

use crate::error::{Error, Result, first_few, quote, refuse, show};
use crate::table::{Change, Row, Table};
use crate::types;

/// A row of the other table, and one of this table that it is about.
struct Match {
    theirs: Row,
    ours: Row,
}

impl Table<'_> {
    /// Gives these rows the attributes that they have in an `other` document, which is a table as
    /// it was read. An empty cell there changes nothing. One that differs from a value here
    /// replaces it only if it `may_replace`.
    pub fn join(self, rows: &[Row], other: &Document, may_replace: bool) -> Result<Change> {
        let other = Table { document: other, of: self.of };
        let matches = self.matches(rows, other);
        let mut is_matched = vec![false; other.document.slots()[self.of as usize]];
        for found in &matches {
            is_matched[found.theirs as usize] = true;
        }
        let unmatched = Vec::from_iter(other.rows().filter(|&row| !is_matched[row as usize]));
        let strangers = first_few(unmatched.iter().map(|&row| other.key(row)), unmatched.len());
        if unmatched.is_empty() && matches.is_empty() {
            refuse!("the table has no rows to join");
        } else if matches.is_empty() {
            let ours = first_few(rows.iter().map(|&row| self.key(row)), rows.len());
            refuse!("no row matches: the table has {strangers}, and the graph has {ours}");
        }

        let (mut edits, mut warnings) = (Vec::new(), Vec::new());
        for column in other.columns() {
            let cells = self.joined_cells(&matches, other, column)?;
            if let Some(replaced) = self.replaced(&cells, column) {
                match may_replace {
                    true => warnings.push(format!("it replaced {replaced}")),
                    false => {
                        return Err(Error::WouldReplace(format!("it would replace {replaced}")));
                    }
                }
            }
            let cells = cells.into_iter().map(|(row, value)| (row, Some(value.clone())));
            edits.push(self.write(column, cells.collect())?);
        }
        if self.of == Elements::Vertices {
            edits.push(self.joined_positions(&matches, other.document, &mut warnings));
        }

        let mut joined = Vec::from_iter(matches.iter().map(|found| found.ours));
        joined.dedup();
        if !unmatched.is_empty() {
            let count = words::counted(unmatched.len(), "row", "rows");
            warnings.push(format!("{count} of the table matched nothing: {strangers}"));
        }
        if let left @ 1.. = rows.len() - joined.len() {
            warnings.push(format!("the table has no row for {}", self.counted(left)));
        }
        let columns = words::counted(other.columns().len(), "column", "columns");
        let summary = format!("joined {columns} to {}", self.counted(joined.len()));
        Ok(self.change("join table", summary, edits).warning(warnings))
    }

    /// What a row is matched by, as messages show it.
    fn key(self, row: Row) -> String {
        let name = |id| quote(self.document.name(id));
        match self.of {
            Elements::Vertices => name(VertexId(row)),
            Elements::Edges => {
                let edge = self.document.edge(EdgeId(row));
                format!("{} to {}", name(edge.source), name(edge.target))
            }
        }
    }

    /// In the order of `rows`. An undirected edge matches a row that has its ends either way round.
    fn matches(self, rows: &[Row], other: Table<'_>) -> Vec<Match> {
        let find = |id| other.document.find(self.document.name(id));
        if self.of == Elements::Vertices {
            let found = |&ours: &Row| Some(Match { theirs: find(VertexId(ours))?.0, ours });
            return rows.iter().filter_map(found).collect();
        }
        let mut by_ends = HashMap::<_, Vec<Row>>::new();
        for (id, edge) in other.document.edges() {
            by_ends.entry([edge.source, edge.target].map(Some)).or_default().push(id.0);
        }
        let mut matches = Vec::new();
        for &ours in rows {
            let edge = self.document.edge(EdgeId(ours));
            let [source, target] = [edge.source, edge.target].map(find);
            let back = (!edge.directed && source != target).then_some([target, source]);
            let found =
                [[source, target]].into_iter().chain(back).filter_map(|it| by_ends.get(&it));
            matches.extend(found.flatten().map(|&theirs| Match { theirs, ours }));
        }
        matches
    }

    /// The values of a column that are news here.
    fn joined_cells<'b>(
        self,
        matches: &[Match],
        other: Table<'b>,
        column: &str,
    ) -> Result<BTreeMap<Row, &'b Value>> {
        let mut cells = BTreeMap::new();
        for &Match { theirs, ours } in matches {
            let Some(value) = other.get(theirs, column) else { continue };
            if let Some(earlier) = cells.insert(ours, value).filter(|it| !types::is_same(it, value))
            {
                let (row, column) = (self.describe(ours), quote(column));
                let [earlier, value] = [earlier, value].map(show);
                refuse!("two rows about {row} disagree: {column} is {earlier} and {value}");
            }
        }
        cells
            .retain(|&row, new| !self.get(row, column).is_some_and(|old| types::is_same(new, old)));
        Ok(cells)
    }

    fn replaced(self, cells: &BTreeMap<Row, &Value>, column: &str) -> Option<String> {
        let mut replaced =
            cells.iter().filter_map(|(&row, new)| Some((row, self.get(row, column)?, new)));
        let (row, old, new) = replaced.next()?;
        let count = words::counted(1 + replaced.count(), "value", "values");
        let (column, old, new, row) = (quote(column), show(old), show(new), self.describe(row));
        Some(format!("{count} of {column}, such as {old} of {row} by {new}"))
    }

    /// A table's `x`, `y` and `z` are read as positions. They place only vertices that have none.
    fn joined_positions(
        self,
        matches: &[Match],
        other: &Document,
        warnings: &mut Vec<String>,
    ) -> Edit {
        let (mut moves, mut ignored) = (Vec::new(), 0);
        for &Match { theirs, ours } in matches {
            match (self.document.position(VertexId(ours)), other.position(VertexId(theirs))) {
                (None, new @ Some(_)) => moves.push((VertexId(ours), new)),
                (old, new) => ignored += usize::from(new.is_some() && new != old),
            }
        }
        if ignored > 0 {
            let count = words::vertices(ignored);
            warnings.push(format!("its x and y did not move {count} that had a position"));
        }
        if moves.is_empty() { Edit::Batch(Vec::new()) } else { Edit::Move(moves) }
    }
}
