//! Plots, as flat pictures that can be written as SVG or PDF.

use std::f64::consts::TAU;

use glam::{DVec2, dvec2};
use skein_formats::export::{Anchor, Mark, Picture};
use skein_scene::{Color, words};

use super::analysis::{Estimate, Fitts};
use crate::statistics::{interval, mean};

const WIDTH: f64 = 480.0;
const FONT: f64 = 13.0;
/// About how wide a letter is.
const LETTER: f64 = 0.56 * FONT;
const ROW: f64 = 44.0;
const LEFT: f64 = 50.0;
const RIGHT: f64 = WIDTH - 16.0;
const PLOT_HEIGHT: f64 = 210.0;
const INK: Color = Color::hex(0x1a1f2b);
const RULE: Color = Color::hex(0xdfe2e7);
/// Okabe and Ito's colours, which people with any common colour blindness can tell apart.
const COLORS: [u32; 7] = [0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000];

fn color(series: usize) -> Color {
    Color::hex(COLORS[series % COLORS.len()])
}

/// An axis from zero, with round ticks.
struct PlotAxis {
    ticks: Vec<f64>,
    /// Where its first and its last tick are in the picture.
    span: [f64; 2],
}

impl PlotAxis {
    fn over(values: impl Iterator<Item = f64>, span: [f64; 2]) -> Self {
        let (low, high) = values.fold((0.0, 0.0), |(low, high), it| (it.min(low), it.max(high)));
        let range = if high - low > 1e-9 { high - low } else { 1.0 };
        let unit = 10_f64.powf((range / 6.0).log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|factor| factor * unit);
        let step = steps.into_iter().find(|step| range / step <= 6.0).unwrap_or(10.0 * unit);
        let [first, last] = [(low / step).floor() as i32, ((low + range) / step).ceil() as i32];
        Self { ticks: (first..=last).map(|tick| f64::from(tick) * step).collect(), span }
    }

    fn place(&self, value: f64) -> f64 {
        let (first, last) = (self.ticks[0], self.ticks[self.ticks.len() - 1]);
        self.span[0] + (self.span[1] - self.span[0]) * (value - first) / (last - first)
    }

    fn labelled(&self) -> impl Iterator<Item = (f64, String)> {
        self.ticks.iter().map(|&tick| (self.place(tick), ((tick * 1e9).round() / 1e9).to_string()))
    }
}

#[derive(Default)]
struct Canvas(Vec<(Mark, Color)>);

impl Canvas {
    fn line(&mut self, from: DVec2, to: DVec2, width: f64, color: Color) {
        self.0.push((Mark::Stroke([from, to], width), color));
    }

    /// Text that is wider than the `room` is cut short.
    fn text(&mut self, at: DVec2, anchor: Anchor, room: f64, text: &str) {
        let text =
            words::short(&text.replace(char::is_control, " "), (room / LETTER).max(3.0) as usize);
        self.0.push((Mark::Text(at, anchor, FONT, text), INK));
    }

    fn dot(&mut self, at: DVec2, series: usize) {
        self.line(at, at + DVec2::X * 0.01, 4.0, color(series).with_alpha(90));
    }

    /// Each series has a shape too, for print without colour.
    fn marker(&mut self, at: DVec2, series: usize) {
        let shapes =
            [(24, 0.0, 4.2), (4, 0.125, 5.4), (3, 0.75, 5.8), (4, 0.0, 5.4), (3, 0.25, 5.8)];
        let (corners, turn, radius) = shapes[series % shapes.len()];
        let corner = |step| {
            at + radius * DVec2::from_angle(TAU * (f64::from(step) / f64::from(corners) + turn))
        };
        self.0.push((Mark::Polygon((0..corners).map(corner).collect()), color(series)));
    }

    fn error_bar(&mut self, ends: [DVec2; 2], cap: DVec2, series: usize) {
        self.line(ends[0], ends[1], 1.4, color(series));
        for end in ends {
            self.line(end - cap, end + cap, 1.4, color(series));
        }
    }

    /// Rows of markers and labels from the top, and where they end.
    fn legend<'a>(&mut self, labels: impl Iterator<Item = &'a str>) -> f64 {
        let mut at = dvec2(LEFT, 16.0);
        for (series, label) in labels.enumerate() {
            let width = 30.0 + LETTER * label.chars().count() as f64;
            if at.x > LEFT && at.x + width > WIDTH {
                at = dvec2(LEFT, at.y + 18.0);
            }
            self.marker(at + dvec2(5.0, -4.5), series);
            self.text(at + DVec2::X * 15.0, Anchor::Start, RIGHT - LEFT, label);
            at.x += width;
        }
        at.y
    }

    /// The upright axis, with its title above and its rules, below a legend that ends at `top`.
    fn axis_up(&mut self, values: impl Iterator<Item = f64>, top: f64, title: &str) -> PlotAxis {
        let axis = PlotAxis::over(values, [top + 36.0 + PLOT_HEIGHT, top + 36.0]);
        self.text(dvec2(6.0, top + 22.0), Anchor::Start, RIGHT, title);
        for (y, label) in axis.labelled() {
            self.line(dvec2(LEFT, y), dvec2(RIGHT, y), 0.8, RULE);
            self.text(dvec2(LEFT - 6.0, y + 4.5), Anchor::End, LEFT, &label);
        }
        axis
    }

    fn axis_across(&mut self, axis: &PlotAxis, [top, bottom]: [f64; 2]) {
        for (x, label) in axis.labelled() {
            self.line(dvec2(x, top), dvec2(x, bottom), 0.8, RULE);
            self.text(dvec2(x, bottom + 17.0), Anchor::Middle, 80.0, &label);
        }
    }

    /// Ends the plot below its `bottom`. One that is copied out of the page still says that it is simulated.
    fn finish(mut self, bottom: f64, title: &str, is_simulated: bool) -> Picture {
        self.text(dvec2(LEFT.midpoint(RIGHT), bottom + 37.0), Anchor::Middle, RIGHT - LEFT, title);
        let height = bottom + if is_simulated { 58.0 } else { 46.0 };
        if is_simulated {
            self.text(dvec2(WIDTH - 6.0, height - 5.0), Anchor::End, WIDTH, "simulated data");
        }
        Picture {
            size: [WIDTH as u32, height.ceil() as u32],
            background: Some(Color::hex(0xffffff)),
            marks: self.0,
            ..Picture::default()
        }
    }
}

/// For each condition its mean, that mean's interval, and a small dot for each participant.
pub fn estimates(all: &[Estimate], title: &str, is_simulated: bool) -> Picture {
    let values =
        all.iter().flat_map(|it| it.participants.values().chain(it.interval.iter().flatten()));
    let axis = PlotAxis::over(values.copied(), [24.0, RIGHT - 8.0]);
    let (mut canvas, bottom) = (Canvas::default(), ROW * all.len() as f64 + 8.0);
    canvas.axis_across(&axis, [4.0, bottom]);
    for (series, estimate) in all.iter().enumerate() {
        let top = ROW * series as f64;
        let at = |value, drop| dvec2(axis.place(value), top + drop);
        canvas.text(dvec2(28.0, top + 18.0), Anchor::Start, RIGHT, &estimate.label);
        for &value in estimate.participants.values() {
            canvas.dot(at(value, 41.0), series);
        }
        if let Some(ends) = estimate.interval {
            canvas.error_bar(ends.map(|end| at(end, 30.0)), DVec2::Y * 3.0, series);
        }
        canvas.marker(at(estimate.mean, 30.0), series);
    }
    canvas.finish(bottom, title, is_simulated)
}

/// Means with their intervals, for some series over some levels.
pub struct LevelPlot {
    /// The titles of the axes.
    pub across: String,
    pub up: String,
    pub levels: Vec<String>,
    /// Each label, with the participants' values at each level.
    pub series: Vec<(String, Vec<Vec<f64>>)>,
    pub has_lines: bool,
    /// Whether each participant has a dot.
    pub has_dots: bool,
}

impl LevelPlot {
    pub fn draw(&self, is_simulated: bool) -> Picture {
        let mut canvas = Canvas::default();
        let top = canvas.legend(self.series.iter().map(|it| it.0.as_str()));
        let shown = self.series.iter().flat_map(|it| &it.1).flat_map(|values| {
            let dots = values.iter().copied().filter(|_| self.has_dots);
            dots.chain(interval(values).into_iter().flatten()).chain(mean(values))
        });
        let up = canvas.axis_up(shown, top, &self.up);
        let slot = (RIGHT - LEFT) / self.levels.len() as f64;
        let middle = |level: usize| LEFT + slot * (level as f64 + 0.5);

        // Labels that would collide go on two lines by turns, or else only some are shown.
        let widest = self.levels.iter().map(|it| it.chars().count()).max().unwrap_or(0) as f64
            * LETTER
            * 0.9;
        let every =
            if self.levels.len() > 8 { (widest / slot).ceil().max(1.0) as usize } else { 1 };
        let lines = if widest > slot * every as f64 { 2 } else { 1 };
        for (level, label) in self.levels.iter().enumerate().step_by(every) {
            let at = dvec2(middle(level), up.span[0] + 17.0 + 15.0 * (level % lines) as f64);
            canvas.text(at, Anchor::Middle, slot * (every * lines) as f64 / 0.9 + 1.0, label);
        }
        let count = self.series.len() as f64;
        let dodge = (0.7 * slot / count).min(if self.has_dots { 22.0 } else { 6.0 });
        for (series, (_, levels)) in self.series.iter().enumerate() {
            let mut last = None;
            for (level, values) in levels.iter().enumerate() {
                let x = middle(level) + dodge * (series as f64 - (count - 1.0) / 2.0);
                let at = |value| dvec2(x, up.place(value));
                for &value in values.iter().filter(|_| self.has_dots) {
                    canvas.dot(at(value) + DVec2::X * 0.4 * dodge, series);
                }
                if let Some(ends) = interval(values) {
                    canvas.error_bar(ends.map(at), DVec2::X * 2.5, series);
                }
                let here = mean(values).map(at);
                if let Some((from, to)) = last.zip(here).filter(|_| self.has_lines) {
                    canvas.line(from, to, 1.8, color(series));
                }
                if let Some(here) = here {
                    canvas.marker(here, series);
                }
                last = here;
            }
        }
        canvas.finish(up.span[0] + 15.0 * (lines - 1) as f64, &self.across, is_simulated)
    }
}

/// Each sequence's time against its difficulty, with each condition's line.
pub fn fitts(all: &[Fitts], is_simulated: bool) -> Picture {
    let (mut canvas, points) = (Canvas::default(), || all.iter().flat_map(|it| &it.points));
    let top = canvas.legend(all.iter().map(|it| it.label.as_str()));
    let up = canvas.axis_up(points().map(|it| it[1]), top, "Time (seconds)");
    let across = PlotAxis::over(points().map(|it| it[0]), [LEFT, RIGHT]);
    canvas.axis_across(&across, [up.span[1], up.span[0]]);
    let place = |[x, y]: [f64; 2]| dvec2(across.place(x), up.place(y));
    for (series, condition) in all.iter().enumerate() {
        for &point in &condition.points {
            canvas.dot(place(point), series);
        }
        if let Some(fit) = condition.line {
            let bits = || condition.points.iter().map(|it| it[0]);
            let ends = [bits().fold(f64::MAX, f64::min), bits().fold(f64::MIN, f64::max)];
            let [from, to] = ends.map(|x| place([x, fit.intercept + fit.slope * x]));
            canvas.line(from, to, 2.0, color(series));
            canvas.marker(to, series);
        }
    }
    canvas.finish(up.span[0], "Effective difficulty (bits)", is_simulated)
}
