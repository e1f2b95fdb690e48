//! Colours, sizes and fading by attribute, and the legends that explain them.

use skein_scene::lens::{Coloring, Elements, Palette, Scale};
use skein_scene::{Color, Document};

use super::ResolvedLens;
use crate::measure::{Category, Measure};

/// A legend lists this many categories at most.
const MAX_LISTED: usize = 10;
/// No style makes an element smaller or larger than these multiples of the default.
const SCALES: [f64; 2] = [0.01, 100.0];

/// What one of a style's rules means.
#[derive(Clone, Debug, PartialEq)]
pub struct Legend {
    /// What it styles.
    pub of: Elements,
    /// The measure's name.
    pub by: String,
    /// Which look is which value.
    pub key: LegendKey,
}

/// The body of a [`Legend`]. A range is the least and the greatest value.
#[derive(Clone, Debug, PartialEq)]
pub enum LegendKey {
    /// The largest categories with their colours, and how many more there are.
    Swatches(Vec<(Category, Color)>, usize),
    /// A ramp over a range.
    Ramp(Palette, [f64; 2]),
    /// A range, and the sizes that it takes.
    Sizes([f64; 2], [f64; 2]),
    /// A range, and the opacities that it takes.
    Fading([f64; 2], [f64; 2]),
}

/// How far through a range a number is. No finite numbers overflow.
fn share(number: f64, [least, most]: [f64; 2]) -> f64 {
    if least < most { (number / 2.0 - least / 2.0) / (most / 2.0 - least / 2.0) } else { 0.5 }
}

impl ResolvedLens {
    pub(super) fn style(&mut self, document: &Document, of: Elements) {
        let style = document.lens().style(of);
        if let Some(Coloring { by, palette }) = &style.color
            && let Some(measure) = Measure::of(document, of, by)
        {
            let key = self.color(of, &measure, *palette);
            self.legends.push(Legend { of, by: by.clone(), key });
        }
        for (scale, is_size) in [(&style.size, true), (&style.fade, false)] {
            let Some(Scale { by, range: [from, to] }) = scale else { continue };
            let Some(measure) = Measure::of(document, of, by) else { continue };
            let Some(range) = measure.range() else { continue };
            let limits = if is_size { SCALES } else { [0.0, 1.0] };
            let [from, to] = [from, to].map(|end| end.clamp(limits[0], limits[1]));
            for (mark, number) in self.marks(of).iter_mut().zip(measure.numbers()) {
                let share = number.map_or(0.0, |number| share(number, range));
                if is_size {
                    mark.scale = (from * from + (to * to - from * from) * share).sqrt() as f32;
                } else {
                    // The renderer mixes linear light, and the eye sees about its square root.
                    mark.opacity = ((from + (to - from) * share).powi(2) * 255.0).max(1.0) as u8;
                }
            }
            let key = if is_size { LegendKey::Sizes } else { LegendKey::Fading }(range, [from, to]);
            self.legends.push(Legend { of, by: by.clone(), key });
        }
    }

    fn color(&mut self, of: Elements, measure: &Measure<'_>, palette: Palette) -> LegendKey {
        let marks = self.marks(of).iter_mut();
        if let Some(mut range) = measure.range().filter(|_| palette.is_ramp()) {
            if palette == Palette::Diverging && range[0] < 0.0 && range[1] > 0.0 {
                range = [-1.0, 1.0].map(|sign| sign * range[1].max(-range[0]));
            }
            let ramp: [Color; 256] = std::array::from_fn(|step| palette.at(step as f64 / 255.0));
            let color = |number: f64| ramp[usize::from((share(number, range) * 255.0 + 0.5) as u8)];
            for (mark, number) in marks.zip(measure.numbers()) {
                mark.color = Some(number.map_or(Palette::REST, color));
            }
            return LegendKey::Ramp(palette, range);
        }
        let (summary, ranks) = measure.ranked(MAX_LISTED);
        let color = |rank: usize| palette.category(rank, summary.distinct);
        for (mark, rank) in marks.zip(ranks) {
            mark.color = Some(rank.and_then(|rank| color(rank as usize)).unwrap_or(Palette::REST));
        }
        let swatches: Vec<_> = (summary.categories.iter().enumerate())
            .filter_map(|(rank, category)| Some((category.clone(), color(rank)?)))
            .collect();
        let more = summary.distinct - swatches.len();
        LegendKey::Swatches(swatches, more)
    }
}
