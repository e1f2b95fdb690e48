//! The few kinds of thing that every page is made of.

mod histogram;

use std::ops::RangeInclusive;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align, Align2, Button, Color32, ComboBox, DragValue, FontId, Label, Layout, Response, RichText,
    Sense, Slider, SliderClamping, TextEdit, Ui, vec2,
};
use skein_editor::Command;
use skein_scene::Color;
use skein_scene::lens::Elements;

pub use self::histogram::histogram;
use super::page_context::PageContext;
use crate::{bidi, theme};

pub const ROW: f32 = 26.0;
/// The segments of a page that is about either.
pub const ELEMENTS: [(Elements, &str); 2] =
    [(Elements::Vertices, "Vertices"), (Elements::Edges, "Edges")];
/// The usual width of the names at the left of a form, and the most that a long one takes.
const NAMES: [f32; 2] = [76.0, 130.0];

pub fn heading(ui: &mut Ui, text: &str) {
    let colors = theme::of(ui.ctx());
    ui.add_space(8.0);
    ui.label(
        RichText::new(text.to_uppercase()).size(11.5).extra_letter_spacing(1.1).color(colors.quiet),
    );
}

pub fn note(ui: &mut Ui, text: impl Into<String>) {
    let colors = theme::of(ui.ctx());
    ui.add(Label::new(RichText::new(text).size(13.0).color(colors.quiet)).wrap());
}

pub fn warning(ui: &mut Ui, text: impl Into<String>) {
    let colors = theme::of(ui.ctx());
    ui.add(Label::new(RichText::new(text).size(13.0).color(colors.warning)).wrap());
}

/// A row of a form.
pub fn field<T>(ui: &mut Ui, name: &str, content: impl FnOnce(&mut Ui) -> T) -> T {
    let colors = theme::of(ui.ctx());
    let row = |ui: &mut Ui| {
        let start = ui.cursor().min + vec2(0.0, ROW / 2.0);
        let width = clipped(ui, start, Align2::LEFT_CENTER, name, NAMES[1], colors.quiet);
        ui.allocate_exact_size(vec2(width.max(NAMES[0]), ROW), Sense::hover());
        content(ui)
    };
    ui.push_id(name, |ui| ui.horizontal(row).inner).inner
}

/// A box round things that belong together.
pub fn card<T>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> T) -> T {
    let colors = theme::of(ui.ctx());
    let frame = egui::Frame::new().stroke((1.0, colors.border)).corner_radius(7).inner_margin(8);
    let filled = |ui: &mut Ui| {
        ui.take_available_width();
        content(ui)
    };
    frame.show(ui, filled).inner
}

/// One line of text that ends in an ellipsis at a `width`. It gives the width that it took.
pub fn clipped(
    ui: &Ui,
    at: egui::Pos2,
    anchor: Align2,
    text: &str,
    width: f32,
    color: Color32,
) -> f32 {
    let text = bidi::as_seen(&text.chars().take(200).collect::<String>()).into_owned();
    let mut job = LayoutJob::simple_singleline(text, FontId::proportional(14.0), color);
    job.wrap = TextWrapping::truncate_at_width(width);
    let galley = ui.painter().layout_job(job);
    let rect = anchor.anchor_size(at, galley.size());
    ui.painter().galley(rect.min, galley, color);
    rect.width()
}

/// A row of a list: a dot of colour, a title, and a quiet detail at the right.
pub fn item(
    ui: &mut Ui,
    dot: Option<Color>,
    title: &str,
    detail: &str,
    is_chosen: bool,
) -> Response {
    let colors = theme::of(ui.ctx());
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::click());
    if is_chosen || response.hovered() {
        ui.painter().rect_filled(rect, 5.0, if is_chosen { colors.chosen } else { colors.raised });
    }
    let mut inner = rect.shrink2(vec2(8.0, 0.0));
    if let Some(color) = dot {
        let color = theme::to_egui(color.with_alpha(u8::MAX));
        ui.painter().circle_filled(inner.left_center() + vec2(5.0, 0.0), 5.0, color);
        inner.min.x += 18.0;
    }
    let half = inner.width() / 2.0;
    let taken = clipped(ui, inner.right_center(), Align2::RIGHT_CENTER, detail, half, colors.quiet);
    clipped(
        ui,
        inner.left_center(),
        Align2::LEFT_CENTER,
        title,
        inner.width() - taken - 8.0,
        colors.text,
    );
    response
}

/// Buttons that share a row evenly, each with whether it can be pressed. It gives the one that was.
pub fn buttons(ui: &mut Ui, buttons: &[(&str, bool)]) -> Option<usize> {
    let mut pressed = None;
    ui.columns(buttons.len(), |columns| {
        for (index, (ui, &(label, is_enabled))) in columns.iter_mut().zip(buttons).enumerate() {
            let add = |ui: &mut Ui| ui.add_enabled(is_enabled, Button::new(label).truncate());
            pressed =
                pressed.or(ui.vertical_centered_justified(add).inner.clicked().then_some(index));
        }
    });
    pressed
}

/// A row of buttons that each send a command, if they can be pressed.
pub fn commands<C: Clone + Into<Command>>(
    ui: &mut Ui,
    cx: &mut PageContext<'_>,
    row: &[(&str, bool, C)],
) {
    let labels: Vec<_> = row.iter().map(|(label, is_enabled, _)| (*label, *is_enabled)).collect();
    if let Some(index) = buttons(ui, &labels) {
        cx.send(row[index].2.clone());
    }
}

/// The one thing that a page is there for.
pub fn main_button(ui: &mut Ui, label: &str, is_enabled: bool) -> bool {
    let colors = theme::of(ui.ctx());
    let button = Button::new(label).fill(colors.accent).truncate();
    ui.vertical_centered_justified(|ui| ui.add_enabled(is_enabled, button).clicked()).inner
}

/// A strip of choices, of which one is in force. It says whether one was pressed.
pub fn segments<T: Copy + PartialEq>(ui: &mut Ui, value: &mut T, choices: &[(T, &str)]) -> bool {
    let colors = theme::of(ui.ctx());
    let (strip, _) = ui.allocate_exact_size(vec2(ui.available_width(), ROW + 2.0), Sense::hover());
    ui.painter().rect_filled(strip, 6.0, colors.well);
    let (size, mut is_pressed) = (strip.size() / vec2(choices.len() as f32, 1.0), false);
    for (index, &(choice, label)) in (0_u8..).zip(choices) {
        let rect =
            egui::Rect::from_min_size(strip.min + vec2(size.x * f32::from(index), 0.0), size);
        let response = ui.interact(rect, ui.next_auto_id().with(label), Sense::click());
        if response.clicked() {
            (*value, is_pressed) = (choice, true);
        }
        let is_chosen = *value == choice;
        if is_chosen || response.hovered() {
            let fill = if is_chosen { colors.accent } else { colors.raised };
            ui.painter().rect_filled(rect.shrink(2.0), 5.0, fill);
        }
        let color = if is_chosen { colors.text } else { colors.quiet };
        clipped(ui, rect.center(), Align2::CENTER_CENTER, label, size.x - 4.0, color);
    }
    is_pressed
}

/// A list that drops down. It gives the place of the option that was just chosen.
pub fn choice(ui: &mut Ui, present: &str, options: &[impl AsRef<str>]) -> Option<usize> {
    let list = ComboBox::from_id_salt(ui.next_auto_id()).selected_text(present);
    let rows = |ui: &mut Ui| {
        let mut chosen = None;
        for (index, option) in options.iter().map(AsRef::as_ref).enumerate() {
            chosen = chosen
                .or(ui.selectable_label(option == present, option).clicked().then_some(index));
        }
        chosen
    };
    list.width(ui.available_width()).height(330.0).truncate().show_ui(ui, rows).inner.flatten()
}

/// A choice among names, or none. It gives what was just chosen.
pub fn optional(
    ui: &mut Ui,
    none: &str,
    present: Option<&str>,
    names: &[String],
) -> Option<Option<String>> {
    let options: Vec<_> = [none].into_iter().chain(names.iter().map(String::as_str)).collect();
    let index = choice(ui, present.unwrap_or(none), &options)?;
    Some(index.checked_sub(1).map(|index| names[index].clone()))
}

/// A field that shows a text, and gives another once the person has finished typing it.
pub fn text(ui: &mut Ui, present: &str) -> Option<String> {
    let id = ui.next_auto_id().with("text");
    let typed: Option<(String, String)> = ui.data(|data| data.get_temp(id));
    // What was typed over another text, such as another vertex's label, is not meant for this one.
    let mut typed = typed.filter(|it| it.0 == present).map_or_else(|| present.into(), |it| it.1);
    let response = ui.add(entry(&mut typed).id(id));
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, (present.to_owned(), typed)));
        return None;
    }
    ui.data_mut(|data| data.remove::<(String, String)>(id));
    let is_cancelled = ui.input(|input| input.key_pressed(egui::Key::Escape));
    (typed != present && !is_cancelled).then_some(typed)
}

/// A line to type in, as wide as there is room.
pub fn entry(text: &mut String) -> TextEdit<'_> {
    TextEdit::singleline(text).desired_width(f32::INFINITY).margin(vec2(8.0, 5.0))
}

/// A number to drag by `step` a point, or to type. It says whether it has changed.
pub fn number(ui: &mut Ui, value: &mut f64, step: f64, width: f32) -> bool {
    let mut typed = *value;
    let (exact, room) = (value.to_string(), ((width - 16.0) / 8.0) as usize);
    let brief = match exact.find('.') {
        _ if exact.len() <= room => exact.clone(),
        Some(point @ 1..) if point < room && value.abs() > 1e-3 => {
            format!("{value:.*}", room - point - 1)
        }
        _ => format!("{value:.1e}"),
    };
    // It shows as much as fits, and every digit while it is typed in.
    let widget = |ui: &mut Ui| {
        let id = ui.next_auto_id();
        let shown = if ui.memory(|memory| memory.has_focus(id)) { &exact } else { &brief };
        let widget =
            DragValue::new(&mut typed).speed(step).update_while_editing(false).clip_text(true);
        ui.add(widget.custom_formatter(|_, _| shown.clone()))
    };
    let has_changed = ui.add_sized([width, ROW], widget).changed() && typed.is_finite();
    let is_new = has_changed && typed != *value && brief.parse() != Ok(typed);
    if is_new {
        *value = typed;
    }
    is_new
}

/// A row of a form with a slider. It says whether the value has changed.
pub fn slider(
    ui: &mut Ui,
    name: &str,
    value: &mut f64,
    range: RangeInclusive<f64>,
    is_whole: bool,
) -> bool {
    field(ui, name, |ui| {
        let mut moved = *value;
        ui.spacing_mut().slider_width = ui.available_width() - 62.0;
        let slider = Slider::new(&mut moved, range)
            .clamping(SliderClamping::Edits)
            .update_while_editing(false);
        let is_new =
            ui.add(if is_whole { slider.integer() } else { slider }).changed() && moved.is_finite();
        if is_new {
            *value = moved;
        }
        is_new
    })
}

/// A row whose last thing is a cross, which takes it away. It says whether that was pressed.
pub fn removable(ui: &mut Ui, content: impl FnOnce(&mut Ui)) -> bool {
    ending_in(ui, "×", content)
}

/// A row whose last thing is a quiet button. It says whether that was pressed.
pub fn ending_in(ui: &mut Ui, label: &str, content: impl FnOnce(&mut Ui)) -> bool {
    let colors = theme::of(ui.ctx());
    let row = |ui: &mut Ui| {
        let button = Button::new(RichText::new(label).color(colors.quiet));
        let is_pressed = ui.add(button.frame_when_inactive(false)).clicked();
        ui.with_layout(Layout::left_to_right(Align::Center), content);
        is_pressed
    };
    let size = vec2(ui.available_width(), ROW);
    ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), row).inner
}

/// A colour to pick or to type. It gives a new one, or `Some(None)` if the text was cleared.
pub fn color(ui: &mut Ui, present: Color) -> Option<Option<Color>> {
    let mut channels = present.0;
    let is_picked = ui.color_edit_button_srgba_unmultiplied(&mut channels).changed();
    match text(ui, &present.to_string()) {
        Some(typed) if typed.trim().is_empty() => Some(None),
        Some(typed) => Color::parse(&typed).map(Some),
        None => is_picked.then_some(Some(Color(channels))),
    }
}
