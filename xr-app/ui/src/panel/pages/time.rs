//! The timeline: a histogram of all time, the window on it, and play.

use egui::{Align2, Rect, Response, RichText, Sense, Ui, pos2, vec2};
use skein_interact::{Action, Time};
use skein_scene::lens::Elements;
use skein_scene::time::{Timeline, Window};
use skein_scene::{key, words};
use skein_view::figure::TimeKey;

use crate::panel::page_context::PageContext;
use crate::panel::widgets;
use crate::theme;

const BARS: usize = 80;
const HEIGHT: f32 = 84.0;
/// A press this many points from a side of the window takes that side. It suits a ray's tremor.
const GRIP: f32 = 9.0;
const PACES: [(f64, &str); 3] = [(60.0, "Slow"), (Time::SECONDS, "Steady"), (6.0, "Fast")];
const LAYOUTS: [(&str, &str); 2] =
    [("follow-time", "Follow time"), ("space-time", "Space-time cube")];

pub struct TimePage {
    /// How long a play of all time lasts.
    seconds: f64,
    /// What the pointer has taken, and where the window was last put by it.
    held: Option<(Grip, Window)>,
    /// The columns that are to be the times of a graph that has none.
    columns: [Option<String>; 2],
    /// Why what was typed or chosen is no time.
    fault: Option<String>,
}

impl Default for TimePage {
    fn default() -> Self {
        Self { seconds: Time::SECONDS, held: None, columns: [None, None], fault: None }
    }
}

#[derive(Clone, Copy)]
enum Grip {
    /// One side, while the other stays at this time.
    Side(f64),
    /// The whole window as it was, taken at this time.
    Whole(Window, f64),
}

/// What kind of window it is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    All,
    Instant,
    Period,
    SoFar,
}

impl TimePage {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut PageContext<'_>) {
        match cx.document.timeline() {
            Some(timeline) => self.timeline(ui, cx, &timeline),
            None => self.choose_columns(ui, cx),
        }
        self.fault.iter().for_each(|fault| widgets::warning(ui, fault));
    }

    fn timeline(&mut self, ui: &mut Ui, cx: &mut PageContext<'_>, timeline: &Timeline) {
        let window = cx.document.lens().window;
        let mut send = |time| cx.send(Action::Time(time));
        let caption = window.map_or("All time".into(), |window| timeline.caption(window));
        ui.label(RichText::new(caption).size(16.0).strong());
        let strip = paint(ui, timeline, window);
        self.drag(&strip, timeline, window).into_iter().for_each(&mut send);

        let is_playing = cx.view.interaction().is_playing();
        let buttons = [
            ("Back", window.is_some(), Action::Time(Time::Step(-1))),
            (
                if is_playing { "Pause" } else { "Play" },
                true,
                Action::Time(Time::Play(self.seconds)),
            ),
            ("On", true, Action::Time(Time::Step(1))),
        ];
        widgets::commands(ui, cx, &buttons);
        if widgets::field(ui, "Pace", |ui| widgets::segments(ui, &mut self.seconds, &PACES))
            && is_playing
        {
            [(); 2].iter().for_each(|()| cx.send(Action::Time(Time::Play(self.seconds))));
        }

        widgets::heading(ui, "Window");
        if let Some(window) = choose_extent(ui, timeline, window) {
            cx.send(Action::Time(Time::Show(window)));
        }
        if let Some(window) = window {
            self.type_ends(ui, cx, timeline, window);
        }
        let [vertices, edges] = cx.figure.resolved().filtered;
        let vertices = words::vertices(cx.document.vertex_count().saturating_sub(vertices));
        let edges = words::edges(cx.document.edge_count().saturating_sub(edges));
        widgets::note(ui, format!("Showing {vertices} and {edges}"));

        widgets::heading(ui, "Lay out");
        if let Some(pressed) = widgets::buttons(ui, &LAYOUTS.map(|(_, label)| (label, true))) {
            cx.run(LAYOUTS[pressed].0);
        }
    }

    /// A drag takes a side of the window or all of it, or else draws a new one. A click moves it.
    fn drag(
        &mut self,
        strip: &Response,
        timeline: &Timeline,
        window: Option<Window>,
    ) -> Option<Time> {
        let (rect, span) = (strip.rect, timeline.span);
        let time_at = |x: f32| match f64::from((x - rect.left()) / rect.width()) {
            1.0.. => span.end,
            share => span.start + timeline.length() * share.max(0.0),
        };
        let Some(pointer) = strip.interact_pointer_pos().filter(|_| !strip.drag_stopped()) else {
            return self.held.take().map(|(_, window)| Time::Show(Some(window)));
        };
        let now = time_at(pointer.x);
        if strip.clicked() {
            let window = window.unwrap_or_else(|| timeline.opening_window());
            let anchor = if window.from == f64::MIN {
                window.to
            } else {
                window.from.midpoint(window.to.min(span.end))
            };
            return Some(Time::Show(Some(timeline.shifted(window, now - anchor))));
        } else if strip.drag_started() {
            let pressed =
                strip.ctx.input(|input| input.pointer.press_origin()).unwrap_or(pointer).x;
            let grip = window.and_then(|window| {
                let [from, to] = sides(rect, timeline, window).map(|side| pressed - side);
                match (from.abs() < GRIP, to.abs() < GRIP) {
                    _ if from < -GRIP || to > GRIP => None,
                    (true, false) if window.from > f64::MIN => Some(Grip::Side(window.to)),
                    (false, true) => Some(Grip::Side(window.from)),
                    _ => Some(Grip::Whole(window, time_at(pressed))),
                }
            });
            self.held = Some((grip.unwrap_or(Grip::Side(time_at(pressed))), Window::new(now, now)));
        }
        let (grip, last) = self.held.as_mut()?;
        *last = match *grip {
            Grip::Side(other) => Window::new(other, now),
            Grip::Whole(window, taken) => timeline.shifted(window, now - taken),
        };
        (window != Some(*last)).then_some(Time::Hold(*last))
    }

    fn type_ends(
        &mut self,
        ui: &mut Ui,
        cx: &mut PageContext<'_>,
        timeline: &Timeline,
        window: Window,
    ) {
        let shown = |time: f64| match time.abs() == f64::MAX {
            true => String::new(),
            false => timeline.clock.caption(time, timeline.length()),
        };
        let fields: &[_] = match window.from == window.to {
            true => &[("At", window.from)],
            false => &[("From", window.from), ("To", window.to)],
        };
        for &(name, time) in fields {
            let Some(typed) = widgets::field(ui, name, |ui| widgets::text(ui, &shown(time))) else {
                continue;
            };
            let read = match name {
                "From" => Window::read(&format!("{typed}.."), timeline)
                    .map(|it| Window::new(it.from, window.to.max(it.from))),
                "To" => Window::read(&format!("..{typed}"), timeline)
                    .map(|it| Window::new(window.from.min(it.to), it.to)),
                _ => Window::read(&typed, timeline),
            };
            self.fault = read
                .map(|it| cx.send(Action::Time(Time::Show(Some(it)))))
                .err()
                .map(|it| it.to_string());
        }
    }

    fn choose_columns(&mut self, ui: &mut Ui, cx: &mut PageContext<'_>) {
        widgets::note(
            ui,
            "This graph has no times. A column of numbers or dates can give it some.",
        );
        let mut names = [Elements::Edges, Elements::Vertices].map(|of| cx.measures(of)).concat();
        names.retain(|name| {
            name != key::TIMESET && !skein_view::measure::Measure::is_built_in(cx.document, name)
        });
        names.sort_unstable();
        names.dedup();
        for (column, name) in self.columns.iter_mut().zip(["Time or start", "End"]) {
            let list = |ui: &mut Ui| widgets::optional(ui, "None", column.as_deref(), &names);
            *column = widgets::field(ui, name, list).unwrap_or(column.take());
        }
        if widgets::main_button(ui, "Use as time", self.columns[0].is_some()) {
            let edit = cx
                .document
                .lives_edit(&Vec::from_iter(self.columns.iter().flatten().map(String::as_str)));
            self.fault = edit.map(|edit| cx.edit("times", edit)).err().map(|it| it.to_string());
        }
    }
}

/// The kinds of window. It gives one of the kind that is chosen, which ends where the last did.
fn choose_extent(
    ui: &mut Ui,
    timeline: &Timeline,
    window: Option<Window>,
) -> Option<Option<Window>> {
    let old = match window {
        None => Extent::All,
        Some(window) if window.from == window.to => Extent::Instant,
        Some(window) if window.from == f64::MIN => Extent::SoFar,
        Some(_) => Extent::Period,
    };
    let choices = [
        (Extent::All, "All"),
        (Extent::Instant, "Instant"),
        (Extent::Period, "Period"),
        (Extent::SoFar, "So far"),
    ];
    let (mut new, span) = (old, timeline.span);
    if !widgets::segments(ui, &mut new, &choices) || new == old {
        return None;
    }
    let now = window.map_or(span.start.midpoint(span.end), |it| it.to.clamp(span.start, span.end));
    Some(match new {
        Extent::All => None,
        Extent::Instant => Some(Window::new(now, now)),
        Extent::Period => {
            Some(timeline.shifted(Window::new(now - timeline.length() / 10.0, now), 0.0))
        }
        Extent::SoFar => Some(Window::new(f64::MIN, now)),
    })
}

fn sides(strip: Rect, timeline: &Timeline, window: Window) -> [f32; 2] {
    [window.from, window.to].map(|time| strip.left() + strip.width() * timeline.share(time) as f32)
}

/// Paints the histogram with the window on it, and the first and the last time under it.
fn paint(ui: &mut Ui, timeline: &Timeline, window: Option<Window>) -> Response {
    let colors = theme::of(ui.ctx());
    let size = vec2(ui.available_width(), HEIGHT);
    let (rect, response) = ui.allocate_exact_size(size, Sense::click_and_drag());
    let painter = ui.painter();
    painter.rect_filled(rect, 4.0, colors.well);
    let [from, to] = window.map_or([rect.left(), rect.right()], |it| sides(rect, timeline, it));
    if window.is_some() {
        painter.rect_filled(Rect::from_x_y_ranges(from..=to, rect.y_range()), 0.0, colors.chosen);
    }
    let step = rect.width() / BARS as f32;
    for (index, bar) in TimeKey::bars(timeline, BARS).iter().enumerate() {
        let left = rect.left() + step * index as f32;
        let corners = [
            pos2(left, rect.bottom() - bar * (HEIGHT - 8.0)),
            pos2(left + step - 1.0, rect.bottom()),
        ];
        let is_inside = left <= to && from <= left + step;
        let color = if is_inside { colors.text } else { colors.quiet.gamma_multiply(0.55) };
        painter.rect_filled(Rect::from_two_pos(corners[0], corners[1]), 0.0, color);
    }
    for side in window.iter().flat_map(|_| [from, to]) {
        painter.vline(side, rect.y_range(), (1.5, colors.mark));
        let handle = Rect::from_center_size(pos2(side, rect.top() + 13.0), vec2(7.0, 22.0));
        painter.rect_filled(handle, 3.0, colors.mark);
    }
    let (under, _) = ui.allocate_exact_size(vec2(rect.width(), 12.0), Sense::hover());
    for (time, at, anchor) in [
        (timeline.span.start, under.left_center(), Align2::LEFT_CENTER),
        (timeline.span.end, under.right_center(), Align2::RIGHT_CENTER),
    ] {
        let caption = timeline.clock.caption(time, timeline.length());
        widgets::clipped(ui, at, anchor, &caption, rect.width() / 2.0, colors.quiet);
    }
    response
}
