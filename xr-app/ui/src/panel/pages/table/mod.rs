//! The attributes of all that is shown, a row each, and the editing of them.

mod cell_bar;
mod column_forms;
mod feedback;
mod grid;
mod join_form;
mod listing;
mod merge_form;
mod rows;
mod scroll;

use egui::{ScrollArea, Ui, UiBuilder};
use skein_scene::key;
use skein_scene::lens::Elements;
use skein_table::{Field, Table};

use self::cell_bar::CellBar;
use self::column_forms::{ColumnForm, ComputeForm};
pub use self::feedback::Feedback;
use self::feedback::Next;
use self::grid::{Click, Grid};
use self::join_form::JoinForm;
use self::listing::Listing;
use self::merge_form::MergeForm;
pub use self::merge_form::direction_buttons;
use crate::panel::page_context::PageContext;
use crate::panel::widgets;

/// A form leaves at least this many points to the rows, or a quarter of the page if that is less.
const GRID_HEIGHT: f32 = 150.0;

#[derive(Default)]
pub struct TablePage {
    of: Elements,
    /// The tab that all here is about.
    tab: Option<skein_editor::TabId>,
    listing: Listing,
    grid: Grid,
    cell_bar: CellBar,
    form: Option<Form>,
    feedback: Feedback,
    /// How many points it took in the last pass.
    feedback_height: f32,
    /// Columns that have been added and have no value yet. A document cannot hold those.
    blank_columns: Vec<String>,
}

/// What is open above the rows.
enum Form {
    Compute(ComputeForm),
    Column(ColumnForm),
    Join(JoinForm),
    Merge(MergeForm),
    Direction,
}

impl TablePage {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut PageContext<'_>) {
        let (mut of, tab) = (self.of, Some(cx.view.tab()));
        widgets::segments(ui, &mut of, &widgets::ELEMENTS);
        if (of, tab) != (self.of, self.tab) {
            *self = Self { of, tab, ..Self::default() };
        }
        let table = Table { document: cx.document, of };
        self.blank_columns.retain(|name| !table.has_column(name));
        let fields = self.fields(table);
        self.listing.follow(ui, cx, of, &fields);

        self.toolbar(ui, cx);
        self.cell_bar.leave_unless(|(row, field)| table.has_row(*row) && fields.contains(field));
        if self.form.is_some() {
            self.show_form(ui, cx);
        } else {
            self.cell_bar.show(ui, cx, of, &mut self.feedback);
        }
        // What is said goes under the rows, so that they stay under the pointer.
        let rows = ui.available_rect_before_wrap();
        let rows = rows.with_max_y((rows.bottom() - self.feedback_height).max(rows.top()));
        let cursor = self.cell_bar.cursor();
        let grid = |ui: &mut Ui| self.grid.show(ui, cx, table, &fields, &mut self.listing, cursor);
        let click = ui.scope_builder(UiBuilder::new().max_rect(rows), grid).inner;
        let height = ui.scope(|ui| self.feedback.show(ui, cx)).response.rect.height();
        if std::mem::replace(&mut self.feedback_height, height) != height {
            ui.ctx().request_repaint();
        }

        match click {
            Some(Click::Cell(cell)) => {
                // A form that acts on the selection stays open while that is made.
                self.form.take_if(|form| matches!(form, Form::Column(_) | Form::Join(_)));
                self.cell_bar.move_to(cell, cx, of, &mut self.feedback);
            }
            Some(Click::Column(name)) => self.open(Some(Form::Column(ColumnForm::new(name)))),
            None => {}
        }
    }

    /// What says who it is comes first, and what only says how it looks comes last.
    fn fields(&self, table: Table<'_>) -> Vec<Field> {
        let mut names = table.columns();
        names.extend(self.blank_columns.iter().map(String::as_str));
        names.sort_by_key(|&name| {
            (name != key::LABEL, [key::COLOR, key::SIZE, key::SHAPE].contains(&name), name)
        });
        let mut fields = Vec::from_iter(names.iter().map(|&name| Field::Attribute(name.into())));
        if table.of == Elements::Edges {
            let [source, target] =
                [Field::Source, Field::Target].map(|end| end(Field::Title.into()));
            return [source, target, Field::Directed].into_iter().chain(fields).collect();
        }
        let degree = Some(Field::Degree).filter(|it| !names.contains(&it.name()));
        let place = usize::from(names.first() == Some(&key::LABEL));
        fields.splice(place..place, [Field::Id].into_iter().chain(degree));
        fields
    }

    fn toolbar(&mut self, ui: &mut Ui, cx: &PageContext<'_>) {
        let labels =
            ["New column", "Join a table", "Merge", "Direction"].map(|label| (label, true));
        let count = if self.of == Elements::Edges { 4 } else { 3 };
        let form = match widgets::buttons(ui, &labels[..count]) {
            None => return,
            Some(0) => Form::Compute(ComputeForm::default()),
            Some(1) => Form::Join(JoinForm::new(cx)),
            Some(2) => Form::Merge(MergeForm::default()),
            Some(_) => Form::Direction,
        };
        let is_open =
            self.form.as_ref().map(std::mem::discriminant) == Some(std::mem::discriminant(&form));
        self.open((!is_open).then_some(form));
    }

    fn open(&mut self, form: Option<Form>) {
        (self.form, self.feedback) = (form, Feedback::default());
    }

    fn show_form(&mut self, ui: &mut Ui, cx: &mut PageContext<'_>) {
        let (Some(form), of, feedback) = (&mut self.form, self.of, &mut self.feedback) else {
            return;
        };
        let room = ui.available_height() - self.feedback_height;
        let height = room - GRID_HEIGHT.min(room / 4.0);
        let content = |ui: &mut Ui| match form {
            Form::Compute(form) => form.show(ui, cx, of, feedback),
            Form::Column(form) => form.show(ui, cx, of, feedback),
            Form::Join(form) => form.show(ui, cx, of, feedback),
            Form::Merge(form) => form.show(ui, cx, of, feedback),
            Form::Direction => merge_form::direction(ui, cx, feedback),
        };
        let scrolled =
            |ui: &mut Ui| ScrollArea::vertical().max_height(height).show(ui, content).inner;
        match widgets::card(ui, scrolled) {
            Next::Stay => {}
            Next::Close => self.form = None,
            Next::Compute(name) => self.open(Some(Form::Compute(ComputeForm::of_column(name)))),
            Next::Reveal(name) => {
                self.grid.reveal(Field::Attribute(name.clone()));
                self.blank_columns.push(name);
                self.form = None;
            }
            Next::Forget(name) => {
                self.blank_columns.retain(|blank| *blank != name);
                self.form = None;
            }
        }
    }
}
