//! The line above the rows in which a cell is typed. A ray's keyboard could cover the cell itself.

use egui::text::{CCursor, CCursorRange};
use egui::{Button, Key, Ui};
use skein_scene::lens::Elements;
use skein_scene::{VertexId, words};
use skein_table::{Field, Row};

use super::feedback::{Feedback, committed};
use super::grid::Cell;
use super::rows;
use crate::panel::page_context::PageContext;
use crate::panel::widgets::{self, ROW};

#[derive(Default)]
pub struct CellBar {
    cursor: Option<Cell>,
    /// The text, while it differs from the cell's.
    typed: Option<String>,
    /// Whether the field is to get the keys, with its text selected.
    wants_keys: bool,
}

impl CellBar {
    pub fn cursor(&self) -> Option<&Cell> {
        self.cursor.as_ref()
    }

    /// Lets go of a cell that is no longer there.
    pub fn leave_unless(&mut self, is_there: impl FnOnce(&Cell) -> bool) {
        if !self.cursor.as_ref().is_some_and(is_there) {
            *self = Self::default();
        }
    }

    /// Goes to a cell, once what was typed for the last is taken. Going there again starts typing.
    pub fn move_to(
        &mut self,
        cell: Cell,
        cx: &mut PageContext<'_>,
        of: Elements,
        feedback: &mut Feedback,
    ) {
        self.wants_keys = self.cursor.as_ref() == Some(&cell);
        if self.wants_keys {
            return;
        }
        if let (Some(typed), Some((row, _))) = (self.typed.take(), &self.cursor) {
            self.write(cx, of, &[*row], &typed, feedback);
        }
        self.cursor = Some(cell);
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        cx: &mut PageContext<'_>,
        of: Elements,
        feedback: &mut Feedback,
    ) {
        let (table, selection) = (committed(cx, of), cx.workspace.selection);
        let Some((row, field)) = self.cursor.clone() else {
            return hint(
                ui,
                "Click a cell to edit it, a heading to sort, or drag over a histogram to filter.",
            );
        };
        let (name, value) = (field.name(), table.value(row, &field));
        let present = value.map(|it| it.to_string()).unwrap_or_default();
        match field {
            Field::Id | Field::Attribute(_) => {}
            Field::Directed => return hint(ui, "Press Direction to change this."),
            _ => return hint(ui, &format!("The {name} is {}.", words::short(&present, 60))),
        }
        let mut text = self.typed.take().unwrap_or_else(|| present.clone());
        let selected = rows::selected_count(of, selection);
        let is_shared = field != Field::Id && selected > 1 && rows::is_selected(of, selection, row);
        let line = |ui: &mut Ui| {
            let for_all = Button::new(format!("Set for all {}", words::grouped(selected)));
            let is_for_all = is_shared && ui.add(for_all).clicked();
            let is_set = ui.add_enabled(text != present, Button::new("Set")).clicked();
            (self.entry(ui, &mut text, &present) || is_set, is_for_all)
        };
        let from_right = |ui: &mut Ui| {
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), line).inner
        };
        let is_taken = match widgets::field(ui, name, from_right) {
            (_, true) => self.write(
                cx,
                of,
                &Vec::from_iter(rows::selected(table, selection)),
                &text,
                feedback,
            ),
            (true, _) if text != present => self.write(cx, of, &[row], &text, feedback),
            _ => false,
        };
        // A text that was refused stays, to be put right.
        self.typed = (!is_taken && text != present).then_some(text);
    }

    /// Says whether Enter was pressed. Escape brings the `present` text back.
    fn entry(&mut self, ui: &mut Ui, text: &mut String, present: &str) -> bool {
        let id = ui.scope_id().with("cell");
        let mut entry = widgets::entry(text).id(id).show(ui);
        if std::mem::take(&mut self.wants_keys) {
            entry.response.request_focus();
            let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
            entry.state.cursor.set_char_range(Some(all));
            entry.state.store(ui.ctx(), id);
        }
        let has_left_by = |key| entry.response.lost_focus() && ui.input(|it| it.key_pressed(key));
        if has_left_by(Key::Escape) {
            present.clone_into(text);
        }
        has_left_by(Key::Enter)
    }

    fn write(
        &self,
        cx: &mut PageContext<'_>,
        of: Elements,
        rows: &[Row],
        text: &str,
        feedback: &mut Feedback,
    ) -> bool {
        let table = committed(cx, of);
        let outcome = match &self.cursor {
            Some((row, Field::Id)) if table.has_row(*row) => {
                skein_table::rename_id(table.document, VertexId(*row), text)
            }
            Some((row, Field::Attribute(name))) if table.has_row(*row) => {
                table.set(rows, name, text)
            }
            _ => return false,
        };
        feedback.make(cx, outcome)
    }
}

/// A note as high as the bar, so that the rows stay under the pointer.
fn hint(ui: &mut Ui, text: &str) {
    let line = |ui: &mut Ui| {
        ui.set_height(ROW);
        widgets::note(ui, text);
    };
    ui.horizontal(line);
}
