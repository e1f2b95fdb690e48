//! The attributes of all that is shown, a row each.

use std::cmp::Ordering;

use egui::{Align2, Rect, ScrollArea, Sense, Ui, vec2};
use skein_interact::{Action, Go, Selection};
use skein_scene::lens::Elements;
use skein_scene::words;
use skein_scene::{Document, EdgeId, Value, VertexId, key};
use skein_view::explore;

use crate::panel::page_context::{DocumentState, PageContext};
use crate::panel::widgets::{self, ROW};
use crate::theme;

const COLUMN: f32 = 97.0;

#[derive(Clone, Debug, PartialEq)]
enum Column {
    Id,
    Degree,
    Source,
    Target,
    Attribute(String),
}

/// A column, and whether it is sorted from the greatest down.
type Order = Option<(Column, bool)>;

#[derive(Default)]
pub struct TablePage {
    of: Elements,
    order: Order,
    /// The slots of the rows, and what they were listed for.
    rows: Vec<u32>,
    listed: Option<(DocumentState, Elements, Order)>,
}

impl Column {
    fn name(&self) -> &str {
        match self {
            Self::Id => "id",
            Self::Degree => "degree",
            Self::Source => "source",
            Self::Target => "target",
            Self::Attribute(name) => name,
        }
    }

    /// `None` too if the element has gone since the rows were listed.
    fn value(&self, document: &Document, of: Elements, slot: u32) -> Option<Value> {
        let vertex = Some(VertexId(slot)).filter(|&id| document.has_vertex(id));
        let edge = || document.has_edge(EdgeId(slot)).then(|| document.edge(EdgeId(slot)));
        match (self, of) {
            (Self::Id, _) => Some(document.name(vertex?).into()),
            (Self::Degree, _) => Some(Value::Integer(document.degree(vertex?) as i64)),
            (Self::Source, _) => Some((*explore::title(document, edge()?.source)).into()),
            (Self::Target, _) => Some((*explore::title(document, edge()?.target)).into()),
            (Self::Attribute(name), Elements::Vertices) => {
                document.vertex_attributes().get(vertex?, name).cloned()
            }
            (Self::Attribute(name), Elements::Edges) => {
                document.edge_attributes().get(EdgeId(slot), name).cloned()
            }
        }
    }
}

impl TablePage {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut PageContext<'_>) {
        if widgets::segments(ui, &mut self.of, &widgets::ELEMENTS) {
            self.order = None;
        }
        self.list(cx);
        let columns = self.columns(cx.document);
        let size = vec2((COLUMN * columns.len() as f32).max(ui.available_width()), ROW);
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
            self.header(ui, &columns, size);
            ScrollArea::vertical().auto_shrink(false).show_rows(
                ui,
                ROW,
                self.rows.len(),
                |ui, rows| {
                    rows.for_each(|index| self.row(ui, cx, index, &columns, size));
                },
            );
        });
    }

    fn columns(&self, document: &Document) -> Vec<Column> {
        let (mut columns, mut names): (_, Vec<_>) = match self.of {
            Elements::Vertices => (
                vec![Column::Id, Column::Degree],
                document.vertex_attributes().columns().map(|it| it.0).collect(),
            ),
            Elements::Edges => (
                vec![Column::Source, Column::Target],
                document.edge_attributes().columns().map(|it| it.0).collect(),
            ),
        };
        // What says who it is comes first, and what only says how it looks comes last.
        names.sort_by_key(|name| {
            (*name != key::LABEL, [key::COLOR, key::SIZE, key::SHAPE].contains(name))
        });
        let has_label = self.of == Elements::Vertices && names.first() == Some(&key::LABEL);
        columns.extend(names.into_iter().map(|name| Column::Attribute(name.into())));
        if has_label {
            columns.swap(1, 2);
        }
        columns
    }

    fn list(&mut self, cx: &PageContext<'_>) {
        let wanted = Some((cx.state(), self.of, self.order.clone()));
        if self.listed == wanted {
            return;
        }
        let (document, figure) = (cx.document, cx.figure);
        self.listed = wanted;
        self.rows = match self.of {
            Elements::Vertices => document
                .vertices()
                .filter(|&id| figure.resolved().passes(id))
                .map(|id| id.0)
                .collect(),
            Elements::Edges => document
                .edges()
                .filter(|it| figure.resolved().passes_edge(it.0))
                .map(|it| it.0.0)
                .collect(),
        };
        let Some((column, is_falling)) = &self.order else { return };
        let mut keyed: Vec<_> =
            self.rows.iter().map(|&slot| (column.value(document, self.of, slot), slot)).collect();
        keyed.sort_by(|(a, _), (b, _)| match (a, b) {
            (Some(a), Some(b)) if *is_falling => compare(b, a),
            (Some(a), Some(b)) => compare(a, b),
            _ => a.is_none().cmp(&b.is_none()),
        });
        self.rows = keyed.into_iter().map(|(_, slot)| slot).collect();
    }

    fn header(&mut self, ui: &mut Ui, columns: &[Column], size: egui::Vec2) {
        let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
        ui.painter().hline(rect.x_range(), rect.bottom(), (1.0, theme::BORDER));
        for (index, column) in columns.iter().enumerate() {
            let (cell, order) =
                (cell(rect, index), self.order.as_ref().filter(|it| it.0 == *column));
            let is_falling = order.map(|it| it.1);
            let color = if order.is_some() { theme::TEXT } else { theme::QUIET };
            let (start, room) = (cell.left_center(), cell.width() - 10.0);
            let taken =
                widgets::clipped(ui, start, Align2::LEFT_CENTER, column.name(), room, color);
            if let Some(is_falling) = is_falling {
                let down = if is_falling { 2.5 } else { -2.5 };
                let corners = [vec2(4.0, -down), vec2(12.0, -down), vec2(8.0, down)]
                    .map(|it| start + vec2(taken, 0.0) + it);
                ui.painter().add(egui::Shape::convex_polygon(
                    corners.into(),
                    color,
                    egui::Stroke::NONE,
                ));
            }
            if ui.interact(cell, ui.next_auto_id().with(index), Sense::click()).clicked() {
                self.order = Some((column.clone(), is_falling != Some(true)));
            }
        }
    }

    fn row(
        &self,
        ui: &mut Ui,
        cx: &mut PageContext<'_>,
        index: usize,
        columns: &[Column],
        size: egui::Vec2,
    ) {
        let ((rect, response), slot) =
            (ui.allocate_exact_size(size, Sense::click()), self.rows[index]);
        let (mut own, selection) = (Selection::default(), cx.workspace.selection);
        let is_selected = match self.of {
            Elements::Vertices => {
                own.vertices = [VertexId(slot)].into();
                selection.vertices.contains(VertexId(slot))
            }
            Elements::Edges => {
                own.edges = [EdgeId(slot)].into();
                selection.edges.contains(EdgeId(slot))
            }
        };
        let fills = [
            (is_selected, theme::CHOSEN),
            (response.hovered(), theme::RAISED),
            (index % 2 == 1, theme::WELL),
        ];
        if let Some((_, fill)) = fills.into_iter().find(|it| it.0) {
            ui.painter().rect_filled(rect, 3.0, fill);
        }
        for (index, column) in
            columns.iter().enumerate().filter(|it| ui.is_rect_visible(cell(rect, it.0)))
        {
            let text = match column.value(cx.document, self.of, slot) {
                Some(Value::Real(number)) => words::rounded(number),
                value => value.map(|it| it.to_string()).unwrap_or_default(),
            };
            let cell = cell(rect, index);
            widgets::clipped(
                ui,
                cell.left_center(),
                Align2::LEFT_CENTER,
                &text,
                cell.width(),
                theme::TEXT,
            );
        }
        if response.clicked() {
            cx.send(Action::Select(own));
        }
        if response.double_clicked() {
            cx.send(Action::Go(Go::Zoom));
        }
    }
}

fn cell(row: Rect, column: usize) -> Rect {
    Rect::from_min_size(row.min + vec2(COLUMN * column as f32 + 6.0, 0.0), vec2(COLUMN - 10.0, ROW))
}

/// Numbers go by value, even those that are spelled as text, and come before other text.
fn compare(a: &Value, b: &Value) -> Ordering {
    let number = |it: &Value| it.as_number().or_else(|| it.as_text()?.parse().ok());
    match (number(a), number(b), a.as_text().zip(b.as_text())) {
        (Some(a), Some(b), _) => a.total_cmp(&b),
        (None, None, Some((a, b))) => a.cmp(b),
        (None, None, None) => a.to_string().cmp(&b.to_string()),
        (a, b, _) => a.is_none().cmp(&b.is_none()),
    }
}
