//! What the legend says of each style, and of the time window.

use std::sync::Arc;

use skein_scene::Color;
use skein_scene::lens::{Elements, Palette};
use skein_scene::time::{Timeline, Window};

use super::Shape;
use crate::measure::Category;

/// What one of a style's rules means.
#[derive(Clone, Debug, PartialEq)]
pub struct Legend {
    /// What it styles.
    pub of: Elements,
    /// The measure's name.
    pub by: String,
    /// What a reader is to know it as.
    pub title: String,
    /// The part of a ramp, of the sizes or of the fading that its range takes, from 0 to 1.
    pub shares: [f64; 2],
    /// Which look is which value.
    pub key: LegendKey,
}

/// The body of a [`Legend`]. A range is the least and the greatest value.
#[derive(Clone, Debug, PartialEq)]
pub enum LegendKey {
    /// The largest categories, and how many more there are with the colours of the first few.
    Swatches(Vec<Swatch>, (usize, Vec<Color>)),
    /// A ramp over a range.
    Ramp(Palette, [f64; 2]),
    /// A range, and the sizes that it takes.
    Sizes([f64; 2], [f64; 2]),
    /// A range, and the opacities that it takes.
    Fading([f64; 2], [f64; 2]),
    /// The categories that have a solid. The last may stand for all the rest.
    Shapes(Vec<(Category, Shape)>),
    /// The time window.
    Time(TimeKey),
}

/// A category in a [`Legend`].
#[derive(Clone, Debug, PartialEq)]
pub struct Swatch {
    /// Its value and its size.
    pub category: Category,
    /// Its colour.
    pub color: Color,
    /// What its best connected vertex is called, if it is a community, whose number says nothing.
    pub hub: Option<String>,
}

/// The legend of the time window.
#[derive(Clone, Debug, PartialEq)]
pub struct TimeKey {
    /// How much happens in each part of the span, from 0 to 1.
    pub bars: Arc<[f32]>,
    /// Where the window lies in the span, from 0 to 1.
    pub shares: [f32; 2],
    /// The window in words.
    pub caption: String,
}

impl TimeKey {
    /// The bars of a timeline's histogram. What is there at all has a bar that can be seen.
    pub fn bars(timeline: &Timeline, count: usize) -> Arc<[f32]> {
        let counts = timeline.histogram(count);
        let most = counts.iter().copied().max().unwrap_or(0).max(1) as f32;
        counts.iter().map(|&it| if it == 0 { 0.0 } else { (it as f32 / most).max(0.06) }).collect()
    }

    pub(super) fn of(timeline: &Timeline, window: Window, bars: Arc<[f32]>) -> Self {
        let shares = [window.from, window.to].map(|time| timeline.share(time) as f32);
        Self { bars, shares, caption: timeline.caption(window) }
    }
}
