//! The legends, cut down to what is shown. The figure's own also tell of hidden elements.

use serde::Serialize;
use skein_scene::lens::Elements;
use skein_scene::{EdgeId, Id, VertexId, words};
use skein_view::figure::{self, LegendKey};
use skein_view::measure::{self, Measure};

use super::graph::packed;
use super::shown::Shown;

/// How many colours stand for a ramp, and how many discs for the sizes.
const STOPS: u8 = 16;
const SIZES: u8 = 5;
/// No legend of a figure lists more categories.
const MAX_LISTED: usize = 100;

#[derive(Debug, Serialize)]
pub struct Legend {
    of: Elements,
    by: String,
    title: String,
    #[serde(flatten)]
    key: Key,
}

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Key {
    /// The largest categories, and how many more there are.
    Swatches {
        swatches: Vec<Category>,
        more: usize,
    },
    Ramp {
        range: [String; 2],
        colors: Vec<u32>,
    },
    /// The largest of the `sizes` is 1.
    Sizes {
        range: [String; 2],
        sizes: Vec<f32>,
    },
    Fading {
        range: [String; 2],
        opacities: [f32; 2],
    },
}

#[derive(Debug, Serialize)]
struct Category {
    value: String,
    /// The vertex that it is known by, as a community's number says nothing.
    hub: Option<u32>,
    count: usize,
    #[serde(flatten)]
    mark: Mark,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "lowercase")]
enum Mark {
    Color(u32),
    Shape(&'static str),
}

impl Legend {
    /// `None` if no element that is shown has a value.
    pub fn of(shown: &Shown<'_>, legend: &figure::Legend) -> Option<Self> {
        let measure = Measure::of(shown.document, legend.of, &legend.by)?;
        let slots = shown.slots(legend.of);
        let narrowed = |whole| Narrowed::of(&measure, &slots, whole);
        let key = match legend.key {
            LegendKey::Swatches(ref swatches, _) => categories(
                shown,
                legend.of,
                &measure,
                swatches
                    .iter()
                    .map(|it| (&it.category, Mark::Color(packed(it.color)), it.hub.is_some())),
            )?,
            LegendKey::Shapes(ref shapes) => {
                let shapes =
                    shapes.iter().map(|(it, shape)| (it, Mark::Shape(shape.name()), false));
                categories(shown, legend.of, &measure, shapes)?
            }
            // The timeline tells the time.
            LegendKey::Time(_) => return None,
            LegendKey::Ramp(palette, whole) => {
                let part = narrowed(whole)?;
                let color = |share| packed(shown.figure.finish().theme.ramp(palette.at(share)));
                let colors = part.shares(STOPS).map(color).collect();
                Key::Ramp { range: part.range, colors }
            }
            LegendKey::Sizes(whole, [from, to]) => {
                let part = narrowed(whole)?;
                let size = |share: f64| (from * from + (to * to - from * from) * share).sqrt();
                let largest = part.shares(2).map(size).fold(0.0, f64::max);
                let sizes = part.shares(SIZES).map(|it| (size(it) / largest) as f32).collect();
                Key::Sizes { range: part.range, sizes }
            }
            LegendKey::Fading(whole, [from, to]) => {
                let Narrowed { range, ends } = narrowed(whole)?;
                Key::Fading { range, opacities: ends.map(|it| (from + (to - from) * it) as f32) }
            }
        };
        Some(Self { of: legend.of, by: legend.by.clone(), title: legend.title.clone(), key })
    }
}

/// The categories that have an element on the page. The members of collapsed groups are counted.
/// Those that are `listed` come from the largest down, each with whether it has a hub.
fn categories<'a>(
    shown: &Shown<'_>,
    of: Elements,
    measure: &Measure<'_>,
    listed: impl Iterator<Item = (&'a measure::Category, Mark, bool)>,
) -> Option<Key> {
    let (resolved, (summary, ranks)) = (shown.figure.resolved(), measure.ranked(MAX_LISTED));
    let (mut is_drawn, mut counts) = (vec![false; summary.distinct], vec![0; summary.distinct]);
    for rank in shown.slots(of).into_iter().filter_map(|slot| ranks[slot]) {
        is_drawn[rank as usize] = true;
    }
    for (slot, rank) in ranks.iter().enumerate().filter_map(|(slot, it)| Some((slot, (*it)?))) {
        counts[rank as usize] += usize::from(match of {
            Elements::Vertices => resolved.passes(VertexId::from_index(slot)),
            Elements::Edges => resolved.passes_edge(EdgeId::from_index(slot)),
        });
    }
    // The last that is listed may be no category, and stand for all the rest.
    let listed = listed.zip(&summary.categories).filter(|(it, own)| it.0 == *own);
    let listed = listed.map(|(it, _)| it).enumerate().filter(|&(rank, _)| is_drawn[rank]);
    let swatches = Vec::from_iter(listed.map(|(rank, (category, mark, has_hub))| Category {
        value: category.name.clone(),
        hub: resolved.hubs.get(rank).filter(|_| has_hub).and_then(|&id| shown.place(id)),
        count: counts[rank],
        mark,
    }));
    let drawn = is_drawn.iter().filter(|&&it| it).count();
    (drawn > 0).then(|| Key::Swatches { more: drawn - swatches.len(), swatches })
}

/// The part of a range that the page's elements take.
struct Narrowed {
    range: [String; 2],
    /// How far through the whole range it begins and ends.
    ends: [f64; 2],
}

impl Narrowed {
    fn of(measure: &Measure<'_>, slots: &[usize], [least, most]: [f64; 2]) -> Option<Self> {
        let numbers = Vec::from_iter(measure.numbers());
        let own = slots.iter().filter_map(|&slot| numbers[slot]);
        let range = [own.clone().reduce(f64::min)?, own.reduce(f64::max)?];
        let share = |number: f64| match least < most {
            true => (number / 2.0 - least / 2.0) / (most / 2.0 - least / 2.0),
            false => 0.5,
        };
        Some(Self { range: range.map(words::rounded), ends: range.map(share) })
    }

    fn shares(&self, count: u8) -> impl Iterator<Item = f64> + use<> {
        let [from, to] = self.ends;
        (0..count).map(move |step| from + (to - from) * f64::from(step) / f64::from(count - 1))
    }
}
