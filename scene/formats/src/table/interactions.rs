//! Cytoscape's edge table, which has an edge's ends only in its name: `A (pp) B`.

use skein_scene::EdgeId;

use super::columns::{self, Columns};
use super::headers::plain_name;
use super::rows::Cells;
use super::top::Table;
use crate::error::{Parsed, fail, quote};
use crate::sink::Sink;
use crate::values;

/// The columns of the edges' names, and of the interaction that stands in each name.
#[derive(Clone, Copy)]
pub struct EdgeNames {
    pub column: usize,
    interaction: Option<usize>,
}

impl EdgeNames {
    /// `None` unless the header is Cytoscape's, and most of the first rows are named as edges.
    pub fn of(table: &Table<'_>) -> Option<Self> {
        let find = |wanted| table.header.iter().take(1000).position(|it| plain_name(it) == wanted);
        let interaction = find("interaction").or_else(|| find("sharedinteraction"));
        interaction.or_else(|| find("suid")).or_else(|| find("sharedname"))?;
        let candidates = ["name", "sharedname"].into_iter().filter_map(find);
        let count = |names: &Self| {
            table.body().iter().filter(|row| names.ends(&row.cells).is_some()).count()
        };
        let best = candidates.rev().map(|column| Self { column, interaction }).max_by_key(count)?;
        (2 * count(&best) > table.body().len()).then_some(best)
    }

    /// A row's source and target, if its name splits in only one way. They may have brackets too.
    pub fn ends<'a>(&self, cells: &'a Cells<'_>) -> Option<[&'a str; 2]> {
        let name = cells.get(self.column)?;
        let split_once = |text: &'a str, mark: &str| {
            text.split_once(mark).filter(|(_, rest)| !rest.contains(mark))
        };
        let stated = self.interaction.and_then(|column| cells.get(column));
        let (source, target) =
            stated.and_then(|it| split_once(name, &format!(" ({it}) "))).or_else(|| {
                let (source, rest) = split_once(name, " (")?;
                Some((source, split_once(rest, ") ")?.1))
            })?;
        Some([source, target])
    }

    pub fn read(&self, table: &Table<'_>, sink: &mut Sink) -> Parsed {
        let (mut rows, mut cells) = (table.rows(), Cells::new());
        let (mut columns, index_columns) = (Columns::of(&table.header), table.index_columns());
        let directed = sink.document().directed_by_default();
        while let Some(text) = rows.next(&mut cells)? {
            if cells.len() > table.header.len() {
                return Err(columns::too_wide(text, cells.len(), table.header.len()));
            }
            let Some(ends) = self.ends(&cells) else {
                fail!(
                    text,
                    "the name {} does not split as `source (interaction) target`; in Cytoscape, export the network as CX2",
                    quote(cells.get(self.column).map_or("", |name| name))
                );
            };
            let [source, target] = ends.map(|name| sink.vertex(&values::composed(name)));
            let id = sink.edge(source?, target?, directed).map_err(|fault| fault.or_at(text))?;
            let is_attribute = |column| column != self.column && column >= index_columns;
            columns.push(id.0, &mut cells, is_attribute, sink)?;
        }
        for column in columns.0 {
            for (edge, value) in column.values(table.numbers, sink)? {
                sink.edge_value(EdgeId(edge), &column.name, value)?;
            }
        }
        Ok(())
    }
}
