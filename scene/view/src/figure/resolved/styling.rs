//! Colours, sizes and fading by attribute, and the legends that explain them.

use skein_scene::lens::{Coloring, Elements, Palette, Scale};
use skein_scene::{Color, Document, Id, VertexId, key, words};

use super::{Legend, LegendKey, ResolvedLens, Shape, Swatch, categories};
use crate::figure::theme::Theme;
use crate::measure::{Category, Measure};

/// A legend lists this many categories at most.
const MAX_LISTED: usize = 10;
/// So many communities have their hub labelled.
const MAX_HUBS: usize = 20;
/// Edges between categories recede if they are under this share of at least so many edges.
const RECEDING: (f64, usize) = (0.4, 100);
/// The opacity that they are left with, in the dark and on white.
const RECEDED: [u8; 2] = [80, 170];
/// No style makes an element smaller or larger than these multiples of the default.
const SCALES: [f64; 2] = [0.01, 100.0];

/// The solids of the commonest values. The last is also that of all the rest.
const SHAPES: [Shape; 5] =
    [Shape::Sphere, Shape::Cube, Shape::Tetrahedron, Shape::Octahedron, Shape::Icosahedron];

impl Legend {
    pub(super) fn new(document: &Document, of: Elements, by: &str, key: LegendKey) -> Self {
        let title = document.lens().look.titles.get(by).map_or(by, String::as_str).into();
        Self { of, by: by.into(), title, shares: [0.0, 1.0], key }
    }
}

/// How far through a range a number is. No finite numbers overflow.
pub(super) fn share(number: f64, [least, most]: [f64; 2]) -> f64 {
    if least < most { (number / 2.0 - least / 2.0) / (most / 2.0 - least / 2.0) } else { 0.5 }
}

impl ResolvedLens {
    pub(super) fn style(&mut self, document: &Document, of: Elements) {
        let style = document.lens().style(of);
        if let Some(Coloring { by, palette }) = &style.color
            && let Some(measure) = Measure::of(document, of, by)
        {
            let key = self.color(document, (of, by), &measure, *palette);
            self.legends.push(Legend::new(document, of, by, key));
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
            self.legends.push(Legend::new(document, of, by, key));
        }
        if let Some(by) = style.shape.as_ref().filter(|_| of == Elements::Vertices)
            && let Some(measure) = Measure::of(document, of, by)
        {
            let key = self.shape(&measure);
            self.legends.push(Legend::new(document, of, by, key));
        }
    }

    fn shape(&mut self, measure: &Measure<'_>) -> LegendKey {
        let (mut summary, ranks) = measure.ranked(SHAPES.len());
        let last = SHAPES.len() - 1;
        for (mark, rank) in self.vertices.iter_mut().zip(&ranks) {
            mark.shape = rank.map(|rank| SHAPES[last.min(rank as usize)]);
        }
        if summary.distinct > SHAPES.len() {
            let name = format!("{} others", words::grouped(summary.distinct - last));
            let count = ranks.iter().flatten().filter(|&&rank| rank as usize >= last).count();
            summary.categories[last] = Category { name, count };
        }
        LegendKey::Shapes(summary.categories.into_iter().zip(SHAPES).collect())
    }

    fn color(
        &mut self,
        document: &Document,
        (of, by): (Elements, &str),
        measure: &Measure<'_>,
        palette: Palette,
    ) -> LegendKey {
        let (marks, theme) = (self.marks(of).iter_mut(), Theme::of(document));
        if let Some(mut range) = measure.range().filter(|_| palette.is_ramp()) {
            if palette == Palette::Diverging && range[0] < 0.0 && range[1] > 0.0 {
                range = [-1.0, 1.0].map(|sign| sign * range[1].max(-range[0]));
            }
            let ramp: [Color; 256] =
                std::array::from_fn(|step| theme.ramp(palette.at(step as f64 / 255.0)));
            let color = |number: f64| ramp[usize::from((share(number, range) * 255.0 + 0.5) as u8)];
            for (mark, number) in marks.zip(measure.numbers()) {
                mark.color = Some(number.map_or(Palette::REST, color));
            }
            return LegendKey::Ramp(palette, range);
        }
        let chosen = &document.lens().look.colors;
        let (summary, ranks) =
            measure.ranked(if chosen.is_empty() { MAX_LISTED } else { usize::MAX });
        let rank = |id: VertexId| ranks[id.index()];
        let links = || {
            let edges = document.edges().take_while(|_| of == Elements::Vertices);
            edges.filter_map(|(id, edge)| Some((id, [rank(edge.source)?, rank(edge.target)?])))
        };
        let mut colors =
            categories::colors(palette, summary.distinct, links().map(|(_, ends)| ends));
        colors.iter_mut().for_each(|it| *it = theme.ramp(theme.category(*it)));
        categories::choose(
            &mut colors,
            summary.categories.iter().map(|it| chosen.get(&it.name).copied()),
        );
        for (mark, rank) in marks.zip(&ranks) {
            mark.color = Some(rank.map_or(Palette::REST, |rank| colors[rank as usize]));
        }

        let between = || links().filter(|(_, [from, to])| from != to);
        if document.edge_count() >= RECEDING.1
            && document.lens().edges == Default::default()
            && document.edge_attributes().column(key::COLOR).is_none()
            && (between().count() as f64) < RECEDING.0 * document.edge_count() as f64
        {
            between().for_each(|(id, _)| self.edges[id.index()].opacity = RECEDED[theme as usize]);
        }
        if of == Elements::Vertices && by.starts_with(key::COMMUNITY) {
            self.hubs = hubs(document, &ranks, summary.distinct.min(MAX_HUBS));
        }
        let own = |&(rank, _): &(usize, _)| palette.category(rank, summary.distinct).is_some();
        let hubs =
            if of == Elements::Vertices && summary.range.is_some() { &self.hubs[..] } else { &[] };
        let swatch = |(rank, category): (usize, &Category)| Swatch {
            category: category.clone(),
            color: colors[rank],
            hub: hubs
                .get(rank)
                .and_then(|&id| document.vertex_attributes().label(id))
                .map(ToString::to_string),
        };
        let swatches = Vec::from_iter(
            summary.categories.iter().take(MAX_LISTED).enumerate().filter(own).map(swatch),
        );
        let rest = &colors[swatches.len()..];
        LegendKey::Swatches(swatches, (rest.len(), rest.iter().copied().take(3).collect()))
    }
}

/// The vertex with most edges in each of the first `count` categories.
fn hubs(document: &Document, ranks: &[Option<u32>], count: usize) -> Vec<VertexId> {
    let mut hubs: Vec<Option<VertexId>> = vec![None; count];
    for id in document.vertices() {
        if let Some(hub) = ranks[id.index()].and_then(|rank| hubs.get_mut(rank as usize))
            && hub.is_none_or(|hub| document.degree(id) > document.degree(hub))
        {
            *hub = Some(id);
        }
    }
    hubs.into_iter().flatten().collect()
}
