//! Labels, and the values on the vertices' cards.

use std::collections::BTreeSet;

use serde::Serialize;
use skein_scene::lens::{self, Elements};
use skein_scene::{Attributes, Id, Value, key};
use skein_view::explore;
use skein_view::figure::LegendKey;
use skein_view::labels::LabelRule;
use skein_view::measure::Measure;

use super::shown::Shown;
use crate::packing::{Column, Dictionary, Packer};

#[derive(Debug, Serialize)]
pub struct Labels {
    /// One for each vertex. It is empty for a vertex that has none.
    vertices: Vec<String>,
    edges: Option<Texts>,
    /// How many vertices show theirs at once.
    most: u32,
    /// The vertices that are labelled before all others.
    first: Vec<u32>,
}

/// A text or nothing for each element.
#[derive(Debug, Serialize)]
struct Texts {
    values: Vec<String>,
    /// 0 is nothing, and 1 the first of `values`.
    places: Column,
}

/// A row of the cards.
#[derive(Debug, Serialize)]
pub struct Field {
    name: String,
    texts: Texts,
}

impl Texts {
    fn of(texts: impl Iterator<Item = Option<String>>, packer: &mut Packer) -> Self {
        let mut values = Dictionary::default();
        let places = packer.plain(texts.map(|text| text.map_or(0, |text| values.place(text) + 1)));
        Self { values: values.values, places }
    }
}

impl Labels {
    /// It adds the attributes that the vertices' and the edges' labels come from to `used`.
    pub fn of(shown: &Shown<'_>, used: &mut [BTreeSet<String>; 2], packer: &mut Packer) -> Self {
        let Shown { document, figure, .. } = shown;
        let LabelRule { choice, hubs_first, .. } =
            LabelRule::of(document, figure).unwrap_or_default();
        let ids = shown.vertices.iter().map(|&(id, _)| id);

        let source = |id| label_source(document.vertex_attributes(), id, lens::ID);
        let own = ids.clone().filter(|&id| !shown.is_group(id));
        let sources = own.map(|id| choice.by.as_deref().unwrap_or_else(|| source(id)));
        used[0].extend(BTreeSet::from_iter(sources).into_iter().map(String::from));

        let edges = choice.edges.then(|| {
            let texts = shown.edges.iter().map(|edge| {
                let text = explore::edge_label(document, edge.id)?;
                used[1]
                    .insert(label_source(document.edge_attributes(), edge.id, key::WEIGHT).into());
                Some(text)
            });
            Texts::of(texts, packer)
        });
        let label = |id| explore::label(document, figure, &choice, id).unwrap_or_default();
        let hubs = figure.resolved().hubs.iter().filter(|_| hubs_first);
        Self {
            vertices: ids.map(label).collect(),
            edges,
            most: choice.most,
            first: hubs.filter_map(|&id| shown.place(id)).collect(),
        }
    }

    /// Whether they are the vertices' ids, so that the cards need not repeat those.
    pub fn are_ids(&self, shown: &Shown<'_>) -> bool {
        shown.vertices.iter().map(|&(id, _)| shown.document.name(id)).eq(&self.vertices)
    }
}

/// The attribute that an element's label comes from.
fn label_source<I: Id>(attributes: &Attributes<I>, id: I, otherwise: &'static str) -> &'static str {
    key::LABELS.into_iter().find(|name| attributes.get(id, name).is_some()).unwrap_or(otherwise)
}

impl Field {
    /// `None` if the vertices have no such measure.
    pub fn of(shown: &Shown<'_>, name: &str, packer: &mut Packer) -> Option<Self> {
        let measure = Measure::of(shown.document, Elements::Vertices, name)?;
        // The page finds a category's vertices by its text, so that is not rounded.
        let has_swatches = shown.figure.resolved().legends.iter().any(|legend| {
            (legend.of, &*legend.by) == (Elements::Vertices, name)
                && matches!(legend.key, LegendKey::Swatches(..) | LegendKey::Shapes(_))
        });
        let (summary, ranks) = measure.ranked(usize::MAX);
        let numbers = Vec::from_iter(measure.numbers());
        let texts = shown.vertices.iter().map(|&(id, _)| {
            let rank = ranks[id.index()].filter(|_| has_swatches || !shown.is_group(id))?;
            Some(match numbers[id.index()].filter(|it| it.fract() != 0.0 && !has_swatches) {
                Some(number) => explore::brief(&Value::Real(number)),
                None => summary.categories[rank as usize].name.clone(),
            })
        });
        Some(Self { name: name.into(), texts: Texts::of(texts, packer) })
    }
}
