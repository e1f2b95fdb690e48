//! A document's figure, as the data that the page's script draws. `web/unpack.js` has its types.

mod graph;
mod grid;
mod legend;
mod props;
mod shown;
mod texts;
mod time;

use std::collections::BTreeSet;

use serde::Serialize;
use skein_scene::lens::{self, Elements};
use skein_scene::{Color, Document, LensEdit, key};
use skein_view::figure::{self, Figure, Shape};

use self::graph::{Edges, Vertices, packed};
use self::grid::{Camera, Grid};
use self::legend::Legend;
use self::props::{Props, Triangles};
use self::shown::Shown;
use self::texts::{Field, Labels};
use self::time::Time;
use crate::contents::Contents;
use crate::error::{Error, MAX_PIECES};
use crate::options::Options;
use crate::packing::{Dictionary, Packer};

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct Header {
    /// What the columns of points count in.
    step: f64,
    style: Style,
    vertices: Vertices,
    edges: Edges,
    /// The solids other than the sphere, which is shape 0.
    shapes: Vec<Triangles>,
    props: Props,
    labels: Labels,
    fields: Vec<Field>,
    legends: Vec<Legend>,
    time: Option<Time>,
    start: Option<Camera>,
    viewpoints: Vec<(String, Camera)>,
    acknowledgement: String,
}

/// The figure's constants, and the lens's look.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct Style {
    background: u32,
    edge_neutral: u32,
    edge_neutral_share: f64,
    arrow_length: f64,
    arrow_width: f64,
    is_unlit: bool,
    has_halos: bool,
    text_scale: f64,
    font: Option<String>,
}

pub fn background(document: &Document) -> Color {
    document.stage().background.unwrap_or(figure::BACKGROUND).with_alpha(u8::MAX)
}

/// The drawing's bytes, and what went into them.
pub fn pack(document: &Document, options: &Options) -> Result<(Vec<u8>, Contents), Error> {
    if !document.is_placed() {
        return Err(Error::Unplaced);
    }
    // The page moves the time window itself. Values and places stay as they are in the present one.
    let (window, mut document) = (document.lens().window, document.clone());
    document.apply(&LensEdit::Window(None).into()).expect("any document can show all times");
    let document = &document;
    let mut figure = Figure::of(document);
    if let Some(defaults) = options.defaults {
        figure.set_defaults(defaults);
    }
    let shown = Shown::of(document, figure);
    let pieces = shown.vertices.len() + shown.edges.len() + shown.bends.len();
    if pieces > MAX_PIECES {
        return Err(Error::TooLarge(pieces));
    }

    let (mut packer, mut used) = (Packer::default(), <[BTreeSet<String>; 2]>::default());
    let (grid, mut shapes) = (grid(&shown), Dictionary::default());
    shapes.place(Shape::Sphere);
    let labels = Labels::of(&shown, &mut used, &mut packer);
    let mut legends = Vec::new();
    let mut on_cards = Dictionary::default();
    for legend in &shown.figure.resolved().legends {
        let Some(narrowed) = Legend::of(&shown, legend) else { continue };
        legends.push(narrowed);
        used[usize::from(legend.of == Elements::Edges)].insert(legend.by.clone());
        if legend.of == Elements::Vertices {
            on_cards.place(&legend.by);
        }
    }
    for name in options.card.iter().filter(|&name| name != lens::ID || !labels.are_ids(&shown)) {
        used[0].insert(name.clone());
        on_cards.place(name);
    }
    let field = |name: &&String| {
        Field::of(&shown, name, &mut packer).ok_or_else(|| Error::unknown(name, document))
    };
    let fields = on_cards.values.iter().map(field).collect::<Result<_, _>>()?;

    let time = document.timeline().and_then(|it| Time::of(&shown, &it, window, &mut packer));
    if let Some(Time { vertices, edges, .. }) = &time {
        for (used, lives) in used.iter_mut().zip([vertices, edges]) {
            used.extend((!lives.is_empty).then(|| key::TIMESET.into()));
        }
    }
    let counts = [shown.vertices.len(), shown.edges.len()];
    let contents = Contents::of(document, counts, used, time.is_some() && window.is_some());

    let (viewpoints, look) = (document.lens().viewpoints.iter(), &document.lens().look);
    let header = Header {
        step: grid.step,
        style: Style {
            background: packed(background(document)),
            edge_neutral: packed(figure::EDGE_NEUTRAL),
            edge_neutral_share: figure::EDGE_NEUTRAL_SHARE,
            arrow_length: figure::ARROW_LENGTH,
            arrow_width: figure::ARROW_WIDTH,
            is_unlit: look.flat,
            has_halos: !look.no_halos,
            text_scale: look.text_scale(),
            font: look.font.clone(),
        },
        vertices: Vertices::of(&shown, &grid, &mut shapes, &mut packer),
        edges: Edges::of(&shown, &grid, &mut packer),
        shapes: shapes.values[1..]
            .iter()
            .map(|it| Triangles::of(&it.mesh(), &mut packer))
            .collect(),
        props: Props::of(&shown, &grid, &mut packer),
        labels,
        fields,
        legends,
        time,
        start: options.start.as_ref().map(|shot| grid.camera(shot)),
        viewpoints: viewpoints.map(|it| (it.name.clone(), grid.camera(&it.shot))).collect(),
        acknowledgement: document.provenance().acknowledgement(),
    };
    Ok((packer.finish(&header)?, contents))
}

fn grid(shown: &Shown<'_>) -> Grid {
    let solids = shown.vertices.iter().map(|(_, solid)| solid);
    let props = shown.document.stage().props.iter().flat_map(|prop| prop.shape.points());
    let others = Vec::from_iter(shown.bends.iter().copied().chain(props));
    let points = solids.clone().map(|solid| solid.centre).chain(others.iter().copied());
    Grid::around(points, solids.map(|solid| solid.size))
}
