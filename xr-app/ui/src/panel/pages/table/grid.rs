//! The headings and the rows that are in view. The first column stays while the others scroll.

use egui::{Align2, Color32, Rect, Sense, Stroke, StrokeKind, Ui, UiBuilder, pos2, vec2};
use skein_interact::{Action, Go};
use skein_scene::lens::{Elements, Filter, Keep};
use skein_scene::{Value, key, words};
use skein_table::{Field, Histogram, Row, Table};

use super::listing::Listing;
use super::rows;
use super::scroll::{BAR, Scroll};
use crate::panel::page_context::PageContext;
use crate::panel::widgets::{self, ROW};
use crate::theme;

/// The widths of a column, of the ticks at the left, and of a heading's button.
const COLUMN: f32 = 110.0;
const GUTTER: f32 = 26.0;
const MENU: f32 = 22.0;
const PADDING: f32 = 6.0;
const HISTOGRAM: f32 = 28.0;
/// The height of the line that counts the rows.
const FOOT: f32 = 18.0;

/// One field of one row.
pub type Cell = (Row, Field);

/// A click that is the page's to follow.
pub enum Click {
    Cell(Cell),
    /// On the button of this attribute's heading.
    Column(String),
}

#[derive(Default)]
pub struct Grid {
    across: Scroll,
    down: Scroll,
    /// A column that is to come into view once it is there.
    wanted: Option<Field>,
    /// The row that was all of the selection in the last pass.
    selected: Option<Row>,
}

impl Grid {
    pub fn reveal(&mut self, field: Field) {
        self.wanted = Some(field);
    }

    /// Fills what is left of the page.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        cx: &mut PageContext<'_>,
        table: Table<'_>,
        fields: &[Field],
        listing: &mut Listing,
        cursor: Option<&Cell>,
    ) -> Option<Click> {
        let colors = theme::of(ui.ctx());
        let (area, _) =
            ui.allocate_exact_size(ui.available_size().max(vec2(0.0, 0.0)), Sense::hover());
        let ui = &mut ui.new_child(UiBuilder::new().id_salt("grid").max_rect(area));
        ui.shrink_clip_rect(area);
        let has_histograms = fields.iter().any(|field| listing.histogram(field).is_some());
        let top = area.top() + ROW + if has_histograms { HISTOGRAM + 4.0 } else { 0.0 };
        let body = Rect::from_min_max(pos2(area.left(), top), area.max - vec2(BAR, FOOT));
        let scrolled = body.with_min_x(body.left() + GUTTER + COLUMN);
        self.follow(ui, cx, table, (fields, listing.rows()), scrolled);
        self.down.bar(ui, Rect::from_x_y_ranges(body.right()..=area.right(), body.y_range()), 1);
        let foot = Rect::from_x_y_ranges(scrolled.x_range(), area.bottom() - BAR..=area.bottom());
        self.across.bar(ui, foot.with_min_x(foot.left() + COLUMN / 2.0), 0);

        self.backgrounds(ui, cx, table.of, listing.rows(), body);
        tick_all(
            ui,
            cx,
            table.of,
            listing.rows(),
            Rect::from_min_size(area.min, vec2(GUTTER, ROW)),
        );
        ui.painter().hline(body.x_range(), top - 1.0, (1.0, colors.border));
        let mut click = None;
        let columns =
            self.across.visible().map(|it| (it + 1, scrolled.left() + self.across.place(it)));
        for (index, left) in [(0, body.left() + GUTTER)].into_iter().chain(columns) {
            let (field, strip) =
                (&fields[index], Rect::from_x_y_ranges(left..=left + COLUMN, area.y_range()));
            let ui = &mut ui.new_child(UiBuilder::new().id_salt(index).max_rect(strip));
            ui.shrink_clip_rect(if index == 0 { strip } else { scrolled.with_min_y(area.top()) });
            click = click.or(heading(ui, strip.with_max_y(strip.top() + ROW), field, listing));
            if let Some(histogram) = listing.histogram(field) {
                let rect = Rect::from_x_y_ranges(
                    strip.x_range().shrink(PADDING),
                    top - HISTOGRAM - 4.0..=top - 4.0,
                );
                brush(ui, cx, rect, (table.of, field.name()), histogram);
            }
            ui.shrink_clip_rect(body);
            for place in self.down.visible() {
                let rect = Rect::from_min_size(
                    pos2(left, top + self.down.place(place)),
                    vec2(COLUMN, ROW),
                );
                let row = listing.rows()[place];
                let is_cursor = cursor.is_some_and(|it| it.0 == row && it.1 == *field);
                click = click.or(cell(ui, cx, table, (row, field), rect, is_cursor));
            }
        }
        let count = match listing.is_behind() {
            true => "Listing…".into(),
            false => table.counted(listing.rows().len()),
        };
        let corner = pos2(area.left(), area.bottom() - FOOT / 2.0 + 1.0);
        widgets::clipped(ui, corner, Align2::LEFT_CENTER, &count, 1.6 * COLUMN, colors.quiet);
        click
    }

    /// Scrolls by the wheel or the stick, and to what has been added or selected elsewhere.
    fn follow(
        &mut self,
        ui: &Ui,
        cx: &PageContext<'_>,
        table: Table<'_>,
        (fields, listed): (&[Field], &[Row]),
        view: Rect,
    ) {
        self.across.measure(COLUMN, fields.len() - 1, view.width());
        self.down.measure(ROW, listed.len(), view.height());
        if ui.rect_contains_pointer(ui.max_rect()) {
            let delta = ui.input(|input| input.smooth_scroll_delta);
            self.across.advance((-delta.x).into());
            self.down.advance((-delta.y).into());
        }
        if let Some(index) = fields[1..].iter().position(|it| Some(it) == self.wanted.as_ref()) {
            self.across.reveal(index);
            self.wanted = None;
        }
        let selection = cx.workspace.selection;
        let is_single = rows::selected_count(table.of, selection) == 1;
        let selected = rows::selected(table, selection).next().filter(|_| is_single);
        if std::mem::replace(&mut self.selected, selected) != selected
            && let Some(place) = selected.and_then(|row| listed.iter().position(|&it| it == row))
        {
            self.down.reveal(place);
        }
    }

    /// Each row's stripe, and the tick that adds it to the selection.
    fn backgrounds(
        &self,
        ui: &mut Ui,
        cx: &mut PageContext<'_>,
        of: Elements,
        listed: &[Row],
        body: Rect,
    ) {
        let colors = theme::of(ui.ctx());
        let (ui, selection) =
            (&mut ui.new_child(UiBuilder::new().id_salt("rows")), cx.workspace.selection);
        ui.shrink_clip_rect(body);
        for place in self.down.visible() {
            let rect = Rect::from_min_size(
                body.min + vec2(0.0, self.down.place(place)),
                vec2(body.width(), ROW),
            );
            let (row, is_selected) =
                (listed[place], rows::is_selected(of, selection, listed[place]));
            let fills = [
                (is_selected, colors.chosen),
                (ui.rect_contains_pointer(rect), colors.raised),
                (place % 2 == 1, colors.well),
            ];
            if let Some((_, fill)) = fills.into_iter().find(|it| it.0) {
                ui.painter().rect_filled(rect, 3.0, fill);
            }
            if tick(ui, rect.with_max_x(rect.left() + GUTTER), Some(row), is_selected) {
                cx.send(Action::Select(rows::toggled(of, selection, row)));
            }
        }
    }
}

/// Says whether it was clicked.
fn tick(ui: &Ui, rect: Rect, row: Option<Row>, is_ticked: bool) -> bool {
    let colors = theme::of(ui.ctx());
    let response = ui.interact(rect, ui.scope_id().with(("tick", row)), Sense::click());
    let (middle, painter) = (rect.center(), ui.painter());
    let color = if response.hovered() { colors.text } else { colors.border };
    let fill = if is_ticked { colors.accent } else { Color32::TRANSPARENT };
    painter.rect(
        Rect::from_center_size(middle, vec2(13.0, 13.0)),
        3.0,
        fill,
        (1.0, color),
        StrokeKind::Inside,
    );
    if is_ticked {
        let corners = [vec2(-3.5, 0.0), vec2(-1.0, 2.5), vec2(3.5, -3.0)].map(|it| middle + it);
        painter.line(corners.into(), (1.5, colors.text));
    }
    response.clicked()
}

fn tick_all(ui: &Ui, cx: &mut PageContext<'_>, of: Elements, listed: &[Row], rect: Rect) {
    let has_all = rows::selected_count(of, cx.workspace.selection) >= listed.len().max(1);
    if tick(ui, rect, None, has_all) {
        cx.send(Action::Select(rows::selection(of, listed.iter().copied().filter(|_| !has_all))));
    }
}

/// A name that sorts by its column, and for an attribute the button that opens its form.
fn heading(ui: &Ui, mut rect: Rect, field: &Field, listing: &mut Listing) -> Option<Click> {
    let colors = theme::of(ui.ctx());
    let mut click = None;
    if let Field::Attribute(name) = field {
        let button;
        (rect, button) = rect.split_left_right_at_x(rect.right() - MENU);
        let response = ui.interact(button, ui.scope_id().with("menu"), Sense::click());
        if response.hovered() {
            ui.painter().rect_filled(button.shrink(1.0), 5.0, colors.raised);
        }
        widgets::clipped(
            ui,
            button.center() - vec2(0.0, 3.0),
            Align2::CENTER_CENTER,
            "…",
            MENU,
            colors.quiet,
        );
        click = response.clicked().then(|| Click::Column(name.clone()));
    }
    let is_descending = listing.order.as_ref().filter(|it| it.0 == *field).map(|it| it.1);
    let color = if is_descending.is_some() { colors.text } else { colors.quiet };
    let start = rect.left_center() + vec2(PADDING, 0.0);
    let room = rect.width() - PADDING - if is_descending.is_some() { 12.0 } else { 0.0 };
    let taken = widgets::clipped(ui, start, Align2::LEFT_CENTER, field.name(), room, color);
    if let Some(is_descending) = is_descending {
        let down = if is_descending { 2.5 } else { -2.5 };
        let corners = [vec2(4.0, -down), vec2(12.0, -down), vec2(8.0, down)];
        let corners = corners.map(|it| start + vec2(taken, 0.0) + it);
        ui.painter().add(egui::Shape::convex_polygon(corners.into(), color, Stroke::NONE));
    }
    let response = ui.interact(rect, ui.scope_id().with("sort"), Sense::click());
    if response.on_hover_text(words::short(field.name(), 200)).clicked() {
        listing.order = Some((field.clone(), is_descending != Some(true)));
    }
    click
}

/// A histogram that sets, moves and takes away its column's filter by range.
fn brush(
    ui: &Ui,
    cx: &mut PageContext<'_>,
    rect: Rect,
    (of, by): (Elements, &str),
    histogram: &Histogram,
) {
    let filters = &cx.document.lens().filters;
    let present = filters.iter().enumerate().find_map(|(index, filter)| match filter.keep {
        Keep::Between(limits) if (filter.of, &*filter.by) == (of, by) => Some((index, limits)),
        _ => None,
    });
    let limits = present.map_or([None; 2], |it| it.1);
    let Some(brushed) = widgets::histogram(ui, rect, histogram, limits) else { return };
    let filter =
        (brushed != [None; 2]).then(|| Filter { of, by: by.into(), keep: Keep::Between(brushed) });
    let mut lens = cx.document.lens().clone();
    lens.filters.splice(present.map_or(0..0, |(index, _)| index..index + 1), filter);
    cx.set_lens("filter", &lens);
}

/// A value as a narrow cell shows it.
pub fn brief(value: &Value) -> String {
    match value {
        Value::Real(number) => words::rounded(*number),
        Value::Text(text) | Value::Json(text) => words::short(text, 24),
        _ => value.to_string(),
    }
}

/// A click selects the row, unless that is selected already and a value may be meant for all.
fn cell(
    ui: &Ui,
    cx: &mut PageContext<'_>,
    table: Table<'_>,
    (row, field): (Row, &Field),
    rect: Rect,
    is_cursor: bool,
) -> Option<Click> {
    let colors = theme::of(ui.ctx());
    let value = table.value(row, field);
    let text = value.as_ref().map(brief).unwrap_or_default();
    let (inner, is_number) =
        (rect.shrink2(vec2(PADDING, 0.0)), value.and_then(|it| it.as_number()).is_some());
    let anchor = if is_number { Align2::RIGHT_CENTER } else { Align2::LEFT_CENTER };
    widgets::clipped(ui, anchor.pos_in_rect(&inner), anchor, &text, inner.width(), colors.text);
    if is_cursor {
        ui.painter().rect_stroke(rect, 3.0, (1.5, colors.text), StrokeKind::Inside);
    }
    let response = ui.interact(rect, ui.scope_id().with(row), Sense::click());
    if response.double_clicked()
        && (!matches!(field, Field::Attribute(_)) || field.name() == key::LABEL)
    {
        cx.send(Action::Go(Go::Zoom));
        return None;
    } else if !response.clicked() || !table.has_row(row) {
        return None;
    } else if !rows::is_selected(table.of, cx.workspace.selection, row) {
        cx.send(Action::Select(rows::selection(table.of, [row])));
    }
    Some(Click::Cell((row, field.clone())))
}
