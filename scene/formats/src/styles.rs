//! Turning the lens's styles into each element's own colour and size, for formats that have no lens.

use std::borrow::Cow;
use std::io;

use skein_scene::lens::{self, Lens};
use skein_scene::{Attributes, Color, Document, Edit, Id, Value, key};
use skein_view::figure::Figure;

use crate::output::Losses;
use crate::values;

/// A format's own attributes for a size: each name, and its value for an element of the default size.
pub type SizeAttributes = &'static [(&'static str, f64)];

/// The document with the colours and sizes that its styles give as attributes. Filters, groups and
/// the spotlight are ways of looking, and change nothing here.
///
/// `sizes` are the format's own attributes for those of vertices and of edges, beside `size`.
pub fn applied<'a>(
    document: &'a Document,
    sizes: [SizeAttributes; 2],
    losses: &mut Losses,
) -> io::Result<Cow<'a, Document>> {
    let Lens { vertices, edges, look, .. } = document.lens().clone();
    let styles = Lens { vertices, edges, ..Lens::default() };
    if styles.is_clear() {
        return Ok(Cow::Borrowed(document));
    }
    let styles =
        Lens { look: lens::Look { colors: look.colors, ..lens::Look::default() }, ..styles };
    let mut styled = document.clone();
    let restore_lens = styled.apply(&document.lens_edit(&styles)).map_err(io::Error::other)?;
    let figure = Figure::of(&styled);
    let defaults = figure.defaults();

    let looks: Vec<_> =
        styled.vertices().map(|id| (id, figure.vertex_style(&styled, id))).collect();
    let mut vertices =
        columns(&looks, defaults.vertex_size, sizes[0], styled.vertex_attributes(), losses);
    let shapes = styled.vertices().filter_map(|id| Some((id, figure.vertex_shape(id)?.name())));
    vertices.push((key::SHAPE, shapes.map(|(id, name)| (id, Some(name.into()))).collect()));
    let looks: Vec<_> =
        styled.edges().map(|(id, _)| (id, figure.edge_style(&styled, id))).collect();
    let edges = columns(&looks, defaults.edge_size, sizes[1], styled.edge_attributes(), losses);

    let edits = (vertices
        .into_iter()
        .map(|(name, values)| Edit::SetVertexAttribute(name.into(), values)))
    .chain(edges.into_iter().map(|(name, values)| Edit::SetEdgeAttribute(name.into(), values)))
    .chain([restore_lens]);
    styled.apply(&Edit::Batch(edits.collect())).map_err(io::Error::other)?;
    Ok(Cow::Owned(styled))
}

/// An element, with its styled colour and its size as a multiple of the default.
type Look<I> = (I, (Option<Color>, Option<f64>));
type NewColumn<I> = (&'static str, Vec<(I, Option<Value>)>);

fn columns<I: Id>(
    looks: &[Look<I>],
    default_size: f64,
    sizes: SizeAttributes,
    own: &Attributes<I>,
    losses: &mut Losses,
) -> Vec<NewColumn<I>> {
    let colors =
        looks.iter().filter_map(|&(id, (color, _))| Some((id, Some(values::color(color?)))));
    let mut columns = vec![(key::COLOR, colors.collect::<Vec<_>>())];
    for &(name, unit) in [(key::SIZE, default_size)].iter().chain(sizes) {
        let size = |scale: f64| Value::Real((scale * unit).min(f64::MAX));
        columns.push((
            name,
            looks.iter().filter_map(|&(id, (_, scale))| Some((id, Some(size(scale?))))).collect(),
        ));
    }
    columns.retain(|(_, values)| !values.is_empty());
    let replaced = columns.iter().map(|&(name, _)| name).filter(|name| own.column(name).is_some());
    losses
        .named("both a style and the attribute that it overrides, so the style replaces", replaced);
    columns
}
