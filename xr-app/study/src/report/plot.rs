//! Plots, as inline SVG.

use super::analysis::{Estimate, Fitts};
use super::text::{escaped, format_number};

const WIDTH: f64 = 520.0;
const ROW: f64 = 42.0;
/// Okabe and Ito's colours, which people with any common colour blindness can tell apart.
const COLORS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/// An axis with round ticks.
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

    /// Upright rules from `top` to `bottom`, with their numbers and the axis's `title` below.
    fn across(&self, [top, bottom]: [f64; 2], title: &str) -> String {
        let rule = |&tick: &f64| {
            let x = self.place(tick);
            line([x, top], [x, bottom], r#"class="rule""#)
                + &text([x, bottom + 14.0], "middle", &round(tick))
        };
        self.ticks.iter().map(rule).collect::<String>()
            + &text([WIDTH / 2.0, bottom + 30.0], "middle", title)
    }
}

fn round(tick: f64) -> String {
    ((tick * 1e9).round() / 1e9).to_string()
}

fn line([x1, y1]: [f64; 2], [x2, y2]: [f64; 2], style: &str) -> String {
    format!(r#"<line x1="{x1:.1}" y1="{y1:.1}" x2="{x2:.1}" y2="{y2:.1}" {style}/>"#)
}

fn text([x, y]: [f64; 2], anchor: &str, words: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#, escaped(words))
}

fn dot([x, y]: [f64; 2], radius: f64, color: &str, opacity: f64, tip: &str) -> String {
    let style = format!(r#"r="{radius}" fill="{color}" opacity="{opacity}""#);
    format!(r#"<circle cx="{x:.1}" cy="{y:.1}" {style}><title>{}</title></circle>"#, escaped(tip))
}

fn stroke(color: &str) -> String {
    format!(r#"stroke="{color}" stroke-width="2.5" stroke-linecap="round""#)
}

/// A plot that is copied out of the page still says that it is simulated.
fn svg(height: f64, title: &str, is_simulated: bool, body: String) -> String {
    let mark = if is_simulated {
        text([WIDTH - 4.0, height - 4.0], "end", "simulated")
    } else {
        String::new()
    };
    let title = escaped(title);
    format!(
        r#"<svg viewBox="0 0 {WIDTH} {height}" role="img" aria-label="{title}">{body}{mark}</svg>"#
    )
}

/// For each condition its mean, that mean's interval, and a small dot for each participant.
pub fn estimates(all: &[Estimate], unit: &str, is_simulated: bool) -> String {
    let values =
        all.iter().flat_map(|it| it.participants.values().chain(it.interval.iter().flatten()));
    let (axis, bottom) =
        (PlotAxis::over(values.copied(), [16.0, WIDTH - 16.0]), ROW * all.len() as f64 + 4.0);
    let mut body = axis.across([0.0, bottom], unit);
    for (index, (estimate, color)) in all.iter().zip(COLORS.iter().cycle()).enumerate() {
        let top = ROW * index as f64;
        body += &text([20.0, top + 14.0], "start", &estimate.label);
        for (id, &value) in &estimate.participants {
            body += &dot(
                [axis.place(value), top + 35.0],
                2.6,
                color,
                0.4,
                &format!("{id}: {}", format_number(value)),
            );
        }
        if let Some([low, high]) = estimate.interval.map(|ends| ends.map(|it| axis.place(it))) {
            body += &line([low, top + 25.0], [high, top + 25.0], &stroke(color));
        }
        body += &dot(
            [axis.place(estimate.mean), top + 25.0],
            4.5,
            color,
            1.0,
            &format_number(estimate.mean),
        );
    }
    svg(bottom + 36.0, "Means with 95% confidence intervals", is_simulated, body)
}

/// Each sequence's time against its difficulty, with each condition's line.
pub fn fitts(all: &[Fitts], is_simulated: bool) -> String {
    let points = || all.iter().flat_map(|it| &it.points);
    let across = PlotAxis::over(points().map(|it| it[0]), [44.0, WIDTH - 16.0]);
    let up = PlotAxis::over(points().map(|it| it[1]), [250.0, 26.0]);
    let mut body = across.across([26.0, 250.0], "effective difficulty, bits")
        + &text([4.0, 12.0], "start", "seconds");
    for &tick in &up.ticks {
        let y = up.place(tick);
        body += &line([44.0, y], [WIDTH - 16.0, y], r#"class="rule""#);
        body += &text([38.0, y + 4.0], "end", &round(tick));
    }
    let place = |[x, y]: [f64; 2]| [across.place(x), up.place(y)];
    for (index, (condition, color)) in all.iter().zip(COLORS.iter().cycle()).enumerate() {
        body.extend(
            condition.points.iter().map(|&it| dot(place(it), 2.6, color, 0.45, &condition.label)),
        );
        if let Some(fit) = condition.line {
            let bits = || condition.points.iter().map(|it| it[0]);
            let ends = [bits().fold(f64::MAX, f64::min), bits().fold(f64::MIN, f64::max)];
            let [from, to] = ends.map(|x| place([x, fit.intercept + fit.slope * x]));
            body += &line(from, to, &stroke(color));
        }
        let y = 42.0 + 16.0 * index as f64;
        body += &(dot([58.0, y - 4.0], 4.0, color, 1.0, "")
            + &text([68.0, y], "start", &condition.label));
    }
    svg(286.0, "Time against effective difficulty", is_simulated, body)
}
