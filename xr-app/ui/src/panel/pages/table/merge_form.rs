//! The forms that merge vertices or parallel edges, and that change edges' direction.

use egui::Ui;
use skein_scene::lens::Elements;
use skein_scene::{VertexId, words};
use skein_table::{Change, Combine, Error, Orientation, Row, Rules, Table};
use skein_view::explore;

use super::feedback::{Feedback, Next, committed};
use super::rows;
use crate::panel::page_context::PageContext;
use crate::panel::widgets;

/// Of the selected vertices, so many are offered as the one to keep.
const MAX_KEEPERS: usize = 100;

#[derive(Default)]
pub struct MergeForm {
    /// The column whose duplicates are merged. `None` merges the selected vertices.
    by: Option<String>,
    keeper: Option<Row>,
    rules: Rules,
}

impl MergeForm {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        cx: &mut PageContext<'_>,
        of: Elements,
        feedback: &mut Feedback,
    ) -> Next {
        let table = committed(cx, of);
        let (label, is_ready) = match of {
            Elements::Vertices => ("Merge the vertices", self.vertices(ui, cx, table)),
            Elements::Edges => {
                widgets::note(
                    ui,
                    format!(
                        "Of {}, those with the same ends and direction become one.",
                        edge_scope(cx)
                    ),
                );
                ("Merge parallel edges", true)
            }
        };
        let next = match widgets::buttons(ui, &[(label, is_ready), ("Close", true)]) {
            Some(0) if feedback.make(cx, self.merge(cx, table)) => Next::Close,
            Some(1) => Next::Close,
            _ => Next::Stay,
        };
        self.rules(ui, table);
        next
    }

    /// Says whether there is something to merge.
    fn vertices(&mut self, ui: &mut Ui, cx: &PageContext<'_>, table: Table<'_>) -> bool {
        let columns = table.columns();
        let same = |column: &str| format!("Those with the same {column}");
        let selected =
            format!("The {} selected", words::grouped(cx.workspace.selection.vertices.len()));
        let options =
            Vec::from_iter([selected].into_iter().chain(columns.iter().map(|it| same(it))));
        let present = self.by.as_deref().map_or_else(|| options[0].clone(), same);
        if let Some(index) =
            widgets::field(ui, "Which", |ui| widgets::choice(ui, &present, &options))
        {
            self.by = index.checked_sub(1).map(|index| columns[index].into());
        }
        let rows = Vec::from_iter(rows::selected(table, cx.workspace.selection).take(MAX_KEEPERS));
        if self.by.is_some() {
            widgets::note(ui, "Each set of them that is shown becomes its first vertex.");
            return true;
        } else if rows.len() < 2 {
            widgets::note(ui, "Tick two rows or more, or select their vertices in the drawing.");
            return false;
        }
        let title = |&row: &Row| match (
            explore::title(table.document, VertexId(row)),
            table.document.name(VertexId(row)),
        ) {
            (title, id) if *title == *id => words::short(id, 50),
            (title, id) => format!("{} ({})", words::short(&title, 30), words::short(id, 20)),
        };
        let keeper = self.keeper.filter(|it| rows.contains(it)).unwrap_or(rows[0]);
        let titles = Vec::from_iter(rows.iter().map(title));
        let chosen = widgets::field(ui, "Into", |ui| widgets::choice(ui, &title(&keeper), &titles));
        self.keeper = Some(chosen.map_or(keeper, |index| rows[index]));
        true
    }

    fn rules(&mut self, ui: &mut Ui, table: Table<'_>) {
        let columns = table.combined_columns();
        self.rules.retain(|column, _| columns.contains(&column.as_str()));
        for column in columns {
            let mut rule =
                self.rules.get(column).copied().unwrap_or(Combine::default_for(table.of, column));
            let strip = |ui: &mut Ui| {
                // The strips line up, however long the names are.
                ui.add_space((ui.available_width() - 400.0).max(0.0));
                widgets::segments(ui, &mut rule, &Combine::ALL)
            };
            if widgets::field(ui, column, strip) {
                self.rules.insert(column.into(), rule);
            }
        }
    }

    fn merge(&self, cx: &PageContext<'_>, table: Table<'_>) -> Result<Change, Error> {
        let sets = match (table.of, &self.by) {
            (Elements::Edges, _) => {
                return skein_table::merge_parallel_edges(table.document, &edges(cx), &self.rules);
            }
            (_, Some(column)) => {
                skein_table::duplicates(table.document, &rows::shown(table, cx.figure), column)?
            }
            (_, None) => {
                let mut set = Vec::from_iter(rows::selected(table, cx.workspace.selection));
                set.sort_by_key(|&row| Some(row) != self.keeper);
                vec![set]
            }
        };
        skein_table::merge_vertices(table.document, &sets, &self.rules)
    }
}

/// The edges that a form acts on: those that are selected, or else all that are shown.
fn edges(cx: &PageContext<'_>) -> Vec<Row> {
    let (table, selection) = (committed(cx, Elements::Edges), cx.workspace.selection);
    match selection.edges.is_empty() {
        true => rows::shown(table, cx.figure),
        false => rows::selected(table, selection).collect(),
    }
}

fn edge_scope(cx: &PageContext<'_>) -> String {
    match cx.workspace.selection.edges.len() {
        0 => format!(
            "the {} shown",
            words::edges(cx.document.edge_count() - cx.figure.resolved().filtered[1])
        ),
        selected => format!("the {} selected", words::edges(selected)),
    }
}

pub fn direction(ui: &mut Ui, cx: &mut PageContext<'_>, feedback: &mut Feedback) -> Next {
    let is_closed =
        widgets::ending_in(ui, "Close", |ui| widgets::note(ui, format!("For {}:", edge_scope(cx))));
    if let Some(orientation) = direction_buttons(ui) {
        let document = committed(cx, Elements::Edges).document;
        feedback.make(cx, Ok(skein_table::orient(document, &edges(cx), orientation)));
    }
    if is_closed { Next::Close } else { Next::Stay }
}

/// A button for each change of direction. It gives the one that was pressed.
pub fn direction_buttons(ui: &mut Ui) -> Option<Orientation> {
    let index =
        widgets::buttons(ui, &[("Directed", true), ("Undirected", true), ("Reverse", true)])?;
    Some([Orientation::Set, Orientation::Clear, Orientation::Reverse][index])
}
