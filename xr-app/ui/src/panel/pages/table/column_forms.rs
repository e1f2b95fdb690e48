//! The forms that add or compute a column, and that rename, retype or delete one.

use egui::{Key, Ui};
use skein_scene::lens::Elements;
use skein_scene::{Kind, words};
use skein_table::{Formula, TYPES, Table};

use super::feedback::{Feedback, Next, committed, sentence};
use super::{grid, rows};
use crate::panel::page_context::{DocumentState, PageContext};
use crate::panel::widgets;

/// A formula is tried on so many rows as it is typed.
const PREVIEWED_ROWS: usize = 4;

#[derive(Default)]
pub struct ComputeForm {
    name: String,
    formula: String,
    is_for_selection: bool,
    /// A formula, with its first values or what is wrong with it.
    preview: Option<(String, Result<String, String>)>,
}

impl ComputeForm {
    pub fn of_column(name: String) -> Self {
        Self { name, ..Self::default() }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        cx: &mut PageContext<'_>,
        of: Elements,
        feedback: &mut Feedback,
    ) -> Next {
        let (table, selection) = (committed(cx, of), cx.workspace.selection);
        widgets::field(ui, "Name", |ui| {
            ui.add(widgets::entry(&mut self.name).hint_text("The column's name"))
        });
        let entry = widgets::field(ui, "Formula", |ui| self.formula(ui, table));
        match self.preview(table) {
            Ok(values) => widgets::note(ui, values),
            Err(cause) => widgets::warning(ui, cause),
        }
        let (name, is_blank) = (self.name.trim(), self.formula.trim().is_empty());
        let selected = rows::selected_count(of, selection);
        if selected > 0 && !is_blank {
            ui.checkbox(
                &mut self.is_for_selection,
                format!("Only the {} selected", words::grouped(selected)),
            );
        }
        let label = if table.has_column(name) && !is_blank {
            "Replace its values"
        } else {
            "Add the column"
        };
        let is_entered = entry.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        let pressed = widgets::buttons(ui, &[(label, !name.is_empty()), ("Close", true)]);
        let is_done = match pressed.or((is_entered && !table.has_column(name)).then_some(0)) {
            None => false,
            Some(1) => return Next::Close,
            Some(_) if is_blank => table
                .check_new_name(name)
                .map_err(|cause| feedback.refuse(cause.to_string()))
                .is_ok(),
            Some(_) => {
                let rows = match self.is_for_selection && selected > 0 {
                    true => Vec::from_iter(rows::selected(table, selection)),
                    false => Vec::from_iter(table.rows()),
                };
                feedback.make(cx, table.compute(&rows, name, &self.formula))
            }
        };
        if is_done { Next::Reveal(name.into()) } else { Next::Stay }
    }

    /// The field, and a list of names that spares a ray the spelling of them.
    fn formula(&mut self, ui: &mut Ui, table: Table<'_>) -> egui::Response {
        let (example, built_in) = match table.of {
            Elements::Vertices => {
                ("log(1 + degree)", &["id", "degree", "in_degree", "out_degree"][..])
            }
            Elements::Edges => {
                ("source.degree * target.degree", &["source", "target", "directed"][..])
            }
        };
        let entry = widgets::entry(&mut self.formula).hint_text(example);
        let response = ui.add(entry.desired_width(ui.available_width() - 130.0));
        let mut names = table.columns();
        names.extend(built_in.iter().filter(|name| !table.has_column(name)));
        if let Some(index) = widgets::choice(ui, "Insert", &names) {
            self.formula += &skein_table::spell_name(names[index]);
        }
        response
    }

    fn preview(&mut self, table: Table<'_>) -> Result<String, String> {
        if self.formula.trim().is_empty() {
            return Ok("Without a formula, the column starts empty.".into());
        }
        self.preview.take_if(|(formula, _)| *formula != self.formula);
        let first_values = || {
            let formula = Formula::parse(table, &self.formula)?;
            let text = |row| Ok(formula.value(row)?.map_or("none".into(), |it| grid::brief(&it)));
            table
                .rows()
                .take(PREVIEWED_ROWS)
                .map(text)
                .collect::<Result<Vec<_>, skein_table::Error>>()
        };
        let preview = || match first_values() {
            Ok(values) => Ok(format!("It gives {}, …", values.join(", "))),
            Err(cause) => Err(sentence(&cause.to_string())),
        };
        self.preview.get_or_insert_with(|| (self.formula.clone(), preview())).1.clone()
    }
}

pub struct ColumnForm {
    name: String,
    /// The column's type in some state of the document, since finding it looks at every value.
    kind: Option<(DocumentState, Option<Kind>)>,
}

impl ColumnForm {
    pub fn new(name: String) -> Self {
        Self { name, kind: None }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        cx: &mut PageContext<'_>,
        of: Elements,
        feedback: &mut Feedback,
    ) -> Next {
        let (table, name) = (committed(cx, of), self.name.clone());
        self.kind.take_if(|it| it.0 != cx.state());
        let mut kind = self.kind.get_or_insert_with(|| (cx.state(), table.kind(&name))).1;
        if kind.is_none() {
            widgets::note(ui, format!("{} has no values yet.", words::short(&name, 40)));
        } else if let Some(new) = widgets::field(ui, "Name", |ui| widgets::text(ui, &name))
            && feedback.make(cx, table.rename_column(&name, new.trim()))
        {
            self.name = new.trim().into();
            return Next::Stay;
        }
        let types = TYPES.map(|(kind, name)| (Some(kind), name));
        if kind.is_some()
            && widgets::field(ui, "Type", |ui| widgets::segments(ui, &mut kind, &types))
            && let Some(kind) = kind
        {
            feedback.make(cx, table.retype_column(&name, kind));
        }
        match widgets::buttons(
            ui,
            &[("Compute", true), ("Delete the column", true), ("Close", true)],
        ) {
            Some(0) => Next::Compute(name),
            Some(1) if kind.is_none() || feedback.make(cx, table.delete_column(&name)) => {
                Next::Forget(name)
            }
            Some(2) => Next::Close,
            _ => Next::Stay,
        }
    }
}
