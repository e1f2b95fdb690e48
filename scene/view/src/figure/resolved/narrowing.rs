//! The legends of a picture, which say nothing of what it does not show.

use skein_scene::lens::Elements;
use skein_scene::{Document, EdgeId, VertexId};

use super::styling::share;
use super::{Legend, LegendKey, ResolvedLens};
use crate::measure::{Category, Measure};

impl ResolvedLens {
    /// Its legends, with only the values, counts and names of what passes the filters and the time
    /// window. A moving window has no part in that, so that a film's legend stands still.
    pub fn shown_legends(&self, document: &Document) -> Vec<Legend> {
        let is_moving = document.lens().window.is_some_and(|window| window.fade > 0.0);
        if self.filtered == [0; 2] || is_moving && document.lens().filters.is_empty() {
            return self.legends.clone();
        }
        let narrowed = |legend: &Legend| {
            let keeps = |slot: u32| {
                let mark = if legend.of == Elements::Vertices {
                    self.vertex(VertexId(slot))
                } else {
                    self.edge(EdgeId(slot))
                };
                !mark.fails && (is_moving || mark.absence == 0)
            };
            match &legend.key {
                LegendKey::Time(_) => Some(legend.clone()),
                _ => self.narrow(
                    legend.clone(),
                    &Measure::of(document, legend.of, &legend.by)?.narrowed(keeps),
                ),
            }
        };
        self.legends.iter().filter_map(narrowed).collect()
    }

    /// `None` if nothing that is shown has a value.
    fn narrow(&self, mut legend: Legend, shown: &Measure<'_>) -> Option<Legend> {
        let counted = |category: &mut Category, all: &[Category]| {
            all.iter()
                .find(|it| it.name == category.name)
                .map(|it| category.count = it.count)
                .is_some()
        };
        let mut part = |whole: &mut [f64; 2]| {
            let range = shown.range()?;
            legend.shares = range.map(|end| share(end, *whole));
            *whole = range;
            Some(())
        };
        match &mut legend.key {
            LegendKey::Swatches(swatches, (others, _)) => {
                let all = shown.summary(usize::MAX).categories;
                for (swatch, &hub) in swatches.iter_mut().zip(&self.hubs) {
                    swatch.hub.take_if(|_| !self.passes(hub));
                }
                swatches.retain_mut(|swatch| counted(&mut swatch.category, &all));
                *others = all.len() - swatches.len();
                all.first()?;
            }
            LegendKey::Shapes(shapes) => {
                let all = shown.summary(usize::MAX).categories;
                shapes.retain_mut(|(category, _)| counted(category, &all));
                shapes.first()?;
            }
            LegendKey::Ramp(_, range)
            | LegendKey::Sizes(range, _)
            | LegendKey::Fading(range, _) => part(range)?,
            LegendKey::Time(_) => {}
        }
        Some(legend)
    }
}
