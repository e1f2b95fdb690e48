//! How a document looks: the solids and tubes that the renderer, picking and exports agree on.

mod card;
mod curves;
mod defaults;
mod fit;
mod hull;
mod mesh;
mod resolved;
mod shape;
mod sheet;
mod strokes;
mod theme;

use std::sync::Arc;

use skein_scene::{
    Attributes, Changes, Color, Document, DrawingPoint, Edge, EdgeId, Id, IdSet, SparseColumn,
    Value, VertexId, key,
};

pub use self::card::{LegendCard, LegendPiece, LegendRow};
use self::curves::Fan;
pub use self::defaults::DefaultSizes;
pub use self::hull::Hull;
pub use self::mesh::Mesh;
pub use self::resolved::{Legend, LegendKey, Reach, ResolvedLens, ShownGroup, Swatch, TimeKey};
pub use self::shape::Shape;
pub use self::sheet::{POINTS_PER_MILLIMETRE, Sheet, standpoint};
pub use self::strokes::{ARROW_LENGTH, ARROW_WIDTH, EdgeShape, arrowhead};
pub use self::theme::{Finish, Inks, Theme};

/// The background of a document that names none.
pub const BACKGROUND: Color = Theme::Dark.background();
/// An edge without a colour has that of its ends, mixed with this by [`EDGE_NEUTRAL_SHARE`].
pub const EDGE_NEUTRAL: Color = Color::hex(0x7c8aa5);
/// See [`EDGE_NEUTRAL`].
pub const EDGE_NEUTRAL_SHARE: f64 = 0.5;
/// How far the ground is under the lowest point, in default vertices.
pub const GROUND_DEPTH: f64 = 1.5;
/// The diameter of the bead at a bend, in diameters of its tube.
pub const BEND_SIZE: f64 = 1.9;
/// An edge with more bends than this is a curve, and has no beads.
const MAX_BEADS: usize = 8;
/// The most dashes or dots that one edge has, and about the most of a whole drawing.
const MAX_DASHES: [usize; 2] = [64, 1 << 21];
/// Graphviz's name for an edge's shape.
const STYLE: &str = "style";

/// Outside a spotlight vertices and edges shrink to these shares, or they would hide what is lit.
const DIM_SIZES: [f64; 2] = [0.6, 0.15];

/// A vertex as it is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Solid {
    /// Its middle.
    pub centre: DrawingPoint,
    /// The diameter of its sphere.
    pub size: f64,
    /// Its colour.
    pub color: Color,
    /// What it is.
    pub shape: Shape,
}

/// An edge as it is drawn, apart from its [route](Figure::route).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tube {
    /// Its diameter.
    pub size: f64,
    /// Whether that is its own, and not the default.
    pub own_size: bool,
    /// Its own colour; see [`EDGE_NEUTRAL`] for one that has none.
    pub color: Option<Color>,
}

/// The look of one document, which [`update`](Self::update) keeps in step with its edits.
/// Cloning it copies a few pointers.
#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    defaults: DefaultSizes,
    finish: Finish,
    /// Only loops and parallel edges are here.
    fans: SparseColumn<EdgeId, Fan>,
    resolved: Arc<ResolvedLens>,
    /// The collapsed groups that are shown open for now, by their places in the lens.
    opened: Arc<[usize]>,
    /// The vertices that it [`shows`](Self::shows).
    shown: IdSet<VertexId>,
    /// The `color` attributes, parsed.
    vertex_colors: SparseColumn<VertexId, Color>,
    edge_colors: SparseColumn<EdgeId, Color>,
}

/// The diameter of the joints of an edge that has so many bends, in diameters of its tube.
pub fn joint_size(bends: usize) -> f64 {
    if (1..=MAX_BEADS).contains(&bends) { BEND_SIZE } else { 1.0 }
}

impl Figure {
    /// The look of a document, with defaults measured from it.
    pub fn of(document: &Document) -> Self {
        let resolved = Arc::new(ResolvedLens::of(document, &[]));
        let mut figure = Self {
            defaults: DefaultSizes::of(document),
            finish: Finish::of(document),
            fans: SparseColumn::default(),
            shown: document.vertices().filter(|&id| !resolved.vertex(id).is_hidden()).collect(),
            resolved,
            opened: Arc::default(),
            vertex_colors: parse_colors(document.vertex_attributes()),
            edge_colors: parse_colors(document.edge_attributes()),
        };
        let mut straight = Vec::new();
        for vertex in document.vertices() {
            figure.spread_fans(document, vertex, &mut straight, |_| {});
        }
        figure
    }

    /// The sizes of elements that have none.
    pub fn defaults(&self) -> DefaultSizes {
        self.defaults
    }

    /// Replaces the defaults, which changes the look of every element.
    pub fn set_defaults(&mut self, defaults: DefaultSizes) {
        self.defaults = defaults;
    }

    /// What the document's theme and look make of it.
    pub fn finish(&self) -> Finish {
        self.finish
    }

    /// What the document's lens makes of it.
    pub fn resolved(&self) -> &ResolvedLens {
        &self.resolved
    }

    /// Follows the document's `changes`, and adds to them the edges whose curves have shifted and
    /// all that the lens now shows otherwise.
    pub fn update(&mut self, document: &Document, changes: &mut Changes) -> Reach {
        if (changes.content || changes.stage) && self.finish != Finish::of(document) {
            (self.finish, changes.content) = (Finish::of(document), true);
            changes.vertices.extend(document.vertices());
            changes.edges.extend(document.edges().map(|(id, _)| id));
        }
        if changes.content {
            update_colors(&mut self.vertex_colors, document.vertex_attributes(), &changes.vertices);
            update_colors(&mut self.edge_colors, document.edge_attributes(), &changes.edges);
        }
        self.update_fans(document, changes);
        if !changes.content {
            return Reach::Anything;
        }
        let reach = self.update_lens(document, changes);
        for &id in &changes.vertices {
            self.shown.set(id, document.has_vertex(id) && !self.resolved.vertex(id).is_hidden());
        }
        reach
    }

    fn update_lens(&mut self, document: &Document, changes: &mut Changes) -> Reach {
        let is_only_lens = changes.vertices.is_empty() && changes.edges.is_empty();
        if self.resolved.is_empty() && document.lens().is_clear() {
            Reach::Anything
        } else if is_only_lens && let Some(hidden) = self.resolved.newly_hidden(document) {
            Arc::make_mut(&mut self.resolved).hide(document, hidden, changes);
            Reach::Contained
        } else if is_only_lens && let Some(windows) = self.resolved.moved_window(document) {
            Arc::make_mut(&mut self.resolved).move_window(document, windows, changes);
            Reach::Window
        } else {
            let resolved = ResolvedLens::of(document, &self.opened).into();
            let old = std::mem::replace(&mut self.resolved, resolved);
            let reach = self.resolved.compare(&old, document, changes);
            if self.finish.edge_opacity < 1.0 {
                // These edges hold their ends' colours themselves.
                let ends = changes.vertices.iter().filter(|&&id| document.has_vertex(id));
                changes.edges.extend(ends.flat_map(|&id| document.incident(id)));
            }
            reach
        }
    }

    /// The collapsed groups that are shown open for now, by their places in the lens.
    pub fn opened(&self) -> &[usize] {
        &self.opened
    }

    /// Replaces the [`opened`](Self::opened) groups, as of the next update of the content.
    pub(crate) fn set_opened(&mut self, groups: &[usize]) {
        self.opened = groups.into();
    }

    fn update_fans(&mut self, document: &Document, changes: &mut Changes) {
        if changes.edges.is_empty() {
            return;
        }
        let mut ends = changes.vertices.clone();
        for &id in &changes.edges {
            self.fans.set(id, None);
            if document.has_edge(id) {
                let edge = document.edge(id);
                ends.push(edge.source.min(edge.target));
            }
        }
        ends.sort_unstable();
        ends.dedup();
        let mut straight = Vec::new();
        for vertex in ends.into_iter().filter(|&vertex| document.has_vertex(vertex)) {
            self.spread_fans(document, vertex, &mut straight, |id| changes.edges.push(id));
        }
    }

    /// Any vertex as it is drawn, or `None` if it is not there, not placed or hidden.
    pub fn solid(&self, document: &Document, id: VertexId) -> Option<Solid> {
        self.shows(id).then(|| self.solid_at_any_time(document, id))?
    }

    /// As [`solid`](Self::solid), whatever the time window.
    pub(crate) fn solid_at_any_time(&self, document: &Document, id: VertexId) -> Option<Solid> {
        let mark = self.resolved.vertex(id);
        let is_shown = document.has_vertex(id) && !mark.fails && !mark.is_folded;
        let centre = is_shown.then(|| document.position(id))??;
        let attribute = |name| document.vertex_attributes().get(id, name);
        let (size, color) = self.defaults.vertex(document.degree(id), self.finish.theme);
        let size = scaled(mark.scale, self.defaults.vertex_size)
            .or_else(|| as_size(attribute(key::SIZE)))
            .unwrap_or(size)
            * self.finish.vertex_size;
        let shape = attribute(key::SHAPE).and_then(Value::as_text).and_then(Shape::parse);
        Some(Solid {
            centre,
            size: if mark.is_dim { size * DIM_SIZES[0] } else { size },
            color: mark
                .faded(mark.color.or_else(|| self.vertex_colors.get(id).copied()).unwrap_or(color)),
            shape: mark.shape.or(shape).unwrap_or_default(),
        })
    }

    /// The colour and the size that the lens's styles give a vertex, placed or not. The size is a
    /// multiple of the default.
    pub fn vertex_style(&self, document: &Document, id: VertexId) -> (Option<Color>, Option<f64>) {
        let (mark, own) =
            (self.resolved.vertex(id), document.vertex_attributes().get(id, key::COLOR));
        let unstyled = || {
            as_color(own).unwrap_or(self.defaults.vertex(document.degree(id), self.finish.theme).1)
        };
        let color = mark.color.or_else(|| (mark.opacity < u8::MAX).then(unstyled));
        (color.map(|color| mark.faded(color)), scaled(mark.scale, 1.0))
    }

    /// The solid that the lens's style gives a vertex.
    pub fn vertex_shape(&self, id: VertexId) -> Option<Shape> {
        self.resolved.vertex(id).shape
    }

    /// As [`vertex_style`](Self::vertex_style), for an edge.
    pub fn edge_style(&self, document: &Document, id: EdgeId) -> (Option<Color>, Option<f64>) {
        let mark = self.resolved.edge(id);
        let is_styled = mark.color.is_some() || mark.opacity < u8::MAX;
        (self.tube(document, id).color.filter(|_| is_styled), scaled(mark.scale, 1.0))
    }

    /// Whether a vertex is neither filtered out nor inside a collapsed group.
    pub fn shows(&self, id: VertexId) -> bool {
        !self.resolved.vertex(id).is_hidden()
    }

    /// The vertices that are there, and that it [`shows`](Self::shows).
    pub fn shown(&self) -> &IdSet<VertexId> {
        &self.shown
    }

    /// The vertices that are drawn.
    pub fn solids(&self, document: &Document) -> impl Iterator<Item = (VertexId, Solid)> + Clone {
        document.vertices().filter_map(|id| Some((id, self.solid(document, id)?)))
    }

    /// What any edge is drawn between, or `None` if it is not there or is hidden. An end that is
    /// in a collapsed group is the vertex that stands for the group.
    pub fn edge(&self, document: &Document, id: EdgeId) -> Option<Edge> {
        let is_shown = document.has_edge(id) && !self.resolved.edge(id).is_hidden();
        is_shown.then(|| self.ends(document, id))
    }

    /// What an edge would be drawn between, hidden or not.
    pub(crate) fn ends(&self, document: &Document, id: EdgeId) -> Edge {
        self.resolved.rerouted(id).unwrap_or_else(|| document.edge(id))
    }

    /// An edge's diameter while it is not dim.
    pub(crate) fn girth(&self, document: &Document, id: EdgeId) -> f64 {
        self.tube(document, id).size
            / if self.resolved.edge(id).is_dim { DIM_SIZES[1] } else { 1.0 }
    }

    /// An edge's thickness and colour.
    pub fn tube(&self, document: &Document, id: EdgeId) -> Tube {
        let attribute = |name| document.edge_attributes().get(id, name);
        let mark = self.resolved.edge(id);
        let size =
            scaled(mark.scale, self.defaults.edge_size).or_else(|| as_size(attribute(key::SIZE)));
        let color = mark.color.or_else(|| self.edge_colors.get(id).copied());
        // An edge that takes its ends' colours would take their opacity too.
        let Finish { edge_width, edge_opacity, .. } = self.finish;
        let between = || {
            let Edge { source, target, .. } = self.ends(document, id);
            let [from, to] = [source, target].map(|end| self.resolved.vertex(end).color);
            from.zip(to).map(|(from, to)| from.mix(to, 0.5).mix(EDGE_NEUTRAL, EDGE_NEUTRAL_SHARE))
        };
        let color =
            color.or_else(|| (edge_opacity < 1.0).then(|| between().unwrap_or(EDGE_NEUTRAL)));
        let color = color.or(mark.is_faint().then_some(EDGE_NEUTRAL));
        let thinned =
            |color: Color| color.with_alpha((f64::from(color.0[3]) * edge_opacity).ceil() as u8);
        Tube {
            size: size.unwrap_or(self.defaults.edge_size)
                * edge_width
                * if mark.is_dim { DIM_SIZES[1] } else { 1.0 },
            own_size: size.is_some() || mark.is_dim || edge_width != 1.0,
            color: color.map(|color| thinned(mark.faded(color))),
        }
    }

    /// Whether an edge is one straight segment: it has no bends, and is no loop and no parallel.
    /// One that is hidden, or that ends at a collapsed group, counts as straight.
    pub fn is_straight(&self, document: &Document, id: EdgeId) -> bool {
        document.bends(id).is_empty() && self.fans.get(id).is_none()
            || self.resolved.edge(id).is_hidden()
            || self.resolved.rerouted(id).is_some()
    }

    /// What line an edge is drawn as. One that ends at a collapsed group stands for many, and is solid.
    pub fn edge_shape(&self, document: &Document, id: EdgeId) -> EdgeShape {
        let named = |name| EdgeShape::parse(document.edge_attributes().get(id, name)?.as_text()?);
        let own = named(key::SHAPE).or_else(|| named(STYLE));
        own.filter(|_| self.resolved.rerouted(id).is_none()).unwrap_or_default()
    }

    /// Whether an edge is drawn as one tube from vertex to vertex.
    pub fn is_one_tube(&self, document: &Document, id: EdgeId) -> bool {
        self.is_straight(document, id) && self.edge_shape(document, id) == EdgeShape::Solid
    }

    /// As [`route`](Self::route), for drawing an edge in its shape. If that has gaps, this returns
    /// true, and only the second piece, the fourth and so on are drawn. Any arrowhead is on the last.
    pub fn strokes(&self, document: &Document, id: EdgeId, points: &mut Vec<DrawingPoint>) -> bool {
        self.route(document, id, points);
        let shape = self.edge_shape(document, id);
        let (&[source, second, ..], &[.., before, target], false) =
            (&points[..], &points[..], shape == EdgeShape::Solid)
        else {
            return false;
        };
        let (edge, size) = (document.edge(id), self.tube(document, id).size);
        let radius = |end| self.solid(document, end).map_or(0.0, |solid| solid.size / 2.0);
        let inset = |from: DrawingPoint, to: DrawingPoint, length: f64, share: f64| {
            DrawingPoint(from.0.move_towards(to.0, length.min(share * from.0.distance(to.0))))
        };
        let mut line = std::mem::replace(points, vec![source]);
        let tail = if edge.directed { (ARROW_LENGTH + 1.0) * size } else { 0.0 };
        let share = if line.len() > 2 { 1.0 } else { 0.6 };
        let end = inset(target, before, radius(edge.target) + tail, share);
        line.pop();
        line.push(end);
        line[0] = inset(source, second, radius(edge.source), 0.35);

        // Each corner has a dash, but a curve is one run.
        let run = if joint_size(document.bends(id).len()) > 1.0 { 2 } else { line.len() };
        let most = (MAX_DASHES[1] / document.edge_slots().next_power_of_two()).min(MAX_DASHES[0]);
        for part in line.windows(run) {
            points.extend(shape.strokes(part, size, most / (line.len() + 1 - run)));
        }
        points.extend(edge.directed.then_some(end));
        points.push(target);
        true
    }

    /// Whether an edge is a loop, or is parallel to another.
    pub(crate) fn is_curved(&self, id: EdgeId) -> bool {
        self.fans.get(id).is_some()
    }

    /// The loops and the parallel edges.
    pub(crate) fn curved(&self) -> impl Iterator<Item = EdgeId> {
        self.fans.iter().map(|(id, _)| id)
    }

    /// Fills `points` with any edge's centre line, from the middle of its source to that of its
    /// target. It is left empty if the edge is not there or is hidden, or an end is not placed.
    pub fn route(&self, document: &Document, id: EdgeId, points: &mut Vec<DrawingPoint>) {
        points.clear();
        let Some(edge) = self.edge(document, id) else { return };
        let ends = (document.position(edge.source), document.position(edge.target));
        let (Some(source), Some(target)) = ends else { return };
        points.push(source);
        if self.resolved.rerouted(id).is_some() {
            return points.push(target);
        }
        points.extend_from_slice(document.bends(id));
        if let Some(&fan) = self.fans.get(id) {
            let size = self.solid(document, edge.target).map_or(0.0, |solid| solid.size);
            let spread = self.defaults.vertex_size;
            if edge.source == edge.target {
                points.extend(curves::ring(source.0, fan, size.max(spread)).map(DrawingPoint));
            } else if edge.source < edge.target {
                points.extend(curves::arc(source.0, target.0, fan, spread).map(DrawingPoint));
            } else {
                points.extend(curves::arc(target.0, source.0, fan, spread).map(DrawingPoint));
                points[1..].reverse();
            }
            if edge.directed {
                // The arrowhead needs a straight run to lie on.
                let run = size / 2.0 + ARROW_LENGTH * self.tube(document, id).size;
                let least = points.len() * 2 / 3;
                while points.len() > least && points[points.len() - 1].0.distance(target.0) < run {
                    points.pop();
                }
            }
        }
        points.push(target);
    }

    /// Ranks the edges without bends that join `vertex` to itself or to a later vertex, and tells
    /// `shifted` of each whose rank is new.
    fn spread_fans(
        &mut self,
        document: &Document,
        vertex: VertexId,
        straight: &mut Vec<(VertexId, EdgeId)>,
        mut shifted: impl FnMut(EdgeId),
    ) {
        straight.clear();
        straight.extend(
            (document.incident(vertex).map(|id| (document.edge(id).opposite(vertex), id)))
                .filter(|&(other, id)| other >= vertex && document.bends(id).is_empty()),
        );
        straight.sort_unstable();
        for bundle in straight.chunk_by(|left, right| left.0 == right.0) {
            let count = bundle.len() as u32;
            let is_timed = |id| document.edge_attributes().get(id, key::TIMESET).is_some();
            // Parallel edges that each have their times are one link that recurs, and lie on one line.
            let recurs = count > 1 && bundle.iter().all(|&(_, id)| is_timed(id));
            let count = if recurs { 1 } else { count };
            for (rank, &(other, id)) in (0..).zip(bundle) {
                let fan =
                    (count > 1 || other == vertex).then_some(Fan { rank: rank % count, count });
                if self.fans.get(id) != fan.as_ref() {
                    self.fans.set(id, fan);
                    shifted(id);
                }
            }
        }
    }
}

fn scaled(scale: f32, default: f64) -> Option<f64> {
    (scale > 0.0).then(|| f64::from(scale) * default)
}

fn as_size(value: Option<&Value>) -> Option<f64> {
    value?.as_number().filter(|&size| size > 0.0)
}

fn parse_colors<I: Id>(attributes: &Attributes<I>) -> SparseColumn<I, Color> {
    let mut colors = SparseColumn::default();
    for (id, value) in attributes.column(key::COLOR).into_iter().flat_map(SparseColumn::iter) {
        colors.set(id, as_color(Some(value)));
    }
    colors
}

fn update_colors<I: Id>(
    colors: &mut SparseColumn<I, Color>,
    attributes: &Attributes<I>,
    ids: &[I],
) {
    match attributes.column(key::COLOR) {
        Some(column) => ids.iter().for_each(|&id| _ = colors.set(id, as_color(column.get(id)))),
        None => *colors = SparseColumn::default(),
    }
}

fn as_color(value: Option<&Value>) -> Option<Color> {
    Color::parse(value?.as_text()?)
}

#[cfg(test)]
mod tests {
    use skein_scene::testing::{random_document, random_edit};
    use skein_scene::{Author, Builder, History};

    use super::*;
    use crate::Drawing;

    fn route(figure: &Figure, document: &Document, id: EdgeId) -> Vec<DrawingPoint> {
        let mut points = Vec::new();
        figure.route(document, id, &mut points);
        points
    }

    #[test]
    fn following_edits_equals_starting_afresh() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut drawing = Drawing::new(random_document(&mut random, 4, 14));
        let (mut history, mut cursor) = (History::new(Author(1)), drawing.cursor());
        for _ in 0..1500 {
            let (before, edit) =
                (drawing.figure().fans.clone(), random_edit(&mut random, drawing.document()));
            drawing.edit(|store| match random.u8(..3) {
                0 => _ = history.undo(store),
                _ => _ = history.commit(store, "", edit.into(), false),
            });
            let (fans, changes) = (&drawing.figure().fans, drawing.changes(&mut cursor).unwrap());
            let fresh = Figure::of(drawing.document());
            assert_eq!((fans, drawing.figure().shown()), (&fresh.fans, fresh.shown()));
            for (id, _) in drawing.document().edges() {
                assert!(before.get(id) == fans.get(id) || changes.edges.contains(&id));
            }
        }
    }

    #[test]
    fn parallel_edges_and_loops_keep_clear_of_each_other() {
        let mut builder = Builder::default();
        let (a, b) = (builder.vertex("a"), builder.vertex("b"));
        builder.set_position(a, DrawingPoint::new(0.0, 0.0, 0.0)).unwrap();
        builder.set_position(b, DrawingPoint::new(1.0, 0.0, 0.0)).unwrap();
        let ids = [(a, b), (b, a), (a, b), (a, a), (a, a)].map(|(u, v)| builder.edge(u, v, false));
        let document = builder.finish();
        let figure = Figure::of(&document);
        let routes = ids.map(|id| route(&figure, &document, id));
        for (index, route) in routes.iter().enumerate() {
            let middle = route[route.len() / 2].0;
            let others = routes.iter().enumerate().filter(|(other, _)| *other != index);
            for point in others.flat_map(|(_, route)| route) {
                assert!(point.0.distance(middle) > 2.0 * figure.defaults().edge_size);
            }
        }
    }

    #[test]
    fn an_edge_has_gaps_by_its_shape_or_style_and_a_last_piece_for_its_arrowhead() {
        let mut builder = Builder::default();
        let (a, b) = (builder.vertex("a"), builder.vertex("b"));
        builder.set_position(a, DrawingPoint::new(0.0, 0.0, 0.0)).unwrap();
        builder.set_position(b, DrawingPoint::new(1.0, 0.0, 0.0)).unwrap();
        let cases =
            [(key::SHAPE, "Dashed"), (STYLE, "dotted"), (key::SHAPE, "double"), (STYLE, "bold")];
        let mut edges = Vec::new();
        for (name, value) in cases {
            for (to, is_directed) in [(b, false), (b, true), (a, true)] {
                let id = builder.edge(a, to, is_directed);
                builder.set_edge_attribute(id, name, value.into());
                edges.push((id, is_directed, value != "bold"));
            }
        }
        let document = builder.finish();
        let (figure, mut points) = (Figure::of(&document), Vec::new());
        for (id, is_directed, has_gaps) in edges {
            let whole = route(&figure, &document, id);
            assert_eq!(figure.strokes(&document, id, &mut points), has_gaps);
            assert_eq!((points.first(), points.last()), (whole.first(), whole.last()));
            assert!(if has_gaps {
                (points.len() % 2 == 1) == is_directed
            } else {
                points == whole
            });
        }
    }

    #[test]
    fn attributes_that_make_sense_replace_the_defaults_and_others_do_not() {
        let mut builder = Builder::default();
        for (name, size, color) in [("a", Value::Real(0.04), "red"), ("b", "large".into(), "?")] {
            let id = builder.vertex(name);
            builder.set_position(id, DrawingPoint::default()).unwrap();
            builder.set_vertex_attribute(id, key::SIZE, size);
            builder.set_vertex_attribute(id, key::COLOR, color.into());
        }
        let document = builder.finish();
        let figure = Figure::of(&document);
        let [a, b] = [0, 1].map(|id| figure.solid(&document, VertexId(id)).unwrap());
        assert_eq!((a.size, a.color), (0.04, Color::hex(0xff0000)));
        assert_eq!((b.size, b.color), figure.defaults().vertex(0, Theme::Dark));
    }
}
